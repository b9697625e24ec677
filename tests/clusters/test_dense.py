"""Dense distance graphs and FR-Dijkstra, against NetworkX's Dijkstra."""

import math
import random

import networkx as nx
import numpy as np
import pytest

from graphs import cases
from planarcut import DenseDistanceGraph, FRDijkstra, InputError, PlanarGraph, dense_distance_graphs, r_partition
from planarcut.paths.matrices.blocks import STRATEGIES


def distances(case, edges, source):
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from((int(case.u[e]), int(case.v[e]), int(case.capacity[e])) for e in edges)
    return nx.single_source_dijkstra_path_length(graph, source)


def check_path(case, edges, x, y, length):
    for edge in edges:
        assert x in (case.u[edge], case.v[edge])
        x = case.u[edge] + case.v[edge] - x
    assert (x, case.capacity[edges].sum()) == (y, length)


def test_any_set_of_edges_has_the_right_border_distances_and_paths():
    rng = random.Random(1)
    for case in cases(150, seed=1, sizes=(3, 50)):
        share = rng.choice([0.3, 0.7, 0.95])
        chosen = np.array([rng.random() < share for _ in range(case.m)], bool)
        edges = np.flatnonzero(chosen)
        dense = DenseDistanceGraph(case.graph(), edges)
        border = dense.border.tolist()
        assert sorted(border) == sorted({*case.u[chosen], *case.v[chosen]} & {*case.u[~chosen], *case.v[~chosen]})
        for x, row in zip(border, dense.distances.tolist(), strict=True):
            truth = distances(case, edges, x)
            assert row == [truth.get(y, math.inf) for y in border]
            y = rng.choice([y for y in border if y in truth])
            check_path(case, dense.path(x, y), x, y, truth[y])


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_any_union_of_matrices_and_edges(strategy):
    rng = random.Random(2)
    for case in cases(40, seed=2, sizes=(60, 1500)):
        graph = case.graph()
        dense = dense_distance_graphs(graph, r_partition(graph, rng.choice([16, 60, 400])))
        roles = rng.choices(["matrix", "edges", "absent"], [6, 2, 1], k=len(dense))
        matrices = [part for part, role in zip(dense, roles, strict=True) if role == "matrix"]
        plain = [e for part, role in zip(dense, roles, strict=True) if role == "edges" for e in part.edges]
        union = FRDijkstra(graph, matrices, plain, strategy)
        vertices = union.vertices.tolist()
        for x in rng.sample(vertices, min(3, len(vertices))):
            truth = distances(case, [*plain, *(e for part in matrices for e in part.edges)], x)
            assert union.distances(x).tolist() == [truth.get(y, math.inf) for y in vertices]
            y = rng.choice([y for y in vertices if y in truth])
            check_path(case, union.path(x, y), x, y, truth[y])


def test_the_monge_property_spares_most_entries():
    from planarcut.families import point

    graph = point(300).graph()
    dense, entries = dense_distance_graphs(graph, r_partition(graph, 20_000)), {}
    for strategy in STRATEGIES:
        union = FRDijkstra(graph, dense, strategy=strategy)
        union.distances(int(union.vertices[0]))
        entries[strategy] = union.entries
    assert entries["prune"] < entries["monge"] < entries["scan"] / 1.5


def test_refusals():
    graph, other = (PlanarGraph.from_arrays(4, [0, 1, 2], [1, 2, 3], [1, math.inf, 1]) for _ in range(2))
    dense = DenseDistanceGraph(graph, [1])
    assert dense.units.tolist() == [[0, -1], [-1, 0]]
    for mistake, complaint in [
        (lambda: dense.path(1, 2), "no path"),
        (lambda: dense.path(0, 2), "neither a border vertex"),
        (lambda: DenseDistanceGraph(graph, [3]), "outside"),
        (lambda: FRDijkstra(other, [dense]), "same graph"),
        (lambda: FRDijkstra(graph, [dense], strategy="quick"), "strategy"),
        (lambda: FRDijkstra(graph, []).distances(0), "neither"),
    ]:
        with pytest.raises(InputError, match=complaint):
            mistake()
