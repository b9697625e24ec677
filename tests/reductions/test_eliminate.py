"""Eliminating vertices keeps every cut's value, and the cut nearest the source."""

import math
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from networks import DIRECTIONS, Network, Truth, check_cut, random_network
from planarcut import FlowNetwork, max_flow, min_cut
from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import Problem
from planarcut.reductions import eliminate as elimination
from planarcut.reductions.eliminate import eliminate, is_like_roads


def cut_of(network):
    return min_cut(network.graph(), network.s, network.t, "pseudoflow")


def remainder(n, u, v, forward, backward, sources, sinks):
    tail = np.column_stack([u, v]).ravel().astype(np.int32)
    graph = IntegerGraph(Topology(n, tail), np.array(forward, np.int64), np.array(backward, np.int64))
    return eliminate(Problem(graph, sources, sinks)).graph


@pytest.fixture
def always(monkeypatch):
    monkeypatch.setattr(elimination, "is_like_roads", lambda graph: True)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("numbers", [None, "near 63 bits", "infinity", "floats"])
def test_the_cut_is_the_one_nearest_the_source(always, direction, numbers):
    for seed in range(80):
        network = random_network(seed, 4 + seed, direction, numbers=numbers)
        check_cut(network, cut_of(network), Truth(network), "source")


def test_every_small_fork_with_every_side_of_its_neighbours(always):
    """Two neighbours that are on one side become the same terminal, so loops and parallel edges are covered too."""
    for lengths in product(range(3), repeat=6):
        for s in [1], [2], [3], [1, 2], [1, 3], [2, 3]:
            t = sorted({1, 2, 3} - set(s))
            network = Network(4, [0, 0, 0], [1, 2, 3], list(lengths[:3]), list(lengths[3:]), None, None, s, t)
            check_cut(network, cut_of(network), Truth(network), "source")


def test_closed_vertices_give_the_cut_that_splitting_them_gives():
    taken = 0
    for seed in range(150):
        rng, network = random.Random(seed), random_network(seed, 30, limits=False)
        network = replace(network, limits=[rng.choice([0, math.inf, math.inf, math.inf]) for _ in range(network.n)])
        cut, truth = cut_of(network), Truth(network)
        check_cut(network, cut, truth, "source")
        if truth.value != math.inf:
            split = max_flow(network.graph(), network.s, network.t, "pseudoflow").cut
            assert (cut.vertices.tolist(), cut.darts.tolist()) == (split.vertices.tolist(), split.darts.tolist())
            taken += len(cut.vertices)
    assert taken > 100


def test_a_ladder_of_two_way_streets_leaves_one_arc_for_each_way_between_the_terminals():
    k = np.arange(500)
    u, v = np.r_[k[:-1], 500 + k[:-1], k], np.r_[k[1:], 500 + k[1:], 500 + k]
    left = remainder(1000, np.r_[u, v], np.r_[v, u], [3] * 2 * len(u), [0] * 2 * len(u), [0], [999])
    from_source = np.where(left.tail[::2] == 0, left.forward, left.backward)
    assert (left.n, from_source.sum()) == (2, 6)


def test_a_lattice_of_hexagons_loses_half_its_vertices_to_triangles():
    ids = np.arange(40 * 40).reshape(40, 40)
    is_rung = (np.indices((39, 40)).sum(axis=0) % 2 == 0).ravel()
    u, v = np.r_[ids[:, :-1].ravel(), ids[:-1].ravel()[is_rung]], np.r_[ids[:, 1:].ravel(), ids[1:].ravel()[is_rung]]
    assert remainder(ids.size, u, v, [10] * len(u), [10] * len(u), ids[0], ids[-1]).n < ids.size // 2


def test_hubs_are_not_searched_for_parallel_edges():
    """A search of either hub for each of the 200,000 paths between them would take minutes."""
    middle = np.arange(4, 200_004)
    u, v = np.r_[0, 3, 0 * middle + 2, middle], np.r_[2, 1, middle, 0 * middle + 3]
    network = FlowNetwork.from_arrays(200_004, u, v, np.r_[10**6, 10**6, np.full(400_000, 2)])
    assert min_cut(network, 0, 1, "pseudoflow").value == 400_000


def test_a_square_lattice_is_left_alone():
    ids = np.arange(900).reshape(30, 30)
    tail = np.column_stack([np.append(ids[:, :-1], ids[:-1]), np.append(ids[:, 1:], ids[1:])]).ravel().astype(np.int32)
    ones = np.ones(len(tail) // 2, np.int64)
    assert not is_like_roads(IntegerGraph(Topology(900, tail), ones, ones))
    assert is_like_roads(IntegerGraph(Topology(900, tail), ones, 0 * ones))
