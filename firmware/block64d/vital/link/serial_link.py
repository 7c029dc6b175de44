"""The link: hands the block logic only messages that are authentic, fresh and in order.

Every frame has a stamp, the sender's session and frame counter, and echoes the newest stamp heard
from the other end. A frame that echoes a stamp of ours was made after that stamp was. So our own
clock bounds its age, and a break in either direction brings both ends down. See docs/link.md.
"""

from array import array
from binascii import crc32
from hashlib import sha256
from struct import unpack_from

from .. import const
from ..block.message import SECTION_AT, SECTION_FITTED
from ..settings import FRAME_BYTES, SECTIONS, Settings
from ..timing import ATTEND_MS, OPERATION_MARGIN_MS, TICKS_MASK, elapsed
from . import channel as causes
from .channel import Channel
from .frame import (
    ADDRESSED,
    COUNTER_MASK,
    FROM_PRIORITY,
    HEARS_CHANNEL,
    PROTOCOL,
    PROTOCOL_AT,
    SESSION_MASK,
    VIETNAM,
    Codec,
    Frame,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..hardware import Listener, Serial

NO_SESSION = 0
# The times of this many frames are kept. The gap between frames makes them span a time-out.
_HISTORY = const(128)
_SHORTEST_GAP_MS = const(15)
_OLDEST_OPERATION = const(255)
# A channel sits out for this long after bad input.
_PAUSE_MS = const(18)
# A scan takes longer than this to come to `receive`, so it may begin before a frame's last byte.
_HEAD_START_MS = const(1)


class SessionExhaustedError(Exception):
    """The frame counter has come full circle, so that recorded frames would be fresh again."""


class Link:
    def __init__(
        self, settings: Settings, serials: "list[Serial]", seed: bytes, listener: "Listener"
    ) -> None:
        """`seed` must differ at every start."""
        self.channels = [Channel(serial) for serial in serials]
        self.up = False
        self.whole_in_ms = ATTEND_MS  # sooner, while a frame is arriving
        self.bad_reads = 0  # each leaves garbage; whoever collects it resets this
        self.round_trip_ms = 0  # from a frame of ours to its first echo
        self.echo_counter = 0  # of the far end's frame that was heard last
        # Both ends name and age an operation by its proposer's `echo_counter` before the button.
        self.own_operation_stamp = 0
        self.far_operation_stamp = 0

        self._listener = listener
        self._codec = Codec(settings)
        self._timeout_ms = settings.timeout_ms
        self._heartbeat_ms = settings.heartbeat_ms
        self._frame_ms = settings.frame_ms
        self._gap_ms = max(settings.frame_ms, _SHORTEST_GAP_MS, self._timeout_ms // _HISTORY + 1)
        # With two processors, one change after another must leave the twin room for its frame.
        self._twins_turn_ms = settings.turn_ms - settings.frame_ms
        self._sent_news = False
        self._flags = (FROM_PRIORITY if settings.priority else 0) | (
            VIETNAM if settings.rules == "vietnam" else 0
        )
        # These go with every message.
        self._section = SECTIONS.index(settings.section) << SECTION_AT
        self._section |= SECTION_FITTED if "section" in settings.pins else 0

        session, counter = unpack_from(">II", sha256(seed).digest())
        self.session: int = session % SESSION_MASK + 1
        self._counter: int = counter & COUNTER_MASK  # of the last frame sent
        self._first_counter = self._counter
        self._sent_at = array("i", [0] * _HISTORY)
        self._remembered = 0
        self._last_sent_at = 0
        self.last_message = -1
        self._greeting_due = True
        # Frames sent since the link was lost or the far session changed.
        self._sent_since_break = 0

        self._far_session = NO_SESSION
        self._far_counter = 0
        # The newest frame of ours that has been echoed.
        self._fresh_counter = 0
        self._fresh_at = 0
        self._echo_session = NO_SESSION
        self._echo_at = 0

    def due(self, now: int) -> bool:
        """Whether `receive` has anything to do. Every scan asks, so it is kept short."""
        self.whole_in_ms = ATTEND_MS
        for channel in self.channels:
            missing = channel.wanted - channel.serial.any()
            if missing <= 0:
                self.whole_in_ms = 0
                return True
            if missing != channel.missing:
                channel.missing = missing
                if missing < FRAME_BYTES:
                    self.whole_in_ms = missing * self._frame_ms // FRAME_BYTES - _HEAD_START_MS
                    if self.whole_in_ms <= 0:
                        return True
        return self.up and (now - self._fresh_at) & TICKS_MASK >= self._timeout_ms

    def receive(self, now: int) -> bool:
        """Take what has come. True if anything may have changed.

        Once it has, a second channel waits for the next scan, which keeps this one short.
        """
        changed = False
        timeout = self._timeout_ms
        if self.up and elapsed(now, self._fresh_at) >= timeout:
            self._break()
            self._explain_loss(now)
            self._listener.link_lost()
            changed = True
        for channel in self.channels:
            if channel.paused():
                channel.resume()
            elif not changed and channel.ready():
                for signed in channel.read():
                    frame = self._authenticate(signed, channel)
                    if frame:
                        self._take(frame, channel, now)
                        changed = True
                if channel.trouble != causes.SILENT:
                    channel.pause()
                    self.bad_reads += 1
        return changed

    def time_left_ms(self, now: int) -> int:
        """Until the time-out, if nothing more comes."""
        return self._timeout_ms - elapsed(now, self._fresh_at)

    def send(self, now: int, message: int, hurry: bool) -> int:
        """Send a frame if one is due. Returns how long the link can then be left alone."""
        if not self._remembered or self._next_frame_ms(now, message, hurry) <= 0:
            self._transmit(now, message)
        rest_ms = self._next_frame_ms(now, message, hurry)
        for channel in self.channels:
            if channel.paused():
                rest_ms = min(rest_ms, _PAUSE_MS)
        return rest_ms

    def _next_frame_ms(self, now: int, message: int, hurry: bool) -> int:
        """As soon as the line allows on a change, else at each heartbeat."""
        if message != self.last_message or self._greeting_due:
            period_ms = self._gap_ms + (self._twins_turn_ms if self._sent_news else 0)
        elif self.up and (hurry or 2 * elapsed(now, self._fresh_at) > self._timeout_ms):
            # More frames give an exchange, or a failing link, more chances before the time-out.
            period_ms = max(self._heartbeat_ms // 2, self._gap_ms)
        else:
            period_ms = self._heartbeat_ms
        return period_ms - elapsed(now, self._last_sent_at)

    def _transmit(self, now: int, message: int) -> None:
        self._counter = (self._counter + 1) & COUNTER_MASK
        if self._counter == self._first_counter:
            raise SessionExhaustedError
        self._sent_at[self._counter % _HISTORY] = self._last_sent_at = now
        self._remembered = min(self._remembered + 1, _HISTORY)
        self._sent_since_break = min(self._sent_since_break + 1, _HISTORY)
        self._sent_news = message != self.last_message or self._greeting_due
        self.last_message = message
        self._greeting_due = False

        flags = self._flags
        if self._echo_session == self._far_session != NO_SESSION:
            flags |= ADDRESSED
        for index, channel in enumerate(self.channels):
            channel.up = channel.up and elapsed(now, channel.up_at) < self._timeout_ms
            channel.heard = channel.heard and elapsed(now, channel.heard_at) < self._timeout_ms
            if channel.heard:
                flags |= HEARS_CHANNEL[index]
        age = min((self.echo_counter - self.own_operation_stamp) & COUNTER_MASK, _OLDEST_OPERATION)
        data = self._codec.encode(
            Frame(
                flags,
                self.session,
                self._counter,
                self._echo_session,
                self.echo_counter,
                message | self._section,
                age,
            )
        )
        for channel in self.channels:
            channel.serial.write(data)

    def _authenticate(self, signed: bytes, channel: Channel) -> "Frame | None":
        """The frame if our neighbour made it. Otherwise its cause is counted."""
        protocol = signed[0] >> PROTOCOL_AT
        if protocol != self._codec.protocol:
            known = PROTOCOL <= protocol <= PROTOCOL + 2
            cause = causes.WRONG_PROCESSORS if known else causes.WRONG_PROTOCOL
        elif signed[1] != self._codec.section_tag:
            cause = causes.WRONG_NEIGHBOUR
        elif (frame := self._codec.decode(signed)) is None:
            cause = causes.WRONG_KEY
        elif not (frame.flags ^ self._flags) & FROM_PRIORITY:
            cause = causes.LOOPED if frame.session == self.session else causes.WRONG_NEIGHBOUR
        elif (frame.flags ^ self._flags) & VIETNAM:
            cause = causes.WRONG_RULES
        elif self._section and (frame.message ^ self._section) >> SECTION_AT & 3:
            cause = causes.WRONG_SECTION
        elif self._section and not (frame.message | self._section) & SECTION_FITTED:
            cause = causes.NO_SECTION_CONTACT
        else:
            return frame
        channel.count(cause)
        return None

    def _take(self, frame: Frame, channel: Channel, now: int) -> None:
        channel.heard = True
        channel.heard_at = now
        self._choose_echo(frame, now)
        # How many frames we have sent since the one that is echoed.
        behind = (self._counter - frame.echo_counter) & COUNTER_MASK
        if frame.echo_session != self.session or self._age(behind, now) >= self._timeout_ms:
            channel.count(self._why_stale(frame, now))
            channel.late_ms = self._age(behind, now) if behind < self._remembered else 0
            return
        self._count_fresh(frame, channel, now)

        if self.up and frame.session == self._far_session:
            if not _is_after(frame.counter, self._far_counter):
                return
        elif behind >= self._sent_since_break:
            return  # it may be older than a frame that we took before the break
        elif frame.session != self._far_session:
            self._break()
            self._far_session = frame.session
            self._greeting_due = True
            self._listener.far_end_started()
        self._echo(frame, now)
        if frame.flags & ADDRESSED:
            self._deliver(frame, behind, now)

    def _deliver(self, frame: Frame, behind: int, now: int) -> None:
        age = self._age(behind, now)
        if not self.up or age < elapsed(now, self._fresh_at):
            self._fresh_counter = frame.echo_counter
            self._fresh_at = self._sent_at[frame.echo_counter % _HISTORY]
            self.round_trip_ms = age
        self.up = True
        self._far_counter = frame.counter
        self.far_operation_stamp = (frame.echo_counter - frame.operation_age) & COUNTER_MASK
        operation_age = self._age(behind + frame.operation_age, now) + OPERATION_MARGIN_MS
        self._listener.hear(frame.message, operation_age < self._timeout_ms)

    def _age(self, behind: int, now: int) -> int:
        """The age of a frame of ours. One that is no longer remembered has timed out."""
        if behind >= self._remembered:
            return self._timeout_ms
        return elapsed(now, self._sent_at[(self._counter - behind) % _HISTORY])

    def _why_stale(self, frame: Frame, now: int) -> int:
        """Tell a far end that does not hear us from a frame that was held back or replayed."""
        if not self._section and frame.message >> SECTION_AT & 3:
            return causes.WRONG_SECTION  # it checks the section, so it will never answer us
        if not frame.flags & (HEARS_CHANNEL[0] | HEARS_CHANNEL[1]):
            return causes.UNHEARD
        if frame.echo_session != self.session:
            # Just after a start, the far end still answers our last session.
            first = self._remembered - 1
            unheard = first < 0 or self._age(first, now) < self._timeout_ms
        else:
            # Its frames go on but its echo stands still, and its own time-out has yet to end.
            unheard = frame.echo_counter == self._fresh_counter and _is_after(
                frame.counter, self._far_counter
            )
        return causes.UNHEARD if unheard else causes.STALE

    def _explain_loss(self, now: int) -> None:
        """A channel that brought good frames up to the time-out was not silent."""
        slow = 2 * self.round_trip_ms > self._timeout_ms
        for channel in self.channels:
            if channel.up and 2 * elapsed(now, channel.up_at) < 3 * self._heartbeat_ms:
                channel.trouble = causes.STALE if slow else causes.UNHEARD

    def _count_fresh(self, frame: Frame, channel: Channel, now: int) -> None:
        # A slow channel may still carry the session that the other has left behind.
        if channel.up and frame.session == channel.last_session:
            if not _is_after(frame.counter, channel.last_counter):
                channel.count(causes.REPEATED)
                return
            channel.count(causes.LOST, (frame.counter - channel.last_counter - 1) & COUNTER_MASK)
        channel.count(causes.GOOD)
        channel.last_session = frame.session
        channel.last_counter = frame.counter
        channel.up = True
        channel.up_at = now
        channel.far_end_hears = bool(frame.flags & HEARS_CHANNEL[self.channels.index(channel)])

    def _choose_echo(self, frame: Frame, now: int) -> None:
        """Stale frames are echoed too, or a link that is down could never come up."""
        if frame.session == self._echo_session:
            outdated = elapsed(now, self._echo_at) >= self._timeout_ms
            if outdated or _is_after(frame.counter, self.echo_counter):
                self._echo(frame, now)
        elif not self.up:
            self._echo(frame, now)

    def _echo(self, frame: Frame, now: int) -> None:
        if frame.session != self._echo_session:
            self._greeting_due = True
        self._echo_session = frame.session
        self.echo_counter = frame.counter
        self._echo_at = now

    def _break(self) -> None:
        self.up = False
        self._sent_since_break = 0

    def check_word(self) -> int:
        """For state_check.py. A fault in a channel or the codec can only spoil frames."""
        word: int = crc32(self._sent_at) & TICKS_MASK
        word ^= self._timeout_ms ^ self._heartbeat_ms ^ self._frame_ms ^ self._gap_ms ^ self._flags
        word ^= self.up ^ self.session ^ self._counter ^ self._first_counter ^ self._remembered
        word ^= self._last_sent_at ^ self.last_message ^ self._greeting_due ^ self._sent_since_break
        word ^= self._far_session ^ self._far_counter ^ self._fresh_counter ^ self._fresh_at
        word ^= self._echo_session ^ self.echo_counter ^ self._echo_at
        return (
            word ^ self.own_operation_stamp ^ self._twins_turn_ms ^ self._sent_news ^ self._section
        )


def _is_after(counter: int, other: int) -> bool:
    return 0 < (counter - other) & COUNTER_MASK <= COUNTER_MASK >> 1
