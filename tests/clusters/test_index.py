import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

from graphs import cases, random_case
from oracle import check_cut, check_flow, solve
from planarcut import ClusterIndex, min_cut, min_cuts
from planarcut.clusters import dual_pieces as pieces
from planarcut.families import FAMILIES, _rolled


@pytest.mark.parametrize("shape", ["tube", "cylinder", "rings", "helix", "tangle", "grid"])
@pytest.mark.parametrize("longest_curve", [0, 100], ids=["minors", "discs"])
def test_clusters_with_holes(shape, longest_curve, monkeypatch):
    monkeypatch.setattr(pieces, "LONGEST_CURVE", longest_curve)
    for number, case in enumerate(cases(40, seed=3, sizes=(60, 400), shape=shape)):
        index, optimum = ClusterIndex(case.graph(), 16 + 2 * number), solve(case)
        check_cut(case, index.min_cut(case.s, case.t), optimum)
        check_flow(case, index.max_flow(case.s, case.t), optimum)


@pytest.mark.parametrize(("girth", "slack"), [(4, 20), (40, 2)])
def test_a_query_on_a_tube_touches_little(girth, slack):
    """Nearly every cluster has s in one hole and t in another."""
    tube = _rolled(120_000 // girth, girth, 1)
    graph = tube.graph()
    index = ClusterIndex(graph, 1200)
    cut = index.min_cut(*tube.terminals)
    assert np.median(index.partition.holes) > 1 or girth > 30
    assert cut.value == min_cut(graph, *tube.terminals).value == tube.capacity[cut.edges].sum()
    assert cut.work["vertices"] < graph.n / slack * 3


def test_the_work_of_a_query_grows_more_slowly_than_the_graph():
    def work(side):
        towns = FAMILIES["towns"](side, 1)
        index = ClusterIndex(towns.graph())
        cuts = [index.min_cut(*towns.terminals[k : k + 2]) for k in range(6)]
        return sum(cut.work["vertices"] + cut.work["matrix_entries"] for cut in cuts)

    assert work(400) < 16**0.85 * work(100)


def test_auto_builds_an_index_only_for_many_hard_pairs():
    towns, rng = FAMILIES["towns"](300, 1), random.Random(1)
    graph = towns.graph()
    hard = [rng.sample(towns.terminals, 2) for _ in range(200)]
    easy = [(x, x + 3000) for x in range(0, 2000, 10)]
    assert (
        {cut.method for cut in min_cuts(graph, easy)} == {cut.method for cut in min_cuts(graph, hard[:8])} == {"reif"}
    )
    cuts = list(min_cuts(graph, hard))
    assert sum(cut.method == "clustered" for cut in cuts) > 190
    assert [cut.value for cut in cuts[:20]] == [cut.value for cut in min_cuts(graph, hard[:20], "reif")]


def test_an_index_pickles_and_takes_sets():
    case = random_case(1, 200, "grid", plain=True)
    index = pickle.loads(pickle.dumps(ClusterIndex(case.graph(), 30)))
    assert index.r == 30
    check_cut(replace(case, s=[0, 1], t=[case.n - 1]), index.min_cut([0, 1], case.n - 1))


def test_a_spiral_costs_the_index_few_sweeps():
    helix = FAMILIES["helix"](300, 1)
    graph = helix.graph()
    indexed, plain = ClusterIndex(graph).min_cut(*helix.terminals), min_cut(graph, *helix.terminals, "reif")
    assert indexed.value == plain.value == helix.capacity[indexed.edges].sum()
    assert indexed.work["pivots"] == 0
    assert indexed.work["sweeps"] < 20
    assert indexed.work["vertices"] < plain.work["vertices"]


def test_another_unit_builds_no_matrix(monkeypatch):
    towns = FAMILIES["towns"](40, 1)
    capacity = np.where(towns.capacity > 1000, 1e9, np.random.default_rng(1).random(len(towns.u)))
    graph = replace(towns, capacity=capacity).graph()
    index, (a, b) = ClusterIndex(graph), towns.terminals[:2]
    monkeypatch.delattr(pieces.DualPiece, "close")
    values = [index.min_cut(*pair).value for pair in ((a, b), (a, a + 1), (b, a))]
    assert values == pytest.approx([min_cut(graph, a, b).value, 4e9, values[0]], rel=1e-9)
