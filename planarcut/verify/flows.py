"""Checks a flow, and with its cut proves both optimal.

No flow is greater than any cut, so a feasible flow with the value of a cut is maximum. A result that is not
marked exact may break capacities and conservation a little. Trimming those faults away loses at most their
sum, so the optimum lies between what is left of the flow and the cut, and both must agree with the value.
"""

from decimal import Decimal

import numpy as np

from planarcut.support.arrays import Array
from planarcut.verify.arithmetic import INFINITY, TOLERANCE, agree, exactly, multiples, precision, scaled, shown
from planarcut.verify.claims import (
    CutClaim,
    EdgeList,
    Graph,
    PathList,
    Verdict,
    WrongResultError,
    check_edges,
    mask,
    refuse,
)
from planarcut.verify.connectivity import arc_on_cycle
from planarcut.verify.feasibility import measure_flow
from planarcut.verify.separation import check_terminals, cut_capacity, cut_facts


def check_flow(graph: Graph, claim: CutClaim) -> Verdict:
    """Prove a flow maximum and its cut minimum, and check any paths. No solver is needed.

    Takes linear time. The graph may be directed, have crossings, and have capacities on its vertices.

    Parameters
    ----------
    graph : Graph
    claim : CutClaim
        With a `flow`.

    Returns
    -------
    Verdict

    Raises
    ------
    WrongResultError
        If the flow exceeds a capacity, is not conserved or has a circulation, if the cut is no cut, or if
        their values differ.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> graph = PlanarGraph.from_arrays(2, [0], [1], [3])
    >>> edge = EdgeList(np.array([0]), np.array([0]), np.array([1]), [3])
    >>> check_flow(graph, CutClaim(np.array([0]), np.array([1]), 3, True, cut=edge, flow=edge)).headline
    'The flow is maximum and the cut is minimum, with value 3.'
    """
    if (flow := claim.flow) is None:
        raise WrongResultError("it has no flow")
    with exactly():
        if claim.value == INFINITY:
            raise WrongResultError("the value of a flow cannot be inf")
        check_terminals(graph, claim)
        capacity = cut_capacity(graph, claim)
        check_edges(graph, flow, "the flow")
        units, unit = _positive_multiples(flow, "the flow")
        allowed = Decimal(0) if claim.exact else TOLERANCE * capacity
        sent, faults = measure_flow(graph, claim.source, claim.sink, flow, units, unit, allowed)
        if not agree(claim.value, sent, claim.exact):
            raise WrongResultError(f"the value is {shown(claim.value)}, but the source sends {shown(sent)}")
        if not agree(claim.value, sent - faults, claim.exact):
            raise WrongResultError(f"the flow's small faults add up to {shown(faults)}, which is too much")
        if (arc := arc_on_cycle(graph.n, flow.tails, flow.heads)) is not None:
            raise WrongResultError(f"the flow has a circulation, through edge {flow.ids[arc]}")
        facts = [
            *cut_facts(graph, claim),
            "the flow keeps within the capacities, is conserved, and has no circulation",
            f"it carries the cut's value {precision(claim.exact)}, and no flow can exceed a cut",
        ]
        if claim.paths is not None:
            _check_paths(graph, claim, flow, claim.paths, allowed)
            facts.append("the paths lead from source to sink, and add up to the flow on every edge")
        return Verdict(f"The flow is maximum and the cut is minimum, with value {shown(claim.value)}.", facts)


def _positive_multiples(edges: EdgeList, what: str) -> tuple[Array, int]:
    amounts = edges.amounts
    if amounts and not 0 < min(amounts) <= max(amounts) < INFINITY:
        amount = next(amount for amount in amounts if not 0 < amount < INFINITY)
        raise WrongResultError(f"{what} has the amount {shown(amount)}; each must be positive and finite")
    return multiples(amounts)


def _check_paths(graph: Graph, claim: CutClaim, flow: EdgeList, paths: PathList, allowed: Decimal) -> None:
    steps, lengths = paths
    refuse(lengths < 1, lambda path: f"path {path} has no edge")
    check_edges(graph, steps, "a path", repeats=True)
    _positive_multiples(steps, "a path")
    last = np.cumsum(lengths) - 1
    starts, ends = steps.tails[last - lengths + 1], steps.heads[last]
    refuse(~mask(graph, claim.source)[starts], lambda path: f"path {path} does not start at a source")
    refuse(~mask(graph, claim.sink)[ends], lambda path: f"path {path} does not end at a sink")
    broken = steps.heads[:-1] != steps.tails[1:]
    broken[last[:-1]] = False
    refuse(broken, lambda step: f"a path breaks off after edge {steps.ids[step]}")
    tail = np.full(len(graph.u), -1)
    tail[flow.ids] = flow.tails
    refuse(tail[steps.ids] != steps.tails, lambda i: f"a path takes edge {steps.ids[i]} where no flow goes")
    # As the flow has no cycle, a path now takes an edge at most once, and no sum below can overflow.
    units, unit = multiples([*flow.amounts, *steps.amounts])
    left = np.zeros(len(graph.u), units.dtype)
    left[flow.ids] = units[: len(flow.ids)]
    np.subtract.at(left, steps.ids, np.repeat(units[len(flow.ids) :], lengths))
    if scaled(sum(np.abs(left[left != 0]).tolist()), unit) > allowed:
        raise WrongResultError(f"the paths do not add up to the flow on edge {np.abs(left).argmax()}")
