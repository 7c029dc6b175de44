"""The link between the stations, by each kind of line."""

from dataclasses import dataclass

from block64d.vital.settings import FORMAT, KEY_BYTES, Settings

from .harness import Cable, Device, End, Harness, Wire, pole

_CROSSED = (
    ("TX+", "RX+", "WHOG"),
    ("TX-", "RX-", "OG"),
    ("RX+", "TX+", "WHGN"),
    ("RX-", "TX-", "GN"),
    ("GND", "GND", "BN"),
)
_PAIRS = "屏蔽双绞线 Screened twisted pairs"
_PAIR_NOTES = (
    "1-2、3-4 各为一对；屏蔽层仅一端接 X12\n1-2 and 3-4 are pairs. Screen to X12, at one end only\n"
    "通道2 用 X8，接法相同 Link 2 is the same, on X8"
)


@dataclass(frozen=True)
class Line:
    reach: str
    baud: int
    # The most that the line has room for.
    processors: int = 2

    @property
    def timeout_s(self) -> float:
        """What the firmware makes of this baud rate."""
        station: dict[str, object] = {
            "format": FORMAT,
            "station": "A",
            "neighbour": "B",
            "priority": True,
            "link_key": bytes(range(KEY_BYTES)).hex(),
            "baud": self.baud,
            "processors": self.processors,
        }
        return Settings(station).timeout_ms / 1000

    def __str__(self) -> str:
        return f"≤ {self.reach} · baud = {self.baud} · 超时 time-out {self.timeout_s:.1f} s"


DIRECT = Line("1.2 km", 9600)
FIBRE = Line("40 km", 9600)
MODEM = Line("25 km", 1200, processors=1)


def direct() -> Harness:
    harness = Harness(f"通道：RS-422 直连  Link: direct RS-422\n{DIRECT}")
    harness.add_terminal("X7", "A X7")
    harness.add_terminal("X7", "B X7")
    wires = [
        Wire(_link_pole("A", near), _link_pole("B", far), colour) for near, far, colour in _CROSSED
    ]
    harness.cables.append(Cable(_PAIRS, wires, _PAIR_NOTES))
    return harness


def fibre() -> Harness:
    return _through_converters(
        f"通道：光纤  Link: fibre\n{FIBRE}",
        "光纤转换器 Fibre converter",
        "单模光缆 Single-mode fibre",
        [("Tx", "Rx", "YE"), ("Rx", "Tx", "YE")],
        {"Tx": "光发 Light out", "Rx": "光收 Light in"},
    )


def modem() -> Harness:
    return _through_converters(
        f"通道：专线调制解调器  Link: line modem\n{MODEM}\n"
        "仅适用于单处理器，不得用于行车  Too slow for two processors, so not for trains",
        "V.23 调制解调器 Modem, four-wire",
        "两对电缆芯线，两端加防雷器\nTwo pairs, with arresters at both ends",
        [("Ta", "Ra", "WHBU"), ("Tb", "Rb", "BU"), ("Ra", "Ta", "WHBN"), ("Rb", "Tb", "BN")],
        dict.fromkeys(("Ta", "Tb"), "线路发 Line out")
        | dict.fromkeys(("Ra", "Rb"), "线路收 Line in"),
    )


def pulses() -> Harness:
    harness = Harness(
        "闭塞外线：直流脉冲  Pulse line\n未与实物联试  Never tried against a real relay set"
    )
    harness.add_terminal("X11")
    harness.devices["Line"] = Device(
        "分线盘，带防雷器 Cable frame, with arresters",
        {"a": "外线甲 Line a", "b": "外线乙 Line b"},
        "正脉冲：甲线为正\nA + pulse makes wire a the positive one",
    )
    harness.devices["Line supply"] = Device(
        "线路电源 Line supply",
        {"P": "正 +", "N": "负 -"},
        "DC 24 至 130 V，不接地，限流 0.2 A\n24 to 130 V DC, not earthed, limited to 0.2 A",
    )
    pair = [
        Wire(pole("X11", "LINE_A"), End("Line", "a"), "WHBU"),
        Wire(pole("X11", "LINE_B"), End("Line", "b"), "BU"),
    ]
    supply = [
        Wire(pole("X11", "LINE_SUPPLY+"), End("Line supply", "P"), "BN"),
        Wire(pole("X11", "LINE_SUPPLY-"), End("Line supply", "N"), "BK"),
    ]
    danger = "危险电压：先断开两站的线路电源\nDangerous voltage: cut both line supplies first"
    harness.cables += [Cable(_PAIRS, pair, danger), Cable("0.75 mm²", supply)]
    return harness


def _through_converters(
    title: str,
    converter: str,
    medium: str,
    cores: list[tuple[str, str, str]],
    line_pins: dict[str, str],
) -> Harness:
    harness = Harness(title)
    serial_pins = {"RXP": "收 RX+", "RXN": "收 RX-", "TXP": "发 TX+", "TXN": "发 TX-"}
    serial_pins["GND"] = "信号地 Signal ground"
    notes = "RS-422 全双工；另接电源\nFull-duplex RS-422. Needs its own supply"
    harness.add_terminal("X7", "A X7")
    harness.devices["A"] = Device(converter, serial_pins | line_pins, notes)
    # With both carriers drawn, the page is too wide to read.
    same = "至 B 站 X7 的接法与 A 站相同\nWire it to B's X7 as at A"
    harness.devices["B"] = Device(converter, line_pins, same)
    near = [
        Wire(_link_pole("A", own), End("A", its.replace("+", "P").replace("-", "N")), code)
        for own, its, code in _CROSSED
    ]
    line = [Wire(End("A", left), End("B", right), code) for left, right, code in cores]
    harness.cables += [Cable(_PAIRS, near, _PAIR_NOTES), Cable(medium, line)]
    return harness


def _link_pole(station: str, signal: str) -> End:
    return End(f"{station} X7", pole("X7", f"L1_{signal}").pin)
