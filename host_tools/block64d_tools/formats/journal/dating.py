"""Gives records a time of day where one can be known, and finds the gaps between them."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from block64d.vital import events
from block64d_tools.formats.journal.records import Record
from block64d_tools.language import tr

# Where a time comes from. Files hold these words.
CHIP = "chip"
SET = "set"
DOWNLOAD = "download"
UNDATED = "none"


class Entry(NamedTuple):
    record: Record
    time_ms: int | None  # Unix time
    time_source: str


@dataclass(frozen=True)
class StationJournal:
    station: str
    neighbour: str
    entries: Sequence[Entry]  # by number
    processor: int = 0  # which of two, or zero


class Mark(NamedTuple):
    """One moment of a run, known both ways."""

    uptime_ms: int
    time_ms: int
    source: str


class Gap(NamedTuple):
    """Records are missing between these two, or may be."""

    before: Record
    after: Record

    def describe(self) -> str:
        starts = self.after.start - self.before.start
        if starts == 0:
            count = self.after.number - self.before.number - 1
            return tr("Gap: {count} records were lost or are damaged", count=count)
        gap = tr("Gap: the instrument stopped without warning, and its last records may be missing")
        if starts > 1:
            return tr("{gap}; starts that left no records: {count}", gap=gap, count=starts - 1)
        return gap


def date(records: Iterable[Record], start_now: int, now: Mark) -> list[Entry]:
    """`now` is the moment of the download, which dates the present run if nothing else does."""
    entries = []
    for start, group in groupby(records, lambda record: record.start):
        run = list(group)
        marks = _marks(run) or ([now] if start == start_now else [])
        uptimes = [mark.uptime_ms for mark in marks]
        for record in run:
            if marks:
                # The last mark before the record, or else the first after it.
                mark = marks[max(bisect_right(uptimes, record.uptime_ms) - 1, 0)]
                time_ms = mark.time_ms + record.uptime_ms - mark.uptime_ms
                entries.append(Entry(record, time_ms, mark.source))
            else:
                entries.append(Entry(record, None, UNDATED))
    return entries


def between(entries: Sequence[Entry], since_ms: float, until_ms: float) -> list[Entry]:
    """An undated entry is kept unless the dated ones around it show that it lies outside.

    A clock that steps can leave the period and come back. What lies between is kept as well.
    """
    latest: list[float] = []
    bound = float("inf")
    for entry in reversed(entries):
        bound = bound if entry.time_ms is None else entry.time_ms
        latest.append(bound)
    kept = []
    earliest = float("-inf")
    for index, entry in enumerate(entries):
        earliest = earliest if entry.time_ms is None else entry.time_ms
        if latest.pop() >= since_ms and earliest < until_ms:
            kept.append(index)
    return list(entries[kept[0] : kept[-1] + 1]) if kept else []


def gap_between(before: Record | None, after: Record) -> Gap | None:
    return Gap(before, after) if before and after.number != before.number + 1 else None


def with_gaps(entries: Iterable[Entry]) -> Iterator[Entry | Gap]:
    before = None
    for entry in entries:
        if gap := gap_between(before, entry.record):
            yield gap
        yield entry
        before = entry.record


def _marks(run: list[Record]) -> list[Mark]:
    marks: list[Mark] = []
    for record in run:
        if record.kind == events.CLOCK_READ:
            source = CHIP if record.subject == events.FROM_CHIP else SET
            if record.subject == events.CARRIED_FORWARD and marks:
                continue  # it only repeats the mark before, to the second
            marks.append(Mark(record.uptime_ms, record.value * 1000, source))
    return sorted(marks)
