"""A multigraph with a rotation, and the faces that follow from it.

Edge e has darts 2e and 2e + 1, and the twin of d is d ^ 1. The darts that leave v are
rotation[first[v]:first[v + 1]], counter-clockwise. face[d] lies on the left of d, and the dart after d on
that face is the one before d ^ 1 in the rotation. Every component has an outer face of its own.

Three arrays make the dual: the darts of face f are face_darts[face_first[f]:face_first[f + 1]], in walking
order, and across[i] is the face on the right of face_darts[i].
"""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph import tracing
from planarcut.graph.sets import leaving_darts
from planarcut.support.arrays import Array, empty, frozen, zeros
from planarcut.support.threads import at_once, in_halves

MOST_VERTICES = 1 << 29
MOST_EDGES = 1 << 29
LARGE = 10_000  # with this many edges, the order in which a pass reads memory matters
NEAR, DETOUR = 500, 50  # `path` may search NEAR darts, and DETOUR more for each dart of the spanning tree's path


def index_array(values: Any, bound: int, what: str) -> Array:
    """Return a flat integer array, having checked that every entry is in range(bound)."""
    try:
        array = np.asarray(values)
    except (ValueError, TypeError):
        array = np.asarray(None)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{what} must be a flat array of integers")
    if not array.size:
        return np.empty(0, np.int32)
    # Seen as unsigned, a negative entry is a huge one, so one pass checks both ends.
    wide = array if array.itemsize >= 4 and array.dtype.isnative else array.astype(np.int64)
    if np.maximum.reduce(wide.view(np.uint32 if wide.itemsize == 4 else np.uint64)) >= bound:
        at = int(np.argmax((wide < 0) | (wide >= bound)))
        raise InputError(f"{what}[{at}] is {array[at]}, outside 0 to {bound - 1}")
    return wide


def _int32(values: Any, bound: int, what: str) -> Array:
    """Return a frozen int32 array. If it was one already, the caller must check that it is in range(bound)."""
    if type(values) is not np.ndarray or values.dtype != np.int32 or values.ndim != 1:
        values = index_array(values, bound, what)
    return frozen(np.ascontiguousarray(values, np.int32))


class Topology:
    """The edges of a graph without their capacities: dart d leaves tail[d]. Graphs with the same edges share one.

    `rotation` is what the user gave, if anything, and need not be a plane one.
    """

    not_planar = False  # set once a planarity test has failed

    def __init__(self, n: int, tail: Array, rotation: Array | None = None) -> None:
        self.n, self.m, self.tail, self.rotation = n, len(tail) // 2, tail, rotation

    def drawing(self) -> Array | None:
        """Return the vertices' coordinates, if those follow from the edges."""
        return None

    def leaving(self, side: Array) -> Array:
        """Return the darts from the vertices on a side to the others."""
        return leaving_darts(self.tail, side)


