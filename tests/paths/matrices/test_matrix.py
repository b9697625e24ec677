import pickle
from dataclasses import replace

import numpy as np
import pytest

from planarcut.paths.matrices import matrix as matrices
from planarcut.paths.matrices.matrix import FAR, DistanceMatrix, distance_matrix
from planarcut.structures.slack_forest import SlackForest
from plane_pieces import annulus_piece, random_piece


@pytest.mark.parametrize("huge", [False, True])
@pytest.mark.parametrize(("count", "size"), [(300, 6), (200, 25), (20, 150)])
def test_klein_agrees_with_dijkstra(count, size, huge):
    for seed in range(count):
        piece = random_piece(seed, size, huge)
        assert piece.matrix().values.tolist() == piece.naive_distances(), seed


@pytest.mark.parametrize("lengths", [[1], [0, 1], range(1000), [1 << 58]])
def test_two_large_holes(lengths):
    piece = annulus_piece(1, 12, 40, lengths)
    matrix = piece.matrix()
    assert matrix.values.tolist() == piece.naive_distances()
    assert matrix.saturated == (matrix.values.max() == FAR)


@pytest.mark.parametrize("steps", [0, 1])
def test_link_cut_trees_take_over_from_a_long_walk(steps, monkeypatch):
    made = []
    monkeypatch.setattr(matrices, "WALK_STEPS", steps)
    monkeypatch.setattr(matrices, "SlackForest", lambda *sizes: made.append(sizes) or SlackForest(*sizes))
    for piece in [annulus_piece(1, 12, 40, range(1000)), *(random_piece(seed, 60, False) for seed in range(40))]:
        assert piece.matrix().values.tolist() == piece.naive_distances()
    assert len(made) > 2


@pytest.mark.parametrize("lengths", [[1], [0, 1], range(1000)])
def test_a_lattice_needs_no_link_cut_trees(lengths, monkeypatch):
    monkeypatch.delattr(matrices, "SlackForest")
    piece = annulus_piece(2, 20, 50, lengths)
    assert piece.matrix().values.tolist() == piece.naive_distances()


def test_a_lone_node():
    nothing = np.empty(0, int)
    assert distance_matrix([0, 0], nothing, nothing, nothing, [0, 0], [0, 2]).values.tolist() == [[0, 0]] * 2


def test_a_pickled_matrix_points_at_its_own_values():
    matrix = annulus_piece(1, 3, 5, range(9)).matrix()
    copy = pickle.loads(pickle.dumps(matrix))
    assert np.array_equal(copy.values, matrix.values)
    assert copy.address == copy.values.ctypes.data != matrix.address


def test_malformed_graphs_are_refused():
    piece = annulus_piece(1, 3, 5, range(1, 9))
    for change, complaint in [
        ({"corners": piece.corners[::-1]}, "walking order"),
        ({"corners": np.roll(piece.corners, 1)}, "walking order"),
        ({"hole_first": [0, 2, 5, 10]}, "face of its own"),
        ({"hole_first": [0, 4]}, "divide"),
        ({"corners": piece.corners + 1000}, "must be arcs"),
        ({"twin": np.roll(piece.twin, 1)}, "reverse"),
        ({"length": -piece.length}, "between 0"),
        ({"length": np.arange(len(piece.head))}, "symmetric"),
        ({"first": piece.first[:-1]}, "each node"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            replace(piece, **change).matrix()
    with pytest.raises(ValueError, match="plane"):
        distance_matrix([0, 4], [0] * 4, [2, 3, 0, 1], [1] * 4, [0], [0, 1])
    with pytest.raises(ValueError, match="square"):
        DistanceMatrix(np.zeros((2, 3)), [0, 2])
