"""The scenario words of a pulse line, and the words that do not go with one."""

from collections.abc import Iterable, Mapping

from block64d_tools.formats.ends import STATIONS, Station, station_of
from block64d_tools.formats.scenario.line_words import Words
from block64d_tools.formats.scenario.steps import (
    STRAY_MS,
    Expectation,
    LinkChange,
    Operation,
    Step,
    StrayPulse,
)
from block64d_tools.formats.textfile import FileError
from block64d_tools.language import tr

CHANGES = ("swap", "hum", "stray")
_FOR_FRAMES = ("delay", "noise")
_AT_A_RELAY_SET = ("press", "hold", "release", "track", "exit", "home", "power", "section")


def take_stray(words: Words) -> StrayPulse:
    station: Station = "A" if words.take(STATIONS) == "A" else "B"
    polarity = words.take(("plus", "minus"))
    length_ms = STRAY_MS
    if words.next_is("for"):
        words.take(("for",))
        length_ms = words.take_milliseconds()
    return StrayPulse(station, polarity, length_ms)


def check_pulse_words(opening: Mapping[str, str], steps: Iterable[Step], source: str) -> None:
    """`opening` has what the `set` lines gave."""
    pulses, relay = opening.get("line") == "pulses", opening.get("far") == "relay"
    if relay and not pulses:
        raise FileError(source, None, _needs_pulses("set far relay"))
    for name, value in (("rules", "vietnam"), ("section", "automatic")):
        if pulses and opening.get(name) == value:
            raise FileError(source, None, _not_with_pulses(f"set {name} {value}"))
    for step in steps:
        if problem := _against_link(step, pulses) or (relay and _against_relay_set(step)):
            raise FileError(source, step.line, problem)


def _against_link(step: Step, pulses: bool) -> str:
    if not isinstance(step.what, LinkChange | StrayPulse):
        return ""
    change = step.what.change
    if change in CHANGES and not pulses:
        return _needs_pulses(f"link {change}")
    return _not_with_pulses(f"link {change}") if change in _FOR_FRAMES and pulses else ""


def _against_relay_set(step: Step) -> str:
    """What is done to both stations is done to those that have the part."""
    what = step.what
    missing = ""
    if isinstance(what, Expectation) and what.station == "B" and "alarm" in what.wanted:
        missing = "alarm"
    elif isinstance(what, Operation) and station_of(what.stations[0]) == "B":
        if what.stations != ("B",):
            missing = what.stations[0]
        elif what.subject not in _AT_A_RELAY_SET:
            missing = what.subject
    return missing and tr('B is a relay set, which has no "{word}"', word=missing)


def _needs_pulses(words: str) -> str:
    return tr('"{words}" needs "set line pulses"', words=words)


def _not_with_pulses(words: str) -> str:
    return tr('"{words}" does not go with "set line pulses"', words=words)
