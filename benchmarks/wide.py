"""Minimum cuts of one-way networks, of graphs with crossings and between scattered sets, against general solvers."""

import math
from statistics import geometric_mean

import numpy as np

import planarcut
from benchmarks.harness import agree, in_child, peak_so_far, table, timed
from benchmarks.peers import Problem, race
from benchmarks.runs import Run, repeat
from benchmarks.wide_families import HARD, NONPLANAR, ONE_WAY, Question
from planarcut.support.threads import building_threads


def our_cut(question: Question, repeats: int, method: str = "auto", threads: int | None = None) -> Run:
    """Time building the network and finding a cut, with the list of its edges."""

    def once() -> Run:
        with building_threads(threads):
            building, network = timed(question.network)
        solving, value = timed(_solve, network, question, method, threads)
        return Run(solving, building + solving, value)

    return repeat(once, repeats)


def _solve(network: planarcut.FlowNetwork, question: Question, method: str, threads: int | None = None) -> float:
    cut = planarcut.min_cut(network, question.sources, question.sinks, method, threads=threads)
    if cut.capacities.digits.sum() != cut.value:
        raise AssertionError("the cut's arcs do not add up to its value")
    return cut.value


def problem_of(question: Question) -> Problem:
    merged = np.arange(question.n) if question.merged is None else question.merged.copy()
    s, t = int(question.sources[0]), int(question.sinks[0])
    merged[question.sources], merged[question.sinks] = s, t
    used, merged = np.unique(merged, return_inverse=True)
    u, v = merged[question.u], merged[question.v]
    reverse = None if question.reverse is None else question.reverse[u != v]
    return Problem(len(used), u[u != v], v[u != v], question.capacity[u != v], int(merged[s]), int(merged[t]), reverse)


def _measure(name: str, question: Question, repeats: int) -> tuple[Run, Run, dict[str, Run]]:
    """Time our default method, our pseudoflow and the peers, and check that all agree."""
    ours, general = our_cut(question, repeats), our_cut(question, repeats, "pseudoflow")
    peers, _ = race(problem_of(question), repeats)
    agree(name, {who: run.value for who, run in {"auto": ours, "pseudoflow": general, **peers}.items()})
    return ours, general, peers


def _bytes_a_vertex(name: str, side: int) -> float:
    """In a new interpreter, return the whole process's peak after a cut. A child draws the input, as Qhull is large."""
    question = in_child((ONE_WAY | NONPLANAR)[name], side, 1)
    network, ends = question.network(), (question.sources, question.sinks)
    del question
    planarcut.min_cut(network, *ends)
    return peak_so_far() / network.n


def run(side: int, repeats: int) -> None:
    for family in (ONE_WAY | NONPLANAR | HARD).values():  # load the modules before any child is forked
        small = family(30, 1)
        _solve(small.network(), small, "auto")
    rows, ratios, alone = [], {}, {}
    for name, family in (ONE_WAY | NONPLANAR).items():
        question, smaller = family(side, 1), family(max(round(side / math.sqrt(10)), 30), 1)
        ours, general, peers = _measure(name, question, repeats)
        fastest = min(peers, key=lambda peer: peers[peer].total)
        ratios[name], memory = peers[fastest].total / ours.total, in_child(_bytes_a_vertex, name, side, fresh=True)
        alone[name] = peers[fastest].total / our_cut(question, repeats, threads=1).total
        growth = ours.total / our_cut(smaller, repeats).total
        times = peers[fastest].total, ours.total, general.total
        rows.append([name, fastest, *times, ratios[name], alone[name], growth, memory])
    table(
        "Total seconds. Growth is from a tenth of the vertices. Memory is the whole process's peak.",
        [
            "Family",
            "Fastest peer",
            "Peer",
            "planarcut",
            "By pseudoflow",
            "Ratio",
            "One thread",
            "Growth",
            "Bytes a vertex",
        ],
        rows,
    )
    kinds = {
        f"{kind}, {threads}": [measured[name] for name in families]
        for kind, families in (("One-way", ONE_WAY), ("Crossings and sets", NONPLANAR))
        for threads, measured in (("all threads", ratios), ("one thread", alone))
    }
    table(
        "The fastest peer's total time over planarcut's:",
        ["Families", "Geometric mean", "Worst"],
        [[kind, geometric_mean(values), min(values)] for kind, values in kinds.items()],
    )
    _hard_cases(side, repeats)


def _hard_cases(side: int, repeats: int) -> None:
    rows = []
    for name, family in HARD.items():
        smaller, larger = (family(size, 1) for size in (max(side // 5, 8), max(2 * side // 5, 16)))
        ours, _, peers = _measure(name, smaller, repeats)
        peer, growth = min(run.total for run in peers.values()), our_cut(larger, repeats).total / ours.total
        rows.append([name, smaller.n, peer, ours.total, peer / ours.total, growth])
    table(
        "Total seconds on networks that are hard for some solvers. Growth is to four times the vertices.",
        ["Family", "Vertices", "Fastest peer", "planarcut", "Ratio", "Growth"],
        rows,
    )
