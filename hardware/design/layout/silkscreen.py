"""The printing: what each pole is for, the names of the areas, and every part's reference."""

import logging
import math
import re
from collections.abc import Iterator

import pcbnew
import shapely
from shapely import Geometry, Polygon
from shapely.affinity import translate

from ..terminals import TERMINALS
from .floorplan import OUTLINE
from .geometry import Item, courtyard, drawn_on, point, position, size, text_box, units
from .legends import LEGENDS

_STROKE, _CHINESE_STROKE = 0.15, 0.13
# Width and height of the letters. Chinese characters need more room for their strokes.
_REFERENCE, _ENGLISH, _CHINESE = (0.75, 0.9), (0.8, 0.9), (1.15, 1.2)
# From the middles of a terminal's pins, inwards.
_NUMBERS, _LABELS_START, _LABELS_END = 3.6, 4.5, 13.9
_MARGIN = 0.12


def add_silkscreen(board: Item) -> list[Polygon]:
    """Returns the room that the words on the front take."""
    words: list[Polygon] = []
    for ref in TERMINALS:
        words += _label_terminal(board, board.FindFootprintByReference(ref))
    for legend in LEGENDS:
        text = _text(board, legend.words, (legend.height * 0.9, legend.height), legend.angle)
        text.SetTextThickness(units(legend.height / 9))
        if legend.on_back:
            text.SetLayer(pcbnew.B_SilkS)
            text.SetMirrored(True)
        box = _centre(text, legend.x, legend.y)
        if not legend.on_back:
            words.append(box)
    return words + _place_captions(board, words)


def _text(board: Item, words: str, letters: tuple[float, float], angle: float) -> Item:
    text = pcbnew.PCB_TEXT(board)
    text.SetLayer(pcbnew.F_SilkS)
    text.SetText(words)
    text.SetTextSize(size(*letters))
    text.SetTextThickness(units(_STROKE if words.isascii() else _CHINESE_STROKE))
    text.SetTextAngle(angle * 10)
    board.Add(text)
    return text


def _centre(text: Item, x: float, y: float) -> Polygon:
    """Centres the strokes themselves, and returns their box."""
    middle = text_box(text).centroid
    text.SetTextPos(text.GetTextPos() + point(x - middle.x, y - middle.y))
    return text_box(text)


def _label_terminal(board: Item, footprint: Item) -> Iterator[Polygon]:
    """Each pole's number and two lines that run inwards, and the title across their ends."""
    ref, turn = footprint.GetReference(), math.radians(footprint.GetOrientationDegrees())
    terminal = TERMINALS[ref]
    in_x, in_y = round(-math.sin(turn)), round(-math.cos(turn))
    pins = {int(pad.GetNumber()): position(pad.GetPosition()) for pad in footprint.Pads()}

    def put(text: Item, start: tuple[float, float], inwards: float, aside: float = 0) -> Polygon:
        x, y = start[0] + in_x * inwards, start[1] + in_y * inwards
        return _centre(text, x + abs(in_y) * aside, y + abs(in_x) * aside)

    longest = 0.0
    for number, pole in enumerate(terminal.poles, start=1):
        yield put(_text(board, str(number), _ENGLISH, 0), pins[number], _NUMBERS)
        lines = zip(pole.label.split(" ", 1), (_CHINESE, _ENGLISH), (-0.7, 0.9), strict=True)
        for words, letters, aside in lines:
            text = _text(board, words, letters, 90 * abs(in_y))
            length = _narrow(text, _LABELS_END - _LABELS_START)
            longest = max(longest, length)
            yield put(text, pins[number], _LABELS_START + length / 2, aside)
    title = _text(board, f"{ref} {terminal.title}", _CHINESE, 90 * abs(in_x))
    _narrow(title, math.dist(pins[1], pins[len(pins)]) + 8)
    middle = shapely.MultiPoint(list(pins.values())).centroid.coords[0]
    yield put(title, middle, _LABELS_START + longest + 1.3)
    footprint.Reference().SetVisible(False)


