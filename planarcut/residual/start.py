"""Chooses the pseudoflow that the solver starts from, and the side from which it pushes.

People often give a region as one terminal, tied to the rest of the region by edges that are too heavy to cut. The
terminal's own darts then say nothing about the cut, and their huge excess would wander through the region. So the
solver starts from the darts that leave the region instead.
"""

import cython
import numpy as np

from planarcut.residual.graph import Residual
from planarcut.support.arrays import Ints

TIED_FROM = 1024  # a tied region is sought only if some excess is this many times as large as a quarter of the arcs
_SAMPLE = 64  # arcs


def choose_start(residual: Residual) -> int:
    """Settle the tied regions, and perhaps reverse the graph. Return the number of vertices that are pushed from."""
    most, least = 0, 0
    for x in range(residual.n):
        most, least = max(most, residual.excess[x]), min(least, residual.excess[x])
    if _is_common(residual, most // TIED_FROM):
        _settle_tied(residual, 1, most >> 3, np.empty(residual.n, np.int32))
    if _is_common(residual, -least // TIED_FROM):
        _settle_tied(residual, -1, -least >> 3, np.empty(residual.n, np.int32))

    count, with_excess = 0, 0
    for x in range(residual.n):
        if residual.excess[x] and not residual.is_settled[x]:
            residual.queue[count] = x
            count, with_excess = count + 1, with_excess + (residual.excess[x] > 0)
    # The work grows with the side on which the excess is trapped. The cut tends to lie near the terminals that have
    # less capacity around them, so push from those.
    if _outlet(residual, count, -1) >= _outlet(residual, count, 1):
        return with_excess
    residual.reverse()
    return count - with_excess


def _is_common(residual: Residual, light: int) -> bool:
    """Whether, in a sample of the open arcs, a quarter are at most this light."""
    opened, lighter = 0, 0
    for i in range(_SAMPLE if light and len(residual.arcs) else 0):
        spare = residual.arcs[i * (len(residual.arcs) - 1) // _SAMPLE].spare
        opened, lighter = opened + (spare > 0), lighter + (0 < spare <= light)
    return 0 < opened <= 4 * lighter


def _outlet(residual: Residual, count: int, sign: int) -> int:
    """Return how much excess one push could move from the queue to vertices that have none; or deficit, for -1."""
    total = 0
    for i in range(count):
        x = residual.queue[i]
        if sign * residual.excess[x] > 0:
            room = 0
            for arc in range(residual.first[x], residual.first[x + 1]):
                if sign * residual.excess[residual.arcs[arc].head] <= 0:
                    room = min(room + residual.arcs[_directed(residual, arc, sign)].spare, sign * residual.excess[x])
            total += room
    return total


def _directed(residual: Residual, arc: int, sign: int) -> int:
    twin: int = residual.arcs[arc].twin
    return arc if sign > 0 else twin


def _settle_tied(residual: Residual, sign: int, heavy: int, parent: Ints) -> None:
    """Find what heavy excess reaches along heavy arcs. If any one of those could fill the region's exits, fill them.

    With a `sign` of -1, this and all else is done for deficits and against the arcs.
    """
    count, front, exits = 0, 0, 0
    inside = 2 + sign  # a mark that tells the two regions apart
    with cython.nogil:
        for x in range(residual.n):
            if sign * residual.excess[x] >= heavy and not residual.is_settled[x]:
                residual.is_settled[x], residual.queue[count], parent[count] = inside, x, -1
                count += 1
        while front < count:
            x = residual.queue[front]
            front += 1
            for arc in range(residual.first[x], residual.first[x + 1]):
                y, along = residual.arcs[arc].head, _directed(residual, arc, sign)
                if not residual.is_settled[y] and residual.arcs[along].spare >= heavy:
                    residual.is_settled[y], residual.queue[count], parent[count] = inside, y, along
                    count += 1
        for front in range(count):
            x = residual.queue[front]
            exits = min(exits + max(-sign * residual.excess[x], 0), heavy)
            for arc in range(residual.first[x], residual.first[x + 1]):
                if residual.is_settled[residual.arcs[arc].head] != inside:
                    exits = min(exits + residual.arcs[_directed(residual, arc, sign)].spare, heavy)
        for front in range(count - 1, -1, -1):
            x = residual.queue[front]
            if exits == heavy:
                residual.is_settled[x] = 0
                continue
            for arc in range(residual.first[x], residual.first[x + 1]):
                if residual.is_settled[residual.arcs[arc].head] != inside:
                    along = _directed(residual, arc, sign)
                    residual.push(along, residual.arcs[along].spare)
            if sign * residual.excess[x] < 0:
                residual.push(parent[front], -sign * residual.excess[x])
