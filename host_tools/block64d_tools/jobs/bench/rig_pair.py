"""The rig target: a real instrument as station A, and the computer as station B.

The rig's clock is the pair's clock. Whatever is done to either station or to the line happens
LEAD_MS later, which gives an order time to reach the rig and keeps every interval exact.
"""

import contextlib
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from block64d.vital.pins import INPUTS, OUTPUTS
from block64d.vital.settings import Settings
from block64d_tools.boards.pair import Edge, Line, Usb
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import BoardName
from block64d_tools.jobs.bench.board import BenchBoard, BoardLostError
from block64d_tools.jobs.bench.far_station import FarStation, neighbour_of
from block64d_tools.jobs.bench.rig_wiring import rig_gp
from block64d_tools.jobs.bench.wiring import RIG_RESET_GP

LEAD_MS = 30
_KEEP_ALIVE_MS = 1000


class _Report(NamedTuple):
    time_ms: int
    levels: int
    received: list[bytes]


class RigPair:
    """A `Pair`. `rig` has on_board/rig.py loaded, and `values` are the instrument's settings."""

    def __init__(self, rig: BenchBoard, values: dict[str, object]) -> None:
        settings = Settings(values)
        pins = settings.pins
        self.late_ms = 0  # the rig's worst delay, known after `close`
        self._rig = rig
        self._far = FarStation(neighbour_of(values))
        self._channels = range(settings.channels)
        self._outputs = [pins[name] for name in OUTPUTS]
        self._planned: deque[tuple[float, Callable[[], None]]] = deque()
        self._edges: list[Edge] = []
        self._levels = 0
        self._next: _Report | None = None
        self._alive_at_ms = 0.0
        rig.start(
            "serve",
            [rig_gp(pins[name]) for name in INPUTS if name in pins],
            RIG_RESET_GP,
            self._outputs,
            settings.baud,
            [(pins[f"link{n + 1}_tx"], pins[f"link{n + 1}_rx"]) for n in self._channels],
        )

    @property
    def now_ms(self) -> float:
        return self._far.pair.now_ms

    def run(self, duration_ms: float) -> list[Edge]:
        until_ms = self.now_ms + duration_ms
        # Only a later report shows that nothing more happened before `until_ms`.
        while (report := self._next or self._read_report()).time_ms <= until_ms:
            self._next = None
            self._run_far_station(report.time_ms)
            self._take(report)
        self._next = report
        self._run_far_station(until_ms)
        edges, self._edges = self._edges, []
        return edges

    def set_contact(self, board: BoardName, pin: int, closed: bool) -> None:
        if board == "A":
            self._ground(rig_gp(pin), closed)
        else:
            self._plan(partial(self._far.pair.set_contact, board, pin, closed))

    def set_power(self, board: BoardName, on: bool) -> None:
        if board == "A":
            self._ground(RIG_RESET_GP, not on)
        else:
            self._plan(partial(self._far.pair.set_power, board, on))

    def set_line(self, line: Line, channel: int = 0) -> None:
        self._plan(partial(self._far.pair.set_line, line, channel))

    def usb(self, board: BoardName) -> Usb:
        if board == "A":
            raise ValueError("the instrument's USB does not pass through the rig")
        return self._far.pair.usb(board)

    def close(self) -> None:
        """Opens the instrument's contacts, and lets it run. Raises UserError."""
        self._rig.write_line("q")
        while not (line := self._rig.read_line()).startswith(b"end "):
            pass
        self.late_ms = int(line.split()[1])
        self._rig.finish()

    def abandon(self) -> None:
        """In place of `close`, after an error. A rig that misses this lets go by itself."""
        with contextlib.suppress(UserError):
            self._rig.write_line("q")

    def _ground(self, gp: int, grounded: bool) -> None:
        self._rig.write_line(f"g {round(self.now_ms + LEAD_MS)} {gp} {grounded:d}")

    def _plan(self, change: Callable[[], None]) -> None:
        self._planned.append((self.now_ms + LEAD_MS, change))

    def _read_report(self) -> _Report:
        try:
            time_ms, levels, *received = self._rig.read_line().decode().split()
            data = [bytes.fromhex(digits.strip("-")) for digits in received]
            return _Report(int(time_ms), int(levels), data)
        except ValueError:
            raise BoardLostError(self._rig.name) from None

    def _take(self, report: _Report) -> None:
        moved, self._levels = report.levels ^ self._levels, report.levels
        for pin in self._outputs:
            if moved >> pin & 1:
                self._edges.append(Edge(report.time_ms, "A", pin, bool(report.levels >> pin & 1)))
        for channel, data in enumerate(report.received):
            self._far.hear(channel, data)

    def _run_far_station(self, until_ms: float) -> None:
        pair = self._far.pair
        while self._planned and self._planned[0][0] <= until_ms:
            due_ms, change = self._planned.popleft()
            self._edges += pair.run(due_ms - pair.now_ms)
            change()
        self._edges += pair.run(until_ms - pair.now_ms)
        for channel in self._channels:
            if data := self._far.take_sent(channel):
                self._rig.write_line(f"s {channel} {data.hex()}")
        if until_ms - self._alive_at_ms >= _KEEP_ALIVE_MS:
            self._alive_at_ms = until_ms
            self._rig.write_line("k")
