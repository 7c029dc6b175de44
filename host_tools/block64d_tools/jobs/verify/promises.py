"""The observers of S1 to S5. They watch what the ends show and say, and never steer them."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from block64d.vital import events, pins
from block64d.vital.block import states
from block64d.vital.block.logic import Block
from block64d.vital.block.message import Message
from block64d_tools.jobs.verify.paths import forbid, joins_paths
from block64d_tools.jobs.verify.trains import Track


class Breach(Enum):
    """The ways to break a promise. Each name begins with that of the promise."""

    S1_BOTH_PERMITS = auto()
    S2_NOT_ACCEPTED = auto()
    S3_TRAIN_IN_SECTION = auto()
    S3_TRAIN_LEAVING = auto()
    S3_SECTION_NOT_FREED = auto()
    S3_DEPARTURE_NOT_SHOWN = auto()
    S3_PERMIT_WITHOUT_LINK = auto()
    S4_NOT_ASKED_FOR = auto()
    S4_NOT_CALLED_FOR = auto()
    S4_TOO_LATE = auto()
    S4_LAMP_BY_ITSELF = auto()
    S4_ENDS_DISAGREE = auto()
    S5_STARTS_UNLOCKED = auto()
    S5_RELAY_FAULT_IGNORED = auto()
    S6_DEAD_END = auto()
    S8_FREED = auto()
    S8_PERMIT = auto()
    S8_PERMIT_WITHOUT_LINK = auto()

    @property
    def promise(self) -> str:
        return self.name[:2]


# How far a station's latest request has come.
NO_REQUEST = 0
REQUEST_MADE = 1
REQUEST_SHOWN = 2
REQUEST_ACCEPTED = 3

# What a station's latest departure still needs before the section counts as freed.
NO_TRAIN = 0
TRAIN_RUNNING = 1
TRAIN_ARRIVED = 2
TRAIN_IRREGULAR = 3  # without block, behind another, or unseen: only an accident restore will do
TRAIN_STANDING = 4  # it stood on the block track through an accident restore
TRAIN_GONE_ON = 5  # and has gone on from there, which the contacts have yet to show

_RESTORES = (states.RESTORE, *states.ACCIDENT_RESTORES)
CLEARINGS = (states.CANCEL, *_RESTORES)
_ASKS_FOR = {
    pins.BLOCK_BUTTON: (states.REQUEST, states.ACCEPT),
    pins.RESTORE_BUTTON: (states.RESTORE, states.CANCEL, states.SECOND_ACCIDENT),
    pins.ACCIDENT_BUTTON: states.ACCIDENT_RESTORES,
}


class Outward(NamedTuple):
    """What can be seen of an instrument from outside."""

    lamps: int
    locked: bool
    link_up: bool
    proposal: int  # the operation that it has on the line


class Journal:
    """Stands in for Block.events, and keeps the operations that the present step reported."""

    def __init__(self) -> None:
        self.listener: Callable[[tuple[int, int, int]], object] = lambda event: None
        self.clear()

    def clear(self) -> None:
        self.proposed = self.confirmed = self.carried_out = states.NO_OPERATION

    def append(self, event: tuple[int, int, int]) -> None:
        self.listener(event)
        kind, subject, _ = event
        if kind == events.PROPOSED:
            self.proposed = subject
        elif kind == events.CONFIRMED:
            self.confirmed = subject
        elif kind == events.CARRIED_OUT:
            self.carried_out = subject


class Observer:
    """What is true at one station, whatever its instrument believes."""

    far: "Observer"

    def __init__(self, block: Block, track: Track) -> None:
        self.block = block
        self.track = track
        self.journal = Journal()
        block.events = self.journal  # type: ignore[assignment]

        self.request = NO_REQUEST
        self.served = False  # the far end has carried out the officer's latest press
        self.may_free = False  # that press is a restore that S3 accepts

        self.train = TRAIN_IRREGULAR
        self.untold = True  # no message made since the far end's latest departure has come

    def outward(self) -> Outward:
        block = self.block
        return Outward(block.lamps(), block.locked, block.link_up, block.operation)

    # What happens at the station.

    @joins_paths
    def train_departed(self) -> None:
        """A vehicle is on the block track, with the exit route set before it."""
        regular = self.request == REQUEST_ACCEPTED and self.train == NO_TRAIN
        self._train_leaves(TRAIN_RUNNING if regular else TRAIN_IRREGULAR)

    @joins_paths
    def train_went_on(self) -> None:
        self.may_free = self.far.may_free = False
        if self.train == TRAIN_STANDING:
            self.train = TRAIN_GONE_ON

    @joins_paths
    def follow_standing_train(self) -> None:
        """It stands no longer once its route is released, or the empty track counts as clear."""
        track = self.track
        if track.exit_set and (track.vehicle or not track.counts_clear):
            return
        if self.train == TRAIN_STANDING:
            self.train = NO_TRAIN
        elif self.train == TRAIN_GONE_ON:
            self.train = TRAIN_IRREGULAR

    @joins_paths
    def train_arrived(self) -> None:
        if self.far.train == TRAIN_RUNNING:
            self.far.train = TRAIN_ARRIVED

    @joins_paths
    def started(self) -> None:
        """A train may have left while nobody watched, so a start counts as a departure."""
        self._train_leaves(TRAIN_IRREGULAR)
        forbid(Breach.S5_STARTS_UNLOCKED, not self.block.locked or self.block.permit())
        self.link_broken()

    def _train_leaves(self, train: int) -> None:
        self.train = train
        self.request = NO_REQUEST
        self.far.untold = True
        self.may_free = self.far.may_free = False

    @joins_paths
    def pressed(self, button: int) -> None:
        operation = self.journal.proposed
        if not operation:
            return
        forbid(Breach.S4_NOT_ASKED_FOR, operation not in _ASKS_FOR[button])
        self._proposed(operation)

    @joins_paths
    def gave(self) -> None:
        """With automatic block the exit route asks, as a button would. Nothing asks for more."""
        operation = self.journal.proposed
        if not operation:
            return
        by_route = (states.REQUEST,) if self.track.exit_set else (states.ACCEPT, states.CANCEL)
        forbid(Breach.S4_NOT_CALLED_FOR, operation not in (*by_route, states.RESTORE))
        self._proposed(operation)

    @joins_paths
    def _proposed(self, operation: int) -> None:
        self.served = self.may_free = False
        if operation == states.REQUEST:
            self.request = REQUEST_MADE
        elif operation == states.ACCEPT and self.far.request == REQUEST_SHOWN:
            self.far.request = REQUEST_ACCEPTED
        elif operation == states.RESTORE:
            self.may_free = self.far.train == TRAIN_ARRIVED and not self.track.sent
        elif operation in states.ACCIDENT_RESTORES:
            self.may_free = not self.untold

    @joins_paths
    def operation_timed_out(self) -> None:
        forbid(Breach.S4_TOO_LATE, _is_live(self.outward().proposal))

    @joins_paths
    def relay_timed_out(self) -> None:
        """A relay that is out of control may have let a train go, so this too counts as one."""
        self._train_leaves(TRAIN_IRREGULAR)
        forbid(Breach.S5_RELAY_FAULT_IGNORED, not self.block.locked or self.block.permit())

    # What comes from the link.

    def link_broken(self) -> None:
        forbid(Breach.S3_PERMIT_WITHOUT_LINK, self.block.link_up)

    @joins_paths
    def heard(self, word: int, in_time: bool, tells_of_departure: bool) -> None:
        if tells_of_departure:
            self._told_of_departure()
        self._own_operation_done(self.journal.confirmed)
        self._far_operation_done(self.journal.carried_out, Message(word).operation, in_time)
        if not self.outward().proposal:
            self.served = self.may_free = False

    @joins_paths
    def _told_of_departure(self) -> None:
        """A red lamp shows it, unless the officer who saw it go has already restored."""
        self.untold = False
        if self.journal.carried_out not in states.ACCIDENT_RESTORES:
            red = self.block.lamps() & (pins.DEPART_RED | pins.RECEIVE_RED)
            forbid(Breach.S3_DEPARTURE_NOT_SHOWN, red == 0)

    @joins_paths
    def _own_operation_done(self, operation: int) -> None:
        forbid(Breach.S4_NOT_ASKED_FOR, operation and not self.served)

    @joins_paths
    def _far_operation_done(self, operation: int, proposal: int, in_time: bool) -> None:
        if not operation:
            return
        far = self.far
        forbid(Breach.S4_NOT_ASKED_FOR, operation != proposal or far.served)
        # The proposer must still await this very answer, unless it has started again since.
        awaited = far.outward().proposal in (operation, states.WITHDRAWN)
        forbid(Breach.S4_NOT_ASKED_FOR, not awaited and not self.untold)
        forbid(Breach.S4_TOO_LATE, in_time == 0)
        far.served = True
        if operation == states.REQUEST and far.request == REQUEST_MADE:
            far.request = REQUEST_SHOWN
        if operation in _RESTORES:
            if far.may_free:
                self._free()
            if far.may_free and operation != states.RESTORE:
                far._free()
        far.may_free = False

    @joins_paths
    def _free(self) -> None:
        self.train = TRAIN_STANDING if self.track.leaving() else NO_TRAIN

    # What must hold after every step.

    def step_ended(self, before: Outward, heard: bool) -> None:
        after = self.outward()
        if not heard:
            forbid(Breach.S3_PERMIT_WITHOUT_LINK, after.link_up > before.link_up)
        self._check_proposal(before.proposal, after.proposal)
        self._check_lit(after.lamps & ~before.lamps)
        self._check_freed(before, after)
        self._forget_ended_request(after)
        self._void_block(after.locked)
        self.journal.clear()

    @joins_paths
    def _check_proposal(self, before: int, after: int) -> None:
        """Only a button puts an operation on the line, and only that one can be confirmed."""
        journal = self.journal
        forbid(Breach.S4_NOT_ASKED_FOR, _is_live(after) and after not in (before, journal.proposed))
        forbid(Breach.S4_NOT_ASKED_FOR, journal.confirmed not in (states.NO_OPERATION, before))

    @joins_paths
    def _check_lit(self, lit: int) -> None:
        own, far = self.journal.confirmed, self.journal.carried_out
        for lamp, lacks_cause in (
            (pins.DEPART_YELLOW, own != states.REQUEST),
            (pins.RECEIVE_YELLOW, far != states.REQUEST),
            (pins.DEPART_GREEN, far != states.ACCEPT),
            (pins.RECEIVE_GREEN, own != states.ACCEPT),
        ):
            forbid(Breach.S4_LAMP_BY_ITSELF, (lit & lamp != 0) & lacks_cause)

    @joins_paths
    def _check_freed(self, before: Outward, after: Outward) -> None:
        own, far = self.journal.confirmed, self.journal.carried_out
        if before.locked and not after.locked:
            causes: tuple[int, ...] = states.ACCIDENT_RESTORES
        elif before.lamps and not after.lamps:
            causes = CLEARINGS
        else:
            return
        forbid(Breach.S4_LAMP_BY_ITSELF, own not in causes and far not in causes)

    @joins_paths
    def _forget_ended_request(self, now: Outward) -> None:
        shows_request = now.lamps & (pins.DEPART_YELLOW | pins.DEPART_GREEN)
        if not shows_request and now.proposal != states.REQUEST:
            self.request = NO_REQUEST

    @joins_paths
    def _void_block(self, locked: bool) -> None:
        if locked and self.train in (TRAIN_RUNNING, TRAIN_ARRIVED):
            self.train = TRAIN_IRREGULAR

    @joins_paths
    def check_permit(self) -> None:
        if not self.block.permit():
            return
        forbid(Breach.S1_BOTH_PERMITS, self.far.block.permit())
        forbid(Breach.S2_NOT_ACCEPTED, self.request != REQUEST_ACCEPTED)
        # The one excuse lasts until a message comes or the link times out, whichever is first.
        excused = self.far.train == TRAIN_IRREGULAR and self.untold
        for end in (self,) if excused else (self, self.far):
            forbid(Breach.S3_TRAIN_IN_SECTION, end.track.sent)
            forbid(Breach.S3_TRAIN_LEAVING, end.track.leaving())
            forbid(Breach.S3_SECTION_NOT_FREED, end.train)
        forbid(Breach.S3_PERMIT_WITHOUT_LINK, not self.block.link_up)


def _is_live(proposal: int) -> bool:
    return (proposal != states.NO_OPERATION) & (proposal != states.WITHDRAWN)
