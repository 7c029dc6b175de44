"""The campaign of single faults: `python -m tests.campaign.single_faults [--first-seed N]`."""

import argparse
import multiprocessing
from functools import partial

from tests.campaign.single_faults.campaign import hundred, tally

COLUMNS = ("faults", "wrong", "lasting", "late", "permits")


def run(seeds, processors, jobs):
    with multiprocessing.Pool(jobs) as pool:
        hundreds = pool.imap(partial(hundred, processors=processors), seeds)
        outcomes = []
        for some in hundreds:
            outcomes += some
            for outcome in some:
                if processors == 2 and (outcome.wrong or outcome.late):
                    print(outcome, flush=True)
    print(f"\nWith {processors} (simulated)".ljust(40), *(name.rjust(8) for name in COLUMNS))
    for kind, counts in tally(outcomes).items():
        print(kind.ljust(39), *(f"{counts[name]:8,}" for name in COLUMNS), flush=True)
    return outcomes


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.campaign.single_faults")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=105, help="each has a hundred faults")
    parser.add_argument("--jobs", type=int, help="processes (default: one for each core)")
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    outcomes = run(seeds, 2, given.jobs)
    print(f"The slowest was shown after {max(it.shown_after_ms for it in outcomes):,.0f} ms.")
    run(seeds, 1, given.jobs)
    raise SystemExit(any(outcome.wrong or outcome.late for outcome in outcomes))


if __name__ == "__main__":
    main()
