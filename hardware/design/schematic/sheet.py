"""One sheet. It draws with schemdraw, and notes where each pin, wire and net name lands."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Literal

import schemdraw
from schemdraw import elements
from schemdraw.elements import Element, Element2Term

from ..circuit.board import lane_ref
from ..netlist import Component, Netlist, Pin
from ..pico import lane_net
from .connections import Connections, Point

FONT = "WenQuanYi Micro Hei, Microsoft YaHei, PingFang SC, sans-serif"
NET_COLOUR = "#0b4f9e"
NOTE_COLOUR = "#555555"
BARRIER_COLOUR = "#c0392b"

Side = Literal["left", "right", "above", "below"]

# Each symbol's shape, and the pins at its start and its end. A diode starts at its anode.
_TWO_PINS: dict[str, tuple[Callable[[], Element2Term], str, str]] = {
    "R": (elements.ResistorIEC, "1", "2"),
    "C": (elements.Capacitor, "1", "2"),
    "C_Polarized": (lambda: elements.Capacitor(polar=True), "1", "2"),
    "Fuse": (elements.FuseIEEE, "1", "2"),
    "Battery_Cell": (elements.BatteryCell, "1", "2"),
    "D": (elements.Diode, "2", "1"),
    "D_Schottky": (elements.Schottky, "2", "1"),
    "D_Zener": (elements.Zener, "2", "1"),
    "D_TVS": (elements.DiodeTVS, "1", "2"),
    "Varistor": (elements.ResistorVarIEC, "1", "2"),
    "SparkGap": (elements.SparkGap, "1", "2"),
    "LED": (elements.LED, "2", "1"),
    "SW_Push": (elements.Button, "1", "2"),
    "SW_SPST": (elements.Switch, "1", "2"),
}
# The anchors of pins 1, 2 and so on.
_MORE_PINS: dict[str, tuple[Callable[[], Element], tuple[str, ...]]] = {
    "Q_NMOS_GDS": (elements.NMos, ("gate", "drain", "source")),
    "2N7002": (elements.NMos, ("gate", "source", "drain")),
    "Q_PMOS_GDS": (elements.PMos, ("gate", "drain", "source")),
    "Q_NPN_Darlington_BCE": (
        lambda: elements.BjtNpn(circle=True),
        ("base", "collector", "emitter"),
    ),
    "Q_PNP_BCE": (lambda: elements.BjtPnp(circle=True), ("base", "collector", "emitter")),
    "TLP291": (elements.Optocoupler, ("anode", "cathode", "emitter", "collector")),
}


class Sheet:
    """(0, 0) is the top left corner, so every y is negative.

    While `lane` is set, R101 means that lane's R101, and so does a net's name if the lane has one.
    """

    def __init__(self, netlist: Netlist, title: str, width: float, height: float) -> None:
        self.netlist = netlist
        self.lane = 0
        self.connections = Connections()
        self._nets = set(netlist.net_of_pins().values())
        self._corner = (width, -height)
        self._drawing = schemdraw.Drawing(canvas="svg", show=False)
        self._drawing.config(font=FONT, fontsize=12, lw=1.4, bgcolor="white", inches_per_unit=0.42)
        self.outline((0, 0), (width, -height))
        self.text((0.5, -1), title, size=19)

    def part(self, ref: str) -> Component:
        return self.netlist[lane_ref(self.lane, ref) if self.lane else ref]

    def barrier(self, start: Point, end: Point) -> None:
        self._drawing.add(elements.Line(ls="--", color=BARRIER_COLOUR, lw=1).at(start).to(end))

    def text(
        self, at: Point, text: str, side: Side = "right", colour: str = "black", size: float = 12
    ) -> None:
        x, y = at
        across: Literal["left", "center", "right"] = "center"
        if side in ("above", "below"):
            y += 0.35 if side == "above" else -0.35
        else:
            x, across = (x + 0.15, "left") if side == "right" else (x - 0.15, "right")
        # Placed by its baseline, which is the one alignment that every viewer gets right.
        label = elements.Label().at((x - 0.1, y - size / 80)).theta(0)
        self._drawing.add(
            label.label(
                text, halign=across, valign="base", color=colour, fontsize=size, ofst=(0, 0)
            )
        )

    def notes(self, at: Point, *lines: str) -> None:
        for row, line in enumerate(lines):
            self.text((at[0], at[1] - 0.65 * row), line, colour=NOTE_COLOUR)

    def outline(self, corner: Point, opposite: Point) -> None:
        corners = [corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1]), corner]
        for start, end in pairwise(corners):
            self._drawing.add(elements.Line().at(start).to(end))

    def wire(self, *points: Point) -> None:
        """Between two points that are not in line, it goes across first and then up or down."""
        for start, end in pairwise(map(_snap, points)):
            for leg in pairwise((start, (end[0], start[1]), end)):
                if leg[0] != leg[1]:
                    self._drawing.add(elements.Line().at(leg[0]).to(leg[1]))
                    self.connections.wires.append(leg)

    def name(self, at: Point, net: str, side: Side) -> None:
        if lane_net(self.lane, net) in self._nets:
            net = lane_net(self.lane, net)
        self.text(at, net, side, NET_COLOUR)
        self.connections.names.append((_snap(at), net))

    def two_pins(
        self, ref: str, start: Point, end: Point, names: tuple[str, str] = ("", "")
    ) -> None:
        """A resistor, diode or the like, with the net names to write at its ends, if any."""
        part = self.part(ref)
        ref = part.ref
        shape, first, second = _TWO_PINS[part.symbol]
        # Drawn leftwards, a switch would hang upside down.
        upright = shape()
        if end[0] < start[0]:
            upright.flip()
        self.between(upright, Pin(ref, first), start, Pin(ref, second), end)
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if start[1] == end[1]:
            lift = {"LED": 0.6, "SW_Push": 0.4, "SW_SPST": 0.4}.get(part.symbol, 0.25)
            self.text((x, y + lift), f"{ref} {part.value}", "above", size=11)
        else:
            x += 0.3 if part.symbol == "Varistor" else 0
            self.text((x + 0.3, y + 0.22), ref, size=11)
            self.text((x + 0.3, y - 0.22), part.value, size=11)
        for here, there, net in ((start, end, names[0]), (end, start, names[1])):
            if net:
                self.name(here, net, _away_from(there, here))

    def between(
        self, shape: Element2Term, first: Pin, start: Point, second: Pin, end: Point
    ) -> None:
        self._drawing.add(shape.at(start).to(end))
        self.connections.pins += [(_snap(start), first), (_snap(end), second)]

    def device(self, ref: str, anchor: str, at: Point, label_at: Point) -> dict[str, Point]:
        """A transistor or optocoupler, with one anchor at a point. Returns where all are."""
        part = self.part(ref)
        ref = part.ref
        shape, anchors = _MORE_PINS[part.symbol]
        placed = self._drawing.add(shape().theta(0).anchor(anchor).at(at))
        points = {name: _snap(placed.absanchors[name]) for name in anchors}
        for number, point in enumerate(points.values(), start=1):
            self.connections.pins.append((point, Pin(ref, str(number))))
        self.text(label_at, f"{ref} {part.value}", size=11)
        return points

    def box(
        self,
        ref: str,
        corner: Point,
        width: float,
        left: Sequence[str],
        right: Sequence[str],
        pin_names: Mapping[str, str],
        pitch: float = 0.7,
        named: bool = True,
    ) -> dict[str, Point]:
        """A part drawn as a box, each pin with its net's name. Returns the ends of the pins."""
        part, (x, top) = self.part(ref), corner
        ref = part.ref
        self.outline(corner, (x + width, top - pitch * (max(len(left), len(right)) + 1)))
        self.text((x + width / 2, top), f"{ref} {part.value}", "above")
        ends = {}
        for pins, edge, reach in ((left, x, -1.0), (right, x + width, 1.0)):
            for row, number in enumerate(pins, start=1):
                root, end = (edge, top - pitch * row), (edge + reach, top - pitch * row)
                self.text(root, pin_names[number], _away_from(end, root), size=11)
                self.text((edge + reach / 2, root[1] - 0.12), number, "above", NOTE_COLOUR, 9)
                if number in part.nets:
                    self.connections.pins.append((_snap(root), Pin(ref, number)))
                    self.wire(root, end)
                    ends[number] = end
                    if named:
                        self.name(end, part.nets[number], _away_from(root, end))
        return ends

    def standing(self, ref: str, at: Point) -> None:
        """A part with two pins, joined by the names of its nets alone."""
        part = self.part(ref)
        _, first, second = _TWO_PINS[part.symbol]
        self.two_pins(ref, at, (at[0], at[1] - 2.4), (part.nets[first], part.nets[second]))

    def test_point(self, ref: str, at: Point) -> None:
        part = self.part(ref)
        self._drawing.add(elements.Dot(open=True, radius=0.14).at(at))
        self.connections.pins.append((_snap(at), Pin(part.ref, "1")))
        self.text((at[0] - 0.15, at[1]), part.ref, "left", size=11)
        self.wire(at, (at[0] + 1, at[1]))
        self.name((at[0] + 1, at[1]), part.nets["1"], "right")

    def svg(self, title_block: str) -> str:
        right, bottom = self._corner
        self.outline((right - 19, bottom + 1.1), self._corner)
        self.text((right - 0.3, bottom + 0.55), title_block, "left")
        for point in self.connections.junctions():
            self._drawing.add(elements.Dot(radius=0.09).at(point))
        text = self._drawing.get_imagedata("svg").decode()
        # Long fractions make the file large, and may differ between processors.
        text = re.sub(r"-?\d+\.\d{3,}(e-\d+)?", lambda m: f"{round(float(m[0]), 1) + 0:g}", text)
        return text.replace("><path", ">\n<path").replace("><text", ">\n<text") + "\n"


def _snap(point: Point) -> Point:
    return round(point[0], 3), round(point[1], 3)


def _away_from(origin: Point, point: Point) -> Side:
    if origin[1] == point[1]:
        return "right" if point[0] > origin[0] else "left"
    return "above" if point[1] > origin[1] else "below"
