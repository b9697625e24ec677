"""Columns of short strings, packed in one buffer without a Python object for each.

Readers parse numbers and names from them, and writers join them into lines.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.options import shown
from planarcut.formats.text import printing
from planarcut.formats.text.name_table import NameTable
from planarcut.formats.text.numerals import parse_capacity, parse_real
from planarcut.formats.text.scanner import Scanner
from planarcut.formats.text.spellings import INVISIBLE, INVISIBLE_MARKS, plain_name, visible
from planarcut.graph.capacities import INFINITE, Capacities
from planarcut.graph.names import Names, NumberedNames
from planarcut.support.arrays import Array

Place = Callable[[int], str]  # says where text i came from, for a message

BATCH = 1 << 16


def batches(count: int) -> Iterator[slice]:
    return (slice(start, min(start + BATCH, count)) for start in range(0, count, BATCH))


class Texts:
    """Text i is blob[start[i]:end[i]], in UTF-8. The blob ends in a newline that is part of no text."""

    def __init__(self, blob: bytes, start: Array, end: Array) -> None:
        self.blob, self.start, self.end = blob, start, end

    @classmethod
    def of(cls, strings: Iterable[str]) -> "Texts":
        try:
            encoded = [string.encode() for string in strings]
        except UnicodeEncodeError as error:
            raise InputError(f"{shown(error.object)} is not valid Unicode") from None
        offset = np.zeros(len(encoded) + 1, np.int64)
        np.cumsum(np.fromiter(map(len, encoded), np.int64, len(encoded)) + 1, out=offset[1:])
        return cls.packed(b"\n".join(encoded) + b"\n", offset)

    @classmethod
    def packed(cls, blob: bytes, offset: Array) -> "Texts":
        """Take texts that follow one another, with one byte after each."""
        return cls(blob, offset[:-1], offset[1:] - 1)

    @classmethod
    def of_table(cls, table: NameTable) -> "Texts":
        return cls.packed(*table.packed())

    @classmethod
    def of_decimals(cls, digits: Array, exponent: Array | None = None) -> "Texts":
        exponent = np.zeros(len(digits), np.int16) if exponent is None else exponent
        target = np.empty(printing.WIDEST * len(digits), np.uint8)
        offset = np.empty(len(digits) + 1, np.int64)
        printing.print_decimals(np.ascontiguousarray(digits, np.int64), exponent, target, offset)
        blob = target[offset[0] :].tobytes() + b"\n"
        offset -= offset[0]
        return cls(blob, offset[:-1], offset[1:])

    @classmethod
    def of_capacities(cls, capacities: Capacities, edges: slice, infinite: str = "inf") -> "Texts":
        digits = capacities.digits[edges]
        texts = cls.of_decimals(digits, capacities.exponent[edges])
        endless = np.flatnonzero(digits == INFINITE)
        texts = texts.replaced(endless, cls.of([infinite]))
        # Give a rounded number one digit more than can be stored, so that a reader marks it as rounded again.
        cut = capacities.rounded[(edges.start <= capacities.rounded) & (capacities.rounded < edges.stop)]
        marked = [f"{capacities.digits[e]}.01e{capacities.exponent[e]}" for e in cut.tolist()]
        return texts.replaced(cut - edges.start, cls.of(marked))

    @classmethod
    def of_floats(cls, floats: Array) -> "Texts":
        sizes = Capacities.of(np.abs(floats))
        return cls.of_decimals(np.where(floats < 0, -sizes.digits, sizes.digits), sizes.exponent)

    @classmethod
    def of_names(cls, names: Names) -> "Texts":
        if isinstance(names, NumberedNames):
            return cls.of_decimals(np.arange(names.start, names.start + len(names)))
        return names.texts if isinstance(names, PackedNames) else cls.of(names)

    @classmethod
    def joined(cls, *parts: "Texts | str") -> "Texts":
        """Join columns row by row. A str is the same in every row."""
        rows = next(len(part) for part in parts if isinstance(part, Texts))
        columns = [part if isinstance(part, Texts) else cls._repeated(part, rows) for part in parts]
        offset = np.zeros(rows + 1, np.int64)
        np.cumsum(sum(column.end - column.start for column in columns), out=offset[1:])
        target, position = np.empty(offset[-1] + 1, np.uint8), offset[:-1].copy()
        for column in columns:
            printing.copy_spans(column.blob, column.start, column.end, target, position)
        target[-1] = ord("\n")
        return cls(target.tobytes(), offset[:-1], offset[1:])

    @classmethod
    def rows(cls, *parts: "Texts | str") -> bytes:
        """Return the joined rows end to end, as a file takes them."""
        return cls.joined(*parts).blob[:-1]

    @classmethod
    def _repeated(cls, string: str, rows: int) -> "Texts":
        one = cls.of([string])
        return cls(one.blob, np.broadcast_to(one.start, rows), np.broadcast_to(one.end, rows))

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, position: int) -> str:
        return self.blob[self.start[position] : self.end[position]].decode()

    def __iter__(self) -> Iterator[str]:
        spans = zip(self.start.tolist(), self.end.tolist(), strict=True)
        return (self.blob[start:end].decode() for start, end in spans)

    def take(self, positions: Array | slice) -> "Texts":
        return Texts(self.blob, self.start[positions], self.end[positions])

    def replaced(self, positions: Array, others: "Texts") -> "Texts":
        if not len(positions):
            return self
        start, end = self.start.copy(), self.end.copy()
        start[positions], end[positions] = others.start + len(self.blob), others.end + len(self.blob)
        return Texts(self.blob + others.blob, start, end)

    def grouped(self, first: Array, separator: str) -> "Texts":
        """Join texts first[i] up to first[i + 1], for each i."""
        run = Texts.joined(self, separator)
        offset = np.append(run.start, len(run.blob) - 1)[first]
        return Texts(run.blob, offset[:-1], np.maximum(offset[1:] - len(separator), offset[:-1]))

    def escaped(self, characters: bytes, escape: Callable[[str], str]) -> "Texts":
        """Apply a function to the few texts that hold any of these bytes."""
        positions = self.holding(characters)
        return self.replaced(positions, Texts.of(map(escape, self.take(positions))))

    def json_escaped(self) -> "Texts":
        return self.escaped(b'"\\' + bytes(range(32)), lambda text: json.dumps(text, ensure_ascii=False)[1:-1])

    def holding(self, characters: bytes) -> Array:
        """Return the positions of the texts with any of these bytes in them."""
        if not any(byte in self.blob for byte in characters):
            return np.empty(0, np.int64)
        wanted = np.zeros(256, bool)
        wanted[list(characters)] = True
        return self._covering(np.flatnonzero(wanted[np.frombuffer(self.blob, np.uint8)]))

    def matching(self, pattern: re.Pattern[bytes]) -> Array:
        """Return the positions of the texts in which a match of the pattern starts."""
        found = np.fromiter((match.start() for match in pattern.finditer(self.blob)), np.int64)
        return self._covering(found) if len(found) else found

    def _covering(self, found: Array) -> Array:
        return np.flatnonzero(np.searchsorted(found, self.start) < np.searchsorted(found, self.end))

    def equal_to(self, text: str) -> Array:
        """Return the positions of the texts that are this one."""
        wanted, letters = text.encode(), np.frombuffer(self.blob, np.uint8)
        positions = np.flatnonzero(self.end - self.start == len(wanted))
        for k, byte in enumerate(wanted):
            positions = positions[letters[self.start[positions] + k] == byte]
        return positions

    def as_seen(self) -> "Texts":
        """Return the texts without their invisible characters. Return `self` if they have none."""
        if not any(byte in self.blob for byte in {mark[0] for mark in INVISIBLE_MARKS}):
            return self
        positions = self.matching(INVISIBLE)
        return self.replaced(positions, Texts.of(map(visible, self.take(positions))))

    def wholes(self) -> Array:
        """Return the texts as whole numbers, with -1 for any that is not all digits."""
        numbers = np.full(len(self), -1, np.int64)
        Scanner(self.blob).wholes(self.start, self.end, numbers)
        return numbers

    def counts(self, place: Place, what: str) -> Array:
        numbers = self.wholes()
        if numbers.min(initial=0) < 0:
            bad = int(numbers.argmin())
            raise InputError(f"{place(bad)}: expected {what}, found {shown(self[bad])}")
        return numbers

    def indices(self, place: Place, base: int, count: int) -> Array:
        """Parse vertex numbers that start at `base`, and return them counted from 0. There are `count` vertices."""
        numbers = self.counts(place, "a vertex number") - base
        if (outside := (numbers < 0) | (numbers >= count)).any():
            bad = int(outside.argmax())
            raise InputError(f"{place(bad)}: vertex {self[bad]} is not one of {base} to {count - 1 + base}")
        return numbers

    def reals(self) -> Array | None:
        """Return the texts as floats, or None unless all are finite numbers."""
        numbers = np.full(len(self), np.nan)
        Scanner(self.blob).reals(self.start, self.end, numbers)
        for position in np.flatnonzero(np.isnan(numbers)).tolist():
            numbers[position] = real = parse_real(self[position])
            if real != real:
                return None
        return numbers

    def capacities(self, place: Place) -> Capacities:
        digits, exponent = np.full(len(self), -1, np.int64), np.zeros(len(self), np.int64)
        Scanner(self.blob).decimals(self.start, self.end, digits, exponent)
        rounded = []
        for position in np.flatnonzero(digits < 0).tolist():
            try:
                digits[position], exponent[position], cut = parse_capacity(self[position])
            except InputError as error:
                raise InputError(f"{place(position)}: {error}") from None
            if cut:
                rounded.append(position)
        return Capacities(digits, exponent, rounded)

    def distinct(self) -> tuple[list[str], Array]:
        """Return the distinct texts, and each text's index into them."""
        table, which = self.numbered()
        return list(Texts.of_table(table)), which

    def numbered(self) -> tuple[NameTable, Array]:
        """Number the distinct texts in order of first appearance."""
        table, numbers = NameTable(self.blob), np.empty(len(self), np.int32)
        for rows in batches(len(self)):
            table.add_all(self.start[rows], self.end[rows], numbers[rows])
        return table, numbers


