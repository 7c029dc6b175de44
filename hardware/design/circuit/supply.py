"""From X1 to the rails that the two lanes share."""

from . import parts
from .board import Board

BRANCH_FUSE = parts.fuse(0.4)


def add_supply(board: Board) -> None:
    board.begin("supply")
    board.between("F1", parts.fuse(2.5), "SUPPLY", "FUSED")
    # It works both ways, so a reversed supply meets only the diode and blows nothing.
    board.between("D1", parts.SUPPLY_TVS, "FUSED", "0V")
    board.diode("D2", parts.SUPPLY_DIODE, anode="FUSED", cathode="+24V")
    board.between("C1", parts.ELECTROLYTIC, "+24V", "0V")
    board.between("F2", parts.fuse(1.25), "+24V", "+24V_LAMPS")
    board.diode("D3", parts.RAIL_TVS, anode="0V", cathode="+24V_LAMPS")
    board.test_points(1, "+24V", "+24V_LAMPS", "0V")
    board.fed_nets += ["+24V", "0V"]

    board.begin("key lock")
    board.between("F3", BRANCH_FUSE, "+24V", "+24V_KEY")
    board.diode("D4", parts.POLE_TVS, anode="0V", cathode="+24V_KEY")
    board.diode("D5", parts.POLE_TVS, anode="0V", cathode="KEY_LOCK")

    # The supply floats. This keeps a surge on all its wires at once off the isolation barriers.
    board.begin("earth")
    board.between("E1", parts.ARRESTER, "0V", "EARTH")
