"""Gives the block logic its time-outs. The rule numbers are those of docs/rules.md."""

from . import const, events, pins, timing
from .block import states
from .timers import Timers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .block.logic import Block
    from .contacts import Contacts
    from .link.pulses.pulse_line import PulseLine
    from .link.serial_link import Link

_OPERATION = const(0)  # rule 10: an operation has had no answer
_NOTICE = const(1)  # rules 2 and 8: the officer has had time to notice
_RELAY = const(2)  # rule 12: the permit relay has not followed
_CALL = const(3)  # rule 8: the second officer has not answered
_OWN_TRAIN = const(4)  # rule 9: the track has stayed clear behind our train

_TO_BE_NOTICED = (
    events.DEPARTED,
    events.DEPARTURE_HEARD,
    events.LEFT_WITHOUT_BLOCK,
    events.RELAY_FAILED,
    events.WARNING_HEARD,
    events.CALL_HEARD,
    events.LINE_WARNING,
    events.TWIN_FAILED,
)


class RuleTimers:
    def __init__(
        self, block: "Block", contacts: "Contacts", link: "Link | PulseLine", timeout_ms: int
    ) -> None:
        self._block = block
        self._contacts = contacts
        self._link = link
        self._timers = Timers()
        self._operation_life_ms = timeout_ms - timing.STALL_MS  # less one long scan
        # The last time at which no press was under way, and the far end's newest frame then.
        self._untouched_at = 0
        self._untouched_stamp = 0

    def date_press(self, now: int) -> None:
        """Before the contacts settle: a press may have begun just after the sample before."""
        contacts = self._contacts
        if not contacts.touched & ~contacts.closed & pins.BUTTONS:
            self._untouched_at = (now - contacts.step_ms) & timing.TICKS_MASK
            self._untouched_stamp = self._link.echo_counter

    def run_out(self, now: int, moved: int, permit: bool) -> bool:
        """Tell the logic of the times that are over. True if there were any."""
        block = self._block
        closed_before = self._contacts.closed ^ moved
        pressing = self._contacts.touching & ~closed_before & pins.BUTTONS
        due = self._timers.take_due(now)
        for timer in due:
            if timer == _OPERATION:
                block.operation_timed_out()
            elif timer == _NOTICE and pressing:
                self._timers.start(_NOTICE, now, 1)  # a press is judged by when it began
            elif timer == _NOTICE:
                block.notice_timed_out()
            elif timer == _RELAY and self._relay_disagrees(permit):
                block.relay_timed_out()
            elif timer == _CALL:
                block.call_timed_out()
            elif timer == _OWN_TRAIN:
                block.own_train_timed_out()
        return bool(due)

    def follow(self, now: int, permit: bool) -> None:
        """Start and stop the timers, after anything has happened to the logic."""
        block = self._block
        timers = self._timers
        for kind, subject, reason in block.events:
            if reason == events.BY_ITSELF:
                self._link.own_operation_stamp = self._link.echo_counter
                timers.start(_OPERATION, now, self._operation_life_ms)
            elif kind == events.PROPOSED:
                # Its age runs from before the press, so that a stall in the press counts too.
                self._link.own_operation_stamp = self._untouched_stamp
                timers.start(_OPERATION, self._untouched_at, self._operation_life_ms)
            elif kind in _TO_BE_NOTICED or (kind, subject) == (events.CARRIED_OUT, states.REQUEST):
                timers.start(_NOTICE, now, timing.NOTICE_MS)
            if kind == events.CALL_HEARD:
                timers.start(_CALL, now, timing.CALL_MS)
        if block.wait != states.CALLED:
            timers.stop(_CALL)
        timers.run_while(self._relay_disagrees(permit), _RELAY, now, timing.RELAY_MS)
        train_gone = block.own_train and bool(block.contacts & pins.TRACK_CLEAR)
        timers.run_while(train_gone, _OWN_TRAIN, now, timing.OWN_TRAIN_MS)

    def time_left_ms(self, now: int, at_most: int) -> int:
        return self._timers.time_left_ms(now, at_most)

    def excuse_stall(self, now: int, permit: bool) -> None:
        """The proof contact could not be watched meanwhile, so its time begins again."""
        if self._relay_disagrees(permit):
            self._timers.start(_RELAY, now, timing.RELAY_MS)

    def _relay_disagrees(self, permit: bool) -> bool:
        released = bool(self._contacts.closed & pins.RELAY_RELEASED)
        return permit == released and not self._block.relay_fault

    def check_word(self) -> int:
        """For state_check.py."""
        word = self._operation_life_ms ^ self._untouched_at ^ self._untouched_stamp
        return word ^ self._timers.check_word()
