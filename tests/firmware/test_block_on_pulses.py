"""What the block logic offers to a pulse line."""

from block64d.vital import events
from block64d.vital.block import states
from block64d.vital.block.logic import Block


def busy_end():
    end = Block(priority=True, vietnam=False)
    end.locked, end.operation, end.wait = False, states.REQUEST, states.CALLING
    return end


def test_giving_up_ends_the_operation_and_the_wait():
    end = busy_end()
    end.give_up(events.NO_RECEIPT)
    assert end.events == [
        (events.ABANDONED, states.REQUEST, events.NO_RECEIPT),
        (events.CALL_ENDED, 0, events.NO_RECEIPT),
    ]


def test_a_lock_is_no_warning():
    end = busy_end()
    end.lock(events.PULSE_TOO_SHORT)
    assert end.events[-1] == (events.LOCKED, 0, events.PULSE_TOO_SHORT)
    assert (end.wait, end.new_departure) == (states.CALLING, False)


def test_a_warning_from_the_line_ends_the_wait_and_locks():
    end, why = busy_end(), events.LINE_HELD_LIVE
    end.warn_and_lock(why)
    assert end.events == [
        (events.LINE_WARNING, 0, why),
        (events.ABANDONED, states.REQUEST, why),
        (events.CALL_ENDED, 0, why),
        (events.LOCKED, 0, why),
    ]
    assert end.new_departure
