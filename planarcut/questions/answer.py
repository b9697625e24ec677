"""Answers one question. What all methods need is done here: units, `nearest`, circulations, overflow and the result."""

from functools import partial

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.base import BaseGraph, Sets, listed_darts, priced
from planarcut.graph.capacities import INFINITY, LIMIT, Capacities
from planarcut.graph.problem import PotentialOverflowError, Problem, Solution
from planarcut.graph.results import Cut, Flow
from planarcut.graph.scaling import solve_at_scale
from planarcut.questions.plan import plan
from planarcut.questions.request import Request
from planarcut.support.arrays import Array, Once
from planarcut.support.phases import phase
from planarcut.support.threads import building_threads
from planarcut.support.work import Work


def answer(request: Request, ends: Sets) -> Cut | Flow:
    """Return a Cut or a Flow. `solve_at_scale` calls `_solve` again if a unit overflows or is too coarse."""
    graph, scaler, work = request.graph, request.scaler, Work()
    solve = partial(_solve, request, ends, work)
    finest = partial(scaler.finest_unit_between, *ends) if len(ends[0]) + len(ends[1]) > 2 else None
    with building_threads(request.threads):
        scaled = solve_at_scale(scaler, scaler.first_unit, solve, partial(_true_capacities, graph), finest)
        solution, unit, flow = scaled.solution, scaled.unit, None
        if request.wants_flow and scaled.value == INFINITY:
            raise no_maximum_flow(graph)
        with_flow = solution
        while request.wants_flow and flow is None:
            assert with_flow.flow is not None
            try:
                flow = with_flow.flow()
            except PotentialOverflowError:
                # Keep the cut. Find the flow again in a coarser unit, in which it may fall a little short of the cut.
                unit += 1
                with_flow = solve(unit)
    exact, find_darts = scaled.exact and unit == scaled.unit, solution.darts
    darts = (lambda: listed_darts(graph, find_darts())) if graph.directed else find_darts
    cut = Cut(graph, *ends, scaled.value, exact, solution.method, darts, vars(work), solution.side, solution.vertices)
    return cut if flow is None else Flow(cut, flow, unit)


def _solve(request: Request, ends: Sets, work: Work, unit: int) -> Solution:
    problem = Problem(request.scaler.at(unit), *ends, request.wants_flow or bool(request.nearest))
    return solve_problem(problem, request, work, unit)


def solve_problem(problem: Problem, request: Request, work: Work, unit: int) -> Solution:
    """Solve by the first route that does not give up, and lift the solution to the problem's own graph."""
    prefix = ""
    for method, solver, reduced in plan(problem, request, unit):
        with phase("cut"):
            if (solution := solver(reduced, request.threads, work)) is None:
                continue
            try:
                solution = _completed(reduced, solution, request)
            except PotentialOverflowError:
                # The flow that `nearest` needs overflowed. A coarser unit could change the ties, so try the next route.
                prefix = f"{method}+"
                continue
            for lift in reduced.lifts:
                solution = lift(solution) if solution.length < LIMIT else solution
            if solution.length >= LIMIT:
                solution = _any_cut(problem, request.nearest)
        solution.darts, solution.method = Once(solution.darts), prefix + method
        return solution
    raise AssertionError("the last route never gives up")


def _completed(problem: Problem, solution: Solution, request: Request) -> Solution:
    """Replace the cut by the `nearest` one, if that was asked for, and remove the flow's circulations."""
    length, graph, nearest = solution.length, problem.graph, request.nearest
    if length >= LIMIT or not (problem.needs_flow or solution.nearest_side):
        return solution

    @Once
    def any_flow() -> Array:
        with phase("flow"):
            return solution.flow() if length and solution.flow else np.zeros(graph.m, np.int64)

    def acyclic_flow() -> Array:
        flow = any_flow()
        if length and not solution.acyclic:
            from planarcut.planar.circulation import remove_circulations

            with phase("remove circulations"):
                darts = solution.darts()
                remove_circulations(graph.embedding, flow, darts[np.abs(flow[darts >> 1]).argmax()], request.threads)
        return flow

    solution.darts = Once(solution.darts)
    if solution.nearest_side:
        side = solution.nearest_side(nearest or "source")
    elif nearest:
        from planarcut.residual.sides import side_of_flow

        side = side_of_flow(problem, any_flow(), nearest)
    else:
        return Solution(length, solution.darts, acyclic_flow)
    return Solution.of_side(length, graph.topology, lambda: side, acyclic_flow)


def _any_cut(problem: Problem, nearest: str | None) -> Solution:
    """Every cut is at least LIMIT long, so return the one around the sources, or around the sinks."""
    from planarcut.residual.sides import side_in_residual

    side = side_in_residual(problem.role, None, nearest or "source")
    return Solution.of_side(LIMIT, problem.graph.topology, lambda: side)


def _true_capacities(graph: BaseGraph, solution: Solution) -> Capacities:
    side = solution.side() if solution.side and graph.has_amounts else None
    return priced(graph, solution.darts(), solution.vertices, side)


def no_maximum_flow(graph: BaseGraph) -> InputError:
    ends = "an unlimited supply and an unlimited demand" if graph.has_amounts else "source and sink"
    return InputError(f"there is no maximum flow: a path of infinite capacity joins {ends}")
