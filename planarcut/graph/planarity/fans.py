"""Turns an order of each vertex's neighbours into a rotation of a multigraph.

The fan of a vertex is the darts that leave it. Within a fan, parallel edges are consecutive, by rising id
at their lower end and by falling id at the other, so that they nest. The two darts of a loop are
consecutive. A plane order of the neighbours therefore gives a plane rotation.
"""

import cython
import numpy as np

from planarcut.arrays import Array, Floats, Ints
from planarcut.errors import InputError


def _batches(count: int) -> list[tuple[int, int]]:
    """Split a range into steps short enough for Ctrl-C to be heard between them."""
    return [(start, min(start + (1 << 18), count)) for start in range(0, count, 1 << 18)]


class Fans:
    """The darts grouped by tail: the fan of x is darts[first[x]:first[x + 1]]."""

    def __init__(self, n: int, u: Array, v: Array) -> None:
        if len(u) != len(v) or (len(u) and not 0 <= min(u.min(), v.min()) <= max(u.max(), v.max()) < n):
            raise InputError(f"u and v must be equally long and hold vertices from 0 to {n - 1}")
        tail = np.empty(2 * len(u), np.int32)
        tail[0::2], tail[1::2] = u, v
        self.n = n
        self.tail: Ints = tail
        self._group()

    def _group(self) -> None:
        first = np.zeros(self.n + 1, np.int32)
        self.first: Ints = first
        self.darts: Ints = np.empty(len(self.tail), np.int32)
        for start, stop in _batches(len(self.tail)):
            with cython.nogil:
                self._count(start, stop)
        self.key: Floats = np.empty(first.max(), np.float64)
        self.tie: Ints = np.empty(first.max(), np.int64)
        np.cumsum(first, out=first)
        self.slot: Ints = first.copy()  # scratch, one entry a vertex
        for start, stop in _batches(len(self.tail)):
            with cython.nogil:
                self._deal(start, stop)

    def simple_edges(self) -> Array:
        """Return one edge for each pair of distinct neighbours."""
        simple = np.zeros(len(self.tail) // 2, np.uint8)
        self.simple: Ints = simple
        np.asarray(self.slot).fill(-1)
        for start, stop in _batches(self.n):
            with cython.nogil:
                self._mark_simple(start, stop)
        return np.flatnonzero(simple)

    def by_angle(self, coordinates: Array) -> Array:
        """Return the rotation in which edges are straight lines. `coordinates` is n by 2."""
        self.xy: Floats = np.ascontiguousarray(coordinates, np.float64).reshape(2 * self.n)
        for start, stop in _batches(self.n):
            with cython.nogil:
                self._sort_by_angle(start, stop)
        return np.asarray(self.darts)

    def by_neighbours(self, neighbours: Array) -> Array:
        """Return the rotation that follows these lists: each vertex's distinct neighbours, then -1."""
        self.neighbours: Ints = neighbours
        self.cursor = 0
        for start, stop in _batches(self.n):
            with cython.nogil:
                self._sort_by_neighbours(start, stop)
        return np.asarray(self.darts)

    def _count(self, start: int, stop: int) -> None:
        for dart in range(start, stop):
            self.first[self.tail[dart] + 1] += 1

    def _deal(self, start: int, stop: int) -> None:
        for dart in range(start, stop):
            self.darts[self.slot[self.tail[dart]]] = dart
            self.slot[self.tail[dart]] += 1

    def _mark_simple(self, start: int, stop: int) -> None:
        for tail in range(start, stop):
            for i in range(self.first[tail], self.first[tail + 1]):
                head = self.tail[self.darts[i] ^ 1]
                if head > tail and self.slot[head] != tail:
                    self.slot[head] = tail
                    self.simple[self.darts[i] >> 1] = 1

    def _sort_by_angle(self, start: int, stop: int) -> None:
        for tail in range(start, stop):
            for i in range(self.first[tail], self.first[tail + 1]):
                head = self.tail[self.darts[i] ^ 1]
                dx = self.xy[2 * head] - self.xy[2 * tail]
                dy = self.xy[2 * head + 1] - self.xy[2 * tail + 1]
                span = abs(dx) + abs(dy)
                # This rises with the true angle, from -1 due east to 3, and needs no arctangent.
                angle = (2 + dx / span if dy < 0 else -dx / span) if span > 0 else 4
                self.key[i - self.first[tail]] = angle
            self._sort(tail)

    def _sort_by_neighbours(self, start: int, stop: int) -> None:
        for tail in range(start, stop):
            rank = 0
            self.slot[tail] = 0
            while self.neighbours[self.cursor] >= 0:
                rank += 1
                self.slot[self.neighbours[self.cursor]] = rank
                self.cursor += 1
            self.cursor += 1
            for i in range(self.first[tail], self.first[tail + 1]):
                self.key[i - self.first[tail]] = self.slot[self.tail[self.darts[i] ^ 1]]
            self._sort(tail)

    def _sort(self, tail: int) -> None:
        """Shell-sort a fan by `key`, then by head, then so that parallel edges nest."""
        start = self.first[tail]
        degree = self.first[tail + 1] - start
        for i in range(degree):
            dart = self.darts[start + i]
            head = self.tail[dart ^ 1]
            self.tie[i] = head << 31 | (dart if tail <= head else dart ^ 0x7FFFFFFF)
        gap = 1
        while 8 * gap < degree:
            gap = 3 * gap + 1
        while gap > 0:
            for i in range(gap, degree):
                key, tie, hole = self.key[i], self.tie[i], i
                while hole >= gap and (
                    self.key[hole - gap] > key or (self.key[hole - gap] == key and self.tie[hole - gap] > tie)
                ):
                    self.key[hole], self.tie[hole] = self.key[hole - gap], self.tie[hole - gap]
                    hole -= gap
                self.key[hole], self.tie[hole] = key, tie
            gap //= 3
        for i in range(degree):
            dart = self.tie[i] & 0x7FFFFFFF
            self.darts[start + i] = dart if tail <= self.tie[i] >> 31 else dart ^ 0x7FFFFFFF
