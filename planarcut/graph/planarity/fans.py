"""Groups the darts of a multigraph by tail, and sorts each group by angle.

The fan of a vertex is the darts that leave it. Within a sorted fan, parallel edges are consecutive, by rising id
at their lower end and by falling id at the other, so that they nest. The two darts of a loop are consecutive.
"""

from functools import partial

import cython
import numpy as np

from planarcut.errors import InputError
from planarcut.support.arrays import Array, Floats, Ints, empty, zeros
from planarcut.support.threads import at_once, batches, in_halves

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch


def group_darts(n: int, tail: Ints, heads: Array | None = None) -> tuple[Array, Array]:
    """Return `first` and `darts`: the fan of x is darts[first[x]:first[x + 1]], in ascending order.

    `heads`, if given, gets the head of each of `darts`.
    """
    darts, size = empty(len(tail), np.int32), len(tail)
    counts = in_halves(partial(_count, n, tail), size)
    early: Ints = counts[0]
    late: Ints = counts[len(counts) - 1]
    halved, total = len(counts) - 1, 0
    with cython.nogil:
        for i in range(1, n + 1):
            before, after = halved * early[i], late[i]
            early[i] = total
            late[i] = total + before
            total += before + after
    place = partial(_place, tail, darts, heads)
    if halved:
        at_once(partial(place, early, 0, size // 2), partial(place, late, size // 2, size), size)
    else:
        place(late, 0, size)
    return counts[halved], darts


def _count(n: int, tail: Ints, start: int, stop: int) -> Array:
    """Count those of some darts that leave each vertex x, at position x + 1."""
    counts = zeros(n + 1, np.int32)
    count: Ints = counts
    for low, high in batches(stop - start):
        with cython.nogil:
            for dart in range(start + low, start + high):
                prefetch(cython.address(count[0]), tail[min(dart + 32, stop - 1)])
                count[tail[dart] + 1] += 1
    return counts


def _place(tail: Ints, darts: Ints, heads: Ints | None, cursor: Ints, start: int, stop: int) -> None:
    """Write each of some darts at cursor[its tail + 1], and advance that."""
    for low, high in batches(stop - start):
        with cython.nogil:
            for dart in range(start + low, start + high):
                prefetch(cython.address(cursor[0]), tail[min(dart + 64, stop - 1)])
                ahead, at = cursor[tail[min(dart + 24, stop - 1)] + 1], cursor[tail[dart] + 1]
                prefetch(cython.address(darts[0]), ahead)
                cursor[tail[dart] + 1], darts[at] = at + 1, dart
                if heads is not None:
                    prefetch(cython.address(heads[0]), ahead)
                    heads[at] = tail[dart ^ 1]


class Fans:
    """The darts grouped by tail: the fan of x is darts[first[x]:first[x + 1]]."""

    def __init__(self, n: int, u: Array, v: Array) -> None:
        if len(u) != len(v) or (len(u) and not 0 <= min(u.min(), v.min()) <= max(u.max(), v.max()) < n):
            raise InputError(f"u and v must be equally long and hold vertices from 0 to {n - 1}")
        tail = np.empty(2 * len(u), np.int32)
        tail[0::2], tail[1::2] = u, v
        self.n = n
        self.tail: Ints = tail
        first, darts = group_darts(n, tail)
        self.first: Ints = first
        self.darts: Ints = darts
        self.key: Floats = np.empty(np.diff(first).max(initial=0), np.float64)
        self.tie: Ints = np.empty(len(self.key), np.int64)

    def simple_edges(self) -> Array:
        """Return one edge for each pair of distinct neighbours."""
        simple = np.zeros(len(self.tail) // 2, np.uint8)
        self.simple: Ints = simple
        self.met_from: Ints = np.full(self.n, -1, np.int32)
        for start, stop in batches(self.n):
            with cython.nogil:
                self._mark_simple(start, stop)
        return np.flatnonzero(simple)

    def by_angle(self, coordinates: Array) -> Array:
        """Return the rotation in which edges are straight lines. `coordinates` is n by 2."""
        self.xy: Floats = np.ascontiguousarray(coordinates, np.float64).reshape(2 * self.n)
        for start, stop in batches(self.n):
            with cython.nogil:
                self._sort_by_angle(start, stop)
        return np.asarray(self.darts)

    def _mark_simple(self, start: int, stop: int) -> None:
        for tail in range(start, stop):
            for i in range(self.first[tail], self.first[tail + 1]):
                head = self.tail[self.darts[i] ^ 1]
                if head > tail and self.met_from[head] != tail:
                    self.met_from[head] = tail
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
