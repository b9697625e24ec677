"""After an exception at any point of a public call, an update is whole or absent and the next answer is right.

Python runs a signal's handler when a function starts or a call returns, and a kernel lets it run by calling
`checkpoint`. A profile hook sees all those moments, so these tests raise at the k-th of them, the same on every run.
"""

import math
import pickle
import random
import signal
import sys
from contextlib import suppress
from types import SimpleNamespace

import networkx as nx
import pytest

import planarcut
from oracle import check_cut, check_flow, max_flow_value
from planarcut import ClusterIndex, DynamicGraph, PlanarGraph
from planarcut.dynamic import index as dynamic_index
from planarcut.families import FAMILIES

# An exception raised while a generator or a weak reference is being finalised is reported and dropped.
pytestmark = pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")


def run_until(moment, call, error=KeyboardInterrupt, only=None):
    """Raise at that moment of the call, if it has so many. Return how many it went through."""
    seen = 0

    def hook(frame, event, _):
        nonlocal seen
        if event != "c_call" and frame.f_code is not run_until.__code__ and only in (None, frame.f_code.co_name):
            seen += 1
            if seen == moment:
                raise error

    try:
        sys.setprofile(hook)
        call()
    except error:
        pass
    finally:
        sys.setprofile(None)
    return seen


def edges_of(graph):
    return graph.u.tolist(), graph.v.tolist(), [graph.capacities.exact(edge) for edge in range(graph.m)]


def contents(live):
    graph = live.snapshot()
    assert (graph.n, graph.m, graph.embedding.genus) == (live.n, live.m, 0)
    assert [live.names.find(name) for name in live.names] == list(range(live.n))
    return list(live.names), live.edge_ids().tolist(), edges_of(graph)


def check_answers(live, s, t):
    graph = live.snapshot()
    u, v, capacity = edges_of(graph)
    cut = live.min_cut(s, t)
    assert cut.exact_value == max_flow_value(graph.n, u, v, capacity, s, t)
    crossing = cut.source_side[graph.u] != cut.source_side[graph.v]
    assert cut.edges.tolist() == live.edge_ids()[crossing].tolist()
    lengths = nx.MultiGraph()
    lengths.add_weighted_edges_from(zip(u, v, capacity, strict=True))
    assert live.shortest_path(s, t).exact_value == nx.single_source_dijkstra_path_length(lengths, s).get(t, math.inf)


def indexed(side=4):
    live = DynamicGraph(FAMILIES["point"](side, 1).graph(), "clustered", 16, threads=1)
    live.max_flow_value(0, 5), live.shortest_path(0, 5)
    return live


def fill_the_arrays(live):
    for _ in range(len(live._state.ids) - live.m):
        live.insert(0, 1, 1)


def leaf_in_the_wrong_face(live):
    live.insert(5, "leaf", 3)
    return next(far for far in (0, 10) if live._state.corners(live.n - 1, far) is None)


UPDATES = {
    "insert": (lambda _: None, lambda live, _: live.insert(0, 5, "0.5")),
    "new vertices": (lambda _: None, lambda live, _: live.insert("a", "b", 2)),
    "arrays grow": (fill_the_arrays, lambda live, _: live.insert(0, "a", 2)),
    "new embedding": (leaf_in_the_wrong_face, lambda live, far: live.insert("leaf", far, 2)),
    "delete": (lambda live: live.insert(0, 1, 7), lambda live, _: live.delete(0, 1)),
    "set": (lambda _: None, lambda live, _: live.set_capacity(0, 1, "0.25")),
}


