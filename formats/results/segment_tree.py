"""Counts crossing segments with a tree of bounding boxes.

Node 1 is the root, node k has the children 2k and 2k + 1, and segment i is the leaf `leaves` + i. A box is the
least x, the least y, the greatest x and the greatest y below its node; an empty one has them the wrong way round.
"""

from planarcut.support.arrays import Array


class SegmentTree:
    """Segment i runs from (ends[i, 0], ends[i, 1]) to (ends[i, 2], ends[i, 3]).

    The first pairs that cross are noted in the rows of `pairs`, as far as they go.
    """

    def __init__(self, ends: Array, boxes: Array, pairs: Array) -> None:
        self.ends, self.boxes, self.leaves = ends, boxes, len(boxes) // 2
        self.pairs, self.room = pairs, len(pairs)
        self.steps = self.crossings = 0

    def count(self, start: int, stop: int, budget: int) -> int:
        """Count where each of some segments crosses a later one. Return the first for which no steps were left."""
        for segment in range(start, stop):
            if self.steps > budget:
                return segment
            node = self.leaves + segment
            while node & (node + 1):  # at the right edge of the tree nothing later is left
                node += 1
                while not node & 1:
                    node >>= 1
                while self.meets(segment, node):
                    if node >= self.leaves:
                        other = node - self.leaves
                        if self.straddles(segment, other) and self.straddles(other, segment):
                            if self.crossings < self.room:
                                self.pairs[self.crossings, 0], self.pairs[self.crossings, 1] = segment, other
                            self.crossings += 1
                        break
                    node *= 2
        return stop

    def meets(self, segment: int, node: int) -> bool:
        """Whether a segment's own box overlaps the node's, and its line does not pass clear of it."""
        self.steps += 1
        own = self.leaves + segment
        left, low, right, high = self.boxes[node, 0], self.boxes[node, 1], self.boxes[node, 2], self.boxes[node, 3]
        if left >= self.boxes[own, 2] or right <= self.boxes[own, 0]:
            return False
        if low >= self.boxes[own, 3] or high <= self.boxes[own, 1]:
            return False
        if (self.ends[segment, 2] > self.ends[segment, 0]) != (self.ends[segment, 3] > self.ends[segment, 1]):
            low, high = high, low
        return self.side(segment, left, high) * self.side(segment, right, low) <= 0

    def straddles(self, segment: int, other: int) -> bool:
        first = self.side(segment, self.ends[other, 0], self.ends[other, 1])
        return first * self.side(segment, self.ends[other, 2], self.ends[other, 3]) < 0

    def side(self, segment: int, x: float, y: float) -> int:
        """Return 1 for a point to the left of a segment's line, -1 to the right, and 0 if rounding could decide."""
        ahead: float = (self.ends[segment, 2] - self.ends[segment, 0]) * (y - self.ends[segment, 1])
        aside: float = (self.ends[segment, 3] - self.ends[segment, 1]) * (x - self.ends[segment, 0])
        doubt = 4e-16 * (abs(ahead) + abs(aside))
        return (ahead - aside > doubt) - (aside - ahead > doubt)
