"""Global cuts and cut trees, made by igraph or by chance, are accepted just when they are right."""

import decimal
import random
from decimal import Decimal
from itertools import combinations

import igraph
import numpy as np
import pytest
from all_pairs.test_global_cuts import SHAPES

from planarcut import FlowNetwork, InputError, cut_tree, max_flow
from planarcut.verify import CutClaim, EdgeList, TreeClaim, WrongResultError, check_cut_tree, check_global_cut, demands

INF = Decimal("Infinity")
SCALES = {
    "whole": lambda rng, c: c,
    "wide": lambda rng, c: Decimal(c).scaleb(rng.choice([-25, 0, 25])),
    "infinite": lambda rng, c: INF if c == 3 else c,
}


def small_graph(rng, scale):
    n = rng.randint(2, 5)
    edges = [(rng.randrange(n), rng.randrange(n), scale(rng, rng.randint(0, 3))) for _ in range(rng.randint(1, 9))]
    return n, edges, FlowNetwork.from_arrays(n, *map(list, zip(*edges, strict=True)))


def cost(edges, side):
    return sum((Decimal(c) for u, v, c in edges if (u in side) != (v in side)), Decimal(0))


def sides(n):
    return [set(side) for size in range(1, n) for side in combinations(range(n), size)]


def accepted(check, *arguments):
    try:
        return "every pair" in (headline := check(*arguments).headline) or "valid" not in headline
    except WrongResultError:
        return False


@pytest.fixture(params=["own flows", "the solver's flows"])
def solver(request, monkeypatch):
    if request.param == "own flows":
        return None
    monkeypatch.setattr(demands, "PASSES", -1)
    return max_flow


@pytest.fixture(autouse=True)
def _long_sums():

    with decimal.localcontext(decimal.Context(prec=200)):
        yield


def judge(outcomes, passed, claimed, least):
    """Far-apart magnitudes leave a gap of 1e-9 that the verdict owns up to; outside it, the check must be right."""
    if all(a == b or a > b * Decimal("1.000001") for a, b in zip(claimed, least, strict=True)):
        assert passed == (claimed == least)
        outcomes.add(passed)


@pytest.mark.parametrize("scale", SCALES)
def test_a_random_global_cut(scale, solver):
    rng, outcomes = random.Random(1), set()
    for _ in range(50):
        n, edges, graph = small_graph(rng, SCALES[scale])
        side = rng.choice(sides(n))
        rows = [
            (e, *((u, v) if u in side else (v, u))) for e, (u, v, _) in enumerate(edges) if (u in side) != (v in side)
        ]
        cut = EdgeList(*np.array(rows, int).reshape(-1, 3).T, [edges[e][2] for e, *_ in rows])
        ends = np.array([min(side)]), np.array([min(set(range(n)) - side)])
        passed = accepted(check_global_cut, graph, CutClaim(*ends, cost(edges, side), True, cut), solver)
        judge(outcomes, passed, [cost(edges, side)], [min(cost(edges, other) for other in sides(n))])
    assert outcomes == {True, False}


@pytest.mark.parametrize("scale", SCALES)
def test_a_random_directed_global_cut(scale, solver):
    def leaving(side):
        return [(e, x, y, c) for e, x, y, c in arcs if x in side and y not in side]

    def price(side):
        return sum((Decimal(c) for *_, c in leaving(side)), Decimal(0))

    rng, outcomes = random.Random(3), set()
    for _ in range(150):
        n, edges, _ = small_graph(rng, SCALES[scale])
        edges += [(x, (x + 1) % n, SCALES[scale](rng, rng.randint(1, 3))) for x in range(n)]
        back = [SCALES[scale](rng, rng.choice([0, 0, 1, 3])) for _ in edges]
        graph = FlowNetwork.from_arrays(n, *map(list, zip(*edges, strict=True)), back)
        arcs = [(e, *edge) for e, edge in enumerate(edges)]
        arcs += [(e, v, u, c) for e, ((u, v, _), c) in enumerate(zip(edges, back, strict=True)) if c]
        side = rng.choice(sorted(sides(n), key=price)[:3])
        rows, ends = leaving(side), (np.array([min(side)]), np.array([min(set(range(n)) - side)]))
        cut = EdgeList(*np.array([row[:3] for row in rows]).T, [row[3] for row in rows])
        passed = accepted(check_global_cut, graph, CutClaim(*ends, price(side), True, cut), solver)
        judge(outcomes, passed, [price(side)], [min(map(price, sides(n)))])
    assert outcomes == {True, False}


