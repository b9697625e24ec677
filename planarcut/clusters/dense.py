"""Dense distance graphs (the paper's Lemma 8) and FR-Dijkstra (Corollary 9), with capacities as lengths."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from planarcut.clusters.partition import Partition
from planarcut.clusters.primal_pieces import Union, primal_pieces
from planarcut.errors import InputError
from planarcut.graph.capacities import LIMIT, scaled_floats
from planarcut.graph.embedding import index_array
from planarcut.graph.planar_graph import PlanarGraph, Vertex, checked_graph
from planarcut.paths.fr_search import FRSearch
from planarcut.support.arrays import Array, distinct, frozen
from planarcut.support.phases import phase
from planarcut.support.threads import thread_map


class DenseDistanceGraph:
    """The distances between the `border` vertices of a subgraph, along paths within that subgraph.

    A border vertex is one that also has edges outside the subgraph. For r edges with O(sqrt r) border vertices,
    Klein's algorithm finds the distances in O(r log r) time for each hole.

    Parameters
    ----------
    graph : PlanarGraph
        Its capacities are the lengths.
    edges : array_like of int
        Any of its edges, connected or not.

    Attributes
    ----------
    border : ndarray
        The vertices of the rows and columns.
    distances : ndarray
        Floats, with inf for no path.
    units : ndarray
        The distances in multiples of 10**`unit`, with -1 for no path. They are exact unless the graph's capacities,
        counted in their last decimal place, add up to 2**58 or more. Then each is rounded down to a coarser unit.

    Raises
    ------
    InputError
        If `graph` is not a PlanarGraph, or one of `edges` is not in it.

    Examples
    --------
    >>> square = PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2.5, 1, 1])
    >>> dense = DenseDistanceGraph(square, [0, 1])
    >>> sorted(dense.border.tolist()), dense.distances.tolist(), dense.path(0, 2).tolist()
    ([0, 2], [[0.0, 3.5], [3.5, 0.0]], [0, 1])
    """

    def __init__(self, graph: PlanarGraph, edges: Any) -> None:
        self.graph, self.unit = checked_graph(graph), graph.capacities.summable_unit
        self.edges = frozen(distinct(index_array(edges, graph.m, "edges")))
        self._pieces = list(primal_pieces(graph.embedding.alone, self.edges, graph.capacities.summable_lengths))
        for piece in self._pieces:
            piece.close()
        self.border = frozen(np.concatenate([np.empty(0, np.int32), *(part.ports for part in self._pieces)]))

    @cached_property
    def units(self) -> Array:
        """The matrix in multiples of 10**unit, with -1 for no path."""
        units, done = np.full((len(self.border),) * 2, -1, np.int64), 0
        for piece in self._pieces:
            assert piece.matrix is not None
            own = slice(done, done := done + piece.matrix.size)
            units[own, own] = _finite(piece.matrix.values)
        return frozen(units)

    @property
    def distances(self) -> Array:
        """The matrix as floats, with inf for no path."""
        return _floats(self.units, self.unit)

    def path(self, x: Vertex, y: Vertex) -> Array:
        """Find the shortest path whose length is one entry of the matrix, by a search of the subgraph.

        Parameters
        ----------
        x, y : int or str
            Two of `border`.

        Returns
        -------
        ndarray
            The graph's edges, in order from x to y.

        Raises
        ------
        InputError
            If either is some other vertex, or no path of finite length joins them.

        Examples
        --------
        >>> square = PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2.5, 1, 9])
        >>> DenseDistanceGraph(square, [0, 1]).path(2, 0).tolist()
        [1, 0]
        """
        return FRDijkstra(self.graph, [self]).path(x, y)

    def __repr__(self) -> str:
        return f"<DenseDistanceGraph: {len(self.edges)} edges, {len(self.border)} border vertices>"

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return DenseDistanceGraph, (self.graph, self.edges)


def dense_distance_graphs(
    graph: PlanarGraph, partition: Partition, threads: int | None = None
) -> list[DenseDistanceGraph]:
    """Build the dense distance graph of each cluster, in O(n log r) time.

    Parameters
    ----------
    graph : PlanarGraph
        Its capacities are the lengths.
    partition : Partition
        One that `r_partition` made of `graph`.
    threads : int, optional
        By default, one for each core.

    Returns
    -------
    list of DenseDistanceGraph
        In the order of the clusters.

    Raises
    ------
    InputError
        If the partition is of a graph with another number of edges, or either is off the plane.

    Examples
    --------
    >>> from planarcut import r_partition
    >>> path = PlanarGraph.from_arrays(20, range(19), range(1, 20), [1] * 19)
    >>> [dense.distances.tolist() for dense in dense_distance_graphs(path, r_partition(path, 16))]
    [[[0.0]], [[0.0]]]
    """
    if not isinstance(partition, Partition) or len(partition.cluster_of_edge) != checked_graph(graph).m:
        raise InputError("the partition must be one that r_partition made of this graph")
    if partition.holes is None:
        raise InputError("the partition is of a network that is not planar, and dense distance graphs need the plane")
    with phase("matrices"):
        clusters = [partition.edges(cluster) for cluster in range(len(partition))]
        return thread_map(lambda edges: DenseDistanceGraph(graph, edges), clusters, threads)


class FRDijkstra:
    """Shortest paths over some dense distance graphs and plain edges of one graph, between their `vertices`.

    Setting up copies no matrix. One thread at a time may use it.

    Parameters
    ----------
    graph : PlanarGraph
        Its capacities are the lengths.
    dense : iterable of DenseDistanceGraph
        Parts of `graph` to search through their matrices.
    edges : array_like of int, optional
        Edges to search one by one.
    strategy : {"auto", "scan", "prune", "monge"}
        How a matrix is read. "scan" takes whole rows, "monge" uses Monge heaps, "prune" skips the entries that the
        Monge property rules out, and "auto" scans small matrices and prunes large ones.

    Attributes
    ----------
    vertices : ndarray
        The border vertices, and the ends of the plain edges.

    Raises
    ------
    InputError
        If a dense distance graph is of another graph, or an edge or the strategy is unknown.

    Notes
    -----
    With "monge" a search reads O(k log^2 k) entries of a matrix with k border vertices and few holes. Otherwise it
    may read all of them.

    Examples
    --------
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
        self.graph, self.unit = checked_graph(graph), graph.capacities.summable_unit
        parts = list(dense) if isinstance(dense, Iterable) else [dense]
        if not all(isinstance(part, DenseDistanceGraph) and part.graph is graph for part in parts):
            raise InputError("dense must list dense distance graphs of this same graph")
        closed = [piece for part in parts for piece in part._pieces]
        plain, self._node = distinct(index_array(edges, graph.m, "edges")), np.zeros(graph.n, np.int32)
        self._union = Union(
            closed, plain, graph.embedding.tail, graph.capacities.summable_lengths, self._node, strategy
        )
        self._search = FRSearch(self._union.network)
        self.vertices = frozen(self._union.vertices)

    @property
    def entries(self) -> int:
        """How many matrix entries all searches so far have read."""
        return self._search.entries()

    def units(self, source: Vertex) -> Array:
        """Return the distance to each of `vertices`, as an integer. It takes one search.

        Parameters
        ----------
        source : int or str
            One of `vertices`.

        Returns
        -------
        ndarray
            Multiples of 10**unit, with -1 for no path.

        Raises
        ------
        InputError
            If `source` is not among `vertices`.

        Examples
        --------
        >>> square = PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2.5, 1, 9])
        >>> sorted(FRDijkstra(square, [DenseDistanceGraph(square, [0, 1])]).units(0).tolist())
        [0, 35]
        """
        self._search.start([self._find(source)], -1, LIMIT)
        return _finite(self._search.distances())

    def distances(self, source: Vertex) -> Array:
        """Return the distance to each of `vertices`, as a float. It takes one search.

        Parameters
        ----------
        source : int or str
            One of `vertices`.

        Returns
        -------
        ndarray
            With inf for no path.

        Raises
        ------
        InputError
            If `source` is not among `vertices`.

        Examples
        --------
        >>> square = PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2.5, 1, 9])
        >>> sorted(FRDijkstra(square, [DenseDistanceGraph(square, [0, 1])]).distances(0).tolist())
        [0.0, 3.5]
        """
        return _floats(self.units(source), self.unit)

    def path(self, x: Vertex, y: Vertex) -> Array:
        """Find a shortest path, by one search and then one in each cluster that it passes through.

        Parameters
        ----------
        x, y : int or str
            Two of `vertices`.

        Returns
        -------
        ndarray
            The graph's edges, in order from x to y.

        Raises
        ------
        InputError
            If either is some other vertex, or no path of finite length joins them.

        Examples
        --------
        >>> square = PlanarGraph.from_arrays(4, [0, 1, 2, 3], [1, 2, 3, 0], [1, 2.5, 1, 9])
        >>> FRDijkstra(square, [DenseDistanceGraph(square, [0, 1])]).path(2, 0).tolist()
        [1, 0]
        """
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
