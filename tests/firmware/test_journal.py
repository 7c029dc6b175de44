"""What the journal records, and what it keeps through power cuts and a bad flash."""

import errno
import json
from itertools import count, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from block64d.installation import MANIFEST_FILE
from block64d.journal import journal, record, segments, starts_and_stops, write_moments
from block64d.journal.tally import TALLY_FILE
from block64d.vital import events
from block64d.vital.block import states
from block64d_tools.boards.simulated.board import SimulatedBoard
from tests.host_tools.diagnostics.section import Section, full_journal


class PowerCutError(BaseException):
    pass


def failing_with(number):
    def fail(name):
        raise OSError(number, name)

    return fail


def kinds(records):
    return [found.kind for found in records]


def numbers(records):
    return [found.number for found in records]


@given(st.tuples(*(st.integers(0, 2**bits - 1) for bits in (32, 16, 40, 8, 8, 8, 32))))
def test_a_record_reads_back(fields):
    assert record.decode(record.encode(*fields)) == fields


def test_every_flipped_bit_of_a_record_is_noticed():
    whole = int.from_bytes(record.encode(7, 2, 123456, events.DEPARTED, 0, 0, 0))
    for bit in range(8 * record.RECORD_BYTES):
        assert record.decode((whole ^ 1 << bit).to_bytes(record.RECORD_BYTES)) is None


def test_a_train_as_the_sender_records_it():
    section = Section()
    since = section.client().status().next_number
    section.train()
    assert section.texts(since=since) == [
        "Block button pressed",
        "Request: sent to the other station",
        "Request: done",
        "Lamps: depart yellow",
        "Block button released",
        "Accept by the other station: done",
        "Lamps: depart green",
        "Permit on",
        "Permit relay picked up",
        "Departure route set",
        "Track circuit occupied",
        "Train departed",
        "Permit off: the depart lamp is not green",
        "Lamps: depart red",
        "Permit relay released",
        "Departure route released",
        "Track circuit clear",
        "Restore by the other station: done",
        "Lamps: dark",
    ]


def test_refusals_link_loss_reminders_and_the_case_are_recorded():
    section = Section()
    section.do("A press restore", "A case open", "B press block")
    section.run(300_000)
    section.do("B power off", "A press block")
    assert {
        "Restore refused: the lamps do not allow it now",
        "Case open",
        "Alarm lamp steady",
        "Reminder: the request has not been answered",
        "Link down: nothing is heard",
        "Accept refused: the link is down",
    } <= set(section.texts())


def test_both_ends_give_an_operation_the_same_stamp():
    section = Section()
    section.train()
    own = [(r.subject, r.value) for r in section.records("A") if r.kind == events.CONFIRMED]
    far = [(r.subject, r.value) for r in section.records("B") if r.kind == events.CARRIED_OUT]
    assert [subject for subject, _ in own] == [states.ACCIDENT, states.REQUEST]
    assert own == far


def test_each_start_has_its_number_and_cause():
    section = Section()
    section.board().watchdog_fired = True
    section.power_cycle(then_ms=7000)
    starts_and_stops.note_fatal(section.board(), "KeyError", "link.py", "receive", 27)
    section.power_cycle(then_ms=7000)
    section.do("A service off", "A case open", then_ms=100)
    section.board().usb_to_board += b"\x03"
    section.run(100)
    section.board().files[MANIFEST_FILE] = b"{}"
    section.power_cycle()
    ours = (events.STARTED, events.FATAL_ERROR, events.MAINTENANCE, events.INSTALLED)
    assert [(r.start, r.describe()) for r in section.records() if r.kind in ours] == [
        (1, "Started at power-on"),
        (2, "Started by the watchdog or a reset"),
        (3, "Started after a fatal error"),
        (3, "A fatal error ended the run before: KeyError (link.py:27: receive)"),
        (3, "Stopped for maintenance over USB"),
        (4, "Started after maintenance"),
        (4, "Firmware or settings installed (0.1.0)"),
    ]


def test_numbers_jump_at_a_power_cut_but_not_after_maintenance():
    section = Section()
    section.do("A service off", "A case open", then_ms=100)
    section.board().usb_to_board += b"\x03"
    section.run(100)
    section.power_cycle(then_ms=7000)
    section.do("A press restore", then_ms=500)
    lost = section.records()[-1]
    section.power_cycle()
    records = section.records()
    jumps = [(a.start, b.start) for a, b in pairwise(records) if b.number != a.number + 1]
    assert jumps == [(2, 3)]
    assert lost.number not in numbers(records), "a number that a host has seen came again"


def test_records_are_stored_within_the_stated_time_even_while_a_contact_never_settles():
    section = Section()
    section.do("A press restore", then_ms=0)
    section.chatter(
        "A", "track", ("occupied", "clear"), (write_moments.OVERDUE_MS + 400) // 200, 100
    )
    section.power_cycle()
    assert "Restore refused: the lamps do not allow it now" in section.texts()


def test_the_oldest_go_first_and_twenty_thousand_stay():
    section = Section(files=full_journal())
    section.run(6000)
    records = section.records()
    assert numbers(records) == list(range(segments.SEGMENT_RECORDS + 1, records[-1].number + 1))
    assert len(records) >= 20_000


@pytest.mark.parametrize("since", [0, 1, 777, 2040, 2041, 4999, 5003, 6000, 9999])
def test_reading_from_any_number(since):
    section = Section(files=full_journal(5000))
    section.power_cycle()
    everything = numbers(section.records())
    assert numbers(section.records(since=since)) == [n for n in everything if n >= since]


