"""Seeded segmentation: the outline of least capacity between foreground and background pixels.

Pixels are the vertices of a grid, and an edge's capacity falls as the contrast across it rises. A stroke is
a connected set of seeds of one kind; the frame, with the strokes that touch it, counts as one.

One stroke of each kind makes one planar cut. More strokes generally cannot be joined in the plane. A group
of foreground strokes then gets the region that its cuts against the groups of background strokes have in
common, and the mask is the union of these regions. Strokes of one kind are grouped, through the corridor of
least contrast between them, where that makes the outline cheaper. The mask always obeys every seed.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.extras import require
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.phases import advance, phase
from planarcut.solve import min_cut

MOST_STROKES = 100
FLAT = 100_000  # the capacity between equal pixels; the least is 1
PURPOSE = "segmenting an image"

Group = frozenset[int]  # strokes, and the corridors that join them, as positions in `_Search.parts`


@dataclass(frozen=True, eq=False)
class Segmentation:
    """`mask` is true on the foreground, and `value` is the capacity of its outline.

    `optimal` says that no mask that obeys the seeds has a cheaper outline. If it is false, one may.
    """

    mask: Array
    value: int
    optimal: bool


def segment(
    image: Any,
    foreground: Any,
    background: Any = None,
    *,
    frame: bool = True,
    smoothing: float = 1.0,
    contrast: float = 1.0,
) -> Segmentation:
    """Separate the foreground seeds from the background seeds, which with `frame` include the image's edge.

    `image` is (height, width) or (height, width, channels), and seeds are boolean (height, width).
    `smoothing` and `contrast` are as in `pixel_graph`.
    """
    graph = pixel_graph(image, smoothing, contrast)
    shape = np.shape(image)[:2]
    inner = _seeds(foreground, shape, "foreground")
    outer = np.zeros(shape, bool) if background is None else _seeds(background, shape, "background")
    strokes, inside = _strokes(inner, outer, frame)
    with phase("cut"):
        mask, value, optimal = _Search(graph, strokes, inside).run()
    return Segmentation(mask.reshape(shape), value, optimal)


def pixel_graph(image: Any, smoothing: float = 1.0, contrast: float = 1.0) -> PlanarGraph:
    """Return the grid in which pixel (row, column) is vertex row * width + column.

    After a Gaussian blur of `smoothing` pixels, a difference d in colour has the capacity
    1 + FLAT * exp(-d / (contrast * mean d)), rounded down.
    """
    pixels = np.asarray(image)
    if pixels.ndim not in (2, 3) or pixels.dtype.kind not in "biuf" or not pixels.size:
        raise InputError("an image is an array of numbers: (height, width) or (height, width, channels)")
    if not np.isfinite(pixels).all():
        raise InputError("the image has pixels that are NaN or infinite")
    if not (0 <= smoothing <= 100 and 0 < contrast < np.inf):
        raise InputError("smoothing must be from 0 to 100 pixels, and contrast must be positive")
    height, width = pixels.shape[:2]
    with phase("pixel graph"):
        blur, scale = (
            require("scipy.ndimage", PURPOSE).gaussian_filter,
            np.abs(pixels.astype(float)).max() or 1,
        )
        squares = np.zeros(2 * height * width - height - width)
        for channel in np.moveaxis(np.atleast_3d(pixels), 2, 0):
            smooth = blur(channel / float(scale), smoothing)
            squares += np.r_[np.diff(smooth, axis=1).ravel(), np.diff(smooth, axis=0).ravel()] ** 2
        step = np.sqrt(squares)
        usual = step.mean() if step.any() else 1
        capacity = 1 + (FLAT * np.exp(-step / usual / contrast)).astype(np.int64)
        ids = np.arange(height * width, dtype=np.int32).reshape(height, width)
        u, v = np.r_[ids[:, :-1].ravel(), ids[:-1].ravel()], np.r_[ids[:, 1:].ravel(), ids[1:].ravel()]
        points = np.c_[ids.ravel() % width, -(ids.ravel() // width)]
        return PlanarGraph.from_arrays(ids.size, u, v, capacity, coordinates=points)


def _seeds(seeds: Any, shape: tuple[int, ...], what: str) -> Array:
    array = np.asarray(seeds)
    if array.shape != shape or array.dtype.kind not in "biu":
        raise InputError(f"the {what} must be a boolean array of shape {shape}, like the image")
    return array.astype(bool)


def _strokes(inner: Array, outer: Array, frame: bool) -> tuple[list[Array], int]:
    """Return each stroke's pixels, and how many are foreground. These come first, and then the frame."""
    rim = np.full(inner.shape, frame)
    rim[1:-1, 1:-1] = False
    rim &= ~inner
    outer = outer | rim
    if not inner.any():
        raise InputError("there is no foreground seed: mark some pixels of the object")
    if not outer.any():
        raise InputError("there is no background seed: mark some pixels outside the object")
    crossed = np.zeros(inner.shape, bool)
    for a, b in (inner, outer), (outer, inner):
        crossed[:-1, :-1] |= a[:-1, :-1] & a[1:, 1:] & b[1:, :-1] & b[:-1, 1:]
    if len(clashes := np.argwhere(inner & outer | crossed)):
        y, x = clashes[0]
        raise InputError(f"foreground and background seeds overlap or cross at x={x}, y={y}: move one of them")
    label = require("scipy.ndimage", PURPOSE).label
    (near, inside), (far, _) = label(inner, np.ones((3, 3))), label(outer, np.ones((3, 3)))
    far = np.where(np.isin(far, far[rim]), 1, far + 1)
    labels = np.where(outer, inside + far, near).ravel()
    seeds = np.flatnonzero(labels)
    seeds = seeds[np.argsort(labels[seeds], kind="stable")]
    starts = np.flatnonzero(np.diff(labels[seeds])) + 1
    if len(starts) >= MOST_STROKES:
        raise InputError(
            f"the seeds form {len(starts) + 1:,} separate strokes, and the limit is {MOST_STROKES}: "
            "connect them, or draw with a solid brush and save as PNG"
        )
    return np.split(seeds, starts), inside


