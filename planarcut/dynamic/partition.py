"""An r-partition that follows the graph's changes, with bounds on every cluster whatever the updates.

A new edge joins the cluster of a dart beside it, and a deleted edge leaves its cluster. So an update touches at most
three clusters, in constant time. All other work is put off until `catch_up`, which every query calls first.

A *port* is a corner where a face passes from an edge of the cluster to an edge of another. An update adds at most one
edge, two vertices, two ports and one hole to a cluster. So each cluster has an *allowance*: a number of updates that
cannot take it past any bound. When the allowance is used up the cluster is measured again, and if it is past a bound
it is halved until all parts are within the bounds. That adds O(sqrt r) ports, so at least n / r updates pass before
the ports have doubled. The partition is then `outdated`, and must be rebuilt.
"""

from dataclasses import dataclass, field
from itertools import count
from math import isqrt

import numpy as np

from planarcut.clusters.partition import partition_embedding
from planarcut.clusters.port_graph import darts_of
from planarcut.dynamic.state import State
from planarcut.graph.embedding import Embedding
from planarcut.support.arrays import Array, distinct, enlarged
from planarcut.support.options import LEAST_R

MOST_HOLES = 8
VERTEX_FACTOR, EDGE_FACTOR = 2, 6  # times r
PORT_FACTOR = 12  # times sqrt(r)

Revision = tuple[int, int]


@dataclass
class Cluster:
    """Between two calls of `catch_up`, `edges` may list deleted edges, and lacks those in `added`."""

    edges: Array
    allowance: int
    added: set[int] = field(default_factory=set)
    touching: bool = False  # whether an insertion has made it meet another cluster in a new place