@pytest.mark.parametrize(("u", "v", "words"), [(0, 1, "arcs into '0'"), (1, 0, "arcs out of '0'")])
def test_a_cheaper_directed_cut_is_named(u, v, words):
    graph = FlowNetwork.from_arrays(3, [u, 1], [v, 2], [5, 5], [1, 5])
    claim = CutClaim(np.array([1]), np.array([2]), 5, True, EdgeList(*np.array([[1], [1], [2]]), [5]))
    with pytest.raises(WrongResultError, match=f"{words} add up to 1"):
        check_global_cut(graph, claim)


def claim_of(parent, capacity):
    return TreeClaim(np.arange(1, len(parent)), parent[1:], list(map(int, capacity[1:])), True)


@pytest.mark.parametrize("shape", SHAPES)
def test_long_flows_and_hubs_prove_a_tree_just_when_it_is_right(shape):
    """A vertex is moved to another parent, and every branch then gets the capacity of its own cut."""
    rng = np.random.default_rng(7)
    n, u, v, capacity = SHAPES[shape](1500, rng)
    tree = cut_tree(graph := FlowNetwork.from_arrays(n, u, v, capacity))
    assert not check_cut_tree(graph, claim_of(tree.parent, tree.capacity)).not_shown
    for x in rng.choice(np.setdiff1d(np.arange(n), [0, *tree.parent]), 6).tolist():
        parent, cuts = tree.parent.copy(), tree.capacity.copy()
        parent[x] = rng.choice(np.setdiff1d(np.append(v[u == x], [*u[v == x], tree.parent[parent[x]]]), [-1, x]))
        above = [set(ancestors(each, each[x])) for each in (parent, tree.parent)]
        for y in above[0] ^ above[1]:
            side = tree.min_cut(y, tree.parent[y]).source_side ^ (np.arange(n) == x)
            cuts[y] = capacity[side[u] != side[v]].sum()
        is_right = all(cuts[y] == tree.value(y, parent[y]) for y in {x} | (above[0] ^ above[1]))
        assert accepted(check_cut_tree, graph, claim_of(parent, cuts)) == is_right


def ancestors(parent, x):
    while x >= 0:
        yield x
        x = parent[x]


@pytest.mark.parametrize("shape", SHAPES)
def test_four_times_the_vertices_cost_the_proof_at_most_six_times_the_scans(shape, monkeypatch):
    routers, make = [], demands.Router
    monkeypatch.setattr(demands, "Router", lambda *given: routers.append(make(*given)) or routers[-1])
    for n in 4000, 16_000:
        tree = cut_tree(graph := FlowNetwork.from_arrays(*SHAPES[shape](n, np.random.default_rng(8))))
        assert not check_cut_tree(graph, claim_of(tree.parent, tree.capacity)).not_shown
    assert routers[1].scanned <= 6 * routers[0].scanned


@pytest.mark.parametrize("scale", SCALES)
def test_a_random_tree(scale, solver):
    rng, outcomes = random.Random(2), set()
    for _ in range(50):
        n, edges, graph = small_graph(rng, SCALES[scale])
        order = rng.sample(range(n), n)
        parent = {x: rng.choice(order[:at]) for at, x in enumerate(order) if at}
        below = {x: {x} for x in order}
        for x in reversed(parent):
            below[parent[x]] |= below[x]
        claimed = [cost(edges, below[x]) for x in parent]
        least = [min(cost(edges, side) for side in sides(n) if x in side and y not in side) for x, y in parent.items()]
        claim = TreeClaim(np.array(list(parent)), np.array(list(parent.values())), claimed, True)
        judge(outcomes, accepted(check_cut_tree, graph, claim, solver), claimed, least)
    assert outcomes == {True, False}


