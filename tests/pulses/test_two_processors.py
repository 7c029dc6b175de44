"""Two processors on a pulse line, and flash erases."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from block64d_tools.boards.pulses.relay_set import MINUS, PLUS
from block64d_tools.boards.targets import open_pair
from block64d_tools.formats.scenario.parser import read_scenario
from block64d_tools.jobs.scenarios.runner import run_scenario
from tests.pulses.section import Section

# With a relay fault `permit` is KTJ, and the last needs presses that cross to the millisecond.
PATHS = [
    path
    for path in sorted((Path(__file__).parents[1] / "scenarios/pulses").glob("*.scn"))
    if path.stem not in ("permit-relay-dead", "requests-cross-unheard")
]


@pytest.mark.slow
@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_two_processors_give_the_same_result(path):
    scenario = replace(read_scenario(path), processors=2)
    assert run_scenario(scenario, partial(open_pair, "host", seed=2)).failure is None


def states_of(section):
    blocks = (section.boards.ends[lane].program.instrument.block for lane in ("A1", "A2"))
    return {(block.phase, block.locked) for block in blocks}


@pytest.mark.parametrize(("length_ms", "lamps"), [(1010, "green"), (1100, "green"), (1200, "red")])
def test_a_pulse_that_one_measures_as_too_short_locks_both(length_ms, lamps):
    section = Section(processors=2)
    section.do("A press block", 6000)
    if lamps == "red":
        section.boards.stall("A2", 300)
    section.pair.put_stray("A", PLUS, length_ms)
    permits = set()
    for _ in range(40):
        section.run(100)
        permits.add(section.has_permit("A"))
    assert len(states_of(section)) == 1
    assert section.lamps("A")[0] == lamps
    assert (True in permits) == (lamps == "green")


def test_at_idle_they_may_differ_over_a_minus_without_a_lock():
    section = Section(processors=2)
    section.boards.stall("A1", 300)
    section.pair.put_stray("A", MINUS, 1200)
    section.run(5000)
    assert states_of(section) == {(0, False)}


@pytest.mark.slow
@pytest.mark.parametrize("processors", [1, 2])
def test_the_slowest_erases_fall_outside_the_pulses_and_lock_nothing(processors):
    section = Section(processors=processors)
    pair, during = section.pair, []

    def erase(board, name):
        # One that has only just begun cannot have been seen.
        instrument = section.boards.ends[board].program.instrument
        during.append(pair.sending["A"] or instrument.pulses.wires.hearing)
        section.boards.stall(board, 400)

    def press(station, button):
        section.press(station, button, 600)  # a short one could fall inside an erase
        section.run(7000)

    for board, end in section.boards.ends.items():
        end.board.before_write = partial(erase, board)
    for sender, receiver in ("AB", "BA"):
        press(sender, "block")
        press(receiver, "block")
        section.enter(sender)
        section.clear_the_station(sender)
        section.run(5000)
        section.arrive()
        press(receiver, "restore")
        assert section.is_idle()
    assert section.trains_through == 2
    assert len(during) >= 4
    assert not any(during)
