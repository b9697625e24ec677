"""The kernels of the global cut: contracting heavy edges, and letting every vertex join one sink."""

import cython
import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.residual.growth import OWN_SIDE, PAUSED, SENT, GrowingSink
from planarcut.support.arrays import Array, Ints

_LIMIT, _SENT, _PAUSED, _OWN_SIDE = LIMIT, SENT, PAUSED, OWN_SIDE  # as C variables


def degrees(n: int, tail: Ints, forward: Ints, backward: Ints) -> Array:
    """Return the total length of the darts that leave each vertex, capped at LIMIT. Loops do not count."""
    totals = np.zeros(n, np.int64)
    total: Ints = totals
    with cython.nogil:
        for edge in range(len(forward)):
            u, v = tail[2 * edge], tail[2 * edge + 1]
            if u != v:
                total[u] = min(total[u] + forward[edge], _LIMIT)
                total[v] = min(total[v] + backward[edge], _LIMIT)
    return totals


def heavy_components(n: int, tail: Ints, forward: Ints, backward: Ints, least: int) -> tuple[Array, int]:
    """Number the components of the edges that have length `least` both ways. Return each vertex's, and their count."""
    numbers = np.arange(n, dtype=np.int32)
    above: Ints = numbers
    count = 0
    with cython.nogil:
        for edge in range(len(forward)):
            if forward[edge] >= least and backward[edge] >= least:
                x, y = tail[2 * edge], tail[2 * edge + 1]
                while above[x] != above[y]:  # Rem's algorithm, in which a parent has the lower number
                    if above[x] < above[y]:
                        x, y = y, x
                    onward = above[x]
                    above[x] = above[y]
                    x = onward
        for x in range(n):
            if above[x] == x:
                above[x] = count
                count += 1
            else:
                above[x] = above[above[x]]
    return numbers, count


class LightestCut(GrowingSink):
    """Looks for a set without hubs[0] whose leaving darts have a `length` below `bound`.

    Each vertex in turn sends the best length so far to those before it. The first vertex of a lighter set cannot, and
    so finds it. The `hubs` go first. No single vertex may be lighter than the bound.
    """

    def __init__(self, n: int, tail: Array, lengths: Array, bound: int, hubs: Array) -> None:
        super().__init__(n, tail, lengths)
        self.order: Ints = np.empty(n, np.int32)  # the vertices that have joined
        # The best set is listed[:size] if `outside` is 0. Otherwise it is all but those and order[:outside].
        self.listed: Ints = np.empty(n, np.int32)
        self.n, self.length, self.done, self.size, self.outside = n, bound, 0, 0, 0
        self.hubs: Ints = hubs
        self.lowest, self.root = 0, self.hubs[0]
        self.current = self._admit(self.root)

    def run(self, steps: int) -> bool:
        """Scan about `steps` more darts. Return whether `length` is final."""
        stop = self.flow.scanned + steps
        with cython.nogil:
            while self.done < self.n and self.length > 0:
                demand = 0 if self._leans_on_sink(self.current) else self.length
                outcome = self._send(self.current, demand, self.root, self.start, stop)
                if outcome == _PAUSED:
                    return False
                if outcome != _SENT:
                    self.length, self.size = -self.flow.nodes[self.current].excess, self.flow.reached
                    self.outside = 0 if outcome == _OWN_SIDE else self.done
                    for i in range(self.size):
                        self.listed[i] = self.flow.queue[i]
                self.current = self._admit(self.current)
        return True

    def _leans_on_sink(self, x: int) -> bool:
        """Padberg and Rinaldi's test. If it holds, a set with x is no lighter than without, so x need send nothing."""
        towards, away, dart = 0, 0, self.flow.nodes[x].first
        while dart >= 0:
            if self._has_joined(self.flow.darts[dart].head):
                towards = min(towards + self.flow.lengths[dart], _LIMIT)
            else:
                away = min(away + self.flow.lengths[dart ^ 1], _LIMIT + 1)
            dart = self.flow.darts[dart].after
        return towards >= away

    def _admit(self, x: int) -> int:
        """Let x join, and return the next vertex: its neighbour with the greatest deficit, or the latest holder."""
        if self._join(x, self.root) and x != self.root:
            self._release(x)
        self.order[self.done], self.start = x, self.flow.scanned
        self.done += 1
        if self.done < len(self.hubs) and not self._has_joined(self.hubs[self.done]):
            return self.hubs[self.done]
        best, most, dart = -1, 0, self.flow.nodes[x].first
        while dart >= 0:
            y = self.flow.darts[dart].head
            if -self.flow.nodes[y].excess > most and not self._has_joined(y):
                best, most = y, -self.flow.nodes[y].excess
            dart = self.flow.darts[dart].after
        if best < 0 and not self._has_joined(self.after[self.root]):
            best = self.after[self.root]
        while best < 0 and self.lowest < self.n:
            best = -1 if self._has_joined(self.lowest) else self.lowest
            self.lowest += 1
        return best

    def side(self) -> Array:
        """Return a mask of the best set, once one below the bound has been found."""
        side = np.zeros(self.n, np.bool_)
        side[np.asarray(self.listed)[: self.size]] = side[np.asarray(self.order)[: self.outside]] = True
        return ~side if self.outside else side
