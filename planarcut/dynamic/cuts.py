"""Minimum cuts and flow values in a graph that changes (the paper's Lemma 21)."""

from dataclasses import replace

import numpy as np

from planarcut.clusters.border import Border
from planarcut.clusters.dual_pieces import DualPiece, dual_pieces
from planarcut.dynamic.answers import RawAnswer
from planarcut.dynamic.index import Index
from planarcut.dynamic.partition import DynamicPartition, Revision
from planarcut.dynamic.state import State
from planarcut.graph.base import BaseGraph, Ends
from planarcut.graph.capacities import LIMIT
from planarcut.graph.problem import Problem, Solution
from planarcut.graph.results import Cut
from planarcut.planar import reif
from planarcut.planar.choices import FAST, PAPER, Choices
from planarcut.planar.star import lighter_star
from planarcut.questions.answer import answer
from planarcut.questions.request import checked_request
from planarcut.support.arrays import Array
from planarcut.support.work import Work


class PlainCuts:
    """Runs the static solvers on a copy of the graph, and keeps the copy until the next update."""

    method = "reif"

    def __init__(self, state: State, paper: bool, threads: int) -> None:
        self._state, self._paper, self._threads = state, paper, threads
        self._copy: tuple[int, BaseGraph, Array] | None = None

    def release(self) -> None:
        self._copy = None

    def solve(self, x: int, y: int, work: Work, unit: int) -> Solution:
        graph, in_use = self.current()
        found = reif.solve(
            Problem(graph.scaler.at(unit), [x], [y]), self._threads, work, PAPER if self._paper else FAST
        )
        darts = found.darts()
        return Solution(found.length, lambda: 2 * in_use[darts >> 1] + (darts & 1))

    def cut(self, ends: Ends, nearest: str | None, method: str) -> RawAnswer:
        """Return the cut that `min_cut` gives on a snapshot. With "auto", any terminals are accepted."""
        graph, in_use = self.current()
        request = checked_request(graph, method, None, self._threads, nearest, self._paper, flow=False)
        cut = answer(request._replace(planar_only=method != "auto"), ends)
        assert isinstance(cut, Cut)
        parts = lambda: 2 * in_use[cut.edges] + (cut.darts & 1), lambda: cut.source_side, lambda: cut.vertices
        return RawAnswer(cut.exact_value, cut.exact, cut.method, cut.work, *parts)

    def current(self) -> tuple[BaseGraph, Array]:
        """Return the copy, and the number that each of its edges has in the changing graph."""
        state = self._state
        if not state.version and not state.in_the_plane:  # the first graph may know its embedding or its lattice
            return state.first, np.arange(state.first.m)
        if self._copy is None or self._copy[0] != state.version:
            self.release()
            self._copy = state.version, *state.snapshot(as_network=not state.in_the_plane, to_keep=False)
        return self._copy[1:]


class CutIndex(Index[DualPiece]):
    kind = "cut"

    def __init__(self, partition: DynamicPartition, unit: int, threads: int, choices: Choices) -> None:
        super().__init__(partition, unit, threads, choices)
        self._border = Border(choices)

    def _revisions(self) -> dict[int, Revision]:
        return self.partition.dual_revision

    def _make(self, edges: Array) -> list[DualPiece]:
        return dual_pieces(edges, self.plane.after, self.length, self.choices)

    def _enter(self, cluster: int, pieces: list[DualPiece]) -> None:
        super()._enter(cluster, pieces)
        for piece in pieces:
            self._border.add(piece, len(self.plane.after))

    def _leave(self, cluster: int) -> None:
        for piece in self.pieces[cluster]:
            self._border.remove(piece)
        super()._leave(cluster)

    def _replace(self, cluster: int, pieces: list[DualPiece]) -> None:
        super()._replace(cluster, pieces)
        for piece in pieces:
            self._border.replace(piece)

    def catch_up(self) -> None:
        super().catch_up()
        self._border.join(self.plane.after)

    def _search(self, x: int, y: int, bound: int, work: Work) -> Solution:
        ends = int(self.plane.leaving[x]) ^ 1, int(self.plane.leaving[y]) ^ 1
        known = self._known(x, y)
        known = replace(known, length=min(known.length, bound))  # the search will find a cut below `bound`
        return self._border.solve(ends, known, self.threads, work, for_flow=False)

    def _known(self, s: int, t: int) -> Solution:
        """Return the cheaper cut around one terminal. More than r edges are listed only if no cut is finite."""

        def star() -> Solution:
            from_s, from_t = (self.plane.rotation(np.array([vertex], np.int32)) for vertex in (s, t))
            return lighter_star(from_s, from_t, self.plane.tail, self.length, self.length)

        if self.plane.degree[[s, t]].max() <= self.partition.r:
            return star()
        return Solution(LIMIT, lambda: star().darts())
