"""A feasible potential for the value of a minimum cut, which by Lemma 15 is a maximum flow.

Sweeps nearly always find it. The guarantee is Hassin and Johnson's order. The recursion's cycles divide the
region into rings, and if P runs beside a shortest dual path then, but for a few crossings at its ends, a
shortest path visits the rings in order. So settling ring after ring, once in each direction, leaves a constant
number of sweeps. Labels travel down and up the recursion, so that paths shared by many rings stay compressed.
With any other P the order is only a head start, and sweeps still finish the work.
"""

import math
from collections.abc import Callable

import numpy as np

from planarcut.arrays import Array
from planarcut.graph.capacities import LIMIT
from planarcut.paths.search import Search
from planarcut.static.region import Region, Work
from planarcut.static.split import split
from planarcut.static.sweep import Sweep

SWEEP_PASSES = 16  # before the rings are worth making
PASSES_BETWEEN = 3  # before and after each pass over the rings
RING_CANDIDATES = 4


class PotentialOverflowError(ArithmeticError):
    """The flow spirals so often that its potential needs a coarser unit."""


def feasible_potential(
    region: Region, search: Search, value: int, work: Work, straightened: Callable[[], Region] | None = None
) -> tuple[Region, Array]:
    """Return labels for all nodes, and the region whose windings they go with.

    `straightened` makes the same region with P beside a shortest dual path.
    """
    search.reset()
    if _sweep(region, search, value, SWEEP_PASSES, work, turning=True):
        return region, search.labels()
    if straightened is not None:
        region = straightened()
    labels = np.zeros(region.network.nodes, np.int64)
    for direction in (1, -1, 0):
        search = _search_from(region, labels)
        feasible = _sweep(region, search, value, PASSES_BETWEEN if direction else math.inf, work)
        labels = search.labels()
        work.count(search)
        if feasible:
            break
        labels = _settle_rings(region, labels, value, direction, work)
    return region, labels


def add_crossings(flow: Array, region: Region, value: int) -> None:
    """Lemma 15: an edge carries the rise in potential across it, and `value` for each time P runs along it."""
    darts = region.network.dart[region.arcs]
    forward = (darts >= 0) & (darts % 2 == 0)
    flow[darts[forward] >> 1] += region.turns[forward].astype(np.int64) * value


def _sweep(region: Region, search: Search, value: int, passes: float, work: Work, turning: bool = False) -> bool:
    sweep = Sweep(region, search, value)
    feasible = sweep.converge(passes, turning)
    work.sweeps += sweep.rounds
    if sweep.overflowed:
        raise PotentialOverflowError
    return feasible


def _search_from(region: Region, labels: Array) -> Search:
    search = region.search()
    search.lower(np.arange(len(labels)), labels)
    return search


def _settle_rings(region: Region, labels: Array, value: int, direction: int, work: Work) -> Array:
    """Make the labels feasible in each ring in turn: outward from s if `direction` is 1, else inward."""
    candidates, halves = region.candidates, []
    if len(candidates) > RING_CANDIDATES:
        search, middle = region.search(), len(candidates) // 2
        if (cycle := search.odd_walk(int(candidates[middle]), LIMIT)) is not None:
            halves = split(region, search, cycle, candidates[:middle], candidates[middle:], keep_crossings=True)
        work.pivots += 1
        work.count(search)
    search = _search_from(region, labels)
    for half in halves[::direction]:
        search.lower(half.nodes, _settle_rings(half, search.labels(half.nodes), value, direction, work))
    if not halves:
        _sweep(region, search, value, math.inf, Work())
    work.count(search)
    return search.labels()
