"""Each fault is caused on simulated boards, and the doctor must name it on both USB ports."""

import errno
import re

import pytest

from block64d_tools.boards.pair import Line
from tests.host_tools.diagnostics.test_doctor import CUT, meanwhile, operations
from tests.host_tools.two_processors.station import TwoProcessors

pytestmark = pytest.mark.slow


@pytest.fixture
def doctor(command):
    def examine(section, *faults, ports=("A1", "A2"), says=()):
        for port in ports:
            said = command(section, "doctor", port, exit_status=int(bool(faults)))
            assert re.findall(r"FAULT \[(\w+)\]", said) == list(faults), f"{port}: {said}"
            assert [words for words in says if words not in said] == [], f"{port}: {said}"

    return examine


@pytest.mark.parametrize("channels", [1, 2])
def test_a_passing_train_is_no_fault(doctor, channels):
    section = TwoProcessors(channels=channels)
    steps = ["A press block", "B press block", "A exit set", "A track occupied", "A track clear"]
    steps += ["A exit released", "B home set", "B track occupied", "B track clear"]
    meanwhile(section, 2000, operations(section, *steps, "B home released", "B press restore"))
    doctor(section, ports=("A1", "A2", "B2"))


def test_an_erase_is_no_fault(doctor):
    section = TwoProcessors()
    meanwhile(
        section, 4000, [lambda: None, lambda: section.pair.stall("A1", 400), *[lambda: None] * 3]
    )
    doctor(section, ports=["A2"])


def test_a_shorted_track_input_is_named_during_the_train_and_after_it(doctor):
    section = TwoProcessors()
    section.do("A1 track frozen", "A track occupied")
    readings = "clear for processor 1, occupied for processor 2"
    says = (f"track circuit is {readings}", "cannot know", "back contact, and both are closed")
    doctor(section, "inputs_differ", says=says)
    section.do("A track clear")
    doctor(section, "inputs_differed", says=[f"track circuit was {readings}"])
    section.do("A1 track sound", "A press accident")
    doctor(section, ports=["A2"], says=["[recent_difference]", "Track circuit"])


@pytest.mark.parametrize(
    ("actions", "says"),
    [
        (
            ("A2 track frozen", "A track occupied"),
            ("occupied for processor 1, clear for processor 2", "both are open"),
        ),
        (
            ("A2 key frozen", "A key out"),
            ("key token is out for processor 1, in for processor 2", "2's input is closed"),
        ),
        (("A1 hold block",), ("block button is pressed for processor 1, released for",)),
    ],
)
def test_which_reading_is_whose(doctor, actions, says):
    section = TwoProcessors()
    section.do(*actions)
    doctor(section, "inputs_differ", says=says)


def test_a_broken_button_wire_is_named_until_both_see_a_press(doctor):
    section = TwoProcessors()
    section.do("A2 restore frozen", "A press restore")
    says = ["Only processor 1 saw the last press of restore button", "processor 2's pole"]
    doctor(section, "press_on_one_processor", says=says)
    section.do("A2 restore sound", "A press restore")
    doctor(section)


@pytest.mark.parametrize("number", [1, 2])
def test_a_welded_relay(doctor, number):
    section = TwoProcessors()
    section.green()
    section.do(f"A{number} relay stuck", "A press restore")
    doctor(section, "permit_relay_stuck", says=[f"Processor {number}: Permit relay"])
    doctor(section, "far_permit_relay", ports=[f"B{3 - number}"])


def test_a_relay_that_does_not_pick_up(doctor):
    section = TwoProcessors()
    section.do("A2 relay stuck")
    section.green()
    doctor(section, "permit_relay_failed", says=["Processor 2: Permit relay"])


def test_bench_links_in_place_of_the_second_relay(doctor):
    section = TwoProcessors(cold=True)
    section.railway.lanes["A2"].freeze("proof", closed=False)
    section.power_cycle("A")
    doctor(section, "second_relay_missing", says=["bench links"])


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize("dead", [1, 2])
def test_a_dead_processor_is_no_fault_of_the_line(doctor, dead, channels):
    section = TwoProcessors(channels=channels)
    section.do(f"A{dead} power off", then_ms=2500)
    doctor(section, "silent_twin", ports=[f"A{3 - dead}"], says=[f"Processor {dead} is silent"])
    if (dead, channels) == (1, 1):  # the only line went through it
        doctor(section, "silent_line", ports=("B1", "B2"))
    else:
        doctor(section, "far_processor_silent", ports=("B1", "B2"), says=[f"Processor {dead} at A"])


