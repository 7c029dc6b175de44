"""From the carrier's terminals to the supply, the block panel and the interlocking."""

from ..terminals import LABELS, input_net, output_net
from .harness import Cable, Device, End, Harness, Wire, pole

_SIGNAL_CABLE = "0.75 mm²"
_OWN_CABLE = "单独一根电缆 A cable of its own"
_LAMP_COLOURS = {"yellow": "YE", "green": "GN", "red": "RD"}
_TWO_POLES = {
    "13": "一系 常开 Lane 1, normally open",
    "14": "一系 常开 Lane 1, normally open",
    "23": "二系 常开 Lane 2, normally open",
    "24": "二系 常开 Lane 2, normally open",
}
_KTJ = "开通继电器 Line clear relay, JWXC-1700"
# Every other contact returns on the pole after its own.
_RETURN_POLES = {"block": 4, "restore": 11, "accident": 12}


def supply_and_earth() -> Harness:
    harness = Harness("电源与接地  Supply and earthing")
    harness.add_terminal("X1")
    harness.add_terminal("X12")
    harness.devices |= {
        "Supply": Device(
            "直流电源 DC supply",
            {"P": "正 +24 V", "N": "负 0 V"},
            "21.6 至 28 V（含纹波），不接地；短路时可供 10 A\n"
            "21.6 to 28 V with ripple; not earthed; 10 A into a short",
        ),
        "Bar": Device(
            "接地汇流排 The room's earth bar",
            {"1": "载板 Carrier", "2": "机箱 Case"},
            "0 V、KF 与信号地均不接地\nNever earth 0 V, KF or a signal ground",
        ),
        "Case": Device("机箱 Case", {"PE": "接地螺栓 Earth stud"}),
        "Screens": Device(
            "电缆屏蔽层 Cable screens",
            {"X7": "通道1 Link 1", "X8": "通道2 Link 2", "X11": "闭塞外线 Pulse line"},
            "仅一端接地 Earthed at one end only",
        ),
    }
    supply = [
        Wire(pole("X1", "SUPPLY"), End("Supply", "P"), "BN"),
        Wire(pole("X1", "0V"), End("Supply", "N"), "BU"),
    ]
    screens = [
        Wire(End("X12", str(number)), End("Screens", cable), "GY")
        for number, cable in enumerate(harness.devices["Screens"].pins, start=2)
    ]
    harness.cables += [
        Cable("1.5 mm²", supply),
        Cable(
            "2.5 mm²", [Wire(End("X12", "1"), End("Bar", "1"), "GNYE")], "短而直 Short and straight"
        ),
        Cable("6 mm²", [Wire(End("Case", "PE"), End("Bar", "2"), "GNYE")]),
        Cable("屏蔽引线 Screen tails", screens),
    ]
    return harness


def buttons() -> Harness:
    harness = Harness("控制台：按钮与开关  Panel: buttons and switches")
    harness.add_terminal("X2")
    harness.add_terminal("X9", poles=range(1, 13))
    contacts = (
        ("block", "BSA", "闭塞按钮 Block button", "自复式 Springs back", "WH"),
        (
            "restore",
            "FUA",
            "复原按钮 Restore button",
            "或 BSA 的拉出接点 Or BSA's pull contacts",
            "BN",
        ),
        (
            "accident",
            "SGA",
            "事故按钮 Accident button",
            "自复式，加铅封 Springs back; sealed",
            "OG",
        ),
        ("service", "Service", "使用开关 Service switch", "使用时接通 Closed in service", "VT"),
        ("case", "Case", "机箱开关 Case switch", "关闭时接通 Closed when shut", "GY"),
        (
            "bypass",
            "Bypass",
            "旁路开关 Bypass switch",
            "旁路时接通，加铅封 Closed to bypass; sealed",
            "PK",
        ),
    )
    first, second = [], []
    for signal, name, title, notes, colour in contacts:
        harness.devices[name] = Device(title, _TWO_POLES, notes)
        first += _contact("X2", 1, signal, name, ("13", "14"), colour)
        second += _contact("X9", 2, signal, name, ("23", "24"), colour)
    harness.cables += [
        Cable(_SIGNAL_CABLE, first, _OWN_CABLE),
        Cable(_SIGNAL_CABLE, second, _OWN_CABLE),
    ]
    return harness


