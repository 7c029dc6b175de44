"""A sample of `python -m tests.pulses`, and proof that its observer can object."""

import pytest

from block64d.vital.block import states
from block64d.vital.link.pulses import signals
from tests.pulses import faults, working
from tests.pulses.observer import BEHIND_A_TRAIN, TWO_PERMITS, UNACCEPTED
from tests.pulses.section import Section


def slow(values):
    return [pytest.param(value, marks=pytest.mark.slow) for value in values]


@pytest.mark.parametrize("seed", [0, *slow(range(1, 8))])
def test_ordinary_working_gets_through(seed):
    section = working.work_in_turn(seed, rounds=4, processors=2 if seed == 1 else 1)
    assert section.trains_through
    assert not section.observer.hazards


@pytest.mark.parametrize("seed", [0, *slow(range(1, 8))])
def test_races_give_no_second_permit(seed):
    section = working.race(seed, 80, relays="" if seed == 2 else "B", processors=1 + (seed == 1))
    assert not section.observer.hazards & {TWO_PERMITS, BEHIND_A_TRAIN}


@pytest.mark.parametrize("case", [faults.CASES[-1], *slow(faults.CASES[::13])], ids=str)
def test_ours_is_never_the_less_safe(case):
    faults.compare(case)


def test_the_observer_sees_a_stray_accept():
    case = faults.Case("stray + at the sender", "yellow", "A")
    assert faults.outcome_of(case, "B").hazards == {UNACCEPTED}


def test_the_observer_sees_two_permits_and_one_behind_a_train():
    section = Section("AB")
    section.railway.operate("A", "hold", "block")
    section.do("B hold block", 300)
    for station in "AB":
        section.do(f"{station} release block")
    section.run(3000)
    for polarity in (-1, 1):
        for station in "AB":
            section.pair.put_stray(station, polarity, 1000)
        section.run(2000)
    assert section.observer.hazards == {UNACCEPTED, TWO_PERMITS}
    section.enter("A")
    section.run(200)
    assert BEHIND_A_TRAIN in section.observer.hazards


def test_the_comparison_catches_an_end_that_takes_a_minus_for_an_accept(monkeypatch):
    monkeypatch.setitem(signals.HEARD_IN_PHASE[signals.MINUS], states.SENDER_YELLOW, signals.ACCEPT)
    with pytest.raises(AssertionError, match="stray"):
        faults.compare(faults.Case("stray - at the sender", "yellow", "A"))
