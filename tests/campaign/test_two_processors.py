"""Samples of the evidence for two processors, and proof that its judges can fail."""

import pytest

from block64d.vital import timing
from block64d.vital.twin.presses import Presses
from block64d_tools.jobs.scenarios.end import End
from tests.campaign import day
from tests.campaign.races import RACES, run_race
from tests.campaign.single_faults import faults
from tests.campaign.single_faults.campaign import Stretch, hundred, tally


def suffered(processors, kind, name, seeds=range(3)):
    outcomes = []
    catalogue = faults.catalogue(Stretch(0, 2).railway.pair.ends["A1"].program.instrument)
    (fault,) = (fault for fault in catalogue[kind] if fault.name == name)
    for seed in seeds:
        outcomes.append(Stretch(4 * seed, processors).suffer(fault, seed))
    return outcomes


@pytest.mark.slow
def test_a_hundred_single_faults_give_no_wrong_permit_and_are_shown_in_time():
    counts = tally(hundred(0, 2))["all"]
    assert (counts["wrong"], counts["late"]) == (0, 0)
    assert counts["faults"] > 90
    assert counts["lasting"] > 10


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "name"),
    [
        (faults.INPUT, "track closed"),
        (faults.RELAY, "as it next picks up"),
        (faults.PIN, "for good"),
        (faults.CODE, "yellow gives a permit"),
    ],
)
def test_with_one_processor_the_judge_finds_wrong_permits(kind, name):
    assert any(outcome.wrong for outcome in suffered(1, kind, name, range(6)))


def test_the_judge_would_find_relays_wired_in_parallel(monkeypatch):
    either = property(lambda end: any(lane.relay.picked_up for lane in end.lanes))
    monkeypatch.setattr(End, "ktj_is_up", either)
    assert suffered(2, faults.PIN, "for good", [0])[0].wrong


def test_the_judge_would_find_a_slow_comparison(monkeypatch):
    monkeypatch.setattr(timing, "TWIN_MARGIN_MS", 3000)
    assert suffered(2, faults.INPUT, "case open", [0])[0].late


@pytest.mark.slow
@pytest.mark.parametrize("name", list(RACES)[:8])
def test_a_race_of_presses_does_not_lock(name):
    assert run_race(name, 2, trials=12) == 0


@pytest.mark.slow
def test_it_would_if_each_lane_took_a_press_by_itself(monkeypatch):
    def at_once(presses, now, closed, twin_offers):
        acting, presses.undecided = presses.undecided, 0
        return acting

    monkeypatch.setattr(Presses, "agreed", at_once)
    assert run_race("accept at the end of the notice", 2, trials=20) > 0


@pytest.mark.slow
@pytest.mark.parametrize("channels", [1, 2])
def test_trains_get_through_lost_frames_and_slow_erases(monkeypatch, channels):
    monkeypatch.setattr(day, "TRAINS", 10)
    seen = day.work_day(1, duration_ms=300_000, erase_ms=400, processors=2, channels=channels)
    assert (seen["trains"], seen["accident presses"]) == (10, 0)
    assert seen["erases"] > 50
