"""Every state of the block logic against every event, as docs/rules.md has them."""

import pytest

from block64d.vital import events, pins
from block64d.vital.block import conditions, states
from block64d.vital.block.logic import Block
from tests.firmware.block_pair import BUTTONS, CONTACTS, NAMES, WAYS, Pair

# The state after each event, once the ends have talked. A dot: nothing changes at either end.
# A question mark: the state stays, but the vietnam rules wait for the second officer.
TABLE = """
          I    Sy   Sg   Sr   Ry   Rg   Rr   Ra   I*   Sr*  Rr*  Ra*
block     Sy   .    .    .    Rg   .    .    .    .    .    .    .
restore   .    I    I    .    .    .    .    I    .    .    .    .
accident  I    I    I    I?   I    I    I?   I?   I?   I?   I?   I?
BLOCK     Ry   Sg   .    .    .    .    .    .    .    .    .    .
RESTORE   .    .    .    .    I    I    .    .    .    .    .    .
ACCIDENT  I    I    I    I?   I    I    I?   I?   I?   I?   I?   I?
leave     I*   I*   Sr   Sr*  I*   I*   Rr*  Ra*  I*   Sr*  Rr*  Ra*
LEAVE     I*   I*   I*   Sr*  I*   Rr   Rr*  Ra*  I*   Sr*  Rr*  Ra*
enter     .    .    .    .    .    .    Ra   .    .    .    Ra*  .
ENTER     .    .    .    Sr   .    .    .    .    .    Sr*  .    .
track     .    .    .    .    .    .    .    .    .    .    .    .
exit      .    .    Sg   .    .    .    .    .    .    .    .    .
home      .    .    .    .    .    .    .    .    .    .    .    .
key       .    .    .    .    .    .    .    .    .    .    .    .
service   .    .    .    .    .    .    .    .    .    .    .    .
proof     .    .    .    .    .    .    .    .    .    .    .    .
notice    .    .    .    .    .    .    .    .    .    .    .    .
expire    .    .    .    .    .    .    .    .    .    .    .    .
call      .    .    .    .    .    .    .    .    .    .    .    .
forget    .    .    .    .    .    .    .    .    .    .    .    .
cut       .    .    .    .    .    .    .    .    .    .    .    .
relay     I*   I*   I*   Sr*  I*   I*   Rr*  Ra*  I*   Sr*  Rr*  Ra*
RELAY     I*   I*   I*   Sr*  I*   I*   Rr*  Ra*  I*   Sr*  Rr*  Ra*
start     I*   I*   I*   I*   I*   I*   I*   I*   I*   I*   I*   I*
START     I*   I*   I*   Sr*  I*   I*   Rr*  Ra*  I*   Sr*  Rr*  Ra*
"""
HEADING, *ROWS = (line.split() for line in TABLE.strip().splitlines())
BOTH_RULES = pytest.mark.parametrize("vietnam", [False, True], ids=["border", "vietnam"])


@BOTH_RULES
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_every_state_against_every_event(row, vietnam):
    event, *cells = row
    for state, cell in zip(HEADING, cells, strict=True):
        pair = Pair(WAYS[state], vietnam)
        assert pair.name() == state
        before = pair.everything()
        pair.work(event)
        waits = vietnam and cell.endswith("?")
        assert pair.name() == (state if waits or cell == "." else cell.rstrip("?")), state
        assert pair.own.locked == pair.far.locked, state
        assert (bool(pair.own.wait), bool(pair.far.wait)) == (waits, waits), state
        if waits:
            assert pair.work("RESTORE" if event.islower() else "restore").name() == "I", state
        elif cell == ".":
            if event.lower() in CONTACTS:
                pair.work(event)  # put the contact back
            assert pair.everything() == before, state


def test_the_table_has_every_state():
    locked = {NAMES[phase] + "*" for phase in (states.IDLE, *states.SHOWS_TRAIN)}
    assert set(HEADING) == {NAMES[phase] for phase in states.LAMPS} | locked


def test_there_is_no_move_but_those_of_the_rules():
    """Sound ends never try some wrong moves, such as a far restore at a green."""

    def written(moves):
        return " ".join(f"{NAMES[before]}>{NAMES[after]}" for before, after in moves.items())

    from_any = " ".join(f"{name}>I" for name in NAMES.values())
    assert {
        operation: (written(states.OWN_MOVES[operation]), written(states.FAR_MOVES[operation]))
        for operation in states.OWN_MOVES | states.FAR_MOVES
    } == {
        states.REQUEST: ("I>Sy", "I>Ry"),
        states.ACCEPT: ("Ry>Rg", "Sy>Sg"),
        states.RESTORE: ("Ra>I", "Sr>I"),
        states.CANCEL: ("Sy>I Sg>I", "Ry>I Rg>I"),
        states.ACCIDENT: (from_any, from_any),
        states.SECOND_ACCIDENT: (from_any, from_any),
    }
    trains = states.ON_DEPARTURE, states.ON_DEPARTURE_HEARD, states.ON_ARRIVAL
    assert [written(moves) for moves in trains] == ["Sg>Sr", "Ry>Rr Rg>Rr", "Rr>Ra"]


