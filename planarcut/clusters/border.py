"""Cuts and flows on the borders of the pieces: sections 3.1 and 4 of the paper.

A query opens the two pieces that hold s and t, and takes every other piece by its matrix or minor. That
network has O(r + n / sqrt r) nodes, and is plane if each matrix counts as one node. The recursion of
`planarcut.planar` runs on it as it would on the whole dual, and nothing of size n is touched.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from planarcut.clusters.border_network import BorderNetwork, PieceTable
from planarcut.clusters.border_search import BorderSearch
from planarcut.clusters.crossing import region_between
from planarcut.graph.problem import Solution
from planarcut.paths.potentials import PotentialSearch
from planarcut.planar.potential import feasible_potential
from planarcut.planar.recursion import Shortest, shortest_cycle, swept
from planarcut.planar.region import Region, SearchPool
from planarcut.planar.sweep import Sweep
from planarcut.support.arrays import Array, distinct
from planarcut.support.work import Work

SPIRAL_PASSES = 1.5  # passes of the sweeps after which the labels show whether shortest paths spiral
BRIEF_PASSES = 6  # further passes that are allowed before P is straightened
MOST_OPENED = 16  # to straighten P, open at most this many nodes for each node of the borders


class Border(PieceTable):
    """Solves cuts on the borders of its pieces.

    Any number of threads may solve at once, but not while a piece is added or removed.
    """

    def solve(
        self,
        after: Array,
        ends: tuple[int, int],
        known: Solution,
        threads: int,
        work: Work,
        for_flow: bool,
        path: Callable[[], Array] | None = None,
    ) -> Solution:
        """Find a minimum cut between the heads of two darts in one component. `known` is some such cut.

        The curve P has to go around every piece that is not opened. If shortest paths spiral, each of its corners costs
        the sweeps extra rounds. In that case the pieces along `path`, the darts of a short path between the terminals,
        are opened too, so that P can run straight.
        """
        opened = set(self.piece_of_dart[list(ends)].tolist())
        network, region, pool = self._lay_out(after, ends, opened, work, for_flow)
        found = Shortest(known.length, None)
        if path is not None and self.choices.cut_passes and len(region.candidates) > 1:
            found = swept(region, pool, known.length, threads, work, for_flow, partial(_unless_slow, region.tails))
            if not found.proved:
                if found.cycle is not None:
                    known = Solution(found.length, partial(network.darts, region, found.cycle))
                opened.update(distinct(self.piece_of_dart[path()]).tolist())
                if sum(self.pieces[at].graph.network.nodes for at in opened) <= MOST_OPENED * region.network.nodes:
                    network, region, pool = self._lay_out(after, ends, opened, work, for_flow)
        if not found.proved:
            found = shortest_cycle(region, pool, known.length, threads, work, for_flow, self.choices)

        def flow() -> Array:
            potential = found.potential or feasible_potential(region, pool, found.length, work, self.choices)
            return network.flow(potential, found.length, len(after) // 2, threads)

        darts = known.darts if found.cycle is None else partial(network.darts, region, found.cycle)
        return Solution(found.length, darts, flow if for_flow else None)

    def _lay_out(
        self, after: Array, ends: tuple[int, int], opened: set[int], work: Work, for_flow: bool
    ) -> tuple[BorderNetwork, Region, SearchPool]:
        """Build the query's network. Only a cut may use minors, as they do not keep the distances that a flow needs."""
        laid = BorderNetwork(self, after, opened, minors=not for_flow)
        start, goal = (laid.arc_of(int(self.piece_of_dart[dart]), dart) for dart in ends)
        work.vertices += laid.network.nodes
        return laid, region_between(laid.network, laid.twin, start, goal), SearchPool(laid.network, BorderSearch)


def _unless_slow(tails: Array, sweep: Sweep, search: PotentialSearch) -> bool:
    """Sweep for a few passes. Give up early on a spiral, where labels along P differ by several times the cut."""
    return sweep.converge(1e-9, True) or (not sweep.spirals and sweep.converge(BRIEF_PASSES+1, True))
