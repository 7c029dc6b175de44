"""One station file for two boards: init, check and what install does before it connects."""

import pytest

from block64d.vital.settings import Settings
from block64d_tools.boards.install.history import remember
from block64d_tools.formats.station.lanes import board_values, usual_pins
from block64d_tools.formats.station.reader import read_station
from block64d_tools.jobs.bench.pin_names import pin_name


@pytest.fixture
def init(command, tmp_path):
    def write(*options):
        command(None, "init", tmp_path, "--stations", "A", "B", *options)
        return tmp_path / "a.toml"

    return write


def boards(path):
    return [Settings(values) for values in board_values(read_station(path).values)]


@pytest.mark.parametrize(
    "options",
    [("--processors", 2), ("--board", "carrier"), ("--processors", 2, "--line", "pulses")],
)
def test_the_pins_in_a_new_files_comments_are_its_defaults(init, options):
    path = init(*options)
    before = [board.pins for board in boards(path)]
    assert {pins["bell"] for pins in before if "bell" in pins} == {16 if 2 in options else 4}
    settings, _, pins = path.read_text("utf-8").rpartition("[pins]")
    path.write_text(settings + "[pins]" + pins.replace("# ", ""), "utf-8")
    assert [board.pins for board in boards(path)] == before


@pytest.mark.parametrize("line", ["serial", "pulses"])
def test_the_self_test_has_a_name_for_every_pin(line):
    for function, gp in usual_pins(2, "carrier", line).items():
        assert pin_name(gp, function).startswith(f"GP{gp} {function} ")


def test_the_files_own_gloss_for_the_board_is_understood(init):
    path = init()
    path.write_text(path.read_text("utf-8").replace('= "breadboard"', '= "载板"'), "utf-8")
    assert boards(path)[0].pins["bell"] == 4


def test_check_shows_each_processors_pins(command, init):
    path = init("--processors", 2)
    path.write_text(path.read_text("utf-8") + "counter = 27\n", "utf-8")
    settings, first, second = command(None, "check", path).split("# Processor")
    assert settings.split("[pins]")[1].split() == ["counter=GP27"]
    assert {"twin_tx=GP4", "depart_yellow=GP16", "link1_tx=GP0"} <= set(first.split())
    assert {"twin_tx=GP4", "bell=GP16", "counter=GP27"} <= set(second.split())
    assert "bell" not in first
    assert "link1_tx" not in second


@pytest.mark.parametrize(
    ("processors", "option", "refusal"),
    [(2, (), "say which board this is"), (1, ("--processor", 1), "leave --processor out")],
)
def test_install_needs_the_number_with_two_and_refuses_it_with_one(
    command, init, processors, option, refusal
):
    path = init("--processors", processors)
    assert refusal in command(None, "install", path.with_name("port"), path, *option, exit_status=2)


@pytest.mark.parametrize("line", ["serial", "pulses"])
def test_two_boards_may_share_a_file_but_not_a_number(init, line):
    first, second = boards(init("--processors", 2, "--line", line))
    assert remember("1111", first) == []
    (warning,) = remember("2222", first)
    assert all(words in warning for words in ("A, processor 1", "1111", "--processor 2"))
    assert remember("2222", second) == remember("1111", first) == []
