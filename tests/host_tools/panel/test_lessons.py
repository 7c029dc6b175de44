import re
from dataclasses import replace

import pytest

from block64d_tools import language
from block64d_tools.pages.panel.interlocking import RefusedError
from block64d_tools.pages.panel.lessons import LESSONS
from tests.host_tools.panel.playing import Panel, failures

# But not the article that begins a sentence.
BARE_LETTER = r"(?<![A-Za-z])(B|(?<!^)(?<!\. )A)(?![A-Za-z])"
NORMAL = LESSONS["normal-train"]


def begin(lesson, **options):
    return Panel(lesson.opening, lesson=lesson, **options)


def step(panel):
    panel.world.lesson.go_on(one_step=True)
    panel.world.run(60_000)


def play_through(panel):
    """Gives the time at which each stage began, and that of the end."""
    play, times_ms = panel.world.lesson, [panel.railway.pair.now_ms]
    for stage in play.lesson.stages:
        times_ms.append(times_ms[-1] + play.lesson.scenario(stage).duration_ms)
    panel.world.run(times_ms[-1] - times_ms[0] + 100)
    assert (play.state, play.failure) == ("passed", ""), play.stage.text
    return times_ms


@pytest.mark.parametrize("name", LESSONS)
@pytest.mark.parametrize(
    "seed",
    [0, *(pytest.param(n, marks=[pytest.mark.slow, pytest.mark.exhaustive]) for n in (1, 2, 3))],
)
def test_every_step_shows_what_it_says(name, seed):
    panel = begin(LESSONS[name], seed=seed)
    times_ms = play_through(panel)
    panel.watch(100)
    for stage, began_ms, ended_ms in zip(
        LESSONS[name].stages, times_ms, times_ms[1:], strict=False
    ):
        recorded = {
            (entry.station, entry.record.kind, entry.record.reason)
            for entry in panel.timeline.entries
            if began_ms <= entry.time_ms <= ended_ms
        }
        assert set(stage.records) <= recorded, stage.text


@pytest.mark.slow
@pytest.mark.exhaustive
@pytest.mark.parametrize("name", ["power-cut", "welded-relay", "relay-set-receives"])
def test_lessons_with_close_timing_play_on_emulated_boards(name):
    panel = begin(LESSONS[name], target="rp2040")
    try:
        play_through(panel)
    finally:
        panel.railway.pair.close()


@pytest.mark.parametrize("name", ["shorted-input", "automatic-train", "relay-set-sends"])
@pytest.mark.slow
def test_a_lesson_can_be_saved_as_a_scenario(name):
    panel = begin(LESSONS[name])
    play_through(panel)
    text = panel.saved()
    assert "\nA track occupied" in text
    assert text.count("\nexpect") >= 10
    assert failures(text, [20]) == []


@pytest.mark.parametrize("code", ["en", "zh"])
def test_no_explanation_calls_a_station_by_its_letter(code):
    with language.speaking(code):
        texts = [
            stage.text.say(west="west", east="east")
            for lesson in LESSONS.values()
            for stage in lesson.stages
        ]
    assert [text for text in texts if re.search(BARE_LETTER, text)] == []


@pytest.mark.parametrize(
    ("wrong", "failure"),
    [
        (
            {"script": "A press block; expect A depart=green"},
            "expect A depart=green ≠ depart=yellow",
        ),
        ({"shows": {"A exit_signal": "clear"}}, "A exit_signal=clear ≠ danger"),
    ],
)
def test_a_step_that_does_not_come_true_ends_the_lesson(wrong, failure):
    first, second, *rest = NORMAL.stages
    panel = begin(replace(NORMAL, stages=(first, replace(second, **wrong), *rest)))
    panel.world.run(15_000)
    shown = panel.view.frame()["lesson"]
    assert (shown["state"], shown["step"], shown["failure"]) == ("failed", 2, failure)


def test_a_step_stops_time_with_its_own_result_and_words_in_view():
    panel = begin(NORMAL, names=["二连", "扎门乌德"])
    step(panel)
    step(panel)
    shown = panel.view.frame()
    assert (shown["lesson"]["state"], shown["lesson"]["step"], shown["clock"]) == (
        "paused",
        2,
        "0:11",
    )
    assert shown["lesson"]["text"]["zh"].startswith("二连按下闭塞按钮，请求发车。扎门乌德")
    panel.world.run(5000)
    assert (panel.view.frame()["clock"], panel.lamps()) == ("0:11", "yellow dark | dark yellow")
    panel.world.lesson.go_on()
    panel.world.run(8000)
    assert panel.view.frame()["lesson"]["step"] == 4


def test_after_a_lesson_the_user_goes_on_with_one_train():
    panel = begin(LESSONS["mistaken-restore"])
    with pytest.raises(RefusedError, match="lesson is playing"):
        panel.work("B home set")
    play_through(panel)
    panel.work("B home set", then_ms=10_000)
    assert panel.states("train", "danger") == "at B | none"
    assert panel.view.frame()["lesson"] is None
