"""Tells a failed counter from a train, as far as the instrument's own record can.

No finding says that the section is empty. The words for each are in advice.py.
"""

from collections.abc import Iterator

from block64d.vital import events, pins
from block64d.vital.block import states
from block64d_tools.boards.usb.status import Status
from block64d_tools.formats.journal import phrases, wording
from block64d_tools.formats.textfile import printable
from block64d_tools.jobs.diagnostics.advice import Finding
from block64d_tools.jobs.diagnostics.observation import Observation

# Locks that a departure without block can cause, at either end.
_BY_A_TRAIN = (events.DEPARTURE, events.FAR_END_LOCKED, events.SECTION_OCCUPIED)


def of_section(seen: Observation) -> Iterator[Finding]:
    status = seen.last
    section = status.section
    if not section.is_checked:
        return
    if status.bypassed:
        yield Finding("section_bypassed", {})
    yield from _of_contacts(seen)
    if all(sample.section.against_due for sample in seen.samples):
        operation = wording.look_up(phrases.OPERATIONS, section.due)
        reason = wording.describe_reason(section.against_due)
        yield Finding("automatic_waits", {"operation": operation, "reason": reason})


def _of_contacts(seen: Observation) -> Iterator[Finding]:
    """Only what has lasted the whole look: a train moves the contacts one after another."""
    status = seen.last
    readings = {sample.section_readings() for sample in seen.samples}
    if readings in ({(True, False)}, {(False, True)}):
        open_at = status.neighbour if status.closed & pins.SECTION_CLEAR else status.station
        yield Finding("section_contacts_differ", {"station": printable(open_at)})
    elif all(False in reading for reading in readings):
        yield Finding(_what_occupies(seen), {})
    elif all(_train_is_unseen(sample) for sample in seen.samples):
        yield Finding("section_missed_train", {})


def _what_occupies(seen: Observation) -> str:
    status = seen.last
    if all(_has_drawn_in(sample) for sample in seen.samples):
        return "section_not_cleared"
    if _has_seen_a_departure(seen):
        return "section_train"
    # A start may have wiped a train out, and a loss of power may upset a counter.
    restarted = status.lock_reason in (events.NO_REASON, events.FAR_END_STARTED)
    return "section_unknown" if status.locked and restarted else "section_without_train"


def _has_drawn_in(status: Status) -> bool:
    return status.phase == states.RECEIVER_ARRIVED and bool(status.closed & pins.TRACK_CLEAR)


def _has_seen_a_departure(seen: Observation) -> bool:
    """By a track circuit, at either end, since the lamps were last dark."""
    status = seen.last
    turned_red_by_section = False
    for record in reversed(seen.records):
        if record.kind == events.LAMPS_CHANGED and not (record.subject or record.reason):
            break
        if record.kind in (events.LEFT_WITHOUT_BLOCK, events.WARNING_HEARD):
            return status.phase in states.SHOWS_TRAIN or status.lock_reason in _BY_A_TRAIN
        if (record.kind, record.reason) == (events.DEPARTURE_HEARD, events.SECTION_OCCUPIED):
            turned_red_by_section = True
            break
    if status.phase in states.SHOWS_TRAIN:
        return not turned_red_by_section
    return status.locked and status.lock_reason == events.DEPARTURE


def _train_is_unseen(status: Status) -> bool:
    has_left = status.phase == states.SENDER_RED and status.closed & pins.TRACK_CLEAR
    passed = has_left or status.phase == states.RECEIVER_ARRIVED
    return bool(passed) and status.link_up and not (status.section.entered or status.bypassed)
