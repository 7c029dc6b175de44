"""What each far pulse does, by its length and our state."""

import pytest

from block64d.vital import events
from block64d.vital.block import states
from block64d.vital.link.pulses import signals
from block64d.vital.timing import TICKS_MASK
from tests.firmware.pulses.lone_end import FREE, LOCKED, PHASES, LoneEnd

NOTHING = signals.NO_SIGNAL
# Our phase and the polarity: the signal, and the phase and lock that follow.
TABLE = {
    ("idle", "+"): (signals.REQUEST, states.RECEIVER_YELLOW, False),
    ("idle", "-"): (NOTHING, *FREE),
    ("locked", "+"): (NOTHING, *LOCKED),
    ("locked", "-"): (signals.ACCIDENT, *LOCKED),
    ("asked", "+"): (signals.REQUEST, states.RECEIVER_YELLOW, False),
    ("asked", "-"): (signals.RECEIPT, states.SENDER_YELLOW, False),
    ("sender yellow", "+"): (signals.ACCEPT, states.SENDER_GREEN, False),
    ("sender yellow", "-"): (signals.ACCIDENT, *LOCKED),
    ("sender green", "+"): (NOTHING, *LOCKED),
    ("sender green", "-"): (signals.ACCIDENT, *LOCKED),
    ("sender red", "+"): (NOTHING, states.SENDER_RED, True),
    ("sender red", "-"): (signals.RESTORE, *FREE),
    ("receiver yellow", "+"): (NOTHING, *LOCKED),
    ("receiver yellow", "-"): (signals.CANCEL, *FREE),
    ("receiver green", "+"): (signals.DEPARTURE, states.RECEIVER_RED, False),
    ("receiver green", "-"): (signals.CANCEL, *FREE),
    ("receiver red", "+"): (NOTHING, states.RECEIVER_RED, True),
    ("receiver red", "-"): (signals.ACCIDENT, states.RECEIVER_RED, True),
    ("arrived", "+"): (NOTHING, states.RECEIVER_ARRIVED, True),
    ("arrived", "-"): (signals.ACCIDENT, states.RECEIVER_ARRIVED, True),
}


@pytest.mark.parametrize(("phase", "sign"), TABLE)
def test_a_pulse_in_each_state(phase, sign):
    end = LoneEnd(phase)
    end.run(0 if phase == "asked" else 2000)
    end.hear(sign)
    signal, *state = TABLE[phase, sign]
    assert end.state() == tuple(state)
    assert end.told(events.PULSE_HEARD) == [(signal, signals.PLUS if sign == "+" else 2)]
    assert end.why_locked() == [events.PULSE_UNEXPECTED] * (state[1] and phase != "locked")
    assert end.warnings() == [events.PULSE_UNEXPECTED] * (state[1] and sign == "+")
    assert end.instrument.permit == (signal == signals.ACCEPT)
    assert not end.told(events.DECLINED)
    assert not end.block.operation
    assert not end.block.verdict


def test_the_pulse_is_on_record_before_what_it_did():
    end = LoneEnd()
    end.hear("+")
    assert [kind for kind, _, _ in end.news] == [events.PULSE_HEARD, events.CARRIED_OUT]


@pytest.mark.parametrize("first_tick", [0, TICKS_MASK - 12_000])
@pytest.mark.parametrize(
    ("length_ms", "heard", "why"),
    [
        (195, [], []),
        (200, [signals.TOO_SHORT], [events.PULSE_TOO_SHORT]),
        (695, [signals.TOO_SHORT], [events.PULSE_TOO_SHORT]),
        (700, [signals.REQUEST], []),
        (4000, [signals.REQUEST], []),
        (4005, [signals.FOREIGN], [events.LINE_HELD_LIVE]),
    ],
)
def test_only_a_length_in_the_set_range_counts(length_ms, heard, why, first_tick):
    end = LoneEnd(first_tick=first_tick, shortest_pulse_ms=700, longest_pulse_ms=4000)
    end.hear("+", length_ms)
    assert (end.heard(), end.why_locked(), end.warnings()) == (heard, why, why)
    assert end.line.wires.heard_ms == length_ms


@pytest.mark.parametrize("phase", PHASES)
def test_a_short_minus_locks_but_at_idle(phase):
    end = LoneEnd(phase)
    end.hear("-", 500)
    assert end.heard() == [signals.TOO_SHORT]
    assert not end.warnings()
    why = events.PULSE_UNEXPECTED if phase == "sender green" else events.PULSE_TOO_SHORT
    assert end.why_locked() == [why] * (phase != "idle")


@pytest.mark.parametrize("half_cycle_ms", [10, 20, 25])
def test_hum_and_ringing_current_are_nothing(half_cycle_ms):
    end = LoneEnd("sender green")
    for sign in "+-" * 40:
        end.live(sign)
        end.run(half_cycle_ms)
        end.live(sign, False)
    assert end.news == []
    assert end.instrument.permit


def test_a_green_sender_locks_as_soon_as_a_pulse_is_more_than_a_spike():
    end = LoneEnd("sender green")
    end.live("-")
    end.run(60)
    end.set("case", False)  # so that the scans at every 100 ms do not fall just right
    end.run(170)
    assert end.instrument.permit
    end.run(5)
    assert end.state() == LOCKED


