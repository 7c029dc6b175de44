"""The sheet of the permit circuit."""

from schemdraw import elements

from ..circuit.permit import PERMIT_FEEDS, PUMP_NUMBERS
from ..netlist import Netlist, Pin
from .channels import draw_opto
from .connections import Point
from .sheet import Sheet

_CONTACTS = (
    ("11", "12", "后接点：许可继电器落下 Back contact: proof"),
    ("33", "34", "KTJ 正线 KTJ, positive wire"),
    ("43", "44", "KTJ 负线 KTJ, negative wire"),
)


def permit_sheet(netlist: Netlist, lane: int) -> Sheet:
    sheet = Sheet(netlist, f"发车许可 Permit, lane {lane}", 48, 50)
    sheet.lane = lane
    sheet.two_pins("F301", (5, -3), (8, -3), (PERMIT_FEEDS[lane], ""))
    sheet.wire((8, -3), (8, -4))
    sheet.name((8, -4), "PUMP_FUSED", "below")
    sheet.two_pins("D301", (8, -3), (12, -3))
    sheet.two_pins("C301", (12, -3), (12, -5.2), ("", "0V"))
    sheet.wire((12, -3), (15, -3))
    sheet.name((15, -3), "PUMP", "right")

    base = draw_opto(sheet, "permit", 301, "PUMP", (5, -9.5))
    sheet.two_pins("R341", base, (base[0], -13), ("", "0V"))
    first = _pump(sheet, "A", _switch(sheet, "Q301", base), -8.5)

    sheet.two_pins("R302", (9, -21), (12.7, -21), ("A_DRIVE", ""))
    sheet.two_pins("R303", (12.7, -21), (12.7, -23), ("", "0V"))
    second = _pump(sheet, "B", _switch(sheet, "Q302", (12.7, -21)), -18.5)

    sheet.wire(first, second)
    sheet.name(first, "NEGATIVE", "right")
    _regulator(sheet, _starter(sheet, -28), second)
    _contacts(sheet)
    _supply_watch(sheet, -45)
    sheet.notes(
        (21, -1.5),
        "线圈只能由两个电荷泵产生的负电压供电，引脚停止翻转即落下。",
        "Only the two pumps' negative rail can feed the coil, so it drops when the pin stops.",
        "MJD122 为达林顿管。Each MJD122 is a Darlington.",
    )
    return sheet


def _switch(sheet: Sheet, ref: str, base: Point) -> Point:
    """Returns where its collector is."""
    y = base[1]
    pins = sheet.device(ref, "base", (14.5, y), (15.7, y))
    sheet.wire(base, pins["base"])
    sheet.wire(pins["emitter"], (pins["emitter"][0], y - 2))
    sheet.name((pins["emitter"][0], y - 2), "0V", "below")
    return pins["collector"]


def _pump(sheet: Sheet, phase: str, switch: Point, y: float) -> Point:
    """Returns where its negative output is."""
    number, low = PUMP_NUMBERS[phase], y - 2.5
    darlington = sheet.device(f"Q{number + 1}", "base", (25, y), (26.2, y + 0.3))
    sheet.wire(darlington["base"], switch)
    sheet.two_pins(f"R{number + 1}", (19.5, y + 2.5), (19.5, y), ("PUMP", ""))
    sheet.two_pins(f"D{number + 1}", (19.5, y - 4.5), (19.5, y), ("0V", ""))
    x = darlington["collector"][0]
    sheet.wire(darlington["collector"], (x, y + 2.5))
    sheet.name((x, y + 2.5), "PUMP", "above")
    sheet.wire(darlington["emitter"], (x, low - 1))
    sheet.name((x, low - 1), f"{phase}_DRIVE", "below")
    sheet.two_pins(f"D{number + 2}", (x, low), (22, low))
    sheet.wire((22, low), (22, y))
    sheet.two_pins(f"R{number + 2}", (x, low), (30, low))
    sheet.two_pins(f"C{number + 1}", (30, low), (34, low))
    sheet.two_pins(f"D{number + 3}", (34, low), (34, low - 2.5), ("", "0V"))
    sheet.two_pins(f"D{number + 4}", (42, low), (34, low))
    return 42, low


