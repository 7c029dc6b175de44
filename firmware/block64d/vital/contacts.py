"""Turns the levels of the input pins into contacts that have settled.

The hardware latches every edge. So a contact with no edge between two samples was steady all that
time, however long it was, and one with an edge was not, whatever the samples show.
"""

from .pins import BUTTONS, CASE_SHUT, INPUTS, KEY_IN, RELAY_RELEASED, SECTION_CLEAR, TRACK_CLEAR
from .timing import ATTEND_MS, STALL_MS, STEADY_MS, TICKS_MASK, TRACK_CLEAR_MS, UNSTEADY_MS, elapsed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .hardware import Hardware

# Opened by hum, a button could act twice and a welded relay would look picked up.
_KEEP_STATE_IN_HUM = BUTTONS | RELAY_RELEASED
_SLOW_TO_CLOSE = TRACK_CLEAR | SECTION_CLEAR


class Contacts:
    """In every mask here, bit n is the contact INPUTS[n]."""

    def __init__(
        self, board: "Hardware", pins: dict[str, int], back: "tuple[str, ...]" = ()
    ) -> None:
        """`back` names those wired to back contacts. They are turned over as they are read."""
        self._board = board
        self._wiring = tuple(
            (1 << index, 1 << pins[name]) for index, name in enumerate(INPUTS) if name in pins
        )
        self._turned_over = sum(1 << pins[name] for name in back if name in pins)
        fitted = sum(contact for contact, _ in self._wiring)
        board.set_up_pins(sum(pin for _, pin in self._wiring), 0)

        optional = KEY_IN | CASE_SHUT | (SECTION_CLEAR if "bypass" in pins else 0)
        self._not_fitted = optional & ~fitted  # these count as closed
        # A button that is closed at the start must open before it can act.
        self.closed = BUTTONS | self._not_fitted
        self.unsettled = fitted
        self.touched = self._not_fitted  # `touching`, one sample ago
        self._steady_since = [board.now()] * len(INPUTS)  # while it is unsettled
        self._doubtful_ms = [0] * len(INPUTS)  # since the last unbroken closure

        # Each sample makes these afresh.
        self.touching = self.touched  # closed now, settled or not
        self.missed = 0  # buttons that closed and opened again during a stall
        self.step_ms = 0  # since the sample before
        self.settles_in_ms = ATTEND_MS  # the next contact, if it stays as it is
        self._sampled_at = board.now()
        self._disturbed = 0

    def sample(self, now: int) -> bool:
        """Read the pins. True if there is something to settle."""
        levels = self._board.read_pins() ^ self._turned_over
        edges = self._board.take_edges()  # second, so that no edge before the levels is left out
        touching = self._not_fitted
        for contact, pin in self._wiring:
            if not levels & pin:
                touching |= contact
        disturbed = touching ^ self.touched
        if edges:
            for contact, pin in self._wiring:
                if edges & pin:
                    disturbed |= contact
        self.touching = touching
        self._disturbed = disturbed
        self.step_ms = (now - self._sampled_at) & TICKS_MASK  # elapsed(), without the call
        self._sampled_at = now
        unseen = disturbed & BUTTONS & ~(touching | self.touched)
        self.missed = unseen if self.step_ms >= STEADY_MS else 0
        self.settles_in_ms = ATTEND_MS
        return touching ^ self.closed | disturbed | self.unsettled != 0

    def settle(self) -> int:
        """Take the sample in. Returns the bits of `closed` that have changed."""
        before = self.closed
        self.unsettled |= self.touching ^ before | self._disturbed
        index = 0
        while self.unsettled >> index:
            if self.unsettled >> index & 1:
                self._settle(index)
            index += 1
        self.touched = self.touching
        return self.closed ^ before

    def _settle(self, index: int) -> None:
        contact = 1 << index
        touching = self.touching & contact
        if self._disturbed & contact:
            self._steady_since[index] = self._sampled_at
        steady_ms = elapsed(self._sampled_at, self._steady_since[index])

        needed = TRACK_CLEAR_MS if touching & _SLOW_TO_CLOSE & ~self.closed else STEADY_MS
        if steady_ms >= needed:
            self.closed = self.closed & ~contact | touching
            self.unsettled &= ~contact
            self._steady_since[index] = self._doubtful_ms[index] = 0
            return
        self.settles_in_ms = min(self.settles_in_ms, needed - steady_ms)
        if self.closed & contact & ~_KEEP_STATE_IN_HUM:
            # A stall counts only a little: its one edge may have been a passing break.
            self._doubtful_ms[index] += min(self.step_ms, STALL_MS)
            if self._doubtful_ms[index] >= UNSTEADY_MS:
                self.closed &= ~contact

    def check_word(self) -> int:
        """For state_check.py."""
        word = hash(self._wiring) ^ self._not_fitted ^ self.closed ^ self.unsettled ^ self.touched
        return word ^ self._turned_over ^ sum(self._steady_since) ^ sum(self._doubtful_ms)