def test_a_power_cut_at_every_write_harms_no_earlier_record():
    for cut_at in count():
        section = Section(files=full_journal(segments.SEGMENT_RECORDS - 15))
        writes = count()
        stored = {}

        def cut(name, section=section, writes=writes, cut_at=cut_at, stored=stored):
            if next(writes) == cut_at:
                stored.update(section.board().files)
                raise PowerCutError

        section.board().before_write = cut
        try:
            section.do("A press accident")
            section.train()
            section.run(6000)
        except PowerCutError:
            section.power_cycle(then_ms=7000)
        else:
            break
        earlier = b"".join(data for name, data in sorted(stored.items()) if name != TALLY_FILE)
        records = section.records()
        assert b"".join(record.encode(*found) for found in records).startswith(earlier)
        assert numbers(records) == sorted(set(numbers(records)))
        assert section.client().status().accidents == json.loads(stored[TALLY_FILE])["accidents"]
    assert cut_at >= 5


def test_a_damaged_record_costs_only_itself():
    files = full_journal(100)
    name = segments.Segment(1, 0).name
    files[name] = files[name][:205] + b"\xff" + files[name][206:]
    assert numbers(Section(files=files).records())[:99] == [*range(1, 11), *range(12, 101)]


@pytest.mark.parametrize("tally", [None, b"", b"[1]", b'{"format":1,"starts":"x"}'])
def test_the_accident_count_survives_the_loss_of_the_tally(tally):
    section = Section()
    section.do("A press accident", "A press accident", then_ms=6000)
    section.do("A power off")
    del section.board().files[TALLY_FILE]
    if tally is not None:
        section.board().files[TALLY_FILE] = tally
    section.do("A power on")
    status = section.client().status()
    assert (status.accidents, status.start) == (3, 2)


def test_a_refused_accident_press_is_counted_on_the_flash_at_once():
    section = Section()
    section.do("A key out")
    section.do("A press accident", then_ms=200)
    section.power_cycle()
    assert section.client().status().accidents == 2


@pytest.mark.parametrize(
    ("number", "trouble"), [(errno.EIO, events.FLASH_FAILING), (errno.ENOSPC, events.FLASH_FULL)]
)
def test_a_bad_flash_is_reported_stops_no_train_and_is_tried_again(number, trouble):
    section = Section()
    section.board().before_write = failing_with(number)
    section.power_cycle()
    section.do("A press accident")
    section.train()
    assert section.railway.read("A")["depart"] == "dark"
    assert section.client().status().flash_trouble == trouble

    section.board().before_write = lambda name: None
    section.run(80_000)
    assert section.client().status().flash_trouble == 0
    section.power_cycle()
    stored = set(kinds(section.records()))
    assert {events.JOURNAL_FAILED, events.DEPARTED, events.JOURNAL_RECOVERED} <= stored


def test_a_full_flash_costs_the_oldest_records_and_not_the_newest():
    section = Section(files=full_journal(3 * segments.SEGMENT_RECORDS + 50))
    board, oldest = section.board(), segments.Segment(1, 0).name

    def full_while_oldest_is_there(name):
        if oldest in board.files and name != oldest:
            raise OSError(errno.ENOSPC, name)

    board.before_write = full_while_oldest_is_there
    section.train()
    section.run(80_000)
    status = section.client().status()
    assert oldest not in board.files
    assert (status.waiting, status.flash_trouble) == (0, events.FLASH_FULL)


def test_what_overflows_the_queue_is_counted_and_leaves_a_gap():
    section = Section()
    section.green()
    for contact, positions in (("case", "open shut"), ("key", "out in"), ("home", "set released")):
        section.chatter("A", contact, positions.split(), 45, 50)
    status = section.client().status()
    assert status.permit
    assert status.waiting == journal.QUEUE_RECORDS
    found = numbers(section.records())
    assert found[-1] - len(found) == status.dropped > 0


@pytest.mark.parametrize(
    "files", [{TALLY_FILE: b'{"format":2}'}, {"journal/0000000001.v2": b"of a later release"}]
)
def test_a_newer_journal_is_left_alone_and_reported(files):
    section = Section(files=files)
    section.train()
    section.run(70_000)
    assert section.board().files == files
    assert section.client().status().flash_trouble == events.NEWER_FORMAT


def test_a_restart_loop_stores_no_records():
    section = Section()
    section.run(6000)
    stored = section.client().status().stored
    for _ in range(30):
        section.power_cycle(then_ms=2000)
    status = section.client().status()
    assert (status.stored, status.start, status.short_runs) == (stored, 31, 31)


def test_uptime_goes_on_across_the_wrap_of_the_ticks():
    section = Section()
    section.board().first_tick = 2**30 - 5000
    section.power_cycle(then_ms=9000)
    section.do("A case open")
    assert 8400 < section.records()[-1].uptime_ms < 9000


@pytest.mark.parametrize("added", [0, 30, 150])
def test_a_queue_that_overflows_in_the_middle_of_a_write_loses_only_what_it_counts(added):
    kept = journal.Journal(SimulatedBoard(lambda: 0, None, None, None))
    for _ in range(journal.QUEUE_RECORDS):
        kept.add(events.DEPARTED)
    steps = kept.store()
    next(steps)
    for _ in range(added):
        kept.add(events.DEPARTED)
    list(steps)
    found = [record.number_of(one) for data in kept.read(0) for one in record.split(data)]
    assert found == [*range(1, 101), *range(max(added, 100) + 1, 257 + added)]
