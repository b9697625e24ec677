"""Converts decimal capacities to the 64-bit integers, or *lengths*, that kernels need, by choosing a unit for them.

Lengths are capacities rounded down, so the solver's optimum is a lower bound on the true one, and the true
capacity of the edges that it found is an upper bound. Where they meet the answer is exact. Otherwise the unit
is refined until the answer is exact or the two are within TOLERANCE.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from planarcut.graph.capacities import INFINITE, INFINITY, LIMIT, Capacities, Exact, exact_number, scaled_floats
from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import INNER, Positions, Solution, roles
from planarcut.support.arrays import Array
from planarcut.support.cache import cached

TOLERANCE = Fraction(1, 10**10)
TYPICAL_DIGITS = 13  # the first unit gives a typical length at most this many digits, to leave room for sums
ANSWER_DIGITS = 15  # a refined unit gives the answer this many digits, so that it suits nearby answers too
LIMIT_DIGITS = 17  # 10**17 is below LIMIT
EXACT_POWERS = 22  # 10**22 is the last power of ten that a float holds


class Scale(Protocol):
    """What must be known about a graph's capacities. Units are exponents of ten."""

    @property
    def finest_unit(self) -> int:
        """Every capacity is a whole multiple of this unit."""

    @property
    def summable_unit(self) -> int:
        """At this unit the finite capacities add up to less than LIMIT."""

    @property
    def any_rounded(self) -> bool:
        """Whether some capacity was given with more digits than fit."""


class Scaled(NamedTuple):
    """The last solution, which is in units of 10**unit, and the true capacity of its edges."""

    solution: Solution
    unit: int
    value: Exact
    exact: bool


class Scaler:
    """Gives one graph's capacities in whole units. `first_unit`, chosen from a sample, is the one to try first."""

    def __init__(
        self,
        topology: Topology,
        forward: Capacities,
        backward: Capacities | None = None,
        limits: Capacities | None = None,
        supply: Capacities | None = None,
        demand: Capacities | None = None,
    ) -> None:
        self.topology, self._given = topology, (forward, backward, limits, supply, demand)
        self._parts = parts = [part for part in self._given if part is not None]
        finest, most, self.any_rounded = 0, 0, False
        for part in parts:
            finest, most = min(finest, part.finest_unit), max(most, part.most_magnitude())
            self.any_rounded |= part.any_rounded
        self.first_unit = self.finest_unit = finest
        if most - finest <= TYPICAL_DIGITS:
            return
        sizes = [size for part in parts if (size := part.typical_magnitude()) is not None]
        self.first_unit = max(finest, min(sizes) - TYPICAL_DIGITS) if sizes else finest
        if self.first_unit > self.finest_unit and (amounts := [part for part in (supply, demand) if part is not None]):
            # A cut may take most of the amounts, so their sum has to fit.
            self.first_unit = max(self.first_unit, min(part.summable_unit for part in amounts))

    @property
    def summable_unit(self) -> int:
        return max(part.summable_unit for part in self._parts) + (len(self._parts) > 1)

    def adds_up(self, unit: int) -> bool:
        """Whether all the finite numbers together are below LIMIT in this unit. It takes linear time."""
        return sum(part.lengths(unit)[part.digits != INFINITE].sum(dtype=float) for part in self._parts) < LIMIT / 2

    def at(self, unit: int) -> IntegerGraph:
        """Return the graph in units of 10**unit. The cache holds the first unit, a coarser and a finer one."""
        return cached(self, (unit > self.first_unit, unit < self.first_unit), partial(self._scaled, unit), unit)

    def finest_unit_between(self, sources: Positions, sinks: Positions) -> int:
        """Return the finest unit of all but the edges within a set of terminals, which no cut takes."""
        role = roles(self.topology.n, sources, sinks)[self.topology.tail]
        edges = np.flatnonzero((role[::2] != role[1::2]) | (role[::2] == INNER))
        forward, backward, *of_vertices = self._given
        parts = forward.take(edges), backward and backward.take(edges), *of_vertices
        return min(part.finest_unit for part in parts if part is not None)

    def fresh(self) -> "Scaler":
        """Return a copy that has cached nothing."""
        return Scaler(self.topology, *self._given)

    def _scaled(self, unit: int) -> IntegerGraph:
        capacities, reverse, limits, supply, demand = self._given
        forward, longest = capacities.shared_lengths(unit)
        backward, longest = (forward, longest) if reverse is None else (reverse.shared_lengths(unit)[0], None)
        amounts = None
        if supply is not None or demand is not None:
            amounts = amount_lengths(supply, self.topology.n, unit), amount_lengths(demand, self.topology.n, unit)
        through = None if limits is None else limits.lengths(unit)
        return IntegerGraph(self.topology, forward, backward, through, amounts, longest)


def amount_lengths(amounts: Capacities | None, n: int, unit: int) -> Array:
    return np.zeros(n, np.int64) if amounts is None else amounts.shared_lengths(unit)[0]


def solve_at_scale(
    scale: Scale,
    unit: int,
    solve: Callable[[int], Solution],
    edges: Callable[[Solution], Capacities],
    finest_in_play: Callable[[], int] | None = None,
) -> Scaled:
    """Call `solve(unit)` until its solution is exact or precise enough. `edges` gives a solution's true capacities.

    `finest_in_play` gives the finest unit of the edges that a cut may take, if those are not all. It takes linear
    time, so it is called only where it could make the answer exact.
    """
    while True:
        solution = solve(unit)
        if solution.length >= LIMIT:
            if unit >= scale.summable_unit:
                return Scaled(solution, unit, INFINITY, True)
            unit = scale.summable_unit
            del solution  # it may hold a residual graph
            continue
        lower = exact_number(solution.length, unit)
        if unit <= scale.finest_unit and not scale.any_rounded:
            return Scaled(solution, unit, lower, True)
        found = edges(solution)
        upper = found.total()
        finest = scale.finest_unit
        if finest_in_play and upper != lower and _fits(upper, found.finest_unit):
            finest = finest_in_play()
        if upper == lower or (finer := _finer_unit(finest, unit, lower, upper)) >= unit:
            return Scaled(solution, unit, upper, upper == lower and not found.any_rounded)
        unit = finer
        del solution


def _fits(value: Exact, unit: int) -> bool:
    return Decimal(value).adjusted() - unit < LIMIT_DIGITS


def _finer_unit(finest: int, unit: int, lower: Exact, upper: Exact) -> int:
    """Return the unit to try next, or one no finer than `unit` if the bounds are close enough."""
    if _fits(upper, finest):
        return finest
    if Fraction(upper) - Fraction(lower) <= TOLERANCE * Fraction(upper):
        return unit
    magnitude = Decimal(upper).adjusted() + 1
    return magnitude - (ANSWER_DIGITS if magnitude - ANSWER_DIGITS < unit else LIMIT_DIGITS)


def nearest_floats(units: Array, unit: int) -> Array:
    """Return the float nearest each units[i] * 10**unit. Unlike a product of floats, it keeps order and equality."""
    floats = scaled_floats(units, unit)
    inexact = np.flatnonzero(np.abs(units) > (1 << 53 if abs(unit) <= EXACT_POWERS else 0))
    floats[inexact] = [float(f"{count}e{unit}") for count in units[inexact].tolist()]
    return floats
