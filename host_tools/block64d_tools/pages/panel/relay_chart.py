"""The timing chart of the relay set at B, and the order of its relays' latest moves."""

import math
from collections import deque
from dataclasses import dataclass

from block64d_tools.boards.pulses.relay_set import RelaySet
from block64d_tools.formats.ends import STATIONS
from block64d_tools.pages.panel.pulse_watch import POLARITIES, PulseWatch

WINDOW_MS = 10_000
# After so long with nothing happening the chart stands still, so that it can be studied.
_LONGEST_REST_MS = 1000
_KEPT_MOVES = 12


@dataclass
class _Bar:
    row: str  # a relay that is up, or a station that sends
    kind: str
    began_ms: float
    ended_ms: float = math.inf


class RelayChart:
    """Its times are on its own clock, which leaves out the long rests."""

    def __init__(self, relays: RelaySet, watch: PulseWatch) -> None:
        self.moves: deque[str] = deque(maxlen=_KEPT_MOVES)  # as textbooks write them: ZXJ↑
        self._relays = relays
        self._watch = watch
        self._now_ms = 0.0
        self._rest_ms = math.inf
        self._up = dict(relays.up)
        self._bars = [_Bar(row, kind, -WINDOW_MS) for row, kind in self._levels().items()]
        self._gaps_ms: list[float] = []

    def run(self, duration_ms: float) -> None:
        """Catch up with a stride, which is shorter than any relay's time."""
        levels = self._levels()
        standing = {bar.row: bar for bar in self._bars if bar.ended_ms == math.inf}
        has_changed = levels != {row: bar.kind for row, bar in standing.items()}
        if has_changed or self._watch.signals or self._relays.next_move_ms < math.inf:
            if _LONGEST_REST_MS < self._rest_ms < math.inf:
                self._gaps_ms.append(self._now_ms)
            self._rest_ms = 0
        self._rest_ms += duration_ms
        if self._rest_ms <= _LONGEST_REST_MS:
            self._now_ms += duration_ms
        if has_changed:
            self._note(levels, standing)

    def drawing(self) -> dict[str, object]:
        """Places are in hundredths of the chart's width."""
        bars = [
            (bar.row, bar.kind, self._place(bar.began_ms), self._place(bar.ended_ms))
            for bar in self._bars
        ]
        return {
            "bars": [bar for bar in bars if bar[3]],
            "gaps": [place for place in map(self._place, self._gaps_ms) if place],
            "moves": list(self.moves),
        }

    def _levels(self) -> dict[str, str]:
        levels = {name: "up" for name, is_up in self._relays.up.items() if is_up}
        for station in STATIONS:
            if signal := self._watch.signals.get(station):
                levels[station] = f"{POLARITIES[self._watch.pulses.sending[station]]} {signal}"
        return levels

    def _note(self, levels: dict[str, str], standing: dict[str, _Bar]) -> None:
        for row, bar in standing.items():
            if levels.get(row) != bar.kind:
                bar.ended_ms = self._now_ms
        for row, kind in levels.items():
            if row not in standing or standing[row].kind != kind:
                self._bars.append(_Bar(row, kind, self._now_ms))
        for name, is_up in self._relays.up.items():
            if is_up != self._up[name]:
                self.moves.append(name + ("↑" if is_up else "↓"))
        self._up = dict(self._relays.up)
        self._bars = [bar for bar in self._bars if self._place(bar.ended_ms)]
        self._gaps_ms = [gap_ms for gap_ms in self._gaps_ms if self._place(gap_ms)]

    def _place(self, time_ms: float) -> float:
        ago_ms = min(max(self._now_ms - time_ms, 0), WINDOW_MS)
        return round(100 - 100 * ago_ms / WINDOW_MS, 1)
