"""The left-right planarity test (de Fraysseix and Rosenstiehl; Brandes), in three passes over flat arrays.

1. A depth-first search numbers the edges from 1: for each vertex in preorder, the tree edge into it and then the
   back edges out of it. A root has an edge with no dart. The number of a vertex's tree edge serves as its
   *height*, and target[e] is the height of e's upper end. Edge 0 stands for none.
2. Vertices are tested in reverse preorder, so no second search is needed. A *branch* is a finished subtree with
   its tree edge. Its return edges, the back edges that leave it, are kept in three parts:
   - `lowest` is one with the lowest target.
   - Others with the same target are *aligned* with it. From then on they are treated as one *bundle*, of width[e]
     edges.
   - The rest form a stack of conflict pairs. Such a pair is two intervals of back edges that must lie on opposite
     sides.
   Sides are relative at this stage. link[e] is 2f if e lies on the same side as edge f, and 2f + 1 if on the other.
   Within an interval, f is the next lower edge.
3. The test writes each edge to a log when its side becomes fixed relative to the edges not yet logged. Reading the log
   backward therefore gives absolute sides. Each bundle has a range of the rotation that is still free for it, and its
   side says at which end of the range it goes.

Parallel edges need no special handling. The time is linear, apart from sorting each vertex's edges.
"""

import cython
import numpy as np

from planarcut.graph.planarity.fans import group_darts
from planarcut.support.arrays import Array, Ints, empty, zeros
from planarcut.support.threads import batches

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch

# The kinds of entry in the log, which holds 4 * edge + kind.
RETURNED, ALIGNED, LEAVING, FINISHED = range(4)


