"""The threats of docs/link.md, each against two whole ends whose promises are being watched."""

import itertools
import random

import pytest

from block64d.vital import events
from block64d.vital.block.message import OPERATION_AT
from block64d.vital.block.states import REQUEST
from block64d.vital.link import channel
from block64d.vital.settings import BAUD_RATES
from block64d_tools.boards.pair import Line
from block64d_tools.formats.ends import STATIONS
from tests.campaign.bad_line import lose
from tests.campaign.section import Section
from tests.firmware.link.reference import Signer, fields_of, from_wire, to_wire
from tests.firmware.link.tools import (
    CUT,
    DARK,
    LOCKED,
    Tape,
    are_up,
    assert_goes_down_in_time,
    assert_permit_returns,
    at_permit,
    counting,
    follow_journal,
    inject,
    run_undisturbed,
    tamper,
)

OTHER_KEY = bytes(range(32))


def record_a_train(section):
    """From the first greeting to the restore."""
    tape = Tape(section)
    section.open().work_train("A")
    section.run(2000)
    tamper(section, None)
    return tape


def test_a_sound_line_counts_only_good_frames():
    section = Section().open()
    with counting(section, "A") as at_a, counting(section, "B") as at_b:
        section.work_train("A")
        section.work_train("B")
    assert set(at_a) == set(at_b) == {"good"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (CUT, channel.SILENT),
        (Line(cut_b_to_a=True), channel.SILENT),
        (Line(cut_a_to_b=True), channel.UNHEARD),
        (Line(looped=True), channel.LOOPED),
        (Line(noise=1), channel.NOISE),
    ],
)
def test_the_journal_says_why_the_link_went_down(line, cause):
    section = at_permit()
    records = follow_journal(section, "A", [events.LINK_DOWN])
    section.set_line(line)
    section.run(3000)
    assert records == [(events.LINK_DOWN, 0, cause)]


class TestRepetition:
    def test_every_frame_twice(self):
        section = Section().open()
        tamper(section, lambda sender, data: [(data, 0), (data, 250)])
        with counting(section) as risen:
            section.work_train("A")
        assert set(risen) == {"good", "repeated"}
        assert section.seen["greens"] == 1

    def test_the_last_frame_again_and_again_does_not_hold_the_link_up(self):
        section = at_permit()
        tape = Tape(section)
        section.run(400)
        section.set_line(CUT)
        for after_ms in range(50, 3400, 50):
            inject(section, "A", tape.frames("B")[-1], after_ms)
        with counting(section) as risen:
            assert_goes_down_in_time(section)
        assert risen["repeated"] > 10
        assert risen["stale"] > 10

    @pytest.mark.parametrize("line", [Line(), CUT], ids=["beside the far end", "in its place"])
    def test_a_whole_conversation(self, line):
        section = Section()
        tape = record_a_train(section)
        section.set_line(line)
        section.run(2000)
        with counting(section) as risen:
            run_undisturbed(section, tape.play(section))
        assert risen["stale"] > 0.8 * len(tape.frames("B"))
        assert are_up(section) == [line != CUT] * 2

    @pytest.mark.parametrize("restarted", ["A", "B", "AB"])
    @pytest.mark.parametrize("lost", ["nothing", "flash", "entropy"])
    def test_a_whole_conversation_after_a_restart(self, restarted, lost):
        section = Section()
        if lost == "entropy":
            for station, end in section.pair.ends.items():
                end.board.entropy = station.encode
        tape = record_a_train(section)
        section.set_line(CUT)
        for station in restarted:
            if lost == "flash":
                section.pair.ends[station].board.files.clear()
            section.restart(station)
        section.run(2000)
        with counting(section, restarted[0]) as risen:
            run_undisturbed(section, tape.play(section))
        assert set(risen) <= {"stale", "unheard"}
        assert risen["stale"] > 50
        assert are_up(section) == [False, False]
        assert section.lamps(restarted[0]) == LOCKED

    def test_a_restart_that_repeats_its_session_still_locks_both_ends(self):
        section = Section()
        board = section.pair.ends["B"].board
        board.entropy = lambda: bytes(16)
        section.open().give_green("A")
        session = section.link("B").session
        board.files.clear()
        section.restart("B")
        section.run(5000)
        assert section.link("B").session == session
        assert [section.lamps(station) for station in STATIONS] == [LOCKED, LOCKED]
        section.accident_restore("A")
        assert section.is_idle()

    def test_an_old_accept_does_not_answer_a_new_request(self):
        section = Section().open()
        tape = Tape(section)
        section.give_green("A")
        tamper(section, None)
        section.press("A", "restore")
        section.press("A", "block")
        section.run(2000)
        with counting(section) as risen:
            run_undisturbed(section, tape.play(section))
        assert set(risen) == {"good", "stale"}
        assert section.lamps("A") == ("yellow", "dark")


