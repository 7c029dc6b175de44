"""The times of docs/section-check.md, on two instruments with no program round them."""

import subprocess
import sys

import pytest

from block64d.vital import events
from block64d.vital.block import states
from block64d_tools.boards.pair import Line
from tests.firmware.test_scan import GREEN, OPEN, Section

CLEAR = "+section +SECTION"
SETTLED = 30


def about(ms):
    return pytest.approx(ms + 5, abs=5)


def test_the_permit_drops_at_once_and_the_sender_locks_after_2_s():
    section = Section(f"{CLEAR} {GREEN} -exit 100", section="checked")
    began = section.do("-section 2500")
    assert section.a.edges_of("permit")[-1][0] - began <= SETTLED + 5
    assert section.a.times_of(events.LOCKED) == [about(began + SETTLED + 2000)]
    assert section.b.times_of(events.LOCKED) > section.a.times_of(events.LOCKED)


@pytest.mark.parametrize("timeout_ms", [1000, 3000])
def test_the_receiver_allows_the_sender_one_link_time_out(timeout_ms):
    section = Section(f"{CLEAR} {GREEN}", section="checked", timeout_ms=timeout_ms)
    section.a.block.hear = lambda word, in_time: None  # a sender that does not follow
    section.do(f"-SECTION {SETTLED + timeout_ms - 10}")
    assert (section.b.block.sender_may_follow, section.b.block.locked) == (True, False)
    section.do("20")
    assert not section.b.block.sender_may_follow
    section.do("250")
    assert section.b.block.locked


def test_an_automatic_request_is_dated_afresh_and_tried_again_after_1_s():
    section = Section(f"{CLEAR} {OPEN} 3000", section="automatic")
    hear = section.b.block.hear
    section.b.block.hear = lambda word, in_time: hear(word, False)
    section.do("-exit 1500")
    _, second = section.a.times_of(events.PROPOSED)
    assert second == about(section.a.times_of(events.REFUSED)[0] + 1000)
    del section.b.block.hear
    section.do("1200")
    assert section.a.instrument.permit


def test_an_automatic_operation_lives_as_long_as_a_press():
    section = Section(f"{CLEAR} {OPEN} 3000", section="automatic")
    section.line.line = Line(cut_a_to_b=True)
    section.do("-exit 1600")
    (proposed,) = section.a.times_of(events.PROPOSED)
    assert section.a.times_of(events.ABANDONED) == [about(proposed + 1490)]


def test_nothing_is_given_until_a_far_accident_restore_has_been_judged():
    section = Section(f"{CLEAR} {OPEN} 1200", section="automatic")
    section.a.instrument.check.test = lambda: None
    gate = section.a.instrument.gate
    gate.hear, gate.holds_permit = lambda word, in_time: None, True
    section.do("-exit 200")
    assert not section.a.times_of(events.PROPOSED)
    del gate.hear
    section.do("300")
    assert section.a.times_of(events.PROPOSED)


def test_checked_gives_nothing_by_itself():
    block = Section(f"{CLEAR} {OPEN} -exit 300", section="checked").a.block
    assert (block.phase, block.locked, block.priority) == (states.IDLE, False, True)
    assert Section("", section="checked", rules="vietnam").a.block.vietnam


def test_with_none_nothing_of_the_section_is_loaded():
    program = """
import sys
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.jobs.scenarios.start import scenario_stations
for section in ("none", "checked"):
    pair = SimulatedPair(scenario_stations(section=section))
    pair.set_power("A", True)
    pair.run(600)
    print(*sorted(n.split(".")[-1] for n in sys.modules if "block64d." in n and "section" in n))
"""
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert loaded.splitlines() == ["", "checked section section_records watch"]
