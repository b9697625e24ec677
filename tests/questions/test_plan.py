"""Equal problems take equal routes, however the graph was given."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import planarcut
from benchmarks.wide_families import scattered
from graphs import cases
from networks import Network, Truth, check, check_cut, check_flow, no_head_start
from planarcut import ClusterIndex, FlowNetwork, InputError, PlanarGraph, max_flow, min_cut
from planarcut.graph.planarity import rotation as planarity
from planarcut.questions import batches

SIDE = 12
IDS = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
TERMINALS = {
    "two vertices": ([IDS[3, 3]], [IDS[8, 9]]),
    "connected sets": (IDS[2:4, 2:4].ravel(), IDS[-1]),
    "sets on one face": (IDS[::3, 0], IDS[1::2, -1]),
    "sets on two faces": ([IDS[4, 4], IDS[5, 5]], IDS[::2, -1]),
}


def lattice(s, t):
    grid = planarcut.families.point(SIDE)
    u, v, capacity, s, t = (np.asarray(part).tolist() for part in (grid.u, grid.v, grid.capacity, s, t))
    return Network(grid.n, u, v, capacity, None, grid.rotation, None, s, t)


def as_arcs(network):
    """List each direction as an arc of its own, with no rotation."""
    capacity = [*network.capacity, *(network.capacity if network.reverse is None else network.reverse)]
    u, v = network.u + network.v, network.v + network.u
    return replace(network, u=u, v=v, capacity=capacity, reverse=[0] * len(u), rotation=None)


def with_rotation(network):
    return replace(
        network, rotation=PlanarGraph.from_arrays(network.n, network.u, network.v, network.capacity).embedding.rotation
    )


def spellings(network):
    """Yield an undirected plane network in each of the ways that a FlowNetwork can hold it."""
    both_ways = replace(network, reverse=network.capacity)
    yield from (network, replace(network, rotation=None), both_ways, replace(both_ways, rotation=None))
    yield from (as_arcs(network), with_rotation(as_arcs(network)), replace(network, limits=[np.inf] * network.n))


@pytest.mark.parametrize("terminals", TERMINALS)
@pytest.mark.parametrize(
    "options", [{}, {"method": "reif"}, {"method": "clustered", "r": 30}, {"paper": True}], ids=str
)
def test_every_spelling_of_a_plane_graph_takes_the_planar_route(terminals, options):
    network = lattice(*TERMINALS[terminals])
    plane = PlanarGraph.from_arrays(network.n, network.u, network.v, network.capacity, network.rotation)
    (method,) = check(network, plane, [options], [None, "sink"])
    assert method == options.get("method", "clustered" if options else "reif")
    for same in spellings(network):
        assert check(same, None, [options], [None, "sink"]) == {method}


@pytest.mark.parametrize("terminals", TERMINALS)
def test_the_same_embedding_gives_the_same_work_and_bytes(terminals):
    network = lattice(*TERMINALS[terminals])
    plane = PlanarGraph.from_arrays(network.n, network.u, network.v, network.capacity, network.rotation)
    graphs = plane, network.graph(), replace(network, reverse=network.capacity).graph()
    cuts, flows = ([solve(graph, network.s, network.t) for graph in graphs] for solve in (min_cut, max_flow))
    assert len({(str(cut.work), cut.darts.tobytes(), cut.source_side.tobytes()) for cut in cuts}) == 1
    assert len({(str(flow.work), flow.units.tobytes()) for flow in flows}) == 1


@pytest.mark.parametrize("terminals", TERMINALS)
def test_every_spelling_of_a_directed_plane_graph_gets_sweeps(terminals):
    network = lattice(*TERMINALS[terminals])
    network = replace(network, reverse=network.capacity[::-1])
    for same in network, replace(network, rotation=None), as_arcs(network), with_rotation(as_arcs(network)):
        assert check(same) == {"sweeps"}


def test_random_graphs_as_pairs_of_arcs_keep_the_guarantee():
    for case in cases(40, seed=3, sizes=(2, 40)):
        arcs = as_arcs(replace(Network.of(case), capacity=case.capacity.tolist()))
        assert check(arcs) == check(with_rotation(arcs)) == {"reif"}, case


def test_sets_that_cross_take_pseudoflow_without_a_search_for_an_embedding(monkeypatch):
    question = scattered(100)
    monkeypatch.setattr(planarity, "rotation_or_none", None)
    assert min_cut(question.network(), question.sources, question.sinks).method == "pseudoflow"


def test_an_index_takes_a_symmetric_directed_network():
    arcs = as_arcs(lattice(*TERMINALS["two vertices"]))
    index = ClusterIndex(arcs.graph(), 30)
    check_cut(arcs, index.min_cut(arcs.s, arcs.t), Truth(arcs))
    check_flow(arcs, index.max_flow(arcs.s, arcs.t), Truth(arcs))


def test_directions_that_differ_only_at_a_finer_unit(monkeypatch):
    """The first unit rounds the last edge to nothing, either way."""
    network = FlowNetwork.from_arrays(4, [0, 1, 2], [1, 2, 3], [9, 9, 1e-20], [9, 9, 2e-20])
    monkeypatch.setattr(batches, "INDEX_FROM", 0)
    monkeypatch.setattr(batches, "INDEX_COST", -np.inf)
    with no_head_start():
        cuts = list(planarcut.min_cuts(network, [*product([0, 1], [2, 3])] * 3))
    assert {(cut.value, cut.method) for cut in cuts} == {(9, "reif"), (9, "clustered"), (1e-20, "sweeps")}
    with pytest.raises(InputError, match=r"reif needs .* is directed"):
        min_cut(network, [0, 1], 3, "reif")


def test_an_index_outlives_the_one_that_the_graph_keeps():
    graph = planarcut.families.towns(20).graph()
    index, phases = ClusterIndex(graph, 30), []

    class Observer:
        begin, end, advance = phases.append, *[lambda *_: None] * 2

    with planarcut.support.phases.observe(Observer()):
        values = [min_cut(graph, 0, 200, "clustered", 50).value for _ in range(2)] + [index.min_cut(0, 200).value]
    assert (len(set(values)), phases.count("index")) == (1, 1)
