"""A plane dual network with a curve P drawn across it from s to t, and a pool of searches to run on it.

An arc's *winding* is the net number of times that it crosses P from left to right. A cycle separates s from t exactly
when its winding is odd. A simple one then has winding 1 or -1, and with winding 1 it has s on its right.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from planarcut.paths.network import Network
from planarcut.paths.odd_walks import OddSearch
from planarcut.paths.potentials import PotentialSearch
from planarcut.paths.search import ARC, reversed_walk
from planarcut.paths.stepping import SteppingSearch
from planarcut.support.arrays import Array
from planarcut.support.work import Work

Kind = TypeVar("Kind", OddSearch, PotentialSearch)


@dataclass
class Region:
    """A dual network with P drawn across it: the whole dual, or the part that one call of the recursion works on.

    `arcs` are the *crossings*, the arcs whose winding is not 0, and `turns` are their windings. `candidates` are nodes,
    in the order in which P passes them; every separating cycle that might still be the answer meets one. `nodes` gives
    each node's number in the network that the recursion began with.
    """

    network: Network
    arcs: Array
    turns: Array
    candidates: Array
    nodes: Array = field(default_factory=lambda: np.empty(0, np.int32))

    @classmethod
    def along(cls, network: Network, arcs: Array, twins: Array) -> "Region":
        """Make the region whose P crosses `arcs`, in order, each with its tail on the left."""
        crossed, which = np.unique(np.concatenate([arcs, twins]), return_inverse=True)
        turns = np.bincount(which, np.repeat([1, -1], len(arcs)), len(crossed)).astype(np.int8)
        net = turns != 0
        return cls(network, crossed[net].astype(np.int32), turns[net], network.tails_of(arcs))

    @cached_property
    def tails(self) -> Array:
        return self.network.tails_of(self.arcs)

    def windings(self) -> Array:
        """Return the winding of every arc."""
        windings = np.zeros(self.network.arcs, np.int8)
        windings[self.arcs] = self.turns
        return windings

    def search(self, kind: type[Kind], spare: Kind | None = None) -> Kind:
        """Return a cleared search with this region's windings. Reuse `spare`, if given: it must have the same arcs."""
        search = spare or kind(self.network)
        if search.network is not self.network:
            search.use_lengths(self.network)
        search.reset()
        search.windings.set(self.arcs, self.turns, self.tails)
        return search


class SearchPool:
    """Keeps searches between queries, so that a short query need not allocate or clear arrays for the whole network.

    The searches can serve any network with the same arcs and blocks as this one, whatever its lengths.
    """

    def __init__(self, network: Network, for_blocks: type[PotentialSearch] = PotentialSearch) -> None:
        self._sweeping = SteppingSearch if network.blocks is None else for_blocks
        self._idle: dict[type, list[Any]] = {OddSearch: [], PotentialSearch: [], self._sweeping: []}

    @contextmanager
    def search(self, kind: type[Kind], region: Region, work: Work) -> Iterator[Kind]:
        """Lend a search, and add what it does to `work`. If an exception interrupts it, it is not used again."""
        try:
            spare = self._idle[kind].pop()
        except IndexError:
            spare = None
        search = region.search(kind, spare)
        work.count(search, -1)
        try:
            yield search
        finally:
            work.count(search)
        self._idle[kind].append(search)

    @contextmanager
    def for_sweeps(self, region: Region, work: Work, threads: int) -> Iterator[PotentialSearch]:
        """Lend a search for potentials: Δ-stepping if the network has no blocks, and else `for_blocks`."""
        with self.search(self._sweeping, region, work) as search:
            if not isinstance(search, SteppingSearch):
                yield search
                return
            search.threads = threads
            try:
                yield search
            finally:
                search.crew.dismiss()


def clockwise(search: OddSearch | PotentialSearch, cycle: Array) -> Array:
    """Orient a simple separating cycle so that s is on its right. Windings are int8, so they add up modulo 256."""
    turns = search.windings.turns[cycle[:, ARC]]
    return cycle if turns.sum() % 256 == 1 else reversed_walk(cycle)
