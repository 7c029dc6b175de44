"""One processor, with a real block logic, against reports that a test makes up."""

from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from block64d.vital import events, pins, timing
from block64d.vital.block import message, states
from block64d.vital.block.logic import Block
from block64d.vital.settings import Settings
from block64d.vital.twin.report import BUSY, LINK_UP, LOCKED, SAVING_ACCIDENT, WANTS_PERMIT
from block64d.vital.twin.twin import Twin
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.firmware.link.reference import from_wire, to_wire
from tests.firmware.twin.reports import report_bytes
from tests.firmware.twin.uart import Uart

GREEN = states.SENDER_GREEN | LINK_UP | WANTS_PERMIT
SOUND = pins.TRACK_CLEAR | pins.SERVICE_ON | pins.KEY_IN
REQUEST_OFFERED = 8 | states.REQUEST


class Lane:
    """It has met its twin, and both are at a green."""

    def __init__(self, lane=1, seed=b"seed"):
        self.now = 1000
        self.lane = lane
        self.uart = Uart()
        self.board = Mock(now=lambda: self.now, **{"open_serial.return_value": self.uart})
        self.contacts = SimpleNamespace(closed=SOUND)
        self.block = block = Block(True, False)
        self.gate = Mock(holds_permit=False)
        settings = Settings(scenario_stations(processors=2, lane=lane)["A"])
        self.twin = Twin(self.board, settings, seed, None, (self.contacts, block, self.gate))
        self.before_any_report = self.scan() or self.twin.heard
        self.hear()
        block.locked, block.phase, block.contacts = False, states.SENDER_GREEN, SOUND
        block.link_up = block.far_shows_green = block.far_key_in = block.far_service_on = True
        block.warning_unheard = False
        self.first_events, block.events[:] = block.events[:], []

    def scan(self, after_ms=0):
        self.now += after_ms
        self.twin.wire.sort()
        self.agreed = self.twin.listen(self.now)
        allowed = self.twin.allows_permit(self.now)
        self.rest_ms = self.twin.tell(self.now)
        return allowed

    def hear(self, after_ms=0, **fields):
        usual = {"closed": SOUND, "state": GREEN, "lane": 3 - self.lane}
        self.uart.waiting += to_wire(report_bytes(**usual | fields))
        return self.scan(after_ms)

    def sent(self):
        reports, self.uart.written[:] = [from_wire(data) for data in self.uart.written], []
        return reports


@pytest.mark.parametrize("number", [1, 2])
def test_the_permit_needs_a_twin_that_wants_it_and_is_heard(number):
    lane = Lane(number)
    lane.board.open_serial.assert_called_once_with(1, 460_800, 4, 5)
    assert (lane.before_any_report, lane.first_events) == (False, [(events.TWIN_STARTED, 0, 0)])
    assert not lane.hear(state=GREEN - WANTS_PERMIT)
    assert [lane.hear(50), lane.scan(499), lane.scan(1)] == [True, True, False]
    assert not lane.scan(timing.TICKS_MASK - 499)  # the tick counter has come round
    assert not lane.twin.stranger


def test_a_contact_that_differs_holds_the_permit_and_the_accident_restore_and_then_locks():
    lane = Lane()
    seen = [
        (lane.hear(after_ms, closed=SOUND | pins.HOME_SET), lane.block.twins_differ)
        for after_ms in (0, 399, 1, 1399)
    ]
    assert seen == [(True, False)] * 2 + [(False, True)] * 2
    assert not lane.block.locked
    lane.hear(1, closed=SOUND | pins.HOME_SET)
    assert lane.block.events[-1] == (events.LOCKED, 0, events.TWINS_DIFFER)
    lane.hear()
    assert (lane.block.locked, lane.block.twins_differ) == (True, False)


def test_a_state_that_differs_locks_but_leaves_the_accident_restore():
    lane = Lane()
    for after_ms in (0, 400, 1400):
        lane.hear(after_ms, state=LOCKED)
        assert not lane.block.twins_differ
    assert lane.block.locked


def test_silence_refuses_the_accident_restore_only_once_it_has_locked():
    lane = Lane()
    for after_ms in (500, 1799):
        lane.scan(after_ms)
        assert (lane.block.locked, lane.block.twins_differ) == (False, False)
    lane.scan(1)
    assert lane.block.events[-1] == (events.LOCKED, 0, events.TWIN_IS_SILENT)
    assert lane.block.twins_differ


def test_a_twin_that_has_started_locks_at_once():
    lane = Lane()
    lane.hear(session=6)
    assert lane.block.events[0] == (events.TWIN_STARTED, 0, 0)
    assert lane.block.events[-1] == (events.LOCKED, 0, events.TWIN_HAS_STARTED)