class _Search:
    """Looks for the grouping of strokes that gives the cheapest outline."""

    def __init__(self, graph: PlanarGraph, strokes: list[Array], inside: int) -> None:
        self.graph, self.inside, self.strokes = graph, inside, len(strokes)
        self.parts = list(strokes)
        self.sides: dict[tuple[Group, Group], Array] = {}  # packed eight pixels to a byte

    def run(self) -> tuple[Array, int, bool]:
        """Return the best mask found, its value, and whether it is known to be the best."""
        apart = [Group([stroke]) for stroke in range(self.strokes)]
        value, mask = self._outline(apart)
        if len(self.sides) == 1:
            return mask, value, True
        # No mask is cheaper than a cut between two of the strokes alone.
        bound = max(self._value(self._side(*pair)) for pair in self.sides)
        corridors = self._corridors() if value > bound else []
        # Some corridors pay only together, so besides the best grouping we follow the one that takes them all.
        best, everything = apart, apart
        for done, corridor in enumerate(corridors):
            advance(done, len(corridors))
            everything = _joined(everything, *corridor)
            for groups in _joined(best, *corridor), everything:
                if (trial := self._outline(groups))[0] < value:
                    best, (value, mask) = groups, trial
        return mask, value, value == bound

    def _outline(self, groups: list[Group]) -> tuple[int, Array]:
        mask = np.zeros(self.graph.n, bool)
        for near in (group for group in groups if min(group) < self.inside):
            region = np.ones(self.graph.n, bool)
            for far in (group for group in groups if min(group) >= self.inside):
                if region[self._pixels(far)].any():
                    region &= self._side(near, far)
            mask |= region
        return self._value(mask), mask

    def _value(self, mask: Array) -> int:
        return int(self.graph.capacities.digits[mask[self.graph.u] != mask[self.graph.v]].sum())

    def _pixels(self, group: Group) -> Array:
        return np.concatenate([self.parts[part] for part in sorted(group)])

    def _side(self, near: Group, far: Group) -> Array:
        if (near, far) not in self.sides:
            cut = min_cut(self.graph, np.unique(self._pixels(near)), np.unique(self._pixels(far)))
            self.sides[near, far] = np.packbits(cut.source_side)
        return np.unpackbits(self.sides[near, far], count=self.graph.n).view(bool)

    def _corridors(self) -> list[tuple[int, int, int]]:
        """Return (stroke, stroke, corridor) for a spanning forest of like strokes, shortest first.

        Each pixel belongs to its nearest stroke, where contrast makes distance. A corridor stays on the pixels
        of its two strokes, so it crosses none of the other kind.
        """
        graph, u, v = self.graph, self.graph.u, self.graph.v
        length = 0.2 + np.log((FLAT + 1) / graph.capacities.digits)
        matrix = require("scipy.sparse", PURPOSE).csr_array((length, (u, v)), shape=(graph.n, graph.n))
        seeds, owner = np.concatenate(self.parts), np.empty(graph.n, np.int32)
        owner[seeds] = np.repeat(np.arange(self.strokes), list(map(len, self.parts)))
        distance, previous, nearest = require("scipy.sparse.csgraph", PURPOSE).dijkstra(
            matrix, directed=False, indices=seeds, return_predecessors=True, min_only=True
        )
        a, b = owner[nearest[u]], owner[nearest[v]]
        edges = np.flatnonzero((a != b) & ((a < self.inside) == (b < self.inside)))
        edges = edges[np.argsort(distance[u[edges]] + length[edges] + distance[v[edges]], kind="stable")]
        tree, corridors = np.arange(self.strokes), []
        for edge in edges.tolist():
            if tree[a[edge]] != tree[b[edge]]:
                tree[tree == tree[a[edge]]] = tree[b[edge]]
                pixels = []
                for pixel in u[edge], v[edge]:
                    while pixel >= 0:
                        pixels.append(pixel)
                        pixel = previous[pixel]
                corridors.append((int(a[edge]), int(b[edge]), len(self.parts)))
                self.parts.append(np.array(pixels))
        return corridors


def _joined(groups: list[Group], a: int, b: int, corridor: int) -> list[Group]:
    united = Group([corridor]).union(*(group for group in groups if a in group or b in group))
    return sorted([united, *(group for group in groups if not group <= united)], key=min)
