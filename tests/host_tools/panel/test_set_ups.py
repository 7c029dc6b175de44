"""Two processors and the axle counter, worked by hand."""

import pytest

from block64d_tools.formats.scenario.parser import parse_scenario
from block64d_tools.pages.panel import controls
from block64d_tools.pages.panel.interlocking import RefusedError
from tests.host_tools.panel.playing import Panel, failures, set_up

BLOCK = ("A press block", "B press block")


def test_one_sound_processor_keeps_the_signal_at_danger_beside_a_welded_relay():
    panel = Panel(set_up("processors=2"))
    panel.work(*BLOCK, "A1 relay stuck")
    assert panel.states("A1 relay", "A2 relay", "A ktj") == "up | up | up"
    panel.work("A2 power off", "A exit set")
    assert panel.states("A1 relay", "A2 relay", "A ktj") == "up | down | down"
    assert panel.states("A power", "A exit_signal", "train") == "on | danger | at A"
    panel.watch(100)
    assert panel.hint().control == "A2 power on"
    text = panel.saved()
    assert {"set processors 2", "A1 relay stuck"} <= set(text.splitlines())
    assert failures(text, [20]) == []


@pytest.mark.parametrize("board", ["A1", "A2"])
def test_a_stuck_input_is_shown_at_its_processor_and_named_by_the_hint(board):
    panel = Panel(set_up("processors=2"))
    panel.work(f"{board} track frozen", "A track occupied", then_ms=100)
    wanted = "clear | occupied" if board == "A1" else "occupied | clear"
    assert panel.states("A1 track", "A2 track") == wanted
    assert f"{board} track frozen" in controls.in_effect(panel.world)
    panel.work("A track clear", then_ms=0)
    panel.watch(100)
    assert panel.hint().control == f"{board} track sound"


def test_the_journals_of_two_processors_are_one_but_where_they_differ():
    panel = Panel(set_up("processors=2"))
    panel.work("A press block", "B2 block frozen", "B press block")
    panel.watch(100)
    rows = [row for row in reversed(panel.view.frame()["timeline"]) if row["tone"] != "detail"]
    assert [(row["station"], row["processor"], row["text"]["en"]) for row in rows] == [
        ("B", "", "Request by the other station: done"),
        ("A", "", "Request: done"),
        ("B", "1", "Block button ignored: the other processor saw no press"),
        ("B", "2", "Block button ignored: only the other processor saw a press"),
    ]


def test_the_train_works_the_section_contact_between_the_track_circuits():
    panel = Panel(set_up("section=checked"))
    panel.work(*BLOCK, "B home set")
    panel.work("A exit set", then_ms=17_000)
    panel.work("B press restore")
    assert [each for each in panel.actions() if "track" in each or "section" in each] == [
        "A track occupied",
        "both section occupied",
        "A track clear",
        "B track occupied",
        "both section clear",
        "B track clear",
    ]
    assert panel.lamps() == "dark dark | dark dark"


def test_a_failed_counter_is_bypassed_only_by_both_unsealed_switches():
    panel = Panel(set_up("section=automatic"))
    panel.work("counter failed")
    with pytest.raises(RefusedError, match="sealed"):
        panel.work("A bypass on")
    panel.work("A bypass unsealed", "A bypass on", then_ms=0)
    with pytest.raises(RefusedError, match="only while it is off"):
        panel.work("A bypass sealed")
    followed = []
    for _ in range(6):
        panel.watch(1500)
        followed.append(panel.hint().control)
        panel.work(followed[-1], then_ms=0)
    assert followed == [
        "B bypass unsealed",
        "B bypass on",
        "A seal broken",
        "A press accident",
        *BLOCK,
    ]
    panel.watch(1500)
    assert panel.states("section", "A permit") == "occupied | yes"
    assert failures(panel.saved(), [20]) == []


def test_taking_over_from_a_scenario_mends_what_the_page_cannot():
    text = "set processors 2\nA1 restore frozen then 0s\nA2 track frozen then 0s\n"
    panel = Panel(parse_scenario(text + "B1 hold block then 0.1s\nexpect A permit=no", "mine.scn"))
    panel.world.run(200)
    panel.work("A train here", then_ms=0)
    assert panel.actions()[3:] == ["A1 restore sound", "B1 release block"]


@pytest.mark.parametrize("name", ["A1 power off", "A bypass unsealed", "counter failed"])
def test_a_control_of_another_set_up_is_refused(name):
    with pytest.raises(RefusedError, match="no such control"):
        Panel().work(name)
