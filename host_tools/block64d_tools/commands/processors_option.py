"""The option that says how many processors each station has."""

import argparse

from block64d_tools.language import tr


def add_processors_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--processors",
        type=int,
        choices=(1, 2),
        default=1,
        help=tr("at each station: 1 for the bench (the default), or 2 for a railway"),
    )
