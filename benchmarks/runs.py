"""One measured run of a solver, and ours in particular. Every run has a forked process to itself.

*Build* turns NumPy arrays into the solver's graph, *solve* is the first query on that graph, and *total*
is their sum. *Bare* is the total from the very edge list that the peers get, which has no embedding.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

import planarcut
from benchmarks.harness import agree, in_child, peak_memory, peak_so_far, timed
from planarcut import Cut, Flow, PlanarGraph
from planarcut.families import FAMILIES, Instance
from planarcut.support.arrays import Array
from planarcut.support.threads import building_threads


@dataclass(frozen=True)
class Run:
    solve: float
    total: float
    value: float


@dataclass(frozen=True)
class Plain:
    """An edge list with its terminals."""

    n: int
    u: Array
    v: Array
    capacity: Array
    terminals: list[int]
    rotation: None = None


def median_run(runs: Sequence[Run]) -> Run:
    agree("repeated runs", {f"run {number}": run.value for number, run in enumerate(runs)})
    return Run(median(run.solve for run in runs), median(run.total for run in runs), runs[0].value)


def repeat(work: Callable[[], Run], repeats: int) -> Run:
    return median_run([in_child(work) for _ in range(repeats)])


def build(instance: Instance | Plain) -> PlanarGraph:
    return PlanarGraph.from_arrays(instance.n, instance.u, instance.v, instance.capacity, instance.rotation)


def our_cut(instance: Instance | Plain, repeats: int, threads: int | None = None, method: str = "auto") -> Run:
    """Time a minimum cut, with the list of its edges."""
    s, t = instance.terminals[:2]

    def solve(graph: PlanarGraph) -> float:
        cut: Cut = planarcut.min_cut(graph, s, t, method, threads=threads)
        if not math.isclose(instance.capacity[cut.edges].sum(), cut.value, rel_tol=1e-12):
            raise AssertionError("the cut's edges do not add up to its value")
        return cut.value

    def once() -> Run:
        with building_threads(threads):
            building, graph = timed(build, instance)
        solving, value = timed(solve, graph)
        return Run(solving, building + solving, value)

    _load_modules(method)
    return repeat(once, repeats)


def our_flow(instance: Instance, repeats: int, threads: int | None = None, method: str = "auto") -> Run:
    """Time a maximum flow, and then check its certificate."""
    s, t = instance.terminals[:2]

    def once() -> Run:
        with building_threads(threads):
            building, graph = timed(build, instance)
        solving, flow = timed(lambda: planarcut.max_flow(graph, s, t, method, threads=threads))
        certify(instance, flow)
        return Run(solving, building + solving, flow.value)

    _load_modules(method)
    return repeat(once, repeats)


def certify(instance: Instance, flow: Flow) -> None:
    """Prove an integer flow optimal: it is feasible, and as large as a cut."""
    s, t = instance.terminals[:2]
    sent = np.bincount(instance.u, flow.flow, instance.n) - np.bincount(instance.v, flow.flow, instance.n)
    side = flow.cut.source_side
    between = instance.capacity[side[instance.u] != side[instance.v]].sum()
    feasible = (np.abs(flow.flow) <= instance.capacity).all() and set(np.flatnonzero(sent)) <= {s, t}
    if not (feasible and side[s] and not side[t] and sent[s] == between == flow.value):
        raise AssertionError("the flow and its cut do not prove each other optimal")


def bytes_a_vertex(family: str, side: int) -> tuple[float, float]:
    """Return the peak memory of a whole process after it has found a cut, and after a flow as well."""
    after_flow, (after_cut, n) = peak_memory(_cut_then_flow, family, side)
    return after_cut / n, after_flow / n


def _cut_then_flow(family: str, side: int) -> tuple[int, int]:
    instance = FAMILIES[family](side, 1)
    graph, (s, t) = build(instance), instance.terminals[:2]
    del instance
    planarcut.min_cut(graph, s, t)
    after_cut = peak_so_far()
    planarcut.max_flow(graph, s, t)
    return after_cut, graph.n


def _load_modules(method: str) -> None:
    """Solve a tiny graph, so that no import is timed: the peers' are not."""
    tiny = FAMILIES["cylinder"](12, 1)
    planarcut.max_flow(build(tiny), tiny.terminals[0], tiny.terminals[1], method, threads=1)
    build(Plain(tiny.n, tiny.u, tiny.v, tiny.capacity, tiny.terminals))
