"""A lane's permit circuit: two charge pumps in opposite phase hold its relay while the pin toggles.

The coil sits between 0 V and a negative rail. Nothing on the board is negative but what the pumps
make, so no open or shorted part can offer the coil a steady current.

While one pump's capacitor charges, the other's feeds the coil. There is no reservoir to drain, so
the relay can both ride out a late scan and release quickly.

Darlingtons work the pumps, because they need a current. Hum alone would work a MOSFET whose gate
had come loose, and so hold the relay up.
"""

from collections.abc import Callable
from functools import partial

from ..pico import lane_net, signal_net
from ..terminals import input_net
from . import parts
from .board import Board
from .supply import BRANCH_FUSE

PUMP_NUMBERS = {"A": 350, "B": 360}
# Lane 1's comes through the lamps' fuse, so that a panel gone dark gives no permit.
PERMIT_FEEDS = {1: "+24V_LAMPS", 2: "+24V"}
# Both wires of KTJ pass through both relays, so no one weld or stray feed can hold it up.
_KTJ_CONTACTS = {
    1: {"33": "KZ_SERIES", "34": "KTJ+", "43": "KF_SERIES", "44": "KTJ-"},
    2: {"33": "KZ_SERIES", "34": "KZ", "43": "KF_SERIES", "44": "KF"},
}

Namer = Callable[[str], str]


def add_permit(board: Board, lane: int) -> None:
    net = partial(lane_net, lane)
    board.begin("permit", lane)
    board.between("F301", BRANCH_FUSE, PERMIT_FEEDS[lane], net("PUMP_FUSED"))
    # Ripple on the supply would work a pump as toggling does. These two keep it out; should
    # either fail, each pump's Zener diode still clips it.
    board.diode("D301", parts.SCHOTTKY, anode=net("PUMP_FUSED"), cathode=net("PUMP"))
    board.between("C301", parts.ELECTROLYTIC, net("PUMP"), "0V")

    led, feed, base = net("PERMIT_LED"), net("PERMIT_FEED"), net("A_SWITCH")
    board.resistor("R301", "330", signal_net(lane, "permit"), led)
    board.opto("U301", anode=led, cathode=net("GND"), collector=feed, emitter=base)
    board.resistor("R321", "10k", net("PUMP"), feed, "1206")
    board.resistor("R341", "5.6k", base, "0V")
    board.place("Q301", parts.DARLINGTON, {"B": base, "C": net("A_BASE"), "E": "0V"})
    _add_pump(board, net, "A")
    # Pump B follows pump A, inverted. Nothing feeds back, so nothing can oscillate.
    board.resistor("R302", "10k", net("A_DRIVE"), net("B_SWITCH"), "1206")
    board.resistor("R303", "5.6k", net("B_SWITCH"), "0V")
    board.place("Q302", parts.DARLINGTON, {"B": net("B_SWITCH"), "C": net("B_BASE"), "E": "0V"})
    _add_pump(board, net, "B")

    _add_starter(board, net)
    _add_supply_watch(board, net)
    _add_regulator(board, net)
    coil = {"0": net("COIL+"), "1": net("COIL-")}
    proof = {"11": input_net(lane, "proof"), "12": "0V"}
    board.place("K301", parts.RELAY, coil | proof | _KTJ_CONTACTS[lane], unused=("23", "24"))


def add_ktj_suppressors(board: Board) -> None:
    """Across the supply and across the coil. One across a contact could fail and bridge it."""
    board.begin("ktj")
    board.between("D301", parts.KTJ_TVS, "KZ", "KF")
    board.between("D302", parts.KTJ_TVS, "KTJ+", "KTJ-")


def _add_pump(board: Board, net: Namer, phase: str) -> None:
    number = PUMP_NUMBERS[phase]
    base, drive, plus, minus = (net(f"{phase}_{at}") for at in ("BASE", "DRIVE", "PLUS", "MINUS"))
    board.resistor(f"R{number + 1}", "1.8k", net("PUMP"), base, "2512")
    # Limits the stored charge, and with it the release time, at a high supply.
    board.diode(f"D{number + 1}", parts.zener(22), anode="0V", cathode=base)
    board.place(f"Q{number + 1}", parts.DARLINGTON, {"B": base, "C": net("PUMP"), "E": drive})
    board.diode(f"D{number + 2}", parts.SCHOTTKY, anode=drive, cathode=base)
    board.between(f"R{number + 2}", parts.PUMP_RESISTOR, drive, plus)
    board.between(f"C{number + 1}", parts.ELECTROLYTIC, plus, minus)
    board.diode(f"D{number + 3}", parts.SCHOTTKY, anode=minus, cathode="0V")
    board.diode(f"D{number + 4}", parts.SCHOTTKY, anode=net("NEGATIVE"), cathode=minus)


def _add_starter(board: Board, net: Namer) -> None:
    """A small, slow pump that connects the coil only after several pulses.

    One edge gives a large pump charge enough to lift the relay, and the watchdog makes just such
    an edge when it resets a program that hung with the pin high.
    """
    plus, minus, started = net("START_PLUS"), net("START_MINUS"), net("STARTED")
    board.resistor("R371", "1k", net("A_DRIVE"), plus)
    board.between("C371", parts.START_PUMP, plus, minus)
    board.diode("D371", parts.SMALL_DIODE, anode=minus, cathode="0V")
    board.diode("D372", parts.SMALL_DIODE, anode=started, cathode=minus)
    board.between("C372", parts.START_STORE, started, "0V")
    board.resistor("R372", "100k", started, net("SUPPLY_SEEN"))
    board.place("Q371", parts.P_MOSFET, {"G": started, "D": net("COIL+"), "S": "0V"})


def _add_supply_watch(board: Board, net: Namer) -> None:
    """Empties the starter, and so cuts off the coil, as soon as the supply fails.

    Otherwise the sinking supply would push the idle pump's charge through the coil as well.
    """
    above, seen = net("SUPPLY_ABOVE"), net("SUPPLY_SEEN")
    board.diode("D373", parts.zener(12), anode=above, cathode=net("PUMP_FUSED"))
    # While this carries more than R372 draws, Q372 is off.
    board.resistor("R373", "33k", above, seen)
    board.diode("D374", parts.SMALL_DIODE, anode=seen, cathode="0V")
    board.place("Q372", parts.PNP, {"B": seen, "C": net("STARTED"), "E": "0V"})


def _add_regulator(board: Board, net: Namer) -> None:
    """Holds the coil near its rated voltage while a pump's capacitor runs down."""
    reference, negative = net("REFERENCE"), net("NEGATIVE")
    board.resistor("R304", "1.2k", reference, negative)
    board.diode("D302", parts.zener(12), anode=reference, cathode="0V")
    board.place("Q303", parts.PNP, {"B": reference, "C": negative, "E": net("COIL-")})
    board.diode("D303", parts.SCHOTTKY, anode=net("COIL-"), cathode=net("COIL+"))
