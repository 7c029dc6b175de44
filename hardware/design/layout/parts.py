"""Puts the netlist's footprints on a board, where the placement says."""

import math
from collections import defaultdict
from functools import cache

import pcbnew
from shapely import Point

from ..circuit.kicad import FOOTPRINTS
from ..circuit.parts import OWN_LIBRARY
from ..netlist import Component, Netlist
from .floorplan import FIDUCIALS, HOLES, PLANES
from .geometry import Item, courtyard, point, position
from .grid import PITCH
from .placement import Place, places
from .project import FOLDER

_HOLE, _FIDUCIAL = "MountingHole:MountingHole_3.2mm_M3", "Fiducial:Fiducial_1mm_Mask2mm"


class PlacementError(Exception):
    pass


def add_parts(board: Item, netlist: Netlist) -> None:
    planned = places()
    if odd := planned.keys() ^ netlist.keys():
        raise PlacementError(
            f"in only one of placement.py and the netlist: {' '.join(sorted(odd))}"
        )
    for name in sorted(set(netlist.net_of_pins().values())):
        board.Add(pcbnew.NETINFO_ITEM(board, name))
    for ref, part in netlist.items():
        _add_part(board, part, planned[ref])
    for letters, name, spots in (("H", _HOLE, HOLES), ("FID", _FIDUCIAL, FIDUCIALS)):
        for number, (x, y) in enumerate(spots, start=1):
            extra = _add_part(board, Component(f"{letters}{number}", "", "", name), Place(x, y))
            extra.SetPosition(point(x, y))
            extra.SetAttributes(extra.GetAttributes() | pcbnew.FP_BOARD_ONLY)
            extra.Reference().SetVisible(False)
    _turn_to_neighbours(board)


@cache
def _from_library(identifier: str) -> Item:
    library, name = identifier.split(":")
    folder = (FOLDER if library == OWN_LIBRARY else FOOTPRINTS) / f"{library}.pretty"
    if not (folder / f"{name}.kicad_mod").exists():
        raise PlacementError(f"there is no footprint {identifier}")
    footprint = pcbnew.FootprintLoad(str(folder), name)
    footprint.SetFPID(pcbnew.LIB_ID(library, name))
    return footprint


def _add_part(board: Item, part: Component, place: Place) -> Item:
    footprint = _from_library(part.footprint).Duplicate().Cast()
    board.Add(footprint)
    footprint.SetReference(part.ref)
    footprint.SetValue(part.value)
    footprint.SetProperty("MPN", part.part_number)
    for pad in footprint.Pads():
        if net := part.nets.get(pad.GetNumber()):
            pad.SetNet(board.FindNet(net))
    footprint.SetOrientationDegrees(place.angle)
    middle = courtyard(footprint).centroid
    # On the router's grid, so that tracks leave from the middles of the pads.
    x, y = (round(each / PITCH) * PITCH for each in (place.x - middle.x, place.y - middle.y))
    footprint.SetPosition(point(x, y))
    if part.ref.startswith("TP"):
        footprint.SetAttributes(pcbnew.FP_EXCLUDE_FROM_BOM | pcbnew.FP_EXCLUDE_FROM_POS_FILES)
    if part.ref.startswith("E"):
        # An arrester has no cathode, though it borrows a diode's footprint.
        for item in footprint.GraphicalItems():
            if isinstance(item, pcbnew.FP_TEXT) and item.GetText() == "K":
                item.SetVisible(False)
    return footprint


def _turn_to_neighbours(board: Item) -> None:
    """Turns each small part with two pins end for end, if that shortens its tracks."""
    pads_on = defaultdict(list)
    for pad in board.GetPads():
        pads_on[pad.GetNetname()].append(pad)

    def reach(pad: Item) -> float:
        here = position(pad.GetPosition())
        if (net := pad.GetNetname()) in PLANES:
            return float(PLANES[net].distance(Point(here)))
        distances = (math.dist(here, position(other.GetPosition())) for other in pads_on[net])
        return min(filter(None, distances), default=0)

    small = [
        footprint
        for footprint in sorted(board.GetFootprints(), key=lambda each: each.GetReference())
        if footprint.GetPadCount() == 2 and footprint.GetReference()[0] in "CDFLR"
    ]
    for footprint in small * 3:
        before, middle = (
            sum(map(reach, footprint.Pads())),
            point(*courtyard(footprint).centroid.coords[0]),
        )
        footprint.Rotate(middle, 1800)
        if sum(map(reach, footprint.Pads())) > before - 0.1:
            footprint.Rotate(middle, 1800)
