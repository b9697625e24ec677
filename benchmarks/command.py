"""The whole command as a shell sees it: starting up, reading each of our formats, and a CSV edge list."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

import numpy as np

from benchmarks.harness import agree, median_time, table, timed
from benchmarks.peers import Problem, pseudoflow, run_peer
from benchmarks.runs import median_run
from planarcut import formats
from planarcut.families import FAMILIES

EXAMPLE = Path(__file__).parents[1] / "examples" / "bridges.json"
FORMATS = {"p planar": "planar", "JSON": "json", "binary": "pcg"}

# What a user would write instead of the command. It checks nothing, and needs vertices numbered from 0.
SCRIPT = """
import os, sys
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
import numpy as np, thinhpf
path, s, t, roots = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4]
u, v, capacity = np.loadtxt(path, np.uint32, delimiter=",", skiprows=1, unpack=True)
tail, head = np.concatenate([u, v]), np.concatenate([v, u])
useful = (head != s) & (tail != t)
n = int(tail.max()) + 1
solver = thinhpf.hpf(n, int(useful.sum()), root_order=roots)
solver.add_node(n)
solver.set_source(s)
solver.set_sink(t)
solver.add_edges(tail[useful], head[useful], np.tile(capacity.astype(np.int32), 2)[useful])
solver.mincut()
print(solver.compute_maxflow())
"""


def python(*arguments: object, limit: float | None = None) -> str:
    """Run Python with cached bytecode, as an installed package has it."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True, env=environment, timeout=limit).stdout


def fastest(ways: Iterable[list[object]]) -> Callable[[], str]:
    """Try each list of arguments for Python twice, and return a call that runs the fastest."""
    calls = [partial(python, *arguments) for arguments in ways]
    best, least = calls[0], None
    for call in calls * 2:
        with suppress(subprocess.TimeoutExpired):
            seconds, _ = timed(partial(call, limit=least))
            if least is None or seconds < least:
                best, least = call, seconds
    return best


def on_edge_list(problem: Problem, path: Path, repeats: int) -> tuple[float, float]:
    """Return the seconds that the command and the script take, in turns, on a problem written as CSV."""
    rows = np.column_stack([problem.u, problem.v, problem.capacity])
    np.savetxt(path, rows, "%d", ",", header="source,target,capacity", comments="")
    command = partial(python, "-m", "planarcut", "mincut", path, problem.s, problem.t, "--to", "value")
    ends = (problem.s, problem.t), (problem.t, problem.s)
    script = fastest(["-c", SCRIPT, path, *pair, roots] for roots in ("lifo", "fifo") for pair in ends)
    turns = [(timed(command), timed(script)) for _ in range(repeats)]
    agree(path.stem, {"planarcut": int(turns[0][0][1]), "the script": int(turns[0][1][1])})
    return median(ours for (ours, _), _ in turns), median(theirs for _, (theirs, _) in turns)


def edge_lists(side: int, repeats: int) -> list[float]:
    """Print the command beside the script on every family, and return how many times as fast it is."""
    with tempfile.TemporaryDirectory() as folder:
        times = {
            name: on_edge_list(Problem.of(family(side, 1)), Path(folder, f"{name}.csv"), repeats)
            for name, family in FAMILIES.items()
        }
    table(
        "`planarcut mincut` on a CSV edge list, beside a script of `numpy.loadtxt` and pseudoflow:",
        ["Family", "Command, s", "Script, s", "Times as fast"],
        [[name, ours, theirs, theirs / ours] for name, (ours, theirs) in times.items()],
    )
    return [theirs / ours for ours, theirs in times.values()]


def run(side: int, repeats: int) -> None:
    mincut = partial(python, "-m", "planarcut", "mincut", "--to", "value")
    starts = [(timed(python, "-c", "import numpy, click")[0], timed(mincut, EXAMPLE)[0]) for _ in range(7 * repeats)]
    baseline, small = map(median, zip(*starts, strict=True))
    cylinder, rows, whole = FAMILIES["cylinder"](side, 1), [], {}
    peer = median_run([run_peer(pseudoflow, Problem.of(cylinder)) for _ in range(repeats)])
    with tempfile.TemporaryDirectory() as folder:
        for name, extension in FORMATS.items():
            path = Path(folder, f"cylinder.{extension}")
            python("-m", "planarcut", "generate", "cylinder", "--side", side, "-o", path)
            whole[name], value = median_time(partial(mincut, path), repeats)
            agree(name, {"planarcut": int(value), "pseudoflow": peer.value})
            rows.append(
                [name, path.stat().st_size / 1e6, median_time(partial(formats.load, path), repeats)[0], whole[name]]
            )
    table("`planarcut mincut` on `cylinder`:", ["Format", "MB", "Loading, s", "Whole command, s"], rows)
    print(f"Pseudoflow, from arrays in memory, builds and solves in {peer.total:.2f} s ({peer.solve:.2f} s solving).")
    print(f"A small example takes {small:.3f} s, and `import numpy, click` {baseline:.3f} s.\n")
    ratios = edge_lists(side, repeats)
    table(
        "Ratios of the times above:",
        ["Figure", "Measured"],
        [
            ["CSV: times as fast as the script, geometric mean", geometric_mean(ratios)],
            ["The command on text, over pseudoflow's solve", whole["p planar"] / peer.solve],
            ["JSON over text", whole["JSON"] / whole["p planar"]],
            ["A small example over importing NumPy and click", small / baseline],
        ],
    )
