"""Waves keep any answer right, and make the work on corridors linear."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import maximum_flow

from benchmarks.wide_families import CORRIDORS, corridors, one_way
from networks import check, random_network
from planarcut import FlowNetwork, max_flow, min_cut
from planarcut.residual import solver, wave


def by_scipy(question):
    merged = np.arange(question.n)
    merged[question.sources], merged[question.sinks] = question.sources[0], question.sinks[0]
    u, v, back = (
        merged[question.u],
        merged[question.v],
        question.capacity if question.reverse is None else question.reverse,
    )
    arcs = coo_array((np.r_[question.capacity, back].astype(np.int32), (np.r_[u, v], np.r_[v, u])), (question.n,) * 2)
    return maximum_flow(arcs.tocsr(), question.sources[0], question.sinks[0]).flow_value


def shuffled(question, seed):
    rng = np.random.default_rng(seed)
    new, edges = rng.permutation(question.n), rng.permutation(len(question.u))
    reverse = None if question.reverse is None else question.reverse[edges]
    arrays = {"u": new[question.u[edges]], "v": new[question.v[edges]], "capacity": question.capacity[edges]}
    return replace(question, **arrays, reverse=reverse, sources=new[question.sources], sinks=new[question.sinks])


@pytest.fixture
def waves(monkeypatch):
    """Return a list that gets an entry for each wave that is made."""
    made = []

    class Counted(wave.Waves):
        def make(self, *given):
            made.extend([1] * (is_made := super().make(*given)))
            return is_made

    monkeypatch.setattr(solver, "Waves", Counted)
    return made


@pytest.mark.parametrize("numbers", [None, "near 63 bits", "infinity"])
def test_waves_on_any_network(monkeypatch, waves, numbers):
    monkeypatch.setattr(wave, "PAUSE", 1)
    monkeypatch.setattr(wave, "MANY", 1e-30)
    for seed in range(60):
        check(random_network(seed, 40 + seed, numbers=numbers), None, [{"method": "pseudoflow"}], [None, "sink"])
    assert len(waves) > 30


@pytest.mark.parametrize("name", CORRIDORS)
def test_small_corridors_agree_with_scipy(waves, name):
    for seed in range(3):
        question = shuffled(CORRIDORS[name](60, seed), seed)
        network, ends = question.network(), (question.sources, question.sinks)
        assert min_cut(network, *ends).value == max_flow(network, *ends).value == by_scipy(question)
    assert waves


@pytest.mark.parametrize(("lanes", "width"), [(2, 1), (5, 1), (2, 4), (3, 3), (2, 12)])
@pytest.mark.parametrize(("ends", "is_one_way"), [("start", False), ("end", False), ("end", True)])
def test_corridors_take_linear_work(lanes, width, ends, is_one_way):
    """Without waves each takes hundreds or thousands of scans for a vertex, for some order of the edges."""
    for question in (plain := corridors(lanes, width, ends, is_one_way, 250)), shuffled(plain, 1):
        for solve in min_cut, max_flow:
            assert solve(question.network(), question.sources, question.sinks).work["vertices"] < 40 * question.n


def strip(rows, columns):
    ids = np.arange(rows * columns).reshape(rows, columns)
    return ids, np.append(ids[:, :-1], ids[:-1]), np.append(ids[:, 1:], ids[1:])


@pytest.mark.parametrize("rows", range(4, 12))
def test_a_widening_strip_between_its_long_sides(rows):
    """Many vertices have deficits, but labels of 0 and 1 would send the flow along the strip and not across it."""
    ids, u, v = strip(rows, 3000)
    cut = min_cut(FlowNetwork.from_arrays(ids.size, u, v, 1 + u % 3000), ids[0], ids[-1], "pseudoflow")
    assert cut.value == 3000 * 3001 // 2
    assert cut.work["vertices"] < 10 * ids.size


def test_supplies_along_one_bank():
    ids, u, v = strip(4, 8000)
    supply = np.zeros(ids.size, int)
    supply[ids[0]] = np.random.default_rng(1).integers(1, 6, 8000)
    is_bridge = np.isin(u, ids[1]) & np.isin(v, ids[2])
    cut = min_cut(FlowNetwork.from_arrays(ids.size, u, v, np.where(is_bridge, 1, 8000), supply=supply), t=ids[2:, -1])
    assert cut.value == 8000
    assert cut.work["vertices"] < 40 * ids.size


def test_two_roads_with_many_light_streets_between_them():
    ids, u, v = strip(18, 4000)
    is_road = np.isin(u, ids[[0, -1]]) & (v == u + 1)
    network = FlowNetwork.from_arrays(
        ids.size, u, v, np.where(is_road, 40_000, np.random.default_rng(1).integers(1, 6, len(u)))
    )
    cut = min_cut(network, 0, int(ids[-1, 0]), "pseudoflow")
    assert cut.value == min_cut(network, 0, int(ids[-1, 0]), "reif").value
    assert cut.work["vertices"] < 40 * ids.size


def test_the_bound_on_corridors_fails_without_waves(monkeypatch):
    monkeypatch.setattr(wave, "MOST_WAVES", 0)
    question = CORRIDORS["banks"](250, 1)
    assert min_cut(question.network(), question.sources, question.sinks).work["vertices"] > 100 * question.n


def test_an_even_tube_gets_no_wave(waves):
    question = one_way("tube", 100)
    assert min_cut(question.network(), question.sources, question.sinks, "pseudoflow").value == by_scipy(question)
    assert not waves
