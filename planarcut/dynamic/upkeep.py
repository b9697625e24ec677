"""An r-partition that follows the graph's changes.

A new edge joins the cluster of a dart beside it, and a deleted one leaves its own, so an update touches
at most three clusters. It only marks them *stale* for each index; the index renews them at its next query.

A *stray* is a place where two clusters have come to meet since they were made. A cluster is divided
again on its own once it has taken r new edges or sqrt(r) strays, if it has outgrown its bounds by then.
The whole partition is `worn` once the strays have doubled its border, which takes about n / sqrt(r)
updates, or once the graph has doubled or halved.
"""

from collections import Counter
from itertools import count
from math import isqrt

import numpy as np

from planarcut.arrays import Array, distinct, enlarged
from planarcut.clusters.partition import partition_embedding
from planarcut.dynamic.state import State
from planarcut.graph.embedding import Embedding
from planarcut.options import LEAST_R

BORDER_FACTOR = 8  # a cluster may have this many times sqrt(r) border vertices


class Clusters:
    """`edges` has each cluster's slots, and `of_edge` each slot's cluster. Numbers are not used again."""

    def __init__(self, state: State, r: int, threads: int | None) -> None:
        self.state, self.plane, self.r = state, state.plane, r
        self.edges: dict[int, Array] = {}
        self.of_edge = np.full(len(state.ids), -1, np.int32)
        self.stale_cuts: set[int] = set()
        self.stale_paths: set[int] = set()
        self._numbers, self._loose = count(), -1
        self._wear: Counter[int] = Counter()
        self._due: set[int] = set()
        embedding, slots = state.shape()
        self._first_size = len(slots) + r
        self._strays, self._most_strays = 0, self._divide(embedding, slots, r, threads) + r
        state.rebuilds["partitions"] += 1

    @property
    def worn(self) -> bool:
        size = self.plane.m + self.r
        return self._strays > self._most_strays or not size / 2 <= self._first_size <= 2 * size

    def changed(self, edge: int) -> None:
        self._touch(int(self.of_edge[edge]))

    def inserted(self, edge: int) -> None:
        """Give a home to an edge that is already in the embedding."""
        if edge >= len(self.of_edge):
            self.of_edge = enlarged(self.of_edge, len(self.state.ids), -1)
        left = self.of_edge[self.plane.before[[2 * edge, 2 * edge + 1]] >> 1].tolist()
        right = self.of_edge[self.plane.after[[2 * edge + 1, 2 * edge]] >> 1].tolist()
        parted = [one for one, other in zip(left, right, strict=True) if one == other >= 0]
        home = next((cluster for cluster in parted + left + right if cluster >= 0), None)
        if home is None:
            home = self._loose = self._loose if self._loose in self.edges else self._found(np.empty(0, np.int32))
        self.of_edge[edge] = home
        self.edges[home] = np.append(self.edges[home], np.int32(edge))
        self._touch(home)
        self._add_wear(home, 1)
        for one, other in zip(left, right, strict=True):
            if home not in (one, other) and one >= 0:
                self._add_stray(home)
                if one == other:
                    self._add_stray(one)
                    self._touch(one)

    def deleted(self, edge: int) -> None:
        cluster = int(self.of_edge[edge])
        self.of_edge[edge] = -1
        self.edges[cluster] = self.edges[cluster][self.edges[cluster] != edge]
        self._touch(cluster)
        if not len(self.edges[cluster]):
            self._dissolve(cluster)

    def reembedded(self, darts: Array) -> None:
        """Note darts whose `after` has changed. Distances do not depend on it, so paths are not stale."""
        own, following = self.of_edge[darts >> 1], self.of_edge[self.plane.after[darts] >> 1]
        self.stale_cuts.update(distinct(own).tolist())
        for cluster in own[own != following].tolist():
            self._add_stray(cluster)

    def split_outgrown(self) -> None:
        while self._due:
            cluster = self._due.pop()
            del self._wear[cluster]
            edges = self.edges[cluster]
            embedding, _, gaps = self.plane.alone(edges)
            crowded = len(gaps) > BORDER_FACTOR * isqrt(self.r)
            if embedding.n > (LEAST_R if crowded else 3 * self.r // 2):
                self._dissolve(cluster)
                self._strays += self._divide(embedding, edges, min(self.r, max(embedding.n // 2, LEAST_R)), 1)
                self.state.rebuilds["cluster splits"] += 1

    def _divide(self, embedding: Embedding, slots: Array, r: int, threads: int | None) -> int:
        """Make clusters of the edges of an embedding, and return the total size of their borders."""
        partition = partition_embedding(embedding, r, threads)
        for part in range(len(partition)):
            self._found(slots[partition.edges(part)].astype(np.int32))
        return len(partition.border_vertices)

    def _found(self, edges: Array) -> int:
        cluster = next(self._numbers)
        self.edges[cluster], self.of_edge[edges] = edges, cluster
        self._touch(cluster)
        return cluster

    def _dissolve(self, cluster: int) -> None:
        del self.edges[cluster], self._wear[cluster]
        self._due.discard(cluster)
        self._touch(cluster)

    def _touch(self, cluster: int) -> None:
        self.stale_cuts.add(cluster)
        self.stale_paths.add(cluster)

    def _add_stray(self, cluster: int) -> None:
        self._strays += 1
        self._add_wear(cluster, isqrt(self.r))

    def _add_wear(self, cluster: int, amount: int) -> None:
        self._wear[cluster] += amount
        if self._wear[cluster] >= self.r:
            self._due.add(cluster)
