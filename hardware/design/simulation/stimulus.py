"""What the permit pin does during a run."""

from dataclasses import dataclass
from typing import Literal

from block64d.vital.timing import SCAN_MS

Ending = Literal["high", "low", "floating"]
ENDINGS: tuple[Ending, ...] = ("high", "low", "floating")

FIRST_EDGE_S = 0.02
_EDGE_S = 20e-6
_HIGH_VOLTS = 3.3
_PAD_OHMS = 50


@dataclass(frozen=True)
class Toggling:
    """The pin starts low, gives some pulses, and then stops in one of three ways."""

    pulses: int
    high_ms: float = SCAN_MS
    low_ms: float = SCAN_MS
    ending: Ending = "low"
    # How long a pin that ends floating first stays high, as in a hang before a reset.
    hang_s: float = 0
    # How much longer than the others the first pulse lasts.
    first_s: float = 0

    @property
    def edges(self) -> list[float]:
        times = []
        for pulse in range(self.pulses + 1):
            rise = FIRST_EDGE_S + pulse * (self.high_ms + self.low_ms) / 1000
            times += [rise, rise + self.high_ms / 1000]
        times[1:] = [time + self.first_s for time in times[1:]]
        # A pin that is let go while high makes one more edge, as it drifts low.
        return times[: {"low": -2, "high": -1, "floating": -1}[self.ending]]

    @property
    def stop_s(self) -> float:
        let_go_at_once = self.ending == "floating" and not self.hang_s
        return self.edges[-1] + (self.high_ms / 1000 if let_go_at_once else 0)

    def spice(self, node: str) -> list[str]:
        points = ["0 0"]
        for count, time in enumerate(self.edges):
            before, after = (_HIGH_VOLTS, 0.0) if count % 2 else (0.0, _HIGH_VOLTS)
            points.append(f"{time:.6f} {before} {time + _EDGE_S:.6f} {after}")
        driven = 0 if self.ending == "floating" else 1
        let_go = self.stop_s + self.hang_s
        level, enable = f"level_{node}", f"driven_{node}"
        return [
            f"V{level} {level} 0 pwl({' '.join(points)})",
            f"V{enable} {enable} 0 pwl(0 1 {let_go:.6f} 1 {let_go + _EDGE_S:.6f} {driven})",
            f"Bpad_{node} 0 {node} i=v({enable}) * (v({level}) - v({node})) / {_PAD_OHMS}",
        ]
