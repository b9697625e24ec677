"""When pseudoflow runs before the planarity test, and how it takes turns with the planar methods."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.wide_families import narrow_helix, one_way
from networks import Truth, check_cut, check_flow, random_network
from planarcut import FlowNetwork, PlanarGraph, families, max_flow, max_flows, min_cut, min_cuts
from planarcut.planar import one_way as sweeps
from planarcut.questions import head_start, plan
from planarcut.reductions import embed
from planarcut.residual import solver


@pytest.fixture
def embeddings(monkeypatch):
    """Return a list that gets an entry for each search for an embedding."""
    sought, seek = [], embed._embed
    monkeypatch.setattr(embed, "_embed", lambda *given: (sought.append(1), seek(*given))[1])
    return sought


def bare(instance):
    return FlowNetwork.from_arrays(instance.n, instance.u, instance.v, instance.capacity)


@pytest.mark.parametrize(("family", "side"), [("point", 200), ("cylinder", 60), ("towns", 60)])
def test_a_cut_of_few_edges_or_a_small_graph_needs_no_embedding(embeddings, family, side):
    instance = families.FAMILIES[family](side, 1)
    ends = instance.terminals[:2]
    cut, flow = min_cut(bare(instance), *ends), max_flow(bare(instance), *ends)
    assert (cut.method, flow.method, embeddings) == ("pseudoflow", "pseudoflow", [])
    assert cut.value == flow.value == min_cut(instance.graph(), *ends).value


@pytest.mark.parametrize("family", ["cylinder", "towns", "photo"])
def test_a_wide_cut_of_a_large_graph_goes_straight_to_the_plane(monkeypatch, family):
    monkeypatch.setattr(solver, "empty_residual", None)
    instance = families.FAMILIES[family](200, 1)
    assert min_cut(bare(instance), *instance.terminals[:2]).method == "reif"


def test_only_the_first_question_has_a_head_start_and_it_keeps_its_answer(monkeypatch, embeddings):
    monkeypatch.setattr(head_start, "TINY", 100)
    network = bare(families.point(20))
    network = network.with_capacities(np.ones(network.m, int))
    first = max_flow(network, 25, 333)
    assert [min_cut(network, 25, t).method for t in (50, 333, 70)] == ["reif", "pseudoflow", "reif"]
    assert max_flow(network, 25, 333, threads=1).units.tolist() == first.units.tolist()
    assert min_cut(network.with_capacities(np.arange(network.m)), 25, 333).method == "reif"
    assert len(embeddings) == 1


def test_many_pairs_embed_at_once():
    assert [cut.method for cut in min_cuts(bare(families.point(80)), [(25, 333), (25, 50)])] == ["reif"] * 2


def test_on_a_tiny_graph_no_answer_depends_on_the_questions_before():
    pairs, network = [(25, 333), (7, 50), (111, 3)], bare(families.point(20))
    alone = [max_flow(bare(families.point(20)), *pair).units.tolist() for pair in pairs]
    assert [flow.units.tolist() for flow in max_flows(network, pairs)] == alone
    assert [max_flow(network, *pair).units.tolist() for pair in pairs] == alone


@pytest.mark.parametrize("scans", [0, 1, 30, 100])
def test_a_head_start_that_runs_out(monkeypatch, scans):
    """On a planar network the planar methods then answer, and on any other pseudoflow goes on where it stopped."""
    monkeypatch.setattr(plan, "linear_budget", lambda problem: scans)
    monkeypatch.setattr(solver, "USUAL_SCANS", 0)
    methods = set()
    for seed in range(40):
        network = replace(random_network(seed, 80, limits=False), rotation=None)
        cut, truth = min_cut(network.graph(), network.s, network.t), Truth(network)
        check_cut(network, cut, truth)
        if truth.value != float("inf"):
            check_flow(network, max_flow(network.graph(), network.s, network.t), truth)
        methods.add(cut.method)
    assert methods == {"reif", "sweeps", "pseudoflow"}


def test_going_on_repeats_no_work(monkeypatch):
    instance = families.cylinder(40)
    u, v = np.r_[instance.u, 100, 200, 300], np.r_[instance.v, 900, 1000, 1100]
    network = FlowNetwork.from_arrays(instance.n, u, v, np.r_[instance.capacity, 1, 1, 1])
    whole = min_cut(network, *instance.terminals, "pseudoflow").work["vertices"]
    monkeypatch.setattr(plan, "linear_budget", lambda problem: whole // 2)
    monkeypatch.setattr(solver, "USUAL_SCANS", 0)
    assert min_cut(network, *instance.terminals).work["vertices"] == whole


def test_a_head_start_that_is_unlikely_to_finish_scans_nothing(monkeypatch):
    monkeypatch.setattr(head_start, "SCANS", 1)
    instance = families.cylinder(60)
    cut = min_cut(bare(instance), *instance.terminals)
    plane = PlanarGraph.from_arrays(instance.n, instance.u, instance.v, instance.capacity)
    assert (cut.method, cut.work) == ("reif", min_cut(plane, *instance.terminals).work)


@pytest.mark.parametrize("has_rotation", [False, True])
def test_sweeps_do_not_start_on_a_narrow_helix(has_rotation):
    question = narrow_helix(200)
    if has_rotation:
        plane = PlanarGraph.from_arrays(question.n, question.u, question.v, question.capacity)
        question = replace(question, rotation=plane.embedding.rotation)
    cut = min_cut(question.network(), question.sources, question.sinks)
    assert (cut.method, cut.work["sweeps"]) == ("pseudoflow", 0)
    assert cut.work["vertices"] < 15 * question.n


def test_sweeps_that_stall_yield_to_pseudoflow_and_then_get_a_longer_turn(monkeypatch):
    question = one_way("cylinder", 100)
    ends = question.sources, question.sinks
    usual = min_cut(question.network(), *ends)
    monkeypatch.setattr(sweeps, "FIRST_PASSES", 0.01)
    yielded = min_cut(question.network(), *ends)
    monkeypatch.setattr(plan, "linear_budget", lambda problem: 0)
    resumed = min_cut(question.network(), *ends)
    assert [cut.method for cut in (usual, yielded, resumed)] == ["sweeps", "pseudoflow", "sweeps"]
    assert usual.value == yielded.value == resumed.value
    assert (yielded.work["sweeps"], resumed.work["sweeps"]) == (1, 1 + usual.work["sweeps"])
