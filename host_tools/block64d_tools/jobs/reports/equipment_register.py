"""Reads what belongs in the equipment register out of a timeline."""

from dataclasses import dataclass

from block64d.vital import events, pins
from block64d.vital.block import states
from block64d.vital.timing import OFFER_MS
from block64d_tools.jobs.reports.runs import NO_STAMP
from block64d_tools.jobs.reports.timeline import Moment, Timeline

DONE = (events.CONFIRMED, events.CARRIED_OUT)
_CALLS = (events.CALL_MADE, events.CALL_HEARD)
# These carry the operation's stamp.
_OWN = (events.PROPOSED, events.CONFIRMED, events.ABANDONED)
_FAR = (events.ACCIDENT_HEARD, events.CARRIED_OUT, events.DECLINED)
_CASE = pins.INPUTS.index("case")
_CONTACT_MOVES = (events.CONTACT_CLOSED, events.CONTACT_OPENED)


@dataclass
class AccidentRestore:
    """One operation of the sealed button, whatever came of it."""

    side: int  # where the button was
    moment: Moment
    count: int | None = None  # that station's counter afterwards
    outcome: Moment | None = None


@dataclass
class OpenCase:
    opened: Moment
    shut: Moment | None = None

    @property
    def found_open(self) -> bool:
        """At a start, so that it was opened at some time before."""
        return self.opened.record.kind == events.CONTACTS_FOUND


def find_accident_restores(timeline: Timeline) -> list[AccidentRestore]:
    finder = _AccidentFinder()
    for moment in timeline.moments:
        finder.take(moment)
    return finder.found


def find_open_cases(timeline: Timeline) -> list[OpenCase]:
    found = []
    still_open: dict[int, OpenCase] = {}
    for moment in timeline.moments:
        record = moment.record
        if record.kind == events.CONTACTS_FOUND:
            shut = bool(record.value & pins.CASE_SHUT)
        elif record.kind in _CONTACT_MOVES and record.subject == _CASE:
            shut = record.kind == events.CONTACT_CLOSED
        else:
            continue
        if shut and moment.side in still_open:
            still_open.pop(moment.side).shut = moment
        elif not shut and (moment.side not in still_open or record.kind == events.CONTACT_OPENED):
            still_open[moment.side] = OpenCase(moment)
            found.append(still_open[moment.side])
    return found


class _AccidentFinder:
    """Gathers the records that one press has left at both stations."""

    def __init__(self) -> None:
        self.found: list[AccidentRestore] = []
        # Each by the side of the button.
        self._just_pressed: dict[int, AccidentRestore] = {}
        self._last_sent: dict[int, AccidentRestore] = {}
        # Two processors refuse a press first, and count it once both have seen it.
        self._uncounted: dict[int, Moment] = {}
        self._by_stamp: dict[tuple[int, int], AccidentRestore] = {}

    def take(self, moment: Moment) -> None:
        side, record = moment.side, moment.record
        is_accident = record.subject in states.ACCIDENT_RESTORES
        if record.kind == events.ACCIDENT_COUNTED:
            self._count(moment)
        elif record.kind == events.CONTACT_CLOSED and 1 << record.subject == pins.ACCIDENT_BUTTON:
            self._uncounted.pop(side, None)
        elif (record.kind == events.REFUSED and is_accident) or (
            record.kind == events.PRESS_IGNORED and 1 << record.subject == pins.ACCIDENT_BUTTON
        ):
            self._refuse(moment)
        elif record.kind in _CALLS:
            if restore := self._last_sent.get(
                side if record.kind == events.CALL_MADE else 1 - side
            ):
                restore.outcome = moment
        elif record.kind == events.CALL_ENDED:
            self._end_call(moment)
        elif is_accident and record.kind in _OWN + _FAR and record.value == NO_STAMP:
            self._take_unstamped(side, moment)
        elif is_accident and record.kind in _OWN + _FAR:
            self._take_stamped(side if record.kind in _OWN else 1 - side, moment)

    def _take_unstamped(self, side: int, moment: Moment) -> None:
        """On a pulse line, each station's records tell of its own button alone."""
        if moment.record.kind == events.PROPOSED:
            pressed = self._just_pressed.pop(side, None)
            self._last_sent[side] = pressed or self._add(side, moment, None)
        elif side in self._last_sent:
            self._last_sent[side].outcome = moment

    def _count(self, moment: Moment) -> None:
        restore = self._add(moment.side, moment, moment.record.value)
        refusal = self._uncounted.pop(moment.side, None)
        if refusal and moment.at_ms - refusal.at_ms <= OFFER_MS:
            restore.outcome = refusal
        else:
            self._just_pressed[moment.side] = restore

    def _refuse(self, moment: Moment) -> None:
        side = moment.side
        restore = self._just_pressed.pop(side, None) or self._last_sent.get(side)
        if restore and not restore.outcome:
            restore.outcome = moment
        elif moment.record.reason not in (events.FAR_END_DECLINED, events.TWIN_SAW_NO_PRESS):
            self._uncounted[side] = moment

    def _take_stamped(self, side: int, moment: Moment) -> None:
        kind, key = moment.record.kind, (side, moment.record.value)
        if key not in self._by_stamp:
            restore = self._just_pressed.pop(side, None) or self._add(side, moment, None)
            self._by_stamp[key] = self._last_sent[side] = restore
        restore = self._by_stamp[key]
        # That either end carried it out counts for more than anything else.
        was_done = restore.outcome and restore.outcome.record.kind in DONE
        if kind not in (events.PROPOSED, events.ACCIDENT_HEARD) and not was_done:
            restore.outcome = moment
        if kind in DONE:
            self._end_call(moment)

    def _end_call(self, moment: Moment) -> None:
        for restore in self._last_sent.values():
            if restore.outcome and restore.outcome.record.kind in _CALLS:
                restore.outcome = moment

    def _add(self, side: int, moment: Moment, count: int | None) -> AccidentRestore:
        self.found.append(AccidentRestore(side, moment, count))
        return self.found[-1]
