"""Minimum cut on every family, against the fastest general solver."""

from statistics import geometric_mean

from benchmarks.harness import agree, at_least, figure, table, targets
from benchmarks.peers import PEERS, Problem, race
from benchmarks.runs import our_cut
from planarcut.families import FAMILIES


def run(side: int, repeats: int) -> None:
    peer_rows, seconds, ratios = [], {}, {}
    for name, family in FAMILIES.items():
        instance = family(side, 1)
        one, two = (our_cut(instance, repeats, threads) for threads in (1, 2))
        peers, stopped = race(Problem.of(instance), repeats)
        agree(name, {who: run.value for who, run in {"one thread": one, "two": two, **peers}.items()})
        cells = [peers[peer].solve if peer in peers else f">{figure(stopped[peer])}" for peer in PEERS]
        peer_rows.append([name, one.value, *cells])
        solve, total = min(run.solve for run in peers.values()), min(run.total for run in peers.values())
        seconds[name] = [solve, one.solve, two.solve, total, one.total, two.total]
        ratios[name] = [solve / one.solve, solve / two.solve, total / one.total, total / two.total]

    table(
        "The peers' solve seconds. A peer is stopped (>) once it cannot be the fastest.",
        ["Family", "Value", *PEERS],
        peer_rows,
    )
    table(
        "Seconds for the fastest peer, and for planarcut on one thread and on two:",
        ["Family", "Solve: peer", "1 thread", "2 threads", "Total: peer", "1 thread", "2 threads"],
        [[name, *row] for name, row in seconds.items()],
    )
    means = [geometric_mean(column) for column in zip(*ratios.values(), strict=True)]
    table(
        "The fastest peer's time over planarcut's:",
        ["Family", "Solve: 1 thread", "2 threads", "Total: 1 thread", "2 threads"],
        [*([name, *row] for name, row in ratios.items()), ["geometric mean", *means]],
    )
    rows = []
    for column, threads in enumerate(["one thread", "two threads"]):
        worst = min(row[column] for row in ratios.values())
        rows += [
            at_least(f"Solve, geometric mean, {threads}", means[column], 6),
            at_least(f"Solve, worst family, {threads}", worst, 1.5),
            at_least(f"Total, geometric mean, {threads}", means[2 + column], 3),
        ]
    targets(*rows)
