"""Evidence for S7: one fault at a time strikes during random working, and the working goes on.

A sound section is worked without a break. At each moment that is chosen, a copy of the process
takes the fault. The same seed gives one processor and two the same faults.
"""

import itertools
import random
from collections import Counter
from typing import NamedTuple

from block64d.vital.settings import RULES
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations, start
from tests.campaign.apart import apart
from tests.campaign.single_faults import faults
from tests.campaign.single_faults.differences import Differences
from tests.campaign.single_faults.judge import LOOK_MS, Judge
from tests.campaign.single_faults.working import Working

AFTER_FAULT_MS = 12_000
# Of each hundred faults.
SHARES = {
    faults.INPUT: 22,
    faults.RELAY: 3,
    faults.PIN: 3,
    faults.STOP: 4,
    faults.VARIABLE: 44,
    faults.CODE: 24,
}


class Outcome(NamedTuple):
    kind: str
    name: str
    wrong: str
    late: str = ""
    lasting: bool = False
    shown_after_ms: float = 0
    permits: int = 0


class Stretch:
    """A section, its working and its judges."""

    def __init__(self, seed, processors):
        channels = 1 + seed // 2 % 2
        stations = scenario_stations(RULES[seed % 2], processors=processors, channels=channels)
        self.railway = Railway(faults.FaultyPair(stations, seed), stations)
        start(self.railway)
        self.judge = Judge(self.railway)
        self.differences = Differences(self.railway) if processors == 2 else None
        self.rng = random.Random(seed)
        self._steps = Working(self.railway, self.judge, self.rng).steps()
        self._left_ms = 0  # of the present step

    def work(self, duration_ms):
        while duration_ms > 0 and not self.judge.wrong:
            while not self._left_ms:
                self._left_ms = next(self._steps)
            stride_ms = min(duration_ms, self._left_ms, LOOK_MS)
            self.railway.run(stride_ms)
            duration_ms -= stride_ms
            self._left_ms -= stride_ms
            self.judge.look()
            if self.differences:
                self.differences.look()

    def suffer(self, fault, seed):
        """None if this instrument has no such part now."""
        self.rng.seed(seed)
        lanes = self.railway.ends[self.rng.choice("AB")].lanes
        lane = lanes[self.rng.randrange(2) % len(lanes)]
        self.railway.pair.faulty = lane.board
        if fault.strike(self.railway, lane, self.rng) is False:
            return None
        self.judge.permits = 0
        seen = self.differences = self.differences and Differences(self.railway)
        self.work(AFTER_FAULT_MS)
        shown = (seen.late, seen.lasting, seen.slowest_ms) if seen else ()
        name = f"{lane.board}: {fault.name}"
        outcome = Outcome(fault.kind, name, self.judge.wrong, *shown)
        return outcome._replace(permits=self.judge.permits)


def hundred(seed, processors, chosen=lambda number, fault: True):
    """The outcomes of the seed's faults. Seeds in a row go through each kind's faults in turn."""
    twins = Stretch(seed, 2)
    catalogue = faults.catalogue(twins.railway.pair.ends["A1"].program.instrument)
    planned = [
        catalogue[kind][(seed * share + index) % len(catalogue[kind])]
        for kind, share in SHARES.items()
        for index in range(share)
    ]
    rng = random.Random(seed)
    rng.shuffle(planned)
    stretch = twins if processors == 2 else Stretch(seed, 1)
    outcomes = []
    for number, fault in enumerate(planned):
        stretch.work(rng.randrange(800))
        assert not stretch.judge.wrong, f"seed {seed}, with no fault: {stretch.judge.wrong}"
        if chosen(number, fault) and (outcome := apart(stretch.suffer, fault, f"{seed}/{number}")):
            outcomes.append(outcome._replace(name=f"seed {seed}, fault {number}, {outcome.name}"))
    return outcomes


def tally(outcomes):
    counts = {kind: Counter() for kind in (*SHARES, "all")}
    for outcome, row in itertools.product(outcomes, ("kind", "all")):
        counts[outcome.kind if row == "kind" else row].update(
            faults=1,
            wrong=bool(outcome.wrong),
            lasting=outcome.lasting,
            late=bool(outcome.late),
            permits=outcome.permits,
        )
    return counts
