"""r-partitions: their sizes on every family, and their time beside METIS."""

import math
from functools import partial

import numpy as np
import pymetis

from benchmarks.harness import median_time, table, timed
from benchmarks.runs import build
from planarcut import PlanarGraph, r_partition
from planarcut.families import FAMILIES

SIZES = (400, 2500, 10_000)
RACED = ("point", "delaunay")


def metis(graph: PlanarGraph, parts: int) -> tuple[float, int]:
    """Return METIS's seconds, and its border vertices once each cut edge has gone to its lower part."""
    embedding = graph.embedding
    lists = embedding.first.astype(np.int64), embedding.tail[embedding.rotation ^ 1].astype(np.int64)
    seconds, (_, membership) = timed(pymetis.part_graph, parts, pymetis.CSRAdjacency(*lists))
    part = np.asarray(membership)
    cut = part[graph.u] != part[graph.v]
    return seconds, len(np.unique(np.where(part[graph.u] > part[graph.v], graph.u, graph.v)[cut]))


def run(side: int, repeats: int) -> None:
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
                peer, border = metis(graph, len(partition))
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