def _starter(sheet: Sheet, y: float) -> Point:
    """Returns where it feeds the coil."""
    sheet.notes(
        (1, y + 1.7), "连续数个脉冲后才接通线圈 Connects the coil only after several pulses"
    )
    sheet.two_pins("R371", (5, y), (8, y), ("A_DRIVE", ""))
    sheet.two_pins("C371", (8, y), (12, y))
    sheet.two_pins("D371", (12, y), (12, y - 2.5), ("", "0V"))
    sheet.two_pins("D372", (17, y), (12, y))
    sheet.two_pins("C372", (17, y), (17, y - 2.5), ("", "0V"))
    sheet.two_pins("R372", (20, y), (20, y - 2.5), ("", "SUPPLY_SEEN"))
    sheet.wire((25, y), (25, y - 1))
    sheet.name((25, y - 1), "STARTED", "below")
    mosfet = sheet.device("Q371", "gate", (33, y), (34.2, y - 0.3))
    sheet.wire((17, y), mosfet["gate"])
    feed = (mosfet["source"][0], y + 1.5)
    sheet.wire(mosfet["source"], feed)
    sheet.name(feed, "0V", "above")
    return mosfet["drain"]


def _supply_watch(sheet: Sheet, y: float) -> None:
    sheet.notes((1, y + 2.2), "电源中断时立即切断线圈 Cuts off the coil when the supply fails")
    sheet.two_pins("D373", (8, y), (5, y), ("", "PUMP_FUSED"))
    sheet.two_pins("R373", (8, y), (12, y))
    sheet.two_pins("D374", (12, y), (12, y - 2.5), ("", "0V"))
    sheet.wire((16, y), (16, y - 1))
    sheet.name((16, y - 1), "SUPPLY_SEEN", "below")
    pnp = sheet.device("Q372", "base", (19, y), (20.3, y))
    sheet.wire((12, y), pnp["base"])
    x = pnp["emitter"][0]
    sheet.wire(pnp["emitter"], (x, y + 1.5))
    sheet.name((x, y + 1.5), "0V", "above")
    sheet.wire(pnp["collector"], (x, y - 2.5))
    sheet.name((x, y - 2.5), "STARTED", "below")


def _regulator(sheet: Sheet, feed: Point, negative: Point) -> None:
    """Drawn with the negative rail at the bottom, as the current flows."""
    x, top, middle, bottom = feed[0], -31, -34.5, -39.5
    sheet.wire(feed, (x, top), (x + 5, top))
    coil, relay = elements.Inductor2(), sheet.part("K301")
    sheet.between(coil, Pin(relay.ref, "0"), (x, top), Pin(relay.ref, "1"), (x, middle))
    sheet.text((x + 0.4, middle + 2), f"{relay.ref} 线圈 coil, 0-1", size=11)
    sheet.text((x + 0.4, middle + 1.5), relay.value, size=11)
    sheet.two_pins("D303", (x + 5, middle), (x + 5, top))
    pnp = sheet.device("Q303", "emitter", (x, middle - 1), (x + 0.5, middle - 1.7))
    sheet.wire((x + 5, middle), pnp["emitter"])
    reference = (x - 4, pnp["base"][1])
    sheet.wire(reference, pnp["base"])
    sheet.two_pins("D302", reference, (x - 4, top - 1), ("", "0V"))
    sheet.two_pins("R304", reference, (x - 4, bottom))
    sheet.wire(pnp["collector"], (x, bottom))
    sheet.wire((x - 4, bottom), negative)


def _contacts(sheet: Sheet) -> None:
    relay = sheet.part("K301")
    sheet.text((1, -32.8), f"{relay.ref} 接点（落下状态） Contacts, shown released", size=14)
    sheet.barrier((1, -35.3), (20, -35.3))
    for row, (first, second, purpose) in enumerate(_CONTACTS):
        y = -34.5 - 1.9 * row
        shape = elements.Switch(nc=first == "11")
        sheet.between(shape, Pin(relay.ref, first), (5, y), Pin(relay.ref, second), (8, y))
        sheet.text((5.4, y), first, "above", size=10)
        sheet.text((7.6, y), second, "above", size=10)
        sheet.name((5, y), relay.nets[first], "left")
        sheet.name((8, y), relay.nets[second], "right")
        sheet.notes((12, y), purpose)
