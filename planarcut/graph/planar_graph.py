"""The graph that users hold: an embedding with capacities, names and perhaps a drawing."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np

from planarcut.arrays import Array, frozen
from planarcut.errors import InputError
from planarcut.graph.capacities import Capacities
from planarcut.graph.embedding import MOST_EDGES, MOST_VERTICES, Embedding, index_array
from planarcut.graph.names import ListedNames, Names, NumberedNames
from planarcut.graph.scaling import first_unit
from planarcut.phases import phase

Vertex = int | str


class PlanarGraph:
    """An immutable undirected plane multigraph. Edge e joins u[e] and v[e].

    `source` and `sink` are the positions of the graph's own terminals, if it has any. `dual_lengths` completes
    the embedding's dual, in the `unit` that a query tries first, so that an easy query has nothing linear to do.
    """

    def __init__(
        self,
        embedding: Embedding,
        capacities: Capacities,
        names: Names | Sequence[str] | None = None,
        coordinates: Array | None = None,
        source: Sequence[int] = (),
        sink: Sequence[int] = (),
    ) -> None:
        if (genus := embedding.genus) != 0:
            raise InputError(
                f"the rotation is not a plane embedding: it has genus {genus}. "
                "List each vertex's edges counter-clockwise, or leave the rotation out"
            )
        self.embedding, self.capacities = embedding, capacities
        self.n, self.m = embedding.n, embedding.m
        if len(capacities) != self.m:
            raise InputError(f"there are {len(capacities)} capacities for {self.m} edges")
        self.unit = first_unit(capacities)
        self.dual_lengths = frozen(capacities.dart_lengths(self.unit, embedding.face_darts))
        self.u, self.v = embedding.tail[0::2], embedding.tail[1::2]
        self.names = _checked_names(names, self.n)
        self.coordinates = _checked_coordinates(coordinates, self.n)
        self.source: tuple[int, ...] = tuple(index_array(source, self.n, "source").tolist())
        self.sink: tuple[int, ...] = tuple(index_array(sink, self.n, "sink").tolist())

    @classmethod
    def from_arrays(
        cls,
        n: int,
        u: Any,
        v: Any,
        capacity: Any,
        rotation: Any = None,
        coordinates: Any = None,
        *,
        names: Names | Sequence[str] | None = None,
        source: Sequence[int] = (),
        sink: Sequence[int] = (),
    ) -> "PlanarGraph":
        """Build a graph on vertices 0 to n - 1. The arrays are copied.

        `rotation` holds all 2m darts, grouped by tail in vertex order and counter-clockwise in each group;
        dart 2e leaves u[e]. Without it the embedding comes from `coordinates` (n rows of x, y) if they give
        a plane one, and else from a planarity test.

        >>> PlanarGraph.from_arrays(3, [0, 1, 0], [1, 2, 2], [3, 2.5, 1], rotation=[4, 0, 1, 2, 3, 5])
        <PlanarGraph: 3 vertices, 3 edges>
        """
        if isinstance(n, bool) or not isinstance(n, Integral) or not 0 <= n <= MOST_VERTICES:
            raise InputError(f"n must be a whole number from 0 to {MOST_VERTICES}, not {n!r}")
        n = int(n)
        u, v = index_array(u, n, "u"), index_array(v, n, "v")
        capacities = Capacities.of(capacity)
        if not len(u) == len(v) == len(capacities) <= MOST_EDGES:
            raise InputError(
                f"u, v and capacity must be equally long, and at most {MOST_EDGES}, "
                f"not {len(u)}, {len(v)} and {len(capacities)}"
            )
        tail = np.empty(2 * len(u), np.int32)
        tail[0::2], tail[1::2] = u, v
        names, coordinates = _checked_names(names, n), _checked_coordinates(coordinates, n)
        with phase("embed"):
            if rotation is None:
                embedding = _find_embedding(tail, names, coordinates)
            else:
                embedding = Embedding(n, tail, index_array(rotation, len(tail), "rotation").astype(np.int32))
        return cls(embedding, capacities, names, coordinates, source, sink)

    def __repr__(self) -> str:
        return f"<PlanarGraph: {self.n} vertices, {self.m} edges>"

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        parts = self.embedding, self.capacities, self.names, self.coordinates, self.source, self.sink
        return PlanarGraph, parts

    def vertex(self, vertex: Vertex) -> int:
        """Return a vertex's position. An int is a position already; a str is a name."""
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

    def dual(self) -> "PlanarGraph":
        """Return the graph of faces. Edge e keeps its capacity, and runs from the left of e to its right."""
        embedding, centres = self.embedding, None
        if self.coordinates is not None and self.m:
            corners = self.coordinates[embedding.tail[embedding.face_darts]]
            sums = np.add.reduceat(corners, embedding.face_first[:-1])
            centres = sums / np.diff(embedding.face_first)[:, None]
        faces = Embedding(embedding.faces, embedding.face, embedding.face_darts)
        return PlanarGraph(faces, self.capacities, None, centres)


def checked_graph(graph: object) -> PlanarGraph:
    if not isinstance(graph, PlanarGraph):
        raise InputError(
            f"expected a PlanarGraph, not {type(graph).__name__}: make one with PlanarGraph.from_arrays, "
            "formats.read or from_networkx"
        )
    return graph


def _find_embedding(tail: Array, names: Names, coordinates: Array | None) -> Embedding:
    n, u, v = len(names), tail[0::2], tail[1::2]
    if coordinates is not None:
        from planarcut.graph.drawing import rotation_from_coordinates

        drawn = Embedding(n, tail, rotation_from_coordinates(n, u, v, coordinates))
        if drawn.genus == 0:
            return drawn
    from planarcut.graph.planarity import planar_rotation

    with phase("planarity test"):
        return Embedding(n, tail, planar_rotation(n, u, v, names.__getitem__))


def _checked_names(names: Names | Sequence[str] | None, n: int) -> Names:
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


def _checked_coordinates(coordinates: Any, n: int) -> Array | None:
    if coordinates is None:
        return None
    shareable = isinstance(coordinates, np.ndarray) and not coordinates.flags.writeable
    try:
        points = np.asarray(coordinates, np.float64) if shareable else np.array(coordinates, np.float64)
    except (ValueError, TypeError, OverflowError):
        raise InputError("coordinates must be numbers, in one row of x, y for each vertex") from None
    if points.shape != (n, 2):
        raise InputError(f"coordinates must have shape ({n}, 2), not {points.shape}")
    if not np.isfinite(points).all():
        raise InputError(f"the coordinates of vertex {np.isfinite(points).all(1).argmin()} are not finite")
    return frozen(points)
