"""`block64d peer`: plays the far station over a USB-serial adapter, for the bench only."""

import argparse
import contextlib
import signal
import time
from collections.abc import Callable
from pathlib import Path

import serial
from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.text import Text

from block64d.vital.settings import Settings
from block64d_tools.boards.usb import port_names
from block64d_tools.boards.usb.client import InstrumentError
from block64d_tools.boards.usb.ports import find_device
from block64d_tools.boards.usb.serial_port import open_port
from block64d_tools.boards.usb.status import Status
from block64d_tools.commands import status_view
from block64d_tools.errors import UserError
from block64d_tools.formats.journal import wording
from block64d_tools.formats.station.reader import read_station
from block64d_tools.formats.textfile import printable
from block64d_tools.jobs.bench.keyboard import keyboard
from block64d_tools.jobs.bench.peer import Peer
from block64d_tools.language import Phrase, tr

_REST_S = 0.005
_DRAW_S = 0.1
_KEY_NAMES = {
    "block": Phrase("block"),
    "restore": Phrase("restore"),
    "accident": Phrase("accident"),
    "track": Phrase("track"),
    "exit": Phrase("exit"),
    "home": Phrase("home"),
    "key": Phrase("key"),
    "section": Phrase("section"),
    "bypass": Phrase("bypass"),
    "service": Phrase("service"),
    "case": Phrase("case"),
    "link": Phrase("link"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _warning()
    parser.add_argument(
        "port",
        metavar="SERIAL_PORT",
        help=tr("a 3.3 V USB-serial adapter on the board's channel 1, such as ")
        + "/dev/ttyUSB0, COM4",
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        type=Path,
        help=tr("the station file of the station to play, not the one on the board"),
    )


def run(arguments: argparse.Namespace) -> int:
    station = read_station(arguments.file)
    if station.settings.line == "pulses":
        raise UserError(tr("this station has a pulse line, which a serial adapter cannot carry."))
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    console = Console()
    with (
        _open(arguments.port, station.settings.baud) as port,
        keyboard() as take_keys,
        contextlib.suppress(KeyboardInterrupt),
    ):
        _introduce(console, station.settings)
        with Live(console=console, auto_refresh=False) as live:
            _play(Peer(station.values, port, time.monotonic), take_keys, live, arguments.port)
    return 0


def _open(name: str, baud: int) -> serial.Serial:
    if port_names.is_auto(name):
        raise UserError(
            tr(
                "auto finds only a Pico, so name the adapter. Attached: {ports}.",
                ports=port_names.listed(port_names.attached()),
            ),
            1,
        )
    try:
        return open_port(find_device(name), 0, baud, _refuse_a_pico)
    except InstrumentError as error:
        raise UserError(str(error), 1) from None


def _refuse_a_pico(device: str) -> None:
    # At 1200 baud it would also send that Pico into its boot loader.
    if (port := port_names.attached_as(device)) and port_names.is_pico(port):
        raise UserError(
            tr(
                "{shown} is a Pico's own USB port. Name the adapter that is wired to its link.",
                shown=printable(device),
            )
        )


def _play(peer: Peer, take_keys: Callable[[], str], live: Live, port_name: str) -> None:
    shown: object = None
    drawn_at = 0.0
    while "q" not in (keys := take_keys()):
        for key in filter(peer.keys.__contains__, keys):
            peer.work(peer.keys[key])
        try:
            peer.catch_up()
        except OSError:
            name = printable(port_name)
            problem = tr("the connection to {name} was lost.", name=name)
            raise UserError(problem, 1) from None
        if time.monotonic() - drawn_at >= _DRAW_S and (status := peer.status()):
            drawn_at = time.monotonic()
            _list_events(peer, live.console)
            seen = (status_view.readings(status), status_view.working_rows(status), peer.is_cut)
            if seen != shown:
                shown = seen
                _show(live, _screen(status, peer))
        time.sleep(_REST_S)


def _warning() -> str:
    return tr("BENCH ONLY. Never connect this to an instrument that works a real line.")


def _introduce(console: Console, settings: Settings) -> None:
    own, other = printable(settings.station), printable(settings.neighbour)
    console.print(Text(_warning(), "bold red"), soft_wrap=True)
    lines = tr(
        "This computer plays {own} at {baud} baud; the board must be {other}.\nBoth start locked. "
        "Once the link is up, give an accident restore with key 3.",
        own=own,
        baud=settings.baud,
        other=other,
    )
    console.print(Text(lines), soft_wrap=True)


def _list_events(peer: Peer, console: Console) -> None:
    for record in peer.take_records():
        line = f"{time.strftime('%H:%M:%S')}  {record.describe()}"
        style = "bold yellow" if record.kind in wording.REFUSALS else ""
        console.print(Text(line, style), soft_wrap=True)


def _screen(status: Status, peer: Peer) -> RenderableType:
    names = [f"{key} {_KEY_NAMES[subject].say()}" for key, subject in peer.keys.items()]
    keys = [
        tr("Press:  ") + "  ".join([*names[:3], tr("q quit")]),
        tr("Change: ") + "  ".join(names[3:]),
    ]
    if peer.is_cut:
        keys.insert(0, tr("You have cut the link; 0 mends it."))
    return Group(status_view.brief(status), Text("\n".join(keys)), Text(_warning(), "bold red"))


def _show(live: Live, screen: RenderableType) -> None:
    if live.console.is_terminal:
        live.update(screen, refresh=True)
    else:
        live.console.print(screen)
