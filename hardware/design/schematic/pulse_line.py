"""The sheet of the pulse line."""

from schemdraw import elements

from ..circuit.pulse_line import POLARITIES
from ..netlist import Netlist, Pin
from ..pico import LANES, signal_net
from .connections import Point
from .sheet import Sheet

_PHOTORELAY_PINS = {"1": "A", "3": "K", "6": "开关", "4": "Switch"}


def pulse_line_sheet(netlist: Netlist) -> Sheet:
    sheet = Sheet(netlist, "闭塞外线 Pulse line", 56, 52)
    _line(sheet)
    _coils(sheet, -42)
    for sheet.lane in LANES:
        _hearing(sheet, 28 * sheet.lane - 27, -18)
        _sending(sheet, 28 * sheet.lane - 27, -29.5)
    return sheet


def _line(sheet: Sheet) -> None:
    sheet.notes((14, -1), "接点为落下状态。Contacts are shown released.")
    for y, wire, pins in ((-5, "A", "324"), (-12, "B", "675")):
        sheet.name((3, y), f"LINE_{wire}", "left")
        end: Point = (3, y)
        for place, number in enumerate(POLARITIES.values()):
            end = _changeover(sheet, f"K{number}", pins, end, 13 + 9 * place)
        if wire == "B":
            sheet.name(end, "HEAR_B", "right")
            continue
        for place in range(3):
            start, end = end, (28 + 3.5 * place, end[1])
            sheet.two_pins(f"R{701 + place}", start, end)
        sheet.name(end, "SENSE_1", "right")
    sheet.two_pins("RV701", (8, -5), (8, -8.5))
    sheet.two_pins("RV702", (8, -12), (8, -8.5))
    sheet.two_pins("E701", (8, -8.5), (3, -8.5), ("", "EARTH"))
    sheet.standing("RV703", (46, -7))


def _changeover(sheet: Sheet, ref: str, pins: str, feed: Point, x: float) -> Point:
    """Its pins are the heel, back and front. Returns where the back contact leads."""
    y = feed[1]
    heel, back, front = (x, y), (x + 2, y), (x + 2, y - 1.2)
    sheet.wire(feed, heel)
    sheet.between(elements.Switch(nc=True), Pin(ref, pins[0]), heel, Pin(ref, pins[1]), back)
    sheet.between(elements.Switch(), Pin(ref, pins[0]), (x, y - 1.2), Pin(ref, pins[2]), front)
    sheet.wire(heel, (x, y - 1.2))
    sheet.name(front, sheet.netlist[ref].nets[pins[2]], "right")
    sheet.text((x + 1, y + 0.4), f"{ref} {pins[0]}-{pins[1]}", "above", size=11)
    sheet.text((x + 1, y - 1.4), f"{pins[0]}-{pins[2]}", "below", size=11)
    return back


def _hearing(sheet: Sheet, x: float, y: float) -> None:
    sheet.text((x, y + 1.5), f"接收 Hearing, lane {sheet.lane}", size=14)
    first, second = (sheet.part("R711").nets[pin] for pin in "12")
    low = y - 7.4
    sheet.name((x + 2, y - 0.7), first, "left")
    sheet.name((x + 2, low), second, "left")
    sheet.wire((x + 2, y - 0.7), (x + 7.5, y - 0.7))
    sheet.two_pins("R711", (x + 2.5, y - 0.7), (x + 2.5, low))
    sheet.two_pins("D711", (x + 5, y - 0.7), (x + 5, low))
    sheet.two_pins("R712", (x + 7.5, y - 0.7), (x + 10.5, y - 0.7))
    sheet.wire((x + 2, low), (x + 12, low))
    _head_to_tail(sheet, ("U711", "U712"), (x + 10.5, y - 0.7), (x + 12, low))


def _sending(sheet: Sheet, x: float, y: float) -> None:
    sheet.text((x, y + 1.5), f"发送 Sending, lane {sheet.lane}", size=14)
    low = y - 7.4
    plus, minus = (signal_net(sheet.lane, f"send_{polarity}") for polarity in POLARITIES)
    sheet.two_pins("R701", (x + 7, y - 0.7), (x + 10.5, y - 0.7), (plus, ""))
    sheet.name((x + 7, low), minus, "left")
    sheet.wire((x + 7, low), (x + 12, low))
    _head_to_tail(sheet, ("U701", "U702"), (x + 10.5, y - 0.7), (x + 12, low))


def _head_to_tail(sheet: Sheet, refs: tuple[str, str], upper: Point, lower: Point) -> None:
    """Two photorelays. The first lights when the upper point is the positive one."""
    for place, (ref, leds) in enumerate(zip(refs, ("13", "31"), strict=True)):
        x, top = upper[0] + 3.5, upper[1] + 0.7 - 4.2 * place
        ends = sheet.box(ref, (x, top), 4, leds, "64", _PHOTORELAY_PINS, named=False)
        sheet.barrier((x + 1.6, top), (x + 1.6, top - 2.8))
        sheet.wire(ends[leds[0]], upper)
        sheet.wire(ends[leds[1]], lower)
        for pin in "64":
            sheet.name(ends[pin], sheet.part(ref).nets[pin], "right")


def _coils(sheet: Sheet, y: float) -> None:
    sheet.text((1, y + 2.5), "线圈与限时 Coils and time limit", size=14)
    low = y - 3.5
    for place, (polarity, number) in enumerate(POLARITIES.items()):
        x, ref, coil = 3 + 10 * place, f"K{number}", f"COIL_{polarity.upper()}"
        sheet.between(elements.Inductor2(), Pin(ref, "1"), (x, y), Pin(ref, "8"), (x, low))
        sheet.text((x + 0.4, y - 1.5), f"{ref} 1-8", size=11)
        sheet.text((x + 0.4, y - 2), sheet.netlist[ref].value, size=11)
        sheet.two_pins(f"D{number}", (x + 4.5, low), (x + 4.5, y))
        sheet.wire((x, y + 0.5), (x, y), (x + 4.5, y))
        sheet.name((x, y + 0.5), coil, "above")
        sheet.two_pins(f"D{number + 2}", (25, y - 2 * place), (29, y - 2 * place), (coil, ""))
    sheet.wire((3, low - 0.5), (3, low), (17.5, low))
    sheet.name((3, low - 0.5), "COIL_RETURN", "below")
    sheet.wire((29, y - 2), (29, y))
    sheet.two_pins("R704", (29, y), (33, y))
    sheet.two_pins("D705", (33, low), (33, y))
    sheet.two_pins("R705", (36, y), (36, low))
    sheet.wire((33, y), (37.5, y))
    sheet.two_pins("C701", (37.5, y), (41, y))
    sheet.two_pins("R706", (41, y), (41, low))
    sheet.two_pins("D706", (44, low), (44, y))
    mosfet = sheet.device("Q701", "gate", (48, y), (49, y + 0.3))
    sheet.wire((41, y), mosfet["gate"])
    sheet.name(mosfet["drain"], "COIL_RETURN", "above")
    sheet.wire((32, low), mosfet["source"])
    sheet.name((32, low), "0V", "left")
