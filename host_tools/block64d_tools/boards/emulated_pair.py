"""The rp2040 target: the installed firmware on real MicroPython, on emulated Picos."""

from collections.abc import Callable, Mapping
from pathlib import Path

from block64d.vital.settings import Settings
from block64d_tools.boards.emulator import Emulator, Live, PinEdge, SteppedSerial
from block64d_tools.boards.emulator.uart import Uart
from block64d_tools.boards.installed_image import installed_image
from block64d_tools.boards.pair import Edge, Line
from block64d_tools.formats.ends import STATIONS, TWINS, BoardName, Station
from block64d_tools.formats.station.lanes import boards_of


class EmulatedPair:
    """A `Pair`. For faults that only this target has, use `emulator` and `boards`."""

    def __init__(
        self, stations: Mapping[Station, dict[str, object]], seed: int = 0, uf2: Path | None = None
    ) -> None:
        images = {
            name: installed_image(values, uf2)
            for station in STATIONS
            for name, values in boards_of(station, stations[station]).items()
        }
        self.emulator = Emulator(boards=len(images), seed=seed, uf2=uf2)
        self.boards = dict(zip(images, self.emulator.boards, strict=True))
        self._names = list(images)
        for name, image in images.items():
            self.boards[name].flash.set_image(image)
        a, b = (self._line_uarts(station, Settings(stations[station])) for station in STATIONS)
        self._lines = [self.emulator.connect(*ends) for ends in zip(a, b, strict=True)]

    @property
    def now_ms(self) -> float:
        return self.emulator.now_ms

    def run(self, duration_ms: float) -> list[Edge]:
        return self._named(self.emulator.run(duration_ms))

    def live(self, on_edges: Callable[[list[Edge]], object], real_time: bool = True) -> Live:
        """In place of `run`: a thread that lets time pass, and can offer the USB ports."""

        def on_slice(edges: list[PinEdge]) -> None:
            on_edges(self._named(edges))

        return Live(self.emulator, on_slice, real_time)

    def set_contact(self, board: BoardName, pin: int, closed: bool) -> None:
        self.boards[board].drive(pin, False if closed else None)

    def set_power(self, board: BoardName, on: bool) -> None:
        self.boards[board].set_power(on)

    def set_line(self, line: Line, channel: int = 0) -> None:
        self._lines[channel].set(line)

    def usb(self, board: BoardName) -> SteppedSerial:
        return SteppedSerial(self.boards[board].usb, lambda _: None, timeout=0)

    def close(self) -> None:
        self.emulator.close()

    def _line_uarts(self, station: Station, settings: Settings) -> list[Uart]:
        """One for each channel. Two processors are joined to each other here as well."""
        if settings.processors == 1:
            return list(self.boards[station].uarts)
        first, second = (self.boards[name] for name in TWINS[station])
        self.emulator.connect(first.uarts[1], second.uarts[1])
        return [first.uarts[0], second.uarts[0]]

    def _named(self, edges: list[PinEdge]) -> list[Edge]:
        return [Edge(edge.time_ms, self._names[edge.board], edge.pin, edge.high) for edge in edges]
