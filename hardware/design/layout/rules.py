"""How wide the tracks of each net are, and how far they keep from others. In millimetres."""

from fnmatch import fnmatchcase
from typing import NamedTuple

from ..islands import islands, lane_of
from ..netlist import Netlist

ISLAND_GAP, SCREW_GAP, LANE_GAP = 4.0, 2.5, 2.0
# The isolator between the two processors has only 3 mm between its pads.
PROCESSOR_GAP = 2.5
# An M3 screw's head or a spacer, across its corners.
SCREW_HEAD = 6.4
EDGE_CLEARANCE = 1.0
CLEARANCE, SIGNAL_WIDTH = 0.2, 0.25


class Domain(NamedTuple):
    island: str
    # Only the field has lanes: any other island is one lane's, or both's, as a whole.
    lane: int = 0

    def __str__(self) -> str:
        return f"{self.island} lane {self.lane}" if self.lane else self.island


SCREWS = Domain("mounting screws")

# By the island's first word: the clearance, and the width of a track that carries little.
_ISLANDS = {
    "logic": (CLEARANCE, SIGNAL_WIDTH),
    "link": (0.3, 0.4),
    "field": (0.5, 0.4),
    "KTJ": (1.5, 1.0),
    "pulse": (1.2, 0.7),
    "earth": (0.5, 2.0),
}
# By how a net's name begins. The line's current makes only a few volts between the sensing nets,
# and the lamps' tracks share one narrow way to their terminal.
_CLOSER = {"SENSE_": 0.5, "HEAR_B": 0.5, "OUT_": 0.4}
_WIDE_NETS = {
    2.0: "SUPPLY FUSED +24V",
    1.5: "LINE_A LINE_B LINE_STAR",
    1.0: "+24V_LAMPS LINE_SUPPLY?",
    0.7: "0V KEY_LOCK +24V_KEY P?_24V P?_LINK_24V P?_5V P?_VSYS "
    "P?_PUMP P?_PUMP_FUSED P?_[AB]_DRIVE P?_[AB]_PLUS P?_[AB]_MINUS P?_[AB]_BASE P?_NEGATIVE "
    "P?_COIL?",
    0.55: "OUT_* *_GREEN_SERIES",
    0.4: "P?_3V3 P?_GND",
}


def domains(netlist: Netlist) -> dict[str, Domain]:
    return {
        net: Domain(island, lane_of(net) if island == "field" else 0)
        for net, island in islands(netlist).items()
    }


def gap_between(one: Domain, other: Domain) -> float:
    if SCREWS in (one, other):
        return SCREW_GAP
    if {one.island, other.island} == {"logic 1", "logic 2"}:
        return PROCESSOR_GAP
    if one.island != other.island:
        return ISLAND_GAP
    return LANE_GAP if {one.lane, other.lane} == {1, 2} else 0


def clearance_of(net: str, domain: Domain) -> float:
    usual = _ISLANDS[domain.island.split()[0]][0]
    return next((closer for start, closer in _CLOSER.items() if net.startswith(start)), usual)


def widths_of(net: str, domain: Domain) -> list[float]:
    """The net's own width, and then those for a branch to a small pad."""
    least = _ISLANDS[domain.island.split()[0]][1]
    for width, patterns in _WIDE_NETS.items():
        if any(fnmatchcase(net, pattern) for pattern in patterns.split()):
            return sorted({width, min(width, 1.0), least}, reverse=True)
    return [least]
