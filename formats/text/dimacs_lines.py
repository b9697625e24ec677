"""The body of a DIMACS file: its edge, rotation and coordinate lines. Other lines are left to the caller."""

import cython
import numpy as np

from planarcut.formats.text.scanner import Column, Scanner


class DimacsLines(Scanner):
    """Vertices are kept as written, from 0 or 1 up to n. Edges start with `edge_letter`, or with a digit."""

    def __init__(self, text: bytes, n: int, edge_letter: int, planar: bool) -> None:
        Scanner.__init__(self, text, b"#")
        self.n, self.edge_letter, self.planar = n, edge_letter, planar
        self.tail, self.placed = Column(np.int32), Column(np.int32)
        self.owners, self.degrees, self.entries = Column(np.int32), Column(np.int32), Column(np.int32)
        self.zero_at = -1  # where a vertex 0 is named
        self.unweighted, self.unweighted_at = 0, -1  # the edges with no capacity, and one of them
        self.others: list[int] = []  # where the lines of other kinds start

    def scan(self, at: int, end: int) -> None:
        """Read the whole lines between two positions."""
        with cython.nogil:
            while at < end:
                at = self._skip(at)
                letter = self.text[at] | 32
                if ord("0") <= self.text[at] <= ord("9"):
                    at = self._edge(at)
                elif letter == self.edge_letter and self.stops[self.text[at + 1]]:
                    at = self._edge(self._skip(at + 1))
                elif letter == ord("r") and self.planar and self.stops[self.text[at + 1]]:
                    at = self._rotation(self._skip(at + 1))
                elif letter == ord("v") and self.stops[self.text[at + 1]]:
                    at = self._vertex(self._skip(at + 1), self.placed)
                    at = self._skip(self.coordinate(at))
                    at = self._skip(self.coordinate(at))
                elif letter != ord("c") and not self._ended(at):
                    self._keep(at)
                while self.text[at] != ord("\n"):
                    at += 1
                at += 1

    def _edge(self, at: int) -> int:
        at = self._vertex(self._vertex(at, self.tail), self.tail)
        if self._ended(at):
            self.push_capacity(1, 0)
            self.unweighted += 1
            self.unweighted_at = at
            return at
        at = self._skip(self.capacity(at))
        if not self._ended(at):
            self.expected(at, "nothing after the capacity")
        return at

    def _rotation(self, at: int) -> int:
        at = self._vertex(at, self.owners)
        degree = 0
        while not self._ended(at):
            end = self.whole(at)
            if not (0 < self.digits <= 0x7FFFFFFF and self.stops[self.text[end]]):
                self.expected(at, "the number of an edge, counted from 1")
            self.entries.push(self.digits - 1)
            degree += 1
            at = self._skip(end)
        self.degrees.push(degree)
        return at

    def _vertex(self, at: int, column: Column) -> int:
        end = self.whole(at)
        if end == at or self.digits > self.n or not self.stops[self.text[end]]:
            self._no_vertex(at)
        if self.digits == 0:
            if self.planar:
                self._no_vertex(at)
            self.zero_at = at
        column.push(self.digits)
        return self._skip(end)

    def _no_vertex(self, at: int) -> None:
        self.expected(at, f"a vertex number from 1 to {self.n}, as the header declares")

    def _keep(self, at: int) -> None:
        if self.text[at] | 32 not in b"ndx" or not self.stops[self.text[at + 1]]:
            self.expected(at, f"an edge ('{chr(self.edge_letter)} U V CAPACITY') or a comment ('c ...')")
        self.others.append(at)

    def _skip(self, at: int) -> int:
        while self.text[at] == ord(" ") or self.text[at] == ord("\t"):
            at += 1
        return at

    def _ended(self, at: int) -> bool:
        """Whether the line ends here, or only a comment is left of it."""
        byte = self.text[at]
        if byte == ord("c"):
            return self.stops[self.text[at + 1]] != 0
        return byte == ord("\n") or byte == ord("#") or byte == ord("%")