def lamps() -> Harness:
    harness = Harness("控制台：表示灯、电铃与计数器  Panel: lamps, bell and counter")
    harness.add_terminal("X3")
    wires = [Wire(pole("X3", "+24V_LAMPS"), End("XT", "In"), "BN")]
    for name, lamp, title in (
        ("FBD", "depart", "发车表示灯 Depart lamp"),
        ("JBD", "receive", "接车表示灯 Receive lamp"),
    ):
        pins = {"+": "公共端 Common"}
        for (colour, code), pin in zip(_LAMP_COLOURS.items(), "ULH", strict=True):
            pins[pin] = LABELS[f"{lamp}_{colour}"]
            wires.append(Wire(pole("X3", output_net(f"{lamp}_{colour}")), End(name, pin), code))
        harness.devices[name] = Device(title, pins, "DC 24 V，共阳极 Common positive")
    for name, signal, code in (
        ("Alarm", "alarm", "OG"),
        ("Bell", "bell", "VT"),
        ("JSQ", "counter", "GY"),
    ):
        harness.devices[name] = Device(
            LABELS[signal], {"+": "正 Positive", "N": "负 Negative"}, "DC 24 V"
        )
        wires.append(Wire(pole("X3", output_net(signal)), End(name, "N"), code))
    loads = [name for name in harness.devices if name != "X3"]
    feeds = [Wire(End(name, "+"), End("XT", str(n)), "BN") for n, name in enumerate(loads, start=1)]
    strip = dict.fromkeys(["In", *(wire.right.pin for wire in feeds)], "+24 V")
    harness.devices["XT"] = Device("端子排 Terminal strip", strip, "各端子连通 All bridged")
    harness.cables += [Cable(_SIGNAL_CABLE, wires), Cable(_SIGNAL_CABLE, feeds)]
    return harness


def interlocking() -> Harness:
    harness = Harness(
        "联锁条件  Interlocking contacts\n"
        "每系各用一组空接点，不得带其他电源  A spare set for each lane, with no other feed on it"
    )
    harness.add_terminal("X4")
    harness.add_terminal("X10")
    pins = {"12": "前接点 Front", "11": "中接点 Heel", "23": "后接点 Back", "21": "中接点 Heel"}
    fronts, backs = [], []
    for signal, name, title, meaning, colour in (
        ("track", "GDJ", "轨道继电器 Track relay", "吸起：轨道空闲 Up: track clear", "WH"),
        (
            "exit",
            "FSBJ",
            "发车锁闭继电器 Departure locking relay",
            "吸起：未排发车进路 Up: no departure route set",
            "OG",
        ),
        (
            "home",
            "JSBJ",
            "接车锁闭继电器 Reception locking relay",
            "吸起：接车进路已排，进站信号开放\nUp: reception route set, home signal cleared",
            "VT",
        ),
        (
            "section",
            "QGJ",
            "区间轨道继电器 Section relay, if any",
            "吸起：整个区间空闲 Up: the whole section is clear",
            "GY",
        ),
    ):
        harness.devices[name] = Device(title, pins, meaning)
        fronts += _contact("X4", 1, signal, name, ("12", "11"), colour)
        backs += _contact("X10", 2, signal, name, ("23", "21"), colour)
    harness.cables += [
        Cable(_SIGNAL_CABLE, fronts, _OWN_CABLE),
        Cable(_SIGNAL_CABLE, backs, _OWN_CABLE),
    ]
    return harness


