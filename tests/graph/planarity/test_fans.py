import numpy as np
import pytest

from planarcut.graph.planarity.fans import group_darts
from planarcut.support import threads


@pytest.mark.parametrize("count", [1, 2])
def test_darts_are_grouped_as_by_a_stable_sort(count, monkeypatch):
    monkeypatch.setattr(threads, "SHARED_FROM", 0)
    monkeypatch.setattr(threads, "BATCH", 7)
    rng = np.random.default_rng(1)
    for m in range(100):
        n = int(rng.integers(1, 40))
        tail, heads = rng.integers(0, n, 2 * m, np.int32), np.empty(2 * m, np.int32)
        with threads.building_threads(count):
            first, darts = group_darts(n, tail, heads if m % 2 else None)
        assert darts.tolist() == np.argsort(tail, kind="stable").tolist()
        assert first.tolist() == np.searchsorted(tail[darts], np.arange(n + 1)).tolist()
        assert m % 2 == 0 or (heads == tail[darts ^ 1]).all()
