"""Edge capacities, held exactly as digits * 10**exponent.

A float stands for the shortest decimal that reads back as it, so 0.1 is one tenth. Kernels never see these
numbers: they see `lengths`, whole multiples of one unit, clamped to LIMIT so that sums cannot overflow.
"""

import math
from collections.abc import Sequence
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, InvalidOperation
from fractions import Fraction
from functools import cache, cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph import decimals
from planarcut.support.arrays import Array, distinct, empty, frozen
from planarcut.support.threads import in_halves

Exact = int | Decimal

INFINITE = -1  # the `digits` of an infinite capacity
LIMIT = 1 << 58  # the greatest length; it stands for anything at least as large
INT64_MAX = (1 << 63) - 1
MOST_EXPONENT = 1000
INFINITY = Decimal("Infinity")
UNROUNDED = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
_POWERS = 10 ** np.arange(19, dtype=np.int64)
_ROOM = LIMIT // _POWERS
_NO_EDGES = frozen(np.empty(0, np.int64))


def exact_number(digits: int, exponent: int) -> Exact:
    """Return digits * 10**exponent: an int if it is whole, else a Decimal with no trailing zeros."""
    if exponent >= 0:
        return int(digits * 10**exponent)
    whole, rest = divmod(digits, 10**-exponent)
    return Decimal(digits).scaleb(exponent, UNROUNDED).normalize(UNROUNDED) if rest else int(whole)


def plain_number(exact: Exact) -> int | float:
    """Return an int as it is, and a Decimal as the nearest float."""
    return exact if isinstance(exact, int) else float(exact)


def scalar(value: Any) -> Any:
    """Return the item of a zero-dimensional array, and anything else as it is. A masked item stays masked."""
    if getattr(value, "ndim", None) == 0 and not isinstance(value, np.generic):
        return np.asanyarray(value)[()]
    return value


def _as_decimal(number: object) -> tuple[Decimal, bool]:
    """Return the number, and whether it had to be rounded to be a decimal at all."""
    if isinstance(number, Integral | np.bool_):
        return Decimal(int(number)), False
    if isinstance(number, Fraction):
        near = Context(prec=40).divide(number.numerator, number.denominator)
        return near, Fraction(near) != number
    if isinstance(number, Real):
        return Decimal(repr(float(number))), False
    if isinstance(number, Decimal):
        return number, False
    if isinstance(number, str) and number.isascii() and "_" not in number:
        try:
            return Decimal(number), False
        except InvalidOperation:
            pass
    raise InputError(f"capacity {number!r:.60} is not a number")


def split_number(number: object) -> tuple[int, int, bool]:
    """Return a capacity's digits, its exponent, and whether digits past 63 bits were cut off."""
    if type(number) is int and 0 <= number <= INT64_MAX:
        return number, 0, False
    value, rounded = _as_decimal(scalar(number))
    if value.is_nan():
        raise InputError("capacity is NaN, not a number")
    if value < 0:
        raise InputError(f"capacity {value!s:.60} is negative")
    if value.is_infinite():
        return INFINITE, 0, False
    if value == 0:
        return 0, 0, False
    if abs(value.adjusted()) > MOST_EXPONENT:
        raise InputError(f"capacity {value:.3e} is outside 1e-{MOST_EXPONENT} to 1e{MOST_EXPONENT}")
    _, figures, exponent = value.normalize(UNROUNDED).as_tuple()
    assert isinstance(exponent, int)
    text = "".join(map(str, figures[:19]))
    if int(text) > INT64_MAX:
        text = text[:18]
    return int(text), exponent + len(figures) - len(text), rounded or len(text) < len(figures)


def wide_sum(numbers: Array) -> int:
    """Add up int64 numbers without overflow."""
    if len(numbers) < 200:
        return int(sum(numbers.tolist()))
    return (int((numbers >> 32).sum()) << 32) + int((numbers & 0xFFFFFFFF).sum())


def length_type(longest: int) -> type[np.signedinteger[Any]]:
    """Choose int32 if the lengths fit, which halves the largest array that a search reads."""
    return np.int32 if longest < 1 << 31 else np.int64


