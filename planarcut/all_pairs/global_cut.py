"""The global minimum cut of any graph.

The lightest vertex bounds it. No lighter cut takes an edge that is as long as the bound, so those are contracted, which
often leaves next to nothing. In what remains, each vertex sends the bound to those before it, and in a directed graph
also receives it. That nearly always takes linear time. If it exceeds a linear budget on an undirected planar graph,
`halving.py` takes over and bounds the time.
"""

from collections.abc import Iterator

import numpy as np

from planarcut.all_pairs.lightest import LightestCut, degrees, heavy_components
from planarcut.all_pairs.minors import contracted
from planarcut.all_pairs.work import CutWork
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.reductions.embed import embedded
from planarcut.support.arrays import Array
from planarcut.support.threads import checkpoint

SCANS_AN_EDGE, FREE_SCANS = 200, 200_000  # the budget; halving costs about as much
STEPS = 1 << 21  # the most darts to scan between two checks for Ctrl-C
SHRINKING = 0.75  # a contraction pays if it leaves at most this share of the vertices
HUB = 16  # a hub has this many times the darts of the mean vertex


def lightest_cut(graph: IntegerGraph, bound: int, work: CutWork) -> tuple[int, Array | None]:
    """Return the least length of the darts that leave a set, and its mask; or `bound` and None if none is less."""
    if graph.n < 2:
        return bound, None
    side, tried = None, None  # `tried` is the last bound at which contracting did not pay
    for length, found, is_final in _attempts(graph, bound, work):
        if length < bound:
            bound, side = length, found
        if is_final or bound == 0:
            break
        if bound != tried:
            tried = bound
            merged, count = heavy_components(graph.n, graph.tail, graph.forward, graph.backward, bound)
            if count <= SHRINKING * graph.n:
                bound, found = lightest_cut(contracted(graph, merged, count), bound, work)
                return bound, side if found is None else found[merged]
    return bound, side


def _attempts(graph: IntegerGraph, bound: int, work: CutWork) -> Iterator[tuple[int, Array | None, bool]]:
    """At ever longer intervals, yield the best length so far, its side if that is new, and whether it is final."""
    ways, side = [(graph.forward, graph.backward), (graph.backward, graph.forward)][: 1 + graph.directed], None
    for is_reversed, lengths in enumerate(ways):
        degree = degrees(graph.n, graph.tail, *lengths)
        if degree[x := degree.argmin()] < bound:
            bound, side = int(degree[x]), np.full(graph.n, bool(is_reversed))
            side[x] = not is_reversed
    yield bound, side, graph.n <= 3

    # Hubs join the sink first, or every search that came near one would scan it.
    darts, budget = np.bincount(graph.tail, minlength=graph.n), SCANS_AN_EDGE * graph.m + FREE_SCANS
    hubs = np.append(np.flatnonzero(darts > HUB * darts.mean()), 0).astype(np.int32)
    for is_reversed, lengths in enumerate(ways):
        search, is_done = LightestCut(graph.n, graph.tail, np.column_stack(lengths).ravel(), bound, hubs), False
        while not is_done and (search.flow.scanned < budget or graph.directed or embedded(graph) is None):
            before = search.flow.scanned
            is_done = _run(search, before + 4 * graph.m)
            work.arcs += search.flow.scanned - before
            side = search.side() ^ bool(is_reversed) if search.length < bound else None
            bound = search.length
            yield bound, side, is_done and is_reversed == len(ways) - 1
        del search

    # Only an undirected planar graph that has used up its budget gets here.
    from planarcut.all_pairs.halving import halved

    piece, count = heavy_components(graph.n, graph.tail, graph.forward, graph.backward, 0)
    bound, side = halved(graph, bound, work, lightest_cut) if count == 1 else (0, piece == 0)
    yield bound, side, True


def _run(search: LightestCut, steps: int) -> bool:
    for done in range(0, steps, STEPS):
        checkpoint()
        if search.run(min(STEPS, steps - done)):
            return True
    return False
