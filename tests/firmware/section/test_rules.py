"""The rules of docs/section-check.md, on two ends of the logic with no link and no clock."""

import pytest

from block64d.vital import events, pins
from block64d.vital.block import conditions, message, states
from block64d.vital.section.automatic import AutomaticBlock
from block64d.vital.section.checked import CheckedBlock
from tests.firmware import block_pair
from tests.firmware.block_pair import WAYS

CONTACTS = block_pair.CONTACTS | {"section": pins.SECTION_CLEAR, "bypass": pins.BYPASS_ON}
TIME_OUTS = {
    "depart": "departure_timed_out",
    "follow": "sender_timed_out",
    "rest": "rest_timed_out",
}
ARRIVED = "BLOCK block LEAVE LEAVE enter enter"


class Pair(block_pair.Pair):
    """`work` lets the ends talk after each word, and `quietly` does not."""

    def __init__(self, way="", logic=CheckedBlock, vietnam=False):
        self.own, self.far = logic(True, vietnam), logic(False, vietnam)
        self.wires = dict.fromkeys((self.own, self.far), block_pair.NORMAL | pins.SECTION_CLEAR)
        self.work("start START accident" + " RESTORE" * vietnam)
        self.work(way)

    def happen(self, word):
        end, name = self.own if word.islower() else self.far, word.lower()
        if name in CONTACTS:
            end.events.clear()
            self.wires[end] ^= CONTACTS[name]
            end.sense(self.wires[end])
        elif name == "start":
            end.__init__(end.priority, end.vietnam)
            end.sense(self.wires[end])
            (self.far if end is self.own else self.own).far_end_started()
        elif name in TIME_OUTS:
            getattr(end, TIME_OUTS[name])()
        elif name == "give":
            end.events.clear()
            end.give()
        else:
            super().happen(word)

    def quietly(self, words):
        for word in words.split():
            self.happen(word)
        return self

    def names(self):
        return f"{self.name()} {self.name(self.far)}"


def automatic(way):
    return Pair(way, AutomaticBlock)


def refusal(pair, button):
    (event,) = pair.quietly(button).own.events
    assert event[0] == events.REFUSED
    return event[2]


@pytest.mark.parametrize("contact", ["section", "SECTION"])
@pytest.mark.parametrize(
    ("way", "after"),
    [
        ("", "I* I*"),
        ("block", "I* I*"),
        ("block BLOCK", "I* Rr*"),
        ("block BLOCK exit", "Sg Rr"),
        (WAYS["Sr"], "Sr Rr"),
        (ARRIVED, "Ra Sr"),
    ],
)
def test_c2_what_an_occupation_does(way, after, contact):
    pair = Pair(way).work(contact)
    assert pair.names() == after
    assert not pair.own.permit()
    assert Pair(f"{way} bypass BYPASS {contact}").names() == Pair(way).names()


@pytest.mark.parametrize("way", ["", "block", "BLOCK", "block BLOCK"])
def test_c2_an_end_locks_by_itself_and_says_why(way):
    pair = Pair(way).quietly("section")
    assert pair.own.events == [(events.LOCKED, 0, events.SECTION_OCCUPIED)]


def test_c2_a_receiver_turns_red_as_on_hearing_of_the_departure():
    pair = Pair("BLOCK block EXIT").quietly("section")
    assert pair.own.events == [(events.DEPARTURE_HEARD, 0, events.SECTION_OCCUPIED)]
    assert pair.own.new_departure
    assert pair.work("TRACK follow DEPART").names() == "Rr Sr"


def test_c2_a_departure_that_comes_with_the_occupation_is_heard_as_one():
    pair = Pair("BLOCK block")
    pair.wires[pair.far] ^= pins.SECTION_CLEAR
    pair.quietly("LEAVE hear")
    assert (events.DEPARTURE_HEARD, 0, events.NO_REASON) in pair.own.events
    assert pair.names() == "Rr Sr"


def test_c2_an_accept_whose_answer_comes_only_with_the_departure_does_not_lock():
    assert Pair("BLOCK").quietly("block HEAR LEAVE SECTION hear").name() == "Rr"


def test_c2_the_receiver_allows_the_sender_one_time_out():
    pair = Pair("BLOCK block EXIT").quietly("section hear")
    assert pair.name() == "Rr"
    assert pair.quietly("follow hear").name() == "Rr*"
    assert not Pair("BLOCK block EXIT section TRACK enter").own.sender_may_follow
    # One that has seen the occupation times itself.
    assert Pair("BLOCK block EXIT section follow").names() == "Rr Sg"


