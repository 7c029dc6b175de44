"""Two emulated instruments, with every edge of their outputs on record."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Self

from block64d.vital.pins import OUTPUTS
from block64d_tools.boards.emulated_pair import EmulatedPair
from block64d_tools.boards.pair import Edge
from block64d_tools.boards.usb.client import Client
from block64d_tools.boards.usb.stepped_port import stepped_client
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import STATIONS, BoardName, Station
from block64d_tools.jobs.benchmark.status_asker import StatusAsker
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations
from block64d_tools.language import tr

_POLL_MS = 20
_PATIENCE_MS = 8000
# Run at the board's prompt. Twenty records short of the size at which the oldest file goes.
_FILL_JOURNAL = """
import os
from block64d.journal import record, segments
from block64d.vital import events
for name in os.listdir(segments.FOLDER):
    if name[0].isdigit():
        os.remove(segments.FOLDER + "/" + name)
end = segments.KEPT_RECORDS + segments.SEGMENT_RECORDS - 20
for first in range(1, end, segments.SEGMENT_RECORDS):
    with open(segments.Segment(first, 0).name, "wb") as file:
        for n in range(first, min(first + segments.SEGMENT_RECORDS, end)):
            file.write(record.encode(n, 1, n * 1000, events.LINK_UP, 0, 0, 0))
"""


class RecordedSection(Railway):
    """Switched off to begin with. `changes` are settings for both stations."""

    def __init__(
        self, changes: Mapping[str, object] = {}, seed: int = 0, uf2: Path | None = None
    ) -> None:
        stations = {name: {**values, **changes} for name, values in scenario_stations().items()}
        self.emulated = EmulatedPair(stations, seed, uf2)
        self.boards = self.emulated.boards
        self.edges_ms: dict[tuple[BoardName, str], list[float]] = {
            (board, name): [] for board in self.boards for name in OUTPUTS
        }
        self.askers: dict[BoardName, StatusAsker] = {}
        super().__init__(self.emulated, stations)
        self._names = {
            (board, pin): name
            for board, lane in self.lanes.items()
            for name, pin in lane.settings.pins.items()
        }

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.pair.close()

    @property
    def now_ms(self) -> float:
        return self.pair.now_ms

    def follow(self, edges: list[Edge]) -> list[Edge]:
        for edge in edges:
            if (key := (edge.board, self._names.get((edge.board, edge.pin), ""))) in self.edges_ms:
                self.edges_ms[key].append(edge.time_ms)
        for asker in self.askers.values():
            asker.poll(self.now_ms)
        return super().follow(edges)

    def last_edge_ms(self, station: Station, output: str) -> float:
        return self.ends[station].indications.outputs[output].last_edge_ms

    def longest_permit_gap_ms(self, station: Station, since_ms: float) -> float:
        """From then until now, so a pin that has stopped counts too."""
        edges = [time for time in self.edges_ms[station, "permit"] if time >= since_ms]
        return max(b - a for a, b in pairwise([since_ms, *edges, self.now_ms]))

    def wait_for(self, station: Station, **wanted: str) -> None:
        """Run until the station shows this, in the words of `expect`."""
        deadline_ms = self.now_ms + _PATIENCE_MS
        while not wanted.items() <= (seen := self.read(station)).items():
            if self.now_ms > deadline_ms:
                raise UserError(
                    tr(
                        "at {seconds:.1f} s, expected {station} {wanted}, seen {seen}",
                        seconds=self.now_ms / 1000,
                        station=station,
                        wanted=wanted,
                        seen=seen,
                    ),
                    exit_status=1,
                )
            self.run(_POLL_MS)

    def client(self, board: BoardName) -> Client:
        """Time passes while it waits for an answer."""
        return stepped_client(self.pair.usb(board), self.run)

    def ask_status_throughout(self) -> None:
        self.askers = {board: StatusAsker(self.pair.usb(board)) for board in self.boards}

    @contextmanager
    def borrowed_client(self, board: BoardName) -> Iterator[Client]:
        """A port serves one at a time, so its asker waits."""
        asker = self.askers.pop(board, None)
        yield self.client(board)
        if asker:
            self.askers[board] = asker
            asker.ask(self.now_ms)

    def at_prompt(self, station: Station, code: str) -> str:
        """Switch a board on, run `code` in maintenance, and switch it off again."""
        board = self.boards[station]
        self.operate(station, "service", "off")
        self.operate(station, "case", "open")
        self.operate(station, "power", "on")
        self.wait_for(station, depart="red")
        board.flash.set_timing(erase_ms=0, program_ms=0)
        printed = board.execute(code, timeout=60)
        board.flash.set_timing()
        self.operate(station, "power", "off")
        self.operate(station, "service", "on")
        self.operate(station, "case", "shut")
        self.run(_POLL_MS)
        return printed

    def fill_journals(self) -> None:
        for station in STATIONS:
            self.at_prompt(station, _FILL_JOURNAL)
