"""One call of a NetworkX flow function: its arguments, checked as NetworkX checks them, and its answers."""

import inspect
import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.capacities import scalar, split_number
from planarcut.networkx_support.amounts import Amount, Amounts
from planarcut.networkx_support.info import BUILT_IN
from planarcut.networkx_support.long_flows import LongNetwork
from planarcut.networkx_support.reading import Capacity, check_graph, node_order, read_edges
from planarcut.support.arrays import Array
from planarcut.support.extras import require
from planarcut.support.warning import warn

Flows = dict[Any, dict[Any, Amount]]
_NO_FLOW_FUNC = (
    ". planarcut's functions cannot themselves be a flow_func. To have NetworkX use planarcut, drop flow_func and "
    'pass backend="planarcut", or set networkx.config.backend_priority = ["planarcut"]'
)


class ConvertedGraph:
    """A NetworkX graph's nodes and capacities, and the same graph as a network with integer capacities."""

    def __init__(self, graph: Any, capacity: Capacity, default: Amount) -> None:
        self.nodes, self.directed = node_order(graph), graph.is_directed()
        self.edges = u, v, given = read_edges(graph, self.nodes, capacity, default)
        try:
            self._build_network()
        except InputError:
            for x, y, amount in zip(u, v, given, strict=True):
                try:
                    split_number(amount)
                except InputError as error:
                    raise InputError(f"edge {(self.nodes[x], self.nodes[y])!r}: {error}") from None
            raise

    def _build_network(self) -> None:
        self.amounts = Amounts(self.edges.capacity)
        u, v = np.array(self.edges.u, np.int32), np.array(self.edges.v, np.int32)
        self.network = LongNetwork(len(self.nodes), u, v, self.amounts.whole, self.directed)

    def add_feeder(self, source: int, amount: Amount) -> int:
        """Append a vertex with an edge of capacity `amount` to `source`, to limit the flow. Return the vertex."""
        for column, item in zip(self.edges, (len(self.nodes), source, amount), strict=True):
            column.append(item)
        self.nodes.append(object())
        self._build_network()
        return len(self.nodes) - 1

    def value(self, side: Array) -> Amount:
        return self.amounts.total(self.network.leaving(side))

    def positions(self, nodes: Iterable[Hashable]) -> list[int]:
        position = dict(zip(self.nodes, range(len(self.nodes)), strict=True))
        return [position[node] for node in nodes]

    def members(self, side: Array) -> list[Hashable]:
        return list(map(self.nodes.__getitem__, np.flatnonzero(side).tolist()))


class FlowCall:
    """The checked arguments of one call. `value`, `cut` and `flow` give its result in NetworkX's form.

    `seeks_cut` is true for minimum_cut and minimum_cut_value, where NetworkX makes one more check of the arguments.
    """

    def __init__(
        self,
        graph: Any,
        s: Hashable,
        t: Hashable,
        capacity: Capacity,
        flow_func: Any,
        options: dict[str, Any],
        seeks_cut: bool = False,
    ) -> None:
        self.networkx = require("networkx", "solving a NetworkX graph")
        _check_options(self.networkx, flow_func, options, seeks_cut)
        _check_terminals(self.networkx, graph, s, t)
        self.given, self.residual, self.cutoff = graph, options.get("residual"), scalar(options.get("cutoff"))
        if self.residual is None:
            self.graph = ConvertedGraph(graph, capacity, math.inf)
        else:
            endless = self.residual.graph["inf"]
            self.graph = ConvertedGraph(self.residual, lambda *edge: _infinite_from(endless, edge[2]["capacity"]), None)
        self.s, self.t = self.graph.positions([s, t])

    def value(self) -> Amount:
        if self.residual is not None:
            return self.flow()[0]
        value = self._finite_value(self.graph.network.min_cut(self.s, self.t, None))
        return value if self.cutoff is None else min(value, max(self.cutoff, 0))

    def cut(self) -> tuple[Amount, tuple[set[Any], set[Any]]]:
        side = self.graph.network.min_cut(self.s, self.t, "sink")
        value, sides = self._finite_value(side), (set(self.graph.members(side)), set(self.graph.members(~side)))
        if self.cutoff is not None and value > self.cutoff:
            warn(f"no cut is within the cutoff of {self.cutoff}, so this is the minimum cut, of value {value}")
        if self.residual is not None:
            self.flow()
        return value, sides

    def flow(self) -> tuple[Amount, Flows]:
        graph, count = self.graph, len(self.graph.edges.u)
        side, whole = graph.network.max_flow(self.s, self.t)
        value = self._finite_value(side)
        if self.cutoff is not None and value > self.cutoff:
            value = max(self.cutoff, 0)
            feeder = graph.add_feeder(self.s, value)
            whole = graph.network.max_flow(feeder, self.t)[1][:count]
        flows: Flows = {node: dict.fromkeys(neighbours, 0) for node, neighbours in self.given.adjacency()}
        nodes, (u, v, _), used = graph.nodes, graph.edges, np.flatnonzero(whole)
        for edge, amount in zip(used.tolist(), whole[used].tolist(), strict=True):
            x, y = (u[edge], v[edge]) if amount > 0 else (v[edge], u[edge])
            flows[nodes[x]][nodes[y]] = graph.amounts.carried(edge, abs(amount))
        if self.residual is not None:
            self.residual.graph["flow_value"] = value
            for x, y, data in self.residual.edges(data=True):
                data["flow"] = flows[x].get(y, 0) - flows[y].get(x, 0)
        return value, flows

    def _finite_value(self, side: Array) -> Amount:
        if (value := self.graph.value(side)) == math.inf:
            raise self.networkx.NetworkXUnbounded("the flow is unbounded: a path of infinite capacity joins the ends")
        return value


def _infinite_from(endless: Amount, capacity: Amount) -> Amount:
    return math.inf if capacity >= endless else capacity


def _check_options(networkx: Any, flow_func: Any, options: dict[str, Any], seeks_cut: bool) -> None:
    if flow_func is None and options:
        # NetworkX passes one of these options to every flow_func, and expects a residual network back.
        advice = _NO_FLOW_FUNC if options.keys() & {"value_only", "residual"} else ""
        raise networkx.NetworkXError(f"{', '.join(options)}: such options need a flow_func{advice}")
    if flow_func is not None and not callable(flow_func):
        raise networkx.NetworkXError("flow_func must be callable")
    if seeks_cut and options.get("cutoff") is not None and flow_func is networkx.flow.preflow_push:
        raise networkx.NetworkXError("preflow_push takes no cutoff")
    if options and str(getattr(flow_func, "__module__", "")).startswith(BUILT_IN):
        inspect.signature(inspect.unwrap(flow_func)).bind_partial(**options)
    if (options.get("global_relabel_freq") or 0) < 0:
        raise networkx.NetworkXError("global_relabel_freq is negative")


def _check_terminals(networkx: Any, graph: Any, s: Hashable, t: Hashable) -> None:
    check_graph(graph)
    for node in s, t:
        if node not in graph:
            raise networkx.NetworkXError(f"node {node} not in graph")
    if s == t:
        raise networkx.NetworkXError("source and sink are the same node")
    if graph.is_multigraph():
        raise networkx.NetworkXError("multigraphs are not supported here; use min_cut on planarcut.from_networkx(G)")
