"""Cuts and flows on the borders of the pieces: sections 3.1 and 4 of the paper.

A query opens the two pieces that hold s and t, and takes every other piece by its matrix or minor. That
network has O(r + n / sqrt r) nodes, and is plane if each matrix counts as one node. The recursion of
`planarcut.planar` runs on it as it would on the whole dual, and nothing of size n is touched.
"""

from collections.abc import Callable
from functools import partial

from planarcut.clusters.border_network import BorderNetwork
from planarcut.clusters.border_search import BorderSearch
from planarcut.clusters.crossing import region_between
from planarcut.clusters.piece_table import PieceTable
from planarcut.graph.problem import Solution
from planarcut.paths.potentials import PotentialSearch
from planarcut.planar.potential import feasible_potential
from planarcut.planar.recursion import Shortest, shortest_cycle, swept
from planarcut.planar.region import Region, SearchPool
from planarcut.planar.sweep import Sweep
from planarcut.support.arrays import Array, distinct
from planarcut.support.work import Work

ONE_ROUND = 1e-9  # passes: any round uses up this budget
BRIEF_PASSES = 8  # further passes that are allowed before P is straightened
MOST_OPENED = 16  # to straighten P, open at most this many nodes for each node of the borders


class Border(PieceTable):
    """Solves cuts on the borders of its pieces.

    Any number of threads may solve at once, but not while a piece is added or removed.
    """

    def solve(
        self,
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

        Batches read whole rows, so they serve only where they pay: on a spiral, and on the smaller clusters of a graph
        that changes, which gives no `path`.
        """
        opened = set(self.piece_of_dart[list(ends)].tolist())
        first = BorderSearch if path is None else PotentialSearch
        network, region, pool = self._lay_out(ends, opened, work, for_flow, first)
        found = Shortest(known.length, None)
        if path is not None and self.choices.cut_passes and len(region.candidates) > 1:
            found = swept(region, pool, known.length, threads, work, for_flow, _unless_spiral)
            if not found.proved:
                if found.cycle is not None:
                    known = Solution(found.length, partial(network.darts, region, found.cycle))
                opened.update(distinct(self.piece_of_dart[path()]).tolist())
                nodes = sum(piece.graph.network.nodes for piece in self.rows["piece"][list(opened)])
                if nodes <= MOST_OPENED * region.network.nodes:
                    network, region, pool = self._lay_out(ends, opened, work, for_flow, BorderSearch)
        if not found.proved:
            found = shortest_cycle(region, pool, known.length, threads, work, for_flow, self.choices)

        def flow() -> Array:
            potential = found.potential or feasible_potential(region, pool, found.length, work, self.choices)
            return network.flow(potential, found.length, len(self.piece_of_dart) // 2, threads)

        darts = known.darts if found.cycle is None else partial(network.darts, region, found.cycle)
        return Solution(found.length, darts, flow if for_flow else None)

    def _lay_out(
        self, ends: tuple[int, int], opened: set[int], work: Work, for_flow: bool, search: type[PotentialSearch]
    ) -> tuple[BorderNetwork, Region, SearchPool]:
        """Build the query's network. Only a cut may use minors, as they do not keep the distances that a flow needs."""
        laid = BorderNetwork(self, opened, minors=not for_flow)
        start, goal = (laid.arc_of(int(self.piece_of_dart[dart]), dart) for dart in ends)
        work.vertices += laid.network.nodes
        return laid, region_between(laid.network, laid.twin, start, goal), SearchPool(laid.network, search)


def _unless_spiral(sweep: Sweep, search: PotentialSearch) -> bool:
    """Sweep for a few passes, or for just one round if that shows a spiral."""
    return sweep.converge(ONE_ROUND, reverse_after_first_round=True) or (
        not search.spirals and sweep.converge(BRIEF_PASSES, reverse_after_first_round=True)
    )
