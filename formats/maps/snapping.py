"""Finds ends of lines that lie near another line without meeting it. We warn of them, and `--snap` joins them."""

import math
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.maps.crs import crs_name, in_degrees, metres_per_unit
from planarcut.formats.maps.junctions import Points, Stretches, position_name
from planarcut.formats.maps.levels import SAME_LEVEL
from planarcut.formats.options import Options
from planarcut.formats.text.rows import runs
from planarcut.support.arrays import Array, distinct
from planarcut.support.extras import require

METRES_PER_DEGREE = 111_195.0
# The limit on the average number of segments near an end, which keeps the search from being quadratic.
MOST_NEIGHBOURS = 200
_BATCH = 256


class Ruler(NamedTuple):
    """Measures short distances: in metres if the coordinate system is `known`, and else in its own units."""

    known: bool = False
    degrees: bool = False
    unit: float = 1.0
    mercator: bool = False  # whether it is Web Mercator, whose unit shrinks towards the poles

    @classmethod
    def of(cls, crs: str | None) -> "Ruler":
        if crs is None:
            return cls()
        if in_degrees(crs):
            return cls(True, True, METRES_PER_DEGREE)
        return cls(True, False, metres_per_unit(crs), crs_name(crs) == "EPSG:3857")

    def scales(self, xy: Array) -> Array:
        """Return the lengths of a unit of x and a unit of y at each point."""
        if self.mercator:
            return np.ones(2) / np.cosh(np.clip(xy[:, 1:] / 6_378_137, -7, 7))
        narrowing = np.maximum(np.cos(np.radians(xy[:, 1])), 1e-3) if self.degrees else np.ones(len(xy))
        return self.unit * np.column_stack([narrowing, np.ones(len(xy))])

    def steps(self, a: Array, b: Array) -> Array:
        """Return b - a. From near 180 degrees east to near 180 west, that is the short way round."""
        step: Array = b - a
        if self.degrees and (np.abs(step[:, 0]) > 270).any():
            across = (np.abs(step[:, 0]) > 270) & (np.maximum(np.abs(a[:, 0]), np.abs(b[:, 0])) <= 180)
            step[:, 0] -= 360 * np.sign(step[:, 0]) * (across | (np.abs(step[:, 0]) > 359))
        return step

    def distances(self, a: Array, b: Array) -> Array:
        lengths: Array = np.hypot(*(self.steps(a, b) * self.scales(a)).T)
        return lengths


class _Gaps(NamedTuple):
    """Near misses: vertex end[i] is at distance width[i] from edge[i].

    The nearest spot on that edge lies on the segment that starts at point[i]. walked[i] is the spot's distance along
    all the lines, laid end to end.
    """

    end: Array
    edge: Array
    point: Array
    walked: Array
    width: Array
    remote: Array  # remote[k, i] is True if no short path along the lines joins end[i] to endpoint k of edge[i]


def note_gaps(stretches: Stretches, ruler: Ruler, options: Options) -> None:
    """Warn of the ends that were probably meant to meet another line.

    The tolerance depends on the length of the end's own line and on the median length, so an outlier cannot widen it.
    """
    points = stretches.points
    own = np.bincount(points.line, _steps(points, ruler))[points.line[stretches.first]]
    usual = np.minimum(own, np.quantile(own, 0.5, method="lower"))
    reach = np.maximum(np.minimum(own / 20, 1), usual / 1000) if ruler.known else usual / 100
    gaps, complete = _find_gaps(stretches, reach, ruler, None)
    if not complete:
        options.notes.append("its lines are so long and tangled that only some ends were checked for gaps")
    if not len(gaps.end):
        return
    position = position_name(*points.xy[stretches.origin[gaps.end[gaps.width.argmin()]]])
    options.notes.append(
        f"the line that ends at {position} touches another, or nearly, but the two are not joined "
        f"({len(distinct(gaps.end)):,} in all, within {gaps.width.max():.2g}{' m' * ruler.known}). "
        f"If they are meant to meet, give --snap {_rounded_up(gaps.width.max())}"
    )


def _rounded_up(width: float) -> str:
    power = 10.0 ** math.floor(math.log10(max(width, 1e-9)))
    return np.format_float_positional((math.floor(width / power + 1e-6) + 1) * power, 1, False, False, "-")


