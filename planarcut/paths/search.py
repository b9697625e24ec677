"""Dijkstra's algorithm. `fr_search` extends it to distance matrices, and `potentials` and `odd_walks` to windings.

A node's *label* is its distance minus FAR, so the label 0 means that it has not been reached. A new search can
therefore start from zeroed memory, and `reset` clears little more than the nodes that were reached. Labels at or above
`ceiling` count as unreached. Each labelled node has a `via`, the arc by which it was reached, and an `origin`, a tag
that it inherits from its predecessor.

A *walk* is an array with a row of (tail, arc, head, back) for each step, where `back` is the arc from head to tail.
"""

from typing import Any

import cython
import numpy as np

from planarcut.paths.matrices.matrix import FAR
from planarcut.paths.network import Network
from planarcut.structures.queue import Queue
from planarcut.support.arrays import Array, Ints, zeros
from planarcut.support.threads import checkpoint

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch

TAIL, ARC, HEAD, BACK = range(4)
SETTLED_PER_CHECKPOINT = 1 << 20  # nodes to settle between two checks for Ctrl-C
PREFETCH_FROM = 20_000  # networks with at least this many nodes gain from prefetching
# One record for each node, so that its three fields share a cache line.
_STATE = np.dtype([("label", np.int64), ("via", np.int32), ("origin", np.int32)])


def reversed_walk(steps: Array) -> Array:
    return steps[::-1, [HEAD, BACK, TAIL, ARC]]


