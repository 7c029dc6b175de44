"""The check of the vital state. tests/campaign sweeps whole stories with it."""

import re

import pytest

from block64d.vital import events, pins, state_check
from block64d.vital.timing import ATTEND_MS
from tests.campaign.corruption import STORIES, Stage
from tests.campaign.variables import variables_of

# What the check leaves out on purpose. See docs/safety.md.
LEFT_OUT = re.compile(
    r"""contacts\.(touching|missed|step_ms|_sampled_at|_disturbed)$  # afresh at each sample
      | permit_pin\._high$  # at worst, one edge is missing
      | link\.(channels|_codec)  # can only spoil frames
      | link\.(whole_in_ms|bad_reads|round_trip_ms|far_operation_stamp)$  # decide nothing
      | contacts\.settles_in_ms$  # likewise
    """,
    re.VERBOSE,
)
ERRORS = {
    "block": state_check.CorruptLogicError,
    "contacts": state_check.CorruptContactsError,
    "link": state_check.CorruptLinkError,
    "_timers": state_check.CorruptTimersError,
    "check": state_check.CorruptionError,
}


@pytest.mark.parametrize("story", ["request on its way", "green", "second officer called"])
@pytest.mark.parametrize("station", "AB")
def test_each_bit_of_each_variable_is_noticed_and_its_part_named(story, station):
    instrument = Stage(STORIES[story]).instrument(station)
    checked = [found for found in variables_of(instrument) if not LEFT_OUT.match(found.name)]
    assert len(checked) > 200
    for variable in checked:
        error = ERRORS.get(variable.name.split(".")[0], state_check.CorruptScanError)
        for bit in range(variable.width):
            variable.set(variable.flipped(bit))
            with pytest.raises(error):
                instrument.check.test()
        variable.set(variable.value)
    instrument.check.test()


@pytest.mark.parametrize("after_ms", range(0, 220, 5))
def test_no_permit_edge_and_no_frame_follows_a_flip(after_ms):
    stage = Stage(STORIES["green"])
    stage.run(after_ms)
    sent = []
    stage.pair.channels[0].tamper = lambda sender, data: sent.append(sender) or []
    edges = []
    stage.pair.ends["A"].board._on_edge = lambda pin, high: edges.append(pin)
    stage.instrument("A").block.heard_number ^= True
    with pytest.raises(state_check.CorruptLogicError):
        stage.run(5)
    assert (edges, sent.count("A")) == ([], 0)


def test_an_end_at_rest_is_checked_too_and_records_nothing_of_the_wrong_state():
    stage = Stage(STORIES["idle"])
    journal = stage.pair.ends["B"].program.journal
    next_number = journal.next_number
    stage.instrument("B").block.locked = True
    with pytest.raises(state_check.CorruptLogicError):
        stage.run(ATTEND_MS + 5)
    assert journal.next_number == next_number


def test_a_corrupt_time_to_rest_cannot_put_the_check_off():
    stage = Stage(STORIES["idle"])
    stage.pair.channels[0].tamper = lambda sender, data: []
    stage.run(50)
    stage.instrument("B")._rest_ms ^= 1 << 20
    with pytest.raises(state_check.CorruptScanError):
        stage.run(ATTEND_MS + 5)


def test_a_flip_during_the_save_of_an_accident_restore_is_noticed():
    stage = Stage(STORIES["idle"])

    def flip(name):
        stage.instrument("A").block.far_key_in = False

    stage.pair.ends["A"].board.before_write = flip
    with pytest.raises(state_check.CorruptLogicError):
        stage.play("A press accident 45")


def test_a_timer_that_vanishes_is_noticed():
    instrument = Stage(STORIES["second officer called"]).instrument("B")
    instrument._timers._timers._running.popitem()
    with pytest.raises(state_check.CorruptTimersError):
        instrument.check.test()


@pytest.mark.parametrize("name", ["closed", "touching", "touched"])
def test_without_the_check_a_contact_still_comes_back_to_its_pin(name):
    stage = Stage(STORIES["green, shunting"])
    instrument = stage.instrument("A")
    contacts = instrument.contacts
    setattr(contacts, name, getattr(contacts, name) ^ pins.TRACK_CLEAR)
    instrument.check.keep()
    stage.play("wait 1500")
    assert not contacts.closed & pins.TRACK_CLEAR
    assert not stage.pair.wrong_permit


def test_a_part_that_is_added_is_checked_and_kept_unless_only_the_first_are():
    words = [1, 2]
    check = state_check.StateCheck((lambda: words[0], state_check.CorruptLogicError))
    check.add(lambda: words[1], state_check.CorruptTwinError)
    check.test()
    words[0] = 3
    with pytest.raises(state_check.CorruptLogicError):
        check.test()
    words[1] = 4
    check.keep(1)
    with pytest.raises(state_check.CorruptTwinError):
        check.test()
    check.keep()
    check.test()


def test_the_journal_knows_each_error_by_name():
    errors = {error.__name__ for error in state_check.CorruptionError.__subclasses__()}
    assert len(errors) == 6
    assert errors <= set(events.ERROR_TYPES)