# Whether each operation, and the permit, is had (+) or not (-) with one thing out of the normal.
# The columns' states and buttons are in OPERATIONS.
CONDITIONS = """
          request accept restore cancel accident permit
track     -       +      -       -      +        -
TRACK     +       +      +       +      +        +
exit      +       +      +       -      +        +
EXIT      +       +      +       +      +        +
home      +       +      -       +      +        +
HOME      +       +      +       +      +        +
key       -       -      -       -      -        +
KEY       -       -      -       -      -        -
service   -       -      +       +      +        -
SERVICE   -       -      +       +      +        -
"""
OPERATIONS = (
    ("I", "block", "Sy"),
    ("Ry", "block", "Rg"),
    ("Ra", "restore", "I"),
    ("Sg", "restore", "I"),
    ("Sy", "accident", "I"),
)


@BOTH_RULES
@pytest.mark.parametrize("row", CONDITIONS.strip().splitlines()[1:], ids=lambda row: row.split()[0])
def test_every_operation_against_every_contact(row, vietnam):
    contact, *cells, permit = row.split()
    for (state, button, result), cell in zip(OPERATIONS, cells, strict=True):
        pair = Pair(f"{WAYS[state]} {contact}", vietnam)
        before = pair.everything()
        pair.work(button)
        assert pair.name() == (result if cell == "+" else state), (state, button)
        assert cell == "+" or pair.everything() == before, (state, button)
    pair = Pair(f"{WAYS['Sg']} {contact}", vietnam)
    assert pair.own.permit() == (permit == "+")
    assert pair.work(contact).own.permit()


@pytest.mark.parametrize("state", WAYS)
def test_only_a_sender_at_green_gives_a_permit(state):
    assert Pair(WAYS[state]).own.permit() == (state == "Sg")


@pytest.mark.parametrize("button", BUTTONS)
@pytest.mark.parametrize("state", WAYS)
def test_no_button_works_without_the_link(state, button):
    pair = Pair(WAYS[state])
    pair.happen("cut")
    assert_refused(pair, button, events.LINK_IS_DOWN)
    assert not pair.own.permit()


@pytest.mark.parametrize(
    ("way", "just_now", "button", "reason"),
    [
        ("", "BLOCK", "block", events.REQUEST_TOO_NEW),
        (WAYS["Sg"], "leave", "accident", events.DEPARTURE_TOO_NEW),
        (WAYS["Rg"], "LEAVE", "accident", events.DEPARTURE_TOO_NEW),
        ("", "START", "accident", events.DEPARTURE_TOO_NEW),
        ("proof relay", "notice", "accident", events.RELAY_FAULT),
        ("PROOF RELAY", "notice", "accident", events.RELAY_FAULT),
    ],
)
def test_a_press_too_soon_or_during_a_relay_fault_is_refused(way, just_now, button, reason):
    pair = Pair(way)
    pair.happen(just_now)
    pair.talk()
    assert_refused(pair, button, reason)


@BOTH_RULES
def test_only_vietnam_refuses_a_cancel_once_the_exit_route_has_been_set(vietnam):
    assert Pair(f"{WAYS['Sg']} exit exit restore", vietnam).name() == ("Sg" if vietnam else "I")


@pytest.mark.parametrize("event", ["call", "cut", "key", "KEY", "leave", "LEAVE", "relay", "START"])
def test_what_ends_the_wait_for_the_second_officer(event):
    pair = Pair(f"{WAYS['Rr']} ACCIDENT", vietnam=True)
    assert pair.own.wait == states.CALLED
    pair.work(event)
    assert (pair.own.wait, pair.far.wait) == (states.NOT_WAITING, states.NOT_WAITING)
    assert pair.work("restore").own.phase == states.RECEIVER_RED


@pytest.mark.parametrize("warning", ["leave", "relay"])
def test_an_accident_restore_that_has_not_heard_a_warning_is_declined(warning):
    pair = Pair(WAYS["Sg"])
    pair.happen("ACCIDENT")
    pair.happen(warning)
    shown = pair.name()
    pair.own.hear(pair.far.message(), True)
    assert (events.DECLINED, states.ACCIDENT, events.DEPARTURE_NOT_HEARD) in pair.own.events
    assert pair.name() == shown


