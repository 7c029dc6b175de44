"""One train, which obeys its signals and knows nothing of the block."""

from block64d_tools.formats.ends import OTHER, Station

# Places along the line, counted from the end that the train sets out from. The line is alike
# from both ends, and each station's track circuit lies between its two signals.
LINE_LENGTH = 1000
TRAIN_LENGTH = 110
EXIT_SIGNAL = 150
SECTION_BEGINS = 250
HOME_SIGNAL = LINE_LENGTH - SECTION_BEGINS
_PLATFORM_BEGINS = LINE_LENGTH - EXIT_SIGNAL
_SHORT_OF_SIGNAL = 10
_SHORT_OF_TRAIN = 25
_START = EXIT_SIGNAL - _SHORT_OF_SIGNAL
_FINISH = LINE_LENGTH - _START + TRAIN_LENGTH
_SPEED_PER_MS = 0.055


class Train:
    def __init__(self, origin: Station) -> None:
        self.origin = origin
        self.head: float = _START
        self.is_moving = False
        self.is_stopped = False  # whatever its signals show

    @property
    def destination(self) -> Station:
        return OTHER[self.origin]

    @property
    def has_left(self) -> bool:
        return self.head >= EXIT_SIGNAL

    @property
    def is_past_home_signal(self) -> bool:
        return self.head >= HOME_SIGNAL

    @property
    def is_at_home_signal(self) -> bool:
        return self.head == HOME_SIGNAL - _SHORT_OF_SIGNAL

    @property
    def is_in_section(self) -> bool:
        """Whether any of it is between the two track circuits."""
        return self.head >= SECTION_BEGINS and self.head - TRAIN_LENGTH < HOME_SIGNAL

    @property
    def middle_from_a(self) -> float:
        middle = self.head - TRAIN_LENGTH / 2
        return middle if self.origin == "A" else LINE_LENGTH - middle

    def occupies(self, station: Station) -> bool:
        """Whether any of it is on that station's track circuit."""
        tail = self.head - TRAIN_LENGTH
        if station == self.origin:
            return self.has_left and tail < SECTION_BEGINS
        return self.is_past_home_signal and tail < _PLATFORM_BEGINS

    def run(
        self, duration_ms: float, exit_is_clear: bool, home_is_clear: bool, facing: "Train | None"
    ) -> None:
        """At the far platform it stops, and is ready to go back. No collision is drawn."""
        limit: float = _FINISH
        if not self.has_left and not exit_is_clear:
            limit = _START
        elif not self.is_past_home_signal and not home_is_clear:
            limit = HOME_SIGNAL - _SHORT_OF_SIGNAL
        if facing:
            limit = min(limit, LINE_LENGTH - facing.head - _SHORT_OF_TRAIN)
        self.is_moving = self.head < limit and not self.is_stopped
        if self.is_moving:
            self.head = min(self.head + _SPEED_PER_MS * duration_ms, limit)
        if self.head == _FINISH:
            self.origin, self.head, self.is_moving = self.destination, _START, False
