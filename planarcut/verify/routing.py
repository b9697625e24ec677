"""The checker's own flows, between classes of vertices that start alone and are merged by `join`.

Each class is contracted to one node. A flow between two classes becomes a circulation once they are merged, and a
circulation changes the capacity of no cut. So no flow is ever taken back, and a long way round is found only once.

A flow is found in rounds, as by Dinic's algorithm. A search numbers the nodes that it reaches, its *steps*, and links
the darts that lead from earlier steps to later ones. A depth-first pass then fills those darts.

A node's darts are a circular list of that `length`, which ends at `last`. A search turns the list as it goes, drops the
darts within a class, and merges parallel ones. It scans only a few darts at a time, so that a hub cannot hold it up.
"""

from typing import Any

import numpy as np

from planarcut.support.arrays import Array, Ints

ROUTED, BLOCKED, TOO_SLOW = 0, 1, 2
MOST = 10**18  # no length or demand is greater
_MOST, _AT_A_TIME = MOST, 8
DART = np.dtype([("head", np.int32), ("after", np.int32), ("room", np.int64)])
NODE = np.dtype([(name, np.int32) for name in ("leader", "length", "last", "step")])


class Router:
    """Edge e has the darts 2e and 2e + 1, and dart d leaves tail[d]. Call `reset` before any `route`."""

    def __init__(self, n: int, tail: Array, directed: bool) -> None:
        self.tail: Ints = tail
        self.darts: Any = np.recarray(len(tail), DART)
        nodes = np.zeros(n, NODE)
        nodes["leader"] = np.arange(n)
        self.nodes: Any = nodes.view(np.recarray)
        # For each step:
        self.node: Ints = np.empty(n, np.int32)
        self.unseen: Ints = np.empty(n, np.int32)  # how many of its darts the search has yet to scan
        self.parent: Ints = np.empty(n, np.int32)  # the latest step to be linked to it
        self.entry: Ints = np.empty(n, np.int32)  # and by which dart
        self.onward: Ints = np.empty(n, np.int32)  # its first link, or -1
        self.given: Ints = np.empty(n, np.int64)
        self.left: Ints = np.empty(n, np.int64)
        # For each link:
        self.along: Ints = np.empty(len(tail), np.int32)  # the dart that its flow takes
        self.target: Ints = np.empty(len(tail), np.int32)
        self.following: Ints = np.empty(len(tail), np.int32)
        self.queue: Ints = np.empty(1 << n.bit_length(), np.int32)
        self.directed, self.wrap, self.is_closed = directed, len(self.queue) - 1, False
        self.count = self.way = self.scanned = 0

    def reset(self, lengths: Ints) -> None:
        """Start again from no flow, with a length for each dart. The classes stay."""
        for x in range(len(self.nodes)):
            self.nodes[x].length = 0
        for dart in range(len(self.tail)):
            self.darts[dart].head, self.darts[dart].after = self.tail[dart ^ 1], dart
            self.darts[dart].room = lengths[dart]
            self._append(self.find(self.tail[dart]), dart, 1)

    def _append(self, x: int, last: int, count: int) -> None:
        if self.nodes[x].length:
            end = self.nodes[x].last
            self.darts[last].after, self.darts[end].after = self.darts[end].after, self.darts[last].after
        self.nodes[x].last = last
        self.nodes[x].length += count

    def find(self, x: int) -> int:
        while self.nodes[x].leader != x:
            self.nodes[x].leader = self.nodes[self.nodes[x].leader].leader
            x = self.nodes[x].leader
        return x

    def join(self, x: int, y: int) -> None:
        """Merge the classes of two vertices."""
        x, y = self.find(x), self.find(y)
        if self.nodes[x].length > self.nodes[y].length:
            x, y = y, x
        self.nodes[x].leader = y
        if x != y and self.nodes[x].length:
            self._append(y, self.nodes[x].last, self.nodes[x].length)

    def route(self, x: int, y: int, demand: int, budget: int) -> int:
        """Send `demand` from x's class to y's or, if the graph is undirected, either way.

        Unless the two are then joined, call `reset`. After BLOCKED, `blocked_side` is a cut of less than the demand.
        """
        x, y = self.find(x), self.find(y)
        return ROUTED if x == y else self._send(x, y, demand, self.scanned + budget, not self.directed)

    def blocked_side(self) -> Array:
        """Return a mask of the vertices on the sending side."""
        reached = np.isin([self.find(x) for x in range(len(self.nodes))], np.asarray(self.node)[: self.count])
        return ~reached if self.way else reached

    def _send(self, source: int, sink: int, demand: int, stop: int, either_way: bool) -> int:
        """Search from the smaller end, x. Flow may be left at one hub, which then sends it on to the other end, y."""
        self.way = self.nodes[source].length > self.nodes[sink].length  # if set, the flow runs towards x
        x, y = (sink, source) if self.way else (source, sink)
        missing, start, budget, rounds, wide_at, hub, at_hub = demand, self.scanned, 128, 0, 2, -1, 0
        while missing > 0:
            spent = self.scanned - start
            if self.scanned > stop:
                return TOO_SLOW
            if rounds >= wide_at and missing >= 16:  # look for wide paths, ever more rarely while there are none
                if not self._search(x, y, hub, missing // 8, spent, 0):
                    wide_at = 2 * rounds
                    continue
            elif self._search(x, y, hub, 1, budget, spent // 4):
                rounds += 1
            elif self.is_closed:
                return BLOCKED
            else:
                hub, budget = hub if hub >= 0 else self._hub(max(budget, self.nodes[y].length)), 4 * budget
                if hub < 0 and either_way:  # a circulation may leave more room the other way
                    self.way, missing = 1 - self.way, 2 * demand - missing
                continue
            at_hub += self._fill(y, hub, missing)
            missing = self.left[0]
        if not at_hub:
            return ROUTED
        return self._send(y, hub, at_hub, stop, False) if self.way else self._send(hub, y, at_hub, stop, False)

    def _hub(self, least: int) -> int:
        """Return a node of which the last search has scanned some darts and left more than `least`, or -1."""
        for step in range(1, self.count):
            if least < self.unseen[step] < self.nodes[self.node[step]].length:
                return self.node[step]
        return -1

    def _search(self, x: int, y: int, hub: int, least: int, budget: int, extra: int) -> bool:
        """Search from x along darts with `least` room. Return whether it reached an end: y or the hub.

        It goes on for as long again as the first end took, and for `extra` darts more.
        """
        self.count, links, work, front, back, found = 0, 0, 0, 0, 1, False
        self.queue[0] = self._add_step(x)
        while front != back and work < budget:
            step, front, pause = self.queue[front], (front + 1) & self.wrap, work + _AT_A_TIME
            x = self.node[step]
            while self.unseen[step] and work < pause:
                self.unseen[step] -= 1
                dart = self.darts[self.nodes[x].last].after
                head = self.darts[dart].head = self.find(self.darts[dart].head)
                to, is_end = self.nodes[head].step, head in (y, hub)
                is_known = to < self.count and self.node[to] == head
                if is_known and self.parent[to] == step:
                    self._merge(dart, self.entry[to])
                if head == x or self.darts[dart].room == self.darts[dart ^ 1].room == 0:
                    self.darts[self.nodes[x].last].after = self.darts[dart].after
                    self.nodes[x].length -= 1
                    continue
                self.nodes[x].last, work = dart, work + 1
                if self.darts[dart ^ self.way].room < least or (is_known and to < step and not is_end):
                    continue
                if not is_known:
                    to = self._add_step(head)
                    if is_end:
                        found, budget = True, min(budget, 2 * work + extra)
                    else:
                        self.queue[back], back = to, (back + 1) & self.wrap
                self.along[links], self.target[links], self.following[links] = dart ^ self.way, to, self.onward[step]
                self.parent[to], self.entry[to], self.onward[step], links = step, dart, links, links + 1
            if self.unseen[step]:
                self.queue[back], back = step, (back + 1) & self.wrap
        self.scanned, self.is_closed = self.scanned + work, front == back
        return found

    def _add_step(self, x: int) -> int:
        step = self.nodes[x].step = self.count
        self.node[step], self.unseen[step], self.parent[step], self.onward[step] = x, self.nodes[x].length, -1, -1
        self.count += 1
        return step

    def _merge(self, dart: int, into: int) -> None:
        """Move an edge's room to a parallel one. Room above any demand is worth no more, and could overflow."""
        for back in range(2):
            self.darts[into ^ back].room = min(self.darts[into ^ back].room + self.darts[dart ^ back].room, 2 * _MOST)
            self.darts[dart ^ back].room = 0

    def _fill(self, y: int, hub: int, demand: int) -> int:
        """Send up to `demand` along the links to the ends. Return what reaches the hub; left[0] is what was not sent.

        Each step on the path is `given` an amount, and passes on all but what is `left`. Only that part is then sent.
        """
        step, to_hub, self.given[0], self.left[0] = 0, 0, demand, demand
        while True:
            link = self.onward[step]
            if self.left[step] and link >= 0:
                to, amount = self.target[link], min(self.left[step], self.darts[self.along[link]].room)
                self.parent[to], self.given[to], self.left[to] = step, amount, amount
                if self.node[to] in (y, hub):
                    to_hub, self.left[to] = to_hub + amount * (self.node[to] == hub), 0
                step = to
            elif step:
                amount, step = self.given[step] - self.left[step], self.parent[step]
                link = self.onward[step]
                self.darts[self.along[link]].room -= amount
                self.darts[self.along[link] ^ 1].room += amount
                self.left[step] -= amount
                if self.left[step]:
                    self.onward[step] = self.following[link]
                self.scanned += amount > 0
            else:
                return to_hub
