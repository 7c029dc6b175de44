"""`board` places and routes a new board, and goes on as `fabrication`, which checks the board in
hardware/board and plots it. The exit status is 1 if a check fails."""

import argparse
import logging

import pcbnew

from .. import outputs
from ..netlist import read_netlist
from .build import build_board
from .checks import barrier_breaches, design_rule_findings, netlist_differences
from .fabrication import write_fabrication_files
from .parts import PlacementError
from .pictures import write_pictures
from .project import BOARD_FILE, FOLDER
from .router import RoutingError


def main() -> str | None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("start", choices=("board", "fabrication"))
    start = parser.parse_args().start
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    netlist = read_netlist((outputs.FOLDER / "carrier.net").read_text(encoding="utf-8"))
    if start == "board":
        try:
            build_board(netlist, FOLDER)
        except (PlacementError, RoutingError) as error:
            return f"Nothing written: {error}"
    board = pcbnew.LoadBoard(str(FOLDER / BOARD_FILE))
    complaints = design_rule_findings(board) + netlist_differences(board, netlist)
    if complaints := complaints + barrier_breaches(board, netlist):
        return "\n".join([*complaints, f"{BOARD_FILE} fails its checks, and was not plotted"])
    write_fabrication_files(board, FOLDER)
    write_pictures(FOLDER)
    print(f"The board passes its checks. Its fabrication files are in {FOLDER}")
    return None


raise SystemExit(main())
