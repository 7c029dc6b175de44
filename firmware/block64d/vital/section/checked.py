"""The block logic of an end that sees the section. Like Block, it has no I/O and no clock.

Each end repeats its section contact and its bypass switch to the other, so both judge by all of
them. block/conditions.py asks the first two methods; the rest follows each change of a contact
and each message.
"""

from .. import events, pins
from ..block import message, states
from ..block.logic import Block

# Operations that free the section, which no occupation may be overtaken by.
_FREEING = (states.RESTORE, states.CANCEL, states.ACCIDENT, states.SECOND_ACCIDENT)
_GREEN = (states.SENDER_GREEN, states.RECEIVER_GREEN)


class CheckedBlock(Block):
    def __init__(self, priority: bool, vietnam: bool) -> None:
        super().__init__(priority, vietnam)
        self.section_clear = False  # our contact says so, or we have none
        self.bypass_on = False
        # As last heard.
        self.far_section_clear = True
        self.far_bypass_on = False
        self.far_entered = False
        self.far_fitted = False  # for the doctor alone
        self.entered = False  # the section has been occupied since this block was given
        self.sender_may_follow = False  # the section turned us red, ahead of the sender

    def section_occupied(self) -> bool:
        """Rule C1. A green whose section has been entered is spent, even if it is clear again."""
        return self.awaits_departure() or self._contacts_show_occupied()

    def one_bypass_on(self) -> bool:
        """Rule C3."""
        return self.bypass_on != self.far_bypass_on

    def bypassed(self) -> bool:
        return self.bypass_on and self.far_bypass_on

    def awaits_departure(self) -> bool:
        return self.entered and self.phase == states.SENDER_GREEN

    def _contacts_show_occupied(self) -> bool:
        if self.bypassed():
            return False  # rule C3
        # Rule C4. With the link down no operation is allowed, whatever the far contact says.
        return not self.section_clear or (self.link_up and not self.far_section_clear)

    def message(self) -> int:
        return (
            super().message()
            | (message.SECTION_CLEAR if self.section_clear else 0)
            | (message.BYPASS_ON if self.bypass_on else 0)
            | (message.ENTERED if self.entered else 0)
        )

    def sense(self, contacts: int) -> None:
        self.section_clear = contacts & pins.SECTION_CLEAR != 0
        self.bypass_on = contacts & pins.BYPASS_ON != 0
        super().sense(contacts)  # first, so that a departure explains an occupation that it brings
        self._give_up_freeing()
        self._show_occupation()

    def hear(self, word: int, in_time: bool) -> None:
        self.link_up = True
        self.far_section_clear = word & message.SECTION_CLEAR != 0
        self.far_bypass_on = word & message.BYPASS_ON != 0
        self.far_entered = word & message.ENTERED != 0
        self.far_fitted = word & message.SECTION_FITTED != 0
        self._give_up_freeing()  # before its verdict can be heard
        if word >> message.PHASE_AT & 7 != states.SENDER_RED:  # or that departure explains it
            self._show_occupation()
        super().hear(word, in_time)
        self._show_occupation()

    # Rule C2 has two time-outs. Neither leads to a freer state.

    def departure_timed_out(self) -> None:
        if self.awaits_departure():
            self._lock(events.SECTION_OCCUPIED)

    def sender_timed_out(self) -> None:
        """From now on, a sender that has not followed does not belong with us."""
        self.sender_may_follow = False

    def _belongs_with(self, far_phase: int) -> bool:
        if self.phase == states.RECEIVER_RED and far_phase == states.SENDER_GREEN:
            # One that has seen the occupation too has dropped its permit, and times itself.
            return self.sender_may_follow or self.far_entered
        if self.awaits_departure() and far_phase == states.RECEIVER_RED:
            return True
        return super()._belongs_with(far_phase)

    def _give_up_freeing(self) -> None:
        """Rule C1 holds until an operation has taken effect, not only at its button."""
        if self._contacts_show_occupied():
            self._end_wait(events.SECTION_OCCUPIED)
            if self.operation in _FREEING:
                self._withdraw(events.SECTION_OCCUPIED)

    def _show_occupation(self) -> None:
        """Rule C2."""
        occupied = self._contacts_show_occupied()
        has_block = self.phase in _GREEN or self.phase in states.SHOWS_TRAIN
        if has_block and (occupied or self.far_entered):
            self.entered = True
        if self.phase == states.RECEIVER_GREEN:
            if self.entered:
                self._show_departure(events.SECTION_OCCUPIED)
                self.sender_may_follow = True
        elif self.phase == states.SENDER_GREEN:
            if self.entered and self.contacts & pins.EXIT_RELEASED:
                self._lock(events.SECTION_OCCUPIED)
        elif occupied and not has_block:
            self._lock(events.SECTION_OCCUPIED)

    def _enter(self, phase: int) -> None:
        super()._enter(phase)
        self.sender_may_follow = False
        if phase == states.IDLE:
            self.entered = self.far_entered = False

    def check_word(self) -> int:
        """For state_check.py."""
        word = super().check_word() ^ self.section_clear ^ self.bypass_on ^ self.far_section_clear
        word ^= self.far_bypass_on ^ self.far_entered ^ self.far_fitted
        return word ^ self.entered ^ self.sender_may_follow
