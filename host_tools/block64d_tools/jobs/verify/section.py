"""Ends that check the section: one kind for S1 to S6, and one for S8.

S1 to S6 must not rest on the section's contact, so there it may say anything and the bypass
switches may stand anyhow. S8 rests on a truthful contact alone, so there the officers may do
anything, and vehicles may be in the section that no track circuit has seen.
"""

from typing import Any

from block64d.vital import pins
from block64d.vital.block.logic import Block
from block64d_tools.jobs.verify.paths import assume, forbid, joins_paths
from block64d_tools.jobs.verify.promises import CLEARINGS, Breach, Outward
from block64d_tools.jobs.verify.world import SENSED_STEPS, STEPS, End

SECTION_CONTACTS = pins.SECTION_CLEAR | pins.BYPASS_ON
_CHECKED_STEPS = {
    **STEPS,
    **{name: inputs | SECTION_CONTACTS for name, inputs in SENSED_STEPS.items()},
    "departure_times_out": 0,
    "sender_times_out": 0,
}
_AUTOMATIC_STEPS = {"gives": 0, "rest_times_out": 0}
_VEHICLE_STEPS = {"wagon_strays": 0, "wagon_is_removed": 0, "has_no_contact": 0}


class CheckedEnd(End):
    block: Any  # a CheckedBlock or an AutomaticBlock, of the firmware that is under check

    def __init__(self, logic: type[Block], priority: bool, vietnam: bool, slots: int) -> None:
        super().__init__(logic, priority, vietnam, slots)
        self.steps = _CHECKED_STEPS | (_AUTOMATIC_STEPS if hasattr(logic, "give") else {})

    def sensed(self) -> int:
        clear = pins.SECTION_CLEAR if self.block.section_clear else 0
        return super().sensed() | clear | (pins.BYPASS_ON if self.block.bypass_on else 0)

    def departure_times_out(self) -> None:
        self.block.departure_timed_out()

    def sender_times_out(self) -> None:
        self.block.sender_timed_out()

    def gives(self) -> None:
        self.block.give()
        self.observer.gave()

    def rest_times_out(self) -> None:
        self.block.rest_timed_out()

    def _sense(self, name: str, contacts: int) -> None:
        if name in ("vehicle_comes", "train_returns", "bob_ends"):
            assume(not (contacts & pins.HOME_SET and self._is_red_early()))
        super()._sense(name, contacts)

    @joins_paths
    def _is_red_early(self) -> bool:
        """The receiver's officer must take that red for a train on its way, and not shunt."""
        return bool(
            (self.block.lamps() == pins.RECEIVE_RED) & (self.far.block.lamps() == pins.DEPART_GREEN)
        )


class TruthfulEnd(CheckedEnd):
    """It is its own observer, of S8 alone. The line may hold one message for it."""

    far: "TruthfulEnd"

    def __init__(self, logic: type[Block], priority: bool, vietnam: bool, slots: int) -> None:
        super().__init__(logic, priority, vietnam, slots)
        self.steps |= _VEHICLE_STEPS
        self.stray = False  # a vehicle of this station is in the section, and in no train
        self.has_contact = True
        self.contact_closed = False
        self.switch_on = False
        # What was true at the far end when its message was made: the held one, and the last heard.
        self.held_vehicle = self.held_switch_on = False
        self.told_vehicle = self.told_switch_on = False

    def watches(self, breach: object) -> bool:
        return isinstance(breach, Breach) and breach.promise == "S8"

    def vehicle_in_section(self) -> bool:
        return (self.stray | self.far.stray | self.track.sent | self.far.track.sent) != 0

    def wagon_strays(self) -> None:
        """It runs away, is left behind by its train, or is put on the rails."""
        self._assume_contacts_open()
        self.stray = True

    def wagon_is_removed(self) -> None:
        self.stray = False

    def has_no_contact(self) -> None:
        assume(self.far.has_contact and not self.vehicle_in_section())
        self.has_contact = False

    def _assume_careful_officer(self, button: int) -> None:
        """S8 does not."""

    def train_goes_on(self) -> None:
        self._assume_contacts_open()
        self.track.train_goes_on()

    def _assume_contacts_open(self) -> None:
        """A truthful contact opens before the vehicle enters, if only by an instant."""
        for end in (self, self.far):
            assume(not (end.has_contact and end.contact_closed))

    def _sense(self, name: str, contacts: int) -> None:
        closed = contacts & pins.SECTION_CLEAR != 0
        assume((closed & self._sees_vehicle()) == 0)
        End._sense(self, name, contacts)  # with no assumption about shunting
        self.contact_closed, self.switch_on = closed, contacts & pins.BYPASS_ON != 0

    def restart(self) -> None:
        super().restart()
        self.contact_closed = self.switch_on = self.told_vehicle = self.told_switch_on = False

    def hold(self) -> None:
        super().hold()
        self.held_vehicle, self.held_switch_on = self.far._sees_vehicle(), self.far.switch_on

    def hear_at_once(self, in_time: bool) -> None:
        super().hear_at_once(in_time)
        self.told_vehicle, self.told_switch_on = self.far._sees_vehicle(), self.far.switch_on

    def hear_held(self, in_time: bool) -> None:
        super().hear_held(in_time)
        self.told_vehicle, self.told_switch_on = self.held_vehicle, self.held_switch_on

    def _step_ended(self, before: Outward, name: str) -> None:
        after, journal = self.observer.outward(), self.observer.journal
        freed = (before.locked > after.locked) | ((before.lamps != 0) & (after.lamps == 0))
        for operation in CLEARINGS:
            freed |= (journal.confirmed == operation) | (journal.carried_out == operation)
        forbid(Breach.S8_FREED, freed & self._must_know_of_vehicle())
        super()._step_ended(before, name)

    def check_permit(self) -> None:
        forbid(Breach.S8_PERMIT, self.block.permit() & self._must_know_of_vehicle())
        forbid(Breach.S8_PERMIT_WITHOUT_LINK, self.block.permit() > self.block.link_up)

    def _sees_vehicle(self) -> bool:
        return self.has_contact & self.vehicle_in_section()

    def _must_know_of_vehicle(self) -> bool:
        """By its own contact, or by a message that was made with a vehicle in the section."""
        bypassed = self.switch_on & self.told_switch_on
        return (self.vehicle_in_section() & (self.has_contact | self.told_vehicle)) > bypassed
