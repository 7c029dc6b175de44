"""`block64d init`: writes a matched pair of station files."""

import argparse
import os
import secrets
from pathlib import Path

from block64d.vital.settings import BOARDS, FORMAT, KEY_BYTES, LINES, SettingError, Settings
from block64d_tools.commands.processors_option import add_processors_option
from block64d_tools.errors import UserError
from block64d_tools.formats.station.new_file import station_text
from block64d_tools.formats.station.problems import explain
from block64d_tools.formats.station.reader import (
    key_fingerprint,
    normalise_name,
    refuse_damaged_name,
)
from block64d_tools.formats.textfile import FileError, explain_os_error, printable
from block64d_tools.language import tr


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="DIR",
        type=Path,
        help=tr("where to write a.toml and b.toml"),
    )
    parser.add_argument(
        "--stations",
        nargs=2,
        metavar="NAME",
        required=True,
        help=tr("the two stations; the first has priority"),
    )
    parser.add_argument(
        "--line",
        choices=LINES,
        default="serial",
        help=tr("pulses, to work against a relay 64D over its own line (default: serial)"),
    )
    add_processors_option(parser)
    parser.add_argument(
        "--board",
        choices=BOARDS,
        type=str.lower,
        help=tr("what the Picos are fitted on (default: carrier for two, breadboard for one)"),
    )


def run(arguments: argparse.Namespace) -> int:
    first, second = (normalise_name(name) for name in arguments.stations)
    key = secrets.token_bytes(KEY_BYTES)
    _check_names(first, second, key)
    processors = arguments.processors
    board = arguments.board or ("carrier" if processors == 2 else "breadboard")
    path_a, path_b = arguments.folder / "a.toml", arguments.folder / "b.toml"
    link_key = key.hex() if arguments.line == "serial" else None
    _write_all_or_none(
        arguments.folder,
        {
            path_a: station_text(first, second, True, link_key, processors, board),
            path_b: station_text(second, first, False, link_key, processors, board),
        },
    )
    print(printable(f"{path_a}: {first}") + tr(" (priority)"))
    print(printable(f"{path_b}: {second}"))
    if processors == 2:
        print(tr("Install each file twice: with --processor 1 on one board, 2 on the other."))
    if not link_key:
        print(tr("A pulse line has no link key. A station that keeps its relay set needs no file."))
        return 0
    print(
        tr(
            "Both hold the link key, fingerprint {fingerprint}. Keep them secret.",
            fingerprint=key_fingerprint(key),
        )
    )
    return 0


def _check_names(first: str, second: str, key: bytes) -> None:
    values = {
        "format": FORMAT,
        "station": first,
        "neighbour": second,
        "priority": True,
        "link_key": key.hex(),
    }
    try:
        Settings(values)
        refuse_damaged_name("station", first)
        refuse_damaged_name("neighbour", second)
    except SettingError as error:
        raise UserError(f"--stations: {explain(error, values)}") from None


def _write_all_or_none(folder: Path, texts: dict[Path, str]) -> None:
    """One file of a pair is of no use, so a failure takes back what was written."""
    created: list[Path] = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            with open(path, "x", encoding="utf-8", opener=_for_owner_only) as file:
                created.append(path)
                file.write(text)
    except OSError as error:
        for path in created:
            path.unlink()
        problem = explain_os_error(error)
        if isinstance(error, FileExistsError):
            problem = tr("already exists; nothing was written")
        raise FileError(error.filename or folder, None, problem) from None


def _for_owner_only(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
