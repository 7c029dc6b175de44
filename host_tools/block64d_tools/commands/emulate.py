"""`block64d emulate`: two linked stations that keep running, with ports for other programs."""

import argparse
import signal
import sys
import threading
from contextlib import closing, suppress

from block64d_tools.boards.emulated_pair import EmulatedPair
from block64d_tools.boards.emulator.live import Live
from block64d_tools.commands.processors_option import add_processors_option
from block64d_tools.commands.target_options import add_emulator_options
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import STATIONS, Station
from block64d_tools.formats.scenario.parser import parse_action
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations, start
from block64d_tools.language import tr

_SHOWN = ("depart", "receive", "permit", "alarm", "count")
_LOOK_MS = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--in-service",
        action="store_true",
        help=tr("begin idle, with the service switches on and the cases shut"),
    )
    add_processors_option(parser)
    add_emulator_options(parser)


def run(arguments: argparse.Namespace) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.platform != "win32":
        # In a shell's background, reading the keyboard then fails instead of stopping the boards.
        signal.signal(signal.SIGTTIN, signal.SIG_IGN)
    stations = scenario_stations(processors=arguments.processors)
    with (
        suppress(KeyboardInterrupt),
        closing(EmulatedPair(stations, arguments.seed, arguments.uf2)) as pair,
    ):
        railway = Railway(pair, stations)
        if not arguments.in_service:
            for station in STATIONS:
                railway.operate(station, "service", "off")
                railway.operate(station, "case", "open")
        start(railway, cold=not arguments.in_service)
        with pair.live(railway.follow) as live:
            _announce(pair, live, arguments.in_service)
            threading.Thread(target=_obey_keyboard, args=(pair, railway), daemon=True).start()
            _show_changes(pair, railway, live)
    return 0


def _announce(pair: EmulatedPair, live: Live, in_service: bool) -> None:
    for name, board in pair.boards.items():
        ptys = [] if sys.platform == "win32" else [live.usb_pty(board)]
        print(name, live.usb_socket(board), *ptys)
    if not in_service:
        print(tr("The service switches are off and the cases open, so mpremote and install work."))
    print(
        tr(
            'Type actions as in a scenario: "both service on", "both case shut", "A press '
            'accident", "link cut". Ctrl-C ends.'
        ),
        flush=True,
    )


def _obey_keyboard(pair: EmulatedPair, railway: Railway) -> None:
    processors = railway.ends["A"].settings.processors
    # Unbuffered, because a daemon thread must hold no lock when Python ends.
    with suppress(OSError), open(0, "rb", buffering=0, closefd=False) as keyboard:
        for line in keyboard:
            try:
                if action := parse_action(
                    line.decode(errors="replace").strip(), "stdin", processors
                ):
                    with pair.emulator.lock:
                        railway.act(action)
            except UserError as error:
                print(error, file=sys.stderr)


def _show_changes(pair: EmulatedPair, railway: Railway, live: Live) -> None:
    shown: dict[Station, str] = {}
    while True:
        for station in STATIONS:
            with pair.emulator.lock:
                readings = railway.read(station)
            text = " ".join(f"{name}={readings[name]}" for name in _SHOWN)
            if text != shown.get(station):
                shown[station] = text
                print(f"{pair.now_ms / 1000:8.1f} s  {station} {text}", flush=True)
        live.wait(_LOOK_MS)
