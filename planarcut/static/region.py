"""A plane dual network with a curve P drawn across it from s to t.

An arc's winding is how often it crosses P from left to right. A cycle separates s from t exactly when its
winding is odd. A simple one then has winding 1 or -1, and with winding 1 it has s on its right.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from planarcut.arrays import Array
from planarcut.paths.network import Network
from planarcut.paths.search import ARC, Search, reversed_walk


@dataclass
class Work:
    """What a query has touched: dual vertices settled, matrix entries read, and how it went about it."""

    vertices: int = 0
    matrix_entries: int = 0
    sweeps: int = 0
    pivots: int = 0

    def add(self, other: "Work") -> None:
        for name, count in vars(other).items():
            setattr(self, name, getattr(self, name) + count)

    def count(self, search: Search, sign: int = 1) -> None:
        """Add all that a search has ever done."""
        self.vertices += sign * search.settled
        self.matrix_entries += sign * search.entries()


@dataclass
class Region:
    """`arcs` are those with a winding, and `turns` their windings.

    Every separating cycle that is still of interest meets one of `candidates`, which are nodes in the order
    that P passes them. `nodes` gives each node's number in the region that this one was cut from.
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

    def search(self, spare: Search | None = None) -> Search:
        """Return a cleared search that knows the windings. `spare` must be one on the same network."""
        search = spare or Search(self.network)
        search.reset()
        search.wind(self.arcs, self.turns, self.tails)
        return search


class SearchPool:
    """Searches on one network, kept between queries so that an easy query clears only what it touched."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._idle: list[Search] = []

    @contextmanager
    def search(self, region: Region, work: Work) -> Iterator[Search]:
        try:
            spare = self._idle.pop()
        except IndexError:
            spare = None
        search = region.search(spare)
        work.count(search, -1)
        try:
            yield search
        finally:
            work.count(search)
        self._idle.append(search)


def clockwise(search: Search, cycle: Array) -> Array:
    """Direct a simple separating cycle so that s is on its right. Windings add up modulo 256."""
    turns = np.asarray(search.winding)[cycle[:, ARC]]
    return cycle if turns.sum() % 256 == 1 else reversed_walk(cycle)
