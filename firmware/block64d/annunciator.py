"""Draws the officer's attention: the bell, the alarm lamp and the accident counter."""

from .vital import const, events, pins, timing
from .vital.block import conditions, states
from .vital.outputs import OutputGroup
from .vital.timers import Timers
from .vital.timing import FLASH_PERIOD_MS, GAP_MS, elapsed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .board.interface import Board
    from .vital.instrument import Instrument

ALARM_DARK = 0
ALARM_FLASHING = 1
ALARM_STEADY = 2

# Timers. Those from 0 to 2 watch the button of that index for sticking.
_REMINDER = const(3)
# Strokes that may wait their turn, so that a burst of events cannot ring for minutes.
_MOST_STROKES_OWED = const(4)


class Pulses:
    """An output that gives pulses of one length, one after another with a gap between."""

    def __init__(self, length_ms: int) -> None:
        self.owed = 0
        self.held = False  # on without a break; pulses wait
        self.busy = False  # on, or in the gap
        self._length_ms = length_ms
        self._on = False
        self._since = 0

    def level(self, now: int) -> bool:
        if self.held:
            self._on = self.busy = True
            self._since = now - self._length_ms  # so that it stops as soon as it is let go
        elif self._on:
            if elapsed(now, self._since) >= self._length_ms:
                self._on = False
                self._since = now
        elif not self.busy or elapsed(now, self._since) >= GAP_MS:
            self._on = self.busy = self.owed > 0
            self.owed -= self._on
            self._since = now
        return self._on


class Annunciator:
    def __init__(self, board: "Board", instrument: "Instrument") -> None:
        settings = instrument.settings
        self.alarm = ALARM_STEADY
        self.stuck_buttons = 0
        self.bell = Pulses(timing.STROKE_MS)
        self._counter = Pulses(timing.COUNT_MS)
        self._outputs = OutputGroup(board, settings.pins, pins.BELL | pins.ALARM | pins.COUNTER)
        self._instrument = instrument
        self._timers = Timers()
        self._rings = _ringing_events(settings.bell)
        self._reminders = {
            states.RECEIVER_YELLOW: timing.REQUEST_REMINDER_MS,
            states.SENDER_GREEN: (
                timing.VIETNAM_GREEN_REMINDER_MS
                if settings.rules == "vietnam"
                else timing.GREEN_REMINDER_MS
            ),
            states.RECEIVER_ARRIVED: timing.ARRIVAL_REMINDER_MS,
        }
        # Two processors flashing one lamp by their own clocks could make it look steady.
        self._flash_ms = 0 if settings.lane == 2 else FLASH_PERIOD_MS // 2
        self._buttons = 0
        self._phase = instrument.block.phase

    def attend(self, now: int) -> None:
        """Often, and after each full scan while its news is there. It adds news of its own."""
        instrument = self._instrument
        block = instrument.block
        closed = instrument.contacts.closed
        if closed & pins.BUTTONS != self._buttons:
            self._time_buttons(now, closed & pins.BUTTONS)
        if block.phase != self._phase:
            self._time_phase(now, block.phase)
        stroke = False
        for timer in self._timers.take_due(now):
            if timer == _REMINDER:
                instrument.news.append((events.REMINDER, self._phase, 0))  # rule 13
                stroke = True
            else:
                instrument.news.append((events.BUTTON_STUCK, timer, 0))
                self.stuck_buttons |= 1 << timer
        for kind, subject, _ in instrument.news:
            stroke = stroke or (kind, subject) in self._rings
            self._counter.owed += kind == events.ACCIDENT_COUNTED
        if stroke:
            self.bell.owed = min(self.bell.owed + 1, _MOST_STROKES_OWED)
        self.bell.held = block.wait == states.CALLED

        no_line = not block.link_up or (instrument.pulses and instrument.pulses.unanswered)
        if block.locked or no_line or self.stuck_buttons or ~closed & pins.CASE_SHUT:
            self.alarm = ALARM_STEADY
        else:
            self.alarm = ALARM_FLASHING if conditions.held(block) else ALARM_DARK
        self._drive(now)

    def _time_buttons(self, now: int, buttons: int) -> None:
        self._buttons = buttons
        self.stuck_buttons &= buttons
        for index in range(3):
            may_stick = bool((buttons & ~self.stuck_buttons) >> index & 1)
            self._timers.run_while(may_stick, index, now, timing.STUCK_BUTTON_MS)

    def _time_phase(self, now: int, phase: int) -> None:
        self._phase = phase
        self._timers.stop(_REMINDER)
        if phase in self._reminders:
            self._timers.start(_REMINDER, now, self._reminders[phase])

    def _drive(self, now: int) -> None:
        wanted = 0
        alarm = self.alarm
        if alarm and (alarm == ALARM_STEADY or now % FLASH_PERIOD_MS < self._flash_ms):
            wanted |= pins.ALARM
        bell = self.bell
        if (bell.busy or bell.owed or bell.held) and bell.level(now):
            wanted |= pins.BELL
        counter = self._counter
        if (counter.busy or counter.owed) and counter.level(now):
            wanted |= pins.COUNTER
        self._outputs.show(wanted)


def _ringing_events(bell: str) -> set[tuple[int, int]]:
    """The kind and subject of each event that gives a stroke."""
    rings = {
        (events.CARRIED_OUT, operation)
        for operation in states.FAR_MOVES
        if operation != states.SECOND_ACCIDENT
    }
    rings.add((events.DEPARTURE_HEARD, 0))
    rings.add((events.LOCKED, 0))
    rings.add((events.PULSE_HEARD, states.ACCIDENT))
    rings.add((events.CONFIRMED, states.REQUEST) if bell == "relay" else (events.DEPARTED, 0))
    return rings
