"""Minimum cuts and flow values in a graph that changes (the paper's Lemma 21)."""

import numpy as np

from planarcut.arrays import Array
from planarcut.clusters.border import Border
from planarcut.clusters.pieces import Piece, cut_into_pieces
from planarcut.dynamic.index import Index
from planarcut.dynamic.state import State
from planarcut.dynamic.upkeep import Clusters
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.static.region import Work
from planarcut.static.reif import Reif
from planarcut.static.solver import Attempt, lighter_star


class PlainCuts:
    """The static solver on a copy of the graph, which serves until the next update."""

    def __init__(self, state: State, threads: int) -> None:
        embedding, self._slots = state.shape()
        self.version, self._threads = state.version, threads
        self._solver = Reif(PlanarGraph(embedding, state.capacities(self._slots)))

    def min_cut(self, s: int, t: int, work: Work, unit: int) -> Attempt:
        found = self._solver.attempt(s, t, unit, self._threads, work, for_flow=False)
        darts = found.darts()
        return Attempt(found.length, lambda: 2 * self._slots[darts >> 1] + (darts & 1))


class CutIndex(Index[Piece]):
    kind = "cut"

    def __init__(self, clusters: Clusters, threads: int) -> None:
        super().__init__(clusters, clusters.stale_cuts, threads)
        self._border = Border()

    def _add(self, edges: Array) -> list[Piece]:
        pieces = cut_into_pieces(edges, self.plane.after, self.length)
        for piece in pieces:
            self._border.add(piece, len(self.plane.after))
        return pieces

    def _remove(self, pieces: list[Piece]) -> None:
        for piece in pieces:
            self._border.remove(piece)

    def min_cut(self, s: int, t: int, work: Work, unit: int) -> Attempt:
        """Separate two different vertices of one component."""
        self.renew(unit)
        from_s, from_t = (self.plane.rotation(np.array([vertex], np.int32)) for vertex in (s, t))
        known = lighter_star((from_s, from_t), self.plane.tail, self.length.take)
        ends = int(from_s[0]) ^ 1, int(from_t[0]) ^ 1
        return self._border.attempt(self.plane.after, ends, known, self._threads, work, for_flow=False)
