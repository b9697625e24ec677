"""Sweeps: a search for negative cycles in the dual, which ends with a minimum cut and a potential that proves it.

`value` is the length of the best cut known. Let an arc's reduced length be its length minus `value` times its winding.
A cycle is then negative exactly when it is a cut cheaper than `value`. So a feasible potential proves that there is no
such cut, and its differences give the flow. Only the *crossings*, the arcs whose winding is not 0, can be negative.
Each round relaxes them, and then runs a shortest-path search on all other arcs.

Each label records the last crossing on its path, so each crossing has a *previous* one: that of its tail's label. These
pointers are used in two ways, as in Howard's policy iteration. A cycle among them is a cut, and replaces `value` if it
is cheaper. And labels are propagated along their chains before the search runs, so a path that spirals round s many
times takes one round, not one for each turn.

The first round leaves a forest of shortest paths. Lowering a root again would lower its whole tree, whereas raising a
leaf raises only the thin band of paths that nearly tie with its own. So the later rounds can be reversed, to raise
labels rather than lower them.

A few rounds are enough for most graphs, but nothing bounds their number, so callers set a budget. See docs/sweeps.md.
"""

from typing import Any

import cython
import numpy as np

from planarcut.paths.matrices.matrix import FAR
from planarcut.paths.potentials import PotentialSearch
from planarcut.paths.search import SETTLED_PER_CHECKPOINT
from planarcut.planar.region import Region, clockwise
from planarcut.support.arrays import Array
from planarcut.support.threads import checkpoint


class Sweep:
    """The state of the sweeps on one region. The potential is in the labels of `search`.

    Crossings are numbered from 1: crossing c is the arc arc[c], with the winding turn[c] and the tail tail[c]. A node's
    `origin` in the search is the last crossing on its path, or 0 if there is none.
    """

    def __init__(self, region: Region, search: PotentialSearch, value: int) -> None:
        self.search, self.value = search, value
        self.steps: Array | None = None  # the walk round a cycle of length `value`, once one has been found
        self.rounds = self.found = 0
        self.overflowed = False
        self.far = FAR
        table = np.zeros((8, len(region.arcs) + 1), np.int64)
        table[0, 1:], table[1, 1:], table[2, 1:] = region.arcs, region.turns, region.tails
        self._bind_rows(table)

    def _bind_rows(self, rows: Any) -> None:
        self.arc, self.turn, self.tail = rows[0], rows[1], rows[2]
        # For each crossing, the label that it last gave its head, and the one that it offers in this round.
        self.seeded, self.offered = rows[3], rows[4]
        self.visit, self.order, self.stack = rows[5], rows[6], rows[7]
        for crossing in range(len(self.order)):
            self.order[crossing] = crossing

    def cycle(self) -> Array | None:
        """Return the best cycle found, with s on its right. The search must still have the same windings."""
        return None if self.steps is None else clockwise(self.search, self.steps)

    def converge(self, passes: float, reverse_after_first_round: bool) -> bool:
        """Run rounds until the potential is feasible, and return whether it is.

        Give up after about the work of `passes` searches of the whole network, or if a label would overflow, which sets
        `overflowed`. With `reverse_after_first_round`, the later rounds raise labels rather than lower them. That
        touches fewer nodes, but twin arcs must be equally long.
        """
        search, spent = self.search, 0
        budget = passes * (search.network.nodes + len(self.arc))
        while self._relax_crossings():
            if spent >= budget:
                return False
            self.rounds += 1
            before = search.settled
            # A cheaper cut lowers the search's ceiling, the label at which it stops. So pause often to look for one.
            while not search.run(min(len(self.arc) + (search.settled - before) // 16 + 64, SETTLED_PER_CHECKPOINT)):
                checkpoint()
                if self.rounds == 1:
                    self._adopt_best_cycle()
            self._adopt_best_cycle()
            spent += search.settled - before + len(self.arc)
            if self.rounds == 1:
                search.spirals = (search.ceiling - self._pass_along_chains()) // 2 > self.value
            if reverse_after_first_round and self.rounds == 1:
                search.negate()
                for crossing in range(len(self.turn)):
                    self.turn[crossing] = -self.turn[crossing]
        return not self.overflowed

    def _adopt_best_cycle(self) -> None:
        """If the crossings form a cycle shorter than `value`, make it the best cut."""
        crossing = self._order_crossings()
        if crossing > 0:
            self.steps = self.search.steps_to(self.tail[crossing])
            if not self.search.negated:
                self.search.ceiling -= self.value - self.found
            self.value = self.found

    def _previous(self, crossing: int) -> int:
        return self.search.origin_of(self.tail[crossing])

    def _path_length(self, crossing: int, previous: int) -> int:
        """The length of the path from the previous crossing's head to this one's tail."""
        gap: int = self.search.label[self.tail[crossing]] - self.seeded[previous]
        return gap

    def _order_crossings(self) -> int:
        """Fill `order` so that each crossing follows its previous one, except where they form a cycle.

        If the shortest such cycle is shorter than `value`, leave its length in `found` and return one of its crossings.
        Otherwise return 0.
        """
        best, done, self.found = 0, 1, self.value
        with cython.nogil:
            for start in range(len(self.arc)):
                self.visit[start] = 0
            for start in range(1, len(self.arc)):
                at, depth = start, 0
                while at > 0 and self.visit[at] == 0:
                    self.visit[at], self.stack[depth] = start, at
                    at, depth = self._previous(at), depth + 1
                if at > 0 and self.visit[at] == start:
                    length = self._cycle_length(at)
                    if length < self.found:
                        best, self.found = at, length
                while depth > 0:
                    depth -= 1
                    self.order[done] = self.stack[depth]
                    done += 1
        return best

    def _cycle_length(self, start: int) -> int:
        """Return the length of the cycle of crossings through `start`, or FAR if its winding is not 1."""
        at, length, turns = start, 0, 0
        while True:
            previous = self._previous(at)
            length = min(length + self._path_length(at, previous) + self.search.length(self.arc[at]), self.far)
            turns += self.turn[at]
            at = previous
            if at == start:
                return length if turns == 1 else self.far

    def _pass_along_chains(self) -> int:
        """Fill `offered`, and return the least offer. Stop at the first below -FAR."""
        least = 0
        with cython.nogil:
            for crossing in range(len(self.arc)):
                self.visit[crossing] = 0
            for i in range(1, len(self.arc)):
                crossing = self.order[i]
                previous = self._previous(crossing)
                arrival = min(self.search.label[self.tail[crossing]], self.search.ceiling)
                if self.visit[previous]:
                    arrival = min(arrival, self.offered[previous] + self._path_length(crossing, previous))
                arrival += self.search.length(self.arc[crossing]) - self.turn[crossing] * self.value
                self.offered[crossing], self.visit[crossing], least = arrival, 1, min(least, arrival)
                if arrival < -self.far:
                    break
        return least

    def _relax_crossings(self) -> bool:
        """Relax the crossings, and return whether any label fell."""
        if self._pass_along_chains() < -self.far:
            self.overflowed = True
            return False
        with cython.nogil:
            for crossing in range(1, len(self.arc)):
                arc = self.arc[crossing]
                head = self.search.head[arc]
                if self.offered[crossing] < min(self.search.label[head], self.search.ceiling):
                    self.seeded[crossing] = self.offered[crossing]
                    self.search.offer(head, self.offered[crossing], arc, crossing)
        return self.search.queue.size > 0
