"""The wire between the twins. It brings their reports, and lets each use the other's line.

It needs no trust: a frame is signed with its own lane's key, which the twin does not have.
"""

from ..link.frame import DELIMITER, PROTOCOL, PROTOCOL_AT, STUFFED_BYTES, unwrap, wrap
from ..settings import FRAME_BYTES
from .report import MARK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..hardware import Serial

BAUD = 460_800
# More than is ever sent between two scans, and a bound on the work that a flood can cause.
_MOST_BYTES = 3 * FRAME_BYTES


class SharedUart:
    """Both lanes' frames pass through it. To the link it is a serial port with ours alone."""

    def __init__(self, uart: "Serial") -> None:
        self.write = uart.write
        self._uart = uart
        self._pending = b""
        self._ours = b""

    def take_pieces(self) -> "list[bytes] | tuple[()]":
        """What came before each delimiter."""
        waiting = self._uart.any()
        if not waiting or waiting + len(self._pending) < FRAME_BYTES:
            return ()
        data = self._pending + (self._uart.read(min(waiting, _MOST_BYTES)) or b"")
        pieces = data.split(DELIMITER)
        rest = pieces.pop()
        self._pending = rest[-STUFFED_BYTES:]
        if len(rest) > STUFFED_BYTES:
            pieces.append(rest[:-STUFFED_BYTES])  # noise, which the link counts
        return pieces

    def keep(self, piece: bytes) -> None:
        self._ours = (self._ours + piece + DELIMITER)[-2 * _MOST_BYTES :]

    def any(self) -> int:
        return len(self._ours)

    def read(self, count: int) -> bytes:
        data, self._ours = self._ours[:count], self._ours[count:]
        return data


class TwinWire:
    def __init__(self, to_twin: "Serial", line: "Serial | None", lane: int) -> None:
        self._to_twin = SharedUart(to_twin)
        self._line = SharedUart(line) if line else None
        self._lane = lane
        self._report = b""  # still stuffed
        self._last_report = b""
        self._last_unwrapped: bytes | None = None

    def channels(self, count: int) -> "list[Serial]":
        """For the link. Channel n is the line of processor n."""
        lines = (self._line, self._to_twin) if self._lane == 1 else (self._to_twin, self._line)
        return [line for line in lines[:count] if line]

    def sort(self) -> bool:
        """Send on or put by what has come. True while a report with news waits."""
        line, to_twin = self._line, self._to_twin
        for piece in to_twin.take_pieces():
            protocol = _protocol_of(piece)
            if protocol == MARK >> PROTOCOL_AT:
                self._report = piece[-STUFFED_BYTES:]
            elif protocol == PROTOCOL + self._lane:
                to_twin.keep(piece)
            elif protocol == PROTOCOL + 3 - self._lane and line:
                line.write(piece[-STUFFED_BYTES:] + DELIMITER)
        if line:
            for piece in line.take_pieces():
                if _protocol_of(piece) == PROTOCOL + 3 - self._lane:
                    to_twin.write(piece[-STUFFED_BYTES:] + DELIMITER)
                else:
                    line.keep(piece)
        return self._report != b"" and self._report != self._last_report

    def take_report(self) -> "bytes | None":
        """The newest, unless it is damaged."""
        stuffed, self._report = self._report, b""
        if not stuffed:
            return None
        if stuffed != self._last_report:
            self._last_report, self._last_unwrapped = stuffed, unwrap(stuffed)
        return self._last_unwrapped

    def send_report(self, report: bytes) -> None:
        self._to_twin.write(wrap(report))


def _protocol_of(piece: bytes) -> int:
    """It is read with no unstuffing: a frame's first byte is never zero, and so stays as it is."""
    return piece[1 - STUFFED_BYTES] >> PROTOCOL_AT if len(piece) >= STUFFED_BYTES else 0