class Search:
    """The state of one search on one network. It can be used again, but by one thread at a time."""

    def __init__(self, network: Network) -> None:
        self.nodes = network.nodes
        self.first: Ints = network.first
        self.head: Ints = network.head
        self.dart: Ints = network.dart
        state = zeros(2 * network.nodes, np.int64).view(_STATE)
        self.label: Ints = state["label"]
        self.via: Ints = state["via"]  # -1 at a source
        self.origin: Ints = state["origin"]
        self.touched: Ints = np.zeros(network.nodes // 32 + 1, np.uint8)  # a flag for each group of 32 nodes
        self.queue = Queue(0)
        self.is_large, self.coming = network.nodes >= PREFETCH_FROM, 0
        self.base, self.ceiling, self.target = FAR, 0, -1
        self.settled = 0
        self.use_lengths(network)

    def use_lengths(self, network: Network) -> None:
        """Switch to a network with the same arcs and other lengths. Call this only between searches."""
        self.network, self.is_narrow = network, network.length.itemsize == 4
        if self.is_narrow:
            self.narrow: Ints = network.length  # int32
        else:
            self.wide: Ints = network.length  # int64
        self.length_bits = network.short_length.bit_length()
        self.queue.shift = max(self.length_bits - 9, 0)  # so that a short arc spans hundreds of buckets

    def start(self, sources: Any, target: int = -1, bound: int = FAR) -> None:
        """Find the distances below `bound` from the nearest source, stopping early at `target`."""
        self.reset()
        self.target, self.ceiling = target, bound - self.base
        self.lower(sources, np.full(len(sources), -self.base))

    def lower(self, nodes: Any, labels: Any) -> None:
        """Lower the labels of `nodes` to `labels`, and continue the search from them until it is over."""
        self.offer_all(np.ascontiguousarray(nodes, np.int32), np.ascontiguousarray(labels, np.int64))
        while not self.run(SETTLED_PER_CHECKPOINT):
            checkpoint()

    def run(self, budget: int) -> bool:
        """Settle up to `budget` nodes, and return whether the search is over."""
        limit = self.settled + budget
        with cython.nogil:
            while self.queue.size > 0:
                if self.settled >= limit:
                    return False
                if self.is_large:
                    self._fetch_ahead()
                item = self.queue.pop()
                if self.queue.key >= self.ceiling:
                    break
                self.visit(item, self.queue.key)
            self.finish()
        return True

    def visit(self, node: int, label: int) -> None:
        """Settle a node popped from the queue and relax its arcs, unless its label has fallen since it was pushed."""
        if label == self.label[node]:
            self.settled += 1
            if node == self.target:
                self.ceiling = label
            origin = self.origin[node]
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.head[arc]
                if head >= 0:
                    self.offer(head, label + self.length(arc), arc, origin)
                else:
                    self.reach_port(node, ~head, label)

    def offer(self, node: int, label: int, via: int, origin: int) -> None:
        """Give the node this label and queue it, if that is below both its present label and the ceiling."""
        if label < min(self.label[node], self.ceiling):
            self.set_label(node, label, via, origin)
            self.queue.push(node, label)

    def offer_all(self, nodes: Ints, labels: Ints) -> None:
        with cython.nogil:
            for i in range(len(nodes)):
                self.offer(nodes[i], labels[i], -1, 0)

    def set_label(self, node: int, label: int, via: int, origin: int) -> None:
        self.touched[node >> 5] = 1
        self.label[node], self.via[node], self.origin[node] = label, via, origin

    def reach_port(self, node: int, slot: int, label: int) -> None:
        """Follow a port arc into a block. A plain search ignores blocks; `FRSearch` overrides this."""

    def finish(self) -> None:
        self.queue.clear()

    def reset(self) -> None:
        """Forget all labels. The counts of work stay."""
        with cython.nogil:
            for group in range(len(self.touched)):
                if self.touched[group]:
                    self.touched[group] = 0
                    for node in range(32 * group, min(32 * group + 32, self.nodes)):
                        self.label[node] = 0
            self.ceiling, self.target = 0, -1
            self.queue.clear()

    def length(self, arc: int) -> int:
        return self.narrow[arc] if self.is_narrow else self.wide[arc]

    def entries(self) -> int:
        """How many matrix entries have been read so far."""
        return 0

    def labels(self, nodes: Array | slice = slice(None)) -> Array:
        """Return a copy of some labels, with those above the ceiling lowered to it."""
        labels: Array = np.minimum(np.asarray(self.label)[nodes], self.ceiling)
        return labels

    def distances(self, nodes: Array | slice = slice(None)) -> Array:
        """A node that was not reached gets the distance at which the search stopped."""
        distances = self.labels(nodes)
        distances += self.base
        return distances

    def steps_to(self, node: int) -> Array:
        """Return the walk by which a labelled node was reached.

        It starts at a source, or at the node itself if the `via` arcs form a cycle through it.
        """
        count, at = 0, node
        while self.arc_into(at) >= 0 and (count == 0 or at != node):
            at = self.tail_of(self.arc_into(at), self.back_from(at, self.arc_into(at)))
            count += 1
            assert count <= self.nodes
        steps = np.empty((count, 4), np.int32)
        rows: Any = steps
        while count > 0:
            count -= 1
            arc = self.arc_into(node)
            back = self.back_from(node, arc)
            rows[count, 1], rows[count, 2], rows[count, 3] = arc, node, back
            rows[count, 0] = node = self.tail_of(arc, back)
        return steps

    def tree_to(self, nodes: Array) -> Array:
        """Return the arcs of the shortest paths to some labelled nodes, each arc once."""
        seen: Ints = np.zeros(self.nodes, np.uint8)
        arcs: Ints = np.empty(self.nodes, np.int32)
        count = 0
        for node in nodes.tolist():
            while not seen[node] and self.arc_into(node) >= 0:
                arc = self.arc_into(node)
                seen[node], arcs[count], count = 1, arc, count + 1
                node = self.tail_of(arc, self.back_from(node, arc))
        return np.asarray(arcs)[:count]

    def arc_into(self, node: int) -> int:
        return self.via[node]

    def back_from(self, node: int, arc: int) -> int:
        """Return the twin of `arc`, whose head is `node`."""
        for back in range(self.first[node], self.first[node + 1]):
            if self.head[back] >= 0 and self.dart[back] == self.dart[arc] ^ 1:
                return back
        raise AssertionError("an arc has no twin")

    def tail_of(self, arc: int, back: int) -> int:
        return self.head[back]

    def _fetch_ahead(self) -> None:
        """Prefetch the state of a node that will soon be popped, and the arcs of the node chosen at the last call.

        On a large network the search's frontier does not fit in the cache.
        """
        node = self.queue.upcoming()
        if 0 <= node < self.nodes:
            prefetch(cython.address(self.label[node]), 0)
            prefetch(cython.address(self.first[0]), node)
            arc, self.coming = self.first[self.coming], node
            if arc < len(self.head):
                prefetch(cython.address(self.head[0]), arc)
                if self.is_narrow:
                    prefetch(cython.address(self.narrow[0]), arc)
                else:
                    prefetch(cython.address(self.wide[0]), arc)
