"""NetworkX's connectivity and minimum cuts of a whole graph. Given two nodes, each function asks about those instead.

NetworkX starts from a node of least degree, and tries certain pairs of nodes for a smaller cut. With loops, parallel
edges or one-way arcs, its result can depend on that choice and be above the true minimum. So the same pairs are tried
here, but all those of one source share a flow.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from operator import itemgetter
from typing import Any

import networkx

from planarcut.networkx_support import local_connectivity as local
from planarcut.networkx_support.unit_network import UnitNetwork

Pair = tuple[Hashable, Hashable]


def node_connectivity(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None) -> int:
    if _has_terminals(G, s, t):
        return local.local_node_connectivity(G, s, t)
    if not _is_connected(G):
        return 0
    centre, degree, _ = _start(G)
    if degree <= _least_possible(G):
        return degree
    return _weakest_pair(G, UnitNetwork(G, split=True), centre, degree)[0]


def minimum_node_cut(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None) -> Any:
    if _has_terminals(G, s, t):
        return local.minimum_st_node_cut(G, s, t)
    _check_connected(G)
    centre, _, neighbours = _start(G)
    if not local.EXACT_NODE_CUTS and G.is_directed():
        for x, others in _pairs_around(G, centre):
            if joined := [y for y in others if G.has_edge(y, x)]:
                return local.minimum_st_node_cut(G, x, joined[0])
    network = UnitNetwork(G, split=True)
    _, pair = _weakest_pair(G, network, centre, len(neighbours) + 1)
    return neighbours if pair is None else local.separator(network, *pair)


def edge_connectivity(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None, cutoff: Any = None) -> Any:
    if _has_terminals(G, s, t):
        return local.local_edge_connectivity(G, s, t, flow_func, cutoff=cutoff)
    if not _is_connected(G):
        return 0
    least = _least_degree(G)[1]
    value = min(least, _lightest_edge_cut(G, least)[0])
    return value if cutoff is None else min(cutoff, value)


def minimum_edge_cut(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None) -> set[Pair]:
    if _has_terminals(G, s, t):
        return local.minimum_st_edge_cut(G, s, t)
    _check_connected(G)
    edges = set(G.edges(_least_degree(G)[0]))
    found = _lightest_edge_cut(G, len(edges) + 1)[1]
    return edges if found is None else found


def _lightest_edge_cut(graph: Any, bound: int) -> Any:
    network = UnitNetwork(graph, split=False)
    if graph.is_directed():
        s, *sinks = graph
        if not sinks:
            raise networkx.NetworkXError("source and sink are the same node")
        found = network.weakest(s, sinks, bound)
        pair = found and (s, found[1])
        bound = found[0] if found else bound
        if found := network.reversed().weakest(s, sinks, bound):
            bound, pair = found[0], (found[1], s)
        return bound, pair and set(network.cut(*pair))
    start = next((x for x in graph if len(graph[x]) - (x in graph[x]) < len(graph) - 1), None)
    if start is not None:
        nodes = networkx.dominating_set(graph, start)
        s = nodes.pop()
        if found := network.weakest(s, list(nodes), bound):
            return found[0], set(network.cut(s, found[1]))
    return bound, None


def _has_terminals(graph: Any, s: Hashable, t: Hashable) -> bool:
    if (s is None) != (t is None):
        raise networkx.NetworkXError("give both a source and a target, or neither")
    if s is not None:
        local.check_nodes(graph, s, t)
    return s is not None


def _is_connected(graph: Any) -> bool:
    """Ignore directions. For a graph in pieces this is all that NetworkX does, so it must be no slower here."""
    tables = (graph._succ, graph._pred) if graph.is_directed() else (graph._adj,)
    if not (n := len(tables[0])):
        raise networkx.NetworkXPointlessConcept("a graph with no nodes has no connectivity")
    queue = [next(iter(tables[0]))]
    seen = set(queue)
    for x in queue:
        for table in tables:
            for y in table[x]:
                if y not in seen:
                    seen.add(y)
                    queue.append(y)
        if len(queue) == n:
            return True
    return False


def _check_connected(graph: Any) -> None:
    if not _is_connected(graph):
        raise networkx.NetworkXError("the graph is not connected")


def _least_degree(graph: Any) -> tuple[Hashable, int]:
    least: tuple[Hashable, int] = min(graph.degree, key=itemgetter(1))
    return least


def _least_possible(graph: Any) -> int:
    """Return a lower bound on the flow between two nodes of a connected graph."""
    return 0 if graph.is_directed() else 1


def _start(graph: Any) -> tuple[Hashable, int, set[Hashable]]:
    """Return the node from which NetworkX starts, and the value and the node cut that it then tries to improve."""
    if not local.EXACT_NODE_CUTS:
        centre, degree = _least_degree(graph)
        return centre, degree, set(graph[centre])
    tables = (graph._pred, graph._succ) if graph.is_directed() else (graph._adj,)
    centre, row = min(((x, table[x]) for x in graph for table in tables), key=lambda at: len(at[1]) - (at[0] in at[1]))
    return centre, len(row) - (centre in row), set(row) - {centre}


def _pairs_around(graph: Any, centre: Hashable) -> Iterator[tuple[Hashable, list[Hashable]]]:
    """Yield each neighbour, with the other neighbours that it has no arc to. An undirected pair comes only once."""
    counts = Counter(networkx.all_neighbors(graph, centre))
    if local.EXACT_NODE_CUTS:
        counts = Counter(x for x in counts if x != centre)
    around = list(counts)
    for at, x in enumerate(around):
        others = around[at + 1 :]
        if graph.is_directed():
            others += around[: at + (counts[x] > 1)]  # if arcs go both ways to the centre, x is paired with itself
        adjacent = graph._adj[x]
        if others := [y for y in others if y not in adjacent]:
            yield x, others


def _weakest_pair(graph: Any, network: UnitNetwork, centre: Hashable, bound: int) -> tuple[int, Pair | None]:
    """Return the least flow below the bound, with its pair; or the bound and None.

    A minimum node cut parts the centre from some node, or else holds the centre and parts two of its neighbours
    (Esfahanian and Hakimi).
    """
    near, pair = {centre, *networkx.all_neighbors(graph, centre)}, None
    far = [x for x in network.nodes if x not in near]
    for s, sinks in (centre, far), *_pairs_around(graph, centre):
        if bound > _least_possible(graph) and (found := network.weakest(s, sinks, bound)):
            bound, pair = found[0], (s, found[1])
    if local.EXACT_NODE_CUTS and graph.is_directed():
        if found := network.reversed().weakest(centre, far, bound):
            bound, pair = found[0], (found[1], centre)
    return bound, pair
