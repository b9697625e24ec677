"""An answer is exact below 2**53 units of the last decimal place, and otherwise exact or within 1e-9."""

import math
import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

import stress
from graphs import NUMBERS, cases
from networks import Network, Truth, check_cut, check_flow
from oracle import exact
from planarcut import InputError, PlanarGraph, max_flow, min_cut

every_method = pytest.mark.parametrize("options", stress.METHODS.values(), ids=stress.METHODS)
LARGEST = 2**63 - 1


def two_bundles(first, second):
    """Parallel edges from 0 to 1, and more from 1 to 2."""
    u = np.repeat([0, 1], [len(first), len(second)])
    return PlanarGraph.from_arrays(3, u, u + 1, [*first, *second])


@every_method
@pytest.mark.parametrize(
    ("first", "second", "value"),
    [
        ([0.1, 0.2], [1.0], Decimal("0.3")),
        (["0.1", Decimal("0.2")], [0.30000000000001], Decimal("0.3")),
        ([2**32, 2**32 + 1], [2**40], 2**33 + 1),
        ([2**53 - 1], [2**52, 2**52], 2**53 - 1),
        ([LARGEST, LARGEST, LARGEST], [3, 4], 7),
        ([LARGEST], [0.001], Decimal("0.001")),
        ([math.inf], [2.5, 0], Decimal("2.5")),
        ([1e12], [1e-12, 2e-12], Decimal("3e-12")),
        ([1e300], [1e-300], Decimal("1e-300")),
        ([5e-324], [1.7e308], Decimal("5e-324")),
    ],
)
def test_answers_that_must_be_exact(options, first, second, value):
    for solver in (min_cut, max_flow):
        result = solver(two_bundles(first, second), 0, 2, **options)
        assert (result.exact_value, result.exact) == (value, True)
        assert result.value == (value if isinstance(value, int) else float(value))
        assert isinstance(result.value, int) == isinstance(value, int)


@every_method
def test_a_sum_past_64_bits_does_not_wrap(options):
    cut = min_cut(two_bundles([LARGEST] * 40, [LARGEST] * 41), 0, 2, **options)
    assert cut.value == 40 * LARGEST


@pytest.mark.parametrize(
    "capacities", [[2**62, LARGEST - 1], [0.44060057858944557], [2**60 + 1, 3], [1e-30, 0.7, 1e30], [1.1e-40, 3e-41]]
)
def test_a_saturated_edge_shows_exactly_its_capacity(capacities):
    assert max_flow(two_bundles(capacities, []), 0, 1).flow.tolist() == capacities


@every_method
def test_with_no_finite_cut_the_value_is_infinite_and_there_is_no_flow(options):
    graph = two_bundles([math.inf, 1], [math.inf])
    assert min_cut(graph, 0, 2, **options).value == math.inf
    with pytest.raises(InputError, match="inf"):
        max_flow(graph, 0, 2, **options)


@every_method
@pytest.mark.parametrize("kind", NUMBERS)
def test_random_graphs_keep_the_promise(options, kind):
    rng = random.Random(1)
    for case in cases(25, seed=len(kind), sizes=(2, 50)):
        case = replace(case, capacity=[NUMBERS[kind](rng, c) for c in case.capacity.tolist()])
        graph, network = case.graph(), Network.of(case)
        optimum = (truth := Truth(network)).value
        results = [min_cut(graph, case.s, case.t, **options)]
        check_cut(network, results[0], truth)
        if optimum != math.inf:
            results.append(max_flow(graph, case.s, case.t, **options))
            check_flow(network, results[1], truth)
        if optimum != math.inf and optimum * 10 ** last_place(case.capacity) < 2**53:
            assert all(result.exact for result in results), case


def last_place(capacities):
    """Return how many decimal places the capacities use."""
    denominators = [c.denominator for c in map(exact, capacities) if c != math.inf]
    places, common = 0, math.lcm(*denominators)
    while 10**places % common:
        places += 1
    return places
