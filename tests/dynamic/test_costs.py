"""The costs that docs/dynamic.md states, by counts of work, on updates chosen to break them."""

import math
import random
import tracemalloc
from itertools import islice

import numpy as np
import pytest

import planarcut
from planarcut import DynamicGraph, PlanarGraph
from planarcut.dynamic import dispatch, partition
from planarcut.dynamic.workload import rounds
from planarcut.families import FAMILIES

R = 64


def check_bounds(live, s, t):
    assert live.min_cut(s, t).exact_value == planarcut.min_cut(live.snapshot(), s, t).exact_value
    own = live._dispatcher.partition
    assert sum(len(cluster.edges) for cluster in own.clusters.values()) == live.m
    for number in own.clusters:
        embedding, _, holes = own.measure(number)
        assert holes <= partition.MOST_HOLES
        assert embedding.n <= partition.VERTEX_FACTOR * own.r and embedding.m <= partition.EDGE_FACTOR * own.r
    for index in live._dispatcher._cuts.indexes.values():
        for piece in (piece for pieces in index.pieces.values() for piece in pieces):
            assert piece.holes <= partition.MOST_HOLES


def spurs(live, vertices):
    """Each is made apart from the graph, and so brings a foreign edge into a face of the cluster that it joins."""
    for vertex in vertices:
        live.insert(f"a{vertex}", f"b{vertex}", 1)
        live.insert(f"a{vertex}", vertex, 1)


def between_parallel_edges(live, vertices):
    """A spur in every face of a bundle, whose cluster has too few vertices for a separator."""
    x, y = vertices[:2]
    for step in range(40):
        live.insert(y, x, 1)
        live.insert(f"a{step}", f"b{step}", 1)
        live.insert(f"a{step}", x, 1)


def loops(live, vertices):
    for _ in range(2 * partition.EDGE_FACTOR * R):
        live.insert(vertices[0], vertices[0], 1)


