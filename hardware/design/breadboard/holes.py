"""One station on a full-size breadboard: the hole of every leg and of every wire's ends."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .. import pico
from .circuit import BUTTONS, LED_COLOURS, SWITCHES, reference

STATION = "A"
ROWS = range(1, 64)
# The ground rails, beside columns a and j. Their holes come in fives.
RAILS = ("-a", "-j")
RAIL_ROWS = [row for row in range(3, 62) if row % 6 != 2]


class Hole(NamedTuple):
    column: str
    row: int

    def __str__(self) -> str:
        return "rail" if self.column in RAILS else f"{self.column}{self.row}"

    @property
    def strip(self) -> str:
        """The metal under it."""
        if self.column in RAILS:
            return self.column
        return f"{'a' if self.column <= 'e' else 'j'}{self.row}"


class Jumper(NamedTuple):
    start: Hole
    end: Hole
    # Empty for a ground wire.
    signal: str = ""


@dataclass
class Layout:
    # By reference, and then by pin.
    legs: dict[str, dict[str, Hole]] = field(default_factory=dict)
    jumpers: list[Jumper] = field(default_factory=list)

    def put(self, letter: str, signal: str, first: Hole, second: Hole) -> None:
        self.legs[reference(STATION, letter, signal)] = {"1": first, "2": second}

    def wire(self, signal: str, row: int) -> None:
        start = beside(signal)
        self.jumpers.append(Jumper(start, Hole(start.column, row), signal))

    def ground(self, hole: Hole) -> None:
        self.jumpers.append(Jumper(hole, self.rail_near(hole)))

    def rail_near(self, hole: Hole) -> Hole:
        taken = {leg for legs in self.legs.values() for leg in legs.values()}
        taken |= {jumper.end for jumper in self.jumpers}
        free = [each for row in RAIL_ROWS if (each := Hole(f"-{hole.column}", row)) not in taken]
        return min(free, key=lambda each: abs(each.row - hole.row))


def pico_hole(pin: str) -> Hole:
    """The Pico's two rows of pins are seven holes apart, with its USB socket at row 1."""
    return Hole("c", int(pin)) if pin in pico.LEFT_PINS else Hole("h", 41 - int(pin))


def beside(signal: str) -> Hole:
    column, row = pico_hole(pico.signal_pin(signal))
    return Hole("a" if column == "c" else "j", row)


def layout() -> Layout:
    board = Layout({STATION: {pin: pico_hole(pin) for pin in pico.PIN_NAMES}})
    board.ground(Hole("a", 13))
    board.ground(Hole("j", 3))

    # The relay's stand-in.
    board.put("C", "proof", Hole("b", 25), Hole("b", 23))
    board.ground(Hole("a", 23))
    board.put("D", "permit", Hole("b", 22), Hole("b", 19))
    board.put("RS", "proof", Hole("c", 22), Hole("c", 25))
    board.put("R", "proof", Hole("d", 25), Hole("g", 25))
    board.wire("proof", 25)
    board.ground(Hole("j", 25))

    # Opposite corners of a push button are switched, whichever way round it stands.
    contacts = [(signal, 26 + 3 * place, 2) for place, signal in enumerate(BUTTONS)]
    contacts += [(signal, 36 + place, 0) for place, signal in enumerate(SWITCHES)]
    for signal, row, across in contacts:
        board.put("S", signal, Hole("e", row), Hole("f", row + across))
        board.wire(signal, row)
        board.ground(Hole("j", row + across))

    for place, signal in enumerate(LED_COLOURS):
        row = 43 + 2 * place
        near, far, anode = "dgj" if beside(signal).column == "a" else "gda"
        board.wire(signal, row)
        board.put("R", signal, Hole(near, row), Hole(far, row))
        board.put("L", signal, board.rail_near(Hole(anode, row)), Hole(anode, row))
    return board
