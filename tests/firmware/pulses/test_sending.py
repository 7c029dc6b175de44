"""When our pulses go out, and what they do here."""

from unittest.mock import Mock, call

import pytest

from block64d.vital import events
from block64d.vital.block import states
from block64d.vital.link.pulses import signals
from block64d.vital.link.pulses.wires import PulseWires
from block64d.vital.settings import Settings
from tests.firmware.pulses.lone_end import FREE, LOCKED, STATION, LoneEnd


@pytest.mark.parametrize(
    ("phase", "button", "sign", "signal", "then"),
    [
        ("idle", "block", "+", signals.REQUEST, states.IDLE),
        ("receiver yellow", "block", "+", signals.ACCEPT, states.RECEIVER_GREEN),
        ("sender yellow", "restore", "-", signals.CANCEL, states.IDLE),
        ("sender green", "restore", "-", signals.CANCEL, states.IDLE),
        ("arrived", "restore", "-", signals.RESTORE, states.IDLE),
    ],
)
def test_an_operation_takes_effect_as_its_pulse_begins(phase, button, sign, signal, then):
    end = LoneEnd(phase)
    before = end.state()
    end.press(button)
    end.run(230)
    assert (end.sent(), end.state()) == ("", before)
    assert end.line.is_busy()
    end.run(10)
    assert (end.sent(), end.state()) == (sign, (then, False))
    assert end.instrument.lamps.shown == states.LAMPS[then]
    end.run(2100)
    assert end.times() == [285, 2285]
    assert end.told(events.PULSE_SENT) == [(signal, 1 if sign == "+" else 2)]
    assert end.line.wires.sent_ms == 2000


def test_the_station_without_priority_listens_longer_and_the_length_is_a_setting():
    end = LoneEnd(priority=False, pulse_ms=1230)
    end.do("block")
    assert end.times() == [635, 1865]


@pytest.mark.parametrize("priority", [True, False])
def test_the_receipt_follows_a_gap_and_the_accept_another(priority):
    end = LoneEnd(priority=priority)
    end.hear("+")
    end.forget()
    end.set("case", False)  # so that the scans at every 100 ms do not fall just right
    end.run(1000)
    end.do("block")
    assert (end.sent(), end.times()) == ("-+", [300, 2300, 2600, 4600])
    assert [signal for signal, _ in end.told(events.PULSE_SENT)] == [8, signals.ACCEPT]


def test_each_train_has_its_receipt_and_its_departure():
    end = LoneEnd()
    for _ in range(2):
        end.do("+ -")
    for _ in range(2):
        end.do("block - + depart")
        end.run(2000)
        end.do("-")
    assert (end.sent(), end.state()) == ("--++++", FREE)


def test_a_departure_waits_for_no_press_that_it_overtook():
    end = LoneEnd("sender green")
    end.press("restore")
    end.do("depart")
    assert end.times() == [85, 2085]
    assert (end.sent(), end.state()) == ("+", (states.SENDER_RED, False))


def test_a_press_that_is_withdrawn_in_the_scan_of_its_pulse_sends_nothing():
    end = LoneEnd()
    end.press("block")
    end.run(230)
    end.line.receive(end.time + 5)
    end.block.give_up(events.TIMED_OUT)
    end.line.send(end.time + 5, 0, False)
    assert end.sent() == ""


def test_the_pins_are_the_set_ones_and_one_falls_before_the_other_rises():
    board, settings = Mock(), Settings(STATION | {"pins": {"send_plus": 26}})
    wires = PulseWires(board, settings, None)
    wires.send(signals.PLUS)
    wires.send(signals.MINUS)
    assert board.mock_calls[1:] == [
        call.set_up_pins(0, 1 << 26 | 1 << 4),
        call.write_pins(1 << 26, 1 << 4),
        call.write_pins(1 << 4, 1 << 26),
    ]


def test_a_line_at_rest_needs_no_more_scans_than_any_other():
    end = LoneEnd("locked")
    assert not end.line.unanswered
    assert end.line.send(end.time, 0, False) == 100
    assert not end.line.receive(end.time)


def test_the_times_are_settings():
    times = {
        "pulse_ms": 1001,
        "shortest_pulse_ms": 302,
        "longest_pulse_ms": 3004,
        "receipt_ms": 1008,
    }
    settings = Settings(STATION | times)
    assert {name: getattr(settings, name) for name in times} == times
    assert settings.operation_ms == 10_026
    serial = Settings(STATION | {"line": "serial", "link_key": bytes(range(32)).hex()})
    assert serial.operation_ms == 1500


