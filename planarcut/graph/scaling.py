"""Chooses the unit in which a cut or a path is sought, since kernels see only 64-bit lengths.

Lengths are capacities rounded down, so the solver's optimum is a lower bound on the true one, and the true
capacity of the edges that it found is an upper bound. Where they meet the answer is exact. Otherwise the unit
is refined until the answer is exact or the two are within TOLERANCE.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Generic, Protocol, TypeVar

import numpy as np

from planarcut.graph.capacities import INFINITY, LIMIT, Capacities, Exact, exact_number, scaled_floats
from planarcut.support.arrays import Array

TOLERANCE = Fraction(1, 10**10)
TYPICAL_DIGITS = 13  # of a typical length, when the finest unit would leave no room for sums
ANSWER_DIGITS = 15  # of a refined answer, which leaves room for larger answers and for smaller
LIMIT_DIGITS = 17  # 10**17 is below LIMIT
EXACT_POWERS = 22  # 10**22 is the last power of ten that a float holds


class Measured(Protocol):
    @property
    def length(self) -> int:
        """The least length, or LIMIT or more if it is no less."""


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


Attempt = TypeVar("Attempt", bound=Measured)


@dataclass(frozen=True)
class Scaled(Generic[Attempt]):
    """The last attempt, which was made in units of 10**unit, and the true capacity of its edges."""

    attempt: Attempt
    unit: int
    value: Exact
    exact: bool


def first_unit(*parts: Capacities) -> int:
    """Return the unit to try first, from a sample of the capacities."""
    finest = min(part.finest_unit for part in parts)
    sizes = [size for part in parts if (size := part.typical_magnitude()) is not None]
    return max(finest, min(sizes) - TYPICAL_DIGITS) if sizes else finest


def solve_at_scale(
    scale: Scale, unit: int, solve: Callable[[int], Attempt], edges: Callable[[Attempt], Capacities]
) -> Scaled[Attempt]:
    """Call `solve(unit)` until its answer will do. `edges` gives an answer's capacities, and is seldom needed."""
    while True:
        attempt = solve(unit)
        if attempt.length >= LIMIT:
            if unit >= scale.summable_unit:
                return Scaled(attempt, unit, INFINITY, True)
            unit = scale.summable_unit
            continue
        lower = exact_number(attempt.length, unit)
        if unit <= scale.finest_unit and not scale.any_rounded:
            return Scaled(attempt, unit, lower, True)
        found = edges(attempt)
        upper = found.total(range(len(found)))
        if upper == lower or (finer := _finer_unit(scale.finest_unit, unit, lower, upper)) >= unit:
            return Scaled(attempt, unit, upper, upper == lower and not found.any_rounded)
        unit = finer


def _finer_unit(finest: int, unit: int, lower: Exact, upper: Exact) -> int:
    """Return the unit to try next, or one no finer than `unit` if the bounds are close enough."""
    magnitude = Decimal(upper).adjusted() + 1
    if magnitude - LIMIT_DIGITS <= finest:
        return finest
    if Fraction(upper) - Fraction(lower) <= TOLERANCE * Fraction(upper):
        return unit
    return magnitude - (ANSWER_DIGITS if magnitude - ANSWER_DIGITS < unit else LIMIT_DIGITS)


def nearest_floats(units: Array, unit: int) -> Array:
    """Return the float nearest each units[i] * 10**unit. Unlike a product of floats, it keeps order and equality."""
    floats = scaled_floats(units, unit)
    inexact = np.flatnonzero(np.abs(units) > (1 << 53 if abs(unit) <= EXACT_POWERS else 0))
    floats[inexact] = [float(f"{count}e{unit}") for count in units[inexact].tolist()]
    return floats
