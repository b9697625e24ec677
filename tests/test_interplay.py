"""NetworkX, SciPy and executors."""

import math
import random
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

import planarcut
from graphs import cases, random_case


def test_paths_add_up_to_the_flow():
    for case in cases(60, seed=6):
        graph = case.graph()
        flow, total = planarcut.max_flow(graph, case.s, case.t), np.zeros(case.m, int)
        for path in planarcut.flow_paths(graph, flow):
            assert (path.vertices[0], path.vertices[-1], len(set(path.vertices))) == (
                case.s,
                case.t,
                len(path.edges) + 1,
            )
            total[path.edges] += np.where(case.u[path.edges] == path.vertices[:-1], path.value, -path.value)
        assert total.tolist() == flow.flow.tolist()


def test_pairs_through_other_processes():
    case, rng = random_case(1, 100, "grid"), random.Random(1)
    graph, pairs = case.graph(), [rng.sample(range(case.n), 2) for _ in range(10)]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        cuts, flows = list(planarcut.map_cuts(pool, graph, pairs, batch=3)), planarcut.map_flows(pool, graph, pairs)
        for pair, cut, flow in zip(pairs, cuts, flows, strict=True):
            assert cut.graph is graph
            assert cut.value == flow.value == planarcut.min_cut(graph, *pair).value


def test_the_dask_example():
    import subprocess
    import sys

    from commands import EXAMPLES, environment

    command = [sys.executable, EXAMPLES / "lattices_on_dask.py", "20", "6"]
    printed = subprocess.run(command, capture_output=True, text=True, env=environment(), check=True, timeout=200).stdout
    lattices = [planarcut.families.cylinder(20, seed) for seed in range(6)]
    mean = np.mean([planarcut.min_cut(x.graph(), *x.terminals).value for x in lattices]) / 20
    assert math.isclose(float(printed.split()[0]), mean, abs_tol=0.01)
