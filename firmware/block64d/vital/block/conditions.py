"""When an operation is allowed. Each check gives the reason against it, or NO_REASON.

The rule numbers are those of docs/rules.md.
"""

from .. import events
from ..pins import EXIT_RELEASED, HOME_SET, KEY_IN, SERVICE_ON, TRACK_CLEAR
from . import states

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .logic import Block
    from .message import Message

_RESTORES = (states.RESTORE, states.ACCIDENT, states.SECOND_ACCIDENT)


def against_own(end: "Block", operation: int) -> int:
    """Judge the operation of our own button, before the far end is asked."""
    if not end.link_up:
        return events.LINK_IS_DOWN  # rule 10
    if end.operation:
        return events.BUSY
    return against_own_now(end, operation)


def against_own_now(end: "Block", operation: int) -> int:
    """A pulse line asks this again, when the operation has waited for the line."""
    reason = _against_either(end, operation, states.OWN_MOVES)
    if reason:
        return reason
    if operation == states.SECOND_ACCIDENT and end.new_call:
        return events.CALL_TOO_NEW
    if operation in states.ACCIDENT_RESTORES:
        return events.DEPARTURE_TOO_NEW if end.new_departure else events.NO_REASON  # rule 8
    if operation == states.ACCEPT:
        return events.REQUEST_TOO_NEW if end.new_request else events.NO_REASON  # rule 2
    if not end.contacts & TRACK_CLEAR:
        return events.TRACK_OCCUPIED  # rules 1, 6 and 7
    if operation == states.RESTORE and end.contacts & HOME_SET:
        return events.HOME_SET  # rule 6
    if operation == states.CANCEL and not end.contacts & EXIT_RELEASED:
        return events.EXIT_SET  # rule 7
    if operation == states.CANCEL and end.exit_was_set:
        return events.EXIT_WAS_SET
    return events.NO_REASON


def against_far(end: "Block", far: "Message", in_time: bool) -> int:
    """Judge the operation that the far end proposes."""
    if far.operation == states.WITHDRAWN or not in_time:
        return events.TIMED_OUT  # rule 10
    reason = _against_either(end, far.operation, states.FAR_MOVES)
    # Only a receiver that a check of the section has turned red can restore an unheard departure.
    if reason or far.operation not in _RESTORES:
        return reason
    if far.heard_number != end.warning_number or end.warning_waiting:
        return events.DEPARTURE_NOT_HEARD  # rule 8
    if far.operation == states.SECOND_ACCIDENT and end.wait != states.CALLING:
        return events.NO_CALL
    return events.NO_REASON


def against_permit(end: "Block") -> int:
    """Rule 3."""
    if end.locked:
        return events.SECTION_LOCKED
    if end.phase != states.SENDER_GREEN:
        return events.WRONG_PHASE
    if not end.link_up:
        return events.LINK_IS_DOWN
    if end.section_occupied():
        return events.SECTION_OCCUPIED
    if end.operation or not end.far_shows_green:
        return events.BUSY
    if not end.contacts & TRACK_CLEAR:
        return events.TRACK_OCCUPIED
    if not (end.contacts & SERVICE_ON and end.far_service_on):
        return events.SERVICE_OFF
    # The sender's own key may be out: it goes with a banking engine.
    if not end.far_key_in:
        return events.KEY_OUT
    return events.NO_REASON


def train_leaving(end: "Block") -> bool:
    """The track is occupied and the exit route set."""
    return not end.contacts & (TRACK_CLEAR | EXIT_RELEASED)


def keys_in(end: "Block") -> bool:
    return bool(end.contacts & KEY_IN) and end.far_key_in


def held(end: "Block") -> bool:
    """Rule 11."""
    in_service = keys_in(end) and end.contacts & SERVICE_ON and end.far_service_on
    return not in_service or end.one_bypass_on()


def _against_either(end: "Block", operation: int, moves: dict[int, dict[int, int]]) -> int:
    """What both ends check, each with the latest that it knows."""
    if operation in states.ACCIDENT_RESTORES:
        if end.relay_fault or end.far_relay_fault:
            return events.RELAY_FAULT  # rule 12
        if end.twins_differ:
            return events.TWINS_DIFFER
    elif end.locked:
        return events.SECTION_LOCKED  # rule 9
    if end.phase not in moves[operation]:
        return events.WRONG_PHASE
    if end.section_occupied():
        return events.SECTION_OCCUPIED
    if not keys_in(end):
        return events.KEY_OUT
    if operation in (states.REQUEST, states.ACCEPT) and held(end):
        return events.ONE_BYPASS_ON if end.one_bypass_on() else events.SERVICE_OFF  # rule 11
    if operation in (states.ACCEPT, states.RESTORE) and train_leaving(end):
        return events.TRAIN_LEAVING  # rules 2 and 6
    return events.NO_REASON
