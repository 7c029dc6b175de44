"""The panel's world without its server or the wall clock."""

from functools import partial

from block64d_tools.boards.targets import open_pair
from block64d_tools.commands.panel import station_names
from block64d_tools.formats.scenario.parser import parse_scenario
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.jobs.scenarios.runner import open_railway, run_scenario
from block64d_tools.jobs.scenarios.start import start
from block64d_tools.pages.panel import controls, hints
from block64d_tools.pages.panel.interlocking import RefusedError
from block64d_tools.pages.panel.scenario_saving import scenario_lines
from block64d_tools.pages.panel.set_up import opening_of
from block64d_tools.pages.panel.timeline import Timeline
from block64d_tools.pages.panel.view import View
from block64d_tools.pages.panel.world import STRIDE_MS, World

BY_HAND = Scenario("", ())
SET_UPS = (
    "processors=2",
    "section=checked",
    "line=pulses rules=border",
    "far=relay rules=border",
    "far=relay rules=border processors=2 section=checked",
    "section=automatic rules=border",
    "processors=2 section=automatic rules=border",
)


def set_up(words):
    """Such as "processors=2 section=checked"."""
    return opening_of(dict(word.split("=") for word in words.split()))


def failures(text, seeds):
    scenario = parse_scenario(text, "saved")
    results = [run_scenario(scenario, partial(open_pair, "host", seed=seed)) for seed in seeds]
    return [result.failure for result in results if result.failure]


class Panel:
    def __init__(self, scenario=BY_HAND, seed=0, lesson=None, names=None, target="host"):
        self._opened = open_railway(scenario, partial(open_pair, target, seed=seed))
        self.railway = self._opened.__enter__()
        start(self.railway, scenario.cold)
        self.world = World(self.railway, scenario, lesson)
        self.interlocking = self.world.interlocking
        self.timeline = Timeline(self.world, lambda: self.world.run(STRIDE_MS))
        self.view = View(self.world, self.timeline, station_names(names))

    def work(self, *names, then_ms=2000):
        for name in names:
            controls.work(self.world, name)
            self.world.run(then_ms)

    def fitted(self):
        return [name for name in controls.CONTROLS if controls.is_fitted(self.world, name)]

    def states(self, *names):
        states = self.view.frame()["states"]
        return " | ".join(states[name] for name in names)

    def try_to_work(self, name):
        """True unless it was refused."""
        try:
            controls.work(self.world, name)
        except RefusedError:
            return False
        return True

    def watch(self, duration_ms=1000):
        """Let at least this much time pass, with the journals being read."""
        until_ms = self.railway.pair.now_ms + duration_ms
        while self.railway.pair.now_ms < until_ms:
            self.timeline.catch_up()

    def hint(self):
        return hints.next_step(self.world, self.timeline)

    def lamps(self):
        readings = [self.railway.read(station) for station in "AB"]
        return " | ".join(f"{each['depart']} {each['receive']}" for each in readings)

    def actions(self):
        return [str(moment.action) for moment in self.world.recording.moments()[2:]]

    def saved(self):
        return "".join(scenario_lines(self.world.scenario, self.world.recording.moments()))
