"""The network of a query: its links, its curve and its search."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from graphs import cases
from oracle import check_cut, check_flow, solve
from planarcut import ClusterIndex, DynamicGraph, min_cut
from planarcut.clusters import border, border_search
from planarcut.clusters.border_search import BorderSearch
from planarcut.clusters.clustered import Clustered
from planarcut.clusters.crossing import region_between
from planarcut.clusters.port_graph import PortGraph
from planarcut.families import FAMILIES
from planarcut.paths.potentials import PotentialSearch
from planarcut.support.work import Work


@pytest.mark.parametrize(("steps", "widest"), [(64, 600), (1, 600), (64, 12), (0, 600)])
def test_any_allowance_gives_the_optimum(steps, widest, monkeypatch):
    monkeypatch.setattr(border_search, "STEPS_PER_SLOT", steps)
    monkeypatch.setattr(border_search, "WIDEST", widest)
    monkeypatch.setattr(border, "PotentialSearch", BorderSearch)  # so that every query of the index takes batches
    for number, case in enumerate(cases(60, seed=steps + widest, sizes=(60, 500))):
        index, optimum = ClusterIndex(case.graph(), 16 + number), solve(case)
        check_cut(case, index.min_cut(case.s, case.t), optimum)
        check_flow(case, index.max_flow(case.s, case.t), optimum)


@pytest.mark.parametrize("family", ["towns", "helix"])
@pytest.mark.parametrize("spirals", [False, True])
def test_batches_give_the_labels_of_fr_dijkstra(family, spirals, monkeypatch):
    instance = FAMILIES[family](70, 1)
    graph = replace(instance, capacity=np.minimum(instance.capacity, 5000)).graph()
    index = Clustered(graph.scaler.at(0), 200, False, 1)
    ends = tuple(int(graph.embedding.darts_of(x)[0]) ^ 1 for x in instance.terminals[:2])
    region = index.border._lay_out(
        ends, set(index.border.piece_of_dart[list(ends)].tolist()), Work(), True, BorderSearch
    )[1]
    searches = [region.search(PotentialSearch)]
    for steps in 0, 1, 64:
        monkeypatch.setattr(border_search, "STEPS_PER_SLOT", steps)
        searches.append(region.search(BorderSearch))
    rng = np.random.default_rng(0)
    for depth in range(1, 9):
        seeds, labels = rng.integers(region.network.nodes, size=5), -rng.integers(1, depth * 4000, 5)
        for search in searches:
            search.spirals = spirals
            search.lower(seeds, labels)
            assert np.array_equal(search.labels(), searches[0].labels())
    assert searches[0].settled == searches[1].settled
    assert len({search.settled for search in searches}) == 3


@pytest.mark.parametrize("opened", [0, border.MOST_OPENED])
def test_a_spiral_is_cut_whether_or_not_the_curve_is_straightened(opened, monkeypatch):
    monkeypatch.setattr(border, "MOST_OPENED", opened)
    for seed in range(4):
        helix = FAMILIES["helix"](200, seed)
        graph = helix.graph()
        cut = ClusterIndex(graph).min_cut(*helix.terminals)
        assert cut.value == min_cut(graph, *helix.terminals, "pseudoflow").value == helix.capacity[cut.edges].sum()


@pytest.mark.parametrize("seed", range(6))
def test_the_kept_order_of_the_ports_follows_the_updates(seed):
    rng, instance = random.Random(seed), FAMILIES["point"](12, seed)
    live = DynamicGraph(instance.graph(), "clustered", 16, 1)
    for _ in range(150):
        plane = live._state.plane
        for _ in range(rng.randrange(1, 6)):
            dart = far = rng.choice(np.flatnonzero(plane.tail >= 0).tolist())
            for _ in range(rng.randrange(1, 5)):
                far = plane.after[far]
            if rng.random() < 0.5:
                live.insert(int(plane.tail[dart]), int(plane.tail[far]), rng.randrange(1, 9))
            else:
                live.delete(int(plane.tail[dart]), int(plane.tail[dart ^ 1]))
        s, t = rng.sample(range(instance.n), 2)
        cut = live.min_cut(s, t)
        assert cut.value == min_cut(live.snapshot(), s, t, "pseudoflow").value
        for index in live._dispatcher._cuts.indexes.values() if cut.work["vertices"] else ():
            rows = index._border.rows[index._border.rows["ports"] > 0]
            port = {start: row["first"] + at for row in rows for at, start in enumerate(row["piece"].starts)}
            for row in rows:
                ports = np.arange(row["first"], row["first"] + row["ports"])
                onward = index._border.onward[ports]
                assert onward.tolist() == [port[dart] for dart in plane.after[row["piece"].ends]]
                assert np.array_equal(index._border.previous[onward], ports)


def test_the_curve_crosses_the_fewest_arcs():
    rng = random.Random(1)
    for case in cases(60, seed=5, sizes=(6, 80)):
        embedding = case.graph().embedding
        darts = np.arange(2 * embedding.m, dtype=np.int32)
        graph = PortGraph(embedding, darts, np.ones(embedding.m, np.int64), darts[:0])
        left = embedding.face[graph.network.dart]
        if embedding.m:
            faces, start = nx.Graph(zip(left, left[graph.twin], strict=True)), rng.randrange(len(darts))
            hops = nx.shortest_path_length(faces, left[start])
            goal = rng.choice([arc for arc in darts if left[arc] in hops])
            region = region_between(graph.network, graph.twin, start, goal)
            gain = np.bincount(left[region.arcs], region.turns, embedding.faces)
            gain[left[start]] += 1
            gain[left[goal]] -= 1
            assert len(region.candidates) == hops[left[goal]] and not gain.any()
