"""The pair between two stations: what each receiver gets, given what both ends send."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from block64d_tools.boards.pair import Line
from block64d_tools.boards.pulses.relay_set import DEAD, MINUS, PLUS
from block64d_tools.formats.ends import OTHER, Station


class Stray(NamedTuple):
    station: Station
    polarity: int
    until_ms: float


class PairOfWires:
    def __init__(self) -> None:
        self.line = Line()
        self.strays: list[Stray] = []

    def reaching(self, station: Station, sending: Mapping[Station, int], now_ms: float) -> set[int]:
        """The polarities that come from outside, but for hum."""
        line = self.line
        found = {s.polarity for s in self.strays if s.station == station and now_ms < s.until_ms}
        if not (line.looped or (line.cut_b_to_a if station == "A" else line.cut_a_to_b)):
            found.add(sending[OTHER[station]] * (-1 if line.swapped else 1))
        return found - {DEAD}

    def hum(self, now_ms: float) -> set[int]:
        return {MINUS if self._half_cycles(now_ms) % 2 else PLUS} if self.line.hum_hz else set()

    def next_change_ms(self, now_ms: float) -> float:
        """The next time at which either of those changes by itself."""
        self.strays = [stray for stray in self.strays if now_ms < stray.until_ms]
        changes = [stray.until_ms for stray in self.strays]
        if self.line.hum_hz:
            changes.append((self._half_cycles(now_ms) + 1) * 500 / self.line.hum_hz)
        return min(changes, default=math.inf)

    def _half_cycles(self, now_ms: float) -> int:
        return int(now_ms * self.line.hum_hz / 500)
