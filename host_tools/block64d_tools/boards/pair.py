"""What every target offers: two stations' boards, known by their pins alone, and the line."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from block64d_tools.formats.ends import BoardName, Station, station_of


class Edge(NamedTuple):
    """An output pin changed level. A pin that is not driven counts as low."""

    time_ms: float
    board: BoardName
    pin: int
    high: bool

    @property
    def station(self) -> Station:
        return station_of(self.board)


@dataclass(frozen=True)
class Line:
    """The condition of one channel. The default is sound."""

    cut_a_to_b: bool = False
    cut_b_to_a: bool = False
    looped: bool = False  # each end hears only itself
    delay_ms: float = 0  # each way, on top of the time on the wire
    noise: float = 0  # the chance that a byte is damaged
    # On a pulse line.
    swapped: bool = False  # the pair is reversed
    hum_hz: float = 0


class Usb(Protocol):
    """The computer's end of a board's USB port. No call waits, or lets time pass."""

    @property
    def in_waiting(self) -> int: ...

    def read(self, size: int = 1) -> bytes: ...

    def write(self, data: bytes) -> int: ...


class Pair(Protocol):
    """Built switched off, with every contact open and the line sound."""

    @property
    def now_ms(self) -> float: ...

    def run(self, duration_ms: float) -> list[Edge]:
        """Let time pass, and return the edges of that time in order."""

    def set_contact(self, board: BoardName, pin: int, closed: bool) -> None: ...

    def set_power(self, board: BoardName, on: bool) -> None: ...

    def set_line(self, line: Line, channel: int = 0) -> None: ...

    def usb(self, board: BoardName) -> Usb: ...

    def close(self) -> None: ...
