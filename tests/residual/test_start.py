"""A region that heavy edges tie to a terminal costs no more than the same region given as a set."""

import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.wide_families import one_way
from networks import check, random_network
from planarcut import min_cut
from planarcut.residual import start


@pytest.mark.parametrize("heavy", [3000, 10**6, 10**15, float("inf")])
def test_heavy_edges_anywhere(monkeypatch, heavy):
    """The lightest of these weights often cannot fill its region's exits, and a heavy path may join the terminals."""
    monkeypatch.setattr(start, "TIED_FROM", 8)
    for seed in range(40):
        rng, network = random.Random(seed), random_network(seed, 40, limits=False)
        ends = {*network.s, *network.t}
        share = [0.8 if x in ends or y in ends else 0.2 for x, y in zip(network.u, network.v, strict=True)]
        capacity = [heavy if rng.random() < odds else rng.randint(0, 99) for odds in share]
        check(replace(network, capacity=capacity), None, [{"method": "pseudoflow"}])


@pytest.mark.parametrize("family", ["photo", "delaunay"])
def test_a_tied_region_costs_what_a_set_costs(monkeypatch, family):
    question = one_way(family, 60)
    regions = (np.flatnonzero(question.merged == end[0]) for end in (question.sources, question.sinks))
    as_sets = min_cut(question.network(), *regions, "pseudoflow")
    tied = min_cut(question.network(), question.sources, question.sinks, "pseudoflow")
    monkeypatch.setattr(start, "TIED_FROM", 1 << 62)
    untied = min_cut(question.network(), question.sources, question.sinks, "pseudoflow")
    assert as_sets.darts.tolist() == tied.darts.tolist() == untied.darts.tolist()
    assert tied.work["vertices"] < 1.5 * as_sets.work["vertices"] < untied.work["vertices"]
