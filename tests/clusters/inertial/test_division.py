"""r-partitions of any network, recounted from the definitions."""

import pickle
import random
from collections import Counter, defaultdict
from itertools import combinations, product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import partitions
from planarcut import FlowNetwork, InputError, PlanarGraph, dense_distance_graphs, grid, r_partition
from planarcut.clusters import partition as module
from planarcut.clusters.inertial import bisection, division
from planarcut.families import FAMILIES
from planarcut.reductions.embed import embedding_of
from planarcut.support.phases import observe


def network(edges, spare=0):
    u, v = np.array(list(edges), int).reshape(-1, 2).T
    return FlowNetwork.from_arrays(int(max(u.max(initial=-1), v.max(initial=-1))) + 1 + spare, u, v, [1] * len(u))


def lattice(rows, columns, start=0):
    """A grid with both diagonals, which is not planar."""
    cells = {cell: start + i for i, cell in enumerate(product(range(rows), range(columns)))}
    steps = (0, 1), (1, 0), (1, 1), (1, -1)
    return [(x, cells[i + a, j + b]) for (i, j), x in cells.items() for a, b in steps if (i + a, j + b) in cells]


def checked(graph, r, **options):
    partition = r_partition(graph, r, **options)
    ends, members = list(zip(graph.u.tolist(), graph.v.tolist(), strict=True)), defaultdict(nx.Graph)
    for edge, cluster in zip(ends, partition.cluster_of_edge.tolist(), strict=True):
        members[cluster].add_edge(*edge)
    assert sorted(members) == list(range(len(partition)))
    clusters_at = Counter(x for own in members.values() for x in own)
    for cluster, own in members.items():
        border = sorted(x for x in own if clusters_at[x] > 1)
        assert partition.sizes[cluster] == len(own) <= r
        assert partition.border(cluster).tolist() == border
        assert nx.is_connected(own) or not border
    assert (partition.holes is not None) == nx.is_planar(nx.Graph(ends))
    if partition.holes is None:
        assert sum(own.number_of_edges() for own in members.values()) == len(set(map(frozenset, ends)))
        assert not {"holes", "max_holes"} & partition.summary.keys()
    else:
        partitions.check(embedding_of(graph), partition)
    return partition


def random_edges(rng):
    edges, n = [], 0
    for _ in range(rng.choice([1, 1, 2, 12])):
        size = rng.choice([1, 2, 9, 17, 40, 150])
        reach, count = rng.choice([2, 6, size]), int(size * rng.choice([0.6, 1.5, 6])) + 1
        edges += [(n + x, n + (x + rng.randrange(reach)) % size) for x in rng.choices(range(size), k=count)]
        n += size
    for hub in rng.choices(range(n), k=rng.choice([0, 0, 1, 3])):
        edges += [(hub, x) for x in rng.sample(range(n), rng.randint(1, n))]
    edges += [(y, x) for x, y in rng.choices(edges, k=rng.choice([0, len(edges)]))]
    rng.shuffle(edges)
    return edges


@pytest.mark.parametrize("subtrees", [bisection.SUBTREES, 2])
@pytest.mark.parametrize("seed", range(6))
def test_random_networks(seed, subtrees, monkeypatch):
    monkeypatch.setattr(bisection, "SUBTREES", subtrees)  # with 2, some pieces are contracted to a single vertex
    rng = random.Random(seed)
    for _ in range(20):
        checked(network(random_edges(rng), rng.choice([0, 3])), rng.choice([16, 17, 30, 100, 10**30]))


def test_the_cut_is_at_the_bridges():
    bridges = [(99, 100), (89, 110), (79, 120)]
    partition = checked(network([*lattice(10, 10), *lattice(13, 10, 100), *bridges]), 150)
    assert (len(partition), partition.summary["border_vertices"]) == (2, 3)


@pytest.mark.parametrize("r", [100, 400, 1500])
def test_a_lattice_gets_few_clusters_and_straight_borders(r):
    partition = checked(network(lattice(70, 70)), r)
    assert len(partition) <= 1.8 * 4900 / r
    assert partition.summary["border_vertices"] <= 2 * 70 * (len(partition) ** 0.5 - 1) * 1.15


def test_a_hub_does_not_hide_the_shape_of_the_rest():
    edges, number = [*lattice(40, 40), *((1600, x) for x in range(1600))], np.random.default_rng(1).permutation(1601)
    assert len(checked(network(edges), 1601)) == 1
    assert checked(network(number[edges]), 1200).summary["border_vertices"] <= 100


def test_the_leaves_of_hubs_are_merged():
    partition = checked(network(product(range(3), range(3, 973))), 100)
    assert (len(partition), partition.summary["border_vertices"]) == (10, 3)


