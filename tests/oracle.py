"""An exact maximum flow solver that knows nothing of planarity, and checks of every certificate.

It shares no code with the package. A *case* is anything with n, u, v, capacity, s and t, where s and t
are vertices or sequences of them. Numbers are Python integers, Fractions and math.inf; a float stands for
its shortest decimal form, so 0.1 is a tenth.
"""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

TOLERANCE = Fraction(1, 10**9)  # relative, for an answer that is marked inexact


def exact(number):
    """Return an integer, a Fraction or math.inf."""
    if isinstance(number, int | Fraction):
        return number
    text = str(number)
    return math.inf if text.lower().startswith("inf") else Fraction(text)


def exact_list(numbers):
    if isinstance(numbers, np.ndarray) and numbers.dtype.kind in "iu":
        return numbers.tolist()
    return [exact(number) for number in numbers]


def max_flow_value(n, u, v, capacity, s, t):
    """Return the exact value of a maximum flow, by Dinic's algorithm."""
    capacity = exact_list(capacity)
    scale = math.lcm(*(c.denominator for c in capacity if c != math.inf))
    infinite = 1 + int(scale * sum(c for c in capacity if c != math.inf))
    merged = list(range(n))
    sources, sinks = _vertices(s), _vertices(t)
    for group in (sources, sinks):
        for x in group:
            merged[x] = group[0]
    spare = [{} for _ in range(n)]
    for a, b, c in zip(_vertices(u), _vertices(v), capacity, strict=True):
        x, y = merged[a], merged[b]
        if x != y and c:
            spare[x][y] = spare[y][x] = spare[x].get(y, 0) + (infinite if c == math.inf else int(c * scale))
    value = 0
    while pushed := _blocking_flow(spare, sources[0], sinks[0]):
        value += pushed
    if value >= infinite:
        return math.inf
    return value if scale == 1 else Fraction(value, scale)


def _blocking_flow(spare, s, t):
    """Saturate every shortest path of the residual graph; return the amount sent."""
    level, onward, queue = {t: 0}, {t: []}, [t]
    for y in queue:
        if y == s:
            break
        farther = level[y] + 1
        for x in spare[y]:
            if spare[x][y]:
                if x not in level:
                    level[x], onward[x] = farther, [y]
                    queue.append(x)
                elif level[x] == farther:
                    onward[x].append(y)
    total, path = 0, [s] if s in level else []
    while path:
        x = path[-1]
        if x == t:
            steps = list(pairwise(path))
            amount = min(spare[a][b] for a, b in steps)
            for a, b in steps:
                spare[a][b] -= amount
                spare[b][a] += amount
                if not spare[a][b]:
                    onward[a].pop()
            total, path = total + amount, [s]
        elif onward[x]:
            path.append(onward[x][-1])
        else:
            path.pop()
            if path:
                onward[path[-1]].pop()
    return total


def solve(case):
    return max_flow_value(case.n, case.u, case.v, case.capacity, case.s, case.t)


def check_cut(case, cut, optimum=None):
    """Assert that the cut is all it claims to be, and minimum; `optimum` saves solving the case again."""
    side, u, v = np.asarray(cut.source_side), np.asarray(case.u, int), np.asarray(case.v, int)
    assert side.dtype == bool, f"{case}: the sides are not booleans"
    assert side.shape == (case.n,), f"{case}: not one side for each vertex"
    assert side[_vertices(case.s)].all(), f"{case}: a source is on the sink side"
    assert not side[_vertices(case.t)].any(), f"{case}: a sink is on the source side"
    edges, darts = np.asarray(cut.edges), np.asarray(cut.darts)
    between = np.flatnonzero(side[u] != side[v]).tolist()
    assert sorted(edges.tolist()) == between, f"{case}: the edges listed are not those between the sides"
    assert (darts >> 1).tolist() == edges.tolist(), f"{case}: darts and edges differ"
    assert (side[u[edges]] == (darts & 1 == 0)).all(), f"{case}: a dart leaves the sink side"
    capacity = exact_list(case.capacity)
    listed = [capacity[edge] for edge in between]
    total = math.inf if math.inf in listed else sum(listed)
    _check_value(case, cut, total, "the capacity of the cut")
    _check_value(case, cut, solve(case) if optimum is None else optimum, "the optimum")


def check_flow(case, flow, optimum=None):
    """Assert that the flow is feasible, maximum and free of circulation, and that its cut is minimum."""
    optimum = solve(case) if optimum is None else optimum
    check_cut(case, flow.cut, optimum)
    _check_value(case, flow, optimum, "the optimum")
    unit = 10**flow.unit if flow.unit >= 0 else Fraction(1, 10**-flow.unit)
    amounts = [units * unit for units in flow.units.tolist()]
    pairs = zip(flow.flow.tolist(), amounts, strict=True)
    slack = 0 if flow.exact else 1e-9 * flow.value  # an inexact flow shows the cut's edges at their true capacities
    assert all(math.isclose(*pair, rel_tol=1e-12, abs_tol=slack) for pair in pairs), f"{case}: flow and units differ"
    sent, onward = [0] * case.n, [[] for _ in range(case.n)]
    rows = zip(_vertices(case.u), _vertices(case.v), exact_list(case.capacity), amounts, strict=True)
    for edge, (x, y, capacity, amount) in enumerate(rows):
        if amount:
            assert abs(amount) <= capacity, f"{case}: edge {edge} carries {amount}, over its capacity {capacity}"
            sent[x] += amount
            sent[y] -= amount
            onward[x if amount > 0 else y].append(y if amount > 0 else x)
    sources = set(_vertices(case.s))
    terminals = sources.union(_vertices(case.t))
    assert all(x in terminals for x in range(case.n) if sent[x]), f"{case}: flow is not conserved"
    _check_value(case, flow, sum(sent[x] for x in sources), "the flow that leaves the source")
    assert _is_acyclic(onward), f"{case}: the flow has a circulation"


def _check_value(case, result, truth, what):
    claimed = exact(result.exact_value)
    if result.exact or math.inf in (claimed, truth):
        assert claimed == truth, f"{case}: the value is {claimed}, but {what} is {truth}"
    else:
        assert abs(claimed - truth) <= TOLERANCE * truth, f"{case}: the value {claimed} is far from {what}, {truth}"
    assert result.value in (claimed, float(claimed)), f"{case}: value and exact_value differ"


def _is_acyclic(onward):
    waiting = [0] * len(onward)
    for heads in onward:
        for y in heads:
            waiting[y] += 1
    ready = [x for x, count in enumerate(waiting) if not count]
    for x in ready:
        for y in onward[x]:
            waiting[y] -= 1
            if not waiting[y]:
                ready.append(y)
    return len(ready) == len(onward)


def _vertices(vertices):
    return np.atleast_1d(vertices).tolist()
