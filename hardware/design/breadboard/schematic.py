"""The breadboard's sheet, with each Pico's pins where they really are."""

from .. import pico
from ..netlist import Netlist
from ..schematic.connections import Point
from ..schematic.sheet import Sheet
from ..terminals import LABELS
from .circuit import BUTTONS, LED_COLOURS, STATIONS, SWITCHES, reference

_PITCH = 1.7
_STATION_HEIGHT = 38


def breadboard_sheet(netlist: Netlist) -> Sheet:
    sheet = Sheet(netlist, "面包板 Breadboard: two stations", 40, 3 + 2 * _STATION_HEIGHT)
    for place, station in enumerate(STATIONS):
        _station(sheet, station, -3 - _STATION_HEIGHT * place)
    sheet.notes(
        (25, -2),
        "仅供学习和演示，不得用于行车。",
        "For learning and showing. Never for trains.",
        "",
        "俯视，USB 口朝上；两块板均由 USB 供电。",
        "Seen from above, USB at the top. USB powers both.",
        "蓝色名称相同之处相连，两块板的 GND 也相连。",
        "Join the same blue names, both boards' GND too.",
        "LED 长脚接电阻。An LED's long leg goes to its resistor.",
    )
    return sheet


def _station(sheet: Sheet, station: str, top: float) -> None:
    sheet.text((1, top), f"{station} 站 Station {station}", size=16)
    ends = sheet.box(
        station, (17, top), 5, pico.LEFT_PINS, pico.RIGHT_PINS, pico.PIN_NAMES, _PITCH, named=False
    )
    nets = sheet.netlist[station].nets
    for pin in (pico.signal_pin("link1_tx"), pico.signal_pin("link1_rx"), pico.pin_named("GND")):
        sheet.name(ends[pin], nets[pin], "left")
    for signal in BUTTONS + SWITCHES:
        x, y = end = ends[pico.signal_pin(signal)]
        sheet.two_pins(reference(station, "S", signal), end, (x - 4, y), ("", "GND"))
        sheet.text((x - 5.5, y), LABELS[signal], "left")
    for signal in LED_COLOURS:
        _lamp(sheet, station, signal, ends[pico.signal_pin(signal)])
    _relay_stand_in(sheet, station, ends[pico.signal_pin("permit")], ends[pico.signal_pin("proof")])


def _lamp(sheet: Sheet, station: str, signal: str, end: Point) -> None:
    x, y = end
    on_left = pico.signal_pin(signal) in pico.LEFT_PINS
    step = -3.3 if on_left else 3.3
    sheet.two_pins(reference(station, "R", signal), end, (x + step, y))
    sheet.two_pins(reference(station, "L", signal), (x + step, y), (x + 2 * step, y), ("", "GND"))
    sheet.text((x + 2.4 * step, y), LABELS[signal], "left" if on_left else "right")


def _relay_stand_in(sheet: Sheet, station: str, permit: Point, proof: Point) -> None:
    """Between the two pins, in the free row of the ground pin that parts them."""
    x, y = proof
    middle = (y + permit[1]) / 2
    sheet.wire(permit, (x, middle))
    sheet.two_pins(reference(station, "D", "permit"), (x, middle), (x - 3.3, middle))
    sheet.two_pins(reference(station, "RS", "proof"), (x - 3.3, middle), (x - 6.6, middle))
    sheet.wire(proof, (x - 6.6, y), (x - 6.6, middle))
    sheet.two_pins(reference(station, "C", "proof"), (x - 6.6, y), (x - 10, y), ("", "GND"))
    sheet.two_pins(
        reference(station, "R", "proof"), (x - 6.6, middle), (x - 10, middle), ("", "GND")
    )
    sheet.text((x - 11.2, middle + 1.1), "代替许可继电器", "left")
    sheet.text((x - 11.2, middle + 0.5), "Stands in for the relay", "left")
