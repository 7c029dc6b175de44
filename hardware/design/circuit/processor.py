"""Each lane's Pico with its supply and jumpers, the clock, and the header for the bench lead."""

from functools import partial

from ..pico import CARRIER_PINS, carrier_pin, lane_net, signal_net
from . import parts
from .board import Board
from .supply import BRANCH_FUSE

# With processor 1 alone, a lead takes each of these from J1501 to the pin of processor 2's empty
# socket that has the second name. So the lead and processor 2 cannot both be there.
BENCH_LEAD = {
    "send_plus": "line_out",
    "send_minus": "send_minus",
    "twin_tx": "bell",
    "twin_rx": "counter",
    "depart_green": "depart_green",
    "receive_green": "receive_green",
}


def add_processor(board: Board, lane: int) -> None:
    net, signal = partial(lane_net, lane), partial(signal_net, lane)
    board.begin("lane supply", lane)
    board.between("F1", BRANCH_FUSE, "+24V", net("24V"))
    board.diode("D1", parts.RAIL_TVS, anode="0V", cathode=net("24V"))
    nets = {"1": "0V", "2": net("24V"), "6": net("5V"), "9": net("GND")}
    board.place("U1", parts.CONVERTER, nets, unused=("3", "7", "8"))
    board.between("C1", parts.RESERVOIR, net("5V"), net("GND"))
    # With the Pico's own diode from VBUS, neither USB nor the converter can feed the other.
    board.diode("D2", parts.SCHOTTKY, anode=net("5V"), cathode=net("VSYS"))
    board.test_points(1, net("24V"))
    board.fed_nets += [net("24V"), net("VSYS")]

    board.begin("processor", lane)
    nets = {carrier_pin(lane, name): signal(name) for name in CARRIER_PINS[lane]}
    nets |= {name: net(name) for name in ("GND", "3V3", "VSYS", "RUN")} | {"AGND": net("GND")}
    board.place("A1", parts.PICO, nets, unused=("ADC_VREF", "3V3_EN", "VBUS"))
    # 1-3 and 2-4 for a serial line; 3-5 and 4-6 for pulses.
    order = ("link_tx", "link_rx", "line_out", "line_in", "send_plus", "hear_plus")
    nets = {str(pin): signal(name) for pin, name in enumerate(order, start=1)}
    board.place("JP1", parts.LINE_JUMPERS, nets)
    board.test_points(2, net("3V3"), net("GND"), net("RUN"))


def add_bench_header(board: Board) -> None:
    board.begin("bench", 1)
    nets = [*(signal_net(1, signal) for signal in BENCH_LEAD), lane_net(1, "GND")]
    board.place("J501", parts.BENCH_HEADER, {str(pin): net for pin, net in enumerate(nets, 1)})


def add_clock(board: Board) -> None:
    board.begin("clock", 2)
    supply, ground, cell = (lane_net(2, name) for name in ("3V3", "GND", "VBAT"))
    data, clock = signal_net(2, "clock_sda"), signal_net(2, "clock_scl")
    nets = {"VCC": supply, "GND": ground, "VBAT": cell, "SDA": data, "SCL": clock}
    board.place("U601", parts.CLOCK, nets, unused=("1", "3", "4"))
    board.resistor("R601", "4.7k", supply, data)
    board.resistor("R602", "4.7k", supply, clock)
    board.between("C601", parts.BYPASS, supply, ground)
    board.between("BT601", parts.BATTERY, cell, ground)
    board.fed_nets.append(cell)
