"""Global cuts and cut trees against the oracle, with each fallback forced."""

import math
import pickle
import random
from dataclasses import replace

import igraph
import numpy as np
import pytest

import networks
from graphs import NUMBERS, cases
from oracle import check_cut, solve
from planarcut import FlowNetwork, InputError, PlanarGraph, families, min_cut
from planarcut.all_pairs import global_cut, gomory_hu
from planarcut.global_cuts import cut_tree, global_min_cut
from planarcut.support import phases

AWKWARD = [0, 0.1, 0.2, 0.3, 1 / 3, 1e-30, 7e-19, 1e17, 3e25, math.inf]


def varied(count, seed, sizes):
    """Every third case has decimals, zeros and infinities, over more digits than one unit can hold."""
    rng = np.random.default_rng(seed)
    for at, case in enumerate(cases(count, seed, sizes)):
        yield case if at % 3 else replace(case, capacity=rng.choice(rng.choice(AWKWARD, 4), case.m))


@pytest.fixture(params=["searches", "fallback"])
def forced(request, monkeypatch):
    if request.param == "fallback":
        monkeypatch.setattr(global_cut, "SCANS_AN_EDGE", 0)
        monkeypatch.setattr(global_cut, "FREE_SCANS", 0)
        monkeypatch.setattr(global_cut, "SHRINKING", 0)
        splitter = gomory_hu.MinorSplitter
        monkeypatch.setattr(gomory_hu, "MinorSplitter", lambda *given: splitter(*given[:3], 0, 1))
    return request.param == "fallback"


def test_the_global_cut_is_the_least_of_all(forced):
    planar_cuts = 0
    for case in varied(70, 1, (2, 22)):
        cut = global_min_cut(case.graph())
        least = min(solve(replace(case, s=0, t=t)) for t in range(1, case.n))
        check_cut(replace(case, s=cut.source, t=cut.sink), cut, least)
        planar_cuts += cut.work["planar_cuts"]
        assert cut.method == ("local-flows+halving" if cut.work["planar_cuts"] else "local-flows")
    assert (planar_cuts > 0) == forced


def test_cuts_that_are_no_stars(forced):
    """Heavy edges join the vertices into small trees, so that every vertex is heavier than the answer."""
    rng = np.random.default_rng(2)
    for case in cases(25, 2, (30, 90), connected=True):
        other = igraph.Graph(case.n, np.c_[case.u, case.v])
        capacity = rng.integers(1, rng.choice([2, 4, 100]), case.m)
        tree = rng.permutation(other.spanning_tree(rng.random(case.m).tolist(), return_tree=False))
        capacity[tree[rng.integers(1, 12) :]] = 1000
        cut = global_min_cut(case.graph().with_capacities(capacity))
        least = round(other.mincut_value(capacity=capacity.tolist()))
        check_cut(replace(case, capacity=capacity, s=cut.source, t=cut.sink), cut, least)


def test_every_branch_is_a_minimum_cut_and_every_pair_is_answered(forced):
    rng, planar_cuts = np.random.default_rng(3), 0
    for case in varied(60, 3, (2, 20)):
        tree = pickle.loads(pickle.dumps(cut_tree(case.graph())))
        planar_cuts += tree.work["planar_cuts"]
        assert tree.work["general_cuts"] == 0, "a minor was not planar"
        assert np.flatnonzero(tree.parent < 0).tolist() == [0]
        below = np.eye(case.n, dtype=bool)
        for _ in range(case.n):
            np.logical_or.at(below, tree.parent[1:], below[1:].copy())
        for x in range(1, case.n):
            cut = tree.min_cut(x, tree.parent[x])
            check_cut(replace(case, s=x, t=tree.parent[x]), cut)
            assert np.array_equal(cut.source_side, below[x])
            assert math.isclose(tree.capacity[x], cut.value, rel_tol=1e-15)
        for s, t in (rng.choice(case.n, 2, replace=False) for _ in range(4)):
            check_cut(replace(case, s=s, t=t), cut := tree.min_cut(s, t))
            assert tree.value(s, t) == cut.value
    assert (planar_cuts > 0) == forced


