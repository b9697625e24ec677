"""The compiled passes over sets of vertices, against plain Python."""

import pickle

import numpy as np
import pytest

from planarcut import FlowNetwork, min_cut
from planarcut.graph.sets import distinct_positions, leaving_darts


@pytest.mark.parametrize("kind", [list, np.array, lambda items: np.array(items, np.uint8)])
def test_positions_keep_their_order(kind):
    assert [part.tolist() for part in distinct_positions(5, kind([3, 0]), kind([4]))] == [[3, 0], [4]]


@pytest.mark.parametrize(
    "sources",
    [
        [],
        [0, 0],
        [4],
        [5],
        [-1],
        [1 << 70],
        [True],
        [1.0],
        ["1"],
        (1, 2),
        np.array([[1]]),
        np.array([1.0]),
        np.array([True]),
        np.array([(1 << 64) - 1], np.uint64),
        np.ma.array([1]),
        None,
    ],
    ids=repr,
)
def test_anything_unusual_is_left_to_the_full_check(sources):
    assert distinct_positions(5, sources, [4]) is None


def test_a_cut_has_tuples_of_its_own_whatever_was_given():
    sources, network = np.array([1, 0]), FlowNetwork.from_arrays(3, [0, 1], [1, 2], [4, 3])
    cut = min_cut(network, sources, [2])
    sources[:] = 2
    for same in pickle.loads(pickle.dumps(cut)), cut:
        assert repr((same.source, same.sink)) == "((1, 0), (2,))"


def test_the_darts_that_leave_a_side():
    rng = np.random.default_rng(1)
    tail, side = rng.integers(0, 30, 200, np.int32), rng.random(60)[::2] < 0.5
    assert leaving_darts(tail, side).tolist() == [d for d in range(200) if side[tail[d]] and not side[tail[d ^ 1]]]
