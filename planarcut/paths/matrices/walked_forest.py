"""The dual forest of Klein's algorithm with plain parent pointers, which is typically faster than link-cut trees.

A pivot changes the exposed path only round the subtree that turns blue, and most such subtrees are small. So the path
is kept from one pivot to the next, and only the part that changes is walked. Nothing bounds that part, so the steps are
counted, and the forest is `spent` once they are too many.

The arrays are indexed by node, and describe the edge above it. The exposed path lies in two stacks that meet at the
last change: path[1:low + 1] goes up from the exposed node, and path[high:] goes on to the root. least[i] is the least
falling slack from place i to the far end of its stack. The slacks on the path are stored as they were at `time` 0.
"""

import cython
import numpy as np

from planarcut.structures.slack_forest import SlackForest
from planarcut.support.arrays import Ints

if not cython.compiled:
    from planarcut.structures.slack_forest import NO_SLACK


class WalkedForest(SlackForest):
    """After `tighten`, call `evert`, or `link` the tree that was cut off and `expose` the same node again.

    While one node stays exposed, its slacks may fall by at most 2**60 in all.
    """

    def __init__(self, nodes: int, steps: int) -> None:
        super().__init__(nodes, 0)
        self.edge: Ints = np.zeros(nodes, np.int32)  # twice its number, plus 1 if it has been reversed
        self.exposed: Ints = np.zeros(nodes, np.int32)
        self.path: Ints = np.zeros(nodes + 2, np.int32)
        self.least: Ints = np.full(nodes + 2, NO_SLACK, np.int64)
        self.low, self.high, self.time = 0, nodes + 1, 0
        self.steps, self.is_cut, self.resume = steps, False, -1

    def plant(self, node: int, above: int, edge: int, falling: int, rising: int) -> None:
        self.parent[node], self.edge[node], self.falling[node], self.rising[node] = above, 2 * edge, falling, rising

    def link(self, node: int, above: int, edge: int, falling: int, rising: int) -> None:
        if self.is_cut:
            at = node
            while not self.exposed[at]:
                at = self.parent[at]
            while self.exposed[at]:
                self._release(self.path[self.low])
                self.low -= 1
            self.is_cut, self.resume = False, at
        else:
            self._release_all()
        self._hang(node, above, 2 * edge, falling, rising)

    def evert(self, node: int, label: int) -> None:
        self._release_all()
        self._hang(node, ~label, 0, NO_SLACK, NO_SLACK)

    def expose(self, node: int) -> int:
        at = self.resume if self.resume >= 0 else node
        while not self.exposed[at] and self.parent[at] >= 0:
            self.exposed[at] = 1
            self.falling[at] += self.time
            self.rising[at] -= self.time
            self._push_low(at)
            at = self.parent[at]
        while self.high <= self.none and self.path[self.high] != at:
            self._release(self.path[self.high])
            self.high += 1
        if self.high > self.none:
            self.exposed[at], self.falling[at], self.rising[at] = 1, NO_SLACK, NO_SLACK
            self._push_high(at)
        self.spent = self.steps < 0
        return ~self.parent[self.path[self.none]]

    def tighten(self, node: int, label: int) -> int:
        time = min(self.least[self.low], self.least[self.high])
        self.lost, self.time = time - self.time, time
        while self.least[self.low] == time:
            self.low -= 1
            self._push_high(self.path[self.low + 1])
        while self.least[self.low] != time:
            self.high += 1
            self._push_low(self.path[self.high - 1])
        below = self.path[self.low]
        self.parent[below], self.is_cut, self.turned = ~label, True, self.edge[below] & 1 != 0
        return self.edge[below] >> 1

    def _push_low(self, node: int) -> None:
        low = self.low = self.low + 1
        self.path[low], self.least[low] = node, min(self.least[low - 1], self.falling[node])
        self.steps -= 1

    def _push_high(self, node: int) -> None:
        high = self.high = self.high - 1
        self.path[high], self.least[high] = node, min(self.least[high + 1], self.falling[node])
        self.steps -= 1

    def _release(self, node: int) -> None:
        """Take a node off the path, and bring the slacks above it up to date."""
        self.exposed[node] = 0
        self.falling[node] -= self.time
        self.rising[node] += self.time

    def _release_all(self) -> None:
        for place in range(1, self.low + 1):
            self._release(self.path[place])
        for place in range(self.high, self.none + 1):
            self._release(self.path[place])
        self.low, self.high, self.time, self.is_cut, self.resume = 0, self.none + 1, 0, False, -1

    def _hang(self, node: int, above: int, edge: int, falling: int, rising: int) -> None:
        """Give the node a new edge above it, and reverse the edges from there to its old root."""
        while node >= 0:
            edge, self.edge[node] = self.edge[node] ^ 1, edge
            falling, self.falling[node] = self.falling[node], falling
            rising, self.rising[node] = self.rising[node], rising
            falling, rising = rising, falling
            onward, self.parent[node] = self.parent[node], above
            above, node = node, onward
            self.steps -= 1