def test_one_twin_wire_cut(doctor):
    section = TwoProcessors()
    section.pair.twin_wires["A"].line = Line(cut_a_to_b=True)
    section.run(2500)
    doctor(section, "twin_does_not_hear", ports=["A1"], says=["processor 1's twin_tx"])
    doctor(section, "silent_twin", ports=["A2"])


def test_twin_wires_that_come_and_go(doctor):
    section = TwoProcessors()
    wire = section.pair.twin_wires["A"]
    meanwhile(section, 1100, [lambda x=x: setattr(wire, "line", x) for x in (CUT, Line())])
    doctor(section, "intermittent_twin", ports=["A1"])


@pytest.mark.parametrize(
    ("board", "station", "number", "code"),
    [
        ("A2", "A", 1, "same_processor_number"),
        ("A1", "A", 2, "same_processor_number"),
        ("A2", "B", 2, "twin_of_another_station"),
    ],
)
def test_a_board_that_is_wrongly_installed_until_it_is_taken_out(
    doctor, board, station, number, code
):
    section = TwoProcessors(cold=True)
    section.reinstall(board, station, number)
    sound = "A1" if board == "A2" else "A2"
    doctor(section, code, ports=[sound])
    section.do(f"{board} power off")
    doctor(section, "silent_twin", ports=[sound])


def test_boards_in_each_others_places(doctor):
    section = TwoProcessors(cold=True)
    section.reinstall("A1", "A", 2)
    section.reinstall("A2", "A", 1)
    doctor(section, "silent_line", ports=["A1"], says=["[processors_swapped]"])


def test_one_board_from_another_pair_of_files(doctor):
    section = TwoProcessors(cold=True)
    section.reinstall("A2", "A", 2, link_key=bytes(range(32)).hex())
    doctor(section, "wrong_key", says=["Processor 2: Wrong key"])


def test_a_neighbour_with_one_processor(doctor):
    section = TwoProcessors(cold=True, b={"processors": 1})
    doctor(section, "different_processors", says=["This end has 2"])
    doctor(section, "different_processors", ports=["B"], says=["This end has 1"])


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (CUT, "silent_line"),
        (Line(cut_a_to_b=True), "one_direction_cut"),
        (Line(looped=True), "looped_line"),
        (Line(noise=0.005), "noisy_line"),
        (Line(delay_ms=900), "delayed_line"),
    ],
)
def test_a_fault_of_the_only_line_from_the_port_that_has_none(doctor, line, code):
    section = TwoProcessors(cold=True)
    section.railway.set_line(line)
    section.run(3000)
    doctor(section, code, ports=["A2"], says=["Channel 1 is wired to processor 1"])


def test_a_pulse_line_with_one_receiver_stuck_on(doctor):
    section = TwoProcessors(cold=True, line="pulses")
    doctor(section)
    section.railway.lanes["A2"].freeze("hear_minus", closed=True)
    section.run(3000)
    doctor(section, "inputs_differ", ports=["A1"], says=["2's input is closed"])


def test_a_wrong_baud_rate(doctor):
    doctor(TwoProcessors(cold=True, b={"baud": 19200}), "wrong_baud_rate")


def test_one_of_two_lines_cut(doctor):
    section = TwoProcessors(channels=2)
    section.pair.set_line(CUT, 1)
    doctor(section, "channel_down", "silent_line", says=["nothing arrives on channel 2"])


def test_the_restarts_and_the_flash_of_one_processor(doctor):
    def fail(name):
        raise OSError(errno.EIO, name)

    section = TwoProcessors(cold=True)
    section.power_cycle("A2")
    section.power_cycle("A2", then_ms=5000)
    section.board("A2").before_write = fail
    section.do("A case open")
    says = ["Processor 2: Repeated restarts: 3", "Processor 2: The journal"]
    doctor(section, "repeated_restarts", "journal_trouble", says=says)


def test_it_speaks_chinese(command):
    section = TwoProcessors()
    section.do("A1 track frozen", "A track occupied")
    said = command(section, "doctor", "A2", exit_status=1, lang="zh")
    assert "处理器 1 读为空闲，处理器 2 读为占用" in said