class PackedNames(Names):
    """Distinct names in one block of bytes."""

    def __init__(self, texts: Texts) -> None:
        self.texts = texts

    def __reduce__(self) -> tuple[type, tuple[Texts]]:
        return PackedNames, (self.texts,)

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, vertex: int) -> str:
        return self.texts[vertex]

    def take(self, vertices: Array | Sequence[int]) -> list[str]:
        return list(self.texts.take(np.asarray(vertices, np.int64)))

    def find(self, name: str) -> int | None:
        position = self._table.find(name.encode(errors="surrogatepass"))
        return None if position < 0 else position

    def distinct(self) -> bool:
        return self._table.count == len(self)

    @cached_property
    def _table(self) -> NameTable:
        return self.texts.numbered()[0]


class IntegerNames(PackedNames):
    """Names that are distinct integers, small enough to index an array. Their text is made on demand."""

    def __init__(self, numbers: Array) -> None:
        self.numbers = numbers

    def __reduce__(self) -> tuple[type, tuple[Any]]:
        return IntegerNames, (self.numbers,)

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, vertex: int) -> str:
        return str(self.numbers[vertex])

    def take(self, vertices: Array | Sequence[int]) -> list[str]:
        return list(map(str, self.numbers[np.asarray(vertices, np.int64)].tolist()))

    def find(self, name: str) -> int | None:
        number = NumberedNames(len(self._positions)).find(name)
        return None if number is None or self._positions[number] < 0 else int(self._positions[number])

    @cached_property
    def texts(self) -> Texts:  # type: ignore[override]
        return Texts.of_decimals(self.numbers)

    @cached_property
    def _positions(self) -> Array:
        positions = np.full(self.numbers.max(initial=0) + 1, -1, np.int32)
        positions[self.numbers] = np.arange(len(self), dtype=np.int32)
        return positions


