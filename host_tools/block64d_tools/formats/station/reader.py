"""Reads a station file into the settings that the board itself will check."""

import hashlib
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

from block64d.vital.settings import LANE, SettingError, Settings
from block64d_tools.formats.station.lanes import board_values
from block64d_tools.formats.station.problems import explain
from block64d_tools.formats.station.spellings import NAMES, understood
from block64d_tools.formats.station.syntax import Document
from block64d_tools.formats.textfile import FileError, compose, fold, quoted, read_text
from block64d_tools.language import tr

SIZE_LIMIT = 64 * 1024


@dataclass(frozen=True)
class StationFile:
    path: Path
    values: dict[str, object] = field(repr=False)  # what `Settings` takes; holds the link key
    settings: Settings


def read_station(path: Path | str) -> StationFile:
    path = Path(path)
    document = Document(read_text(path, SIZE_LIMIT, has_comments=True), path)
    if not document.table:
        problem = tr("holds no settings; `block64d init` writes a pair of station files")
        raise FileError(path, None, problem)
    values = _normalise(document.table, path)
    try:
        if LANE in values:
            raise SettingError(LANE, "unknown setting")
        settings = Settings(values)
        for board in board_values(values):
            Settings(board)  # each processor has pins of its own
        for name in NAMES:
            refuse_damaged_name(name, str(values[name]))
    except SettingError as error:
        raise FileError(path, document.line_of(error.args[0]), explain(error, values)) from None
    return StationFile(path, values, settings)


def normalise_name(name: str) -> str:
    """Names go into the link's MAC, so those that differ only invisibly must become equal."""
    return " ".join(compose(name).split())


def refuse_damaged_name(setting: str, name: str) -> None:
    """An editor writes these marks for letters that its encoding lacks."""
    if "??" in name or any(c == "\ufffd" or unicodedata.category(c) == "Cs" for c in name):
        raise SettingError(setting, "has lost letters to a wrong encoding")


def key_fingerprint(key: bytes) -> str:
    """Enough to compare two keys by telephone, and no help in finding one."""
    digits = hashlib.sha256(b"block64d key fingerprint" + key).hexdigest()
    return f"{digits[:4]}-{digits[4:8]}-{digits[8:12]}"


def _normalise(table: dict[str, object], path: Path, within: str = "") -> dict[str, object]:
    values: dict[str, object] = {}
    for written, value in table.items():
        name = fold(written).strip()
        if name in values:
            problem = tr("{name} is given twice", name=quoted(name))
            raise FileError(path, None, problem)
        if isinstance(value, str):
            value = normalise_name(value) if name in NAMES else understood(within + name, value)
        elif isinstance(value, dict) and name == "pins":
            value = _normalise(value, path, "pins.")
        values[name] = value
    return values
