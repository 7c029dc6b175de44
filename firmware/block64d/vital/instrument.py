"""One scan: pins, settled contacts, the block logic and the link, then permit, lamps and frame.

Nothing else can give a permit or send a frame. The bell and the journal only read what is here.
"""

from . import const, events, pins, state_check
from .accident_gate import AccidentGate
from .block import states
from .block.logic import Block
from .contacts import Contacts
from .outputs import OutputGroup, PermitPin
from .rule_timers import RuleTimers
from .settings import Settings
from .timing import ATTEND_MS, SCAN_MS, STALL_MS, TICKS_MASK, elapsed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .hardware import Hardware, Serial
    from .link.pulses.pulse_line import PulseLine
    from .link.serial_link import Link
    from .section.watch import SectionWatch
    from .twin.twin import Twin

# Contacts that are settling change only the first parts of the state check: they and the timers.
_STIRRED_PARTS = const(2)


class Instrument:
    def __init__(self, board: "Hardware", settings: Settings, seed: bytes) -> None:
        """`seed` must differ at every start."""
        self.settings = settings
        self._clock = board.now
        self.permit = False
        self.permit_pin = PermitPin(board, settings.pins)
        self.lamps = OutputGroup(board, settings.pins, pins.LAMPS)
        back = pins.BACK_CONTACTS_OF_LANE_2 if settings.lane == 2 else ()
        self.contacts = Contacts(board, settings.pins, back)
        self.section: SectionWatch | None = None
        if settings.section == "none":
            self.block = Block(settings.priority, settings.rules == "vietnam")
        else:
            from .section import watch

            self.section = watch.SectionWatch(settings)
            self.block = self.section.block
        self.gate = AccidentGate(self.block)
        serials = [
            board.open_serial(
                index, settings.baud, settings.pins[name + "_tx"], settings.pins[name + "_rx"]
            )
            for index, name in enumerate(("link1", "link2"))
            if name + "_tx" in settings.pins
        ]
        self.twin: Twin | None = None
        if settings.lane:
            self.twin = self._meet_twin(board, seed, serials)
        self.pulses: PulseLine | None = None
        self.link = self._open_line(board, seed, serials)
        # What happened, for the caller to take. It is no part of the state.
        self.news: list[tuple[int, int, int]] = []

        self._timers = RuleTimers(self.block, self.contacts, self.link, settings.operation_ms)
        self._message = self.block.message()
        self._attended_at = board.now()
        self._rest_ms = 0  # until the next scan that must attend to everything
        self._timers.follow(self._attended_at, self.permit)
        self.check = state_check.StateCheck(
            (self.contacts.check_word, state_check.CorruptContactsError),
            (self._timers.check_word, state_check.CorruptTimersError),
            (self.block.check_word, state_check.CorruptLogicError),
            (self.link.check_word, state_check.CorruptLinkError),
            (self.check_word, state_check.CorruptScanError),
        )
        if self.twin:
            self.check.add(self.twin.check_word, state_check.CorruptTwinError)

    def _meet_twin(self, board: "Hardware", seed: bytes, serials: "list[Serial]") -> "Twin":
        from .twin.twin import Twin

        settings = self.settings
        parts = (self.contacts, self.block, self.gate)
        twin = Twin(board, settings, seed, serials[0] if serials else None, parts)
        if self.section and self.section.automatic:
            from .twin.automatic_offer import AutomaticOffer

            twin.automatic = AutomaticOffer(self.section.automatic)
        return twin

    def _open_line(
        self, board: "Hardware", seed: bytes, serials: "list[Serial]"
    ) -> "Link | PulseLine":
        """Only the kind that is used is loaded."""
        if self.settings.line == "pulses":
            from .link.pulses import pulse_line

            self.pulses = pulse_line.PulseLine(board, self.settings, self.contacts, self.block)
            return self.pulses
        from .link import serial_link

        if self.twin:
            serials = self.twin.wire.channels(self.settings.channels)
        return serial_link.Link(self.settings, serials, seed, self.twin or self.gate)

    def scan(self, now: int) -> bool:
        """False for a short scan: one that found nothing new, and at most drove the permit."""
        stirring = self.contacts.sample(now)
        rested_ms = (now - self._attended_at) & TICKS_MASK
        twin = self.twin
        news = (twin is not None and twin.wire.sort()) or self.link.due(now)
        # The second limit holds even if the first is corrupt.
        due = news or rested_ms >= self._rest_ms or rested_ms >= ATTEND_MS
        if due and self._permit_stands(now):
            # Two long scans would leave a gap in the permit, and one would delay its end.
            contacts = self.contacts
            due = contacts.step_ms <= STALL_MS and contacts.touching & pins.TRACK_CLEAR != 0
        if not (stirring or due or self.permit):
            return False
        self.check.test()
        moved = 0
        if stirring:
            if not (twin and twin.presses.undecided):  # such a press keeps its date
                self._timers.date_press(now)
            moved = self.contacts.settle()
        if due or moved or self.contacts.missed:
            self._attend(now, moved)
            self.check.keep()
            ended = self._clock()
            if elapsed(ended, now) > SCAN_MS and self._permit_stands(ended):
                self.permit_pin.drive(True)  # the next scan's edge is late already
            return True
        self.permit_pin.drive(self.permit)
        if stirring:
            self.check.keep(_STIRRED_PARTS)
        return False

    def free_ms(self) -> int:
        """From the last scan until a contact may settle or a frame be whole. Only a hint."""
        settles, whole = self.contacts.settles_in_ms, self.link.whole_in_ms
        return settles if settles < whole else whole

    def accident_saved(self, now: int) -> None:
        """The caller has made the news durable, as `gate.unsaved` asked. That may have stalled."""
        self.check.test()
        self.gate.unsaved = False
        self._timers.excuse_stall(now, self.permit)
        self.check.keep()

    def _permit_stands(self, now: int) -> bool:
        """Whether the last full scan's permit may have an edge with no look at the frames."""
        recent = self.permit and elapsed(now, self._attended_at) < 2 * ATTEND_MS
        return recent and self.link.time_left_ms(now) > 0

    def _edge_cannot_wait(self, now: int, moved: int) -> bool:
        """For the rest of a full scan, of which taking a frame is the longest part."""
        step_ms = self.contacts.step_ms
        return step_ms > STALL_MS or ((moved != 0 or step_ms > SCAN_MS) and self.link.due(now))

    def _attend(self, now: int, moved: int) -> None:
        block = self.block
        twin = self.twin
        # Time-outs first and trains next, so that no message or button gets ahead of them.
        timed_out = self._timers.run_out(now, moved, self.permit)
        section = self.section
        if section:
            section.run_out(now)
        if moved & ~pins.BUTTONS:
            self._sense()
        if self._permit_stands(now) and self._edge_cannot_wait(now, moved):
            self.permit_pin.drive(block.permit())
        heard = self.link.receive(now)
        if moved & pins.BUTTONS:
            self._press(now, moved & self.contacts.closed)
        permit_before = self.permit
        allowed = not self.gate.holds_permit
        if twin:
            if agreed := twin.listen(now):
                self._act(agreed)
            allowed &= twin.allows_permit(now)
        if section and section.automatic and not self.gate.holds_permit:
            if twin:
                twin.give_automatic(now)
            else:
                section.automatic.give()

        self.permit = allowed and block.permit()
        self.permit_pin.drive(self.permit)
        self.lamps.show(block.lamps())
        if timed_out or moved or heard or block.events or self.permit != permit_before:
            self._timers.follow(now, self.permit)
            self._message = block.message()
            self.news += block.events
            block.events.clear()
        if self.gate.unsaved:
            rest_ms = 0
        else:
            hurry = block.operation + block.verdict != 0
            rest_ms = self.link.send(now, self._message, hurry)
        if twin:
            rest_ms = min(rest_ms, twin.tell(now))
        if section:
            rest_ms = section.follow(now, rest_ms)
        self._attended_at = now
        self._rest_ms = self._timers.time_left_ms(now, rest_ms)

    def _sense(self) -> None:
        closed = self.contacts.closed
        clearing = self.contacts.touching & ~closed & pins.TRACK_CLEAR
        self.block.sense(closed | pins.TRACK_CLEARING if clearing else closed)

    def _press(self, now: int, just_closed: int) -> None:
        block = self.block
        if just_closed & pins.ACCIDENT_BUTTON and not self.twin:
            block.events.append((events.ACCIDENT_COUNTED, 0, 0))  # rule 8: refused ones too
        for index in range(3):
            button = just_closed & 1 << index
            if not button:
                continue
            alone = button == self.contacts.closed & pins.BUTTONS
            if not alone:
                block.events.append((events.PRESS_IGNORED, index, events.OTHER_BUTTON_CLOSED))
            if self.twin:
                operation = block.judge_press(button) if alone else states.NO_OPERATION
                self.twin.presses.offer(now, index, operation)
            elif alone:
                self._act(button)

    def _act(self, buttons: int) -> None:
        block = self.block
        for button in (pins.BLOCK_BUTTON, pins.RESTORE_BUTTON, pins.ACCIDENT_BUTTON):
            if buttons & button:
                before = block.operation
                block.press(button)
                if not before and block.operation in states.ACCIDENT_RESTORES:
                    self.gate.unsaved = True

    def check_word(self) -> int:
        """For state_check.py."""
        word = self.permit ^ self._message ^ self._attended_at ^ self._rest_ms
        word ^= self.permit_pin.check_word() ^ self.lamps.check_word()
        if self.section:
            word ^= self.section.check_word()
        return word ^ self.gate.check_word()