@pytest.mark.parametrize("family", [families.towns, families.delaunay, families.tube])
def test_a_larger_tree_agrees_with_single_cuts(family):
    instance, rng = family(40, 1), np.random.default_rng(4)
    graph = instance.graph()
    tree = cut_tree(graph)
    for s, t in [instance.terminals[:2], *rng.choice(graph.n, (20, 2), replace=False).tolist()]:
        assert tree.value(s, t) == min_cut(graph, s, t).value
    assert min(tree.exact_capacity[1:]) == global_min_cut(graph).value


def test_progress_is_reported_and_can_stop_the_work(monkeypatch):
    class Watcher:
        begin = end = staticmethod(lambda *_: None)

        def advance(self, done, total):
            seen.append(done / total)
            if len(seen) == patience:
                raise KeyboardInterrupt

    monkeypatch.setattr(gomory_hu, "BETWEEN_REPORTS", 1000)
    graph, seen, patience = families.point(20, 1).graph(), [], 0
    with phases.observe(Watcher()):
        cut_tree(graph)
        assert len(seen) > 10 and seen == sorted(seen) and seen[-1] == 1
        seen, patience = [], 3
        with pytest.raises(KeyboardInterrupt):
            cut_tree(graph)


@pytest.mark.parametrize("ask", [global_min_cut, cut_tree])
def test_what_cannot_be_answered_is_named(ask):
    for graph, words in [
        (FlowNetwork.from_arrays(2, [0], [1], [1], supply=[1, 0]), "supplies or demands"),
        (FlowNetwork.from_arrays(2, [0], [1], [1], vertex_capacity=[1, 1]), "capacities on vertices"),
        (PlanarGraph.from_arrays(0, [], [], []), "the graph has"),
        ([(0, 1)], "not list"),
    ]:
        with pytest.raises(InputError, match=words):
            ask(graph)


def test_one_way_arcs_have_no_tree():
    with pytest.raises(InputError, match="one-way arcs"):
        cut_tree(FlowNetwork.from_arrays(2, [0], [1], [1], [0]))


def test_a_planar_network_and_the_smallest_graphs():
    network = FlowNetwork.from_arrays(3, [0, 1], [1, 2], [3, 2], names="abc")
    for cut in global_min_cut(network), cut_tree(network).min_cut("a", "c"):
        assert (cut.graph, cut.value, cut.source_side.tolist()) == (network, 2, [True, True, False])
    assert cut_tree(PlanarGraph.from_arrays(1, [0], [0], [1])).parent.tolist() == [-1]
    assert cut_tree(PlanarGraph.from_arrays(3, [], [], [])).value(1, 2) == 0
    with pytest.raises(InputError, match="both source and sink"):
        cut_tree(network).value("b", 1)


def cylinder(rows, columns, around, along):
    ids = np.arange(rows * columns).reshape(rows, columns)
    u, v = np.r_[ids.ravel(), ids[:-1].ravel()], np.r_[np.roll(ids, 1, 1).ravel(), ids[1:].ravel()]
    return PlanarGraph.from_arrays(ids.size, u, v, np.where(np.arange(len(u)) < ids.size, around, along))


@pytest.mark.parametrize(
    ("shape", "value"),
    [((5000, 4, 1, 1), 3), ((2, 10_000, 1, 1), 3), ((140, 140, 140, 1), 140), ((140, 140, 1, 420), 280)],
)
def test_ties_large_faces_and_long_tubes_cost_the_global_cut_little(shape, value):
    cut = global_min_cut(cylinder(*shape))
    assert cut.value == value == sum(cut.graph.capacities.digits[cut.edges])
    assert cut.work["arcs"] + cut.work["vertices"] < 100 * cut.graph.m


def test_shortest_paths_longer_than_64_bits(forced):
    assert global_min_cut(cylinder(80, 3, 2**56, 2**52 + 1)).exact_value == 3 * 2**52 + 3


