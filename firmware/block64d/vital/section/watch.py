"""The section's part in a scan: its time-outs, and the moment for an automatic operation."""

from .. import const, timing
from ..timers import Timers
from .checked import CheckedBlock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..settings import Settings
    from .automatic import AutomaticBlock

_DEPARTURE = const(0)  # rule C2: no departure has followed the occupation
_SENDER = const(1)  # rule C2: the sender has not followed
_REST = const(2)  # rule A5: an operation that failed may be tried again


class SectionWatch:
    def __init__(self, settings: "Settings") -> None:
        vietnam = settings.rules == "vietnam"
        self.automatic: AutomaticBlock | None = None
        if settings.section == "automatic":
            from . import automatic

            self.automatic = automatic.AutomaticBlock(settings.priority, vietnam)
        self.block = self.automatic or CheckedBlock(settings.priority, vietnam)
        self._timeout_ms = settings.timeout_ms
        self._timers = Timers()

    def run_out(self, now: int) -> None:
        """Tell the logic of the times that are over."""
        for timer in self._timers.take_due(now):
            if timer == _DEPARTURE:
                self.block.departure_timed_out()
            elif timer == _SENDER:
                self.block.sender_timed_out()
            elif self.automatic:
                self.automatic.rest_timed_out()

    def follow(self, now: int, at_most: int) -> int:
        """Start and stop the timers. Returns the time until the next one runs out."""
        block = self.block
        timers = self._timers
        timers.run_while(block.awaits_departure(), _DEPARTURE, now, timing.DEPARTURE_MS)
        timers.run_while(block.sender_may_follow, _SENDER, now, self._timeout_ms)
        if self.automatic:
            failed = self.automatic.resting and not block.operation
            timers.run_while(failed, _REST, now, timing.RETRY_MS)
        return timers.time_left_ms(now, at_most)

    def check_word(self) -> int:
        """For state_check.py."""
        return self._timeout_ms ^ self._timers.check_word()
