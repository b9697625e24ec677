import random

import numpy as np

from graphs import cases
from planarcut import DenseDistanceGraph, FRDijkstra
from planarcut.clusters.primal_pieces import primal_pieces
from planarcut.families import _rolled
from planarcut.paths.matrices.lengths import FAR


def test_the_least_of_the_submatrices_is_the_distance():
    rng, several = random.Random(1), 0
    for case in cases(60, seed=5, sizes=(10, 120)):
        graph = case.graph()
        edges = np.array(sorted(rng.sample(range(graph.m), max(graph.m - rng.randint(1, 6), 1))), np.int32)
        for piece in primal_pieces(graph.embedding.alone, edges, graph.capacities.summable_lengths):
            piece.close()
            least = np.full_like(piece.matrix.values, FAR)
            for matrix, columns, ports in piece.monge_submatrices:
                assert len(set(np.searchsorted(matrix.hole_first, columns, "right"))) == 1
                assert len(set(ports)) == len(ports)
                np.minimum.at(least, np.ix_(ports, ports), matrix.values[np.ix_(columns, columns)])
            assert (least == piece.matrix.values).all(), case
            several += len(piece.matrix.hole_first) > 2
    assert several > 20


def test_entries_between_two_holes_are_not_all_read():
    def entries_a_vertex(girth):
        band = _rolled(4, girth, 1)
        graph = band.graph()
        dense = DenseDistanceGraph(graph, np.flatnonzero(band.u < 4 * girth))
        # Plain edges lead to one hole, so that every row of it is entered.
        star = FRDijkstra(graph, [dense], np.flatnonzero(band.u == band.terminals[0]), "monge")
        star.distances(band.terminals[0])
        return star.entries / girth

    assert entries_a_vertex(800) < 3 * entries_a_vertex(100)
