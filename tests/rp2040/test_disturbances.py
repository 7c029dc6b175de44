"""What a real board meets in service must neither drop a permit nor lose a train."""

import random

import pytest

from block64d.console import usb_lines
from block64d.console.usb_console import IN_SERVICE
from block64d.vital import events, pins
from block64d.vital.link import frame
from block64d.vital.pins import DEFAULT_PINS
from tests.rp2040.working import Section

pytestmark = pytest.mark.slow

TICKS_PERIOD_MS = 2**30


@pytest.fixture
def section():
    with Section() as section:
        yield section


def test_the_tick_counter_wraps_during_a_train(section):
    wraps_ms = {"A": 11_000, "B": 13_000}
    for station, board in section.boards.items():
        board.set_timer_start(TICKS_PERIOD_MS - wraps_ms[station])
    section.start().green()
    green_ms = section.now_ms
    assert green_ms < wraps_ms["A"]
    section.run(wraps_ms["A"] + 1000 - green_ms)
    assert section.permit_held("A", green_ms)
    section.depart()
    assert section.now_ms < wraps_ms["B"]
    section.arrive()
    assert section.now_ms > wraps_ms["B"]
    assert section.alarms_since(green_ms) == []
    assert 0 < section.client("A").status().uptime_ms < section.now_ms


@pytest.mark.parametrize("low_fraction", [0.3, 0.7])
def test_hum_never_makes_or_keeps_an_input_closed(section, low_fraction):
    section.start().green()
    board, client = section.boards["A"], section.client("A")

    # These are open at a green.
    began_ms, before = section.now_ms, client.status()
    for name in ("block", "restore", "accident", "home", "proof"):
        board.set_hum(DEFAULT_PINS[name], low_fraction=low_fraction)
    section.run(1500)
    assert section.permit_held("A", began_ms)
    assert client.status().contact_moves == before.contact_moves

    # These are closed until their wires break.
    for name in ("key", "case", "service", "exit", "track"):
        bit = 1 << pins.INPUTS.index(name)
        assert before.closed & bit
        board.set_hum(DEFAULT_PINS[name], low_fraction=low_fraction)
        section.pair.set_contact("A", DEFAULT_PINS[name], closed=False)
        section.run(130)
        assert not client.status().closed & bit
    section.run(1200)
    assert client.status().closed == pins.RELAY_RELEASED
    assert section.read("A")["permit"] == "no"
    assert section.read("A")["count"] == "0"


def test_erases_of_400_ms_at_both_ends(section):
    section.start()
    began_ms = section.now_ms
    for board in section.boards.values():
        board.flash.set_timing(erase_ms=400)
    for sender, receiver in ("AB", "BA"):
        section.green(sender)
        green_ms = section.now_ms
        # Long enough for the receiver to store what it holds.
        section.run(6000)
        assert section.permit_held(sender, green_ms)
        section.depart(sender)
        section.run(3000)
        section.arrive(receiver, clear_ms=4000)
        section.run(3000)
    assert section.alarms_since(began_ms) == []
    for station, board in section.boards.items():
        assert sum(done.duration_ms >= 400 for done in board.flash.operations()) >= 2
        kinds = [record.kind for record in section.client(station).records()]
        assert events.LINK_DOWN not in kinds
        assert kinds.count(events.DEPARTED) == kinds.count(events.DEPARTURE_HEARD) == 1


@pytest.mark.parametrize("baud", [9600, 115200])
def test_one_of_two_channels_flooded_with_noise(baud):
    with Section({"baud": baud, "channels": 2}) as section:
        section.start().green()
        green_ms = section.now_ms
        section.boards["A"].uarts[0].flood()
        section.run(2000)
        assert section.permit_held("A", green_ms)
        status = section.client("A").status()
        assert status.channels[0].counts["noise"] > 20

        # With both flooded there may be no link, but a departure must still be seen at once.
        section.boards["A"].uarts[1].flood()
        section.run(500)
        section.do("A exit set")
        section.do("A track occupied", then_ms=30 + 2 * 20)  # the debounce, between two long scans
        assert section.read("A")["depart"] == "red"
        for uart in section.boards["A"].uarts:
            uart.flood(False)
        section.wait_for("B", receive="red", alarm="dark")
        assert section.boards["A"].starts == 1


def test_the_costliest_floods_leave_no_gap_in_the_permit():
    with Section({"baud": 115200, "channels": 2}) as section:
        section.start().green()
        green_ms = section.now_ms
        tag = frame.Codec(section.ends["A"].settings).section_tag
        forged = frame.wrap(bytes([frame.PROTOCOL << frame.PROTOCOL_AT, tag]) + bytes(26))
        for pattern in (b"\0", b"\1\0", forged):
            for uart in section.boards["A"].uarts:
                uart.write(pattern * (9000 // len(pattern)))  # 0.8 s, less than the time-out
            section.run(1500)
        assert section.permit_held("A", green_ms)
        assert section.client("A").status().channels[1].counts["wrong_key"] > 20


def test_a_usb_host_that_floods_or_stops_reading(section):
    section.start().green()
    green_ms = section.now_ms
    usb = section.boards["A"].usb
    request = usb_lines.encode(b"t", usb_lines.STATUS, b"")

    usb.write(b"\r\x03\x03\x01\x04")  # as mpremote begins
    section.run(200)
    assert IN_SERVICE.encode() in usb.read()

    usb.write(random.Random(0).randbytes(3000) + b"\n" + request * 100)
    section.run(2500)
    assert usb.read()

    usb.set_reading(False)
    for _ in range(10):
        usb.write(usb_lines.encode(b"t", usb_lines.RECORDS, b"0") + b"\x03" + request)
        section.run(250)
    assert section.permit_held("A", green_ms)
    section.depart()
    section.arrive()
    assert section.alarms_since(green_ms) == []

    usb.set_reading(True)
    assert section.client("A").status().start_cause == events.AFTER_POWER_ON
