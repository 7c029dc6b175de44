"""One link against frames made to order, to the millisecond. The rules are in docs/link.md."""

import pytest

from block64d.vital.link import channel as causes
from block64d.vital.link.serial_link import Link, SessionExhaustedError
from block64d.vital.settings import Settings
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.firmware.link.reference import (
    ADDRESSED,
    COUNTER_VALUES,
    FROM_PRIORITY,
    HEARS_CHANNEL_1,
    PROTOCOL_1,
    VIETNAM,
    Fields,
    Signer,
    fields_of,
    to_wire,
)

STATION = scenario_stations()["A"]
SIGNER = Signer(bytes.fromhex(STATION["link_key"]), "A", "B")
HEAD = PROTOCOL_1 | ADDRESSED | HEARS_CHANNEL_1
FAR_SESSION = 77
TIMEOUT_MS = 1500
HEARD = (0, True)


class Wire:
    def __init__(self):
        self.waiting, self.sent = b"", []

    def any(self):
        return len(self.waiting)

    def read(self, count):
        data, self.waiting = self.waiting[:count], self.waiting[count:]
        return data or None

    def write(self, data):
        self.sent.append(fields_of(data))


class Alone:
    """The priority station's link. Its far end and its listener are this."""

    def __init__(self, seed=b"seed", **settings):
        settings = Settings(STATION | settings)
        self.wires = [Wire() for _ in range(settings.channels)]
        self.link = Link(settings, self.wires, seed, self)
        self.channel = self.link.channels[0]
        self.now, self.far_counter, self.told = 0, 1000, []

    def hear(self, word, in_time):
        self.told.append((word, in_time))

    def link_lost(self):
        self.told.append("lost")

    def far_end_started(self):
        self.told.append("started")

    def up(self):
        """After 1,000 ms, by an answer that took no time."""
        self.send(900)
        self.give()
        self.send(100)
        assert self.give() == [HEARD]
        return self

    def send(self, after_ms=100):
        self.now += after_ms
        assert self.sends(2 if self.link.last_message == 3 else 3)
        return self.wires[0].sent[-1]

    def sends(self, message, hurry=False):
        before = len(self.wires[0].sent)
        self.link.send(self.now, message, hurry)
        return len(self.wires[0].sent) > before

    def frame(self, echo=None, **changes):
        echo = echo or self.wires[0].sent[-1]
        self.far_counter += 1
        numbers = FAR_SESSION, self.far_counter, echo.session, echo.counter
        return Fields(HEAD, SIGNER.section_tag, *numbers, 0, 0)._replace(**changes)

    def give(self, after_ms=0, wire=0, **changes):
        """Returns what the listener was told of the frame."""
        self.wires[wire].waiting += SIGNER.frame(self.frame(**changes))
        return self.receive(after_ms)

    def receive(self, after_ms=0):
        self.now += after_ms
        self.told = []
        for _ in range(2):  # a channel may be sitting out a turn
            self.link.receive(self.now)
        return self.told

    def counts(self):
        return {name: n for name, n in zip(causes.COUNTERS, self.channel.counts, strict=True) if n}

    def waits_ms(self, hurry=False, message=None):
        """Until the next frame. With no message there is nothing new to say."""
        began = self.now
        while not self.sends(self.link.last_message if message is None else message, hurry):
            self.now += 1
        return self.now - began


def test_a_start_has_heard_nothing_and_says_so_at_once():
    end = Alone()
    assert (end.link.up, end.link.round_trip_ms, end.link.bad_reads) == (False, 0, 0)
    assert (end.channel.up, end.channel.heard, end.channel.far_end_hears) == (False,) * 3
    assert (end.channel.trouble, end.counts()) == (causes.SILENT, {})
    first = end.send(0)
    assert first.head == PROTOCOL_1 | FROM_PRIORITY
    assert (first.echo_session, first.echo_counter, first.operation_age) == (0, 0, 0)


def test_every_variable_is_there_from_the_start():
    new, used = Alone(), Alone().up()
    used.link.due(used.now)
    assert vars(new.link).keys() == vars(used.link).keys()
    assert vars(new.channel).keys() == vars(used.channel).keys()
    assert new.link.whole_in_ms == 100


