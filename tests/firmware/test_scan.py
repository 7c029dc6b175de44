"""Two instruments with no program round them: the scan, and the times of docs/rules.md."""

import itertools
import random
from unittest.mock import Mock

import pytest

from block64d.vital import events, pins, state_check, timing
from block64d.vital.accident_gate import AccidentGate
from block64d.vital.block import states
from block64d.vital.instrument import Instrument
from block64d.vital.rule_timers import RuleTimers
from block64d.vital.settings import Settings
from block64d_tools.boards.simulated.board import SimulatedBoard
from block64d_tools.boards.simulated.line import SimulatedChannel
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.firmware.block_pair import WAYS, Pair

NORMAL = "+track +exit +key +case +service +proof"
OPEN = "2300 accident 200"
GREEN = f"{OPEN} block 1200 BLOCK 200"
RED = f"{GREEN} -exit -track 1200"
# A timer acts at the next scan.
LATE_MS = 5


class End:
    def __init__(self, section, name, settings):
        self.settings = Settings(scenario_stations()[name] | settings)
        self.uart = section.line.ends[name]
        self.board = SimulatedBoard(lambda: section.now, self._open, self._edge, None)
        self.section, self.edges, self.news = section, [], []
        self.stalled_until = self.save_ms = 0
        self.relay_follows = True
        self.instrument = Instrument(self.board, self.settings, name.encode())
        self.block = self.instrument.block

    def _open(self, index, baud):
        self.uart.open(baud)
        return self.uart

    def _edge(self, pin, high):
        self.edges.append((self.section.now, pin, high))

    def scan(self, now):
        instrument = self.instrument
        if now < self.stalled_until:
            return
        if instrument.gate.unsaved:
            instrument.accident_saved(now)
        self.attended = instrument.scan(now)
        if instrument.gate.unsaved:
            self.stalled_until = now + self.save_ms
        self.news += [(now, *event) for event in instrument.news]
        instrument.news.clear()
        if self.relay_follows:
            self.board.set_contact(pins.DEFAULT_PINS["proof"], not instrument.permit)

    def times_of(self, kind):
        return [time for time, found, _, _ in self.news if found == kind]

    def happened(self):
        return [event[1:] for event in self.news]

    def edges_of(self, output):
        return [(time, high) for time, pin, high in self.edges if pin == pins.DEFAULT_PINS[output]]