@pytest.fixture(scope="module")
def lattice():
    """A graph, and igraph's tree of it."""
    grid = igraph.Graph.Lattice([3, 60], circular=False)
    capacity = random.Random(3).choices(range(1, 30), k=grid.ecount())
    tree = grid.gomory_hu_tree(capacity)
    children, parents = np.arange(1, grid.vcount()), np.array(tree.bfs(0)[2][1:])
    flows = [int(tree.es[tree.get_eid(x, y)]["flow"]) for x, y in zip(children, parents, strict=True)]
    graph = FlowNetwork.from_arrays(grid.vcount(), *np.array(grid.get_edgelist()).T, capacity)
    return graph, TreeClaim(children, parents, flows, True)


def test_a_deep_tree(lattice, monkeypatch):
    verdict = check_cut_tree(*lattice)
    assert "every pair of its 180 vertices" in verdict.headline and not verdict.not_shown
    monkeypatch.setattr(demands, "PASSES", -1)
    assert "179 of the flows were not found" in check_cut_tree(*lattice).not_shown[0]


TREE_FAULTS = {
    "add up to": lambda claim: claim._replace(capacities=[claim.capacities[0] + 1, *claim.capacities[1:]]),
    "178 branches": lambda claim: TreeClaim(*(part[1:] for part in claim[:3]), True),
    "more than one parent": lambda claim: claim._replace(children=np.append(2, claim.children[1:])),
    "in a cycle": lambda claim: claim._replace(parents=np.append([2, 1], claim.parents[2:])),
    "is no vertex": lambda claim: claim._replace(parents=claim.parents + 180),
}


@pytest.mark.parametrize("fault", TREE_FAULTS)
def test_a_doctored_tree(lattice, fault):
    graph, claim = lattice
    with pytest.raises(WrongResultError, match=fault):
        check_cut_tree(graph, TREE_FAULTS[fault](claim))


def test_a_tree_of_long_numbers_is_not_exact():
    graph = FlowNetwork.from_arrays(2, [0], [1], [10**30 + 1])
    claim = TreeClaim(np.array([1]), np.array([0]), [10**30], False)
    assert "every pair" in check_cut_tree(graph, claim).headline
    with pytest.raises(WrongResultError, match="marked exact"):
        check_cut_tree(graph, claim._replace(exact=True))


def test_a_directed_graph_has_no_tree():
    with pytest.raises(InputError, match="undirected"):
        check_cut_tree(FlowNetwork.from_arrays(2, [0], [1], [1], [0]), TreeClaim(*np.array([[1], [0]]), [1], True))


def test_heavy_edges_need_no_search(monkeypatch):
    """Two light edges join two heavy paths. With no budget, only the flow between those goes to the solver."""
    monkeypatch.setattr(demands, "PASSES", -1)
    capacity = [9] * 50 + [5] + [9] * 50 + [4]
    graph = FlowNetwork.from_arrays(102, [*range(101), 50], [*range(1, 102), 51], capacity)
    cut = EdgeList(np.array([50, 101]), np.array([50, 50]), np.array([51, 51]), [5, 4])
    claim, calls = CutClaim(np.array([0]), np.array([101]), 9, True, cut), []
    verdict = check_global_cut(graph, claim, lambda *question: calls.append(1) or max_flow(*question))
    assert (verdict.not_shown, len(calls)) == ([], 1)


def test_infinite_vertex_capacities_are_none():
    graph = FlowNetwork.from_arrays(2, [0], [1], [3], vertex_capacity=[INF, INF])
    assert "every pair" in check_cut_tree(graph, TreeClaim(np.array([1]), np.array([0]), [3], True)).headline
