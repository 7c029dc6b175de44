"""Chooses the moments at which the journal may write.

A write may erase, and an erase stops the processor for 45 ms, or at worst 400 ms: no permit
pulse, no contact and no frame gets through. Records therefore wait for a pause in the working.
"""

from ..vital import const, pins
from ..vital.block import states
from ..vital.timing import elapsed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..vital.instrument import Instrument
    from .journal import Journal

# The best pause comes just after the lamps have changed. Both ends have heard, nobody presses
# again so soon, and even a slow erase ends before a request may be accepted.
_LULL_FROM_MS = const(300)
_LULL_UNTIL_MS = const(550)
# Records wait this long for such a lull, then for any quiet moment, and then no longer.
PATIENCE_MS = 5000
OVERDUE_MS = 10_000
# Two slow erases in a row at each end would outlast the link's time-out.
_SLOW_STEP_MS = const(150)
_REST_MS = const(2000)
_RETRY_MS = const(60_000)
# The link must outlast a slow erase. A line that is never so sound is waited for only this long,
# for each other processor that may be erasing.
_SLOWEST_ERASE_MS = const(400)
_LINK_PATIENCE_MS = const(1000)
_JUST_HEARD_MS = const(25)
_TWIN_PATIENCE_MS = const(200)


class WriteMoments:
    def __init__(self, journal: "Journal", instrument: "Instrument") -> None:
        self.lamps_changed_at = -OVERDUE_MS  # all times here are uptimes
        self.urgent = False
        self._journal = journal
        self._instrument = instrument
        settings = instrument.settings
        self._recovery_ms = settings.heartbeat_ms + 2 * settings.turn_ms
        self._spare_ms = _SLOWEST_ERASE_MS + self._recovery_ms  # of the link's time-out
        self._link_patience_ms = _LINK_PATIENCE_MS * (2 * settings.processors - 1)
        self._steps: Iterator[None] | None = None
        self._stepped_at = -1
        self._link_strained_at = 0
        self._ready_since = -1  # for all but the link
        self._twin_awaited_since = -1
        # A run that ends sooner stores no records, so a restart loop cannot flush the history.
        self._not_before = PATIENCE_MS

    def use(self, now: int) -> bool:
        """Take one step of a write if this is a moment for it. True if it did."""
        journal = self._journal
        if twin := self._instrument.twin:
            link = self._instrument.link
            twin.link_strained = link.up and link.time_left_ms(now) < self._spare_ms
        if not (journal.queue or journal.tally_due or self._steps or self._stepped_at >= 0):
            return False
        uptime = journal.uptime()
        if self._stepped_at >= 0:
            if uptime - self._stepped_at > _SLOW_STEP_MS:
                self._not_before = max(self._not_before, uptime + _REST_MS)
            self._stepped_at = -1
            return False
        if uptime < self._not_before and not (journal.tally_due and uptime < PATIENCE_MS):
            return False
        in_lull = _LULL_FROM_MS <= uptime - self.lamps_changed_at <= _LULL_UNTIL_MS
        waited = uptime - journal.waiting_since
        wanted = in_lull or self.urgent or journal.tally_due or self._steps or waited >= PATIENCE_MS
        link_can_wait = self._link_can_wait(now, uptime)
        overdue = journal.queue and waited >= OVERDUE_MS
        if not (wanted and self._harmless(in_lull) and (self._quiet() or overdue)):
            self._ready_since = -1
            return False
        if self._ready_since < 0:
            self._ready_since = uptime
        if not link_can_wait and uptime - self._ready_since < self._link_patience_ms:
            return False
        self._ready_since = -1
        self._stepped_at = uptime
        if uptime < PATIENCE_MS:
            journal.save_tally()
        elif not self._step() and journal.trouble:
            self._not_before = uptime + _RETRY_MS
        return True

    def twin_is_ready(self) -> bool:
        """For the far end's accident restore: a stall here must not keep it from the twin."""
        twin = self._instrument.twin
        if not twin or not self._instrument.gate.holds_permit or twin.is_saving_accident():
            return True
        uptime = self._journal.uptime()
        if self._twin_awaited_since < 0:
            self._twin_awaited_since = uptime
        return uptime - self._twin_awaited_since >= _TWIN_PATIENCE_MS

    def save_at_once(self) -> None:
        """For an accident restore, which has taken the permit away and cannot wait."""
        self._twin_awaited_since = -1
        self._stepped_at = self._journal.uptime()
        self._journal.save_tally()

    def finish(self) -> None:
        """Store everything now. For the end of a run, with the permit off."""
        while self._step() or (self._journal.queue and not self._journal.trouble):
            pass

    def _step(self) -> bool:
        """False once the write is over."""
        if self._steps is None:
            self._steps = self._journal.store()
            self.urgent = False
        for _ in self._steps:
            return True
        self._steps = None
        return False

    def _harmless(self, in_lull: bool) -> bool:
        """What no record, however old, may override."""
        block = self._instrument.block
        if self._instrument.permit or not (
            block.contacts & pins.RELAY_RELEASED or block.relay_fault
        ):
            return False  # a relay that is still dropping would be taken for a faulty one
        pulses = self._instrument.pulses
        if pulses and pulses.is_busy():
            return False
        twin = self._instrument.twin
        if twin and twin.presses.offered:
            return False
        if not block.link_up:
            return True  # no permit comes before the link, which needs the processor
        if block.operation or block.verdict:
            return False
        if block.phase == states.SENDER_YELLOW and in_lull:
            return True
        awaits_permit = block.phase in (states.SENDER_YELLOW, states.SENDER_GREEN)
        return not (awaits_permit and block.contacts & pins.SERVICE_ON)

    def _quiet(self) -> bool:
        contacts = self._instrument.contacts
        return not contacts.unsettled and bool(contacts.closed & pins.EXIT_RELEASED)

    def _link_can_wait(self, now: int, uptime: int) -> bool:
        """The far end erases too, and two stalls that follow each other could drop the link."""
        link = self._instrument.link
        if not link.up or self._instrument.pulses:
            return True
        twin = self._instrument.twin
        if twin and twin.is_busy():
            return False  # its frames may come through this processor
        left_ms = link.time_left_ms(now)
        if left_ms < _SLOWEST_ERASE_MS:
            self._link_strained_at = uptime
        # After its own stall, the far end needs a frame from us before we fall silent.
        if uptime - self._link_strained_at < self._recovery_ms:
            return False
        # One that has only just been heard is not far into a stall.
        return left_ms >= self._spare_ms and any(
            channel.up and elapsed(now, channel.up_at) < _JUST_HEARD_MS for channel in link.channels
        )
