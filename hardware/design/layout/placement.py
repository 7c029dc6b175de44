"""Where each part goes: the middle of its courtyard, and its angle anticlockwise in degrees.

A lane's parts are placed once, for lane 1, by their references less the lane's digit. A part with
two pins needs only its direction, ACROSS or UPRIGHT: it is turned to face its neighbours later.
"""

from typing import NamedTuple

from ..circuit.board import lane_ref
from ..circuit.channels import DRIVER_NUMBERS, INPUT_NUMBERS
from ..pico import CARRIER_PINS, LANES
from .floorplan import HEIGHT, MIDDLE, PERMIT_MIDDLE, WIDTH

ACROSS, UPRIGHT = 0, 90


class Place(NamedTuple):
    x: float
    y: float
    angle: float = ACROSS


Places = dict[str, Place]

# From the edge to the middle of a small and of a large header.
_SMALL, _LARGE = 5.3, 6.4
# The channels from left to right, in the order of their poles.
_INPUTS = {
    1: "bypass case service accident restore block section home exit track key",
    2: "block restore accident service case bypass key track exit home section",
}
_DRIVERS = {
    1: "receive_red receive_yellow depart_red depart_yellow receive_green depart_green alarm",
    2: "- - counter bell receive_green depart_green alarm",
}


def places() -> Places:
    found = _terminals() | _supply() | _pulse_line()
    for lane in LANES:
        own = _inputs(lane) | _drivers(lane) | _processor() | _link(lane)
        own = _reflect(own, lane, MIDDLE) | _reflect(_permit(), lane, PERMIT_MIDDLE)
        own |= _hearing(lane) | _only_in(lane)
        found |= {lane_ref(lane, ref): place for ref, place in own.items()}
    return found


def _reflect(parts: Places, lane: int, line: float) -> Places:
    if lane == 1:
        return parts
    return {ref: Place(x, 2 * line - y, -angle) for ref, (x, y, angle) in parts.items()}


def _row(y: float, angle: float, **xs: float) -> Places:
    return {ref: Place(x, y, angle) for ref, x in xs.items()}


def _column(x: float, angle: float, **ys: float) -> Places:
    return {ref: Place(x, y, angle) for ref, y in ys.items()}


def _terminals() -> Places:
    return (
        _row(_SMALL, 180, X7=18.5, X2=64.5, X4=102.8, X6=132.2, X3=173.5)
        | _row(_LARGE, 180, X1=233)
        | _row(HEIGHT - _SMALL, 0, X8=18.5, X9=70, X10=115)
        | _row(HEIGHT - _LARGE, 0, X12=155, X11=205)
        | _column(WIDTH - _SMALL, 90, X5=PERMIT_MIDDLE)
    )


def _supply() -> Places:
    """With the suppressors of the terminals that the lanes share."""
    lamps = {
        f"D{number}": Place(187.2 - 3.81 * index, 27.2, UPRIGHT)
        for index, number in enumerate(DRIVER_NUMBERS.values())
    }
    return (
        lamps
        | _row(8, ACROSS, F1=219.5, C1=205.5)
        | {"D1": Place(220.5, 21, UPRIGHT), "D2": Place(211.5, 18.5, 270)}
        | {"F2": Place(199, 19.5), "D3": Place(195.8, 8, UPRIGHT)}
        | _row(28.4, ACROSS, TP2=195, TP1=209)
        | {"TP3": Place(245.5, 17)}
        | _row(26.9, UPRIGHT, D4=124, D5=130)
        | {"F3": Place(142.3, 31), "E1": Place(137.7, 140.5, 270)}
        | _column(234, ACROSS, D301=PERMIT_MIDDLE + 13.4, D302=PERMIT_MIDDLE - 13.4)
        | {"U501": Place(56.4, MIDDLE, 270)}
    )


def _inputs(lane: int) -> Places:
    found = {"TP101": Place(140.5, 40.6)}
    outside = _INPUTS[lane].split()
    for index, signal in enumerate([*outside, "hear_plus", "hear_minus", "proof"]):
        x, number = 65.024 + 5.334 * index, INPUT_NUMBERS[signal]
        if signal in outside:
            found[f"D{number}"] = Place(x, 26.9, UPRIGHT)
        found[f"R{number}"] = Place(x, 33.1, UPRIGHT)
        found[f"R{number + 20}"] = Place(x, 39.3)
        found[f"U{number}"] = Place(x, 44.7, 270)
        found[f"R{number + 40}"] = Place(x, 50.2)
    return found


def _drivers(lane: int) -> Places:
    found = {}
    for index, signal in enumerate(_DRIVERS[lane].split()):
        if signal in CARRIER_PINS[lane]:
            x, number = 70.104 + 10.922 * index, DRIVER_NUMBERS[signal]
            found[f"R{number}"] = Place(x + 0.1, 59.7)
            found[f"U{number}"] = Place(x - 3.556, 63, 270)
            found[f"R{number + 20}"] = Place(x + 1.5, 66.6)
            found[f"R{number + 40}"] = Place(x - 2.54, 70.4)
            found[f"D{number}"] = Place(x + 2.54, 70.4)
            found[f"Q{number}"] = Place(x, 75.7)
    return found


