"""The long campaign: `python -m tests.campaign [--seed N]`. A broken promise stops it."""

import argparse
import multiprocessing
from collections import Counter

from tests.campaign.corruption import STORIES, WRONG, sweep
from tests.campaign.day import work_day
from tests.campaign.section_shift import AutomaticShift, CheckedShift
from tests.campaign.shift import Shift

OPERATIONS = 100_000
BAD_FRAMES = 1_000_000
OPERATIONS_WITH_A_SECTION = 30_000
OPERATIONS_A_SHIFT = 1000
SHIFTS_A_SEED = 10_000


def work_shifts(seed, operations=OPERATIONS, bad_frames=BAD_FRAMES, kind=Shift):
    seen = Counter()
    shift = seed * SHIFTS_A_SEED
    while seen["operations"] < operations or injected(seen) < bad_frames:
        try:
            seen.update(kind(shift).work(OPERATIONS_A_SHIFT))
        except Exception as error:
            error.add_note(f"To see it again: {kind.__name__}({shift}).work({OPERATIONS_A_SHIFT})")
            raise
        if seen["operations"] % 10_000 == 0:
            print(f"{seen['operations']:,} operations, {injected(seen):,} bad frames", flush=True)
        shift += 1
    return dict(sorted(seen.items()))


def sweep_stories(seed):
    outcomes = Counter({WRONG: 0})
    for name in STORIES:
        counted, wrong = sweep(name, seed)
        if wrong:
            raise AssertionError("A flipped bit gave a wrong permit:\n" + "\n".join(wrong))
        outcomes.update(counted)
    return {"flips": outcomes.total(), **outcomes}


def injected(seen):
    return sum(count for name, count in seen.items() if name.startswith("frames"))


def show(title, counts):
    print(f"\n{title}")
    for name, count in counts.items():
        print(f"{count:>12,}  {name}", flush=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.campaign", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    seed = parser.parse_args().seed
    # Unlike an executor, a pool does not wait for the day to end after a broken promise.
    with multiprocessing.Pool(1) as pool:
        day = pool.apply_async(work_day, [seed])
        erasing = {"loss": 0, "erase_ms": 400, "timeout_ms": 750}
        hasty_day = pool.apply_async(work_day, [seed], erasing)
        flips = pool.apply_async(sweep_stories, [seed])
        show("Random working (simulated)", work_shifts(seed))
        for name, kind in (("checked", CheckedShift), ("automatic", AutomaticShift)):
            seen = work_shifts(seed, OPERATIONS_WITH_A_SECTION, 0, kind)
            show(f'Random working with section = "{name}" (simulated)', seen)
        show("24 hours with one frame in ten lost (simulated)", day.get())
        show("24 hours with a time-out of 750 ms and slow erases (simulated)", hasty_day.get())
        show("One bit flipped, in each variable and phase (simulated)", flips.get())
    print(f"\nSeed {seed}: no promise broken, no exception.")


if __name__ == "__main__":
    main()
