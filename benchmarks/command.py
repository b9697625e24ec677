"""The whole command as a shell sees it: starting up, and reading each of our formats."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.harness import agree, at_most, median_time, table, targets, timed
from benchmarks.peers import Problem, pseudoflow, run_peer
from benchmarks.runs import median_run
from planarcut import formats
from planarcut.families import FAMILIES

EXAMPLE = Path(__file__).parents[1] / "examples" / "bridges.json"
FORMATS = {"p planar": "planar", "JSON": "json", "binary": "pcg"}


def python(*arguments: object) -> str:
    """Run Python with cached bytecode, as an installed package has it."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True, env=environment).stdout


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
    targets(
        at_most("The command on text, over pseudoflow's solve", whole["p planar"] / peer.solve, 1),
        at_most("JSON over text", whole["JSON"] / whole["p planar"], 3),
        at_most("A small example over importing NumPy and click", small / baseline, 1.5),
    )
