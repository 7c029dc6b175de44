"""The sheets of the supply, of each processor, of the links, and of the terminals."""

from .. import pico
from ..circuit.links import LINK_WIRES
from ..netlist import Netlist
from ..terminals import TERMINALS
from .sheet import Sheet

_CONVERTER_PINS = {"1": "-Vin", "2": "+Vin", "6": "+Vout", "9": "-Vout"}


def supply_sheet(netlist: Netlist) -> Sheet:
    sheet = Sheet(netlist, "电源与防雷 Supply and suppressors", 42, 23)
    sheet.two_pins("F1", (3, -5), (6.5, -5), ("SUPPLY", ""))
    sheet.two_pins("D1", (6.5, -5), (6.5, -9))
    names = {"1": "A", "2": "A", "3": "K"}
    diode = sheet.box("D2", (10, -4.3), 2, "12", "3", names, named=False)
    sheet.wire((6.5, -5), diode["1"], diode["2"])
    sheet.wire(diode["3"], (17, -5))
    sheet.two_pins("C1", (14.5, -5), (14.5, -9))
    sheet.wire((14.5, -5), (14.5, -4))
    sheet.name((14.5, -4), "+24V", "above")
    sheet.two_pins("F2", (17, -5), (21, -5))
    sheet.two_pins("D3", (21, -9), (21, -5))
    sheet.wire((21, -5), (22, -5))
    sheet.name((22, -5), "+24V_LAMPS", "right")
    sheet.wire((3, -9), (29, -9))
    sheet.name((3, -9), "0V", "left")
    sheet.two_pins("E1", (29, -9), (34, -9), ("", "EARTH"))
    sheet.barrier((31.5, -9.5), (31.5, -11))
    for place in range(3):
        sheet.test_point(f"TP{place + 1}", (34, -3 - place))

    sheet.text((1, -12), "钥匙路签电锁 Key lock", size=14)
    sheet.two_pins("F3", (3, -14), (7, -14), ("+24V", ""))
    sheet.wire((7, -14), (8, -14))
    sheet.name((8, -14), "+24V_KEY", "right")
    sheet.two_pins("D4", (7, -16.5), (7, -14), ("0V", ""))
    sheet.two_pins("D5", (14, -16.5), (14, -14), ("0V", "KEY_LOCK"))
    sheet.barrier((19, -11.5), (19, -18))
    sheet.text((20, -12), "KTJ 电路 KTJ's circuit", size=14)
    sheet.standing("D301", (22, -14))
    sheet.standing("D302", (28, -14))
    sheet.notes(
        (1, -19.5),
        "蓝色名称相同之处相连，跨页亦然。"
        "Places with the same blue name are joined, on every sheet.",
        "红色虚线为隔离带，两侧不得连接。"
        "A red dashed line is an isolation barrier: never bridge it.",
        "位号的千位和名称中的 P1、P2 表示所属处理器。"
        "A reference's thousands digit, P1 and P2 give the lane.",
    )
    return sheet


def processor_sheet(netlist: Netlist, lane: int) -> Sheet:
    sheet = Sheet(netlist, f"处理器{lane} Processor {lane}", 48, 34)
    sheet.lane = lane
    sheet.two_pins("F1", (3, -5), (7, -5), ("+24V", ""))
    sheet.two_pins("D1", (7, -8), (7, -5))
    sheet.wire((7, -5), (7, -4))
    sheet.name((7, -4), "24V", "above")
    ends = sheet.box("U1", (12, -4), 4.5, "21", "69", _CONVERTER_PINS, pitch=1, named=False)
    sheet.barrier((14.25, -4), (14.25, -9))
    sheet.wire((7, -5), ends["2"])
    sheet.wire((3, -8), ends["1"])
    sheet.name((3, -8), "0V", "left")
    sheet.wire(ends["6"], (20, -5))
    sheet.two_pins("C1", (20, -5), (20, -8))
    sheet.two_pins("D2", (20, -5), (26, -5), ("", "VSYS"))
    sheet.wire((26, -8), ends["9"])
    sheet.name((26, -8), "GND", "right")
    for place in range(4):
        sheet.test_point(f"TP{place + 1}", (38, -4 - place))
    sheet.box("A1", (9, -11.5), 5, pico.LEFT_PINS, pico.RIGHT_PINS, pico.PIN_NAMES, pitch=0.75)
    sheet.notes(
        (1, -29), "USB 可与 24 V 电源同时接入。USB may be plugged in while the 24 V supply is on."
    )

    names = dict.fromkeys("12", "串行 Serial") | dict.fromkeys("56", "脉冲 Pulses")
    sheet.box("JP1", (32, -11.5), 6, "135", "246", names | dict.fromkeys("34", "Pico"))
    sheet.notes((27, -15.2), "串行 Serial: 1-3, 2-4.   脉冲 Pulses: 3-5, 4-6.")
    if lane == 1:
        sheet.box("J501", (32, -19), 3, (), "1234567", dict.fromkeys("1234567", ""))
        sheet.notes((27, -25.5), "仅在只装处理器1时使用。Used only with processor 1 alone.")
    else:
        grounds = [str(number) for number in range(5, 14)]
        names = {"2": "VCC", "14": "VBAT", "15": "SDA", "16": "SCL"} | dict.fromkeys(grounds, "GND")
        sheet.box("U601", (32, -17.5), 4.5, ("2", "14", "15", "16"), grounds, names)
        for place, ref in enumerate(("R601", "R602", "C601", "BT601")):
            sheet.standing(ref, (26 + 5.5 * place, -27.5))
    return sheet


