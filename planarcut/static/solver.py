"""What the methods share: the steps from a pair of vertices to a Cut or a Flow."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cache

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.graph.capacities import INFINITY, LIMIT
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.results import Cut, Flow
from planarcut.graph.scaling import Scaled, solve_at_scale
from planarcut.phases import phase
from planarcut.static.circulation import remove_circulations
from planarcut.static.potential import PotentialOverflowError
from planarcut.static.region import Work


@dataclass
class Attempt:
    """A minimum cut in whole units. `darts` lists it on demand; `flow`, if it was asked for, fills it."""

    length: int
    darts: Callable[[], Array]
    flow: Callable[[], Array] | None = None


def lighter_star(stars: tuple[Array, Array], tail: Array, lengths: Callable[[Array], Array]) -> Attempt:
    """Return the cheaper of the cuts round s and round t, given the darts that leave each."""
    cuts = [darts[tail[darts] != tail[darts ^ 1]] ^ flip for flip, darts in enumerate(stars)]
    totals = [min(sum(lengths(darts >> 1).tolist()), LIMIT) for darts in cuts]
    return Attempt(min(totals), lambda: cuts[totals[1] < totals[0]])


class Solver(ABC):
    """Answers queries on one graph, from any number of threads. It does not keep the graph alive."""

    method: str

    def __init__(self, graph: PlanarGraph) -> None:
        self.embedding, self.capacities = graph.embedding, graph.capacities
        self.unit = graph.unit

    @abstractmethod
    def attempt(self, s: int, t: int, unit: int, threads: int, work: Work, for_flow: bool) -> Attempt:
        """Solve for two vertices of one component, with lengths in units of 10**unit."""

    def lighter_terminal(self, s: int, t: int, unit: int) -> Attempt:
        stars = self.embedding.darts_of(s), self.embedding.darts_of(t)
        return lighter_star(stars, self.embedding.tail, lambda edges: self.capacities.take(edges).lengths(unit))

    def min_cut(self, graph: PlanarGraph, s: int, t: int, threads: int) -> Cut:
        work = Work()
        with phase("cut"):
            scaled = self._solve(s, t, threads, work, for_flow=False)
        darts = scaled.attempt.darts
        return Cut(graph, [s], [t], scaled.value, scaled.exact, self.method, darts, asdict(work))

    def max_flow(self, graph: PlanarGraph, s: int, t: int, threads: int) -> Flow:
        work = Work()
        with phase("cut"):
            scaled = self._solve(s, t, threads, work, for_flow=True)
        if scaled.value == INFINITY:
            raise InputError("there is no maximum flow: a path of infinite capacity joins source and sink")
        attempt, unit, exact = scaled.attempt, scaled.unit, scaled.exact
        with phase("flow"):
            while True:
                try:
                    flow = attempt.flow() if attempt.length and attempt.flow else np.zeros(graph.m, np.int64)
                    break
                except PotentialOverflowError:
                    unit, exact = unit + 1, False
                    attempt = self.attempt(s, t, unit, threads, work, for_flow=True)
        attempt.flow = None  # it holds a potential, which is as large as the next search
        if attempt.length:
            with phase("remove circulations"):
                darts = attempt.darts()
                remove_circulations(self.embedding, flow, darts[np.abs(flow[darts >> 1]).argmax()])
        cut = Cut(graph, [s], [t], scaled.value, exact, self.method, scaled.attempt.darts(), asdict(work))
        return Flow(cut, flow, unit)

    def _solve(self, s: int, t: int, threads: int, work: Work, for_flow: bool) -> Scaled[Attempt]:
        if self.embedding.component[s] != self.embedding.component[t]:
            return Scaled(Attempt(0, lambda: np.empty(0, np.int32)), 0, 0, True)

        def solve(unit: int) -> Attempt:
            attempt = self.attempt(s, t, unit, threads, work, for_flow)
            attempt.darts = cache(attempt.darts)
            return attempt

        return solve_at_scale(self.capacities, self.unit, solve, lambda found: self.capacities.take(found.darts() >> 1))
