"""`DynamicGraph`: checks each operation, applies it, and sends each query to an index or past it.

Under "auto" an index is rented before it is bought. Queries are answered on a copy of the whole graph
until the copying and searching have cost about what the index would; only then is it built.
"""

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import cache, partial
from numbers import Integral
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.dynamic.answers import Answer, DynamicCut, Found, ShortestPath
from planarcut.dynamic.cuts import CutIndex, PlainCuts
from planarcut.dynamic.operations import Operation
from planarcut.dynamic.routes import PathIndex, plain_path
from planarcut.dynamic.state import State
from planarcut.dynamic.upkeep import Clusters
from planarcut.errors import InputError, NotPlanarError
from planarcut.graph.capacities import INFINITY, split_number
from planarcut.graph.names import Names
from planarcut.graph.planar_graph import PlanarGraph, Vertex, checked_graph
from planarcut.graph.scaling import solve_at_scale
from planarcut.options import LEAST_R, checked_method, checked_r
from planarcut.static.region import Work
from planarcut.static.solver import Attempt
from planarcut.threads import thread_count

NO_DARTS = np.empty(0, np.int32)
RENT = 12  # an index costs about as much as this many passes over the edges
INDEX_FROM = 20_000  # edges; a smaller graph is copied faster than an index is kept


def default_r(n: int) -> int:
    """Balance closing a few clusters against searching the borders of all: r grows as n^(2/3)."""
    return max(LEAST_R, round(n ** (2 / 3) / 6))


