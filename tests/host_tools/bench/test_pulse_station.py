"""The bench tools and a board that is installed for a pulse line."""

import pytest

from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.host_tools.bench.emulated import bench, command, use_stepped_ports

pytestmark = [pytest.mark.slow, pytest.mark.exhaustive]
STATION = scenario_stations(line="pulses")["A"]


def test_the_plug_tests_it_but_a_modem_cannot(monkeypatch, capsys):
    with bench(STATION) as (wires, board):
        wires.plug(board)
        board.fit_ds3231()
        use_stepped_ports(monkeypatch, pico=board)
        assert command("selftest", "pico", "--baud", 115200) == 0
        assert command("selftest", "pico", "--modem", 1) == 2
    assert "has a pulse line, and no serial channel" in capsys.readouterr().err


def test_the_rig_refuses_it(monkeypatch, capsys, tmp_path):
    (tmp_path / "idle.scn").write_text("expect A depart=dark")
    with bench(None, STATION) as (wires, rig, board):
        wires.rig(rig, board)
        use_stepped_ports(monkeypatch, rig=rig, instrument=board)
        ports = ("--port", "rig", "--instrument", "instrument")
        assert command("run", "--target", "rig", *ports, tmp_path) == 2
    assert "the rig cannot play a pulse line" in capsys.readouterr().err
