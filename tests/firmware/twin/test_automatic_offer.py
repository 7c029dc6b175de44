"""One lane's automatic operations, against reports that a test makes up."""

from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from block64d.vital import events
from block64d.vital.block import message, states
from block64d.vital.block.states import ACCEPT, CANCEL, REQUEST
from block64d.vital.twin.automatic_offer import AutomaticOffer
from block64d.vital.twin.report import BUSY, LINK_UP, LOCKED
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations, start
from tests.firmware.section.test_rules import automatic
from tests.firmware.twin.test_twin import Lane


def twin(operation=states.NO_OPERATION, state=states.IDLE):
    return SimpleNamespace(operation=operation, state=state | LINK_UP)


def offering(way):
    pair = automatic(way)
    offer = AutomaticOffer(pair.own)
    assert not offer.shown()
    offer.attend(1000, None)
    return pair, offer


@pytest.mark.parametrize(
    ("report", "agreed"),
    [
        (None, False),
        (twin(), False),
        (twin(CANCEL), False),
        (twin(REQUEST), True),
        (twin(state=states.SENDER_YELLOW), True),
        (twin(state=states.SENDER_YELLOW | BUSY), False),
        (twin(state=states.SENDER_YELLOW | LOCKED), False),
    ],
)
def test_it_needs_a_twin_that_offers_the_same_or_has_done_it(report, agreed):
    pair, offer = offering("exit")
    offer.attend(5000, report)
    assert (pair.own.operation, offer.shown()) == (REQUEST if agreed else 0, REQUEST)
    assert ((events.PROPOSED, REQUEST, events.BY_ITSELF) in pair.own.events) == agreed


def test_the_twin_can_start_nothing():
    pair, offer = offering("")
    offer.attend(1000, twin(REQUEST))
    assert not pair.own.operation


def test_an_offer_is_used_once():
    pair, offer = offering("exit")
    offer.attend(1000, twin(REQUEST))
    pair.quietly("LATE hear")
    offer.attend(1100, twin(REQUEST))
    assert not offer.shown()


@pytest.mark.parametrize(
    ("then", "now", "given"), [("exit", 1899, ACCEPT), ("exit", 1900, 0), ("service", 1001, 0)]
)
def test_an_offer_outlasts_its_cause_a_little_but_not_its_conditions(then, now, given):
    pair, offer = offering("BLOCK")
    pair.quietly(then)
    offer.attend(now, twin(ACCEPT, states.RECEIVER_YELLOW))
    assert pair.own.operation == offer.shown() == given


@pytest.mark.parametrize(
    ("way", "far_operation", "twins_phase", "held"),
    [
        ("exit", REQUEST, states.IDLE, True),
        ("exit", REQUEST, states.RECEIVER_YELLOW, False),
        ("exit", states.ACCIDENT, states.IDLE, False),
        ("", REQUEST, states.IDLE, False),
        ("", states.NO_OPERATION, states.IDLE, False),
    ],
)
def test_only_a_crossing_request_is_held_back(way, far_operation, twins_phase, held):
    word = far_operation << message.OPERATION_AT | 0b11_000_000
    assert offering(way)[1].holds_back(word, twin(state=twins_phase)) == held


@pytest.mark.parametrize("gap_ms", [40, 60, 80])
def test_both_lanes_decide_crossing_requests_alike(gap_ms):
    stations = scenario_stations(processors=2, section="automatic")
    railway = Railway(SimulatedPair(stations, gap_ms), stations)
    start(railway)
    railway.operate("B", "exit", "set")
    railway.run(gap_ms)
    railway.operate("A", "exit", "set")
    railway.run(500)
    phases = [end.program.instrument.block.phase for end in railway.pair.ends.values()]
    assert phases[0] == phases[1] != states.IDLE
    assert phases[2] == phases[3]


@pytest.mark.parametrize("section", ["none", "checked", "automatic"])
def test_only_automatic_block_has_an_offer(section):
    pair = SimulatedPair(scenario_stations(processors=2, section=section))
    pair.set_power("A1", True)
    pair.run(600)
    assert (pair.ends["A1"].program.instrument.twin.automatic is None) == (section != "automatic")


def test_the_twin_is_told_of_an_offer_at_once_and_consulted_only_while_it_is_heard():
    lane = Lane()
    lane.twin.give_automatic(lane.now)  # with no automatic block, nothing happens
    lane.scan()
    offer = lane.twin.automatic = Mock(**{"shown.return_value": CANCEL})
    lane.sent()
    lane.scan()
    assert [report[0] for report in lane.sent()] == [0xE0 | CANCEL << 2 | 1]

    lane.twin.give_automatic(7)
    offer.attend.assert_called_with(7, lane.twin.report)
    lane.twin.hear(9, True)
    offer.holds_back.assert_called_with(9, lane.twin.report)
    lane.gate.hear.assert_not_called()

    lane.scan(5000)
    lane.twin.give_automatic(8)
    offer.attend.assert_called_with(8, None)
    lane.twin.hear(9, True)
    lane.gate.hear.assert_called_with(9, True)