def _processor() -> Places:
    return (
        {"U1": Place(45.9, 41.7, 270), "F1": Place(56.1, 30.8, UPRIGHT), "D1": Place(58.2, 39.4)}
        | {"TP1": Place(47, 26.2)}
        | {"D2": Place(33.5, 49.3)}
        | {"C1": Place(39.4, 49.5, UPRIGHT)}
        | _row(72.4, UPRIGHT, C501=58.4, R501=55)
        # The end of the logic, which faces the permit circuit and the sending relays.
        | _column(141.4, ACROSS, U301=48.3, U701=53.4, U702=59)
        | _column(135.4, ACROSS, R301=53.8, R701=56.2)
    )


def _link(lane: int) -> Places:
    found = (
        _row(29, UPRIGHT, R408=7, R407=12.4, R406=17.8, R405=23.2)
        | _row(36, 270, D402=11, D401=19.5)
        | {"R402": Place(6.5, 36, UPRIGHT), "U401": Place(15.1, 44.7, 90)}
        | _row(40.3, UPRIGHT, C402=8.4, C403=5)
        | _row(40.3, UPRIGHT, R403=22.6, R404=25.8)
        | _row(51.9, ACROSS, C401=11.6, R401=18.6)
    )
    if lane == 2:
        # A chip has no mirror image, so its neighbours change sides with its pins.
        found = {ref: Place(30.2 - x, y, angle) for ref, (x, y, angle) in found.items()}
    converter = {"U402": Place(35.3, 14.8, 90), "F401": Place(35.6, 34.5, UPRIGHT)}
    return found | converter | {"TP401": Place(4.5, 18)}


def _only_in(lane: int) -> Places:
    """What is not a reflection. Both Picos have their USB sockets at the left edge."""
    if lane == 1:
        points = _row(49, ACROSS, TP2=23, TP3=27.6) | {"TP4": Place(54.2, 66)}
        jumpers = {"JP1": Place(4.6, 51.8)}
        return {"A1": Place(26.2, 67.6, 90), "J501": Place(31.2, 54.6, 90)} | points | jumpers
    # The cell slides in from below, where nothing may stand.
    clock = {"BT601": Place(71.6, 91.4), "U601": Place(57.9, 104.7, 270)}
    clock |= _row(94.6, UPRIGHT, R601=55, R602=58.4) | {"C601": Place(64.5, 101.4, UPRIGHT)}
    return (
        {"A1": Place(26.2, 92.4, 90), "JP1": Place(4.6, 108.2, 180)}
        | clock
        | _row(105.6, ACROSS, TP2=23.5, TP3=30.5, TP4=37.5)
    )


def _permit() -> Places:
    found = {}
    for y, switch, number in ((36.6, "Q301", 350), (48, "Q302", 360)):
        found[switch] = Place(152.4, y, 90)
        pump = {
            f"R{number + 1}": 158.3,
            f"D{number + 1}": 162,
            f"Q{number + 1}": 167.3,
            f"D{number + 2}": 173.6,
            f"R{number + 2}": 178.3,
            f"D{number + 3}": 194.5,
            f"D{number + 4}": 199.5,
        }
        found |= _row(y, UPRIGHT, **pump) | {f"C{number + 1}": Place(186.2, y)}
    return (
        found
        | _row(58.6, UPRIGHT, R321=151, R341=154.8, R303=158.4, R302=162.2)
        | {"Q303": Place(177, 59.7, 0), "D303": Place(167.6, 60.5, UPRIGHT)}
        | _row(64.6, ACROSS, R304=156, D302=161.6)
        | {"K301": Place(204.9, 61)}
        # The starter and the supply watch, and then the feed.
        | _row(34, UPRIGHT, R371=205, C371=208.4, D371=212, D372=215.8, C372=219.4)
        | _row(34, UPRIGHT, R372=222.8, D374=226.4, R373=230, D373=233.6)
        | _row(43, 90, Q371=208, Q372=217.5)
        | {"C301": Place(228, 43), "D301": Place(236.2, 43.5, UPRIGHT)}
        | {"F301": Place(244, 41, UPRIGHT)}
    )


def _hearing(lane: int) -> Places:
    x = 209.3 - 11.684 * (lane - 1)
    return (
        _row(111.2, 90, U711=x - 2.8, U712=x + 2.8)
        | {"R712": Place(x, 118.6)}
        | _row(126, UPRIGHT, R711=x - 2.6, D711=x + 2.6)
    )


def _pulse_line() -> Places:
    return (
        _column(176.4, 0, K701=131, K702=117.6)
        | _column(159, UPRIGHT, D701=131, D702=118)
        | _row(118, UPRIGHT, D704=155, D703=151.2, R704=147.4)
        | _row(124.2, UPRIGHT, D705=145, R705=148.6, C701=152.8)
        | _row(130.6, UPRIGHT, R706=145, D706=148.6)
        | {"Q701": Place(154, 131)}
        | _row(130, UPRIGHT, R703=224.4, R702=234.2, R701=244)
        | _column(181.6, ACROSS, RV701=150, RV702=156)
        | {"RV703": Place(229, 153), "E701": Place(175.2, 142.4, 180)}
    )
