"""Whatever its arguments hold, a public function answers or raises InputError: it never crashes or hangs."""

import faulthandler
import random
import sys
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

import planarcut
import stress
from graphs import cases, random_case
from oracle import check_flow
from planarcut import InputError, PlanarGraph

CASE = random_case(1, 40, "cylinder", plain=True)
SCALARS = [
    *(None, True, -1, 0, 1, 2**31 - 1, 2**31, 2**32 + 1, 2**63, -(2**63), 10**30, np.uint64(2**64 - 1)),
    *(0.5, float("nan"), float("inf"), 1j, Decimal("sNaN"), Decimal("1e999999999"), "", "1e-999999999", b"1"),
]
SHAPES = [[], [[]], [[0], [1, 2]], [None], {}, np.array(3), np.zeros((0, 2), int), np.zeros((2, 2, 2), int)]


@pytest.fixture(autouse=True)
def watchdog():
    """A kernel that hangs cannot be interrupted, so end the process and show where it was."""
    faulthandler.dump_traceback_later(300, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def spoilt(good):
    """Yield values to pass in place of a good one."""
    yield from SCALARS
    yield from SHAPES
    if isinstance(good, np.ndarray | list):
        array = np.asarray(good)
        yield from (
            array[:-1],
            array[::-1],
            np.concatenate([array, array]),
            array[None],
            array * 0,
            -array - 1,
        )
        yield from (array.astype(dtype) for dtype in ("?", "i1", ">u8", "f2", "f8", "g", "U8", "S8", "O", "m8[s]"))
        yield np.ma.masked_less(array, 3)
        for scalar in SCALARS:
            mixed = array.astype(object)
            mixed.flat[array.size // 2] = scalar
            yield from (mixed, mixed.tolist())


def try_everything(function, **good):
    """Spoil one argument at a time. Anything raised but InputError is a fault."""
    function(**good)
    refused, faults = 0, []
    for name, value in good.items():
        for bad in spoilt(value):
            try:
                function(**{**good, name: bad})
            except InputError:
                refused += 1
            except Exception as error:
                faults.append(f"{name}={bad!r:.60}: {error!r:.100}")
    assert not faults, "\n".join(faults)
    assert refused > len(SHAPES)


@pytest.mark.parametrize("given", ["rotation", "coordinates", "neither"])
def test_building_a_graph(given):
    grid = planarcut.families.point(4)
    arrays = {name: getattr(grid, name) for name in ("u", "v", "capacity", given) if name != "neither"}
    try_everything(PlanarGraph.from_arrays, n=grid.n, **arrays)


@pytest.mark.parametrize("solver", ["min_cut", "max_flow"])
@pytest.mark.parametrize("method", ["auto", "reif", "clustered"])
def test_one_question(solver, method):
    graph = CASE.graph()

    def ask(**arguments):
        return getattr(planarcut, solver)(graph, **arguments).value

    try_everything(ask, s=[CASE.s, 0], t=CASE.t, method=method, r=16, threads=1)


@pytest.mark.parametrize("solver", ["min_cuts", "max_flows"])
def test_many_questions(solver):
    graph = CASE.graph()
    try_everything(lambda pairs: list(getattr(planarcut, solver)(graph, pairs)), pairs=[[0, 9], [5, 20]])


def test_a_partition():
    graph = CASE.graph()
    try_everything(lambda r, threads: planarcut.r_partition(graph, r, threads), r=16, threads=1)


def test_an_index():
    graph = CASE.graph()
    try_everything(lambda r: planarcut.ClusterIndex(graph, r), r=16)
    index = planarcut.ClusterIndex(graph, 16)
    try_everything(index.min_cut, s=CASE.s, t=CASE.t)
    try_everything(index.max_flow, s=CASE.s, t=CASE.t)
    check_flow(CASE, index.max_flow(CASE.s, CASE.t))


@pytest.mark.parametrize("method", ["insert", "set_capacity", "delete", "max_flow_value", "min_cut", "shortest_path"])
def test_a_dynamic_graph(method):
    graph = CASE.graph()

    def apply(**arguments):
        return getattr(planarcut.DynamicGraph(graph), method)(*arguments.values())

    try_everything(apply, x=0, y=1, **({"capacity": 5} if method in ("insert", "set_capacity") else {}))


def test_a_disturbed_rotation_is_refused_or_solved_rightly():
    rng, outcomes = random.Random(1), Counter()
    for case in cases(300, seed=1, sizes=(2, 20)):
        if case.m > 1:
            rotation, at = case.rotation.copy(), rng.randrange(2 * case.m - 1)
            rotation[[at, at + 1]] = rotation[[at + 1, at]]
            try:
                replace(case, rotation=rotation).graph()
            except InputError:
                outcomes["refused"] += 1
            else:
                stress.check(replace(case, rotation=rotation))
                outcomes["solved"] += 1
    assert min(outcomes["refused"], outcomes["solved"]) > 10