def test_c2_the_grace_is_for_a_green_sender_and_a_red_receiver_only():
    assert Pair("BLOCK block EXIT").quietly("section enter hear").name() == "Ra*"
    assert Pair("block BLOCK exit").quietly("SECTION ENTER hear").name() == "I*"
    for way, far_phase in (("BLOCK block EXIT section", states.IDLE), ("block BLOCK", 6)):
        pair = Pair(way)
        pair.own.hear(pair.far.message() & ~7 | far_phase, True)
        assert pair.own.locked


@pytest.mark.parametrize(
    ("then", "after"),
    [("track", "Sr Rr"), ("track depart", "Sr Rr"), ("depart", "I* Rr*"), ("exit", "I* Rr*")],
)
def test_c2_a_green_sender_waits_for_the_departure(then, after):
    pair = Pair("block BLOCK exit section section")
    assert conditions.against_permit(pair.own) == events.SECTION_OCCUPIED
    assert pair.work(then).names() == after
    assert not pair.own.locked or (events.LOCKED, 0, events.SECTION_OCCUPIED) in pair.own.events


def test_c2_a_passing_occupation_that_no_message_showed_still_counts():
    assert Pair("block BLOCK exit").quietly("SECTION SECTION hear").own.awaits_departure()
    assert Pair("block BLOCK exit").quietly("section section HEAR").names() == "Sg Rr"


def test_c2_the_last_train_s_occupation_does_not_spend_the_next_green():
    pair = Pair(f"{ARRIVED} section section").quietly("restore HEAR")
    assert pair.quietly("HEAR").names() == "Ra I"
    assert pair.work("notice block BLOCK").own.permit()


@pytest.mark.parametrize("contact", ["section", "SECTION"])
@pytest.mark.parametrize("button", ["restore", "accident"])
def test_c1_nothing_is_freed(button, contact):
    pair = Pair(f"{ARRIVED} {contact}")
    assert refusal(pair, button) == events.SECTION_OCCUPIED
    assert pair.work(f"{contact} {button}").names() == "I I"


@pytest.mark.parametrize("button", ["restore", "accident"])
def test_c1_the_far_end_declines_what_it_knows_better(button):
    pair = Pair(ARRIVED).quietly(f"SECTION {button} HEAR")
    assert pair.far.events[-1][::2] == (events.DECLINED, events.SECTION_OCCUPIED)
    assert pair.work("notice").names() == "Ra Sr"


@pytest.mark.parametrize("news", ["section", "SECTION hear"])
@pytest.mark.parametrize("button", ["restore", "accident"])
def test_c1_an_occupation_overtakes_a_restore_that_is_under_way(button, news):
    pair = Pair(ARRIVED).quietly(f"{button} HEAR {news}")
    assert pair.own.events[0][::2] == (events.ABANDONED, events.SECTION_OCCUPIED)
    assert pair.work("notice").names() == "Ra* I*"


def test_c1_an_occupation_ends_the_wait_for_the_second_officer():
    pair = Pair(f"{ARRIVED} accident", vietnam=True).quietly("section")
    assert pair.own.events == [(events.CALL_ENDED, 0, events.SECTION_OCCUPIED)]


def test_c1_a_red_that_came_first_is_not_restored_before_the_departure_is_heard():
    pair = Pair("BLOCK block EXIT").quietly("section section TRACK TRACK enter enter restore HEAR")
    assert pair.far.events[-1] == (events.DECLINED, states.RESTORE, events.DEPARTURE_NOT_HEARD)


def test_c1_a_start_finds_the_section_occupied_until_it_has_read_the_contact():
    end = CheckedBlock(True, False)
    assert end.section_occupied()
    assert not (end.one_bypass_on())
    assert not (end.far_entered)
    assert not (end.sender_may_follow)
    assert not (end.far_fitted)
    assert end.far_section_clear
    assert end.message() >> message.SECTION_AT == 0


@pytest.mark.parametrize("switch", ["bypass", "BYPASS"])
def test_c3_one_switch_holds_the_section_and_the_contacts_count(switch):
    assert conditions.held(Pair(switch).own)
    assert refusal(Pair(switch), "block") == events.ONE_BYPASS_ON
    assert refusal(Pair(f"BLOCK {switch}"), "block") == events.ONE_BYPASS_ON
    assert refusal(Pair("service"), "block") == events.SERVICE_OFF
    assert Pair(f"block BLOCK {switch}").own.permit()
    assert Pair(f"{switch} section").names() == "I* I*"
    assert Pair(f"bypass BYPASS section block BLOCK {switch}").names() == "I* Rr*"
    assert not conditions.held(Pair("bypass BYPASS").own)


