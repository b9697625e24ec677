"""r-partitions: their sizes on real roads and on every family, and their time beside METIS."""

import math
from functools import partial

import numpy as np
import pymetis
from scipy.sparse import coo_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from benchmarks.harness import median_time, table, timed
from benchmarks.roads import real_roads, with_crossings
from benchmarks.runs import build
from planarcut import FlowNetwork, Partition, r_partition
from planarcut.families import FAMILIES
from planarcut.graph.base import BaseGraph
from planarcut.reductions.embed import embedding_of

SIZES = (400, 2500, 10_000)
ROAD_SIZES = (100, 300, 1000, 3000, 10_000)
RACED = ("point", "delaunay")


def metis(graph: BaseGraph, parts: int, repeats: int = 1) -> tuple[float, int, float]:
    """Return METIS's seconds, and its border vertices once each cut edge has gone to its lower part.

    Last comes a lower bound on its border vertices, whichever part each cut edge goes to. They must cover the cut
    edges, so they are no fewer than the largest fractional matching of those.
    """
    u, v = graph.u[graph.u != graph.v], graph.v[graph.u != graph.v]
    links = coo_array((np.ones(2 * len(u)), (np.append(u, v), np.append(v, u))), (graph.n, graph.n)).tocsr()
    lists = pymetis.CSRAdjacency(links.indptr.astype(np.int64), links.indices.astype(np.int64))
    seconds, (_, membership) = median_time(partial(pymetis.part_graph, parts, lists), repeats)
    part, (u, v) = np.asarray(membership), links.nonzero()
    u, v = u[part[u] != part[v]], v[part[u] != part[v]]
    mates = maximum_bipartite_matching(coo_array((np.ones(len(u)), (u, v)), links.shape).tocsr())
    return seconds, len(np.unique(u[part[u] > part[v]])), np.count_nonzero(mates >= 0) / 2


def afresh(network: FlowNetwork, r: int) -> Partition:
    """Partition a copy on one thread, so that the time includes the planarity test."""
    return r_partition(FlowNetwork.from_arrays(network.n, network.u, network.v, network.capacities), r, threads=1)


def off_the_plane(repeats: int) -> None:
    rows = []
    for roads in real_roads():
        name, network = roads.name, roads.network
        if embedding_of(network) is not None:
            name, network = f"{name}, with crossings", with_crossings(network)
        for r in (r for r in ROAD_SIZES if r < network.n):
            seconds, partition = median_time(partial(afresh, network, r), repeats)
            assert partition.holes is None
            border, (peer, usual, least) = partition.summary["border_vertices"], metis(network, len(partition), repeats)
            ratios = border / usual, border / least
            rows.append([name, r, len(partition) * r / network.n, border, *ratios, seconds, seconds / peer])
    table(
        "Real roads off the plane, on one thread. METIS makes as many parts:",
        ["Network", "r", "Clusters, in n/r", "Border", "Over METIS's", "Over its least", "Seconds", "Over METIS's"],
        rows,
    )


def run(side: int, repeats: int) -> None:
    off_the_plane(repeats)
    shapes, races = [], []
    for name, family in FAMILIES.items():
        graph = build(family(side, 1))
        for r in SIZES:
            seconds, partition = median_time(partial(r_partition, graph, r), repeats if name in RACED else 1)
            summary, usual = partition.summary, graph.n / math.sqrt(r)
            sizes = len(partition) * r / graph.n, summary["max_border"] / math.sqrt(r)
            shapes.append((r, *sizes, summary["border_vertices"] / usual, summary["max_holes"]))
            if name in RACED:
                plain, contracted = (timed(r_partition, graph, r, None, choice)[0] for choice in (False, True))
                peer, border, _ = metis(graph, len(partition))
                races.append([name, r, plain, contracted, seconds, peer, shapes[-1][3], border / usual])
    worst = [[r, *map(max, list(zip(*(row for row in shapes if row[0] == r), strict=True))[1:])] for r in SIZES]
    table(
        "The worst of the eight families:",
        ["r", "Clusters, in n/r", "Largest border, in √r", "All borders, in n/√r", "Most holes"],
        worst,
    )
    table(
        "Seconds without appendix A's contraction, with it, and as chosen; METIS makes as many parts:",
        ["Family", "r", "Without", "With", "Chosen", "METIS", "Border, in n/√r", "METIS's"],
        races,
    )
