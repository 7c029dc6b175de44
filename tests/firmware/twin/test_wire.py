import pytest

from block64d.vital.twin.wire import TwinWire
from tests.firmware.link.reference import to_wire
from tests.firmware.twin.reports import report_bytes
from tests.firmware.twin.uart import Uart

REPORT = report_bytes()
each_lane = pytest.mark.parametrize("lane", [1, 2])


def frame(protocol, filling=7):
    return to_wire(bytes([protocol << 5]) + bytes([filling]) * 27)


def wired(lane):
    to_twin, line = Uart(), Uart()
    wire = TwinWire(to_twin, line, lane)
    channels = wire.channels(2)
    return wire, to_twin, line, channels[2 - lane], channels[lane - 1]


def drained(channel):
    return channel.read(channel.any())


@each_lane
@pytest.mark.parametrize("before", [b"", b"noise"])
def test_the_twins_frames_cross_and_ours_stay(lane, before):
    wire, to_twin, line, via_twin, own_line = wired(lane)
    ours, theirs = 1 + lane, 4 - lane
    to_twin.waiting += before + frame(theirs, 1) + frame(ours, 2)
    line.waiting += before + frame(theirs, 3) + frame(ours, 4)
    assert not wire.sort()
    assert (line.written, to_twin.written) == ([frame(theirs, 1)], [frame(theirs, 3)])
    assert (drained(via_twin), drained(own_line)) == (frame(ours, 2), frame(ours, 4))
    via_twin.write(b"a")
    own_line.write(b"b")
    assert (to_twin.written[-1], line.written[-1]) == (b"a", b"b")


@each_lane
def test_no_report_comes_from_the_line_or_goes_to_it(lane):
    wire, to_twin, line, via_twin, own_line = wired(lane)
    line.waiting += to_wire(REPORT)
    assert not wire.sort()
    assert (wire.take_report(), drained(own_line)) == (None, to_wire(REPORT))
    to_twin.waiting += b"noise" + to_wire(REPORT) + frame(1) + b"x\0"
    assert wire.sort()
    assert wire.take_report() == REPORT
    assert line.written == to_twin.written == []
    assert via_twin.any() == 0


def test_with_one_line_processor_2_has_only_its_twin():
    to_twin = Uart()
    wire = TwinWire(to_twin, None, 2)
    (channel,) = wire.channels(1)
    to_twin.waiting += frame(2) + frame(3)
    wire.sort()
    assert (channel.read(30), channel.read(30)) == (frame(3)[:30], frame(3)[30:])
    assert len(TwinWire(Uart(), Uart(), 1).channels(1)) == 1


def test_a_report_that_repeats_the_last_is_taken_but_is_no_news():
    wire, to_twin, *_ = wired(1)
    newer = report_bytes(closed=1)
    for sent, is_news in (([REPORT], True), ([REPORT], False), ([REPORT, newer], True)):
        to_twin.waiting += b"".join(map(to_wire, sent))
        assert wire.sort() == wire.sort() == is_news
        assert (wire.take_report(), wire.take_report()) == (sent[-1], None)
        assert not wire.sort()
    wire.send_report(REPORT)
    assert to_twin.written == [to_wire(REPORT)]


def test_a_damaged_report_is_none():
    wire, to_twin, *_ = wired(1)
    damaged = bytearray(to_wire(REPORT))
    damaged[2] ^= 0x10
    to_twin.waiting += damaged
    wire.sort()
    assert wire.take_report() is None


@pytest.mark.parametrize("at", range(1, 32))
def test_a_frame_is_passed_on_as_soon_as_it_is_whole(at):
    wire, to_twin, line, *_ = wired(1)
    line.waiting += frame(3, 1) + frame(3, 2)[:at]
    wire.sort()
    for byte in frame(3, 2)[at:]:
        assert len(to_twin.written) == 1
        line.waiting.append(byte)
        wire.sort()
    assert to_twin.written == [frame(3, 1), frame(3, 2)]


def test_noise_reaches_the_link_and_a_flood_is_bounded():
    wire, _, line, _, own_line = wired(1)
    line.waiting += bytes(range(1, 33))
    wire.sort()
    assert drained(own_line) == b"\1\0"
    line.waiting += b"U" * 1000
    wire.sort()
    assert len(line.waiting) == 1000 - 96
    for _ in range(20):
        wire.sort()
    assert own_line.any() == 192
