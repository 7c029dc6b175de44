"""Puts the board's terse refusal of a setting into words that help, in the user's language."""

import re

from block64d.vital.pins import DEFAULT_PINS
from block64d.vital.settings import BELLS, DEFAULTS, FORMAT, REQUIRED, SECTIONS, SettingError
from block64d_tools.formats.station.spellings import ALL_PINS, NAMES, PIN, what_to_write
from block64d_tools.formats.textfile import misspelt, quoted, suggestion
from block64d_tools.language import Phrase, tr

_SETTINGS = (*REQUIRED, *DEFAULTS)
# The board's own words, which are always English.
_PROBLEMS = (
    Phrase("missing"),
    Phrase("must differ from station"),
    Phrase("must be one of {choices}"),
    Phrase("must be a name of 1 to {longest} characters"),
    Phrase("must not hold control characters"),
    Phrase("must be {count} hexadecimal digits"),
    Phrase("must be a whole number from {least} to {most} at {baud} baud"),
    Phrase("must be at least {least} with two processors"),
    Phrase("needs the carrier's second processor"),
    Phrase("must be a whole number from {least} to {most}"),
    Phrase('this value does not go with line = "pulses"'),
    Phrase("is not random"),
    Phrase('automatic needs rules = "border"'),
    Phrase("must be a table"),
    Phrase("{pin} is also used by {function}"),
    Phrase("has lost letters to a wrong encoding"),
)


def explain(error: SettingError, values: dict[str, object]) -> str:
    name, problem = error.args
    if problem == "unknown setting":
        return tr("unknown setting ") + quoted(name) + _where_it_belongs(name)
    value = _value_of(name, values)
    if name == "format" and type(value) is int and value > FORMAT:
        return tr(
            "format: the file is newer than format {format}; upgrade block64d to read it",
            format=FORMAT,
        )
    return f"{name}: {_translated(problem)}{_hint(name, problem, value)}"


def _translated(problem: str) -> str:
    for phrase in _PROBLEMS:
        pattern = re.sub(r"\{(\w+)\}", r"(?P<\1>.+)", phrase.english)
        if match := re.fullmatch(pattern, problem):
            return phrase.say(**match.groupdict())
    return problem


def _value_of(name: str, values: dict[str, object]) -> object:
    pins = values.get("pins")
    if name.startswith("pins.") and isinstance(pins, dict):
        return pins.get(name.removeprefix("pins."))
    return values.get(name)


def _where_it_belongs(name: str) -> str:
    word = name.removeprefix("pins.")
    if word == name:
        if word in ALL_PINS and word != "key":  # more likely meant for link_key
            return tr("; it belongs below [pins]")
        return suggestion(word, _SETTINGS)
    if word in _SETTINGS:
        return tr("; it belongs above [pins]")
    # The end of the file, where a new setting is likely to be typed, is below [pins].
    if not misspelt(word, ALL_PINS) and misspelt(word, _SETTINGS):
        return suggestion(word, _SETTINGS) + tr("; it belongs above [pins]")
    listed = ALL_PINS if misspelt(word, ALL_PINS) else DEFAULT_PINS  # all would be too many
    return suggestion(word, listed) + tr("; other settings belong above [pins]")


def _hint(name: str, problem: str, value: object) -> str:
    if name == "format" and value is None:
        return tr("; begin the file with format = {format}", format=FORMAT)
    if (name == "section" and value == "automatic") or problem.startswith("this value"):
        return ""
    # The bell and the section each have both a setting and a pin.
    if name in ("bell", "section") and re.fullmatch(f"[0-9]+|{PIN}", str(value)):
        return tr("; a pin belongs below [pins]")
    if (name == "pins.bell" and value in BELLS) or (name == "pins.section" and value in SECTIONS):
        return tr("; it belongs above [pins]")
    if name in ("link_key", "pins") or value is None:
        return what_to_write(name, "")
    if name in NAMES:
        return what_to_write(name, str(value)) if type(value) is int else ""
    if name in ("line", "rules", "bell", "board", "section"):
        choices = problem.removeprefix("must be one of ").split(", ")
        if misspelt(str(value), choices):
            return suggestion(str(value), choices)
    elif type(value) is int:
        return ""
    return what_to_write(name, str(value))
