"""Routes the tracks by negotiated congestion.

At first the nets may overlap. Each round makes overlapping dearer, above all where it has happened
before, and routes the offenders again, until none is left. KiCad's own check judges the result.
"""

import logging
import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from shapely import Geometry, LineString, MultiPoint, Point

from .grid import FREE, PITCH, Cells, Copper, Gauge, Grid
from .search import FRONT, PLANE, TRACK_LAYERS, Cell, cheapest_path

VIA_DIAMETER, VIA_DRILL = 0.7, 0.4
# Solder would run down a via that is nearer to a pad.
_VIA_TO_PAD = 0.25
# In steps of track.
_VIA_COST, _VIA_IN_TEXT_COST = 22, 15
# How far a net may stray beyond its pads, in millimetres.
_DETOUR = 30
# A pad of this many square millimetres carries current, and gets a second via to its plane.
_LARGE_PAD = 3.5
_ROUNDS = 90

Position = tuple[float, float]


class RoutingError(Exception):
    pass


@dataclass(frozen=True)
class Net:
    name: str
    # Widest first. A pad that is too hemmed in for one gets the next.
    gauges: tuple[Gauge, ...]
    # Where its tracks may run, on each layer. Its vias keep to the first.
    regions: tuple[Geometry, ...]
    # Where an inner layer carries this net. Its pads then need only a via each.
    plane: Geometry | None = None

    @property
    def via(self) -> Gauge:
        return self.gauges[0]._replace(width=VIA_DIAMETER)


@dataclass(frozen=True)
class Track:
    layer: int
    width: float
    start: Position
    end: Position


@dataclass
class Route:
    tracks: list[Track] = field(default_factory=list)
    vias: list[Position] = field(default_factory=list)
    cells: list[tuple[Gauge, list[Cell]]] = field(default_factory=list)
    shadow: dict[Gauge, Cells] = field(default_factory=dict)


