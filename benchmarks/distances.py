"""Dense distance graphs against one Dijkstra a border vertex, and the ways to search them as borders grow."""

import random
from functools import partial

import numpy as np

from benchmarks.harness import agree, median_time, table, timed
from benchmarks.runs import build
from planarcut import DenseDistanceGraph, FRDijkstra, PlanarGraph, dense_distance_graphs, r_partition
from planarcut.clusters.primal_pieces import primal_pieces
from planarcut.families import FAMILIES
from planarcut.paths.search import Search

SAMPLE = 12  # clusters on which the two ways to build are compared
STRIP = 40
STRATEGIES = ("scan", "prune", "monge", "auto")


def by_dijkstra(graph: PlanarGraph, edges: np.ndarray) -> int:
    """Fill a cluster's matrix with our own compiled Dijkstra, and return its sum."""
    total = 0
    for piece in primal_pieces(graph.embedding.alone, edges, graph.capacities.summable_lengths):
        search, nodes = Search(piece.graph.network), piece.graph.nodes
        for port in range(len(nodes)):
            search.start(nodes[port : port + 1])
            total += int(search.distances(nodes).sum())
    return total


def building(graph: PlanarGraph, r: int) -> list[float]:
    partition = r_partition(graph, r)
    sample = [partition.edges(at) for at in random.Random(1).choices(range(len(partition)), k=SAMPLE)]
    one, two = (timed(dense_distance_graphs, graph, partition, threads)[0] for threads in (1, 2))
    klein, ours = timed(lambda: sum(int(DenseDistanceGraph(graph, edges).units.sum()) for edges in sample))
    naive, theirs = timed(lambda: sum(by_dijkstra(graph, edges) for edges in sample))
    agree("the sum of the distances", {"Klein": ours, "Dijkstra": theirs})
    return [one, two, naive / klein]


def strips(length: int) -> list[DenseDistanceGraph]:
    """Divide a long grid lengthwise in two, which gives borders that no r-partition of our sizes has."""
    ids = np.arange(2 * STRIP * length).reshape(2 * STRIP, length)
    u, v = np.r_[ids[:, :-1].ravel(), ids[:-1].ravel()], np.r_[ids[:, 1:].ravel(), ids[1:].ravel()]
    capacity, points = np.random.default_rng(1).integers(1, 1001, len(u)), np.c_[np.divmod(ids.ravel(), length)]
    graph = PlanarGraph.from_arrays(ids.size, u, v, capacity, coordinates=points)
    return [DenseDistanceGraph(graph, np.flatnonzero(u // (STRIP * length) == half)) for half in (0, 1)]


def searching(label: str, dense: list[DenseDistanceGraph], repeats: int) -> list[object]:
    graph = dense[0].graph
    slots, times, entries, sums = sum(len(part.border) for part in dense), [], [], {}
    for strategy in STRATEGIES:
        union = FRDijkstra(graph, dense, strategy=strategy)
        search = partial(union.units, int(union.vertices.min()))
        sums[strategy] = int(search().sum())
        entries.append(union.entries / slots)
        times.append(median_time(search, 2 * repeats + 1)[0] / slots * 1e9)
    agree(f"the distances of {label}", sums)
    return [label, round(slots / len(dense)), *times, *entries[:3]]


def run(side: int, repeats: int) -> None:
    grid = build(FAMILIES["point"](side, 1))
    rows = {r: building(grid, r) for r in (625, 2500, 10_000) if r < grid.n}
    table(
        f"Seconds to build all matrices of a grid, and how much slower Dijkstra is on {SAMPLE} clusters:",
        ["r", "1 thread", "2 threads", "Dijkstra over Klein"],
        [[f"{r:,}", *row] for r, row in rows.items()],
    )
    sizes = [r for r in (100, 400, 1600, 6400, 25_600, 102_400) if 4 * r < grid.n]
    curve = [searching(f"r = {r:,}", dense_distance_graphs(grid, r_partition(grid, r)), repeats) for r in sizes]
    table(
        "One search of all matrices. Nanoseconds, and then entries read, for each border vertex of each cluster:",
        ["Clusters", "Mean border", *STRATEGIES, "Entries: scan", "prune", "monge"],
        curve + [searching("two strips", strips(length * side), repeats) for length in (2, 4, 8)],
    )
