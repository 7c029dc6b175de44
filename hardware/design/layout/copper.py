"""Lays the tracks, vias and pours on a board whose parts are placed."""

import pcbnew
import shapely
from shapely import Geometry, Polygon

from ..netlist import Netlist
from .floorplan import AREAS, HEAVY_SPOKES, OUTLINE, PATCHES, PERMITS, PLANES, POURS, TUNNEL
from .geometry import Item, pad_shape, point, units
from .grid import Copper, Gauge
from .router import VIA_DIAMETER, VIA_DRILL, Net, Route, Router
from .rules import CLEARANCE, clearance_of, domains, widths_of
from .search import BACK, FRONT, INNER

_LAYERS = {FRONT: pcbnew.F_Cu, BACK: pcbnew.B_Cu, INNER: pcbnew.In2_Cu}
# The spacing of the vias that tie the outer copper to the planes.
_PATCH_STITCHES, _POUR_STITCHES = 2.54, 6.35


def add_tracks(board: Item, netlist: Netlist, texts: list[Geometry]) -> None:
    in_permits = {pad.GetNetname() for pad in board.GetPads() if pad_shape(pad).intersects(PERMITS)}
    nets = {}
    for name, domain in sorted(domains(netlist).items()):
        clearance = clearance_of(name, domain)
        gauges = tuple(Gauge(width, clearance, domain.lane) for width in widths_of(name, domain))
        area = AREAS[domain.island]
        outer, inner = (area, Polygon()) if name in in_permits else (area - PERMITS, area & TUNNEL)
        nets[name] = Net(name, gauges, (outer, outer, inner), PLANES.get(name))
    pads = []
    for pad in sorted(board.GetPads(), key=lambda pad: tuple(pad.GetPosition())):
        name = pad.GetNetname()
        if layers := tuple(side for side, layer in _LAYERS.items() if pad.IsOnLayer(layer)):
            _, clearance, lane = nets[name].via if name else (0, CLEARANCE, 0)
            # A fiducial asks for a clearance of its own.
            clearance = max(clearance, pcbnew.ToMM(pad.GetLocalClearance()))
            pads.append(Copper(name, pad_shape(pad), layers, clearance, lane))
    router = Router(OUTLINE, list(nets.values()), pads, texts)
    router.run()
    for name in sorted(PATCHES.keys() & PLANES.keys()):
        router.stitch(nets[name], PATCHES[name] & PLANES[name], _PATCH_STITCHES)
    patches = shapely.union_all(list(PATCHES.values()))
    for pour in POURS:
        if pcbnew.F_Cu in pour.layers:
            router.stitch(nets[pour.net], pour.area - patches, _POUR_STITCHES)
    for name, route in router.routes.items():
        _add_route(board, board.FindNet(name), route)


def _add_route(board: Item, net: Item, route: Route) -> None:
    for each in route.tracks:
        track = pcbnew.PCB_TRACK(board)
        track.SetStart(point(*each.start))
        track.SetEnd(point(*each.end))
        track.SetWidth(units(each.width))
        track.SetLayer(_LAYERS[each.layer])
        track.SetNet(net)
        board.Add(track)
    for place in route.vias:
        via = pcbnew.PCB_VIA(board)
        via.SetPosition(point(*place))
        via.SetWidth(units(VIA_DIAMETER))
        via.SetDrill(units(VIA_DRILL))
        via.SetNet(net)
        board.Add(via)


def add_pours(board: Item) -> None:
    for pour in POURS:
        for layer in pour.layers:
            for area in shapely.get_parts(pour.area):
                _add_zone(board, pour.net, layer, area, pour.spokes)
    for net, area in PATCHES.items():
        patch = _add_zone(board, net, pcbnew.F_Cu, area, HEAVY_SPOKES)
        patch.SetPriority(1)
        patch.SetPadConnection(pcbnew.ZONE_CONNECTION_THT_THERMAL)
    board.BuildConnectivity()
    pcbnew.ZONE_FILLER(board).Fill(board.Zones())


def _add_zone(board: Item, net: str, layer: int, area: Geometry, spokes: float) -> Item:
    zone = pcbnew.ZONE(board)
    zone.SetLayer(layer)
    zone.SetNet(board.FindNet(net))
    zone.SetLocalClearance(units(0.4))
    zone.SetMinThickness(units(0.3))
    zone.SetThermalReliefGap(units(0.4))
    zone.SetThermalReliefSpokeWidth(units(spokes))
    zone.SetIslandRemovalMode(pcbnew.ISLAND_REMOVAL_MODE_ALWAYS)
    outline = zone.Outline()
    outline.NewOutline()
    for index, ring in enumerate((area.exterior, *area.interiors), start=-1):
        if index >= 0:
            outline.NewHole()
        for x, y in ring.coords[:-1]:
            outline.Append(units(x), units(y), 0, index)
    board.Add(zone)
    return zone
