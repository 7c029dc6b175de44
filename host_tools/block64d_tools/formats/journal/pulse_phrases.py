"""The words for the numbers of a pulse line."""

from block64d.vital import events
from block64d.vital.link.pulses import signals
from block64d_tools.language import Phrase, phrase_in

EVENTS: dict[int, Phrase] = {
    events.PULSE_SENT: Phrase("Pulse sent, {polarity}{length}: {signal}"),
    events.PULSE_HEARD: Phrase("Pulse heard, {polarity}{length}: {signal}"),
    events.LINE_WARNING: Phrase("Warning from the line: {reason}"),
}

REASONS: dict[int, Phrase] = {
    events.PULSE_UNEXPECTED: Phrase(
        "a pulse came that this end did not expect or could not follow"
    ),
    events.PULSE_TOO_SHORT: Phrase("a pulse came that was too short to count"),
    events.LINE_HELD_LIVE: Phrase("the line was live for longer than any pulse"),
    events.BOTH_POLARITIES: Phrase("both polarities were on the line at once"),
    events.NO_RECEIPT: Phrase("no receipt came"),
    events.FAR_ACCIDENT_AWAITED: Phrase("an accident restore needs the other station's button too"),
}

POLARITIES: dict[int, Phrase] = {
    signals.PLUS: phrase_in("polarity", "plus"),
    signals.MINUS: phrase_in("polarity", "minus"),
    signals.BOTH: phrase_in("polarity", "plus and minus"),
}

SIGNALS: dict[int, Phrase] = {
    signals.NO_SIGNAL: phrase_in("pulse", "no signal in this state"),
    signals.REQUEST: phrase_in("pulse", "request"),
    signals.RECEIPT: phrase_in("pulse", "receipt"),
    signals.ACCEPT: phrase_in("pulse", "accept"),
    signals.DEPARTURE: phrase_in("pulse", "departure"),
    signals.RESTORE: phrase_in("pulse", "restore"),
    signals.CANCEL: phrase_in("pulse", "cancel"),
    signals.ACCIDENT: phrase_in("pulse", "accident restore"),
    signals.TOO_SHORT: phrase_in("pulse", "too short"),
    signals.FOREIGN: phrase_in("pulse", "foreign voltage"),
}

# As in phrases.CONTACTS.
CONTACTS = (
    (Phrase("Plus receiver"), phrase_in("line", "live"), phrase_in("line", "dead")),
    (Phrase("Minus receiver"), phrase_in("line", "live"), phrase_in("line", "dead")),
)
