"""A NetworkX graph in which every arc has capacity 1, and the flows in it that measure connectivity.

Parallel edges count as one, as they do in NetworkX. Every flow is a `KeptFlow` that starts empty. An extra vertex, the
*drain*, has an endless demand, and a vertex becomes the sink when its edge to the drain is opened. When that edge
closes again, the flow stays at the old sink as excess, so the search from the next sink seldom has to reach the source.
"""

from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from typing import Any

import numpy as np

from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.reductions.split_vertices import Exits
from planarcut.residual.repair import ENDLESS, KeptFlow
from planarcut.residual.solver import STEPS
from planarcut.support.arrays import Array


class UnitNetwork:
    """If `split`, each node is an arc too: flow enters at its position, and leaves from `exit` of that position."""

    def __init__(self, graph: Any, split: bool) -> None:
        rows = dict(graph.adjacency())
        self.nodes: list[Hashable] = list(rows)
        self.n = n = len(rows)
        self.position = dict(zip(rows, range(n), strict=True))
        heads: list[int] = []
        first, locate = [0], self.position.__getitem__
        for neighbours in rows.values():
            heads += map(locate, neighbours)
            first.append(len(heads))
        arcs, bounds = np.empty((len(heads), 2), np.int32), np.array(first)
        arcs[:, 0], arcs[:, 1] = np.arange(n).repeat(bounds[1:] - bounds[:-1]), heads
        self.two_way = not (split or graph.is_directed())
        self.tail: Array = (arcs.compress(arcs[:, 0] < arcs[:, 1], 0) if self.two_way else arcs).ravel()
        self.exit, self.drain = range(n), n
        if split:
            self.tail = Exits(n, self.tail, np.arange(n), np.zeros(len(heads), np.bool_)).topology.tail
            self.exit, self.drain = range(n, 2 * n), 2 * n
        self.lengths = np.ones(len(self.tail), np.int64)
        self.lengths[1::2] = self.two_way
        self.most = n + 1  # more than any flow

    def reversed(self) -> "UnitNetwork":
        """Return the network of the graph with every arc turned round."""
        turned = copy(self)
        turned.tail = (self.tail.reshape(-1, 2)[:, ::-1].ravel() + self.exit.start) % self.drain
        return turned

    def value(self, s: Hashable, t: Hashable, limit: int) -> int:
        return self._flow(s, t, limit).value

    def values(self, s: Hashable, sinks: Sequence[Hashable]) -> Iterator[int]:
        """Yield the maximum flow from s to each sink."""
        flow = self._empty_flow(s, len(sinks))
        for t in sinks:
            outlet = self._fill(flow, t, self.most)
            yield flow.value
            flow.resize(outlet, 0)

    def weakest(self, s: Hashable, sinks: Sequence[Hashable], bound: int) -> tuple[int, Hashable] | None:
        """Return the least of the maximum flows from s to the sinks, with its sink, if that is below the bound.

        A sink joins the source when it is done, since no lighter cut can part them (Hao and Orlin).
        """
        flow, source, found = self._empty_flow(s, 2 * len(sinks)), self.exit[self.position[s]], None
        for t in sinks:
            outlet = self._fill(flow, t, bound)
            if flow.value < bound:
                bound, _ = found = flow.value, t
            flow.resize(outlet, 0)
            flow.resize(flow.add_edge(source, self.position[t]), bound)
        return found

    def lightest(self, bound: int) -> tuple[int, tuple[Hashable, Hashable]] | None:
        """Return the global minimum cut's value and a source and a sink that it parts, if it is below the bound."""
        from planarcut.all_pairs.global_cut import lightest_cut  # which a question about two nodes need not load
        from planarcut.all_pairs.work import CutWork

        graph = IntegerGraph(Topology(self.n, self.tail), self.lengths[0::2].copy(), self.lengths[1::2].copy())
        value, side = lightest_cut(graph, bound, CutWork())
        return None if side is None else (value, (self._node(int(side.argmax())), self._node(int(side.argmin()))))

    def cut(self, s: Hashable, t: Hashable) -> list[tuple[Hashable, Hashable]]:
        """Return the arcs of the minimum cut that is nearest t. The arc within a split node is (node, node)."""
        flow = self._flow(s, t, self.most)
        flow.shrink(0)
        darts = [dart for dart in flow.cut().tolist() if dart < len(self.tail) and self.lengths.item(dart)]
        return [(self._node(self.tail.item(dart)), self._node(self.tail.item(dart ^ 1))) for dart in darts]

    def paths(self, s: Hashable, t: Hashable, limit: int) -> list[list[Hashable]]:
        """Return up to `limit` paths that share no arc, and visit no node twice.

        Each is traced back from t. Only the source sends more than it receives, so the walk cannot end elsewhere.
        """
        flow, source, paths = self._flow(s, t, limit), self.exit[self.position[s]], []
        feeders: dict[int, list[int]] = {}
        for dart in (flow.spare()[: len(self.tail)] < self.lengths).nonzero()[0].tolist():
            feeders.setdefault(self.tail.item(dart ^ 1), []).append(self.tail.item(dart))
        for _ in range(flow.value):
            walk = dict.fromkeys([x := self.position[t]])
            while x != source:
                x = feeders[x].pop()
                while x in walk:  # drop the cycle that this step closes
                    walk.popitem()
                walk[x] = None
            paths.append(list(dict.fromkeys(map(self._node, reversed(walk)))))
        return paths

    def _node(self, vertex: int) -> Hashable:
        return self.nodes[vertex % self.n]

    def _flow(self, s: Hashable, t: Hashable, limit: int) -> KeptFlow:
        self._fill(flow := self._empty_flow(s, 1), t, limit)
        return flow

    def _empty_flow(self, s: Hashable, room: int) -> KeptFlow:
        excess = np.zeros(self.drain + 1, np.int64)
        excess[self.exit[self.position[s]]], excess[self.drain] = ENDLESS, -ENDLESS
        return KeptFlow(self.tail, self.lengths, np.zeros(len(self.tail) // 2, np.int64), excess, excess >= 0, 0, room)

    def _fill(self, flow: KeptFlow, t: Hashable, limit: int) -> int:
        """Send up to `limit` to t. Return the dart from t to the drain."""
        flow.resize(outlet := flow.add_edge(self.position[t], self.drain), limit)
        while not flow.repair(STEPS):
            pass  # a signal's handler can run here
        return outlet
