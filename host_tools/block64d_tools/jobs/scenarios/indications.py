"""What one instrument shows, read from the edges of its output pins."""

import math
from collections.abc import Mapping

from block64d.vital.pins import OUTPUTS
from block64d_tools.boards.pair import Edge
from block64d_tools.formats.ends import BoardName
from block64d_tools.formats.scenario.steps import COLOURS

# These figures restate the rules. Taken from the firmware, they would follow its mistakes.
PERMIT_GAP_MS = 20
ALARM_WINDOW_MS = 1000
# Two edges of a 1 Hz flash can lie a scan or two more than half a second apart.
_FLASH_JITTER_MS = 50


class Output:
    def __init__(self) -> None:
        self.high = False
        self.rises = 0
        self.last_edge_ms = -math.inf
        self.edge_before_ms = -math.inf

    def note(self, time_ms: float, high: bool) -> None:
        self.high = high
        self.rises += high
        self.edge_before_ms, self.last_edge_ms = self.last_edge_ms, time_ms


def permit_pin_reading(pin: Output, now_ms: float) -> str:
    if now_ms - pin.last_edge_ms <= PERMIT_GAP_MS:
        return "yes"
    return "stuck-high" if pin.high else "no"


class Indications:
    """Readings are the words of `expect`. Pins that fit none give a word that it cannot name."""

    def __init__(self, boards: Mapping[BoardName, Mapping[str, int]]) -> None:
        """`boards` has the pin map of each processor."""
        self._names = {
            (board, pins[name]): name
            for board, pins in boards.items()
            for name in OUTPUTS
            if name in pins
        }
        self._pins = {place: Output() for place in self._names}
        self._drivers = {
            name: [pin for place, pin in self._pins.items() if self._names[place] == name]
            for name in OUTPUTS
        }
        self.permit_pins = self._drivers["permit"]
        self.outputs = {name: Output() for name in OUTPUTS} | {"permit": self.permit_pins[0]}

    def note(self, edge: Edge) -> str | None:
        """Returns the name of the output that the pin drives."""
        name = self._names.get((edge.board, edge.pin))
        if name:
            self._pins[edge.board, edge.pin].note(edge.time_ms, edge.high)
        if name and name != "permit":
            # As the carrier wires two processors: a green needs both, and the alarm either.
            joined = all if name.endswith("green") else any
            high = joined(pin.high for pin in self._drivers[name])
            if high != self.outputs[name].high:
                self.outputs[name].note(edge.time_ms, high)
        return name

    def lamp(self, name: str) -> str:
        lit = [colour for colour in COLOURS if self.outputs[f"{name}_{colour}"].high]
        return "+".join(lit) or "dark"

    def alarm(self, now_ms: float) -> str:
        pin = self.outputs["alarm"]
        if now_ms - pin.last_edge_ms >= ALARM_WINDOW_MS:
            return "steady" if pin.high else "dark"
        if now_ms - pin.edge_before_ms <= ALARM_WINDOW_MS + _FLASH_JITTER_MS:
            return "flashing"
        return "just-lit" if pin.high else "just-out"

    def read(self, now_ms: float, permit: str) -> dict[str, str]:
        return {
            "depart": self.lamp("depart"),
            "receive": self.lamp("receive"),
            "permit": permit,
            "bell": "yes" if self.outputs["bell"].rises else "no",
            "alarm": self.alarm(now_ms),
            "count": str(self.outputs["counter"].rises),
        }