def snapped(stretches: Stretches, distance: float, ruler: Ruler) -> tuple[Points, Array]:
    """Join each end to every edge within the distance: at an endpoint if one is in range, else at the nearest spot.

    Return the new points, and the new number of each old place.
    """
    from planarcut.verify.connectivity import components

    points, origin = stretches.points, stretches.origin
    slack = 4 * float(np.spacing(np.median(np.abs(points.xy).max(1)))) * ruler.unit  # for the rounding of positions
    gaps, complete = _find_gaps(stretches, np.full(len(stretches.first), distance + slack), ruler, "dwithin")
    if not complete:
        unit = "metres" if ruler.known else "the units of the coordinates"
        raise InputError(f"--snap {distance:g} reaches hundreds of segments from each end. It is in {unit}; reduce it")
    ends, tips = origin[gaps.end], (stretches.first[gaps.edge], stretches.last[gaps.edge])
    widths = np.array([ruler.distances(points.xy[ends], points.xy[tip]) for tip in tips])
    widths[~gaps.remote | (np.abs(points.level[np.array(tips)] - points.level[ends]) > SAME_LEVEL)] = np.inf
    merges, tip = widths.min(0) <= distance + slack, np.where(widths[0] <= widths[1], *tips)
    spots = np.flatnonzero(~merges)[np.lexsort((gaps.walked[~merges], gaps.point[~merges]))]
    # Ends that come to one spot of an edge from its two sides make one crossroads.
    together = (np.diff(gaps.edge[spots]) == 0) & (np.diff(gaps.walked[spots]) <= distance + slack)
    pairs = np.append(ends[merges], ends[spots[:-1][together]]), np.append(tip[merges], ends[spots[1:][together]])

    # Each group of joined vertices moves to the one that has the most edges.
    ranked = origin[np.argsort(-np.bincount(stretches.tail, minlength=len(origin)), kind="stable")]
    rank = np.full(points.place.max() + 1, -1)
    rank[points.place[ranked]] = np.arange(len(ranked))
    leader = ranked[components(len(ranked), *(rank[points.place[side]] for side in pairs))]
    renumbered = np.where(rank >= 0, points.place[leader[rank]], np.arange(len(rank)))

    after = gaps.point[spots]
    added = points.take(ends[spots])._replace(line=points.line[after], deck=points.deck[after])
    joined = Points(*(np.insert(old, after + 1, new, axis=0) for old, new in zip(points, added, strict=True)))
    moves = np.flatnonzero(renumbered[joined.place] != joined.place)
    target = points.xy[leader[rank[joined.place[moves]]]]
    if ruler.degrees:  # a line stays on its own side of the antimeridian
        target[:, 0] += 360 * np.round((joined.xy[moves, 0] - target[:, 0]) / 360)
    joined.xy[moves] = target
    return joined._replace(place=renumbered[joined.place]), renumbered


def _steps(points: Points, ruler: Ruler) -> Array:
    """Return the distance to each point from the one before it on its line."""
    return np.where(points.opens, 0, ruler.distances(np.roll(points.xy, 1, axis=0), points.xy))


def _find_gaps(stretches: Stretches, edge_reach: Array, ruler: Ruler, predicate: str | None) -> tuple[_Gaps, bool]:
    """Pair each end of a line with the nearby edges on its level. `edge_reach` is each edge's search radius.

    Skip a spot that is already connected to the end by a path within twice the radius. Also return whether the search
    was completed.
    """
    points, origin, tail, first, last = stretches
    outer = np.flatnonzero((points.opens | points.closes)[np.column_stack([first, last]).ravel()])
    reach = np.full(len(origin), -1.0)
    np.maximum.at(reach, tail[outer], edge_reach[outer >> 1])
    ends, starts = np.flatnonzero(reach >= 0), runs(first, last - first)
    ends = ends[np.argsort(np.bincount(tail)[ends] > 1, kind="stable")]  # dead ends first, in case the search stops
    behind = points.xy.take(starts, 0)
    segments = np.stack([behind, behind + ruler.steps(behind, points.xy.take(starts + 1, 0))], 1)
    end, spots, segment, complete = _candidates(points.xy[origin[ends]], reach[ends], segments, ruler, predicate)
    end, point = ends[end], starts[segment]
    apart = (points.place[point] != points.place[origin[end]]) & (points.place[point + 1] != points.place[origin[end]])
    end, spots, segment, point = end[apart], spots[apart], segment[apart], point[apart]
    edge = np.searchsorted(first, point, "right") - 1

    start, stop = ((segments[segment, k] - spots) * ruler.scales(spots) for k in (0, 1))
    with np.errstate(all="ignore"):
        along = np.clip(np.nan_to_num((start * (start - stop)).sum(1) / ((stop - start) ** 2).sum(1)), 0, 1)
        width = np.hypot(*(start + along[:, None] * (stop - start)).T)
    before, after, deck = points.level[point], points.level[point + 1], points.deck[point]
    between = np.where(np.isnan(deck), before + along * (after - before), deck)
    level = np.where(along == 0, before, np.where(along == 1, after, between))
    near = (width <= reach[end]) & ~(np.abs(level - points.level[origin[end]]) > SAME_LEVEL)
    end, edge, point, along, width = (column[near] for column in (end, edge, point, along, width))

    chainage = np.cumsum(_steps(points, ruler))
    walked = chainage[point] + along * (chainage[point + 1] - chainage[point])
    to_tips = _network_distances(tail, chainage[last] - chainage[first], end, tail[2 * edge + [[0], [1]]], 2 * reach)
    detour = np.minimum(to_tips[0] + walked - chainage[first[edge]], to_tips[1] + chainage[last[edge]] - walked)
    order = np.lexsort((width, edge, end))
    order = order[(detour > 2 * reach[end])[order]]
    order = order[np.diff(end[order] << 32 | edge[order], prepend=-1) != 0]
    remote = np.isinf(to_tips[:, order])
    return _Gaps(end[order], edge[order], point[order], walked[order], width[order], remote), complete