def test_a_clique_is_halved_into_blocks(monkeypatch):
    levels, bisect = [], division.bisect
    monkeypatch.setattr(division, "bisect", lambda *given: levels.append(given) or bisect(*given))
    partition = checked(network(combinations(range(120), 2)), 20)
    assert len(partition) <= 2 * (120 / 10) ** 2 / 2  # twice the 10 by 10 blocks of half its matrix
    assert len(levels) <= 12


def test_pieces_with_no_cut_at_all_still_end(monkeypatch):
    monkeypatch.setattr(bisection, "LEAST_SIDE", 1)
    checked(network(lattice(20, 20)), 16)


def test_small_components_and_lone_loops_share_clusters():
    edges = [*combinations(range(5), 2), *((x, x) for x in range(5, 100)), *((x, x + 1) for x in range(100, 200, 2))]
    assert len(checked(network(edges), 52)) == 4


@pytest.mark.parametrize("n", [0, 3])
def test_no_edges(n):
    assert len(checked(network([], n), 16)) == 0


def test_only_the_edges_matter_and_not_the_threads(monkeypatch):
    monkeypatch.setattr(bisection, "THREADS_FROM", 0)
    plain, rng = network(lattice(30, 30)), np.random.default_rng(1)
    on_edges, on_vertices = rng.integers(3, size=(2, plain.m)), rng.integers(3, size=(3, plain.n))
    rich = plain.with_capacities(*on_edges, on_vertices[0], supply=on_vertices[1], demand=on_vertices[2])
    assert np.array_equal(r_partition(plain, 50, 1).cluster_of_edge, r_partition(rich, 50, 3).cluster_of_edge)


@pytest.mark.parametrize("options", [{}, {"diagonals": (1, 1)}, {"periodic": True}])
def test_grids(options):
    checked(grid(1, 1, supply=np.ones((12, 15)), **options), 40)


@pytest.mark.parametrize("family", ["tube", "point", "delaunay"])
def test_a_planar_network_keeps_the_bounds_and_gets_the_shorter_border(family):
    plane = FAMILIES[family](50, 1).graph()
    same = FlowNetwork.from_arrays(plane.n, plane.u, plane.v, plane.capacities, rotation=plane.embedding.rotation)
    ours, theirs = checked(same, 200).summary, r_partition(plane, 200).summary
    assert ours["border_vertices"] <= theirs["border_vertices"] - (family == "tube")
    arcs = np.append(plane.u, plane.v), np.append(plane.v, plane.u), [1] * 2 * plane.m, [0] * 2 * plane.m
    partitions.assert_small(checked(FlowNetwork.from_arrays(plane.n, *arcs), 200).summary, plane.n, 200)


def test_in_the_plane_a_cluster_with_a_long_border_is_split(monkeypatch):
    comb = network([*((x, x + 1) for x in range(89)), *((x, 90 + x) for x in range(90))])
    spine_and_teeth = np.append(np.zeros(89, np.int32), np.arange(1, 91, dtype=np.int32))
    monkeypatch.setattr(division, "connected_clusters", lambda *_: spine_and_teeth)
    partition = module._partition_by_cuts(comb, embedding_of(comb), 100, 1)
    partitions.check(embedding_of(comb), partition)
    assert len(partition) > 91


def test_in_the_plane_too_many_clusters_lose(monkeypatch):
    star = network((0, x) for x in range(1, 100))
    monkeypatch.setattr(division, "connected_clusters", lambda *_: np.arange(99, dtype=np.int32))
    assert len(checked(star, 16)) < 20


def test_progress_rises_and_can_be_interrupted():
    graph, reports = network(lattice(40, 40)), []
    watcher = SimpleNamespace(begin=reports.append, end=lambda *_: None, advance=lambda a, b: reports.append(a / b))
    with observe(watcher):
        r_partition(graph, 50)
    shares = reports[reports.index("partition") + 1 :]
    assert shares == sorted(set(shares)) and shares[0] == 0 and 0.8 < shares[-1] <= 1

    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    watcher.advance = interrupt
    with observe(watcher), pytest.raises(KeyboardInterrupt):
        r_partition(graph, 50)


def test_off_the_plane_it_pickles_but_has_no_dense_distance_graphs():
    graph = network(lattice(6, 6))
    partition = pickle.loads(pickle.dumps(r_partition(graph, 16)))
    assert partition.holes is None and partition.summary == r_partition(graph, 16).summary
    with pytest.raises(InputError, match="expected a PlanarGraph"):
        dense_distance_graphs(graph, partition)
    path = PlanarGraph.from_arrays(graph.m + 1, range(graph.m), range(1, graph.m + 1), [1] * graph.m)
    with pytest.raises(InputError, match="not planar"):
        dense_distance_graphs(path, partition)


def test_bad_arguments():
    with pytest.raises(InputError, match="a PlanarGraph or a FlowNetwork, not Graph"):
        r_partition(nx.Graph(), 16)
    with pytest.raises(InputError, match="from 16 up"):
        r_partition(network(lattice(3, 3)), 15)
