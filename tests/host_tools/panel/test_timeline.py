import random

import pytest

from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.pages.panel import controls, timeline
from tests.host_tools.panel.playing import SET_UPS, Panel, set_up


def story(panel, language="en"):
    rows = reversed(panel.view.frame()["timeline"])
    return [f"{row['station']} {row['text'][language]}" for row in rows if row["tone"] != "detail"]


def test_both_journals_are_merged_in_the_order_of_cause():
    panel = Panel()
    panel.work("A press block")
    panel.watch()
    panel.work("B press block")
    panel.watch()
    assert story(panel) == [
        "B Request by the other station: done",
        "A Request: done",
        "A Accept by the other station: done",
        "B Accept: done",
        "A Permit on",
    ]


@pytest.mark.parametrize("rules", ["border", "vietnam"])
@pytest.mark.parametrize("cold", [False, True])
@pytest.mark.parametrize("station", "AB")
def test_the_counter_and_the_journal_agree(rules, cold, station):
    panel = Panel(Scenario("", (), rules=rules, cold=cold))
    panel.work(f"{station} seal broken", f"{station} press accident")
    panel.watch()
    count = int(panel.view.frame()["states"][f"{station} count"])
    (stepped,) = [row for row in story(panel) if "counter" in row]
    assert stepped.endswith(f"({count})")


def test_a_refusal_is_explained_in_both_languages_and_dated_by_the_pair():
    panel = Panel()
    panel.work("B key out", then_ms=61_000)
    panel.work("A press block", then_ms=5000)
    panel.watch()
    assert story(panel) == ["A Request refused: a key token is out"]
    assert story(panel, "zh") == ["A 请求闭塞被拒绝：本站或邻站的钥匙路签已取出"]
    [row] = [row for row in panel.view.frame()["timeline"] if row["tone"] == "refusal"]
    assert "1:01.0" <= row["time"] <= "1:01.2"


def test_a_refusal_by_the_lamps_is_spelled_out_in_every_phase():
    panel = Panel()
    panel.work("A press restore", "A press block", "A press block", "B press restore")
    panel.work("B press block", "A press block", "B press restore")
    panel.work("A exit set", then_ms=15_000)
    panel.work("A press restore", "B press restore")
    panel.work("B home set", then_ms=8000)
    panel.work("B press block", "B press restore", "A key out", "A press block")
    panel.watch()
    *by_lamps, by_key = [
        row for row in reversed(panel.view.frame()["timeline"]) if row["tone"] == "refusal"
    ]
    assert [row["explanation"]["en"][:24] for row in by_lamps] == [
        "The section is free: the",
        "This station has asked a",
        "Only the station that as",
        "This station has the blo",
        "This station has accepte",
        "A train has left from he",
        "A train is in the sectio",
        "The last train has arriv",
    ]
    assert by_key["explanation"] is None


@pytest.mark.parametrize(
    ("faults", "advice"),
    [
        (["link noise 0.5%", "link delay 2s"], "link delay 0s"),
        (["link noise 20%", "link delay 0.2s"], "link noise 0%"),
        (["link delay 2s", "link loop"], "link sound"),
    ],
)
def test_the_hint_blames_the_fault_that_took_the_link_down(faults, advice):
    panel = Panel()
    panel.work(*faults)
    panel.watch(3000)
    assert panel.hint().control == advice


def test_the_timeline_goes_on_through_a_power_cut():
    panel = Panel()
    for name in ("B power off", "B power on"):
        panel.work(name, then_ms=0)
        panel.watch(4000)
    told = story(panel)
    assert told[:2] == ["A Link down: nothing is heard", "B Started at power-on"]
    assert "A Locked: the other station's instrument has started" in told
    assert len(told) == len(set(told))


def test_a_cold_start_is_part_of_the_story():
    panel = Panel(Scenario("", (), cold=True))
    panel.watch()
    assert {"A Started at power-on", "B Started at power-on"} <= set(story(panel))


def test_only_the_newest_entries_are_kept(monkeypatch):
    monkeypatch.setattr(timeline, "KEPT_ENTRIES", 3)
    panel = Panel()
    panel.work("A press block", "B press block", "A press block")
    panel.watch()
    assert len(panel.timeline.entries) == 3
    assert story(panel)[-1] == "A Request refused: the lamps do not allow it now"


def follow_hints_until_a_train_is_restored(panel):
    followed = []
    for _ in range(120):
        panel.watch(1200)
        hint = panel.hint()
        has_run = "running" in followed and followed[-1] in (
            "restore",
            "releasing",
            "running",
            "pulse",
        )
        if hint.topic in ("request", "automatic") and has_run:
            return followed
        followed.append(hint.topic)
        if hint.control in controls.CONTROLS:
            panel.work(hint.control, then_ms=0)
    pytest.fail(f"the hints led nowhere: {followed}")


def test_the_hints_work_a_train_through():
    followed = follow_hints_until_a_train_is_restored(Panel())
    steps = [topic for topic in dict.fromkeys(followed) if topic not in ("running", "releasing")]
    assert steps == ["request", "accept", "exit set", "home set", "restore"]


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(n, marks=pytest.mark.slow) for n in range(6, 16))]
)
def test_the_hints_lead_out_of_any_muddle(seed):
    lead_out_of_a_muddle(seed)


@pytest.mark.slow
@pytest.mark.parametrize("words", SET_UPS)
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.exhaustive) for n in range(1, 8))]
)
def test_the_hints_lead_out_of_a_muddle_in_every_set_up(words, seed):
    lead_out_of_a_muddle(seed, words)


def lead_out_of_a_muddle(seed, words=""):
    rng = random.Random(seed)
    panel = Panel(set_up(f"rules={rng.choice(['border', 'vietnam'])} {words}"), seed)
    for _ in range(rng.randrange(5, 25)):
        panel.watch(rng.choice([100, 1200]))
        name = panel.hint().control if rng.random() < 0.5 else rng.choice(panel.fitted())
        if name in controls.CONTROLS:
            panel.try_to_work(name)
    follow_hints_until_a_train_is_restored(panel)
    assert panel.lamps() == "dark dark | dark dark"
