"""The board's outline, and the room and the pours that each island has. In millimetres.

From the top left corner, with y downwards. Lane 2 is lane 1 reflected in the middle line:

    link 1 | inputs 1          | lamps' terminal, supply
    logic 1 ------------------ | permit 1      | KTJ
           | drivers           | permit 2      |
    logic 2 ------------------ |-----------------
    link 2 | inputs 2          | earth | pulse line
"""

from typing import NamedTuple

import pcbnew
import shapely
from shapely import Geometry, Point, box
from shapely.affinity import scale

from .geometry import COPPER_LAYERS
from .rules import EDGE_CLEARANCE, SCREW_HEAD, SCREWS, Domain, gap_between

WIDTH, HEIGHT = 250, 160
# The lines in which the two lanes, and their two permit circuits, are reflected.
MIDDLE, PERMIT_MIDDLE = 80.01, 68.58

OUTLINE = box(0, 0, WIDTH, HEIGHT).buffer(-2).buffer(2, quad_segs=4)
HOLES = [(x, y) for y in (4.5, 155.5) for x in (4.5, 245.5)]
HOLES += [(150, 4.5), (137.5, 155.5), (179, 68.5)]
FIDUCIALS = [(4.5, 23.5), (4.5, 136.5), (245.5, 25)]
# The width of each of the four spokes that join a pad to its pour.
SPOKES, HEAVY_SPOKES = 0.5, 1.0


def _reflected(area: Geometry) -> Geometry:
    return scale(area, 1, -1, origin=(0, MIDDLE))


def _boxes(*corners: tuple[float, float, float, float]) -> Geometry:
    return shapely.union_all([box(*each) for each in corners])


_UNDER_TRANSCEIVER = box(9.6, 41.2, 20.6, 48.2)
_LINK = _boxes((0, 0, 27.4, 42.6), (0, 0, 39, 14)) - _UNDER_TRANSCEIVER
_LOGIC = (
    _boxes((0, 46.75, 60, 78.55), (0, 46.75, 139.3, 60.9), (42.1, 42, 50.1, 47))
    - _UNDER_TRANSCEIVER
)
_ISLANDS = {
    "link 1": _LINK,
    "link 2": _reflected(_LINK),
    "logic 1": _LOGIC,
    # The clock lies where lane 1 has two more drivers.
    "logic 2": _reflected(_LOGIC) | box(59, 83.2, 81.8, 100),
    "KTJ": box(213.4, 52.6, WIDTH, 84.6),
    "pulse line": _boxes((175, 113.2, WIDTH, HEIGHT), (171.5, 112.2, 191, 136.5)),
    "earth": _boxes((135, 144, 171, HEIGHT), (145, 140.5, 171, HEIGHT)),
    # Whatever is left.
    "field": OUTLINE,
}


def _share_out() -> dict[str, Geometry]:
    """Each island gives way to the screws, and to the islands before it."""
    taken = {SCREWS.island: shapely.union_all([Point(at).buffer(SCREW_HEAD / 2) for at in HOLES])}
    for island, wanted in _ISLANDS.items():
        area = wanted & OUTLINE.buffer(-EDGE_CLEARANCE - 0.1)
        for other, theirs in taken.items():
            # A little over, for the rounding of curves.
            area -= theirs.buffer(gap_between(Domain(island), Domain(other)) + 0.1, quad_segs=6)
        taken[island] = area.buffer(-0.8).buffer(0.8, quad_segs=3).simplify(0.01)
    return taken


AREAS = _share_out()
# No track passes through the permit circuits that has no business there. The lamps' tracks get
# past them on In2, with the plane of 0 V between.
PERMITS = box(150.5, 32, WIDTH, 105)
TUNNEL = _boxes((128, 71, 150, 89), (146.5, 17, 161, 89), (146.5, 17, 186, 25), (139, 36, 150, 42))


class Pour(NamedTuple):
    net: str
    layers: tuple[int, ...]
    area: Geometry
    spokes: float = SPOKES


# From F2.
_TO_X3 = (187.4, 6.5, 198.5, 25)


def _pours() -> list[Pour]:
    """Each island's common has the outer layers and In1. Its supplies share In2."""
    common, supply = (pcbnew.F_Cu, pcbnew.In1_Cu, pcbnew.B_Cu), (pcbnew.In2_Cu,)
    field, inputs = AREAS["field"], _boxes((62, 23, 122, 45), (42, 30.5, 62, 45), (62, 36, 138, 45))
    rails = {
        "P1_24V": inputs,
        "P2_24V": _reflected(inputs),
        "+24V_LAMPS": _boxes((61, 46, 167, 98), (150, 22, 167, 46), (150, 22, 198.5, 40), _TO_X3),
    }
    planes = field - TUNNEL.buffer(0.6, join_style="mitre")
    rails["+24V"] = field - shapely.union_all(list(rails.values())).buffer(0.6, join_style="mitre")
    pours = [Pour("0V", common, field), Pour("EARTH", COPPER_LAYERS, AREAS["earth"], HEAVY_SPOKES)]
    for net, area in rails.items():
        largest = max(shapely.get_parts(area & planes), key=shapely.area)
        pours.append(Pour(net, supply, largest, HEAVY_SPOKES))
    for lane in (1, 2):
        for prefix, island in ((f"P{lane}", f"logic {lane}"), (f"L{lane}", f"link {lane}")):
            pours.append(Pour(f"{prefix}_GND", common, AREAS[island]))
            pours.append(Pour(f"{prefix}_3V3", supply, AREAS[island]))
    return pours


POURS = _pours()
PLANES = {pour.net: pour.area for pour in POURS}
# Within the field's pour on the front. They carry the whole supply, and cool its diode.
PATCHES = {
    "SUPPLY": _boxes((220, 1.5, 238, 7), (220, 1.5, 225, 12), (233.4, 1.5, 238, 13.5)),
    "+24V_LAMPS": _boxes(_TO_X3),
    "FUSED": _boxes((213.2, 4, 219.4, 21), (213.2, 13, 224, 20)),
    "+24V": _boxes((200, 13, 212.6, 30), (200, 3, 205.2, 14)),
}
