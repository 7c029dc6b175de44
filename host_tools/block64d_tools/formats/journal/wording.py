"""Says what an event of the firmware means, in an officer's words.

A number that newer firmware has added is shown as a number.
"""

from collections.abc import Mapping

from block64d.vital import events, pins
from block64d.vital.block import states
from block64d.vital.twin import comparison
from block64d_tools.formats.journal import phrases, pulse_phrases
from block64d_tools.formats.journal.error_places import place
from block64d_tools.language import Phrase, tr, tr_in

# Kinds that tell an officer why a button did nothing.
REFUSALS = frozenset(
    {
        events.REFUSED,
        events.ABANDONED,
        events.PRESS_IGNORED,
        events.PRESS_MISSED,
        events.TWIN_PRESSED_ALONE,
    }
)


def describe(kind: int, subject: int, reason: int, value: int | None = None) -> str:
    """One line for an event. `value` is the journal record's, where there is one."""
    if kind not in phrases.EVENTS:
        return tr("Event") + f" {kind} ({subject}, {reason})"
    blanks = _Blanks(subject, reason, value)
    return phrases.SECTION_EVENTS.get((kind, reason), phrases.EVENTS[kind]).say().format_map(blanks)


def describe_reason(reason: int) -> str:
    return look_up(phrases.REASONS, reason)


def why_no_permit(reason: int) -> str:
    """`reason` is what `conditions.against_permit` gave."""
    return look_up(phrases.AGAINST_PERMIT, reason)


def contact_name(index: int) -> str:
    """`index` is into `pins.INPUTS`."""
    if index >= len(phrases.CONTACTS):
        return f"#{index}"
    return phrases.CONTACTS[index][0].say()


def contact_position(index: int, closed: bool) -> str:
    if index >= len(phrases.CONTACTS):
        return tr("closed") if closed else tr_in("contact", "open")
    return phrases.CONTACTS[index][1 if closed else 2].say()


def processor_name(number: int) -> str:
    return tr("processor {number}", number=number)


def board_name(station: str, processor: int) -> str:
    """`processor` is zero where the station has only one."""
    return station + tr(", ") + processor_name(processor) if processor else station


def difference_name(index: int) -> str:
    """`index` is the number of a bit in the twins' comparison."""
    if index == comparison.STATE_AT:
        return tr("phase, lock or permit")
    return tr("one is silent") if index == comparison.SILENCE_AT else contact_name(index)


def look_up(table: Mapping[int, Phrase], number: int) -> str:
    return table[number].say() if number in table else f"#{number}"


class _Blanks:
    """Fills each blank of a phrase from the method of that name."""

    def __init__(self, subject: int, reason: int, value: int | None) -> None:
        self._subject = subject
        self._reason = reason
        self._value = value

    def __getitem__(self, blank: str) -> str:
        if blank in _BY_SUBJECT:
            return look_up(_BY_SUBJECT[blank], self._subject)
        if blank in _BY_REASON:
            return look_up(_BY_REASON[blank], self._reason)
        text: str = getattr(self, blank)()
        return text

    def contact(self) -> str:
        return contact_name(self._subject)

    def difference(self) -> str:
        return difference_name(self._subject)

    def reading(self) -> str:
        if self._subject >= len(pins.INPUTS):
            return ""
        position = contact_position(self._subject, bool((self._value or 0) >> self._subject & 1))
        return self._aside(tr("this one reads: {position}", position=position))

    def clock(self) -> str:
        words = look_up(phrases.CLOCKS, self._subject)
        is_passed_on = self._reason == events.BY_WAY_OF_TWIN
        return words + tr(", by way of the other processor") if is_passed_on else words

    def closed(self) -> str:
        return self._contact_at(self._subject, True)

    def opened(self) -> str:
        return self._contact_at(self._subject, False)

    def contacts(self) -> str:
        closed = self._value or 0
        basic = len(pins.BASIC_INPUTS)
        wired = self._subject << basic | (1 << basic) - 1
        shown = [
            self._contact_at(index, bool(closed >> index & 1)).lower()
            for index in range(len(pins.INPUTS))
            if (wired & (closed | ~pins.BUTTONS)) >> index & 1
        ]
        return self._aside(tr(", ").join(shown))

    def section(self) -> str:
        return contact_position(pins.INPUTS.index("section"), bool(self._subject))

    def bypass(self) -> str:
        return contact_position(pins.INPUTS.index("bypass"), bool(self._subject))

    def channel(self) -> str:
        return str(self._subject + 1)

    def lamps(self) -> str:
        if not self._reason:
            return look_up(phrases.PHASES, self._subject)
        shown = states.SENDER_RED if self._subject == states.IDLE else self._subject
        lamps = look_up(phrases.PHASES, shown)
        return lamps + tr(", locked")

    def count(self) -> str:
        return self._aside(str(self._value))

    def length(self) -> str:
        return self._aside(f"{(self._value or 0) / 1000:.2f} s")

    def version(self) -> str:
        return self._aside(".".join(str(part) for part in (self._value or 0).to_bytes(4)[1:]))

    def error(self) -> str:
        known = self._subject < len(events.ERROR_TYPES)
        error = events.ERROR_TYPES[self._subject if known else 0]
        if error in phrases.ERRORS:
            return phrases.ERRORS[error].say() + self._aside(error)
        if not self._value:
            return error
        return error + self._aside(place(*divmod(self._value, 1 << 16), self._reason))

    def source(self) -> str:
        kind, subject = self._subject, self._reason
        if kind not in phrases.CHATTER:
            return describe(kind, subject, 0)
        blanks = _Blanks(subject, 0, None)
        return phrases.CHATTER[kind].say().format_map(blanks)

    def _contact_at(self, index: int, closed: bool) -> str:
        name, position = contact_name(index), contact_position(index, closed)
        return tr("{contact} {position}", contact=name, position=position)

    def _aside(self, text: str) -> str:
        """What the value says, or nothing without one."""
        return "" if self._value is None else tr(" ({aside})", aside=text)


_BY_SUBJECT = {
    "signal": pulse_phrases.SIGNALS,
    "operation": phrases.OPERATIONS,
    "reminder": phrases.REMINDERS,
    "alarm": phrases.ALARMS,
    "start": phrases.STARTS,
    "flash": phrases.FLASH_TROUBLES,
}
_BY_REASON = {
    "polarity": pulse_phrases.POLARITIES,
    "reason": phrases.REASONS,
    "no_permit": phrases.AGAINST_PERMIT,
    "trouble": phrases.LINK_TROUBLES,
}
