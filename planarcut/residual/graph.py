"""The residual graph of a pseudoflow: a flow within the capacities that need not be conserved.

Every dart that leaves a source or enters a sink is saturated from the start and stays so. Terminals therefore have
no arcs, and appear only in their neighbours' `excess`, which is negative for a deficit. The arcs of vertex x are
first[x] to first[x + 1] - 1. An arc has a `head`, a residual capacity `spare`, and a `twin`, which is its reverse arc.
"""

from typing import Any

import cython
import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.graph.problem import INNER, SINK, SOURCE
from planarcut.support.arrays import Array, Ints, empty

MOST_EXCESS = 1 << 62
_INNER, _SOURCE, _SINK, _LIMIT, _MOST_EXCESS = INNER, SOURCE, SINK, LIMIT, MOST_EXCESS  # as C variables
ARC = np.dtype([("head", np.int32), ("twin", np.int32), ("spare", np.int64)])
CACHE_LINE = 64  # bytes
ALIGNED_FROM = 1 << 20  # bytes. Records are aligned to cache lines unless they all fit in the cache


def records(count: int, fields: np.dtype[Any]) -> Array:
    """Allocate records, which a kernel reads as the struct of its .pxd."""
    made: Array
    if count * fields.itemsize < ALIGNED_FROM:
        made = np.empty(count, fields)
    else:
        space = empty(count * fields.itemsize + CACHE_LINE, np.uint8)
        made = np.ndarray(count, fields, space, -space.ctypes.data % CACHE_LINE)
    return made if cython.compiled else made.view(np.recarray)


