"""Checks a flow, and with its cut proves both optimal.

No flow is greater than any cut, so a feasible flow with the value of a cut is maximum. A result that is not
marked exact may break capacities and conservation a little. Trimming those faults away loses at most their
sum, so the optimum lies between what is left of the flow and the cut, and both must agree with the value.
"""

from decimal import Decimal

import numpy as np

from planarcut.arrays import Array
from planarcut.verify.arithmetic import (
    INFINITY,
    TOLERANCE,
    agree,
    capacity_list,
    exactly,
    exceeding,
    multiples,
    scaled,
    shown,
)
from planarcut.verify.claims import (
    CutClaim,
    EdgeList,
    Graph,
    PathList,
    Verdict,
    WrongResultError,
    check_edges,
    name,
    refuse,
)
from planarcut.verify.connectivity import arc_on_cycle
from planarcut.verify.cuts import check_terminals, cut_capacity, cut_facts, mask, precision


def check_flow(graph: Graph, claim: CutClaim) -> Verdict:
    """Check a flow, its cut and any paths. Raises WrongResultError."""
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
        balance = np.zeros(graph.n, units.dtype)
        np.add.at(balance, flow.tails, units)
        np.subtract.at(balance, flow.heads, units)
        faults = _overflow(graph, flow, units, unit, allowed) + _leaks(graph, claim, balance, unit, allowed)
        sent = scaled(balance[mask(graph, claim.source)].sum(), unit)
        if not agree(claim.value, sent, claim.exact):
            raise WrongResultError(f"the value is {shown(claim.value)}, but the source sends {shown(sent)}")
        if not agree(claim.value, sent - faults, claim.exact):
            raise WrongResultError(f"the flow's small faults add up to {shown(faults)}, which is too much")
        if (arc := arc_on_cycle(graph.n, flow.tails, flow.heads)) is not None:
            raise WrongResultError(f"the flow has a circulation, through edge {flow.ids[arc]}")
        facts = [
            *cut_facts(graph, claim),
            "the flow keeps within the capacities, is conserved, and has no circulation",
            f"it carries the cut's value {precision(claim)}, and no flow can exceed a cut",
        ]
        if claim.paths is not None:
            _check_paths(graph, claim, flow, claim.paths)
            facts.append("the paths lead from source to sink, and add up to the flow on every edge")
        return Verdict(f"The flow is maximum and the cut is minimum, with value {shown(claim.value)}.", facts)


def _positive_multiples(edges: EdgeList, what: str) -> tuple[Array, int]:
    amounts = edges.amounts
    if amounts and not 0 < min(amounts) <= max(amounts) < INFINITY:
        amount = next(amount for amount in amounts if not 0 < amount < INFINITY)
        raise WrongResultError(f"{what} has the amount {shown(amount)}; each must be positive and finite")
    return multiples(amounts)


def _overflow(graph: Graph, flow: EdgeList, units: Array, unit: int, allowed: Decimal) -> Decimal:
    """Return the sum by which edges carry more than their capacities."""
    over = np.flatnonzero(exceeding(units, unit, graph.capacities, flow.ids))
    ids, amounts = flow.ids[over], [flow.amounts[i] for i in over.tolist()]
    limits = capacity_list(graph.capacities, ids)
    excess = [amount - limit for amount, limit in zip(amounts, limits, strict=True)]
    refuse(
        np.array([amount > allowed for amount in excess], bool),
        lambda i: f"edge {ids[i]} carries {shown(amounts[i])}, but its capacity is {shown(limits[i])}",
    )
    return sum(excess, Decimal(0))


def _leaks(graph: Graph, claim: CutClaim, balance: Array, unit: int, allowed: Decimal) -> Decimal:
    """Return the sum by which vertices other than the terminals are out of balance."""
    leak = np.where(mask(graph, np.concatenate([claim.source, claim.sink])), 0, np.abs(balance))
    refuse(
        leak > min(int(allowed.scaleb(-unit)), int(leak.max())),
        lambda x: (
            f"the flow is not conserved at {name(graph, x)}: {shown(scaled(leak[x], unit))} more "
            + ("leaves than enters" if balance[x] > 0 else "enters than leaves")
        ),
    )
    return scaled(sum(leak[leak != 0].tolist()), unit)


def _check_paths(graph: Graph, claim: CutClaim, flow: EdgeList, paths: PathList) -> None:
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
    units, _ = multiples([*flow.amounts, *steps.amounts])
    left = np.zeros(len(graph.u), units.dtype)
    left[flow.ids] = units[: len(flow.ids)]
    np.subtract.at(left, steps.ids, np.repeat(units[len(flow.ids) :], lengths))
    refuse(left != 0, lambda edge: f"the paths do not add up to the flow on edge {edge}")
