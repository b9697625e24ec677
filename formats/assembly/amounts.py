"""Capacities as attributes give them: with gaps, as OpenStreetMap's lists, or in another unit."""

import re
from decimal import Decimal

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.options import Options, shown
from planarcut.formats.scan.texts import Place, Texts
from planarcut.formats.text.numerals import parse_capacity
from planarcut.graph.capacities import INFINITE, INT64_MAX, MOST_EXPONENT, UNROUNDED, Capacities, split_number
from planarcut.support.arrays import Array

_GAPS = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"}
_BARE = r"""\s*(?:np\.\w+\()?['"]?([^\s'"()]*)['"]?\)?\s*"""  # a list's item, as Python or JSON writes it


def edge_capacities(cells: Texts, place: Place, options: Options, gap: str | None = None) -> Capacities:
    """Read one capacity from each cell. Of a list the least counts.

    A gap (empty, NA, NaN, null) is `gap`, or else `options.default_capacity`, or else is refused.
    """
    odd = _not_numerals(cells)
    if not len(odd):
        return cells.capacities(place)
    spellings, which = cells.take(odd).distinct()
    words = list(map(_least, spellings))
    gap = options.default_capacity if gap is None else gap
    if gap is None and None in words:
        missing = odd[np.array([word is None for word in words])[which]]
        others = f", as it is for {len(missing) - 1:,} more" if len(missing) > 1 else ""
        cell = cells[missing[0]].strip()
        raise InputError(
            f"{place(int(missing[0]))}: the capacity is missing{f' ({shown(cell)})' if cell else ''}{others}. "
            "Say what such edges carry with --default-capacity (inf for no limit)",
            flags=("--default-capacity", "1"),
        )
    filled = Texts.of(str(gap) if word is None else word for word in words)
    return cells.replaced(odd, filled.take(which)).capacities(place)


def closed_as_zero(cells: Texts) -> Texts:
    """Where each direction has a capacity of its own, pgRouting closes one with -1."""
    return cells.escaped(b"-", lambda cell: "0" if re.fullmatch(r"-1(\.0*)?", cell) else cell)


def vertex_capacities(cells: Texts, place: Place) -> Capacities:
    """Read one capacity from each cell. A vertex with a gap has no limit."""
    return edge_capacities(cells, place, Options(), "inf")


def _not_numerals(cells: Texts) -> Array:
    """Return the cells that may be gaps or lists."""
    first = np.frombuffer(cells.blob, np.uint8)[cells.start]
    odd = (first - np.uint8(ord("0")) > 9) | (cells.start == cells.end)
    if b";" in cells.blob:
        odd[cells.holding(b";")] = True
    return np.flatnonzero(odd)


def _least(cell: str) -> str | None:
    """Return the number in a cell, or None for a gap. What is neither is returned, for its parser to refuse."""
    text = cell.strip()
    parts = re.split("[,;]", text[1:-1]) if text[:1] + text[-1:] == "[]" else text.split(";")
    items = [bare[1] if len(part) < 2000 and (bare := re.fullmatch(_BARE, part)) else part for part in parts]
    numbers = [item for item in items if item.lower() not in _GAPS]
    try:
        return min(numbers, key=_size, default=None)
    except InputError:
        return cell


def _size(text: str) -> Decimal:
    digits, exponent, _ = parse_capacity(text)
    return Decimal("inf") if digits == INFINITE else Decimal(digits).scaleb(exponent, UNROUNDED)


def scaled(capacities: Capacities, factor: str) -> Capacities:
    """Multiply by a positive decimal. Only a product of more than 63 bits is cut off, and is marked so."""
    by, shift, inexact = split_number(factor)
    while shift < 0 and by % 10 == 0:
        by, shift = by // 10, shift + 1
    if 0 < shift < 19 and by * 10**shift * int(capacities.digits.max(initial=1)) <= INT64_MAX >> 1:
        by, shift = by * 10**shift, 0
    finite, wide = capacities.digits > 0, capacities.digits > INT64_MAX // by
    digits = np.where(finite, capacities.digits * by, capacities.digits)
    exponent = np.where(finite, capacities.exponent.astype(np.int64) + shift, 0)
    if np.abs(exponent).max(initial=0) > MOST_EXPONENT:
        raise InputError(f"--capacity-scale {factor} takes a capacity outside 1e-{MOST_EXPONENT} to 1e{MOST_EXPONENT}")
    rounded = finite & inexact
    rounded[capacities.rounded] = True
    products = capacities.digits[wide].astype(object) * by
    surplus = np.zeros(len(products), np.int64)
    while len(over := np.flatnonzero(products > INT64_MAX)):
        rounded[np.flatnonzero(wide)[over]] |= products[over] % 10 != 0
        products[over] //= 10
        surplus[over] += 1
    digits[wide], exponent[wide] = products, exponent[wide] + surplus
    while len(loose := np.flatnonzero((exponent < 0) & (digits % 10 == 0))):
        digits[loose] //= 10
        exponent[loose] += 1
    return Capacities(digits, exponent, np.flatnonzero(rounded))
