"""The sheets of inputs and of drivers."""

from ..circuit.channels import DRIVER_NUMBERS, INPUT_NUMBERS
from ..netlist import Netlist
from ..pico import CARRIER_PINS, LANES, signal_net
from ..terminals import LABELS, input_label, input_net, output_net
from .connections import Point
from .sheet import Sheet

# How far an optocoupler's emitter lies below its anode.
_EMITTER_DROP = 1.447


def inputs_sheet(netlist: Netlist, lane: int) -> Sheet:
    sheet = Sheet(netlist, f"输入 Inputs, lane {lane}", 54, 47)
    sheet.lane = lane
    sheet.notes((12, -1), "接点接至 0 V，闭合时引脚为低电平。A contact to 0 V pulls the pin low.")
    for place, (signal, number) in enumerate(INPUT_NUMBERS.items()):
        _input(sheet, signal, number, 1 + 26.5 * (place // 7), -4.5 - 6 * (place % 7))
    sheet.test_point("TP101", (41, -1))
    return sheet


def drivers_sheet(netlist: Netlist) -> Sheet:
    sheet = Sheet(netlist, "驱动 Lamp, bell and counter drivers", 62, 60)
    sheet.notes(
        (20, -1),
        "负载接在 +24V_LAMPS 与输出之间。The load goes between +24V_LAMPS and the output.",
        "绿灯的两个开关串联，报警灯的并联。"
        "A green's two switches are in series, the alarm's in parallel.",
    )
    for sheet.lane in LANES:
        driven = [signal for signal in DRIVER_NUMBERS if signal in CARRIER_PINS[sheet.lane]]
        for place, signal in enumerate(driven):
            _driver(sheet, signal, 31 * sheet.lane - 30, -6 - 7.7 * place)
    sheet.lane = 0
    for place, (signal, number) in enumerate(DRIVER_NUMBERS.items()):
        x, y = 34 + 5.5 * (place % 5), -44 - 6 * (place // 5)
        names = (output_net(signal), "+24V_LAMPS")
        sheet.two_pins(f"D{number}", (x, y - 2.6), (x, y), names)
    return sheet


def draw_opto(sheet: Sheet, signal: str, number: int, supply: str, at: Point) -> Point:
    """From a pin to the optocoupler's emitter. Returns where that leads."""
    x, y = at
    sheet.two_pins(f"R{number}", at, (x + 2.5, y), (signal_net(sheet.lane, signal), ""))
    opto = sheet.device(f"U{number}", "anode", (x + 3, y), (x + 2.8, y + 0.9))
    sheet.barrier((x + 4.1, y + 0.5), (x + 4.1, y - 3))
    sheet.wire((x + 2.5, y), opto["anode"])
    sheet.wire(opto["cathode"], (x + 2, y - 1.5))
    sheet.name((x + 2, y - 1.5), "GND", "left")
    column = x + 6.5
    sheet.wire(opto["collector"], (column, y))
    sheet.two_pins(f"R{number + 20}", (column, y + 2), (column, y), (supply, ""))
    sheet.wire(opto["emitter"], (column, y - _EMITTER_DROP))
    return column, y - _EMITTER_DROP


def _driver(sheet: Sheet, signal: str, x: float, y: float) -> None:
    number, low = DRIVER_NUMBERS[signal], y - 3.7
    sheet.text((x, y + 1.8), LABELS[signal], size=14)
    column, gate_y = draw_opto(sheet, signal, number, "+24V_LAMPS", (x + 6, y))
    sheet.two_pins(f"R{number + 40}", (column, gate_y), (column, low))
    sheet.two_pins(f"D{number}", (column + 2.5, low), (column + 2.5, gate_y))
    switch = sheet.device(f"Q{number}", "gate", (column + 5, gate_y), (column + 6, gate_y + 0.3))
    sheet.wire((column, gate_y), switch["gate"])
    nets, right = sheet.part(f"Q{number}").nets, column + 8
    sheet.wire(switch["source"], (switch["source"][0], low))
    sheet.wire((column, low), (right, low))
    sheet.name((right, low), nets["3"], "right")
    sheet.wire(switch["drain"], (switch["drain"][0], y), (right, y))
    sheet.name((right, y), nets["2"], "right")


def _input(sheet: Sheet, signal: str, number: int, x: float, y: float) -> None:
    low, contact = y - 2, input_net(sheet.lane, signal)
    sheet.text((x, y + 1.3), input_label(sheet.lane, signal), size=14)
    sheet.name((x + 4, low), contact, "left")
    sheet.wire((x + 4, low), (x + 6.5, low))
    if any(pin.ref.startswith("D") for pin in sheet.netlist.pins_on(contact)):
        sheet.two_pins(f"D{number}", (x + 4.5, low), (x + 4.5, y))
    sheet.two_pins(f"R{number}", (x + 6.5, low), (x + 9.5, low))
    sheet.two_pins(f"R{number + 20}", (x + 10, y), (x + 10, low))
    opto = sheet.device(f"U{number}", "anode", (x + 13.3, y), (x + 12.8, y + 0.9))
    sheet.barrier((x + 14.4, y + 0.5), (x + 14.4, y - 3))
    sheet.name((x + 4, y), "24V", "left")
    sheet.wire((x + 4, y), opto["anode"])
    sheet.wire((x + 9.5, low), (x + 12.7, opto["cathode"][1]), opto["cathode"])
    pin_y, ground_y = opto["collector"][1], opto["emitter"][1]
    sheet.wire(opto["collector"], (x + 19, pin_y))
    sheet.name((x + 19, pin_y), signal_net(sheet.lane, signal), "right")
    sheet.two_pins(f"R{number + 40}", (x + 17.5, y + 1.8), (x + 17.5, pin_y), ("3V3", ""))
    sheet.wire(opto["emitter"], (x + 19, ground_y))
    sheet.name((x + 19, ground_y), "GND", "right")
