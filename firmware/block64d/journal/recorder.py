"""Turns what each scan did into the journal's records."""

from ..annunciator import ALARM_STEADY
from ..vital import events, pins, timing
from ..vital.block import conditions

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..annunciator import Annunciator
    from ..vital.instrument import Instrument
    from .journal import Journal
    from .pulse_records import PulseRecords
    from .section_records import SectionRecords
    from .write_moments import WriteMoments

_OWN_OPERATION = (events.PROPOSED, events.CONFIRMED, events.ABANDONED, events.CALL_MADE)
_FAR_OPERATION = (events.CARRIED_OUT, events.DECLINED, events.ACCIDENT_HEARD, events.CALL_HEARD)
# By then every contact has had time to settle.
_FIRST_LOOK_MS = timing.TRACK_CLEAR_MS + timing.UNSTEADY_MS


class Recorder:
    def __init__(
        self,
        journal: "Journal",
        write_moments: "WriteMoments",
        instrument: "Instrument",
        annunciator: "Annunciator",
        now: int,
    ) -> None:
        # For the status.
        self.lock_reason = events.NO_REASON  # locked since the start
        self.contact_moves = [0] * len(pins.INPUTS)
        self.link_lost_at: list[int] = []  # the last few, which the journal may only be counting
        self.lone_press = 0  # the last button that the twin did not see, under a count of such

        self._journal = journal
        self._write_moments = write_moments
        self._instrument = instrument
        self._annunciator = annunciator
        self._started_at = now
        self._has_looked = False
        self._section: SectionRecords | None = None
        if instrument.section:
            from . import section_records

            self._section = section_records.SectionRecords(journal, instrument.section)
        self.pulses: PulseRecords | None = None
        if instrument.pulses:
            from . import pulse_records

            self.pulses = pulse_records.PulseRecords(journal, instrument.pulses)
        # What was recorded last.
        self._closed = instrument.contacts.closed
        self._unknown = instrument.contacts.unsettled  # their first position is no change
        self._link_up = False
        self._channels_up = [False] * len(instrument.link.channels)
        self._phase = instrument.block.phase
        self._locked = instrument.block.locked
        self._alarm = ALARM_STEADY
        self._permit = False

    def note(self, now: int) -> None:
        """After each full scan. A record takes a millisecond, so the outputs come first."""
        instrument = self._instrument
        contacts = instrument.contacts
        if contacts.closed != self._closed or contacts.missed:
            self._note_contacts(contacts.closed, contacts.missed)
        if not self._has_looked:
            self._take_first_look(now)
        if instrument.link.up != self._link_up and not self.pulses:
            self._note_link()
        if self._section:
            self._section.note_far_contacts()
        while instrument.news:
            self._note_event(*instrument.news.pop(0))
        if self._section:
            self._section.note_waiting()
        self._note_panel()
        self._note_channels()

    def why_no_permit(self) -> int:
        instrument = self._instrument
        if instrument.permit:
            return events.NO_REASON
        reason = conditions.against_permit(instrument.block)
        twin = instrument.twin
        if reason or not twin or instrument.gate.holds_permit:
            return reason or events.BUSY
        if not twin.heard:
            return events.TWIN_IS_SILENT
        return events.TWINS_DIFFER if twin.comparison.doubtful else events.TWIN_REFUSED

    def _note_contacts(self, closed: int, missed: int) -> None:
        moved = (closed ^ self._closed) & ~self._unknown & ~pins.HEARING  # pulses have records
        missed &= ~self._unknown  # a slow start, with the edges of the pull-ups coming on
        self._closed = closed
        if moved & pins.CASE_SHUT:
            self._write_moments.urgent = True  # the power may be pulled next
        for index in range(len(pins.INPUTS)):
            if missed >> index & 1:
                self._journal.add(events.PRESS_MISSED, index)
            if moved >> index & 1:
                self.contact_moves[index] += 1
                kind = events.CONTACT_CLOSED if closed >> index & 1 else events.CONTACT_OPENED
                self._journal.add(kind, index)

    def _take_first_look(self, now: int) -> None:
        self._unknown &= self._instrument.contacts.unsettled
        if timing.elapsed(now, self._started_at) >= _FIRST_LOOK_MS:
            self._has_looked = True
            self._unknown = 0
            wires = self._instrument.settings.pins
            further = pins.INPUTS[len(pins.BASIC_INPUTS) :]
            wired = sum(1 << index for index, name in enumerate(further) if name in wires)
            self._journal.add(events.CONTACTS_FOUND, wired, value=self._closed)

    def _note_link(self) -> None:
        link = self._instrument.link
        self._link_up = link.up
        if link.up:
            self._journal.add(events.LINK_UP)
        else:
            self.link_lost_at = self.link_lost_at[-3:] + [self._journal.uptime()]
            self._journal.add(events.LINK_DOWN, 0, min(c.trouble for c in link.channels))

    def _note_event(self, kind: int, subject: int, reason: int) -> None:
        value = 0
        if kind in _OWN_OPERATION:
            value = self._instrument.link.own_operation_stamp
        elif kind in _FAR_OPERATION:
            value = self._instrument.link.far_operation_stamp
        elif kind == events.LOCKED:
            self.lock_reason = reason
        elif kind == events.TWIN_DIFFERS:
            value = self._closed
        elif reason == events.TWIN_SAW_NO_PRESS:
            self.lone_press = self.lone_press + 16 & 0xF0 | subject
        if self.pulses and kind in (events.PULSE_SENT, events.PULSE_HEARD):
            self.pulses.note(kind, subject, reason)
        elif self._section:
            self._section.note_event(kind, subject, reason, value)
        else:
            self._journal.add(kind, subject, reason, value)

    def _note_panel(self) -> None:
        journal = self._journal
        block = self._instrument.block
        permit = self._instrument.permit
        if self._permit and not permit:
            journal.add(events.PERMIT_OFF, 0, self.why_no_permit())
        if block.phase != self._phase or block.locked != self._locked:
            self._phase = block.phase
            self._locked = block.locked
            self._write_moments.lamps_changed_at = journal.uptime()
            reason = events.SECTION_LOCKED if block.locked else events.NO_REASON
            journal.add(events.LAMPS_CHANGED, block.phase, reason)
        if self._annunciator.alarm != self._alarm:
            self._alarm = self._annunciator.alarm
            journal.add(events.ALARM_CHANGED, self._alarm)
        if permit and not self._permit:
            journal.add(events.PERMIT_ON)
        self._permit = permit

    def _note_channels(self) -> None:
        for index in range(len(self._channels_up)):
            channel = self._instrument.link.channels[index]
            up = channel.up and channel.far_end_hears
            if up != self._channels_up[index]:
                self._channels_up[index] = up
                self._journal.add(events.CHANNEL_UP if up else events.CHANNEL_DOWN, index)
