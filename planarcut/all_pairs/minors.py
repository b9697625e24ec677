"""The steps that the global cut and the cut tree take on minors: making one, and an s-t cut of all of it."""

import numpy as np

from planarcut.all_pairs.work import CutWork
from planarcut.graph.capacities import LIMIT, Capacities
from planarcut.graph.embedding import Topology
from planarcut.graph.flow_network import FlowNetwork
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.names import NumberedNames
from planarcut.graph.problem import Problem
from planarcut.questions.answer import solve_problem
from planarcut.questions.request import checked_request
from planarcut.reductions.bundles import Bundles
from planarcut.reductions.embed import embedded
from planarcut.support.arrays import Array


def contracted(graph: IntegerGraph, merged: Array, count: int) -> IntegerGraph:
    """Make vertex x into merged[x], of `count` in all. Loops are dropped, and parallel edges added up."""
    tail = graph.tail if count > 1 else graph.tail[:0]  # a single vertex keeps no edge, so none need be read
    ends = merged.astype(np.int32, copy=False).take(tail).reshape(-1, 2)
    kept = np.flatnonzero(ends[:, 0] != ends[:, 1])
    bundles = Bundles(count, ends.take(kept, 0).ravel())
    return IntegerGraph(
        Topology(count, bundles.tail), *bundles.add_up(graph.forward[kept], graph.backward[kept], LIMIT)
    )


def separate(minor: IntegerGraph, s: int, t: int, threads: int, work: CutWork) -> tuple[int, Array]:
    """Return the length of a minimum cut of an undirected graph, up to LIMIT, and the side of s."""
    network = FlowNetwork(minor.topology, Capacities.of(minor.forward), NumberedNames(minor.n))
    # Local flows have just proved too slow here, so a planar minor goes straight to the planar method.
    method = "pseudoflow" if embedded(minor) is None else "reif"
    request = checked_request(network, method, None, threads, None, False, False)
    found = solve_problem(Problem(minor, [s], [t]), request, work, 0)
    work.planar_cuts += found.method == "reif"
    work.general_cuts += found.method != "reif"
    return found.length, found.side() if found.side else minor.embedding.side([s], found.darts())
