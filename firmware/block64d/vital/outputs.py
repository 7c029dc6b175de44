"""Drives the output pins."""

from .pins import OUTPUTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .hardware import Hardware


class PermitPin:
    """The permit relay is held up only by a pin that keeps changing."""

    def __init__(self, board: "Hardware", pins: dict[str, int]) -> None:
        self._board = board
        self._pin = 1 << pins["permit"]
        self._high = False
        board.set_up_pins(0, self._pin)

    def drive(self, permit: bool) -> None:
        """The only code that raises the pin. Each call makes at most one edge."""
        self._high = permit and not self._high
        if self._high:
            self._board.write_pins(self._pin, 0)
        else:
            self._board.write_pins(0, self._pin)

    def check_word(self) -> int:
        """For state_check.py."""
        return self._pin


class OutputGroup:
    """Some of the other outputs. In a mask, bit n is the output OUTPUTS[n]."""

    def __init__(self, board: "Hardware", pins: dict[str, int], members: int) -> None:
        self.shown = 0
        self._board = board
        self._wiring = tuple(
            (1 << index, 1 << pins[name])
            for index, name in enumerate(OUTPUTS)
            if members >> index & 1 and name in pins
        )
        board.set_up_pins(0, sum(pin for _, pin in self._wiring))

    def show(self, wanted: int) -> None:
        if wanted == self.shown:
            return
        self.shown = wanted
        high = low = 0
        for output, pin in self._wiring:
            if wanted & output:
                high |= pin
            else:
                low |= pin
        self._board.write_pins(high, low)

    def check_word(self) -> int:
        """For state_check.py."""
        return self.shown ^ hash(self._wiring)
