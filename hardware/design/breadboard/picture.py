"""The breadboard as it looks from above, with a list of its holes."""

from html import escape

from .. import pico
from ..netlist import Component, Netlist
from ..schematic.sheet import FONT
from ..terminals import LABELS
from .circuit import BUTTONS, LED_COLOURS, SWITCHES, reference
from .holes import RAIL_ROWS, RAILS, ROWS, STATION, Hole, Jumper, Layout, beside

_PITCH = 24
# In holes from the top of the picture.
_COLUMNS = {"-j": 11.5, "-a": 27.5} | dict(
    zip("jihgfedcba", (14, 15, 16, 17, 18, 21, 22, 23, 24, 25), strict=True)
)
_SIZE = (68, 54)
_WIRE_COLOURS = ("#1565c0", "#ef6c00", "#6a1b9a", "#00838f", "#ad1457", "#5d4037")
_LIGHTS = {"green": "#2eb82e", "yellow": "#ffd600", "red": "#e53935"}

Spot = tuple[float, float]


def picture(board: Layout, netlist: Netlist, title_block: str) -> str:
    width, height = (_PITCH * side for side in _SIZE)
    shapes = [
        _box((0, 0), _SIZE, "white"),
        _text((1, 1.5), "面包板孔位图 Breadboard: one station, hole by hole", 22),
    ]
    shapes += [_text((39, 1.5), title_block), *_bare_board(), *_pico(), *_jumpers(board.jumpers)]
    for ref, legs in board.legs.items():
        if ref != STATION:
            shapes += _part(netlist[ref], legs["1"], legs["2"])
    shapes += _list(board, netlist)
    size = f'width="{width}" height="{height}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{FONT}">'
    return "\n".join([head, *shapes, "</svg>", ""])


def _bare_board() -> list[str]:
    shapes = [_box((2, 10.3), (66, 28.7), "#f3efe6"), _box((2, 19.2), (66, 19.8), "#d8d2c4")]
    for column, y in _COLUMNS.items():
        shapes.append(_text((1.5, y + 0.2), "−" if column in RAILS else column, anchor="middle"))
        for row in RAIL_ROWS if column in RAILS else ROWS:
            shapes.append(_dot(_at(Hole(column, row)), 3, "#999"))
    for y in (10.9, 28.1):
        shapes.append(_line([(3, y), (65, y)], "#64a0e0", 2))
    for row in (1, *range(5, 64, 5)):
        shapes += [_text((2.1 + row, y), str(row), 11) for y in (13.3, 26.1)]
    return shapes


def _pico() -> list[str]:
    shapes = [_box((2.5, 15.5), (22.5, 23.5), "#1b6e3c"), _box((2, 18), (4, 21), "#ccc")]
    shapes += [_text((3, 19.7), "USB", anchor="middle"), _text((11, 19.8), "Pico", 20, "white")]
    for pins, column, label_y in ((pico.LEFT_PINS, "c", 22.2), (pico.RIGHT_PINS, "h", 17.1)):
        for row, pin in enumerate(pins, start=1):
            x, y = _at(Hole(column, row))
            shapes += [_dot((x, y), 5, "#e6c34a"), _text((x, label_y), pin, 11, "white", "middle")]
    return shapes


def _jumpers(jumpers: list[Jumper]) -> list[str]:
    shapes, levels = [], {"a": 0, "j": 0}
    for start, end, signal in jumpers:
        points, colour = [_at(start), _at(end)], "black"
        if signal:
            levels[start.column] += 1
            level = levels[start.column]
            y = 28.8 + 0.6 * level if start.column == "a" else 10.2 - 0.8 * level
            # Aside from the holes that it passes over.
            (x1, y1), (x2, _), out = *points, 0.6 if start.column == "a" else -0.6
            bends = [(x1 - 0.4, y1 + out), (x1 - 0.4, y), (x2 - 0.4, y), (x2 - 0.4, y1 + out)]
            points[1:1] = bends
            colour = _WIRE_COLOURS[level % len(_WIRE_COLOURS)]
        shapes += [
            _line(points, colour, 3),
            _dot(points[0], 5, colour),
            _dot(points[-1], 5, colour),
        ]
    for hole in (beside("link1_tx"), beside("link1_rx"), Hole("a", 3)):
        x, y = _at(hole)
        bends = [(x, y), (x - 0.4, y + 0.6), (x - 0.4, 31)]
        shapes += [_line(bends, "#c62828", 3), _dot((x, y), 5, "#c62828")]
    return [*shapes, _text((1, 32), "至另一站"), _text((1, 32.8), "To the other")]


