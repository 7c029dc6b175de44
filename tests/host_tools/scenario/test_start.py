import pytest

from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations, start


@pytest.mark.parametrize(("baud", "stall_ms"), [(9600, 1500), (1200, 1000)])
def test_a_late_link_still_leaves_the_accident_restore_its_second(baud, stall_ms):
    stations = scenario_stations(baud=baud)
    railway = Railway(SimulatedPair(stations), stations)
    for station in stations:
        railway.operate(station, "power", "on")
    railway.run(10)
    railway.pair.stall("B", stall_ms)
    start(railway)
    assert railway.read("A")["depart"] == "dark"
