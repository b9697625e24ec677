"""Seeded random networks of every kind, and a judge of their cuts and flows that works in fractions.

A network is a case of graphs.py, perhaps with one-way capacities, crossing edges, terminal sets, and capacities,
supplies and demands on vertices. The judge shares no code with the package.
"""

import math
import random
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from unittest import mock

import numpy as np

from graphs import NUMBERS, random_case
from oracle import _blocking_flow, _check_value, _is_acyclic, exact, exact_list

DIRECTIONS = "undirected", "two capacities", "arcs"


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    n: int
    u: list
    v: list
    capacity: list
    reverse: list | None
    rotation: np.ndarray | None
    limits: list | None
    s: list
    t: list
    recipe: str = "Network(...)"
    supply: list | None = None
    demand: list | None = None

    def __repr__(self):
        return self.recipe

    @classmethod
    def of(cls, case):
        """Return a case of graphs.py as it is."""
        u, v = (np.asarray(ends).tolist() for ends in (case.u, case.v))
        return cls(case.n, u, v, case.capacity, None, case.rotation, None, [case.s], [case.t], repr(case))

    def graph(self):
        from planarcut import FlowNetwork

        arrays = self.u, self.v, self.capacity, self.reverse, self.rotation
        return FlowNetwork.from_arrays(
            self.n, *arrays, vertex_capacity=self.limits, supply=self.supply, demand=self.demand
        )

    @cached_property
    def darts(self):
        """List each dart's tail, head and exact capacity."""
        backward = self.capacity if self.reverse is None else self.reverse
        rows = zip(self.u, self.v, exact_list(self.capacity), exact_list(backward), strict=True)
        return [dart for x, y, out, back in rows for dart in ((x, y, out), (y, x, back))]

    @cached_property
    def amounts(self):
        """List the most that each vertex may send, and likewise receive."""
        return [
            [math.inf if x in terminals else amount for x, amount in enumerate(exact_list(given or [0] * self.n))]
            for given, terminals in ((self.supply, self.s), (self.demand, self.t))
        ]

    @cached_property
    def through(self):
        """List the most that may pass through each vertex."""
        limits = [math.inf] * self.n if self.limits is None else exact_list(self.limits)
        return [math.inf if x in self.s or x in self.t else limit for x, limit in enumerate(limits)]


