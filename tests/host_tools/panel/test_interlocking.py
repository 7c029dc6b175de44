import pytest

from block64d_tools.boards.pair import Line
from block64d_tools.pages.panel import train
from block64d_tools.pages.panel.interlocking import RefusedError
from tests.host_tools.panel.playing import Panel


@pytest.fixture
def panel():
    return Panel()


@pytest.fixture
def green(panel):
    panel.work("A press block", "B press block")
    return panel


def test_a_train_goes_there_and_back_and_works_the_contacts_in_order(panel):
    for sender, receiver in ("AB", "BA"):
        before = len(panel.actions())
        panel.work(f"{sender} press block", f"{receiver} press block", f"{receiver} home set")
        panel.work(f"{sender} exit set", then_ms=20_000)
        assert panel.actions()[before + 3 :] == [
            f"{sender} exit set",
            f"{sender} track occupied",
            f"{sender} track clear",
            f"{sender} exit released",
            f"{receiver} track occupied",
            f"{receiver} track clear",
            f"{receiver} home released",
        ]
        assert panel.interlocking.train.origin == receiver
        panel.work(f"{receiver} press restore")
        assert panel.lamps() == "dark dark | dark dark"


@pytest.mark.parametrize(
    "before",
    [
        [],
        ["A press block"],
        ["A press block", "B press block", "link cut"],
        ["A press block", "B press block", "B key out"],
        ["A press block", "B press block", "A power off"],
        ["A press block", "A relay stuck", "B press block"],
        ["B press block", "A press block"],
    ],
    ids=", ".join,
)
def test_without_the_permit_relay_the_train_stays(panel, before):
    panel.work(*before, "A exit set")
    assert not panel.interlocking.signal_is_clear("A", "exit")
    assert not panel.interlocking.train.has_left


def test_a_green_alone_does_not_move_the_train(green):
    green.world.run(5000)
    assert green.railway.ends["A"].ktj_is_up
    assert not green.interlocking.train.has_left


def test_the_train_leaves_when_the_link_returns(green):
    green.work("link cut", "A exit set", "link sound")
    assert green.lamps() == "red dark | dark red"


def test_the_train_waits_at_a_home_signal_at_danger(green):
    green.work("A exit set", then_ms=30_000)
    assert train.HOME_SIGNAL - 20 < green.interlocking.train.head < train.HOME_SIGNAL
    assert green.lamps() == "red dark | dark red"
    green.work("B track occupied", "B home set")
    assert not green.interlocking.train.is_moving
    green.work("B track clear", then_ms=8000)
    assert green.interlocking.train.origin == "B"


def test_a_signal_stays_at_danger_behind_the_train_even_with_a_stuck_relay(green):
    green.work("A relay stuck")
    green.work("A exit set", then_ms=300)
    while green.interlocking.is_set("A", "exit"):
        assert not green.interlocking.signal_is_clear("A", "exit")
        green.world.run(100)
    assert "A track clear" in green.actions()


def test_a_restore_is_taken_as_soon_as_the_route_has_released(green):
    green.work("B home set", "A exit set")
    while green.interlocking.is_set("B", "home"):
        green.world.run(20)
    green.work("B press restore")
    assert green.lamps() == "dark dark | dark dark"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("A home set", "opposing route"),
        ("A exit released", "train is on this route"),
        ("B train here", "out on the line"),
        ("A press accident", "sealed"),
    ],
)
def test_what_cannot_be_done_is_refused_and_not_recorded(green, name, cause):
    green.work("A exit set")
    before = green.actions()
    with pytest.raises(RefusedError, match=cause):
        green.work(name)
    assert green.actions() == before


def test_changing_the_wiring_keeps_delay_and_noise(panel):
    panel.work("link delay 0.2s", "link noise 0.5%", "link cut", "link cut B>A", then_ms=0)
    assert panel.railway.line == Line(cut_b_to_a=True, delay_ms=200, noise=0.005)
    panel.work("link sound")
    assert panel.railway.line == Line(delay_ms=200, noise=0.005)


@pytest.mark.parametrize(
    ("name", "alarm"),
    [
        ("link delay 0.2s", "dark"),
        ("link noise 0.5%", "dark"),
        ("link delay 2s", "steady"),
        ("link noise 20%", "steady"),
    ],
)
def test_the_link_survives_the_lesser_delay_and_noise_only(panel, name, alarm):
    panel.work(name, then_ms=10_000)
    assert panel.railway.read("A")["alarm"] == alarm
