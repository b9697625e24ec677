"""The vertices of a layer of lines that has no node numbers: the positions where lines end or meet."""

import math
from functools import cached_property

import numpy as np

from planarcut.formats.maps.geography import Lines
from planarcut.formats.text.numerals import parse_real
from planarcut.graph.names import Names
from planarcut.support.arrays import Array
from planarcut.support.extras import require

NEAR = 1e-6  # of the layer's extent: an end so close to another line was meant to meet it


class PointNames(Names):
    """`x,y` in shortest decimals, with no object for each. Any spelling of the two numbers finds the vertex."""

    def __init__(self, points: Array) -> None:
        self.points = points

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, vertex: int) -> str:
        return ",".join(np.format_float_positional(axis, trim="-") for axis in self.points[vertex])

    def find(self, name: str) -> int | None:
        x, _, y = name[:1000].partition(",")
        keys, order = self._sorted
        place = int(np.searchsorted(keys, key := complex(parse_real(x), parse_real(y))))
        return int(order[place]) if place < len(keys) and keys[place] == key else None

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        order = np.argsort(keys := _keys(self.points))
        return keys[order], order


def _keys(points: Array) -> Array:
    """Return one number for each point, which sorts by x and then by y."""
    return np.ascontiguousarray(points).view(np.complex128).ravel()


def split_at_junctions(points: Array, line: Array) -> tuple[Array, Array, Lines, Array]:
    """Cut the lines at each position that occurs twice. Point i belongs to line[i], which ascends.

    Return the vertices' positions in order of first appearance, each dart's tail, the edges' courses, and the
    line that each edge is part of.
    """
    keys = _keys(points + 0.0)  # -0 becomes 0
    opens = np.r_[True, line[1:] != line[:-1]]
    moves = opens | np.r_[True, keys[1:] != keys[:-1]]
    keys, line, opens = keys[moves], line[moves], opens[moves]
    closes = np.r_[opens[1:], True]
    _, first, position, count = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    stops = np.flatnonzero(opens | closes | (count[position] > 1))
    is_vertex = np.zeros(len(keys), bool)
    is_vertex[first[position[stops]]] = True
    vertex = (np.cumsum(is_vertex, dtype=np.int32) - 1)[first[position[stops]]]
    legs = np.flatnonzero(~closes[stops])
    points = keys.view(np.float64).reshape(-1, 2)
    tail = np.column_stack([vertex[legs], vertex[legs + 1]]).ravel()
    return points[is_vertex], tail, Lines(points, stops[legs], stops[legs + 1] + 1), line[stops[legs]]


def loose_ends(shapes: Array, vertices: Array, tail: Array, line: Array) -> Array:
    """Return the dead ends that lie on another line, or all but on it, without sharing a position with it."""
    shapely = require("shapely", "reading a GIS layer")
    darts = np.flatnonzero(np.bincount(tail)[tail] == 1)
    if not len(darts):
        return darts
    reach = NEAR * math.hypot(*np.ptp(vertices, axis=0))
    end, other = shapely.STRtree(shapes).query(shapely.points(vertices[tail[darts]]), "dwithin", reach)
    return np.unique(tail[darts[end[other != line[darts[end] >> 1]]]])