def permit() -> Harness:
    harness = Harness("发车许可与出站信号  KTJ and the exit signal")
    harness.add_terminal("X5")
    coil = {"1": "线圈正 Coil +", "4": "线圈负 Coil -"}
    harness.devices |= {
        "Feed": Device(
            "联锁电源 Interlocking supply",
            {"KZ": "正 +24 V", "KF": "负 0 V"},
            "经 0.5 A 熔断器 Through a 0.5 A fuse",
        ),
        "KTJ": Device(
            _KTJ,
            coil | {"11": "中接点 Heel", "12": "前接点 Front"},
            "2、3 短接；线圈不得并联二极管或电容\n"
            "Strap 2 to 3. No diode or capacitor across the coil",
        ),
        "Signal": Device(
            "出站信号控制电路 The exit signal's control circuit",
            {
                "A": "来自进路和轨道条件 From route and track conditions",
                "B": "至 LXJ 线圈 To LXJ's coil",
            },
            "串入通向本区间的每条发车进路；不得有绕过它的通路\n"
            "In series, in every route into this section,\nwith no path round it",
        ),
    }
    feed = [
        Wire(pole("X5", "KZ"), End("Feed", "KZ"), "BN"),
        Wire(pole("X5", "KF"), End("Feed", "KF"), "BU"),
    ]
    to_coil = [
        Wire(pole("X5", "KTJ+"), End("KTJ", "1"), "GN"),
        Wire(pole("X5", "KTJ-"), End("KTJ", "4"), "BK"),
    ]
    contact = [
        Wire(End("KTJ", "11"), End("Signal", "A"), "WH"),
        Wire(End("KTJ", "12"), End("Signal", "B"), "GN"),
    ]
    harness.cables += [
        Cable(_SIGNAL_CABLE, feed),
        Cable(_SIGNAL_CABLE, to_coil, _OWN_CABLE),
        Cable("联锁配线 The interlocking's wiring", contact),
    ]
    return harness


def key_token() -> Harness:
    harness = Harness("钥匙路签  Key token\nX6:6 不接线  X6:6 takes no wire")
    harness.add_terminal("X6", poles=(1, 2, 3, 4, 5, 7))
    harness.add_terminal("X9", poles=(13, 14))
    harness.devices |= {
        "Key": Device(
            "钥匙路签 Key token",
            {"A1": "电锁正 Lock coil +", "A2": "电锁负 Lock coil -"} | _TWO_POLES,
            "DC 24 V，通电解锁；钥匙在位时接点接通\n"
            "Releases the key when fed. Contacts closed with the key in",
        ),
        "KTJ": Device(_KTJ, {"22": "前接点 Front", "21": "中接点 Heel"}),
    }
    lock = [
        Wire(End("X6", "1"), End("Key", "A1"), "BN"),
        Wire(End("X6", "2"), End("Key", "A2"), "BU"),
    ]
    through_ktj = [
        Wire(End("X6", "5"), End("KTJ", "22"), "GN"),
        Wire(pole("X6", "+24V_KEY"), End("KTJ", "21"), "BN"),
    ]
    harness.cables += [
        Cable(_SIGNAL_CABLE, lock, _OWN_CABLE),
        Cable(_SIGNAL_CABLE, _contact("X6", 1, "key", "Key", ("13", "14"), "WH")),
        Cable(_SIGNAL_CABLE, through_ktj, "各自单独护套 Each wire in its own sheath"),
        Cable(_SIGNAL_CABLE, _contact("X9", 2, "key", "Key", ("23", "24"), "WH")),
    ]
    return harness


def _contact(
    terminal: str, lane: int, signal: str, device: str, pins: tuple[str, str], colour: str
) -> list[Wire]:
    live = pole(terminal, input_net(lane, signal))
    common = End(terminal, str(_RETURN_POLES.get(signal, int(live.pin) + 1)))
    wires = [Wire(live, End(device, pins[0]), colour), Wire(common, End(device, pins[1]), "BU")]
    # Lane 2 comes from the right of the sheet.
    return wires if lane == 1 else [Wire(wire.right, wire.left, wire.colour) for wire in wires]
