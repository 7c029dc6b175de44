"""`block64d clock`: gives an instrument this computer's time, for its journal."""

import argparse
import contextlib
import math
import time

from block64d.journal import clock
from block64d.vital import events
from block64d_tools.boards.usb.client import PATIENCE_S, Client, InstrumentError
from block64d_tools.boards.usb.ports import add_port_argument, connect
from block64d_tools.boards.usb.status import Status
from block64d_tools.errors import UserError
from block64d_tools.formats import zones
from block64d_tools.formats.textfile import printable
from block64d_tools.formats.zones import local_time
from block64d_tools.language import tr

_ATTEMPTS = 3
_TOLERANCE_S = 1.5
# The twin takes the time as a second begins, and then has to tell of its clock chip.
_PASSING_ON_MS = 3000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    zones.add_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    zone = zones.parse(arguments.zone)
    if not clock.EARLIEST <= time.time() < clock.LATEST - 60:
        raise UserError(tr("this computer's clock is not between 2020 and 2099: set it first."))
    with connect(arguments.port) as client:
        client.status()  # so that nothing is set on a board that is still starting
        status = _set(client)
        if status.twins:
            status = _once_passed_on(client, status)
    station = printable(status.station)
    shown = f"{local_time(status.time_ms, zone):%Y-%m-%d %H:%M:%S} {zones.label(zone)}"
    print(tr("{station}: clock set to {shown}.", station=station, shown=shown))
    if status.twins and not _twin_has_time(status):
        raise UserError(
            tr(
                "processor {other} did not take the time: run block64d doctor, and set the clock "
                "again once both run.",
                other=status.twins.other_number,
            ),
            exit_status=1,
        )
    if status.clock_failed:
        raise UserError(
            tr(
                "the clock chip did not take the time, so it lasts only until the next start: "
                "check the chip's wires and power."
            ),
            exit_status=1,
        )
    if not status.clock_fitted:
        print(tr("It has no clock chip, so the time lasts until its next start."))
    return 0


def _once_passed_on(client: Client, status: Status) -> Status:
    began_ms = status.uptime_ms
    while 0 <= status.uptime_ms - began_ms < _PASSING_ON_MS:
        status = client.status()
    return status


def _twin_has_time(status: Status) -> bool:
    other = status.twins and status.twins.other
    if not other or other.clock_source != events.FROM_HOST:
        return False
    return abs(other.time_s - status.time_ms / 1000) <= 1 + _TOLERANCE_S


def _set(client: Client) -> Status:
    """The time is read back: a request that a sleeping computer held arrives with a stale one."""
    warning = tr("The instrument's clock may now be wrong: run block64d clock again.")
    for _ in range(_ATTEMPTS):
        # The board takes whole seconds.
        now = time.time()
        seconds = math.ceil(now)
        time.sleep(seconds - now)
        with contextlib.suppress(InstrumentError):  # it may have arrived all the same
            client.set_clock(seconds)
        asked = time.time()
        try:
            status = client.status()
        except InstrumentError as error:
            raise InstrumentError(f"{error} {warning}") from None
        answered = time.time()
        # A clock chip's time that merely happens to be near does not count.
        was_set = status.clock_source == events.FROM_HOST
        earliest = max(asked, answered - PATIENCE_S) - _TOLERANCE_S
        if was_set and earliest <= status.time_ms / 1000 <= answered + _TOLERANCE_S:
            return status
    raise InstrumentError(tr("the time did not read back as it was set. ") + warning)