class Router:
    def __init__(
        self, outline: Geometry, nets: list[Net], pads: list[Copper], texts: list[Geometry]
    ) -> None:
        self.routes = {net.name: Route() for net in nets}
        self._pads = {net.name: [pad for pad in pads if pad.net == net.name] for net in nets}
        # Short nets have the fewest ways to go, so they choose first.
        self._nets = sorted(nets, key=lambda net: (not net.plane, self._span(net).length))
        self._grid = Grid(outline, {gauge for net in nets for gauge in (*net.gauges, net.via)})
        self._history = np.zeros(self._grid.shape, np.float32)
        self._via_cost = np.full(self._grid.shape[1:], _VIA_COST, np.float32)
        for text in texts:
            self._charge_vias(text, 0, _VIA_IN_TEXT_COST)
        for pad in pads:
            self._grid.add_pad(pad)
            self._charge_vias(pad.shape, _VIA_TO_PAD, math.inf)

    def run(self) -> None:
        offenders = self._nets
        for turn in range(_ROUNDS):
            for net in offenders:
                self._reroute(net, pressure=min(1.5**turn, 30))
            offenders = [net for net in self._nets if self._note_overlaps(net)]
            logging.info("Round %d: %d nets overlap", turn + 1, len(offenders))
            if not offenders:
                break
        else:
            raise RoutingError(f"no room for {', '.join(net.name for net in offenders)}")
        # With the quarrels over, take back the detours that they left.
        self._history[:] = 0
        for net in self._nets:
            before = self.routes[net.name]
            self._reroute(net, pressure=1e4)
            if self._overlaps(net):
                self._replace(net, before)

    def stitch(self, net: Net, area: Geometry, spacing: float) -> None:
        """Ties an outer pour to the plane with a lattice of vias, wherever there is room."""
        route, grid = self.routes[net.name], self._grid
        room = (grid.owner[net.via] == FREE) & (grid.crowd[net.via] == 0)
        room = room.all(axis=0) & (self._via_cost == _VIA_COST) & grid.inside(area, 1.5)
        step = round(spacing / PITCH)
        for row, column in np.argwhere(room[::step, ::step]) * step:
            via = _position((FRONT, int(row), int(column)))
            route.vias.append(via)
            self._charge_vias(Point(via), VIA_DIAMETER + net.via.clearance, math.inf)

    def _span(self, net: Net) -> Geometry:
        return MultiPoint([pad.shape.centroid for pad in self._pads[net.name]]).envelope

    def _charge_vias(self, shape: Geometry, margin: float, cost: float) -> None:
        cells, _ = self._grid.near(shape, VIA_DIAMETER / 2 + margin)
        self._via_cost.ravel()[cells] += cost

    def _reroute(self, net: Net, pressure: float) -> None:
        self._replace(net, Route())
        route = self._route(net, pressure)
        _, clearance, lane = net.via
        pieces = [
            Copper(net.name, Point(via).buffer(VIA_DIAMETER / 2, 4), TRACK_LAYERS, clearance, lane)
            for via in route.vias
        ]
        for track in route.tracks:
            shape = LineString([track.start, track.end]).buffer(track.width / 2, 4)
            pieces.append(Copper(net.name, shape, (track.layer,), clearance, lane))
        route.shadow = self._grid.shadow(pieces)
        self._replace(net, route)

    def _replace(self, net: Net, route: Route) -> None:
        self._grid.add_crowd(self.routes[net.name].shadow, -1)
        self._grid.add_crowd(route.shadow, 1)
        self.routes[net.name] = route

    def _overlaps(self, net: Net) -> list[Cell]:
        return [
            cell
            for gauge, cells in self.routes[net.name].cells
            for cell in cells
            if self._grid.crowd[gauge][cell] > 1
        ]

    def _note_overlaps(self, net: Net) -> bool:
        overlaps = self._overlaps(net)
        for layer, row, column in overlaps:
            self._history[layer, row - 1 : row + 2, column - 1 : column + 2] += 0.3
        return bool(overlaps)

    def _route(self, net: Net, pressure: float) -> Route:
        """Grows a tree from the plane or the largest pad, by the nearest of the widest pads."""
        bounds = self._span(net).buffer(_DETOUR).bounds
        left, top, right, bottom = (max(0, round(edge / PITCH)) for edge in bounds)
        window = (slice(top, bottom), slice(left, right))
        costs = {each: self._costs(net, each, net.regions, window, pressure) for each in net.gauges}
        drilling = self._costs(net, net.via, net.regions[:1], window, pressure)
        via_cost = self._via_cost[window] + drilling.sum(axis=0)
        goal = np.zeros((PLANE + 1, *via_cost.shape), np.bool_)

        def cells_of(pad: Copper) -> list[Cell]:
            row, column = round(pad.shape.centroid.y / PITCH), round(pad.shape.centroid.x / PITCH)
            return [(layer, row - top, column - left) for layer in pad.layers]

        def gauge_of(pad: Copper) -> Gauge:
            fitting = (each for each in net.gauges if costs[each][cells_of(pad)[0]] < math.inf)
            # A track much wider than its pad would draw the heat from the joint.
            breadth = 4 * pad.shape.area / pad.shape.length
            return next((each for each in fitting if each.width < 1.1 * breadth), net.gauges[-1])

        waiting = [(pad, cells_of(pad), gauge_of(pad)) for pad in self._pads[net.name]]
        waiting.sort(key=lambda each: -each[0].shape.area)
        paths, tree = [], []
        if net.plane:
            goal[PLANE] = self._grid.inside(net.plane, VIA_DIAMETER)[window]
        else:
            tree = waiting.pop(0)[1]
            goal[tuple(np.transpose(tree))] = True
        while waiting:
            pad, starts, gauge = nearest = min(
                waiting, key=lambda each: (-each[2].width, _distance(each[1][0], tree))
            )
            waiting.remove(nearest)
            if len(starts) > 1 and goal[PLANE][starts[0][1:]]:
                continue
            aim = min(tree, key=lambda cell: math.dist(cell, starts[0]), default=starts[0])
            for _ in range(2 if net.plane and pad.shape.area > _LARGE_PAD else 1):
                path = cheapest_path(costs[gauge], via_cost, goal, aim, starts)
                if not path:
                    raise RoutingError(f"{net.name} cannot leave its pad at {pad.shape.centroid}")
                paths.append((gauge, [(z, y + top, x + left) for z, y, x in path]))
                for (layer, row, column), (other, _, _) in pairwise(path):
                    if layer != other:
                        via_cost[row - 3 : row + 4, column - 3 : column + 4] = math.inf
            if not net.plane:
                tree += path + starts
                goal[tuple(np.transpose(path + starts))] = True
        return _laid(paths, net.via)

    def _costs(
        self,
        net: Net,
        gauge: Gauge,
        regions: tuple[Geometry, ...],
        window: tuple[slice, slice],
        pressure: float,
    ) -> NDArray[np.float32]:
        layers = (slice(None), *window)
        owner = self._grid.owner[gauge][layers]
        allowed = (owner == FREE) | (owner == self._grid.number(net.name))
        allowed &= np.stack([self._grid.inside(each, gauge.width / 2)[window] for each in regions])
        crowding = 1 + np.float32(pressure) * self._grid.crowd[gauge][layers]
        return np.where(allowed, (1 + self._history[layers]) * crowding, np.float32(math.inf))


def _distance(cell: Cell, tree: list[Cell]) -> float:
    return min((math.dist(cell, other) for other in tree[::8]), default=0)


def _position(cell: Cell) -> Position:
    return cell[2] * PITCH, cell[1] * PITCH


def _step(start: Cell, end: Cell) -> list[int]:
    return [there - here for here, there in zip(start, end, strict=True)]


def _laid(paths: list[tuple[Gauge, list[Cell]]], via: Gauge) -> Route:
    """One track for each straight run, which ends where a branch joins it."""
    route, junctions = Route(), {path[0] for _, path in paths}
    for gauge, path in paths:
        route.cells.append((gauge, [cell for cell in path if cell[0] != PLANE]))
        ends = [
            cell
            for before, cell, after in zip(path, path[1:], path[2:], strict=False)
            if cell in junctions or _step(before, cell) != _step(cell, after)
        ]
        for start, end in pairwise([path[0], *ends, path[-1]]):
            if start[0] != end[0]:
                route.vias.append(_position(start))
                route.cells.append((via, [(layer, *start[1:]) for layer in TRACK_LAYERS]))
            elif start != end:
                route.tracks.append(Track(start[0], gauge.width, _position(start), _position(end)))
    return route
