"""Columns of numbers and vertex names, and their printing. Numbers are exact; none passes through a float."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from planarcut.arrays import Array
from planarcut.formats.scan.texts import Texts, batches
from planarcut.graph.capacities import INFINITE, Exact
from planarcut.graph.names import Names, NumberedNames

MOST_ZEROS = 20  # a value that needs more zeros than this is written with an exponent


class Numbers(NamedTuple):
    """The column digits * 10**exponent, where digits are not negative or are INFINITE."""

    digits: Array
    exponent: Array | int = 0


class Vertices(NamedTuple):
    """A column of names."""

    positions: Array
    names: Names


Column = Numbers | Vertices
Table = dict[str, Column]


class Dialect(NamedTuple):
    """How a format writes what is not a number. `quote` must only put `mark` round a run of digits."""

    quote: Callable[[str], str]
    mark: str = ""
    infinity: str = "inf"


def number_text(number: Exact, infinity: str = "inf") -> str:
    """Write one number, however many figures it has."""
    value = Decimal(number)
    if value.is_infinite():
        return infinity
    _, figures, exponent = value.as_tuple()
    text = "".join(map(str, figures)).rstrip("0")
    exponent = int(exponent) + len(figures) - len(text)
    if text and (exponent > MOST_ZEROS or exponent + len(text) < -MOST_ZEROS):
        return f"{text}e{exponent:+}"
    return f"{Decimal(f'{text}e{exponent}'):f}" if text else "0"


def visible(name: str) -> str:
    """Spell out the characters that a terminal would obey or hide."""
    if name.isprintable():
        return name
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in name)


def length(columns: Iterable[Column]) -> int:
    """Count the rows."""
    return len(next(iter(columns))[0])


def head(column: Column, count: int) -> Column:
    """Return a column's first rows."""
    if isinstance(column, Vertices):
        return Vertices(column.positions[:count], column.names)
    digits, exponent = column
    return Numbers(digits[:count], exponent if isinstance(exponent, int) else exponent[:count])


def cells(column: Column, dialect: Dialect) -> Callable[[slice], Texts]:
    """Return a function that prints any stretch of a column."""
    if isinstance(column, Numbers):
        exponent = np.broadcast_to(column.exponent, len(column.digits))
        return lambda span: _numbers(column.digits[span], exponent[span], dialect.infinity)
    positions, names = column
    if isinstance(names, NumberedNames):
        start, mark = np.int64(names.start), dialect.mark
        return lambda span: Texts.joined(mark, Texts.of_decimals(positions[span] + start), mark)
    if len(positions) < len(names):
        return lambda span: Texts.of(map(dialect.quote, names.take(positions[span])))
    quoted = Texts.of(map(dialect.quote, names.take(np.arange(len(names)))))
    return lambda span: quoted.take(positions[span])


def rows(columns: Sequence[Column], template: str, dialect: Dialect, joint: str = "") -> Iterator[bytes]:
    """Yield the rows in chunks. Each fills the template's `%s` in order, and `joint` goes between rows."""
    printers, (opening, *closings) = [cells(column, dialect) for column in columns], template.split("%s")
    for span in batches(length(columns)):
        parts: list[Texts | str] = [joint + opening]
        for printer, closing in zip(printers, closings, strict=True):
            parts += printer(span), closing
        yield Texts.joined(*parts).blob[0 if span.start else len(joint) : -1]


def _numbers(digits: Array, exponent: Array, infinity: str) -> Texts:
    digits, exponent = digits.astype(np.int64), exponent.astype(np.int16)
    padded = np.flatnonzero(exponent < 0)
    while len(padded := padded[(digits[padded] % 10 == 0) & (exponent[padded] < 0) & (digits[padded] > 0)]):
        digits[padded] //= 10
        exponent[padded] += 1
    return Texts.of_decimals(digits, exponent).replaced(np.flatnonzero(digits == INFINITE), Texts.of([infinity]))
