"""The wire between the twins. It brings their reports, and lets each use the other's line.

It needs no trust: a frame is signed with its own lane's key, which the twin does not have.
"""

from ..link.frame import DELIMITER, PROTOCOL_AT, STUFFED_BYTES, unwrap, wrap
from ..settings import FRAME_BYTES
from .report import MARK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..hardware import Serial

BAUD = 460_800
# More than a sound twin sends, and a bound on the work that a faulty one can cause.
_MOST_BYTES = 4 * FRAME_BYTES


class TwinWire:
    """To the link it is the serial port of the twin's line."""

    def __init__(self, uart: "Serial", line: "Serial | None", own_protocol: int) -> None:
        self.write = uart.write
        self._uart = uart
        self._line = line
        self._own_protocol = own_protocol
        self._pending = b""
        self._frames = b""  # from the far station, for our own link
        self._report = b""

    def sort(self) -> bool:
        """Send on or put by what has come. True while a report waits."""
        waiting = self._uart.any()
        if waiting and waiting + len(self._pending) >= FRAME_BYTES:
            data = self._uart.read(min(waiting, _MOST_BYTES)) or b""
            pieces = (self._pending + data).split(DELIMITER)
            self._pending = pieces.pop()[-STUFFED_BYTES:]
            for piece in pieces:
                if len(piece) >= STUFFED_BYTES:
                    self._sort(piece[-STUFFED_BYTES:])
        return bool(self._report)

    def _sort(self, stuffed: bytes) -> None:
        protocol = stuffed[1] >> PROTOCOL_AT
        if protocol == MARK >> PROTOCOL_AT:
            self._report = stuffed
        elif protocol == self._own_protocol:
            self._frames = (self._frames + stuffed + DELIMITER)[-_MOST_BYTES:]
        elif self._line:
            self._line.write(stuffed + DELIMITER)

    def take_report(self) -> "bytes | None":
        """The newest, unless it is damaged."""
        stuffed, self._report = self._report, b""
        return unwrap(stuffed) if stuffed else None

    def send_report(self, report: bytes) -> None:
        self.write(wrap(report))

    def any(self) -> int:
        return len(self._frames)

    def read(self, count: int) -> bytes:
        data, self._frames = self._frames[:count], self._frames[count:]
        return data
