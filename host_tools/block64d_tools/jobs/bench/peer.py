"""The far station at the end of a serial port, with its contacts worked by keys."""

import json
from collections.abc import Callable
from typing import Protocol

from block64d.console import status as firmware_status
from block64d.vital.timing import SCAN_MS
from block64d_tools.boards.pair import Line
from block64d_tools.boards.usb.status import Status, parse
from block64d_tools.formats.journal.records import Record, unpack
from block64d_tools.formats.scenario.steps import BUTTONS, CONTACTS
from block64d_tools.jobs.bench.far_station import FarStation
from block64d_tools.jobs.scenarios.railway import Railway

# Digits, because a Chinese input method keeps letters to itself.
_SWITCHES = ("track", "exit", "home", "key", "service", "case")
KEYS = dict(zip("1234567890", (*BUTTONS, *_SWITCHES, "link"), strict=True))
SECTION_KEYS = {"-": "section", "=": "bypass"}

# A longer gap, as when the laptop sleeps, is a stall and is not made up scan by scan.
_LONGEST_GAP_MS = 250
_READ_BYTES = 4096


class Port(Protocol):
    """A pyserial port whose `read` does not wait."""

    def read(self, size: int, /) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...


class Peer:
    """It starts locked, as any instrument does. The port is its channel 1."""

    def __init__(self, values: dict[str, object], port: Port, clock: Callable[[], float]) -> None:
        """`clock` gives seconds."""
        self._far = FarStation({**values, "channels": 1})
        self._port = port
        self._clock = clock
        self._began = clock()
        self._next_record = 0
        self._railway = Railway(self._far.pair, self._far.stations)
        self._railway.operate("B", "power", "on")
        # With two processors it plays both, and shows what the first says.
        self._boards = [lane.board for lane in self._railway.ends["B"].lanes]
        pins = self._railway.ends["B"].settings.pins
        self.keys = KEYS | {key: name for key, name in SECTION_KEYS.items() if name in pins}

    @property
    def is_cut(self) -> bool:
        return self._railway.line != Line()

    def work(self, subject: str) -> None:
        """Press a button, or move anything else in `keys` to its other position."""
        railway = self._railway
        if subject in BUTTONS:
            railway.operate("B", "press", subject)
        elif subject == "link":
            railway.set_line(Line(cut_a_to_b=not self.is_cut, cut_b_to_a=not self.is_cut))
        else:
            first, second = CONTACTS[subject]
            is_first = railway.ends["B"].positions[subject] == first
            railway.operate("B", subject, second if is_first else first)

    def catch_up(self) -> None:
        """Run up to the present. Call it every few milliseconds. Raises OSError."""
        pair = self._far.pair
        gap_ms = (self._clock() - self._began) * 1000 - pair.now_ms
        heard = self._port.read(_READ_BYTES)
        if gap_ms > _LONGEST_GAP_MS:
            for board in self._boards:
                pair.stall(board, int(gap_ms) - SCAN_MS)
        self._railway.run(gap_ms)
        self._far.hear(0, heard)
        if sent := self._far.take_sent(0):
            self._port.write(sent)

    def status(self) -> Status | None:
        """None until it has started."""
        program = self._far.pair.ends[self._boards[0]].program
        if program is None:
            return None
        facts = {
            name: value for part in firmware_status.PARTS for name, value in part(program).items()
        }
        return parse(json.loads(json.dumps(facts)))

    def take_records(self) -> list[Record]:
        """What its journal has gained since the last call."""
        program = self._far.pair.ends[self._boards[0]].program
        if program is None:
            return []
        stored = b"".join(program.journal.read(self._next_record))
        records = [record for record in unpack(stored) if record.number >= self._next_record]
        self._next_record = program.journal.next_number
        return records
