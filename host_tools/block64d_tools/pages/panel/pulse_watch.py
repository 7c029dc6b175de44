"""Watches a pulse line as an onlooker would: which pulse is on it, and what that stands for."""

from block64d_tools.boards.pulses.pulse_pair import PulsePair
from block64d_tools.boards.pulses.relay_set import MINUS, PLUS
from block64d_tools.formats.ends import OTHER, STATIONS, Station
from block64d_tools.jobs.scenarios.railway import Railway

POLARITIES = {PLUS: "plus", MINUS: "minus"}


class PulseWatch:
    """A pulse carries no name, and a relay set keeps no journal. So its sender's panel names it."""

    def __init__(self, railway: Railway, pulses: PulsePair) -> None:
        self.signals: dict[Station, str] = {}  # of the pulses that are being sent
        self.last: tuple[Station, str] | None = None
        self.quiet_ms = float("inf")
        self.pulses = pulses
        self._railway = railway
        self._minus_meant = dict.fromkeys(STATIONS, "accident")
        self._held: dict[Station, set[str]] = {station: set() for station in STATIONS}

    def run(self, duration_ms: float) -> None:
        """Catch up with a stride that has just passed."""
        for station in STATIONS:
            self._note_presses(station)
            if not self.pulses.sending[station]:
                self.signals.pop(station, None)
            elif station not in self.signals:
                self.signals[station] = self._name(station)
                self.last = station, self.signals[station]
        is_live = self.signals or any(map(self.stray, STATIONS))
        self.quiet_ms = 0 if is_live else self.quiet_ms + duration_ms

    def stray(self, station: Station) -> int:
        """The polarity that reaches it while the other station sends nothing."""
        if self.pulses.sending[OTHER[station]] or self._railway.line.hum_hz:
            return 0
        return sum(self.pulses.hearing[station])

    def _note_presses(self, station: Station) -> None:
        closed = set(self._railway.ends[station].buttons_closed)
        pressed, self._held[station] = closed - self._held[station], closed
        if "accident" in pressed:
            self._minus_meant[station] = "accident"
        elif "restore" in pressed:
            is_receiver = self._railway.read(station)["receive"] == "red"
            self._minus_meant[station] = "restore" if is_receiver else "cancel"

    def _name(self, station: Station) -> str:
        lamps = self._railway.read(station)
        if self.pulses.sending[station] == PLUS:
            if lamps["receive"] == "green":
                return "accept"
            return "departure" if lamps["depart"] == "red" else "request"
        if relays := self.pulses.relay_sets.get(station):
            is_receipt = relays.up["TJJ"] and relays.up["HDJ"] and not relays.inputs["accident"]
        else:
            is_receipt = lamps["receive"] == "yellow"
        return "receipt" if is_receipt else self._minus_meant[station]
