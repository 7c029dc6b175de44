"""The records that the setting `section` adds. With `section = "none"` this is not loaded."""

from ..vital import events
from ..vital.block import states

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..vital.section.watch import SectionWatch
    from .journal import Journal

_FAILURES = (events.REFUSED, events.ABANDONED)


class SectionRecords:
    def __init__(self, journal: "Journal", section: "SectionWatch") -> None:
        self._journal = journal
        self._block = section.block
        self._automatic = section.automatic
        self._far_clear = True
        self._far_bypass_on = False
        self._stamp = 0  # of our last proposal
        self._given = states.NO_OPERATION  # by the instrument itself, and not yet answered
        self._delayed = states.NO_OPERATION  # on record as such, and still called for

    def note_far_contacts(self) -> None:
        """Before the events that they led to."""
        block = self._block
        if block.far_section_clear != self._far_clear:
            self._far_clear = block.far_section_clear
            self._journal.add(events.FAR_SECTION_CHANGED, int(self._far_clear))
        if block.far_bypass_on != self._far_bypass_on:
            self._far_bypass_on = block.far_bypass_on
            self._journal.add(events.FAR_BYPASS_CHANGED, int(self._far_bypass_on))

    def note_event(self, kind: int, subject: int, reason: int, value: int) -> None:
        """Mark what the instrument gave by itself, and leave its repeated attempts out."""
        if kind in (events.CONFIRMED, events.ABANDONED):
            value = self._stamp  # the link may have the next proposal's already
        if kind == events.PROPOSED:
            self._stamp = value
            self._given = subject if reason == events.BY_ITSELF else states.NO_OPERATION
            if subject == self._given == self._delayed:
                return
        elif kind == events.CONFIRMED and subject == self._given:
            reason = events.BY_ITSELF
            self._given = self._delayed = states.NO_OPERATION
        elif kind in _FAILURES and subject == self._given and not _is_of_a_press(kind, reason):
            self._given = states.NO_OPERATION
            self._note_delay(subject, reason, value)
            return
        self._journal.add(kind, subject, reason, value)

    def note_waiting(self) -> None:
        """An operation that is called for, but that this end does not allow."""
        end = self._automatic
        if not end or end.operation:
            return
        wanted = end.wanted()
        if wanted and (reason := end.against(wanted)):
            self._note_delay(wanted, reason, 0)
        # A request that was crossed is still called for while the far end has the block.
        elif not wanted and not (self._delayed == states.REQUEST and end.route_waits()):
            self._delayed = states.NO_OPERATION

    def _note_delay(self, operation: int, reason: int, value: int) -> None:
        if operation != self._delayed:
            self._delayed = operation
            self._journal.add(events.AUTOMATIC_DELAYED, operation, reason, value)


def _is_of_a_press(kind: int, reason: int) -> bool:
    """The officer's button was refused while the instrument's own operation was under way."""
    return kind == events.REFUSED and reason != events.FAR_END_DECLINED