class FloatNames(PackedNames):
    """Names that are integers printed as floats, all with the same suffix, such as 7.0. Looking up 7 finds 7.0."""

    def __reduce__(self) -> tuple[type, tuple[Texts]]:
        return FloatNames, (self.texts,)

    def find(self, name: str) -> int | None:
        zeros = ending[0] if (ending := re.search(r"[.,]0+$", self[0])) else ""
        return super().find(plain_name(name.removesuffix(zeros)) + zeros)


class VisibleNames(PackedNames):
    """Names that are distinct even without their invisible characters. Lookups ignore those characters."""

    def __reduce__(self) -> tuple[type, tuple[Texts]]:
        return VisibleNames, (self.texts,)

    def find(self, name: str) -> int | None:
        return super().find(visible(name))

    @cached_property
    def _table(self) -> NameTable:
        return self.texts.as_seen().numbered()[0]


def as_names(texts: Texts) -> Names:
    """Return distinct texts as `Names`. Consecutive numbers from 0 or 1 become `NumberedNames`, which store nothing."""
    if len(texts) and texts[0] in ("0", "1"):
        start = int(texts[0])
        padded = (np.frombuffer(texts.blob, np.uint8)[texts.start[1:]] == ord("0")).any()
        if not padded and np.array_equal(texts.wholes(), np.arange(start, start + len(texts))):
            return NumberedNames(len(texts), start)
    return PackedNames(texts)
