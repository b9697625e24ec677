"""What PlanarGraph and FlowNetwork share: edges with capacities, vertex names, and perhaps a drawing."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from numbers import Integral
from types import MappingProxyType
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.capacities import INFINITE, Capacities
from planarcut.graph.embedding import MOST_EDGES, MOST_VERTICES, Topology, index_array
from planarcut.graph.names import ListedNames, Names, NumberedNames
from planarcut.graph.scaling import Scaler
from planarcut.graph.sets import interleave, without_closed_twins
from planarcut.support.arrays import Array, empty, frozen
from planarcut.support.threads import at_once, in_halves
from planarcut.support.warning import warn

_INT64 = np.dtype(np.int64)
Vertex = int | str
Ends = tuple[tuple[int, ...], tuple[int, ...]]  # the positions of the sources, and of the sinks
Sets = tuple[tuple[int, ...] | Array, tuple[int, ...] | Array]  # the same, perhaps as arrays


class BaseGraph:
    """An immutable multigraph. Dart d leaves tail[d], so edge e runs from u[e] = tail[2e] to v[e] = tail[2e + 1].

    `source` and `sink` are the positions of the graph's own terminals, if it has any. Only a FlowNetwork has
    `reverse` capacities, `vertex_capacities`, a `supply` and a `demand` at each vertex, or `groups`, which are names
    for sets of vertices.
    """

    scaler: Scaler  # gives the solvers this graph in whole units
    reverse: Capacities | None = None
    vertex_capacities: Capacities | None = None
    supply: Capacities | None = None
    demand: Capacities | None = None
    groups: Mapping[str, Array] = MappingProxyType({})

    def __init__(
        self,
        topology: Topology,
        capacities: Capacities,
        names: Names,
        coordinates: Array | None,
        source: Sequence[int],
        sink: Sequence[int],
    ) -> None:
        self.n, self.m = len(names), topology.m
        if len(capacities) != self.m:
            raise InputError(f"there are {len(capacities)} capacities for {self.m} edges")
        self._topology, self.capacities, self.names, self._coordinates = topology, capacities, names, coordinates
        self.source, self.sink = _own_terminals(source, self.n, "source"), _own_terminals(sink, self.n, "sink")

    @property
    def tail(self) -> Array:
        """The vertex that each dart leaves."""
        return self._topology.tail

    @cached_property
    def u(self) -> Array:
        """Each edge's first vertex."""
        return self.tail[0::2]

    @cached_property
    def v(self) -> Array:
        """Each edge's second vertex."""
        return self.tail[1::2]

    @cached_property
    def coordinates(self) -> Array | None:
        """A row of x, y for each vertex, if the graph has a drawing."""
        return self._topology.drawing() if self._coordinates is None else self._coordinates

    @property
    def has_amounts(self) -> bool:
        """Whether the vertices have supplies or demands."""
        return self.supply is not None or self.demand is not None

    @property
    def directed(self) -> bool:
        """Whether the two directions of an edge have capacities of their own."""
        return self.reverse is not None

    @cached_property
    def limits_vertices(self) -> bool:
        """Whether some vertex has a finite capacity."""
        return self.vertex_capacities is not None and bool((self.vertex_capacities.digits != INFINITE).any())

    def vertex(self, vertex: Vertex) -> int:
        """Return a vertex's position, in constant time once a name has been looked up.

        Parameters
        ----------
        vertex : int or str
            An int is a position already; a str is a name.

        Raises
        ------
        InputError
            If there is no such vertex.

        Examples
        --------
        >>> from planarcut import PlanarGraph
        >>> PlanarGraph.from_arrays(2, [0], [1], [3], names=["mill", "docks"]).vertex("docks")
        1
        """
        if isinstance(vertex, str):
            if (position := self.names.find(vertex)) is None:
                some = ", ".join(map(repr, self.names.take(range(min(self.n, 3))))) or "none"
                raise InputError(f"no vertex is named {vertex!r}; the first names are {some}")
            return position
        if isinstance(vertex, bool) or not isinstance(vertex, Integral):
            raise InputError(f"a vertex is a position (int) or a name (str), not {vertex!r:.60}")
        if not 0 <= vertex < self.n:
            raise InputError(f"there is no vertex {vertex}: positions run from 0 to {self.n - 1}")
        return int(vertex)

    def dart_capacities(self, darts: Array) -> Capacities:
        """Return the capacity of each of some darts, in time linear in their number.

        Examples
        --------
        >>> from planarcut import FlowNetwork
        >>> FlowNetwork.from_arrays(2, [0], [1], [3], [5]).dart_capacities(np.array([1, 0])).as_floats().tolist()
        [5.0, 3.0]
        """
        forward = self.capacities.take(darts >> 1)
        if self.reverse is None:
            return forward
        both = concatenated([forward, self.reverse.take(darts >> 1)])
        return both.take(np.arange(len(darts)) + len(darts) * (darts & 1))


