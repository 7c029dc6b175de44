"""The pulse line's evidence in full: `python -m tests.pulses [--seed N]`. A failure stops it."""

import argparse
from collections import Counter, defaultdict

from tests.pulses import faults, working
from tests.pulses.observer import BEHIND_A_TRAIN, HAZARDS, TWO_PERMITS, UNACCEPTED

SETS = 100
ROUNDS = 5
MOVES = 150
_SHORT = {TWO_PERMITS: TWO_PERMITS, BEHIND_A_TRAIN: "behind a train", UNACCEPTED: "unaccepted"}


def work_in_turn(seeds):
    trains = 0
    for seed in seeds:
        section = working.work_in_turn(seed, ROUNDS, processors=2 if seed % 5 == 0 else 1)
        assert not section.observer.hazards, f"seed {seed}: {section.observer.hazards}"
        trains += section.trains_through
    print(f"In turn: {len(seeds) * ROUNDS} blocks and {trains} trains, each at the first try")


def race(seeds, relays):
    trains, seen = 0, Counter()
    for seed in seeds:
        section = working.race(seed, MOVES, relays, processors=2 if seed % 5 == 0 else 1)
        hazards = section.observer.hazards
        assert "A" in relays or not hazards & {TWO_PERMITS, BEHIND_A_TRAIN}, f"seed {seed}"
        seen.update(hazards)
        trains += section.trains_through
    print(f"Races, relay sets at {relays or 'neither end'}: {len(seeds)} runs, {trains} trains")
    print("".join(f"  runs with {hazard}: {seen[hazard]}\n" for hazard in HAZARDS), flush=True)


def side_by_side():
    """The table of docs/pulse-line.md."""
    rows = defaultdict(lambda: ([], []))
    for case in faults.CASES:
        for column, outcome in zip(rows[case.fault], faults.compare(case), strict=True):
            column.append(outcome)
    print("| Fault | Cases | Two relay sets | Ours and a relay set |\n|---|---|---|---|")
    for fault, (relays, ours) in rows.items():
        print(f"| {fault.capitalize()} | {len(ours)} | {_cell(relays)} | {_cell(ours)} |")


def _cell(outcomes):
    counts = Counter(map(_worst, outcomes))
    order = (TWO_PERMITS, BEHIND_A_TRAIN, UNACCEPTED, "stop", "go on")
    return ", ".join(
        f"**{counts[name]} {_SHORT[name]}**" if name in HAZARDS else f"{counts[name]} {name}"
        for name in order
        if counts[name]
    )


def _worst(outcome):
    hazards = (hazard for hazard in HAZARDS if hazard in outcome.hazards)
    return next(hazards, "stop" if outcome.stuck else "go on")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.pulses", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    first = parser.parse_args().seed * SETS
    seeds = range(first, first + SETS)
    work_in_turn(seeds)
    race(seeds, "B")
    race(seeds, "AB")
    side_by_side()


if __name__ == "__main__":
    main()
