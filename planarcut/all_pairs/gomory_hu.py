"""Builds a Gomory-Hu tree: n - 1 minimum cuts that do not cross.

`splitting.py` finds most of them by small local flows. Where such a flow would cost more than an s-t cut of the whole
minor, that is used instead. On a planar graph it is the planar method's, which bounds the time.

If the capacities span too many digits for one unit, the cuts are found in rounds, with a coarser unit each time. A
round postpones the cuts that are too large for its unit, so that every cut is measured to at least 14 digits.
"""

from dataclasses import dataclass

import numpy as np

from planarcut.all_pairs.lightest import degrees, heavy_components
from planarcut.all_pairs.minors import separate
from planarcut.all_pairs.splitting import MinorSplitter
from planarcut.all_pairs.work import CutWork
from planarcut.graph.base import BaseGraph
from planarcut.graph.capacities import INFINITE, INFINITY, LIMIT, Capacities, Exact, exact_number
from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.support.arrays import Array
from planarcut.support.phases import advance

# An s-t cut of a whole minor costs about as much as scanning FREE_SCANS arcs, plus EFFORT for each arc of the minor.
FREE_SCANS, EFFORT = 300_000, 16
BETWEEN_REPORTS = 1 << 21  # arcs scanned between two reports of progress
ROUND_DIGITS = 3  # each round's unit is this many digits coarser than the last


@dataclass
class Branches:
    """The edges of a cut tree. Branch k joins the two vertices ends[k].

    Its cut is darts[first[k]:first[k + 1]], which leave the side of ends[k][0].
    """

    ends: Array
    capacity: list[Exact]
    first: Array
    darts: Array
    exact: bool


def branches(graph: BaseGraph, threads: int, work: CutWork) -> Branches:
    """Return a Gomory-Hu tree. Components are joined to that of vertex 0 by branches of capacity 0."""
    n, tail, capacities = graph.n, graph.tail, graph.capacities
    unit, units = capacities.finest_unit, list[int]()
    lengths = capacities.lengths(unit)
    component = heavy_components(n, tail, lengths, lengths, 0)[0]
    sources, degree = _by_falling_degree(n, tail, lengths)
    leaders = sources[np.unique(component[sources], return_index=True)[1]]
    splitter = MinorSplitter(tail, component, leaders, FREE_SCANS, EFFORT)
    while True:
        splitter.begin_round(lengths, unit >= capacities.summable_unit)
        at = 0
        while at < n:
            at = splitter.run(sources, degree, at, BETWEEN_REPORTS)
            if (x := splitter.stuck) >= 0:
                _split_whole(splitter, x, lengths, int(degree[x]), threads, work)
            advance(splitter.branches + len(leaders), n)
        units += [unit] * (splitter.branches - len(units))
        if not splitter.postponed:
            break
        unit = min(unit + ROUND_DIGITS, capacities.summable_unit)
        sources, degree = _by_falling_degree(n, tail, lengths := capacities.lengths(unit))
    work.arcs += splitter.flow.scanned

    count, owner = splitter.branches, np.asarray(splitter.leader)[np.asarray(splitter.minor)]
    inner, outer = np.asarray(splitter.inner)[:count], np.asarray(splitter.outer)[:count]
    ends = np.column_stack([np.where(outer < 0, inner, owner[outer]), owner[inner]])
    first, darts, _ = splitter.darts_of(inner)
    values = zip(np.asarray(splitter.value)[:count].tolist(), units, strict=True)
    lower = [INFINITY if length >= LIMIT else exact_number(length, unit) for length, unit in values]
    upper = lower if unit == capacities.finest_unit else _totals(capacities, first, darts >> 1)
    exact = upper == lower and not np.isin(darts >> 1, capacities.rounded).any()
    others = np.unique(component, return_index=True)[1][1:]
    ends = np.concatenate([ends, np.column_stack([others, 0 * others])])
    return Branches(ends, upper + [0] * len(others), np.pad(first, (0, len(others)), "edge"), darts, exact)


def _by_falling_degree(n: int, tail: Array, lengths: Array) -> tuple[Array, Array]:
    """Return the vertices in that order, and each one's degree. Ties are shuffled, so that the sinks lie scattered."""
    degree = degrees(n, tail, lengths, lengths)
    shuffled = np.argsort(np.arange(n, dtype=np.uint32) * np.uint32(0x9E3779B1))
    return shuffled[np.argsort(-degree[shuffled], kind="stable")], degree


def _split_whole(splitter: MinorSplitter, x: int, lengths: Array, degree: int, threads: int, work: CutWork) -> None:
    """Separate x from its leader by an s-t cut of their whole minor.

    Edges of length 0 are left out. A minor of a planar graph is then planar, as both sides of every cut were connected.
    """
    vertices = splitter.members(x)
    first, darts, heads = splitter.darts_of(vertices)
    number = np.empty(len(splitter.minor), np.int32)
    number[vertices] = np.arange(len(vertices))
    tails, heads, lengths = np.repeat(number[vertices], np.diff(first)), number[heads], lengths[darts >> 1]
    kept = np.flatnonzero((tails < heads) & (lengths > 0))
    minor = IntegerGraph(Topology(len(vertices), np.column_stack([tails, heads])[kept].ravel()), *[lengths[kept]] * 2)
    length, side = separate(minor, 0, int(number[splitter.leader[splitter.minor[x]]]), threads, work)
    splitter.split(x, vertices[side] if length < degree else None, min(length, degree))


def _totals(capacities: Capacities, first: Array, edges: Array) -> list[Exact]:
    """Return the exact total capacity of each edges[first[k]:first[k + 1]]."""
    unit = capacities.finest_unit
    places, which = np.unique(capacities.exponent, return_inverse=True)
    powers = np.array([10 ** (place - unit) for place in places.tolist()], object)
    totals = np.add.reduceat((capacities.digits.astype(object) * powers[which])[edges], first[:-1])
    infinite = np.logical_or.reduceat(capacities.digits[edges] == INFINITE, first[:-1])
    return [INFINITY if huge else exact_number(total, unit) for total, huge in zip(totals, infinite, strict=True)]
