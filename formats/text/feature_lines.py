"""Scans a GeoJSON collection of lines straight into arrays, if it is regular.

In a regular collection, each feature has the members "type", "properties" and "geometry", and at most a whole "id"
besides. Each geometry is null, a LineString or a MultiLineString, with no other member. Each line has at least two
positions, and all positions have two numbers, or all have three. Anything else raises InputError.
"""

import math

import cython
import numpy as np

from planarcut.formats.text.json_values import JsonValues
from planarcut.formats.text.scanner import Column

# What a property holds. A WHOLE number is short enough to be exact as a float.
WHOLE, REAL, GAP, OTHER = 0, 1, 2, 3
KINDS = WHOLE, REAL, GAP, OTHER
MOST_DIGITS = 15
NAN = math.nan


class FeatureLines(JsonValues):
    """Line i has sizes[i] of the `points`, and belongs to the feature owners[i]. Feature f has degrees[f] properties.

    Property p is the text from starts[p] to ends[p]. Its key is number entries[p] in `table`, and its value is of
    kinds[p]. If that is a number, it is numbers[p], which is otherwise NaN.
    """

    def __init__(self, text: bytes) -> None:
        JsonValues.__init__(self, text)
        self.sizes, self.starts, self.ends = Column(np.int64), Column(np.int64), Column(np.int64)
        self.kinds, self.numbers = Column(np.int8), Column(np.float64)
        self.count = self.dimension = self.kind = self.opening = self.closing = 0
        self.has_ids = False

    def collection(self) -> None:
        """Scan the whole text. The list of features is then the text from `opening` to `closing`."""
        with cython.nogil:
            at, typed = self._open(0, ord("{"), "an object"), False
            while self.more:
                value = self._value_at(at)
                if self._spells(at, b'"features"'):
                    self._require(at, self.opening == 0)
                    end = self._open(value, ord("["), "a list")
                    while self.more:
                        end = self._next(self._feature(end), ord("["))
                    self.opening, self.closing = value, end
                else:
                    if self._spells(at, b'"type"'):
                        self._require(value, self._spells(value, b'"FeatureCollection"'))
                        typed = True
                    end = self._other(value)
                at = self._next(end, ord("{"))
            self._require(at, typed and self.dimension > 0)

    def _require(self, at: int, regular: bool) -> None:
        if not regular:
            self.expected(at, "a regular collection of lines")

    def _spells(self, at: int, word: bytes) -> bool:
        i = 0
        while word[i] and self.text[at + i] == word[i]:
            i += 1
        return not word[i]

    def _value_at(self, at: int) -> int:
        """Pass over a key and its colon."""
        self._require(at, self.text[at] == ord('"'))
        return self._past(self._string_end(at) + 1, ord(":"), "a colon")

    def _feature(self, at: int) -> int:
        at, seen = self._open(at, ord("{"), "a feature"), 0
        while self.more:
            value = self._value_at(at)
            if self._spells(at, b'"properties"'):
                member, end = 1, self._properties(value)
            elif self._spells(at, b'"geometry"'):
                member, end = 2, value + 4 if self._spells(value, b"null") else self._geometry(value)
            elif self._spells(at, b'"type"'):
                self._require(value, self._spells(value, b'"Feature"'))
                member, end = 4, self._string_end(value) + 1
            else:
                member, end = 8, self._number(value)
                self._require(at, self._spells(at, b'"id"') and self.kind == WHOLE and self.real >= 0)
                self.has_ids = True
            self._require(at, not seen & member)
            seen |= member
            at = self._next(end, ord("{"))
        self._require(at, seen & 7 == 7)
        self.count += 1
        return at

    def _properties(self, at: int) -> int:
        at, degree = self._open(at, ord("{"), "properties"), 0
        while self.more:
            value = self._value_at(at)
            self.entries.push(self.table.add(at, self._string_end(at) + 1))
            end = self._number(value)
            if self.kind == OTHER:
                end = self._other(value)
            self.starts.push(at)
            self.ends.push(end)
            self.kinds.push(self.kind)
            self.numbers.push_real(self.real if self.kind < GAP else NAN)
            degree += 1
            at = self._next(end, ord("{"))
        self.degrees.push(degree)
        return at

    def _geometry(self, at: int) -> int:
        at, declared, depth = self._open(at, ord("{"), "a geometry"), 0, 0
        while self.more:
            value = self._value_at(at)
            if self._spells(at, b'"type"') and not declared:
                declared = 2 if self._spells(value, b'"LineString"') else 3
                self._require(value, declared == 2 or self._spells(value, b'"MultiLineString"'))
                end = self._string_end(value) + 1
            else:
                self._require(at, self._spells(at, b'"coordinates"') and not depth)
                end = self._past(value, ord("["), "a list")
                depth = 3 if self.text[self._past(end, ord("["), "a list")] == ord("[") else 2
                if depth == 2:
                    end = self._line(value)
                else:
                    while self.more:
                        end = self._next(self._line(end), ord("["))
            at = self._next(end, ord("{"))
        self._require(at, 0 < declared == depth)
        return at

    def _line(self, at: int) -> int:
        at, size = self._open(at, ord("["), "a line"), 0
        while self.more:
            at, dimension = self._open(at, ord("["), "a position"), 0
            while self.more:
                end = self._number(at)
                self._require(at, self.kind != OTHER)
                self.points.push_real(self.real)
                dimension += 1
                at = self._next(end, ord("["))
            self.dimension = self.dimension or dimension
            self._require(at, 2 <= dimension == self.dimension <= 3)
            size += 1
            at = self._next(at, ord("["))
        self._require(at, size >= 2)
        self.sizes.push(size)
        self.owners.push(self.count)
        return at

    def _other(self, at: int) -> int:
        """Pass over any value, and set `kind` if it is null."""
        if self.text[at] == ord('"'):
            return self._string_end(at) + 1
        if self._spells(at, b"null"):
            self.kind = GAP
            return at + 4
        with cython.gil:
            at = self.value_end(at)
        return at

    def _digits_end(self, at: int) -> int:
        while ord("0") <= self.text[at] <= ord("9"):
            at += 1
        return at

    def _number(self, at: int) -> int:
        """Read a number into `real`, and set `kind`. That is OTHER for anything that JSON readers may disagree on."""
        self.kind = OTHER
        first = at + (self.text[at] == ord("-"))
        end = point = self._digits_end(first)
        if point == first or (self.text[first] == ord("0") and point > first + 1):
            return at
        if self.text[end] == ord("."):
            end = self._digits_end(end + 1)
        if self.text[end] | 32 == ord("e"):
            end = self._digits_end(end + 1 + (self.text[end + 1] == ord("-") or self.text[end + 1] == ord("+")))
        if not (self.stops[self.text[end]] and ord("0") <= self.text[end - 1] <= ord("9")):
            return at
        if end == point and (end - first > MOST_DIGITS or self._spells(at, b"-0")):
            return at
        if (self.decimal(at) == end and self.to_real()) or self._long_real(at, end):
            self.kind = WHOLE if end == point else REAL
        return end

    def _long_real(self, at: int, end: int) -> bool:
        self.real = float(self.source[at:end])
        return end - at < 100 and math.isfinite(self.real)
