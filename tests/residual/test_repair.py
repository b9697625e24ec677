"""The kept flow's own search. tests/test_critical.py checks its answers at large."""

import numpy as np
import pytest

from planarcut.residual.repair import ENDLESS, KeptFlow


@pytest.mark.parametrize("excess", [ENDLESS, 2**60])
def test_a_long_search_that_ends_at_many_huge_supplies(excess):
    """Together they would overflow. A path leads from them to the sink, and its last edge is then opened."""
    path, sources = np.arange(3000), np.arange(3000, 3016)
    tail = np.r_[np.c_[path[1:], path[:-1]], np.c_[sources, np.full(16, 2999)]].astype(np.int32).ravel()
    lengths, held = np.full(len(tail), 9), np.zeros(3016, np.int64)
    lengths[:2], held[0], held[sources] = 0, -ENDLESS, excess
    flow = KeptFlow(tail, lengths, np.zeros(len(tail) // 2, np.int64), held, held >= 0, 0)
    flow.resize(0, 5)
    assert flow.repair(10**6) and (flow.value, flow.cut().tolist(), flow.overflowed) == (5, [0], False)
