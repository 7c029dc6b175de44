"""This computer's memory of which board holds which station.

Two sections that are installed from the same files accept each other's frames.
"""

import hashlib
import json
import os
from datetime import date
from pathlib import Path

import platformdirs

from block64d.vital.settings import Settings
from block64d_tools.formats.journal.wording import board_name
from block64d_tools.formats.textfile import FileError, printable
from block64d_tools.formats.whole_file import whole_file
from block64d_tools.language import tr

FORMAT = 1

Boards = dict[str, dict[str, str]]


class _NewerFormatError(Exception):
    pass


def history_file() -> Path:
    chosen = os.environ.get("BLOCK64D_DATA")
    folder = Path(chosen).expanduser() if chosen else platformdirs.user_data_path("block64d")
    return folder / "boards.json"


def station_fingerprint(settings: Settings) -> str:
    """Of what makes one end of one section, so not of its pins or its baud rate."""
    end = [settings.link_key.hex(), settings.station, settings.neighbour, settings.priority]
    if settings.lane:
        end.append(f"processor {settings.lane}")
    return hashlib.sha256(b"block64d station" + json.dumps(end).encode()).hexdigest()[:32]


def remember(board_id: str, settings: Settings) -> list[str]:
    """Note an installation, and return the warnings for the user. It never stops one."""
    path, station = history_file(), station_fingerprint(settings)
    warnings = []
    try:
        try:
            boards = _read(path)
        except ValueError:
            boards = {}
            warnings.append(_not_checked(path, tr("it is damaged")))
            path.replace(path.with_suffix(".damaged"))
        holders = {board: entry for board, entry in boards.items() if entry["station"] == station}
        if holders and board_id not in holders:
            warnings.append(_second_holder(settings, holders))
        _write(path, {**boards, board_id: {"station": station, "date": date.today().isoformat()}})
    except _NewerFormatError:
        warnings.append(_not_checked(path, tr("a newer block64d wrote it")))
    except FileError as error:
        warnings.append(_not_checked(path, error.problem))
    except OSError as error:
        warnings.append(_not_checked(path, error.strerror or str(error)))
    return warnings


def _read(path: Path) -> Boards:
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise _NewerFormatError
        return {
            board: {"station": str(entry["station"]), "date": str(entry["date"])}
            for board, entry in stored["boards"].items()
        }
    except FileNotFoundError:
        return {}
    except (LookupError, TypeError, AttributeError) as error:
        raise ValueError from error


def _write(path: Path, boards: Boards) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(path) as file:
        file.write(json.dumps({"format": FORMAT, "boards": boards}, indent=1).encode() + b"\n")


def _second_holder(settings: Settings, holders: Boards) -> str:
    others = printable(", ".join(f"{board} ({entry['date']})" for board, entry in holders.items()))
    warning = tr(
        "Warning: this station file, for {station}, has already gone on another board: {others}.\n"
        "If this board replaces that one, never connect the old one to a line again as it is.\nIf "
        "this board is for a second section, do not put it in service: with their lines crossed, "
        "two sections from the same files can give permits towards each other. Make new files "
        "with block64d init, and install them at both ends.",
        station=board_name(settings.station, settings.lane),
        others=others,
    )
    if not settings.lane:
        return warning
    return warning + tr(
        "\nIf this board is the station's other processor, install it again with --processor "
        "{other}: two with one number do not work together.",
        other=3 - settings.lane,
    )


def _not_checked(path: Path, cause: str) -> str:
    return tr(
        "Warning: cannot use {path}, the list of installed boards ({cause}). Make sure yourself "
        "that this station file is on no other board.",
        path=path,
        cause=cause,
    )
