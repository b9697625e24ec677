"""Cuts between one vertex after another and a sink that each then joins, on one kept flow. The idea is Hao and Orlin's.

A vertex that joins the sink fills every dart into it, which leaves deficits at its neighbours. The next vertex draws
deficits to itself, as `repair.py` does, until it has its demand. The flow is never taken back. So where every cut needs
a flow along a stripe or round a ring, the first vertex pays for it and the others move only its end.

A vertex is *blocked* if it can reach no more deficits. What it has is then the length of a minimum cut. Both sides of
that cut are searched for in turn, so listing one costs little more than the smaller. The sink's side is searched from
the *holders*, which are a ring of all vertices that may have a deficit. Each component has a ring of its own.
"""

from typing import Any

import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.residual.repair import ENDLESS, KeptFlow
from planarcut.support.arrays import Array, Ints

SENT, PAUSED, OWN_SIDE, SINK_SIDE = range(4)
_SENT, _PAUSED, _OWN_SIDE, _SINK_SIDE, _JOINED, _LIMIT = SENT, PAUSED, OWN_SIDE, SINK_SIDE, -ENDLESS, LIMIT  # in C
_FIRST_BUDGET = 256  # darts that a search may scan before the sink's side is tried too


class GrowingSink:
    """A graph of n vertices, with a length for each dart. A vertex that has joined has an endless deficit."""

    def __init__(self, n: int, tail: Array, lengths: Array) -> None:
        nothing = np.zeros(n, np.int64)
        self.flow: Any = KeptFlow(tail, lengths, np.zeros(len(tail) // 2, np.int64), nothing, nothing, 0)
        self.after: Ints = np.arange(n, dtype=np.int32)  # a vertex that is in no ring follows itself
        self.before: Ints = np.arange(n, dtype=np.int32)
        self.label: Ints = np.empty(n, np.int32)  # for `_go_round`, indexed by position in the flow's queue
        self.active: Ints = np.empty(n, np.int32)  # its circular queue of those positions
        self.usual = 0  # a first budget for the next vertex, from what the last one spent; 0 after a block or a pause

    def _has_joined(self, x: int) -> bool:
        return bool(self.flow.nodes[x].excess == _JOINED)

    def _hold(self, x: int, ring: int) -> None:
        """Put x in the ring of the holder `ring`, next to it, unless it is there."""
        if self.after[x] == x and x != ring:
            self.after[x], self.before[x] = self.after[ring], ring
            self.before[self.after[ring]] = x
            self.after[ring] = x

    def _release(self, x: int) -> None:
        self.after[self.before[x]] = self.after[x]
        self.before[self.after[x]] = self.before[x]
        self.after[x] = self.before[x] = x

    def _join(self, x: int, ring: int) -> bool:
        """Let x join the sink. Return whether all darts into it are full; only a huge deficit can prevent that."""
        self.flow.nodes[x].excess, dart, full = _JOINED, self.flow.nodes[x].first, True
        self._hold(x, ring)
        while dart >= 0:
            y = self.flow.darts[dart].head
            if self.flow.darts[dart ^ 1].spare > 0 and not self._has_joined(y):
                if not self.flow._pass(dart ^ 1, 0, 2 * _LIMIT):
                    full = False
                self._hold(y, ring)
            dart = self.flow.darts[dart].after
        return full

    def _send(self, x: int, demand: int, ring: int, start: int, stop: int) -> int:
        """Draw deficits to x until it has `demand`, or is blocked. The flow's queue then has the side that is returned.

        It pauses once the flow has scanned `stop` darts in all. It had scanned `start` when x first began.

        Where the nearest deficits come only in trickles, it also searches along the darts that could carry an eighth of
        what is missing. It tries that ever more rarely while it gains little.
        """
        least_budget, self.usual = max(_FIRST_BUDGET, self.usual), 0
        budget, rounds, wide_at = max(least_budget, (self.flow.scanned - start) // 2), 0, 1
        self._take_adjacent(x, demand, ring)
        while demand + self.flow.nodes[x].excess > 0:
            if self.flow.scanned >= stop:
                return _PAUSED
            need, spent = demand + self.flow.nodes[x].excess, self.flow.scanned - start
            if rounds >= wide_at and need >= 16:
                self._draw(x, demand, ring, spent, need // 8, spent // 4)
                if demand + self.flow.nodes[x].excess >= need - need // 16:
                    wide_at = 2 * rounds
            elif budget > least_budget and self._sink_side(x, ring, budget // 32):
                return _SINK_SIDE
            elif self._draw(x, demand, ring, budget, 1, spent // 4):
                rounds, budget = rounds + 1, max(budget, spent)
            elif self.flow.is_closed:
                return _OWN_SIDE
            else:
                budget *= 16
        self.usual = min(2 * (self.flow.scanned - start), 16 * _FIRST_BUDGET)
        return _SENT

    def _take_adjacent(self, x: int, demand: int, ring: int) -> None:
        """If x is short, take the deficits that its neighbours can pass directly. In a dense graph that usually does.

        A wave would also pile the remaining deficits on a few neighbours, so the next vertex would have to search far.
        """
        dart = self.flow.nodes[x].first if demand + self.flow.nodes[x].excess > 0 else -1
        while dart >= 0:
            y = self.flow.darts[dart].head
            if self.flow.nodes[y].excess < 0 and self.flow.darts[dart].spare > 0 and y != x:
                self.flow._pass(dart, 0, -self.flow.nodes[y].excess)
                self._hold(x, ring)
            dart, self.flow.scanned = self.flow.darts[dart].after, self.flow.scanned + 1

    def _draw(self, x: int, demand: int, ring: int, budget: int, least: int, extra: int) -> bool:
        """Make one search of the flow's, and draw to x all that it finds and that can come. Return if it found any."""
        before = self.flow.scanned
        if not self.flow._search(x, demand + self.flow.nodes[x].excess, budget, least, extra):
            return False
        self.flow._wave(0, _LIMIT, self.flow.scanned - before)
        if demand + self.flow.nodes[x].excess > 0:
            self._go_round(x, demand, 3 * (self.flow.scanned - before) // 4)
        for i in range(self.flow.reached):
            if self.flow.nodes[self.flow.queue[i]].excess < 0:
                self._hold(self.flow.queue[i], ring)
        return True

    def _go_round(self, root: int, demand: int, budget: int) -> None:
        """Move on the deficits that a wave left stuck, by push and relabel among the vertices of its search."""
        count, work, size, front = self.flow.reached, 0, 0, 0
        base, self.label[0] = self.flow.stamp - count, 0
        for i in range(1, count):
            self.label[i] = self.label[self.flow.nodes[self.flow.darts[self.flow.parent[i] ^ 1].head].order - base] + 1
        for i in range(count - 1, 0, -1):
            if _JOINED < self.flow.nodes[self.flow.queue[i]].excess < 0:
                self.active[size] = i
                size += 1
        while size and work < budget and demand + self.flow.nodes[root].excess > 0:
            i, front, size = self.active[front], front + 1 if front + 1 < count else 0, size - 1
            x, lowest = self.flow.queue[i], count
            dart = self.flow.nodes[x].first
            while dart >= 0 and self.flow.nodes[x].excess < 0 and work < budget:
                y, work = self.flow.darts[dart].head, work + 1
                j = self.flow.nodes[y].order - base
                if j >= 0 and self.flow.darts[dart ^ 1].spare > 0:
                    if self.label[j] < self.label[i]:
                        was_idle = j > 0 and self.flow.nodes[y].excess == 0
                        self.flow._pass(dart ^ 1, 0, -self.flow.nodes[x].excess)
                        if was_idle:
                            self.active[front + size - count * (front + size >= count)] = j
                            size += 1
                    else:
                        lowest = min(lowest, self.label[j])
                dart = self.flow.darts[dart].after
            if self.flow.nodes[x].excess < 0 and lowest < count:
                self.label[i], self.active[front + size - count * (front + size >= count)] = lowest + 1, i
                size += 1
        self.flow.scanned += work

    def _sink_side(self, x: int, ring: int, budget: int) -> bool:
        """List all that can reach a deficit other than x's. Return False if x is among them, or the budget ran out."""
        base, count, front, work, y = self.flow.stamp, 0, 0, 0, ring
        while work < budget and (y != ring or work == 0):
            holder, y, work = y, self.after[y], work + 1
            if self.flow.nodes[holder].excess < 0 and holder != x:
                self.flow.nodes[holder].order, self.flow.queue[count] = base, holder
                count += 1
            else:
                self._release(holder)
        while front < count and work < budget:
            dart = self.flow.nodes[self.flow.queue[front]].first
            while dart >= 0 and work < budget:
                y, work = self.flow.darts[dart].head, work + 1
                if self.flow.darts[dart ^ 1].spare > 0 and self.flow.nodes[y].order < base:
                    self.flow.nodes[y].order, self.flow.queue[count] = base, y
                    count += 1
                    budget *= y != x
                dart = self.flow.darts[dart].after
            front += dart < 0
        self.flow.stamp, self.flow.scanned, self.flow.reached = base + 1, self.flow.scanned + work, count
        self._hold(x, ring)
        return front == count
