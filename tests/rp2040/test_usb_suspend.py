"""A pulled cable or a sleeping laptop, at any moment of an answer, must not be felt at green."""

import pytest

from block64d.console import usb_lines
from block64d.vital import events
from block64d.vital.timing import WATCHDOG_MS
from tests.rp2040.working import Section

pytestmark = pytest.mark.slow

STATUS = b"\n" + usb_lines.encode(b"t", usb_lines.STATUS, b"")
RECORDS = b"\n" + usb_lines.encode(b"t", usb_lines.RECORDS, b"0")
CLOCK = b"\n" + usb_lines.encode(b"t", usb_lines.CLOCK, b"1900000000")
CTRL_C = b"\x03"
# A short answer fills the board's 256 bytes only if many requests are queued behind it.
ANSWERS = {
    "status": (STATUS, range(0, 130, 11)),
    "records": (RECORDS, range(0, 130, 11)),
    "clock": (CLOCK * 13, range(0, 130, 23)),
    "refusal": ((CTRL_C + b"\n" * 3) * 30, range(0, 130, 23)),
}
AWAY_MS = 150


@pytest.fixture(scope="module")
def shared():
    with Section() as section:
        section.start().green()
        yield section


@pytest.fixture
def green(shared):
    began_ms = shared.now_ms
    yield shared
    assert shared.client("A").status().permit
    assert shared.boards["A"].starts == 1
    assert shared.permit_held("A", began_ms)
    assert shared.alarms_since(began_ms) == []


@pytest.mark.parametrize("switch", ["set_plugged", "set_awake"])
@pytest.mark.parametrize("answer", ANSWERS)
def test_the_host_goes_at_any_moment_of_an_answer(green, answer, switch):
    usb = green.boards["A"].usb
    request, moments_ms = ANSWERS[answer]
    for moment_ms in moments_ms:
        began_ms = green.now_ms
        usb.write(request)
        green.run(moment_ms + 0.5)
        getattr(usb, switch)(False)
        green.run(AWAY_MS)
        getattr(usb, switch)(True)
        green.run(100)
        assert green.permit_held("A", began_ms), moment_ms
        assert usb.connected
    # Requests may still be queued, for longer than a client waits.
    began_ms = green.now_ms
    while usb.read():
        green.run(300)
        assert green.now_ms - began_ms < 20_000


@pytest.mark.parametrize("switch", ["set_plugged", "set_awake"])
def test_a_host_that_had_stopped_reading_goes(green, switch):
    usb = green.boards["A"].usb
    usb.set_reading(False)
    usb.write(STATUS)
    green.run(200)
    for _ in range(2):  # the second time it has come back, and still does not read
        usb.write(RECORDS + CTRL_C + STATUS)
        green.run(2)
        getattr(usb, switch)(False)
        green.run(AWAY_MS)
        getattr(usb, switch)(True)
        green.run(AWAY_MS)
    usb.set_reading(True)


def test_an_answer_arrives_whole_through_many_short_sleeps(green):
    usb = green.boards["A"].usb
    usb.read()
    usb.write(STATUS)
    for step in range(25):
        green.run(21 + step % 7)  # resuming takes 20 ms
        usb.set_awake(False)
        green.run(1 + step * 1.5)
        usb.set_awake(True)
    green.run(200)
    lines = [usb_lines.decode(line) for line in usb.read().splitlines()]
    assert [int(payload.split()[0]) for _, _, payload in lines] == list(range(len(lines)))
    assert lines[-1][1] == usb_lines.END


@pytest.mark.parametrize("replugged", [False, True])
def test_the_port_is_opened_at_any_moment_by_a_host_that_does_not_read(green, replugged):
    usb = green.boards["A"].usb
    usb.set_reading(False)
    for moment_ms in range(20, 130, 17):
        usb.write(STATUS)
        green.run(30)
        usb.set_plugged(not replugged)
        usb.set_port_open(False)
        green.run(10)
        usb.set_plugged(True)
        green.run(moment_ms)
        usb.set_port_open(True)
        green.run(30)
    usb.set_reading(True)


def test_a_host_that_asks_and_falls_asleep_while_the_board_starts():
    with Section() as section:
        board = section.boards["A"]
        section.operate("A", "power", "on")
        while not board.usb.connected:
            section.run(1)
        board.usb.write(STATUS)
        section.run(3)
        board.usb.set_awake(False)
        section.wait_for("A", depart="red")
        section.run(2 * WATCHDOG_MS)
        board.usb.set_awake(True)
        assert section.client("A").status().start_cause == events.AFTER_POWER_ON
        assert board.starts == 1
