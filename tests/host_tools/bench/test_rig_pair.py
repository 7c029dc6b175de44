from pathlib import Path
from types import SimpleNamespace

import pytest

from block64d.vital.settings import Settings
from block64d_tools import language
from block64d_tools.errors import UserError
from block64d_tools.formats.scenario.finder import read_scenarios
from block64d_tools.jobs.bench import rig as rig_module
from block64d_tools.jobs.bench.far_station import neighbour_of
from block64d_tools.jobs.bench.installed_firmware import Installed
from block64d_tools.jobs.bench.rig import run_on_rig, why_unsuited
from block64d_tools.jobs.bench.rig_wiring import refuse_unwired_pins
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.host_tools.bench.simulated_rig import SimulatedRig

FOLDER = Path(__file__).parents[2] / "scenarios"
PATHS = sorted([*FOLDER.glob("*.scn"), *FOLDER.glob("section/acceptance-*.scn")])
SHORT = [each for each in read_scenarios(PATHS) if each.duration_ms < 100_000]
STATION = scenario_stations()["A"]


@pytest.fixture(autouse=True)
def english():
    language.choose("en")


def scenario(name):
    return read_scenarios([FOLDER / f"{name}.scn"])[0]


@pytest.mark.slow
@pytest.mark.parametrize("played", SHORT, ids=lambda each: Path(each.source).stem)
def test_the_rigs_lead_changes_the_outcome_of_no_scenario(played):
    values = scenario_stations(**played.settings)["A"]
    assert run_on_rig(SimulatedRig(values), values, played).failure is None


@pytest.mark.parametrize(
    "changes", [{}, {"priority": False, "channels": 2}, {"pins": {"bell": 2, "block": 15}}]
)
def test_an_instrument_is_worked_as_it_is_installed(changes):
    values = {**STATION, "station": "二连", "link_key": bytes(range(32)).hex(), **changes}
    assert run_on_rig(SimulatedRig(values), values, scenario("link-cut-at-green")).failure is None


def test_an_instrument_with_two_lamps_swapped_fails():
    swapped = {**STATION, "pins": {"depart_yellow": 17, "depart_green": 16}}
    result = run_on_rig(SimulatedRig(swapped), STATION, scenario("normal-train"))
    assert result.failure.endswith("expected A depart=yellow, seen depart=green")


class LateRig(SimulatedRig):
    def __init__(self, *delays_ms):
        super().__init__(STATION)
        self.delays_ms = list(delays_ms)

    def read_line(self):
        line = super().read_line()
        return b"end %d" % self.delays_ms.pop(0) if line.startswith(b"end") else line


def test_a_run_that_fell_behind_is_repeated_and_never_passes(capsys):
    rig = LateRig(40, 3)
    assert run_on_rig(rig, STATION, scenario("both-request")).failure is None
    assert rig.delays_ms == []
    assert "fell 40 ms behind" in capsys.readouterr().err
    with pytest.raises(UserError, match="cannot keep up"):
        run_on_rig(LateRig(40, 40, 40), STATION, scenario("both-request"))


@pytest.mark.parametrize(
    ("changes", "name", "reason"),
    [
        ({}, "vietnam-cancel", "written for rules = vietnam"),
        ({"bell": "relay"}, "normal-train", "written for bell = rules"),
        ({"priority": False}, "both-request", "written for priority = true"),
        ({"priority": False}, "normal-train", ""),
        ({}, "section/automatic-cancel", "written for section = automatic"),
        ({"section": "automatic"}, "normal-train", "written for section = none"),
        ({"section": "checked"}, "normal-train", ""),
        (
            {"section": "checked"},
            "section/section-only-one-end-has-the-contact",
            "written for contact = B",
        ),
        ({"key_fitted": False}, "banking-engine", "written for key_fitted = true"),
    ],
)
def test_only_a_scenario_that_rests_on_another_setting_is_skipped(changes, name, reason):
    values = {**STATION, **changes}
    assert why_unsuited(scenario(name), {"A": values, "B": neighbour_of(values)}) == reason


def test_a_scenario_that_is_simply_wrong_is_not_skipped(tmp_path):
    (tmp_path / "wrong.scn").write_text("expect A permit=yes")
    values = {**STATION, "priority": False}
    (wrong,) = read_scenarios([tmp_path])
    assert why_unsuited(wrong, {"A": values, "B": neighbour_of(values)}) == ""


def test_a_pin_that_the_rig_does_not_reach_is_named():
    with pytest.raises(UserError, match=r"GP26 bell \(pin 31\), GP12 link1_tx \(pin 16\)"):
        refuse_unwired_pins({"block": 15, "bell": 26, "link1_tx": 12, "link1_rx": 1})


def test_the_section_is_worked_on_the_pins_that_the_rig_has_to_spare():
    values = {**STATION, "section": "checked"}
    refuse_unwired_pins(Settings(values).pins)
    played = scenario("section/counter-fails-and-is-bypassed")
    assert run_on_rig(SimulatedRig(values), values, played).failure is None
    with pytest.raises(UserError, match=r"work them: GP26 section \(pin 31\)\.$"):
        refuse_unwired_pins(Settings({**values, "channels": 2}).pins)


def test_the_instrument_is_the_one_other_pico(monkeypatch):
    def port(device, serial_number, vid=0x2E8A):
        return SimpleNamespace(device=device, serial_number=serial_number, vid=vid, pid=5)

    ports = [port("COM3", "E661AA"), port("COM4", "E661BB"), port("COM5", None, vid=0x0403)]
    monkeypatch.setattr(rig_module.port_names.list_ports, "comports", lambda: ports)
    rig = Installed("e661aa", "MicroPython")
    assert rig_module._other_pico(rig) == "COM4"
    ports.append(port("COM6", "E661CC"))
    with pytest.raises(UserError, match=r"--instrument .*COM4, COM6"):
        rig_module._other_pico(rig)