def test_pieces_are_cut_apart_with_no_edges():
    """Edges of capacity 0 would make a cut of the same value."""
    for reverse in None, [0, 0, 0]:
        cut = global_min_cut(FlowNetwork.from_arrays(5, [0, 1, 3], [1, 2, 4], [0, 0, 0], reverse))
        assert (cut.value, cut.edges.tolist(), cut.source_side.tolist()) == (0, [], [True] * 3 + [False] * 2)


# Any network


def check_global(network):
    def truth(s, t):
        return networks.Truth(replace(network, s=[s], t=[t]))

    pairs = [(0, t) for t in range(1, network.n)]
    pairs += [pair[::-1] for pair in pairs if network.reverse is not None]
    cut, least = global_min_cut(network.graph()), min((truth(*pair) for pair in pairs), key=lambda found: found.value)
    networks.check_cut(replace(network, s=list(cut.source), t=list(cut.sink)), cut, least)
    return cut


def check_tree(network):
    tree = cut_tree(network.graph())
    for x in range(1, network.n):
        pair = replace(network, s=[x], t=[int(tree.parent[x])])
        networks.check_cut(pair, tree.min_cut(x, tree.parent[x]), networks.Truth(pair))
    return tree


def any_network(seed, size, direction=None):
    """With a cycle through all vertices, or most would have a cut of 0."""
    numbers = [None, None, None, *NUMBERS][seed % (3 + len(NUMBERS))]
    network, rng = networks.random_network(seed, size, direction, True, False, False, numbers), random.Random(seed)
    cycle = rng.sample(range(network.n), network.n) if seed % 4 else []
    return replace(
        network,
        u=network.u + cycle,
        v=network.v + cycle[1:] + cycle[:1],
        capacity=network.capacity + rng.choices([c for c in network.capacity if c] or [1], k=len(cycle)),
        reverse=None if network.reverse is None else network.reverse + [0] * len(cycle),
        rotation=None,
        recipe=f"any_network({seed}, {size}, {direction!r})",
    )


def test_the_global_cut_of_any_network(forced):
    cuts = [check_global(any_network(seed, 3 + seed % 16)) for seed in range(90)]
    assert sum(cut.graph.directed and cut.value > 0 and 1 < cut.source_side.sum() < cut.graph.n - 1 for cut in cuts) > 2


def test_the_tree_of_any_undirected_network(forced):
    trees = [check_tree(any_network(seed, 3 + seed % 20, "undirected")) for seed in range(50)]
    assert any(tree.work["general_cuts"] for tree in trees) == forced


