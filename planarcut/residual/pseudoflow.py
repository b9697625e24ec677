"""Hochbaum's pseudoflow algorithm, highest label first, in O(n^2 m) time at worst.

The vertices form a forest in which only roots have an excess or a deficit. A tree with an excess is *strong*. A
vertex's label is a lower bound on the number of residual arcs from it to a deficit, and is never less than its
parent's. Each step takes the strong root of the highest label L, and searches its tree for a residual arc from a vertex
of label L to one of label L - 1. It hangs the tree from that arc and pushes the excess to the new root, splitting the
tree wherever an arc cannot take it all. Vertices found to have no such arc are relabelled to L + 1. If no vertex at all
has the label L - 1, there is a *gap*: the tree can reach no deficit, and gets the label `far`.

On road networks and images, most of the work is relabelling large trees by one at a time. Two heuristics reduce it. A
large tree that has just been relabelled waits until no other strong root is left. And after a linear number of
relabels, a *global relabelling* makes all labels exact, by a breadth-first search from the deficits. Neither changes
the bound, which holds for any order of the roots. If most vertices have an excess or a deficit, and an eighth have a
deficit, as in an image with a weight at each pixel, both are postponed: labels of 0 and 1 reveal gaps far sooner.

Where many small excesses each walk down the same long path, pushes are most of the work instead. Too many pushes also
cause a global relabelling, and the caller may then make a wave (wave.py).

docs/references.md lists Hochbaum's paper, and Chandran and Hochbaum's study of its variants.
"""

from typing import Any

import cython
import numpy as np

from planarcut.residual.graph import Residual, records
from planarcut.support.arrays import Ints

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch

LARGE_TREE = 128  # a tree is large if one step relabels more than this many of its vertices
PATIENCE = 3  # relabels allowed until the next global relabelling, for every two vertices that the last one visited
_DEEP = 32  # a graph is long and thin if the square of its highest label is this many times its vertices
_STALLED = 3  # pushes have stalled if they cost this many times the work that is usual between global relabellings
_PREFETCH_FROM = 20_000  # vertices
_SETTLED = -2  # a label that no search looks for

# A vertex's arcs are `first` to `stop` - 1, and none before `current` is a residual arc to the next lower label. `up`
# is its arc to its `parent`, and `child` its first child. `after` and `before` link siblings; `after` also links the
# strong roots of one label, and those that wait.
NODE = np.dtype([(name, np.int32) for name in ("first", "stop", "current", "parent", "up", "child", "after", "before")])


