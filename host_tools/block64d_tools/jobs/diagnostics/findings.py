"""Judges an observation of an instrument. The words for each finding are in advice.py."""

from collections.abc import Iterator
from itertools import takewhile

from block64d.vital import events, pins
from block64d_tools.boards.usb.status import Status
from block64d_tools.boards.usb.twin_status import Processor
from block64d_tools.formats.journal import phrases, wording
from block64d_tools.formats.textfile import printable
from block64d_tools.jobs.diagnostics.advice import Finding
from block64d_tools.jobs.diagnostics.line_findings import of_link
from block64d_tools.jobs.diagnostics.observation import ENOUGH_MS, SHORT_RUNS, Observation
from block64d_tools.jobs.diagnostics.pulse_findings import of_pulses
from block64d_tools.jobs.diagnostics.section_findings import of_section
from block64d_tools.jobs.diagnostics.twin_findings import TwinFindings
from block64d_tools.language import tr

_FOREIGN_FILES = "foreign files: "  # as main.py words it
# Within a look. A train moves a contact twice, and an impatient officer a button some more.
_CHATTER_MOVES = 5
_BUTTON_CHATTER_MOVES = 16
_UNSETTLED_SHARE = 0.35
# Chatter that stopped just before the look still counts.
_CHATTER_RECORDS = 10
_CHATTER_SPAN_MS = 60_000
_CHATTER_PAUSE_MS = 10_000
_HOUR_MS = 3_600_000


def of_halt(cause: str) -> Finding:
    if cause.startswith(_FOREIGN_FILES):
        return Finding("foreign_files", {"files": cause.removeprefix(_FOREIGN_FILES)})
    code = "bad_station_file" if "station file" in cause else "bad_installation"
    return Finding(code, {"cause": cause.removeprefix("InstallationError: ")})


def diagnose(seen: Observation) -> list[Finding]:
    """Faults first."""
    status = seen.last
    found = list(_of_board(seen))
    if seen.length_ms >= ENOUGH_MS:
        if status.twins:
            found += TwinFindings(seen).beside(_of_contacts(seen), of_link(seen))
        else:
            found += [*_of_contacts(seen), *of_link(seen)]
        found += [*of_pulses(seen), *of_section(seen)]
    found += _notices(seen)
    known = {
        "neighbour": printable(status.neighbour),
        "baud": status.baud,
        "rules": status.rules,
        "section": status.section.setting,
        "timeout_ms": status.timeout_ms,
        "processors": 2 if status.twins else 1,
    }
    found.sort(key=lambda finding: not finding.is_fault)
    return [Finding(code, known | facts) for code, facts in found]


def _of_board(seen: Observation) -> Iterator[Finding]:
    status = seen.last
    if status.twins:
        for each in status.twins.heard:
            for code, facts in _of_processor(seen, each, is_own=each is status.twins.own):
                if code == "permit_relay_stuck" and each.number == 2 and each.proof_never_closed:
                    yield Finding("second_relay_missing", {})
                else:
                    yield Finding(code, facts | {"on_processor": each.number})
    else:
        yield from _of_processor(seen, status, is_own=True)
    if status.far_relay_fault:
        yield Finding("far_permit_relay", {})


def _of_processor(seen: Observation, board: Status | Processor, is_own: bool) -> Iterator[Finding]:
    if board.relay_fault:
        yield Finding("permit_relay_stuck", {})
    elif board.locked and board.lock_reason == events.RELAY_FAULT:
        yield Finding("permit_relay_failed", {})
    restarted = seen.restarted and is_own
    if restarted or board.short_runs >= SHORT_RUNS:
        fatal = printable(seen.last.last_fatal) or tr("none")
        facts: dict[str, object] = {
            "count": max(board.short_runs, 1) + restarted,
            "start": wording.look_up(phrases.STARTS, board.start_cause),
            "fatal": fatal if is_own else tr("see that processor's own USB port"),
        }
        yield Finding("repeated_restarts", facts)
    if board.flash_trouble:
        trouble = wording.look_up(phrases.FLASH_TROUBLES, board.flash_trouble)
        yield Finding("journal_trouble", {"flash": trouble})


def _of_contacts(seen: Observation) -> Iterator[Finding]:
    for index in range(pins.HEAR_AT):  # the receivers of a pulse line are judged with it
        contact = 1 << index
        facts: dict[str, object] = {"contact": wording.contact_name(index).lower()}
        moves = seen.last.contact_moves[index] - seen.samples[0].contact_moves[index]
        unsettled = sum(bool(sample.unsettled & contact) for sample in seen.samples)
        is_button = contact & pins.BUTTONS
        if seen.last.stuck_buttons & contact or (seen.last.closed & is_button and not moves):
            yield Finding("stuck_button", facts)
        elif (
            moves >= (_BUTTON_CHATTER_MOVES if is_button else _CHATTER_MOVES)
            or unsettled >= _UNSETTLED_SHARE * len(seen.samples)
            or (moves and (events.CONTACT_CLOSED, index) in seen.last.muted)
            or (not is_button and _has_just_chattered(seen, index))
        ):
            yield Finding("chattering_contact", facts)


def _has_just_chattered(seen: Observation, index: int) -> bool:
    began = seen.samples[0].uptime_ms
    before = [record for record in seen.records if record.uptime_ms <= began]
    since_lamps = takewhile(lambda r: r.kind != events.LAMPS_CHANGED, reversed(before))
    ages = [
        began - record.uptime_ms
        for record in since_lamps
        if record.kind in (events.CONTACT_CLOSED, events.CONTACT_OPENED)
        and record.subject == index
        and began - record.uptime_ms < _CHATTER_SPAN_MS
    ]
    return len(ages) >= _CHATTER_RECORDS and min(ages) < _CHATTER_PAUSE_MS


def _notices(seen: Observation) -> Iterator[Finding]:
    status = seen.last
    if status.locked:
        yield Finding("locked", {"reason": why_locked(status)})
    if reason := _why_held(status):
        yield Finding("held", {"reason": reason})
    if not any(sample.closed & pins.TRACK_CLEAR for sample in seen.samples):
        yield Finding("track_occupied", {})
    if not status.closed & pins.CASE_SHUT:
        yield Finding("case_open", {})
    if status.clock_failed:
        yield Finding("clock_chip", {})
    losses = sum(
        record.kind == events.LINK_DOWN and status.uptime_ms - record.uptime_ms < _HOUR_MS
        for record in seen.records
    )
    if losses and status.link_up:
        yield Finding("recent_link_loss", {"count": losses})


def why_locked(status: Status | Processor) -> str:
    if not status.lock_reason:
        return tr("this instrument has started")
    if status.lock_reason == events.DEPARTURE:
        return tr("a train left without block")
    return wording.describe_reason(status.lock_reason)


def _why_held(status: Status) -> str:
    causes = [
        (status.closed & pins.SERVICE_ON, tr("the service switch is off")),
        (status.closed & pins.KEY_IN, tr("the key token is out")),
    ]
    if status.link_up:
        causes += [
            (status.far_service_on, tr("the far service switch is off")),
            (status.far_key_in, tr("the far key token is out")),
            (
                bool(status.closed & pins.BYPASS_ON) == status.section.far_bypass_on,
                wording.describe_reason(events.ONE_BYPASS_ON),
            ),
        ]
    return tr(", ").join(words for normal, words in causes if not normal)
