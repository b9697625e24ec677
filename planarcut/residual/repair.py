"""A maximum flow that is kept while capacities change, and repaired by searches near each change.

It is kept as a pseudoflow with a cut. A vertex has an `excess`, which is negative for a deficit: its supply less its
demand, plus its net inflow. That of a terminal is ENDLESS. `value` is the supply less all the excess that is left, and
is a lower bound on the maximum flow. It is the maximum, and the cut is minimum, if three conditions hold:

    no deficit on the source's side, no excess on the sink's side, and no spare capacity from one to the other.

A change can break them only at its own edge. The remedy is to *gather*: a vertex on the source's side searches
backwards for excess and draws it in, and one on the sink's side does the same forwards for deficits. If it finds none,
all that it reached changes sides. Neither step breaks a condition elsewhere. Excess is never returned to the source,
so when a closed edge opens again, the flow that it lost is still waiting at its end.

The darts that leave x are a linked list from `first` through `after`, and the twin of dart d is d ^ 1.
"""

from typing import Any

import cython
import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.residual.graph import records
from planarcut.support.arrays import Array, Ints

ENDLESS = 1 << 62
_ENDLESS, _TOO_MUCH, _PLENTY, _LIMIT = ENDLESS, ENDLESS // 2, 4 * LIMIT, LIMIT  # as C variables
_LONG_SEARCH = 2000  # darts
DART = np.dtype([("head", np.int32), ("after", np.int32), ("spare", np.int64)])
NODE = np.dtype([("excess", np.int64), ("order", np.int64), ("first", np.int32), ("side", np.int32)])


