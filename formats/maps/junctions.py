"""The vertices of a layer of lines that has no node numbers: the places where lines end or meet."""

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from planarcut.formats.maps.geography import Lines
from planarcut.formats.text.numerals import parse_real
from planarcut.graph.names import Names
from planarcut.support.arrays import Array


class Points(NamedTuple):
    """The points of all the lines, in order. Point i belongs to line[i].

    `place` numbers the distinct locations, and lines meet where their points have the same place. `level` is a height
    or a storey, or NaN if unknown. `deck` is the level of the point's whole line, if an attribute gives one.
    """

    xy: Array
    line: Array
    place: Array
    level: Array
    deck: Array

    def take(self, chosen: Array) -> "Points":
        rows = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return Points(*(column.take(rows, 0) for column in self))

    @property
    def opens(self) -> Array:
        """A mask of the first point of each line."""
        opens: Array = np.diff(self.line, prepend=-1) != 0
        return opens

    @property
    def closes(self) -> Array:
        """A mask of the last point of each line."""
        closes: Array = np.diff(self.line, append=-1) != 0
        return closes


class Stretches(NamedTuple):
    """Lines cut at their junctions. Edge e runs from point first[e] to point last[e].

    Vertex x first occurs at point origin[x], and dart d leaves vertex tail[d].
    """

    points: Points
    origin: Array
    tail: Array
    first: Array
    last: Array

    @property
    def lines(self) -> Lines:
        return Lines(self.points.xy, self.first, self.last + 1)


class PointNames(Names):
    """Names of the form `x,y` in shortest decimals, computed on demand. Any spelling of the numbers is found.

    A vertex in `levels` lies above or below another, and is named `x,y,level`. `aliases` maps the original positions of
    vertices that were merged to the merged vertex.
    """

    levels: Mapping[int, float] = MappingProxyType({})  # older pickles have neither
    aliases: Mapping[complex, int] = MappingProxyType({})

    def __init__(self, points: Array, levels: dict[int, float], aliases: dict[complex, int]) -> None:
        self.points, self.levels, self.aliases = points, levels, aliases

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, vertex: int) -> str:
        level = [self.levels[vertex]] if vertex in self.levels else []
        return position_name(*self.points[vertex], *level)

    def find(self, name: str) -> int | None:
        x, y, *level = map(parse_real, [*name[:1000].split(","), *[""] * ("," not in name[:1000])])
        keys, order = self._sorted
        key = complex(x, y)
        for vertex in order[np.searchsorted(keys, key) : np.searchsorted(keys, key, "right")].tolist():
            if level == ([self.levels[vertex]] if vertex in self.levels else []):
                return int(vertex)
        return None if level else self.aliases.get(key)

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        order = np.argsort(keys := _keys(self.points))
        return keys[order], order


def position_name(*numbers: float) -> str:
    return ",".join(np.format_float_positional(number, trim="-") for number in numbers)


def _keys(xy: Array) -> Array:
    """Return one number for each point, which sorts by x and then by y."""
    return np.ascontiguousarray(xy).view(np.complex128).ravel()


def numbered_positions(xy: Array, line: Array, in_degrees: bool) -> Points:
    """Give points the same place if they have the same position. Longitudes 180 and -180 are one."""
    xy = xy + 0.0  # -0 becomes 0
    keys = _keys(xy)
    if in_degrees:
        keys = np.where(keys.real == -180, keys + 360, keys)
    return Points(xy, line, np.unique(keys, return_inverse=True)[1], *np.full((2, len(xy)), np.nan))


def split_at_junctions(points: Points) -> Stretches:
    """Cut the lines at each place that occurs twice. Vertices are numbered in order of first appearance."""
    points = points.take(points.opens | (np.diff(points.place, prepend=-1) != 0))
    place, closes = points.place, points.closes
    stops = np.flatnonzero(points.opens | closes | (np.bincount(place)[place] > 1))
    earliest = np.full(place.max() + 1, len(place))
    np.minimum.at(earliest, place[stops], stops)
    origin = stops[earliest[place[stops]] == stops]
    vertex = np.empty(len(earliest), np.int32)
    vertex[place[origin]] = np.arange(len(origin))
    legs = np.flatnonzero(~closes[stops])
    first, last = stops[legs], stops[legs + 1]
    return Stretches(points, origin, vertex[place[np.column_stack([first, last]).ravel()]], first, last)


def point_names(stretches: Stretches, drawn: Array, places: Array) -> PointNames:
    """Name the vertices by position. `drawn` has the file's points, and `places` their places after snapping.

    Of vertices that share a position, the one whose level is nearest to 0 has the plain name.
    """
    own = stretches.points.take(stretches.origin)
    levels: dict[int, float] = {}
    if not np.isnan(own.level).all():
        keys = _keys(own.xy)
        order = np.lexsort((np.abs(own.level), keys))
        stacked = order[1:][keys[order[1:]] == keys[order[:-1]]]
        levels = dict(zip(stacked.tolist(), (own.level[stacked] + 0.0).tolist(), strict=True))
    vertex = np.full(places.max() + 1, -1)
    vertex[own.place] = np.arange(len(own.place))
    at = vertex[places]
    moved = (at >= 0) & (_keys(drawn) != _keys(own.xy)[at])
    return PointNames(own.xy, levels, dict(zip(_keys(drawn)[moved].tolist(), at[moved].tolist(), strict=True)))
