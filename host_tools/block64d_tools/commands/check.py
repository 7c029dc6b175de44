"""`block64d check`: shows station files as understood, and whether two make a pair."""

import argparse
import textwrap
from pathlib import Path

from block64d.vital.settings import DEFAULTS, FORMAT, PULSE_TIMES, REQUIRED, Settings
from block64d_tools.formats.station.comparison import mismatches
from block64d_tools.formats.station.lanes import board_values, usual_pins
from block64d_tools.formats.station.reader import StationFile, key_fingerprint, read_station
from block64d_tools.formats.station.spellings import toml_value
from block64d_tools.formats.textfile import printable
from block64d_tools.language import tr


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help=tr("a station file"))
    parser.add_argument(
        "far_file",
        metavar="FILE",
        type=Path,
        nargs="?",
        help=tr("the far station's file, to compare"),
    )


def run(arguments: argparse.Namespace) -> int:
    files = [read_station(path) for path in (arguments.file, arguments.far_file) if path]
    print("\n\n".join(_describe(file) for file in files))
    if len(files) == 1:
        return 0
    found = mismatches(files[0].settings, files[1].settings)
    if not found:
        print(tr("\nThe two files match."))
        return 0
    print(tr("\nThe two files do not match:"))
    for sentence in found:
        print(f"  {sentence}")
    return 1


def _describe(file: StationFile) -> str:
    """In a station file's own notation, so that any of it can be typed back."""
    settings = file.settings
    unused = PULSE_TIMES if settings.line == "serial" else ("baud", "channels", "timeout_ms")
    left_out = ("format", "link_key", "pins", *unused)
    names = [name for name in (*REQUIRED, *DEFAULTS) if name not in left_out]
    lines = [f"format = {FORMAT}"]
    lines += [f"{name} = {printable(toml_value(getattr(settings, name)))}" for name in names]
    if settings.line == "serial":
        lines.append("# link_key: " + tr("fingerprint ") + key_fingerprint(settings.link_key))
    lines.append("[pins]")
    lines += _pin_lines([Settings(values) for values in board_values(file.values)])
    return "\n  ".join([f"# {printable(str(file.path))}", *lines])


def _pin_lines(boards: list[Settings]) -> list[str]:
    usual = usual_pins(boards[0].processors, boards[0].board, boards[0].line)
    moved = {
        name: pin for board in boards for name, pin in board.pins.items() if pin != usual[name]
    }
    lines = [f"{name}=GP{pin}" for name, pin in moved.items()]
    for board in boards:
        if board.lane:
            lines.append("# " + tr("Processor {number}", number=board.lane))
        shown = {name: pin for name, pin in board.pins.items() if board.lane or name not in moved}
        text = " ".join(f"{name}=GP{pin}" for name, pin in shown.items())
        lines += ["# " + line for line in textwrap.wrap(text, 74)]
    return lines