def _network_distances(tail: Array, lengths: Array, sources: Array, targets: Array, limit: Array) -> Array:
    """Return the shortest-path distance from sources[i] to each of targets[:, i], or inf beyond the source's limit."""
    found = np.where(targets == sources, 0.0, np.inf)
    if not len(sources):
        return found
    darts = np.flatnonzero(np.repeat(lengths <= limit.max(), 2))
    around: dict[int, list[tuple[int, float]]] = {}
    for u, v, length in zip(tail[darts].tolist(), tail[darts ^ 1].tolist(), lengths[darts >> 1].tolist(), strict=True):
        around.setdefault(u, []).append((v, length))
    balls: dict[int, dict[int, float]] = {}
    for pair in np.flatnonzero(np.isin(sources, tail[darts])).tolist():
        if (source := int(sources[pair])) not in balls:
            balls[source], heap = {}, [(0.0, source)]
            while heap and heap[0][0] <= limit[source]:
                distance, u = heappop(heap)
                if u not in balls[source]:
                    balls[source][u] = distance
                    for v, length in around[u]:
                        heappush(heap, (distance + length, v))
        found[:, pair] = [balls[source].get(target, math.inf) for target in targets[:, pair].tolist()]
    return found


def _candidates(
    ends: Array, reach: Array, segments: Array, ruler: Ruler, predicate: str | None
) -> tuple[Array, Array, Array, bool]:
    """Pair the ends with the segments that may lie within their reach, until there are too many pairs.

    With no `predicate`, every overlap of bounding boxes is a pair, so limiting the pairs also limits the time.
    Return each pair's end, that end's position on the segment's side of the antimeridian, and the segment; and
    whether the search was finished.
    """
    shapely = require("shapely", "reading a GIS layer")
    radius, index = 1.01 * reach / ruler.scales(ends)[:, 0], np.arange(len(ends))
    if ruler.degrees:
        x = ends[:, 0] + np.array([[0], [360], [-360]])
        turn, index = np.nonzero((x + radius >= segments[..., 0].min()) & (x - radius <= segments[..., 0].max()))
        ends, radius = np.column_stack([x[turn, index], ends[index, 1]]), radius[index]
    kept = _in_reach(ends, radius, segments) if predicate is None else np.arange(len(segments))
    tree = shapely.STRtree(shapely.linestrings(segments.take(kept, 0)))
    found, budget = [np.empty((2, 0), np.int64)], MOST_NEIGHBOURS * (len(ends) + 4 * _BATCH)
    for at in range(0, len(ends), _BATCH):
        xy, r = ends[at : at + _BATCH], radius[at : at + _BATCH]
        if predicate is None:  # the bounds of these diagonals are the squares round the ends
            pairs = tree.query(shapely.linestrings(np.stack([xy - r[:, None], xy + r[:, None]], 1)))
        else:
            pairs = tree.query(shapely.points(xy), predicate, r)
        found.append(pairs + np.array([[at], [0]]))
        if (budget := budget - pairs.shape[1]) < 0:
            break
    end, segment = np.concatenate(found, axis=1)
    return index[end], ends[end], kept[segment], budget >= 0


def _in_reach(ends: Array, radius: Array, segments: Array) -> Array:
    """Return the segments whose bounds may meet the square round some end, as far as a coarse grid tells."""
    side, cells = 4 * math.isqrt(len(ends)) + 1, []
    for k in 0, 1:
        a, b, margin = segments[:, 0, k], segments[:, 1, k], 2 * radius.max()
        with np.errstate(all="ignore"):
            low, scale = ends[:, k].min(), side / np.ptp(ends[:, k])
            spots = (ends[:, k], np.minimum(a, b) - margin, np.maximum(a, b) + margin)
            cells.append([np.fmin(np.fmax((each - low) * scale, 0), side - 1).astype(np.int32) for each in spots])
    (x, west, east), (y, south, north) = cells
    below = np.zeros((side + 1, side + 1), np.int32)  # how many cells with an end lie before each row and column
    below[x + 1, y + 1] = 1
    below = below.cumsum(0, np.int32).cumsum(1, np.int32)
    return np.flatnonzero(
        below[east + 1, north + 1] - below[west, north + 1] > below[east + 1, south] - below[west, south]
    )
