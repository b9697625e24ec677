"""The count of crossings, against a test of every pair in whole numbers."""

from itertools import combinations

import numpy as np
import pytest

from planarcut.formats.results import crossings
from planarcut.formats.results.crossings import count_crossings


def naive(u, v, points):
    def side(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    segments = [(points[x], points[y]) for x, y in {tuple(sorted(ends)) for ends in zip(u, v, strict=True)}]
    return sum(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(segments, 2)
    )


@pytest.mark.parametrize(("span", "scale"), [(4, 1), (30, 2.0**-900), (10**6, 2.0**900)])
def test_random_drawings(span, scale):
    rng = np.random.default_rng(span)
    for m in [*range(20), 64, 65, 150]:
        points, (u, v) = rng.integers(-span, span, (25, 2)), rng.integers(0, 25, (2, m))
        assert count_crossings(u, v, points * float(scale)) == (naive(u, v, points.tolist()), True)


def test_an_edge_with_no_place_is_not_drawn():
    points = np.array([[0, 0], [1, 1], [0, 1], [1, 0], [np.nan, np.nan]])
    assert count_crossings(np.array([0, 2, 4, 1]), np.array([1, 3, 0, 0]), points) == (1, True)


def test_a_tangle_is_counted_in_part(monkeypatch):
    rng = np.random.default_rng(0)
    drawing = *rng.integers(0, 500, (2, 2000)), rng.random((500, 2))
    whole = count_crossings(*drawing)
    monkeypatch.setattr(crossings, "STEPS", 0)
    part = count_crossings(*drawing)
    assert whole.complete and not part.complete and 0 < part.pairs < whole.pairs