class KeptFlow:
    """Starts from a maximum flow and its cut, with a length for each dart. There is `room` for that many more edges.

    A `side` of 1 is the source's. `scanned` counts the darts that searches have looked at. Once `overflowed` is set,
    some excess has outgrown 64 bits, and the object is useless.
    """

    def __init__(
        self, tail: Array, lengths: Array, flow: Array, excess: Array, side: Array, value: int, room: int = 0
    ) -> None:
        self.n, self.m, self.value = len(side), len(flow), value
        nodes = records(self.n, NODE)
        nodes["excess"], nodes["order"], nodes["first"], nodes["side"] = excess, -1, -1, side
        self.nodes: Any = nodes
        self._sides: Array = nodes["side"]
        self._use_darts(records(2 * (self.m + room), DART))
        self.lengths: Ints = np.append(lengths, np.zeros(2 * room, np.int64))
        self.pending: Ints = np.empty(self.m + room, np.int32)  # a stack of the edges that may break a condition
        self.is_pending: Ints = np.zeros(self.m + room, np.uint8)
        self.border: Ints = np.empty(self.m + room, np.int32)  # the edges between the sides, and some that once were
        self.in_border: Ints = np.zeros(self.m + room, np.uint8)
        self.queue: Ints = np.empty(self.n, np.int32)  # a search gives queue[i] the `order` stamp + i
        self.parent: Ints = np.empty(self.n, np.int32)  # and the dart along which flow passes between it and its parent
        self.waiting = self.listed = self.scanned = self.stamp = self.reached = 0
        self.overflowed = self.is_closed = False
        self._fill(tail, flow)

    def _use_darts(self, darts: Array) -> None:
        self.darts: Any = darts
        self._spare: Array = darts["spare"]

    def _fill(self, tail: Ints, flow: Ints) -> None:
        with cython.nogil:
            for edge in range(self.m):
                self._link(edge, tail[2 * edge], tail[2 * edge + 1])
                self.darts[2 * edge].spare = self.lengths[2 * edge] - flow[edge]
                self.darts[2 * edge + 1].spare = self.lengths[2 * edge + 1] + flow[edge]

    def _link(self, edge: int, x: int, y: int) -> None:
        self.darts[2 * edge].head, self.darts[2 * edge].after = y, self.nodes[x].first
        self.nodes[x].first = 2 * edge
        self.darts[2 * edge + 1].head, self.darts[2 * edge + 1].after = x, self.nodes[y].first
        self.nodes[y].first = 2 * edge + 1
        self._list_if_crossing(2 * edge)

    def add_edge(self, x: int, y: int) -> int:
        """Add an edge with no capacity, for which there must be room. Return its dart from x to y."""
        self._link(self.m, x, y)
        self.darts[2 * self.m].spare = self.darts[2 * self.m + 1].spare = 0
        self.m += 1
        return 2 * self.m - 2

    def resize(self, dart: int, length: int) -> None:
        """Give a dart another length, and take back any flow that no longer fits."""
        spare = self.darts[dart].spare + length - self.lengths[dart]
        self.darts[dart].spare, self.lengths[dart] = spare, length
        if spare < 0:
            self._push(dart, spare)
        if not self.is_pending[dart >> 1]:
            self.is_pending[dart >> 1], self.pending[self.waiting] = True, dart >> 1
            self.waiting += 1

    def repair(self, steps: int) -> bool:
        """Scan about `steps` more darts. Return whether the flow is maximum, has reached LIMIT or has overflowed."""
        with cython.nogil:
            done = self._repair(self.scanned + steps)
        return done

    def _repair(self, stop: int) -> bool:
        while self.waiting and self.value < _LIMIT and not self.overflowed:
            if self.scanned >= stop:
                return False
            dart = 2 * self.pending[self.waiting - 1]
            self.scanned += 1
            if not (self._mend(dart) or self._mend(dart + 1)):
                self.is_pending[dart >> 1] = False
                self.waiting -= 1
        return True

    def _mend(self, dart: int) -> bool:
        """Take one step towards restoring the conditions at a dart and its tail. Return False if they hold."""
        x, y = self.darts[dart ^ 1].head, self.darts[dart].head
        excess, deficit, spare = self.nodes[x].excess, -self.nodes[y].excess, self.darts[dart].spare
        if spare > 0 and self.nodes[x].side > self.nodes[y].side:
            if excess > 0 and deficit > 0:
                self._push(dart, min(spare, excess, deficit))
            elif excess > 0:
                self._gather(y, min(spare, excess) - deficit, _ENDLESS)
            elif deficit > 0:
                self._gather(x, min(spare, deficit) - excess, _ENDLESS)
            else:  # either search may settle it, so they take turns
                budget = 64
                while not (self._gather(x, spare - excess, budget) or self._gather(y, spare - deficit, budget)):
                    budget *= 4
        elif excess < 0 if self.nodes[x].side else excess > 0:
            self._gather(x, max(excess, -excess), _ENDLESS)
        else:
            return False
        return True

    def _gather(self, root: int, need: int, budget: int) -> bool:
        """Draw to the root, or else move all that it reaches to the other side. Return False if the budget ran out."""
        side, before = self.nodes[root].side, self.scanned
        if self._search(root, need, budget, 1, 0):
            self._wave(side, 16 * min(need, _LIMIT >> 4), self.scanned - before)  # a surplus serves the next change
            return True
        if self.is_closed:
            for i in range(self.reached):
                self.nodes[self.queue[i]].side = 1 - side
            for i in range(self.reached):
                self._list_border(self.queue[i])
        return self.is_closed

    def _search(self, root: int, need: int, budget: int, least: int, extra: int) -> bool:
        """Search breadth first within the root's side, along darts with `least` to spare. Return whether it found any.

        After its first find it goes on for as long again, and for `extra` darts more. It stops sooner once it has found
        `need`. A long search then still goes a quarter further: some of the find may not get through to the root, and
        a second search would cost more. A terminal ends the search at once.

        The vertices that it `reached` are left in the queue. `is_closed` says that it ran out of vertices.
        """
        side, base = self.nodes[root].side, self.stamp
        sign = 2 * side - 1
        self.nodes[root].order, self.queue[0] = base, root
        front, count, found, work = 0, 1, 0, 0
        while front < count and work < budget:
            dart = self.nodes[self.queue[front]].first
            while dart >= 0 and work < budget:
                work += 1
                y = self.darts[dart].head
                if self.darts[dart ^ side].spare >= least and self.nodes[y].order < base and self.nodes[y].side == side:
                    self.nodes[y].order, self.queue[count], self.parent[count] = base + count, y, dart ^ side
                    count += 1
                    if sign * self.nodes[y].excess > 0:
                        found = min(found + sign * self.nodes[y].excess, _TOO_MUCH)
                        more = work + 64 + extra if found < need else work // 4 if work > _LONG_SEARCH else 0
                        budget = min(budget, work + more) if found < _TOO_MUCH else 0
                dart = self.darts[dart].after
            front += dart < 0
        self.scanned += work
        self.stamp, self.reached, self.is_closed = base + count, count, front == count
        return found > 0

    def _wave(self, side: int, most: int, work: int) -> None:
        """From the last vertex of the search to the first, let each pass up to `most` to those found before it.

        A vertex looks at no more of its darts than the search's `work`, as it may be a hub that was only touched. No
        distance from the root falls, and a vertex that cannot pass on what it should has filled a dart towards the
        root. So the number of waves is polynomial, whatever the capacities.
        """
        sign, base = 2 * side - 1, self.stamp - self.reached
        for i in range(self.reached - 1, 0, -1):
            x = self.queue[i]
            left = min(sign * self.nodes[x].excess, most)
            if left <= 0:
                continue
            left -= self._pass(self.parent[i], side, left)
            dart, stop = self.nodes[x].first, self.scanned + work
            while left > 0 and dart >= 0 and self.scanned < stop:
                if base <= self.nodes[self.darts[dart].head].order < base + i:
                    left -= self._pass(dart ^ side ^ 1, side, left)
                dart = self.darts[dart].after
                self.scanned += 1

    def _pass(self, dart: int, side: int, most: int) -> int:
        """Push up to `most`, and return how much. A vertex that holds more than anyone needs is given no more."""
        if (2 * side - 1) * self.nodes[self.darts[dart ^ side ^ 1].head].excess > _PLENTY:
            return 0
        amount = min(most, self.darts[dart].spare)
        self._push(dart, amount)
        return amount

    def _push(self, dart: int, amount: int) -> None:
        self.darts[dart].spare -= amount
        self.darts[dart ^ 1].spare += amount
        self._add(self.darts[dart ^ 1].head, -amount)
        self._add(self.darts[dart].head, amount)

    def _add(self, x: int, amount: int) -> None:
        old = self.nodes[x].excess
        if -_TOO_MUCH < self.value < _TOO_MUCH:
            self.value -= max(old + amount, 0) - max(old, 0)
        else:
            self.overflowed = True
        if -_TOO_MUCH < old + amount < _TOO_MUCH:
            self.nodes[x].excess = old + amount
        elif -_ENDLESS < old < _ENDLESS:
            self.overflowed = True

    def _list_border(self, x: int) -> None:
        dart = self.nodes[x].first
        while dart >= 0:
            self._list_if_crossing(dart)
            dart = self.darts[dart].after

    def _list_if_crossing(self, dart: int) -> None:
        x, y = self.darts[dart ^ 1].head, self.darts[dart].head
        if self.nodes[x].side != self.nodes[y].side and not self.in_border[dart >> 1]:
            self.in_border[dart >> 1], self.border[self.listed] = True, dart >> 1
            self.listed += 1

    # The cut of a flow that has been repaired

    def cut(self) -> Array:
        """Return all darts that leave the source's side, in amortised time linear in their number."""
        darts: Ints = np.empty(self.listed, np.int32)
        count = 0
        for i in range(self.listed):
            dart = 2 * self.border[i]
            side = self.nodes[self.darts[dart].head].side
            if side == self.nodes[self.darts[dart + 1].head].side:
                self.in_border[dart >> 1] = False
            else:
                self.border[count], darts[count] = dart >> 1, dart + side
                count += 1
        self.listed = count
        return np.asarray(darts)[:count]

    def sides(self) -> Array:
        """Return a mask of the source's side."""
        return self._sides.astype(np.bool_)

    def spare(self) -> Array:
        """Return the residual capacity of each dart."""
        return self._spare[: 2 * self.m].copy()

    def shrink(self, side: int) -> None:
        """Move to the minimum cut that has the fewest vertices on one side. This takes linear time."""
        sign, front, count = 2 * side - 1, 0, 0
        with cython.nogil:
            for x in range(self.n):
                self.nodes[x].side = side if sign * self.nodes[x].excess > 0 else 1 - side
                if self.nodes[x].side == side:
                    self.queue[count] = x
                    count += 1
            while front < count:
                dart = self.nodes[self.queue[front]].first
                front += 1
                while dart >= 0:
                    y = self.darts[dart].head
                    if self.darts[dart ^ side ^ 1].spare > 0 and self.nodes[y].side != side:
                        self.nodes[y].side, self.queue[count] = side, y
                        count += 1
                    dart = self.darts[dart].after
            for front in range(count):
                self._list_border(self.queue[front])