def scaled_floats(units: Array, unit: int) -> Array:
    """Return units * 10**unit as floats, correctly rounded where both factors are exact floats."""
    half = 0 if abs(unit) < 300 else unit // 2
    first, second = float(f"1e{abs(unit - half)}"), float(f"1e{abs(half)}")
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        floats = units / first / second if unit < 0 else units * first * second
    return np.where(units == 0, 0.0, floats)


@cache
def _float_tables() -> tuple[Array, Array, Array]:
    powers = [Fraction(10) ** k for k in range(-decimals.POWERS, decimals.POWERS + 1)]
    high = [float(power) for power in powers]
    low = [float(power - Fraction(near)) for power, near in zip(powers, high, strict=True)]
    with np.errstate(under="ignore"):
        return np.array(high), np.array(low), np.ldexp(1.0, np.arange(2048) - 1076)


class Capacities:
    """One number for each edge. `rounded` lists the edges that were given with more digits than fit."""

    def __init__(self, digits: Array, exponent: Array, rounded: Array | Sequence[int] = ()) -> None:
        self.digits = frozen(np.ascontiguousarray(digits, np.int64))
        self.exponent = frozen(np.ascontiguousarray(exponent, np.int16))
        self.rounded = frozen(np.asarray(rounded, np.int64))
        if self.digits.ndim != 1 or self.digits.shape != self.exponent.shape:
            raise InputError("capacities need one exponent for each run of digits")
        self._survey()
        if self._least < INFINITE:
            raise InputError(f"edge {self.digits.argmin()}: capacity is negative")

    def _survey(self) -> None:
        """Scan the numbers once. `finest_unit` is the exponent of the last decimal place in use, and at most 0."""
        self._least, self._most, self.finest_unit, self._coarsest = decimals.extremes(self.digits, self.exponent)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._survey()

    @classmethod
    def of(cls, values: Any) -> "Capacities":
        """Take an array or sequence of ints, floats, Decimals, Fractions or their text."""
        if isinstance(values, Capacities):
            return values
        if not isinstance(values, (list, tuple)):
            values = np.asarray(values)
            if values.ndim != 1:
                raise InputError(f"capacity must be flat, with one number an edge, not of shape {values.shape}")
        elif (kinds := set(map(type, values))) == {float}:
            values = np.array(values)
        elif kinds == {int} and -INT64_MAX <= min(values) <= max(values) <= INT64_MAX:
            values = np.array(values, np.int64)
        if not isinstance(values, np.ndarray):
            return cls._of_objects(values)
        if (kind := values.dtype.kind) in "biu" and (whole := cls._of_integers(values)) is not None:
            return whole
        if kind not in "bif":
            return cls._of_objects(values.tolist())
        if not values.min(initial=0) >= 0:
            edge = int(np.argmin(values >= 0))
            split_at(edge, values[edge])
        return cls._of_floats(np.ascontiguousarray(values, np.float64))

    @classmethod
    def _of_integers(cls, values: Array) -> "Capacities | None":
        """Return None if one is negative or past 63 bits. This is the usual way in, so it makes only two passes."""
        digits = empty(len(values), np.int64)
        digits[:] = values
        most = digits.item(digits.view(np.uint64).argmax()) if len(digits) else 0
        if most < 0:
            return None
        whole = object.__new__(cls)
        whole.digits, whole.exponent, whole.rounded = frozen(digits), frozen(np.zeros(len(digits), np.int16)), _NO_EDGES
        whole._least, whole._most, whole.finest_unit, whole._coarsest = 0, most, 0, 0
        return whole

    @classmethod
    def _of_objects(cls, values: Sequence[object]) -> "Capacities":
        parts = np.array([split_at(*item) for item in enumerate(values)], np.int64).reshape(-1, 3)
        return cls(parts[:, 0], parts[:, 1], np.flatnonzero(parts[:, 2]))

    @classmethod
    def _of_floats(cls, values: Array) -> "Capacities":
        digits, exponent = np.empty(len(values), np.int64), np.empty(len(values), np.int16)
        tables = _float_tables()

        def convert(start: int, stop: int) -> int:
            part, outputs = values[start:stop], (digits[start:stop], exponent[start:stop])
            return decimals.shortest_decimals(part, part.view(np.uint64), *tables, *outputs)

        if any(in_halves(convert, len(values))):  # some were left undecided
            edges = np.flatnonzero(digits == decimals.UNDECIDED)
            unique, which = np.unique(values[edges], return_inverse=True)
            slow = cls._of_objects(unique.tolist())
            digits[edges], exponent[edges] = slow.digits[which], slow.exponent[which]
        return cls(digits, exponent)

    def __len__(self) -> int:
        return len(self.digits)

    def exact(self, edge: int) -> Exact:
        digits = int(self.digits[edge])
        return INFINITY if digits == INFINITE else exact_number(digits, int(self.exponent[edge]))

    def total(self, edges: Array | Sequence[int] | None = None) -> Exact:
        """Add up some edges' capacities, or all, with no rounding."""
        chosen = slice(None) if edges is None else np.asarray(edges, np.int64)
        digits, exponent = self.digits[chosen], self.exponent[chosen]
        if (digits == INFINITE).any():
            return INFINITY
        places = distinct(exponent).tolist()
        unit = min(places, default=0)
        return exact_number(sum(wide_sum(digits[exponent == k]) * 10 ** (k - unit) for k in places), unit)

    def take(self, edges: Array | Sequence[int]) -> "Capacities":
        edges = np.asarray(edges, np.int64)
        rounded = np.flatnonzero(np.isin(edges, self.rounded)) if len(self.rounded) else self.rounded
        return Capacities(self.digits[edges], self.exponent[edges], rounded)

    def as_floats(self) -> Array:
        floats = np.empty(len(self))
        for place in distinct(self.exponent).tolist():
            edges = self.exponent == place
            floats[edges] = scaled_floats(self.digits[edges], place)
        floats[self.digits == INFINITE] = math.inf
        return floats

    @cached_property
    def summable_unit(self) -> int:
        """The finest unit, no finer than needed, at which the finite capacities add up to less than LIMIT."""
        sums = np.bincount(self.exponent - self.finest_unit, np.maximum(self.digits, 0))  # for each exponent
        if not len(places := np.flatnonzero(sums)):
            return self.finest_unit
        top = self.finest_unit + int(places[-1])
        with np.errstate(under="ignore"):
            total = np.sum(sums[places] * 10.0 ** (places - places[-1]))
        return max(top + math.ceil(math.log10(total * 1.001 / LIMIT)), self.finest_unit)

    @cached_property
    def summable_lengths(self) -> Array:
        return frozen(self.lengths(self.summable_unit))

    @property
    def any_rounded(self) -> bool:
        return len(self.rounded) > 0

    def most_magnitude(self) -> int:
        """Return a number of whole digits that no finite capacity exceeds."""
        return len(str(self._most)) + self._coarsest

    def typical_magnitude(self) -> int | None:
        """Return the number of whole digits in the median of a sample, if any is positive and finite."""
        sizes = np.empty(500, np.int32)
        sizes = sizes[: decimals.magnitudes(self.digits, self.exponent, 1 + len(self) // 500 | 1, _POWERS, sizes)]
        sizes.sort()
        return int(sizes[len(sizes) // 2]) if len(sizes) else None

    def lengths(self, unit: int) -> Array:
        """Return how many whole times 10**unit goes into each capacity, up to LIMIT."""
        lengths = np.empty(len(self), np.int64)
        decimals.scale(self.digits, self.exponent, unit, LIMIT, _POWERS, _ROOM, lengths)
        return lengths

    def shared_lengths(self, unit: int) -> tuple[Array, int | None]:
        """Return read-only `lengths`, and their maximum if it is known. Whole capacities are not copied."""
        own = not (unit or self.finest_unit or self._coarsest or self._least) and self._most <= LIMIT
        return (self.digits, self._most) if own else (self.lengths(unit), None)


def split_at(edge: int, number: object) -> tuple[int, int, bool]:
    try:
        return split_number(number)
    except InputError as error:
        raise InputError(f"edge {edge}: {error}") from None