class TestDeletion:
    @pytest.mark.parametrize("rules", ["border", "vietnam"])
    def test_random_loss(self, rules):
        section = Section(rules=rules).open()
        tamper(section, lose(random.Random(1), 0.1))
        with counting(section) as risen:
            for sender in "ABBA":
                section.work_train(sender)
        assert set(risen) == {"good", "lost"}
        assert section.seen["presses repeated"] == 0

    def test_a_burst_is_counted_exactly_and_costs_no_permit(self):
        section = at_permit()
        sent = itertools.count()
        tamper(
            section, lambda sender, data: [] if sender == "B" and next(sent) < 4 else [(data, 0)]
        )
        with counting(section) as risen:
            run_undisturbed(section, 3000)
        assert set(risen) == {"good", "lost"}
        assert risen["lost"] == 4

    @pytest.mark.parametrize("baud", BAUD_RATES)
    def test_a_cut(self, baud):
        section = at_permit(baud=baud)
        section.set_line(CUT)
        assert_goes_down_in_time(section)
        with counting(section) as risen:
            run_undisturbed(section, 1000)
        assert risen == {}
        section.set_line(Line())
        assert_permit_returns(section)

    @pytest.mark.parametrize(
        ("line", "unheard", "deaf"),
        [(Line(cut_a_to_b=True), "A", "B"), (Line(cut_b_to_a=True), "B", "A")],
    )
    def test_one_direction_cut(self, line, unheard, deaf):
        section = at_permit()
        section.set_line(line)
        with counting(section, unheard) as risen:
            assert_goes_down_in_time(section)
        assert set(risen) == {"good", "unheard"}
        with counting(section, deaf) as risen:
            section.run(1000)
        assert risen == {}
        section.set_line(Line())
        assert_permit_returns(section)

    def test_the_far_end_deaf_for_an_erase_at_every_phase(self):
        section = at_permit()
        with counting(section, "B") as risen:
            for phase_ms in range(0, 200, 10):
                section.pair.stall("B", 400)
                run_undisturbed(section, 1000 + phase_ms)
        assert set(risen) == {"good", "lost"}

    def test_a_press_is_not_acted_on_when_the_cut_mends(self):
        section = Section().open()
        section.set_line(CUT)
        section.press("A", "block")
        section.set_line(Line())
        section.run(4000)
        assert section.is_idle()


class TestInsertion:
    @pytest.mark.parametrize("key", [{}, {"link_key": OTHER_KEY.hex()}], ids=["same", "another"])
    @pytest.mark.parametrize("line", [Line(), CUT], ids=["beside the far end", "in its place"])
    def test_the_neighbouring_section(self, key, line):
        # B also stands at the end of the section from C.
        tape = record_a_train(Section(at_a={"station": "C"}, at_b={"neighbour": "C"}, **key))
        section = Section().open()
        section.set_line(line)
        section.run(2000)
        with counting(section) as risen:
            run_undisturbed(section, tape.play(section))
        assert set(risen) - {"good"} == {"wrong_neighbour"}
        assert risen["wrong_neighbour"] == len(tape.frames("B"))

    def test_a_section_with_the_same_key_and_the_same_tag(self):
        def tag(name):
            return Signer(b"", "A", name).section_tag

        name = next(f"C{n}" for n in itertools.count() if tag(f"C{n}") == tag("B"))
        section = Section(at_b={"station": name}).switch_on()
        assert are_up(section) == [False, False]
        assert {name for name, count in section.counts("A").items() if count} == {"wrong_key"}

    def test_a_looped_line(self):
        section = at_permit()
        section.set_line(Line(looped=True))
        with counting(section) as risen:
            assert_goes_down_in_time(section)
        assert set(risen) - {"good"} == {"looped"}
        section.set_line(Line())
        assert_permit_returns(section)

    def test_a_line_that_echoes_as_well_as_carries(self):
        section = Section().open()

        def echo(sender, data):
            inject(section, sender, data, 40)
            return [(data, 0)]

        tamper(section, echo)
        with counting(section) as risen:
            section.work_train("A")
        assert set(risen) == {"good", "looped"}

    @pytest.mark.parametrize(
        ("at_b", "counter"),
        [
            ({"rules": "vietnam"}, "wrong_rules"),
            ({"link_key": OTHER_KEY.hex()}, "wrong_key"),
            ({"neighbour": "C"}, "wrong_neighbour"),
            ({"priority": True}, "wrong_neighbour"),
            ({"station": "A", "neighbour": "B", "priority": True}, "wrong_neighbour"),
            ({"baud": 19200}, "noise"),
            ({"baud": 1200}, "noise"),
        ],
        ids=str,
    )
    def test_stations_that_do_not_match(self, at_b, counter):
        section = Section(at_b=at_b).switch_on()
        section.accident_restore("A")
        for station in STATIONS:
            assert {name for name, count in section.counts(station).items() if count} == {counter}
            assert section.lamps(station) == LOCKED
        assert are_up(section) == [False, False]


