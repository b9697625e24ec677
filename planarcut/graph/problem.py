"""The terms that reductions and solvers share: a Problem, its Solution, and the Solver protocol.

A reduction turns a problem into one that is easier to solve, with `Problem.reduced`. It also gives a *lift*, which
turns a solution of the new problem into one of the old. docs/architecture.md follows a query from end to end.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.support.arrays import Array
from planarcut.support.work import Work

INNER, SOURCE, SINK = 0, 1, 2  # the roles of vertices

Positions = Sequence[int] | Array
Deferred = Callable[[], Array]


@dataclass
class Solution:
    """A minimum cut of `length` units. A length of LIMIT or more says only that no cut is shorter.

    The arrays are computed on demand. A Cut keeps `darts` and `side`, so those two should hold on to little.
    """

    length: int
    darts: Deferred  # all that leave the source's side
    flow: Deferred | None = None  # on each edge. It is called at most once, and only if 0 < length < LIMIT
    side: Deferred | None = None  # a mask of the source's side. In the plane it may be left to follow from the darts
    vertices: Array | None = None  # those that the cut takes at their own capacity
    acyclic: bool = False  # whether the flow is already free of circulations
    nearest_side: Callable[[str], Array] | None = None  # given by a solver that has a residual graph to search
    method: str = ""  # set by the caller of the solver

    @classmethod
    def of_side(cls, length: int, topology: Topology, side: Deferred, flow: Deferred | None = None) -> "Solution":
        return cls(length, lambda: topology.leaving(side()), flow, side)

    @classmethod
    def of_residual(
        cls, length: int, topology: Topology, nearest_side: Callable[[str], Array], acyclic_flow: Deferred
    ) -> "Solution":
        return cls(
            length, lambda: topology.leaving(nearest_side("source")), acyclic_flow, None, None, True, nearest_side
        )

    def flow_through(self, convert: Callable[[Array], Array]) -> Deferred | None:
        """Return the deferred flow of a lifted solution."""
        flow = self.flow
        return flow and (lambda: convert(flow()))


class PotentialOverflowError(ArithmeticError):
    """A planar flow winds round the source so many times that its potential overflows. A coarser unit is needed."""


Lift = Callable[[Solution], Solution]


@dataclass
class Problem:
    """Separate the sources and supplies from the sinks and demands. `lifts` lead back to the user's, in order."""

    graph: IntegerGraph
    sources: Positions
    sinks: Positions
    needs_flow: bool = False
    lifts: tuple[Lift, ...] = ()
    _role: Array | None = field(default=None, init=False)

    @property
    def has_sets(self) -> bool:
        return len(self.sources) + len(self.sinks) > 2

    @property
    def role(self) -> Array:
        """Each vertex's role. This takes linear time, which a query about two vertices need not spend."""
        if self._role is None:
            self._role = roles(self.graph.n, self.sources, self.sinks)
        return self._role

    def reduced(self, graph: IntegerGraph, sources: Positions, sinks: Positions, lift: Lift) -> "Problem":
        return Problem(graph, sources, sinks, self.needs_flow, (lift, *self.lifts))


# A solver takes a problem, a number of threads and the counts to add its work to. It returns None if it gives up.
Solver = Callable[[Problem, int, Work], Solution | None]


def as_tuple(positions: Positions) -> tuple[int, ...]:
    return tuple(positions.tolist() if isinstance(positions, np.ndarray) else positions)


def roles(n: int, sources: Positions, sinks: Positions) -> Array:
    role = np.zeros(n, np.uint8)
    role[np.asarray(sources, np.intp)], role[np.asarray(sinks, np.intp)] = SOURCE, SINK
    return role


def served_locally(amounts: tuple[Array, Array], role: Array) -> Array:
    """Return what each vertex sends to itself. A source has an unlimited supply, and a sink an unlimited demand."""
    supply, demand = amounts
    return np.where(role == SOURCE, demand, np.where(role == SINK, supply, np.minimum(supply, demand)))
