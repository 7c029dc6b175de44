"""One serial channel: cuts its bytes into frames, and counts what arrives by cause."""

from .. import const
from ..settings import FRAME_BYTES
from .frame import COUNTER_MASK, DELIMITER, STUFFED_BYTES, unwrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..hardware import Serial

# Journals store these numbers: add to them, and never change one.
GOOD = 0
NOISE = 1  # damaged, cut off, or at another baud rate
WRONG_PROTOCOL = 2
WRONG_KEY = 3
WRONG_NEIGHBOUR = 4
LOOPED = 5
WRONG_RULES = 6
STALE = 7  # held back or replayed
UNHEARD = 8  # stale, because the far end does not hear us
REPEATED = 9  # or overtaken by a newer frame
LOST = 10
WRONG_PROCESSORS = 11
WRONG_SECTION = 12
NO_SECTION_CONTACT = 13  # at either end
COUNTERS = (
    "good",
    "noise",
    "wrong_protocol",
    "wrong_key",
    "wrong_neighbour",
    "looped",
    "wrong_rules",
    "stale",
    "unheard",
    "repeated",
    "lost",
    "wrong_processors",
    "wrong_section",
    "no_section_contact",
)
SILENT = 255

# More than the far end ever sends, and a bound on the work that a flood can cause in one scan.
_MOST_BYTES_A_SCAN = 2 * FRAME_BYTES
_NOISE_KEPT = 3 * FRAME_BYTES
_NEVER = const(1 << 20)


class Channel:
    def __init__(self, serial: "Serial") -> None:
        self.serial = serial
        self.counts = [0] * len(COUNTERS)
        # What was wrong last, since the last good frame.
        self.trouble = SILENT
        # For the doctor alone.
        self.noise = b""  # the last bytes of the reads that had noise in them
        self.damaged = 0  # reads with no frame while it is down, when LOST cannot be counted
        self.late_ms = 0  # the age of the last stale frame, if the link can tell
        # The link keeps the rest.
        self.heard = False  # an authentic frame came within the time-out
        self.heard_at = 0
        self.up = False  # a fresh one did
        self.up_at = 0
        self.far_end_hears = False
        self.last_session = 0
        self.last_counter = 0
        self.wanted = FRAME_BYTES  # bytes that must come to complete a frame
        self.missing = FRAME_BYTES  # of those, when the link last looked
        self._pending = b""

    def count(self, cause: int, times: int = 1) -> None:
        self.counts[cause] = (self.counts[cause] + times) & COUNTER_MASK
        if cause != LOST:
            self.trouble = SILENT if cause == GOOD else cause

    def ready(self) -> bool:
        return self.serial.any() >= self.wanted

    def pause(self) -> None:
        """After bad input it sits out a turn, so that a flood cannot take every scan."""
        self.wanted = _NEVER

    def paused(self) -> bool:
        return self.wanted == _NEVER

    def resume(self) -> None:
        self.wanted = FRAME_BYTES - len(self._pending)

    def read(self) -> list[bytes]:
        """The signed part of each undamaged frame that has come."""
        data = self.serial.read(min(self.serial.any(), _MOST_BYTES_A_SCAN)) or b""
        pieces = (self._pending + data).split(DELIMITER)
        rest = pieces.pop()
        self._pending = rest[-STUFFED_BYTES:]
        self.resume()
        frames = []
        noisy = len(rest) > STUFFED_BYTES
        for piece in pieces:
            # Noise between frames must not cost the frame that follows it.
            signed = unwrap(piece[-STUFFED_BYTES:]) if len(piece) >= STUFFED_BYTES else None
            if signed:
                frames.append(signed)
            if not signed or len(piece) > STUFFED_BYTES:
                noisy = True
        if noisy:
            self.count(NOISE)
            self.noise = (self.noise + data)[-_NOISE_KEPT:]
            if not frames and not self.up:
                self.damaged = (self.damaged + 1) & COUNTER_MASK
        return frames
