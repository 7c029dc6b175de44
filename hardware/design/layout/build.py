"""Makes the whole board from the netlist."""

from itertools import pairwise
from pathlib import Path

import pcbnew

from ..netlist import Netlist
from ..title_block import REVISION
from .copper import add_pours, add_tracks
from .floorplan import HEIGHT, OUTLINE
from .geometry import COPPER_LAYERS, Item, point, units
from .parts import add_parts
from .project import BOARD_FILE, project_files
from .silkscreen import add_silkscreen


def build_board(netlist: Netlist, folder: Path) -> None:
    # The same identifiers each time, so that a small change makes a small difference.
    pcbnew.KIID.SeedGenerator(1)
    board = _blank_board()
    add_parts(board, netlist)
    add_tracks(board, netlist, add_silkscreen(board))
    path = str(folder / BOARD_FILE)
    pcbnew.SaveBoard(path, board, True)
    for name, text in project_files(netlist).items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    # The pours keep to the project's rules, which only loading brings in.
    board = pcbnew.LoadBoard(path)
    add_pours(board)
    pcbnew.SaveBoard(path, board, True)


def _blank_board() -> Item:
    board = pcbnew.BOARD()
    board.SetCopperLayerCount(len(COPPER_LAYERS))
    board.GetDesignSettings().SetAuxOrigin(point(0, HEIGHT))
    board.GetTitleBlock().SetTitle("block64d carrier")
    board.GetTitleBlock().SetRevision(REVISION)
    for start, end in pairwise(OUTLINE.exterior.coords):
        edge = pcbnew.PCB_SHAPE(board, pcbnew.SHAPE_T_SEGMENT)
        edge.SetLayer(pcbnew.Edge_Cuts)
        edge.SetWidth(units(0.1))
        edge.SetStart(point(*start))
        edge.SetEnd(point(*end))
        board.Add(edge)
    return board
