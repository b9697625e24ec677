"""Networks past the paper's class: one-way capacities, crossing edges, scattered terminals, and hard cases.

`FAMILY(side, seed)` has about side * side vertices.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from planarcut import FlowNetwork, families
from planarcut.support.arrays import Array


@dataclass(frozen=True, eq=False)
class Question:
    """The arguments of `FlowNetwork.from_arrays`, and the terminals."""

    n: int
    u: Array
    v: Array
    capacity: Array
    reverse: Array | None
    sources: Array
    sinks: Array
    rotation: Array | None = None
    coordinates: Array | None = None
    merged: Array | None = None
    """As in `families.Instance`: what a peer may contract beforehand."""

    def network(self) -> FlowNetwork:
        arrays = self.u, self.v, self.capacity, self.reverse, self.rotation, self.coordinates
        return FlowNetwork.from_arrays(self.n, *arrays)


Family = Callable[[int, int], Question]


def one_way(name: str, side: int, seed: int = 1) -> Question:
    """A plane family in which a tenth of the darts are closed, and the others keep 20% to 100% of their capacity."""
    plane, rng = families.FAMILIES[name](side, seed), np.random.default_rng(seed)
    whole = plane.capacity[:, None]
    shares, closed = rng.uniform(0.2, 1, (len(whole), 2)), rng.random((len(whole), 2)) <= 0.1
    forward, backward = np.where(
        whole == families.HEAVY, whole, (1 + whole * shares).astype(np.int64) * ~closed
    ).T.copy()
    source, sink = np.array(plane.terminals[:1]), np.array(plane.terminals[1:2])
    return Question(plane.n, plane.u, plane.v, forward, backward, source, sink, plane.rotation, None, plane.merged)


def flyovers(side: int, seed: int = 1) -> Question:
    """A grid with three knight's moves for every thousand edges, cut between a district and the rim."""
    rng = np.random.default_rng(seed)
    u, v, points = _grid(side)
    x, y = rng.integers(0, side - 2, (2, 3 * len(u) // 1000))
    u, v = np.append(u, y * side + x), np.append(v, (y + 2) * side + x + 1)
    rim = np.flatnonzero((points.min(axis=1) == 0) | (points.max(axis=1) == side - 1))
    district = _within(points, side / 8, np.array([[0.4, 0.5]]) * side)
    return Question(side * side, u, v, rng.integers(1, 1001, len(u)), None, district, rim, None, points)


def scattered(side: int, seed: int = 1) -> Question:
    """A grid with sixteen places for a disc. Four are sources and four are sinks."""
    rng = np.random.default_rng(seed)
    u, v, points = _grid(side)
    centres = (2 * np.column_stack(np.divmod(rng.permutation(16), 4)) + 1) * side / 8
    sources, sinks = (_within(points, side / 16, some) for some in (centres[:4], centres[4:8]))
    return Question(side * side, u, v, rng.integers(1, 1001, len(u)), None, sources, sinks, None, points)


def strokes(side: int, seed: int = 1) -> Question:
    """The `photo` family's first picture, with three marks on the man and four on what is behind him."""
    from skimage import data, transform

    u, v, points = _grid(side)
    shade = transform.resize(data.camera() / 255, (side, side), order=3).ravel()  # type: ignore[no-untyped-call]
    step = np.square(shade[u] - shade[v])
    capacity = np.rint(1000 * np.exp(-step / (2 * step.mean()))).astype(np.int64) + 1
    marks = np.array([[20, 45], [15, 80], [40, 20], [80, 15], [10, 10], [85, 60], [75, 90]])
    centres = (marks + np.random.default_rng(seed).uniform(-2, 2, marks.shape)) * side / 100
    sources, sinks = (_within(points, side / 25, some) for some in (centres[:3], centres[3:]))
    return Question(side * side, u, v, capacity, None, sources, sinks, None, points)


def path(side: int, seed: int = 1) -> Question:
    """One long chain of arcs that narrows towards its middle."""
    u = np.arange(side * side - 1)
    capacity = np.abs(u - len(u) // 2) + np.random.default_rng(seed).integers(1, 4, len(u))
    return Question(len(u) + 1, u, u + 1, capacity, 0 * u, u[:1], u[-1:] + 1)


def ak(side: int, seed: int = 1) -> Question:
    """After the networks with which Cherkassky and Goldberg (1997) make push-relabel and Dinic's method quadratic.

    In one module a narrowing path sheds a unit at each vertex into the start of a second path. In the other, unit
    arcs join each vertex in a path's first half to its mirror image in the second. The seed is not used.
    """
    k = side * side // 4
    step = np.arange(k)
    upper, lower, mirror = 2, k + 3, 2 * k + 4
    along, big = np.arange(2 * k + 1), 10**8
    parts = [
        (upper + step, upper + step + 1, k + 1 - step),
        (upper + step, np.full(k, lower), np.ones(k, np.int64)),
        (lower + step, lower + step + 1, np.full(k, k + 1)),
        (mirror + along, mirror + along + 1, np.full(2 * k + 1, k)),
        (mirror + step, mirror + 2 * k + 1 - step, np.ones(k, np.int64)),
        ([upper + k, upper + k], [lower + k, lower], [1, 1]),
        ([0, 0, lower + k, mirror + 2 * k + 1], [upper, mirror, 1, 1], [big] * 4),
    ]
    u, v, capacity = (np.concatenate(column) for column in zip(*parts, strict=True))
    return Question(4 * k + 6, u, v, capacity, 0 * capacity, np.array([0]), np.array([1]))


def corridors(lanes: int, width: int, ends: str, is_one_way: bool, side: int, seed: int = 1) -> Question:
    """Heavy lanes of this width lie side by side, joined by a light edge in every row. A light K5 makes it not planar.

    The sources are at the start of the first lane, and the sinks at the `ends` "start" or "end" of the last.
    """
    rng, columns = np.random.default_rng(seed), lanes * width
    rows = side * side // columns
    ids = np.arange(rows * columns).reshape(rows, columns)
    u, v = np.append(ids[:, :-1], ids[:-1]), np.append(ids[:, 1:], ids[1:])
    is_light = (v == u + 1) & (v % width == 0)
    capacity = np.where(is_light, rng.integers(1, 4, len(u)), 4 * rows // width + rng.integers(1, 1001, len(u)))
    clique = ids[rows // 3 : rows // 3 + 5, 0][np.array(np.triu_indices(5, 1))]
    u, v, capacity = np.append(u, clique[0]), np.append(v, clique[1]), np.append(capacity, np.ones(10, np.int64))
    sinks = ids[0 if ends == "start" else -1, -width:]
    return Question(ids.size, u, v, capacity, 0 * capacity if is_one_way else None, ids[0, :width], sinks)


def narrow_helix(side: int, seed: int = 1) -> Question:
    """A plane one-way helix with three vertices to a turn, on which sweeps gain little in each round."""
    rng, ids = np.random.default_rng(seed), np.arange(side * side)
    u, v = np.append(ids[:-1], ids[:-3]), np.append(ids[1:], ids[3:])
    capacity = np.where(v == u + 1, 10_000, rng.integers(100, 103, len(u)))
    reverse = rng.integers(1, 1001, len(u)) * (rng.random(len(u)) < 0.7)
    return Question(len(ids), u, v, capacity, reverse, ids[:3], ids[-3:])


ONE_WAY: dict[str, Family] = {
    f"one-way {name}": partial(one_way, name) for name in ("cylinder", "helix", "towns", "photo", "delaunay")
}
NONPLANAR: dict[str, Family] = {family.__name__: family for family in (flyovers, scattered, strokes)}
CORRIDORS: dict[str, Family] = {
    "two roads": partial(corridors, 2, 1, "end", True),
    "five roads": partial(corridors, 5, 1, "end", True),
    "banks": partial(corridors, 2, 4, "start", False),
    "three banks": partial(corridors, 3, 3, "start", False),
}
HARD: dict[str, Family] = {**CORRIDORS, **{family.__name__: family for family in (narrow_helix, path, ak)}}


def _grid(side: int) -> tuple[Array, Array, Array]:
    grid = families.point(side)
    assert grid.coordinates is not None
    return grid.u, grid.v, grid.coordinates


def _within(points: Array, radius: float, centres: Array) -> Array:
    near = [np.square(points - centre).sum(axis=1) < radius**2 for centre in centres]
    return np.flatnonzero(np.logical_or.reduce(near))
