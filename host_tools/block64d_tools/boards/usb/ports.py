"""Connects to a running instrument by the name of its port."""

import argparse
import contextlib
import functools
from collections.abc import Iterator

from block64d_tools.boards.usb import port_names
from block64d_tools.boards.usb.client import Client, InstrumentError
from block64d_tools.boards.usb.serial_port import open_port
from block64d_tools.boards.usb.status import Status
from block64d_tools.formats.journal.wording import board_name
from block64d_tools.formats.textfile import printable
from block64d_tools.language import tr

_READ_TIMEOUT_S = 0.02


def add_port_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "port",
        nargs="?",
        metavar="PORT",
        help=tr(
            "such as {examples} (default: the one Pico attached)", examples=port_names.EXAMPLES
        ),
    )


def find_device(name: str) -> str:
    """Raises InstrumentError."""
    return port_names.device_named(name, lambda device: _described(_status_on(device)))


def connect(name: str | None) -> contextlib.AbstractContextManager[Client]:
    """With no name, the one instrument that is attached. Raises InstrumentError."""
    return open_client(_find_instrument(name or port_names.AUTO))


class FollowedPort:
    """For connecting again and again. A Pico that comes back under another name is found.

    That happens when a waking computer enumerates it while the old name is still held open.
    """

    def __init__(self, name: str | None) -> None:
        self._name = name or port_names.AUTO
        self._serial_number: str | None = None

    def connect(self) -> contextlib.AbstractContextManager[Client]:
        if port_names.is_auto(self._name):
            return connect(None)
        for port in filter(port_names.is_pico, port_names.attached()):
            if self._serial_number and port.serial_number == self._serial_number:
                return open_client(port.device)
        device = find_device(self._name)
        if there := port_names.attached_as(device):
            if port_names.is_pico(there):
                self._serial_number = self._serial_number or there.serial_number
            elif self._serial_number:
                raise InstrumentError(
                    tr("{name} is now another device than the Pico.", name=printable(device))
                )
        return open_client(device)


@contextlib.contextmanager
def open_client(device: str) -> Iterator[Client]:
    port = open_port(device, _READ_TIMEOUT_S)
    try:
        yield Client(port, printable(device))
    finally:
        with contextlib.suppress(OSError):
            port.close()


def _find_instrument(name: str) -> str:
    """Either of a station's two processors tells of both, so `auto` can take the first."""
    ask = functools.cache(_status_on)
    if port_names.is_auto(name):
        picos = [port.device for port in port_names.attached() if port_names.is_pico(port)]
        if len(picos) == 2 and (a := ask(picos[0])) and (b := ask(picos[1])):
            is_one_station = (a.station, a.neighbour) == (b.station, b.neighbour)
            if is_one_station and {a.processor, b.processor} == {1, 2}:
                return picos[a.processor - 1]
    return port_names.device_named(name, lambda device: _described(ask(device)))


def _status_on(device: str) -> Status | None:
    try:
        with open_client(device) as client:
            return client.status()
    except InstrumentError:
        return None


def _described(status: Status | None) -> str:
    return printable(board_name(status.station, status.processor)) if status else tr("no answer")
