"""A relay set behind an instrument's pin numbers, so that it can stand where a board does."""

from collections.abc import Mapping

from block64d_tools.boards.pair import Edge
from block64d_tools.boards.pulses.relay_set import INPUTS, RelaySet
from block64d_tools.formats.ends import Station


class RelayStation:
    def __init__(self, station: Station, pins: Mapping[str, int], relays: RelaySet) -> None:
        self.relays = relays
        self._station = station
        self._pins = pins
        self._inputs = {pins[name]: name for name in INPUTS}
        self._high: dict[str, bool] = {}
        self._worked = True  # since its outputs were last looked at

    def set_contact(self, pin: int, closed: bool) -> None:
        if pin in self._inputs:
            self.relays.set_input(self._inputs[pin], closed)
            self._worked = True

    def set_power(self, on: bool) -> None:
        self.relays.set_power(on)
        self._worked = True

    def run_until(self, time_ms: float) -> list[Edge]:
        """While KTJ is up, each call moves the permit pin, as an instrument's scan does."""
        relays = self.relays
        if not (relays.run_until(time_ms) or self._worked or relays.permit):
            return []
        self._worked = False
        wanted = relays.shown()
        wanted["counter"] = relays.powered and relays.inputs["accident"]
        wanted["permit"] = relays.permit and not self._high.get("permit")
        moved = [name for name, high in wanted.items() if high != self._high.get(name, False)]
        self._high = wanted
        return [Edge(time_ms, self._station, self._pins[name], wanted[name]) for name in moved]
