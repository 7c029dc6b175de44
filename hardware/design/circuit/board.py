"""A list of parts and the nets on their pins, with a short way to place each sort of part."""

from dataclasses import dataclass

from . import parts
from .parts import Kind


@dataclass(frozen=True)
class Placed:
    kind: Kind
    # By pin number or pin name. A name stands for every pin that has it.
    nets: dict[str, str]
    # Pins left open on purpose. Any other open pin fails the electrical rules check.
    unused: tuple[str, ...]
    group: str
    lane: int


class Board:
    def __init__(self) -> None:
        self.placed: dict[str, Placed] = {}
        # Supplies that come through a terminal, fuse or diode, which the check cannot see.
        self.fed_nets: list[str] = []
        self.begin("")

    def begin(self, group: str, lane: int = 0) -> None:
        """The parts that follow belong to this group. In a lane, R101 becomes R1101 or R2101."""
        self._group, self._lane = group, lane

    def place(
        self, ref: str, kind: Kind, nets: dict[str, str], unused: tuple[str, ...] = ()
    ) -> None:
        if not ref.startswith("X"):
            ref = lane_ref(self._lane, ref)
        if ref in self.placed:
            raise ValueError(f"{ref} is placed twice")
        self.placed[ref] = Placed(kind, nets, unused, self._group, self._lane)

    def between(self, ref: str, kind: Kind, first: str, second: str) -> None:
        """A part with two pins. The first is the positive one, if it matters."""
        self.place(ref, kind, {"1": first, "2": second})

    def resistor(self, ref: str, value: str, first: str, second: str, size: str = "0805") -> None:
        self.between(ref, parts.resistor(value, size), first, second)

    def diode(self, ref: str, kind: Kind, *, anode: str, cathode: str) -> None:
        self.place(ref, kind, {"A": anode, "K": cathode})

    def opto(self, ref: str, *, anode: str, cathode: str, collector: str, emitter: str) -> None:
        self.place(ref, parts.OPTO, {"1": anode, "2": cathode, "3": emitter, "4": collector})

    def photorelay(self, ref: str, *, anode: str, cathode: str, switched: tuple[str, str]) -> None:
        nets = {"1": anode, "3": cathode, "6": switched[0], "4": switched[1]}
        self.place(ref, parts.PHOTORELAY, nets)

    def test_points(self, first_number: int, *nets: str) -> None:
        for number, net in enumerate(nets, start=first_number):
            self.place(f"TP{number}", parts.TEST_POINT, {"1": net})


def lane_ref(lane: int, ref: str) -> str:
    letters = ref.rstrip("0123456789")
    return f"{letters}{1000 * lane + int(ref.removeprefix(letters))}"
