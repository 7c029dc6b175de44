"""Sends pulses and measures those that come. It knows nothing of what they mean.

The two receivers are contacts like any other, so hum and ringing current never close them.
A pulse lasts from the closing of either until both are open.
"""

from ... import const
from ...pins import HEAR_AT
from ...timing import ATTEND_MS, PULSE_DEAF_MS, PULSE_GAP_MS, SPIKE_MS, STEADY_MS, elapsed
from .signals import BOTH, MINUS, PLUS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...contacts import Contacts
    from ...hardware import Hardware
    from ...settings import Settings

# Times are counted no further, so that they stay small numbers.
_LONGEST_COUNT_MS = const(86_400_000)


class PulseWires:
    def __init__(self, board: "Hardware", settings: "Settings", contacts: "Contacts") -> None:
        self.sending = 0  # a polarity
        self.hearing = 0  # every polarity of the pulse so far
        # The length of the pulse that is under way, or else of the last.
        self.sent_ms = 0
        self.heard_ms = 0
        self.overlapped = False  # the pulse heard was there already as ours ended
        # Since the last pulse in either direction. It stands still during one that is heard.
        self.quiet_ms = 0
        self._deaf = False
        self._board = board
        self._contacts = contacts
        self._pulse_ms = settings.pulse_ms
        self._plus_pin = 1 << settings.pins["send_plus"]
        self._minus_pin = 1 << settings.pins["send_minus"]
        self._followed_at = board.now()
        board.set_up_pins(0, self._plus_pin | self._minus_pin)

    def stalled(self) -> bool:
        """This scan follows a stall that fell in a far pulse."""
        return self.hearing != 0 and self._contacts.step_ms > STEADY_MS

    def follow(self, now: int) -> int:
        """Let time pass. Returns the polarities of a far pulse that has just ended, if any."""
        passed_ms = elapsed(now, self._followed_at)
        self._followed_at = now
        if self.sending:
            self.sent_ms += passed_ms
            if self.sent_ms >= self._pulse_ms:
                self._drive(0)
            return 0
        if self.hearing:
            if self.stalled() and self._contacts.unsettled >> HEAR_AT & self.hearing:
                passed_ms -= self._contacts.step_ms  # it may have ended at any moment of that
            self.heard_ms = min(self.heard_ms + passed_ms, _LONGEST_COUNT_MS)
        else:
            self.quiet_ms = min(self.quiet_ms + passed_ms, _LONGEST_COUNT_MS)
        if self._deaf and self.quiet_ms < PULSE_DEAF_MS:
            return 0
        return self._listen()

    def _listen(self) -> int:
        live = self._contacts.closed >> HEAR_AT & BOTH
        before = self.hearing
        if live and not before:
            self.heard_ms = 0
            self.overlapped = self._deaf
        self._deaf = False
        self.hearing = before | live if live else 0
        return before if not live and self.heard_ms >= SPIKE_MS else 0

    def begin_gap(self) -> None:
        """After a far pulse, once it has been judged by the quiet before it."""
        self.quiet_ms = 0

    def is_free(self) -> bool:
        """A relay set needs a gap between two pulses."""
        return not self.sending and not self.hearing and self.quiet_ms >= PULSE_GAP_MS

    def send(self, polarity: int) -> None:
        self.sent_ms = self.quiet_ms = 0
        self._deaf = True
        self._drive(polarity)

    def rest_ms(self) -> int:
        """How long the wires can be left alone, unless a contact moves."""
        if self.sending:
            return self._pulse_ms - self.sent_ms
        if self._deaf:
            return PULSE_DEAF_MS - self.quiet_ms
        if self.hearing:
            return SPIKE_MS - self.heard_ms if self.heard_ms < SPIKE_MS else ATTEND_MS
        return PULSE_GAP_MS - self.quiet_ms if self.quiet_ms < PULSE_GAP_MS else ATTEND_MS

    def _drive(self, polarity: int) -> None:
        """The only code that raises either pin, and it cannot raise both."""
        self.sending = polarity
        high = self._plus_pin if polarity == PLUS else self._minus_pin if polarity == MINUS else 0
        self._board.write_pins(high, (self._plus_pin | self._minus_pin) & ~high)

    def check_word(self) -> int:
        """For state_check.py."""
        word = self.sending ^ self.hearing ^ self.sent_ms ^ self.heard_ms ^ self.overlapped
        word ^= self.quiet_ms ^ self._deaf ^ self._pulse_ms ^ self._plus_pin ^ self._minus_pin
        return word ^ self._followed_at
