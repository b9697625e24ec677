"""Shortest paths in a graph that changes (the paper's Lemma 20).

A query is one search over the matrices of the closed districts and the edges of the other clusters, those of
its two ends among them.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from planarcut.arrays import Array
from planarcut.clusters.districts import District, Union, districts
from planarcut.clusters.patch import darts_of
from planarcut.dynamic.index import Index
from planarcut.dynamic.state import State
from planarcut.dynamic.upkeep import Clusters
from planarcut.graph.capacities import LIMIT
from planarcut.paths.network import Network
from planarcut.paths.search import ARC, Search
from planarcut.static.region import Work
from planarcut.static.solver import Attempt


def plain_path(state: State, x: int, y: int, work: Work, unit: int) -> Attempt:
    """Search a copy of the whole graph, with no index."""
    embedding, slots = state.shape()
    darts = embedding.rotation
    lengths = state.capacities(slots).dart_lengths(unit, darts)
    network = Network(embedding.first, embedding.tail.take(darts ^ 1), lengths, darts)
    return _search(network, x, y, work, lambda search, y: darts_of(slots)[darts[search.steps_to(y)[:, ARC]]])


def _search(network: Network, start: int, target: int, work: Work, unpack: Callable[[Search, int], Array]) -> Attempt:
    search = Search(network)
    search.start([start], target, LIMIT)
    work.count(search)
    length = int(search.distances(np.array([target]))[0])
    return Attempt(length, partial(unpack, search, target) if length < LIMIT else lambda: np.empty(0, np.int32))


class PathIndex(Index[District]):
    kind = "path"

    def __init__(self, clusters: Clusters, threads: int) -> None:
        super().__init__(clusters, clusters.stale_paths, threads)
        self._node = np.empty(0, np.int32)

    def _add(self, edges: Array) -> list[District]:
        return list(districts(self.plane.alone, edges, self.length))

    def _remove(self, pieces: list[District]) -> None:
        """Districts are wired together anew for each query, so nothing else refers to them."""

    def shortest_path(self, x: int, y: int, work: Work, unit: int) -> Attempt:
        """Find the distance between two different vertices of one component."""
        self.renew(unit)
        ends = set(self.clusters.of_edge[self.plane.leaving[[x, y]] >> 1].tolist())
        closed, raw = [], []
        for cluster, own in self.pieces.items():
            if cluster in ends or any(district.matrix is None for district in own):
                raw.append(self.clusters.edges[cluster])
            else:
                closed += own
        if len(self._node) < self.plane.n:
            self._node = np.zeros(len(self.plane.leaving), np.int32)
        union = Union(closed, np.concatenate(raw), self.plane.tail, self.length, self._node)
        return _search(union.network, int(self._node[x]), int(self._node[y]), work, union.darts_to)
