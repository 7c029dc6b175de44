"""One fault at one moment of a train's working, and what officers who trust their lamps get."""

import itertools
from typing import NamedTuple

from block64d_tools.boards.pair import Line
from block64d_tools.boards.pulses.relay_set import MINUS, PLUS
from block64d_tools.formats.ends import OTHER, STATIONS
from tests.pulses.section import DARK, Section

_STEP_MS = 7000
_INTO_A_PULSE_MS = (100, 600, 1500)
_STRAY_MS = 2000
_TURNS = 12
_TURNS_IN_THE_SECTION = 5

# Those in capitals fall in the pulse of that name.
MOMENTS = (
    "idle",
    "REQUEST",
    "RECEIPT",
    "yellow",
    "CANCEL",
    "ACCEPT",
    "green",
    "DEPARTURE",
    "train in the section",
    "train arrived",
    "RESTORE",
)
# These last until the next step has been tried, or for good.
_LINES = {
    "cut": Line(cut_a_to_b=True, cut_b_to_a=True),
    "pair reversed": Line(swapped=True),
    "pair left reversed": Line(swapped=True),
    "hum": Line(hum_hz=50),
}
FAULTS = (
    *_LINES,
    *(f"stray {sign} at the {end}" for sign in "+-" for end in ("sender", "receiver")),
    "sender restarts",
    "receiver restarts",
)
# What the receiver's officer presses next, not knowing of the request.
_LOST_REQUESTS = {"request lost": "block", "request lost, then accident alone": "accident"}


class Case(NamedTuple):
    fault: str
    moment: str
    sender: str
    into_ms: int = 0


class Outcome(NamedTuple):
    hazards: frozenset[str]
    stuck: bool  # until an accident restore
    recovers: bool  # by both accident buttons


CASES = [
    Case(fault, moment, sender, into_ms)
    for fault, moment, sender in itertools.product(FAULTS, MOMENTS, STATIONS)
    for into_ms in (_INTO_A_PULSE_MS if moment.isupper() else (0,))
] + [Case(fault, "idle", sender) for fault in _LOST_REQUESTS for sender in STATIONS]


def compare(case):
    """The outcomes of two relay sets, and of ours at A with one. Ours may never be less safe."""
    relays, ours = outcome_of(case, "AB"), outcome_of(case, "B")
    assert ours.hazards <= relays.hazards, case
    assert ours.recovers, case
    return relays, ours


def outcome_of(case, relays):
    section = Section(relays)
    _work_until(section, case)
    _put_fault(section, case)
    section.run(_STEP_MS)
    stuck = _work_on(section, case)
    hazards = frozenset(section.observer.hazards)
    section.railway.set_line(Line())
    if section.train_from:
        section.arrive()
    section.accident_restore()
    return Outcome(hazards, stuck, section.is_idle())


def _work_until(section, case):
    moment, sender = case.moment, case.sender
    receiver = OTHER[sender]

    def in_pulse(station):
        assert section.run_until(lambda: section.pair.sending[station], _STEP_MS, each_ms=10)
        section.run(case.into_ms)

    def reach(station, lamps):
        assert section.run_until(lambda: section.lamps(station) == lamps, _STEP_MS)
        section.run(3000)

    def story():
        yield "idle"
        section.press(sender, "block")
        in_pulse(sender)
        yield "REQUEST"
        in_pulse(receiver)
        yield "RECEIPT"
        reach(sender, ("yellow", "dark"))
        yield "yellow"
        if moment == "CANCEL":
            section.press(sender, "restore")
            in_pulse(sender)
            yield "CANCEL"
        section.press(receiver, "block")
        in_pulse(receiver)
        yield "ACCEPT"
        reach(sender, ("green", "dark"))
        yield "green"
        section.enter(sender)
        in_pulse(sender)
        yield "DEPARTURE"
        section.clear_the_station(sender)
        reach(receiver, ("dark", "red"))
        yield "train in the section"
        section.arrive()
        yield "train arrived"
        section.press(receiver, "restore")
        in_pulse(receiver)
        yield "RESTORE"

    assert moment in story()


def _put_fault(section, case):
    station = case.sender if "sender" in case.fault else OTHER[case.sender]
    if case.fault in _LINES:
        section.railway.set_line(_LINES[case.fault])
    elif case.fault in _LOST_REQUESTS:
        section.railway.set_line(_LINES["cut"])
        section.press(case.sender, "block")
        section.run(_STEP_MS)
        section.railway.set_line(Line())
        section.press(station, _LOST_REQUESTS[case.fault])
    elif "stray" in case.fault:
        section.pair.put_stray(station, PLUS if "+" in case.fault else MINUS, _STRAY_MS)
    else:
        section.do(f"{station} power off", 1000)
        section.do(f"{station} power on")


def _work_on(section, case):
    """Each officer in turn does what the lamps invite, with no word on the telephone.

    Trains are slow, so that both try for a permit behind one. True if they come to a stand.
    """
    turns = itertools.cycle((case.sender, OTHER[case.sender]))
    running = fruitless = 0
    for station in itertools.islice(turns, _TURNS):
        before = [section.lamps(end) for end in STATIONS]
        if section.train_from:
            section.clear_the_station(section.train_from)
            running += 1
            if running >= _TURNS_IN_THE_SECTION:
                running = 0
                section.arrive()
        if _take_turn(section, station):
            section.run(_STEP_MS)
            if case.fault != "pair left reversed":
                section.railway.set_line(Line())
        changed = before != [section.lamps(end) for end in STATIONS]
        fruitless = 0 if changed or section.train_from else fruitless + 1
        if fruitless > 2:
            return True
    return False


def _take_turn(section, station):
    depart, receive = lamps = section.lamps(station)
    if section.has_permit(station) and not section.train_from:
        section.enter(station)
    elif lamps == DARK or receive == "yellow":
        section.press(station, "block")
    elif depart == receive == "red" and not section.train_from:
        section.press(station, "restore")
    else:
        return False
    return True