def ring_of(blocks, size, rng):
    """Random blocks in a ring, with links that are lighter and often tied."""
    n = blocks * size
    inside = np.repeat(np.arange(blocks), 3 * size) * size + rng.integers(0, size, (2, 3 * n))
    u, v = np.r_[inside[0], np.arange(n)], np.r_[inside[1], np.roll(np.arange(n), -1)]
    return n, u, v, np.where(u // size == v // size, rng.integers(5, 60, len(u)), rng.integers(2, 4, len(u)))


def wheel(n, rim, spokes):
    ids = np.arange(n)
    return n + 1, np.r_[ids, ids], np.r_[np.roll(ids, -1), np.full(n, n)], np.r_[rim, spokes]


def ring(capacity):
    ids = np.arange(len(capacity))
    return len(ids), ids, np.roll(ids, -1), capacity


def narrowing_tube(n):
    """Heavy rings, joined ever more lightly: each is a better cut than the last."""
    graph = cylinder(n // 8, 8, 1, 1)
    return graph.n, graph.u, graph.v, np.r_[np.full(graph.n, 3 * n), 2 * n - graph.u[graph.n :] // 2]


def two_cycles(orders):
    return orders.shape[1], orders.ravel(), np.roll(orders, 1, 1).ravel(), np.ones(orders.size, int)


SHAPES = {
    "ring": lambda n, rng: ring(rng.integers(1, 1001, n)),
    "ring of ties": lambda n, rng: ring(rng.integers(1, 40, n)),
    "even ring": lambda n, rng: ring(np.ones(n, int)),
    "rising ring": lambda n, rng: ring(np.arange(n, 2 * n)),
    "ring of blocks": lambda n, rng: ring_of(n // 10, 10, rng),
    "wheel": lambda n, rng: wheel(n, rng.integers(1, 1001, n), rng.integers(1, 11, n)),
    "even wheel": lambda n, rng: wheel(n, np.full(n, 10), np.ones(n, int)),
    "tube": lambda n, rng: narrowing_tube(n),
    "expander": lambda n, rng: two_cycles(np.array([rng.permutation(n), rng.permutation(n)])),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_long_flows_agree_with_igraph(shape):
    rng = np.random.default_rng(5)
    n, u, v, capacity = SHAPES[shape](600, rng)
    other, network = igraph.Graph(n, np.c_[u, v]), FlowNetwork.from_arrays(n, u, v, capacity)
    tree, branches = cut_tree(network), sorted(other.gomory_hu_tree(capacity.tolist()).es["flow"])
    assert sorted(tree.capacity[1:]) == branches and global_min_cut(network).value == branches[0]
    for x in range(1, n):
        side = tree.min_cut(x, tree.parent[x]).source_side
        assert capacity[side[u] != side[v]].sum() == tree.capacity[x]

    back = np.where(rng.random(len(u)) < 0.5, capacity, rng.permutation(capacity))
    cut = global_min_cut(network.with_capacities(reverse=back))
    arcs, side = igraph.Graph(n, np.c_[np.r_[u, v], np.r_[v, u]], directed=True), cut.source_side
    assert cut.value == arcs.mincut_value(capacity=np.r_[capacity, back].tolist())
    assert cut.value == capacity[side[u] & ~side[v]].sum() + back[side[v] & ~side[u]].sum()


@pytest.mark.parametrize("ask", [global_min_cut, cut_tree])
@pytest.mark.parametrize("shape", SHAPES)
def test_four_times_the_vertices_cost_at_most_six_times_the_scans(shape, ask):
    """The counts of the s-t cuts that take over from a costly flow are added, as ten scans to a vertex."""
    found = [ask(FlowNetwork.from_arrays(*SHAPES[shape](n, np.random.default_rng(6)))) for n in (8000, 32_000)]
    small, large = (each.work["arcs"] + 10 * (each.work["vertices"] + each.graph.n) for each in found)
    assert large <= 6 * small


@pytest.mark.parametrize("ask", [global_min_cut, cut_tree])
@pytest.mark.parametrize(("share", "most"), [(1, 1), (1, 1000), (0.5, 1)])
def test_a_dense_graph_costs_a_few_scans_an_edge(ask, share, most):
    rng = np.random.default_rng(7)
    u, v = np.compress(rng.random(400 * 399 // 2) < share, np.triu_indices(400, 1), 1)
    network = FlowNetwork.from_arrays(400, u, v, capacity := rng.integers(1, most + 1, len(u)))
    found, degrees = ask(network), np.sort(np.bincount(np.r_[u, v], np.r_[capacity, capacity]))
    assert found.work["arcs"] < 12 * network.m and found.work["general_cuts"] == 0
    assert sorted(found.capacity[1:]) == degrees[:-1].tolist() if ask is cut_tree else found.value == degrees[0]


@pytest.mark.parametrize("heavy", [2**57, math.inf])
def test_hubs_whose_edges_add_up_past_64_bits(heavy):
    """Each vertex of a light cycle has a heavy edge to one of two hubs, or a heavy arc to one and from the other."""
    n, ids = 160, list(range(160))
    light = [3 + x % 5 for x in ids]
    u, v = ids + ids + [n], [*ids[1:], 0, *(n + x // 80 for x in ids), n + 1]
    undirected = networks.Network(n + 2, u, v, [*light, *[heavy] * n, 2], None, None, None, [], [])
    assert cut_tree(undirected.graph()).value(0, n - 1) == check_global(undirected).value == 16
    check_tree(undirected)
    u, v = [*ids, *[n + 1] * n, n, n + 1], [*[n] * n, *ids, n + 1, n]
    for last in [2**56, 1], [1, 2**56], [heavy, heavy]:
        network = replace(undirected, u=u, v=v, capacity=[heavy] * 2 * n + last, reverse=[0] * len(u))
        assert global_min_cut(network.graph()).value == last[0]
