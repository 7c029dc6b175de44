"""A record of the journal, as the host holds it."""

import base64
import operator
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from block64d.console import usb_lines
from block64d.journal import record
from block64d.vital import events
from block64d_tools.formats.journal import wording

# The name of each kind of event in files and JSON. These never change.
_NAMES = (
    "proposed confirmed carried_out refused declined abandoned departed departure_heard "
    "arrived left_without_block relay_failed warning_heard locked call_made call_heard "
    "call_ended contact_closed contact_opened press_ignored press_missed button_stuck "
    "reminder link_up link_down channel_up channel_down lamps_changed alarm_changed "
    "permit_on permit_off accident_counted accident_heard contacts_found started "
    "fatal_error installed maintenance clock_read clock_failed chatter_began "
    "chatter_counted journal_failed journal_recovered "
    "twin_started twin_differs twin_agrees twin_failed twin_run_began twin_locked "
    "twin_pressed_alone twin_relay_failed "
    "far_section_changed far_bypass_changed automatic_delayed "
    "pulse_sent pulse_heard line_warning"
)
EVENT_NAMES = {getattr(events, name.upper()): name for name in _NAMES.split()}


class Record(NamedTuple):
    number: int
    start: int
    uptime_ms: int
    kind: int
    subject: int
    reason: int
    value: int

    def describe(self) -> str:
        return wording.describe(self.kind, self.subject, self.reason, self.value)


def unpack(data: bytes) -> Iterator[Record]:
    """The undamaged records. A damaged one shows as a gap in the numbers."""
    for piece in record.split(data):
        if fields := record.decode(piece):
            yield Record(*fields)


def unpack_line(payload: bytes) -> list[Record]:
    """Undoes `usb_lines.pack_records`, or raises ValueError."""
    for run, sign in usb_lines.SHORTHAND:
        payload = payload.replace(sign, run)
    data = base64.b64decode(payload, validate=True)
    if len(data) % record.RECORD_BYTES:
        raise ValueError("not whole records")
    wholes = accumulate(map(int.from_bytes, record.split(data)), operator.xor)
    return list(unpack(b"".join(whole.to_bytes(record.RECORD_BYTES) for whole in wholes)))


def format_uptime(uptime_ms: int) -> str:
    minutes, seconds = divmod(uptime_ms // 1000, 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
