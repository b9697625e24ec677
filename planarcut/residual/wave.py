"""Moves all the excess of a residual graph at once, along its widest arcs, in one pass of linear time.

Labels guide excess to the nearest deficit. Where two heavy corridors are joined by many light edges, that serves one
edge at a time, and every step moves the labels of a whole corridor. A wave ignores distance instead.

One search grows a *source side* from the excess and a *sink side* from the deficits, taking wider arcs first, so each
side claims its own corridor. The vertices are then ordered: the source side as it was found, and the sink side in
reverse. Going backwards through the source side, each vertex asks earlier ones for all that it could send to the sink
side. Going forwards through both sides, each passes its excess on to later ones: on the source side only as asked.
A vertex that had nothing to do at its turn gets another if a neighbour needs it, so that flow can change lanes.

A wave need not finish the flow or even help. It leaves a pseudoflow, from which the solver goes on.
"""

from typing import Any

import cython
import numpy as np

from planarcut.residual.graph import MOST_EXCESS, Residual
from planarcut.support.arrays import Ints, empty, zeros

if not cython.compiled:
    from planarcut.structures.intrinsics import highest_bit

_MOST_NEED = MOST_EXCESS // 2
_CHOICE = 8  # the best arc is chosen among this many at a time, so that a hub costs linear time
PAUSE = 16  # global relabellings
MOST_WAVES = 64  # a constant, so that the solver's bound stands
MANY = 32  # corridors are joined by at least this many edges, which are this many times lighter
_BUCKETS = 64  # two for each power of four: an even one for the source side, and the next for the sink side


class Waves:
    """Decides after each global relabelling whether to make a wave, and makes it.

    Waves come in series, which go on while each delivers or traps a good share of the excess. The first series starts
    at once where flow has far to go, and otherwise only on a long run. After one that did not help, the pause grows.
    """

    def __init__(self) -> None:
        self.searches = self._in_series = self._active = 0
        self._pause = self._left = PAUSE

    def make(self, residual: Residual, active: int, is_distant: bool) -> bool:
        """Return whether a wave was made. `active` and `is_distant` are the solver's."""
        if not self._in_series:
            self._left -= PAUSE if is_distant else 1
            is_due = self._left <= 0
            self._pause *= 4 if is_due else 1
        elif active < self._active - self._active // 16:
            is_due, self._pause = True, PAUSE
        else:
            is_due = self._in_series == 1  # the first may only have gathered the excess
        if is_due := is_due and active > 0 and self.searches < MOST_WAVES:
            self.searches, self._left, wave = self.searches + 1, self._pause, Wave(residual)
            if is_due := self._in_series > 0 or wave.has_corridors():
                wave.run()
        self._active, self._in_series = active, (self._in_series + 1) * is_due
        return is_due


