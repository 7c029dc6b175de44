"""How a setting's value is written, and what a value that is written otherwise stands for."""

import re

from block64d.vital.pins import DEFAULT_PINS, PULSE_PINS
from block64d.vital.settings import BAUD_RATES, BELLS, BOARDS, FORMAT, LINES, RULES, SECTIONS
from block64d_tools.formats.textfile import fold, printable
from block64d_tools.language import tr

ALL_PINS = DEFAULT_PINS | PULSE_PINS
NAMES = ("station", "neighbour")
_SWITCHES = ("priority", "key_fitted", "case_fitted", "clock_fitted", "section_fitted")
_CHOICES: dict[str, tuple[object, ...]] = {
    "format": (FORMAT,),
    "rules": RULES,
    "bell": BELLS,
    "section": SECTIONS,
    "line": LINES,
    "baud": BAUD_RATES,
    "channels": (1, 2),
    "processors": (1, 2),
    "board": BOARDS,
    **dict.fromkeys(_SWITCHES, (True, False)),
}
# As the comments of a new file put them.
_GLOSSES = {
    "rules": {"国境铁路": "border", "越南": "vietnam"},
    "bell": {"按规则": "rules", "同继电式闭塞机": "relay"},
    "line": {"串行通道": "serial", "脉冲外线": "pulses"},
    "board": {"载板": "carrier", "面包板": "breadboard"},
    "section": {"无": "none", "检查": "checked", "自动站间闭塞": "automatic"},
}
PIN = r"gp(?:io)? ?0?([0-9]{1,2})\b"  # as check, the drawings and the Pico's pinout name one


def toml_value(value: object) -> str:
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return str(value).lower()


def understood(name: str, word: str) -> object:
    """`name` is such as `baud` or `pins.bell`. A word that is no other spelling stays as it is."""
    word = "".join(fold(word).split())
    if name.startswith("pins.") and (pin := re.fullmatch(PIN, word)):
        return int(pin[1])
    return _GLOSSES.get(name, {}).get(word, word)


def what_to_write(name: str, typed: str) -> str:
    """The end of a message: the line that was meant if that is plain, or else those it can be."""
    label = name.removeprefix("pins.")
    if name == "link_key":
        return tr(
            "; copy the whole link_key line from the far station's file, with its quotes: a "
            "fingerprint will not do. `block64d init` makes a new pair"
        )
    if name == "pins":
        return tr("; end the file with [pins], and below it a line for each pin, as bell = 27")
    if name in NAMES:
        is_plain = typed and not re.search("[0-9a-fA-F]{12}", typed)  # never a key
        lines = [printable(toml_value(typed if is_plain else "..."))]
    elif name in _CHOICES:
        word = str(understood(name, typed))
        if name == "baud":
            word = re.sub("^([0-9,]+)(baud|bps|bd)?$", r"\1", word).replace(",", "")
        meant = [choice for choice in _CHOICES[name] if str(choice).lower() == word]
        lines = [toml_value(choice) for choice in meant or _CHOICES[name]]
    elif number := re.fullmatch("0*([0-9]{1,5})(?:ms)?", str(understood(name, typed))):
        lines = [number[1]]
    elif label in ALL_PINS:
        return tr(
            "; write the GP number alone; the default is {name} = {pin}",
            name=label,
            pin=ALL_PINS[label],
        )
    else:
        return tr("; write it in milliseconds, with no quotes and no unit")
    return tr("; write {lines}", lines=tr(" or ").join(f"{label} = {line}" for line in lines))