class Embedding(Topology):
    """A topology with its faces. It is immutable: it freezes and keeps int32 arrays, and copies any others."""

    rotation: Array

    def __init__(self, n: int, tail: Array, rotation: Array) -> None:
        self.tail = _int32(tail, n, "tail")
        darts = len(self.tail)
        self.n, self.m = n, darts // 2
        if not 0 <= n <= MOST_VERTICES or darts % 2 or self.m > MOST_EDGES:
            raise InputError(f"a graph has at most {MOST_VERTICES} vertices and edges, and two darts an edge")
        self.rotation = _int32(rotation, darts, "rotation")
        if len(self.rotation) != darts:
            raise InputError(f"rotation has {len(self.rotation)} darts, but {self.m} edges have {darts}")
        links, heads, corners = self._link_darts()
        large = self.m >= LARGE
        spreading = large and self._scattered()
        trace = partial(self._trace_faces, links, corners, spreading)
        at_once(trace, partial(self._grow_trees, heads, large and not spreading), darts)
        in_halves(partial(tracing.look_across, self.face, self.face_darts, heads), darts)
        self.across = frozen(heads)

    def _link_darts(self) -> tuple[Array, Array, Sequence[Array]]:
        """Check the rotation and set `first`. Return what tracing.link_darts calls `after`, `heads` and `corners`."""
        darts = len(self.tail)
        first, links, heads = zeros(self.n + 1, np.int32), zeros(darts, np.int32), empty(darts, np.int32)
        parts = in_halves(partial(tracing.link_darts, self.tail, self.rotation, first, links, heads), darts)
        corners = [part for part in parts if part is not None]
        if len(corners) < len(parts) or (darts and links.max() == 0):
            raise self._fault()
        self.first = frozen(first)
        return links, heads, corners

    def _fault(self) -> InputError:
        """Describe the first entry of the rotation that is wrong."""
        index_array(self.tail, self.n, "tail")
        tails = self.tail[index_array(self.rotation, len(self.tail), "rotation")]
        repeated = np.ones(len(tails), np.bool_)
        repeated[np.unique(self.rotation, return_index=True)[1]] = False
        at = np.argmax(repeated | (np.diff(tails, prepend=0) < 0))
        return InputError(
            f"rotation[{at}] is dart {self.rotation[at]} of vertex {tails[at]}, which is "
            "repeated or out of place: list each dart once, grouped by tail in vertex order"
        )

    def _grow_trees(self, heads: Array, in_order: bool) -> None:
        component, parent, queue = np.zeros(self.n, np.int32), empty(self.n, np.int32), empty(self.n, np.int32)
        parent.fill(-1)
        if in_order:
            depth = empty(self.n, np.int32)
            depth.fill(self.n)
            tracing.grow_in_order(self.first, heads, depth, parent, queue)
        self.components: int = tracing.grow_trees(self.first, heads, component, parent, queue, in_order)
        self.component, self._parent = frozen(component), frozen(parent)

    def _trace_faces(self, links: Array, corners: Sequence[Array], spreading: bool) -> None:
        """Trace the faces. `links` is overwritten, and becomes `face`."""
        face_first, face_darts = empty(sum(map(len, corners)) + 1, np.int32), empty(2 * self.m, np.int32)
        self.faces = face_first[0] = 0
        for part in corners:
            self.faces = tracing.trace_faces(part, spreading, links, face_first, face_darts, self.faces)
        self.face_first, self.face = frozen(face_first[: self.faces + 1]), frozen(links)
        self.face_darts = frozen(face_darts)

    def _scattered(self) -> bool:
        """Whether neighbours have such distant numbers that numbering faces in vertex order would miss the cache."""
        ends = self.tail.reshape(-1, 2)[:: self.m // 1000]
        return bool(np.count_nonzero(np.abs(ends[:, 0] - ends[:, 1]) > self.n // 16) > len(ends) // 4)

    def __reduce__(self) -> tuple[type, tuple[int, Array, Array]]:
        return Embedding, (self.n, self.tail, self.rotation)

    @property
    def genus(self) -> int:
        """The number of handles, by Euler's formula: 0 exactly when the rotation is a plane one."""
        isolated = int(np.count_nonzero(self.first[1:] == self.first[:-1]))
        return (2 * self.components - self.n + self.m - self.faces - isolated) // 2

    @cached_property
    def place(self) -> Array:
        """Each dart's position in `rotation`."""
        place = np.empty(2 * self.m, np.int32)
        in_halves(partial(tracing.find_places, self.rotation, place), len(place))
        return frozen(place)

    @cached_property
    def after(self) -> Array:
        """The dart after each dart, round the face on its left."""
        onward = np.roll(self.face_darts, -1)
        onward[self.face_first[1:] - 1] = self.face_darts[self.face_first[:-1]]
        after = np.empty(2 * self.m, np.int32)
        after[self.face_darts] = onward
        return frozen(after)

    def darts_of(self, vertex: int) -> Array:
        return self.rotation[self.first[vertex] : self.first[vertex + 1]]

    def alone(self, edges: Array) -> tuple["Embedding", Array, Array]:
        """Return the embedding of the subgraph of these distinct edges, which are numbered in the order given.

        Also return the original number of each of its vertices, and one dart for each vertex that has edges outside
        the subgraph. Such an edge lies next to that dart, on its clockwise side.
        """
        places = self.place.reshape(-1, 2).take(edges, 0).ravel()
        rotation = np.argsort(places).astype(np.int32)
        places = places.take(rotation)
        tails = self.tail.take(self.rotation.take(places))
        fresh = np.diff(tails, prepend=-1) != 0
        tail = np.empty(len(places), np.int32)
        tail[rotation] = np.cumsum(fresh) - 1
        vertices, starts = tails[fresh], np.flatnonzero(fresh)
        before = np.roll(places, 1)
        before[starts] = before[np.roll(starts, -1)] - (self.first[vertices + 1] - self.first[vertices])
        gaps = rotation[places != before + 1]
        return Embedding(len(vertices), tail, rotation), vertices, gaps[np.diff(tail[gaps], prepend=-1) != 0]

    def path(self, s: int, t: int) -> Array:
        """Return the darts of a simple path between two vertices of one component.

        It is a shortest path if a breadth-first search finds one cheaply, and otherwise the path in the spanning tree.
        """
        s, t = index_array([s, t], self.n, "vertices").tolist()
        if self.component[s] != self.component[t]:
            raise InputError(f"no path joins vertices {s} and {t}")
        if (near := self._fewest(s, t, NEAR)) is not None:
            return near
        up, down = self._climb(s), self._climb(t)
        overlap = min(len(up), len(down))
        shared = int(np.count_nonzero(up[len(up) - overlap :] == down[len(down) - overlap :]))
        along = np.concatenate([up[: len(up) - shared], down[: len(down) - shared][::-1] ^ 1])
        near = self._fewest(s, t, NEAR + DETOUR * len(along))
        return along if near is None else near

    def _fewest(self, s: int, t: int, budget: int) -> Array | None:
        """Search breadth first from t for a path with the fewest darts. Give up after scanning `budget` darts."""
        via, queue = np.zeros(self.n, np.int32), np.empty(min(budget, self.n) + 1, np.int32)
        count = tracing.approach(self.first, self.rotation, self.tail, s, t, budget, via, queue)
        return queue[:count] if count >= 0 else None

    def _climb(self, vertex: int) -> Array:
        darts = np.empty(self.n, np.int32)
        return darts[: tracing.climb(self.tail, self.rotation, self._parent, vertex, darts)]

    def reach(self, vertices: Array | Sequence[int], edges_removed: Array | Sequence[int]) -> Array:
        """Return for each vertex whether one of `vertices` reaches it without the removed edges."""
        reached, removed = np.zeros(self.n, np.uint8), np.zeros(self.m, np.uint8)
        reached[index_array(vertices, self.n, "vertices")] = 1
        removed[index_array(edges_removed, self.m, "edges")] = 1
        seeds, queue = np.flatnonzero(reached), np.empty(self.n, np.int32)
        queue[: len(seeds)] = seeds
        tracing.flood(self.first, self.rotation, self.tail, removed, reached, queue, len(seeds))
        return reached.view(np.bool_)

    def side(self, sources: Array | Sequence[int], darts: Array) -> Array:
        """Return the source's side of a cut, given all the darts that leave it."""
        return self.reach(np.concatenate([sources, self.tail[darts]]), darts >> 1)


def embedding_if_plane(n: int, tail: Array, rotation: Array | None) -> Embedding | None:
    """Return the embedding that a rotation gives, unless there is none or it is not a plane one."""
    if rotation is None:
        return None
    embedding = Embedding(n, tail, rotation)
    return embedding if embedding.genus == 0 else None
