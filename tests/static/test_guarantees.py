"""Sweeps answer nearly every query. These tests take them away, so that the guarantees behind them must work."""

import math

import pytest

from graphs import SHAPES, cases
from oracle import check_cut, check_flow, solve
from planarcut import max_flow, min_cut
from planarcut.families import FAMILIES
from planarcut.paths import blocks
from planarcut.static import potential, recursion


@pytest.fixture(autouse=True)
def without_shortcuts(monkeypatch):
    for name in "SWEEP_PASSES", "FEW_CANDIDATES", "SMALL_WORK":
        monkeypatch.setattr(recursion, name, 0)
    for name, value in ("SWEEP_PASSES", 0), ("PASSES_BETWEEN", 0), ("RING_CANDIDATES", 1):
        monkeypatch.setattr(potential, name, value)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("method", ["reif", "clustered"])
def test_the_recursion_and_the_rings_alone(shape, method, monkeypatch):
    for number, case in enumerate(cases(50, seed=9, sizes=(5, 250), shape=shape)):
        monkeypatch.setattr(blocks, "PRUNE_FROM", number % 2 * 1000)
        graph, optimum, r = case.graph(), solve(case), 16 + number % 30
        check_cut(case, min_cut(graph, case.s, case.t, method, r), optimum)
        check_flow(case, max_flow(graph, case.s, case.t, method, r), optimum)


@pytest.mark.parametrize("family", ["cylinder", "tube", "helix"])
def test_the_recursion_takes_a_few_passes_for_each_level(family):
    instance = FAMILIES[family](120, 1)
    cuts = [min_cut(instance.graph(), *instance.terminals, threads=threads) for threads in (1, 2)]
    assert cuts[0].work["sweeps"] == 0 < cuts[0].work["pivots"]
    assert cuts[0].work["vertices"] < 2 * instance.n * math.log2(instance.n)
    assert cuts[0].darts.tolist() == cuts[1].darts.tolist()


def test_the_rings_leave_few_sweeps_on_a_helix():
    instance = FAMILIES["helix"](120, 1)
    assert max_flow(instance.graph(), *instance.terminals).work["sweeps"] < 8
