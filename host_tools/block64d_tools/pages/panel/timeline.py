"""Follows both instruments' journals through their USB ports, as a maintainer's laptop would."""

import bisect
from collections.abc import Callable
from dataclasses import dataclass, replace

from block64d.vital import events
from block64d.vital.block import states
from block64d_tools.boards.usb.client import Client, InstrumentError
from block64d_tools.boards.usb.status import Status
from block64d_tools.formats.ends import BoardName, Station, station_of
from block64d_tools.formats.journal.records import Record
from block64d_tools.jobs.scenarios.end import Lane
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.pages.panel.world import World

KEPT_ENTRIES = 300
# A source of events that chatters is left out of the journal, so silence is not proof of no change.
_STATUS_EVERY_MS = 2000
# A board that is starting hears nothing, and must not keep the other from being asked.
_LONGEST_SILENCE_MS = 600
# Two processors' records of one event lie no further apart than this.
_SAME_EVENT_MS = 600
_ENDS_CALL = (events.CALL_ENDED, events.CARRIED_OUT, events.CONFIRMED, events.STARTED)


@dataclass(frozen=True)
class Entry:
    time_ms: float  # on the pair's clock
    boards: tuple[BoardName, ...]  # those of one station that have recorded it
    record: Record
    phase: int  # as the journal last gave it

    @property
    def station(self) -> Station:
        return station_of(self.boards[0])

    def is_echoed_by(self, other: "Entry") -> bool:
        return (
            self.station == other.station
            and other.boards[0] not in self.boards
            and abs(self.time_ms - other.time_ms) <= _SAME_EVENT_MS
            and self.record.describe() == other.record.describe()
        )


class _Cable:
    """A `Port` for the client. The railway runs on while it waits."""

    def __init__(self, railway: Railway, board: BoardName, wait: Callable[[], None]) -> None:
        self._pair = railway.pair
        self._usb = railway.pair.usb(board)
        self._wait = wait
        self._active_ms = 0.0

    def write(self, data: bytes, /) -> int | None:
        self._active_ms = self._pair.now_ms
        return self._usb.write(data)

    def read(self, size: int, /) -> bytes:
        if not self._usb.in_waiting:
            if self._pair.now_ms - self._active_ms > _LONGEST_SILENCE_MS:
                raise TimeoutError
            self._wait()
        data = self._usb.read(min(size, self._usb.in_waiting))
        if data:
            self._active_ms = self._pair.now_ms
        return data


class Follower:
    """What one processor has said about itself."""

    def __init__(self, railway: Railway, board: BoardName, wait: Callable[[], None]) -> None:
        self.status: Status | None = None  # None while it does not answer
        self.is_called = False  # its officer's consent to an accident restore is awaited
        self._pair = railway.pair
        self._board = board
        self._client = Client(
            _Cable(railway, board, wait), board, lambda: railway.pair.now_ms / 1000
        )
        self._next_number = 0
        self._phase = states.IDLE
        self._status_due_ms = 0.0
        self._latest_ms = 0.0
        self._started_ms: dict[int, float] = {}  # on the pair's clock, by the number of the start
        self._undated: list[Record] = []

    def catch_up(self) -> list[Entry]:
        try:
            for record in self._client.records(self._next_number):
                self._next_number = record.number + 1
                self._undated.append(record)
            if self._undated or not self.status or self._pair.now_ms >= self._status_due_ms:
                self._ask_status()
        except InstrumentError:
            self.status = None
        records, self._undated = self._undated, []
        if self.status is None and any(each.start not in self._started_ms for each in records):
            self._undated = records
            return []
        return [self._take(record) for record in records]

    def _ask_status(self) -> None:
        self.status = status = self._client.status()
        self._status_due_ms = self._pair.now_ms + _STATUS_EVERY_MS
        # An answer can only be late, so the earliest reckoning is the best.
        started_ms = self._pair.now_ms - status.uptime_ms
        best_ms = self._started_ms.get(status.start, started_ms)
        self._started_ms[status.start] = min(started_ms, best_ms)

    def _take(self, record: Record) -> Entry:
        if record.kind == events.CALL_HEARD:
            self.is_called = True
        elif record.kind in _ENDS_CALL:
            self.is_called = False
        elif record.kind == events.LAMPS_CHANGED:
            self._phase = record.subject
        # A run too short to have answered has no time of its own, only its place in the order.
        if record.start in self._started_ms:
            time_ms = self._started_ms[record.start] + record.uptime_ms
            self._latest_ms = max(self._latest_ms, time_ms)
        return Entry(self._latest_ms, (self._board,), record, self._phase)


class Timeline:
    def __init__(self, world: World, wait: Callable[[], None]) -> None:
        """`wait` lets the world run for a stride."""
        self.followers = {
            board: Follower(world.railway, board, wait)
            for board in world.railway.lanes
            if f"{station_of(board)}-instrument" in world.parts  # a relay set has no journal
        }
        self.entries: list[Entry] = []  # oldest first
        self.additions = 0
        self._world = world
        self._wait = wait

    def catch_up(self) -> None:
        """Ask each processor once. Time passes meanwhile, even if all are switched off."""
        self._wait()
        for end in self._world.railway.ends.values():
            found = [
                entry
                for lane in end.lanes
                if lane.board in self.followers
                for entry in self._ask(lane)
            ]
            for entry in found:
                if entry.time_ms >= self._world.began_ms:
                    self._add(entry)
        del self.entries[:-KEPT_ENTRIES]

    def _ask(self, lane: Lane) -> list[Entry]:
        follower = self.followers[lane.board]
        if lane.powered:
            return follower.catch_up()
        follower.status = None
        return []

    def _add(self, entry: Entry) -> None:
        """What both of a station's processors record is one entry."""
        self.additions += 1
        for index, known in enumerate(self.entries):
            if known.is_echoed_by(entry):
                self.entries[index] = replace(known, boards=known.boards + entry.boards)
                return
        bisect.insort(self.entries, entry, key=lambda each: each.time_ms)
