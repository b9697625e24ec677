"""Connectivity, cuts and disjoint paths beside NetworkX's, on random graphs of every class."""

import math
import random
from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest
from networkx.algorithms import connectivity

from planarcut.networkx_support import connectivity as whole_graph
from planarcut.networkx_support.declining import RELEASE

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
CUTOFFS = [None, None, None, 1, 2, 3, 1.5, 0, -1, math.inf]


@pytest.fixture
def either_way(monkeypatch):
    """Return a function that sends about every other graph to global_min_cut, however small it is."""
    return lambda rng: monkeypatch.setattr(whole_graph, "GLOBAL_CUT_FROM", rng.choice([2, 99]))


def random_graph(rng, kind):
    """Often two dense halves with little between them, so that the cut is not at a node of least degree."""
    n, dense, across = rng.choice([0, 1, 2, 3, *range(2, 13)]), rng.uniform(0.2, 1), rng.choice([0.1, 0.2, 0.6, 1])
    label = rng.choice([int, str, lambda x: (x, "A"), lambda x: frozenset([x]) if x % 2 else -x])
    loops, copies = rng.choice([0, 0, 0.3, 1]), rng.choice([[1], [1, 2], [2, 3]])
    graph = nx.empty_graph(map(label, rng.sample(range(n), n)), kind)
    for x in range(n):
        for y in range(n if graph.is_directed() else x + 1):
            if rng.random() < (loops if x == y else dense if x % 2 == y % 2 else dense * across):
                graph.add_edges_from([(label(x), label(y))] * rng.choice(copies), capacity=rng.random())
    if (view := rng.random()) < 0.15:
        # NetworkX 3.4 still finds the hidden edges of a multigraph by has_edge.
        edges = [] if graph.is_multigraph() and RELEASE < (3, 5) else list(graph.edges)
        return nx.restricted_view(graph, list(graph)[:1], rng.sample(edges, len(edges) // 5))
    if view < 0.25 and graph.is_directed():
        return rng.choice([graph.reverse, lambda copy: graph.to_undirected(as_view=True)])(copy=False)
    return graph


def cases(kind, count):
    for seed in range(count):
        rng = random.Random(seed)
        yield rng, random_graph(rng, kind)


def both(name, *args, **kwargs):
    """Return our outcome and NetworkX's. Making a generator must raise nothing."""
    outcomes = []
    for backend in "planarcut", None:
        paths = getattr(connectivity, name)(*args, **kwargs, backend=backend) if name.endswith("paths") else None
        try:
            outcomes.append(list(paths) if paths else getattr(connectivity, name)(*args, **kwargs, backend=backend))
        except (nx.NetworkXException, KeyError) as error:
            outcomes.append(type(error))
    assert type(outcomes[0]) is type(outcomes[1]), (name, outcomes)
    return outcomes


def terminals(rng, graph):
    nodes = list(graph)
    return rng.sample(nodes, 2) if len(nodes) > 1 and rng.random() < 0.9 else rng.choices([*nodes[:2], "absent"], k=2)


def is_parted(graph):
    return not (nx.is_strongly_connected if graph.is_directed() else nx.is_connected)(graph)


@pytest.mark.parametrize("kind", CLASSES)
def test_values_and_cuts_between_two_nodes_are_networkxs(kind):
    for rng, graph in cases(kind, 500):
        ends, cutoff = terminals(rng, graph), {"cutoff": rng.choice(CUTOFFS)}
        preflow = {"flow_func": rng.choice([None, None, nx.flow.preflow_push])}
        for name, options in [
            rng.choice([("edge_connectivity", cutoff), ("local_edge_connectivity", cutoff | preflow)]),
            rng.choice([("node_connectivity", {}), ("local_node_connectivity", cutoff | preflow)]),
            (rng.choice(["minimum_edge_cut", "minimum_st_edge_cut"]), preflow),
            (rng.choice(["minimum_node_cut", "minimum_st_node_cut"]), preflow),
        ]:
            ours, theirs = both(name, graph, *ends, **options)
            assert ours == theirs, (name, graph.edges, ends, options)


@pytest.mark.parametrize("kind", CLASSES)
@pytest.mark.parametrize("name", ["edge_disjoint_paths", "node_disjoint_paths"])
def test_the_paths_are_disjoint_and_as_many_as_networkxs(kind, name):
    for rng, graph in cases(kind, 500):
        s, t = terminals(rng, graph)
        ours, theirs = both(name, graph, s, t, cutoff=rng.choice(CUTOFFS))
        if isinstance(ours, type):
            assert ours is theirs
            continue
        assert len(ours) == len(theirs)
        used = Counter()
        for path in ours:
            assert len(set(path)) == len(path)
            path = path if s != t else [*path, t]
            assert (path[0], path[-1]) == (s, t)
            assert nx.is_path(graph, path)
            edges = pairwise(path) if graph.is_directed() else map(frozenset, pairwise(path))
            used.update(edges if name == "edge_disjoint_paths" else path[1:-1] or ["direct"])
        assert set(used.values()) == {1}


@pytest.mark.parametrize("kind", CLASSES)
def test_the_connectivity_of_a_graph_is_networkxs(kind, either_way):
    for rng, graph in cases(kind, 600):
        either_way(rng)
        for name, options in ("node_connectivity", {}), ("edge_connectivity", {"cutoff": rng.choice(CUTOFFS)}):
            ours, theirs = both(name, graph, **options)
            assert ours == theirs, (name, graph.edges, options)


@pytest.mark.parametrize("kind", CLASSES)
@pytest.mark.parametrize("name", ["minimum_edge_cut", "minimum_node_cut"])
def test_a_cut_of_a_graph_is_networkxs_or_another_of_that_size(kind, name, either_way):
    below_degrees = 0
    for rng, graph in cases(kind, 400):
        either_way(rng)
        ours, theirs = both(name, graph)
        if ours != theirs:
            assert len(ours) == len(theirs), graph.edges
            rest = (
                graph.copy() if name == "minimum_node_cut" else (nx.DiGraph if graph.is_directed() else nx.Graph)(graph)
            )
            assert all(x in rest if name == "minimum_node_cut" else rest.has_edge(*x) for x in ours)
            (rest.remove_nodes_from if name == "minimum_node_cut" else rest.remove_edges_from)(ours)
            assert is_parted(rest) or len(rest) == 1, graph.edges
        below_degrees += isinstance(ours, set) and 0 < len(ours) < min(len(set(graph[x]) - {x}) for x in graph)
    assert below_degrees


@pytest.mark.parametrize("kind", CLASSES)
def test_all_pairs_are_networkxs(kind):
    for rng, graph in cases(kind, 60):
        nbunch = rng.choice([None, terminals(rng, graph), list(graph)[::2]])
        for name, args in ("all_pairs_node_connectivity", [nbunch]), ("average_node_connectivity", []):
            ours, theirs = both(name, graph, *args)
            assert repr(ours) == repr(theirs)


def test_larger_graphs():
    for seed in range(6):
        for graph in nx.random_geometric_graph(50, 0.3, seed=seed), nx.gnp_random_graph(30, 0.25, seed, directed=True):
            for name in "node_connectivity", "edge_connectivity":
                ours, theirs = both(name, graph)
                assert ours == theirs


@pytest.mark.parametrize("name", ["node_connectivity", "edge_connectivity", "minimum_node_cut", "minimum_edge_cut"])
@pytest.mark.parametrize("end", ["s", "t"])
def test_one_terminal_is_an_error(name, end):
    assert both(name, nx.path_graph(3), **{end: 0}) == [nx.NetworkXError] * 2
