"""The host target: the firmware's own modules on simulated boards, in virtual time."""

import random
from collections.abc import Mapping
from operator import attrgetter

from block64d.program import Program
from block64d.vital.hardware import Serial
from block64d.vital.settings import Settings
from block64d.vital.timing import SCAN_MS
from block64d_tools.boards.pair import Edge, Line
from block64d_tools.boards.simulated.board import SimulatedBoard
from block64d_tools.boards.simulated.line import SimulatedChannel, SimulatedUart
from block64d_tools.formats.ends import STATIONS, BoardName, Station
from block64d_tools.formats.station.lanes import boards_of

BOOT_MS = 300
_NEVER = 1 << 62


class SimulatedEnd:
    def __init__(
        self, board: SimulatedBoard, settings: Settings, uarts: list[SimulatedUart]
    ) -> None:
        self.board = board
        self.uarts = uarts
        self.settings = settings  # read at each start
        self.powered = False
        self.program: Program | None = None
        self.wakes_at = _NEVER


class SimulatedUsb:
    def __init__(self, board: SimulatedBoard) -> None:
        self._board = board

    @property
    def in_waiting(self) -> int:
        return len(self._board.usb_from_board)

    def read(self, size: int = 1) -> bytes:
        data = bytes(self._board.usb_from_board[:size])
        del self._board.usb_from_board[:size]
        return data

    def write(self, data: bytes) -> int:
        self._board.usb_to_board += data
        return len(data)


class SimulatedPair:
    """A `Pair`. An exception in the firmware is not caught, so that no test can miss it."""

    def __init__(self, stations: Mapping[Station, dict[str, object]], seed: int = 0) -> None:
        self._rng = random.Random(seed)
        self._time = 0.0
        self._tick = 0
        self._edges: list[Edge] = []
        self.channels = [SimulatedChannel(self._clock, self._rng) for _ in range(2)]
        # Between two processors: end A is the first's.
        self.twin_wires = {name: SimulatedChannel(self._clock, self._rng) for name in STATIONS}
        self.ends = {
            name: self._build_end(station, name, Settings(values))
            for station in STATIONS
            for name, values in boards_of(station, stations[station]).items()
        }

    @property
    def now_ms(self) -> float:
        return self._time

    def run(self, duration_ms: float) -> list[Edge]:
        self._time += duration_ms
        ends, wakes_at = self.ends.values(), attrgetter("wakes_at")
        while True:
            end = min(ends, key=wakes_at)
            if end.wakes_at > self._time:
                break
            self._tick = end.wakes_at
            end.wakes_at += SCAN_MS
            self._take_turn(end)
        self._tick = int(self._time)
        edges, self._edges = self._edges, []
        return edges

    def set_contact(self, board: BoardName, pin: int, closed: bool) -> None:
        self.ends[board].board.set_contact(pin, closed)

    def set_power(self, board: BoardName, on: bool) -> None:
        end = self.ends[board]
        if on and not end.powered:
            end.wakes_at = self._tick + BOOT_MS + self._rng.randrange(200)
        elif not on:
            self._stop(end)
        end.powered = on

    def set_line(self, line: Line, channel: int = 0) -> None:
        self.channels[channel].line = line

    def usb(self, board: BoardName) -> SimulatedUsb:
        return SimulatedUsb(self.ends[board].board)

    def stall(self, board: BoardName, duration_ms: int) -> None:
        """Stop the processor as a flash erase does: no scan runs, and serial bytes are lost."""
        end = self.ends[board]
        if end.program:
            end.wakes_at = max(end.wakes_at, self._tick + duration_ms)
            for uart in end.uarts:
                uart.deaf_until = end.wakes_at

    def close(self) -> None:
        """There is nothing to release."""

    def _clock(self) -> int:
        return self._tick

    def _take_turn(self, end: SimulatedEnd) -> None:
        if end.program is None:
            end.board.reset()
            end.program = Program(end.board, end.settings)
        elif not end.program.step():
            self._stop(end)
            end.board.write_pins(1 << end.settings.pins["alarm"], 0)  # maintenance

    def _stop(self, end: SimulatedEnd) -> None:
        end.program = None
        end.wakes_at = _NEVER
        end.board.reset()
        for uart in end.uarts:
            uart.open(0)

    def _build_end(self, station: Station, name: BoardName, settings: Settings) -> SimulatedEnd:
        uarts = [channel.ends[station] for channel in self.channels]
        if settings.lane:
            to_twin = self.twin_wires[station].ends[STATIONS[settings.lane - 1]]
            uarts = [uarts[settings.lane - 1], to_twin]

        def open_serial(index: int, baud: int) -> Serial:
            uarts[index].open(baud)
            return uarts[index]

        def on_edge(pin: int, high: bool) -> None:
            self._edges.append(Edge(self._tick, name, pin, high))

        board = SimulatedBoard(self._clock, open_serial, on_edge, self._rng)
        return SimulatedEnd(board, settings, uarts)
