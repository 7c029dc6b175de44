"""With automatic block, a lane gives an operation only when its twin has called for it too."""

from .. import timing
from ..block import states
from ..block.message import OPERATION_AT
from . import report as fields

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..section.automatic import AutomaticBlock
    from .report import Report


class AutomaticOffer:
    def __init__(self, block: "AutomaticBlock") -> None:
        self._block = block
        self._operation = states.NO_OPERATION
        self._ready_at = 0

    def shown(self) -> int:
        """For the twin: the operation that is on offer, or has been given."""
        return self._block.operation or self._operation

    def attend(self, now: int, twin: "Report | None") -> None:
        """`twin` is None while it is silent.

        An offer outlasts its cause a little, as a press does, since the twin may have taken it up.
        """
        block = self._block
        if ready := block.ready():
            self._operation, self._ready_at = ready, now
        operation = self._operation
        if not operation:
            return
        if block.against(operation) or timing.elapsed(now, self._ready_at) >= timing.OFFER_MS:
            self._operation = states.NO_OPERATION
        elif twin and (twin.operation == operation or self._has_done(twin)):
            block.give_agreed(operation)
            self._operation = states.NO_OPERATION

    def holds_back(self, word: int, twin: "Report") -> bool:
        """A far request that crosses our offer of one waits, unless the twin has taken it."""
        crosses = self._operation == word >> OPERATION_AT & 7 == states.REQUEST
        return crosses and twin.state & fields.PHASE != states.RECEIVER_YELLOW

    def _has_done(self, twin: "Report") -> bool:
        at_rest_in = twin.state & (fields.PHASE | fields.LOCKED | fields.BUSY)
        return at_rest_in == states.OWN_MOVES[self._operation][self._block.phase]

    def check_word(self) -> int:
        """For state_check.py."""
        return self._operation ^ self._ready_at