class Wave:
    """`place` is each vertex's position in `order`, or -1. The source side is below `low`, the sink side from `high`.

    The search's buckets are linked lists of entries. Entry i stands for the head of arc i or, past the arcs, for the
    vertex i - len(arcs).
    """

    def __init__(self, residual: Residual) -> None:
        self.residual, self.low, self.high = residual, 0, residual.n
        self.arcs: Any = self.residual.arcs
        self.order: Ints = self.residual.queue
        self.place: Ints = np.full(residual.n, -1, np.int32)
        self.after: Ints = empty(len(self.arcs) + residual.n, np.int32)
        self.front: Ints = np.full(_BUCKETS, -1, np.int32)
        self.back: Ints = np.empty(_BUCKETS, np.int32)
        with cython.nogil:
            self._search()

    def run(self) -> None:
        self.need: Ints = np.zeros(self.residual.n, np.int64)
        self.asked: Ints = zeros(len(self.arcs), np.int64)
        self.stack: Ints = np.empty(len(self.arcs), np.int32)
        self.is_done: Ints = np.zeros(self.residual.n, np.uint8)
        self.depth = 0
        askers: Ints = np.empty(self.low + 1, np.int32)
        count = 0
        with cython.nogil:
            for at in range(self.low - 1, -1, -1):
                x = self.order[at]
                while x >= 0:
                    askers[count] = x
                    count += self._ask(x, at)
                    x = self._pop()
            for at in range(count - 1, -1, -1):
                self._pass_on(askers[at], -1)
            for at in range(self.high, self.residual.n):
                x = self.order[at]
                while x >= 0:
                    self._pass_on(x, at)
                    x = self._pop()

    def _pop(self) -> int:
        if self.depth == 0:
            return -1
        self.depth -= 1
        return self.stack[self.depth]

    def _push(self, x: int) -> None:
        self.stack[self.depth] = x
        self.depth += 1

    def has_corridors(self) -> bool:
        """Whether the flow has to enter the sink side in many parts, which are far smaller than a wide arc.

        That is the mean arc within the source side, or one in the widest tenth of all. Without corridors a wave does
        harm, as it fills arcs that are not on short paths.
        """
        sample = np.sort(np.asarray(self.arcs)["spare"][:: len(self.arcs) // 100 | 1])
        parts, total, inner, widths = 0, 0.0, 1, 0.0
        for at in range(self.low):
            for arc in range(self.residual.first[self.order[at]], self.residual.first[self.order[at] + 1]):
                if self.arcs[arc].spare > 0 and self.place[self.arcs[arc].head] >= self.high:
                    parts, total = parts + 1, total + self.arcs[arc].spare
                elif self.arcs[arc].spare > 0:
                    inner, widths = inner + 1, widths + self.arcs[arc].spare
        for at in range(self.high, self.residual.n):
            if self.residual.excess[self.order[at]] > 0:
                parts, total = parts + 1, total + self.residual.excess[self.order[at]]
        wide = max(float(sample[9 * len(sample) // 10]), widths / inner)
        return parts >= MANY and MANY * total / parts <= wide

    def _search(self) -> None:
        self.top, arcs, most = -1, len(self.arcs), 1
        for x in range(self.residual.n):
            excess = self.residual.excess[x]
            if excess and not self.residual.is_settled[x]:
                self._enter(arcs + x, _bucket(max(excess, -excess)) + (excess < 0))
                most = max(most, excess)
        narrow = _bucket(most) - 4  # the source side takes nothing below this
        while self.top >= 0:
            bucket, entry = self.top, self.front[self.top]
            if entry < 0:
                self.top -= 1
                continue
            self.front[bucket] = self.after[entry]
            x = self.arcs[entry].head if entry < arcs else entry - arcs
            if self.place[x] < 0 and (bucket & 1 or bucket >= narrow):
                self._claim(x, bucket)

    def _claim(self, x: int, bucket: int) -> None:
        """Add x to the side of its bucket.

        Past a narrow arc the sink side takes a whole corridor first, so that its excess is gathered at that arc.
        """
        is_sink = bucket & 1
        self.high -= is_sink
        self.place[x] = self.high if is_sink else self.low
        self.order[self.place[x]] = x
        self.low += 1 - is_sink
        for arc in range(self.residual.first[x], self.residual.first[x + 1]):
            y, spare = self.arcs[arc].head, self.arcs[self.arcs[arc].twin if is_sink else arc].spare
            if spare > 0 and self.place[y] < 0 and not self.residual.is_settled[y]:
                self._enter(arc, _bucket(spare) + 1 if is_sink else min(_bucket(spare), bucket))

    def _enter(self, entry: int, bucket: int) -> None:
        if self.front[bucket] < 0:
            self.front[bucket] = entry
        else:
            self.after[self.back[bucket]] = entry
        self.after[entry], self.back[bucket], self.top = -1, entry, max(self.top, bucket)

    def _ask(self, x: int, turn: int) -> bool:
        """Ask for the arcs from x to the sink side, and for what x then lacks from its neighbours, earliest first.

        Return False if x has nothing to send. `turn` is the place that the pass has reached.
        """
        need = self.need[x]
        for arc in range(self.residual.first[x], self.residual.first[x + 1]):
            if self.place[self.arcs[arc].head] >= self.high:
                self.asked[arc] = self.arcs[arc].spare
                need = min(need + self.asked[arc], _MOST_NEED)
        if need == 0 <= self.residual.excess[x]:
            return False
        self.is_done[x], need, start = True, need - self.residual.excess[x], self.residual.first[x]
        while need > 0 and start < self.residual.first[x + 1]:
            best, earliest = -1, self.low
            for arc in range(start, min(start + _CHOICE, self.residual.first[x + 1])):
                y, twin = self.arcs[arc].head, self.arcs[arc].twin
                if 0 <= self.place[y] < earliest and self.asked[twin] < self.arcs[twin].spare and not self.is_done[y]:
                    best, earliest = twin, self.place[y]
            if best < 0:
                start += _CHOICE
                continue
            self.asked[best], y = min(need, self.arcs[best].spare), self.order[earliest]
            if earliest > turn and self.need[y] == 0:
                self._push(y)
            self.need[y] = min(self.need[y] + self.asked[best], _MOST_NEED)
            need -= self.asked[best]
        return True

    def _pass_on(self, x: int, turn: int) -> None:
        """Push x's excess to its neighbours, latest first. On the source side `turn` is -1, and only askers count."""
        start = self.residual.first[x]
        while self.residual.excess[x] > 0 and start < self.residual.first[x + 1]:
            best, latest, most, self.is_done[x] = -1, -1 if turn < 0 else self.high - 1, 0, True
            for arc in range(start, min(start + _CHOICE, self.residual.first[x + 1])):
                y = self.arcs[arc].head
                room = self.asked[arc] if turn < 0 else 0 if self.is_done[y] else self.arcs[arc].spare
                if room and self.place[y] > latest:
                    best, latest, most = arc, self.place[y], room
            if best < 0:
                start += _CHOICE
                continue
            if latest < turn and self.residual.excess[self.order[latest]] <= 0:
                self._push(self.order[latest])
            self.residual.push(best, min(self.residual.excess[x], most))
            self.asked[best] = 0


def _bucket(amount: int) -> int:
    bit: int = highest_bit(amount)
    return bit & ~1