def _own_terminals(given: Sequence[int], n: int, role: str) -> tuple[int, ...]:
    if type(given) is tuple and not given:
        return ()
    vertices = tuple(index_array(given, n, role).tolist())
    if len(vertices) == n > 2 and max(vertices) <= 1:
        warn(f"{role} takes positions, and these repeat. For a bool mask, give numpy.flatnonzero(mask)")
    return vertices


def listed_darts(graph: BaseGraph, darts: Array) -> Array:
    """Drop the reverse darts of one-way arcs. They have no capacity, and a cut does not list them."""
    if graph.reverse is None:
        return darts
    return without_closed_twins(darts, graph.reverse.digits)


def priced(graph: BaseGraph, darts: Array, vertices: Array | None, side: Array | None) -> Capacities:
    """Return all the numbers that add up to a cut's value. Without the source's `side`, the amounts are left out."""
    parts = [graph.dart_capacities(darts)]
    vertices = np.empty(0, np.int64) if vertices is None else vertices
    if graph.vertex_capacities is not None:
        parts.append(graph.vertex_capacities.take(vertices))
    if side is not None and graph.supply is not None:
        parts.append(graph.supply.take(np.flatnonzero(~side & (graph.supply.digits != 0))))
    if side is not None and graph.demand is not None:
        parts.append(graph.demand.take(np.append(np.flatnonzero(side & (graph.demand.digits != 0)), vertices)))
    return concatenated(parts) if parts[1:] else parts[0]


def concatenated(parts: Sequence[Capacities]) -> Capacities:
    starts = np.cumsum([0, *map(len, parts)])
    return Capacities(
        np.concatenate([part.digits for part in parts]),
        np.concatenate([part.exponent for part in parts]),
        np.concatenate([part.rounded + start for part, start in zip(parts, starts, strict=False)]),
    )


def checked_edges(n: Any, u: Any, v: Any, capacity: Any) -> tuple[int, Array, Capacities]:
    """Check and copy an edge list. Return n, the tail of each dart, and the capacities."""
    is_whole = type(n) is int or (isinstance(n, Integral) and not isinstance(n, bool))
    if not is_whole or not 0 <= int(n) <= MOST_VERTICES:
        raise InputError(f"n must be a whole number from 0 to {MOST_VERTICES}, not {n!r}")
    tail, capacities = at_once(partial(_tails, int(n), u, v), partial(Capacities.of, capacity), getattr(u, "size", 0))
    if tail is None or not len(tail) // 2 == len(capacities) <= MOST_EDGES:
        raise InputError(
            f"u, v and capacity must be equally long, and at most {MOST_EDGES}, "
            f"not {len(u)}, {len(v)} and {len(capacities)}"
        )
    return int(n), tail, capacities


def _tails(n: int, u: Any, v: Any) -> Array | None:
    """Check the ends of the edges. Return each dart's tail, or None if u and v are not equally long."""
    is_plain = type(u) is type(v) is np.ndarray and u.dtype is v.dtype is _INT64 and u.shape == v.shape == (u.size,)
    if is_plain and interleave(n, u, v, tail := empty(2 * len(u), np.int32)):
        return tail
    u, v = index_array(u, n, "u"), index_array(v, n, "v")
    if len(u) != len(v):
        return None
    tail = empty(2 * len(u), np.int32)
    tail[0::2], tail[1::2] = u, v
    return tail


def copied_rotation(rotation: Any) -> Any:
    """Return an int32 copy. None or a malformed rotation is returned as it is, for the graph's constructor to judge."""
    if rotation is not None:
        with suppress(InputError):
            darts = index_array(rotation, 2 * MOST_EDGES, "rotation")
            copy = empty(len(darts), np.int32)
            in_halves(lambda a, b: np.copyto(copy[a:b], darts[a:b], "unsafe"), len(darts))
            return frozen(copy)
    return rotation


def checked_names(names: Names | Sequence[str] | None, n: int) -> Names:
    if names is None:
        return NumberedNames(n)
    if not isinstance(names, Names):
        listed = [str(name) for name in names]
        if len(set(listed)) < len(listed):
            raise InputError("two vertices have the same name")
        names = ListedNames(listed)
    if len(names) != n:
        raise InputError(f"there are {len(names)} names for {n} vertices")
    return names


def checked_coordinates(coordinates: Any, n: int) -> Array | None:
    """Return n read-only rows of x, y, which may hold NaN."""
    if coordinates is None:
        return None
    shareable = isinstance(coordinates, np.ndarray) and not coordinates.flags.writeable
    try:
        points = np.asarray(coordinates, np.float64) if shareable else np.array(coordinates, np.float64)
    except (ValueError, TypeError, OverflowError):
        raise InputError("coordinates must be numbers, in one row of x, y for each vertex") from None
    if points.shape != (n, 2):
        raise InputError(f"coordinates must have shape ({n}, 2), not {points.shape}")
    return frozen(points)
