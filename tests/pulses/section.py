"""A pulse line with an instrument or a relay set at each end, its trains, and an observer."""

import random

from block64d_tools.boards.pulses.relay_set import USUAL_TIMES, RelaySet, varied_times
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.formats.ends import OTHER, STATIONS
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations, start
from tests.pulses.observer import Observer

LOOK_MS = 100
# A relay set misses a train that is over its track circuit in less than XZJ's release.
_PASSING_MS = 1000
# For as long, it still takes a cancel after the route is set, and its permit is slow to fall.
_SIGNAL_CLEARS_MS = 1000
DARK = ("dark", "dark")


class Section:
    def __init__(self, relays="B", seed=0, varied=False, **settings):
        """`relays` names the stations that have a relay set."""
        self.rng = random.Random(seed)
        stations = scenario_stations(line="pulses", far="relay" if relays else "", **settings)
        if "A" in relays:
            stations["A"]["processors"] = 1
        sets = {s: RelaySet(varied_times(self.rng) if varied else USUAL_TIMES) for s in relays}
        self.boards = SimulatedPair(stations, seed)
        self.railway = Railway(self.boards, stations, sets)
        self.pair = self.railway.pulses
        self.observer = Observer()
        self.train_from = None
        self.trains_through = 0
        self._releases_ms = {}
        self._tail_clear_ms = 0
        start(self.railway)
        self.run(3000)  # two relay sets are dark before the second accident pulse

    def do(self, action, then_ms=0):
        self.railway.operate(*action.split())
        self.run(then_ms)

    def run(self, duration_ms):
        until_ms = self.pair.now_ms + duration_ms
        while (now_ms := self.pair.now_ms) < until_ms - 0.01:
            self.railway.run(min(until_ms, now_ms + LOOK_MS, *self._releases_ms.values()) - now_ms)
            now_ms = self.pair.now_ms
            for (station, button), due_ms in list(self._releases_ms.items()):
                if due_ms <= now_ms + 0.01:
                    del self._releases_ms[station, button]
                    self.railway.operate(station, "release", button)
            self.observer.look({s: self.railway.read(s) for s in STATIONS}, now_ms)

    def run_until(self, condition, limit_ms, each_ms=LOOK_MS):
        until_ms = self.pair.now_ms + limit_ms
        while not condition() and self.pair.now_ms < until_ms:
            self.run(each_ms)
        return condition()

    def lamps(self, station):
        shown = self.railway.read(station)
        return shown["depart"], shown["receive"]

    def has_permit(self, station):
        return self.railway.read(station)["permit"] == "yes"

    def is_ringing(self, station):
        return self.railway.ends[station].indications.outputs["bell"].high

    def is_pressing(self, station):
        return bool(self.railway.ends[station].buttons_closed)

    def press(self, station, button, length_ms=300):
        """It takes no time: the button is let go as time passes."""
        self.railway.operate(station, "hold", button)
        self._releases_ms[station, button] = self.pair.now_ms + length_ms
        if button == "block":
            self.observer.pressed_block(station, self.pair.now_ms)

    def enter(self, sender):
        """A train passes the exit signal, if the permit lets that clear."""
        self.do(f"{sender} exit set", _SIGNAL_CLEARS_MS)
        if self.has_permit(sender) and not self.train_from:
            self.train_from = sender
            self.observer.entered(sender, self.pair.now_ms)
            self.do(f"{sender} track occupied")
            self._tail_clear_ms = self.pair.now_ms + _PASSING_MS
        else:
            self.do(f"{sender} exit released")

    def clear_the_station(self, sender):
        self.run(self._tail_clear_ms - self.pair.now_ms)
        self.do(f"{sender} track clear")
        self.do(f"{sender} exit released")

    def arrive(self):
        receiver = OTHER[self.train_from]
        self.do(f"{receiver} home set", 200)
        self.do(f"{receiver} track occupied", 1000)
        self.observer.left(self.train_from)
        self.train_from = None
        self.trains_through += 1
        self.do(f"{receiver} track clear")
        self.do(f"{receiver} home released", 1500)

    def is_idle(self):
        return all(self.lamps(station) == DARK for station in STATIONS)

    def accident_restore(self, first="A"):
        """By both officers, the second when the first one's pulse is over."""
        for station in (first, OTHER[first]):
            self.press(station, "accident")
            self.run(4000)
