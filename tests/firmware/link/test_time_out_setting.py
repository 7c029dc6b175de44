"""`timeout_ms`: short for a direct line, long for a radio modem, and unequal by mistake."""

import pytest

from block64d.vital.settings import BAUD_RATES, SettingError, Settings, shortest_timeout_ms
from block64d_tools.boards.pair import Line
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.campaign import day
from tests.campaign.section import Section
from tests.firmware.link.tools import CUT, at_permit

STATION = scenario_stations()["A"]
MODEM = Line(delay_ms=1500)


@pytest.mark.parametrize(
    ("baud", "shortest", "heartbeat"),
    [(1200, 2702, 534), (2400, 1740, 268), (4800, 1070, 142), (9600, 750, 100), (115200, 750, 100)],
)
def test_the_timings_at_their_limits(baud, shortest, heartbeat):
    def settings(timeout_ms):
        return Settings(STATION | {"baud": baud, "timeout_ms": timeout_ms})

    assert (settings(shortest).timeout_ms, settings(shortest).heartbeat_ms) == (shortest, heartbeat)
    assert settings(5000).heartbeat_ms == Settings(STATION | {"baud": baud}).heartbeat_ms
    for wrong in (shortest - 1, 5001, True, 3000.0, "3000", None):
        with pytest.raises(SettingError, match=f"timeout_ms: .* {shortest} to 5000 at {baud} baud"):
            settings(wrong)


def test_the_timings_leave_room_for_both_lanes():
    assert (shortest_timeout_ms(9600), shortest_timeout_ms(9600, 2)) == (750, 1080)
    with pytest.raises(SettingError, match="from 1080 to"):
        Settings(STATION | {"processors": 2, "timeout_ms": 1079})


@pytest.mark.parametrize("timeout_ms", [750, 5000])
def test_the_permit_goes_within_the_time_out_that_is_set(timeout_ms):
    section = at_permit(timeout_ms=timeout_ms)
    section.set_line(CUT)
    cut_ms = section.pair.now_ms
    section.run(timeout_ms + 500)
    assert timeout_ms - 500 < section.pair.monitor.panels["A"].permit_ms - cut_ms <= timeout_ms


@pytest.mark.parametrize(
    "baud",
    [baud if baud == 9600 else pytest.param(baud, marks=pytest.mark.slow) for baud in BAUD_RATES],
)
def test_the_shortest_time_out_outlasts_slow_erases(monkeypatch, baud):
    monkeypatch.setattr(day, "TRAINS", 6)
    settings = {"baud": baud, "timeout_ms": shortest_timeout_ms(baud)}
    seen = day.work_day(1, 6 * 45_000, loss=0, erase_ms=400, **settings)
    assert (seen["restores"], seen["permits dropped"], seen["alarms"]) == (6, 0, 0)
    assert seen["erases"] > 20


@pytest.mark.parametrize("rules", ["border", "vietnam"])
@pytest.mark.parametrize("baud", [1200, 9600, 115200])
def test_a_radio_modem_works_from_a_cold_start(rules, baud):
    section = Section(timeout_ms=5000, rules=rules, baud=baud)
    section.set_line(MODEM)
    section.open()
    alarms = [end.indications.outputs["alarm"] for end in section.ends.values()]
    rises = [alarm.rises for alarm in alarms]
    for sender in "AB":
        section.work_train(sender, green_ms=10_000)
    assert section.seen["restores"] == 2
    assert section.seen["permits dropped"] == section.seen["presses repeated"] == 0
    assert [alarm.rises for alarm in alarms] == rises


def test_a_chattering_switch_does_not_use_up_the_frames_that_a_long_time_out_needs():
    section = Section(timeout_ms=5000, baud=115200)
    section.set_line(Line(delay_ms=2200))
    section.switch_on().run(5000)
    for move in ["service off", "key out", "service on", "key in"] * 50:
        section.operate("A", *move.split())
        section.run(20)
        assert section.link("A").up


@pytest.mark.parametrize("sender", "AB")
def test_ends_that_differ_work_on_a_quick_line_and_give_nothing_on_a_slow_one(sender):
    section = Section(at_a={"timeout_ms": 750}, at_b={"timeout_ms": 5000}).open()
    section.work_train(sender)
    permits = section.seen["permits"]
    section.set_line(MODEM)
    section.run(6000)
    for station in (sender, *"ABAB"):
        section.press(station, "block")
    assert section.seen["permits"] == permits == 1
    assert section.read("A")["alarm"] == "steady"
