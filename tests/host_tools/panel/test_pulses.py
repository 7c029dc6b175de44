"""The pulse line, and the relay set at B."""

from pathlib import Path

import pytest

from block64d.vital import events
from block64d_tools.boards.pulses.relay_set import RELAYS
from block64d_tools.errors import UserError
from block64d_tools.formats.scenario.parser import read_scenario
from block64d_tools.pages.panel.interlocking import RefusedError
from block64d_tools.pages.panel.relay_names import RELAY_NAMES
from tests.host_tools.panel.playing import Panel, failures, set_up

SCENARIOS = Path(__file__).parents[2] / "scenarios" / "pulses"


def pulses_seen(panel, *names):
    """Works each control, and lists the pulses as the page names them."""
    seen = []
    for name in names:
        panel.work(name, then_ms=0)
        before = {}
        for _ in range(60):
            panel.world.run(100)
            now = dict(panel.world.pulse_watch.signals)
            seen += [f"{station} {now[station]}" for station in now if station not in before]
            before = now
    return seen


def test_every_relay_of_the_model_has_its_names():
    assert tuple(RELAY_NAMES) == RELAYS
    for letters, relay in RELAY_NAMES.items():
        assert relay.chinese.endswith("继电器")
        assert relay.pinyin[0].upper() == letters[0]


@pytest.mark.parametrize(("near", "far"), ["AB", "BA"])
def test_a_cancel_and_an_accident_restore_are_named_from_either_end(near, far):
    panel = Panel(set_up("far=relay"))
    panel.work("A seal broken", "B seal broken", then_ms=0)
    presses = [f"{near} press block", f"{near} press restore", f"{near} press block"]
    seen = pulses_seen(panel, *presses, f"{far} press accident")
    asking = [f"{near} request", f"{far} receipt"]
    assert seen == [*asking, f"{near} cancel", *asking, f"{far} accident"]
    panel.watch(100)
    sent = [each.record for each in panel.timeline.entries if each.record.kind == events.PULSE_SENT]
    assert [record.describe().split(": ")[1].split()[0] for record in sent] == [
        each[2:] for each in seen if each[0] == "A"
    ]


def test_the_chart_shows_a_request_to_scale_and_then_stands_still():
    panel = Panel(set_up("far=relay"))
    panel.work("A press block", then_ms=7000)
    chart = panel.view.frame()["chart"]
    assert " ".join(chart["moves"]) == "ZXJ↑ HDJ↑ ZXJ↓ TJJ↑ FDJ↑ HDJ↓ FDJ↓"
    widths = {(row, kind): round(end - start) for row, kind, start, end in chart["bars"]}
    assert (widths["A", "plus request"], widths["B", "minus receipt"]) == (20, 20)
    assert (widths["BSJ", "up"], widths["HDJ", "up"]) == (100, 24)
    panel.world.run(12_000)
    assert panel.view.frame()["chart"] == chart
    panel.work("B press block", then_ms=1000)
    assert panel.view.frame()["chart"]["gaps"] == [pytest.approx(90, abs=1)]
    assert panel.states("relay ZDJ", "coil ZDJ") == "up | dead"


def test_a_stray_plus_at_a_yellow_sender_is_shown_and_saved():
    panel = Panel(set_up("far=relay"))
    panel.work("A press block", then_ms=6000)
    panel.work("link stray A plus", then_ms=1000)
    assert panel.states("A stray", "B stray", "B polarity") == "plus | dead | dead"
    panel.world.run(4000)
    text = panel.saved()
    assert "set line pulses\nset far relay\n" in text
    assert "link stray A plus then 5s\nexpect A depart=green receive=dark permit=yes" in text
    assert failures(text, [20]) == []


def test_a_scenario_with_a_relay_set_is_played():
    scenario = read_scenario(SCENARIOS / "train-to-a-relay-set.scn")
    panel = Panel(scenario)
    panel.world.run(scenario.duration_ms + 100)
    assert panel.view.frame()["playback"]["state"] == "passed"


@pytest.mark.parametrize("name", ["B key out", "B relay stuck", "B bypass unsealed", "link loop"])
def test_what_a_relay_set_or_its_line_lacks_is_refused(name):
    with pytest.raises(RefusedError, match="no such control"):
        Panel(set_up("far=relay section=checked")).work(name)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("far=relay line=serial", "needs the pulse line"),
        ("far=relay rules=vietnam", "needs the border rules"),
        ("line=pulses section=automatic", "needs the serial link"),
    ],
)
def test_choices_that_do_not_go_together_are_refused(words, cause):
    with pytest.raises(UserError, match=cause):
        set_up(words)
