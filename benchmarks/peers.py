"""General solvers, each in its best case.

They get the terminal regions contracted, arrays already of their own types, and terminal weights where
they have them; none of that preparation is timed. A peer is a function that prepares the arrays and returns
the step that builds its graph, which in turn returns the step that solves it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from statistics import median

import igraph
import maxflow
import numpy as np
import thinhpf
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from benchmarks.harness import agree, give_up_after, in_child, timed
from benchmarks.runs import Run, median_run
from planarcut.families import HEAVY, Instance
from planarcut.support.arrays import Array

PATIENCE = 120.0  # seconds, for a peer that has no rival yet
CLOSE = 1.25  # a peer within this factor of the fastest is run again, for a median

Solve = Callable[[], int]
Build = Callable[[], Solve]


@dataclass(frozen=True)
class Problem:
    n: int
    u: Array
    v: Array
    capacity: Array
    s: int
    t: int
    reverse: Array | None = None  # None where the edges are undirected

    @property
    def backward(self) -> Array:
        return self.capacity if self.reverse is None else self.reverse

    @classmethod
    def of(cls, instance: Instance, s: int | None = None, t: int | None = None) -> "Problem":
        """Contract every HEAVY edge. The terminals default to the instance's first two."""
        heavy = instance.capacity == HEAVY
        glue = coo_array((np.ones(heavy.sum()), (instance.u[heavy], instance.v[heavy])), (instance.n,) * 2)
        n, merged = connected_components(glue, directed=False)
        u, v = merged[instance.u], merged[instance.v]
        s, t = instance.terminals[0] if s is None else s, instance.terminals[1] if t is None else t
        return cls(int(n), u[u != v], v[u != v], instance.capacity[u != v], int(merged[s]), int(merged[t]))

    def arcs(self) -> tuple[Array, Array, Array]:
        """Return both directions of each edge, less those that are closed, into the source or out of the sink."""
        tail, head = np.concatenate([self.u, self.v]), np.concatenate([self.v, self.u])
        capacity = np.concatenate([self.capacity, self.backward])
        useful = (head != self.s) & (tail != self.t) & (capacity > 0)
        return tail[useful], head[useful], capacity[useful]


Peer = Callable[[Problem], Build]


def pseudoflow(problem: Problem, roots: str = "lifo") -> Build:
    """Hochbaum's algorithm, highest label first: the lowest-label variants are far slower here."""
    tail, head, capacity = problem.arcs()
    arcs = tail.astype(np.uint32), head.astype(np.uint32), capacity.astype(np.int32)

    def build() -> Solve:
        solver = thinhpf.hpf(problem.n, len(tail), root_order=roots)
        solver.add_node(problem.n)
        solver.set_source(problem.s)
        solver.set_sink(problem.t)
        solver.add_edges(*arcs)

        def solve() -> int:
            solver.mincut()
            return int(solver.compute_maxflow())

        return solve

    return build


def boykov_kolmogorov(problem: Problem) -> Build:
    tail, head, capacity = problem.arcs()
    supply = np.bincount(head, capacity * (tail == problem.s), problem.n).astype(np.int64)
    demand = np.bincount(tail, capacity * (head == problem.t), problem.n).astype(np.int64)
    direct = int(supply[problem.t])  # edges from s to t, which no weight stands for
    inner = ~np.isin(problem.u, [problem.s, problem.t]) & ~np.isin(problem.v, [problem.s, problem.t])
    u, v, capacity, backward = (part[inner] for part in (problem.u, problem.v, problem.capacity, problem.backward))

    def build() -> Solve:
        solver = maxflow.GraphInt(problem.n, len(u))
        solver.add_grid_tedges(solver.add_nodes(problem.n), supply, demand)
        solver.add_edges(u, v, capacity, backward)
        return lambda: direct + int(solver.maxflow())

    return build


def or_tools(problem: Problem) -> Build:
    arcs = problem.arcs()

    def build() -> Solve:
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(*arcs)

        def solve() -> int:
            solver.solve(problem.s, problem.t)
            return int(solver.optimal_flow())

        return solve

    return build