class Pseudoflow:
    """Changes a Residual until no excess can reach a deficit. -1 stands for no vertex.

    The first `alive` entries of `live` are the vertices that have arcs and are not settled. `far` is their number at
    the start, and the label of those that can reach no deficit.

    `is_exact` is set by a global relabelling. Then `active` is the excess that can still reach a deficit. `is_distant`
    says that it has far to go: the graph is long and thin, or the pushes since the last one were long.
    """

    def __init__(self, residual: Residual, large_tree: int = LARGE_TREE, patience: int = PATIENCE) -> None:
        self.residual = residual
        self.first, self.arcs = self.residual.first, self.residual.arcs
        self.excess, self.queue = self.residual.excess, self.residual.queue
        self.label: Ints = np.empty(residual.n, np.int32)
        self.live: Ints = np.empty(residual.n, np.int32)
        self.nodes: Any = records(residual.n, NODE)
        self.scanned, self.usual_large_tree, self.patience = 0, large_tree, patience
        self.stalled_at, self.active, self.is_exact, self.is_distant = 0, 0, False, False
        self.highest, self.waiting = -1, -1  # the highest label that may have a root, and the first root that waits
        self._list_live()
        self.count: Ints = np.empty(self.far + 1, np.int32)  # of the vertices with each label
        self.roots: Ints = np.empty(self.far + 1, np.int32)  # the first strong root of each label

    def _list_live(self) -> None:
        residual, alive = self.residual, 0
        with cython.nogil:
            for x in range(residual.n):
                self.label[x], self.live[alive] = _SETTLED, x
                alive += (residual.first[x] < residual.first[x + 1]) & (residual.is_settled[x] == 0)
        self.alive = self.far = alive

    def start(self) -> None:
        """Make every vertex a tree of its own, and label it. Call this first, and after a wave."""
        deficits = excesses = 0
        with cython.nogil:
            for i in range(self.alive):
                x = self.live[i]
                self.nodes[x].first, self.nodes[x].stop = self.first[x], self.first[x + 1]
                self.nodes[x].parent, self.nodes[x].child = -1, -1
                self.label[x] = self.excess[x] > 0
                deficits += self.excess[x] < 0
                excesses += self.excess[x] > 0
            if 8 * deficits < self.residual.n or 2 * (deficits + excesses) <= self.residual.n or self.scanned:
                self._label_exactly()
            else:
                self.relabels_left = self.large_tree = 16 * self.patience * self.far
                self.stalled_at = _STALLED * (self.relabels_left + self.far)
                self._list_roots()

    def run(self, steps: int) -> bool:
        """Scan about `steps` more vertices, or until the labels are made exact. Return whether it has finished."""
        stop, self.is_exact = self.scanned + steps, False
        with cython.nogil:
            while self.scanned < stop and not self.is_exact:
                if self.highest < 0:
                    if self.waiting < 0:
                        return True
                    while self.waiting >= 0:
                        root, self.waiting = self.waiting, self.nodes[self.waiting].after
                        self._add_root(root)
                root = self.roots[self.highest]
                if root < 0:
                    self.highest -= 1
                    continue
                self.roots[self.highest] = self.nodes[root].after
                if self.highest > 0 and self.count[self.highest - 1] == 0:
                    self._lift_past_gap(root)
                elif (not self._merge_or_relabel(root) and self.relabels_left < 0) or self.scanned > self.stalled_at:
                    self._label_exactly()
        return False

    def _label_exactly(self) -> None:
        before, reached = self.alive, self._search_from_deficits()
        depth = self.label[self.queue[reached - 1]] if reached else 0
        self.is_exact, self.is_distant = True, depth * depth > _DEEP * reached or self.scanned > self.stalled_at
        self.scanned += reached + 1
        self.relabels_left = self.patience * (reached + (max(before, self.degrees >> 2) >> 2)) >> 1
        self.stalled_at = self.scanned + _STALLED * (self.relabels_left + before)
        self.large_tree = self.usual_large_tree
        self._list_roots()

    def _list_roots(self) -> None:
        """Rebuild the lists of strong roots from new labels, and settle the vertices that can reach no deficit.

        A vertex is detached from its parent unless its label equals the parent's or is one higher.
        """
        self.highest, self.waiting, self.active, alive = -1, -1, 0, 0
        for level in range(self.far + 1):
            self.count[level], self.roots[level] = 0, -1
        for i in range(self.alive):
            x = self.live[i]
            level, above = self.label[x], self.nodes[x].parent
            self.nodes[x].current = self.nodes[x].first
            if above >= 0 and not self.label[above] <= level <= self.label[above] + 1:
                self._detach(x)
            if level == self.far:
                self.residual.is_settled[x] = True
                continue
            self.live[alive] = x
            alive += 1
            self.count[level] += 1
            if self.excess[x] > 0:
                self.active += self.excess[x]
                self._add_root(x)
        self.alive = alive

    def _search_from_deficits(self) -> int:
        front, back, far, degrees = 0, 0, self.far, 0
        for i in range(self.alive):
            x = self.live[i]
            self.label[x] = far
            if self.excess[x] < 0:
                self.label[x], self.queue[back] = 0, x
                back += 1
        while front < back:
            if front + 16 < back and far > _PREFETCH_FROM:
                prefetch(cython.address(self.first[0]), self.queue[front + 16])
                prefetch(cython.address(self.arcs[0]), self.first[self.queue[front + 8]])
            x = self.queue[front]
            front += 1
            level = self.label[x] + 1
            degrees += self.first[x + 1] - self.first[x]
            for arc in range(self.first[x], self.first[x + 1]):
                y = self.arcs[arc].head
                if self.label[y] == far and self.arcs[self.arcs[arc].twin].spare > 0:
                    self.label[y], self.queue[back] = level, y
                    back += 1
        self.degrees = degrees
        return back

    def _merge_or_relabel(self, root: int) -> bool:
        """Search the tree's vertices of the root's label for a residual arc to the next lower label.

        If there is one, merge along it, push the excess, and return True. Vertices found to have none are relabelled.
        """
        level, x, large = self.label[root], root, self.relabels_left - self.large_tree
        while True:
            self.scanned += 1
            for arc in range(self.nodes[x].current, self.nodes[x].stop):
                if self.label[self.arcs[arc].head] == level - 1 and self.arcs[arc].spare > 0:
                    self.nodes[x].current = arc
                    self._merge(x, arc)
                    self._push(root)
                    return True
            self.nodes[x].current = self.nodes[x].stop
            onward = self.nodes[x].child
            while True:
                while onward >= 0 and self.label[onward] != level:
                    onward = self.nodes[onward].after
                if onward >= 0:
                    break
                self.label[x], self.nodes[x].current = level + 1, self.nodes[x].first
                self.count[level] -= 1
                self.count[level + 1] += 1
                extra = (self.nodes[x].stop - self.nodes[x].first) >> 3  # a vertex of high degree counts as several
                self.relabels_left -= 1 + extra
                self.scanned += extra
                if x == root:
                    if level + 1 < self.far and self.relabels_left < large:
                        self.nodes[root].after, self.waiting = self.waiting, root
                    elif level + 1 < self.far:
                        self._add_root(root)
                    return False
                onward, x = self.nodes[x].after, self.nodes[x].parent
            x = onward

    def _merge(self, x: int, arc: int) -> None:
        """Make x the root of its tree, and hang it from the head of its arc."""
        above = self.arcs[arc].head
        while x >= 0:
            former, former_arc = self.nodes[x].parent, self.nodes[x].up
            if former >= 0:
                self._detach(x)
                former_arc = self.arcs[former_arc].twin
            sibling = self.nodes[above].child
            self.nodes[x].parent, self.nodes[x].up, self.nodes[x].after, self.nodes[x].before = above, arc, sibling, -1
            self.nodes[above].child = x
            if sibling >= 0:
                self.nodes[sibling].before = x
            above, x, arc = x, former, former_arc

    def _push(self, x: int) -> None:
        """Send x's excess towards its root. What an arc cannot take stays behind, at a new root."""
        amount = self.excess[x]
        self.excess[x] = 0
        while amount and self.nodes[x].parent >= 0:
            above, arc = self.nodes[x].parent, self.nodes[x].up
            if self.arcs[arc].spare < amount:
                self.excess[x], amount = amount - self.arcs[arc].spare, self.arcs[arc].spare
                self._detach(x)
                self._add_root(x)
            self.arcs[arc].spare -= amount
            self.arcs[self.arcs[arc].twin].spare += amount
            self.scanned += 1
            x = above
        self.excess[x] += amount
        if 0 < self.excess[x] <= amount:
            self._add_root(x)

    def _detach(self, x: int) -> None:
        if self.nodes[x].before >= 0:
            self.nodes[self.nodes[x].before].after = self.nodes[x].after
        else:
            self.nodes[self.nodes[x].parent].child = self.nodes[x].after
        if self.nodes[x].after >= 0:
            self.nodes[self.nodes[x].after].before = self.nodes[x].before
        self.nodes[x].parent = -1

    def _add_root(self, x: int) -> None:
        level = self.label[x]
        self.nodes[x].after, self.roots[level] = self.roots[level], x
        self.highest = max(self.highest, level)

    def _lift_past_gap(self, root: int) -> None:
        """Give the whole tree the label `far`, as it can reach no deficit."""
        x = root
        while True:
            self.count[self.label[x]] -= 1
            self.label[x] = self.far
            self.scanned += 1
            if self.nodes[x].child >= 0:
                x = self.nodes[x].child
                continue
            while x != root and self.nodes[x].after < 0:
                x = self.nodes[x].parent
            if x == root:
                break
            x = self.nodes[x].after
