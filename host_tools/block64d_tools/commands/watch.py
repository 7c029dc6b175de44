"""`block64d watch`: an instrument's panel and events, live."""

import argparse
import contextlib
import time
from datetime import tzinfo
from itertools import islice

from rich.console import Console
from rich.live import Live
from rich.text import Text

from block64d_tools.boards.usb.client import Client, InstrumentError
from block64d_tools.boards.usb.ports import FollowedPort, add_port_argument
from block64d_tools.boards.usb.status import Status
from block64d_tools.commands import status_view
from block64d_tools.formats import zones
from block64d_tools.formats.journal import wording
from block64d_tools.formats.journal.dating import gap_between
from block64d_tools.formats.journal.records import Record, format_uptime
from block64d_tools.formats.zones import local_time
from block64d_tools.language import tr

_POLL_S = 0.2
_RETRY_S = 1.0
_EARLIER_RECORDS = 10
# So that the panel stays fresh while it catches up after a long absence.
_MOST_RECORDS_A_LOOK = 500


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)
    zones.add_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    zone = zones.parse(arguments.zone)
    port = FollowedPort(arguments.port)
    console = Console()
    with Live(console=console, auto_refresh=False) as live, contextlib.suppress(KeyboardInterrupt):
        screen = _Screen(live, zone)
        while True:
            try:
                with port.connect() as client:
                    while True:
                        screen.follow(client)
                        time.sleep(_POLL_S)
            except InstrumentError as error:
                if screen.status is None:
                    raise
                screen.show_lost(error)
                time.sleep(_RETRY_S)
    return 0


class _Screen:
    """Events scroll above the panel. Without a terminal the panel is printed when it changes."""

    def __init__(self, live: Live, zone: tzinfo) -> None:
        self.status: Status | None = None
        self._live = live
        self._zone = zone
        self._last: Record | None = None
        self._since = 0
        self._lost = False
        self._printed: object = None

    def follow(self, client: Client) -> None:
        status = client.status()
        started_ms = (status.time_ms or round(time.time() * 1000)) - status.uptime_ms
        if self._lost:
            self._say(tr("Connected again."), "bold")
        before = self.status and (self.status.station, self.status.processor)
        is_same = before == (status.station, status.processor)
        if not is_same or status.next_number < self._since:
            self._last = None
            self._since = status.next_number - _EARLIER_RECORDS
        self.status = status
        self._lost = False
        if self._since < status.next_number:
            for record in islice(client.records(self._since), _MOST_RECORDS_A_LOOK):
                self._list(record, started_ms if record.start == status.start & 0xFFFF else None)
        self._show_panel(status)

    def show_lost(self, error: InstrumentError) -> None:
        """The panel goes, because lamps that are out of date would mislead."""
        waiting = tr("No connection. Waiting; Ctrl-C ends.")
        if not self._lost:
            self._say(str(error), "bold red")
            if not self._live.console.is_terminal:
                self._say(waiting)
        if self._live.console.is_terminal:
            self._live.update(Text(waiting, "bold red"), refresh=True)
        self._lost = True
        self._printed = None

    def _list(self, record: Record, started_ms: int | None) -> None:
        if gap := gap_between(self._last, record):
            self._say(gap.describe(), "red")
        if started_ms is None:
            when = f"#{record.start} +{format_uptime(record.uptime_ms)}"
        else:
            when = f"{local_time(started_ms + record.uptime_ms, self._zone):%m-%d %H:%M:%S}"
        style = "bold yellow" if record.kind in wording.REFUSALS else ""
        self._say(f"{when}  {record.describe()}", style)
        self._last = record
        self._since = record.number + 1

    def _show_panel(self, status: Status) -> None:
        shown = (status_view.readings(status), status_view.working_rows(status))
        if shown == self._printed:
            return
        self._printed = shown
        if self._live.console.is_terminal:
            self._live.update(status_view.brief(status), refresh=True)
        else:
            self._live.console.print(status_view.brief(status))

    def _say(self, line: str, style: str = "") -> None:
        self._live.console.print(Text(line, style), soft_wrap=True)
