"""`block64d panel`: two live stations in the browser."""

import argparse
from collections.abc import Sequence
from contextlib import closing

from block64d.vital.settings import LONGEST_NAME
from block64d_tools.commands.target_options import add_target_options, pair_opener
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import STATIONS, Station
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.formats.textfile import compose, quoted
from block64d_tools.language import Phrase, phrase_in, tr
from block64d_tools.pages.panel import set_up
from block64d_tools.pages.panel.driver import Driver
from block64d_tools.pages.panel.lessons import LESSONS
from block64d_tools.pages.panel.lessons.lesson import Lesson
from block64d_tools.pages.panel.routes import make_panel
from block64d_tools.pages.web import server

_USUAL_PORT = 6464
_SET_UP_OPTIONS = {
    "processors": Phrase("the processors at each station (default 1)"),
    "section": Phrase("how an axle counter is used (default none)"),
    "line": Phrase("what joins the stations (default serial)"),
    "far": Phrase("relay: a model of the relay 64D at the second station, on a pulse line"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_target_options(parser)
    parser.add_argument(
        "--stations",
        nargs=2,
        metavar="NAME",
        help=tr("the names to show for A and B"),
    )
    for name, meaning in _SET_UP_OPTIONS.items():
        choices = set_up.CHOICES[name]
        parser.add_argument(f"--{name}", choices=choices, type=str.lower, help=meaning.say())
    parser.add_argument(
        "--lesson",
        choices=LESSONS,
        type=str.lower,
        metavar="NAME",
        help=tr("begin with a lesson: {names}", names=", ".join(LESSONS)),
    )
    server.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    names, opening = station_names(arguments.stations), _opening(arguments)
    with closing(Driver(pair_opener(arguments), names)) as driver:
        if arguments.target != "host":
            print(tr("Starting the emulated boards..."), flush=True)
        driver.open(opening)
        return server.serve(make_panel(driver, names, arguments.target), arguments, _USUAL_PORT)


def _opening(arguments: argparse.Namespace) -> Scenario | Lesson:
    chosen = {name: value for name in _SET_UP_OPTIONS if (value := getattr(arguments, name))}
    if not arguments.lesson:
        return set_up.opening_of(chosen)
    if chosen:
        raise UserError(
            tr("--lesson brings its own set-up, so leave out --{name}", name=next(iter(chosen)))
        )
    return LESSONS[arguments.lesson]


def station_names(given: Sequence[str] | None) -> dict[Station, str | Phrase]:
    if not given:
        return {
            station: phrase_in("name", "Station {station}", station=station) for station in STATIONS
        }
    names = [" ".join(compose(name).split()) for name in given]
    for name in names:
        if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
            raise UserError(
                tr(
                    "--stations: {name} is not 1 to {longest_name} printable characters",
                    name=quoted(name),
                    longest_name=LONGEST_NAME,
                )
            )
    if names[0] == names[1]:
        raise UserError(tr("--stations: the names must differ"))
    return dict(zip(STATIONS, names, strict=True))
