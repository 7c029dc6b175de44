"""A day's trains over a line that loses frames, or with flash that erases slowly."""

import random
from functools import partial

from block64d_tools.formats.ends import STATIONS
from tests.campaign.bad_line import lose
from tests.campaign.section import Section
from tests.campaign.twin_section import TwinSection

TRAINS = 100
GREEN_MS = 12_000  # long enough for the receiver to store what waits
DAY_MS = 24 * 3_600_000


def work_day(seed, duration_ms=DAY_MS, loss=0.1, erase_ms=0, **settings):
    """Returns counts of what happened. With no duration, the trains follow each other at once."""
    rng = random.Random(seed)
    section = (TwinSection if "processors" in settings else Section)(seed, **settings).open()
    section.zero_counters()
    section.pair.channels[0].tamper = lose(rng, loss)
    erases = []

    def erase(station, name):
        erases.append(name)
        section.pair.stall(station, erase_ms)

    for station, end in section.pair.ends.items():
        if erase_ms:
            end.board.before_write = partial(erase, station)
    began_ms = section.pair.now_ms
    alarms = [section.ends[station].indications.outputs["alarm"] for station in STATIONS]
    for alarm in alarms:
        alarm.rises = 0
    slot_ms = duration_ms // TRAINS
    for train in range(1, TRAINS + 1):
        section.work_train(rng.choice(STATIONS), running_ms=slot_ms * 2 // 3, green_ms=GREEN_MS)
        section.run(began_ms + train * slot_ms - section.pair.now_ms + rng.randrange(200))
    counts = [section.counts(station) for station in STATIONS]
    return {
        "trains": section.seen["departures with block"],
        "restores": section.seen["restores"],
        "accident presses": sum(int(section.read(station)["count"]) for station in STATIONS),
        "presses repeated": section.seen["presses repeated"],
        "erases": len(erases),
        "permits dropped": section.seen["permits dropped"],
        "alarms": sum(alarm.rises for alarm in alarms),
        "frames received": sum(count["good"] for count in counts),
        "frames lost": sum(count["lost"] for count in counts),
    }


if __name__ == "__main__":
    print("24 hours with two processors, one frame in ten lost and slow erases (simulated)")
    print(work_day(1, erase_ms=400, processors=2))
