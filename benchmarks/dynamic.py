"""Rounds of four updates and a query on `towns`, against solvers that start afresh or keep their terminals.

Our time is the mean over all rounds, with every rebuild but the first building of the index, which is shown
apart. The rivals that start afresh build and solve the graph as it stands after a few of the same rounds.
Pseudoflow starts from whichever terminal is faster in that round.
"""

import math
from dataclasses import dataclass, replace
from itertools import islice
from statistics import fmean

import maxflow
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import planarcut
from benchmarks.harness import agree, duration, figure, table, timed
from benchmarks.peers import Problem, from_the_better_end, pseudoflow
from benchmarks.runs import build, our_cut
from planarcut import DynamicGraph, PlanarGraph
from planarcut.dynamic.operations import Operation
from planarcut.dynamic.workload import rounds
from planarcut.families import FAMILIES, HEAVY, Instance

ROUNDS = 200
FRESH = 5  # rounds on which the rivals start afresh
FIXED_ROUNDS = 60
PAPER_ROUNDS = 30

Round = list[Operation]


@dataclass
class Replay:
    building: float
    mean: float
    values: list[float]
    samples: list[tuple[Instance, float, float]]  # the graph with the round's terminals, our value and our time


def replay(towns: Instance, workload: list[Round], paper: bool = False) -> Replay:
    graph = build(towns)
    preparing, live = timed(DynamicGraph, graph, "clustered", None, None, paper)
    building = preparing + timed(live.apply, workload[0][-1])[0]
    times, values, samples = [], [], []
    for number, operations in enumerate(workload):
        seconds, answers = timed(lambda played: list(map(live.apply, played)), operations)
        assert answers[-1] is not None
        times.append(seconds)
        values.append(answers[-1].value)
        if (number + 1) % (len(workload) // FRESH) == 0:
            samples.append((as_instance(towns, live.snapshot(), operations[-1]), values[-1], seconds))
    return Replay(building, fmean(times), values, samples)


def as_instance(towns: Instance, graph: PlanarGraph, query: Operation) -> Instance:
    arrays = graph.u.copy(), graph.v.copy(), graph.capacities.digits, graph.embedding.rotation
    return Instance(graph.n, *arrays, None, [int(query.x), int(query.y)], towns.merged)


def workload(towns: Instance, query: str, terminals: list[int], count: int) -> list[Round]:
    return list(islice(rounds(build(towns), query, terminals), count))


def flow_rounds(side: int) -> tuple[list[object], float, float, float]:
    towns = FAMILIES["towns"](side, 1)
    ours = replay(towns, workload(towns, "maxflow", towns.terminals, ROUNDS))
    peers, statics = [], []
    for instance, value, _ in ours.samples:
        peers.append(from_the_better_end(pseudoflow, Problem.of(instance)))
        statics.append(our_cut(instance, 1))
        agree("a round", {"dynamic": value, "pseudoflow": peers[-1].value, "static": statics[-1].value})
    peer, static = fmean(run.total for run in peers), fmean(run.total for run in statics)
    row: list[object] = [f"flow value, n = {towns.n:,}", duration(ours.building), duration(ours.mean)]
    return [*row, f"pseudoflow {duration(peer)}, static {duration(static)}"], ours.mean, peer, static


def scipy_distance(instance: Instance) -> tuple[float, float]:
    """Time the search alone. A sparse array would add up parallel edges, so only the shortest is kept."""
    low, high = np.minimum(instance.u, instance.v), np.maximum(instance.u, instance.v)
    order = np.argsort(instance.capacity)
    kept = order[np.unique(low[order].astype(np.int64) * instance.n + high[order], return_index=True)[1]]
    half = csr_array((instance.capacity[kept].astype(float), (low[kept], high[kept])), (instance.n,) * 2)
    matrix, (s, t) = half + half.T, instance.terminals
    seconds, distances = timed(lambda: dijkstra(matrix, indices=s))
    return seconds, distances[t]


def path_rounds(side: int) -> tuple[list[object], float]:
    towns = FAMILIES["towns"](side, 1)
    ours, times = replay(towns, workload(towns, "shortest-path", [], ROUNDS)), []
    for instance, value, _ in ours.samples:
        seconds, distance = scipy_distance(instance)
        agree("a distance", {"dynamic": value, "SciPy": distance})
        times.append(seconds)
    row: list[object] = [f"shortest path, n = {towns.n:,}", duration(ours.building), duration(ours.mean)]
    return [*row, f"SciPy's Dijkstra {duration(fmean(times))}"], fmean(times) / ours.mean


def reuse_trees(towns: Instance, played: list[Round]) -> tuple[float, float, list[float]]:
    """Return PyMaxflow's first solve, its mean time for a round, and its values.

    It cannot change an edge, so it is given the one kind of update that it can take: a new edge.
    """
    vertex = towns.merged
    outside = vertex[towns.u] != vertex[towns.v]
    solver = maxflow.GraphInt(towns.n, len(towns.u) + 4 * len(played))
    solver.add_nodes(towns.n)
    solver.add_edges(vertex[towns.u[outside]], vertex[towns.v[outside]], *[towns.capacity[outside]] * 2)
    solver.add_tedge(towns.terminals[0], HEAVY, 0)
    solver.add_tedge(towns.terminals[1], 0, HEAVY)

    def play(operations: Round) -> float:
        for _, x, y, capacity in operations[:-1]:
            if (a := vertex[int(x)]) != (b := vertex[int(y)]):
                solver.add_edge(a, b, capacity, capacity)
                solver.mark_node(a)
                solver.mark_node(b)
        return float(solver.maxflow(reuse_trees=True))

    first = timed(solver.maxflow)[0]
    times, values = zip(*(timed(play, operations) for operations in played), strict=True)
    return first, fmean(times), list(values)


def fixed_pair(side: int) -> tuple[list[object], float]:
    towns = FAMILIES["towns"](side, 1)
    towns = replace(towns, terminals=towns.terminals[:2])
    played = [
        [*(Operation("insert", x, y, capacity or 500) for _, x, y, capacity in operations[:-1]), operations[-1]]
        for operations in workload(towns, "maxflow", towns.terminals, FIXED_ROUNDS)
    ]
    # An insertion that the workload made across a deleted edge would now cross it.
    played = [[operations[0], *operations[2:]] for operations in played]
    ours, (first, mean, values) = replay(towns, played), reuse_trees(towns, played)
    agree("the fixed pair", {"dynamic": tuple(ours.values), "PyMaxflow": tuple(values)})
    rival = f"`reuse_trees` {duration(mean)}, after {duration(first)}"
    return ["fixed pair, three insertions", duration(ours.building), duration(ours.mean), rival], mean / ours.mean


def paper_rounds(side: int) -> tuple[list[object], float]:
    towns = FAMILIES["towns"](side, 1)
    played = workload(towns, "maxflow", towns.terminals, PAPER_ROUNDS)
    ours = replay(towns, played, paper=True)
    agree("the paper's steps", {"paper": tuple(ours.values), "default": tuple(replay(towns, played).values)})
    return [f"flow value with `--paper`, n = {towns.n:,}", duration(ours.building), duration(ours.mean), ""], ours.mean


def run(side: int, repeats: int) -> None:
    planarcut.min_cut(build(FAMILIES["towns"](12, 1)), 0, 1, "clustered")  # so that no import is timed
    small, large = flow_rounds(round(side / math.sqrt(10))), flow_rounds(side)
    paths, fixed, paper = path_rounds(side), fixed_pair(side), paper_rounds(round(side / math.sqrt(10)))
    table(
        f"The mean of {ROUNDS} rounds ({FIXED_ROUNDS} for the fixed pair, {PAPER_ROUNDS} with `--paper`); "
        f"rivals that start afresh run {FRESH}:",
        ["Query", "First index", "Round", "Rivals"],
        [small[0], large[0], paths[0], fixed[0], paper[0]],
    )
    _, mean, peer, static = large
    table(
        "Ratios of the times above:",
        ["Figure", "Measured"],
        [
            ["Pseudoflow's time for a round over ours", figure(peer / mean)],
            ["The same for our static solver", figure(static / mean)],
            ["Exponent of n in a round's time", figure(math.log10(mean / small[1]))],
            ["SciPy's time for a shortest path over our round's", figure(paths[1])],
            ["With a fixed pair, the time of `reuse_trees` over ours", figure(fixed[1])],
            ["Our time with `--paper` over that without", figure(paper[1] / small[1])],
        ],
    )
