"""The global minimum cut and the cut tree."""

from functools import partial

import igraph
import numpy as np

from benchmarks.harness import agree, median_time, table, timed
from benchmarks.runs import build, our_cut
from planarcut import min_cut
from planarcut.families import FAMILIES, delaunay, point
from planarcut.global_cuts import cut_tree, global_min_cut

IGRAPH_SIDE = 70  # its time grows with the square of the size


def run(side: int, repeats: int) -> None:
    table(
        "The global minimum cut, beside one s-t cut of the same graph, in seconds.",
        ["Family", "Global", "s-t", "Ratio"],
        [_global_cut(name, side, repeats) for name in FAMILIES],
    )
    table(
        "The cut tree of `point`, in seconds.",
        ["Vertices", "igraph", "planarcut", "Ratio"],
        [_against_igraph(min(side, IGRAPH_SIDE), repeats)],
    )
    graphs = [build(delaunay(max(round(side * share), 12), 1)) for share in (0.1, 0.1**0.5)]
    times = [median_time(partial(cut_tree, graph), repeats)[0] for graph in graphs]
    table(
        "The cut tree of `delaunay`, in seconds.",
        ["Vertices", "planarcut", "Over the first"],
        [[graph.n, time, time / times[0]] for graph, time in zip(graphs, times, strict=True)],
    )


def _global_cut(name: str, side: int, repeats: int) -> list[object]:
    instance = FAMILIES[name](side, 1)
    pair, graph = our_cut(instance, repeats).solve, build(instance)
    seconds, cut = median_time(lambda: global_min_cut(graph), repeats)
    agree(name, {"global": cut.value, "between its sides": min_cut(graph, cut.source, cut.sink).value})
    return [name, seconds, pair, seconds / pair]


def _against_igraph(side: int, repeats: int) -> list[object]:
    instance = point(side, 1)
    graph, other = build(instance), igraph.Graph(instance.n, np.column_stack([instance.u, instance.v]))
    ours, tree = median_time(lambda: cut_tree(graph), repeats)
    theirs, peer = timed(other.gomory_hu_tree, instance.capacity.tolist())
    branches = {"planarcut": tree.capacity[1:].tolist(), "igraph": peer.es["flow"]}
    agree("the branches", {name: tuple(sorted(values)) for name, values in branches.items()})
    return [instance.n, theirs, ours, theirs / ours]
