"""The pulse line on real MicroPython, against the relay model."""

from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from block64d.vital.timing import WATCHDOG_MS
from block64d_tools.boards.emulated_pair import EmulatedPair
from block64d_tools.boards.install.bundle import MAIN_FILE, program_files
from block64d_tools.boards.installed_image import installed_image
from block64d_tools.boards.pair import Line
from block64d_tools.boards.pulses.relay_set import MINUS, RelaySet
from block64d_tools.boards.targets import open_pair
from block64d_tools.formats.scenario.parser import read_scenario
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.runner import run_scenario
from block64d_tools.jobs.scenarios.start import scenario_stations, start
from tests.rp2040.test_program_stops import SABOTEUR, TRIGGER_PIN

pytestmark = pytest.mark.slow


@pytest.mark.exhaustive
def test_a_train_to_a_relay_set():
    path = Path(__file__).parents[1] / "scenarios/pulses/train-to-a-relay-set.scn"
    assert run_scenario(read_scenario(path), partial(open_pair, "rp2040")).failure is None


@pytest.mark.exhaustive
def test_two_processors_hold_the_permit_through_hum():
    stations = scenario_stations(line="pulses", far="relay", processors=2)
    with closing(EmulatedPair(stations)) as pair:
        railway = Railway(pair, stations, {"B": RelaySet()})
        start(railway)
        for station, wait_ms in (("A", 5000), ("B", 2500)):
            railway.operate(station, "press", "block")
            railway.run(wait_ms)
        railway.set_line(Line(hum_hz=50))
        for _ in range(300):
            railway.run(5)
            assert railway.read("A")["permit"] == "yes"


@pytest.mark.parametrize(
    ("fault", "stops_within_ms"),
    [pytest.param("throw", 30, marks=pytest.mark.exhaustive), ("hang_deaf", WATCHDOG_MS + 20)],
)
def test_a_stopped_program_leaves_no_pin_sending(fault, stops_within_ms):
    stations = scenario_stations(line="pulses", far="relay")
    program = dict(program_files())
    program[MAIN_FILE] = (SABOTEUR % (TRIGGER_PIN, fault)).encode() + program[MAIN_FILE]
    with closing(EmulatedPair(stations)) as pair:
        board = pair.boards["A"]
        board.flash.set_image(installed_image(stations["A"], program=program))
        railway = Railway(pair, stations, {"B": RelaySet()})
        start(railway, cold=True)
        railway.operate("A", "press", "accident")
        railway.run(1000)
        assert railway.pulses.sending["A"] == MINUS
        board.drive(TRIGGER_PIN, False)
        railway.run(stops_within_ms)
        assert not railway.pulses.sending["A"]
        edges = railway.run(5500 - stops_within_ms)  # until it has started again
        pins = railway.ends["A"].settings.pins
        assert not {e.pin for e in edges if e.station == "A"} & {
            pins["send_plus"],
            pins["send_minus"],
        }
        assert railway.read("A")["depart"] == "red"
