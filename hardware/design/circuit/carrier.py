"""The whole carrier, but for the permit circuit's own file.

There are five islands: the field (+24V, 0V), the logic (+3V3, GND, USB), each link, and the
interlocking's KTJ circuit. A reference's hundreds digit is its section.
"""

from block64d.vital.pins import BASIC_INPUTS, DEFAULT_PINS, OUTPUTS

from .. import pico
from ..terminals import TERMINALS, input_net, output_net
from . import parts
from .board import Board
from .permit import add_permit
from .switch import add_switch

# The number in the references of each channel's parts.
INPUT_NUMBERS = {signal: 101 + place for place, signal in enumerate(BASIC_INPUTS)}
DRIVER_NUMBERS = {signal: 200 + place for place, signal in enumerate(OUTPUTS) if signal != "permit"}
LINK_NUMBERS = {1: 400, 2: 500}


def carrier() -> Board:
    board = Board()
    _add_terminals(board)
    _add_supply(board)
    _add_pico(board)
    for signal, number in INPUT_NUMBERS.items():
        _add_input(board, signal, number)
    for signal, number in DRIVER_NUMBERS.items():
        _add_driver(board, signal, number)
    add_permit(board)
    for channel, number in LINK_NUMBERS.items():
        _add_link(board, channel, number)
    _add_clock(board)
    return board


def _add_terminals(board: Board) -> None:
    for ref, terminal in TERMINALS.items():
        nets = {str(number): pole.net for number, pole in enumerate(terminal.poles, start=1)}
        board.place(ref, parts.terminal(len(nets)), nets)


def _add_supply(board: Board) -> None:
    board.between("F1", parts.fuse("3.15", "02183.15MXP"), "SUPPLY", "FUSED")
    # It works both ways, so a reversed supply meets only the diode and blows nothing.
    board.between("D1", parts.SUPPLY_TVS, "FUSED", "0V")
    board.diode("D2", parts.SCHOTTKY, anode="FUSED", cathode="+24V")
    board.between("C1", parts.ELECTROLYTIC, "+24V", "0V")
    board.between("F2", parts.fuse("1.6", "021801.6MXP"), "+24V", "+24V_LAMPS")
    # The 48 V model, because its input range takes in the suppressor's clamping voltage.
    converter_nets = {"1": "0V", "2": "+24V", "6": "+5V", "9": "GND"}
    board.place("U1", parts.CONVERTER, converter_nets, unused=("3", "7", "8"))
    board.between("C2", parts.RESERVOIR, "+5V", "GND")
    # With the Pico's own diode from VBUS, neither USB nor the converter can feed the other.
    board.diode("D3", parts.SCHOTTKY, anode="+5V", cathode="VSYS")
    board.fed_nets += ["+24V", "0V", "VSYS"]


def _add_pico(board: Board) -> None:
    nets = {pico.signal_pin(signal): pico.signal_net(signal) for signal in DEFAULT_PINS}
    nets |= {"GND": "GND", "AGND": "GND", "3V3": "+3V3", "VSYS": "VSYS"}
    board.place("A1", parts.PICO, nets, unused=("RUN", "ADC_VREF", "3V3_EN", "VBUS"))


def _add_input(board: Board, signal: str, number: int) -> None:
    led, pin = f"{signal.upper()}_LED", pico.signal_net(signal)
    # Sets the current that keeps a relay contact clean.
    board.between(f"R{number}", parts.resistor("1.8k", large=True), input_net(signal), led)
    # Carries leakage and hum past the LED, which stays dark below about 2 mA.
    board.resistor(f"R{number + 20}", "470", "+24V", led)
    board.diode(f"D{number}", parts.SMALL_DIODE, anode=led, cathode="+24V")
    board.opto(f"U{number}", anode="+24V", cathode=led, collector=pin, emitter="GND")
    # The Pico's own pull-up is weak enough for a hot optocoupler's leakage to matter.
    board.resistor(f"R{number + 40}", "4.7k", "+3V3", pin)


def _add_driver(board: Board, signal: str, number: int) -> None:
    add_switch(board, signal, number, supply="+24V", drain=output_net(signal))
    board.diode(f"D{number}", parts.SCHOTTKY, anode=output_net(signal), cathode="+24V_LAMPS")


def _add_link(board: Board, channel: int, number: int) -> None:
    line = f"L{channel}_"
    supply, ground = line + "3V3", line + "GND"
    transmit = pico.signal_net(f"link{channel}_tx")
    logic_side = {"VCC": "+3V3", "GND1": "GND", "DE": "+3V3", "5": "GND", "TxD": transmit}
    logic_side["RxD"] = pico.signal_net(f"link{channel}_rx")
    line_side = {"Visoout": supply, "Visoin": supply, "GND2": ground}
    line_side |= {"Y": line + "TX+", "Z": line + "TX-", "A": line + "RX+", "B": line + "RX-"}
    board.place(f"U{number + 1}", parts.TRANSCEIVER, logic_side | line_side)
    # Keeps the line idle while the Pico is in reset.
    board.resistor(f"R{number + 1}", "4.7k", "+3V3", transmit)
    board.resistor(f"R{number + 2}", "120", line + "RX+", line + "RX-")
    for place, pair in enumerate(("TX", "RX"), start=1):
        nets = {"1": f"{line}{pair}+", "2": f"{line}{pair}-", "3": ground}
        board.place(f"D{number + place}", parts.LINE_TVS, nets)
    # One small capacitor for each supply pin, and a large one for each side.
    for place, kind in enumerate((parts.RESERVOIR, parts.BYPASS, parts.BYPASS), start=1):
        board.between(f"C{number + place}", kind, "+3V3", "GND")
        board.between(f"C{number + place + 3}", kind, supply, ground)
    board.fed_nets.append(ground)


def _add_clock(board: Board) -> None:
    data, clock = pico.signal_net("clock_sda"), pico.signal_net("clock_scl")
    nets = {"VCC": "+3V3", "GND": "GND", "VBAT": "VBAT", "SDA": data, "SCL": clock}
    board.place("U601", parts.CLOCK, nets, unused=("1", "3", "4"))
    board.resistor("R601", "4.7k", "+3V3", data)
    board.resistor("R602", "4.7k", "+3V3", clock)
    board.between("C601", parts.BYPASS, "+3V3", "GND")
    board.between("BT601", parts.BATTERY, "VBAT", "GND")
    board.fed_nets.append("VBAT")
