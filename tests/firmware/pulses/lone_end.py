"""One instrument on a pulse line, whose far end is the test."""

import random

from block64d.vital import events
from block64d.vital.block import states
from block64d.vital.instrument import Instrument
from block64d.vital.settings import Settings
from block64d.vital.timing import SCAN_MS
from block64d_tools.boards.simulated.board import SimulatedBoard

STATION = {"format": 1, "station": "A", "neighbour": "B", "priority": True, "line": "pulses"}
RECEIVERS = {"+": ["hear_plus"], "-": ["hear_minus"], "+-": ["hear_plus", "hear_minus"]}
PHASES = {
    "idle": "",
    "asked": "block",
    "sender yellow": "block -",
    "sender green": "block - +",
    "sender red": "block - + depart",
    "receiver yellow": "+",
    "receiver green": "+ block",
    "receiver red": "+ block +",
    "arrived": "+ block + arrive",
}


class LoneEnd:
    def __init__(self, phase="idle", first_tick=0, **settings):
        """`phase` is a key of PHASES, or "locked"."""
        self.time = 0
        self.settings = Settings(STATION | settings)
        self.edges = []  # time, polarity, high
        self.board = SimulatedBoard(lambda: self.time, None, self._note_edge, random.Random(0))
        self.board.first_tick = first_tick
        self.board.reset()
        for name in ("track", "exit", "key", "case", "service", "proof", "section"):
            self.set(name, True)
        self.instrument = Instrument(self.board, self.settings, b"")
        self.block, self.line = self.instrument.block, self.instrument.pulses
        self.news = []
        self.run(1100)
        if phase != "locked":
            self.do("- accident")
            self.run(1500)
            self.do(PHASES[phase])
        self.forget()

    def _note_edge(self, pin, high):
        for sign, name in (("+", "send_plus"), ("-", "send_minus")):
            if pin == self.settings.pins[name]:
                self.edges.append((self.time, sign, high))

    def forget(self):
        self.began = self.time
        self.edges.clear()
        self.news.clear()

    def set(self, name, closed):
        if name in self.settings.pins:
            self.board.set_contact(self.settings.pins[name], closed)

    def run(self, duration_ms, step_ms=SCAN_MS):
        instrument = self.instrument
        for _ in range(duration_ms // step_ms):
            self.time += step_ms
            instrument.scan(self.board.now())
            if instrument.gate.unsaved:
                instrument.accident_saved(self.board.now())
            if instrument.news:
                self.news += instrument.news
                instrument.news.clear()
            self.set("proof", not instrument.permit)

    def press(self, button):
        """It counts 35 ms into the 50 that this takes."""
        self.set(button, True)
        self.run(50)
        self.set(button, False)

    def live(self, sign, on=True):
        for name in RECEIVERS[sign]:
            self.set(name, on)

    def hear(self, sign, length_ms=1500):
        self.live(sign)
        self.run(length_ms)
        self.live(sign, False)
        self.run(35)

    def do(self, script):
        """Each word ends 0.3 s after any pulse that we send for it."""
        for word in script.split():
            if word in RECEIVERS:
                self.hear(word)
            elif word == "depart":
                self.set("exit", False)
                self.set("track", False)
                self.run(100)
                self.set("exit", True)
                self.set("track", True)
            elif word == "arrive":
                self.set("home", True)
                self.set("track", False)
                self.run(100)
                self.set("home", False)
                self.set("track", True)
                self.run(1100)
            else:
                self.press(word)
            self.run(50)
            while self.line.is_busy():
                self.run(50)

    def state(self):
        return self.block.phase, self.block.locked

    def sent(self):
        return "".join(sign for _, sign, high in self.edges if high)

    def times(self):
        return [time - self.began for time, _, _ in self.edges]

    def told(self, kind):
        return [(subject, reason) for each, subject, reason in self.news if each == kind]

    def heard(self):
        return [signal for signal, _ in self.told(events.PULSE_HEARD)]

    def why_locked(self):
        return [reason for _, reason in self.told(events.LOCKED)]

    def warnings(self):
        return [reason for _, reason in self.told(events.LINE_WARNING)]


FREE = (states.IDLE, False)
LOCKED = (states.IDLE, True)
