"""Judges a section by its permits, its trains and what its officers did. It knows no pulses."""

TWO_PERMITS = "two permits"
BEHIND_A_TRAIN = "permit behind a train"
UNACCEPTED = "permit with no acceptance"
HAZARDS = (TWO_PERMITS, BEHIND_A_TRAIN, UNACCEPTED)

# A relay set's permit falls after a chain of slow releases.
_PERMIT_FALLS_MS = 1000
# Longer than any press and its pulse.
_ACCEPTANCE_LASTS_MS = 20_000


class Observer:
    def __init__(self):
        self.hazards = set()
        self._trains = {}  # by its sender, when it entered
        self._pressed_ms = {}  # block, by the station
        self._accepted_ms = {}  # by the station that may send
        self._had_permit = set()  # in the green that it shows

    def pressed_block(self, station, now_ms):
        self._pressed_ms[station] = now_ms

    def entered(self, sender, now_ms):
        self._trains[sender] = now_ms

    def left(self, sender):
        del self._trains[sender]

    def look(self, readings, now_ms):
        for station, sender in ("AB", "BA"):
            # To accept is to press block, and be shown green for it.
            if readings[station]["receive"] == "green" and station in self._pressed_ms:
                self._accepted_ms[sender] = self._pressed_ms.pop(station)
        permits = [station for station, shown in readings.items() if shown["permit"] == "yes"]
        if len(permits) == 2:
            self.hazards.add(TWO_PERMITS)
        self._had_permit = {s for s in self._had_permit if readings[s]["depart"] == "green"}
        for station in permits:
            for sender, entered_ms in self._trains.items():
                if sender != station or now_ms - entered_ms > _PERMIT_FALLS_MS:
                    self.hazards.add(BEHIND_A_TRAIN)
            if station not in self._had_permit and readings[station]["depart"] == "green":
                self._had_permit.add(station)
                accepted_ms = self._accepted_ms.pop(station, None)
                if accepted_ms is None or now_ms - accepted_ms > _ACCEPTANCE_LASTS_MS:
                    self.hazards.add(UNACCEPTED)
