"""`block64d demo`: works one train from A to B, and shows both panels at each step."""

import argparse
from contextlib import closing

from rich.console import Console
from rich.text import Text

from block64d_tools.commands.processors_option import add_processors_option
from block64d_tools.commands.target_options import add_target_options, pair_opener
from block64d_tools.commands.terminal_panel import side_by_side, station_panel
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import STATIONS
from block64d_tools.formats.scenario.parser import parse_scenario
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.runner import play
from block64d_tools.jobs.scenarios.start import scenario_stations, start
from block64d_tools.language import Phrase, tr

# A caption, and the steps that check that it is true.
_STAGES = (
    (
        Phrase("The section is free, and both instruments are idle."),
        "expect A depart=dark permit=no; expect B receive=dark",
    ),
    (
        Phrase("A presses the block button to offer a train."),
        "A press block; expect A depart=yellow permit=no; expect B receive=yellow",
    ),
    (
        Phrase("B presses the block button to accept it. A gets the permit."),
        "B press block; expect A depart=green permit=yes; expect B receive=green",
    ),
    (
        Phrase("A sets the exit route, and the exit signal may clear."),
        "A exit set; expect A depart=green permit=yes",
    ),
    (
        Phrase("The train leaves A. The permit is used up."),
        "A track occupied; expect A depart=red permit=no; expect B receive=red",
    ),
    (
        Phrase("The train is in the section. B sets the home route."),
        "A track clear; A exit released; B home set; expect B depart=dark receive=red",
    ),
    (
        Phrase("The train arrives at B."),
        "B track occupied; expect B depart=red receive=red",
    ),
    (
        Phrase("B sees the whole train in and restores. The section is free again."),
        "B track clear; B home released; B press restore;"
        "expect A depart=dark permit=no; expect B depart=dark receive=dark",
    ),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_processors_option(parser)
    add_target_options(parser)


def run(arguments: argparse.Namespace) -> int:
    console = Console()
    stations = scenario_stations(processors=arguments.processors)
    with closing(pair_opener(arguments)(stations)) as pair:
        railway = Railway(pair, stations)
        start(railway)
        for number, (caption, steps) in enumerate(_STAGES, 1):
            results = list(play(railway, parse_scenario(steps.replace(";", "\n"), "demo")))
            console.print(Text(f"{number}/{len(_STAGES)}  {caption}", "bold"))
            _show_panels(console, railway)
            if failure := results[-1].failure:
                raise UserError(failure, exit_status=1)
    print(tr("One train worked from A to B, on the {target} target.", target=arguments.target))
    return 0


def _show_panels(console: Console, railway: Railway) -> None:
    panels = []
    for station in STATIONS:
        positions = railway.ends[station].positions
        field = {name: positions[name] for name in ("track", "exit", "home")}
        name = tr("Station {station}", station=station)
        panels.append(station_panel(name, railway.read(station) | field))
    console.print(side_by_side(panels, console.width))
    console.print()