def change_one_cluster(family, updates):
    instance = FAMILIES[family](48, 1)
    live, (s, t) = DynamicGraph(instance.graph(), "clustered", R, 1), instance.terminals[:2]
    live.max_flow_value(0, 1)
    own = live._dispatcher.partition
    edges = own.clusters[own.of_edge[live.m // 2]].edges
    updates(live, list(dict.fromkeys(own.plane.tail.reshape(-1, 2)[edges].ravel().tolist())))
    check_bounds(live, s, t)
    return live.rebuilds


@pytest.mark.parametrize("updates", [spurs, between_parallel_edges, loops])
@pytest.mark.parametrize("family", ["point", "tube"])
def test_clusters_stay_within_their_bounds(family, updates, monkeypatch):
    """Dividing clusters must keep the bounds even where no hole can be filled."""
    monkeypatch.setattr(partition.DynamicPartition, "_hand_over", lambda *_: None)
    rebuilds = change_one_cluster(family, updates)
    assert rebuilds["cluster splits"] >= rebuilds["partitions"] == 1


@pytest.mark.parametrize("family", ["point", "tube"])
def test_small_parts_that_join_the_graph_leave_no_holes(family):
    assert "cluster splits" not in change_one_cluster(family, lambda live, vertices: spurs(live, vertices[:20]))


def test_a_bundle_of_parallel_edges_is_divided_from_the_start():
    live = DynamicGraph(PlanarGraph.from_arrays(2, [0] * 2000, [1] * 2000, [1] * 2000), "clustered", 16, 1)
    check_bounds(live, 0, 1)
    assert live.min_cut(0, 1).work["vertices"] < 1500


def wide_range(side):
    towns = FAMILIES["towns"](side, 1)
    capacity = np.where(towns.capacity > 1000, 1e9, np.random.default_rng(1).random(len(towns.u)))
    return PlanarGraph.from_arrays(towns.n, towns.u, towns.v, capacity, towns.rotation), towns.terminals[0]


@pytest.mark.parametrize("query", ["min_cut", "shortest_path"])
def test_another_unit_leaves_the_matrices_alone(query):
    graph, a = wide_range(40)
    live, matrices = DynamicGraph(graph, "clustered", R, 1), f"{query.split('_')[1]} matrices"
    ask, pairs = getattr(live, query), [(7, 20 * 40), (a, a + 1)]
    assert ask(*pairs[0]).method == "clustered"
    first = live.rebuilds[matrices]
    assert ask(*pairs[1]).method != "clustered"
    assert live.rebuilds[matrices] == first
    for step in range(3 * dispatch.INDEX_PASSES):  # a unit that is asked for often earns an index, once
        live.set_capacity(0, 1, 0.5 + step)
        answers = [ask(*pair) for pair in pairs]
    assert [answer.method for answer in answers] == ["clustered"] * 2
    assert first < live.rebuilds[matrices] <= 2 * first + 10
    afresh = getattr(DynamicGraph(live.snapshot(), "reif"), query)
    assert [answer.value for answer in answers] == pytest.approx([afresh(*pair).value for pair in pairs], rel=1e-9)


def hubs(size):
    """Two fans, whose hubs 0 and 1 share only the outer face, and a bundle from 0 to vertex 2."""
    rim = np.arange(2, 2 * size + 2)
    u, v = np.r_[(rim >= size + 2).astype(int), rim[:-1], [0] * size], np.r_[rim, rim[1:], [2] * size]
    return PlanarGraph.from_arrays(2 * size + 2, u, v, np.ones(len(u), int))


def test_an_update_costs_no_more_at_a_hub_or_in_a_large_cluster():
    """Steps count the walks in the embedding; peak memory would show any list or copy of a cluster's edges."""
    costs = []
    for size in 200, 20_000:
        live = DynamicGraph(hubs(size), "clustered", 10 * size, 1)
        live.max_flow_value(0, 1), live.insert(0, 1, 1), live.delete(0, 1)
        before = live._state.plane.steps
        tracemalloc.start()
        for vertex in range(10, 60):
            live.delete(0, 2), live.set_capacity(0, 2, 5), live.insert(0, 2, 1)
            live.delete(0, vertex), live.insert(vertex, 0, 1)
        costs.append((live._state.plane.steps - before, tracemalloc.get_traced_memory()[1]))
        tracemalloc.stop()
    assert costs[1][0] <= costs[0][0] < 50 * 100
    assert costs[1][1] < 2 * costs[0][1]


def test_the_newest_of_many_parallel_edges_is_found():
    rng, live = random.Random(0), DynamicGraph(PlanarGraph.from_arrays(40, range(39), range(1, 40), [1] * 39))
    stacks = [[x] for x in range(39)]
    for _ in range(3000):
        x = rng.randrange(39)
        if stacks[x] and rng.random() < 0.45:
            assert live.delete(x + 1, x) == stacks[x].pop()
        else:
            stacks[x].append(live.insert(x, x + 1, 1))


@pytest.mark.parametrize("query", ["maxflow", "shortest-path"])
@pytest.mark.parametrize("family", ["towns", "tube", "helix"])
def test_a_round_of_the_papers_steps(family, query):
    """With b = n^(2/3): O(log b) levels, each of O(b) nodes and O(b log^2 b) entries; O(1) matrices for an update."""
    for side in 16, 32 if family == "tube" else 64:
        instance = FAMILIES[family](side, 1)
        played = list(islice(rounds(instance.graph(), query, instance.terminals), 2))
        live, plain = DynamicGraph(instance.graph(), threads=1, paper=True), DynamicGraph(instance.graph(), "reif")
        live.apply(played[0][-1])
        built, b = sum(live.rebuilds.values()), instance.n ** (2 / 3)
        levels = math.log2(b) if query == "maxflow" else 1
        for operations in played:
            answer, expected = (list(map(graph.apply, operations))[-1] for graph in (live, plain))
            assert (answer.value, answer.method, answer.work["sweeps"]) == (expected.value, "clustered", 0)
            assert answer.work["vertices"] <= 14 * b * levels
            assert answer.work["matrix_entries"] <= 2 * b * levels * math.log2(b) ** 2
        assert sum(live.rebuilds.values()) - built <= 3 * 4 * len(played)


@pytest.mark.parametrize("seed", range(3))
def test_a_cluster_is_embedded_without_walking_round_a_hub(seed):
    graph, rng = hubs(3000), np.random.default_rng(seed)
    plane, edges = DynamicGraph(graph)._state.plane, np.sort(rng.choice(graph.m, 30, replace=False))
    own, expected = plane.alone(edges)[0], graph.embedding.alone(edges)[0]
    assert own.after.tolist() == expected.after.tolist()
    assert plane.steps < 300
