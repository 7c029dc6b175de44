"""What a processor tells its twin. It is as long as a frame, and is wrapped as one."""

from struct import unpack

from ..link.frame import PROTOCOL_AT

MARK = 7 << PROTOCOL_AT  # where a frame has its protocol
# Mark and lane, station, session, contacts, state, an offer for each button, and the aside.
LAYOUT = ">BHIHB3s15s"
# Between mark and lane, with automatic block: the operation that it is ready for, or has given.
OPERATION_AT = 2

# The state: the phase, and these.
PHASE = 7
LOCKED = 1 << 3
LINK_UP = 1 << 4
WANTS_PERMIT = 1 << 5
# These two only tell the twin when to write to its flash.
BUSY = 1 << 6
SAVING_ACCIDENT = 1 << 7


class Report:
    """A report taken apart."""

    def __init__(self, data: bytes) -> None:
        fields = unpack(LAYOUT, data)
        self.mark: int = fields[0] & ~(7 << OPERATION_AT)
        self.operation: int = fields[0] >> OPERATION_AT & 7
        self.station: int = fields[1]
        self.session: int = fields[2]
        self.closed: int = fields[3]
        self.state: int = fields[4]
        self.offers: bytes = fields[5]
        self.aside: bytes = fields[6]  # for diagnosis: the vital code only carries it

    def check_word(self) -> int:
        """For state_check.py."""
        return self.session ^ self.closed ^ self.state ^ self.operation ^ sum(self.offers)
