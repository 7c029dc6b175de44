"""A press acts only when both processors have seen it, and both allow the same operation.

Each judges a press as it settles, and offers its judgement to the twin. So the two take or refuse
it together, even at the very end of a notice time.
"""

from .. import const, events, pins, timing
from ..timers import Timers

# An offer is this flag and the operation, which is NO_OPERATION for a press that was refused.
_SEEN = const(8)
# Timers: one from each button's press, by its index, and one from its release.
_RELEASED = const(3)


class Presses:
    """In every mask here, bit n is the button pins.INPUTS[n]."""

    def __init__(self, news: list[tuple[int, int, int]]) -> None:
        self.offers = [0, 0, 0]
        self.offered = 0
        self.undecided = 0  # allowed here, and waiting for the twin
        self._unseen = 0  # by the twin
        self._timers = Timers()
        self._news = news

    def offer(self, now: int, index: int, operation: int) -> None:
        self._lapse(index)
        self.offers[index] = _SEEN | operation
        self.offered |= 1 << index
        self._unseen |= 1 << index
        if operation:
            self.undecided |= 1 << index
        self._timers.start(index, now, timing.OFFER_MS)

    def agreed(self, now: int, closed: int, twin_offers: bytes) -> int:
        """The buttons that are to act now."""
        for timer in self._timers.take_due(now):
            self._lapse(timer % _RELEASED)
        acting = 0
        for index in range(3):
            button = 1 << index
            if not self.offered & button:
                continue
            self._timers.run_while(
                not closed & button, _RELEASED + index, now, timing.OFFER_AFTER_RELEASE_MS
            )
            if twin_offers[index] and self._unseen & button:
                self._unseen &= ~button
                if button == pins.ACCIDENT_BUTTON:
                    self._news.append((events.ACCIDENT_COUNTED, 0, 0))  # rule 8: refused ones too
            if twin_offers[index] == self.offers[index]:
                acting |= self.undecided & button
        self.undecided &= ~acting
        return acting

    def _lapse(self, index: int) -> None:
        button = 1 << index
        if self._unseen & button:
            self._news.append((events.PRESS_IGNORED, index, events.TWIN_SAW_NO_PRESS))
        elif self.undecided & button:
            self._news.append((events.PRESS_IGNORED, index, events.TWIN_REFUSED))
        self.offers[index] = 0
        self.offered &= ~button
        self.undecided &= ~button
        self._unseen &= ~button
        self._timers.stop(index)
        self._timers.stop(_RELEASED + index)

    def check_word(self) -> int:
        """For state_check.py."""
        word = sum(self.offers) ^ self.offered ^ self.undecided ^ self._unseen
        return word ^ self._timers.check_word()
