"""Station files and scenario words for a pulse line, and the tools that refuse one."""

import re
import subprocess
import sys

import pytest

from block64d.vital.settings import Settings
from block64d_tools.cli import main
from block64d_tools.errors import UserError
from block64d_tools.formats.scenario.parser import parse_scenario
from block64d_tools.formats.station.lanes import board_values
from block64d_tools.formats.station.reader import read_station
from block64d_tools.jobs.bench.rig import why_unsuited
from block64d_tools.jobs.scenarios.start import scenario_stations


@pytest.fixture
def files(tmp_path, capsys):
    assert main(["init", str(tmp_path), "--stations", "甲", "乙", "--line", "pulses"]) == 0
    capsys.readouterr()
    return tmp_path / "a.toml", tmp_path / "b.toml"


def change(path, setting):
    text = re.sub(f"(?m)^{setting.split()[0]} = .*$", "", path.read_text("utf-8"))
    path.write_text(f"{setting}\n{text}", "utf-8")


def test_a_new_pair_has_no_key_and_matches(files, capsys):
    assert main(["check", *map(str, files), "--lang", "en"]) == 0
    said = capsys.readouterr().out
    assert 'line = "pulses"' in said
    assert not re.search("link_key|baud|link1", said + files[0].read_text("utf-8"))


@pytest.mark.parametrize(
    ("setting", "gps"),
    [
        ("bell = 'rules'", [0, 1, 4, 5]),
        ("board = 'carrier'", [0, 1, 15, 28]),
        ("processors = 2", [0, 1, 15, 28]),
    ],
)
def test_the_pins(files, setting, gps):
    change(files[0], setting)
    for values in board_values(read_station(files[0]).values):
        pins = Settings(values).pins
        assert [pins[n] for n in ("send_plus", "hear_plus", "send_minus", "hear_minus")] == gps
        assert "link_key" not in values


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (['rules = "vietnam"'], 'rules: this value does not go with line = "pulses"$'),
        (['section = "automatic"'], "section: this value does not go"),
        (['section = "checked"', "section_fitted = false"], "section_fitted: this value"),
        (["channels = 2"], "channels: this value"),
        (["pulse_ms = 3001"], "pulse_ms: must be a whole number from 1000 to 3000$"),
        (["shortest_pulse_ms = 299"], "from 300 to 2500"),
        (['longest_pulse_ms = "12000 ms"'], "write longest_pulse_ms = 12000"),
        (['line = "pulse"'], 'line: must be one of serial, pulses.*"pulses"'),
        (['line = "serial"'], "link_key: missing"),
    ],
)
def test_what_does_not_go_with_it_is_named(files, settings, message):
    for setting in settings:
        change(files[0], setting)
    with pytest.raises(UserError, match=message):
        read_station(files[0])


@pytest.mark.parametrize(
    ("setting", "message"),
    [("pulse_ms = 1399", "sends 1399, but the other accepts 1000"), ("processors = 2", "match.")],
)
def test_two_instruments_need_agree_only_on_the_pulses(files, capsys, setting, message):
    change(files[0], setting)
    assert main(["check", *map(str, files), "--lang", "en"]) == (message != "match.")
    assert message in capsys.readouterr().out


def test_peer_refuses_a_pulse_station(files, capsys):
    assert main(["peer", "unopened", str(files[0]), "--lang", "en"]) == 2
    assert "pulse line" in capsys.readouterr().err


def test_the_rig_skips_a_pulse_scenario():
    scenario = parse_scenario("set line pulses\nexpect A permit=no", "test")
    assert why_unsuited(scenario, scenario_stations()) == "written for line = pulses"


RELAY = "set line pulses\nset far relay\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("set far relay", '"set far relay" needs "set line pulses"'),
        ("link swap", '1: "link swap" needs "set line pulses"'),
        ("link stray A plus", '"link stray" needs'),
        (RELAY + "link noise 2%", '3: "link noise" does not go with'),
        (RELAY + "set rules vietnam", '"set rules vietnam" does not go with'),
        (RELAY + "set section automatic", '"set section automatic" does not go with'),
        (RELAY + "expect B alarm=dark", 'B is a relay set, which has no "alarm"'),
        (RELAY + "B key out", 'has no "key"'),
        (RELAY + "set processors 2\nB2 power off", 'has no "B2"'),
    ],
)
def test_words_that_do_not_go_together_are_refused(text, message):
    with pytest.raises(UserError, match=re.escape(message)):
        parse_scenario(text + "\nexpect A permit=no", "test")


def test_a_scenario_is_printed_as_it_is_read():
    text = "link swap\nlink stray B minus\nlink stray A plus for 0.5s then 1s\nexpect B bell=no\n"
    assert str(parse_scenario(RELAY + text, "test")).endswith(RELAY + text)


@pytest.mark.parametrize(("line", "unused"), [("serial", "pulse"), ("pulses", "serial_link")])
def test_a_board_loads_only_its_own_kind_of_line(line, unused):
    program = f"""
import random, sys
from block64d.program import Program
from block64d.vital.settings import Settings
from block64d_tools.boards.simulated.board import SimulatedBoard
board = SimulatedBoard(lambda: 0, lambda *_: None, lambda *_: None, random.Random())
Program(board, Settings({scenario_stations(line=line)["A"]}))
print(*sys.modules)
"""
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout
    assert b"block64d.vital.instrument" in loaded
    assert unused.encode() not in loaded
