"""Notices vital state that has changed by itself, as when a bit flips in memory.

Each part gives a check word: the exclusive or of all that it keeps from scan to scan, so that a
change of any one variable changes the word. A copy would do too, but would fill the heap with
garbage. The words are kept after each scan that may have changed the state, and tested before the
state is used again. docs/safety.md says what this cannot cover.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class CorruptionError(Exception):
    """The journal records only an error's type, so each part has one."""


class CorruptLogicError(CorruptionError):
    pass


class CorruptContactsError(CorruptionError):
    pass


class CorruptLinkError(CorruptionError):
    pass


class CorruptTimersError(CorruptionError):
    pass


class CorruptScanError(CorruptionError):
    pass


class CorruptTwinError(CorruptionError):
    pass


class StateCheck:
    def __init__(self, *parts: "tuple[Callable[[], int], type[CorruptionError]]") -> None:
        """Each part is what gives its check word, and the error that names it."""
        self._parts = parts
        self._words = [0] * len(parts)
        self.keep()

    def add(self, check_word: "Callable[[], int]", error: "type[CorruptionError]") -> None:
        self._parts += ((check_word, error),)
        self._words.append(check_word())

    def keep(self, first: int = 0) -> None:
        """The words of all parts, or of the `first` few."""
        for index in range(first or len(self._parts)):
            self._words[index] = self._parts[index][0]()

    def test(self) -> None:
        for index in range(len(self._parts)):
            check_word, error = self._parts[index]
            if check_word() != self._words[index]:
                raise error
