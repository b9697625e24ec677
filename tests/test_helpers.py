"""The tests' own tools: the random graphs are plane and awkward, and the oracle is right and can object."""

import math
from collections import Counter
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

import oracle
from graphs import SHAPES, Case, cases


def components(case):
    label = list(range(case.n))
    for x, y in zip(case.u, case.v, strict=True):
        old, new = label[x], label[y]
        label = [new if mark == old else mark for mark in label]
    return label


def count_faces(case):
    tail = np.column_stack([case.u, case.v]).ravel()[case.rotation]
    assert (np.diff(tail) >= 0).all()
    before = {}
    for x in range(case.n):
        darts = case.rotation[tail == x].tolist()
        before.update(zip(darts, darts[-1:] + darts[:-1], strict=True))
    assert sorted(before) == list(range(2 * case.m))
    faces = 0
    while before:
        faces, dart = faces + 1, next(iter(before))
        while dart in before:
            dart = before.pop(dart) ^ 1
    return faces


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_obeys_eulers_formula(shape):
    for case in cases(60, sizes=(2, 30), shape=shape):
        touched = {*case.u.tolist(), *case.v.tolist()}
        label = components(case)
        assert len(touched) - case.m + count_faces(case) == 2 * len({label[x] for x in touched}), case
        assert case.s != case.t


def test_cases_are_awkward():
    seen = Counter()
    for case in cases(200):
        label = components(case)
        seen["loop"] += (case.u == case.v).any()
        seen["parallel"] += len({frozenset(ends) for ends in zip(case.u, case.v, strict=True)}) < case.m
        seen["zero"] += (case.capacity == 0).any()
        seen["isolated"] += len({*case.u, *case.v}) < case.n
        seen["separated"] += label[case.s] != label[case.t]
        stars = [case.capacity[(case.u == x) != (case.v == x)].sum() for x in (case.s, case.t)]
        seen["cut away from the terminals"] += oracle.solve(case) < min(stars)
    assert min(seen.values()) >= 3, seen
    assert seen["cut away from the terminals"] > 100


def test_connected_cases_are_connected():
    assert all(len(set(components(case))) == 1 for case in cases(100, connected=True))


def test_the_oracle_agrees_with_trying_every_cut():
    for case in cases(150, sizes=(2, 7)):
        if case.n <= 10:
            sides = np.array(list(product([False, True], repeat=case.n)))
            sides = sides[sides[:, case.s] & ~sides[:, case.t]]
            assert oracle.solve(case) == ((sides[:, case.u] != sides[:, case.v]) @ case.capacity).min(), case


def test_the_oracle_takes_decimals_infinity_and_sets():
    assert oracle.max_flow_value(2, [0, 0], [1, 1], [0.1, "0.2"], 0, 1) == Fraction(3, 10)
    assert oracle.max_flow_value(3, [0, 1], [1, 2], [math.inf, 1e300], 0, 2) == 10**300
    assert oracle.max_flow_value(3, [0, 1], [1, 2], [math.inf, "inf"], 0, 2) == math.inf
    assert oracle.max_flow_value(3, [0, 1], [1, 2], [3, 4], [0, 2], 1) == 7


KITE = Case(4, np.array([0, 1, 0, 2, 0]), np.array([1, 2, 2, 3, 3]), np.array([5, 5, 5, 2, 0]), None, 0, 3)


def kite_flow(units=(0, 0, 2, 2, 0), darts=(6, 8), side=(1, 1, 1, 0), value=2):
    claims = {"value": value, "exact_value": value, "exact": True}
    cut = SimpleNamespace(darts=np.array(darts), edges=np.array(darts) >> 1, source_side=np.array(side, bool), **claims)
    return SimpleNamespace(cut=cut, units=np.array(units), flow=np.array(units), unit=0, **claims)


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        ({"darts": [6]}, "not those between"),
        ({"darts": [7, 8]}, "leaves the sink side"),
        ({"side": [0, 1, 1, 0]}, "source is on the sink side"),
        ({"value": 3}, "capacity of the cut"),
        ({"darts": [0, 4, 8], "side": [1, 0, 0, 0], "value": 10}, "the optimum"),
        ({"units": [0, 0, 1, 1, 1]}, "over its capacity"),
        ({"units": [1, 0, 1, 2, 0]}, "not conserved"),
        ({"units": [0, 0, 1, 1, 0]}, "leaves the source"),
        ({"units": [3, 3, -1, 2, 0]}, "circulation"),
    ],
)
def test_each_check_can_fail(fault, complaint):
    oracle.check_flow(KITE, kite_flow())
    with pytest.raises(AssertionError, match=complaint):
        oracle.check_flow(KITE, kite_flow(**fault))
