"""NetworkX, SciPy and executors."""

import math
import random
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import coo_array

import planarcut
from graphs import cases, random_case
from oracle import solve


def simple_graphs(count):
    for case in cases(count, seed=4):
        graph = nx.Graph()
        graph.add_nodes_from((x, "v") for x in range(case.n))
        for x, y, c in zip(case.u.tolist(), case.v.tolist(), case.capacity.tolist(), strict=True):
            graph.add_edge((x, "v"), (y, "v"), capacity=c)
        yield graph, (case.s, "v"), (case.t, "v")


def test_the_networkx_functions_answer_as_networkx_does():
    for graph, s, t in simple_graphs(80):
        assert planarcut.minimum_cut(graph, s, t) == nx.minimum_cut(graph, s, t)
        value, flows = planarcut.maximum_flow(graph.to_directed(), s, t)
        theirs = nx.maximum_flow(graph, s, t)
        assert value == theirs[0] == planarcut.maximum_flow_value(graph, s, t) == sum(flows[s].values())
        assert {x: set(row) - {x} for x, row in flows.items()} == {x: set(row) - {x} for x, row in theirs[1].items()}


def test_the_networkx_functions_refuse_as_networkx_does():
    with pytest.raises(nx.NetworkXUnbounded):
        planarcut.minimum_cut(nx.path_graph(3), 0, 2)
    with pytest.raises(nx.NetworkXError):
        planarcut.maximum_flow(nx.path_graph(3), 0, 9)
    with pytest.raises(planarcut.NotPlanarError):
        planarcut.minimum_cut(nx.complete_graph(5), 0, 1)
    with pytest.raises(planarcut.InputError, match="undirected"):
        planarcut.minimum_cut(nx.DiGraph([(0, 1, {"capacity": 1})]), 0, 1)


def test_conversions_keep_the_answer():
    for case in cases(40, seed=5):
        upper = coo_array((case.capacity, (np.minimum(case.u, case.v), np.maximum(case.u, case.v))), (case.n,) * 2)
        graphs = [planarcut.from_scipy(matrix) for matrix in (upper, upper + upper.T)]
        graphs.append(planarcut.from_networkx(planarcut.to_networkx(case.graph())))
        assert {planarcut.min_cut(graph, case.s, case.t).value for graph in graphs} == {solve(case)}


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