def test_c4_with_the_link_down():
    pair = Pair("bypass BYPASS SECTION").quietly("cut section")
    assert (pair.name(), pair.own.bypassed()) == ("I", True)
    assert pair.quietly("section bypass").name() == "I"
    assert refusal(pair, "block") == events.LINK_IS_DOWN
    assert pair.quietly("hear").name() == "I*"
    assert Pair().quietly("cut section").name() == "I*"


def test_c4_the_message_that_brings_the_link_back_counts_at_once():
    pair = Pair(ARRIVED).quietly("restore HEAR cut SECTION hear")
    assert pair.name() == "Ra*"


@pytest.mark.parametrize("fitted", [0, message.SECTION_FITTED])
def test_the_doctor_is_told_whether_the_far_end_has_the_contact(fitted):
    pair = Pair()
    pair.own.hear(pair.far.message() | fitted, True)
    assert pair.own.far_fitted == bool(fitted)


_GREEN = "exit give GIVE"


@pytest.mark.parametrize(
    ("way", "wanted"),
    [
        ("", None),
        ("exit", states.REQUEST),
        ("exit start accident", None),
        ("exit start accident exit exit", states.REQUEST),
        ("exit START", None),
        ("exit START accident", states.REQUEST),
        ("exit give ACCIDENT", None),
        ("block exit accident", None),
        ("exit track accident", None),
        ("exit bypass BYPASS", None),
        ("exit give", None),
        ("BLOCK", states.ACCEPT),
        ("BLOCK exit", None),
        ("BLOCK exit RESTORE", states.REQUEST),
        ("BLOCK block", None),
        ("exit give exit", states.CANCEL),
        (f"{_GREEN} exit", states.CANCEL),
        (f"{_GREEN} exit exit", None),
        (f"{_GREEN} exit exit accident", None),
        (f"{_GREEN} track exit", None),
        ("exit exit block BLOCK", None),
        ("block BLOCK exit exit", states.CANCEL),
        (f"{ARRIVED} section section", states.RESTORE),
        (f"{ARRIVED} SECTION SECTION exit", states.RESTORE),
        (f"{ARRIVED} SECTION SECTION", states.RESTORE),
        (ARRIVED, None),
        (f"{ARRIVED} section", None),
        (f"{ARRIVED} section section home", None),
        (f"{ARRIVED} section section track", None),
        (f"bypass BYPASS {ARRIVED} section section bypass", None),
        ("BLOCK block LEAVE LEAVE section section", None),
    ],
)
def test_a1_to_a4_what_is_called_for(way, wanted):
    pair = automatic(way)
    assert pair.own.ready() == pair.own.wanted() == (wanted or states.NO_OPERATION)
    given = [(events.PROPOSED, wanted, events.BY_ITSELF)] if wanted else []
    assert pair.quietly("give").own.events == given


def test_a2_an_accept_needs_no_notice_but_an_officer_s_does():
    pair = automatic("").quietly("BLOCK hear")
    assert refusal(pair, "block") == events.REQUEST_TOO_NEW
    assert pair.own.ready() == states.ACCEPT


def test_a3_a_route_released_while_its_request_is_on_the_way_is_cancelled():
    assert automatic("exit").quietly("give exit").work("notice").own.wanted() == states.CANCEL


def test_a5_a_cancel_that_was_lost_is_still_called_for():
    pair = automatic(f"{_GREEN} exit").quietly("give expire").work("rest")
    assert pair.own.ready() == states.CANCEL


def test_a3_an_officer_s_cancel_that_was_lost_is_not_taken_up():
    assert not automatic("block BLOCK").quietly("restore expire").work("rest").own.wanted()


def test_a5_a_route_waits_only_while_it_is_set():
    assert [automatic(way).own.route_waits() for way in ("BLOCK exit", "BLOCK")] == [True, False]


def test_a5_what_is_not_allowed_waits():
    end = automatic("KEY exit").own
    assert (end.wanted(), end.against(states.REQUEST)) == (states.REQUEST, events.KEY_OUT)
    assert not end.ready()


@pytest.mark.parametrize("failure", ["expire", "LATE", "KEY HEAR KEY"])
def test_a5_a_request_that_failed_is_tried_again_after_a_rest(failure):
    pair = automatic("exit").quietly(f"give {failure}").work("notice")
    assert (pair.names(), pair.own.ready()) == ("I I", states.NO_OPERATION)
    assert pair.work("rest give").names() == "Sy Ry"


def test_a5_a_crossed_request_has_not_used_the_route():
    pair = automatic("exit EXIT").quietly("give GIVE").work("exit give GIVE")
    assert pair.names() == "Ry Sy"


def test_a_start_calls_for_nothing():
    end = AutomaticBlock(True, False)
    assert not (end.route_unused)
    assert not (end.route_was_set)
    assert not (end.resting)
