"""Minimum cut on every family, against the fastest general solver."""

from statistics import geometric_mean

from benchmarks.harness import agree, figure, table
from benchmarks.peers import PEERS, Problem, race
from benchmarks.runs import Plain, our_cut
from planarcut.families import FAMILIES


def run(side: int, repeats: int) -> None:
    peer_rows, seconds, ratios = [], {}, {}
    for name, family in FAMILIES.items():
        instance = family(side, 1)
        problem = Problem.of(instance)
        alone, ours = our_cut(instance, repeats, 1), our_cut(instance, repeats)
        edges = Plain(problem.n, problem.u, problem.v, problem.capacity, [problem.s, problem.t])
        plain_alone, plain = our_cut(edges, repeats, 1), our_cut(edges, repeats)
        peers, stopped = race(problem, repeats)
        runs = {"one thread": alone, "all": ours, "bare on one thread": plain_alone, "bare": plain, **peers}
        agree(name, {who: run.value for who, run in runs.items()})
        cells = [peers[peer].solve if peer in peers else f">{figure(stopped[peer])}" for peer in PEERS]
        peer_rows.append([name, ours.value, *cells])
        solve, total = min(run.solve for run in peers.values()), min(run.total for run in peers.values())
        seconds[name] = [solve, ours.solve, total, ours.total, plain.total]
        ratios[name] = [solve / run.solve for run in (ours, alone)]
        ratios[name] += [total / run.total for run in (ours, alone, plain, plain_alone)]

    table(
        "The peers' solve seconds. A peer is stopped (>) once it cannot be the fastest.",
        ["Family", "Value", *PEERS],
        peer_rows,
    )
    table(
        "Seconds for the fastest peer, and for planarcut:",
        ["Family", "Solve: peer", "planarcut", "Total: peer", "planarcut", "Bare"],
        [[name, *row] for name, row in seconds.items()],
    )
    means = [geometric_mean(column) for column in zip(*ratios.values(), strict=True)]
    table(
        "The fastest peer's time over planarcut's, on all threads and on one:",
        ["Family", "Solve", "One thread", "Total", "One thread", "Bare", "One thread"],
        [*([name, *row] for name, row in ratios.items()), ["geometric mean", *means]],
    )