class TestResequencing:
    def test_each_pair_of_frames_swapped(self):
        section = Section().open()
        delays = {station: itertools.cycle([250, 0]) for station in STATIONS}
        tamper(section, lambda sender, data: [(data, next(delays[sender]))])
        with counting(section) as risen:
            section.work_train("A")
            section.work_train("B")
        assert set(risen) == {"good", "lost", "repeated"}

    def test_an_overtaken_frame_does_not_bring_the_permit_back(self):
        section = at_permit()
        tape = Tape(section)
        section.run(200)
        service_on = tape.frames("B")[-1]
        section.operate("B", "service", "off")
        section.run(150)
        permit = section.ends["A"].indications.outputs["permit"]
        rises = permit.rises
        inject(section, "A", service_on)
        with counting(section) as risen:
            section.run(500)
        assert risen["repeated"] == 1
        assert permit.rises == rises

    @pytest.mark.parametrize(("delay_ms", "counter"), [(300, "good"), (2000, "stale")])
    @pytest.mark.parametrize("slow", [0, 1])
    def test_two_channels_with_different_delays(self, slow, delay_ms, counter):
        section = Section(channels=2)
        section.pair.set_line(Line(delay_ms=delay_ms), slow)
        section.open().run(2000)
        with counting(section, channel=slow) as risen:
            section.work_train("A")
        assert set(risen) == {counter}
        assert section.seen["presses repeated"] == 0

    def test_a_slow_channel_does_not_bring_back_a_session_that_has_ended(self):
        section = at_permit(channels=2)
        tamper(section, lambda sender, data: [(data, 1000 * (sender == "B"))], channel=1)
        section.run(2000)
        section.restart("B")
        assert section.run_until(lambda: section.lamps("A") == LOCKED, 900)
        tape = Tape(section)
        section.run(2000)
        assert {frame.echo_session for frame in tape.fields("A")} == {section.link("B").session}


class TestCorruption:
    def test_every_single_bit_error(self):
        section = at_permit()
        tape = Tape(section)
        section.run(200)
        frame = int.from_bytes(tape.frames("B")[-1])
        with counting(section) as risen:
            for bit in range(256):
                inject(section, "A", (frame ^ 1 << bit).to_bytes(32))
                run_undisturbed(section, 40)
        assert set(risen) == {"good", "noise"}
        assert risen["noise"] >= 256

    def test_line_noise(self):
        section = Section().open()
        section.set_line(Line(noise=0.003))
        with counting(section) as risen:
            section.work_train("A")
            section.work_train("B")
        assert set(risen) == {"good", "noise", "lost"}

    def test_noise_between_frames_costs_no_frame(self):
        section, rng = at_permit(), random.Random(1)
        tamper(section, lambda sender, data: [(rng.randbytes(rng.randrange(150)) + data, 0)])
        with counting(section) as risen:
            run_undisturbed(section, 10_000)
        assert set(risen) == {"good", "noise"}

    def test_nothing_but_noise(self):
        section = at_permit()
        section.set_line(Line(noise=1))
        with counting(section) as risen:
            assert_goes_down_in_time(section)
        assert set(risen) - {"good"} == {"noise"}
        section.set_line(Line())
        assert_permit_returns(section)

    @pytest.mark.parametrize("keep", [lambda f, n: f[:n], lambda f, n: f[n:]], ids=["head", "tail"])
    def test_a_cut_off_frame_costs_only_itself(self, keep):
        section = at_permit()
        lengths = iter([step for length in range(1, 32) for step in (length, None)])

        def cut_off(sender, data):
            length = next(lengths, None) if sender == "B" else None
            return [(keep(data, length) if length else data, 0)]

        tamper(section, cut_off)
        with counting(section) as risen:
            run_undisturbed(section, 14_000)
        assert set(risen) == {"good", "noise", "lost"}
        assert risen["lost"] == 31

    def test_several_frames_in_one_read(self):
        section = Section().open()
        held = {station: [] for station in STATIONS}

        def in_twos(sender, data):
            held[sender].append(data)
            if len(held[sender]) < 2:
                return []
            both, held[sender] = b"".join(held[sender]), []
            return [(both, 0)]

        tamper(section, in_twos)
        with counting(section) as risen:
            section.work_train("A")
        assert set(risen) == {"good"}

    def test_a_byte_at_a_time(self):
        section = Section(baud=1200).open()
        tamper(section, lambda sender, data: [(data[n : n + 1], 8 * n) for n in range(len(data))])
        with counting(section) as risen:
            section.work_train("A")
        assert set(risen) == {"good"}


