"""The method "reif": the recursion on the whole dual."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from planarcut.arrays import Array, distinct
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.paths.network import Network, spans
from planarcut.paths.search import ARC, BACK, HEAD, Search
from planarcut.static.differences import add_differences
from planarcut.static.potential import add_crossings, feasible_potential
from planarcut.static.recursion import shortest_cycle
from planarcut.static.region import Region, SearchPool, Work
from planarcut.static.solver import Attempt, Solver


class Reif(Solver):
    method = "reif"

    def __init__(self, graph: PlanarGraph) -> None:
        super().__init__(graph)
        embedding, capacities, usual = self.embedding, self.capacities, {graph.unit: graph.dual_lengths}

        @lru_cache(maxsize=2)
        def searches(unit: int) -> SearchPool:
            lengths = usual[unit] if unit in usual else capacities.dart_lengths(unit, embedding.face_darts)
            return SearchPool(Network(embedding.face_first, embedding.across, lengths, embedding.face_darts))

        self._searches = searches

    def attempt(self, s: int, t: int, unit: int, threads: int, work: Work, for_flow: bool) -> Attempt:
        pool = self._searches(unit)
        network = pool.network
        known = self.lighter_terminal(s, t, unit)
        region = self._region(network, s, t)
        with pool.search(region, work) as search:
            found = shortest_cycle(region, search, known.length, threads, work, for_flow)
            labels = search.labels() if for_flow and found.feasible else None
        darts = known.darts() if found.cycle is None else network.dart[found.cycle[:, ARC]]

        def flow() -> Array:
            wound, potential = region, labels
            if potential is None:
                with pool.search(region, work) as search:
                    wound, potential = feasible_potential(
                        region,
                        search,
                        found.length,
                        work,
                        lambda: self._straightened(network, s, t, found.length),
                    )
            flow = np.zeros(self.embedding.m, np.int64)
            add_differences(self.embedding.face, potential, 1, flow)
            add_crossings(flow, wound, found.length)
            return flow

        return Attempt(found.length, lambda: darts, flow)

    def _region(self, network: Network, s: int, t: int) -> Region:
        """P runs through a face that s and t share, which is then the only candidate, or along the tree."""
        shared = np.intersect1d(distinct(self._faces(s)), distinct(self._faces(t)), assume_unique=True)
        if len(shared):
            smallest = shared[np.argmin(network.first[shared + 1] - network.first[shared])]
            return self._beside(network, s, t, int(smallest), np.empty((0, 4), np.int32))
        return self._along(network, self.embedding.path(s, t))

    def _straightened(self, network: Network, s: int, t: int, value: int) -> Region:
        """P runs beside a shortest dual path. No edge carries more than `value`, so lengths stop there."""
        network = Network(network.first, network.head, np.minimum(network.length, value, dtype=np.int64), network.dart)
        search, ends = Search(network), self._faces(t)
        search.start(self._faces(s))
        last = int(ends[np.argmin(search.distances(ends))])
        if search.labels(np.array([last]))[0] == search.ceiling:
            return self._region(network, s, t)
        steps = search.steps_to(last)
        return self._beside(network, s, t, int(steps[0, 0]) if len(steps) else last, steps)

    def _faces(self, vertex: int) -> Array:
        faces: Array = self.embedding.face[self.embedding.darts_of(vertex)]
        return faces

    def _along(self, network: Network, darts: Array) -> Region:
        both = np.concatenate([darts, darts ^ 1])
        return Region.along(network, *network.find_arcs(both, self.embedding.face[both]).reshape(2, -1))

    def _beside(self, network: Network, s: int, t: int, start: int, steps: Array) -> Region:
        """Let P follow the borders of a dual path's faces, on the path's right."""
        faces = np.append(start, steps[:, HEAD]).astype(np.int32)
        corners = [self.embedding.darts_of(x)[self._faces(x) == faces[i]][0] for x, i in ((s, 0), (t, -1))]
        leaving_s, leaving_t = network.find_arcs(np.array(corners), faces[[0, -1]])
        first, degree = network.first[faces], network.first[faces + 1] - network.first[faces]
        starts, stops = np.append(leaving_s, steps[:, BACK] + 1), np.append(steps[:, ARC], leaving_t)
        counts = (stops - starts) % degree
        places = spans(starts - first, starts - first + counts) % np.repeat(degree, counts)
        return replace(self._along(network, network.dart[np.repeat(first, counts) + places]), candidates=faces)
