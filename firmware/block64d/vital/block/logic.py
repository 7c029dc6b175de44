"""The block logic of one end. It has no I/O and no clock, and its state is small and finite.

Theory of operation

Each end repeats its whole state to the other. The link hands over only messages that are
authentic, fresh and in order, but may lose any of them.

A button does not move its own end. It proposes an operation, which the far end judges and carries
out first; the proposer follows when it hears the verdict, and gives no permit meanwhile. There is
one proposal at a time, so one alternating bit numbers them. A proposal that is given up stays on
the line as WITHDRAWN until its verdict comes. If that says DONE, the ends have split, and lock.

Trains need no consent: a departure or an arrival moves an end at once. A departure, a relay fault
and a start are also warnings, numbered by a second alternating bit. An accident restore is
declined unless its proposer has heard every warning, so it erases nothing that the officer was
not shown.

The moves are in states.py and their conditions in conditions.py. The rule numbers are those of
docs/rules.md.
"""

from .. import events, pins
from . import conditions, message, states
from .message import Message

SENSED = (
    pins.TRACK_CLEAR
    | pins.EXIT_RELEASED
    | pins.HOME_SET
    | pins.KEY_IN
    | pins.SERVICE_ON
    | pins.RELAY_RELEASED
)
_VACATED = pins.TRACK_CLEAR | pins.TRACK_CLEARING


