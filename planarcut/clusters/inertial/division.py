"""Divides the edges of any multigraph into clusters of at most r vertices.

Pieces are split until they are small enough, and then neighbours that fit in one cluster are merged. Parallel and
opposite edges stay together. Each cluster is connected.
"""

import numpy as np

from planarcut.clusters.inertial.bisection import bisect
from planarcut.clusters.inertial.pieces import Adjacency, Level, renumbered, sorted_by
from planarcut.reductions.bundles import Bundles
from planarcut.support.arrays import Array, distinct
from planarcut.support.phases import advance

HUB = 16  # a hub has more than this many times the mean number of neighbours
MERGES = 4  # the most rounds of merging
PARTNERS = 2  # at a vertex, a cluster is compared with this many that follow it, as all pairs would be too many


def connected_clusters(n: int, tail: Array, r: int, threads: int) -> Array:
    """Return each edge's cluster. They are numbered from 0, with no gaps."""
    bundles = Bundles(n, tail)
    of_bundle = _split(n, bundles.tail, r, threads)
    # A loop joins a cluster of its vertex, or else makes one.
    of_vertex = len(of_bundle) + np.arange(n)
    np.minimum.at(of_vertex, bundles.tail, np.repeat(of_bundle, 2))
    cluster, carrier = of_vertex.take(tail[0::2]), np.asarray(bundles.carrier)
    cluster[carrier >= 0] = of_bundle.take(carrier[carrier >= 0] >> 1)
    cluster = renumbered(cluster, len(of_bundle) + n)[1]
    for _ in range(MERGES if len(cluster) else 0):
        if (merged := _merged(tail, cluster, r)) is None:
            break
        cluster = merged
    return cluster


def _split(n: int, tail: Array, r: int, threads: int) -> Array:
    """Return each edge's cluster in a simple graph, numbered likewise."""
    edges, cluster = np.arange(len(tail) // 2), np.empty(len(tail) // 2, np.int32)
    on_border, clusters, total = np.zeros(n, np.bool_), 0, 0
    original, tail = renumbered(tail, n)  # original[x] is the vertex that x is a copy of
    while len(edges):
        graph = Adjacency(len(original), tail)
        component = graph.components()
        size, of_edge = np.bincount(component), component.take(tail[0::2])
        is_large = size > r
        done = ~is_large.take(of_edge)
        cluster[edges[done]] = clusters + (np.cumsum(~is_large) - 1).take(of_edge[done])
        edges, clusters = edges[~done], clusters + int(np.count_nonzero(~is_large))
        if not len(edges):
            break

        # The large components are the next pieces. Breadth-first order keeps neighbours close in memory.
        roots = np.flatnonzero(np.diff(np.maximum.accumulate(component), prepend=-1))
        order = sorted_by(component, graph.search(roots[is_large])[1], len(size))
        position = np.empty(graph.n, np.int32)
        position[order] = np.arange(len(order))
        level = Level(position.take(tail.reshape(-1, 2).compress(~done, 0).ravel()), size[is_large])
        original = original.take(order)

        left = int(np.bincount(of_edge)[is_large] @ np.ceil(np.log2(level.size / r)))  # edges times levels to come
        is_first, total = not total, total or left
        advance(total - left, total)
        if is_first and len(darts := _darts_of_hubs(level)):
            on_border[original[level.tail[darts]]] = True
            original, tail = np.append(original, original[level.tail[darts]]), level.tail.copy()
            tail[darts] = level.n + np.arange(len(darts))
            kept, tail = renumbered(tail, len(original))
        else:
            second = bisect(level, on_border.take(original), r, threads)
            kept, tail = renumbered(2 * level.tail + np.repeat(second, 2), 2 * level.n)
            kept >>= 1
            on_border[original[kept[1:][kept[1:] == kept[:-1]]]] = True
        original = original.take(kept)
    return cluster


def _darts_of_hubs(level: Level) -> Array:
    """Return the darts from hubs to other vertices.

    Each gets its own copy of the hub. Else all vertices would be a few hops apart, and no order could tell them apart.
    """
    at_hub = (np.diff(level.first) > HUB * len(level.tail) / level.n).take(level.tail).reshape(-1, 2)
    return np.flatnonzero(at_hub & ~at_hub[:, ::-1])


def _merged(tail: Array, cluster: Array, r: int) -> Array | None:
    """Merge neighbours that fit in one cluster, first those that share the most. Return None if there are none."""
    count = int(cluster.max()) + 1
    vertex, owner = np.divmod(distinct(tail.astype(np.int64) * count + np.repeat(cluster, 2)), count)
    size = np.bincount(owner)
    pairs = [(owner[:-i] * count + owner[i:])[vertex[:-i] == vertex[i:]] for i in range(1, PARTNERS + 1)]
    pair, shared = np.unique(np.concatenate(pairs), return_counts=True)  # a lower bound, also after other merges
    one, other = np.divmod(pair, count)
    fitting = np.flatnonzero(size[one] + size[other] - shared <= r)
    if not len(fitting):
        return None
    order = fitting[np.argsort(-shared[fitting], kind="stable")]
    parent, sizes = list(range(count)), size.tolist()

    def root(x: int) -> int:
        while parent[x] != x:
            parent[x] = parent[parent[x]]
            x = parent[x]
        return x

    for x, y, both in zip(one[order].tolist(), other[order].tolist(), shared[order].tolist(), strict=True):
        x, y = root(x), root(y)
        if x != y and sizes[x] + sizes[y] - both <= r:
            parent[y], sizes[x] = x, sizes[x] + sizes[y] - both
    return renumbered(np.array(list(map(root, range(count)))), count)[1].take(cluster)
