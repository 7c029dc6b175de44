"""The carrier's pluggable terminals, and what each signal is called on the drawings."""

from dataclasses import dataclass

from .pico import lane_net

LABELS = {
    "block": "闭塞 Block",
    "restore": "复原 Restore",
    "accident": "事故 Accident",
    "track": "轨道空闲 Track clear",
    "exit": "未排发车进路 No exit route",
    "home": "接车进路已排 Home route set",
    "key": "钥匙路签在位 Key in",
    "case": "机箱关闭 Case shut",
    "service": "使用开关接通 Service on",
    "proof": "许可继电器落下 Relay released",
    "section": "区间空闲 Section clear",
    "bypass": "旁路 Bypass",
    "hear_plus": "收正脉冲 Hear +",
    "hear_minus": "收负脉冲 Hear -",
    "permit": "发车许可 Permit",
    "bell": "电铃 Bell",
    "depart_yellow": "发车黄 Depart yellow",
    "depart_green": "发车绿 Depart green",
    "depart_red": "发车红 Depart red",
    "receive_yellow": "接车黄 Receive yellow",
    "receive_green": "接车绿 Receive green",
    "receive_red": "接车红 Receive red",
    "alarm": "报警灯 Alarm",
    "counter": "计数器 Counter",
}
# Lane 2 reads these relays' back contacts, which are closed in the opposite case.
BACK_LABELS = {
    "track": "轨道占用 Track occupied",
    "exit": "发车进路已排 Exit route set",
    "home": "未排接车进路 No home route",
    "section": "区间占用 Section occupied",
}


@dataclass(frozen=True)
class Pole:
    net: str
    label: str


@dataclass(frozen=True)
class Terminal:
    title: str
    # A plug goes only into a header of its own family.
    family: str
    poles: tuple[Pole, ...]
    # The poles with a coding piece in the header, and with the plug's rib cut off.
    coded: tuple[int, ...] = ()
    lane: int = 0


def input_net(lane: int, signal: str) -> str:
    return lane_net(lane, f"IN_{signal}")


def output_net(signal: str) -> str:
    return f"OUT_{signal.upper()}"


def input_label(lane: int, signal: str) -> str:
    return (LABELS | BACK_LABELS if lane == 2 else LABELS)[signal]


_COMMON = Pole("0V", "公共端 0 V")


def _inputs(lane: int, order: str) -> tuple[Pole, ...]:
    """A dash is a return pole. Each contact has one of its own."""
    return tuple(
        _COMMON if signal == "-" else Pole(input_net(lane, signal), input_label(lane, signal))
        for signal in order.split()
    )


def _outputs(order: str) -> tuple[Pole, ...]:
    return tuple(Pole(output_net(signal), LABELS[signal]) for signal in order.split())


def _link(channel: int, coded: tuple[int, ...]) -> Terminal:
    poles = (
        Pole(f"L{channel}_TX+", "发 TX+"),
        Pole(f"L{channel}_TX-", "发 TX-"),
        Pole(f"L{channel}_RX+", "收 RX+"),
        Pole(f"L{channel}_RX-", "收 RX-"),
        Pole(f"L{channel}_GND", "信号地 Signal ground"),
    )
    return Terminal(f"通道{channel} Link {channel}", "MC 3.5", poles, coded, lane=channel)


_BUTTONS = "block restore accident - service - case - bypass - - -"
_RELAYS = "track - exit - home - section -"
_LAMPS = "depart_yellow depart_green depart_red receive_yellow receive_green receive_red alarm"

TERMINALS = {
    "X1": Terminal(
        "电源 Supply", "MSTB 5.08", (Pole("SUPPLY", "电源正 +24 V"), Pole("0V", "电源负 0 V"))
    ),
    "X2": Terminal("按钮一 Buttons 1", "MC 3.5", _inputs(1, _BUTTONS), (5, 7, 10), lane=1),
    "X3": Terminal(
        "表示灯 Lamps",
        "MC 3.5",
        (Pole("+24V_LAMPS", "灯电源 Lamp +24 V"), *_outputs(f"{_LAMPS} bell counter")),
        (3, 4, 8),
    ),
    "X4": Terminal("联锁前接点 Front contacts", "MC 3.5", _inputs(1, _RELAYS), (3, 6), lane=1),
    # In this order, a stray strand between neighbours cannot bridge a contact of a permit relay.
    "X5": Terminal(
        "发车许可 Permit",
        "MC 5.08",
        (
            Pole("KZ", "联锁电源正 KZ"),
            Pole("KF", "联锁电源负 KF"),
            Pole("KTJ+", "线圈正 KTJ+"),
            Pole("KTJ-", "线圈负 KTJ-"),
        ),
    ),
    # The lock's feed goes out to a front contact of KTJ and comes back. A pole at 0 V lies between
    # the two, so that a stray strand blows the fuse and cannot release the key.
    "X6": Terminal(
        "钥匙路签 Key token",
        "MC 3.5",
        (
            Pole("KEY_LOCK", "电锁正 Key lock +"),
            *_inputs(1, "- key -"),
            Pole("KEY_LOCK", "前接点 From KTJ"),
            Pole("0V", "勿接线 No wire"),
            Pole("+24V_KEY", "中接点 To KTJ"),
        ),
        (5,),
    ),
    "X7": _link(1, (1,)),
    "X8": _link(2, (2,)),
    "X9": Terminal("按钮二 Buttons 2", "MC 3.81", _inputs(2, f"{_BUTTONS} key -"), (4, 11), lane=2),
    "X10": Terminal("联锁后接点 Back contacts", "MC 3.81", _inputs(2, _RELAYS), lane=2),
    "X11": Terminal(
        "闭塞外线 Pulse line",
        "GMSTB 7.62",
        (
            Pole("LINE_A", "外线甲 Line a"),
            Pole("LINE_B", "外线乙 Line b"),
            Pole("LINE_SUPPLY+", "线路电源正 Line supply +"),
            Pole("LINE_SUPPLY-", "线路电源负 Line supply -"),
        ),
    ),
    "X12": Terminal(
        "接地与屏蔽 Earth and screens",
        "MSTB 5.08",
        (Pole("EARTH", "接地 Earth"), *(Pole("EARTH", "屏蔽层 Screen"),) * 3),
        (2, 3),
    ),
}
