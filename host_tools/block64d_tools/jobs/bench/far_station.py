"""A station that the computer plays: the firmware in CPython, with a real line as its link."""

import secrets

from block64d.vital.settings import FORMAT, Settings
from block64d_tools.boards.simulated.line import BITS_A_BYTE
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.formats.ends import Station


def neighbour_of(values: dict[str, object]) -> dict[str, object]:
    """The settings of a station that can work with this one. It has every contact fitted."""
    settings = Settings(values)
    return {
        "format": FORMAT,
        "station": settings.neighbour,
        "neighbour": settings.station,
        "priority": not settings.priority,
        "link_key": values["link_key"],
        "rules": settings.rules,
        "bell": settings.bell,
        "baud": settings.baud,
        "channels": settings.channels,
        "processors": settings.processors,
        "timeout_ms": settings.timeout_ms,
        "section": settings.section,
    }


class FarStation:
    """It is station B of `pair`. Station A stays off, and the real board takes its place.

    So `pair.set_line` works on the real board's bytes too.
    """

    def __init__(self, values: dict[str, object]) -> None:
        self.stations: dict[Station, dict[str, object]] = {"A": neighbour_of(values), "B": values}
        # The key may be a real one, so no session must ever repeat.
        self.pair = SimulatedPair(self.stations, seed=secrets.randbits(128))
        self._baud = Settings(values).baud
        for channel in self.pair.channels:
            channel.ends["A"].open(self._baud)
            channel.tamper = self._without_wire_time

    def hear(self, channel: int, data: bytes) -> None:
        """Bytes that the real board has sent."""
        if data:
            self.pair.channels[channel].ends["A"].write(data)

    def take_sent(self, channel: int) -> bytes:
        """Bytes for the real board."""
        end = self.pair.channels[channel].ends["A"]
        return end.read(end.any()) or b""

    def _without_wire_time(self, _: Station, data: bytes) -> list[tuple[bytes, float]]:
        # The real line takes that time already.
        return [(data, -len(data) * BITS_A_BYTE * 1000 / self._baud)]
