"""Rotations from the planarity test and from coordinates, against NetworkX and Euler's formula."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import Delaunay

from planarcut.errors import InputError, NotPlanarError
from planarcut.graph.embedding import Embedding
from planarcut.graph.planarity.drawing import rotation_from_coordinates
from planarcut.graph.planarity.rotation import planar_rotation


def genus(n, u, v, rotation):
    return Embedding(n, np.c_[u, v].ravel().astype(np.int32), rotation).genus


def drawn_multigraph(rng, n):
    """Part of a triangulation, with repeated edges in either direction, and loops."""
    points = rng.random((n, 2))
    corners = Delaunay(points).simplices
    ends = np.r_[corners[:, :2], corners[:, 1:], corners[:, ::-2], corners[:, [0, 0]]]
    return (*ends[rng.integers(len(ends), size=rng.integers(2 * len(ends)))].T, points)


def test_the_verdict_agrees_with_networkx():
    rng = np.random.default_rng(1)
    verdicts = set()
    for _ in range(600):
        n = int(rng.integers(1, 12))
        u, v = rng.integers(n, size=(2, rng.integers(6 * n)))
        try:
            assert genus(n, u, v, planar_rotation(n, u, v)) == 0
            verdict = "planar"
        except NotPlanarError as error:
            verdict = error.kind
            assert len(set(error.branch_vertices)) == {"K5": 5, "K3,3": 6}[verdict]
        assert nx.is_planar(nx.Graph(zip(u, v, strict=True))) == (verdict == "planar")
        verdicts.add(verdict)
    assert verdicts == {"planar", "K5", "K3,3"}


@pytest.mark.parametrize(
    ("pairs", "branches", "words"),
    [
        (list(itertools.combinations(range(5), 2)), range(5), "every two of v0, v1, v2, v3, v4"),
        (
            list(itertools.product([0, 2, 5], [1, 3, 4])),
            [0, 2, 5, 1, 3, 4],
            "v0, v2, v5 to each of v1, v3, v4",
        ),
    ],
)
def test_an_obstruction_is_named_by_its_branch_vertices(pairs, branches, words):
    paths = [[a, 6 + 2 * i, 7 + 2 * i, b] for i, (a, b) in enumerate(pairs)]
    u, v = np.array([edge for path in paths for edge in itertools.pairwise(path)]).T
    with pytest.raises(NotPlanarError, match=words) as caught:
        planar_rotation(30, u, v, "v{}".format)
    assert caught.value.branch_vertices == tuple(branches)


def test_a_dense_graph_is_refused():
    with pytest.raises(NotPlanarError):
        planar_rotation(40, *np.triu_indices(40))


@pytest.mark.parametrize("n", [0, 1, 3])
def test_a_graph_may_have_no_edges(n):
    none = np.empty(0, int)
    assert len(planar_rotation(n, none, none)) == 0
    assert len(rotation_from_coordinates(n, none, none, np.zeros((n, 2)))) == 0


def test_a_plane_drawing_gives_a_plane_rotation():
    rng = np.random.default_rng(3)
    for _ in range(200):
        n = int(rng.integers(3, 30))
        u, v, points = drawn_multigraph(rng, n)
        assert genus(n, u, v, rotation_from_coordinates(n, u, v, points)) == 0
        assert genus(n, u, v, planar_rotation(n, u, v)) == 0


def test_a_large_fan_turns_counter_clockwise():
    angles = np.random.default_rng(4).permutation(5000) * (2 * np.pi / 5000)
    points = np.r_[[[0, 0]], np.c_[np.cos(angles), np.sin(angles)]]
    rotation = rotation_from_coordinates(5001, np.zeros(5000, int), np.arange(1, 5001), points)
    assert np.array_equal(rotation[:5000], 2 * np.argsort(angles))


def test_senseless_coordinates_still_give_a_rotation():
    rng = np.random.default_rng(5)
    u, v, _ = drawn_multigraph(rng, 50)
    points = rng.choice([np.nan, np.inf, -np.inf, 0, 1e308, -1e308], (50, 2))
    assert sorted(rotation_from_coordinates(50, u, v, points)) == list(range(2 * len(u)))


def test_bad_arrays_are_refused():
    with pytest.raises(InputError, match="from 0 to 1"):
        planar_rotation(2, np.array([0]), np.array([2]))
    with pytest.raises(InputError, match="shape"):
        rotation_from_coordinates(2, np.array([0]), np.array([1]), np.zeros((1, 2)))
