"""The pulse line: turns the block logic's proposals into pulses, and pulses into the far end's.

Theory of operation

A relay set gives no verdict: it moves as our pulse begins. So an operation of ours takes effect
then too, except a request, which waits for its receipt. A far pulse is judged when it has ended,
by its length and by our state. The far end has moved by then, so a pulse that we cannot follow
means that the ends differ, and locks. The exception is a minus at idle, which leaves both idle.
"""

from ... import const, events, timing
from ...block import conditions, states
from ...timers import Timers
from . import far_end, signals
from .accident_pulses import AccidentPulses
from .signals import BOTH, MINUS, NO_SIGNAL, PLUS
from .wires import PulseWires

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...block.logic import Block
    from ...contacts import Contacts
    from ...hardware import Hardware
    from ...settings import Settings
    from ..channel import Channel

_LISTEN = const(0)  # between a press and its pulse
_TRAIN_EXPECTED = (states.RECEIVER_GREEN, states.RECEIVER_RED, states.RECEIVER_ARRIVED)


class PulseLine:
    # What the serial link tells of its frames. There are none here.
    channels: "tuple[Channel, ...]" = ()
    whole_in_ms = timing.ATTEND_MS
    bad_reads = round_trip_ms = echo_counter = own_operation_stamp = far_operation_stamp = 0

    def __init__(
        self, board: "Hardware", settings: "Settings", contacts: "Contacts", block: "Block"
    ) -> None:
        self.wires = PulseWires(board, settings, contacts)
        self.up = True  # false while there is foreign voltage
        self.unanswered = False  # a request had no receipt, and no signal has come since
        self._block = block
        self._accident = AccidentPulses(block)
        self._timers = Timers()
        self._shortest_ms = settings.shortest_pulse_ms
        self._longest_ms = settings.longest_pulse_ms
        self._receipt_ms = settings.receipt_ms
        self._listen_ms = timing.LISTEN_MS if settings.priority else timing.YIELDING_LISTEN_MS
        self._sent = NO_SIGNAL  # our last pulse, until another has been heard
        self._pressed = False  # a button's pulse waits to be sent
        self._request_sent = False  # the one that the block logic now proposes
        self._told_phase = states.IDLE  # its receipt or departure has been sent
        self._departure_due = False  # from our accept until the far plus

    def due(self, now: int) -> bool:
        """Whether `receive` must be called now, though no contact has moved."""
        return self.wires.stalled()

    def time_left_ms(self, now: int) -> int:
        """A pulse line has no time-out."""
        return timing.ATTEND_MS

    def is_busy(self) -> bool:
        """A stall now could stretch a pulse, or hide a part of one."""
        return self.up and (not self.wires.is_free() or self._next_signal() != NO_SIGNAL)

    # Hearing.

    def receive(self, now: int) -> bool:
        """Take what has come. True if anything may have changed."""
        block = self._block
        wires = self.wires
        sending = wires.sending
        ended = wires.follow(now)
        if sending and not wires.sending:
            block.events.append((events.PULSE_SENT, self._sent, sending))
        self._follow_block(now)
        if ended:
            self._take(now, ended)
        elif wires.hearing:
            self._watch()
        elif self._request_sent and wires.quiet_ms >= self._receipt_ms:
            self.unanswered = True
            block.give_up(events.NO_RECEIPT)
        if self.up:
            self._accident.follow(wires.hearing != 0)
            far_end.agree(block)
        return bool(block.events)

    def _follow_block(self, now: int) -> None:
        block = self._block
        self._timers.take_due(now)
        self._accident.take_press(now)
        self._request_sent &= block.operation == states.REQUEST
        self._departure_due &= block.phase in _TRAIN_EXPECTED
        if block.phase != self._told_phase:
            self._told_phase = states.IDLE

    def _watch(self) -> None:
        """A pulse that has not ended."""
        wires = self.wires
        if wires.heard_ms < timing.SPIKE_MS:
            return
        if self.up and (wires.hearing == BOTH or wires.heard_ms > self._longest_ms):
            self._meet_foreign_voltage(wires.hearing)
        elif self._block.phase == states.SENDER_GREEN:
            self._block.lock(events.PULSE_UNEXPECTED)  # whatever it turns out to be

    def _meet_foreign_voltage(self, polarity: int) -> None:
        self.up = False
        self._block.warn_and_lock(
            events.BOTH_POLARITIES if polarity == BOTH else events.LINE_HELD_LIVE
        )
        self._block.link_lost()

    def _take(self, now: int, polarity: int) -> None:
        block = self._block
        wires = self.wires
        at = len(block.events)
        if polarity == BOTH or wires.heard_ms > self._longest_ms:
            signal = signals.FOREIGN
            if self.up:
                self._meet_foreign_voltage(polarity)
        elif wires.heard_ms < self._shortest_ms:
            signal = signals.TOO_SHORT
            self._take_short(polarity)
        else:
            self.unanswered = False
            signal = self._take_plus() if polarity == PLUS else self._take_minus(now)
        block.events.insert(at, (events.PULSE_HEARD, signal, polarity))
        if self._request_sent:
            block.give_up(events.CROSSED)  # unless that was its receipt
        self.up = True
        self._sent = NO_SIGNAL
        wires.begin_gap()

    def _take_short(self, polarity: int) -> None:
        """It is no signal here, but the far end may have meant one."""
        if polarity == PLUS:
            self._block.warn_and_lock(events.PULSE_TOO_SHORT)
        elif self._block.phase != states.IDLE or self._may_be_receipt():
            self._block.lock(events.PULSE_TOO_SHORT)

    def _take_plus(self) -> int:
        block = self._block
        self._accident.forget_minus()
        if self._departure_due and not block.locked:
            self._departure_due = False
            far_end.depart(block)
            return signals.DEPARTURE
        signal = self._signal_in_phase(PLUS)
        if signal == signals.ACCEPT and block.operation == states.CANCEL:
            return signal  # a cancel comes before an accept, and its pulse undoes this one
        if signal and not block.wait:
            block.give_up(events.CROSSED)
            if far_end.propose(block, signal):
                return signal
        block.warn_and_lock(events.PULSE_UNEXPECTED)
        return NO_SIGNAL

    def _take_minus(self, now: int) -> int:
        block = self._block
        if self._may_be_receipt():
            far_end.confirm(block)
            return signals.RECEIPT
        # A far end that answers our departure at once was idle, and took it for a request.
        prompt = self.wires.quiet_ms < self._receipt_ms and not self.wires.overlapped
        if prompt and self._sent in (signals.REQUEST, signals.DEPARTURE):
            block.lock(events.PULSE_UNEXPECTED)
            return NO_SIGNAL
        self._accident.hear_minus(now, self.wires.heard_ms)
        signal = self._signal_in_phase(MINUS)
        too_early = signal == signals.RESTORE and self._crossed_departure()
        if signal and not too_early and far_end.propose(block, signal):
            return signal
        if block.phase != states.IDLE:
            block.lock(events.PULSE_UNEXPECTED)
        return signals.ACCIDENT if block.locked else NO_SIGNAL

    def _signal_in_phase(self, polarity: int) -> int:
        if self._block.locked:
            return NO_SIGNAL
        return signals.HEARD_IN_PHASE[polarity].get(self._block.phase, NO_SIGNAL)

    def _may_be_receipt(self) -> bool:
        """A receipt is sent once the request has ended."""
        return self._request_sent and not self.wires.overlapped

    def _crossed_departure(self) -> bool:
        """The pulse began before the far end could know of our train."""
        return self._told_phase != states.SENDER_RED or self.wires.overlapped

    # Sending.

    def send(self, now: int, message: int, hurry: bool) -> int:
        """Begin a pulse if one is due. Returns how long the line can then be left alone."""
        block = self._block
        timers = self._timers
        signal = self._next_signal()
        by_button = NO_SIGNAL < signal < signals.RECEIPT
        if by_button and not self._pressed:
            # A set does not listen while it sends. So a far press at the same moment goes first.
            timers.start(_LISTEN, now, self._listen_ms)
        self._pressed = by_button
        if signal and self.wires.is_free() and not (by_button and timers.is_running(_LISTEN)):
            self._begin(signal)
        if block.events:
            return 0  # the lamps must follow
        return timers.time_left_ms(now, self.wires.rest_ms())

    def _next_signal(self) -> int:
        block = self._block
        if block.phase != self._told_phase and block.phase in signals.SENT_IN_PHASE:
            return signals.SENT_IN_PHASE[block.phase]
        if self._accident.owed:
            return signals.ACCIDENT
        if block.operation < states.ACCIDENT and not self._request_sent:
            return block.operation
        return NO_SIGNAL

    def _begin(self, signal: int) -> None:
        block = self._block
        if signal in (signals.RECEIPT, signals.DEPARTURE):
            self._told_phase = block.phase
        elif signal == signals.ACCIDENT:
            self._accident.owed = False
        elif reason := conditions.against_own_now(block, signal):
            block.give_up(reason)  # things have changed since the press
            return
        elif signal == signals.REQUEST:
            self._request_sent = True
            self._accident.forget_minus()
        else:
            self._departure_due = signal == signals.ACCEPT
            far_end.confirm(block)
        self._sent = signal
        self.wires.send(signals.POLARITY[signal])

    def check_word(self) -> int:
        """For state_check.py."""
        word = self.up ^ self.unanswered ^ self._shortest_ms ^ self._longest_ms ^ self._receipt_ms
        word ^= self._listen_ms ^ self._sent ^ self._request_sent ^ self._told_phase
        word ^= self._departure_due ^ self.wires.check_word() ^ self._accident.check_word()
        return word ^ self._pressed ^ self._timers.check_word()
