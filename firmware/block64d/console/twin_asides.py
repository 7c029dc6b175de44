"""With two processors: what each tells the other for its status, its journal and its clock.

It travels in the spare bytes of their reports, and nothing vital reads it.
"""

from struct import pack, unpack

from ..journal import clock
from ..vital import const, events, pins
from ..vital.timing import elapsed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..program import Program
    from ..vital.twin.report import Report
    from ..vital.twin.twin import Twin

# The status sends these on by their places: add to the end, and never move one.
FIELDS = (
    "flags alarm lock_reason no_permit start_cause short_runs flash_trouble line_trouble "
    "line_faults lone_press time_mark seconds"
)
_LAYOUT = ">11BI"
_FLAGS = const(0)
_LOCK_REASON = const(2)
_START_CAUSE = const(4)
_LONE_PRESS = const(9)
_TIME_MARK = const(10)
_SECONDS = const(11)

LOCKED = const(1)
RELAY_FAULT = const(2)
FAR_RELAY_FAULT = const(4)
PROOF_NEVER_CLOSED = const(8)
BELL = const(16)
CHIP_FAILED = const(32)
HEARS_TWIN = const(64)

# A time mark is the clock's source, under a count of its readings and settings.
SOURCE = const(3)

_EVERY_MS = const(200)
# The usual time from making an aside to the twin's reading it.
_LAG_MS = const(300)
# An aside that changes costs the twin a full scan, so the time is told only while it is news.
_TELLINGS_OF_TIME = const(75)
_PROOF = pins.INPUTS.index("proof")


class TwinAsides:
    def __init__(self, program: "Program", twin: "Twin") -> None:
        self._program = program
        self._twin = twin
        self._lane = program.instrument.settings.lane
        # Our own line. With none, the channel that the twin lends us. A pulse line has neither.
        channels = program.instrument.link.channels
        self._line = channels[min(self._lane, len(channels)) - 1] if channels else None
        self._exchanged_at = program.board.now()
        self._had_turn = False
        self._session = 0
        self._heard: tuple[int, ...] = unpack(_LAYOUT, twin.report.aside)
        self._time_is_due = False
        self._mark = self._tellings_of_time = 0
        self._stranger: Report | None = None
        self._strangers_lane = 0  # while one keeps talking
        self._stranger_at = 0
        self._tell()

    def exchange(self, now: int) -> bool:
        """A chore. False if it is not due."""
        # Never twice running: under a flood it would be due at each turn, and shut USB out.
        self._had_turn = not self._had_turn and elapsed(now, self._exchanged_at) >= _EVERY_MS
        if not self._had_turn:
            return False
        self._exchanged_at = now
        self._tell()
        twin = self._twin
        if twin.heard:
            self._listen(twin.report)
        else:
            self._tellings_of_time = _TELLINGS_OF_TIME
        if twin.stranger and twin.stranger is not self._stranger:
            self._stranger, self._stranger_at = twin.stranger, now
            self._strangers_lane = twin.stranger.mark & 3
        elif elapsed(now, self._stranger_at) >= 5 * _EVERY_MS:
            self._strangers_lane = 0
        return True

    def for_status(self) -> dict[str, object]:
        twin = self._twin
        report = twin.report
        return {
            "lane": self._lane,
            "report": [report.closed, report.state],
            "aside": unpack(_LAYOUT, report.aside),
            "heard": twin.heard,
            "stranger": self._strangers_lane,
            "differing": twin.comparison.doubtful,
        }

    def _tell(self) -> None:
        program, line = self._program, self._line
        block, recorder = program.instrument.block, program.recorder
        proved = block.contacts & pins.RELAY_RELEASED or recorder.contact_moves[_PROOF]
        flags = (
            block.locked * LOCKED
            | block.relay_fault * RELAY_FAULT
            | block.far_relay_fault * FAR_RELAY_FAULT
            | (not proved) * PROOF_NEVER_CLOSED
            | program.annunciator.bell.busy * BELL
            | program.clock.chip_failed * CHIP_FAILED
            | self._twin.heard * HEARS_TWIN
        )
        mark = (program.clock.takings << 2 | program.clock.source) & 255
        if mark != self._mark:
            self._mark, self._tellings_of_time = mark, _TELLINGS_OF_TIME
        time_ms = program.clock.time_ms() if self._tellings_of_time else 0
        self._tellings_of_time -= self._tellings_of_time > 0
        self._twin.aside = pack(
            _LAYOUT,
            flags,
            program.annunciator.alarm,
            recorder.lock_reason,
            recorder.why_no_permit(),
            program.start_cause,
            min(program.journal.tally.short_runs, 255),
            program.journal.health(),
            line.trouble if line else 0,
            sum(line.counts) - line.counts[0] & 255 if line else 0,  # all but the good frames
            recorder.lone_press,
            mark,
            (time_ms + _LAG_MS) // 1000 if time_ms else 0,
        )

    def _listen(self, report: "Report") -> None:
        before, heard = self._heard, unpack(_LAYOUT, report.aside)
        self._heard = heard
        journal = self._program.journal
        is_new_run = report.session != self._session
        self._session = report.session
        risen = heard[_FLAGS] & ~(0 if is_new_run else before[_FLAGS])
        if is_new_run:
            journal.add(events.TWIN_RUN_BEGAN, heard[_START_CAUSE])
        elif heard[_LONE_PRESS] != before[_LONE_PRESS]:
            journal.add(events.TWIN_PRESSED_ALONE, heard[_LONE_PRESS] & 15)
        if risen & RELAY_FAULT:
            journal.add(events.TWIN_RELAY_FAILED)
        if risen & LOCKED and heard[_LOCK_REASON]:
            journal.add(events.TWIN_LOCKED, 0, heard[_LOCK_REASON])
        self._follow_clock(before, is_new_run)

    def _follow_clock(self, before: "tuple[int, ...]", is_new_run: bool) -> None:
        heard = self._heard
        source = heard[_TIME_MARK] & SOURCE
        if is_new_run or heard[_TIME_MARK] != before[_TIME_MARK] or not heard[_FLAGS] & HEARS_TWIN:
            self._tellings_of_time = _TELLINGS_OF_TIME
        if is_new_run:
            # Processor 2 has the chip. What processor 1 has carried may have drifted for weeks.
            self._time_is_due = self._lane == 1 and source == events.FROM_CHIP
        elif heard[_TIME_MARK] >> 2 != before[_TIME_MARK] >> 2:
            self._time_is_due = True
        elif heard[_SECONDS] == before[_SECONDS] + 1:  # its second has just begun
            self._take_time(heard[_SECONDS], source)

    def _take_time(self, seconds: int, source: int) -> None:
        own = self._program.clock
        is_valid = source and clock.EARLIEST <= seconds < clock.LATEST
        if is_valid and (self._time_is_due or not own.source):
            self._time_is_due = False
            own.take_from_twin(seconds, source)
