"""Automatic station block: an end that also works its own buttons. It has no clock either.

It only proposes, as a button does, and both ends judge the operation as they would an officer's.
"""

from .. import events, pins
from ..block import conditions, states
from .checked import CheckedBlock

_HOLDS_BLOCK = (states.SENDER_YELLOW, states.SENDER_GREEN)


class AutomaticBlock(CheckedBlock):
    def __init__(self, priority: bool, vietnam: bool) -> None:
        super().__init__(priority, vietnam)
        # Neither a request nor a train has used the exit route since it was seen released.
        self.route_unused = False
        self.route_was_set = False  # during this request or block of ours
        self.resting = False  # after an attempt that changed nothing

    def wanted(self) -> int:
        """Rules A1 to A4: the operation that is called for, whether or not it is allowed."""
        if self.locked or self.bypassed():
            return states.NO_OPERATION
        if self.phase == states.RECEIVER_ARRIVED:
            drawn_in = self.contacts & (pins.TRACK_CLEAR | pins.HOME_SET) == pins.TRACK_CLEAR
            if drawn_in and self.entered and not self.section_occupied():
                return states.RESTORE
        elif not self.contacts & pins.EXIT_RELEASED:
            if self.phase == states.IDLE and self.route_waits():
                return states.REQUEST
        elif self.phase == states.RECEIVER_YELLOW:
            return states.ACCEPT
        elif self.phase in _HOLDS_BLOCK and self.route_was_set:
            return states.CANCEL
        return states.NO_OPERATION

    def route_waits(self) -> bool:
        return self.route_unused and not self.contacts & pins.EXIT_RELEASED

    def against(self, operation: int) -> int:
        """A button's conditions, but for the notice that an officer needs."""
        reason = conditions.against_own(self, operation)
        return events.NO_REASON if reason == events.REQUEST_TOO_NEW else reason

    def ready(self) -> int:
        """The operation to give now, if any."""
        operation = self.wanted()
        if not operation or self.resting or self.against(operation):
            return states.NO_OPERATION
        return operation

    def give(self) -> None:
        operation = self.ready()
        if operation:
            self.give_agreed(operation)

    def give_agreed(self, operation: int) -> None:
        """One that nothing is against, and that has just been ready: in each lane, if two."""
        self._propose(operation, events.BY_ITSELF)
        self.resting = True

    def rest_timed_out(self) -> None:
        self.resting = False

    def sense(self, contacts: int) -> None:
        super().sense(contacts)
        self._follow_route()

    def _propose(self, operation: int, cause: int = events.NO_REASON) -> None:
        super()._propose(operation, cause)
        self.route_was_set = self.route_was_set and operation != states.REQUEST
        self._follow_route()

    def _enter(self, phase: int) -> None:
        super()._enter(phase)
        self.resting = False
        self._follow_route()

    def _follow_route(self) -> None:
        if self.contacts & pins.EXIT_RELEASED:
            self.route_unused = True
            return
        self.route_was_set = True
        # Only a request that has been answered uses the route.
        if self.phase in _HOLDS_BLOCK or conditions.train_leaving(self):
            self.route_unused = False

    def check_word(self) -> int:
        """For state_check.py."""
        return super().check_word() ^ self.route_unused ^ self.route_was_set ^ self.resting
