"""Minimum cuts of real roads, from arrays to the list of the cut's edges, against the fastest general solver."""

from functools import partial
from statistics import geometric_mean

import numpy as np

from benchmarks.harness import duration, table
from benchmarks.peers import race_in_turns
from benchmarks.roads import real_roads
from benchmarks.small import build_and_cut
from benchmarks.wide_families import Question

DISTRICTS = 3


def run(side: int, repeats: int) -> None:
    rows, ratios = [], []
    for roads in real_roads(DISTRICTS):
        network, kept = roads.network, roads.open_edges()
        reverse = None if network.reverse is None else network.reverse.digits[kept]
        edges = network.u[kept], network.v[kept], network.capacities.digits[kept], reverse
        question = Question(network.n, *edges, np.array(roads.sources), np.array(roads.sinks))
        problem, turns = roads.problem(), repeats * max(3, 200_000 // network.n)
        races = [race_in_turns(problem, partial(build_and_cut, question, threads), turns) for threads in (None, 1)]
        ratios.append([theirs / ours for _, theirs, ours in races])
        rows.append([roads.name, network.n, races[0][0], *map(duration, races[0][1:]), *ratios[-1]])
    if rows:
        means = ["geometric mean", *[""] * 4, *map(geometric_mean, zip(*ratios, strict=True))]
        header = ["Roads", "Vertices", "Fastest peer", "Peer", "planarcut", "Ratio", "One thread"]
        table("The total time of a cut:", header, [*rows, means])
