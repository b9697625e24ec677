"""Checks a cut.

The source side is the one listed, or else what the sources and the cut's `u` ends reach without crossing the
cut. The cut must be exactly the edges that leave that side, each with `u` inside.
"""

from decimal import Decimal

import numpy as np

from planarcut.arrays import Array
from planarcut.graph.capacities import INFINITE
from planarcut.verify.arithmetic import INFINITY, agree, capacity_list, exactly, shown, total
from planarcut.verify.claims import (
    CutClaim,
    Graph,
    Verdict,
    WrongResultError,
    check_edges,
    check_vertices,
    name,
    refuse,
)
from planarcut.verify.connectivity import reached


def check_cut(graph: Graph, claim: CutClaim) -> Verdict:
    """Check a cut that comes with no flow. Raises WrongResultError."""
    with exactly():
        check_terminals(graph, claim)
        if claim.value == INFINITY:
            return _check_infinite(graph, claim)
        capacity = cut_capacity(graph, claim)
        for role, terminals in ("source", claim.source), ("sink", claim.sink):
            inside = mask(graph, terminals)
            bound = total(graph.capacities, np.flatnonzero(inside[graph.u] != inside[graph.v]))
            if bound < capacity and not agree(capacity, bound, claim.exact):
                raise WrongResultError(f"the cut is not minimum: the edges at the {role} add up to {shown(bound)}")
        facts, value = cut_facts(graph, claim), shown(claim.value)
        if capacity == 0:
            return Verdict("The cut is minimum, with value 0.", [*facts, "no cut can cost less than nothing"])
        gap = "that no cut is cheaper; to prove that, verify the result of maxflow"
        return Verdict(f"The cut is valid, with value {value}.", facts, [gap])


def check_terminals(graph: Graph, claim: CutClaim) -> None:
    """Check that there are sources and sinks, and that no vertex is both."""
    for role, terminals in ("source", claim.source), ("sink", claim.sink):
        if not len(terminals):
            raise WrongResultError(f"it has no {role}")
        check_vertices(graph, terminals, f"the {role}")
    both = mask(graph, claim.source) & mask(graph, claim.sink)
    refuse(both, lambda vertex: f"{name(graph, vertex)} is both a source and a sink")


def cut_capacity(graph: Graph, claim: CutClaim) -> Decimal:
    """Check the cut's edges, its sides and the value, and return the true sum of its capacities."""
    check_edges(graph, claim.cut, "the cut")
    ids, _, _, claimed = claim.cut
    true = capacity_list(graph.capacities, ids)
    refuse(
        np.array([not agree(a, b, claim.exact) for a, b in zip(claimed, true, strict=True)], bool),
        lambda i: f"the cut gives edge {ids[i]} capacity {shown(claimed[i])}, but it has {shown(true[i])}",
    )
    _check_sides(graph, claim)
    capacity = sum(true, Decimal(0))
    if not agree(claim.value, capacity, claim.exact):
        raise WrongResultError(
            f"the value is {shown(claim.value)}, but the cut's capacities add up to {shown(capacity)}"
        )
    if claim.exact and capacity != INFINITY:
        refuse(
            np.isin(ids, graph.capacities.rounded),
            lambda i: f"it is marked exact, but the capacity of edge {ids[i]} has more digits than are kept",
        )
    return capacity


def cut_facts(graph: Graph, claim: CutClaim) -> list[str]:
    """Say what `cut_capacity` has shown."""
    source, sink = (
        name(graph, terminals[0]) + f" and {len(terminals) - 1:,} more" * (len(terminals) > 1)
        for terminals in (claim.source, claim.sink)
    )
    return [
        f"the cut is all the edges between two sides, and separates {source} from {sink}",
        f"its capacities are the graph's, and add up to the value {precision(claim)}",
    ]


def precision(claim: CutClaim) -> str:
    """Say how closely the numbers were held to account."""
    return "exactly" if claim.exact else "within 1e-9, relatively"


def mask(graph: Graph, vertices: Array) -> Array:
    """For each vertex, return whether it is one of those given."""
    chosen = np.zeros(graph.n, bool)
    chosen[vertices] = True
    return chosen


def _check_sides(graph: Graph, claim: CutClaim) -> None:
    ids, tails, heads, _ = claim.cut
    kept = np.ones(len(graph.u), bool)
    kept[ids] = False
    u, v = graph.u[kept], graph.v[kept]
    refuse(
        reached(graph.n, u, v, claim.source)[claim.sink],
        lambda i: f"without the cut's edges, the sink {name(graph, claim.sink[i])} can still be reached",
    )
    if claim.side is None:
        side = reached(graph.n, u, v, np.concatenate([claim.source, tails]))
    else:
        check_vertices(graph, claim.side, "source_side")
        refuse(np.bincount(claim.side) > 1, lambda x: f"source_side has {name(graph, x)} more than once")
        side = mask(graph, claim.side)
        refuse(~side[claim.source], lambda i: f"source_side lacks the source {name(graph, claim.source[i])}")
        refuse(
            kept & (side[graph.u] != side[graph.v]),
            lambda edge: f"edge {edge} leaves source_side, but is not in the cut",
        )
    refuse(
        ~side[tails] | side[heads],
        lambda i: (
            f"the cut's edge {ids[i]}, from {name(graph, tails[i])} to {name(graph, heads[i])}, "
            "does not lead from the source's side to the sink's"
        ),
    )
    refuse(side[claim.sink], lambda i: f"the sink {name(graph, claim.sink[i])} is on the source's side")


def _check_infinite(graph: Graph, claim: CutClaim) -> Verdict:
    endless = graph.capacities.digits == INFINITE
    if not reached(graph.n, graph.u[endless], graph.v[endless], claim.source)[claim.sink].any():
        raise WrongResultError("the value is inf, but no path of infinite edges joins a source to a sink")
    if len(claim.cut.ids):
        cut_capacity(graph, claim)
    return Verdict("No finite cut exists.", ["a path of infinite edges joins a source to a sink"])