def igraph_push_relabel(problem: Problem) -> Build:
    directed = problem.reverse is not None
    u, v, amounts = problem.arcs() if directed else (problem.u, problem.v, problem.capacity)
    edges, capacity = np.column_stack([u, v]).astype(np.int64), amounts.tolist()

    def build() -> Solve:
        graph = igraph.Graph(problem.n, edges, directed=directed)
        return lambda: round(graph.maxflow_value(problem.s, problem.t, capacity))

    return build


def from_the_sink(peer: Peer) -> Peer:
    """Give a peer the problem with its arcs reversed and its terminals exchanged, which has the same cuts."""
    return lambda problem: peer(replace(problem, u=problem.v, v=problem.u, s=problem.t, t=problem.s))


PEERS: dict[str, Peer] = {
    "Pseudoflow": pseudoflow,
    "Pseudoflow, from the sink": from_the_sink(pseudoflow),
    "Pseudoflow, FIFO": partial(pseudoflow, roots="fifo"),
    "Pseudoflow, FIFO, from the sink": from_the_sink(partial(pseudoflow, roots="fifo")),
    "Boykov-Kolmogorov": boykov_kolmogorov,
    "OR-Tools": or_tools,
    "igraph": igraph_push_relabel,
}
FOR_PIXELS = {
    "Boykov-Kolmogorov": boykov_kolmogorov,
    "Boykov-Kolmogorov, from the sink": from_the_sink(boykov_kolmogorov),
    **{name: peer for name, peer in PEERS.items() if name.startswith("Pseudoflow")},
}


def run_peer(peer: Peer, problem: Problem, limit: float = PATIENCE) -> Run:
    """Run a peer once in a child process; raise TimeoutError if solving takes over `limit` seconds."""

    def once() -> Run:
        building, solve = timed(peer(problem))
        give_up_after(limit)
        solving, value = timed(solve)
        return Run(solving, building + solving, value)

    return in_child(once)


def from_the_better_end(peer: Peer, problem: Problem) -> Run:
    """Run a peer from the source and from the sink, and return the faster run."""
    return min((run_peer(end, problem) for end in (peer, from_the_sink(peer))), key=lambda run: run.solve)


def race(problem: Problem, repeats: int, peers: Mapping[str, Peer] = PEERS) -> tuple[dict[str, Run], dict[str, float]]:
    """Return the runs of the peers that finished, and the seconds after which each other one was stopped.

    A peer is stopped once it can be the fastest neither in solving nor in total.
    """
    runs: dict[str, Run] = {}
    stopped: dict[str, float] = {}
    for name, peer in peers.items():
        limit = min((CLOSE * run.total + 0.05 for run in runs.values()), default=PATIENCE)
        try:
            runs[name] = run_peer(peer, problem, limit)
        except TimeoutError:
            stopped[name] = limit
    solve, total = min(run.solve for run in runs.values()), min(run.total for run in runs.values())
    for name, first in runs.items():
        if first.solve <= CLOSE * solve or first.total <= CLOSE * total:
            runs[name] = median_run([first, *(run_peer(peers[name], problem) for _ in range(repeats - 1))])
    return runs, stopped


def race_in_turns(problem: Problem, ours: Solve, turns: int) -> tuple[str, float, float]:
    """Return the fastest peer, its median total seconds, and ours.

    This is for runs of milliseconds, which a fork would swamp with its page faults. The solvers take turns in this
    process, so that none runs with the caches and the branch predictor that its last run left.
    """
    first, _ = race(problem, 1)
    close = [name for name, run in first.items() if run.total <= 3 * min(other.total for other in first.values())]
    peers: dict[str, Solve] = {name: partial(_build_and_solve, PEERS[name](problem)) for name in close}
    seconds = _in_turns(peers, turns)
    fastest = min(close, key=seconds.__getitem__)
    seconds = _in_turns({fastest: peers[fastest], "planarcut": ours}, turns)
    return fastest, seconds[fastest], seconds["planarcut"]


def _in_turns(solvers: Mapping[str, Solve], turns: int) -> dict[str, float]:
    rounds = [{name: timed(solve) for name, solve in solvers.items()} for _ in range(turns)]
    agree("a race in turns", {name: value for name, (_, value) in rounds[0].items()})
    return {name: median(runs[name][0] for runs in rounds) for name in solvers}


def _build_and_solve(build: Build) -> int:
    return build()()
