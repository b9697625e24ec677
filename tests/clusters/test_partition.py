import pickle
from collections import Counter, defaultdict
from math import sqrt

import numpy as np
import pytest

from graphs import SHAPES, cases, random_case
from planarcut import InputError, PlanarGraph, r_partition
from planarcut.clusters.partition import partition_embedding
from planarcut.families import FAMILIES
from planarcut.graph.embedding import Embedding


def faces(embedding, darts):
    """The faces of the subgraph with these darts, which come in the order of the rotation."""
    around = defaultdict(list)
    for dart in darts:
        around[embedding.tail[dart]].append(dart)
    after = {dart ^ 1: group[i - 1] for group in around.values() for i, dart in enumerate(group)}
    walks = set()
    while after:
        walk = [next(iter(after))]
        while (dart := after.pop(walk[-1])) != walk[0]:
            walk.append(dart)
        walks.add(frozenset(walk))
    return walks


def check(embedding, partition):
    """Recount everything from the definitions."""
    r, rotation = partition.r, embedding.rotation.tolist()
    darts = defaultdict(list)
    for dart in rotation:
        darts[partition.cluster_of_edge[dart >> 1]].append(dart)
    assert sorted(darts) == list(range(len(partition)))
    vertices = {cluster: set(embedding.tail[own].tolist()) for cluster, own in darts.items()}
    clusters_at = Counter(vertex for own in vertices.values() for vertex in own)
    natural = faces(embedding, rotation)
    for cluster, own in darts.items():
        border = sorted(vertex for vertex in vertices[cluster] if clusters_at[vertex] > 1)
        walks = faces(embedding, own)
        assert partition.edges(cluster).tolist() == sorted({dart >> 1 for dart in own})
        assert partition.border(cluster).tolist() == border
        assert len(border) <= 8 * sqrt(r)
        assert partition.sizes[cluster] == len(vertices[cluster]) <= r
        assert partition.holes[cluster] == len(walks - natural) <= 8
        connected = len(vertices[cluster]) - len(own) // 2 + len(walks) == 2
        assert connected or not border
    assert partition.summary["border_vertices"] == sum(count > 1 for count in clusters_at.values())


def assert_small(summary, n, r):
    assert summary["clusters"] <= 3 * n / r + 1
    assert summary["border_vertices"] <= 4 * n / sqrt(r)


@pytest.mark.parametrize("r", [16, 17, 30, 100])
@pytest.mark.parametrize("contract", [False, True])
def test_random_multigraphs(r, contract):
    for case in cases(120, seed=r, sizes=(2, 250)):
        graph = case.graph()
        check(graph.embedding, r_partition(graph, r, contract=contract))


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_and_its_dual_has_few_clusters_and_a_small_border(shape):
    primal = random_case(1, 3000, shape, plain=True).graph()
    for graph in primal, primal.dual():
        for r, contract in (64, False), (64, True), (400, False):
            partition = r_partition(graph, r, contract=contract)
            check(graph.embedding, partition)
            assert_small(partition.summary, graph.n, r)


@pytest.mark.parametrize("family", FAMILIES)
def test_families_and_their_duals(family):
    primal = FAMILIES[family](150, 1).graph()
    for graph in primal, primal.dual():
        for r in 400, 2500:
            assert_small(r_partition(graph, r).summary, graph.n, r)


def test_threads_do_not_change_the_result():
    graph = FAMILIES["point"](400, 1).graph()
    one, three = r_partition(graph, 500, threads=1), r_partition(graph, 500, threads=3)
    assert np.array_equal(one.cluster_of_edge, three.cluster_of_edge)


def test_small_components_share_clusters():
    graph = PlanarGraph.from_arrays(2003, range(0, 2000, 2), range(1, 2000, 2), [1] * 1000, range(2000))
    partition = r_partition(graph, 100)
    check(graph.embedding, partition)
    assert len(partition) == 20


@pytest.mark.parametrize("n", [0, 3])
def test_no_edges_make_no_clusters(n):
    partition = r_partition(PlanarGraph.from_arrays(n, [], [], [], []), 16)
    assert len(partition) == 0
    assert set(partition.summary.values()) == {0}


def test_a_huge_r_gives_one_cluster():
    partition = r_partition(random_case(1, 100, "grid", plain=True).graph(), 10**30)
    assert (partition.r, partition.holes.tolist(), len(partition.border(0))) == (10**30, [0], 0)


def test_a_pickled_partition_is_whole_and_read_only():
    graph = random_case(2, 200, "triangulation").graph()
    copy = pickle.loads(pickle.dumps(r_partition(graph, 20)))
    check(graph.embedding, copy)
    assert not copy.cluster_of_edge.flags.writeable


@pytest.mark.parametrize("r", [15, 0, -400, 100.0, "400", None, True])
def test_bad_r(r):
    with pytest.raises(InputError, match="whole number from 16 up"):
        r_partition(random_case(1, 20).graph(), r)


@pytest.mark.parametrize("cluster", [-1, 1, 0.0])
def test_bad_cluster(cluster):
    partition = r_partition(random_case(1, 10, "grid", plain=True).graph(), 100)
    for method in partition.edges, partition.border:
        with pytest.raises(InputError, match="there is no cluster"):
            method(cluster)


def test_a_torus_is_refused():
    with pytest.raises(InputError, match="genus 1"):
        partition_embedding(Embedding(1, np.zeros(4, np.int32), np.array([0, 2, 1, 3])), 16)