class Block:
    def __init__(self, priority: bool, vietnam: bool) -> None:
        self.priority = priority
        self.vietnam = vietnam
        # What happened, for the caller to take. It is no part of the state.
        self.events: list[tuple[int, int, int]] = []

        self.phase = states.IDLE
        self.locked = True  # rule 9
        self.contacts = 0
        self.own_train = False  # it may still be on the track, and its exit route is still set
        self.exit_was_set = False  # during this green, under the Vietnam rules
        self.relay_fault = False
        self.twins_differ = False  # with two processors: in their contacts
        self.wait = states.NOT_WAITING
        # Shown for too short a time for the officer to have noticed.
        self.new_request = False
        self.new_departure = False
        self.new_call = False

        self._forget_far_end()
        self._start_exchange()

    def _forget_far_end(self) -> None:
        self.link_up = False
        self.far_key_in = False
        self.far_service_on = False
        self.far_relay_fault = False
        self.far_shows_green = False

    def _start_exchange(self) -> None:
        self.operation = states.NO_OPERATION
        self.operation_number = False
        self.verdict = states.NO_VERDICT
        self.answered_number = False
        # A start may have wiped out a departure, so each session opens with a warning.
        self.warning_number = True
        self.warning_unheard = True
        self.warning_waiting = False
        self.heard_number = False

    # What the end shows and says.

    def permit(self) -> bool:
        return self.phase == states.SENDER_GREEN and not conditions.against_permit(self)

    def lamps(self) -> int:
        if self.locked and self.phase == states.IDLE:
            return pins.DEPART_RED
        return states.LAMPS[self.phase]

    def _shows_red(self) -> bool:
        return self.locked or self.phase in states.SHOWS_TRAIN

    def message(self) -> int:
        return (
            self.phase << message.PHASE_AT
            | self.operation << message.OPERATION_AT
            | self.verdict << message.VERDICT_AT
            | self.wait << message.WAIT_AT
            | (message.LOCKED if self.locked else 0)
            | (message.KEY_IN if self.contacts & pins.KEY_IN else 0)
            | (message.SERVICE_ON if self.contacts & pins.SERVICE_ON else 0)
            | (message.RELAY_FAULT if self.relay_fault else 0)
            | (message.OPERATION_NUMBER if self.operation_number else 0)
            | (message.ANSWERED_NUMBER if self.answered_number else 0)
            | (message.WARNING_NUMBER if self.warning_number else 0)
            | (message.HEARD_NUMBER if self.heard_number else 0)
        )

    # Semi-automatic block does not see the section. ../section/ answers these if it is checked.

    def section_occupied(self) -> bool:
        return False

    def one_bypass_on(self) -> bool:
        return False

    # What happens at this station.

    def sense(self, contacts: int) -> None:
        """The settled contacts have changed."""
        entered = self.contacts & ~contacts & pins.TRACK_CLEAR
        was_leaving = conditions.train_leaving(self)
        self.contacts = contacts & SENSED
        if contacts & pins.EXIT_RELEASED:
            self.own_train = False
        if contacts & pins.RELAY_RELEASED:
            self.relay_fault = False
        if entered and contacts & pins.HOME_SET and self.phase in states.ON_ARRIVAL:
            self._enter(states.ON_ARRIVAL[self.phase])  # rule 5
            self._report(events.ARRIVED)
        if conditions.train_leaving(self):
            if not was_leaving and not self.own_train:
                self._depart()
        elif was_leaving and contacts & _VACATED and not self._shows_red():
            self._depart_without_block()  # it stood there through an accident restore
        self._note_exit_route()
        if not contacts & pins.KEY_IN:
            self._end_wait(events.KEY_OUT)

    def press(self, button: int) -> None:
        operation = self.judge_press(button)
        if operation:
            self._propose(operation)

    def judge_press(self, button: int) -> int:
        """The operation that the button may start now, if any."""
        operation = self.operation_of(button)
        reason = conditions.against_own(self, operation)
        if reason:
            self._report(events.REFUSED, operation, reason)
            return states.NO_OPERATION
        return operation

    def operation_of(self, button: int) -> int:
        """What the button means now."""
        if button == pins.BLOCK_BUTTON:
            return states.ACCEPT if self.phase == states.RECEIVER_YELLOW else states.REQUEST
        if self.wait == states.CALLED:
            return states.SECOND_ACCIDENT
        if button == pins.ACCIDENT_BUTTON:
            return states.ACCIDENT
        return states.CANCEL if self.phase in states.OWN_MOVES[states.CANCEL] else states.RESTORE

    # Time-outs. None of them leads to a freer state.

    def notice_timed_out(self) -> None:
        self.new_request = self.new_departure = self.new_call = False

    def own_train_timed_out(self) -> None:
        """Rule 9: the track has been clear for so long that what comes next is another train."""
        self.own_train = False

    def operation_timed_out(self) -> None:
        self._withdraw(events.TIMED_OUT)  # rule 10

    def call_timed_out(self) -> None:
        self._end_wait(events.TIMED_OUT)

    def relay_timed_out(self) -> None:
        """Rule 12: the proof contact has disagreed with the permit for too long."""
        self.relay_fault = not self.contacts & pins.RELAY_RELEASED
        self._report(events.RELAY_FAILED)
        self._warn(events.RELAY_FAULT)
        self._lock(events.RELAY_FAULT)

    def twin_failed(self, reason: int) -> None:
        """With two processors: the other has started, is silent or differs."""
        if not self.locked:
            self._report(events.TWIN_FAILED, reason=reason)
            self._warn(reason)
            self._lock(reason)

    # What a pulse line finds. None of it leads to a freer state.

    def give_up(self, reason: int) -> None:
        self._withdraw(reason)
        self._end_wait(reason)

    def lock(self, reason: int) -> None:
        self._lock(reason)

    def warn_and_lock(self, reason: int) -> None:
        """For what may have been a departure: rule 8."""
        self._report(events.LINE_WARNING, reason=reason)
        self._warn(reason)
        self._lock(reason)

    # What comes from the link.

    def link_lost(self) -> None:
        self._forget_far_end()
        self._end_wait(events.LINK_IS_DOWN)

    def far_end_started(self) -> None:
        """The far end is in a session that we have not met, so the numbering begins afresh."""
        self.link_lost()
        self._withdraw(events.FAR_END_STARTED)
        self._lock(events.FAR_END_STARTED)
        self._start_exchange()

    def hear(self, word: int, in_time: bool) -> None:
        """Take a message. `in_time` is false once its operation has outlived the time-out."""
        far = Message(word)
        self.link_up = True
        self.far_key_in = far.key_in
        self.far_service_on = far.service_on
        self.far_relay_fault = far.relay_fault
        self.far_shows_green = far.phase == states.RECEIVER_GREEN

        self._hear_warnings(far)
        split = self._hear_verdict(far)
        is_new = far.operation_number != self.answered_number
        if is_new or not far.operation:
            self.verdict = states.NO_VERDICT
        self._follow(far, split)
        if is_new and far.operation:
            self._judge(far, in_time)

    def _hear_warnings(self, far: Message) -> None:
        if far.warning_number != self.heard_number:
            self.heard_number = far.warning_number
            self._report(events.WARNING_HEARD)
            self._take_warning(events.DEPARTURE)
        if self.warning_waiting and far.heard_number == self.warning_number:
            self.warning_waiting = False
            self.warning_number = not self.warning_number
        self.warning_unheard = far.heard_number != self.warning_number

    def _hear_verdict(self, far: Message) -> bool:
        """Settle our own proposal. True if the far end carried out one that we had given up."""
        operation = self.operation
        if not operation or far.answered_number != self.operation_number:
            return False
        self.operation = states.NO_OPERATION
        if operation == states.WITHDRAWN:
            return far.verdict == states.DONE
        if far.verdict == states.DONE:
            self._carry_out(states.OWN_MOVES, operation)
            self._report(events.CONFIRMED, operation)
        elif far.verdict == states.OFFICER_CALLED:
            self.wait = states.CALLING
            self._report(events.CALL_MADE)
        else:
            self._report(events.REFUSED, operation, events.FAR_END_DECLINED)
        return False

    def _follow(self, far: Message, split: bool) -> None:
        """Hold the far end's state against ours: rules 4 and 9."""
        # Until it hears our verdict, the far end rightly shows the state before its operation.
        lagging = far.operation != states.WITHDRAWN
        if self.verdict == states.DONE and lagging and not split:
            return
        if far.phase == states.SENDER_RED and self.phase in states.ON_DEPARTURE_HEARD:
            self._show_departure(events.NO_REASON)
        if far.locked:
            self._lock(events.FAR_END_LOCKED)
        elif split or self.verdict == states.DONE or not self._belongs_with(far.phase):
            self._lock(events.ENDS_DISAGREE)

        if not conditions.keys_in(self):
            self._end_wait(events.KEY_OUT)
        expected = states.CALLED if self.wait == states.CALLING else states.CALLING
        if far.wait != expected and not (self.verdict == states.OFFICER_CALLED and lagging):
            self._end_wait(events.FAR_END_STOPPED_WAITING)

    def _belongs_with(self, far_phase: int) -> bool:
        return far_phase in states.PARTNERS[self.phase]

    def _judge(self, far: Message, in_time: bool) -> None:
        """Give the verdict on a new proposal of the far end."""
        theirs = far.operation
        ours = self.operation
        if theirs != states.WITHDRAWN and (ours > theirs or (ours == theirs and self.priority)):
            return  # ours comes first, and theirs is judged once that is settled
        self.answered_number = far.operation_number
        reason = conditions.against_far(self, far, in_time)
        if reason:
            self.verdict = states.DECLINED
            self._report(events.DECLINED, theirs, reason)
            return
        self._withdraw(events.CROSSED)
        takes_both = self.vietnam and self._shows_red()
        if theirs == states.ACCIDENT and takes_both and ours != states.ACCIDENT:
            self.verdict = states.OFFICER_CALLED
            self.wait = states.CALLED
            self.new_call = True
            self._report(events.CALL_HEARD)
        else:
            self.verdict = states.DONE
            self._carry_out(states.FAR_MOVES, theirs)
            self._report(events.CARRIED_OUT, theirs)

    # Moves.

    def _propose(self, operation: int, cause: int = events.NO_REASON) -> None:
        self.operation = operation
        self.operation_number = not self.operation_number
        self._report(events.PROPOSED, operation, cause)

    def _carry_out(self, moves: dict[int, dict[int, int]], operation: int) -> None:
        self._enter(moves[operation][self.phase])
        if operation in states.ACCIDENT_RESTORES:
            self.locked = False  # rule 8
            self.wait = states.NOT_WAITING

    def _enter(self, phase: int) -> None:
        self.phase = phase
        self.own_train = phase == states.SENDER_RED
        self.new_request = phase == states.RECEIVER_YELLOW
        self.exit_was_set = False
        self._note_exit_route()

    def _note_exit_route(self) -> None:
        exit_set = not self.contacts & pins.EXIT_RELEASED
        if self.vietnam and exit_set and self.phase == states.SENDER_GREEN:
            self.exit_was_set = True

    def _depart(self) -> None:
        if self.phase in states.ON_DEPARTURE:
            self._warn(events.DEPARTURE)
            self._enter(states.ON_DEPARTURE[self.phase])  # rule 4
            self._report(events.DEPARTED)
        else:
            self._depart_without_block()

    def _show_departure(self, cause: int) -> None:
        self._enter(states.ON_DEPARTURE_HEARD[self.phase])
        self._report(events.DEPARTURE_HEARD, reason=cause)
        self._take_warning(events.DEPARTURE)

    def _depart_without_block(self) -> None:
        self._warn(events.DEPARTURE)
        self._report(events.LEFT_WITHOUT_BLOCK)
        self._lock(events.DEPARTURE)

    def _lock(self, reason: int) -> None:
        """Rule 9."""
        if self.locked:
            return
        self.locked = True
        self._withdraw(events.SECTION_LOCKED)
        if self.phase not in states.SHOWS_TRAIN:
            self._enter(states.IDLE)
        self._report(events.LOCKED, reason=reason)

    def _warn(self, reason: int) -> None:
        # The bit alternates only once it has been heard, or two warnings would look like none.
        if self.warning_unheard:
            self.warning_waiting = True
        else:
            self.warning_number = not self.warning_number
            self.warning_unheard = True
        self._withdraw(reason)
        self._take_warning(reason)

    def _take_warning(self, reason: int) -> None:
        """Rule 8: no accident restore that is under way may outlive it."""
        self.new_departure = True
        self._end_wait(reason)
        if self.operation in states.ACCIDENT_RESTORES:
            self._withdraw(reason)

    def _withdraw(self, reason: int) -> None:
        if self.operation not in (states.NO_OPERATION, states.WITHDRAWN):
            self._report(events.ABANDONED, self.operation, reason)
            self.operation = states.WITHDRAWN

    def _end_wait(self, reason: int) -> None:
        if self.wait:
            self.wait = states.NOT_WAITING
            self._report(events.CALL_ENDED, reason=reason)

    def _report(self, kind: int, subject: int = 0, reason: int = events.NO_REASON) -> None:
        self.events.append((kind, subject, reason))

    def check_word(self) -> int:
        """For state_check.py."""
        word = self.priority ^ self.vietnam ^ self.phase ^ self.locked ^ self.contacts
        word ^= self.own_train ^ self.exit_was_set ^ self.relay_fault ^ self.wait
        word ^= self.new_request ^ self.new_departure ^ self.new_call ^ self.link_up
        word ^= self.far_key_in ^ self.far_service_on ^ self.far_relay_fault ^ self.far_shows_green
        word ^= self.operation ^ self.operation_number ^ self.verdict ^ self.answered_number
        word ^= self.warning_number ^ self.warning_unheard ^ self.warning_waiting
        return word ^ self.heard_number ^ self.twins_differ
