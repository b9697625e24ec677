"""A DynamicGraph beside a plain list of edges, which independent solvers take afresh at every step."""

import math
import pickle
import random
import tracemalloc
from itertools import islice
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from graphs import NUMBERS, random_case
from oracle import TOLERANCE, check_cut, exact, max_flow_value
from planarcut import DynamicGraph, InputError, NotPlanarError, PlanarGraph
from planarcut.clusters import pieces
from planarcut.dynamic import graph as dynamic
from planarcut.dynamic.workload import rounds
from planarcut.families import FAMILIES


class Machine:
    def __init__(self, seed, size, method="clustered", r=16, numbers=None):
        self.rng, case = random.Random(seed), random_case(seed, size)
        self.n, self.next_id, self.numbers = case.n, case.m, numbers
        self.edges = dict(enumerate(zip(case.u.tolist(), case.v.tolist(), case.capacity.tolist(), strict=True)))
        self.live, self.density = DynamicGraph(case.graph(), method, r, threads=1), self.rng.choice([1.1, 1.6, 2.2])

    def capacity(self):
        whole = self.rng.choice([0, 1, 2, self.rng.randrange(1000), 10**6])
        return self.numbers(self.rng, whole) if self.numbers else whole

    def simple(self):
        graph = nx.Graph()
        graph.add_nodes_from(range(self.n))
        for x, y, c in sorted(self.edges.values(), key=lambda edge: -exact(edge[2])):
            graph.add_edge(x, y, weight=exact(c))
        return graph

    def step(self):
        crowded = len(self.edges) > self.density * self.n
        kinds = [self.insert, self.delete, self.set, self.cut, self.path]
        self.rng.choices(kinds, [2 if crowded else 6, 4 * bool(self.edges), bool(self.edges), 2, 1])[0]()
        assert (self.live.n, self.live.m) == (self.n, len(self.edges))

    def insert(self):
        graph, x = self.simple(), self.rng.randrange(self.n)
        near = list(nx.single_source_shortest_path_length(graph, x, self.rng.choice([1, 2, 2, 3, 99])))
        y, c = (
            self.rng.choices([self.rng.choice(near), self.rng.randrange(self.n), self.n], [20, 3, 1])[0],
            self.capacity(),
        )
        graph.add_edge(x, y)
        if nx.is_planar(graph):
            assert self.live.insert(x, y, c) == self.next_id
            self.edges[self.next_id], self.next_id, self.n = (x, y, c), self.next_id + 1, max(self.n, y + 1)
        else:
            before = self.live._state.plane.after.copy()
            with pytest.raises(NotPlanarError):
                self.live.insert(x, y, c)
            assert np.array_equal(before, self.live._state.plane.after)

    def newest(self):
        x, y, _ = self.rng.choice(list(self.edges.values()))
        return max(edge for edge, (a, b, _) in self.edges.items() if {a, b} == {x, y}), y, x

    def delete(self):
        edge, x, y = self.newest()
        assert self.live.delete(x, y) == edge
        del self.edges[edge]

    def set(self):
        (edge, x, y), c = self.newest(), self.capacity()
        assert self.live.set_capacity(x, y, c) == edge
        self.edges[edge] = (*self.edges[edge][:2], c)

    def cut(self):
        s, t = self.rng.sample(range(self.n), 2)
        u, v, capacity = ([edge[k] for edge in self.edges.values()] for k in range(3))
        optimum, cut = max_flow_value(self.n, u, v, capacity, s, t), self.live.min_cut(s, t)
        edges = np.searchsorted(list(self.edges), cut.edges)
        darts = 2 * edges + (np.array(u, int)[edges] != cut.u)
        found = SimpleNamespace(**{**vars(cut), "edges": edges, "darts": darts, "source_side": cut.source_side})
        check_cut(SimpleNamespace(n=self.n, u=u, v=v, capacity=capacity, s=s, t=t), found, optimum)
        if optimum != math.inf and cut.exact:
            assert self.live.max_flow_value(t, s) == pytest.approx(cut.value, rel=1e-9)

    def path(self):
        x, y = self.rng.randrange(self.n), self.rng.randrange(self.n)
        finite = nx.single_source_dijkstra_path_length(
            self.simple(), x, weight=lambda a, b, edge: None if edge["weight"] == math.inf else edge["weight"]
        )
        found, distance = self.live.shortest_path(x, y), finite.get(y, math.inf)
        if distance == math.inf:
            assert (found.value, found.path) == (math.inf, [])
            return
        steps = [self.edges[edge] for edge in found.edges.tolist()]
        assert (found.path[0], found.path[-1], len(set(found.path))) == (x, y, len(steps) + 1)
        assert all({a, b} == set(found.path[i : i + 2]) for i, (a, b, _) in enumerate(steps))
        assert sum(exact(c) for _, _, c in steps) == exact(found.exact_value)
        assert 0 <= exact(found.exact_value) - distance <= (0 if found.exact else TOLERANCE * distance)


