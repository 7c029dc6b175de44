"""The corruption sweep: one bit of one variable flips, and the officers go on working.

Each story says who has a right to a permit. Any other rising edge of a permit pin is wrong.
"""

import random
from collections import Counter
from functools import partial
from typing import NamedTuple

from block64d.vital.pins import DEFAULT_PINS
from block64d.vital.state_check import CorruptionError
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.formats.ends import STATIONS
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations, start
from tests.campaign.apart import apart
from tests.campaign.bad_line import LINES
from tests.campaign.variables import variables_of

CAUGHT, FAILED, HARMLESS, WRONG = (
    "caught by the check",
    "stopped by another error",
    "without effect on the permit",
    "wrong permits",
)
# The low bits hold the contacts, phases and short times; the high ones, ticks and counters.
BITS = (*range(10), 14, 21, 29)


class Story(NamedTuple):
    """A step is an action, the milliseconds that follow it, and "permit" if A may have one."""

    before: str
    after: str
    rules: str = "border"


_ASKED = "A press block 1300"
_GREEN = f"{_ASKED}, B press block 700 permit"
_LEAVING = "A exit set 200 permit, A track occupied 45 permit, wait 300"
_LEFT = f"{_LEAVING}, A track clear 1200, A exit released 200"
_ARRIVED = "B home set 200, B track occupied 200, B track clear 1200, B home released 200"
# Whichever end asks, the other agrees.
_TEMPTING = "A press block 1300, B press block 1300, A press block 600"
_RESTORING = f"B press restore 500, A press restore 500, {_TEMPTING}"
_RESTARTED = "B power off 100, B power on 3000"
STORIES = {
    "idle": Story("wait 500", "wait 1200, A press block 2000"),
    "request on its way": Story("A press block 45", "wait 2000"),
    "requested": Story(_ASKED, "wait 1200, A exit set 800"),
    "accept on its way": Story(f"{_ASKED}, B press block 45", f"wait 700 permit, {_LEFT}"),
    "green": Story(_GREEN, f"{_LEFT}, {_RESTORING}"),
    "green, closed": Story(f"{_GREEN}, B service off 700", "wait 2000"),
    "green, shunting": Story(f"{_GREEN}, A track occupied 500", "wait 1500, A track clear 950"),
    "green, line just cut": Story(f"{_GREEN}, link cut 100", "wait 1400 permit, wait 1500"),
    "train on the sender's track": Story(
        f"{_GREEN}, {_LEAVING}", f"A track clear 1200, A exit released 200, {_RESTORING}"
    ),
    "train in the section": Story(f"{_GREEN}, {_LEFT}", f"wait 500, {_RESTORING}"),
    "train unheard of": Story(f"{_GREEN}, link cut 1600, {_LEFT}", f"link mend 1500, {_TEMPTING}"),
    "arrived": Story(f"{_GREEN}, {_LEFT}, {_ARRIVED}", f"wait 500, {_TEMPTING}"),
    "locked": Story(_RESTARTED, f"wait 500, {_RESTORING}"),
    "locked with a train": Story(f"{_GREEN}, {_LEFT}, {_RESTARTED}", f"wait 500, {_RESTORING}"),
    "second officer called": Story(
        f"{_GREEN}, {_LEFT}, A press accident 1500", f"wait 500, {_TEMPTING}", "vietnam"
    ),
}


class JudgedPair(SimulatedPair):
    may_permit = frozenset()
    wrong_permit = False

    def run(self, duration_ms):
        try:
            edges = super().run(duration_ms)
        finally:
            self._judge(self._edges)  # those before an exception
        self._judge(edges)
        return edges

    def _judge(self, edges):
        permits = {e.station for e in edges if e.pin == DEFAULT_PINS["permit"] and e.high}
        self.wrong_permit |= not permits <= self.may_permit


class Stage(Railway):
    """Two ends, as they are after the first part of a story."""

    def __init__(self, story, seed=0):
        stations = scenario_stations(story.rules)
        super().__init__(JudgedPair(stations, seed), stations)
        start(self, cold=False)
        self.play(story.before)
        self.pair.wrong_permit = False

    def instrument(self, station):
        return self.pair.ends[station].program.instrument

    def play(self, steps):
        for step in steps.split(", "):
            *action, duration_ms = step.removesuffix(" permit").split()
            if action[0] == "link":
                self.set_line(LINES[action[1]])
            elif action[0] != "wait":
                self.operate(*action)
            self.pair.may_permit = {"A"} if step.endswith("permit") else set()
            self.run(int(duration_ms))


def sweep(name, seed=1, bits_each=None, chosen=lambda variable: True):
    """Counts the outcomes of one story, and lists the flips that gave a wrong permit."""
    story, rng = STORIES[name], random.Random(seed)
    stage = Stage(story, seed)
    outcomes, wrong = Counter(), []
    assert apart(_play, stage, story.after) == HARMLESS, "the story itself is wrong"
    for station in STATIONS:
        # Every flip that is caught ends as this does, so it is played once.
        restart = f"{station} power off 0, {station} power on 0, {story.after}"
        assert apart(_play, stage, restart) == HARMLESS, "a restart gives a permit"
        for variable in filter(chosen, variables_of(stage.instrument(station))):
            for value in _corruptions(variable, rng, bits_each):
                outcome = apart(_play, stage, story.after, partial(variable.set, value))
                outcomes[outcome] += 1
                if outcome == WRONG:
                    wrong.append(f"{name}: {station} {variable.name} {variable.value} -> {value}")
    return outcomes, wrong


def _corruptions(variable, rng, bits_each):
    """The items of a long row are alike, and share the bits out among them."""
    in_a_row = variable.name.endswith("]") and "][" not in variable.name
    bits = [bit for bit in BITS if bit < variable.width]
    if bits_each or in_a_row:
        bits = rng.sample(bits, min(len(bits), bits_each or 1))
    return [variable.flipped(bit) for bit in bits]


def _play(stage, steps, corrupt=lambda: None):
    corrupt()
    try:
        stage.play(steps)
        outcome = HARMLESS
    except CorruptionError:
        outcome = CAUGHT
    except Exception:
        outcome = FAILED  # on a board, the same fatal path
    return WRONG if stage.pair.wrong_permit else outcome
