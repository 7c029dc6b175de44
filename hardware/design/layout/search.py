"""Compiles search.cpp when it is first needed, and calls it."""

import ctypes
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray

# Layer, row and column.
Cell = tuple[int, int, int]
FRONT, BACK, INNER, PLANE = range(4)
TRACK_LAYERS = (FRONT, BACK, INNER)


def cheapest_path(
    track_cost: NDArray[np.float32],
    via_cost: NDArray[np.float32],
    goal: NDArray[np.bool_],
    aim: Cell,
    starts: list[Cell],
) -> list[Cell]:
    """From a cell of the goal back to one of the starts. Empty if there is no way."""
    _, height, width = goal.shape
    ends = np.ravel_multi_index(tuple(np.transpose([aim, *starts])), goal.shape).astype(np.int32)
    path = np.empty(goal.size, np.int32)
    grids = [np.ascontiguousarray(each) for each in (track_cost, via_cost, goal)]
    length = _library().cheapest_path(
        width,
        height,
        *(each.ctypes for each in grids),
        int(ends[0]),
        ends[1:].ctypes,
        len(starts),
        path.ctypes,
    )
    layers, rows, columns = (each.tolist() for each in np.unravel_index(path[:length], goal.shape))
    return list(zip(layers, rows, columns, strict=True))


@cache
def _library() -> ctypes.CDLL:
    with TemporaryDirectory() as scratch:
        source, library = Path(__file__).with_suffix(".cpp"), f"{scratch}/search.so"
        subprocess.run(["g++", "-O2", "-shared", "-fPIC", "-o", library, source], check=True)
        return ctypes.CDLL(library)
