"""Reads a regular table of edges in one pass, straight into the graph's arrays.

A table is regular if every row has all its cells, no row is a comment, and no quoted cell holds a quote or a line
break. `scan` stops at the first irregular row and raises no error. The caller then falls back to `Rows`, which reports
any errors.
"""

import cython
import numpy as np

from planarcut.formats.text.name_table import NameTable
from planarcut.formats.text.scanner import Scanner
from planarcut.support.arrays import Array, Ints

# What a column holds. A role from FIRST_NUMBER on is a column of capacities.
TAIL, HEAD, UNUSED, FIRST_NUMBER = 0, 1, 2, 3
UNREAD = -2  # stored as the digits of a cell that is not a plain decimal


def roles(width: int, ends: tuple[int, int], numbers: list[int]) -> bytes:
    """Return the role of each column."""
    known = {ends[0]: TAIL, ends[1]: HEAD} | {column: FIRST_NUMBER + k for k, column in enumerate(numbers)}
    return bytes([known.get(column, UNUSED) for column in range(width)])


class EdgeLines(Scanner):
    """Scans rows into the arrays, starting at `row`. all_digits[k] and all_exponents[k] are capacity column k.

    If `names` is a table, `tail` receives each name's number in it. If it is None, the names must be whole numbers
    below `bound`, and `tail` receives them directly.
    """

    def __init__(
        self,
        text: bytes,
        separator: int,
        roles: bytes,
        names: NameTable | None,
        bound: int,
        arrays: tuple[Ints, Array, Array],
        row: int,
    ) -> None:
        Scanner.__init__(self, text)
        self.separator, self.roles, self.bound, self.row = separator, roles, bound, row
        self.named = names is not None
        self.names = NameTable(b"\n") if names is None else names
        self.tail, self.all_digits, self.all_exponents = arrays
        self.start = self.end = 0

    def scan(self, at: int, stop: int) -> bool:
        """Read the lines from one position to another. Return whether all were regular."""
        with cython.nogil:
            while 0 <= at < stop:
                if self.text[at] == ord("\n"):
                    at += 1
                else:
                    at = self._row(at)
        return at >= 0

    def _row(self, at: int) -> int:
        last, separator, row = len(self.roles) - 1, self.separator, self.row
        for column in range(last + 1):
            closing = separator if column < last else ord("\n")
            start, number = at, 0
            byte = self.text[at]
            while ord("0") <= byte <= ord("9") and at - start < 18:
                number = 10 * number + byte - ord("0")
                at += 1
                byte = self.text[at]
            end = at
            if byte != closing or end == start:
                at = self._cell(start, closing)
                if at < 0:
                    return -1
                start, end = self.start, self.end
                number = self.digits if start < end == self.whole(start) else -1
            at += 1
            role = self.roles[column]
            if role >= FIRST_NUMBER:
                self.digits, self.exponent = number, 0
                if number < 0:
                    self._fraction(start, end)
                self.all_digits[role - FIRST_NUMBER, row] = self.digits
                self.all_exponents[role - FIRST_NUMBER, row] = self.exponent
            elif role != UNUSED:
                if self.named and start < end:
                    number = self.names.add(start, end)
                elif not 0 <= number < self.bound or (self.text[start] == ord("0") and end - start > 1):
                    return -1
                self.tail[2 * row + role] = number
        self.row = row + 1
        return at

    def _cell(self, at: int, closing: int) -> int:
        """Find a cell's `start` and `end`. Return the position before the next cell, or -1."""
        blanks = self.separator == ord(" ")
        self.start = at = self._skip(at)
        if self.text[at] == ord('"'):
            self.start = at = at + 1
            while self.text[at] != ord('"'):
                if self.text[at] == ord("\n"):
                    return -1
                at += 1
            self.end = at
            at += 1
        else:
            if self.text[at] == ord("#") or (blanks and self.text[at] == ord("\n")):
                return -1
            self.end = at
            byte = self.text[at]
            while byte != self.separator and byte != ord("\n") and not (blanks and byte == ord("\t")):
                at += 1
                if byte != ord(" ") and byte != ord("\t"):
                    self.end = at
                byte = self.text[at]
        after = self._skip(at)
        if closing == ord(" "):
            return after - 1 if after > at else -1
        return after if self.text[after] == closing else -1

    def _skip(self, at: int) -> int:
        while self.text[at] == ord(" ") or (self.text[at] == ord("\t") and self.separator != ord("\t")):
            at += 1
        return at

    def _fraction(self, start: int, end: int) -> None:
        """Read `digits` and `exponent` from a cell that is not all digits."""
        # In a semicolon-separated file a point may separate thousands. Only the whole column can decide that.
        if self.separator == ord(";") or not start < end == self.decimal(start) or self.negative:
            self.digits, self.exponent = UNREAD, 0
            if end - start == 3 and self.text[start] | 32 == ord("i") and self.text[start + 1] | 32 == ord("n"):
                self.digits = -1 if self.text[start + 2] | 32 == ord("f") else UNREAD  # -1 is infinity


def name_bound(edges: int) -> int:
    """Return a bound on vertices' numbers, below which an array that they index costs little."""
    return min(8 * edges + 1024, 1 << 31)


def renumbered(tail: Array) -> Array:
    """Renumber the vertices in place, in order of first appearance. Return their old numbers."""
    position = np.full(int(tail.max()) + 1, -1, np.int32)
    numbers = np.empty(len(position), np.int32)
    return numbers[: renumber(tail, position, numbers)]


def renumber(tail: Ints, position: Ints, numbers: Ints) -> int:
    """Number the vertices in order of first appearance, and return how many there are.

    `position` starts as -1 throughout and ends as the inverse of `numbers`, which lists the old numbers.
    """
    count = 0
    with cython.nogil:
        for dart in range(len(tail)):
            number = tail[dart]
            if position[number] < 0:
                position[number], numbers[count] = count, number
                count += 1
            tail[dart] = position[number]
    return count


def sift_opposed(tail: Ints, heads: Ints, edges: Ints) -> int:
    """List in `edges` every edge whose opposite exists, with a few false positives. Return how many are listed.

    `heads` must start as zeros. For each vertex it becomes a Bloom filter of the heads of its edges.
    """
    count = 0
    with cython.nogil:
        for edge in range(len(edges)):
            heads[tail[2 * edge]] |= _bits(tail[2 * edge + 1])
        for edge in range(len(edges)):
            bits = _bits(tail[2 * edge])
            if heads[tail[2 * edge + 1]] & bits == bits and tail[2 * edge] != tail[2 * edge + 1]:
                edges[count] = edge
                count += 1
    return count


def _bits(vertex: int) -> int:
    mixed, one = vertex * 1327217885, 1
    return one << (mixed >> 26 & 31) | one << (mixed >> 21 & 31) | one << (mixed >> 16 & 31)
