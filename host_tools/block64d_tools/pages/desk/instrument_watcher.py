"""Follows the station's block instrument over USB. It only reads."""

import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from block64d.vital import events, pins
from block64d.vital.block import states
from block64d_tools.boards.usb import ports
from block64d_tools.boards.usb.client import Client, InstrumentError
from block64d_tools.boards.usb.journal_download import download
from block64d_tools.boards.usb.status import Status
from block64d_tools.formats.journal import dating
from block64d_tools.formats.journal.records import Record
from block64d_tools.language import Phrase, in_each_language, tr
from block64d_tools.pages.desk.register.clerk import Clerk
from block64d_tools.pages.desk.rules.entries import Method

_CASE = pins.INPUTS.index("case")


class Watcher:
    """`poll` blocks, so it runs in a thread. `hand_in` runs between polls, in the clerk's."""

    def __init__(self, port: str) -> None:
        self.status: Status | None = None
        self.trouble = ""
        self._port = ports.FollowedPort(port)
        self._connection = ExitStack()
        self._client: Client | None = None
        self._start: int | None = None
        self._next_number = 0
        self._found: list[tuple[str, dating.Entry]] = []

    def poll(self) -> None:
        try:
            self._client = self._client or self._connection.enter_context(self._port.connect())
            self.status, self.trouble = self._client.status(), ""
            if self.status.processor == 2:  # both journals would put each event in the register
                raise InstrumentError(tr("this is processor 2: connect the desk to processor 1."))
            self._read_journal(self._client, self.status)
        except InstrumentError as error:
            self.status, self.trouble = None, str(error)
            self.close()

    def hand_in(self, clerk: Clerk) -> None:
        """Enters what was found. If the register fails, it is all kept for the next time."""
        if not self._found:
            return
        with clerk.register.writing():
            for station, (record, time_ms, _) in self._found:
                # The same at every reading, so that a restart of the desk enters nothing twice.
                token = f"{station}:{record.number}:{record.uptime_ms}:{record.kind}"
                words = in_each_language(record.describe)
                clerk.enter_equipment(token, time_ms and time_ms // 1000, words)
        self._found = []

    def close(self) -> None:
        self._connection.close()
        self._client = self._start = None

    def _read_journal(self, client: Client, status: Status) -> None:
        entries: Iterable[dating.Entry] = ()
        if status.start != self._start:
            # Only the whole journal can date the runs before this one.
            entries, self._next_number = download(client).entries, 0
        elif status.next_number > self._next_number:
            now = dating.Mark(status.uptime_ms, round(time.time() * 1000), dating.DOWNLOAD)
            entries = dating.date(client.records(self._next_number), status.start, now)
        self._start = status.start
        for entry in entries:
            self._next_number = entry.record.number + 1
            if _belongs_in_register(entry.record):
                self._found.append((status.station, entry))


def cautions(status: Status, method: Method) -> Iterator[Phrase]:
    in_service = status.closed & pins.SERVICE_ON
    if method != Method.INSTRUMENT and in_service:
        yield Phrase("The instrument is still in service. Turn its service switch off.")
    if status.phase in states.SHOWS_TRAIN:
        yield Phrase(
            "The instrument shows a train in the section. Account for it before any other train."
        )
    elif status.phase != states.IDLE and method != Method.INSTRUMENT:
        yield Phrase("The instrument shows a block asked for or given. Cancel it.")
    elif status.locked:
        yield Phrase("The instrument is locked, so it cannot show that the section is clear.")


def _belongs_in_register(record: Record) -> bool:
    if record.kind in (events.CONFIRMED, events.CARRIED_OUT):
        return record.subject in states.ACCIDENT_RESTORES
    if record.kind == events.CONTACTS_FOUND:
        return not record.value & pins.CASE_SHUT
    if record.kind == events.CHATTER_BEGAN:  # from here on, openings are only counted
        return (
            record.subject in (events.CONTACT_OPENED, events.CONTACT_CLOSED)
            and record.reason == _CASE
        )
    is_case_opened = (record.kind, record.subject) == (events.CONTACT_OPENED, _CASE)
    return is_case_opened or record.kind == events.ACCIDENT_COUNTED