class TestDelay:
    @staticmethod
    def hold_back(section, senders, duration_ms):
        """Then deliver all in order, as fast as the wire allows."""
        until_ms = section.pair.now_ms + duration_ms
        places = itertools.count()

        def hold(sender, data):
            left_ms = until_ms - section.pair.now_ms
            return [(data, left_ms + 20 * next(places) if sender in senders and left_ms > 0 else 0)]

        tamper(section, hold)

    @pytest.mark.parametrize("senders", ["A", "B", "AB"])
    def test_frames_held_back_then_delivered(self, senders):
        section = at_permit()
        self.hold_back(section, senders, 4000)
        with counting(section, "B" if senders == "A" else "A") as risen:
            assert_goes_down_in_time(section)
            assert_permit_returns(section)
        assert risen["stale"] > 5

    @pytest.mark.parametrize("held_ms", range(1000, 1800, 50))
    def test_a_request_held_back_is_carried_out_in_time_or_never(self, held_ms):
        section = Section(held_ms).open()
        section.run(held_ms % 190)
        self.hold_back(section, "A", held_ms)
        pressed_ms = section.pair.now_ms
        section.operate("A", "press", "block")
        section.run(5000)
        yellow = section.ends["B"].indications.outputs["receive_yellow"]
        lit_ms = yellow.last_edge_ms if yellow.high else yellow.edge_before_ms
        assert lit_ms - pressed_ms <= section.timeout_ms
        assert (section.lamps("A"), section.lamps("B")) in [
            (("yellow", "dark"), ("dark", "yellow")),
            (DARK, DARK),
            (LOCKED, LOCKED),
        ]

    def test_a_fresh_frame_does_not_make_an_old_press_fresh(self):
        section = Section().open()
        section.set_line(Line(cut_a_to_b=True))
        section.run(800)
        section.operate("A", "press", "block")
        section.run(1100)
        section.set_line(Line(delay_ms=450))
        tape = Tape(section)
        assert section.run_until(lambda: section.link("B").up, 700)
        assert tape.fields("A")[0].message >> OPERATION_AT & 7 == REQUEST
        section.run(4000)
        assert section.is_idle()

    @pytest.mark.parametrize("senders", ["A", "B", "AB"])
    def test_a_delay_that_creeps_upward(self, senders):
        section = at_permit()
        began_ms = section.pair.now_ms

        def creep(sender, data):
            added_ms = (section.pair.now_ms - began_ms) / 20
            return [(data, added_ms / len(senders) if sender in senders else 0)]

        tamper(section, creep)
        run_undisturbed(section, 20 * 700)
        section.run(20 * 800)  # now the round trip is as long as the time-out
        with counting(section) as risen:
            assert_goes_down_in_time(section)
        assert set(risen) == {"stale"}


class TestMasquerade:
    @pytest.mark.parametrize("key", [OTHER_KEY, bytes(32)], ids=["another key", "no key"])
    def test_a_stranger_who_gets_all_but_the_key_right(self, key):
        section = at_permit()
        stranger = Signer(key, "A", "B")
        tamper(section, lambda sender, data: [(stranger.frame(fields_of(data)), 0)])
        with counting(section) as risen:
            assert_goes_down_in_time(section)
        assert set(risen) - {"good"} == {"wrong_key"}

    def test_every_bit_is_covered_by_the_safety_code(self):
        section = at_permit()
        tape = Tape(section)
        section.run(200)
        with counting(section) as risen:
            for bit in range(28 * 8):
                signed = int.from_bytes(from_wire(tape.frames("B")[-1]))
                inject(section, "A", to_wire((signed ^ 1 << bit).to_bytes(28)))
                run_undisturbed(section, 40)
        del risen["good"]
        assert risen == {
            "wrong_protocol": 2,
            "wrong_processors": 1,
            "wrong_neighbour": 8,
            "wrong_key": 28 * 8 - 11,
        }
