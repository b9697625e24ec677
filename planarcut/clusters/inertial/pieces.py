"""All the pieces of one level of the recursion, side by side in one graph.

A *piece* is a connected set of edges, and has its own copy of each vertex that it shares. Since no edge joins two
pieces, one search or one minimum cut of the whole graph serves them all, and a small piece costs no call of its own.
"""

import numpy as np

from planarcut.graph import tracing
from planarcut.graph.planarity.fans import group_darts
from planarcut.support.arrays import Array


def renumbered(labels: Array, bound: int) -> tuple[Array, Array]:
    """Return the distinct labels, which are all below `bound`, and each label's position among them."""
    used = np.zeros(bound, np.bool_)
    used[labels] = True
    return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1).take(labels)


def sorted_by(keys: Array, items: Array, bound: int) -> Array:
    """Sort items stably by keys[item], in linear time. The keys are below `bound`."""
    return items.take(group_darts(bound, keys.take(items).astype(np.int32, copy=False))[1])


class Adjacency:
    """A graph for breadth-first searches. The darts that leave x are darts[first[x]:first[x + 1]]."""

    def __init__(self, n: int, tail: Array) -> None:
        self.n, self.tail = n, tail
        self.first, self.darts = group_darts(n, tail)
        self.heads = tail.take(self.darts ^ 1)

    def components(self) -> Array:
        """Return each vertex's component. They are numbered in the order of their first vertices."""
        component = np.zeros(self.n, np.int32)
        tracing.grow_trees(self.first, self.heads, component, np.full(self.n, -1, np.int32), np.empty_like(component))
        return component

    def search(self, seeds: Array) -> tuple[Array, Array]:
        """Return each vertex's hops from the nearest of some distinct seeds, or -1; and those reached, in order."""
        hops, queue = np.full(self.n, -1, np.int32), np.empty(self.n, np.int32)
        hops[seeds], queue[: len(seeds)] = 0, seeds
        return hops, queue[: tracing.count_hops(self.first, self.heads, hops, queue, len(seeds))]


class Level(Adjacency):
    """Piece p has the `size[p]` vertices from `start[p]` on, and vertex x is in `piece[x]`."""

    def __init__(self, tail: Array, size: Array) -> None:
        super().__init__(int(size.sum()), tail)
        self.size, self.start = size, np.cumsum(size) - size
        self.piece = np.repeat(np.arange(len(size), dtype=np.int32), size)

    def totals(self, values: Array) -> Array:
        """Add up a number or a flag on the vertices, for each piece."""
        sums: Array = np.add.reduceat(values, self.start, dtype=np.int64)
        return sums

    def farthest(self, hops: Array) -> Array:
        """Return the vertex of each piece that has the most hops."""
        found: Array = np.maximum.reduceat(hops.astype(np.int64) * self.n + np.arange(self.n), self.start) % self.n
        return found
