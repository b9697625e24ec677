"""Scans the four large members of rotation JSON straight into arrays: vertices, edges, rotation and coordinates.

Vertices are numbered by `table` as they first appear, whichever value comes first. In ASCII, a closing bracket
is its opening bracket plus 2. Positions never pass the final newline.
"""

import json

import cython
import numpy as np

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.text.name_table import NameTable
from planarcut.formats.text.scanner import Column, Scanner

DEEPEST = limits.MOST_NESTING


class JsonValues(Scanner):
    def __init__(self, text: bytes) -> None:
        Scanner.__init__(self, text, b',:[]{}"')
        self.table = NameTable(text)
        self.listed, self.tail, self.placed = Column(np.int32), Column(np.int32), Column(np.int32)
        self.owners, self.degrees, self.entries = Column(np.int32), Column(np.int32), Column(np.int32)
        self.more = False  # whether the current list or object has another item
        self.escaped = False  # whether the last string had a backslash

    def skip(self, at: int) -> int:
        return self._skip(at)

    def _skip(self, at: int) -> int:
        while self.text[at] <= ord(" ") and at < self.size - 1:
            at += 1
        return at

    def _past(self, at: int, mark: int, what: str) -> int:
        at = self._skip(at)
        if self.text[at] != mark:
            self.expected(at, what)
        return self._skip(at + 1)

    def _open(self, at: int, mark: int, what: str) -> int:
        at = self._past(at, mark, what)
        self.more = self.text[at] != mark + 2
        return at if self.more else at + 1

    def _next(self, at: int, mark: int) -> int:
        at = self._skip(at)
        self.more = self.text[at] == ord(",")
        if self.more:
            return self._skip(at + 1)
        if self.text[at] != mark + 2:
            self.expected(at, "a comma or a closing bracket")
        return at + 1

    def _string_end(self, at: int) -> int:
        """Return the position of the closing quote."""
        end = at + 1
        self.escaped = False
        while self.text[end] != ord('"'):
            if self.text[end] == ord("\\"):
                self.escaped = True
                end += 1
            if self.text[end] == ord("\n"):
                self.expected(end, "a closing quote")
            end += 1
        return end

    def _name(self, at: int, column: Column) -> int:
        if self.text[at] == ord('"'):
            end = self._string_end(at)
            column.push(self._unescaped(at, end) if self.escaped else self.table.add(at + 1, end))
            return end + 1
        end = self.word_end(at)
        if not (ord("0") <= self.text[at] <= ord("9") or self.text[at] == ord("-")):
            self.expected(at, "the name of a vertex, as a string or a number")
        column.push(self.table.add(at, end))
        return end

    def _unescaped(self, at: int, end: int) -> int:
        try:
            name = json.loads(self.source[at : end + 1], strict=False).encode()
        except ValueError:
            self.expected(at, "a string with valid escapes")
        return self.table.add_other(name)

    def value_end(self, at: int) -> int:
        """Pass over any value, checking only its depth."""
        depth = 0
        while True:
            at = self._skip(at)
            byte = self.text[at]
            if at == self.size - 1:
                self.expected(at, "more JSON")
            if byte == ord('"'):
                at = self._string_end(at)
            elif byte | 32 == ord("{"):
                depth += 1
                if depth > DEEPEST:
                    self.fault_at = at
                    raise InputError(f"values are nested deeper than the limit of {DEEPEST}")
            elif byte | 32 == ord("}"):
                depth -= 1
            elif not self.stops[byte]:
                at = self.word_end(at) - 1
            at += 1
            if depth <= 0:
                return at

    def vertices(self, at: int) -> int:
        with cython.nogil:
            at = self._open(at, ord("["), "a list of names")
            while self.more:
                at = self._next(self._name(at, self.listed), ord("["))
        return at

    def edges(self, at: int) -> int:
        with cython.nogil:
            at = self._open(at, ord("["), "a list of edges")
            while self.more:
                at = self._name(self._past(at, ord("["), "an edge, [U, V, CAPACITY]"), self.tail)
                at = self._name(self._past(at, ord(","), "a comma and the edge's other end"), self.tail)
                at = self._next(at, ord("["))
                if not self.more:
                    self.push_capacity(1, 0)
                else:
                    if self.text[at] == ord('"'):
                        end = self._string_end(at)
                        self.odd_capacity(at + 1, end)
                        end += 1
                    elif self.stops[self.text[at]]:
                        end = at
                        self.expected(at, "a capacity")
                    else:
                        end = self.capacity(at)
                    at = self._past(end, ord("]"), "']' after the capacity")
                at = self._next(at, ord("["))
        return at

    def lists(self, at: int, of_names: bool) -> int:
        """Read an object that gives each vertex a list, of its neighbours' names or its edges' positions."""
        with cython.nogil:
            at = self._open(at, ord("{"), "an object with a list for each vertex")
            while self.more:
                at = self._past(self._name(at, self.owners), ord(":"), "a colon")
                at = self._open(at, ord("["), "a list")
                degree = 0
                while self.more:
                    if of_names:
                        end = self._name(at, self.entries)
                    else:
                        end = self.whole(at)
                        if end == at or self.digits > 0x7FFFFFFF or not self.stops[self.text[end]]:
                            self.expected(at, "the position of an edge, counted from 0")
                        self.entries.push(self.digits)
                    degree += 1
                    at = self._next(end, ord("["))
                self.degrees.push(degree)
                at = self._next(at, ord("{"))
        return at

    def coordinates(self, at: int) -> int:
        with cython.nogil:
            at = self._open(at, ord("{"), "an object with [X, Y] for each vertex")
            while self.more:
                at = self._past(self._name(at, self.placed), ord(":"), "a colon")
                at = self.coordinate(self._past(at, ord("["), "[X, Y]"))
                at = self.coordinate(self._past(at, ord(","), "a comma and Y"))
                at = self._next(self._past(at, ord("]"), "']' after X and Y"), ord("{"))
        return at
