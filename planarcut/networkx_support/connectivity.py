"""NetworkX's connectivity and minimum cuts of a whole graph. Given two nodes, each function asks about those instead.

NetworkX starts from a node of least degree, and tries certain pairs of nodes for a smaller cut. With loops, parallel
edges or one-way arcs, its result can depend on that choice and be above the true minimum. So the same pairs are tried
here, but all those of one source share a flow.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cached_property
from operator import itemgetter
from typing import Any

import networkx

from planarcut.networkx_support import local_connectivity as local
from planarcut.networkx_support.unit_network import UnitNetwork

GLOBAL_CUT_FROM = 30  # nodes; on fewer, setting up the global cut takes longer than the flows

Pair = tuple[Hashable, Hashable]


class Weakest:
    """The least flow found so far, which starts at a bound, and the `pair` of nodes that has it."""

    def __init__(self, graph: Any, split: bool, bound: int) -> None:
        self.graph, self.split, self.value = graph, split, bound
        self.pair: Pair | None = None

    @cached_property
    def network(self) -> UnitNetwork:
        return UnitNetwork(self.graph, self.split)

    @property
    def can_fall(self) -> bool:
        """The graph is connected, so only one-way arcs can make a flow 0."""
        return self.value > (0 if self.graph.is_directed() else 1)

    def try_from(self, s: Hashable, sinks: list[Hashable]) -> None:
        if sinks and self.can_fall and (found := self.network.weakest(s, sinks, self.value)):
            self.value, self.pair = found[0], (s, found[1])

    def try_into(self, t: Hashable, sources: list[Hashable]) -> None:
        if sources and self.can_fall and (found := self.network.reversed().weakest(t, sources, self.value)):
            self.value, self.pair = found[0], (found[1], t)


def node_connectivity(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None) -> int:
    if _has_terminals(G, s, t):
        return local.local_node_connectivity(G, s, t)
    if not _is_connected(G):
        return 0
    centre, degree, _ = _start(G)
    return _by_nodes(G, centre, degree).value


def minimum_node_cut(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None) -> Any:
    if _has_terminals(G, s, t):
        return local.minimum_st_node_cut(G, s, t)
    _check_connected(G)
    centre, _, neighbours = _start(G)
    if not local.EXACT_NODE_CUTS and G.is_directed():
        for x, others in _pairs_around(G, centre):
            if joined := [y for y in others if G.has_edge(y, x)]:
                return local.minimum_st_node_cut(G, x, joined[0])  # which is empty
    found = _by_nodes(G, centre, len(neighbours) + (centre in neighbours))  # a true cut wins a tie with a loop
    return neighbours if found.pair is None else local.separator(found.network, *found.pair)


def edge_connectivity(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None, cutoff: Any = None) -> Any:
    if _has_terminals(G, s, t):
        return local.local_edge_connectivity(G, s, t, flow_func, cutoff=cutoff)
    if not _is_connected(G):
        return 0
    value = _by_edges(G, local.whole_cutoff(cutoff, _least_degree(G)[1])).value
    return value if cutoff is None else min(cutoff, value)


def minimum_edge_cut(G: Any, s: Hashable = None, t: Hashable = None, flow_func: Any = None) -> set[Pair]:
    if _has_terminals(G, s, t):
        return local.minimum_st_edge_cut(G, s, t)
    _check_connected(G)
    centre = _least_degree(G)[0]
    edges = {(centre, x) for x in G[centre]}
    found = _by_edges(G, len(edges) + (centre in G[centre]))  # a true cut wins a tie with a loop
    return edges if found.pair is None else set(found.network.cut(*found.pair))


def _by_nodes(graph: Any, centre: Hashable, bound: int) -> Weakest:
    """A minimum node cut parts the centre from some node, or else two of its neighbours (Esfahanian and Hakimi)."""
    found, near = Weakest(graph, True, bound), {centre, *networkx.all_neighbors(graph, centre)}
    far = [x for x in graph if x not in near]
    found.try_from(centre, far)
    if local.EXACT_NODE_CUTS and graph.is_directed():
        found.try_into(centre, far)
    for s, sinks in _pairs_around(graph, centre):
        found.try_from(s, sinks)
    return found


def _by_edges(graph: Any, bound: int) -> Weakest:
    """NetworkX finds the true minimum, unless loops or parallel edges hide an undirected graph's least degree from it.

    It tries the nodes of a dominating set, two of which are parted by any cut that is below every degree (Matula).
    """
    found, n, directed = Weakest(graph, False, bound), len(graph), graph.is_directed()
    if directed and n == 1:
        raise networkx.NetworkXError("a digraph needs two nodes to have an edge cut")
    if not found.can_fall:
        return found
    degrees = {x: len(row) - (x in row) for x, row in graph.adjacency()}
    if n >= GLOBAL_CUT_FROM and (directed or bound <= min(degrees.values())):
        if lightest := found.network.lightest(bound):
            found.value, found.pair = lightest
    elif directed:
        s, *others = graph
        found.try_from(s, others)
        found.try_into(s, others)
    elif starts := [x for x in graph if degrees[x] < n - 1]:
        nodes = networkx.dominating_set(graph, starts[0])
        found.try_from(nodes.pop(), list(nodes))
    return found


def _has_terminals(graph: Any, s: Hashable, t: Hashable) -> bool:
    if (s is None) != (t is None):
        raise networkx.NetworkXError("either none or both of source and target must be specified")
    if s is not None:
        local.check_nodes(graph, s, t)
    return s is not None


def _is_connected(graph: Any) -> bool:
    """Ignore directions. For a graph in pieces this is all that NetworkX does, so it must be no slower here."""
    rows, backwards = graph._adj, graph._pred if graph.is_directed() else None
    if not (n := len(rows)):
        raise networkx.NetworkXPointlessConcept("a graph with no nodes has no connectivity")
    queue = [next(iter(rows))]
    seen = set(queue)
    for x in queue:
        for y in rows[x] if backwards is None else [*rows[x], *backwards[x]]:
            if y not in seen:
                seen.add(y)
                queue.append(y)
    return len(queue) == n


def _check_connected(graph: Any) -> None:
    if not _is_connected(graph):
        raise networkx.NetworkXError("the graph is not connected")


def _least_degree(graph: Any) -> tuple[Hashable, int]:
    least: tuple[Hashable, int] = min(graph.degree, key=itemgetter(1))
    return least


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
