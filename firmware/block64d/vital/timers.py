"""A handful of one-shot timers."""

from .timing import elapsed


class Timers:
    def __init__(self) -> None:
        self._running: dict[int, tuple[int, int]] = {}  # timer: when it began, and its length

    def start(self, timer: int, now: int, length_ms: int) -> None:
        self._running[timer] = (now, length_ms)

    def stop(self, timer: int) -> None:
        self._running.pop(timer, None)

    def is_running(self, timer: int) -> bool:
        return timer in self._running

    def run_while(self, condition: bool, timer: int, now: int, length_ms: int) -> None:
        """Time how long the condition has held without a break."""
        if not condition:
            self.stop(timer)
        elif timer not in self._running:
            self.start(timer, now, length_ms)

    def take_due(self, now: int) -> "tuple[int, ...]":
        """Stop the timers that have run out, and return them, the lowest first."""
        due: tuple[int, ...] = ()
        for timer in self._running:
            began, length_ms = self._running[timer]
            if elapsed(now, began) >= length_ms:
                due = tuple(sorted(due + (timer,)))  # MicroPython's dicts have no order
        for timer in due:
            del self._running[timer]
        return due

    def time_left_ms(self, now: int, at_most: int) -> int:
        """Until the next one runs out."""
        for began, length_ms in self._running.values():
            at_most = min(at_most, length_ms - elapsed(now, began))
        return at_most

    def check_word(self) -> int:
        """For state_check.py."""
        word = 0
        for timer in self._running:
            word ^= timer ^ hash(self._running[timer])
        return word
