"""`block64d install PORT FILE`."""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from block64d import VERSION
from block64d.vital.settings import Settings
from block64d_tools.boards.install import room
from block64d_tools.boards.install.bundle import station_bundle
from block64d_tools.boards.install.connection import FAILURES, connect
from block64d_tools.boards.install.history import remember
from block64d_tools.boards.install.take_over import how_to_erase, take_over
from block64d_tools.boards.install.transfer import Former, board_id, read_contents, start, transfer
from block64d_tools.boards.usb.port_names import EXAMPLES
from block64d_tools.errors import UserError
from block64d_tools.formats.journal.wording import board_name
from block64d_tools.formats.station.lanes import board_values
from block64d_tools.formats.station.reader import StationFile, read_station
from block64d_tools.formats.textfile import FileError, printable
from block64d_tools.language import Phrase, tr

# As MicroPython and mpremote word them. 84 is littlefs's own number.
_STATES_OF_THE_FLASH = {
    r"ENOSPC|(Errno|OSError:) 28\b": Phrase("the board's flash is full"),
    r"EROFS|(Errno|OSError:) 30\b": Phrase("the board's file system is read-only"),
    r"EIO$|EILSEQ|(Errno|OSError:) -?84\b|UnicodeError": Phrase(
        "the board's file system is damaged, or its flash is failing"
    ),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "port",
        metavar="PORT",
        help=tr("such as {examples}, or auto for the one Pico attached", examples=EXAMPLES),
    )
    parser.add_argument("file", metavar="FILE", type=Path, help=tr("station file"))
    parser.add_argument(
        "--processor",
        type=int,
        choices=(1, 2),
        help=tr("which of the station's two this board is, for a file with processors = 2"),
    )


def run(arguments: argparse.Namespace) -> int:
    values = _for_board(read_station(arguments.file), arguments.processor)
    settings = Settings(values)
    files = station_bundle(values)
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    transport = connect(arguments.port)
    try:
        take_over(transport)
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task(tr("Installing"), total=sum(map(len, files.values())))

            def show(name: str, size: int) -> None:
                bar.advance(task, size)
                console.print(tr("verified"), f"{size:>6} B  {name}")

            former = transfer(transport, files, show, lambda *n: console.print(_set_aside(*n)))
        warnings = [
            *_of_former_station(former, settings),
            *_of_journal_room(read_contents(transport)),
            *remember(board_id(transport), settings),
        ]
        for warning in warnings:
            print(warning, file=sys.stderr)
        start(transport)
    except FAILURES as error:
        raise UserError(_interrupted(error), 1) from None
    finally:
        transport.close()
    name = board_name(settings.station, settings.lane)
    console.print(
        tr(
            "Installed block64d {version} for {name}. The instrument is starting, locked: shut "
            "the case, turn the service switch on, and give an accident restore.",
            version=VERSION,
            name=name,
        )
    )
    if settings.lane:
        console.print(
            tr(
                "The other board needs the same file and release, with --processor {other}.",
                other=3 - settings.lane,
            )
        )
    return 0


def _for_board(station: StationFile, processor: int | None) -> dict[str, object]:
    boards = board_values(station.values)
    if len(boards) == 2 and not processor:
        problem = tr(
            "has processors = 2, so say which board this is: --processor 1 or --processor 2"
        )
        raise FileError(station.path, None, problem)
    if len(boards) == 1 and processor:
        problem = tr("has one processor: leave --processor out, or set processors = 2")
        raise FileError(station.path, None, problem)
    return boards[(processor or 1) - 1]


def _set_aside(name: str, new_name: str) -> str:
    return printable(
        tr(
            "Set aside {name}, which is no part of the instrument: it is now {new_name}",
            name=name,
            new_name=new_name,
        )
    )


def _of_former_station(former: Former | None, settings: Settings) -> Iterator[str]:
    if former and former[:2] != (settings.station, settings.neighbour):
        yield tr(
            "Note: this board was {station} towards {neighbour}. Its journal and its accident "
            "count go on from there.",
            station=printable(former[0]),
            neighbour=printable(former[1]),
        )
    elif former and settings.lane and former[2] == 3 - settings.lane:
        yield tr(
            "Warning: this board was processor {was}, and is now processor {now}. If you meant "
            "the other board, install this one again with --processor {was}.",
            was=former[2],
            now=settings.lane,
        )


def _of_journal_room(contents: room.Contents) -> Iterator[str]:
    if lacking := room.journal_shortage(contents):
        yield tr(
            "Warning: the journal lacks {size} of room, so it will keep fewer records. ",
            size=room.kilobytes(lacking),
        ) + room.what_takes_it(contents)


def _interrupted(error: Exception) -> str:
    cause = printable((str(error).strip().splitlines() or [type(error).__name__])[-1][:200])
    states = [words for sign, words in _STATES_OF_THE_FLASH.items() if re.search(sign, cause)]
    return tr(
        "the installation stopped part-way ({cause}). Half an installation never runs; mend the "
        "cause and install again.",
        cause=states[0] if states else cause,
    ) + (" " + how_to_erase() if states else "")
