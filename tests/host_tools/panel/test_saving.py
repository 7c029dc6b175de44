import random
from pathlib import Path

import pytest

from block64d_tools.formats.scenario.parser import parse_scenario, read_scenario
from block64d_tools.formats.scenario.steps import Expectation, Scenario
from block64d_tools.formats.textfile import SIZE_LIMIT
from block64d_tools.pages.panel import controls, recording
from block64d_tools.pages.panel.interlocking import RefusedError
from tests.host_tools.panel.playing import SET_UPS, Panel, failures, set_up

SCENARIOS = Path(__file__).parents[2] / "scenarios"
UNCHECKED = "# Nothing is checked from here on"
# The times at which the firmware changes its mind: debounce, press, notice, time-out and so on.
EDGES_MS = (0, 30, 300, 600, 1000, 1030, 1070, 1300, 1500, 2000, 2500)


def test_a_train_is_saved_with_what_the_pins_showed():
    panel = Panel(Scenario("", (), "vietnam", "relay"))
    panel.work("A press block", "B press block", "B home set", then_ms=1500)
    panel.work("A exit set", then_ms=20_000)
    panel.work("B press restore")
    text = panel.saved()
    assert text.startswith("format 1\nset rules vietnam\nset bell relay\nexpect A depart=dark")
    assert (
        "B press block then 1.5s\n"
        "expect A depart=green receive=dark permit=yes alarm=dark count=0\n"
        "expect B depart=dark receive=green permit=no alarm=dark count=0\n"
    ) in text
    assert "expect B depart=red receive=red" in text
    assert text.endswith("expect B depart=dark receive=dark permit=no alarm=dark count=0\n")
    assert failures(text, range(20, 24)) == []


def test_faults_are_saved_and_checked():
    panel = Panel()
    panel.work("link cut", "link sound", "A power off", "A power on", then_ms=5000)
    panel.work("A seal broken", "A press accident", "B key out")
    text = panel.saved()
    assert UNCHECKED not in text
    assert "expect A depart=red receive=dark permit=no alarm=steady count=0" in text
    assert "expect A depart=dark receive=dark permit=no alarm=flashing count=1" in text
    assert failures(text, range(20, 24)) == []


@pytest.mark.parametrize("cold", [False, True])
def test_an_untouched_panel_saves_a_valid_file(cold):
    assert failures(Panel(Scenario("", (), cold=cold)).saved(), [20]) == []


def test_nothing_is_expected_of_a_press_at_the_edge_of_its_second():
    panel = Panel()
    panel.work("A press block", then_ms=1070)
    panel.work("B press block", "A exit set")
    checked, _, unchecked = panel.saved().partition(UNCHECKED)
    assert "depart=yellow" in checked
    assert "B press block" in unchecked
    assert "expect" not in unchecked


def test_nothing_is_expected_after_noise():
    panel = Panel()
    panel.work("link noise 0.5%", "A press block")
    assert panel.saved().partition(UNCHECKED)[2].endswith("then 2s\nA press block\n")


def test_a_long_pause_is_shortened():
    panel = Panel()
    panel.work("A power off", "B power off", then_ms=0)
    panel.railway.pair.run(30 * 3_600_000)
    assert "B power off then 1260s\n" in panel.saved()


def test_a_full_recording_keeps_its_beginning_and_can_be_read_back():
    panel = Panel()
    panel.work(*["A service off", "A service on"] * (recording.MOST_ACTIONS // 2), then_ms=0)
    assert not panel.view.frame()["recording_full"]
    panel.work("A key out", "A key in", then_ms=0)
    assert panel.view.frame()["recording_full"]
    steps = parse_scenario(panel.saved(), "saved").steps
    assert sum(not isinstance(step.what, Expectation) for step in steps) == recording.MOST_ACTIONS
    longest_action = "both release accident then 1259.999s\n"
    longest_check = "expect A depart=yellow receive=yellow permit=yes alarm=flashing count=1000\n"
    assert (recording.MOST_ACTIONS + 3) * len(longest_action + 2 * longest_check) < SIZE_LIMIT


def random_session(seed, words=""):
    """Half sense and half mischief, much of it at the very edge of a time limit."""
    rng = random.Random(seed)
    rules, bell = rng.choice(["border", "vietnam"]), rng.choice(["rules", "relay"])
    start = "cold" if rng.random() < 0.2 else "idle"
    panel = Panel(set_up(f"rules={rules} bell={bell} start={start} {words}"), seed)
    mischief = [name for name in panel.fitted() if "noise" not in name]
    panel.work("A seal broken", "B seal broken", then_ms=0)
    for _ in range(20):
        name = panel.hint().control if rng.random() < 0.6 else rng.choice(mischief)
        if name in controls.CONTROLS:
            panel.try_to_work(name)
        if rng.random() < 0.5:
            panel.world.run(max(rng.choice(EDGES_MS) + rng.randrange(-40, 41), 0))
        else:
            panel.watch(rng.randrange(1000, 5000))
    return panel.saved()


@pytest.mark.parametrize(
    "seeds",
    [range(4), pytest.param(range(4, 16), marks=pytest.mark.slow)],
    ids=["few", "many"],
)
def test_random_sessions_replay_with_other_scan_phases(seeds):
    checks = 0
    for seed in seeds:
        text = random_session(seed)
        assert failures(text, range(100 + 3 * seed, 103 + 3 * seed)) == [], text
        checks += text.count("\nexpect")
    assert checks > 10 * len(seeds)


@pytest.mark.slow
@pytest.mark.exhaustive
@pytest.mark.parametrize("words", SET_UPS)
@pytest.mark.parametrize("seed", range(3))
def test_random_sessions_replay_in_every_set_up(words, seed):
    text = random_session(seed, words)
    assert failures(text, [100 + seed, 200 + seed]) == [], text


@pytest.mark.parametrize(
    "name", ["normal-train", "both-request", "power-up", "split-restore", "vietnam-one-officer"]
)
def test_a_scenario_is_played_as_run_plays_it(name):
    scenario = read_scenario(SCENARIOS / f"{name}.scn")
    panel = Panel(scenario)
    with pytest.raises(RefusedError, match="scenario is playing"):
        panel.work("A press block")
    panel.watch(scenario.duration_ms + 100)
    assert panel.view.frame()["playback"]["state"] == "passed"


def test_a_played_scenario_stops_at_its_first_failure_and_leaves_the_panels_to_the_user():
    text = "A track occupied\nexpect A depart=green\nA key out"
    panel = Panel(parse_scenario(text, "mine.scn"))
    panel.watch(5000)
    assert panel.view.frame()["playback"]["text"]["en"] == (
        "Failed at mine.scn:2: expect A depart=green; seen depart=dark"
    )
    panel.work("A train here")
    assert panel.actions() == ["A track occupied"]
    assert panel.hint().control == "A track clear"


def test_taking_over_from_a_scenario_lets_go_of_its_buttons():
    panel = Panel(parse_scenario("A hold restore\nexpect A depart=dark", "mine.scn"))
    panel.watch(3000)
    panel.work("B case open", "A press block")
    assert panel.lamps() == "yellow dark | dark yellow"
    assert panel.view.frame()["playback"] is None
