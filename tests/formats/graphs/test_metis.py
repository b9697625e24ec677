"""The METIS writer, against the rules that METIS's and KaHIP's checkers apply."""

import json
import math
import random
import re
import warnings
from collections import Counter

import pytest

from planarcut import FlowNetwork, InputError, formats


def written(graph, path):
    """Return the weight of each pair of vertices, the names in the comments, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        formats.write(graph, path)
    text = path.read_text(encoding="utf-8")
    header, *lines = (list(map(int, line.split())) for line in text.split("\n")[:-1] if not line.startswith("%"))
    weights, step = {}, len(header) - 1
    for x, line in enumerate(lines):
        for y, weight in zip(line[::step], line[1::2] if step == 2 else [1] * len(line), strict=True):
            assert (x, y - 1) not in weights and x != y - 1 and weight > 0
            weights[x, y - 1] = weight
    assert header[:2] == [len(lines), len(weights) / 2] and len(lines) == graph.n and sum(weights.values()) < 2**31
    assert all(weights[y, x] == weight for (x, y), weight in weights.items())
    weights = {(x, y): weight for (x, y), weight in weights.items() if x < y}
    back = formats.load(path)
    assert (back.format, back.n) == ("metis", graph.n)
    assert {(back.u[e], back.v[e]): back.capacities.exact(e) for e in range(back.m)} == weights
    names = [json.loads(name) for name in re.findall(r"(?m)^% vertex \d+ was (.*)", text)]
    return weights, names, " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("seed", range(20))
def test_random_networks(seed, tmp_path):
    rng = random.Random(seed)
    n, m = rng.randint(2, 12), rng.randint(1, 25)
    u, v = [0, *rng.choices(range(n), k=m - 1)], [1, *rng.choices(range(n), k=m - 1)]
    there, back = rng.choices([1, 1, 7], k=m), rng.choices([0, 2], k=m) if seed % 2 else None
    names = [f"{rng.choice(['', 'p max 1 1', 'é %', chr(10), chr(34)])}{x}x" for x in range(n)]
    expected = Counter()
    for e in range(m):
        if u[e] != v[e]:
            expected[min(u[e], v[e]), max(u[e], v[e])] += there[e] + (back[e] if back else 0)
    weights, listed, notes = written(FlowNetwork.from_arrays(n, u, v, there, back, names=names), tmp_path / "g.graph")
    loops = sum(x == y for x, y in zip(u, v, strict=True))
    assert (weights, listed) == (expected, names)
    assert ("loops" in notes, "merged" in notes) == (loops > 0, len(expected) < m - loops)
    assert ("two directions" in notes, "METIS takes" in notes) == (back is not None, False)


@pytest.mark.parametrize(
    ("capacities", "weights", "note"),
    [
        ([1, 1], [1, 1], "vertex 0 is now 1"),
        ([0.25, 3], [25, 300], "multiplied by 1e2 "),
        ([1 / 3, 1], [33333333, 100000000], "multiplied by 1e8 and rounded"),
        ([4 * 10**12, 10**12], [400000000, 100000000], "multiplied by 1e-4 "),
        ([10**9, 0.25], [10**9, 1], "are rounded"),
        ([0, 5], [1, 5], "no weight of 0"),
        ([0, 1], [1, 10], "multiplied by 1e1 "),
        ([0, math.inf], [1, 10], "no unlimited weight"),
        ([0, 0], [1, 1], "no weight of 0"),
        ([math.inf, 5], [50, 5], "become 50"),
        ([math.inf, math.inf], [1, 1], "no unlimited weight"),
        ([1e-200, 2e-200], [1, 2], "multiplied by 1e200"),
        ([1e300, 1e-300], [10**9, 1], "multiplied by 1e-291"),
    ],
)
def test_weights_become_whole_and_positive(capacities, weights, note, tmp_path):
    found, _, notes = written(FlowNetwork.from_arrays(4, [0, 1], [1, 2], capacities), tmp_path / "g.metis")
    assert list(found.values()) == weights and note in notes


def test_a_graph_with_no_edge_or_no_weights_is_refused(tmp_path):
    with pytest.raises(InputError, match="scale it down"):
        formats.write(FlowNetwork.from_arrays(3, [0, 1], [1, 2], [1e308, math.inf]), tmp_path / "g.metis")
    with pytest.raises(InputError, match="without an edge"):
        formats.write(FlowNetwork.from_arrays(2, [0], [0], [1]), tmp_path / "g.metis")
    assert not list(tmp_path.iterdir())