def random_network(seed, size, direction=None, crossings=None, sets=None, limits=None, numbers=None):
    """Return a network of about `size` vertices; what is not given is drawn from the seed."""
    recipe = f"random_network({seed}, {size}, {direction!r}, {crossings}, {sets}, {limits}, {numbers!r})"
    rng = random.Random(seed)
    case = random_case(rng.getrandbits(48), size)
    n, u, v, capacity, rotation = case.n, case.u.tolist(), case.v.tolist(), case.capacity.tolist(), case.rotation
    pool, reverse = [*capacity, 1], None
    if rng.random() < 0.5 if crossings is None else crossings:
        extra = rng.randint(1, 1 + n // rng.choice([1, 8]))
        u, v = (ends + rng.choices(range(n), k=extra) for ends in (u, v))
        capacity, rotation = capacity + rng.choices(pool, k=extra), None
    direction = direction or rng.choice(DIRECTIONS)
    if direction == "two capacities":
        reverse = [rng.choice([0, c, c, rng.choice(pool)]) for c in capacity]
        capacity = [rng.choice([0, c, c, c, c, rng.choice(pool)]) for c in capacity]
    elif direction == "arcs":
        arcs = [(x, y, c) for a, b, c in zip(u, v, capacity, strict=True) for x, y in ((a, b), (b, a))]
        arcs = [(x, y, rng.choice([c, c, rng.choice(pool)])) for x, y, c in arcs if rng.random() < 0.85]
        rng.shuffle(arcs)
        u, v, capacity = ([arc[i] for arc in arcs] for i in range(3))
        reverse, rotation = [0] * len(arcs), None
    s, t = [case.s], [case.t]
    if rng.random() < 0.5 if sets is None else sets:
        others = [x for x in range(n) if x not in (case.s, case.t)]
        for x in rng.sample(others, min(len(others), rng.randint(1, 6))):
            rng.choice([s, t]).append(x)
    through = None
    if rng.random() < 0.25 if limits is None else limits:
        share = rng.choice([0.2, 1])
        through = [rng.choice([0, *rng.choices(pool, k=9)]) if rng.random() < share else math.inf for _ in range(n)]
    network = Network(n, u, v, capacity, reverse, rotation if rng.random() < 0.7 else None, through, s, t, recipe)
    if numbers is None:
        return network

    def changed(values):
        return values and [c if c in (0, math.inf) else NUMBERS[numbers](rng, c) for c in values]

    return replace(network, capacity=changed(capacity), reverse=changed(reverse), limits=changed(through))


def with_amounts(network, seed, numbers=None):
    """Give some vertices supplies, demands or both, and perhaps take away the terminals that those replace."""
    rng, changes = random.Random(seed), {}
    pool = [*(c for c in network.capacity if 0 < c < 10**6 and c == int(c)), 1, 2, 5]
    for amount, role in rng.choice([[("supply", "s"), ("demand", "t")]] * 3 + [[("supply", "s")], [("demand", "t")]]):
        share, change = rng.choice([0.15, 0.5, 1]), NUMBERS.get(numbers, lambda rng, c: c)
        changes[amount] = [change(rng, int(rng.choice(pool))) if rng.random() < share else 0 for _ in range(network.n)]
        changes[role] = [] if rng.random() < 0.65 else getattr(network, role)
    return replace(network, recipe=f"with_amounts({network}, {seed}, {numbers!r})", **changes)


def random_grid(seed, size, numbers=None):
    """Return a grid of up to `size` cells a side, as a Network whose edges are listed here, and as made by `grid`."""
    from planarcut import grid

    rng, change = random.Random(seed), NUMBERS.get(numbers, lambda rng, c: c)
    h, w = rng.randint(1, size), rng.randint(2, size)
    periodic, most = (rng.random() < 0.3, rng.random() < 0.3), rng.choice([1, 3, 20, 10**5])
    u, v, capacity, links = [], [], [], []
    for down, right in [(0, 1), (1, 0), (1, 1), (1, -1)][: rng.choice([2, 4])]:
        rows, columns = range(h - (down and not periodic[0])), range(w - (right and not periodic[1]))
        links.append(np.empty((len(rows), len(columns)), object))
        for i, j in product(rows, columns):
            u.append(i * w + (j + (right < 0)) % w)
            v.append((i + down) % h * w + (j + (right > 0)) % w)
            capacity.append(change(rng, rng.randint(0, most)))
            links[-1][i, j] = capacity[-1]
    cells = rng.sample(range(h * w), min(h * w, rng.randint(2, 8)))
    network = Network(h * w, u, v, capacity, None, None, None, cells[::2], cells[1::2], f"random_grid({seed}, {size})")
    if rng.random() < 0.2:
        network = replace(network, reverse=[rng.choice([0, c, rng.choice(capacity)]) for c in capacity])
    if rng.random() < 0.8:
        network = with_amounts(network, seed, numbers)
    supply, demand = (given and np.array(given, object).reshape(h, w) for given in (network.supply, network.demand))
    graph = grid(*links[:2], diagonals=links[2:] or None, supply=supply, demand=demand, periodic=periodic)
    return network, graph.with_capacities(reverse=network.reverse)


class Truth:
    """The optimum, and the source's side of the two nearest cuts, by Dinic's algorithm on split vertices."""

    def __init__(self, network):
        n = network.n
        arcs = [(n + x, y, c) for x, y, c in network.darts] + [(x, n + x, c) for x, c in enumerate(network.through)]
        arcs += [(2 * n, x, math.inf) for x in network.s] + [(n + x, 2 * n + 1, math.inf) for x in network.t]
        if network.supply or network.demand:
            for x, (supply, demand) in enumerate(zip(*network.amounts, strict=True)):
                arcs += [(2 * n, n + x, supply), (x, 2 * n + 1, demand), (n + x, x, math.inf)]
        finite = [c for *_, c in arcs if c != math.inf]
        scale = math.lcm(*(c.denominator for c in finite))
        infinite = 1 + int(scale * sum(finite))
        spare = [{} for _ in range(2 * n + 2)]
        for x, y, c in arcs:
            spare[x][y] = spare[x].get(y, 0) + (infinite if c == math.inf else int(c * scale))
            spare[y].setdefault(x, 0)
        value = 0
        while pushed := _blocking_flow(spare, 2 * n, 2 * n + 1):
            value += pushed
        self.value = math.inf if value >= infinite else Fraction(value, scale)
        reached = _reach(2 * n, lambda x: (y for y in spare[x] if spare[x][y]))
        reaching = _reach(2 * n + 1, lambda y: (x for x in spare[y] if spare[x][y]))
        self.sides = {
            "source": [n + x in reached for x in range(n)],
            "sink": [n + x not in reaching for x in range(n)],
        }


def _reach(start, onward):
    reached, queue = {start}, [start]
    for x in queue:
        fresh = [y for y in onward(x) if y not in reached]
        reached.update(fresh)
        queue += fresh
    return reached


def _total(amounts):
    return math.inf if math.inf in amounts else sum(amounts)


def check_cut(network, cut, truth, nearest=None):
    """Assert that the sides, darts, vertices and value all describe one cut, and that it is minimum."""
    side, removed, darts = cut.source_side.tolist(), cut.vertices.tolist(), network.darts
    assert len(side) == network.n, network
    assert all(side[x] for x in network.s), f"{network}: a source is on the sink's side"
    assert not any(side[x] for x in network.t + removed), f"{network}: a sink or a cut vertex is on the source's side"
    expected = [
        dart
        for dart, (x, y, c) in enumerate(darts)
        if side[x] and not side[y] and y not in removed and (c or dart % 2 == 0 or network.reverse is None)
    ]
    assert cut.darts.tolist() == expected, f"{network}: the darts are not those that leave the side"
    assert cut.edges.tolist() == [dart >> 1 for dart in expected], network
    amounts, through = [darts[dart][2] for dart in expected], network.through
    assert [exact(cut.capacities.exact(at)) for at in range(len(expected))] == amounts, network
    supply, demand = network.amounts
    amounts += [demand[x] if side[x] else supply[x] for x in range(network.n)]
    amounts += [amount for x in removed for amount in (through[x], demand[x])]
    assert exact(cut.exact_value) == _total(amounts), f"{network}: not the cut's value"
    _check_value(network, cut, truth.value, "the optimum")
    if nearest and cut.exact and truth.value != math.inf:
        assert side == truth.sides[nearest], f"{network}: the cut is not the nearest to the {nearest}"


def check_flow(network, flow, truth, nearest=None):
    """Assert that the flow is feasible, maximum and free of circulation, and that it fills its cut."""
    check_cut(network, flow.cut, truth, nearest)
    darts, unit, shown = network.darts, Fraction(10) ** flow.unit if flow.unit else 1, flow.flow.tolist()
    entering, leaving, onward = [0] * network.n, [0] * network.n, [[] for _ in range(network.n)]
    in_cut = {dart >> 1: dart for dart in flow.cut.darts.tolist()}
    for edge, units in enumerate(flow.units.tolist()):
        x, y, capacity = darts[2 * edge + (units < 0)]
        assert abs(units) * unit <= capacity, f"{network}: edge {edge} carries more than its capacity"
        if units:
            leaving[x] += abs(units) * unit
            entering[y] += abs(units) * unit
            onward[x].append(y)
        amount = darts[in_cut[edge]][2] * (-1) ** in_cut[edge] if edge in in_cut else units * unit
        assert shown[edge] == type(shown[edge])(amount), f"{network}: edge {edge} shows {shown[edge]} for {amount}"
        assert isinstance(shown[edge], float) or shown[edge] == amount, network
    sent, received = ([units * unit for units in part.tolist()] for part in (flow.sent_units, flow.received_units))
    for x, (limit, supply, demand) in enumerate(zip(network.through, *network.amounts, strict=True)):
        assert entering[x] - received[x] <= limit, f"{network}: too much passes through vertex {x}"
        assert entering[x] + sent[x] == leaving[x] + received[x], f"{network}: flow is not conserved at {x}"
        assert 0 <= sent[x] <= supply, f"{network}: vertex {x} sends too much"
        assert 0 <= received[x] <= demand, f"{network}: vertex {x} receives too much"
        assert min(sent[x], received[x]) > min(supply, demand) - unit, f"{network}: vertex {x} does not serve itself"
        for left, amount, used in (flow.exact_unsent, supply, sent[x]), (flow.exact_unmet, demand, received[x]):
            true = 0 if amount == math.inf or (amount - used < unit and not flow.exact) else amount - used
            assert 0 <= true - exact(left.exact(x)) <= Fraction(true, 10**17) * (x in left.rounded), (network, x)
    _check_value(network, flow, sum(received), "what is received")
    assert _is_acyclic(onward), f"{network}: the flow has a circulation"


def no_head_start():
    """Within this context a plane problem goes to the planar methods, however small it is."""
    from planarcut.questions import plan

    return mock.patch.object(plan, "has_head_start", lambda problem: False)


def check(network, graph=None, options=({},), nearests=(None, "source", "sink")):
    """Judge the cut and the flow for each set of options and each `nearest`. Return the methods that ran.

    Those leave out pseudoflow's head start, which would answer nearly every small network. It is judged once.
    """
    graph, truth = graph or network.graph(), Truth(network)
    if {} in options and network.rotation is None:
        _judge(network, graph, truth, {}, nearests[0])
    with no_head_start():
        return {_judge(network, graph, truth, *choice) for choice in product(options, nearests)}


def _judge(network, graph, truth, keywords, nearest):
    from planarcut import max_flow, min_cut

    cut = min_cut(graph, network.s, network.t, threads=1, nearest=nearest, **keywords)
    check_cut(network, cut, truth, nearest)
    if truth.value != math.inf:
        check_flow(
            network, max_flow(graph, network.s, network.t, threads=1, nearest=nearest, **keywords), truth, nearest
        )
    return cut.method
