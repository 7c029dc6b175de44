"""A short run of the campaign, and proof that it can fail."""

import pytest

from block64d.vital.pins import DEFAULT_PINS
from block64d_tools.boards.pair import Edge
from tests.campaign import __main__ as campaign
from tests.campaign.day import work_day
from tests.campaign.monitor import SENDING, BrokenPromiseError, Monitor
from tests.campaign.planted import PLANTED
from tests.campaign.shift import Shift


def test_a_short_campaign_keeps_the_promises_and_meets_every_kind_of_event():
    seen = campaign.work_shifts(0, operations=2000, bad_frames=20_000)
    for kind in ("damaged", "forged", "reflected", "replayed"):
        assert seen[f"frames {kind}"] > 1000
    for name in ("permits", "restores", "departures with block", "stalls", "link faults"):
        assert seen[name] > 10
    for name in ("departures without block", "restarts", "recoveries (S6)"):
        assert seen[name] > 0
    assert seen["standing trains that went on"] > 0


def test_the_seed_fixes_everything():
    assert Shift(7).work(100) == Shift(7).work(100) != Shift(9).work(100)


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["border", "vietnam"])
def test_a_days_trains_get_through_with_one_frame_in_ten_lost(rules):
    day = work_day(1, duration_ms=0, rules=rules)
    assert (day["trains"], day["accident presses"]) == (100, 0)
    assert 0.08 < day["frames lost"] / (day["frames lost"] + day["frames received"]) < 0.12


def test_the_monitor_sees_two_permits():
    monitor = Monitor(1500, vietnam=False)
    for panel in monitor.panels.values():
        panel.lamps, panel.awake_ms = SENDING, 0
    pin = DEFAULT_PINS["permit"]
    with pytest.raises(BrokenPromiseError, match="S1"):
        monitor.watch([Edge(100, "A", pin, True), Edge(110, "B", pin, True)], 110)


@pytest.mark.parametrize(
    "fault",
    [pytest.param(it, id=it.name, marks=() if it.quick else pytest.mark.slow) for it in PLANTED],
)
def test_a_planted_fault_breaks_a_promise(monkeypatch, fault):
    monkeypatch.setattr(*fault.patch)
    with pytest.raises(BrokenPromiseError, match=f"^{fault.promise} broken"):
        campaign.work_shifts(0, operations=10_000, bad_frames=0)