@pytest.mark.parametrize("seed", range(16))
def test_short_runs(seed, monkeypatch):
    monkeypatch.setattr(pieces, "LONGEST_SLIT", 4 * (seed % 2))
    machine = Machine(seed, [6, 30, 60, 120][seed // 4], r=[16, 24][seed % 3 == 0])
    for _ in range(300):
        machine.step()


@pytest.mark.parametrize("seed", range(2))
def test_a_run_that_crosses_many_rebuilds(seed):
    machine = Machine(100 + seed, 40)
    for _ in range(2500):
        machine.step()
    rebuilds = machine.live.rebuilds
    assert min(rebuilds[kind] for kind in ("partitions", "embeddings")) > 1, rebuilds


def test_a_cluster_that_outgrows_its_bounds_is_split_alone():
    machine = Machine(7, 400)
    machine.cut()
    for step in range(90):
        x, y, c = machine.rng.randrange(machine.n - step, machine.n) if step else 0, machine.n, machine.capacity()
        machine.edges[machine.live.insert(x, y, c)], machine.n = (x, y, c), y + 1
        machine.cut()
        machine.path()
    assert machine.live.rebuilds["cluster splits"] > machine.live.rebuilds["partitions"] == 1


@pytest.mark.parametrize("kind", NUMBERS)
def test_capacities_of_any_kind_may_arrive(kind):
    machine = Machine(len(kind), 30, numbers=NUMBERS[kind])
    for _ in range(300):
        machine.step()


@pytest.mark.parametrize("method", ["auto", "reif"])
def test_the_other_methods(method):
    machine = Machine(5, 50, method)
    for _ in range(400):
        machine.step()
    assert ("partitions" in machine.live.rebuilds) == (method == "auto")


def test_only_what_is_asked_for_is_built():
    towns = FAMILIES["towns"](120, 1)
    live, played = DynamicGraph(towns.graph()), rounds(towns.graph(), "mincut", towns.terminals)
    for count, built in (2, set()), (dynamic.RENT, {"partitions", "cut matrices"}):
        for operations in islice(played, count):
            list(map(live.apply, operations))
        assert live.rebuilds.keys() - {"snapshots"} == built
    before = live.rebuilds
    list(map(live.apply, next(played)))
    assert live.rebuilds["snapshots"] == before["snapshots"]
    assert live.rebuilds["cut matrices"] - before["cut matrices"] < 20


def test_neither_memory_nor_work_drifts():
    towns = FAMILIES["towns"](16, 1)
    live = DynamicGraph(towns.graph(), "clustered", 32)
    played = list(islice(rounds(towns.graph(), "maxflow", towns.terminals), 900))
    marks = []
    tracemalloc.start()
    for stretch in played[:300], played[300:600], played[600:]:
        work = sum(list(map(live.apply, operations))[-1].work["vertices"] for operations in stretch)
        marks.append((tracemalloc.get_traced_memory()[0], work))
    tracemalloc.stop()
    assert marks[2][0] < 1.25 * marks[0][0] + 100_000
    assert marks[2][1] < 1.25 * marks[0][1]


def test_a_refusal_changes_nothing():
    live = DynamicGraph(PlanarGraph.from_arrays(2, [0], [1], [4], names=["a", "b"]))
    for method, arguments in [
        (live.insert, ("a", "new", -1)),
        (live.insert, ("new", 7, 1)),
        (live.delete, ("a", "a")),
        (live.set_capacity, ("a", "c", 1)),
        (live.min_cut, ("a", "a")),
    ]:
        with pytest.raises(InputError):
            method(*arguments)
    assert (live.n, live.m, live.max_flow_value("a", "b")) == (2, 1, 4)


def test_a_copy_keeps_the_edge_ids():
    machine = Machine(3, 40)
    for _ in range(5):
        for _ in range(40):
            machine.step()
        machine.live = pickle.loads(pickle.dumps(machine.live))
    assert machine.live.edge_ids().tolist() == list(machine.edges)
