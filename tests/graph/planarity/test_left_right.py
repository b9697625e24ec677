"""The left-right test and its obstructions. Each verdict is proved: by Euler's formula, or by a K5 or K3,3."""

import itertools

import networkx as nx
import numpy as np
import planarity
import pytest
from scipy.spatial import Delaunay

from planarcut import NotPlanarError
from planarcut.graph.embedding import Embedding
from planarcut.graph.planarity import obstruction
from planarcut.graph.planarity.rotation import planar_rotation, rotation_or_none
from planarcut.support import threads


def passes(n, ends):
    tail = np.asarray(ends, np.int32).ravel()
    rotation = rotation_or_none(n, tail)
    assert rotation is None or Embedding(n, tail, rotation).genus == 0
    return rotation is not None


def refused(n, ends):
    """Return the refusal, having checked that its edges are the subdivision that it says."""
    with pytest.raises(NotPlanarError) as caught:
        planar_rotation(n, *ends.T)
    error = caught.value
    paths = nx.MultiGraph(ends[list(error.edges)].tolist())
    for vertex in set(paths) - set(error.branch_vertices):
        x, y = paths[vertex]
        assert paths.degree(vertex) == 2
        paths.remove_node(vertex)
        paths.add_edge(x, y)
    corners = error.branch_vertices
    wanted = itertools.combinations(corners, 2) if error.kind == "K5" else itertools.product(corners[:3], corners[3:])
    assert sorted(map(sorted, paths.edges())) == sorted(map(sorted, wanted))
    return error


def triangulation(rng, n):
    corners = Delaunay(rng.random((n, 2))).simplices
    return np.unique(np.sort(np.r_[corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=0)


def grid(side, wrapped=False):
    ids = np.arange(side * side).reshape(side, side)
    if wrapped:
        return np.c_[np.tile(ids.ravel(), 2), np.r_[np.roll(ids, 1, 0).ravel(), np.roll(ids, 1, 1).ravel()]]
    return np.r_[np.c_[ids[:, :-1].ravel(), ids[:, 1:].ravel()], np.c_[ids[:-1].ravel(), ids[1:].ravel()]]


def test_every_graph_of_up_to_seven_vertices_in_several_orders():
    rng = np.random.default_rng(1)
    for graph in nx.graph_atlas_g():
        ends, truth = np.array(graph.edges, int).reshape(-1, 2), nx.is_planar(graph)
        for _ in range(2):
            assert passes(7, rng.permutation(7)[rng.permutation(ends)]) == truth


def test_multigraphs_that_are_planar_or_barely_not():
    rng, verdicts = np.random.default_rng(2), []
    for trial in range(300):
        n = int(rng.integers(5, 60))
        ends = triangulation(rng, n)
        ends = np.r_[ends, ends[:, ::-1], ends[:4, [0, 0]]]
        ends = np.r_[ends[rng.integers(len(ends), size=rng.integers(n, 6 * n))], rng.integers(n, size=(trial % 3, 2))]
        ends = rng.permutation(ends)
        verdicts.append(passes(n, ends))
        if not verdicts[-1]:
            refused(n, ends)
    assert 60 < sum(verdicts) < 240


def test_large_graphs_agree_with_edge_addition(monkeypatch):
    monkeypatch.setattr(threads, "BATCH", 100)
    rng, n, verdicts = np.random.default_rng(3), 2000, set()
    whole = triangulation(rng, n)
    for trial in range(24):
        ends = rng.permutation(whole)[: int(len(whole) * rng.uniform(0.25, 1))]
        ends = np.unique(np.sort(np.r_[ends, rng.choice(n, (trial % 2, 2), replace=False)]), axis=0)
        verdicts.add(verdict := passes(n, rng.permutation(ends)))
        assert verdict == planarity.is_planar(list(map(tuple, ends.tolist())))
    assert verdicts == {True, False}


def test_hubs_and_long_paths():
    rim = np.arange(2, 12_000)
    wheels = np.r_[np.c_[rim[:-1], rim[1:]], np.c_[0 * rim, rim], np.c_[rim, 0 * rim + 1], [[2, rim[-1]]]]
    for ends in wheels, wheels[::-1], np.random.default_rng(4).permutation(wheels):
        assert passes(12_000, ends)
    refused(12_000, np.r_[wheels, [[0, 1]]])
    assert len(refused(12_001, np.c_[np.repeat([0, 1, 12_000], len(rim)), np.tile(rim, 3)]).edges) < 20


@pytest.mark.parametrize("shuffled", [False, True])
def test_a_local_fault_has_a_small_obstruction(shuffled):
    rng, side = np.random.default_rng(5), 100
    for _ in range(10):
        at = int(rng.integers(5, side - 5) * side + rng.integers(5, side - 5))
        ends = np.r_[grid(side), [[at, at + side + 1], [at + 1, at + side]]]
        if shuffled:
            ends = rng.permutation(side * side)[rng.permutation(ends)]
        assert len(refused(side * side, ends).edges) <= 24


@pytest.mark.parametrize("ends", [grid(150, wrapped=True), np.r_[grid(150), [[1520, 20_000]]]])
def test_a_wide_fault_is_found_through_a_minor(ends, monkeypatch):
    sizes, isolate = [], obstruction._isolate
    monkeypatch.setattr(obstruction, "_isolate", lambda part: sizes.append(len(part)) or isolate(part))
    assert len(refused(150 * 150, ends).edges) < 10 * 150
    assert max(sizes) < len(ends) / 4


def test_a_wide_fault_that_the_minor_loses_is_still_found(monkeypatch):
    monkeypatch.setattr(obstruction, "MANY", 10**6)
    monkeypatch.setattr(obstruction, "FEW", 10**6)
    refused(80 * 80, grid(80, wrapped=True))
