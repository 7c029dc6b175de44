"""The journal: numbers each event, holds it in RAM, and stores it when it is told to.

It never chooses the moment for a write, because a write stalls the processor: that is for
write_moments.py. A flash that fails is noted and otherwise ignored.
"""

from ..vital import const, events
from ..vital.block import states
from ..vital.timing import elapsed
from . import record
from .chatter_filter import BEFORE_ACCIDENT_RESTORE, ChatterFilter
from .record import RECORD_BYTES
from .segments import KEPT_RECORDS, RECORDS_A_READ, SEGMENT_RECORDS, Segments
from .tally import Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..board.interface import Board
    from .chatter_filter import Event

QUEUE_RECORDS = 256
# Less than a block, so that a write crosses into the next block at most once.
_RECORDS_A_WRITE = const(100)
_MOST_PLEDGES = const(64)
# A restart loop must leave the tally small.
_PLEDGES_OF_STARTS = const(6)
_ENOSPC = const(28)


class Journal:
    def __init__(self, board: "Board") -> None:
        self.tally = tally = Tally(board)
        self.chatter = ChatterFilter(self._keep)
        self.segments = Segments(board)
        self.trouble = 0
        self.dropped = 0  # records that the queue had no room for
        self.waiting_since = 0  # the uptime at which the queue ceased to be empty
        self.tally_due = False
        self._board = board
        self._uptime = 0
        self._ticks = board.now()
        self._short_of_space = False

        last = self._look_back()
        tally.pledged = [data for data in tally.pledged if record.number_of(data) > last]
        # In one piece: a long list of records would overflow the garbage collector's stack,
        # and make each collection take twice as long.
        self.queue = bytearray(b"".join(tally.pledged))
        if self.queue:
            last = record.number_of(tally.pledged[-1])
        # What waited in RAM at a power cut has had its numbers, and the jump shows the gap.
        lost = QUEUE_RECORDS if tally.starts and not tally.closed else 0
        self.next_number = max(last + 1 + lost, tally.next_number)
        tally.next_number = self.next_number + QUEUE_RECORDS
        tally.closed = False
        tally.starts += 1
        self.accidents = self.stored_accidents = tally.accidents
        if tally.newer_format or self.segments.newer_format:
            tally.newer_format = True
            self.trouble = events.NEWER_FORMAT

    def uptime(self) -> int:
        """Milliseconds since the start. It must be asked in every wrap of the ticks."""
        now = self._board.now()
        self._uptime += elapsed(now, self._ticks)
        self._ticks = now
        return self._uptime

    def add(self, kind: int, subject: int = 0, reason: int = 0, value: int = 0) -> None:
        if kind == events.ACCIDENT_COUNTED:
            self.accidents = value = self.accidents + 1
        kept = self.chatter.offer((self.uptime(), kind, subject, reason, value))
        if kept and self._cannot_wait(kind, subject):
            self.tally.pledged.append(bytes(self.queue[-RECORD_BYTES:]))
            del self.tally.pledged[:-_MOST_PLEDGES]
            self.tally_due = True

    def read(self, number: int) -> "Iterator[bytes]":
        """Records from `number` on, and perhaps a few before. Each step is short."""
        if number < (self._first_waiting() if self.queue else self.next_number):
            yield from self.segments.read(number)
        # Taken in the step that found the end of the files, so that none slips between the two.
        waiting = self.queue[max(0, self.waiting() - self.next_number + number) * RECORD_BYTES :]
        size = RECORDS_A_READ * RECORD_BYTES
        for at in range(0, len(waiting), size):
            yield bytes(waiting[at : at + size])

    def waiting(self) -> int:
        """How many records have yet to be stored."""
        return len(self.queue) // RECORD_BYTES

    def save_tally(self) -> None:
        """One write, at once. It may erase."""
        self.tally_due = False
        try:
            self._write_tally()
        except OSError as error:
            self._fail(error)

    def store(self) -> "Iterator[None]":
        """Write what waits, in steps. Each step may erase one sector."""
        if self.trouble == events.NEWER_FORMAT:
            self.tally_due = False
            return
        try:
            if self.tally_due or self.trouble or self.accidents != self.stored_accidents:
                self.tally_due = False
                self._write_tally()
                yield
            if self.queue:
                yield from self._append()
            if self.segments.spare() >= KEPT_RECORDS:
                yield
                self.segments.drop_oldest()
        except OSError as error:
            self._fail(error)
            self.segments.survey()
            if self.trouble == events.FLASH_FULL:
                yield
                self._make_room()
        else:
            if self.trouble:
                self.trouble = 0
                self.add(events.JOURNAL_RECOVERED)

    def close(self, cause: int) -> None:
        """The run ends in good order, and the next start will have this cause."""
        self.tally.stopped = cause
        self.tally.closed = True
        self.tally.next_number = self.next_number
        self.save_tally()

    def health(self) -> int:
        """The trouble to report: a journal that gave up history for room is not well either."""
        return self.trouble or (events.FLASH_FULL if self._short_of_space else 0)

    def _first_waiting(self) -> int:
        return record.number_of(bytes(self.queue[:RECORD_BYTES]))

    def _cannot_wait(self, kind: int, subject: int) -> bool:
        if kind in (events.STARTED, events.FATAL_ERROR):
            return len(self.tally.pledged) < _PLEDGES_OF_STARTS
        if kind in BEFORE_ACCIDENT_RESTORE:
            return subject in states.ACCIDENT_RESTORES
        return kind in (events.ACCIDENT_COUNTED, events.INSTALLED)

    def _keep(self, event: "Event") -> None:
        if not self.queue:
            self.waiting_since = self._uptime
        elif self.waiting() >= QUEUE_RECORDS:
            self.queue[:RECORD_BYTES] = b""
            self.dropped += 1
        self.queue.extend(record.encode(self.next_number, self.tally.starts, *event))
        self.next_number += 1

    def _append(self) -> "Iterator[None]":
        size = min(_RECORDS_A_WRITE, self.segments.room()) * RECORD_BYTES
        batch = bytes(self.queue[:size])
        whole_queue = len(batch) == len(self.queue)
        began, dropped_before = self.uptime(), self.dropped
        yield from self.segments.append(batch)
        # Between the steps the queue may have grown, or even overflowed.
        last = record.number_of(batch[-RECORD_BYTES:])
        stored = len(batch) - (self.dropped - dropped_before) * RECORD_BYTES
        self.queue[: max(stored, 0)] = b""
        self.tally.pledged = [data for data in self.tally.pledged if record.number_of(data) > last]
        if whole_queue:
            self.waiting_since = began

    def _write_tally(self) -> None:
        self.tally.accidents = self.accidents
        self.tally.save()
        self.stored_accidents = self.accidents

    def _fail(self, error: OSError) -> None:
        trouble = events.FLASH_FULL if error.errno == _ENOSPC else events.FLASH_FAILING
        if trouble != self.trouble:
            self.trouble = trouble
            self.add(events.JOURNAL_FAILED, trouble)

    def _make_room(self) -> None:
        """Other files have taken the journal's room. The newest records matter most."""
        if self.segments.spare() >= SEGMENT_RECORDS:
            self._short_of_space = True
            try:
                self.segments.drop_oldest()
            except OSError:
                pass  # the trouble is on record already

    def _look_back(self) -> int:
        """The number of the last stored record. A lost tally is made good from the records."""
        tally = self.tally
        must_recover = not tally.starts
        last = 0
        for number, start, _, kind, _, _, value in self.segments.newest_first():
            last = last or number
            if not must_recover:
                break
            tally.starts = tally.starts or start
            if kind in (events.STARTED, events.ACCIDENT_COUNTED):
                tally.accidents = value
                break
        return last