class LeftRight:
    """Tests one multigraph, in which dart d leaves tail[d]. `tail` is trusted to be in range."""

    def __init__(self, n: int, tail: Array) -> None:
        m = len(tail) // 2
        self.tail: Ints = tail
        self.height: Ints = zeros(n, np.int32)
        # For each vertex in preorder: its tree edge, and the range of the rotation that its loops leave free.
        self.entry: Ints = empty(n + 1, np.int32)
        self.start: Ints = empty(n, np.int32)
        self.stop: Ints = empty(n, np.int32)
        size = m + min(n, 2 * m) + 2
        edge_arrays, shared = empty(2 * size, np.int32).reshape(2, size), empty(2 * size, np.int32).reshape(2, size)
        self.dart: Ints = edge_arrays[0]
        self.target: Ints = edge_arrays[1]
        self.heads: Ints = shared.ravel()  # the head of each of `darts`; its memory is reused after the search
        self.link: Ints = shared[0]
        self.width: Ints = shared[1]
        self.scratch: Ints = empty(m + size, np.uint32)  # the search's stack, and then the log
        self.pairs: Ints = empty(4 * m + 4, np.int32)  # low and high of the left interval, and of the right
        # The branches whose parents are still to come. Each has the pairs from `bottom` up to `top`.
        self.branch: Ints = np.zeros(n + 1, np.int32)
        self.lowest: Ints = np.empty(n + 1, np.int32)
        self.bottom: Ints = np.empty(n + 1, np.int32)
        self.top: Ints = np.zeros(n + 1, np.int32)
        self.vertices = self.root = self.pending = self.branches = self.logged = self.failed = self.clash = 0
        self.edges, self.size, self.free_low, self.free_high = 1, 0, 0, 0
        first, darts = group_darts(n, tail, shared.ravel())
        self.first: Ints = first
        self.darts: Ints = darts  # pass 3 reorders these into the rotation
        self.order: Ints = np.empty(self._most_darts() + 1, np.int64)

    def _most_darts(self) -> int:
        most = 0
        for vertex in range(len(self.height)):
            most = max(most, self.first[vertex + 1] - self.first[vertex])
        return most

    def is_planar(self) -> bool:
        """Run the first two passes. Call it once."""
        for _, stop in batches(len(self.height)):
            self._search(stop)
        self.target[0] = self.link[0] = 0
        for start, stop in batches(self.vertices):
            with cython.nogil:
                while start < stop and self._test(self.vertices - 1 - start):
                    start += 1
            if self.failed:
                return False
        return True

    def rotation(self) -> Array:
        """Return a plane rotation, if the test has passed. Call it once."""
        self.vertices = 0
        for start, stop in batches(self.logged):
            self._place(self.logged - stop, self.logged - start)
        return np.asarray(self.darts)

    def suspects(self) -> list[int]:
        """Return the vertex at which the test failed, and the ends of a back edge that found no side."""
        dart = self.dart[self.clash]
        return [self.tail[self.dart[self.failed] ^ 1], self.tail[dart], self.tail[dart ^ 1]]

    def _search(self, limit: int) -> None:
        """Number vertices until there are `limit`. All of a new vertex's numbered neighbours are its ancestors."""
        edges, pending, count = self.edges, self.pending, self.vertices
        first, darts, heads, heights = self.first, self.darts, self.heads, self.height
        stack, own, target = self.scratch, self.dart, self.target
        with cython.nogil:
            while count < limit:
                if pending > 0:
                    pending -= 2
                    dart, vertex = stack[pending], stack[pending + 1]
                    if heights[vertex] != 0:
                        continue
                    target[edges] = heights[self.tail[dart]]
                elif self.root < len(self.height):
                    vertex, dart = self.root, -1
                    self.root += 1
                    if heights[vertex] != 0 or first[vertex] == first[vertex + 1]:
                        continue
                    target[edges] = 0
                else:
                    break
                heights[vertex] = self.entry[count] = edges
                own[edges], up = dart, dart ^ 1
                edges += 1
                start, stop = first[vertex], first[vertex + 1]
                for i in range(stop - 1, start - 1, -1):
                    dart, head = darts[i], heads[i]
                    prefetch(cython.address(heads[0]), first[head])
                    height = heights[head]
                    if head == vertex:
                        stop -= 1
                        darts[stop] = dart
                        continue
                    # Write to both lists but lengthen only one: an `if` here would often be mispredicted.
                    own[edges], target[edges] = dart, height
                    stack[pending], stack[pending + 1] = dart, head
                    edges += (height != 0) & (dart != up)
                    pending += 2 * (height == 0)
                self.start[count], self.stop[count] = start, stop
                count += 1
        self.edges = self.entry[count] = edges
        self.pending, self.vertices = pending, count

    def _log(self, edge: int, kind: int) -> None:
        self.scratch[self.logged] = edge << 2 | kind
        self.logged += 1

    def _test(self, vertex: int) -> bool:
        """Join a vertex's branches and back edges into one branch, in nesting order. Return whether they fit."""
        height, count, main = self.entry[vertex], 0, 0
        for edge in range(height + 1, self.entry[vertex + 1]):
            self.link[edge], self.width[edge], depth = 0, 1, 2 * self.target[edge]
            self.order[count] = depth << 31 | edge << 1
            count += 1
        last = self.branches
        while self.target[self.branch[self.branches]] == height:
            at = self.branches
            self.branches -= 1
            if self.lowest[at] == 0:
                self._log(self.branch[at], LEAVING)
            else:
                depth = 2 * self.target[self.lowest[at]] + (self.top[at] > self.bottom[at])
                self.order[count] = depth << 31 | at << 1 | 1
                count += 1
        self._sort(count)

        lowest, bottom = 0, self.top[self.branches]
        self.size = bottom
        if count > 0:
            lowest = edge = (self.order[0] & 0x7FFFFFFF) >> 1
            if self.order[0] & 1:
                main = edge
                edge, lowest, bottom, self.size = (
                    self.branch[main],
                    self.lowest[main],
                    self.bottom[main],
                    self.top[main],
                )
            self._log(edge, LEAVING)
        for at in range(self.branches + 1, last + 1):
            if at != main and not self._flatten(at):
                self.failed = height
                return False
        for i in range(1, count):
            edge = own = (self.order[i] & 0x7FFFFFFF) >> 1
            low = high = 0
            if self.order[i] & 1:
                at = edge
                edge, own, low, high = self.branch[at], self.lowest[at], self.bottom[at], self.top[at]
                self.link[edge] = 2 * (high if high != 0 else own)
            self._log(edge, LEAVING)
            lowpoint = self.target[own]
            if lowpoint == self.target[lowest]:
                self.link[own] = 2 * high
                self._retire(own, lowest, ALIGNED)
            elif high == 0:
                low = high = own
            else:
                self.link[low], low = 2 * own, own
            if high != 0 and not self._constrain(low, high, lowpoint, bottom):
                self.failed = height
                return False
        self._finish(height, lowest, bottom)
        return True

    def _sort(self, count: int) -> None:
        if count > 48:
            self._sort_many(count)
        for i in range(1, count):
            key, hole = self.order[i], i
            while hole > 0 and self.order[hole - 1] > key:
                self.order[hole] = self.order[hole - 1]
                hole -= 1
            self.order[hole] = key

    def _sort_many(self, count: int) -> None:
        np.asarray(self.order)[:count].sort()

    def _flatten(self, at: int) -> bool:
        """Merge a branch's pairs into one interval, whose ends replace `bottom` and `top`. False means a conflict."""
        low = high = 0
        for pair in range(self.bottom[at], self.top[at]):
            left, right = self.pairs[4 * pair + 1], self.pairs[4 * pair + 3]
            if left != 0 and right != 0:
                self.clash = left
                return False
            under = self.pairs[4 * pair] | self.pairs[4 * pair + 2]
            self.link[under] = 2 * high
            low, high = low if low != 0 else under, left | right
        self.bottom[at], self.top[at] = low, high
        return True

    def _constrain(self, low: int, high: int, lowpoint: int, bottom: int) -> bool:
        """Push an interval, opposite to all earlier edges that return above `lowpoint`. False means a conflict."""
        size, other_low, other_high = self.size, 0, 0
        while size > bottom:
            pair = 4 * (size - 1)
            left = self.target[self.pairs[pair + 1]] > lowpoint
            right = self.target[self.pairs[pair + 3]] > lowpoint
            if left == right:
                if left:
                    self.clash = low
                    return False
                break
            size -= 1
            opposite, along = pair + 2 * right, pair + 2 * left
            if self.pairs[along] != 0:
                self.link[low], low = 2 * self.pairs[along + 1], self.pairs[along]
            if other_high == 0:
                other_high = self.pairs[opposite + 1]
            else:
                self.link[other_low] = 2 * self.pairs[opposite + 1]
            other_low = self.pairs[opposite]
        pair = 4 * size
        self.pairs[pair], self.pairs[pair + 1] = other_low, other_high
        self.pairs[pair + 2], self.pairs[pair + 3] = low, high
        self.size = size + 1
        return True

    def _retire(self, edge: int, holder: int, kind: int) -> None:
        """Reserve space for a bundle within `holder`'s range of the rotation. From now on target[edge] is `holder`."""
        self.width[holder] += self.width[edge]
        self.target[edge] = holder
        self._log(edge, kind)

    def _finish(self, edge: int, lowest: int, bottom: int) -> None:
        """Retire the back edges that end at the parent, and push the finished branch for the parent to join."""
        parent, size = self.target[edge], self.size
        self.link[edge], self.width[edge] = 0, 1
        self._log(edge, FINISHED)
        while size > bottom:
            pair = 4 * (size - 1)
            self._trim(pair, edge, parent)
            self._trim(pair + 2, edge, parent)
            if self.pairs[pair] | self.pairs[pair + 2] != 0:
                break
            size -= 1
        if lowest != 0 and self.target[lowest] == parent:
            self._retire(lowest, edge, RETURNED)
            lowest = 0
        at = self.branches + 1
        self.branches += parent != 0
        self.branch[at], self.lowest[at], self.bottom[at], self.top[at] = edge, lowest, bottom, size

    def _trim(self, interval: int, edge: int, parent: int) -> None:
        high = self.pairs[interval + 1]
        while self.target[high] == parent:
            self._retire(high, edge, RETURNED)
            under = self.pairs[interval + 1] = self.link[high] >> 1
            if under == 0:
                self.link[high], self.pairs[interval] = 2 * self.pairs[interval ^ 2] + 1, 0
            high = under

    def _place(self, start: int, stop: int) -> None:
        """Read part of the log backward, and place its edges in the rotation.

        link[e] becomes the absolute side of e, 1 for the right, and target[e] the start of its range of the rotation.
        """
        low, high, following = self.free_low, self.free_high, self.entry[self.vertices]
        log, link, width, target, dart, darts = self.scratch, self.link, self.width, self.target, self.dart, self.darts
        with cython.nogil:
            for i in range(stop - 1, start - 1, -1):
                edge, kind = log[i] >> 2, log[i] & 3
                if kind == FINISHED:
                    low, high = self.start[self.vertices], self.stop[self.vertices]
                    self.vertices += 1
                    following = self.entry[self.vertices]
                    if dart[edge] >= 0:
                        darts[target[edge]], darts[low] = dart[edge], dart[edge] ^ 1
                        low += 1
                    continue
                side = link[link[edge] >> 1] ^ link[edge] & 1
                size = width[edge]
                if kind == LEAVING:
                    high -= side * size
                    place = high if side else low
                    low += (1 - side) * size
                    if edge < following:
                        darts[place], darts[target[edge]] = dart[edge], dart[edge] ^ 1
                    else:
                        target[edge] = place
                else:
                    holder, late = target[edge], side ^ kind
                    link[edge] = side
                    width[holder] -= size
                    target[edge] = target[holder] + late * width[holder]
                    target[holder] += (1 - late) * size
        self.free_low, self.free_high = low, high
