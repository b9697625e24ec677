"""NetworkX's connectivity, minimum cuts and disjoint paths between two nodes.

`flow_func` has been checked to be one of NetworkX's own, and `auxiliary` and `residual` to be None: see `declining.py`.
"""

import math
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import networkx

from planarcut.networkx_support.declining import RELEASE
from planarcut.networkx_support.unit_network import UnitNetwork

# Until 3.7, NetworkX's node cuts took an arc for an edge in places, and counted loops and parallel edges in degrees.
EXACT_NODE_CUTS = RELEASE >= (3, 7)

Path = list[Hashable]


def local_edge_connectivity(
    G: Any,
    s: Hashable,
    t: Hashable,
    flow_func: Any = None,
    auxiliary: None = None,
    residual: None = None,
    cutoff: Any = None,
) -> int:
    _check_distinct(G, s, t)
    return _value(UnitNetwork(G, split=False), s, t, flow_func, cutoff)


def local_node_connectivity(
    G: Any,
    s: Hashable,
    t: Hashable,
    flow_func: Any = None,
    auxiliary: None = None,
    residual: None = None,
    cutoff: Any = None,
) -> int:
    """An edge from s to t counts as a path. If s is t, the paths are cycles. A missing node is a KeyError."""
    return _value(UnitNetwork(G, split=True), s, t, flow_func, cutoff)


def minimum_st_edge_cut(
    G: Any, s: Hashable, t: Hashable, flow_func: Any = None, auxiliary: None = None, residual: None = None
) -> set[tuple[Hashable, Hashable]]:
    _check_distinct(G, s, t)
    return set(UnitNetwork(G, split=False).cut(s, t))


def minimum_st_node_cut(
    G: Any, s: Hashable, t: Hashable, flow_func: Any = None, auxiliary: None = None, residual: None = None
) -> Any:
    if G.has_edge(s, t) or (not EXACT_NODE_CUTS and G.has_edge(t, s)):
        return set() if RELEASE >= (3, 5) else {}
    return separator(UnitNetwork(G, split=True), s, t)


def separator(network: UnitNetwork, s: Hashable, t: Hashable) -> set[Hashable]:
    """Each arc of the cut is within a node, or goes from a node to t."""
    return {x for x, _ in network.cut(s, t)}


def edge_disjoint_paths(
    G: Any,
    s: Hashable,
    t: Hashable,
    flow_func: Any = None,
    cutoff: Any = None,
    auxiliary: None = None,
    residual: None = None,
) -> Iterator[Path]:
    check_nodes(G, s, t)
    if not (G[s] and (G.pred if G.is_directed() else G)[t]):
        raise networkx.NetworkXNoPath(f"no path leads from {s} to {t}")
    _check_distinct(G, s, t)
    yield from _paths(UnitNetwork(G, split=False), s, t, cutoff)


def node_disjoint_paths(
    G: Any,
    s: Hashable,
    t: Hashable,
    flow_func: Any = None,
    cutoff: Any = None,
    auxiliary: None = None,
    residual: None = None,
) -> Iterator[Path]:
    check_nodes(G, s, t)
    yield from _paths(UnitNetwork(G, split=True), s, t, cutoff)


def all_pairs_node_connectivity(
    G: Any, nbunch: Iterable[Hashable] | None = None, flow_func: Any = None
) -> dict[Hashable, dict[Hashable, int]]:
    nodes = list(G if nbunch is None else set(nbunch))
    table: dict[Hashable, dict[Hashable, int]] = {node: {} for node in nodes}
    for s, t, value in _pairs(G, nodes):
        table[s][t] = value
        if not G.is_directed():
            table[t][s] = value
    return table


def average_node_connectivity(G: Any, flow_func: Any = None) -> float:
    count = math.perm(len(G), 2) if G.is_directed() else math.comb(len(G), 2)
    return sum(value for *_, value in _pairs(G, list(G))) / count if count else 0


def _pairs(graph: Any, nodes: list[Hashable]) -> Iterator[tuple[Hashable, Hashable, int]]:
    network = UnitNetwork(graph, split=True)
    for at, s in enumerate(nodes):
        if sinks := (nodes[:at] if graph.is_directed() else []) + nodes[at + 1 :]:
            yield from zip([s] * len(sinks), sinks, network.values(s, sinks), strict=True)


def check_nodes(graph: Any, *nodes: Hashable) -> None:
    for node in nodes:
        if node not in graph:
            raise networkx.NetworkXError(f"node {node} not in graph")


def _check_distinct(graph: Any, s: Hashable, t: Hashable) -> None:
    check_nodes(graph, s, t)
    if s == t:
        raise networkx.NetworkXError("source and sink are the same node")


def whole_cutoff(cutoff: Any, most: int) -> int:
    """Paths are added while there are fewer than the cutoff, which need not be whole."""
    return most if cutoff is None else math.ceil(min(max(0, cutoff), most))


def _value(network: UnitNetwork, s: Hashable, t: Hashable, flow_func: Any, cutoff: Any) -> int:
    return network.value(s, t, whole_cutoff(None if flow_func is networkx.flow.preflow_push else cutoff, network.most))


def _paths(network: UnitNetwork, s: Hashable, t: Hashable, cutoff: Any) -> list[Path]:
    if not (paths := network.paths(s, t, whole_cutoff(cutoff, network.most))):
        raise networkx.NetworkXNoPath(f"no path leads from {s} to {t}")
    return sorted(paths, key=len)
