import pytest

from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations, start


@pytest.mark.parametrize(("baud", "silent_ms"), [(9600, 1400), (1200, 1000)])
def test_a_late_link_still_leaves_the_accident_restore_its_second(baud, silent_ms):
    stations = scenario_stations(baud=baud)
    pair = SimulatedPair(stations)
    pair.channels[0].tamper = lambda sender, data: [(data, 0)] * (pair.now_ms >= silent_ms)
    railway = Railway(pair, stations)
    start(railway)
    assert railway.read("A")["depart"] == "dark"
