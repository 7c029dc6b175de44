import os
import select
import subprocess
import sys
import time

import pytest
import serial

from block64d.vital.link import channel
from block64d_tools.boards.emulator.ports import PtyPort
from block64d_tools.formats.station.reader import read_station
from block64d_tools.jobs.bench.far_station import neighbour_of
from block64d_tools.jobs.bench.keyboard import plain_keys
from block64d_tools.jobs.bench.peer import Peer
from tests.host_tools.bench.emulated import GP, STATION, bench, command


class Cable:
    def __init__(self):
        self.waiting = b""
        self.far = self

    def read(self, _size):
        data, self.waiting = self.waiting, b""
        return data

    def write(self, data):
        self.far.waiting += data


class TwoPeers:
    def __init__(self, far_values=None, values=STATION):
        self.seconds = 0
        self.cables = near, far = Cable(), Cable()
        near.far, far.far = far, near
        self.a = Peer(values, near, lambda: self.seconds)
        self.b = Peer(far_values or neighbour_of(values), far, lambda: self.seconds)
        self.wait(4)

    def wait(self, seconds):
        for _ in range(int(seconds * 100)):
            self.seconds += 0.01
            self.a.catch_up()
            self.b.catch_up()

    def work(self, peer, *subjects):
        for subject in subjects:
            peer.work(subject)
            self.wait(1.5)


@pytest.mark.parametrize("processors", [1, 2])
def test_a_whole_train_is_worked_by_keys(processors):
    two = TwoPeers(values=STATION | {"processors": processors})
    a, b = two.a, two.b
    two.work(a, "accident", "block")
    two.work(b, "block")
    assert a.status().permit
    two.work(a, "link")
    two.wait(1)
    assert not a.status().permit
    two.work(a, "link", "exit", "track", "track", "exit")
    assert b.status().lamp("receive") == "red"
    two.work(b, "home", "track", "track", "home", "restore")
    assert (a.status().lamp("depart"), b.status().lamp("receive")) == ("dark", "dark")


def test_the_file_of_the_boards_own_station_brings_no_link():
    (line,) = TwoPeers(STATION).a.status().channels
    assert line.why_down == channel.WRONG_NEIGHBOUR


def test_a_laptop_that_slept_sends_no_burst_of_old_frames():
    two = TwoPeers()
    two.seconds += 600
    two.cables[1].waiting = b""
    two.a.catch_up()
    assert len(two.cables[1].waiting) <= 64
    two.wait(3)
    assert two.a.status().link_up


def test_no_two_starts_send_the_same_frames():
    cables = Cable(), Cable()
    for cable in cables:
        seconds = iter(step / 10 for step in range(11))
        near = Cable()
        near.far = cable
        peer = Peer(STATION, near, seconds.__next__)
        for _ in range(10):
            peer.catch_up()
    assert min(len(cable.waiting) for cable in cables) >= 32
    assert cables[0].waiting[:32] != cables[1].waiting[:32]


def test_every_event_is_listed_once():
    two = TwoPeers()
    numbers = []
    for _ in range(8):
        two.work(two.a, "key")
        numbers += [record.number for record in two.a.take_records()]
    assert numbers == list(range(numbers[0], two.a.status().next_number))


@pytest.mark.parametrize(
    ("typed", "keys"), [("１Q", "1q"), ("\x1b[3~", ""), ("\x1b[15~2\x1bOQ", "2"), ("\x1b3", "")]
)
def test_function_keys_press_nothing(typed, keys):
    assert plain_keys(typed) == keys


@pytest.fixture
def section(tmp_path):
    assert command("init", tmp_path / "s", "--stations", "二连", "扎门乌德") == 0
    return tmp_path / "s"


def test_a_missing_port_is_named(section, capsys):
    assert command("peer", section / "ttyUSB9", section / "b.toml") == 1
    assert "ttyUSB9" in capsys.readouterr().err


@pytest.mark.slow
def test_the_command_is_worked_from_a_keyboard_over_a_pty(section):
    line = PtyPort()
    cable = Cable()
    cable.read, cable.write = lambda _: line.receive(), line.send
    board = Peer(read_station(section / "a.toml").values, cable, time.monotonic)
    words = ["-m", "block64d_tools", "--lang", "zh", "peer", line.name, section / "b.toml"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    shown = b""
    with subprocess.Popen([sys.executable, *words], **pipes) as process:
        try:
            pressed_at = began = time.monotonic()
            while not (status := board.status()) or status.locked:
                assert time.monotonic() - began < 120
                board.catch_up()
                if status and status.link_up and time.monotonic() - pressed_at > 2:
                    pressed_at = time.monotonic()
                    process.stdin.write(b"3")
                if select.select([process.stdout], [], [], 0.005)[0]:
                    shown += os.read(process.stdout.fileno(), 4096)
            shown += process.communicate(b"q", timeout=60)[0]
        finally:
            process.kill()
            line.close()
    assert process.returncode == 0
    assert shown.decode().startswith("仅限试验台使用")
    assert "本计算机充当 扎门乌德" in shown.decode()


@pytest.mark.slow
def test_it_works_an_emulated_board_over_a_pty():
    line = PtyPort()
    with bench(STATION) as (wires, board), serial.Serial(line.name, timeout=0) as port:
        emulator, uart = wires.emulator, board.uarts[0]
        uart.tap()
        for contact in ("track", "exit", "key", "case", "service", "proof"):
            wires.hold((board, contact), False)
        peer = Peer(neighbour_of(STATION), port, lambda: emulator.now_ms / 1000)

        def wait(seconds):
            for _ in range(int(seconds * 50)):
                uart.write(line.receive())
                emulator.run(20)
                line.send(uart.read())
                peer.catch_up()

        wait(3)
        peer.work("accident")
        wait(1.5)
        peer.work("block")
        wait(1)
        assert peer.status().lamp("depart") == "yellow"
        assert board.level(GP["receive_yellow"])
    line.close()
