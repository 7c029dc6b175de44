"""An instrument's runs, from one start to the next, and what ties them to the other station's.

Both instruments record an operation with the same stamp, within a few frames of each other. Such
a pair ties a run of one instrument to a run of the other, whatever their clocks say.
"""

from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from block64d.vital import events
from block64d_tools.formats.journal.dating import Entry, StationJournal

_OWN = (events.PROPOSED, events.CONFIRMED)
_FAR = (events.ACCIDENT_HEARD, events.CARRIED_OUT, events.DECLINED)
NO_STAMP = 0  # pulses carry none
# Room between runs whose order is known, but not their time.
SPACING_MS = 1000
# A frame at 9600 baud, for a proposal whose confirmation is not on record.
_USUAL_LAG_MS = 35


@dataclass(eq=False)
class Run:
    side: int
    entries: list[Entry]
    ties: "list[Tie]" = field(default_factory=list)
    # Of the entries: by its own station's clock as that was last set, if it has one.
    own_times: list[int] = field(default_factory=list)
    times: list[int] = field(default_factory=list)  # on the common axis, once it is placed
    is_bound: bool = False  # its own times follow from those of a later run
    by_ties: bool = False
    dated: bool = False

    def uptime_ms(self, index: int) -> int:
        return self.entries[index].record.uptime_ms


class Tie(NamedTuple):
    own_index: int
    other: Run
    other_index: int
    lag_ms: int  # how much later this run's record was made


def split(side: int, journal: StationJournal) -> list[Run]:
    runs = groupby(journal.entries, lambda entry: entry.record.start)
    return [Run(side, list(entries)) for _, entries in runs]


def tie_together(sides: list[list[Run]]) -> int:
    """Tie the runs together, and return how many operations both stations have on record."""
    own: dict[tuple[int, int, int], list[tuple[Run, int]]] = {}
    far: dict[tuple[int, int, int], list[tuple[Run, int]]] = {}
    for run in sides[0] + sides[1]:
        for index, (record, _, _) in enumerate(run.entries):
            if record.value == NO_STAMP:
                continue
            if record.kind in _OWN:
                own.setdefault((run.side, record.subject, record.value), []).append((run, index))
            elif record.kind in _FAR:
                far.setdefault((1 - run.side, record.subject, record.value), []).append(
                    (run, index)
                )
    for key in own.keys() & far.keys():
        (run, first), (other, other_index) = own[key][0], far[key][0]
        # The far end's records lie half-way between the proposal and its confirmation.
        lag = (_span_ms(own[key]) - _span_ms(far[key])) // 2
        if run.entries[first].record.kind == events.PROPOSED and lag <= 0:
            lag = _USUAL_LAG_MS
        run.ties.append(Tie(first, other, other_index, -lag))
        other.ties.append(Tie(other_index, run, first, lag))
    return len(own.keys() & far.keys())


def _span_ms(places: list[tuple[Run, int]]) -> int:
    uptimes = [run.entries[index].record.uptime_ms for run, index in places if run is places[0][0]]
    return uptimes[-1] - uptimes[0]
