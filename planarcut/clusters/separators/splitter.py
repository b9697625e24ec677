"""Splits pieces by cycle separators until each is a cluster, as Klein, Mozes and Sommer do.

A piece with too many vertices is split so as to balance the vertices. Once it has few enough, a piece with too many
holes is split so as to balance the holes, and then likewise for border vertices.

The separator is the best fundamental cycle of a few breadth-first trees. Cycles are scored by their length, their
balance, and how many clusters their two sides will need. If the best is not O(sqrt n) long, `LevelSeparator` is used.
"""

from math import isqrt

import cython
import numpy as np

from planarcut.clusters.separators.levels import LevelSeparator
from planarcut.clusters.separators.pieces import Pieces
from planarcut.clusters.separators.radial import Radial
from planarcut.clusters.separators.tree import RadialTree
from planarcut.support.arrays import Array, Floats, Ints

MOST_HOLES = 8
PLANNED = 16  # the score counts clusters exactly up to this many
PRICE = 0.8  # in the score, one more cluster costs as much as PRICE * sqrt(r) border vertices
RETRIES = 2  # further trees, each grown from a corner where the best cycle so far meets the longest face


def planned_room(r: int) -> Array:
    """Return for each k the vertices that k clusters can hold, less those they share and a margin for uneven splits."""
    k = np.arange(PLANNED + 1)
    room: Array = (k * r - 1.4 * r**0.5 * (k - k**0.5)) * (1 - 0.015 * np.log2(np.maximum(k, 1)))
    room[1] = r
    return room


class PieceSplitter:
    """Splits one piece at a time. Its arrays are reused, and fit any piece of up to `darts` darts."""

    def __init__(self, pieces: Pieces, darts: int, r: int) -> None:
        self.pieces, self.r = pieces, r
        self.most_border, self.most_holes = isqrt(64 * r), MOST_HOLES
        self.radial = Radial(pieces, darts)
        self.tree = RadialTree(self.radial)
        self.levels = LevelSeparator(self.tree)
        self.cycle: Ints = np.empty(darts + 1, np.int32)
        self.corners = 0
        self.score = 0.0
        self.by_vertices = True
        self.room: Floats = planned_room(r)
        self.price = PRICE * r**0.5

    def split(self, start: int) -> bool:
        """Split the piece that starts here in two, unless it is a cluster already."""
        with cython.nogil:
            divided = self._split(start)
        return divided

    def finish(self, start: int, end: int) -> None:
        """Split the pieces in a range of darts into clusters."""
        with cython.nogil:
            while start < end:
                if not self._split(start):
                    start = self.pieces.end[start >> 1]

    def _split(self, start: int) -> bool:
        self.radial.load(start)
        n = self.radial.n
        self.by_vertices = n > self.r
        if self.by_vertices:
            for node in range(self.radial.nodes):
                self.tree.weight[node] = node < n
        elif self.radial.border > self.most_border or self.radial.holes > self.most_holes:
            by_border = self.radial.holes <= self.most_holes
            for node in range(self.radial.nodes):
                self.tree.weight[node] = self.radial.gapped[node] if (node < n) == by_border else 0
        else:
            self.pieces.holes[start >> 1] = self.radial.holes
            return False
        self._search()
        length = self.corners >> 1
        if length == 0 or length * length > 16 * n:
            self.corners = self.levels.find(self.cycle)
        else:
            self.radial.enclose(self.cycle, self.corners)
        self.radial.split(self.cycle, self.corners)
        return True

    def _search(self) -> None:
        """Leave in `cycle` the best fundamental cycle of a few trees.

        The first tree is rooted at the longest face. If its best cycle is long compared with its middle level, a second
        is grown from that level. Up to RETRIES more follow while the best cycle is unbalanced or wastes a cluster.
        """
        self.corners, self.score = 0, 1e300
        seed = self.radial.first[self.radial.rim]
        self._try(seed, True)
        nodes, count = self.radial.nodes, self._clusters(self.radial.n)
        share = 0.5
        for k in range(3, len(self.room), 2):
            if count == k:
                share = (k >> 1) / count
        middle = cython.cast(cython.int, share * nodes)
        depth, low, high = self.tree.depth[middle], middle, middle
        while low > 0 and self.tree.depth[low] == depth:
            low -= 1
        while high < self.radial.nodes and self.tree.depth[high] == depth:
            high += 1
        if self.corners == 0 or self.corners > 2 * (high - low):
            arc = self.tree.via[middle]
            self._try(max(arc, self.radial.mate[arc]), False)
        seed = -1
        for _ in range(RETRIES):
            if self.score - 0.5 * self.corners <= self.price * (count + 0.6):
                break  # it is balanced, and wastes no cluster
            end = -1
            for i in range(self.corners):
                if self.radial.head[self.cycle[i]] == self.radial.rim and self.radial.mate[self.cycle[i]] != seed:
                    end = self.radial.mate[self.cycle[i]]
            seed = end
            if seed < 0 or not self._try(seed, False):
                break

    def _try(self, seed: int, whole_face: bool) -> bool:
        """Grow a tree, and keep its best fundamental cycle if that beats the best so far. Return whether it does."""
        self.tree.grow(seed, whole_face)
        best, least = -1, self.tree.total >> 4
        for corner in range(self.radial.darts):
            vertex, face = self.radial.tail[corner], self.radial.head[corner]
            apart = self.tree.near[vertex] - self.tree.near[face]
            if abs(apart) >= least:
                score = self._score(corner)
                if score < self.score:
                    best, self.score = corner, score
        if best >= 0:
            self.corners = self.tree.trace(best, self.cycle)
        return best >= 0

    def _score(self, corner: int) -> float:
        gathered, total = self.tree.gathered(corner), self.tree.total
        vertex = self.tree.depth[self.tree.place[self.radial.tail[corner]]]
        face = self.tree.depth[self.tree.place[self.radial.head[corner]]]
        length = (vertex + face + 1) >> 1
        inside = abs(gathered)
        outside = total - inside
        if self.by_vertices:
            inside -= (vertex + 1 if gathered > 0 else face) >> 1
            outside = total - inside - length
        if min(inside, outside) <= total >> 3:
            return 1e300
        skew = 1.0 * (inside - outside) / total
        score = length * (1 + skew * skew)
        if self.by_vertices:
            score += self.price * (self._clusters(inside + length) + self._clusters(outside + length))
        return score

    def _clusters(self, vertices: int) -> float:
        """Estimate how many clusters a piece with this many vertices will need."""
        last = len(self.room) - 1
        if vertices > self.room[last]:
            return 0.5 + last * vertices / self.room[last]
        count = 1
        while vertices > self.room[count]:
            count += 1
        return count
