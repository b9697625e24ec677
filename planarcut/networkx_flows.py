"""NetworkX's four flow functions, with its signatures, return values and exceptions.

As there, an edge with no capacity is infinite. `flow_func` and its options choose among NetworkX's
algorithms, so they are accepted and have no effect. What NetworkX would solve and planarcut cannot is
refused: NotPlanarError, or InputError for one-way arcs and negative capacities.
"""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.conversion import embed_networkx, node_order
from planarcut.errors import InputError
from planarcut.extras import require
from planarcut.graph.results import Cut, Flow
from planarcut.solve import max_flow, min_cut

Value = int | float


def minimum_cut(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> tuple[Value, tuple[set[Any], set[Any]]]:
    """Return the value and the two sides of a minimum cut: of several, the one with the smallest sink side."""
    question = _Question(flowG, _s, _t, capacity, flow_func, kwargs)
    flow = question.flow()
    far = _reaching_sink(flow)
    sink_side = {question.nodes[vertex] for vertex in np.flatnonzero(far).tolist()}
    return flow.value, (set(question.nodes) - sink_side, sink_side)


def minimum_cut_value(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> Value:
    """Return the value of a minimum cut."""
    return _Question(flowG, _s, _t, capacity, flow_func, kwargs).cut().value


def maximum_flow(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> tuple[Value, dict[Any, dict[Any, Value]]]:
    """Return the value of a maximum flow, and flows[x][y] >= 0 for every neighbour y of every node x."""
    question = _Question(flowG, _s, _t, capacity, flow_func, kwargs)
    flow, graph, nodes = question.flow(), question.graph, question.nodes
    flows: dict[Any, dict[Any, Value]] = {node: dict.fromkeys(flowG[node], 0) for node in flowG}
    for x, y, amount in zip(graph.u.tolist(), graph.v.tolist(), flow.flow.tolist(), strict=True):
        if amount > 0:
            flows[nodes[x]][nodes[y]] = amount
        elif amount < 0:
            flows[nodes[y]][nodes[x]] = -amount
    return flow.value, flows


def maximum_flow_value(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: Any = None,
    **kwargs: Any,
) -> Value:
    """Return the value of a maximum flow."""
    return minimum_cut_value(flowG, _s, _t, capacity, flow_func, **kwargs)


class _Question:
    """A call's arguments, checked as NetworkX checks them."""

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        capacity: Hashable,
        flow_func: Any,
        options: dict[str, Any],
    ) -> None:
        self.networkx = require("networkx", "solving a NetworkX graph")
        refusal = self.networkx.NetworkXError
        self.nodes = node_order(graph)
        if flow_func is None and options:
            raise refusal(f"{', '.join(options)}: such options need a flow_func")
        if flow_func is not None and not callable(flow_func):
            raise refusal("flow_func must be callable")
        if graph.is_multigraph():
            raise refusal("multigraphs are not supported here; use min_cut or max_flow on from_networkx(graph)")
        for node in s, t:
            if node not in graph:
                raise refusal(f"node {node} not in graph")
        if s == t:
            raise refusal("source and sink are the same node")
        self.graph = embed_networkx(graph, self.nodes, capacity, math.inf, list(map(repr, self.nodes)))
        self.terminals = self.nodes.index(s), self.nodes.index(t)

    def cut(self) -> Cut:
        cut = min_cut(self.graph, *self.terminals)
        if cut.value == math.inf:
            raise self.networkx.NetworkXUnbounded("a path of infinite capacity joins the source to the sink")
        return cut

    def flow(self) -> Flow:
        try:
            return max_flow(self.graph, *self.terminals)
        except InputError:
            self.cut()  # tells an unbounded flow from other refusals
            raise


def _reaching_sink(flow: Flow) -> Array:
    """Return for each vertex whether it could send more to the sink."""
    graph, embedding = flow.graph, flow.graph.embedding
    if not flow.exact:
        return embedding.reach(flow.sink, flow.cut.edges)
    room = graph.capacities.lengths(flow.unit)
    open_inward = np.c_[-flow.units < room, flow.units < room].ravel()[embedding.rotation]
    heads = np.where(open_inward, embedding.tail[embedding.rotation ^ 1], flow.sink[0]).tolist()
    first, queue, reached = embedding.first.tolist(), list(flow.sink), np.zeros(graph.n, bool)
    seen = set(queue)
    for vertex in queue:
        fresh = set(heads[first[vertex] : first[vertex + 1]]) - seen
        seen |= fresh
        queue += fresh
    reached[queue] = True
    return reached