def test_what_comes_while_the_interface_lets_go_is_no_receipt():
    end = LoneEnd()
    end.press("block")
    end.run(500)
    end.live("+")
    end.run(1735)
    end.live("+", False)
    end.run(40)
    end.hear("-")
    assert end.state() == FREE


def test_only_the_first_pulse_after_a_request_can_answer_it():
    end = LoneEnd("asked")
    end.do("- - accident")
    assert end.state() == FREE


def test_our_own_pulse_is_not_heard_even_if_the_receiver_is_slow():
    end = LoneEnd()
    end.press("block")
    end.run(235)
    end.live("+-")
    end.run(2060)
    end.live("+-", False)
    end.run(100)
    end.hear("-")
    assert end.heard() == [signals.RECEIPT]


@pytest.mark.parametrize(("after_ms", "is_receipt"), [(65, 0), (70, 1), (1490, 1), (1570, 0)])
def test_a_receipt_begins_after_the_request_and_in_time(after_ms, is_receipt):
    end = LoneEnd(receipt_ms=1530)
    end.press("block")
    end.run(2235 + after_ms)
    end.hear("-", 9000)
    assert end.state() == ((states.SENDER_YELLOW, False) if is_receipt else FREE)
    why = {65: [events.CROSSED], 1570: [events.NO_RECEIPT]}.get(after_ms, [])
    assert [reason for _, reason in end.told(events.ABANDONED)] == why


def test_a_request_with_no_receipt_is_shown_until_a_signal_comes():
    end = LoneEnd()
    end.press("block")
    end.run(2235 + 1995)
    assert not end.line.unanswered
    end.run(5)
    assert end.told(events.ABANDONED) == [(states.REQUEST, events.NO_RECEIPT)]
    end.hear("-", 500)
    assert end.line.unanswered
    end.do("block -")
    assert (end.sent(), end.block.phase, end.line.unanswered) == ("++", states.SENDER_YELLOW, False)


def test_a_spike_does_not_end_the_wait_for_a_receipt():
    end = LoneEnd("asked")
    end.hear("+", 100)
    end.hear("-")
    assert end.block.phase == states.SENDER_YELLOW


def test_a_far_request_that_comes_while_ours_waits_is_answered():
    end = LoneEnd()
    end.press("block")
    end.do("+")
    assert end.told(events.ABANDONED) == [(states.REQUEST, events.CROSSED)]
    assert (end.sent(), end.block.phase) == ("-", states.RECEIVER_YELLOW)


def test_a_minus_before_our_request_has_gone_is_no_receipt():
    end = LoneEnd()
    end.press("block")
    end.do("-")
    assert (end.sent(), end.state(), end.block.operation) == ("+", FREE, states.REQUEST)


def test_a_cancel_comes_before_an_accept():
    end = LoneEnd("sender yellow")
    end.press("restore")
    end.do("+")
    assert (end.heard(), end.sent(), end.state()) == ([signals.ACCEPT], "-", FREE)
    assert not end.told(events.CARRIED_OUT)


def test_a_far_cancel_comes_before_our_accept():
    end = LoneEnd("receiver yellow")
    end.press("block")
    end.do("-")
    assert (end.sent(), end.state()) == ("", FREE)
    assert end.told(events.ABANDONED) == [(states.ACCEPT, events.CROSSED)]


def test_the_conditions_are_checked_again_when_the_line_is_free():
    end = LoneEnd("receiver yellow")
    end.press("block")
    end.set("key", False)
    end.run(3000)
    assert end.told(events.ABANDONED) == [(states.ACCEPT, events.KEY_OUT)]
    assert (end.sent(), end.block.phase) == ("", states.RECEIVER_YELLOW)


@pytest.mark.parametrize("phase", ["idle", "sender yellow", "receiver green"])
def test_a_departure_without_block_sends_nothing(phase):
    """A plus could be taken for an accept, and a minus for a restore."""
    end = LoneEnd(phase)
    end.do("depart")
    assert (end.sent(), end.state()) == ("", LOCKED)


@pytest.mark.parametrize("pressed", [False, True])
def test_every_variable_is_in_the_check_word(pressed):
    end = LoneEnd("locked")
    if pressed:
        end.do("-")
        end.press("accident")
    line = end.line
    word = line.check_word()
    for part in (line, line.wires, line._accident):
        for name, value in vars(part).items():
            if isinstance(value, int) and name != "own_operation_stamp":  # only for frames
                for bit in (1, 1 << 20):
                    setattr(part, name, value ^ bit)
                    assert line.check_word() != word, name
                setattr(part, name, value)
            elif name == "_timers":
                value.start(9, 1, 1)
                assert line.check_word() != word
                value.stop(9)
