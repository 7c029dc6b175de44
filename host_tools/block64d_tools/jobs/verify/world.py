"""Everything around two Blocks: officers, trains, contacts, timers, restarts and the link layer.

Each of STEPS is a method of End or, if it is in SENSED_STEPS, of its Track. Any step that is
possible may follow any other.
"""

from collections.abc import Mapping
from typing import NamedTuple

from block64d.vital import pins
from block64d.vital.block import states
from block64d.vital.block.logic import SENSED, Block
from block64d_tools.jobs.verify.paths import ImpossibleError, assume, joins_paths, watching
from block64d_tools.jobs.verify.promises import Observer, Outward
from block64d_tools.jobs.verify.trains import Track

STATIONS = ("A", "B")

# Which of the far end's sessions made a message.
NO_MESSAGE = 0
KNOWN_SESSION = 1  # the one that this end has last met
NEW_SESSION = 2  # the running one, not met yet
MISSED_SESSION = 3  # one that ended before it was met


class Step(NamedTuple):
    station: str
    name: str


class Action(NamedTuple):
    """A step with its input."""

    step: Step
    value: int = 0


# The track contact follows from the vehicles. The others may move in the same scan, in any way.
OTHER_CONTACTS = SENSED & ~pins.TRACK_CLEAR
# The steps of a Track that the instrument senses.
SENSED_STEPS = {
    "contacts_move": OTHER_CONTACTS | pins.TRACK_CLEARING,  # with a bob that is too short to count
    "vehicle_comes": OTHER_CONTACTS,
    "train_arrives": OTHER_CONTACTS,
    "train_returns": OTHER_CONTACTS,
    "track_clears": OTHER_CONTACTS,
    "bob_begins": OTHER_CONTACTS,
    "bob_ends": OTHER_CONTACTS,
}
# Each step, with the bits that its input can have.
STEPS = {
    "press_block": 0,
    "press_restore": 0,
    "press_accident": 0,
    **SENSED_STEPS,
    "train_goes_on": 0,
    "vehicle_draws_in": 0,
    "ten_seconds_clear": 0,
    "hear_at_once": 1,
    "hear_held": 1,
    "notice_times_out": 0,
    "operation_times_out": 0,
    "call_times_out": 0,
    "relay_times_out": 0,
    "lose_link": 0,
    "restart": 0,
    "meet": 0,
    "meet_missed_session": 0,
    "hold": 0,
    "drop": 0,
}
HEARING = ("hear_at_once", "hear_held")
ON_THE_LINE = (*HEARING, "hold", "drop")


class Slot:
    """Room for one message that the line holds back."""

    def __init__(self) -> None:
        self.fill(NO_MESSAGE, 0, False)

    def fill(self, session: int, word: int, tells_of_departure: bool) -> None:
        self.session = session
        self.word = word
        self.tells_of_departure = tells_of_departure


