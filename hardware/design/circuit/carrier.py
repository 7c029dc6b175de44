"""The whole carrier: two lanes, and what they share.

A reference's thousands digit is its lane. Its hundreds digit is its section: 0 supply and
processor, 1 inputs, 2 drivers, 3 permit, 4 link, 5 twin link, 6 clock, 7 pulse line.
"""

from ..pico import LANES
from ..terminals import TERMINALS
from . import parts
from .board import Board
from .channels import add_drivers, add_inputs
from .links import add_link, add_twin_link
from .permit import add_ktj_suppressors, add_permit
from .processor import add_bench_header, add_clock, add_processor
from .pulse_line import add_pulse_line
from .supply import add_supply


def carrier() -> Board:
    board = Board()
    for ref, terminal in TERMINALS.items():
        board.begin("terminal", terminal.lane)
        nets = {str(number): pole.net for number, pole in enumerate(terminal.poles, start=1)}
        board.place(ref, parts.terminal(terminal.family, len(nets), bool(terminal.coded)), nets)
    add_supply(board)
    for lane in LANES:
        add_processor(board, lane)
        add_inputs(board, lane)
        add_permit(board, lane)
        add_link(board, lane)
    add_drivers(board)
    add_ktj_suppressors(board)
    add_twin_link(board)
    add_bench_header(board)
    add_clock(board)
    add_pulse_line(board)
    return board
