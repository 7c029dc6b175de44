"""The instrument with all that runs beside it. A board, real or simulated, calls `step`."""

from .annunciator import Annunciator
from .console.usb_console import Console
from .journal import chatter_filter, clock, starts_and_stops
from .journal.journal import Journal
from .journal.recorder import Recorder
from .journal.write_moments import PATIENCE_MS, WriteMoments
from .vital import const, events
from .vital.instrument import Instrument
from .vital.pins import TWO_PROCESSOR_PINS
from .vital.settings import Settings
from .vital.state_check import CorruptionError
from .vital.timing import TICKS_MASK, elapsed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .board.interface import Board
    from .console.twin_asides import TwinAsides

# Often enough that a collection stays short, and is never forced at a bad moment.
_COLLECT_MS = const(1000)
_COLLECT_AFTER_BAD_READS = const(16)
# A second's garbage from a busy USB host would double the time that a collection takes.
_COLLECT_AFTER_BUSY_POLLS = const(40)
# With no news, the bell and the chores are looked at this often.
_TICK_MS = const(20)
# Chores wait for a short scan with time for the longest of them, and for another short scan.
_CHORE_ROOM_MS = const(22)
# Under a flood there is none. Then any short scan will do, and in the end any scan.
_WAIT_FOR_FREE_TIME_MS = const(50)
_WAIT_FOR_SHORT_SCAN_MS = const(250)
_SCAN_SAMPLES = const(31)


class Program:
    def __init__(self, board: "Board", settings: Settings) -> None:
        self.board = board
        self.journal = journal = Journal(board)
        self.start_cause = starts_and_stops.begin(board, journal)
        wires = settings.pins
        bus = (
            board.open_bus(wires["clock_sda"], wires["clock_scl"]) if "clock_sda" in wires else None
        )
        self.clock = clock.Clock(bus, journal)
        self.clock.mark()
        self.scan_samples = [0] * _SCAN_SAMPLES  # for the status

        # Should the flash fail, the entropy alone tells starts apart.
        seed = str(journal.tally.starts).encode() + board.entropy()
        self.instrument = instrument = Instrument(board, settings, seed)
        self.annunciator = Annunciator(board, instrument)
        self._write_moments = WriteMoments(journal, instrument)
        self.recorder = Recorder(
            journal, self._write_moments, instrument, self.annunciator, board.now()
        )
        self.asides: TwinAsides | None = None
        if instrument.twin:
            from .console import twin_asides

            self.asides = twin_asides.TwinAsides(self, instrument.twin)
        if settings.lane == 2 and TWO_PROCESSOR_PINS["clock_sda"] not in wires.values():
            # Left pulled down, it would turn the service switch on through the loopback plug.
            board.set_up_pins(1 << TWO_PROCESSOR_PINS["clock_sda"], 0)
        self._console = Console(self)
        self.free_ms = 0  # the board should scan again by then
        self._chores_due = True
        self._busy_polls = 0  # of the console, since the last collection
        self._samples_taken = 0
        self._ticked_at = self._chores_at = self._collected_at = board.now()
        self._period_ends = chatter_filter.PERIOD_MS
        self._mark_due = clock.MARK_EVERY_MS

    def step(self) -> bool:
        """One scan. False once the maintainer has taken the board over."""
        now = self.board.now()
        instrument = self.instrument
        try:
            attended = instrument.scan(now)
        except CorruptionError:
            raise  # what the state says now is no evidence
        except Exception:
            self.recorder.note(now)  # the contact that led to it, perhaps
            raise
        self.free_ms = instrument.free_ms()
        if attended or (now - self._ticked_at) & TICKS_MASK >= _TICK_MS:
            self._ticked_at = now
            self._chores_due = True
            self.annunciator.attend(now)
            if attended or instrument.news:
                self.recorder.note(now)
            if instrument.gate.unsaved and self._write_moments.twin_is_ready():
                self._save_accident()
        return self._do_chores(now) if self._chores_due and self._has_time(now, attended) else True

    def stop(self, cause: int) -> None:
        """Store what waits, because this run is over."""
        self.instrument.permit_pin.drive(False)
        uptime = self.journal.uptime()
        if cause == events.AFTER_MAINTENANCE or uptime >= PATIENCE_MS:
            self.journal.chatter.end_period(uptime)
            self._write_moments.finish()
        self.journal.close(cause)

    def _has_time(self, now: int, attended: bool) -> bool:
        waited = elapsed(now, self._chores_at)
        if attended:
            return waited >= _WAIT_FOR_SHORT_SCAN_MS
        return self.free_ms >= _CHORE_ROOM_MS or waited >= _WAIT_FOR_FREE_TIME_MS

    def _do_chores(self, now: int) -> bool:
        """At most one long job in a scan."""
        board = self.board
        self._chores_at = now
        self._samples_taken = (self._samples_taken + 1) % _SCAN_SAMPLES
        self.scan_samples[self._samples_taken] = board.last_scan_us
        link = self.instrument.link
        if (
            elapsed(now, self._collected_at) >= _COLLECT_MS
            or link.bad_reads >= _COLLECT_AFTER_BAD_READS
            or self._busy_polls >= _COLLECT_AFTER_BUSY_POLLS
        ):
            self._collected_at = now
            link.bad_reads = self._busy_polls = 0
            board.collect_garbage()
            self._keep_time()
            return True
        if self._write_moments.use(now) or (self.asides and self.asides.exchange(now)):
            return True
        self._chores_due = self._console.poll(now)
        self._busy_polls += self._chores_due
        if self._console.maintenance:
            self.journal.add(events.MAINTENANCE)
            self.stop(events.AFTER_MAINTENANCE)
            return False
        return True

    def _keep_time(self) -> None:
        journal = self.journal
        uptime = journal.uptime()
        if uptime >= self._period_ends:
            self._period_ends = uptime + chatter_filter.PERIOD_MS
            journal.chatter.end_period(uptime)
        elif uptime >= self._mark_due:
            self._mark_due = uptime + clock.MARK_EVERY_MS
            self.clock.mark()
        elif journal.tally.short_runs and uptime >= starts_and_stops.LASTING_MS:
            journal.tally.short_runs = 0
            journal.tally_due = True

    def _save_accident(self) -> None:
        # Nothing is due when a chattering button repeats a restore that changes nothing.
        if self.journal.tally_due:
            self._write_moments.save_at_once()
        self.instrument.accident_saved(self.board.now())