@pytest.mark.parametrize(
    ("settings", "flags"),
    [({"priority": False}, 0), ({"rules": "vietnam"}, FROM_PRIORITY | VIETNAM)],
)
def test_the_head_names_the_priority_and_the_rules(settings, flags):
    assert Alone(**settings).send().head == PROTOCOL_1 | flags


def test_a_session_ends_when_its_counter_has_come_full_circle():
    end = Alone()
    end.link._counter = end.send().counter - 3
    end.send()
    with pytest.raises(SessionExhaustedError):
        end.send()


@pytest.mark.parametrize(("moved", "age"), [(3, 3), (256, 255)])
def test_our_operations_age_is_how_far_the_echo_has_moved(moved, age):
    end = Alone().up()
    end.link.own_operation_stamp = end.link.echo_counter - moved
    assert end.send().operation_age == age


@pytest.mark.parametrize(
    ("digest", "session"), [("00000000", 1), ("00fffffe", 0xFFFFFF), ("ffffff00", 1)]
)
def test_a_session_takes_every_value_but_zero(monkeypatch, digest, session):
    class Chosen:
        def digest(self):
            return bytes.fromhex(digest + "c0000007")

    monkeypatch.setattr(f"{Link.__module__}.sha256", lambda seed: Chosen())
    assert Alone().send()[2:4] == (session, 8)