def links_sheet(netlist: Netlist) -> Sheet:
    sheet = Sheet(netlist, "通道与处理器间通信 Links and twin link", 56, 47)
    for sheet.lane in pico.LANES:
        _link(sheet, 13 - 16 * sheet.lane)
        x = 5 if sheet.lane == 1 else 37
        sheet.standing("C501", (x, -38.5))
        sheet.standing("R501", (x + 5, -38.5))
    sheet.lane = 0
    sheet.text((1, -36), "处理器间通信 Twin link", size=14)
    names = dict(
        zip("12345678", ["VCC1", "OUTA", "INB", "GND1", "GND2", "OUTB", "INA", "VCC2"], strict=True)
    )
    sheet.box("U501", (21, -38), 4.5, "1234", "8765", names)
    sheet.barrier((23.25, -38), (23.25, -43))
    return sheet


def terminals_sheet(netlist: Netlist) -> Sheet:
    sheet = Sheet(netlist, "端子 Terminals", 58, 30)
    columns = (("X1", "X2", "X4"), ("X9", "X10"), ("X3", "X5", "X6"), ("X7", "X8", "X11", "X12"))
    for column, refs in enumerate(columns):
        x, y = 1.5 + 14 * column, -3.5
        for ref in refs:
            terminal = TERMINALS[ref]
            labels = {str(n): pole.label for n, pole in enumerate(terminal.poles, start=1)}
            sheet.text((x + 3.25, y + 0.6), terminal.title, "above", size=14)
            sheet.box(ref, (x, y), 6.5, (), list(labels), labels)
            y -= 0.7 * len(labels) + 2.8
    return sheet


def _link(sheet: Sheet, y: float) -> None:
    line = f"L{sheet.lane}_"
    sheet.text((1, y), f"通道{sheet.lane} Link {sheet.lane}", size=14)
    sheet.two_pins("F401", (3, y - 2), (7, y - 2), ("+24V", ""))
    ends = sheet.box("U402", (9, y - 1), 4.5, "21", "69", _CONVERTER_PINS, pitch=1, named=False)
    sheet.wire((7, y - 2), ends["2"])
    sheet.name(ends["1"], "0V", "left")
    sheet.name(ends["6"], line + "3V3", "right")
    sheet.name(ends["9"], line + "GND", "right")
    logic_side = {
        "1": "VDD1",
        "6": "TxD",
        "3": "RxD",
        "5": "DE",
        "4": "/RE",
        "2": "GND1",
        "8": "GND1",
    }
    line_side = {
        "16": "VDD2",
        "11": "Y",
        "12": "Z",
        "14": "A",
        "13": "B",
        "15": "GND2",
        "9": "GND2",
    }
    sheet.box("U401", (9, y - 6.5), 4.5, list(logic_side), list(line_side), logic_side | line_side)
    sheet.barrier((11.25, y - 1), (11.25, y - 5.5))
    sheet.barrier((11.25, y - 6.5), (11.25, y - 13))
    sheet.standing("C401", (1.8, y - 5))
    sheet.standing("R401", (1.8, y - 10))
    for place, ref in enumerate(("C402", "C403", "R403", "R402", "R404")):
        sheet.standing(ref, (21 + 4 * place, y - 1.5))
    sheet.test_point("TP401", (46, y - 2))
    for place in (1, 2):
        corner = (13 + 8 * place, y - 8)
        sheet.box(f"D40{place}", corner, 2.5, (), "123", {"1": "I/O", "2": "I/O", "3": "COM"})
    for place, (wire, pin) in enumerate(zip(LINK_WIRES, "YZAB", strict=True)):
        row = y - 6.5 - 2 * place
        sheet.two_pins(f"R{405 + place}", (43, row), (47, row), (line + pin, line + wire))
