"""The checker's own flows, by shortest augmenting paths in an undirected graph.

Vertices fall into classes, which start alone and are merged by `join`. A flow runs from one vertex to any
members of another class, and costs only what its searches touch.
"""

import numpy as np

from planarcut.support.arrays import Array, Ints

ROUTED, BLOCKED, TOO_SLOW = 0, 1, 2


class Router:
    """Edge e has the darts 2e and 2e + 1, and dart d leaves tail[d]. Set `length`, each edge's capacity, before use."""

    def __init__(self, n: int, tail: Array) -> None:
        self.tail: Ints = tail
        self.darts: Ints = np.argsort(tail, kind="stable").astype(np.int32)
        self.first: Ints = np.append(0, np.cumsum(np.bincount(tail, minlength=n))).astype(np.int32)
        self.length: Ints = np.zeros(len(tail) // 2, np.int64)
        self.flow: Ints = np.zeros(len(tail) // 2, np.int64)  # along dart 2e
        self.used: Ints = np.empty(len(tail) // 2, np.int32)  # the edges whose flow must be cleared
        self.is_used: Ints = np.zeros(len(tail) // 2, np.uint8)
        self.leader: Ints = np.arange(n, dtype=np.int32)
        self.size: Ints = np.ones(n, np.int32)
        self.entry: Ints = np.full(n, -1, np.int32)  # the dart by which the search came to a vertex
        self.queue: Ints = np.empty(n, np.int32)
        self.found = self.used_count = self.steps = 0

    def find(self, x: int) -> int:
        while self.leader[x] != x:
            self.leader[x] = self.leader[self.leader[x]]
            x = self.leader[x]
        return x

    def join(self, x: int, y: int) -> int:
        """Merge the classes of two vertices."""
        x, y = self.find(x), self.find(y)
        if x != y:
            if self.size[x] > self.size[y]:
                x, y = y, x
            self.leader[x] = y
            self.size[y] += self.size[x]
        return 0

    def route(self, x: int, y: int, demand: int, budget: int) -> int:
        """Send `demand` from whichever of x and y is in the smaller class to the other's class.

        After BLOCKED, the first `found` vertices of `queue` are one side of a cut of less than the demand.
        """
        if self.size[self.find(x)] > self.size[self.find(y)]:
            x, y = y, x
        target = self.find(y)
        for at in range(self.used_count):
            self.flow[self.used[at]] = self.is_used[self.used[at]] = 0
        self.used_count = self.steps = 0
        while demand > 0 and self.find(x) != target:
            if self.steps > budget:
                return TOO_SLOW
            end = self.search(x, target)
            if end < 0:
                return BLOCKED
            demand -= self.augment(x, end, demand)
        return ROUTED

    def room(self, dart: int) -> int:
        edge = dart >> 1
        return self.length[edge] + self.flow[edge] if dart & 1 else self.length[edge] - self.flow[edge]

    def search(self, x: int, target: int) -> int:
        """Return a nearest member of the target class, by darts that have room, or -1."""
        for at in range(self.found):
            self.entry[self.queue[at]] = -1
        self.queue[0], self.entry[x], self.found, done = x, 0, 1, 0
        while done < self.found:
            vertex = self.queue[done]
            done += 1
            for at in range(self.first[vertex], self.first[vertex + 1]):
                dart = self.darts[at]
                head = self.tail[dart ^ 1]
                self.steps += 1
                if self.entry[head] < 0 and self.room(dart) > 0:
                    self.entry[head], self.queue[self.found] = dart, head
                    self.found += 1
                    if self.find(head) == target:
                        return head
        return -1

    def augment(self, x: int, end: int, amount: int) -> int:
        """Send at most `amount` along the search's path from x to `end`, and return what was sent."""
        vertex = end
        while vertex != x:
            amount = min(amount, self.room(self.entry[vertex]))
            vertex = self.tail[self.entry[vertex]]
        while end != x:
            dart = self.entry[end]
            edge = dart >> 1
            self.flow[edge] += -amount if dart & 1 else amount
            if not self.is_used[edge]:
                self.is_used[edge], self.used[self.used_count] = 1, edge
                self.used_count += 1
            end = self.tail[dart]
        return amount
