"""The graph that users hold: an embedding with capacities, names and perhaps a drawing."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.base import BaseGraph, checked_coordinates, checked_edges, checked_names, copied_rotation
from planarcut.graph.base import Vertex as Vertex
from planarcut.graph.capacities import Capacities
from planarcut.graph.embedding import Embedding, embedding_if_plane, index_array
from planarcut.graph.names import Names
from planarcut.graph.scaling import Scaler
from planarcut.support.arrays import Array
from planarcut.support.phases import phase

_SHARED = ("n", "m", "names", "source", "sink", "embedding", "_topology")


class PlanarGraph(BaseGraph):
    """An immutable undirected plane multigraph. Edge e joins u[e] and v[e]. Make one with `from_arrays`.

    `source` and `sink` are the positions of the graph's own terminals, if it has any. `dual_lengths` are the lengths
    of the dual's arcs, in the `unit` that a query tries first. They are computed here, so that an easy query does no
    linear work.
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
        names, coordinates = checked_names(names, embedding.n), _finite_coordinates(coordinates, embedding.n)
        super().__init__(embedding, capacities, names, coordinates, source, sink)
        self.embedding = embedding
        self._weigh(capacities)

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
        """Build a graph on vertices 0 to n - 1, in about linear time. The arrays are copied.

        Parameters
        ----------
        n : int
        u, v : array of int
            The ends of each edge. Loops and parallel edges are allowed.
        capacity : array or sequence
            One for each edge, from 0 to infinity: ints, floats, Decimals, Fractions or their text.
        rotation : array of int, optional
            All 2m darts, grouped by tail in vertex order and counter-clockwise in each group. Dart 2e leaves u[e],
            and dart 2e + 1 leaves v[e]. Without it the embedding comes from `coordinates` if they give a plane
            one, and else from a planarity test.
        coordinates : array of shape (n, 2), optional
        names : sequence of str, optional
        source, sink : sequence of int, optional
            The graph's own terminals, which files record.

        Returns
        -------
        PlanarGraph

        Raises
        ------
        NotPlanarError
            If there is no plane embedding. It holds an obstruction.
        InputError
            If an argument is malformed, or the rotation is not a plane one.

        Examples
        --------
        >>> PlanarGraph.from_arrays(3, [0, 1, 0], [1, 2, 2], [3, 2.5, 1], rotation=[4, 0, 1, 2, 3, 5])
        <PlanarGraph: 3 vertices, 3 edges>
        """
        (n, tail, capacities), rotation = checked_edges(n, u, v, capacity), copied_rotation(rotation)
        names, coordinates = checked_names(names, n), _finite_coordinates(coordinates, n)
        with phase("embed"):
            embedding = embed(tail, names, coordinates) if rotation is None else Embedding(n, tail, rotation)
        return cls(embedding, capacities, names, coordinates, source, sink)

    def with_capacities(self, capacity: Any) -> "PlanarGraph":
        """Return this graph with other capacities, sharing all else. It costs a pass over the capacities.

        Parameters
        ----------
        capacity : array or sequence
            As for `from_arrays`.

        Returns
        -------
        PlanarGraph

        Raises
        ------
        InputError
            If there is not one capacity for each edge, or one is negative or no number.

        Examples
        --------
        >>> from planarcut import min_cut
        >>> path = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [1, 1])
        >>> [min_cut(path.with_capacities(sample), 0, 2).value for sample in ([5, 7], [4, 0.5])]
        [5, 0.5]
        """
        capacities = Capacities.of(capacity)
        if len(capacities) != self.m:
            raise InputError(f"there are {len(capacities)} capacities for {self.m} edges")
        graph = object.__new__(type(self))
        for name in _SHARED:
            setattr(graph, name, getattr(self, name))
        graph._coordinates = self.coordinates
        graph._weigh(capacities)
        return graph

    def _weigh(self, capacities: Capacities) -> None:
        self.capacities, self.scaler = capacities, Scaler(self.embedding, capacities)
        self.unit = self.scaler.first_unit
        self.dual_lengths = self.scaler.at(self.unit).dual_lengths()

    def __repr__(self) -> str:
        return f"<PlanarGraph: {self.n} vertices, {self.m} edges>"

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        parts = self.embedding, self.capacities, self.names, self.coordinates, self.source, self.sink
        return PlanarGraph, parts

    def dual(self) -> "PlanarGraph":
        """Return the graph of faces, in linear time. Edge e keeps its capacity, and runs from its left to its right.

        Each component has an outer face of its own. With coordinates, a face lies at the mean of its corners.

        Examples
        --------
        >>> PlanarGraph.from_arrays(3, [0, 1, 2], [1, 2, 0], [1, 1, 1]).dual()
        <PlanarGraph: 2 vertices, 3 edges>
        """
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


def embed(tail: Array, names: Names, coordinates: Array | None) -> Embedding:
    """Embed a graph by its drawing, or else by the planarity test. It takes over an int32 `tail`."""
    tail = np.ascontiguousarray(index_array(tail, len(names), "tail"), np.int32)
    n, u, v = len(names), tail[0::2], tail[1::2]
    if coordinates is not None:
        from planarcut.graph.planarity.drawing import rotation_from_coordinates

        if (drawn := embedding_if_plane(n, tail, rotation_from_coordinates(n, u, v, coordinates))) is not None:
            return drawn
    from planarcut.graph.planarity.rotation import find_embedding

    with phase("planarity test"):
        return find_embedding(n, tail, names.__getitem__)


def _finite_coordinates(coordinates: Any, n: int) -> Array | None:
    points = checked_coordinates(coordinates, n)
    if points is not None and not np.isfinite(points).all():
        raise InputError(f"the coordinates of vertex {np.isfinite(points).all(1).argmin()} are not finite")
    return points