class Section:
    """Worked by words: `+name` closes a contact, `-name` opens it, a bare name is a press of
    50 ms, and a number waits. Capitals are at B. Each call of `do` starts the logs afresh."""

    def __init__(self, script, **settings):
        self.now = 0
        self.line = SimulatedChannel(lambda: self.now, random.Random(0))
        self.a, self.b = End(self, "A", settings), End(self, "B", settings)
        self.do(f"{NORMAL} {NORMAL.upper()} {script}")

    def do(self, script):
        """Returns the time at which it began."""
        began = self.now
        for end in (self.a, self.b):
            end.edges, end.news = [], []
        for word in script.split():
            if word.isdigit():
                self._run(int(word))
            elif word[0] in "+-":
                self._set(word[1:], word[0] == "+")
            else:
                self._set(word, True)
                self._run(50)
                self._set(word, False)
        return began

    def lose_frames_of(self, station):
        self.line.tamper = lambda sender, data: [] if sender == station else [(data, 0)]

    def _set(self, name, closed):
        end = self.a if name.islower() else self.b
        end.relay_follows &= name.lower() != "proof" or not self.now
        end.board.set_contact(pins.DEFAULT_PINS[name.lower()], closed)

    def _run(self, duration_ms):
        for _ in range(duration_ms // 5):
            self.now += 5
            self.a.scan(self.now)
            self.b.scan(self.now)


def assert_after(times, since, length_ms):
    assert len(times) == 1
    assert length_ms <= times[0] - since <= length_ms + LATE_MS


def test_the_fixed_times_are_those_of_the_rules():
    stated = {
        "SCAN_MS": 5,
        "STALL_MS": 10,
        "ATTEND_MS": 100,
        "LONGEST_PERMIT_GAP_MS": 20,
        "STEADY_MS": 30,
        "OPERATION_MARGIN_MS": 50,
        "UNSTEADY_MS": 100,
        "RELAY_MS": 500,
        "TRACK_CLEAR_MS": 1000,
        "NOTICE_MS": 1000,
        "OWN_TRAIN_MS": 10_000,
        "CALL_MS": 15_000,
        "TICKS_MASK": 2**30 - 1,
    }
    assert {name: getattr(timing, name) for name in stated} == stated


# The outputs.


def test_the_permit_pin_changes_at_every_scan_of_a_green_and_rests_low():
    section = Section(GREEN)
    began = section.do("200 -track 200")
    edges = section.a.edges_of("permit")
    assert [time - began for time, _ in edges] == list(range(5, 5 * len(edges) + 1, 5))
    assert (230 <= edges[-1][0] - began <= 235, edges[-1][1]) == (True, False)
    assert section.b.edges == []


def test_so_it_does_at_a_long_scan():
    section = Section(GREEN)
    section.a.instrument.link.due = lambda now: True
    section.do("50")
    assert len(section.a.edges_of("permit")) == 10


def test_each_lamp_has_its_pin():
    section = Section("")
    lit = {"a": set(), "b": set()}
    for script, at_a, at_b in (
        ("5", "depart_red", "depart_red"),
        (OPEN, "", ""),
        ("block 1200", "depart_yellow", "receive_yellow"),
        ("BLOCK 200 -service 200", "depart_green", "receive_green"),
        ("-exit -track 200", "depart_red", "receive_red"),
        ("+HOME 50 -TRACK 50", "depart_red", "receive_red depart_red"),
    ):
        section.do(script)
        for name, lamps in (("a", at_a), ("b", at_b)):
            for _, pin, _ in getattr(section, name).edges:
                lit[name] ^= {pin}
            assert lit[name] == {pins.DEFAULT_PINS[lamp] for lamp in lamps.split()}, script


def test_a_start_sets_up_each_pin_and_each_channel_and_gives_no_permit():
    calls = []

    class Board(SimulatedBoard):
        def set_up_pins(self, inputs, outputs):
            calls.append((inputs, outputs))

        def open_serial(self, *wiring):
            calls.append(wiring)

    settings = Settings(scenario_stations()["A"] | {"channels": 2, "baud": 1200})
    instrument = Instrument(Board(lambda: 0, None, None, None), settings, b"")
    inputs, lamps = (
        sum(1 << pins.DEFAULT_PINS[name] for name in names)
        for names in (pins.BASIC_INPUTS, pins.OUTPUTS[2:8])
    )
    assert set(calls) == {(0, 1 << 14), (0, lamps), (inputs, 0), (0, 1200, 0, 1), (1, 1200, 4, 5)}
    assert (instrument.permit, instrument.settings) == (False, settings)


@pytest.mark.parametrize("way", [OPEN, GREEN])
def test_with_no_news_a_long_scan_comes_every_100_ms(way):
    section = Section(f"{way} 500")
    section.lose_frames_of("B")
    section.do("50")
    times = [section.now for _ in range(80) if section.do("5") and section.a.attended]
    assert [later - time for time, later in itertools.pairwise(times)] == [100] * 3


@pytest.mark.parametrize(
    ("way", "steps_ms", "attended"),
    [
        (GREEN, (10,), [True]),
        (GREEN, (11, 5), [False, True]),
        (GREEN, (199, 11), [False, True]),
        (GREEN, (200,), [True]),
        (OPEN, (11,), [True]),
    ],
)
def test_at_a_green_a_short_scan_comes_between_two_long_ones(way, steps_ms, attended):
    section = Section(way)
    instrument = section.a.instrument
    instrument.link.due = lambda now: True
    section.do("5")
    times = itertools.accumulate(steps_ms)
    assert [instrument.scan(section.now + time) for time in times] == attended


@pytest.mark.parametrize(("left_ms", "permit"), [(1, True), (0, False)])
def test_but_it_never_puts_off_the_time_out(left_ms, permit):
    section = Section(GREEN)
    instrument = section.a.instrument
    section.lose_frames_of("B")
    while instrument.link.time_left_ms(section.now) > 50:
        section.do("5")
    section.a.instrument.link.due = lambda now: True
    now = section.now + instrument.link.time_left_ms(section.now) - left_ms
    assert instrument.scan(now) != permit
    assert instrument.permit == permit


@pytest.mark.parametrize("wait_ms", [0, 5])
def test_a_scan_that_overruns_ends_with_a_second_edge(wait_ms):
    def edges(way, scan_ms):
        section = Section(f"{way} {wait_ms}")
        instrument = section.a.instrument
        instrument.link.due = lambda now: True
        instrument._clock = lambda: section.now + scan_ms
        section.do("5")
        return len(section.a.edges_of("permit"))

    assert [edges(GREEN, scan_ms) for scan_ms in (5, 6, 199, 200)] == [1, 2, 2, 1]
    assert edges(OPEN, 6) == 0


@pytest.mark.parametrize(
    ("script", "step_ms", "edges"),
    [
        ("5", 5, 0),
        ("5", 6, 1),
        ("5", 200, 0),
        ("-exit 30", 5, 1),
        ("+block 30", 5, 1),
        ("-exit 30", 200, 0),
    ],
)
def test_a_long_scan_that_is_late_or_cannot_wait_has_an_edge_before_the_frames(
    script, step_ms, edges
):
    section = Section(GREEN)
    link = section.a.instrument.link
    link.due = lambda now: True
    section.do(script)
    section.do("")
    before = []
    link.receive = lambda now: before.append(len(section.a.edges_of("permit")))
    section.a.scan(section.now + step_ms)
    assert (before, len(section.a.edges_of("permit"))) == ([edges], edges + 1)


@pytest.mark.parametrize(("step_ms", "edges"), [(10, 1), (11, 2)])
def test_with_no_frame_to_take_it_has_one_only_after_a_stall(step_ms, edges):
    section = Section(f"{GREEN} -exit 30")
    section.a.instrument.link.due = lambda now: False
    section.do("")
    section.a.scan(section.now + step_ms)
    assert (section.a.attended, len(section.a.edges_of("permit"))) == (True, edges)


@pytest.mark.parametrize("wait_ms", [0, 5])
def test_no_frame_is_taken_from_the_trains_first_touch_until_the_permit_is_off(wait_ms):
    section = Section(f"{GREEN} {wait_ms}")
    instrument = section.a.instrument
    instrument.link.due = lambda now: True
    section.do("5")
    taken = []
    instrument.link.receive = lambda now: taken.append((now, instrument.permit_pin._high))
    began = section.do("-track 40")
    assert taken == [(began + 35, False), (began + 40, False)]


def test_a_flip_in_the_logic_while_a_contact_settles_is_not_taken_for_a_change():
    section = Section(GREEN)
    instrument = section.a.instrument
    section.do("-track 5")
    drive = instrument.permit_pin.drive

    def flip(permit):
        instrument.block.far_key_in ^= True
        instrument.permit_pin.drive = drive

    instrument.permit_pin.drive = flip
    section.do("5")
    with pytest.raises(state_check.CorruptLogicError):
        section.do("5")


def test_the_time_that_is_free_ends_at_the_next_contact_or_frame():
    section = Section(OPEN)
    instrument = section.a.instrument
    for settles, whole in ((7, 9), (9, 7)):
        instrument.contacts.settles_in_ms, instrument.link.whole_in_ms = settles, whole
        assert instrument.free_ms() == 7


@pytest.mark.parametrize("cause", ["_timers.run_out", "link.receive"])
def test_a_change_with_no_event_is_sent_too(cause):
    section = Section(OPEN)
    instrument = section.a.instrument
    part, method = cause.split(".")
    instrument.link.receive = lambda now: False

    def change(*_):
        instrument.block.heard_number = not number
        return True

    before, number = instrument.link.last_message, instrument.block.heard_number
    setattr(getattr(instrument, part), method, change)
    section.do("200")
    assert instrument.link.last_message == instrument.block.message() != before


def test_the_timers_tell_the_scan_when_one_has_run_out():
    section = Section(f"{OPEN} BLOCK 200")
    run_out = section.a.instrument._timers.run_out
    assert [run_out(section.now + after_ms, 0, False) for after_ms in (0, 1000)] == [False, True]


def test_a_change_is_sent_as_soon_as_the_gap_allows_and_repeated_at_twice_the_rate():
    section = Section(OPEN)
    sent = []
    section.a.uart.write = lambda data: sent.append(section.now)
    section.do("-service 10 -key 25")
    del sent[:-1]
    section.do("300")
    assert sent[1] - sent[0] == 35
    assert_after(sent[2:], sent[1], 200)
    section.do("+service +key 40 block 350")
    assert all(later - time == 100 for time, later in itertools.pairwise(sent[-3:]))


# Buttons and contacts.


@pytest.mark.parametrize(
    ("script", "news"),
    [
        ("block", [(events.REFUSED, states.REQUEST, events.SERVICE_OFF)]),
        (
            "-track 50 +track 970 restore",
            [(events.REFUSED, states.RESTORE, events.WRONG_PHASE)],
        ),
        (
            "+block accident",
            [
                (events.ACCIDENT_COUNTED, 0, 0),
                (events.PRESS_IGNORED, 0, events.OTHER_BUTTON_CLOSED),
                (events.PRESS_IGNORED, 2, events.OTHER_BUTTON_CLOSED),
            ],
        ),
        (
            "+block 50 restore",
            [
                (events.REFUSED, states.REQUEST, events.SERVICE_OFF),
                (events.PRESS_IGNORED, 1, events.OTHER_BUTTON_CLOSED),
            ],
        ),
    ],
)
def test_a_button_acts_once_and_only_while_the_others_are_open(script, news):
    section = Section(f"{OPEN} -service 50")
    section.do(f"{script} 200")
    assert section.a.happened() == news


def test_a_press_that_was_missed_in_a_stall_makes_a_long_scan():
    section = Section(OPEN)
    section.lose_frames_of("B")
    while not section.do("5") or not section.a.attended:
        pass
    section.do("+block -block")
    assert section.a.instrument.scan(section.now + 30)


@pytest.mark.parametrize(
    ("script", "locks"), [("+exit 50 +track 50", False), ("+track 50 +exit 50", True)]
)
def test_a_standing_train_that_goes_on_locks_even_if_its_route_is_released_at_once(script, locks):
    section = Section(f"{RED} accident 200")
    section.do(script)
    assert section.a.block.locked == locks


# Rules 2 and 8: a second to notice, judged by when the press began.


@pytest.mark.parametrize(("after_ms", "refused"), [(975, True), (995, True), (1025, False)])
@pytest.mark.parametrize(
    ("rules", "way", "cause", "kind", "button"),
    [
        ("border", OPEN, "BLOCK", events.CARRIED_OUT, "block"),
        ("border", GREEN, "-exit -track", events.DEPARTED, "accident"),
        ("border", OPEN, "-exit -track", events.LEFT_WITHOUT_BLOCK, "accident"),
        ("border", OPEN, "-EXIT -TRACK", events.WARNING_HEARD, "accident"),
        ("border", OPEN, "-proof 540 +proof", events.RELAY_FAILED, "accident"),
        ("vietnam", "2300", "ACCIDENT", events.CALL_HEARD, "restore"),
    ],
)
def test_a_press_counts_only_a_second_after_the_news(
    rules, way, cause, kind, button, after_ms, refused
):
    section = Section(way, rules=rules)
    section.do(f"{cause} 200")
    (shown_at,) = section.a.times_of(kind)
    section.do(f"{shown_at + after_ms - 5 - section.now} {button} 50")
    assert bool(section.a.times_of(events.REFUSED)) == refused
    section.do(f"{button} 50")
    assert bool(section.a.times_of(events.PROPOSED)) or not refused


@pytest.mark.parametrize("button", ["accident", "ACCIDENT"])
def test_a_departure_just_as_an_earlier_second_ends_gets_a_second_of_its_own(button):
    for after_ms in range(995, 1025, 5):
        section = Section(f"{OPEN} -exit -track 100 +exit {after_ms - 100} -exit 300")
        section.do(f"{button} 200")
        assert section.a.block.locked, after_ms


def test_a_far_red_has_its_second_even_without_a_warning():
    block = Mock(events=[(events.DEPARTURE_HEARD, 0, 0)], own_train=False, contacts=0)
    timers = RuleTimers(block, Mock(closed=pins.RELAY_RELEASED, touching=0), Mock(), 1500)
    timers.follow(0, permit=False)
    for now in (999, 1000):
        timers.run_out(now, 0, permit=False)
        assert block.notice_timed_out.called == (now == 1000)


# Rule 8: the second officer.


def test_a_call_lasts_15_seconds_whatever_else_goes_on():
    section = Section("2300", rules="vietnam")
    section.do("ACCIDENT 5000 block 9800 -proof 450")
    (called_at,) = section.a.times_of(events.CALL_HEARD)
    assert_after(section.a.times_of(events.CALL_ENDED), called_at, 15_000)
    assert section.a.times_of(events.RELAY_FAILED) == []


def test_the_time_of_an_earlier_call_does_not_end_ours():
    section = Section("2300 ACCIDENT 200 -key 200 +key 200 accident 14800", rules="vietnam")
    assert section.a.block.wait == states.CALLING


# Rule 9.


@pytest.mark.parametrize(
    ("script", "locks"),
    [
        ("+track 10950", False),
        ("+track 11000", True),
        ("+track 6000 +home 5000", True),
        ("+track 6000 -track 50 +track 6000", False),
        ("9000 +track 1500", False),
        ("-proof 500 +proof 100 +track 1500", False),
    ],
)
def test_after_10_seconds_of_clear_track_comes_another_train(script, locks):
    section = Section(f"{RED} {script} -track 50")
    assert section.a.block.locked == locks


# Rule 10.


@pytest.mark.parametrize("stall_ms", [0, 400])
def test_an_operation_is_given_up_within_the_time_out_of_its_button(stall_ms):
    section = Section(OPEN)
    section.lose_frames_of("A")
    pressed_at = section.do("+block 10")
    section.a.stalled_until = section.now + stall_ms
    section.do("1600")
    assert_after(section.a.times_of(events.ABANDONED), pressed_at, 1490)


def test_an_operation_names_the_frame_that_was_heard_before_its_button():
    section = Section(f"{OPEN} 100")
    link = section.a.instrument.link
    heard = link.echo_counter
    section.do("+block 10")
    section.a.stalled_until = section.now + 400
    section.do("500")
    assert heard == link.own_operation_stamp != link.echo_counter


# Rule 12.


@pytest.mark.parametrize(
    ("way", "script"),
    [
        (OPEN, "-proof 1500"),
        (GREEN, "+proof 1500"),
        (OPEN, "-proof 200 +home 1300"),
        (OPEN, "-proof 525 +restore 1000"),
    ],
)
def test_a_relay_that_disagrees_for_half_a_second_fails_once(way, script):
    section = Section(way)
    began = section.do(script)
    assert_after(section.a.times_of(events.RELAY_FAILED), began + 35, 500)
    assert section.b.block.locked


@pytest.mark.parametrize(("wrong_ms", "fails"), [(495, False), (500, False), (525, True)])
def test_a_relay_that_follows_in_time_has_not_failed(wrong_ms, fails):
    section = Section(f"{OPEN} -proof {wrong_ms} +proof 600")
    assert section.a.block.locked == fails


@pytest.mark.parametrize("way", ["", "2300", f"{OPEN} -exit -track 200"])
@pytest.mark.parametrize("button", ["accident", "ACCIDENT"])
def test_a_relay_that_welds_while_the_end_is_locked_bars_an_accident_restore(way, button):
    section = Section(f"5 {way} -proof 2300 {button} 200")
    assert section.a.block.locked
    section.do(f"+proof 200 {button} 200")
    assert not section.a.block.locked


@pytest.mark.parametrize(("released_ms", "fails"), [(400, False), (550, True)])
def test_the_relays_time_begins_again_after_the_save_of_an_accident_restore(released_ms, fails):
    section = Section(f"{GREEN} -proof")
    section.a.save_ms = 600
    section.do(f"accident {580 + released_ms} +proof 200")
    assert bool(section.a.times_of(events.RELAY_FAILED)) == fails


# An accident restore waits until it is on record.


@pytest.mark.parametrize(("button", "held"), [("accident", True), ("restore", False)])
@pytest.mark.parametrize("after_ms", [0, 100])  # one is clear of the gap after a heartbeat
def test_only_an_accident_restore_is_held_back_and_only_once(button, held, after_ms):
    section = Section(f"{GREEN} {after_ms}")
    section.lose_frames_of("B")
    section.a.save_ms = 300
    section.do(f"{button} 200")
    assert (section.b.happened() == []) == held
    section.do("200 accident 50")
    assert (section.b.block.phase, section.a.stalled_until < section.now) == (states.IDLE, True)


def test_the_permit_is_off_from_the_moment_that_a_far_accident_restore_is_heard():
    section = Section(GREEN)
    section.a.save_ms = 300
    section.do("ACCIDENT 200")
    assert section.a.happened() == [(events.ACCIDENT_HEARD, states.ACCIDENT, 0)]
    assert (section.a.block.permit(), section.a.instrument.permit) == (True, False)
    section.do("300")
    assert section.a.happened() == [(events.CARRIED_OUT, states.ACCIDENT, 0)]


@pytest.mark.parametrize(
    ("script", "records", "state", "holds_permit"),
    [
        ("ACCIDENT hear hear", 1, "Sg", True),
        ("ACCIDENT hear saved hear hear", 1, "I", False),
        ("ACCIDENT hear saved hear HEAR ACCIDENT hear", 2, "I", True),
        ("ACCIDENT late hear", 0, "Sg", False),
        ("ACCIDENT hear saved late HEAR ACCIDENT hear", 2, "Sg", True),
        ("ACCIDENT hear saved link_lost", 1, "Sg", False),
        ("ACCIDENT hear saved link_lost hear", 2, "Sg", True),
        ("ACCIDENT hear saved far_end_started", 1, "I*", False),
        ("accident ACCIDENT hear saved hear hear", 1, "Sg", False),
    ],
)
def test_each_far_accident_restore_is_recorded_once_before_it_is_judged(
    script, records, state, holds_permit
):
    pair = Pair(WAYS["Sg"])
    gate = AccidentGate(pair.own)
    for word in script.split():
        if word in ("hear", "late"):
            gate.hear(pair.far.message(), word == "hear")
        elif word == "saved":
            gate.unsaved = False
        else:
            getattr(gate, word, lambda word=word: pair.happen(word))()
    assert pair.own.events.count((events.ACCIDENT_HEARD, states.ACCIDENT, 0)) == records
    assert (pair.name(), gate.holds_permit) == (state, holds_permit)
    assert pair.own.link_up == ("link_lost" not in script and "started" not in script)


# The check of the state. test_state_check.py has the rest.


@pytest.mark.parametrize(
    ("part", "name", "error"),
    [
        ("block", "locked", state_check.CorruptLogicError),
        ("contacts", "closed", state_check.CorruptContactsError),
        ("link", "up", state_check.CorruptLinkError),
        ("_timers", "_untouched_at", state_check.CorruptTimersError),
        ("gate", "holds_permit", state_check.CorruptScanError),
    ],
)
@pytest.mark.parametrize("step", ["scan", "accident_saved"])
def test_every_part_is_checked_before_a_permit_edge_and_after_a_save(part, name, error, step):
    section = Section(GREEN)
    instrument = section.a.instrument
    owner = getattr(instrument, part)
    setattr(owner, name, getattr(owner, name) ^ 1)
    with pytest.raises(error):
        getattr(instrument, step)(section.now)
