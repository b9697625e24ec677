"""Decides whether pseudoflow runs before the planarity test.

The test and the dual cost about as much as SCANS scans of a vertex for each edge. Pseudoflow needs fewer on a small
graph, on roads, and where the cut has only a few edges. So it gets that budget, and the test is made only if it runs
out. The budget is linear, so a cut keeps its planar bound.

An embedding serves every later question too. So above TINY edges only the first question about a graph's edges gets a
head start. It gets one again if it is repeated, so that it always has the same answer. On a tiny graph an embedding
saves little, and every question gets one: no answer there depends on what was asked before.
"""

from planarcut.graph.embedding import Topology
from planarcut.graph.problem import INNER, SOURCE, Problem
from planarcut.support.cache import cache_of, cached

SCANS, LEAST_SCANS = 10, 10_000
TINY = 10_000  # edges
SMALL = 50_000  # edges. On a larger graph even setting up pseudoflow is a loss, unless it is likely to finish
SPARSE = 2.9  # open darts for each vertex. Roads have fewer, and a lattice of hexagons has 3
FEW_EDGES = 32


def linear_budget(problem: Problem) -> int:
    return LEAST_SCANS + SCANS * problem.graph.m


def has_head_start(problem: Problem) -> bool:
    graph, topology = problem.graph, problem.graph.topology
    if type(topology) is not Topology or topology.rotation is not None or graph.limits is not None or graph.amounts:
        return False
    if graph.m <= TINY:
        return True
    question, known = hash(problem.role.tobytes()), cache_of(topology)
    is_first, known["asked"] = not known, None
    if cached(graph, "first question", lambda: question if is_first else None) != question:
        return False
    return graph.m <= SMALL or graph.open_darts() < SPARSE * graph.n or _has_small_star(problem)


def _has_small_star(problem: Problem) -> bool:
    """Whether only a few darts leave the sources, or enter the sinks, and none of them ties a region to a terminal."""
    from planarcut.residual.start import TIED_FROM

    graph, role = problem.graph, problem.role
    sample = sorted(filter(None, graph.forward[:: graph.m // 64].tolist())) or [0]
    darts = graph.topology.leaving(role != INNER)
    is_source = role[graph.tail[darts]] == SOURCE
    stars = (graph.lengths(star) for star in (darts[is_source], darts[~is_source] ^ 1) if len(star) <= FEW_EDGES)
    return any(int(lengths.max(initial=0)) < TIED_FROM * sample[len(sample) // 4] for lengths in stars)
