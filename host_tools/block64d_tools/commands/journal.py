"""`block64d journal`: downloads an instrument's journal to a file."""

import argparse
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from datetime import tzinfo
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

from block64d_tools.boards.usb.client import Client
from block64d_tools.boards.usb.journal_download import download
from block64d_tools.boards.usb.ports import add_port_argument, connect
from block64d_tools.errors import UserError
from block64d_tools.formats import zones
from block64d_tools.formats.journal import dating, files, period, phrases, wording
from block64d_tools.formats.journal.dating import StationJournal
from block64d_tools.formats.textfile import printable
from block64d_tools.formats.whole_file import whole_file
from block64d_tools.jobs.reports import html_report
from block64d_tools.language import tr

# Without a terminal, progress is a line for each so many records.
_RECORDS_A_LINE = 2500


def _as_html(journal: StationJournal, zone: tzinfo) -> bytes:
    return html_report.render([journal], zone).encode()


_WRITERS: dict[str, Callable[[StationJournal, tzinfo], bytes]] = {
    ".csv": files.as_csv,
    ".jsonl": files.as_json_lines,
    ".html": _as_html,
    ".htm": _as_html,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar="FILE",
        help=tr("a .csv, .jsonl or .html file"),
    )
    period.add_arguments(parser)
    zones.add_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    zone = zones.parse(arguments.zone)
    since_ms, until_ms = period.parse(arguments.since, arguments.until, zone)
    name = printable(str(arguments.output))
    write = _WRITERS.get(arguments.output.suffix.lower())
    if write is None:
        raise UserError(
            tr(
                "{name}: the name must end in .csv, .jsonl or .html, which chooses the format.",
                name=name,
            )
        )
    with whole_file(arguments.output) as file:
        with connect(arguments.port) as client:
            journal = _download_with_progress(client)
        journal = replace(journal, entries=dating.between(journal.entries, since_ms, until_ms))
        file.write(write(journal, zone))
    _summarise(journal, name)
    return 0


def _download_with_progress(client: Client) -> StationJournal:
    console = Console(stderr=True)
    title = tr("Downloading")
    columns = (TextColumn(title), BarColumn(), MofNCompleteColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=None)

        def show(done: int, total: int) -> None:
            bar.update(task, completed=done, total=total)
            if not console.is_terminal and done % _RECORDS_A_LINE == 0:
                console.print(f"{title} {done}/{total}", highlight=False)

        return download(client, show)


def _summarise(journal: StationJournal, name: str) -> None:
    station = printable(wording.board_name(journal.station, journal.processor))
    count = len(journal.entries)
    print(
        tr("{station}: {count} records written to {name}", station=station, count=count, name=name)
    )
    for source, number in Counter(entry.time_source for entry in journal.entries).items():
        words = phrases.TIME_SOURCES[source].say()
        print(tr("  time from {words}: {number}", words=words, number=number))
    if gaps := sum(isinstance(item, dating.Gap) for item in dating.with_gaps(journal.entries)):
        print(tr("  gaps, where records may be missing: {gaps}", gaps=gaps))
    if journal.processor:
        print(tr("  The other processor keeps a journal too, and report takes both."))
