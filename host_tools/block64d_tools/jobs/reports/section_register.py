"""Reads the section's occupations and the use of the bypass switches out of a timeline."""

from dataclasses import dataclass

from block64d.vital import events, pins
from block64d.vital.timing import TRACK_CLEAR_MS
from block64d_tools.formats.journal.records import Record
from block64d_tools.jobs.reports.timeline import Moment, Timeline

_FAR_EVENTS = {"section": events.FAR_SECTION_CHANGED, "bypass": events.FAR_BYPASS_CHANGED}


@dataclass
class Spell:
    """A time for which a station's contact was out of its normal position."""

    side: int
    began: Moment
    ended: Moment | None = None

    @property
    def found_so(self) -> bool:
        """At a start, so that it began at some time before."""
        return self.began.record.kind == events.CONTACTS_FOUND


def find_occupations(timeline: Timeline) -> list[Spell]:
    return _find(timeline, "section", normally_closed=True)


def find_bypasses(timeline: Timeline) -> list[Spell]:
    return _find(timeline, "bypass", normally_closed=False)


def _find(timeline: Timeline, contact: str, normally_closed: bool) -> list[Spell]:
    found: list[Spell] = []
    lasting: dict[int, Spell] = {}
    for moment in timeline.moments:
        side, closed = moment.side, _position(moment.record, contact)
        # A station whose own journal is missing is known by what the other heard of it.
        if timeline.sides == 1 and moment.record.kind == _FAR_EVENTS[contact]:
            side, closed = 1 - side, bool(moment.record.subject)
        if closed == normally_closed and side in lasting:
            spell = lasting.pop(side)
            spell.ended = moment
            if contact == "section" and side != moment.side and _is_of_a_start(spell.began, moment):
                found.remove(spell)
        elif closed == (not normally_closed) and side not in lasting:
            lasting[side] = Spell(side, moment)
            found.append(lasting[side])
    return found


def _is_of_a_start(began: Moment, ended: Moment) -> bool:
    """A station says occupied for its first second. A real occupation lasts longer than that."""
    return ended.at_ms - began.at_ms < TRACK_CLEAR_MS and ended.record.start == began.record.start


def _position(record: Record, contact: str) -> bool | None:
    """Whether the record shows the station's own contact closed, if it tells."""
    index = pins.INPUTS.index(contact)
    if record.kind == events.CONTACTS_FOUND:
        wired = record.subject << len(pins.BASIC_INPUTS)
        return bool(record.value >> index & 1) if wired >> index & 1 else None
    if record.kind in (events.CONTACT_CLOSED, events.CONTACT_OPENED) and record.subject == index:
        return record.kind == events.CONTACT_CLOSED
    return None