class DynamicPartition:
    """`of_edge` has each edge's cluster, or -1. A cluster's number is never reused.

    An index compares revisions to see what it must rebuild. `revision` has two numbers for each cluster: the first
    changes when the cluster's edges or its border do, and the second when one of its capacities does. `dual_revision`
    is the same, except that the first number also changes with the cluster's embedding, and when a new edge comes
    between one of its ports and another cluster's. After an exception in any method, the object must be discarded.
    """

    def __init__(self, state: State, r: int, threads: int | None) -> None:
        self.state, self.plane, self.r = state, state.plane, r
        self.clusters: dict[int, Cluster] = {}
        self.of_edge = np.full(len(state.ids), -1, np.int32)
        self.revision: dict[int, Revision] = {}
        self.dual_revision: dict[int, Revision] = {}
        self._numbers, self._revisions = count(), count()
        self._apart = -1  # the cluster for new edges that touch no other edge
        self._reshaped: set[int] = set()
        embedding, in_use = state.shape()
        partition = partition_embedding(embedding, r, threads)
        assert partition.holes is not None
        borders = np.diff(partition.border_first).tolist()
        for part, (size, border, holes) in enumerate(zip(partition.sizes, borders, partition.holes, strict=True)):
            edges = in_use[partition.edges(part)]
            self._create(edges, self._allowance(len(edges), int(size), border, int(holes)))
        self._ports = sum(borders)
        self.catch_up()
        # A star has far fewer ports than the bounds allow for, and would be partitioned anew after a few updates.
        self._first_size, self._most_ports = len(in_use) + r, max(2 * self._ports, len(in_use) // isqrt(r)) + r
        state.rebuilds["partitions"] += 1

    @property
    def outdated(self) -> bool:
        """Whether the ports may have doubled, or the graph has doubled or halved."""
        size = self.plane.m + self.r
        return self._ports > self._most_ports or not size / 2 <= self._first_size <= 2 * size

    def changed(self, edge: int) -> None:
        cluster = int(self.of_edge[edge])
        for revision in self.revision, self.dual_revision:
            revision[cluster] = revision[cluster][0], next(self._revisions)

    def inserted(self, edge: int) -> None:
        """Choose the cluster of an edge that is already in the embedding."""
        if edge >= len(self.of_edge):
            self.of_edge = enlarged(self.of_edge, len(self.state.ids), -1)
        left = self.of_edge[self.plane.before[[2 * edge, 2 * edge + 1]] >> 1].tolist()
        right = self.of_edge[self.plane.after[[2 * edge + 1, 2 * edge]] >> 1].tolist()
        entered = [one for one, other in zip(left, right, strict=True) if one == other >= 0]
        own = next((cluster for cluster in entered + left + right if cluster >= 0), None)
        if own is None:
            if self._apart not in self.clusters:
                self._apart = self._create(np.empty(0, np.int32), 0)
            own = self._apart
        self.of_edge[edge] = own
        self.clusters[own].added.add(edge)
        self._reshape(own)
        for one, other in zip(left, right, strict=True):
            if own not in (one, other) and one >= 0:
                self._ports += 1 + (one == other)
                if one == other:
                    self._reshape(one)
                    self.clusters[own].touching = self.clusters[one].touching = True
                else:
                    self.dual_revision[one] = next(self._revisions), 0

    def deleted(self, edge: int) -> None:
        cluster = int(self.of_edge[edge])
        self.of_edge[edge] = -1
        self.clusters[cluster].added.discard(edge)
        self._reshape(cluster)

    def reembedded(self, darts: Array) -> None:
        """Note darts whose `after` has changed."""
        own, following = self.of_edge[darts >> 1], self.of_edge[self.plane.after[darts] >> 1]
        self._ports += int(np.count_nonzero(own != following))
        for cluster in distinct(own).tolist():
            self.dual_revision[cluster], self.clusters[cluster].allowance = (next(self._revisions), 0), -1
            self._reshaped.add(cluster)

    def catch_up(self) -> None:
        """Bring each cluster's `edges` up to date, and divide those that are past a bound."""
        while self._reshaped:
            number = self._reshaped.pop()
            cluster = self.clusters[number]
            edges = distinct(np.append(cluster.edges, np.fromiter(cluster.added, np.int32)))
            cluster.edges, cluster.added = edges[self.of_edge[edges] == number], set()
            if cluster.touching and len(cluster.edges):
                self._hand_over(number)
            if not len(cluster.edges):
                self._remove(number)
            elif cluster.allowance < 0:
                embedding, ports, holes = self.measure(number)
                cluster.allowance = self._allowance(embedding.m, embedding.n, ports, holes)
                if cluster.allowance < 0:
                    self._remove(number)
                    self._divide(embedding, cluster.edges)

    def measure(self, number: int) -> tuple[Embedding, int, int]:
        """Return a cluster's own embedding, and its numbers of ports and of holes."""
        embedding, ports = self.plane.alone(self.clusters[number].edges)[0], self._onward(number) != number
        return embedding, int(np.count_nonzero(ports)), len(distinct(embedding.face[ports]))

    def _hand_over(self, number: int) -> None:
        """Move each component of this cluster that touches just one other cluster into it, if that cluster is larger.

        This can fill a hole of the other cluster.
        """
        cluster = self.clusters[number]
        embedding = self.plane.alone(cluster.edges)[0]
        part, onward = embedding.component[embedding.tail], self._onward(number)
        low, high = np.full(embedding.components, onward.max()), np.full(embedding.components, -1)
        np.minimum.at(low, part[onward != number], onward[onward != number])
        np.maximum.at(high, part[onward != number], onward[onward != number])
        target, size = np.where(low == high, low, number)[part[0::2]], np.bincount(part[0::2])[part[0::2]]
        for other in distinct(target[target != number]).tolist():
            moved = cluster.edges[(target == other) & (size < len(self.clusters[other].edges))]
            if len(moved):
                self.of_edge[moved] = other
                self.clusters[other].added.update(moved.tolist())
                self.clusters[other].allowance = 0
                self._reshape(other)
        cluster.edges, cluster.touching = cluster.edges[self.of_edge[cluster.edges] == number], False

    def _onward(self, number: int) -> Array:
        """For each dart of a cluster, the cluster of the next dart round its face."""
        onward: Array = self.of_edge[self.plane.after[darts_of(self.clusters[number].edges)] >> 1]
        return onward

    def _allowance(self, edges: int, vertices: int, ports: int, holes: int) -> int:
        room = EDGE_FACTOR * self.r - edges, (VERTEX_FACTOR * self.r - vertices) // 2
        return min(*room, (PORT_FACTOR * isqrt(self.r) - ports) // 2, MOST_HOLES - holes)

    def _divide(self, embedding: Embedding, edges: Array) -> None:
        if embedding.n > LEAST_R:
            partition = partition_embedding(embedding, min(self.r, max(embedding.n // 2, LEAST_R)), 1)
            parts = [partition.edges(part) for part in range(len(partition))]
            self._ports += len(partition.border_vertices)
        else:  # few vertices, with many loops or parallel edges: those that lie side by side stay together
            parts = np.array_split(np.argsort(embedding.place.reshape(-1, 2).min(1)), 2)
            self._ports += 2 * embedding.n
        for part in parts:
            self._create(edges[part], -1)
        self.state.rebuilds["cluster splits"] += 1

    def _create(self, edges: Array, allowance: int) -> int:
        number = next(self._numbers)
        self.clusters[number], self.of_edge[edges] = Cluster(edges.astype(np.int32), allowance), number
        self._revise(number)
        if allowance < 0:
            self._reshaped.add(number)
        return number

    def _remove(self, number: int) -> None:
        del self.clusters[number], self.revision[number], self.dual_revision[number]

    def _revise(self, number: int) -> None:
        self.revision[number] = self.dual_revision[number] = next(self._revisions), 0

    def _reshape(self, number: int) -> None:
        self._revise(number)
        self.clusters[number].allowance -= 1
        self._reshaped.add(number)
