"""Proves, for many pairs at once, that no cut between a pair is cheaper than its demand.

Pairs are taken in order of falling demand. Each vertex starts in a class of its own, and proving a pair merges its two
classes. No cut that is cheaper than the current demand splits a class, so it is enough to find a flow from x to any
members of y's class. As the classes grow, these flows become short.

In a directed graph that holds only if all pairs have the same source, or all the same sink. A cheap cut that parts any
pair then has the whole of that vertex's class on one side.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from planarcut.graph.capacities import INFINITE
from planarcut.support.arrays import Array
from planarcut.support.phases import advance
from planarcut.verify.arithmetic import INFINITY, TOLERANCE, agree, capacity_multiples, shown
from planarcut.verify.bounds import Bounds, solver_bounds
from planarcut.verify.claims import FlowFinder, Graph, WrongResultError, name, reverse_capacities
from planarcut.verify.connectivity import components
from planarcut.verify.routing import BLOCKED, MOST, ROUTED, Router
from planarcut.verify.separation import leaving_capacity, unbounded

PASSES = 100  # a flow that needs more passes over all darts than this is left to the solver
MOST_DIGITS, LEAST_DIGITS = 18, 15  # the unit of routing is chosen to give a demand this many digits


class Proof(NamedTuple):
    """How many demands were neither proved nor refuted, and whether the others were met exactly."""

    unproved: int
    exact: bool


def prove_connected(
    graph: Graph, xs: Array, ys: Array, demands: Sequence[Decimal], exact: bool, solver: FlowFinder | None
) -> Proof:
    """Show that each xs[i] can send demands[i] to ys[i], or raise WrongResultError. Demands come in falling order."""
    reverse = reverse_capacities(graph)
    router = Router(graph.n, np.column_stack([graph.u, graph.v]).astype(np.int32).ravel(), reverse is not None)
    ways = graph.capacities, graph.capacities if reverse is None else reverse
    endless = (ways[0].digits == INFINITE) & (ways[1].digits == INFINITE)
    unlimited = components(graph.n, graph.u[endless], graph.v[endless]).tolist()
    finest, budget = min(int(way.exponent.min(initial=0)) for way in ways), PASSES * 2 * len(graph.u)
    unit: int | None = None
    unproved, met, latest, wanted = 0, True, INFINITY, 0
    for at, (x, y, demand) in enumerate(zip(xs.tolist(), ys.tolist(), demands, strict=True)):
        if not at % 1024:
            advance(at, len(xs))
        if unlimited[x] == unlimited[y]:
            router.join(x, y)
            continue
        if demand == INFINITY:
            raise WrongResultError(f"no path of infinite edges joins {name(graph, x)} and {name(graph, y)}")
        if demand == 0:
            break
        if demand != latest:
            if unit is None or (unit > finest and demand.adjusted() < unit + LEAST_DIGITS):
                unit = max(finest, demand.adjusted() + 1 - MOST_DIGITS)
                along = capacity_multiples(graph.capacities, unit, MOST)
                against = along if reverse is None else capacity_multiples(reverse, unit, MOST)
                lengths = np.column_stack([along, against])
                router.reset(lengths.ravel())
            # Capacities that were rounded down, like a claim that is not exact, may fall short by a little.
            whole = exact and unit == finest
            wanted = math.ceil(demand.scaleb(-unit) * (1 if whole else 1 - TOLERANCE / 2))
            if latest == INFINITY:
                _join_along(graph, router, np.minimum(along, against) >= wanted)
            latest, met = demand, met and whole
        if (outcome := router.route(x, y, wanted, budget)) != ROUTED:
            if outcome == BLOCKED:
                _refute(graph, router.blocked_side(), demand, exact)
            ends, bounds = (np.array([x]), np.array([y])), Bounds(Decimal(0), INFINITY)
            if reverse is not None and unbounded(graph, *ends):
                bounds = Bounds(INFINITY, INFINITY)
            elif solver is not None:
                bounds = solver_bounds(graph, *ends, solver)
            bounds.refuse_above(demand, exact, f"a cut of {shown(demand)}")
            if bounds.lower < demand and not agree(demand, bounds.lower, exact=False):
                unproved += 1
                router.reset(lengths.ravel())
                continue
            met = met and bounds.lower >= demand
        router.join(x, y)
    return Proof(unproved, met)


def _join_along(graph: Graph, router: Router, heavy: Array) -> None:
    """Merge the ends of each edge that can carry the demand alone, which saves long searches along such edges."""
    for x, root in enumerate(components(graph.n, graph.u[heavy], graph.v[heavy]).tolist()):
        router.join(x, root)


def _refute(graph: Graph, side: Array, demand: Decimal, exact: bool) -> None:
    """Raise if the cut round `side`, which separates the current pair, is cheaper than the demand."""
    cost = leaving_capacity(graph, side)
    if cost < demand and not agree(demand, cost, exact):
        is_small = 2 * side.sum() <= graph.n
        inside = np.flatnonzero(side if is_small else ~side)
        edges = "edges round" if reverse_capacities(graph) is None else "arcs out of" if is_small else "arcs into"
        others = f" and {len(inside) - 1:,} more" * (len(inside) > 1)
        raise WrongResultError(
            f"a cut of {shown(demand)} is not minimum: the {edges} {name(graph, inside[0])}{others} "
            f"add up to {shown(cost)}"
        )