def _narrow(text: Item, room: float) -> float:
    """Narrows the letters if they need it. Returns the length of the text."""
    while True:
        left, top, right, bottom = text_box(text).bounds
        length: float = bottom - top if text.GetTextAngle() else right - left
        if length <= room:
            return length
        text.SetTextWidth(text.GetTextWidth() - units(0.02))


def _place_captions(board: Item, printed: list[Polygon]) -> list[Polygon]:
    """Each goes beside its part, where no part will hide it. Small parts choose first."""
    footprints = {each.GetReference(): each for each in board.GetFootprints()}
    bodies = {ref: courtyard(footprint) for ref, footprint in footprints.items()}
    taken = [*printed, *bodies.values()]
    for footprint in footprints.values():
        taken += drawn_on(footprint, pcbnew.F_SilkS)
    fixed, placed = shapely.STRtree(taken), list[Polygon]()
    inside = OUTLINE.buffer(-0.6)
    for ref in sorted(bodies, key=lambda ref: (round(bodies[ref].area), ref)):
        for words, letters in _captions(footprints[ref]):
            text = _text(board, words, letters, 0)
            for angle, box in _spots(text, ref, bodies[ref]):
                blocked = fixed.query(box).size or shapely.dwithin(box, placed, 0.25).any()
                if inside.contains(box) and not blocked:
                    text.SetTextAngle(angle * 10)
                    placed.append(_centre(text, *box.centroid.coords[0]))
                    break
            else:
                logging.warning("No room for %s beside %s", words, ref)
            if words == ref:
                _hand_over(text, footprints[ref])
    return placed


def _captions(footprint: Item) -> Iterator[tuple[str, tuple[float, float]]]:
    """The reference, and a fuse's rating or a test point's net."""
    ref = footprint.GetReference()
    if not footprint.Reference().IsVisible():
        return
    yield ref, _REFERENCE
    if ref.startswith("F"):
        yield footprint.GetValue(), _ENGLISH
    if ref.startswith("TP"):
        yield re.sub(r"^[PL]\d_(IN_)?", "", footprint.Pads()[0].GetNetname()), _ENGLISH


def _hand_over(text: Item, footprint: Item) -> None:
    """KiCad cannot measure a turned footprint's own text, so a loose one stood in for it."""
    reference = footprint.Reference()
    reference.SetTextSize(text.GetTextSize())
    reference.SetTextThickness(text.GetTextThickness())
    reference.SetKeepUpright(False)
    reference.SetTextAngle((text.GetTextAngle() - footprint.GetOrientation()) % 3600)
    reference.SetPosition(text.GetTextPos())
    footprint.GetBoard().Delete(text)


def _spots(text: Item, ref: str, body: Geometry) -> Iterator[tuple[float, Polygon]]:
    """Best first: along the part's longer side, above it or to its left, and centred.

    Lane 2 is a reflection, so there below is better than above.
    """
    reflected = re.fullmatch(r"\D+2\d{3}", ref)
    left, top, right, bottom = body.bounds
    upright = bottom - top > right - left + 0.5 or ref.startswith("Q")
    spots = []
    for angle in (0, 90):
        text.SetTextAngle(angle * 10)
        box = _centre(text, body.centroid.x, body.centroid.y)
        x0, y0, x1, y1 = box.bounds
        above, below = top - y1 - _MARGIN, bottom - y0 + _MARGIN
        first, second = (below, above) if reflected else (above, below)
        before, after = left - x1 - _MARGIN, right - x0 + _MARGIN
        for slide in (step / 2 for step in range(-8, 9)):
            moves = [(slide, first), (slide, second), (before, slide), (after, slide)]
            for side, move in enumerate(moves):
                end_on = (side < 2) == bool(angle)
                cost = abs(slide) + side % 2 + 3 * end_on + 1.5 * (bool(angle) != upright)
                if abs(slide) <= (right - left if side < 2 else bottom - top) / 2:
                    spots.append((cost, angle, box, move))
    for _, turned, box, move in sorted(spots, key=lambda spot: spot[0]):
        yield turned, translate(box, *move)
