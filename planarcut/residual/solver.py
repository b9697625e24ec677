"""The method "pseudoflow": a minimum cut and a maximum flow of any graph, between any two sets of vertices.

It starts from nearly the zero flow (start.py). A flow of a planar subgraph would be a warmer start, but costs more
than it saves.
"""

from functools import partial

import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.graph.problem import Problem, Solution
from planarcut.residual.graph import Residual
from planarcut.residual.pseudoflow import Pseudoflow
from planarcut.residual.recovery import Recovery
from planarcut.residual.sides import empty_residual, side_in_residual
from planarcut.residual.start import choose_start
from planarcut.residual.wave import Waves
from planarcut.support.arrays import Array
from planarcut.support.options import NEAREST
from planarcut.support.threads import checkpoint
from planarcut.support.work import Work

STEPS = 1 << 19  # that a kernel takes between two checks for Ctrl-C
USUAL_SCANS = 1.5  # of each vertex, times the square root of the number of vertices that start with excess


def solve(problem: Problem, threads: int, work: Work) -> Solution | None:
    """The vertices must have no limits or amounts. Give up only if the terminals' darts could overflow 64 bits."""
    return Attempt().solve(problem, threads, work)


class Attempt:
    """A run on one problem, which can stop at a budget and go on later."""

    _search: Pseudoflow | None = None

    def solve(self, problem: Problem, threads: int, work: Work, budget: float = np.inf) -> Solution | None:
        """Also give up once `budget` vertices have been scanned in all, or at once if that is unlikely to be enough."""
        if (search := self._search) is None:
            self._residual = residual = empty_residual(problem)
            self._offered, self._roots = residual.saturate(), choose_start(residual)
            self._search, self._waves = (search := Pseudoflow(residual)), Waves()
        if USUAL_SCANS * search.alive * self._roots**0.5 > budget:
            return None
        before, waves = search.scanned, self._waves.searches
        if not before:
            search.start()
        finished = False
        while not finished and search.scanned < budget:
            checkpoint()
            if search.is_exact and self._waves.make(self._residual, search.active, search.is_distant):
                search.start()
            else:
                finished = search.run(int(min(STEPS, budget - search.scanned)))
        work.vertices += search.scanned - before + search.far * (self._waves.searches - waves)
        if not finished:
            return None
        self._search = None
        return _solution(problem, self._residual, self._offered - self._residual.stranded())


def _solution(problem: Problem, residual: Residual, length: int) -> Solution | None:
    graph, nearest_side = problem.graph, partial(side_in_residual, problem.role, residual)
    if length < LIMIT and residual.most < LIMIT:
        # The terminals' darts were capped to avoid overflow. The answer stands unless a minimum cut has a capped dart.
        darts = np.asarray(residual.terminal_darts)
        capped = darts[graph.lengths(darts) > residual.most]
        if any((side[graph.tail[capped]] & ~side[graph.tail[capped ^ 1]]).any() for side in map(nearest_side, NEAREST)):
            return None

    def flow() -> Array:
        carried = np.zeros(graph.m, np.int64)
        residual.read_flow(carried)
        return recover_flow(graph.tail, carried, np.asarray(residual.excess), np.zeros(graph.n, np.int64))

    return Solution.of_residual(length, graph.topology, nearest_side, flow)


def recover_flow(tail: Array, carried: Array, excess: Array, net: Array) -> Array:
    """Turn a pseudoflow into a flow with no circulation, in place. The arguments are as for `Recovery.balance`."""
    cancel_cycles(len(excess), tail, carried).balance(excess, net)
    return carried


def cancel_cycles(n: int, tail: Array, carried: Array) -> Recovery:
    """Remove a flow's circulations, in place. The result has the vertices' topological `order`."""
    recovery = Recovery(n, tail, carried)
    while not recovery.cancel_cycles(STEPS):
        checkpoint()
    return recovery
