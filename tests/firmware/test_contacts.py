import random

import pytest

from block64d.vital import pins
from block64d.vital.contacts import Contacts
from block64d.vital.timing import SCAN_MS, TICKS_MASK
from block64d_tools.boards.simulated.board import SimulatedBoard

LEVELS = ("track", "exit", "home", "key", "case", "service")
PIN_MAP = pins.DEFAULT_PINS | pins.PULSE_PINS


class Wires:
    """Contacts on a simulated board, scanned as the instrument scans them."""

    def __init__(self, closed=(), pin_map=PIN_MAP, start=0):
        self.time = start
        self.board = SimulatedBoard(lambda: self.time, None, None, random.Random(0))
        for name in closed:
            self.set(name, True)
        self.contacts = Contacts(self.board, pin_map)
        self.run(1100)

    def set(self, name, closed):
        self.board.set_contact(PIN_MAP[name], closed)

    def reads(self, name):
        return bool(self.contacts.closed >> pins.INPUTS.index(name) & 1)

    def run(self, duration, step=SCAN_MS):
        for _ in range(duration // step):
            self.time += step
            if self.contacts.sample(self.board.now()):
                self.contacts.settle()

    def time_until(self, name, closed):
        """From the first scan that could see the change."""
        self.run(SCAN_MS)
        for waited in range(0, 2000, SCAN_MS):
            if self.reads(name) == closed:
                return waited
            self.run(SCAN_MS)
        return None

    def hum(self, name, duration):
        readings = []
        for half_wave in range(duration // 10):
            self.set(name, half_wave % 2 == 1)
            self.run(10)
            readings.append(self.reads(name))
        return readings


@pytest.mark.parametrize("start", [0, TICKS_MASK - 1110])
@pytest.mark.parametrize("name", pins.INPUTS)
def test_a_contact_counts_after_30_ms_and_a_clear_track_after_a_second(name, start):
    wires = Wires(start=start)
    wires.set(name, True)
    assert wires.time_until(name, True) == (1000 if name in ("track", "section") else 30)
    wires.set(name, False)
    assert wires.time_until(name, False) == 30


@pytest.mark.parametrize("name", pins.INPUTS)
def test_hum_never_closes_a_contact(name):
    assert not any(Wires().hum(name, 3000))


@pytest.mark.parametrize("name", LEVELS)
def test_hum_opens_a_contact_within_100_ms(name):
    readings = Wires(closed=[name]).hum(name, 500)
    assert all(readings[:9])
    assert not any(readings[9:])


@pytest.mark.parametrize("name", ["block", "restore", "accident", "proof"])
def test_hum_opens_neither_a_button_nor_the_proof(name):
    assert all(Wires(closed=[name]).hum(name, 500))


def test_short_breaks_in_a_clear_track_do_not_add_up():
    wires = Wires(closed=["track"])
    for _ in range(50):
        wires.set("track", False)
        wires.run(20)
        wires.set("track", True)
        wires.run(40)
        assert wires.reads("track")


def test_a_break_restarts_the_second_that_a_track_needs():
    wires = Wires()
    wires.set("track", True)
    wires.run(900)
    wires.set("track", False)
    wires.run(5)
    wires.set("track", True)
    assert wires.time_until("track", True) == 1000


@pytest.mark.parametrize("step", [11, 16, 45, 400])
def test_long_scans_do_not_keep_a_steady_track_from_clearing(step):
    wires = Wires()
    wires.set("track", True)
    wires.run(step, step)
    wires.run(999, step)
    assert not wires.reads("track")
    wires.run(step, step)
    assert wires.reads("track")


def test_a_break_inside_a_stall_restarts_the_second_that_a_track_needs():
    wires = Wires()
    wires.set("track", True)
    wires.run(900)
    wires.set("track", False)
    wires.set("track", True)
    assert wires.time_until("track", True) == 1000


@pytest.mark.parametrize("step", [5, 10, 20, 400])
@pytest.mark.parametrize("was_closed", [False, True])
def test_hum_that_every_sample_finds_closed_still_reads_open(step, was_closed):
    wires = Wires(closed=["key"] * was_closed)
    for _ in range(100):
        wires.set("key", False)
        wires.set("key", True)
        wires.run(step, step)
        assert was_closed or not wires.reads("key")
    assert not wires.reads("key")


def test_a_passing_break_inside_a_stall_does_not_open_a_contact():
    wires = Wires(closed=["track"])
    for _ in range(20):
        wires.set("track", False)
        wires.set("track", True)
        for _ in range(2):
            wires.run(400, step=400)
            assert wires.reads("track")


def test_a_wrong_time_of_the_last_sample_clears_no_track():
    wires = Wires()
    wires.set("track", True)
    wires.run(500)
    wires.contacts._sampled_at ^= 1 << 20
    assert wires.time_until("track", True) == 500


def test_contacts_that_bounce_together_each_begin_again():
    wires = Wires()
    for closed, duration in ((True, 25), (False, 0), (True, 30)):
        wires.set("key", closed)
        wires.set("home", closed)
        wires.run(duration)
    assert wires.contacts.closed == 0


def test_a_contact_that_reads_closed_for_no_reason_opens_again():
    wires = Wires()
    wires.contacts.closed |= pins.TRACK_CLEAR
    wires.run(35)
    assert not wires.reads("track")


@pytest.mark.parametrize("start", [0, TICKS_MASK - 1099])
def test_it_says_when_the_next_contact_will_settle(start):
    wires, said = Wires(start=start), []
    assert wires.contacts.settles_in_ms == 100
    for name, duration in (("key", 10), ("home", 5), ("home", 20), ("home", 10)):
        wires.set(name, True)
        wires.run(duration)
        said.append(wires.contacts.settles_in_ms)
    assert said == [25, 20, 10, 100]


def test_a_stall_does_not_open_a_closed_contact():
    wires = Wires(closed=LEVELS)
    wires.set("proof", True)  # so that there is something to settle
    wires.run(6000, step=400)
    assert all(wires.reads(name) for name in LEVELS)


def test_a_run_of_stalls_cannot_keep_the_track_clear():
    wires = Wires(closed=["track"])
    wires.set("track", False)
    wires.run(150, step=15)
    assert not wires.reads("track")


def test_a_press_inside_a_stall_is_noticed_but_does_not_act():
    wires = Wires()
    wires.set("restore", True)
    wires.set("restore", False)
    wires.run(400, step=400)
    assert wires.contacts.missed == pins.RESTORE_BUTTON
    assert not wires.reads("restore")
    wires.run(400, step=400)
    assert wires.contacts.missed == 0


def test_a_press_that_was_seen_is_not_reported_as_missed():
    wires = Wires()
    wires.set("block", True)
    wires.run(100)
    wires.set("block", False)
    wires.run(400, step=400)
    assert wires.contacts.missed == 0


def test_a_key_and_a_case_that_are_not_fitted_read_closed():
    fitted = {name: pin for name, pin in PIN_MAP.items() if name not in ("key", "case")}
    assert Wires(pin_map=fitted).contacts.closed == pins.KEY_IN | pins.CASE_SHUT


@pytest.mark.parametrize(("checked", "closed"), [(True, pins.SECTION_CLEAR), (False, 0)])
def test_a_section_contact_that_is_not_fitted_reads_closed_only_where_it_is_checked(
    checked, closed
):
    left_out = ("section",) if checked else ("section", "bypass")
    fitted = {name: pin for name, pin in PIN_MAP.items() if name not in left_out}
    assert Wires(pin_map=fitted).contacts.closed == closed


def test_at_a_start_only_the_buttons_count_as_closed_and_all_must_settle():
    board, calls = SimulatedBoard(lambda: 0, None, None, None), []
    board.set_up_pins = lambda *masks: calls.append(masks)
    contacts = Contacts(board, PIN_MAP)
    assert (contacts.closed, contacts.touching, contacts.missed) == (pins.BUTTONS, 0, 0)
    assert (contacts.step_ms, contacts.settles_in_ms) == (0, 100)
    assert contacts.unsettled == (1 << len(pins.INPUTS)) - 1
    assert calls == [(0b11 << 26 | 0b11_1111_1110_1110, 0)]


@pytest.mark.parametrize(
    ("closed", "samples"),
    [
        (False, "+5 +10 +10 +9 +1"),
        (True, "-5 -10 -10 -9 -1"),
        (False, "+5 +29 +1"),
        (True, "-400 -29 -1"),
        (True, "-10 +10 " * 4 + "-10 +9 -1"),
    ],
)
def test_a_contact_moves_at_the_last_sample_and_no_sooner(closed, samples):
    """Each sample is the level, and the milliseconds since the one before."""
    wires, moves = Wires(closed=["key"] * closed), []
    assert not wires.contacts.sample(wires.time)
    for sample in samples.split():
        wires.set("key", sample[0] == "+")
        wires.time += int(sample[1:])
        assert wires.contacts.sample(wires.time)
        moves.append(wires.contacts.settle())
    assert moves == [0] * (len(moves) - 1) + [pins.KEY_IN]


@pytest.mark.parametrize(
    ("before", "levels", "step", "missed"),
    [
        ([], "+-", 30, True),
        ([], "+-", 29, False),
        ([], "+", 30, False),
        (["block"], "-+-", 30, False),
    ],
)
def test_only_a_press_wholly_inside_a_stall_is_missed(before, levels, step, missed):
    wires = Wires(closed=before)
    for level in levels:
        wires.set("block", level == "+")
    wires.run(step, step)
    assert wires.contacts.missed == missed * pins.BLOCK_BUTTON


def test_a_back_contact_is_turned_over_and_one_that_is_not_fitted_is_left_alone():
    wires = Wires()
    wires.contacts = Contacts(wires.board, PIN_MAP, ("track", "not fitted"))
    wires.run(1100)
    assert wires.contacts.closed == pins.TRACK_CLEAR