class Trials:
    """Makes one change after another to a flow, notes the value, and takes the change back.

    Taking back is repaired only together with the next change. So along a corridor the cut moves on from one edge to
    the next, and does not return in between. A trial is given up after `patience` scans.
    """

    def __init__(self, flow: KeptFlow, lengths: Array, patience: int) -> None:
        self.flow, self.patience, self.deadline = flow, patience, -1  # no deadline means that no trial is under way
        self.usual: Ints = lengths

    def run(self, first: Ints, darts: Ints, length: int, values: Ints, at: int, steps: int) -> int:
        """Go on from trial `at` for about `steps` scans. Return the next trial.

        Trial i gives darts[first[i]:first[i + 1]] this length. If it is given up, values[i] is -1, and it is the last
        that this object can make.
        """
        flow = self.flow
        stop = flow.scanned + steps
        with cython.nogil:
            while at < len(values) and flow.scanned < stop:
                if self.deadline < 0:
                    self.deadline = flow.scanned + self.patience
                    for i in range(first[at], first[at + 1]):
                        flow.resize(darts[i], length)
                done = flow._repair(min(stop, self.deadline))
                if flow.overflowed or (not done and flow.scanned >= self.deadline):
                    values[at], stop = -1, 0
                    at += 1
                elif done:
                    values[at], self.deadline = flow.value, -1
                    for i in range(first[at], first[at + 1]):
                        flow.resize(darts[i], self.usual[darts[i]])
                    at += 1
        return at
