"""KiCad's items as Shapely's shapes, in millimetres with y downwards, and the way back."""

from typing import Any

import pcbnew
import shapely
from shapely import Geometry, LineString, Point, Polygon

# One of pcbnew's objects, which have no types.
Item = Any

COPPER_LAYERS = (pcbnew.F_Cu, pcbnew.In1_Cu, pcbnew.In2_Cu, pcbnew.B_Cu)
_UNITS = 1e6


def units(millimetres: float) -> int:
    return round(millimetres * _UNITS)


def point(x: float, y: float) -> Item:
    return pcbnew.wxPoint(units(x), units(y))


def size(width: float, height: float) -> Item:
    return pcbnew.wxSize(units(width), units(height))


def position(place: Item) -> tuple[float, float]:
    return place.x / _UNITS, place.y / _UNITS


def polygons(shapes: Item) -> list[Polygon]:
    """For pads and filled pours, whose holes are slit open to their edges."""
    outlines = (shapes.Outline(index) for index in range(shapes.OutlineCount()))
    return [
        Polygon([position(outline.CPoint(index)) for index in range(outline.PointCount())])
        for outline in outlines
    ]


def pad_shape(pad: Item) -> Polygon:
    return polygons(pad.GetEffectivePolygon())[0]


def bounding_box(item: Item) -> Polygon:
    box = item.GetBoundingBox()
    return shapely.box(*position(box.GetOrigin()), *position(box.GetEnd()))


def track_shape(track: Item) -> Geometry:
    ends = position(track.GetStart()), position(track.GetEnd())
    middle = Point(ends[0]) if ends[0] == ends[1] else LineString(ends)
    return middle.buffer(track.GetWidth() / 2 / _UNITS, 4)


def text_box(text: Item) -> Polygon:
    """Round the strokes themselves. KiCad's own box has wide margins."""
    xs, ys = zip(*map(position, text.TransformToSegmentList()), strict=True)
    pen = text.GetTextThickness() / 2 / _UNITS
    return shapely.box(min(xs) - pen, min(ys) - pen, max(xs) + pen, max(ys) + pen)


def drawn_on(footprint: Item, layer: int) -> list[Polygon]:
    return [bounding_box(each) for each in footprint.GraphicalItems() if each.GetLayer() == layer]


def courtyard(footprint: Item) -> Polygon:
    return shapely.GeometryCollection(drawn_on(footprint, pcbnew.F_CrtYd)).envelope
