"""The shortest separating cycle of a region: section 2 of the paper, mended.

Take the middle candidate, find the shortest odd walk through it, and split the region along that walk's
cycle. Some shortest separating cycle does not cross it. One that meets the walk's stem is no cheaper than it,
so a cheaper one round s meets P before the pivot, and one round t meets P after. There are log |P| levels, each
of linear size. The paper forbids the search to use later candidates, which loses cycles: docs/algorithms.md.

Two bounds prune the candidates. Sweeps come first, and usually prove their best cycle optimal, which prunes
them all. Then a walk of length L through the pivot rules out cycles below L - 2d through a node d away.
"""

from dataclasses import dataclass, replace
from functools import partial
from operator import itemgetter

import numpy as np

from planarcut.arrays import Array
from planarcut.graph.capacities import LIMIT
from planarcut.paths.search import TAIL, Search
from planarcut.static.region import Region, Work, clockwise
from planarcut.static.split import split
from planarcut.static.sweep import Sweep
from planarcut.threads import checkpoint, thread_map

SWEEP_PASSES = 2  # the sweeps' budget in searches of the whole region, for each level that the recursion would have
FEW_CANDIDATES = 4  # searching from each of so few costs less than a split
SMALL_WORK = 50_000  # and so does that, where candidates times nodes is below this
THREADED_NODES = 5_000  # the mean size of a region from which threads pay


@dataclass
class Shortest:
    """`cycle` has s on its right; it is None if nothing is shorter than the bound, which is then `length`.

    If `feasible`, the search was left with labels that are a feasible potential for `length`.
    """

    length: int
    cycle: Array | None
    feasible: bool = False


def shortest_cycle(
    region: Region, search: Search, bound: int, threads: int, work: Work, for_flow: bool = False
) -> Shortest:
    """Find the shortest separating cycle below `bound`, which is at most LIMIT."""
    if len(region.candidates) == 1 and not for_flow:
        work.pivots += 1
        return _through(search, int(region.candidates[0]), bound)
    sweep = Sweep(region, search, bound)
    feasible = sweep.converge(SWEEP_PASSES * (len(region.candidates).bit_length() + 1), turning=True)
    work.sweeps += sweep.rounds
    if not feasible:
        length, node = _recurse(region, sweep.value, threads, work)
        if length < sweep.value:
            return _through(search, node, length + 1)
    return Shortest(sweep.value, sweep.cycle, feasible)


def _through(search: Search, node: int, bound: int) -> Shortest:
    cycle = search.odd_walk(node, bound)
    return Shortest(search.shortest, None if cycle is None else clockwise(search, cycle))


def _recurse(region: Region, bound: int, threads: int, work: Work) -> tuple[int, int]:
    """Return the least length, or else the bound, and a node on a cycle of that length.

    Regions are taken a level at a time, and share the bound only between levels, so threads change nothing.
    """
    network, best = region.network, (bound, -1)
    light = region.tails[network.length[region.arcs].astype(np.int64) < bound]
    candidates = region.candidates[np.isin(region.candidates, light)]
    level = [replace(region, candidates=candidates, nodes=np.arange(network.nodes, dtype=np.int32))]
    while level:
        large = sum(part.network.nodes for part in level) >= THREADED_NODES * len(level)
        outcomes = thread_map(partial(_visit, bound=best[0]), level, threads if large else 1)
        level = []
        for found, halves, spent in outcomes:
            best = min(best, found, key=itemgetter(0))
            level += halves
            work.add(spent)
    return best


def _visit(region: Region, bound: int) -> tuple[tuple[int, int], list[Region], Work]:
    """Try pivots until the region splits or has no candidates. Nodes keep the first region's numbers."""
    search, candidates, work = region.search(), region.candidates, Work()
    best, halves = (bound, -1), list[Region]()
    while len(candidates):
        checkpoint()
        few = len(candidates) <= FEW_CANDIDATES or len(candidates) * region.network.nodes <= SMALL_WORK
        middle = len(candidates) // 2
        cycle = search.odd_walk(int(candidates[middle]), best[0] if few else LIMIT)
        work.pivots += 1
        if cycle is not None:
            stem = int(search.distances(cycle[:1, TAIL])[0])
            best = min(best, (search.shortest - 2 * stem, int(region.nodes[cycle[0, TAIL]])), key=itemgetter(0))
        live = search.shortest - 2 * search.distances(candidates) < best[0]
        live[middle] = False
        earlier, later = candidates[:middle][live[:middle]], candidates[middle:][live[middle:]]
        candidates = candidates[live]
        if cycle is not None and not few and len(candidates) > FEW_CANDIDATES:
            parts = split(region, search, cycle, earlier, later)
            halves = [replace(half, nodes=region.nodes[half.nodes]) for half in parts]
            break
    work.count(search)
    return best, halves, work
