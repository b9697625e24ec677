"""Maximum flow on every family, against OR-Tools: the pseudoflow package gives only a cut."""

from statistics import geometric_mean

from benchmarks.harness import agree, table
from benchmarks.peers import Problem, or_tools, run_peer
from benchmarks.runs import median_run, our_flow
from planarcut.families import FAMILIES

LONG = 3.0  # seconds; a longer run of the peer is steady enough to stand alone


def run(side: int, repeats: int) -> None:
    seconds, ratios = {}, {}
    for name, family in FAMILIES.items():
        instance = family(side, 1)
        alone, ours, problem = our_flow(instance, repeats, 1), our_flow(instance, repeats), Problem.of(instance)
        runs = [run_peer(or_tools, problem)]
        while len(runs) < repeats and runs[0].solve < LONG:
            runs.append(run_peer(or_tools, problem))
        peer = median_run(runs)
        agree(name, {"one thread": alone.value, "all": ours.value, "OR-Tools": peer.value})
        seconds[name] = [peer.solve, ours.solve, peer.total, ours.total]
        ratios[name] = [peer.solve / run.solve for run in (ours, alone)]
        ratios[name] += [peer.total / run.total for run in (ours, alone)]
    table(
        f"Seconds. OR-Tools runs once where it takes over {LONG:g} s.",
        ["Family", "Solve: OR-Tools", "planarcut", "Total: OR-Tools", "planarcut"],
        [[name, *row] for name, row in seconds.items()],
    )
    means = [geometric_mean(column) for column in zip(*ratios.values(), strict=True)]
    table(
        "OR-Tools' time over planarcut's, on all threads and on one:",
        ["Family", "Solve", "One thread", "Total", "One thread"],
        [*([name, *row] for name, row in ratios.items()), ["geometric mean", *means]],
    )
