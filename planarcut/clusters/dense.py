"""Dense distance graphs (the paper's Lemma 8) and FR-Dijkstra (Corollary 9), with capacities as lengths."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from planarcut.arrays import Array, distinct, frozen
from planarcut.clusters.districts import Union, districts
from planarcut.clusters.partition import Partition
from planarcut.errors import InputError
from planarcut.graph.capacities import LIMIT, scaled_floats
from planarcut.graph.embedding import index_array
from planarcut.graph.planar_graph import PlanarGraph, Vertex, checked_graph
from planarcut.paths.search import Search
from planarcut.phases import phase
from planarcut.threads import thread_map


class DenseDistanceGraph:
    """The distances within some edges between their `border` vertices, which are those with other edges too.

    The edges need not be connected. They are found by Klein's algorithm, once for each hole. `units` counts
    them in 10**unit, with -1 for no path; that is exact unless the graph's capacities add up to 2**58 of their
    last decimal place, when each is rounded down to a coarser unit. `distances` has them as floats.

    >>> square = PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2.5, 1, 1])
    >>> dense = DenseDistanceGraph(square, [0, 1])
    >>> sorted(dense.border.tolist()), dense.distances.tolist(), dense.path(0, 2).tolist()
    ([0, 2], [[0.0, 3.5], [3.5, 0.0]], [0, 1])
    """

    def __init__(self, graph: PlanarGraph, edges: Any) -> None:
        self.graph, self.unit = checked_graph(graph), graph.capacities.roomy_unit
        self.edges = frozen(distinct(index_array(edges, graph.m, "edges")))
        self._districts = list(districts(graph.embedding.alone, self.edges, graph.capacities.roomy_lengths))
        for district in self._districts:
            district.close()
        self.border = frozen(np.concatenate([np.empty(0, np.int32), *(part.ports for part in self._districts)]))

    @cached_property
    def units(self) -> Array:
        units, done = np.full((len(self.border),) * 2, -1, np.int64), 0
        for district in self._districts:
            assert district.matrix is not None
            own = slice(done, done := done + district.matrix.size)
            units[own, own] = _finite(district.matrix.values)
        return frozen(units)

    @property
    def distances(self) -> Array:
        return _floats(self.units, self.unit)

    def path(self, x: Vertex, y: Vertex) -> Array:
        """Unpack an entry: return the edges of a shortest path from one border vertex to another."""
        return FRDijkstra(self.graph, [self]).path(x, y)

    def __repr__(self) -> str:
        return f"<DenseDistanceGraph: {len(self.edges)} edges, {len(self.border)} border vertices>"

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return DenseDistanceGraph, (self.graph, self.edges)


def dense_distance_graphs(
    graph: PlanarGraph, partition: Partition, threads: int | None = None
) -> list[DenseDistanceGraph]:
    """Build the dense distance graph of each cluster, on several threads."""
    if not isinstance(partition, Partition) or len(partition.cluster_of_edge) != checked_graph(graph).m:
        raise InputError("the partition must be one that r_partition made of this graph")
    with phase("matrices"):
        clusters = [partition.edges(cluster) for cluster in range(len(partition))]
        return thread_map(lambda edges: DenseDistanceGraph(graph, edges), clusters, threads)


class FRDijkstra:
    """Shortest paths over some dense distance graphs and plain edges of one graph, between their `vertices`.

    `strategy` says how a matrix is read: "scan" takes whole rows, "monge" uses Monge heaps, "prune" skips the
    entries that the Monge property rules out, and "auto" chooses by the matrix's size. `entries` counts those
    read so far. One thread at a time may use it.

    >>> square = PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2.5, 1, 9])
    >>> union = FRDijkstra(square, [DenseDistanceGraph(square, [0, 1])], edges=[2, 3])
    >>> dict(sorted(zip(union.vertices.tolist(), union.distances(0).tolist())))
    {0: 0.0, 2: 3.5, 3: 4.5}
    >>> union.path(0, 3).tolist()
    [0, 1, 2]
    """

    def __init__(
        self,
        graph: PlanarGraph,
        dense: Iterable[DenseDistanceGraph],
        edges: Sequence[int] | Array = (),
        strategy: str = "auto",
    ) -> None:
        self.graph, self.unit = checked_graph(graph), graph.capacities.roomy_unit
        parts = list(dense) if isinstance(dense, Iterable) else [dense]
        if not all(isinstance(part, DenseDistanceGraph) and part.graph is graph for part in parts):
            raise InputError("dense must list dense distance graphs of this same graph")
        closed = [district for part in parts for district in part._districts]
        plain, self._node = distinct(index_array(edges, graph.m, "edges")), np.zeros(graph.n, np.int32)
        self._union = Union(closed, plain, graph.embedding.tail, graph.capacities.roomy_lengths, self._node, strategy)
        self._search = Search(self._union.network)
        self.vertices = frozen(self._union.vertices)

    @property
    def entries(self) -> int:
        return self._search.entries()

    def units(self, source: Vertex) -> Array:
        """Return the distance to each of `vertices` in 10**unit, or -1."""
        self._search.start([self._find(source)], -1, LIMIT)
        return _finite(self._search.distances())

    def distances(self, source: Vertex) -> Array:
        """Return the distance to each of `vertices` as a float."""
        return _floats(self.units(source), self.unit)

    def path(self, x: Vertex, y: Vertex) -> Array:
        """Return the graph's edges along a shortest path, in order."""
        target = self._find(y)
        self._search.start([self._find(x)], target, LIMIT)
        if self._search.distances(np.array([target]))[0] >= LIMIT:
            raise InputError(f"no path of finite length joins vertices {x!r} and {y!r} here")
        return self._union.darts_to(self._search, target) >> 1

    def _find(self, vertex: Vertex) -> int:
        position = self.graph.vertex(vertex)
        node = int(self._node[position])
        if node >= len(self.vertices) or self.vertices[node] != position:
            raise InputError(f"vertex {vertex!r} is neither a border vertex nor the end of a plain edge here")
        return node


def _finite(lengths: Array) -> Array:
    return np.where(lengths < LIMIT, lengths, -1)


def _floats(units: Array, unit: int) -> Array:
    return np.where(units < 0, np.inf, scaled_floats(units, unit))
