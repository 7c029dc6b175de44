"""Deliberate races, which two lanes could decide differently: `python -m tests.campaign.races`.

Two things are done some milliseconds apart, and the gap is swept. No race here has a fault in the
instrument, so a lock is needless unless one processor would have locked too.
"""

import random
from collections import Counter
from typing import NamedTuple

from tests.campaign.apart import apart
from tests.campaign.bad_line import LINES, lose
from tests.campaign.twin_section import TwinSection

_ASKED = "A press block, 1300"
_GREEN = f"{_ASKED}, B press block, 700"
_LEFT = f"{_GREEN}, A exit set, A track occupied, 300, A track clear, A exit released, 1300"


class Race(NamedTuple):
    before: str
    first: str
    second: str
    gaps_ms: range = range(-160, 160)  # below zero, the second comes first
    after: str = ""


RACES = {
    "requests cross": Race("", "A press block", "B press block"),
    "accept crosses cancel": Race(_ASKED, "B press block", "A press restore"),
    "accept crosses accident": Race(_ASKED, "B press block", "A press accident"),
    "accident restores cross": Race(_LEFT, "A press accident", "B press accident"),
    "accept at the end of the notice": Race("", "A press block", "B press block", range(960, 1280)),
    "accident at the end of the notice": Race(
        f"{_GREEN}, A exit set, 100", "A track occupied", "B press accident", range(960, 1280)
    ),
    "two buttons at once": Race("", "A press block", "A press restore", range(-60, 60)),
    "a press of just 30 ms": Race("", "A hold block", "A release block", range(20, 50)),
    "request as the far key comes out": Race("", "A press block", "B key out"),
    "request as the own track is occupied": Race("", "A press block", "A track occupied"),
    "request as the line is cut": Race("", "A press block", "link cut", after="2000, link mend"),
    "request at its time-out": Race("", "link cut, A press block", "link mend", range(1100, 1600)),
}


def run_race(name, processors, trials, seed=0, loss=0, **settings):
    """How many of the trials ended in a lock."""
    race, rng = RACES[name], random.Random(seed)
    section = TwinSection(seed, processors, **settings).open()
    _play(section, race.before)
    section.pair.channels[0].tamper = lose(rng, loss)
    locks = 0
    for trial in range(trials):
        gap_ms = race.gaps_ms[trial * len(race.gaps_ms) // trials]
        section.run(rng.randrange(1, 40))  # the scans and heartbeats move on
        locks += apart(_try, section, race, gap_ms)
    return locks


def _try(section, race, gap_ms):
    first, second = (race.first, race.second) if gap_ms >= 0 else (race.second, race.first)
    _play(section, f"{first}, {abs(gap_ms)}, {second}, {race.after}, 3000")
    return section.is_locked()


def _play(section, steps):
    for step in filter(None, steps.split(", ")):
        words = step.split()
        if step.isdigit():
            section.run(int(step))
        elif words[0] == "link":
            section.set_line(LINES[words[1]])
        else:
            section.operate(*words)


def main(trials=50, seeds=(0, 1)):
    print(f"Locks in {trials * len(seeds)} trials (simulated)".ljust(40), "     one     two")
    for name in RACES:
        locks = Counter()
        for seed in seeds:
            for processors in (1, 2):
                locks[processors] += run_race(name, processors, trials, seed)
        print(name.ljust(40), f"{locks[1]:8}{locks[2]:8}", flush=True)


if __name__ == "__main__":
    main()
