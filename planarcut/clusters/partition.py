"""r-partitions: with few holes in the plane (the paper's Lemma 7), and by minimum cuts of any network.

docs/partitions.md defines the terms.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from threading import local

import numpy as np

from planarcut.clusters.separators.contraction import coarse_pieces
from planarcut.clusters.separators.pieces import Pieces
from planarcut.clusters.separators.splitter import PieceSplitter
from planarcut.errors import InputError
from planarcut.graph.embedding import Embedding
from planarcut.graph.flow_network import FlowNetwork
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.planarity.fans import group_darts
from planarcut.reductions.embed import embedding_of
from planarcut.support.arrays import Array, distinct, frozen
from planarcut.support.options import LEAST_R, checked_r
from planarcut.support.phases import advance, phase
from planarcut.support.threads import building_threads, checkpoint, thread_count, thread_map, thread_stream

CONTRACT_FROM = 100_000, 48  # the least n, and the least n / r, at which contraction pays; see benchmarks/partition.py
COARSE_PIECES = 7  # the contraction step aims at this many pieces or more; else a large r would leave just one
MOST_EXCESS = 2  # in the plane, cuts may leave this many times as many clusters as separators, which is O(n / r)
BATCH = 1 << 18  # the darts that a kernel finishes in one call


@dataclass(frozen=True, eq=False, repr=False)
class Partition:
    """The clusters of an r-partition, numbered from 0, as `r_partition` returns them. `len` counts them.

    Attributes
    ----------
    r : int
        The most vertices that a cluster may have.
    cluster_of_edge : ndarray
        Each edge's cluster. Like all the arrays, it is read-only.
    sizes : ndarray
        Each cluster's number of vertices.
    holes : ndarray or None
        Each cluster's number of holes. It is None if the graph is not planar, and so has no faces.
    border_first, border_vertices : ndarray
        Cluster i has the border `border_vertices[border_first[i]:border_first[i + 1]]`.

    Examples
    --------
    >>> path = PlanarGraph.from_arrays(20, range(19), range(1, 20), [1] * 19)
    >>> partition = r_partition(path, 16)
    >>> len(partition), partition.holes.tolist()
    (2, [1, 1])
    """

    r: int
    cluster_of_edge: Array
    sizes: Array
    holes: Array | None
    border_first: Array
    border_vertices: Array

    def __post_init__(self) -> None:
        for array in self.cluster_of_edge, self.sizes, self.holes, self.border_first, self.border_vertices:
            if array is not None:
                frozen(array)

    def __len__(self) -> int:
        return len(self.sizes)

    def __repr__(self) -> str:
        return f"<Partition: {len(self)} clusters, r = {self.r}>"

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        arrays = self.cluster_of_edge, self.sizes, self.holes, self.border_first, self.border_vertices
        return Partition, (self.r, *arrays)

    def edges(self, cluster: int) -> Array:
        """Return a cluster's edges, in increasing order. The first call takes linear time, and later ones constant.

        Parameters
        ----------
        cluster : int
            From 0 to `len(self) - 1`.

        Returns
        -------
        ndarray
            Read-only edge numbers.

        Raises
        ------
        InputError
            If there is no such cluster.

        Examples
        --------
        >>> r_partition(PlanarGraph.from_arrays(3, [0, 1], [1, 2], [1, 1]), 16).edges(0).tolist()
        [0, 1]
        """
        first, edges = self._edge_lists
        return edges[self._span(first, cluster)]

    def border(self, cluster: int) -> Array:
        """Return the vertices that a cluster shares with others, in increasing order and in constant time.

        Parameters
        ----------
        cluster : int
            From 0 to `len(self) - 1`.

        Returns
        -------
        ndarray
            Read-only vertex positions.

        Raises
        ------
        InputError
            If there is no such cluster.

        Examples
        --------
        >>> halves = r_partition(PlanarGraph.from_arrays(20, range(19), range(1, 20), [1] * 19), 16)
        >>> len(halves.border(0)), halves.border(0).tolist() == halves.border(1).tolist()
        (1, True)
        """
        return self.border_vertices[self._span(self.border_first, cluster)]

    @property
    def summary(self) -> dict[str, int]:
        """Totals and maxima, in one pass over the borders.

        `border_vertices` counts a vertex once, and `border_sum` counts it once for each of its clusters. Off the
        plane there is no `holes` and no `max_holes`.

        Examples
        --------
        >>> summary = r_partition(PlanarGraph.from_arrays(20, range(19), range(1, 20), [1] * 19), 16).summary
        >>> summary["clusters"], summary["border_vertices"], summary["border_sum"]
        (2, 1, 2)
        """
        holes = np.zeros(0) if self.holes is None else self.holes
        figures = {
            "clusters": len(self),
            "max_vertices": int(self.sizes.max(initial=0)),
            "max_border": int(np.diff(self.border_first).max(initial=0)),
            "max_holes": int(holes.max(initial=0)),
            "border_vertices": len(distinct(self.border_vertices)),
            "border_sum": len(self.border_vertices),
            "holes": int(holes.sum()),
        }
        return {key: figure for key, figure in figures.items() if self.holes is not None or "holes" not in key}

    @cached_property
    def _edge_lists(self) -> tuple[Array, Array]:
        first = np.append(0, np.cumsum(np.bincount(self.cluster_of_edge)))
        narrow = self.cluster_of_edge.astype(np.min_scalar_type(len(self)))  # sorts by radix up to 16 bits
        return first, frozen(np.argsort(narrow, kind="stable").astype(np.int32))

    def _span(self, first: Array, cluster: int) -> slice:
        if isinstance(cluster, bool) or not isinstance(cluster, Integral) or not 0 <= cluster < len(self):
            raise InputError(f"there is no cluster {cluster!r:.60}: there are {len(self)}, numbered from 0")
        return slice(first[cluster], first[cluster + 1])


def r_partition(
    graph: PlanarGraph | FlowNetwork, r: int, threads: int | None = None, contract: bool | None = None
) -> Partition:
    """Divide the edges into clusters of at most r vertices, with few vertices in more than one.

    If the graph is planar, there are O(n / r) clusters, each with at most 8 sqrt(r) border vertices and 8 holes. Off
    the plane there are no holes, and r is the only bound.

    Parameters
    ----------
    graph : PlanarGraph or FlowNetwork
        Only its edges and its embedding matter: not directions, capacities, amounts or zones.
    r : int
        The most vertices in a cluster: at least 16.
    threads : int, optional
        By default, one for each core. The result does not depend on it.
    contract : bool, optional
        Whether to start with the contraction step of the paper's appendix A. By default, where that is faster.
        It belongs to the planar separators, and has no effect off the plane.

    Returns
    -------
    Partition
        Each cluster is connected, or else made of whole components.

    Raises
    ------
    InputError
        If `graph` is neither a PlanarGraph nor a FlowNetwork, or `r` or `threads` is out of range.

    Notes
    -----
    A PlanarGraph takes O(n log n) time, and with the contraction step O(n log r + n log n / sqrt(r)). A FlowNetwork
    takes O(log m) rounds of minimum cuts. If it is planar it is divided both ways, and gets the shorter border.

    Examples
    --------
    >>> from planarcut.families import towns
    >>> partition = r_partition(towns(30).graph(), 100)
    >>> bool(partition.sizes.max() <= 100), len(partition.cluster_of_edge)
    (True, 1740)
    >>> clique = FlowNetwork.from_arrays(20, *np.triu_indices(20, 1), [1] * 190)
    >>> partition = r_partition(clique, 16)
    >>> bool(partition.sizes.max() <= 16), partition.holes
    (True, None)
    """
    if isinstance(graph, PlanarGraph):
        return partition_embedding(graph.embedding, r, threads, contract)
    if not isinstance(graph, FlowNetwork):
        raise InputError(f"expected a PlanarGraph or a FlowNetwork, not {type(graph).__name__}")
    r, threads = checked_r(r), thread_count(threads)
    with building_threads(threads):
        embedding = embedding_of(graph)
    by_cuts = _partition_by_cuts(graph, embedding, r, threads)
    if embedding is None:
        return by_cuts
    by_cycles = partition_embedding(embedding, r, threads, contract)
    is_shorter = by_cuts.summary["border_vertices"] <= by_cycles.summary["border_vertices"]
    return by_cuts if is_shorter and len(by_cuts) <= MOST_EXCESS * len(by_cycles) else by_cycles


def _partition_by_cuts(network: FlowNetwork, embedding: Embedding | None, r: int, threads: int) -> Partition:
    """In the plane, cycle separators then split any cluster that has too long a border or too many holes."""
    from planarcut.clusters.inertial.division import connected_clusters  # loads solvers that a plane graph never needs

    with phase("partition"):
        limit = min(r, max(network.n, LEAST_R))
        first, darts = (
            group_darts(network.n, network.tail) if embedding is None else (embedding.first, embedding.rotation)
        )
        found = _collect(_laid_out(first, darts, connected_clusters(network.n, network.tail, limit, threads)), r)
        is_component = np.diff(found.border_first) == 0
        number = np.empty(len(found), np.int32)
        number[~is_component] = np.arange(shared := np.count_nonzero(~is_component))
        number[is_component] = shared + _packed(found.sizes[is_component], limit)
        pieces = _laid_out(first, darts, number.take(found.cluster_of_edge))
        if embedding is None:
            return replace(_collect(pieces, r), holes=None)
        _split(pieces, limit, threads)
        return _collect(pieces, r)


def partition_embedding(
    embedding: Embedding, r: int, threads: int | None = None, contract: bool | None = None
) -> Partition:
    """Like `r_partition`, but for a plane embedding with no graph."""
    r, threads = checked_r(r), thread_count(threads)
    if (genus := embedding.genus) != 0:
        raise InputError(f"only a plane embedding can be partitioned, and this one has genus {genus}")
    with phase("partition"):
        limit = min(r, max(embedding.n, LEAST_R))
        if contract is None:
            contract = embedding.n >= max(CONTRACT_FROM[0], CONTRACT_FROM[1] * limit)
        return _collect(_divide(embedding, limit, threads, bool(contract)), r)


def _divide(embedding: Embedding, r: int, threads: int, contract: bool) -> Pieces:
    piece = _pack_components(embedding, r)
    if contract and embedding.m:

        def cluster_of_edge(small: Embedding) -> Array:
            size = max(min(r, small.n // COARSE_PIECES), LEAST_R)
            return _collect(_divide(small, size, threads, False), size).cluster_of_edge

        coarse = coarse_pieces(embedding, r, cluster_of_edge)
        large = (np.bincount(embedding.component) > r)[embedding.component][embedding.tail[0::2]]
        label = np.where(large, coarse + piece.max() + 1, piece)
        piece = (np.cumsum(np.bincount(label) > 0, dtype=np.int32) - 1).take(label)
    pieces = _laid_out(embedding.first, embedding.rotation, piece)
    _split(pieces, r, threads)
    return pieces


def _laid_out(first: Array, rotation: Array, piece_of_edge: Array) -> Pieces:
    starts = np.append(0, 2 * np.cumsum(np.bincount(piece_of_edge))).astype(np.int32)
    return Pieces(first, rotation, piece_of_edge, starts)


def _pack_components(embedding: Embedding, r: int) -> Array:
    """Return each edge's first piece. A piece is one component, or several with at most r vertices in all."""
    if embedding.components <= 1:
        return np.zeros(embedding.m, np.int32)
    has_edge = np.diff(embedding.first) > 0
    sizes = np.bincount(embedding.component[has_edge], minlength=embedding.components)
    piece_of_edge: Array = _packed(sizes, r)[embedding.component[embedding.tail[::2]]]
    return piece_of_edge