@pytest.mark.parametrize(
    ("sign", "after_ms", "why"),
    [("+-", 200, events.BOTH_POLARITIES), ("+", 10_100, events.LINE_HELD_LIVE)],
)
def test_foreign_voltage_locks_and_refuses_the_buttons_until_it_ends(sign, after_ms, why):
    end = LoneEnd()
    end.live(sign)
    end.run(after_ms + 30)
    assert end.state() == FREE
    end.run(5)
    assert end.why_locked() == [why]
    end.run(2000)
    end.press("accident")
    assert end.told(events.REFUSED) == [(states.ACCIDENT, events.LINK_IS_DOWN)]
    assert not end.line.is_busy()  # the journal need not wait for it
    end.live(sign, False)
    end.run(35)
    assert (end.heard(), end.warnings()) == ([signals.FOREIGN], [why])
    end.do("- accident")
    assert end.state() == FREE


@pytest.mark.parametrize("reversal", [False, True])
def test_a_moment_of_the_other_polarity_spoils_an_accept(reversal):
    end = LoneEnd("sender yellow")
    end.live("+")
    end.run(1500)
    end.live("+", not reversal)
    end.live("-")
    end.run(40)
    end.live("+-", False)
    end.run(100)
    assert end.why_locked() == [events.BOTH_POLARITIES]
    assert end.told(events.PULSE_HEARD) == [(signals.FOREIGN, signals.BOTH)]


@pytest.mark.parametrize(
    ("phase", "sign", "contact"),
    [
        ("idle", "+", "service"),
        ("idle", "+", "key"),
        ("sender yellow", "+", "service"),
        ("receiver green", "-", "key"),
        ("sender red", "-", "key"),
    ],
)
def test_a_signal_that_our_own_conditions_refuse_locks(phase, sign, contact):
    end = LoneEnd(phase)
    end.set(contact, False)
    end.run(2000)
    end.do(sign)
    assert len(end.told(events.DECLINED)) == 1
    assert end.why_locked() == [events.PULSE_UNEXPECTED]
    assert end.sent() == ""


@pytest.mark.parametrize(("after_ms", "restores"), [(0, False), (1960, False), (1965, True)])
def test_a_minus_soon_after_our_departure_is_no_restore(after_ms, restores):
    end = LoneEnd("sender green")
    end.set("exit", False)
    end.set("track", False)
    end.run(35)
    end.set("exit", True)
    end.set("track", True)
    end.run(2000 + after_ms)
    assert end.times() == [35, 2035]
    end.hear("-")
    assert end.why_locked() == [events.PULSE_UNEXPECTED] * (not restores)
    assert end.state() == (FREE if restores else (states.SENDER_RED, True))
    assert end.heard() == [{0: signals.ACCIDENT, 1960: NOTHING, 1965: signals.RESTORE}[after_ms]]


def test_a_minus_that_began_before_the_train_left_is_no_restore():
    end = LoneEnd("sender green")
    end.live("-")
    end.set("exit", False)
    end.set("track", False)
    end.run(100)
    end.set("exit", True)
    end.set("track", True)
    end.hear("-")
    assert end.state() == (states.SENDER_RED, True)
    end.run(300)
    assert end.sent() == "+"


def test_a_pulse_that_follows_another_closely_has_its_whole_length():
    end = LoneEnd()
    end.hear("-")
    end.hear("-", 1200)
    end.run(500)
    assert end.line.wires.heard_ms == 1200


def test_a_slow_scan_is_no_stall():
    end = LoneEnd()
    end.live("+")
    end.run(1000)
    end.live("+", False)
    end.run(30, 30)
    end.run(30)
    assert end.line.wires.heard_ms == 1025


@pytest.mark.parametrize("stall_ms", [35, 400, 2000])
def test_a_stall_never_makes_a_spike_into_a_pulse(stall_ms):
    end = LoneEnd("sender yellow")
    end.live("+")
    end.run(50)
    end.live("+", False)
    end.run(stall_ms, stall_ms)
    end.run(100)
    assert (end.line.wires.heard_ms, end.news) == (45, [])


def test_a_stall_with_no_edge_is_a_part_of_the_pulse():
    end = LoneEnd()
    end.live("+")
    end.run(100)
    end.set("case", False)
    end.run(800, 400)
    end.hear("+", 100)
    assert (end.line.wires.heard_ms, end.heard()) == (1000, [signals.REQUEST])


def test_a_receiver_that_the_section_turned_red_still_takes_one_departure():
    end = LoneEnd("receiver green", section="checked")
    end.set("section", False)
    end.run(5000)
    end.do("+")
    assert end.state() == (states.RECEIVER_RED, False)
    end.do("+")
    assert end.block.locked


def test_a_locked_receiver_takes_a_departure_for_a_warning():
    end = LoneEnd("receiver green", section="checked")
    end.set("section", False)
    end.run(100)
    end.do("- +")
    assert end.warnings() == [events.PULSE_UNEXPECTED]


def test_both_polarities_that_last_just_long_enough():
    end = LoneEnd()
    end.hear("+-", 200)
    assert end.why_locked() == [events.BOTH_POLARITIES]


def test_a_cancel_ends_the_wait_for_a_departure():
    end = LoneEnd("receiver green")
    end.do("- +")
    assert end.heard() == [signals.CANCEL, signals.REQUEST]


def test_our_own_bypass_switch_is_enough():
    end = LoneEnd(section="checked")
    end.set("bypass", True)
    end.run(100)
    end.set("section", False)
    end.do("block - +")
    assert end.instrument.permit
