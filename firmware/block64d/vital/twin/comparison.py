"""Times each difference between the twins."""

from .. import events, pins, timing
from ..timing import elapsed
from .report import LINK_UP, LOCKED, PHASE, WANTS_PERMIT, Report

# In every mask here, bit n is the contact pins.INPUTS[n], or one of these. Journals store n.
STATE_AT = 16
SILENCE_AT = 17
STATE = 1 << STATE_AT
SILENCE = 1 << SILENCE_AT


class Comparison:
    def __init__(self, timeout_ms: int, news: list[tuple[int, int, int]]) -> None:
        self.differing = 0
        self.doubtful = 0  # for longer than two contacts of one relay or switch differ
        self.lasting = 0  # for longer than lost frames could explain
        self._lasting_ms = timeout_ms + timing.TWIN_MARGIN_MS
        self._since: dict[int, int] = {}  # by the number of the bit
        self._news = news

    def compare(self, now: int, closed: int, state: int, twin: "Report | None") -> None:
        """`twin` is None while it is silent."""
        if twin:
            differing = closed ^ twin.closed
            if _states_differ(state, twin.state):
                differing |= STATE
        else:
            differing = self.differing & ~STATE | SILENCE
        moved = differing ^ self.differing
        self.differing = differing
        index = 0
        while moved >> index:
            if moved >> index & 1:
                self._begin_or_end(index, now)
            index += 1
        for index in self._since:
            self._age(index, elapsed(now, self._since[index]))

    def _begin_or_end(self, index: int, now: int) -> None:
        bit = 1 << index
        if self.differing & bit:
            self._since[index] = now
            return
        del self._since[index]
        if self.lasting & bit & ~STATE:
            self._news.append((events.TWIN_AGREES, index, 0))
        self.doubtful &= ~bit
        self.lasting &= ~bit

    def _age(self, index: int, age_ms: int) -> None:
        bit = 1 << index
        # Doubt drops both permit relays, which would hide a difference between them.
        if age_ms >= timing.TWIN_DOUBT_MS and bit != pins.RELAY_RELEASED:
            self.doubtful |= bit
        if age_ms >= self._lasting_ms and not self.lasting & bit:
            self.lasting |= bit
            self._news.append((events.TWIN_DIFFERS, index, 0))

    def check_word(self) -> int:
        """For state_check.py."""
        word = self.differing ^ self.doubtful ^ self.lasting ^ self._lasting_ms
        for index in self._since:
            word ^= index ^ self._since[index]
        return word


def _states_differ(own: int, twin: int) -> bool:
    if own & LOCKED:
        return False  # it can do no more, and the twin compares for itself
    # A link that is down lights the alarm, and explains a permit that is not wanted.
    compared = PHASE | LOCKED | (WANTS_PERMIT if own & twin & LINK_UP else 0)
    return (own ^ twin) & compared != 0