def _packed(sizes: Array, r: int) -> Array:
    """Return a piece for each component that has any vertices, filling one piece after another."""
    order = np.argsort(sizes, kind="stable")[np.count_nonzero(sizes == 0) :]
    pieces, piece, room = [], -1, 0
    for size in sizes[order].tolist():
        if size > room:
            piece, room = piece + 1, r
        room -= size
        pieces.append(piece)
    piece_of_component = np.zeros(len(sizes), np.int32)
    piece_of_component[order] = pieces
    return piece_of_component


def _split(pieces: Pieces, r: int, threads: int) -> None:
    """Halve the large pieces round by round, and then finish the small ones in batches."""

    own = local()

    def splitter(darts: int) -> PieceSplitter:
        checkpoint()
        if getattr(own, "darts", 0) < darts:
            own.darts, own.splitter = darts, PieceSplitter(pieces, darts, r)
        kept: PieceSplitter = own.splitter
        return kept

    def halve(start: int) -> list[int]:
        end = pieces.end[start // 2]
        return [start, pieces.end[start // 2]] if splitter(end - start).split(start) else []

    def finish(batch: tuple[int, int]) -> int:
        start, end = batch
        splitter(end - start).finish(start, end)
        return end

    starts = pieces.starts()
    large = starts[:-1][np.diff(starts) > BATCH].tolist()
    while large:
        halves = [start for pair in thread_map(halve, large, threads) for start in pair]
        large = [start for start in halves if pieces.end[start // 2] - start > BATCH]
    batches = _batches(pieces.starts())
    for done in thread_stream(finish, batches, min(threads, max(len(batches), 1))):
        advance(done, len(pieces.tag))


def _batches(starts: Array) -> list[tuple[int, int]]:
    """Group consecutive pieces into ranges of at most BATCH darts. A larger piece is a cluster by now."""
    batches, i = [], 0
    while i + 1 < len(starts):
        j = int(np.searchsorted(starts, int(starts[i]) + BATCH, side="right")) - 1
        if j > i:
            batches.append((int(starts[i]), int(starts[j])))
        i = max(j, i + 1)
    return batches


def _collect(pieces: Pieces, r: int) -> Partition:
    starts, darts = pieces.starts()[:-1], len(pieces.tag)
    cluster_of_edge, border = np.empty(darts // 2, np.int32), np.empty(darts, np.int32)
    sizes, border_first = np.empty(len(starts), np.int32), np.zeros(len(starts) + 1, np.int32)
    pieces.collect(cluster_of_edge, sizes, border_first, border)
    holes = np.asarray(pieces.holes)[starts // 2]
    return Partition(r, cluster_of_edge, sizes, holes, border_first, border[: border_first[-1]].copy())
