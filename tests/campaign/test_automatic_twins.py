"""With no fault in the instrument, two processors work automatic block without a lock."""

import random

import pytest

from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.formats.ends import OTHER
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import IDLE, scenario_stations, start
from tests.campaign.bad_line import lose


def work(seed, rounds, loss=0.0, erase_ms=0):
    """Both stations set their routes within a few frames of each other, and one train runs."""
    rng = random.Random(seed)
    stations = scenario_stations(processors=2, section="automatic")
    railway = Railway(SimulatedPair(stations, seed), stations)
    start(railway)
    pair = railway.pair
    pair.channels[0].tamper = lose(rng, loss)
    for name, end in pair.ends.items():
        end.board.before_write = lambda _, name=name: erase_ms and pair.stall(name, erase_ms)

    def do(station, subject, choice, then_ms):
        for each in "AB" if station == "both" else station:
            railway.operate(each, subject, choice)
        railway.run(then_ms)

    def wait_for(condition):
        for _ in range(60):
            shown = {station: railway.read(station) for station in "AB"}
            assert all(it["alarm"] == "dark" for it in shown.values()), shown
            if found := condition(shown):
                return found
            railway.run(100)
        raise AssertionError(shown)

    for _ in range(rounds):
        first = rng.choice("AB")
        do(first, "exit", "set", rng.randrange(120))
        do(OTHER[first], "exit", "set", 0)
        (sender,) = wait_for(lambda it: [s for s in it if it[s]["depart"] in ("yellow", "green")])
        receiver = OTHER[sender]
        do(receiver, "exit", "released", 0)
        wait_for(lambda it, sender=sender: it[sender]["permit"] == "yes")
        do(sender, "track", "occupied", rng.randrange(100))
        do("both", "section", "occupied", 500)
        do(sender, "track", "clear", 1100)
        do(sender, "exit", "released", 0)
        do(receiver, "home", "set", 500)
        do(receiver, "track", "occupied", 500)
        do("both", "section", "clear", 0)
        do(receiver, "track", "clear", 0)
        do(receiver, "home", "released", 0)
        wait_for(lambda it: all(IDLE.items() <= shown.items() for shown in it.values()))
        railway.run(rng.randrange(600))


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "loss", "erase_ms"), [(4, 0, 0), (5, 0.1, 45)])
def test_requests_that_cross_are_decided_alike_in_both_lanes(seed, loss, erase_ms):
    work(seed, 15, loss, erase_ms)