class Residual:
    """Edge e can carry forward[e] from tail[2e] to tail[2e + 1], and backward[e] the other way.

    `terminal_darts` lists the darts to saturate. None is given more than `most`, which is below LIMIT only if their sum
    would overflow. A vertex `is_settled` once no excess can pass through it on the way to a deficit.
    """

    def __init__(self, tail: Array, forward: Array, backward: Array, role: Array) -> None:
        self.tail: Ints = tail
        self.forward: Ints = forward
        self.backward: Ints = backward
        self.role: Ints = role
        self.n, self.m, self.is_reversed = len(role), len(tail) // 2, False
        self.first: Ints = np.zeros(self.n + 2, np.int32)
        self.excess: Ints = np.zeros(self.n, np.int64)
        self.is_settled: Ints = np.zeros(self.n, np.uint8)
        self.queue: Ints = np.empty(self.n, np.int32)  # workspace for any search
        listed = np.empty(self.m, np.int32)
        self.terminal_darts: Ints = listed[: self._count(listed)].copy()
        self.arcs: Any = records(self.first[self.n + 1], ARC)
        self._fill()

    def _count(self, listed: Ints) -> int:
        """Leave the start of x's arcs in first[x + 1], and list the terminals' darts."""
        count, total = 0, 0
        with cython.nogil:
            for edge in range(self.m):
                x, y = self.tail[2 * edge], self.tail[2 * edge + 1]
                if self._has_arcs(x, y):
                    self.first[x + 2] += 1
                    self.first[y + 2] += 1
                elif self.role[x] != self.role[y]:
                    listed[count] = 2 * edge + (self.role[x] == _SINK or self.role[y] == _SOURCE)
                    total = min(total + self._length(listed[count]), _MOST_EXCESS)
                    count += 1
            for x in range(self.n):
                self.first[x + 2] += self.first[x + 1]
        self.most = _LIMIT if total < _MOST_EXCESS else _MOST_EXCESS // count
        return count

    def _has_arcs(self, x: int, y: int) -> bool:
        return x != y and self.role[x] | self.role[y] == _INNER

    def _length(self, dart: int) -> int:
        return self.backward[dart >> 1] if dart & 1 else self.forward[dart >> 1]

    def _fill(self) -> None:
        with cython.nogil:
            for edge in range(self.m):
                x, y = self.tail[2 * edge], self.tail[2 * edge + 1]
                if self._has_arcs(x, y):
                    out, back = self.first[x + 1], self.first[y + 1]
                    self.first[x + 1], self.first[y + 1] = out + 1, back + 1
                    self.arcs[out].head, self.arcs[out].twin, self.arcs[out].spare = y, back, self.forward[edge]
                    self.arcs[back].head, self.arcs[back].twin, self.arcs[back].spare = x, out, self.backward[edge]

    def saturate(self) -> int:
        """Saturate the terminals' darts, and return how much leaves the sources."""
        total = 0
        for i in range(len(self.terminal_darts)):
            dart = self.terminal_darts[i]
            x, y, amount = self.tail[dart], self.tail[dart ^ 1], min(self._length(dart), self.most)
            if self.role[x] == _INNER:
                self.excess[x] -= amount
            else:
                total += amount
            if self.role[y] == _INNER:
                self.excess[y] += amount
        return total

    def stranded(self) -> int:
        """Return the sum of the excesses, as they are when the graph is not reversed."""
        total, sign = 0, -1 if self.is_reversed else 1
        for x in range(self.n):
            total += max(sign * self.excess[x], 0)
        return total

    def push(self, arc: int, amount: int) -> None:
        twin = self.arcs[arc].twin
        self.arcs[arc].spare -= amount
        self.arcs[twin].spare += amount
        self.excess[self.arcs[twin].head] -= amount
        self.excess[self.arcs[arc].head] += amount

    def send(self, flow: Ints) -> None:
        """Send flow[e] along each edge that has arcs."""
        cursor: Ints = np.array(self.first)
        with cython.nogil:
            for edge in range(self.m):
                x, y = self.tail[2 * edge], self.tail[2 * edge + 1]
                if self._has_arcs(x, y):
                    self.push(cursor[x], flow[edge])
                    cursor[x] += 1
                    cursor[y] += 1

    def read_flow(self, flow: Ints) -> None:
        """Write what each edge carries into an array of zeros. The graph is no longer reversed afterwards."""
        if self.is_reversed:
            self.reverse()
        cursor: Ints = np.array(self.first)
        with cython.nogil:
            for edge in range(self.m):
                x, y = self.tail[2 * edge], self.tail[2 * edge + 1]
                if self._has_arcs(x, y):
                    flow[edge] = self.forward[edge] - self.arcs[cursor[x]].spare
                    cursor[x] += 1
                    cursor[y] += 1
            for i in range(len(self.terminal_darts)):
                dart = self.terminal_darts[i]
                flow[dart >> 1] = (1 - 2 * (dart & 1)) * min(self._length(dart), self.most)

    def reverse(self) -> None:
        """Reverse every arc, and exchange excess with deficit."""
        self.is_reversed = not self.is_reversed
        with cython.nogil:
            for x in range(self.n):
                self.excess[x] = -self.excess[x]
            for arc in range(len(self.arcs)):
                # The earlier arc of a pair is exchanged with itself, which avoids an unpredictable branch.
                other = min(arc, self.arcs[arc].twin)
                self.arcs[arc].spare, self.arcs[other].spare = self.arcs[other].spare, self.arcs[arc].spare

    def flood(self, backwards: bool, reached: Ints) -> None:
        """Mark all that an excess can reach or, going `backwards`, all that can reach a deficit."""
        backwards = backwards != self.is_reversed
        with cython.nogil:
            for seed in range(self.n):
                if (self.excess[seed] >= 0 if backwards else self.excess[seed] <= 0) or reached[seed]:
                    continue
                reached[seed], self.queue[0], depth = 1, seed, 1
                while depth:
                    depth -= 1
                    x = self.queue[depth]
                    for arc in range(self.first[x], self.first[x + 1]):
                        y = self.arcs[arc].head
                        if not reached[y] and self.arcs[self.arcs[arc].twin if backwards else arc].spare > 0:
                            reached[y], self.queue[depth] = 1, y
                            depth += 1
