import pytest

from block64d.vital import events
from block64d.vital.block.states import ACCEPT, NO_OPERATION, REQUEST
from block64d.vital.twin.presses import Presses

SEEN = 8
NONE = bytes(3)
COUNTED = (events.ACCIDENT_COUNTED, 0, 0)
each_button = pytest.mark.parametrize("index", range(3))


def offered(index, operation=REQUEST):
    news = []
    presses = Presses(news)
    presses.offer(1000, index, operation)
    return presses, news


def twins(index, operation):
    return bytes(SEEN | operation if n == index else 0 for n in range(3))


@each_button
def test_a_press_acts_once_when_the_twin_allows_the_same(index):
    presses, news = offered(index)
    button = 1 << index
    assert bytes(presses.offers) == twins(index, REQUEST)
    assert (presses.agreed(1005, button, NONE), presses.undecided, news) == (0, button, [])
    assert presses.agreed(1010, button, twins(index, REQUEST)) == button
    assert presses.agreed(1015, button, twins(index, REQUEST)) == presses.undecided == 0
    assert presses.offered == button  # the twin may have yet to hear it
    presses.agreed(1900, button, NONE)
    assert (presses.offered, bytes(presses.offers)) == (0, NONE)
    assert news == [COUNTED] * (index == 2)


def test_a_press_that_has_lapsed_is_not_journalled_again_at_the_next():
    presses, news = offered(0)
    presses.agreed(1900, 0, NONE)
    presses.offer(3000, 0, REQUEST)
    assert news == [(events.PRESS_IGNORED, 0, events.TWIN_SAW_NO_PRESS)]


@each_button
def test_the_twin_alone_can_start_nothing(index):
    news = []
    assert Presses(news).agreed(0, 1 << index, twins(index, REQUEST)) == 0
    presses, news = offered(index, NO_OPERATION)
    assert presses.undecided == 0
    for operation in (NO_OPERATION, REQUEST):
        assert presses.agreed(1005, 1 << index, twins(index, operation)) == 0
    presses.agreed(1900, 0, NONE)
    assert news == [COUNTED] * (index == 2)


@each_button
@pytest.mark.parametrize("operation", [NO_OPERATION, ACCEPT])
def test_another_judgement_is_a_refusal(index, operation):
    presses, news = offered(index)
    assert presses.agreed(1005, 1 << index, twins(index, operation)) == 0
    presses.agreed(1900, 1 << index, NONE)
    assert news[-1] == (events.PRESS_IGNORED, index, events.TWIN_REFUSED)
    assert presses.undecided == 0


@each_button
@pytest.mark.parametrize(("released_ms", "lapses_ms"), [(9999, 1900), (1200, 1350), (1800, 1900)])
def test_an_offer_lapses(index, released_ms, lapses_ms):
    for now, acts in ((lapses_ms - 1, True), (lapses_ms, False)):
        presses, news = offered(index)
        presses.agreed(1100, 1 << index, twins((index + 1) % 3, REQUEST))
        if released_ms < now:
            presses.agreed(released_ms, 7 - (1 << index), NONE)
        closed = 0 if released_ms < now else 1 << index
        assert presses.agreed(now, closed, twins(index, REQUEST)) == acts << index
    presses.agreed(5000, 0, NONE)
    assert news == [(events.PRESS_IGNORED, index, events.TWIN_SAW_NO_PRESS)]


@each_button
def test_a_second_press_has_its_own_time(index):
    presses, news = offered(index)
    presses.agreed(1100, 0, NONE)
    presses.offer(1200, index, ACCEPT)
    assert news == [(events.PRESS_IGNORED, index, events.TWIN_SAW_NO_PRESS)]
    assert presses.agreed(2099, 1 << index, twins(index, ACCEPT)) == 1 << index


def test_the_buttons_do_not_disturb_each_other():
    presses, news = offered(0)
    presses.offer(1100, 1, ACCEPT)
    presses.offer(1200, 2, REQUEST)
    assert presses.offered == presses.undecided == 7
    assert presses.agreed(1300, 7, bytes([0, SEEN | ACCEPT, SEEN])) == 2
    assert presses.undecided == 5
    presses.agreed(1900, 7, NONE)
    assert (presses.offered, presses.undecided) == (6, 4)
    presses.agreed(2100, 7, NONE)
    assert news == [
        COUNTED,
        (events.PRESS_IGNORED, 0, events.TWIN_SAW_NO_PRESS),
        (events.PRESS_IGNORED, 2, events.TWIN_REFUSED),
    ]


def test_two_can_be_agreed_at_once_and_one_lapse_alone():
    presses, news = offered(0)
    presses.offer(1100, 1, REQUEST)
    presses.offer(1100, 2, REQUEST)
    presses.agreed(1900, 7, NONE)
    assert presses.agreed(1950, 7, bytes([SEEN | REQUEST] * 3)) == 6
    assert COUNTED in news