@pytest.mark.parametrize("fields", [{"lane": 1}, {"names": "B\0A"}, {"names": "A\0C"}])
def test_a_board_of_the_same_number_or_another_station_is_no_twin(fields):
    lane = Lane()
    assert not lane.hear(500, **fields)
    assert (bool(lane.twin.stranger), lane.twin.heard) == (True, False)


def test_what_it_tells_and_when():
    lane = Lane()
    lane.twin.aside = b"aside"
    assert lane.sent()[0][13:] == bytes(15)
    lane.hear()
    (told,) = lane.sent()
    session = int.from_bytes(told[3:7])
    assert told == report_bytes(SOUND, GREEN, lane=1, session=session, aside=b"aside")
    sessions = {int.from_bytes(Lane(seed=bytes([n])).sent()[0][3:7]) for n in range(9)}
    assert len(sessions - {0, session}) == 9
    lane.hear(149)
    assert (lane.sent(), lane.rest_ms) == ([], 150)
    lane.hear(1)
    assert lane.sent() == [told]
    lane.contacts.closed |= 1
    lane.hear()
    assert len(lane.sent()) == 1


@pytest.mark.parametrize("index", range(3))
def test_each_offer_is_told_at_once_and_repeated_sooner(index):
    lane = Lane()
    lane.contacts.closed |= 7
    lane.hear()
    lane.sent()
    offers = [REQUEST_OFFERED * (n == index) for n in range(3)]
    for operation in (states.ACCEPT, states.REQUEST):
        lane.twin.presses.offer(lane.now, index, operation)
        lane.hear()
    assert [told[9:13] for told in lane.sent()][1:] == [bytes([GREEN | BUSY, *offers])]
    lane.hear(49)
    assert (lane.sent(), lane.rest_ms, lane.agreed) == ([], 50, 0)
    lane.hear(1, offers=offers)
    assert (len(lane.sent()), lane.agreed) == (1, 1 << index)


def test_the_offer_of_a_twin_that_has_fallen_silent_is_void():
    lane = Lane()
    lane.hear(offers=(REQUEST_OFFERED, 0, 0))
    lane.twin.presses.offer(lane.now + 500, 0, states.REQUEST)
    lane.scan(500)
    assert lane.agreed == 0


@pytest.mark.parametrize(
    ("owner", "name", "state"),
    [
        ("block", "locked", states.SENDER_GREEN | LINK_UP | LOCKED),
        ("block", "operation", states.SENDER_GREEN | LINK_UP | BUSY),
        ("block", "verdict", GREEN | BUSY),
        ("block", "warning_unheard", GREEN | BUSY),
        ("twin", "link_strained", GREEN | BUSY),
        ("gate", "holds_permit", GREEN | SAVING_ACCIDENT),
    ],
)
def test_the_state_that_it_tells(owner, name, state):
    lane = Lane()
    assert lane.sent()[0][9] == LOCKED
    setattr(getattr(lane, owner), name, True)
    lane.hear()
    assert lane.sent()[-1][9] == state


def test_a_new_far_operation_waits_for_an_undecided_press_and_holds_the_permit():
    lane = Lane()
    answered = states.CANCEL << message.OPERATION_AT
    new = answered | message.OPERATION_NUMBER
    lane.twin.hear(new, True)
    lane.twin.presses.offer(lane.now, 0, states.REQUEST)
    lane.twin.hear(new, True)
    assert not lane.hear()
    lane.twin.hear(answered, False)
    lane.twin.hear(message.OPERATION_NUMBER, True)
    lane.twin.hear(new, True)
    assert not lane.hear(offers=(REQUEST_OFFERED, 0, 0))
    lane.twin.hear(new, False)
    assert lane.hear()
    passed = [call.args for call in lane.gate.hear.call_args_list]
    assert passed == [
        (new, True),
        (answered, False),
        (message.OPERATION_NUMBER, True),
        (new, False),
    ]


@pytest.mark.parametrize("news", ["link_lost", "far_end_started"])
def test_the_rest_of_the_links_news_is_passed_on(news):
    lane = Lane()
    getattr(lane.twin, news)()
    getattr(lane.gate, news).assert_called_once_with()


@pytest.mark.parametrize(
    ("state", "busy", "saving"),
    [
        (0, False, False),
        (BUSY, True, False),
        (WANTS_PERMIT, True, False),
        (SAVING_ACCIDENT, False, True),
    ],
)
def test_what_the_journal_asks(state, busy, saving):
    lane = Lane()
    lane.hear(state=state)
    assert (lane.twin.is_busy(), lane.twin.is_saving_accident()) == (busy, saving)
    lane.scan(500)
    assert not lane.twin.is_busy()
