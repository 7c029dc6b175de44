"""The accident restore that takes both officers."""

import pytest

from block64d.vital import events
from block64d.vital.block import states
from block64d.vital.link.pulses import signals
from block64d.vital.timing import TICKS_MASK
from tests.firmware.pulses.lone_end import FREE, LOCKED, PHASES, LoneEnd


@pytest.mark.parametrize("phase", sorted({"locked", *PHASES} - {"asked"}))
def test_our_press_alone_locks_and_the_far_minus_then_frees(phase):
    end = LoneEnd(phase)
    end.run(1000)
    end.do("accident")
    assert end.block.locked
    assert end.why_locked() == [events.FAR_ACCIDENT_AWAITED] * (phase != "locked")
    assert end.times() == [1290, 3290]
    assert end.told(events.PULSE_SENT) == [(signals.ACCIDENT, signals.MINUS)]
    end.do("-")
    assert (end.state(), end.sent()) == (FREE, "-")


@pytest.mark.parametrize("first_tick", [0, TICKS_MASK - 1500])
@pytest.mark.parametrize(("after_ms", "state"), [(14_990, FREE), (14_995, LOCKED)])
def test_our_press_must_follow_the_beginning_of_the_far_minus_within_15_s(
    after_ms, state, first_tick
):
    end = LoneEnd("locked", first_tick)
    end.hear("-", 5000)
    end.run(after_ms - 5035)
    end.do("accident")
    assert (end.state(), end.sent()) == (state, "-")


@pytest.mark.parametrize(("after_ms", "state"), [(14_990, FREE), (15_110, LOCKED)])
def test_the_far_minus_must_begin_within_15_s_of_our_press(after_ms, state):
    end = LoneEnd("locked")
    end.press("accident")
    end.run(after_ms - 50)
    end.hear("-", 5000)
    assert end.state() == state
    assert end.told(events.CALL_ENDED) == [(0, events.TIMED_OUT)] * (state == LOCKED)


def test_we_are_not_freed_before_our_own_pulse_has_begun():
    end = LoneEnd("locked")
    end.press("accident")
    end.hear("-")
    end.run(295)
    assert (end.state(), end.sent()) == (LOCKED, "")
    end.run(110)
    assert (end.state(), end.sent()) == (FREE, "-")


def test_an_idle_end_that_answers_the_far_officer_does_not_lock():
    end = LoneEnd()
    end.do("- accident")
    assert (end.state(), end.why_locked(), end.sent()) == (FREE, [], "-")


@pytest.mark.parametrize(
    ("phase", "script"),
    [
        ("locked", "- + wait accident"),
        ("locked", "accident + wait -"),
        ("locked", "- depart wait accident"),
        ("locked", "accident depart wait -"),
        ("locked", "- accident accident"),  # one minus serves once
        ("idle", "- + accident"),
        ("idle", "- block wait wait accident"),
        ("idle", "block - accident"),  # a receipt is no officer
        ("sender green", "depart - accident"),  # nor is one for our departure
    ],
)
def test_what_comes_between_spoils_it(phase, script):
    end = LoneEnd(phase)
    for word in script.split():
        end.run(1100) if word == "wait" else end.do(word)
    assert end.told(events.CALL_MADE)
    assert end.block.locked


def test_the_receipt_of_a_request_that_a_lock_overtook_is_no_officer():
    end = LoneEnd()
    end.press("block")
    end.run(500)
    end.do("depart - accident")
    assert (end.heard(), end.state()) == ([signals.NO_SIGNAL], LOCKED)


def test_a_short_minus_is_no_officer():
    end = LoneEnd("locked")
    end.do("accident")
    end.hear("-", 995)
    assert end.state() == LOCKED


def test_the_rest_of_a_far_minus_that_began_during_ours_counts():
    end = LoneEnd("locked")
    end.press("accident")
    end.run(1000)
    end.hear("-", 2500)
    assert end.state() == FREE


@pytest.mark.parametrize("script", ["", "-"])
def test_no_minus_is_sent_after_a_plus_that_came_while_it_waited(script):
    """The far set would take it for a receipt."""
    end = LoneEnd()
    end.do(script)
    end.press("accident")
    end.do("+")
    assert (end.sent(), end.state()) == ("", LOCKED)


def test_a_key_that_is_taken_out_ends_the_wait():
    end = LoneEnd("locked")
    end.do("accident")
    end.set("key", False)
    end.do("-")
    assert (end.state(), end.told(events.CALL_ENDED)) == (LOCKED, [(0, events.KEY_OUT)])


def test_one_that_is_refused_at_the_last_is_not_tried_again():
    end = LoneEnd("locked")
    end.do("accident")
    end.block.twins_differ = True
    end.instrument.check.keep()
    end.do("-")
    assert end.told(events.DECLINED) == [(states.SECOND_ACCIDENT, events.TWINS_DIFFER)]
    assert end.told(events.CALL_ENDED) == [(0, events.FAR_END_DECLINED)]


def test_an_unexpected_plus_must_be_shown_for_a_second_first():
    end = LoneEnd("locked")
    end.hear("+")
    end.press("accident")
    assert end.told(events.REFUSED) == [(states.ACCIDENT, events.DEPARTURE_TOO_NEW)]
    end.run(1000)
    end.do("accident -")
    assert end.state() == FREE
