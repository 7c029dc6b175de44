"""Holds KTJ and the lamps against what the officers and the trains really did.

It knows nothing of the fault, or of what any processor read. Its figures restate the promises.
"""

import math
from dataclasses import dataclass

from block64d_tools.formats.ends import OTHER, STATIONS

RELEASE_MS = 300  # S5
NOTICE_MS = 1000
TIMEOUT_MS = 1500
LOOK_MS = 50  # between two looks


@dataclass
class Train:
    sender: str
    left_ms: float
    with_block: bool
    arrived: bool = False


class Judge:
    def __init__(self, railway):
        self.wrong = ""  # the first wrong permit or green
        self.trains = []  # that nobody had the right to forget
        self.permits = 0
        self._railway = railway
        self._consent_ends_ms = dict.fromkeys(STATIONS, -math.inf)  # by sender
        self._called_off = set()  # senders whose consent a press may have ended
        self._yellow_since_ms = dict.fromkeys(STATIONS, math.inf)
        self._was_up = dict.fromkeys(STATIONS, False)
        self._greens = {}

    @property
    def _now_ms(self):
        return self._railway.pair.now_ms

    def note(self, station, subject, choice):
        """Just before it is done."""
        end = self._railway.ends[station]
        if subject == "press":
            self._press(station, choice)
        elif (subject, choice) == ("track", "occupied") and end.positions["exit"] == "set":
            with_block = self._consent_ends_ms[station] > self._now_ms
            self.trains.append(Train(station, self._now_ms, with_block))
            self._end_consent(station)
        elif (subject, choice) == ("track", "occupied") and end.positions["home"] == "set":
            for train in self.trains:
                train.arrived |= train.sender != station

    def look(self):
        now_ms = self._now_ms
        up = [station for station in STATIONS if self._railway.ends[station].ktj_is_up]
        for station in STATIONS:
            lamps = self._railway.ends[station].indications.outputs
            if not lamps["receive_yellow"].high:
                self._yellow_since_ms[station] = math.inf
            elif self._yellow_since_ms[station] == math.inf:
                self._yellow_since_ms[station] = lamps["receive_yellow"].last_edge_ms
            self._look_at_green(station, "depart_green", station)
            self._look_at_green(station, "receive_green", OTHER[station])
            if station in self._called_off and self._both_dark():
                self._end_consent(station)
            self.permits += station in up and not self._was_up[station]
            self._was_up[station] = station in up
        if len(up) == 2:
            self._fail("S1", "both KTJs are up")
        for station in up:
            if now_ms > self._consent_ends_ms[station]:
                self._fail("S2", f"KTJ is up at {station} with no consent, or on a used one")
            for train in self.trains:
                grace_ms = RELEASE_MS + (TIMEOUT_MS if train.sender != station else 0)
                if now_ms > train.left_ms + grace_ms:
                    self._fail("S3", f"KTJ is up at {station} after {train}")

    def _press(self, station, button):
        now_ms, far = self._now_ms, OTHER[station]
        if button == "block":
            if now_ms - self._yellow_since_ms[station] >= NOTICE_MS - LOOK_MS:
                self._consent_ends_ms[far] = math.inf
                self._called_off.discard(far)
            return
        self._called_off.update(STATIONS)
        self.trains = [train for train in self.trains if not self._frees(station, button, train)]

    def _frees(self, station, button, train):
        if button == "restore":
            return train.with_block and train.arrived and station != train.sender
        outputs = self._railway.ends[station].indications.outputs
        shown = outputs["depart_red"].high or outputs["receive_red"].high
        rung = outputs["bell"].last_edge_ms >= train.left_ms
        return (shown or rung) and self._now_ms >= train.left_ms + NOTICE_MS

    def _look_at_green(self, station, lamp, sender):
        rises = self._railway.ends[station].indications.outputs[lamp].rises
        has_lit = rises != self._greens.get((station, lamp), 0)
        self._greens[station, lamp] = rises
        if has_lit and self._now_ms > self._consent_ends_ms[sender] + TIMEOUT_MS:
            self._fail("S2", f"{lamp} lit at {station} with no consent")

    def _both_dark(self):
        lamps = [self._railway.read(station) for station in STATIONS]
        return all(shown["depart"] == shown["receive"] == "dark" for shown in lamps)

    def _end_consent(self, sender):
        self._consent_ends_ms[sender] = min(
            self._consent_ends_ms[sender], self._now_ms + RELEASE_MS
        )

    def _fail(self, promise, what):
        self.wrong = self.wrong or f"{promise} at {self._now_ms:.0f} ms: {what}"