@pytest.mark.parametrize("name", UPDATES)
def test_an_update_happens_whole_or_not_at_all(name):
    prepare, update = UPDATES[name]
    live = indexed()
    argument = prepare(live)
    before = contents(live)
    moments = run_until(0, lambda: update(live, argument))
    after, outcomes = contents(live), set()
    for moment in sorted({*range(1, moments, 1 + moments // 20), *range(max(moments - 60, 1), moments + 1, 2)}):
        live = indexed()
        prepare(live)
        run_until(moment, lambda live=live: update(live, argument), [KeyboardInterrupt, MemoryError][moment % 3 == 0])
        run_until(moment, lambda live=live: live.n)  # the recovery is interrupted in its turn
        assert contents(live) in (before, after)
        outcomes.add(done := contents(live) == after)
        if not done:
            update(live, argument)
            assert contents(live) == after
        assert live.insert(1, 0, 9) == after[1][-1] + 1 + (name == "delete") == live.delete(0, 1)
        check_answers(live, 0, 10)
    assert outcomes == {False, True}


@pytest.mark.parametrize("options", [("clustered", 16, 1), ("clustered", 16, 2), ("reif",), ("auto", 16, 1, True)])
def test_a_dynamic_query(options, monkeypatch):
    monkeypatch.setattr(dynamic_index, "THREADS_FROM", 0)
    rng, graph = random.Random(1), FAMILIES["point"](7, 1).graph()
    live, stopped = DynamicGraph(graph, *options), 0
    for _ in range(30):
        edge = rng.randrange(graph.m)
        live.set_capacity(graph.u[edge], graph.v[edge], rng.choice([rng.randrange(1000), "0.5"]))
        live.insert(rng.randrange(live.n), live.n, 5)
        query, (s, t) = rng.choice([live.min_cut, live.shortest_path]), rng.sample(range(graph.n), 2)
        moment = int(2 ** rng.uniform(3, 12))
        stopped += run_until(moment, lambda query=query, s=s, t=t: query(s, t)) == moment
        check_answers(live, t, s)
    assert stopped > 7


def test_the_first_query_which_builds_the_index():
    graph = FAMILIES["point"](6, 1).graph()
    moments = run_until(0, lambda: DynamicGraph(graph, "clustered", 16, 1).min_cut(0, 20))
    for moment in range(1, moments, moments // 30):
        live = DynamicGraph(graph, "clustered", 16, 1)
        run_until(moment, lambda live=live: live.min_cut(0, 20))
        check_answers(live, 0, 20)


def test_reading_a_dynamic_graph():
    live = indexed()
    for moment in range(1, 200, 5):
        live.insert(0, live.n, 1)
        run_until(moment, [live.snapshot, lambda: pickle.dumps(live)][moment % 2])
        cut = live.min_cut(0, 10)
        run_until(moment, lambda cut=cut: cut.source_side)
        assert cut.source_side[[0, 10]].tolist() == [True, False]
    check_answers(live, 0, 10)


STATIC = {
    "reif": lambda graph: (
        lambda s, t: planarcut.min_cut(graph, s, t, "reif", threads=1),
        lambda s, t: planarcut.max_flow(graph, s, t, "reif", threads=1),
    ),
    "index": lambda graph: ((index := ClusterIndex(graph, 32, 1)).min_cut, index.max_flow),
}


@pytest.mark.parametrize("only", [None, "checkpoint"])
@pytest.mark.parametrize("name", STATIC)
def test_a_static_query(name, only):
    """Some answers are past 2**58, so that queries also build what they need for another unit."""
    rng, towns = random.Random(2), FAMILIES["towns"](14, 1)
    capacity = [int(c) * 10**12 if c > 1000 else int(c) for c in towns.capacity]
    pairs = [*zip(towns.terminals[:4], towns.terminals[4:], strict=False), (towns.terminals[0], towns.terminals[0] + 1)]
    values = {pair: max_flow_value(towns.n, towns.u, towns.v, capacity, *pair) for pair in pairs}
    stopped = 0
    for trial in range(30):
        if trial % 10 == 0:
            graph = PlanarGraph.from_arrays(towns.n, towns.u, towns.v, capacity, towns.rotation)
            min_cut, max_flow = STATIC[name](graph)
        query, moment = rng.choice([min_cut, max_flow]), int(2 ** rng.uniform(0, 2 if only else 11))
        stopped += run_until(moment, lambda query=query: query(*rng.choice(pairs)), only=only) == moment
        pair = rng.choice(pairs)
        case = SimpleNamespace(n=towns.n, u=towns.u, v=towns.v, capacity=capacity, s=pair[0], t=pair[1])
        check_cut(case, min_cut(*pair), values[pair])
        check_flow(case, max_flow(*pair), values[pair])
    assert stopped >= 5


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_real_signals():
    """When they arrive differs from run to run, but the answers must be right whenever that is."""
    rng, live = random.Random(3), indexed(8)
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for _ in range(20):
            with suppress(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-5, 3e-3))
                for step in range(3):
                    live.insert(rng.randrange(64), f"leaf {live.n}", step)
                    live.min_cut(0, 63)
                signal.setitimer(signal.ITIMER_REAL, 0)
            contents(live)
            check_answers(live, 9, 54)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
