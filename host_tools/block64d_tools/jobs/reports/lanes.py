"""Sorts a section's journals by processor. Only those of one lane share their stamps."""

from collections.abc import Sequence
from itertools import combinations

from block64d_tools.errors import UserError
from block64d_tools.formats.journal.dating import StationJournal
from block64d_tools.formats.journal.wording import board_name
from block64d_tools.formats.textfile import quoted
from block64d_tools.language import tr


def by_lane(journals: Sequence[StationJournal]) -> list[list[StationJournal]]:
    """One or two for each lane, the fuller lane first. Raises UserError."""
    for first, second in combinations(journals, 2):
        _check_together(first, second)
    ordered = sorted(journals, key=lambda journal: journal.station != journals[0].station)
    lanes = [[journal for journal in ordered if _lane(journal) == lane] for lane in (1, 2)]
    if len(lanes[0]) == len(lanes[1]) == 1 and journals[0].station != journals[1].station:
        raise UserError(
            tr(
                "the journals of {first} and of {second} cannot be merged: each processor works "
                "with the one of its own number at the far station. Download the same number at "
                "both stations.",
                first=_name(journals[0]),
                second=_name(journals[1]),
            )
        )
    return sorted(filter(None, lanes), key=len, reverse=True)


def _lane(journal: StationJournal) -> int:
    return journal.processor or 1


def _name(journal: StationJournal) -> str:
    return board_name(quoted(journal.station), journal.processor)


def _check_together(first: StationJournal, second: StationJournal) -> None:
    ends = (first.station, first.neighbour)
    if ends == (second.station, second.neighbour) and (first.processor or second.processor):
        if _lane(first) == _lane(second):
            raise UserError(tr("two of the journals are of {name}.", name=_name(first)))
    elif ends != (second.neighbour, second.station):
        a, b, c, d = map(quoted, (*ends, second.station, second.neighbour))
        raise UserError(
            tr(
                "these are not the two ends of one section: the journals are of {a} towards {b}, "
                "and of {c} towards {d}.",
                a=a,
                b=b,
                c=c,
                d=d,
            )
        )
