"""Checks a cut, and proves it minimum: by the flow that comes with it, or else by one that is found afterwards."""

from collections.abc import Collection
from decimal import Decimal

import numpy as np

from planarcut.verify.amounts import amounts_of
from planarcut.verify.arithmetic import INFINITY, TOLERANCE, agree, exactly, precision, shown
from planarcut.verify.bounds import solver_bounds
from planarcut.verify.claims import (
    CutClaim,
    FlowFinder,
    Graph,
    Verdict,
    WrongResultError,
    check_only_edges,
    has_amounts,
    mask,
    reverse_capacities,
    unchecked,
)
from planarcut.verify.demands import prove_connected
from planarcut.verify.flows import CUT_FIELDS, FLOW_FIELDS, flow_facts
from planarcut.verify.left_overs import can_be_left, claimed_left_overs, misstatement
from planarcut.verify.separation import (
    check_terminals,
    cut_capacity,
    cut_facts,
    leaving_capacity,
    unbounded,
    unlimited_reach,
)

_FREE = "no cut can cost less than nothing"


def check_cut(graph: Graph, claim: CutClaim, solver: FlowFinder | None = None) -> Verdict:
    """Check a cut between two sets of vertices and, given a solver, prove it minimum.

    Takes linear time, beside one call of the solver. The graph may be directed, have crossings, and have capacities
    and amounts on its vertices. If the solver's flow leaves other amounts over than are claimed, up to three more calls
    decide whether another maximum flow leaves those.

    Parameters
    ----------
    graph : Graph
    claim : CutClaim
        If it has a flow or paths, they are checked as in `check_flow`, and prove the cut minimum with no solver.
    solver : callable, optional
        `solver(graph, sources, sinks)` returns a Flow, as `planarcut.max_flow` does. It is not trusted: its flow
        is checked here, so a faulty one cannot make a wrong cut pass for minimum.

    Returns
    -------
    Verdict
        With nothing in `not_shown` if the cut is proved minimum.

    Raises
    ------
    WrongResultError
        If the edges do not separate the terminals or do not add up to the value, if a cheaper cut turns up, or if
        a flow, a path or a left-over is wrong.

    Examples
    --------
    >>> from planarcut import PlanarGraph, max_flow
    >>> from planarcut.verify import EdgeList
    >>> graph = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 5])
    >>> claim = CutClaim(np.array([0]), np.array([2]), 3, True, EdgeList(*np.array([[0], [0], [1]]), [3]))
    >>> check_cut(graph, claim).headline
    'The cut is valid, with value 3.'
    >>> check_cut(graph, claim, max_flow).headline
    'The cut is minimum, with value 3.'
    """
    with exactly():
        check_terminals(graph, claim)
        if carried := flow_facts(graph, claim):
            return _minimum(claim, [*cut_facts(graph, claim), *carried], checked=FLOW_FIELDS)
        if claim.value == INFINITY:
            ends = "an unlimited supply to an unlimited demand" if has_amounts(graph) else "a source to a sink"
            if not unbounded(graph, claim.source, claim.sink):
                raise WrongResultError(f"the value is inf, but no path of infinite edges joins {ends}")
            return _infinite(graph, claim, f"a path of infinite edges joins {ends}")
        capacity, facts, left = cut_capacity(graph, claim), cut_facts(graph, claim), claimed_left_overs(graph, claim)
        if capacity == 0 and not (left and solver):
            return _minimum(claim, [*facts, _FREE])
        plain_cuts = ("source", mask(graph, claim.source)), ("sink", ~mask(graph, claim.sink))
        for role, side in () if has_amounts(graph) else plain_cuts:
            bound = leaving_capacity(graph, side)
            if bound < capacity and not agree(capacity, bound, claim.exact):
                raise WrongResultError(f"the cut is not minimum: the edges at the {role} add up to {shown(bound)}")
        if solver is None:
            return _valid(claim, facts, "that no cut is cheaper; to prove that, verify the result of maxflow")
        bounds = solver_bounds(graph, claim.source, claim.sink, solver)
        bounds.refuse_above(capacity, claim.exact, "the cut")
        if not agree(capacity, bounds.lower, exact=False):
            return _valid(claim, facts, f"that no cut is cheaper: the solver's flow proves only {shown(bounds.lower)}")
        met = bounds.lower == capacity
        fact = f"a flow from a solver, checked here, carries that value {precision(met)}, and no flow can exceed a cut"
        allowed = Decimal(0) if claim.exact else TOLERANCE * capacity
        same = (met or not claim.exact) and bounds.delivery and not misstatement(graph, left, bounds.delivery, allowed)
        if left and (same or can_be_left(graph, claim, left, capacity, allowed, solver)):
            leaving = f"a maximum flow leaves {' and '.join(left)} just what is listed"
            return _minimum(claim, [*facts, fact, leaving], met, checked=FLOW_FIELDS)
        return _minimum(claim, [*facts, fact], met)


