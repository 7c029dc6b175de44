"""An accident restore takes our own press and a far minus, within 15 s and with no plus between.

A relay set whose request went unanswered would take our minus for its receipt, and our next plus
for its accept. Its own accident button clears that. So from our press until the far minus, this
end is locked, even if it was idle.
"""

from ... import const, events
from ...block import states
from ...timers import Timers
from ...timing import CALL_MS, TICKS_MASK
from . import far_end

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...block.logic import Block

_OWN_PRESS = const(0)
_FAR_MINUS = const(1)


class AccidentPulses:
    """The block logic's wait for a second officer, which a warning or a key also ends."""

    def __init__(self, block: "Block") -> None:
        self.owed = False  # our pulse has yet to begin
        self._agreed = False
        self._block = block
        self._timers = Timers()

    def hear_minus(self, now: int, length_ms: int) -> None:
        self._timers.start(_FAR_MINUS, (now - length_ms) & TICKS_MASK, CALL_MS)
        self._agreed = True

    def forget_minus(self) -> None:
        self._timers.stop(_FAR_MINUS)

    def take_press(self, now: int) -> None:
        block = self._block
        timers = self._timers
        timers.take_due(now)
        if block.new_departure:
            self.forget_minus()  # the far officer agreed before this happened
        if block.operation == states.ACCIDENT:
            far_end.call_officer(block)
            timers.start(_OWN_PRESS, now, CALL_MS)
            self.owed = True
            self._agreed = timers.is_running(_FAR_MINUS)

    def follow(self, hearing: bool) -> None:
        block = self._block
        if block.wait != states.CALLING:
            self.owed = False
        elif not self._agreed:
            block.lock(events.FAR_ACCIDENT_AWAITED)
            # A far pulse that began in time is heard out.
            if not self._timers.is_running(_OWN_PRESS) and not hearing:
                block.call_timed_out()
        elif not self.owed:
            self.forget_minus()
            if not far_end.propose(block, states.SECOND_ACCIDENT):
                block.give_up(events.FAR_END_DECLINED)

    def check_word(self) -> int:
        """For state_check.py."""
        return self.owed ^ self._agreed ^ self._timers.check_word()