class End:
    far: "End"

    def __init__(self, logic: type[Block], priority: bool, vietnam: bool, slots: int) -> None:
        self.steps = STEPS
        self.block = logic(priority, vietnam)
        self.track = Track()
        self.observer = Observer(self.block, self.track)
        self.inbox = tuple(Slot() for _ in range(slots))  # the oldest first
        self.has_met = False  # the far end's running session

    def take(self, name: str, value: int) -> None:
        before = self.observer.outward()
        if name in SENSED_STEPS:
            self._sense(name, value)
        else:
            step = getattr(self, name)
            step(value) if self.steps[name] else step()
        self._step_ended(before, name)

    def _step_ended(self, before: Outward, name: str) -> None:
        self.observer.step_ended(before, name in HEARING)

    def check_permit(self) -> None:
        self.observer.check_permit()

    def sensed(self) -> int:
        """The contacts that a step's input can move, as the instrument has last read them."""
        return self.block.contacts & OTHER_CONTACTS

    def watches(self, breach: object) -> bool:
        return True

    # At the station.

    def press_block(self) -> None:
        assume(not self.track.bobbing())
        self._press(pins.BLOCK_BUTTON)

    def press_restore(self) -> None:
        self._press(pins.RESTORE_BUTTON)

    def press_accident(self) -> None:
        self._press(pins.ACCIDENT_BUTTON)

    def _press(self, button: int) -> None:
        self._assume_careful_officer(button)
        self.block.press(button)
        self.observer.pressed(button)

    def _assume_careful_officer(self, button: int) -> None:
        if self.block.operation_of(button) in states.ACCIDENT_RESTORES:
            assume(not self.track.sent and (self.observer.untold or not self.far.track.sent))

    def train_goes_on(self) -> None:
        """An officer who knows of the train holds it until their accident restore is over."""
        assume(not self._is_restoring())
        assume(self.far.observer.untold or not self.far._is_restoring())
        self.track.train_goes_on()
        self.observer.train_went_on()

    @joins_paths
    def _is_restoring(self) -> bool:
        return self.observer.outward().proposal in states.ACCIDENT_RESTORES

    def vehicle_draws_in(self) -> None:
        self.track.vehicle_draws_in()

    def ten_seconds_clear(self) -> None:
        self.track.ten_seconds_clear()
        self.block.own_train_timed_out()

    def _sense(self, name: str, contacts: int) -> None:
        self._move(name, contacts)
        self.block.sense(contacts | self._track_contact())

    @joins_paths
    def _move(self, name: str, contacts: int) -> None:
        track = self.track
        was_leaving, was_clear = track.leaving(), track.counts_clear
        exit_set, home_set = contacts & pins.EXIT_RELEASED == 0, contacts & pins.HOME_SET != 0
        assume(not (contacts & pins.TRACK_CLEARING and track.counts_clear))
        getattr(track, name)(exit_set, home_set)
        if home_set and was_clear and not track.counts_clear:
            self.observer.train_arrived()
        self.observer.follow_standing_train()
        if track.leaving() and not was_leaving:
            self.observer.train_departed()
            self._note_departure()

    @joins_paths
    def _track_contact(self) -> int:
        if self.track.counts_clear:
            return pins.TRACK_CLEAR
        return pins.TRACK_CLEARING if self.track.clearing() else 0

    def notice_times_out(self) -> None:
        self.block.notice_timed_out()

    def operation_times_out(self) -> None:
        self.block.operation_timed_out()
        self.observer.operation_timed_out()

    def call_times_out(self) -> None:
        self.block.call_timed_out()

    def relay_times_out(self) -> None:
        self.block.relay_timed_out()
        self.observer.relay_timed_out()
        self._note_departure()

    def restart(self) -> None:
        block = self.block
        journal = block.events
        type(block).__init__(block, block.priority, block.vietnam)
        block.events = journal
        self.observer.started()
        self._note_departure()
        # The exit route is read long before the link is up. The track needs its 1 s again.
        self.track.counts_clear = False
        if not self.track.exit_set:
            block.sense(pins.EXIT_RELEASED)
        self.has_met = self.far.has_met = False
        for slot in self.inbox:
            slot.fill(NO_MESSAGE, 0, False)  # it is addressed to the session that has ended
        for slot in self.far.inbox:
            _rename_session(slot, NEW_SESSION, MISSED_SESSION)

    def _note_departure(self) -> None:
        for slot in self.far.inbox:
            slot.tells_of_departure = False

    # On the link, towards this end.

    def hear_at_once(self, in_time: bool) -> None:
        """Hear what the far end says now. It cannot overtake a message that is held back."""
        if self.inbox[0].session or not (self.has_met and self.far.has_met):
            raise ImpossibleError
        self._hear(self.far.block.message(), in_time, self.observer.untold)

    def hold(self) -> None:
        """The line keeps what the far end says now."""
        slot = next((slot for slot in self.inbox if not slot.session), None)
        if slot is None or not self.far.has_met:
            raise ImpossibleError
        session = KNOWN_SESSION if self.has_met else NEW_SESSION
        slot.fill(session, self.far.block.message(), self.observer.untold)

    def hear_held(self, in_time: bool) -> None:
        """The message stays on the line, so that it can be repeated."""
        oldest = self.inbox[0]
        if oldest.session != KNOWN_SESSION:
            raise ImpossibleError
        self._hear(oldest.word, in_time, oldest.tells_of_departure)

    def _hear(self, word: int, in_time: bool, tells_of_departure: bool) -> None:
        self.block.hear(word, in_time)
        self.observer.heard(word, in_time, tells_of_departure)
        if tells_of_departure:
            for slot in self.inbox:
                slot.tells_of_departure = False

    def drop(self) -> None:
        if not self.inbox[0].session:
            raise ImpossibleError
        self._shift()

    def _shift(self) -> None:
        for slot, following in zip(self.inbox, (*self.inbox[1:], Slot()), strict=True):
            slot.fill(following.session, following.word, following.tells_of_departure)

    def lose_link(self) -> None:
        self.block.link_lost()
        self.observer.link_broken()

    def meet(self) -> None:
        self._meet(NEW_SESSION)
        self.has_met = True

    def meet_missed_session(self) -> None:
        if self.inbox[0].session != MISSED_SESSION:
            raise ImpossibleError
        self._meet(MISSED_SESSION)

    def _meet(self, session: int) -> None:
        """From now on the link refuses what earlier sessions made."""
        if self.has_met:
            raise ImpossibleError
        self.block.far_end_started()
        self.observer.link_broken()
        for _ in self.inbox:
            if self.inbox[0].session not in (session, NO_MESSAGE):
                self._shift()
        for slot in self.inbox:
            _rename_session(slot, session, KNOWN_SESSION)


