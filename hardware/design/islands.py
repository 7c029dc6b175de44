"""The carrier's isolated islands and its two lanes, found by following the copper."""

from .netlist import Netlist

# The groups of pins that each isolating part keeps apart. Any other part joins all its pins.
SIDES = {
    "TLP291": ("1 2", "3 4"),
    "TLP175A": ("1 3", "4 6"),
    "TMR2-4811WI": ("1 2 3", "6 7 8 9"),
    "TMR2-4810WI": ("1 2 3", "6 7 8 9"),
    "ADM2484E": ("1 2 3 4 5 6 7 8", "9 10 11 12 13 14 15 16"),
    "ISO7321FC": ("1 2 3 4", "5 6 7 8"),
    "G7SA-3A1B": ("0 1", "11 12", "23 24", "33 34 43 44"),
    "G2RL-2-DC24": ("1 8", "2 3 4 5 6 7"),
    "SparkGap": ("1", "2"),
}
# One net of each island.
ISLAND_NETS = {
    "field": "0V",
    "logic 1": "P1_GND",
    "logic 2": "P2_GND",
    "link 1": "L1_GND",
    "link 2": "L2_GND",
    "KTJ": "KZ",
    "pulse line": "LINE_A",
    "earth": "EARTH",
}


class BarrierError(Exception):
    """Two islands are joined, or a net is on none."""


def islands(netlist: Netlist) -> dict[str, str]:
    """Each net's island."""
    joined = {net: frozenset([net]) for net in netlist.net_of_pins().values()}
    for part in netlist.values():
        for side in SIDES.get(part.symbol, (" ".join(part.nets),)):
            nets = [part.nets[pin] for pin in side.split() if pin in part.nets]
            island = frozenset[str]().union(*(joined[net] for net in nets))
            joined.update(dict.fromkeys(island, island))
    found = {}
    for net, island in joined.items():
        names = [name for name, known in ISLAND_NETS.items() if known in island]
        if len(names) != 1:
            raise BarrierError(f"{net} is on {' and '.join(names) or 'no island'}")
        found[net] = names[0]
    return found


def lane_of(net: str) -> int:
    """0 for a net that the lanes share, or that passes from one to the other."""
    return int(net[1]) if net[:3] in ("P1_", "P2_", "L1_", "L2_") else 0
