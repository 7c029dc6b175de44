"""Reads scenario files."""

from pathlib import Path

from block64d.vital.settings import BELLS, LINES, RULES, SECTIONS
from block64d_tools.formats.ends import STATIONS, TWINS, BoardName, Station
from block64d_tools.formats.scenario import pulse_words
from block64d_tools.formats.scenario.line_words import Words
from block64d_tools.formats.scenario.steps import (
    FORMAT,
    LANE_OPERATIONS,
    READINGS,
    STATION_OPERATIONS,
    Expectation,
    LinkChange,
    Operation,
    Scenario,
    Step,
    StrayPulse,
    Wait,
)
from block64d_tools.formats.textfile import FileError, read_text
from block64d_tools.language import tr

LONGEST_HOURS = 24
LONGEST_DELAY_S = 60

_FIRST_WORDS = (*STATIONS, "both", "link", "wait", "expect", "set", "start", "format")
_LINK_CHANGES = ("cut", "mend", "loop", "delay", "noise")
_PROCESSORS = (*TWINS["A"], *TWINS["B"])
_SETTINGS: dict[str, tuple[str, ...]] = {
    "rules": RULES,
    "bell": BELLS,
    "processors": ("1", "2"),
    "section": SECTIONS,
    "contact": (*STATIONS, "both"),
    "line": LINES,
    "far": ("instrument", "relay"),
}


def read_scenario(path: Path) -> Scenario:
    return parse_scenario(read_text(path, has_comments=True), str(path))


def parse_scenario(text: str, source: str) -> Scenario:
    """`text` is as `textfile` gives it; `source` names it in messages."""
    steps: list[Step] = []
    opening: dict[str, str] = {}
    total_ms = 0.0
    for number, line in enumerate(text.split("\n"), 1):
        words = Words(line, source, number)
        if not words:
            continue
        first = _first_word(words, _FIRST_WORDS, opening.get("processors") == "2")
        if first in ("format", "set", "start"):
            name, value = _opening_line(first, words)
            if any(not isinstance(step.what, Expectation) for step in steps):
                raise words.error(
                    tr('"{first}" must come before the first action', first=first),
                )
            _put_once(opening, name, value, words)
        else:
            steps.append(_step(first, words))
            total_ms += steps[-1].duration_ms
        words.finish()
        if total_ms > LONGEST_HOURS * 3_600_000:
            raise words.error(
                tr(
                    "the scenario lasts longer than the limit of {longest_hours} h",
                    longest_hours=LONGEST_HOURS,
                ),
            )
    if not any(isinstance(step.what, Expectation) for step in steps):
        problem = tr('has no "expect" line, so it would check nothing')
        raise FileError(source, None, problem)
    _check_section(opening, steps, source)
    pulse_words.check_pulse_words(opening, steps, source)
    settings = {name: opening[name] for name in _SETTINGS if name in opening}
    processors = int(settings.pop("processors", 1))
    return Scenario(
        source, tuple(steps), cold="start" in opening, processors=processors, **settings
    )


def parse_action(line: str, source: str, processors: int = 1) -> Operation | LinkChange | None:
    """One typed line that works a station or the link. None if it is empty."""
    words = Words(line, source, 1)
    if not words:
        return None
    first = _first_word(words, (*STATIONS, "both", "link"), processors == 2)
    action = (
        _link_change(words.take(_LINK_CHANGES), words)
        if first == "link"
        else _operation(first, words)
    )
    words.finish()
    return action


def _first_word(words: Words, usual: tuple[str, ...], two_processors: bool) -> str:
    if two_processors:
        return words.take((*usual, *_PROCESSORS))
    for name in _PROCESSORS:
        if words.next_is(name.lower()):
            raise words.error(tr('"{name}" needs "set processors 2" before it', name=name))
    return words.take(usual)


def _check_section(opening: dict[str, str], steps: list[Step], source: str) -> None:
    section = opening.get("section", "none")
    if section == "automatic" and opening.get("rules") == "vietnam":
        raise FileError(source, None, tr('"set section automatic" needs "set rules border"'))
    uses: list[tuple[str, int | None]] = [("set contact", None)] if "contact" in opening else []
    for step in steps:
        if isinstance(step.what, Operation) and step.what.subject in ("section", "bypass"):
            uses.append((step.what.subject, step.line))
    if uses and section == "none":
        word, line = uses[0]
        problem = tr('"{word}" needs "set section checked" or "set section automatic"', word=word)
        raise FileError(source, line, problem)


def _opening_line(first: str, words: Words) -> tuple[str, str]:
    if first == "set":
        name = words.take(_SETTINGS)
        return name, words.take(_SETTINGS[name])
    if first == "start":
        return first, words.take(("cold",))
    version = words.take_count()
    if version != FORMAT:
        raise words.error(
            tr(
                "format {version} is unknown: this block64d reads format {format}, and a newer "
                "file needs a newer block64d",
                version=version,
                format=FORMAT,
            ),
        )
    return first, str(version)


def _step(first: str, words: Words) -> Step:
    if first == "expect":
        return Step(_expectation(words), 0, words.line)
    if first == "wait":
        return Step(Wait(), words.take_milliseconds(), words.line)
    action = _any_link_change(words) if first == "link" else _operation(first, words)
    if not words:
        return Step(action, action.usual_ms, words.line)
    words.take(("then",))
    return Step(action, words.take_milliseconds(), words.line)


def _operation(who: str, words: Words) -> Operation:
    names: tuple[BoardName, ...] = (*STATIONS, *_PROCESSORS)
    stations = STATIONS if who == "both" else tuple(name for name in names if name == who)
    operations = LANE_OPERATIONS if who in _PROCESSORS else STATION_OPERATIONS
    subject = words.take(operations)
    return Operation(stations, subject, words.take(operations[subject]))


def _any_link_change(words: Words) -> LinkChange | StrayPulse:
    change = words.take((*_LINK_CHANGES, *pulse_words.CHANGES))
    return pulse_words.take_stray(words) if change == "stray" else _link_change(change, words)


def _link_change(change: str, words: Words) -> LinkChange:
    if change == "noise":
        return LinkChange(change, words.take_share())
    if change == "delay":
        delay_ms = words.take_milliseconds()
        if delay_ms > LONGEST_DELAY_S * 1000:
            raise words.error(
                tr(
                    "the delay is longer than the limit of {longest_delay_s} s",
                    longest_delay_s=LONGEST_DELAY_S,
                ),
            )
        return LinkChange(change, delay_ms)
    if change == "cut" and words and not words.next_is("then"):
        sender = _station(words)
        words.take((">",))
        receiver = words.take([station for station in STATIONS if station != sender])
        return LinkChange(f"cut {sender}>{receiver}")
    return LinkChange(change)


def _expectation(words: Words) -> Expectation:
    station = _station(words)
    wanted: dict[str, str] = {}
    while words or not wanted:
        name = words.take((*READINGS, "count"))
        words.take(("=",))
        value = str(words.take_count()) if name == "count" else words.take(READINGS[name])
        _put_once(wanted, name, value, words)
    return Expectation(station, wanted)


def _station(words: Words) -> Station:
    return "A" if words.take(STATIONS) == "A" else "B"


def _put_once(table: dict[str, str], name: str, value: str, words: Words) -> None:
    if name in table:
        raise words.error(tr('"{name}" is given twice', name=name))
    table[name] = value
