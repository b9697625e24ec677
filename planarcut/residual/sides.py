"""Of tied minimum cuts, the one nearest the source or the sink.

Its small side is the set of vertices that a maximum flow's residual graph connects to that terminal. The set is the
same for every maximum flow, so the cut depends on neither the method nor the embedding.
"""

import numpy as np

from planarcut.graph.problem import INNER, SINK, SOURCE, Problem
from planarcut.residual.graph import Residual
from planarcut.support.arrays import Array


def empty_residual(problem: Problem) -> Residual:
    graph = problem.graph
    return Residual(graph.tail, graph.forward, graph.backward, problem.role)


def side_in_residual(role: Array, residual: Residual | None, nearest: str) -> Array:
    """Return the source's side of the nearest cut. With no residual graph, the small side is the terminals alone.

    No excess of `residual` may be able to reach a deficit.
    """
    from_sinks = nearest == "sink"
    reached: Array = role == (SINK if from_sinks else SOURCE)
    if residual is not None:
        residual.flood(from_sinks, reached.view(np.uint8))
    return ~reached if from_sinks else reached


def side_of_flow(problem: Problem, flow: Array, nearest: str) -> Array:
    """Return the same side in linear time, given any maximum flow. The flow may have circulations."""
    residual, tail = empty_residual(problem), problem.graph.tail
    residual.send(flow)
    darts, excess = np.asarray(residual.terminal_darts), np.asarray(residual.excess)
    unsaturated = darts[np.where(darts & 1, -flow[darts >> 1], flow[darts >> 1]) < problem.graph.lengths(darts)]
    # The search starts from the inner ends of the terminals' unsaturated darts.
    excess[:] = 0
    excess[tail[unsaturated]], excess[tail[unsaturated ^ 1]] = -1, 1
    excess[problem.role != INNER] = 0
    return side_in_residual(problem.role, residual, nearest)
