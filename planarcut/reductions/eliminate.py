"""Makes a road network several times smaller for a cut, by eliminating the vertices that have up to three neighbours.

Such a vertex takes whichever side is cheaper, given its neighbours' sides. So it can be replaced by arcs among those
neighbours that cost the same in every case: by none at a dead end, by one edge along a chain, and by a triangle at a
fork (the *star-triangle transformation*). Parallel edges are merged, which exposes more such vertices. With one-way
arcs a triangle may not exist, and the fork then stays.

The lift gives each vertex its side, in the reverse order. It does not recover a flow.
"""

from typing import Any

import cython
import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.graph.embedding import Topology
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import INNER, SOURCE, Problem, Solution
from planarcut.residual.graph import records
from planarcut.support.arrays import Array, Ints

_LIMIT, _SOURCE = LIMIT, SOURCE  # as C variables
_FEW = 8  # a parallel edge is sought only at a vertex that has at most this many
_CLOSED = 4  # the role of a vertex that nothing may pass through
_GONE = -1  # the head of a dart whose edge has been deleted
DART = np.dtype([("head", np.int32), ("after", np.int32), ("length", np.int64)])
NODE = np.dtype([("first", np.int32), ("degree", np.int32), ("heads", np.uint64)])


def is_like_roads(graph: IntegerGraph) -> bool:
    """Whether elimination is likely to pay: many vertices have few neighbours, or most edges are one-way arcs."""
    return graph.open_darts() < max(3.3 * graph.n, 1.5 * graph.m)


def eliminate(problem: Problem) -> Problem:
    """Each set of terminals becomes one vertex. The problem must need no flow, and have no amounts.

    The only finite limit that a vertex may have is 0, as the zones of a traffic model do.
    """
    graph, role = problem.graph, problem.role
    if graph.limits is not None:
        role = role | ((graph.limits == 0) & (role == INNER)).view(np.uint8) * _CLOSED
    elimination = Elimination(graph, role)
    n, tail, forward, backward = elimination.remainder()

    def lift(solution: Solution) -> Solution:
        assert solution.side is not None
        side = elimination.side(solution.side().view(np.uint8))
        if graph.limits is None:
            return Solution.of_side(solution.length, graph.topology, lambda: side)
        darts, entered = graph.topology.leaving(side), np.zeros(graph.n, np.uint8)
        darts = darts[: _enter_closed(darts, graph.lengths(darts).astype(np.int64), graph.tail, role, entered)]
        return Solution(solution.length, lambda: darts, None, lambda: side, entered.view(np.bool_).nonzero()[0])

    return problem.reduced(IntegerGraph(Topology(n, tail), forward, backward), [n - 2], [n - 1], lift)


def _enter_closed(darts: Ints, lengths: Ints, tail: Ints, role: Ints, entered: Ints) -> int:
    """Mark the closed vertices that some darts lead to, which a cut takes instead. Keep and count the other darts."""
    count = 0
    for i in range(len(darts)):
        entered[tail[darts[i] ^ 1]] |= role[tail[darts[i] ^ 1]] == _CLOSED and lengths[i] > 0
    for i in range(len(darts)):
        darts[count] = darts[i]
        count += not entered[tail[darts[i] ^ 1]]
    return count


