"""The global minimum cut and the cut tree."""

from collections.abc import Callable
from functools import partial

import igraph
import numpy as np

from benchmarks import wide
from benchmarks.harness import agree, median_time, table, timed
from benchmarks.pixel_families import strokes
from benchmarks.roads import real_roads
from benchmarks.runs import build, our_cut
from benchmarks.wide_families import NONPLANAR, ONE_WAY
from planarcut import FlowNetwork, PlanarGraph, cut_tree, global_min_cut, max_flow, min_cut
from planarcut.families import FAMILIES, delaunay, point
from planarcut.graph.base import BaseGraph
from planarcut.verify import TreeClaim, check_cut_tree

IGRAPH_SIDE, IGRAPH_MOST = 70, 20_000  # its time grows with the square of the vertices
NETWORKS = {"flyovers": NONPLANAR["flyovers"], "one-way helix": ONE_WAY["one-way helix"]}


def photo_grid(side: int) -> PlanarGraph:
    """A grid whose edges are heavy where a photograph's pixels are alike."""
    grid = strokes(side, 4).network()
    return PlanarGraph.from_arrays(grid.n, grid.u, grid.v, grid.capacities.digits)


def ring(side: int) -> PlanarGraph:
    """One cycle, so that every flow has to go all the way round."""
    u = np.arange(side * side)
    return PlanarGraph.from_arrays(len(u), u, np.roll(u, -1), np.random.default_rng(1).integers(1, 1001, len(u)))


def wheel(side: int) -> PlanarGraph:
    """A ring with a light spoke from each vertex to a hub."""
    rim = ring(side)
    spokes = np.random.default_rng(2).integers(1, 11, rim.n)
    u, v = np.append(rim.u, rim.u), np.append(rim.v, np.full(rim.n, rim.n))
    return PlanarGraph.from_arrays(rim.n + 1, u, v, np.append(rim.capacities.digits, spokes))


TREES: dict[str, Callable[[int], PlanarGraph]] = {
    "photo_grid": photo_grid,
    "ring": ring,
    "wheel": wheel,
    "delaunay": lambda side: build(delaunay(side, 1)),
}


def run(side: int, repeats: int) -> None:
    rows = []
    for name, family in FAMILIES.items():
        instance = family(side, 1)
        rows.append(_global_cut(name, build(instance), our_cut(instance, repeats).solve, repeats))
    for name, make in NETWORKS.items():
        question = make(side, 1)
        rows.append(_global_cut(name, question.network(), wide.our_cut(question, repeats).solve, repeats))
    table(
        "The global minimum cut, beside one s-t cut of the same graph, in seconds.",
        ["Family", "Global", "s-t", "Ratio"],
        rows,
    )

    raced: dict[str, BaseGraph] = {"point": build(point(min(side, IGRAPH_SIDE), 1))}
    raced |= {roads.name: _streets(roads.network) for roads in real_roads() if roads.network.n <= IGRAPH_MOST}
    table(
        "Cut trees, in seconds. Roads have no zones or direction.",
        ["Graph", "Vertices", "igraph", "planarcut", "Ratio"],
        [_against_igraph(name, graph, repeats) for name, graph in raced.items()],
    )
    sides = [max(side // 10, 6) * times for times in (1, 2, 4)]
    table(
        "Cut trees and their proofs, in seconds, and each time over that for a quarter of the vertices.",
        ["Graph", "Vertices", "Tree", "Growth", "Proof", "Growth"],
        [row for name in TREES for row in _growth(name, sides, repeats)],
    )


def _global_cut(name: str, graph: BaseGraph, pair: float, repeats: int) -> list[object]:
    seconds, cut = median_time(lambda: global_min_cut(graph), repeats)
    agree(name, {"global": cut.value, "between its sides": min_cut(graph, cut.source, cut.sink).value})
    return [name, seconds, pair, seconds / pair]


def _streets(network: FlowNetwork) -> FlowNetwork:
    """Drop the zones, and make the arcs between two junctions one edge of their total capacity."""
    assert network.vertex_capacities is not None
    kept = (network.vertex_capacities.digits[network.tail] != 0).reshape(-1, 2).all(axis=1)
    junctions, ends = np.unique(network.tail.reshape(-1, 2)[kept].ravel(), return_inverse=True)
    pairs, street = np.unique(np.sort(ends.reshape(-1, 2)), axis=0, return_inverse=True)
    capacity = np.bincount(street.ravel(), network.capacities.digits[kept]).astype(np.int64)
    return FlowNetwork.from_arrays(len(junctions), pairs[:, 0], pairs[:, 1], capacity)


def _against_igraph(name: str, graph: BaseGraph, repeats: int) -> list[object]:
    other = igraph.Graph(graph.n, graph.tail.reshape(-1, 2))
    ours, tree = median_time(lambda: cut_tree(graph), repeats)
    theirs, peer = timed(other.gomory_hu_tree, graph.capacities.digits.tolist())
    branches = {"planarcut": tree.capacity[1:].tolist(), "igraph": peer.es["flow"]}
    agree("the branches", {name: tuple(sorted(values)) for name, values in branches.items()})
    return [name, graph.n, theirs, ours, theirs / ours]


def _growth(name: str, sides: list[int], repeats: int) -> list[list[object]]:
    rows: list[list[object]] = []
    last: tuple[float, float] | None = None
    for graph in map(TREES[name], sides):
        solving, tree = median_time(partial(cut_tree, graph), repeats)
        claim = TreeClaim(np.arange(1, graph.n), tree.parent[1:], tree.exact_capacity[1:], tree.exact)
        proving, verdict = median_time(partial(check_cut_tree, graph, claim, max_flow), repeats)
        agree(name, {"unproved": tuple(verdict.not_shown), "nothing": ()})
        rows.append(
            [name, graph.n, solving, solving / last[0] if last else "", proving, proving / last[1] if last else ""]
        )
        last = solving, proving
    return rows
