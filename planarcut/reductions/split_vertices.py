"""Turns capacities on vertices into capacities on edges.

A vertex with a limit keeps its demand and the darts that enter it. Its supply and the darts that leave it start from
its *exit* instead: a new vertex, behind an arc whose capacity is the limit. An edge at such a vertex needs one arc for
each direction. A terminal is not limited, because its exit becomes a terminal too.
"""

import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import Positions, Problem, Solution
from planarcut.support.arrays import Array, distinct
from planarcut.support.cache import cached


class Exits:
    """The split graph's edges: the graph's own, then the second arcs of the `doubled` ones, then the arc to each exit.

    `limited` lists the vertices to split, and `two_way` is a mask of the edges that can carry flow backwards.
    """

    def __init__(self, n: int, tail: Array, limited: Array, two_way: Array) -> None:
        self.n, self.m, self.tail, self.limited = n, len(tail) // 2, tail, limited
        self.exit = exits = np.arange(n, dtype=np.int32)
        exits[limited] = n + np.arange(len(limited))
        u, v = tail[0::2], tail[1::2]
        self.at_limited = (exits[u] != u) | (exits[v] != v)
        self.doubled = doubled = np.flatnonzero(self.at_limited & two_way)
        arcs = np.empty(2 * (self.m + len(doubled) + len(limited)), np.int32)
        arcs[0::2] = np.concatenate([exits[u], exits[v[doubled]], limited])
        arcs[1::2] = np.concatenate([v, u[doubled], exits[limited]])
        self.topology = Topology(n + len(limited), arcs)

    def lengths(self, forward: Array, backward: Array, limits: Array, unlimited: int) -> tuple[Array, Array]:
        """Return the split graph's forward and backward lengths. Each exit gets the length `unlimited` back.

        That way back lets a supply serve its own vertex, and keeps a vertex on the source's side if its exit is.
        """
        back = np.zeros(self.topology.m, backward.dtype)
        back[: self.m], back[len(back) - len(self.limited) :] = backward * ~self.at_limited, unlimited
        return np.concatenate([forward, backward[self.doubled], limits[self.limited]]), back

    def amounts(self, supply: Array, demand: Array) -> tuple[Array, Array]:
        moved, kept = np.zeros(self.topology.n, supply.dtype), np.zeros(self.topology.n, demand.dtype)
        moved[self.exit], kept[: self.n] = supply, demand
        return moved, kept

    def terminals(self, vertices: Positions) -> Array:
        listed = np.asarray(vertices, np.int64)
        return distinct(np.append(listed, self.exit[listed]))

    def cut(self, split_side: Array) -> tuple[Array, Array, Array]:
        """Return the side, darts and vertices of the same cut in the graph itself.

        A vertex is cut if it is on the source's side and its exit is not. It then counts as on the sink's side.
        """
        entered = split_side[: self.n]
        side = entered & split_side[self.exit]
        darts = np.flatnonzero(side[self.tail] & ~entered[self.tail.reshape(-1, 2)[:, ::-1].ravel()])
        return side, darts.astype(np.int32), np.flatnonzero(entered & ~side)

    def flow(self, on_arcs: Array) -> Array:
        on_edges = on_arcs[: self.m].copy()
        on_edges[self.doubled] -= on_arcs[self.m : self.m + len(self.doubled)]
        return on_edges


def split_vertices(problem: Problem) -> Problem:
    graph = problem.graph
    split, exits = cached(graph, "split", lambda: _split(graph))

    def lift(solution: Solution) -> Solution:
        assert solution.side is not None
        side, darts, vertices = exits.cut(solution.side())
        return Solution(solution.length, lambda: darts, solution.flow_through(exits.flow), lambda: side, vertices)

    return problem.reduced(split, exits.terminals(problem.sources), exits.terminals(problem.sinks), lift)


def _split(graph: IntegerGraph) -> tuple[IntegerGraph, Exits]:
    assert graph.limits is not None
    exits = Exits(graph.n, graph.tail, np.flatnonzero(graph.limits < LIMIT), graph.backward != 0)
    lengths = exits.lengths(graph.forward, graph.backward, graph.limits, LIMIT if graph.amounts else 0)
    return IntegerGraph(exits.topology, *lengths, None, graph.amounts and exits.amounts(*graph.amounts)), exits
