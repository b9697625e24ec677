"""Sweeps answer nearly every query. These tests take them away, so that the guarantees behind them must work."""

from dataclasses import replace

import pytest

from graphs import SHAPES, cases, random_case
from oracle import check_cut, check_flow, solve
from planarcut import max_flow, min_cut
from planarcut.clusters import border, clustered, dual_pieces
from planarcut.families import FAMILIES
from planarcut.paths.matrices import blocks
from planarcut.planar import annuli, recursion
from planarcut.planar.choices import FAST
from planarcut.questions import plan


@pytest.fixture(autouse=True)
def splitting_to_the_end(monkeypatch):
    monkeypatch.setattr(recursion, "FEW_CANDIDATES", 0)
    monkeypatch.setattr(annuli, "ANNULUS_CANDIDATES", 1)


def check(case, **options):
    graph, optimum = case.graph(), solve(case)
    check_cut(case, min_cut(graph, case.s, case.t, **options), optimum)
    check_flow(case, flow := max_flow(graph, case.s, case.t, **options), optimum)
    return flow.work


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("method", ["reif", "clustered"])
def test_the_papers_steps(shape, method, monkeypatch):
    for number, case in enumerate(cases(8, seed=9, sizes=(5, 200), shape=shape)):
        monkeypatch.setattr(dual_pieces, "LONGEST_CURVE", number % 3 * 2)
        assert check(case, method=method, r=16 + 4 * number, paper=True)["sweeps"] == 0


def test_chords_that_tie():
    check(
        random_case(52, 200, "cylinder", style="zeros", plain=True, heavy="terminals"),
        method="clustered",
        r=60,
        paper=True,
    )


@pytest.mark.parametrize("method", ["reif", "clustered"])
def test_sweeps_that_run_out_hand_over(method, monkeypatch):
    for module in plan, clustered:
        monkeypatch.setattr(module, "FAST", replace(FAST, cut_passes=1e-9, flow_passes=1e-9, small_region=0))
    monkeypatch.setattr(border, "BRIEF_PASSES", 1e-9)
    both = 0
    for number, case in enumerate(cases(16, seed=10, sizes=(100, 300), shape="cylinder", heavy="terminals")):
        monkeypatch.setattr(blocks, "PRUNE_FROM", number % 2 * 1000)
        monkeypatch.setattr(border, "MOST_OPENED", number % 3)
        work = check(case, method=method, r=16 + number)
        both += work["sweeps"] > 0 < work["pivots"]
    assert both > 3


def test_threads_change_nothing_in_the_recursion(monkeypatch):
    monkeypatch.setattr(recursion, "THREADED_NODES", 0)
    instance = FAMILIES["helix"](40, 1)
    one, two = (min_cut(instance.graph(), *instance.terminals, "reif", threads=k, paper=True) for k in (1, 2))
    assert (one.darts.tolist(), one.work) == (two.darts.tolist(), two.work)
