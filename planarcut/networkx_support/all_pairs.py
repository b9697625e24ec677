"""NetworkX's stoer_wagner and gomory_hu_tree, by `global_min_cut` and `cut_tree`.

Those work in 64 bits. Where that is too few, a planar graph gets a warning, and any other n - 1 exact cuts.
"""

import math
from typing import Any

import networkx
import numpy as np

from planarcut.global_cuts import cut_tree, global_min_cut
from planarcut.graph.flow_network import FlowNetwork
from planarcut.networkx_support.amounts import Amount
from planarcut.networkx_support.flow_call import ConvertedGraph
from planarcut.networkx_support.long_flows import BITS
from planarcut.networkx_support.reading import Capacity
from planarcut.reductions.embed import plane_of
from planarcut.support.arrays import Array
from planarcut.support.warning import warn

OWN_TREE_FROM = 200  # nodes; a smaller graph uses Gusfield's method, which is cheap there and gives NetworkX's tree
INEXACT = "the capacities have more digits than fit 64 bits: a cut cheaper by less than one part in 1e9 may exist"

Branch = tuple[int, int, Amount]


def lightest_cut(given: Any, weight: Capacity) -> tuple[Amount, tuple[list[Any], list[Any]]]:
    graph = ConvertedGraph(given, weight, 1)
    cut = global_min_cut(_network(graph))
    side = cut.source_side
    if not (cut.exact or _is_lightest(graph, side)):
        if _is_planar(graph):
            warn(INEXACT)
        else:
            cuts = (graph.network.min_cut(0, t, None) for t in range(1, len(graph.nodes)))
            side = min(cuts, key=lambda side: graph.amounts.whole[graph.network.leaving(side)].sum())
    return graph.value(side), (graph.members(side), graph.members(~side))


def tree_of_cuts(given: Any, capacity: Capacity) -> Any:
    graph = ConvertedGraph(given, capacity, math.inf)
    if ((graph.amounts.whole >= graph.amounts.infinity) & (graph.network.u != graph.network.v)).any():
        raise networkx.NetworkXUnbounded("the flow is unbounded between the ends of an edge of infinite capacity")
    is_ours = len(given) >= OWN_TREE_FROM and (graph.network.fits or _is_planar(graph))
    nodes, branches = graph.nodes, _by_cut_tree(graph) if is_ours else _gusfield(graph, graph.positions(given))
    tree = networkx.Graph()
    tree.add_nodes_from(given)
    tree.add_weighted_edges_from((nodes[x], nodes[y], value) for x, y, value in branches)
    return tree


def _network(graph: ConvertedGraph) -> FlowNetwork:
    """It has the scaled integers if they fit, so that Fractions stay exact."""
    network = graph.network.network
    return network if graph.network.fits else network.with_capacities(graph.amounts.given)


def _is_planar(graph: ConvertedGraph) -> bool:
    return plane_of(graph.network.network.scaler.topology) is not None


def _is_lightest(graph: ConvertedGraph, side: Array) -> bool:
    """Try to prove it in 64 bits. It is enough that it is minimum with its edges rounded up and all others down."""
    whole, edges = graph.amounts.whole, graph.network.leaving(side)
    total = int(whole[edges].sum())
    shift = max(total.bit_length() - BITS, 0)
    rounded = (np.minimum(whole, 2 * total) >> shift).astype(np.int64)
    rounded[edges] = -(-whole[edges] >> shift)
    return global_min_cut(graph.network.network.with_capacities(rounded)).exact_value == int(rounded[edges].sum())


def _by_cut_tree(graph: ConvertedGraph) -> list[Branch]:
    tree = cut_tree(_network(graph))
    if not tree.exact:
        warn(INEXACT)
    pairs = [(x, y) for x, y in enumerate(tree.parent.tolist()) if y >= 0]
    if graph.amounts.kinds <= {int} and tree.exact:
        return [(x, y, tree.exact_capacity[x]) for x, y in pairs]
    return [(x, y, graph.amounts.total(tree.min_cut(x, y).edges.tolist())) for x, y in pairs]


def _gusfield(graph: ConvertedGraph, order: list[int]) -> list[Branch]:
    """Gusfield's method. It orders the nodes and breaks ties as NetworkX does, and so gives the same tree."""
    root = order[0]
    parent, value = np.full(len(order), root), dict[int, Amount]()
    for s in order[1:]:
        t = int(parent[s])
        side = graph.network.min_cut(s, t, "sink")
        value[s], above = graph.value(side), int(parent[t])
        parent[side & (parent == t)] = s
        parent[s], parent[root] = t, root
        if t != root and side[above]:
            parent[s], parent[t] = above, s
            value[s], value[t] = value[t], value[s]
    return [(x, int(parent[x]), value[x]) for x in order[1:]]