class Field(NamedTuple):
    part: str
    attribute: str


Values = dict[Field, int]


class World:
    """Both ends, just switched on."""

    def __init__(
        self, logic: type[Block], vietnam: bool, slots: int = 1, kind: type[End] = End
    ) -> None:
        """The line has room to hold back `slots` messages in each direction."""
        self.ends = {name: kind(logic, name == "A", vietnam, slots) for name in STATIONS}
        a, b = self.ends.values()
        self.steps = a.steps
        self.watches = a.watches
        a.far, b.far = b, a
        a.track.far, b.track.far = b.track, a.track
        a.observer.far, b.observer.far = b.observer, a.observer

        # The state is every number among the attributes of these.
        self.parts: dict[str, object] = {}
        for name, end in self.ends.items():
            self.parts[f"{name}.link"] = end
            self.parts[f"{name}.block"] = end.block
            self.parts[f"{name}.track"] = end.track
            self.parts[f"{name}.observer"] = end.observer
            self.parts[f"{name}.journal"] = end.observer.journal
            self.parts.update({f"{name}.slot{n}": slot for n, slot in enumerate(end.inbox)})

    def take(self, action: Action) -> None:
        station, name = action.step
        self.ends[station].take(name, action.value)

    def check_permits(self) -> None:
        for end in self.ends.values():
            end.check_permit()

    def play(self, action: Action) -> list[object]:
        """Take a step on plain values, and return the breaches."""
        with watching() as breaches:
            self.take(action)
            self.check_permits()
        return list(filter(self.watches, breaches))

    def values(self) -> Values:
        return {
            Field(name, attribute): int(value)
            for name, part in self.parts.items()
            for attribute, value in vars(part).items()
            if isinstance(value, int)
        }

    def restore(self, values: Mapping[Field, object]) -> None:
        for (part, attribute), value in values.items():
            setattr(self.parts[part], attribute, value)


@joins_paths
def _rename_session(slot: Slot, old: int, new: int) -> None:
    if slot.session == old:
        slot.session = new
