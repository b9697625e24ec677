"""Gomory and Hu's splitting of a graph along minimum cuts, with local flows to a growing sink.

The graph is held as a union of disjoint minors. Each has a *leader*, and the other original vertices are separated from
it in order of falling degree. If a vertex can send its whole degree, it is one side of a minimum cut by itself. It is
then *peeled*, and joins the leader's sink: no cut that is lighter than a later vertex's degree comes between them. So
the sinks grow dense, and the flows short.

A vertex that is blocked splits its minor, and leads its own side. Each side gets a new vertex, which is the other side
contracted. That costs only as much as listing one side. Each dart keeps its `origin` in the original graph, so the
darts of a contracted side always list that side's cut.
"""

import cython
import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.residual.graph import records
from planarcut.residual.growth import OWN_SIDE, PAUSED, SENT, GrowingSink
from planarcut.residual.repair import DART
from planarcut.support.arrays import Array, Ints, enlarged

_LIMIT, _SENT, _PAUSED, _OWN_SIDE = LIMIT, SENT, PAUSED, OWN_SIDE  # as C variables
_NEARBY = 1024  # darts that a flow may scan and still count as cheap


class MinorSplitter(GrowingSink):
    """Splits the minors by local flows, and leaves to the caller any cut whose flow costs too much.

    `component` numbers the first minors, and `leaders` has a vertex of each. A flow is given up once it has scanned
    more than `free` darts, and more than `effort` times the darts of its minor.
    """

    def __init__(self, tail: Array, component: Array, leaders: Array, free: int, effort: int) -> None:
        n, darts = len(component), np.flatnonzero(np.repeat(tail[0::2] != tail[1::2], 2)).astype(np.int32)
        super().__init__(3 * n, tail[darts], np.zeros(len(darts), np.int64))
        self.n, self.vertices, self.minors, self.free, self.effort = n, n, len(leaders), free, effort
        self.origin: Ints = darts
        self.minor: Ints = enlarged(component, 3 * n, 0)
        self.leader: Ints = enlarged(leaders.astype(np.int32), n, 0)
        self.latest: Ints = np.zeros(n, np.int64)  # the length of the cut that last divided each minor
        self.is_peeled: Ints = np.zeros(n, np.uint8)
        # For each branch of the tree: the vertex that is one side contracted; the vertex that is the other side
        # contracted, or -1 if the first was peeled; and the length of the cut.
        self.inner: Ints = np.empty(n, np.int32)
        self.outer: Ints = np.empty(n, np.int32)
        self.value: Ints = np.empty(n, np.int64)
        self.branches = self.postponed = 0
        self.previous, self.stuck, self.is_last = leaders[0], -1, False

    def begin_round(self, length: Ints, is_last: bool) -> None:
        """Take new lengths for the edges. Cuts that reach LIMIT are postponed, unless this round is the last."""
        self.is_last, self.postponed = is_last, 0
        with cython.nogil:
            for dart in range(2 * self.flow.m):
                self.flow.darts[dart].spare = length[self.origin[dart] >> 1]
            for x in range(self.vertices):
                self.flow.nodes[x].excess, self.after[x], self.before[x] = 0, x, x
            for minor in range(self.minors):
                self._join(self.leader[minor], self.leader[minor])

    def run(self, sources: Ints, degree: Ints, at: int, steps: int) -> int:
        """Separate each of sources[at:] from its leader. Return the position at which it stopped.

        It stops after scanning about `steps` darts, or at a flow that costs too much. That flow's source is `stuck`.
        """
        stop, self.stuck = self.flow.scanned + steps, -1
        with cython.nogil:
            while at < len(sources) and self.flow.scanned < stop:
                x, start = self._next_to(self.previous, sources[at], degree), self.flow.scanned
                if not self._is_waiting(x):
                    at += 1
                    continue
                self.previous, outcome = x, self._send_within_reason(x, degree[x])
                if outcome == _PAUSED:
                    self.stuck = x
                    break
                value, spent = min(degree[x], -self.flow.nodes[x].excess), self.flow.scanned - start
                is_tied = outcome != _SENT and value == self.latest[self.minor[x]]
                if is_tied and spent > _NEARBY + 32 * self.flow.reached:
                    outcome = self._even_out(x, spent // 2)
                self._split(x, outcome, value)
        return at

    def split(self, x: int, side: Array | None, value: int) -> None:
        """Split along a minimum cut that the caller has found. `side` is x's side, or None if its degree is the cut."""
        if side is not None:
            np.asarray(self.flow.queue)[: len(side)], self.flow.reached = side, len(side)
        self._split(x, _SENT if side is None else _OWN_SIDE, value)

    def members(self, x: int) -> Array:
        """Return the vertices of x's minor, starting with x."""
        self._explore(x, _LIMIT)
        return np.asarray(self.flow.queue)[: self.flow.reached].copy()

    def darts_of(self, vertices: Ints) -> tuple[Array, Array, Array]:
        """Return where each vertex's darts start in a list of them all, and those darts' origins and heads."""
        first: Ints = np.zeros(len(vertices) + 1, np.int64)
        origins: Ints = np.empty(2 * self.flow.m, np.int32)
        heads: Ints = np.empty(2 * self.flow.m, np.int32)
        count = 0
        with cython.nogil:
            for i in range(len(vertices)):
                dart = self.flow.nodes[vertices[i]].first
                while dart >= 0:
                    origins[count], heads[count] = self.origin[dart], self.flow.darts[dart].head
                    count += 1
                    dart = self.flow.darts[dart].after
                first[i + 1] = count
        return np.asarray(first), np.asarray(origins)[:count].copy(), np.asarray(heads)[:count]

    def _is_waiting(self, x: int) -> bool:
        return x < self.n and not self.is_peeled[x] and not self._has_joined(x)

    def _next_to(self, previous: int, x: int, degree: Ints) -> int:
        """Of the waiting vertices with x's degree, prefer a neighbour of the previous one, whose flow it can reuse."""
        dart = self.flow.nodes[previous].first if degree[previous] == degree[x] and self._is_waiting(x) else -1
        while dart >= 0:
            y: int = self.flow.darts[dart].head
            if self._is_waiting(y) and degree[y] == degree[x]:
                return y
            dart = self.flow.darts[dart].after
        return x

    def _send_within_reason(self, x: int, demand: int) -> int:
        """As `_send`, but PAUSED means that the flow costs more than another method would on the whole minor."""
        start, allowed, leader = self.flow.scanned, self.free, self.leader[self.minor[x]]
        while True:
            outcome = self._send(x, demand, leader, start, start + allowed)
            if outcome != _PAUSED or self._explore(x, allowed // self.effort):
                return outcome
            allowed = 2 * (self.flow.scanned - start)

    def _explore(self, root: int, budget: int) -> bool:
        """List the root's minor in the flow's queue. Return False if it has more than about `budget` darts."""
        base, front, count, work = self.flow.stamp, 0, 1, 0
        self.flow.nodes[root].order, self.flow.queue[0] = base, root
        while front < count and work <= budget:
            dart = self.flow.nodes[self.flow.queue[front]].first
            front += 1
            while dart >= 0:
                y, work = self.flow.darts[dart].head, work + 1
                if self.flow.nodes[y].order < base:
                    self.flow.nodes[y].order, self.flow.queue[count] = base, y
                    count += 1
                dart = self.flow.darts[dart].after
        self.flow.stamp, self.flow.scanned, self.flow.reached = base + 1, self.flow.scanned + work, count
        return front == count

    def _split(self, x: int, outcome: int, value: int) -> None:
        """Separate x from its leader by a cut of this length. Unless x has sent it all, the queue has one side."""
        if outcome != _SENT:
            self._add_branch(self.vertices, self.vertices + 1, value)
            self._divide(x, outcome == _OWN_SIDE)
        else:
            self._join(x, self.leader[self.minor[x]])
            if value < _LIMIT or self.is_last:
                self.is_peeled[x] = True
                self._add_branch(x, -1, value)
            else:
                self.postponed += 1

    def _add_branch(self, inner: int, outer: int, value: int) -> None:
        self.inner[self.branches], self.outer[self.branches], self.value[self.branches] = inner, outer, value
        self.branches += 1

    def _divide(self, x: int, is_own: bool) -> None:
        """Make x's side a minor that x leads. The queue has that side if `is_own`, and else the other."""
        inner, outer, leader = self.vertices, self.vertices + 1, self.leader[self.minor[x]]
        self.vertices += 2
        self.minor[inner] = self.minor[outer] = self.minor[x]
        self._contract(inner if is_own else outer, outer if is_own else inner)
        self.leader[self.minor[inner]], self.leader[self.minor[outer]] = leader, x
        self.latest[self.minor[inner]] = self.latest[self.minor[outer]] = self.flow.nodes[outer].excess
        self._hold(inner, leader)
        if is_own:
            for i in range(self.flow.reached):
                self._release(self.flow.queue[i])
        else:
            self._release(x)
            self._join(x, x)
        # The flow that left x's side now ends at `outer`. Sending it back to x keeps any way round that it has found.
        if is_own or self._send(outer, 0, x, self.flow.scanned, self.flow.scanned + _NEARBY) != _SENT:
            self._clear(x, outer)

    def _clear(self, leader: int, outer: int) -> None:
        """Remove the flow from a new minor, but for its circulations, and let its leader join afresh."""
        base, count = self.flow.stamp, 2
        self.flow.queue[0], self.flow.queue[1], self.flow.stamp = leader, outer, base + 1
        self.flow.nodes[leader].order = self.flow.nodes[outer].order = base
        while count:
            count -= 1
            x = self.flow.queue[count]
            self.flow.nodes[x].excess, dart = 0, self.flow.nodes[x].first
            while dart >= 0:
                y, net = self.flow.darts[dart].head, self._carried(dart)
                self.flow.darts[dart].spare += net
                self.flow.darts[dart ^ 1].spare -= net
                if net and self.flow.nodes[y].order < base:
                    self.flow.nodes[y].order, self.flow.queue[count] = base, y
                    count += 1
                dart = self.flow.darts[dart].after
        self._join(leader, leader)

    def _carried(self, dart: int) -> int:
        twice: int = self.flow.darts[dart ^ 1].spare - self.flow.darts[dart].spare
        return twice >> 1

    def _even_out(self, x: int, budget: int) -> int:
        """Of the tied cuts that block x, look for one that has a vertex some way off on x's side. Return as `_send`.

        Else a ring of tied cuts would lose one small piece for each flow all the way round it.
        """
        leader, value = self.leader[self.minor[x]], -self.flow.nodes[x].excess
        self._explore(x, budget)
        far, self.flow.nodes[x].excess = self.flow.queue[self.flow.reached >> 1], 0
        is_blocked = self.flow.nodes[far].excess == 0 and not self._draw(far, 1, leader, budget, 1, 0)
        self.flow.nodes[x].excess = -value
        if is_blocked and self.flow.is_closed and self.flow.nodes[x].order >= self.flow.nodes[far].order:
            return _OWN_SIDE
        return self._send(x, _LIMIT, leader, self.flow.scanned, _LIMIT)

    def _contract(self, listed: int, others: int) -> None:
        """Move the vertices in the queue to a new minor. `listed` takes their place, and `others` the rest's."""
        minor = self.minor[others] = self.minors
        self.minors += 1
        for i in range(self.flow.reached):
            self.minor[self.flow.queue[i]] = minor
        for i in range(self.flow.reached):
            x = self.flow.queue[i]
            dart, self.flow.nodes[x].first = self.flow.nodes[x].first, -1
            while dart >= 0:
                onward, owner = self.flow.darts[dart].after, x
                if self.minor[self.flow.darts[dart].head] != minor:
                    self._copy(dart, x, others)
                    net = self._carried(dart)
                    self.flow._add(listed, -net)
                    self.flow._add(others, net)
                    self.flow.darts[dart ^ 1].head = owner = listed
                self.flow.darts[dart].after, self.flow.nodes[owner].first = self.flow.nodes[owner].first, dart
                dart = onward

    def _copy(self, dart: int, x: int, y: int) -> None:
        """Add an edge from x to y with the dart's origin, length and flow."""
        new = 2 * self.flow.m
        if new == len(self.origin):
            self._make_room()
        self.flow._link(self.flow.m, x, y)
        self.flow.m += 1
        for back in range(2):
            self.origin[new ^ back] = self.origin[dart ^ back]
            self.flow.darts[new ^ back].spare = self.flow.darts[dart ^ back].spare

    def _make_room(self) -> None:
        size = 2 * (self.flow.m + self.flow.m // 2 + 1)
        if size >= 1 << 31:
            raise MemoryError
        self.origin = enlarged(np.asarray(self.origin), size, 0)
        darts = records(size, DART)
        darts[: 2 * self.flow.m] = np.asarray(self.flow.darts)
        self.flow._use_darts(darts)
