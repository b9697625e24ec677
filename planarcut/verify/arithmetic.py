"""Exact arithmetic on decimals, as whole multiples of a power of ten.

An array of multiples is int64 if its sum fits, and holds Python integers otherwise, so nothing overflows.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import (
    Clamped,
    Context,
    Decimal,
    DecimalException,
    InvalidOperation,
    Rounded,
    Subnormal,
    localcontext,
)

import numpy as np

from planarcut.arrays import Array
from planarcut.graph.capacities import INFINITE, Capacities
from planarcut.verify.claims import Number, WrongResultError

TOLERANCE = Decimal("1e-9")  # relative, for a result that is not marked exact
INFINITY = Decimal("Infinity")
_GREATEST = 2**63 - 1
_CONTEXT = Context(prec=4000, Emin=-2000, Emax=4000, traps=[Clamped, InvalidOperation, Rounded, Subnormal])


@contextmanager
def exactly() -> Iterator[None]:
    """Make Decimal operators exact. There is room for any sum of capacities; what needs more is wrong."""
    try:
        with localcontext(_CONTEXT):
            yield
    except DecimalException:
        raise WrongResultError("it has a number far larger or finer than any capacity can be") from None


def scaled(multiple: int, unit: int) -> Decimal:
    """Return multiple * 10**unit."""
    return Decimal(int(multiple)).scaleb(unit)


def shown(number: Number) -> str:
    """Write a number for a message."""
    value = Decimal(number).normalize()
    if value.is_infinite():
        return "inf"
    return f"{value:f}" if abs(value.adjusted()) <= 40 else f"{value:e}"


def agree(claimed: Number, true: Number, exact: bool) -> bool:
    """Whether a number is right: exactly, or else within the tolerance."""
    if exact or INFINITY in (claimed, true):
        return claimed == true
    return abs(Decimal(claimed) - true) <= TOLERANCE * true


def capacity_list(capacities: Capacities, edges: Array) -> list[Decimal]:
    """Return the capacities of some edges."""
    pairs = zip(capacities.digits[edges].tolist(), capacities.exponent[edges].tolist(), strict=True)
    return [INFINITY if digits == INFINITE else scaled(digits, exponent) for digits, exponent in pairs]


def total(capacities: Capacities, edges: Array) -> Decimal:
    """Add up the capacities of some edges."""
    return sum(capacity_list(capacities, edges), Decimal(0))


def multiples(amounts: Sequence[Number]) -> tuple[Array, int]:
    """Return positive finite numbers as multiples of 10**unit, and the unit."""
    everything = sum(amounts)  # an exact sum of Decimals has the least exponent among them
    unit = 0 if isinstance(everything, int) else min(int(everything.as_tuple().exponent), 0)
    scale = Decimal(1).scaleb(-unit)
    whole = amounts if isinstance(everything, int) else [int(amount * scale) for amount in amounts]
    return np.array(whole, np.int64 if everything * scale < _GREATEST else object), unit


def exceeding(units: Array, unit: int, capacities: Capacities, edges: Array) -> Array:
    """For each of the edges, return whether units * 10**unit is more than its capacity."""
    digits, shifts = capacities.digits[edges], capacities.exponent[edges].astype(np.int64) - unit
    over = np.zeros(len(edges), bool)
    for shift in np.unique(shifts).tolist():
        group = shifts == shift
        kind = np.int64 if abs(shift) <= 18 and units.dtype != object else object
        have, room, power = units[group].astype(kind), digits[group].astype(kind), 10 ** abs(shift)
        over[group] = (have - 1) // power >= room if shift >= 0 else have > room // power
    finite: Array = over & (digits != INFINITE)
    return finite
