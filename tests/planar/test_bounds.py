"""Counts the work of each of the paper's steps, on every family and under ties, against its bound."""

import math
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
import pytest

from planarcut import ClusterIndex, max_flow, min_cut
from planarcut.clusters.clustered import Clustered, polylogarithmic_r
from planarcut.families import FAMILIES, HEAVY, _rolled
from planarcut.paths.odd_walks import OddSearch
from planarcut.paths.potentials import PotentialSearch
from planarcut.planar import annuli, recursion
from planarcut.support.work import Work

SIDE, R = 44, 150
NAMES = [*FAMILIES, "cylinder, tied", "tube, tied", "helix, tied", "towns, tied"]
each_family = pytest.mark.parametrize("name", NAMES)
each_method = pytest.mark.parametrize("method", ["reif", "clustered"])


def instance_of(name, side=SIDE):
    instance = FAMILIES[name.partition(",")[0]](side, 1)
    tied = np.where(instance.capacity == HEAVY, HEAVY, 1)
    return replace(instance, capacity=tied) if name.endswith("tied") else instance


def papers_index(graph, r):
    return Clustered(graph.scaler.at(graph.unit), r, True, 1)


@dataclass
class Counts:
    solver: object
    work: dict
    levels: list  # of the recursion for the cut: the regions of each
    annuli: annuli.Annuli


@cache
def counted(name, method):
    instance, levels, made = instance_of(name), [], []
    graph, (s, t) = instance.graph(), instance.terminals[:2]
    solver = papers_index(graph, R) if method == "clustered" else None
    solve = (
        ClusterIndex(graph, R, 1, paper=True).max_flow
        if solver
        else partial(max_flow, graph, method=method, threads=1, paper=True)
    )
    thread_map, potential = recursion.thread_map, annuli.Annuli.potential
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(recursion, "thread_map", lambda *given: levels.append(given[1]) or thread_map(*given))
        patch.setattr(annuli.Annuli, "potential", lambda self: made.append(self) or potential(self))
        flow = solve(s, t)
    assert flow.value == min_cut(graph, s, t).value
    return Counts(solver, flow.work, levels, made[0])


def border_region(solver, instance):
    border, embedding = solver.border, instance.graph().embedding
    ends = tuple(int(embedding.darts_of(x)[0]) ^ 1 for x in instance.terminals[:2])
    return border._lay_out(ends, set(border.piece_of_dart[list(ends)].tolist()), Work(), False, PotentialSearch)[1]


@each_family
@each_method
def test_the_recursion_halves_and_its_levels_stay_linear(name, method):
    counts = counted(name, method)
    assert counts.work["sweeps"] == 0 < counts.work["pivots"]
    (whole,) = counts.levels[0]
    for depth, level in enumerate(counts.levels):
        assert max(len(region.candidates) for region in level) <= len(whole.candidates) >> depth
        assert sum(region.network.arcs for region in level) <= 2 * whole.network.arcs
    assert len(counts.levels) <= max(len(whole.candidates).bit_length(), 1)


@each_family
@each_method
def test_a_flow_takes_a_constant_number_of_searches(name, method):
    counts = counted(name, method)
    order, arcs = counts.annuli.order, counts.levels[0][0].network.arcs
    assert counts.annuli.passes <= 4
    assert max(part.most_rounds for part in order) <= 2 * annuli.ANNULUS_CANDIDATES + 4
    # What joins two halves is listed three times, and an annulus once.
    assert sum(part.network.arcs for part in order if order.count(part) == 1) <= 3 * arcs


@pytest.mark.parametrize("name", ["helix", "cylinder, tied"])
@each_method
def test_the_searches_of_a_flow_grow_as_n_log_n(name, method):
    def steps(side):
        instance = instance_of(name, side)
        graph = instance.graph()
        flow = max_flow(graph, *instance.terminals, method, R, 1, paper=True)
        return flow.work["vertices"] / (graph.n * math.log2(graph.n))

    assert steps(90) < 1.5 * steps(30)


@each_family
def test_a_matrix_has_one_hole_and_few_ports(name):
    solver = counted(name, "clustered").solver
    pieces = list(filter(None, solver.border.rows["piece"]))
    assert solver.partition.holes.max() <= 8
    assert sum(piece.matrix is not None for piece in pieces) >= len(solver.partition) / 2
    for piece in pieces:
        assert piece.ports <= 12 * math.sqrt(R)
        assert piece.matrix is None or len(piece.matrix.hole_first) == 2


@pytest.mark.parametrize("girth", [3, 5])
def test_a_minor_stands_for_a_long_thin_piece(girth):
    tube = _rolled(1500, girth, 1)
    solver = papers_index(tube.graph(), 1200)
    thin = [piece for piece in solver.border.rows["piece"] if piece and piece.holes > 1]
    assert len(thin) >= len(solver.partition) - 2
    assert all(piece.minor.network.nodes <= piece.ports**2 for piece in thin)


def entries_a_slot(solver, instance):
    """Return what the search for an odd walk reads, and the most slots of a block."""
    region = border_region(solver, instance)
    search, blocks = region.search(OddSearch), region.network.blocks
    assert search.odd_walk(int(region.candidates[len(region.candidates) // 2]), 1 << 58) is not None
    return search.entries() / blocks.slots, np.diff(blocks.first).max()


@each_family
def test_a_search_reads_few_entries(name):
    entries, slots = entries_a_slot(counted(name, "clustered").solver, instance_of(name))
    assert entries <= 2 * math.log2(slots) ** 2


@pytest.mark.parametrize("name", ["cylinder, tied", "helix"])
def test_a_search_of_large_matrices_reads_less_than_a_scan(name):
    instance = instance_of(name, 200)
    solver = papers_index(instance.graph(), 10_000)
    entries, slots = entries_a_slot(solver, instance)
    solver.border.choices = replace(solver.border.choices, strategy="scan")
    assert 0 < entries <= 2 * math.log2(slots) ** 2 < entries_a_slot(solver, instance)[0]


def test_r_is_polylogarithmic():
    assert polylogarithmic_r(2**40) / polylogarithmic_r(2**20) == pytest.approx(2**8, rel=0.01)
    assert polylogarithmic_r(1) == 16
