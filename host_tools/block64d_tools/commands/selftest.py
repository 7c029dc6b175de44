"""`block64d selftest`: tries one board with the loopback plug, or one channel through a modem."""

import argparse
from collections.abc import Iterator, Sequence

from block64d.vital.pins import DEFAULT_PINS
from block64d.vital.settings import BAUD_RATES, Settings
from block64d.vital.twin import wire
from block64d_tools.boards.usb.port_names import EXAMPLES
from block64d_tools.errors import UserError
from block64d_tools.formats.station.lanes import usual_pins
from block64d_tools.jobs.bench import part_checks
from block64d_tools.jobs.bench.board import BenchBoard
from block64d_tools.jobs.bench.channel_check import Loop, channel_loop, check_channels, twin_loop
from block64d_tools.jobs.bench.checks import Check, Verdict, tally
from block64d_tools.jobs.bench.installed_firmware import Installed, read_installed
from block64d_tools.jobs.bench.own_pins import carrier_settings
from block64d_tools.jobs.bench.plug import check_plug
from block64d_tools.language import tr

_CHANNELS = (1, 2)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "port",
        metavar="PORT",
        help=tr("such as {examples}, or auto for the one Pico attached", examples=EXAMPLES),
    )
    parser.add_argument(
        "--modem",
        metavar="CHANNEL",
        type=int,
        choices=_CHANNELS,
        help=tr("test only channel 1 or 2, through a line that is looped at its far end; no plug"),
    )
    parser.add_argument(
        "--baud",
        metavar="RATE",
        type=int,
        choices=BAUD_RATES,
        action="append",
        help=tr(
            "a rate to test; may be repeated (default: all, or with --modem the station's own)"
        ),
    )


def run(arguments: argparse.Namespace) -> int:
    verdicts: list[Verdict] = []
    with BenchBoard(arguments.port) as board:
        installed = read_installed(board)
        print(tr("Board"), f"{installed.board_id}, {installed.runtime}", flush=True)
        if arguments.modem:
            checks = _through_modem(board, installed, arguments.modem, arguments.baud)
        else:
            checks = _with_plug(board, installed, arguments.baud or BAUD_RATES)
        for check in checks:
            print(check, flush=True)
            verdicts.append(check.verdict)
    if installed.values:
        print(tr("The board stays in maintenance until it is reset or switched off."))
    print(tally(verdicts))
    return 1 if "FAIL" in verdicts else 0


def _with_plug(board: BenchBoard, installed: Installed, rates: Sequence[int]) -> Iterator[Check]:
    own = carrier_settings(installed)
    wires = check_plug(board, own)
    yield from wires.values()
    faulty = {DEFAULT_PINS[name] for name, check in wires.items() if check.verdict == "FAIL"}
    mend_first = tr("not tried until the wiring is mended")

    # The plug's wires do not move with a station file's [pins].
    pins = usual_pins(own.processors, own.board) if own else DEFAULT_PINS
    for loops, bauds in _loops(own, rates):
        sound = [loop for loop in loops if pins[loop.functions[0]] not in faulty]
        yield from (Check("SKIP", loop.name, mend_first) for loop in loops if loop not in sound)
        if sound:
            yield from check_channels(board, sound, pins, bauds, through_modem=False)

    board.load("parts")
    yield part_checks.check_installation(installed)
    yield part_checks.check_flash(board)
    yield part_checks.check_crystal(board)
    if (not own or own.lane == 2) and not faulty & {pins["clock_sda"], pins["clock_scl"]}:
        yield part_checks.check_clock_chip(board, pins)
    # The reset starts the instrument, which a faulty plug could keep from stopping again.
    if faulty:
        yield Check("SKIP", tr("watchdog"), mend_first)
    else:
        yield part_checks.check_watchdog(board)


def _loops(own: Settings | None, rates: Sequence[int]) -> list[tuple[list[Loop], Sequence[int]]]:
    """The UARTs that are tried together, and at which rates."""
    if own is None:
        return [([channel_loop(channel) for channel in _CHANNELS], rates)]
    line = [channel_loop(own.lane or 1, own.lane)] if own.line == "serial" else []
    return [(line, rates), ([twin_loop()] if own.lane else [], [wire.BAUD])]


def _through_modem(
    board: BenchBoard, installed: Installed, channel: int, rates: Sequence[int] | None
) -> Iterator[Check]:
    """The board may be in its panel, so only pins known to be the channel's are touched."""
    if installed.damaged:
        raise UserError(
            tr("the installation is damaged, so the channel's pins are not known: install again."),
            1,
        )
    if installed.values is None:
        loops = [channel_loop(channel)]
        return check_channels(board, loops, DEFAULT_PINS, rates or [9600], through_modem=True)
    settings = Settings(installed.values)
    if settings.line == "pulses":
        raise UserError(tr("this station has a pulse line, and no serial channel to test."))
    if channel > settings.channels:
        raise UserError(tr("this station has no channel 2."))
    if settings.lane not in (0, channel):
        raise UserError(
            tr("channel {channel} is wired to processor {channel}: use its port.", channel=channel)
        )
    loops = [channel_loop(channel, settings.lane)]
    return check_channels(board, loops, settings.pins, rates or [settings.baud], through_modem=True)