@pytest.mark.parametrize(
    ("changes", "counter"),
    [
        ({"head": HEAD - PROTOCOL_1}, "wrong_protocol"),
        ({"head": HEAD + PROTOCOL_1}, "wrong_processors"),
        ({"head": HEAD + 2 * PROTOCOL_1}, "wrong_processors"),
        ({"head": HEAD + 3 * PROTOCOL_1}, "wrong_protocol"),
        ({"section_tag": SIGNER.section_tag ^ 1}, "wrong_neighbour"),
        ({"head": HEAD | FROM_PRIORITY}, "wrong_neighbour"),
        ({"head": HEAD | FROM_PRIORITY, "session": Alone().link.session}, "looped"),
        ({"head": HEAD | VIETNAM}, "wrong_rules"),
        ({"echo_session": 5, "head": HEAD - HEARS_CHANNEL_1}, "unheard"),
        ({"counter": 1002}, "repeated"),
        ({"counter": 1001}, "repeated"),
        ({"counter": 1002 + COUNTER_VALUES // 2}, "repeated"),
    ],
)
def test_a_frame_that_is_not_acted_on_is_counted_by_its_cause(changes, counter):
    end = Alone().up()
    assert end.give(**changes) == []
    assert end.counts() == {"good": 2, counter: 1}
    assert end.channel.trouble == causes.COUNTERS.index(counter)
    assert end.give() == [HEARD]
    assert end.channel.trouble == causes.SILENT


@pytest.mark.parametrize("lost", [0, 1, COUNTER_VALUES // 2 - 2])
def test_any_counter_in_the_half_ahead_is_taken(lost):
    end = Alone().up()
    assert end.give(counter=1003 + lost, message=9) == [(9, True)]
    assert end.channel.counts[causes.LOST] == lost


@pytest.mark.parametrize(("age_ms", "told"), [(1499, [(0, False)]), (1500, [])])
def test_a_frame_is_fresh_until_the_one_it_echoes_is_a_time_out_old(age_ms, told):
    end = Alone().up()
    old = end.send()
    end.send(1000)
    end.give()
    assert end.give(age_ms - 1000, echo=old) == told


@pytest.mark.parametrize(("behind", "fresh"), [(-1, False), (0, True), (1, True), (2, False)])
def test_only_the_echo_of_a_frame_that_we_sent_is_fresh(behind, fresh):
    end = Alone()
    end.send(0)
    assert bool(end.give(echo_counter=end.send().counter - behind)) == fresh


def test_frames_at_the_highest_rate_are_remembered_for_a_whole_time_out():
    end = Alone(baud=115200).up()
    sent = [end.send(15) for _ in range(90)]
    end.give()
    sent += [end.send(15) for _ in range(60)]
    assert end.give(echo=sent[-100]) == [(0, False)]
    assert end.give(echo=sent[-101]) == end.give(echo=sent[-129]) == []


@pytest.mark.parametrize(("age_ms", "in_time"), [(1449, True), (1450, False)])
def test_an_operation_is_as_old_as_the_frame_that_it_names_and_50_ms(age_ms, in_time):
    end = Alone().up()
    named = end.send()
    end.send(600)
    end.give()
    end.send(600)
    assert end.give(age_ms - 1200, operation_age=2) == [(0, in_time)]
    assert end.link.far_operation_stamp == named.counter


def test_the_link_is_up_until_the_newest_echoed_frame_is_a_time_out_old():
    end = Alone().up()
    older, newer = end.send(), end.send()
    end.give(300, echo=newer)
    end.give(100, echo=newer)
    end.give(100, echo=older)
    assert end.link.round_trip_ms == 300
    assert (end.receive(999), end.link.due(end.now), end.link.up) == ([], False, True)
    assert end.link.due(end.now + 1)
    assert end.link.receive(end.now + 1)
    assert (end.told, end.link.up) == (["lost"], False)
    assert not end.link.due(end.now + 2)
    assert not end.link.receive(end.now + 2)


def test_after_a_time_out_only_the_echo_of_a_later_frame_counts():
    end = Alone().up()
    before = end.send(1400)
    assert end.receive(100) == ["lost"]
    assert end.give(echo=before) == []
    after = end.send()
    assert end.give(echo=before) == []
    assert end.give(echo=after, counter=5) == [HEARD]


def test_what_was_missed_in_an_outage_is_not_counted_as_lost():
    end = Alone().up()
    end.receive(TIMEOUT_MS)
    end.send()
    end.give(counter=2000)
    assert end.counts() == {"good": 3}


def test_the_link_returns_with_a_new_time_out_even_after_a_whole_wrap_of_the_ticks():
    end = Alone().up()
    end.receive(TIMEOUT_MS)
    end.now = 900
    end.send(50)
    assert end.give(50) == [HEARD]
    assert (end.receive(1449), end.receive(1)) == ([], ["lost"])


def test_a_new_far_session_is_told_first_and_the_old_one_cannot_return():
    end = Alone().up()
    before = end.send()
    assert end.give(session=78, counter=5, head=HEAD - ADDRESSED) == ["started"]
    assert (end.link.up, end.link.echo_counter, end.counts()) == (False, 5, {"good": 3})
    assert end.give(echo=before) == []
    end.send()
    assert end.give(session=78) == [HEARD]


def test_we_address_only_a_session_that_we_have_had_a_fresh_frame_of():
    end = Alone()
    end.send()
    end.give(echo_session=0)
    assert (end.send().echo_session, end.send().head & ADDRESSED) == (FAR_SESSION, 0)
    end.give()
    assert end.send().head == HEAD | FROM_PRIORITY


@pytest.mark.parametrize(
    ("up", "after_ms", "changes", "echo"),
    [
        (True, 0, {"counter": 2000}, (FAR_SESSION, 2000)),
        (True, 0, {"session": 78}, (FAR_SESSION, 1002)),
        (False, 0, {"session": 78}, (78, 1003)),
        (True, 1499, {"counter": 5}, (FAR_SESSION, 1002)),
        (True, 1500, {"counter": 5}, (FAR_SESSION, 5)),
    ],
)
def test_which_stale_frames_are_echoed(up, after_ms, changes, echo):
    end = Alone().up()
    end.receive(0 if up else TIMEOUT_MS)
    end.give(after_ms, echo_session=0, **changes)
    assert end.send()[4:6] == echo


@pytest.mark.parametrize(("baud", "gap_ms"), [(9600, 34), (115200, 15)])
def test_a_change_goes_at_once_but_for_the_shortest_gap(baud, gap_ms):
    end = Alone(baud=baud).up()
    end.now += gap_ms - 1
    assert not end.sends(9)
    end.now += 1
    assert end.sends(9)


@pytest.mark.parametrize(
    ("since_echo_ms", "hurry", "wait_ms"),
    [(100, False, 200), (100, True, 100), (600, False, 151), (700, False, 100), (1600, True, 200)],
)
def test_the_heartbeat_doubles_in_an_operation_and_late_in_the_time_out(
    since_echo_ms, hurry, wait_ms
):
    end = Alone().up()
    end.send(since_echo_ms)
    end.receive()
    assert end.waits_ms(hurry) == wait_ms


def test_a_new_far_session_is_greeted_at_once_and_again_when_it_is_addressed():
    end = Alone()
    end.send()
    for echo_session, wait_ms in ((0, 34), (0, 200), (end.link.session, 34)):
        end.give(echo_session=echo_session)
        assert end.waits_ms() == wait_ms


@pytest.mark.parametrize("wire", [0, 1])
@pytest.mark.parametrize(("age_ms", "up"), [(1499, True), (1500, False)])
def test_a_channel_is_up_and_heard_for_one_time_out_and_no_wrap_revives_it(wire, age_ms, up):
    end = Alone(channels=2)
    end.send()
    channel = end.link.channels[wire]
    for hears in (2 - wire, 1 + wire):
        end.give(wire=wire, head=PROTOCOL_1 | hears)
        assert channel.far_end_hears == (hears == 1 + wire)
    assert (end.send(age_ms).head & 3, channel.up) == ((1 + wire) * up, up)
    end.now -= age_ms
    assert (end.send(0).head & 3, channel.up) == ((1 + wire) * up, up)


@pytest.mark.parametrize(
    ("after_ms", "head", "cause"),
    [
        (1399, HEAD, causes.UNHEARD),
        (1400, HEAD, causes.STALE),
        (1400, PROTOCOL_1 | 2, causes.STALE),
        (1400, PROTOCOL_1, causes.UNHEARD),
    ],
)
@pytest.mark.parametrize("sent", [1, 2])
def test_the_echo_of_another_session_is_normal_only_just_after_a_start(after_ms, head, cause, sent):
    end = Alone()
    end.give(5000, echo=Alone(b"last").send())
    assert end.counts() == {"unheard": 1}
    for _ in range(sent):
        end.send()
    end.give(after_ms + 200 - 100 * sent, echo_session=5, head=head)
    assert end.channel.trouble == cause


@pytest.mark.parametrize(
    ("behind", "counter", "cause"),
    [(0, 1003, causes.UNHEARD), (0, 1002, causes.STALE), (1, 1003, causes.STALE)],
)
def test_a_far_end_that_does_not_hear_us_is_told_from_a_replay(behind, counter, cause):
    end = Alone().up()
    end.give(TIMEOUT_MS, echo=end.wires[0].sent[-1 - behind], counter=counter)
    assert end.channel.trouble == cause


@pytest.mark.parametrize(
    ("round_trip_ms", "quiet_ms", "cause"),
    [(750, 299, causes.UNHEARD), (751, 299, causes.STALE), (751, 300, causes.SILENT)],
)
def test_why_the_link_was_lost(round_trip_ms, quiet_ms, cause):
    end = Alone(channels=2)
    end.now = (1 << 30) - 2500  # so that it is lost just after the ticks wrap
    end.up()
    end.send()
    end.give(round_trip_ms)
    end.give(TIMEOUT_MS - round_trip_ms - quiet_ms)
    assert end.receive(quiet_ms) == ["lost"]
    assert [channel.trouble for channel in end.link.channels] == [cause, causes.SILENT]


def test_the_link_is_due_a_byte_before_a_frame_is_whole_and_says_when_that_will_be():
    end = Alone().up()
    frame, seen = SIGNER.frame(end.frame()), []
    for size in (0, 1, 30, 30, 0, 31, 31, 32):
        end.wires[0].waiting = frame[:size]
        seen.append((end.link.due(end.now), end.link.whole_in_ms))
    waiting = [(False, ms) for ms in (100, 31, 1, 100, 100)]
    assert seen == [*waiting, (True, 0), (False, 100), (True, 0)]


def test_a_second_channel_waits_for_the_next_scan():
    end = Alone(channels=2).up()
    frame = SIGNER.frame(end.frame())
    for wire in end.wires:
        wire.waiting = frame
    for left in ([0, 32], [0, 0]):
        assert end.link.due(end.now)
        end.link.receive(end.now)
        assert [wire.any() for wire in end.wires] == left


def test_sending_says_how_long_the_link_can_be_left_alone():
    end = Alone().up()
    said = end.link.last_message
    assert end.link.send(end.now + 10, said, False) == 190
    assert end.link.send(end.now + 10, said, True) == 90
    assert end.link.send(end.now + 10, said ^ 1, False) == 24
    assert end.link.send(end.now + 34, said ^ 1, True) == 100
    end.wires[0].waiting = b"x" * 40
    end.link.receive(end.now + 35)
    assert end.link.send(end.now + 35, said ^ 1, False) == 18
    assert end.link.send(end.now + 230, said ^ 1, False) == 4


def test_a_flood_gets_two_frames_worth_of_every_other_turn():
    end = Alone().up()
    wire, left = end.wires[0], []
    wire.waiting = b"x" * 300
    for _ in range(5):
        assert not end.link.receive(end.now)
        left.append(wire.any())
    assert left == [236, 236, 172, 172, 108]
    assert (end.link.bad_reads, end.counts()["noise"]) == (3, 3)


def test_the_last_noise_is_kept_and_counts_as_a_frame_only_while_the_channel_is_down():
    end = Alone()
    channel, wire = end.channel, end.wires[0]
    assert (channel.noise, channel.damaged, channel.late_ms) == (b"", 0, 0)
    end.send()
    first = b"\0" + SIGNER.frame(end.frame())
    wire.waiting = first
    end.receive()
    assert (channel.noise, channel.damaged) == (first, 0)
    for up, damaged in ((True, 0), (False, 1), (False, 2)):
        channel.up, wire.waiting = up, bytes(range(1, 41))
        channel.read()
        assert channel.damaged == damaged
    assert channel.noise == (bytes(range(1, 41)) * 3)[-96:]
    channel.damaged, wire.waiting = COUNTER_VALUES - 1, b"x" * 40
    channel.read()
    assert channel.damaged == 0


def test_the_age_of_a_stale_frame_is_kept():
    end = Alone().up()
    end.give(after_ms=TIMEOUT_MS + 234)
    assert end.channel.late_ms == TIMEOUT_MS + 234
    end.give(echo_counter=(end.wires[0].sent[0].counter - 1) % COUNTER_VALUES)
    assert end.channel.late_ms == 0


def test_a_frame_is_left_until_it_is_whole_and_is_no_noise_before_that():
    end = Alone().up()
    wire, frame = end.wires[0], SIGNER.frame(end.frame())
    assert end.channel.read() == []
    wire.waiting = frame[:31]
    assert (end.receive(), wire.any()) == ([], 31)
    assert (end.channel.read(), end.counts()) == ([], {"good": 2})
    wire.waiting = frame[31:]
    assert end.receive() == [HEARD]


def test_good_frames_cost_no_turn():
    end = Alone().up()
    for _ in range(2):
        end.wires[0].waiting = SIGNER.frame(end.frame())
        assert end.link.receive(end.now)


def test_every_bit_of_the_safety_code_counts_alone_and_with_any_other():
    end = Alone().up()
    signed = int.from_bytes(SIGNER.sign(end.frame()))
    changes = [1 << one | 1 << other for one in range(64) for other in range(one, 64, 8)]
    for change in changes:
        end.wires[0].waiting = to_wire((signed ^ change).to_bytes(28))
        assert end.receive() == []
    assert end.counts() == {"good": 2, "wrong_key": len(changes)}


def test_the_time_left_runs_from_the_frame_that_was_echoed():
    end = Alone(timeout_ms=900).up()
    assert end.link.time_left_ms(end.now + 200) == 700


@pytest.mark.parametrize(("timeout_ms", "gap_ms"), [(1500, 15), (2560, 21), (5000, 40)])
def test_the_frames_that_are_remembered_always_span_the_time_out(timeout_ms, gap_ms):
    end = Alone(baud=115200, timeout_ms=timeout_ms).up()
    end.now += gap_ms - 1
    assert not end.sends(9)
    end.now += 1
    assert end.sends(9)


@pytest.mark.parametrize(("lane", "protocol"), [(1, 2), (2, 3)])
def test_each_lane_has_a_protocol_and_refuses_one_processors(lane, protocol):
    end = Alone(processors=2, lane=lane)
    assert end.send().head // PROTOCOL_1 == protocol
    end.give()
    assert end.channel.trouble == causes.WRONG_PROCESSORS


def test_with_two_processors_one_change_after_another_leaves_room_for_the_twins_frame():
    end = Alone(processors=2, lane=1)
    assert [end.waits_ms(message=word) for word in (1, 2, 2, 3, 4)] == [0, 68, 200, 34, 68]
    end.waits_ms()
    end.give(head=HEAD + PROTOCOL_1)  # a new far session, which is greeted
    assert [end.waits_ms(), end.waits_ms(message=5)] == [34, 68]
