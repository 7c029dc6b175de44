"""The commands against emulated Picos that are one of two."""

import json

import pytest

from block64d.installation import STATION_FILE
from block64d.vital import events
from block64d_tools.formats.station.lanes import board_values
from block64d_tools.formats.station.reader import read_station
from block64d_tools.jobs.diagnostics.findings import diagnose
from block64d_tools.jobs.diagnostics.observation import observe
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests import released
from tests.host_tools.bench.emulated import bench, failures, use_stepped_ports
from tests.rp2040.board_files import files_on
from tests.rp2040.working import Section

pytestmark = pytest.mark.slow

FIRST, SECOND = board_values(scenario_stations(processors=2)["A"])


@pytest.mark.parametrize(
    ("values", "lines"),
    [
        pytest.param(
            FIRST,
            ["PASS GP16 depart_yellow (pin 21) -> GP3 restore", "PASS channel 1 at 9600"],
            marks=pytest.mark.exhaustive,
        ),
        (SECOND, ["PASS GP16 bell (pin 21) -> GP3 restore", "PASS channel 2 at 9600"]),
    ],
)
def test_the_plug_tries_each_processor_by_its_own_pins(command, monkeypatch, values, lines):
    with bench(values) as (wires, board):
        use_stepped_ports(monkeypatch, pico=board)
        wires.plug(board)
        said = command(None, "selftest", "pico", "--baud", 9600)
        both = ["PASS twin wire at 460800 baud: 0 of 2048", "PASS watchdog"]
        assert [line for line in lines + both if line not in said] == []
        assert ("DS3231" in said) == (values is SECOND)

        wires.part((board, "link2_tx"), (board, "link2_rx"))
        said = command(None, "selftest", "pico", "--baud", 9600, exit_status=1)
        assert failures(said) == ["GP4 twin_tx (pin 6) -> GP5 twin_rx (pin 7): open"]
        assert "SKIP twin wire" in said


@pytest.mark.exhaustive
def test_the_modem_test_goes_by_whose_line_it_is(command, monkeypatch):
    with bench(SECOND | {"channels": 2}) as (wires, board):
        use_stepped_ports(monkeypatch, pico=board)
        wires.join((board, "link1_tx"), (board, "link1_rx"))
        assert "PASS channel 2 at 9600" in command(None, "selftest", "pico", "--modem", 2)
        said = command(None, "selftest", "pico", "--modem", 1, exit_status=2)
        assert "channel 1 is wired to processor 1" in said


@pytest.mark.exhaustive
def test_the_rig_refuses_one_of_two(command, monkeypatch):
    with bench(None, FIRST) as (wires, rig, board):
        use_stepped_ports(monkeypatch, rig=rig, pico=board)
        wires.rig(rig, board)
        ports = ("--port", "rig", "--instrument", "pico")
        scenarios = "tests/scenarios/two-processors"
        said = command(None, "run", "--target", "rig", *ports, scenarios, exit_status=1)
        assert "is one of two processors" in said


@pytest.mark.exhaustive
def test_a_neighbour_with_the_released_firmware():
    with Section({"processors": 2}) as section:
        section.boards["B1"].flash.set_image(released.installed_image(scenario_stations()["B"]))
        section.do("A power on", "B1 power on", then_ms=2500)
        for port, code in (("A2", "different_processors"), ("B1", "different_protocol")):
            found = diagnose(observe(section.client(port)))
            assert [finding.code for finding in found if finding.is_fault] == [code]


@pytest.mark.exhaustive
def test_four_boards_are_installed_from_two_files_and_work_a_train(command, tmp_path):
    command(None, "init", tmp_path, "--stations", "二连", "扎门乌德", "--processors", 2)
    with Section({"processors": 2}) as section:
        section.do("A service off", "A case open", "B service off", "B case open")
        for name, board in section.boards.items():  # one at a time, which is quicker
            section.do(f"{name} power on", then_ms=1500)
            path = tmp_path / f"{name[0].lower()}.toml"
            with section.emulated.live(section.follow) as live:
                port = live.usb_socket(board)
                assert "Warning" not in command(None, "install", port, path, "--processor", name[1])
            section.do(f"{name} power off")
        section.do("A service on", "A case shut", "B service on", "B case shut")
        section.start(cold=True)
        section.do("A press accident", then_ms=2000)
        section.green()
        status = section.client("A2").status()
        assert (status.station, status.lamp("depart"), status.permit) == ("二连", "green", True)
        section.depart()
        assert section.client("B2").status().lamp("receive") == "red"
        section.arrive()

        assert events.PRESS_MISSED not in [r.kind for r in section.client("A1").records()]

        section.client("A1").set_clock(1_800_000_000)
        section.run(2500)
        assert 1_800_000_002 <= section.client("A2").status().time_ms / 1000 < 1_800_000_005
        link_key = read_station(tmp_path / "a.toml").values["link_key"]
        stored = {name: files_on(board)[STATION_FILE] for name, board in section.boards.items()}
    keys = {name: json.loads(data)["link_key"] for name, data in stored.items()}
    assert keys["A1"] == keys["B1"] != keys["A2"] == keys["B2"]
    assert link_key not in keys.values()
