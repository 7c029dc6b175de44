"""One processor's dealings with the other, in the order in which a scan has them."""

from binascii import crc32
from struct import calcsize, pack

from .. import events, timing
from ..block.message import Message
from ..timing import TICKS_MASK, elapsed
from . import report as fields
from .comparison import SILENCE, STATE, Comparison
from .presses import Presses
from .report import LAYOUT, MARK, Report
from .wire import BAUD, TwinWire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..accident_gate import AccidentGate
    from ..block.logic import Block
    from ..contacts import Contacts
    from ..hardware import Hardware, Serial
    from ..settings import Settings
    from .automatic_offer import AutomaticOffer

_NO_OFFERS = bytes(3)


class Twin:
    def __init__(
        self,
        board: "Hardware",
        settings: "Settings",
        seed: bytes,
        line: "Serial | None",
        parts: "tuple[Contacts, Block, AccidentGate]",
    ) -> None:
        self._contacts, self._block, self._gate = parts
        uart = board.open_serial(1, BAUD, settings.pins["twin_tx"], settings.pins["twin_rx"])
        self.wire = TwinWire(uart, line, settings.lane)
        self.presses = Presses(self._block.events)
        self.comparison = Comparison(settings.timeout_ms, self._block.events)
        self.report = Report(bytes(calcsize(LAYOUT)))  # the last that was heard
        self.heard = False  # lately
        self.stranger: Report | None = None  # the last, if another station's or of our own lane
        self.link_strained = False  # so the twin, which may carry its frames, should not stall
        self.aside = b""  # goes with each report
        self.automatic: AutomaticOffer | None = None  # if the block works its own buttons

        self._mark = MARK | settings.lane
        self._twins_mark = MARK | 3 - settings.lane
        self._station = crc32((settings.station + "\0" + settings.neighbour).encode()) & 0xFFFF
        self._session = crc32(seed) & TICKS_MASK | 1
        self._holding = False  # a far operation has been held back
        self._heard_at = self._sent_at = board.now()
        self._sent = -1  # the contacts and the state, in one word
        self._sent_offers = -1

    # It stands between the link and the gate.

    def hear(self, word: int, in_time: bool) -> None:
        """While a press awaits the twin, a new far operation is treated as a lost frame.

        Or it could come before the press in one lane, and after it in the other.
        """
        self._holding = False
        if self.presses.undecided:
            far = Message(word)
            is_new = far.operation_number != self._block.answered_number
            self._holding = is_new and far.operation != 0
        elif self.automatic and self.heard:
            self._holding = self.automatic.holds_back(word, self.report)
        if not self._holding:
            self._gate.hear(word, in_time)

    def link_lost(self) -> None:
        self._gate.link_lost()

    def far_end_started(self) -> None:
        self._gate.far_end_started()

    # Each full scan calls these.

    def listen(self, now: int) -> int:
        """Take the twin's report. Returns the buttons that are to act now."""
        if data := self.wire.take_report():
            self._take(now, Report(data))
        self.heard = self.heard and elapsed(now, self._heard_at) < timing.TWIN_SILENT_MS
        if not self.presses.offered:
            return 0
        offers = self.report.offers if self.heard else _NO_OFFERS
        return self.presses.agreed(now, self._contacts.closed, offers)

    def give_automatic(self, now: int) -> None:
        if self.automatic:
            self.automatic.attend(now, self.report if self.heard else None)

    def allows_permit(self, now: int) -> bool:
        """Compare the two, and lock on a lasting difference."""
        comparison = self.comparison
        twin = self.report if self.heard else None
        comparison.compare(now, self._contacts.closed, self._state(), twin)
        if comparison.lasting:
            silent = comparison.lasting & SILENCE
            self._block.twin_failed(events.TWIN_IS_SILENT if silent else events.TWINS_DIFFER)
        # An erase silences a sound twin for a while, and an accident restore is for the state.
        against_accident = comparison.doubtful & ~SILENCE | comparison.lasting
        self._block.twins_differ = against_accident & ~STATE != 0
        if comparison.doubtful or self._holding:
            return False
        return self.heard and self.report.state & fields.WANTS_PERMIT != 0

    def tell(self, now: int) -> int:
        """Send a report if one is due. Returns how long the twin can then be left alone."""
        closed, state, offers = self._contacts.closed, self._state(), self.presses.offers
        word = closed << 8 | state
        automatic = self.automatic.shown() if self.automatic else 0
        offers_word = automatic << 12 | offers[0] << 8 | offers[1] << 4 | offers[2]
        period_ms = timing.OFFER_REPEAT_MS if offers_word else timing.TWIN_REPORT_MS
        is_news = word != self._sent or offers_word != self._sent_offers
        if is_news or elapsed(now, self._sent_at) >= period_ms:
            self._sent, self._sent_offers, self._sent_at = word, offers_word, now
            who = (self._mark | automatic << fields.OPERATION_AT, self._station, self._session)
            self.wire.send_report(pack(LAYOUT, *who, closed, state, bytes(offers), self.aside))
        return period_ms

    # For the journal, which chooses when to stall the processor.

    def is_busy(self) -> bool:
        return self.heard and self.report.state & (fields.BUSY | fields.WANTS_PERMIT) != 0

    def is_saving_accident(self) -> bool:
        return self.report.state & fields.SAVING_ACCIDENT != 0

    def _take(self, now: int, report: Report) -> None:
        is_twin = report.mark == self._twins_mark and report.station == self._station
        self.stranger = None if is_twin else report
        if not is_twin:
            return
        if report.session != self.report.session:
            self._block.events.append((events.TWIN_STARTED, 0, 0))
            self._block.twin_failed(events.TWIN_HAS_STARTED)
        self.report = report
        self.heard = True
        self._heard_at = now

    def _state(self) -> int:
        block = self._block
        exchanging = block.operation or block.verdict or (block.link_up and block.warning_unheard)
        busy = exchanging or self.presses.offered or self.link_strained
        return (
            block.phase
            | (fields.LOCKED if block.locked else 0)
            | (fields.LINK_UP if block.link_up else 0)
            | (fields.WANTS_PERMIT if block.permit() else 0)
            | (fields.BUSY if busy else 0)
            | (fields.SAVING_ACCIDENT if self._gate.holds_permit else 0)
        )

    def check_word(self) -> int:
        """For state_check.py. A fault in the wire can only spoil frames and reports."""
        word: int = self.heard ^ self._mark ^ self._twins_mark ^ self._station ^ self._session
        word ^= self._holding ^ self._heard_at ^ self._sent_at ^ self._sent ^ self._sent_offers
        word ^= self.presses.check_word() ^ self.comparison.check_word()
        if self.automatic:
            word ^= self.automatic.check_word()
        return word ^ self.report.check_word()
