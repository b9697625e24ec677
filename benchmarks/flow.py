"""Maximum flow on every family, against OR-Tools: the pseudoflow package gives only a cut."""

from statistics import geometric_mean

from benchmarks.harness import agree, table
from benchmarks.peers import Problem, or_tools, run_peer
from benchmarks.runs import median_run, our_flow
from planarcut.families import FAMILIES

LONG = 3.0  # seconds; a longer run of the peer is steady enough to stand alone


def run(side: int, repeats: int) -> None:
    rows, solve, total = [], [], []
    for name, family in FAMILIES.items():
        instance = family(side, 1)
        ours, problem = our_flow(instance, repeats), Problem.of(instance)
        runs = [run_peer(or_tools, problem)]
        while len(runs) < repeats and runs[0].solve < LONG:
            runs.append(run_peer(or_tools, problem))
        peer = median_run(runs)
        agree(name, {"planarcut": ours.value, "OR-Tools": peer.value})
        solve.append(peer.solve / ours.solve)
        total.append(peer.total / ours.total)
        rows.append([name, peer.solve, ours.solve, solve[-1], peer.total, ours.total, total[-1]])
    table(
        f"Seconds, and OR-Tools' time over planarcut's. OR-Tools runs once where it takes over {LONG:g} s.",
        ["Family", "Solve: OR-Tools", "planarcut", "Ratio", "Total: OR-Tools", "planarcut", "Ratio"],
        [*rows, ["geometric mean", "", "", geometric_mean(solve), "", "", geometric_mean(total)]],
    )