def test_no_permit_while_either_end_has_yet_to_hear_a_verdict():
    pair = Pair(WAYS["Sy"])
    pair.happen("BLOCK")
    pair.own.hear(pair.far.message(), True)
    assert (pair.name(), pair.own.permit()) == ("Sg", False)
    pair.talk()
    assert pair.own.permit()
    pair.happen("restore")
    assert (pair.name(), pair.own.permit()) == ("Sg", False)


def test_a_start_is_locked_warns_and_takes_nothing_for_granted():
    end = Block(priority=False, vietnam=False)
    assert {name for name, value in vars(end).items() if value} == {
        "locked",
        "warning_number",
        "warning_unheard",
    }
    assert vars(end).keys() == vars(Pair(WAYS["Sr"] + " ACCIDENT", vietnam=True).own).keys()


def test_nothing_heard_from_the_far_end_outlives_the_link():
    for way in (WAYS["Sg"], "PROOF RELAY"):
        end = Pair(way).own
        end.link_lost()
        assert not any(value for name, value in vars(end).items() if name.startswith("far_"))


@pytest.mark.parametrize(
    ("state", "lamps"),
    [
        ("I", 0),
        ("I*", pins.DEPART_RED),
        ("Sy", pins.DEPART_YELLOW),
        ("Sg", pins.DEPART_GREEN),
        ("Sr", pins.DEPART_RED),
        ("Ry", pins.RECEIVE_YELLOW),
        ("Rg", pins.RECEIVE_GREEN),
        ("Rr", pins.RECEIVE_RED),
        ("Rr*", pins.RECEIVE_RED),
        ("Ra", pins.RECEIVE_RED | pins.DEPART_RED),
    ],
)
def test_the_lamps(state, lamps):
    assert Pair(WAYS[state]).own.lamps() == lamps


@pytest.mark.parametrize(
    ("state", "partners"),
    [
        ("I", "I"),
        ("Sy", "Ry"),
        ("Sg", "Rg"),
        ("Sr", "Rg Rr Ra"),
        ("Ry", "Sy Sr"),
        ("Rg", "Sg Sr"),
        ("Rr", "Sr"),
        ("Ra", "Sr"),
    ],
)
def test_a_far_phase_that_cannot_belong_with_ours_locks(state, partners):
    for phase, name in NAMES.items():
        pair = Pair(WAYS[state])
        pair.far.phase = phase
        pair.happen("hear")
        assert pair.own.locked == (name not in partners.split()), name


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("locked", True, events.SECTION_LOCKED),
        ("phase", states.SENDER_YELLOW, events.WRONG_PHASE),
        ("link_up", False, events.LINK_IS_DOWN),
        ("operation", states.WITHDRAWN, events.BUSY),
        ("far_shows_green", False, events.BUSY),
        ("far_service_on", False, events.SERVICE_OFF),
        ("far_key_in", False, events.KEY_OUT),
    ],
)
def test_each_condition_of_the_permit_holds_it_back_alone(name, value, reason):
    end = Pair(WAYS["Sg"]).own
    setattr(end, name, value)
    assert (end.permit(), conditions.against_permit(end)) == (False, reason)


@pytest.mark.parametrize("contact", ["key", "KEY", "service", "SERVICE"])
def test_a_key_out_or_a_switch_off_holds_the_section(contact):
    assert conditions.held(Pair(contact).own)
    assert not conditions.held(Pair(f"{contact} {contact}").own)


def assert_refused(pair, button, reason):
    before = pair.everything()
    pair.happen(button)
    assert [(kind, why) for kind, _, why in pair.own.events] == [(events.REFUSED, reason)]
    assert pair.everything() == before


@pytest.mark.parametrize("way", ["", "block BLOCK"])
def test_a_twins_failure_locks_once_and_warns_the_far_end(way):
    pair = Pair(way)
    pair.own.events.clear()
    for _ in range(2):
        pair.own.twin_failed(events.TWIN_IS_SILENT)
    told = [event for event in pair.own.events if event[2] == events.TWIN_IS_SILENT]
    assert [kind for kind, _, _ in told] == [events.TWIN_FAILED, events.LOCKED]
    assert (pair.own.locked, pair.own.permit(), pair.own.warning_unheard) == (True, False, True)
    pair.talk()
    assert pair.far.locked


def test_an_operation_that_a_twins_failure_ends_names_it():
    pair = Pair("")
    pair.happen("block")
    pair.own.twin_failed(events.TWINS_DIFFER)
    assert (events.ABANDONED, states.REQUEST, events.TWINS_DIFFER) in pair.own.events


@pytest.mark.parametrize("button", ["accident", "ACCIDENT"])
def test_no_accident_restore_is_taken_while_the_twins_differ(button):
    pair = Pair("")
    pair.own.twin_failed(events.TWINS_DIFFER)
    pair.own.twins_differ = True
    assert pair.work(f"hear {button}").own.locked
    pair.own.twins_differ = False
    assert not pair.work(button).own.locked