def _part(part: Component, first: Hole, second: Hole) -> list[str]:
    (x1, y1), (x2, y2) = one, other = _at(first), _at(second)
    x, _ = middle = (x1 + x2) / 2, (y1 + y2) / 2

    def along(start: float, end: float, colour: str, width: int) -> str:
        return _line(
            [(x1 + (x2 - x1) * t, y1 + (y2 - y1) * t) for t in (start, end)], colour, width
        )

    shapes = [along(0, 1, "#666", 2), _dot(one, 4, "#444"), _dot(other, 4, "#444")]
    if part.symbol == "R":
        return [*shapes, along(0.25, 0.75, "#c9a66b", 13)]
    if part.symbol == "D_Schottky":
        return [*shapes, along(0.25, 0.75, "#e2793a", 11), along(0.25, 0.36, "black", 11)]
    if part.symbol == "C_Polarized":
        return [*shapes, _dot(middle, 11, "#283593"), _text((x1 + 0.25, y1 + 0.2), "+", 15)]
    if part.symbol == "LED":
        return [*shapes, _dot(middle, 13, _LIGHTS[part.value.split()[1]])]
    if part.symbol == "SW_Push":
        return [_box((x1 - 0.2, y2), (x2 + 0.2, y1), "#444"), *shapes[1:], _dot(middle, 18, "#bbb")]
    return [
        _box((x - 0.5, y2 - 0.3), (x + 0.5, y1 + 0.3), "#c62828"),
        along(0.25, 0.75, "white", 10),
    ]


def _list(board: Layout, netlist: Netlist) -> list[str]:
    wires = {jumper.signal: f"{jumper.start}–{jumper.end}" for jumper in board.jumpers}

    def holes(letter: str, signal: str, pins: str = "12") -> str:
        return "–".join(str(board.legs[reference(STATION, letter, signal)][pin]) for pin in pins)

    def value(letter: str, signal: str) -> str:
        return netlist[reference(STATION, letter, signal)].value

    contacts = [("", "导线 Wire", "开关 Switch")]
    contacts += [(LABELS[each], wires[each], holes("S", each)) for each in BUTTONS + SWITCHES]
    lamps = [("", "导线 Wire", f"{value('R', 'bell')} Ω", "LED 长脚 long leg")]
    lamps += [
        (LABELS[each], wires[each], holes("R", each), holes("L", each, "2")) for each in LED_COLOURS
    ]
    notes = [
        (f"{value('D', 'permit')}: {holes('D', 'permit', '21')}，色环在后者 band at the second",),
        (f"{value('C', 'proof')}: {holes('C', 'proof')}，正极在前者 + at the first",),
        (f"{value('RS', 'proof')} Ω: {holes('RS', 'proof')}",),
        (f"{value('R', 'proof')}: {holes('R', 'proof')}",),
        (f"导线 Wire: {wires['proof']}",),
        ("黑线和 LED 短脚接 − 轨 Black wires and LEDs' short legs go to a − rail",),
        ("− 轨若中间断开，须跨接 If a − rail is cut in the middle, bridge it",),
        ("两站之间 Between the stations: a1–a2, a2–a1, a3–a3",),
        ("仅供学习，不得用于行车 For learning. Never for trains",),
    ]
    shapes = []
    for rows, columns in (
        (contacts, (2, 11.5, 16)),
        (lamps, (22, 29.5, 33.5, 37.5)),
        (notes, (45,)),
    ):
        for place, row in enumerate(rows):
            cells = zip(columns, row, strict=True)
            shapes += [_text((x, 40 + 1.2 * place), cell) for x, cell in cells if cell]
    return shapes


def _at(hole: Hole) -> Spot:
    return 2 + hole.row, _COLUMNS[hole.column]


def _pixels(spot: Spot) -> tuple[int, int]:
    return round(spot[0] * _PITCH), round(spot[1] * _PITCH)


def _box(corner: Spot, opposite: Spot, colour: str) -> str:
    (x1, y1), (x2, y2) = _pixels(corner), _pixels(opposite)
    return f'<rect x="{x1}" y="{y1}" width="{x2 - x1}" height="{y2 - y1}" fill="{colour}"/>'


def _dot(spot: Spot, radius: int, colour: str) -> str:
    x, y = _pixels(spot)
    return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{colour}"/>'


def _line(spots: list[Spot], colour: str, width: int) -> str:
    points = " ".join(f"{x},{y}" for x, y in map(_pixels, spots))
    return f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _text(
    spot: Spot, words: str, size: int = 15, colour: str = "black", anchor: str = "start"
) -> str:
    x, y = _pixels(spot)
    style = f'font-size="{size}" fill="{colour}" text-anchor="{anchor}"'
    return f'<text x="{x}" y="{y}" {style}>{escape(words)}</text>'
