import pytest

from block64d.vital import events, pins
from block64d.vital.twin.comparison import SILENCE, STATE, Comparison
from block64d.vital.twin.report import BUSY, LINK_UP, LOCKED, WANTS_PERMIT
from tests.firmware.twin.reports import report

TRACK = pins.INPUTS.index("track")


def compared(timeout_ms=1500):
    news = []
    return Comparison(timeout_ms, news), news


@pytest.mark.parametrize("timeout_ms", [1080, 5000])
@pytest.mark.parametrize("index", [n for n, name in enumerate(pins.INPUTS) if name != "proof"])
def test_a_contact_is_doubted_after_400_ms_and_lasts_after_the_time_out_and_300(index, timeout_ms):
    comparison, news = compared(timeout_ms)
    bit = 1 << index
    seen = []
    for age_ms in (0, 399, 400, timeout_ms + 299, timeout_ms + 300, timeout_ms + 400):
        comparison.compare(7000 + age_ms, bit, 0, report())
        seen.append((comparison.differing, comparison.doubtful, comparison.lasting))
    assert seen == [(bit, 0, 0)] * 2 + [(bit, bit, 0)] * 2 + [(bit, bit, bit)] * 2
    comparison.compare(20_000, bit, 0, report(closed=bit))
    assert (comparison.differing, comparison.doubtful, comparison.lasting) == (0, 0, 0)
    assert news == [(events.TWIN_DIFFERS, index, 0), (events.TWIN_AGREES, index, 0)]


def test_relays_that_differ_raise_no_doubt_but_may_last():
    comparison, _ = compared()
    for now in (0, 1800):
        comparison.compare(now, pins.RELAY_RELEASED, 0, report())
    assert (comparison.doubtful, comparison.lasting) == (0, pins.RELAY_RELEASED)


def test_passing_differences_do_not_add_up():
    comparison, news = compared()
    for step in range(40):
        comparison.compare(step * 300, (pins.TRACK_CLEAR, pins.KEY_IN)[step % 2], 0, report())
        assert not comparison.doubtful
    assert not news


def test_passing_differences_do_not_hide_one_that_lasts():
    comparison, news = compared()
    for step in range(20):
        comparison.compare(step * 100, pins.TRACK_CLEAR | step % 2, 0, report())
    assert comparison.lasting == comparison.doubtful == pins.TRACK_CLEAR
    assert news == [(events.TWIN_DIFFERS, TRACK, 0)]


def test_two_can_last_together_and_end_apart():
    comparison, _ = compared()
    both = pins.TRACK_CLEAR | pins.KEY_IN
    for now in (0, 1800):
        comparison.compare(now, both, 0, report())
    assert comparison.lasting == comparison.doubtful == both
    comparison.compare(1900, pins.KEY_IN, 0, report())
    assert comparison.lasting == comparison.doubtful == pins.KEY_IN


@pytest.mark.parametrize(
    ("own", "twin", "differs"),
    [
        (1, 0, True),
        (2, 6, True),
        (3, 3 | LOCKED, True),
        (3 | LOCKED, 0, False),
        (2 | LINK_UP | WANTS_PERMIT, 2 | LINK_UP, True),
        (2 | LINK_UP, 2 | LINK_UP | WANTS_PERMIT, True),
        (2 | LINK_UP | WANTS_PERMIT, 2, False),
        (2, 2 | LINK_UP | WANTS_PERMIT, False),
        (BUSY, 0, False),
    ],
)
def test_which_states_differ(own, twin, differs):
    comparison, _ = compared()
    comparison.compare(0, pins.KEY_IN, own, report(state=twin))
    assert comparison.differing == pins.KEY_IN | (STATE if differs else 0)


def test_a_lock_ends_a_difference_of_state_but_is_no_agreement():
    comparison, news = compared()
    for now, state in ((0, 1), (1800, 1), (1805, LOCKED)):
        comparison.compare(now, 0, state, report())
    assert news == [(events.TWIN_DIFFERS, 16, 0)]


def test_silence_clears_no_contact_of_its_difference():
    comparison, news = compared()
    comparison.compare(0, pins.TRACK_CLEAR, 1, report())
    comparison.compare(100, 0, 0, None)
    assert comparison.differing == pins.TRACK_CLEAR | SILENCE
    comparison.compare(1900, 0, 0, None)
    assert news == [(events.TWIN_DIFFERS, TRACK, 0), (events.TWIN_DIFFERS, 17, 0)]
