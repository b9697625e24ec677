"""Chooses the reductions and the solver for a problem, by its properties and the caller's options.

Modules are imported where they are first needed, because on a small graph importing takes longer than solving.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.graph.embedding import Embedding
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.lattice import FullLattice, PartialLattice
from planarcut.graph.problem import Problem, Solution, Solver
from planarcut.planar.choices import FAST, PAPER
from planarcut.questions.head_start import has_head_start, linear_budget
from planarcut.questions.request import Request
from planarcut.support.cache import cached
from planarcut.support.phases import phase

if TYPE_CHECKING:
    from planarcut.clusters.clustered import Clustered
    from planarcut.residual.solver import Attempt

# On a grid that is narrower, smaller or emptier than this, pseudoflow is faster than `lattice`.
LEAST_SIDE, LEAST_CELLS, LEAST_FILLED = 8, 1000, 0.25


class Route(NamedTuple):
    method: str
    solver: Solver
    problem: Problem  # after the reductions


class _Turns:
    """Makes the routes by pseudoflow for one problem. Each goes on where the last one stopped."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._begun: tuple[Attempt, Problem] | None = None

    def route(self, budget: float = math.inf) -> Route:
        from planarcut.residual.solver import Attempt

        attempt, reduced = self._begun = self._begun or (Attempt(), _for_pseudoflow(self._problem))
        return Route("pseudoflow", partial(attempt.solve, budget=budget), reduced)


def plan(problem: Problem, request: Request, unit: int) -> Iterator[Route]:
    """Yield the routes to try, best first. A route is prepared only when those before it have given up."""
    pseudoflow = _Turns(problem)
    if request.method == "auto" and has_head_start(problem):
        yield pseudoflow.route(linear_budget(problem))

    plane = None if request.method == "pseudoflow" else _in_the_plane(problem, request.wants_flow)
    if request.planar_only and (plane is None or plane.graph.directed):
        raise request.refusal(request.plane(unit), problem.role)
    if plane is not None and plane.graph.directed:
        yield _planar_route(plane, request, unit, is_last_turn=False)
        yield pseudoflow.route(linear_budget(problem))
    if plane is not None:
        pseudoflow = pseudoflow if plane.graph.directed else _Turns(problem)  # free the memory of a head start
        yield _planar_route(plane, request, unit, is_last_turn=True)

    if request.method == "auto" and (filled := _on_a_lattice(problem)) is not None:
        from planarcut.pixels import solver as lattice

        yield Route("lattice", lattice.solve, filled)

    yield (last := pseudoflow.route())

    from planarcut.reductions.join_terminals import funnel
    from planarcut.residual.solver import solve

    yield Route("pseudoflow", solve, funnel(last.problem))


def _on_a_lattice(problem: Problem) -> Problem | None:
    """Reduce a problem to one on a full lattice, if it lies on one that the solver `lattice` takes and pays on."""
    topology = problem.graph.topology
    whole = topology.whole if isinstance(topology, PartialLattice) else topology
    if not isinstance(whole, FullLattice) or any(whole.periodic) or problem.graph.limits is not None:
        return None
    if min(whole.shape) < LEAST_SIDE or topology.n < max(LEAST_CELLS, LEAST_FILLED * whole.n):
        return None
    if not isinstance(topology, PartialLattice):
        return problem
    from planarcut.reductions.fill_lattice import fill_lattice

    return fill_lattice(problem, topology)


def _for_pseudoflow(problem: Problem) -> Problem:
    """Reduce a problem to one whose vertices have neither limits nor amounts, and to a smaller one if that pays."""
    from planarcut.reductions.eliminate import eliminate, is_like_roads

    if problem.graph.amounts:
        from planarcut.reductions.amounts import attach_terminals, serve_locally

        problem = serve_locally(problem)
    if (limits := problem.graph.limits) is not None:
        if not (problem.needs_flow or problem.graph.amounts or (limits & (LIMIT - 1)).any()):  # each is 0 or LIMIT
            return eliminate(problem)
        from planarcut.reductions.split_vertices import split_vertices

        problem = split_vertices(problem)
    if problem.graph.amounts:
        problem = attach_terminals(problem)
    return eliminate(problem) if not problem.needs_flow and is_like_roads(problem.graph) else problem


def _in_the_plane(problem: Problem, wants_flow: bool) -> Problem | None:
    """Reduce a problem to one between two vertices of a plane graph, if that is possible."""
    topology = problem.graph.topology
    if problem.graph.limits is not None or problem.graph.amounts or topology.not_planar:
        return None
    if not isinstance(topology, Embedding):
        from planarcut.reductions.embed import embed
        from planarcut.reductions.join_terminals import surely_cross

        if (problem.has_sets and surely_cross(problem)) or (embedded := embed(problem)) is None:
            return None
        problem = embedded
    if not problem.has_sets:
        return problem
    from planarcut.reductions.join_terminals import contract, tie

    with phase("join terminals"):
        return (None if wants_flow else tie(problem)) or contract(problem)


def _planar_route(problem: Problem, request: Request, unit: int, is_last_turn: bool) -> Route:
    graph, component = problem.graph, problem.graph.embedding.component
    method = "sweeps" if graph.directed else "clustered" if request.method == "clustered" else "reif"
    if component[problem.sources[0]] != component[problem.sinks[0]]:
        return Route(method, lambda *_: Solution(0, lambda: np.empty(0, np.int32)), problem)
    if graph.directed:
        from planarcut.planar import one_way

        return Route(method, partial(one_way.solve, is_last_turn=is_last_turn), problem)
    # The index is built for the first unit. In another, searching the whole dual costs far less than a second index.
    # Only `paper` builds one, to keep its bounds.
    if method == "clustered" and (unit == request.scaler.first_unit or request.paper):
        return Route(method, index_of(graph, request).solve, problem)
    from planarcut.planar import reif

    return Route(method, partial(reif.solve, choices=PAPER if request.paper else FAST), problem)


def index_of(graph: IntegerGraph, request: Request) -> "Clustered":
    """Return the index of an undirected plane graph. The graph keeps the last one that was built."""
    from planarcut.clusters.clustered import Clustered

    options = request.r, request.paper
    return cached(graph, "index", partial(Clustered, graph, *options, request.threads), options)
