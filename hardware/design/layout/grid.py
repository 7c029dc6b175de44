"""The router's map of the board: where the middle of a track or via of each gauge may lie."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from .rules import LANE_GAP
from .search import TRACK_LAYERS

PITCH = 0.254
# A diagonal step between two cells can pass this much nearer to a corner than either cell does.
_CORNER_CUT = 0.04
FREE, BARRED = 0, -1

Cells = NDArray[np.intp]


class Gauge(NamedTuple):
    width: float
    clearance: float
    lane: int


@dataclass(frozen=True)
class Copper:
    """A pad, track or via, as an obstacle."""

    net: str
    shape: Geometry
    layers: tuple[int, ...]
    clearance: float
    lane: int

    def keeps_off(self, gauge: Gauge) -> float:
        """How far away the middle of another net's track must stay."""
        lane_gap = LANE_GAP if {self.lane, gauge.lane} == {1, 2} else 0
        return gauge.width / 2 + max(gauge.clearance, self.clearance, lane_gap) + _CORNER_CUT


class Grid:
    def __init__(self, outline: Geometry, gauges: Iterable[Gauge]) -> None:
        _, _, right, bottom = outline.bounds
        self.shape = (len(TRACK_LAYERS), round(bottom / PITCH) + 1, round(right / PITCH) + 1)
        self._y, self._x = np.indices(self.shape[1:]) * PITCH
        self._points = shapely.points(self._x, self._y).ravel()
        self._numbers = {"": BARRED}
        self._insides: dict[tuple[Geometry, float], NDArray[np.bool_]] = {}
        # The one net that pads allow in each cell, and how many nets' tracks are too near to it.
        self.owner = {gauge: np.zeros(self.shape, np.int16) for gauge in gauges}
        self.crowd = {gauge: np.zeros(self.shape, np.int16) for gauge in self.owner}

    def number(self, net: str) -> int:
        return self._numbers.setdefault(net, len(self._numbers))

    def inside(self, region: Geometry, margin: float = 0) -> NDArray[np.bool_]:
        if (region, margin) not in self._insides:
            inner = region.buffer(-margin)
            self._insides[region, margin] = shapely.contains_xy(inner, self._x, self._y)
        return self._insides[region, margin]

    def near(self, shape: Geometry, reach: float) -> tuple[Cells, NDArray[np.float64]]:
        """The cells of one layer that are within reach, and how far each is."""
        halo = shape.buffer(reach * 1.1, quad_segs=2)
        left, top, right, bottom = (max(0, round(edge / PITCH)) for edge in halo.bounds)
        window = np.s_[top : bottom + 1, left : right + 1]
        rows, columns = np.nonzero(shapely.contains_xy(halo, self._x[window], self._y[window]))
        cells = (rows + top) * self.shape[2] + columns + left
        distances = shapely.distance(shape, self._points[cells])
        return cells[distances < reach], distances[distances < reach]

    def shadow(self, pieces: Iterable[Copper]) -> dict[Gauge, Cells]:
        """For each gauge, the cells where it would come too near to this copper."""
        found: dict[Gauge, list[Cells]] = {gauge: [np.empty(0, np.intp)] for gauge in self.owner}
        for piece in pieces:
            reaches = {gauge: piece.keeps_off(gauge) for gauge in found}
            cells, distances = self.near(piece.shape, max(reaches.values()))
            for gauge, reach in reaches.items():
                for layer in piece.layers:
                    found[gauge].append(cells[distances < reach] + layer * self._x.size)
        return {gauge: np.concatenate(cells) for gauge, cells in found.items()}

    def add_pad(self, pad: Copper) -> None:
        number = self.number(pad.net)
        for gauge, cells in self.shadow([pad]).items():
            owner = self.owner[gauge].ravel()
            owner[cells] = np.where(np.isin(owner[cells], (FREE, number)), number, BARRED)

    def add_crowd(self, shadow: dict[Gauge, Cells], count: int) -> None:
        for gauge, cells in shadow.items():
            # A cell that is listed twice is still counted once.
            self.crowd[gauge].ravel()[cells] += count
