"""The checker's own flows, between classes of vertices that start alone and are merged by `join`.

Each class is contracted to one node. A flow between two classes becomes a circulation once they are merged, and a
circulation changes the capacity of no cut. So no flow is ever taken back, and a long way round is found only once.

A node's darts are a circular list that ends at `last`. A search turns the list as it goes, drops the darts within a
class, and merges parallel ones. It scans a node only a few darts at a time, so that a hub cannot hold it up.
"""

import numpy as np

from planarcut.support.arrays import Array, Ints

ROUTED, BLOCKED, TOO_SLOW = 0, 1, 2
MOST = 10**18  # no length or demand is greater
_MOST, _AT_A_TIME = MOST, 8


class Router:
    """Edge e has the darts 2e and 2e + 1, and dart d leaves tail[d]. Call `reset` before any `route`."""

    def __init__(self, n: int, tail: Array, directed: bool) -> None:
        self.tail: Ints = tail
        self.leader: Ints = np.arange(n, dtype=np.int32)
        self.size: Ints = np.zeros(n, np.int32)  # how many darts a node has
        self.last: Ints = np.empty(n, np.int32)
        self.after: Ints = np.empty(len(tail), np.int32)
        # A search is a tree. Each step of it has a node, the dart into that, its parent step, and two counts.
        self.step_of: Ints = np.zeros(n, np.int32)
        self.node: Ints = np.empty(n + len(tail), np.int32)
        self.entry: Ints = np.empty(n + len(tail), np.int32)
        self.parent: Ints = np.empty(n + len(tail), np.int32)
        self.unseen: Ints = np.empty(n + len(tail), np.int32)
        self.amount: Ints = np.empty(n + len(tail), np.int64)
        self.queue: Ints = np.empty(1 << n.bit_length(), np.int32)
        self.directed, self.wrap, self.is_closed = directed, len(self.queue) - 1, False
        self.count = self.leaves = self.way = self.scanned = 0

    def reset(self, lengths: Array) -> None:
        """Start again from no flow, with a length for each dart. The array is overwritten. The classes stay."""
        self.room: Ints = lengths
        for x in range(len(self.size)):
            self.size[x] = 0
        for dart in range(len(self.tail)):
            self.after[dart] = dart
            self._append(self.find(self.tail[dart]), dart, 1)

    def _append(self, x: int, last: int, count: int) -> None:
        if self.size[x]:
            self.after[last], self.after[self.last[x]] = self.after[self.last[x]], self.after[last]
        self.last[x] = last
        self.size[x] += count

    def find(self, x: int) -> int:
        while self.leader[x] != x:
            self.leader[x] = self.leader[self.leader[x]]
            x = self.leader[x]
        return x

    def join(self, x: int, y: int) -> None:
        """Merge the classes of two vertices."""
        x, y = self.find(x), self.find(y)
        if self.size[x] > self.size[y]:
            x, y = y, x
        self.leader[x] = y
        if x != y and self.size[x]:
            self._append(y, self.last[x], self.size[x])

    def route(self, x: int, y: int, demand: int, budget: int) -> int:
        """Send `demand` from x's class to y's or, if the graph is undirected, either way.

        Unless the two are then joined, call `reset`. After BLOCKED, `blocked_side` is a cut of less than the demand.
        """
        x, y = self.find(x), self.find(y)
        return ROUTED if x == y else self._send(x, y, demand, self.scanned + budget, not self.directed)

    def blocked_side(self) -> Array:
        """Return a mask of the vertices on the sending side."""
        reached = np.isin([self.find(x) for x in range(len(self.leader))], np.asarray(self.node)[: self.count])
        return ~reached if self.way else reached

    def _send(self, source: int, sink: int, demand: int, stop: int, either_way: bool) -> int:
        """Search from the smaller end, x. Flow may be left at one hub, which then sends it on to the other end."""
        self.way = self.size[source] > self.size[sink]  # if set, the flow runs towards x
        x, y = (sink, source) if self.way else (source, sink)
        missing, start, budget, rounds, wide_at, hub, at_hub = demand, self.scanned, 128, 0, 2, -1, 0
        while missing > 0:
            spent = self.scanned - start
            if self.scanned > stop:
                return TOO_SLOW
            if rounds >= wide_at and missing >= 16:  # look for wide paths, ever more rarely while there are none
                if not self._search(x, y, hub, missing // 8, spent, 0):
                    wide_at = 2 * rounds
            elif self._search(x, y, hub, 1, budget, spent // 4):
                rounds += 1
            elif self.is_closed:
                return BLOCKED
            elif hub < 0 and (hub := self._hub(max(budget, self.size[y]))) < 0 and either_way:
                self.way, missing, budget = 1 - self.way, 2 * demand - missing, 4 * budget  # a circulation may help
            else:
                budget *= 4
            missing -= self._augment(y, hub, missing)
            at_hub += self._delivered(hub)
        if not at_hub:
            return ROUTED
        return self._send(y, hub, at_hub, stop, False) if self.way else self._send(hub, y, at_hub, stop, False)

    def _hub(self, least: int) -> int:
        """Return a node of which the last search has left more than `least` darts unseen, or -1."""
        for step in range(1, self.count):
            if self.unseen[step] > least and self.unseen[step] < self.size[self.node[step]]:
                return self.node[step]
        return -1

    def _augment(self, y: int, hub: int, demand: int) -> int:
        """Send as much of the demand as the last search's tree can carry to its leaves, and return that."""
        if not self.leaves:
            return 0
        for step in range(self.count):
            self.amount[step] = demand if self.node[step] == y or self.node[step] == hub else 0
        for step in range(self.count - 1, 0, -1):  # what each branch could deliver
            self.amount[step] = min(self.amount[step], self.room[self.entry[step] ^ self.way])
            self.amount[self.parent[step]] = min(self.amount[self.parent[step]] + self.amount[step], demand)
        sent = self.amount[0]
        for step in range(1, self.count):  # and what it is given
            if self.amount[step]:
                self.amount[step] = min(self.amount[step], self.amount[self.parent[step]])
                self.amount[self.parent[step]] -= self.amount[step]
                self.room[self.entry[step] ^ self.way] -= self.amount[step]
                self.room[self.entry[step] ^ self.way ^ 1] += self.amount[step]
        return sent

    def _delivered(self, x: int) -> int:
        total = 0
        for step in range(self.count if self.leaves and x >= 0 else 0):
            total += self.amount[step] if self.node[step] == x else 0
        return total

    def _search(self, x: int, y: int, hub: int, least: int, budget: int, extra: int) -> bool:
        """Grow a tree from x along darts with `least` room. Return whether it has leaves: darts into y or the hub.

        It goes on for as long again as the first leaf took, and for `extra` darts more.
        """
        self.count, self.leaves, work, front, back = 0, 0, 0, 0, 1
        self.queue[0] = self._add_step(x, -1, 0)
        while front != back and work < budget:
            step, front, pause = self.queue[front], (front + 1) & self.wrap, work + _AT_A_TIME
            x = self.node[step]
            while self.unseen[step] and work < pause:
                self.unseen[step] -= 1
                dart = self.after[self.last[x]]
                head = self.find(self.tail[dart ^ 1])
                known = self.step_of[head]
                is_known = known < self.count and self.node[known] == head
                if is_known and known > 0 and self.parent[known] == step:
                    self._merge(dart, self.entry[known])
                if head == x or self.room[dart] == self.room[dart ^ 1] == 0:
                    self.after[self.last[x]] = self.after[dart]
                    self.size[x] -= 1
                    continue
                self.last[x], work = dart, work + 1
                if self.room[dart ^ self.way] < least:
                    continue
                if head in (y, hub):
                    self._add_step(head, dart, step)
                    self.leaves, budget = self.leaves + 1, min(budget, 2 * work + extra)
                elif not is_known:
                    self.queue[back], back = self._add_step(head, dart, step), (back + 1) & self.wrap
            if self.unseen[step]:
                self.queue[back], back = step, (back + 1) & self.wrap
        self.scanned, self.is_closed = self.scanned + work, front == back
        return self.leaves > 0

    def _add_step(self, x: int, dart: int, parent: int) -> int:
        step = self.step_of[x] = self.count
        self.node[step], self.entry[step], self.parent[step], self.unseen[step] = x, dart, parent, self.size[x]
        self.count += 1
        return step

    def _merge(self, dart: int, into: int) -> None:
        """Move an edge's room to a parallel one. Room above any demand is worth no more, and could overflow."""
        for back in range(2):
            self.room[into ^ back] = min(self.room[into ^ back] + self.room[dart ^ back], 2 * _MOST)
            self.room[dart ^ back] = 0