class DynamicGraph:
    """A planar graph that takes updates and queries in any order. `graph` itself is never changed.

    `method` is "clustered" for section 5's indexes, with at most about `r` vertices in a cluster, "reif" for
    no index, or "auto" to build an index once it pays. An int is a vertex's position and a str its name.
    A refused operation raises InputError and changes nothing. Calls from several threads take turns.

    >>> live = DynamicGraph(PlanarGraph.from_arrays(3, [0, 1], [1, 2], [5, 3]))
    >>> live.insert(0, 2, 0.5)
    2
    >>> live.max_flow_value(0, 2), live.shortest_path(0, 1).path
    (3.5, [0, 2, 1])
    """

    def __init__(
        self, graph: PlanarGraph, method: str = "auto", r: int | None = None, threads: int | None = None
    ) -> None:
        self.method, self.r = checked_method(method), None if r is None else checked_r(r)
        self._threads = thread_count(threads)
        self._state = State(checked_graph(graph))
        self._units = dict.fromkeys(["cut", "path"], graph.unit)
        self._plain: PlainCuts | None = None
        self._rent, self._paid_at = {"cut": 0.0, "path": 0.0}, -1
        self._clusters: Clusters | None = None
        self._cuts: CutIndex | None = None
        self._paths: PathIndex | None = None

    @property
    def n(self) -> int:
        return self._state.plane.n

    @property
    def m(self) -> int:
        return self._state.plane.m

    @property
    def names(self) -> Names:
        return self._state.names

    @property
    def rebuilds(self) -> dict[str, int]:
        """How often each kind of thing has been built so far. Kinds that never were are left out."""
        return dict(+self._state.rebuilds)

    def __repr__(self) -> str:
        return f"<DynamicGraph: {self.n} vertices, {self.m} edges>"

    # Updates

    def insert(self, x: Vertex, y: Vertex, capacity: Any) -> int:
        """Add an edge, and return its id. A new name, or the next free position, makes a new vertex.

        Raises NotPlanarError if no embedding of the graph has room for the edge.
        """
        state, number = self._state, split_number(capacity)
        with state.lock:
            tail, head = self._ends(x, y)
            if (corners := state.plane.corners(tail, head)) is None:
                self._make_room(tail, head)
                corners = state.plane.corners(tail, head)
                assert corners is not None
            edge = state.insert(tail, head, corners, number)
            if self._clusters is not None:
                self._clusters.inserted(edge)
            return int(state.ids[edge])

    def delete(self, x: Vertex, y: Vertex) -> int:
        """Remove the newest edge between two vertices, and return its id. The vertices stay."""
        state = self._state
        with state.lock:
            edge = state.newest_edge(state.vertex(x), state.vertex(y))
            state.delete(edge)
            if self._clusters is not None:
                self._clusters.deleted(edge)
            return int(state.ids[edge])

    def set_capacity(self, x: Vertex, y: Vertex, capacity: Any) -> int:
        """Change the capacity of the newest edge between two vertices, and return its id."""
        state, number = self._state, split_number(capacity)
        with state.lock:
            edge = state.newest_edge(state.vertex(x), state.vertex(y))
            state.set_capacity(edge, number)
            if self._clusters is not None:
                self._clusters.changed(edge)
            return int(state.ids[edge])

    def _ends(self, x: Vertex, y: Vertex) -> tuple[int, int]:
        """Find the ends of a new edge. Those that are new are made only once both have been checked."""
        state, fresh = self._state, []
        for end in x, y:
            if isinstance(end, str) and state.names.find(end) is None:
                fresh.append(end)
            elif isinstance(end, bool) or not isinstance(end, Integral) or not 0 <= int(end) - self.n <= 1:
                state.vertex(end)
        positions = sorted({int(end) for end in (x, y) if not isinstance(end, str) and end >= self.n})
        if positions == [self.n + 1]:
            raise InputError(f"there is no vertex {self.n + 1}; a new vertex takes position {self.n}")
        for position in positions:
            state.add_vertex(state.names.unused(position, fresh))
        for name in dict.fromkeys(fresh):
            state.add_vertex(name)
        return state.vertex(x), state.vertex(y)

    def _make_room(self, x: int, y: int) -> None:
        from planarcut.dynamic.reembed import make_room

        state = self._state
        try:
            changed = make_room(state.plane, x, y, state.names.__getitem__)
        except NotPlanarError as error:
            error.args = (f"with an edge between {state.names[x]!r} and {state.names[y]!r}, {error}",)
            raise
        state.rebuilds["embeddings"] += 1
        if self._clusters is not None:
            self._clusters.reembedded(changed)

    # Queries

    def max_flow_value(self, s: Vertex, t: Vertex) -> int | float:
        """Return the value of a maximum flow. This is `min_cut` without the work of listing the edges."""
        return self._flow_value(s, t).value

    def min_cut(self, s: Vertex, t: Vertex) -> DynamicCut:
        with self._state.lock:
            return DynamicCut(self._state, self._cut(s, t), self._state.vertex(s))

    def shortest_path(self, x: Vertex, y: Vertex) -> ShortestPath:
        """Find a shortest path, with capacities as lengths."""
        state = self._state
        with state.lock:
            start, target = state.vertex(x), state.vertex(y)
            return ShortestPath(state, self._path(start, target), start, isinstance(x, str))

    def apply(self, operation: Operation) -> Answer | None:
        """Carry out an operation, and return its answer if it is a query."""
        kind, x, y, capacity = operation
        if kind == "insert":
            self.insert(x, y, capacity)
        elif kind == "delete":
            self.delete(x, y)
        elif kind == "set":
            self.set_capacity(x, y, capacity)
        elif kind == "maxflow":
            return self._flow_value(x, y)
        elif kind == "mincut":
            return self.min_cut(x, y)
        elif kind == "shortest-path":
            return self.shortest_path(x, y)
        else:
            raise InputError(f"there is no operation {kind!r:.60}")
        return None

    def _flow_value(self, s: Vertex, t: Vertex) -> Answer:
        with self._state.lock:
            found = self._cut(s, t)
        if found.exact_value == INFINITY:
            raise InputError("the flow is unbounded: edges of infinite capacity join the source to the sink")
        return Answer(found)

    def _cut(self, s: Vertex, t: Vertex) -> Found:
        state = self._state
        source, sink = state.vertex(s), state.vertex(t)
        if source == sink:
            raise InputError(f"{state.names[source]!r:.80} is both source and sink")
        method = "clustered" if self._wants_index("cut") else "reif"
        if not state.plane.connected(source, sink):
            return Found(0, True, method, asdict(Work()), lambda: NO_DARTS)
        if method == "reif":
            if self._plain is None or self._plain.version != state.version:
                self._plain = PlainCuts(state, self._threads)
            return self._solve("cut", method, partial(self._plain.min_cut, source, sink))
        clusters, self._plain = self._current_clusters(), None
        self._cuts = self._cuts or CutIndex(clusters, self._threads)
        return self._solve("cut", method, partial(self._cuts.min_cut, source, sink))

    def _path(self, x: int, y: int) -> Found:
        method = "clustered" if self._wants_index("path") else "dijkstra"
        if x == y or not self._state.plane.connected(x, y):
            return Found(0 if x == y else INFINITY, True, method, asdict(Work()), lambda: NO_DARTS)
        if method == "dijkstra":
            return self._solve("path", method, partial(plain_path, self._state, x, y))
        clusters = self._current_clusters()
        self._paths = self._paths or PathIndex(clusters, self._threads)
        return self._solve("path", method, partial(self._paths.shortest_path, x, y))

    def _wants_index(self, kind: str) -> bool:
        if self.method != "auto":
            return self.method == "clustered"
        return self._rent[kind] >= RENT and (self.m >= INDEX_FROM or self.r is not None)

    def _solve(self, kind: str, method: str, attempt: Callable[[Work, int], Attempt]) -> Found:
        """Start from the last answer's unit: a new one makes every matrix stale, so only need may change it."""
        state, work = self._state, Work()

        def solve(unit: int) -> Attempt:
            found = attempt(work, unit)
            return replace(found, darts=cache(found.darts))

        scaled = solve_at_scale(state, self._units[kind], solve, lambda found: state.capacities(found.darts() >> 1))
        self._units[kind] = scaled.unit
        if method != "clustered":  # copying the graph counts as a pass
            self._rent[kind] += (self._paid_at != state.version or kind == "path") + work.vertices / self.m
            self._paid_at = state.version
        return Found(scaled.value, scaled.exact, method, asdict(work), scaled.attempt.darts)

    def _current_clusters(self) -> Clusters:
        if self._clusters is None or self._clusters.worn:
            self._clusters = self._cuts = self._paths = None
            self._clusters = Clusters(self._state, self.r or default_r(self.n), self._threads)
        return self._clusters

    # Copies

    def snapshot(self) -> PlanarGraph:
        """Return the graph as it stands, with its edges numbered afresh in the order of their ids.

        Coordinates are kept unless a vertex has been added.
        """
        with self._state.lock:
            return self._state.snapshot()

    def edge_ids(self) -> Array:
        """Return the id of each edge of `snapshot()`."""
        with self._state.lock:
            ids: Array = self._state.ids[self._state.slots()]
            return ids

    def __reduce__(self) -> tuple[Any, ...]:
        with self._state.lock:
            options = self.method, self.r, self._threads
            return DynamicGraph, (self.snapshot(), *options), (self.edge_ids(), self._state.next_id)

    def __setstate__(self, ids: tuple[Array, int]) -> None:
        self._state.ids[:], self._state.next_id = ids
