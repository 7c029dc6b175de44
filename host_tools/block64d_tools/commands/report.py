"""`block64d report`: one station's journal, or both on one timeline."""

import argparse
from pathlib import Path

from block64d_tools.errors import UserError
from block64d_tools.formats import zones
from block64d_tools.formats.journal import files
from block64d_tools.formats.textfile import printable
from block64d_tools.formats.whole_file import whole_file
from block64d_tools.jobs.reports import html_report
from block64d_tools.language import tr


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help=tr("a .csv or .jsonl file from block64d journal")
    )
    parser.add_argument(
        "more_files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help=tr("the far station's, to merge; with two processors, one for each board"),
    )
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar="OUT.html",
        help=tr("the page to write"),
    )
    zones.add_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    zone = zones.parse(arguments.zone)
    name = printable(str(arguments.output))
    # This also keeps a slip of the hand from overwriting a journal.
    if arguments.output.suffix.lower() not in (".html", ".htm"):
        raise UserError(tr("{name}: the name must end in .html.", name=name))
    journals = [files.read(path) for path in (arguments.file, *arguments.more_files)]
    with whole_file(arguments.output) as file:
        file.write(html_report.render(journals, zone).encode())
    print(tr("Report written to {name}", name=name))
    return 0