class Elimination:
    """The darts that leave a vertex are a linked list from its `first` through `after`. The twin of dart d is d ^ 1.

    Deleted darts stay in a list until it is next walked. A vertex has bit y % 64 set in `heads` if it ever had a dart
    to y, which saves most walks. The sources are vertex n, and the sinks vertex n + 1.

    A row of the `log` has an eliminated vertex, three neighbours and a table. Write the neighbours' sides as the bits
    of a number k, with 1 for the source's. Then bit k of the table is the vertex's side.
    """

    def __init__(self, graph: IntegerGraph, role: Array) -> None:
        self.n, self.count, self.steps = len(role), 0, 0
        self.role: Ints = role
        self.nodes: Any = records(self.n + 2, NODE)
        self.stack: Ints = np.empty(2 * self.n + 3, np.int32)
        self.log: Any = np.empty((self.n, 5), np.int32)
        self.darts: Any = records(2 * graph.m, DART)
        self._link_all(graph.tail, graph.forward, graph.backward)
        with cython.nogil:
            self._eliminate_all(2)
            self._eliminate_all(3)

    def _link_all(self, tail: Ints, forward: Ints, backward: Ints) -> None:
        n, count = self.n, 0
        with cython.nogil:
            for x in range(n + 2):
                self.nodes[x].first, self.nodes[x].degree, self.nodes[x].heads = -1, 0, 0
            self.nodes[n].degree = self.nodes[n + 1].degree = _FEW + 1  # so that they are never eliminated
            for edge in range(len(forward)):
                x, y = tail[2 * edge], tail[2 * edge + 1]
                if self.role[x] | self.role[y]:
                    if (self.role[x] | self.role[y]) & _CLOSED:
                        continue
                    x, y = n - 1 + self.role[x] if self.role[x] else x, n - 1 + self.role[y] if self.role[y] else y
                if x == y or (backward[edge] == 0 and self._merge(x, y, forward[edge], 0)):
                    continue
                self._link(count, x, y, forward[edge])
                self._link(count + 1, y, x, backward[edge])
                count += 2
        self.count = count

    def _link(self, dart: int, x: int, y: int, length: int) -> None:
        self.darts[dart].head, self.darts[dart].after, self.darts[dart].length = y, self.nodes[x].first, length
        self.nodes[x].first = dart
        self.nodes[x].degree += 1
        self.nodes[x].heads |= _bit(y)

    def _merge(self, x: int, y: int, there: int, back: int) -> bool:
        """Add these lengths to an edge from x to y, and return True, unless no such edge is found."""
        if (self.nodes[x].heads >> (y & 63)) & (self.nodes[y].heads >> (x & 63)) & 1 == 0:
            return False
        is_swapped = self.nodes[x].degree > _FEW
        if is_swapped and self.nodes[y].degree > _FEW:
            return False
        dart: int = self._find(y if is_swapped else x, x if is_swapped else y) ^ is_swapped
        if dart >= 0:
            self.darts[dart].length = min(self.darts[dart].length + there, _LIMIT)
            self.darts[dart ^ 1].length = min(self.darts[dart ^ 1].length + back, _LIMIT)
        return dart >= 0

    def _find(self, x: int, y: int) -> int:
        """Return a dart from x to y, or a negative number. Unlink the deleted darts on the way."""
        before = -1
        dart: int = self.nodes[x].first
        while dart >= 0 and self.darts[dart].head != y:
            after = self.darts[dart].after
            if self.darts[dart].head != _GONE:
                before = dart
            elif before < 0:
                self.nodes[x].first = after
            else:
                self.darts[before].after = after
            dart = after
        return dart

    def _eliminate_all(self, most: int) -> None:
        """Eliminate vertices of at most this degree in order, going back for any neighbour that becomes one."""
        for start in range(self.n):
            if not 0 < self.nodes[start].degree <= most:
                continue
            self.stack[0], depth = start, 1
            while depth:
                depth -= 1
                if 0 < self.nodes[self.stack[depth]].degree <= most and self._eliminate(self.stack[depth]):
                    for k in range(1, 4):
                        self.stack[depth] = y = self.log[self.steps - 1, k]
                        depth += (y < start) & (self.nodes[y].degree <= most)

    def _next(self, dart: int) -> int:
        while self.darts[dart].head == _GONE:
            dart = self.darts[dart].after
        return dart

    def _eliminate(self, x: int) -> bool:
        """Replace x by edges among its neighbours a, b and c, if possible. Those that it lacks are the sink."""
        degree, b, c, to_b, to_c, from_b, from_c = self.nodes[x].degree, self.n + 1, self.n + 1, 0, 0, 0, 0
        first = second = third = self._next(self.nodes[x].first)
        a, to_a, from_a = self.darts[first].head, self.darts[first].length, self.darts[first ^ 1].length
        if degree > 1:
            second = self._next(self.darts[first].after)
            b, to_b, from_b = self.darts[second].head, self.darts[second].length, self.darts[second ^ 1].length
        if degree == 3:
            third = self._next(self.darts[second].after)
            c, to_c, from_c = self.darts[third].head, self.darts[third].length, self.darts[third ^ 1].length
            # What the star costs if only a is on the source's side, and if only a is not; likewise for b and c.
            out_a, out_b, out_c = min(from_a, to_b + to_c), min(from_b, to_a + to_c), min(from_c, to_a + to_b)
            in_a, in_b, in_c = min(to_a, from_b + from_c), min(to_b, from_a + from_c), min(to_c, from_a + from_b)
            if out_a + out_b + out_c != in_a + in_b + in_c:
                return False
            # One arc of the triangle fixes the rest. Any length in this range keeps them all from being negative.
            a_to_b = (max(0, in_b - out_c, out_a - in_c) + min(out_a, in_b, out_a + out_b - in_c)) >> 1
            a_to_c, c_to_b = out_a - a_to_b, in_b - a_to_b
            self._turn(first, b, a_to_b, out_b - (in_c - a_to_c))
            self._turn(second, c, in_c - a_to_c, c_to_b)
            self._turn(third, a, out_c - c_to_b, a_to_c)
        elif degree == 2:
            self._delete(second)
            self._turn(first, b, min(from_a, to_b), min(from_b, to_a))
        else:
            self._delete(first)
        self.nodes[x].degree, step = 0, self.steps
        self.log[step, 0], self.log[step, 1], self.log[step, 2], self.log[step, 3] = x, a, b, c
        self.log[step, 4] = _table(to_a + to_b + to_c, to_a + from_a, to_b + from_b, to_c + from_c)
        self.steps = step + 1
        return True

    def _delete(self, dart: int) -> None:
        """Delete the edge of a dart that leaves the vertex being eliminated."""
        self.nodes[self.darts[dart].head].degree -= 1
        self.darts[dart].head = self.darts[dart ^ 1].head = _GONE

    def _turn(self, dart: int, y: int, there: int, back: int) -> None:
        """Move the tail of such a dart to y. Its edge then carries `there` to y, and `back` from y."""
        x = self.darts[dart].head
        if x == y or there | back == 0 or self._merge(x, y, there, back):
            self._delete(dart)
        else:
            self.darts[dart ^ 1].head, self.darts[dart ^ 1].length = y, there
            self.nodes[x].heads |= _bit(y)
            self._link(dart, y, x, back)

    def remainder(self) -> tuple[int, Array, Array, Array]:
        """Return n, `tail` and the lengths of the graph that is left, and free the lists. Its terminals come last."""
        n, m = 0, 0
        for x in range(self.n + 2):
            self.nodes[x].first = n  # from now on, each vertex's new number
            n, m = n + (self.nodes[x].degree > 0), m + self.nodes[x].degree
        m = m // 2 - _FEW - 1
        tails, lengths = np.empty(2 * m, np.int32), np.empty((2, m), np.int64)
        self._write_edges(tails, lengths)
        self.darts = self.stack = None  # type: ignore[assignment]
        return n, tails, lengths[0], lengths[1]

    def _write_edges(self, tail: Ints, lengths: Any) -> None:
        edge = 0
        with cython.nogil:
            for old in range(self.count >> 1):
                if self.darts[2 * old].head != _GONE:
                    for k in range(2):
                        tail[2 * edge + 1 - k] = self.nodes[self.darts[2 * old + k].head].first
                        lengths[k, edge] = self.darts[2 * old + k].length
                    edge += 1

    def side(self, of_remainder: Ints) -> Array:
        """Extend the source's side to all vertices. A vertex joins it only if that is cheaper."""
        whole = np.empty(self.n + 2, np.uint8)
        side: Ints = whole
        with cython.nogil:
            for x in range(self.n):
                side[x] = (of_remainder[self.nodes[x].first] & (self.nodes[x].degree > 0)) | (self.role[x] == _SOURCE)
            side[self.n], side[self.n + 1] = 1, 0
            for step in range(self.steps - 1, -1, -1):
                k = side[self.log[step, 1]] | side[self.log[step, 2]] << 1 | side[self.log[step, 3]] << 2
                side[self.log[step, 0]] = self.log[step, 4] >> k & 1
        return whole[: self.n].view(np.bool_)


def _bit(x: int) -> int:
    return cython.cast(cython.ulonglong, 1) << (x & 63)


def _table(leaving: int, a: int, b: int, c: int) -> int:
    """A vertex is cheaper on the source's side if its edges to that side, both ways, outweigh all that leaves it."""
    without_c = (a > leaving) << 1 | (b > leaving) << 2 | (a + b > leaving) << 3
    leaving -= c
    return without_c | (leaving < 0) << 4 | (a > leaving) << 5 | (b > leaving) << 6 | (a + b > leaving) << 7
