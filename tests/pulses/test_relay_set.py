"""A pair of modelled relay sets, against what is published of the real one."""

import random

import pytest

from block64d_tools.boards.pulses.relay_set import (
    MINUS,
    PLUS,
    RELAYS,
    USUAL_TIMES,
    RelaySet,
    varied_times,
)


class Sets:
    """Two sets on a sound pair, freed after power-up."""

    def __init__(self, seed=None):
        rng = random.Random(seed)
        self.a, self.b = (RelaySet(varied_times(rng) if seed else USUAL_TIMES) for _ in "ab")
        self.joined = True
        self.moves = {self.a: [], self.b: []}
        self.pulses = []
        for end in (self.a, self.b):
            end.set_power(True)
            end.set_input("track", True)
            end.set_input("exit", True)
        self.after_power_up = self.lamps()
        self.press(self.a, "accident")
        self.press(self.b, "accident")
        self.moves = {self.a: [], self.b: []}
        self.pulses = []

    def run(self, duration_ms):
        a, b = self.a, self.b
        until_ms = a.now_ms + duration_ms
        while a.now_ms < until_ms:
            stop_ms = min(until_ms, a.next_move_ms, b.next_move_ms)
            for end, name in ((a, "a"), (b, "b")):
                before = end.sending
                self.moves[end] += end.run_until(stop_ms)
                if end.sending and not before:
                    self.pulses.append((name, end.sending))
            a.set_line(b.sending * self.joined)
            b.set_line(a.sending * self.joined)

    def set(self, end, name, closed):
        end.set_input(name, closed)
        self.run(8000)

    def press(self, end, button, length_ms=300):
        end.set_input(button, True)
        self.run(length_ms)
        self.set(end, button, False)

    def lamps(self):
        return tuple(
            " ".join(name for name, lit in end.shown().items() if lit) for end in (self.a, self.b)
        )

    def order(self, end):
        return " ".join(move.relay + "+-"[not move.up] for move in self.moves[end])


def held_up(end):
    return {name for name in RELAYS if end.up[name]}


def test_after_a_power_cut_no_relay_is_up_and_at_rest_only_bsj():
    sets = Sets()
    assert sets.after_power_up == ("depart_red", "depart_red")
    assert held_up(sets.a) == held_up(sets.b) == {"BSJ"}
    sets.a.set_power(False)
    assert sets.lamps() == ("", "")
    sets.a.set_power(True)
    sets.run(8000)
    assert held_up(sets.a) == set()


def test_the_relays_move_in_the_published_order_for_a_request():
    sets = Sets()
    sets.press(sets.a, "block")
    assert sets.order(sets.a) == "ZDJ+ XZJ+ ZDJ- FXJ+ ZKJ+ GDJ+ FXJ-"
    assert sets.order(sets.b) == "ZXJ+ HDJ+ ZXJ- TJJ+ FDJ+ HDJ- FDJ-"


@pytest.mark.parametrize("seed", [None, *range(1, 6)])
@pytest.mark.parametrize("press_ms", [200, 5000])
def test_a_train_gives_the_published_lamps_and_signals(seed, press_ms):
    sets = Sets(seed)
    a, b = sets.a, sets.b
    sets.press(a, "block", press_ms)
    assert sets.lamps() == ("depart_yellow", "receive_yellow")
    assert not a.permit
    sets.press(b, "block", press_ms)
    assert sets.lamps() == ("depart_green", "receive_green")
    assert a.permit
    sets.set(a, "exit", False)
    sets.set(a, "track", False)
    assert sets.lamps() == ("depart_red", "receive_red")
    assert not a.permit
    sets.set(b, "home", True)
    sets.set(b, "track", False)
    assert sets.lamps() == ("depart_red", "depart_red receive_red")
    sets.set(b, "track", True)
    sets.set(b, "home", False)
    sets.press(b, "restore", press_ms)
    assert sets.lamps() == ("", "")
    assert sets.pulses == [("a", PLUS), ("b", MINUS), ("b", PLUS), ("a", PLUS), ("b", MINUS)]


@pytest.mark.parametrize("accepted", [False, True])
def test_a_cancel_is_a_minus_from_the_sender(accepted):
    sets = Sets()
    sets.press(sets.a, "block")
    if accepted:
        sets.press(sets.b, "block")
    sets.press(sets.a, "restore")
    assert sets.lamps() == ("", "")
    assert sets.pulses[-1] == ("a", MINUS)


def test_a_pulse_lasts_as_long_as_its_button_and_a_slow_release():
    sets = Sets()
    sets.press(sets.a, "block", 3000)
    began, ended = (move.time_ms for move in sets.moves[sets.a] if move.relay == "ZDJ")
    assert ended - began == 3000 - 100 + 1600


def test_a_set_whose_request_went_unanswered_takes_any_minus_and_plus():
    sets = Sets()
    sets.joined = False
    sets.press(sets.a, "block")
    sets.run(3_600_000)
    sets.joined = True
    sets.press(sets.b, "accident")
    sets.press(sets.b, "block")
    assert sets.a.permit


def test_its_own_accident_button_ends_that_wait():
    sets = Sets()
    sets.joined = False
    sets.press(sets.a, "block")
    sets.press(sets.a, "accident")
    assert held_up(sets.a) == {"BSJ"}


def test_a_coil_that_is_fed_too_briefly_moves_nothing():
    sets = Sets()
    sets.press(sets.a, "block", 99)
    assert sets.order(sets.a) == ""