def check_global_cut(graph: Graph, claim: CutClaim, solver: FlowFinder | None = None) -> Verdict:
    """Prove that no cut of a graph, between any two vertices, is cheaper than the one claimed.

    The vertices are taken in a random but fixed order, and each sends the cut's value to those before it. In a
    directed graph each also receives it. The checker finds these flows itself, and typically needs about m log n steps
    for all.

    Parameters
    ----------
    graph : Graph
    claim : CutClaim
        Its `source` and `sink` are vertices on the two sides. A flow or paths between them are checked as in
        `check_flow`.
    solver : callable, optional
        As for `check_cut`. It is asked only for a flow that the checker's plain search finds too slowly.

    Returns
    -------
    Verdict

    Raises
    ------
    WrongResultError
        If the cut is no cut of that value, if there is a cheaper one, or if a flow or a path is wrong.
    InputError
        If the graph has capacities or amounts on its vertices.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> from planarcut.verify import EdgeList
    >>> graph = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [3, 5])
    >>> claim = CutClaim(np.array([0]), np.array([2]), 3, True, EdgeList(*np.array([[0], [0], [1]]), [3]))
    >>> check_global_cut(graph, claim).headline
    'The cut is the cheapest of all, with value 3.'
    """
    check_only_edges(graph, "a global cut")
    with exactly():
        check_terminals(graph, claim)
        carried = flow_facts(graph, claim)
        if claim.value == INFINITY:
            root = claim.source[:1]
            seeds = amounts_of(graph, root, root)[0]
            if not all(unlimited_reach(graph, seeds, root, root, backwards).all() for backwards in (False, True)):
                raise WrongResultError("the value is inf, but infinite edges do not connect all vertices")
            return _infinite(graph, claim, "infinite edges connect all vertices")
        capacity, facts = cut_capacity(graph, claim), [*cut_facts(graph, claim), *carried]
        if capacity == 0:
            return _minimum(claim, [*facts, _FREE], rank="the cheapest of all")
        order, directed = np.random.default_rng(0).permutation(graph.n), reverse_capacities(graph) is not None
        ends, demands = (order[1:], np.full(graph.n - 1, order[0])), [capacity] * (graph.n - 1)
        ways = (ends, ends[::-1])[: 1 + directed]
        proofs = [prove_connected(graph, xs, ys, demands, claim.exact, solver) for xs, ys in ways]
        if unproved := sum(proof.unproved for proof in proofs):
            return _valid(claim, facts, f"that no cut is cheaper: {unproved:,} of the flows were not found")
        met, back = all(proof.exact for proof in proofs), " and receive it from them" * directed
        fact = f"in some order, each vertex can send that value to those before it{back}, {precision(met)}"
        return _minimum(claim, [*facts, fact], met, "the cheapest of all")


def _minimum(
    claim: CutClaim, facts: list[str], exact: bool = True, rank: str = "minimum", checked: Collection[str] = CUT_FIELDS
) -> Verdict:
    gaps = ["that no cut is cheaper by less than one part in 1e9"] * (claim.exact and not exact)
    return Verdict(f"The cut is {rank}, with value {shown(claim.value)}.", facts, [*gaps, *unchecked(claim, checked)])


def _valid(claim: CutClaim, facts: list[str], gap: str) -> Verdict:
    return Verdict(f"The cut is valid, with value {shown(claim.value)}.", facts, [gap, *unchecked(claim, CUT_FIELDS)])


def _infinite(graph: Graph, claim: CutClaim, reason: str) -> Verdict:
    if len(claim.cut.ids) or claim.side is not None or (claim.vertices is not None and len(claim.vertices)):
        cut_capacity(graph, claim)
    return Verdict("No finite cut exists.", [reason], unchecked(claim, CUT_FIELDS))
