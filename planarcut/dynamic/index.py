"""What the indexes for cuts and for paths share: when a cluster is renewed, and when it is closed.

A cluster is made of *pieces*. An *open* piece is searched edge by edge, and a *closed* one through the
matrix of distances between its ports. Closing costs about as much as PAYBACK searches of the open piece.
A changed cluster is closed at the next query, unless its last matrix was lost before it had paid for
itself; then it stays open until PAYBACK queries have passed with no change. So a cluster wastes at most one
closing in PAYBACK queries, however the updates fall.
"""

from abc import ABC, abstractmethod
from typing import Generic, Protocol, TypeVar

import numpy as np

from planarcut.arrays import Array, enlarged
from planarcut.dynamic.upkeep import Clusters
from planarcut.phases import advance, phase
from planarcut.threads import thread_stream

PAYBACK = 8
THREADS_FROM = 16  # pieces to close at once


class Closable(Protocol):
    def close(self) -> object: ...


P = TypeVar("P", bound=Closable)


class Index(ABC, Generic[P]):
    """`length` has the length of each slot at the present unit. `kind` names the index in the counts."""

    kind: str

    def __init__(self, clusters: Clusters, stale: set[int], threads: int) -> None:
        self.clusters, self.state, self.plane = clusters, clusters.state, clusters.plane
        self.pieces: dict[int, list[P]] = {}
        self.length = np.empty(0, np.int64)
        self._stale, self._threads = stale, threads
        self._unit: int | None = None
        self._queries = 0
        self._changed_at: dict[int, int] = {}
        self._closes_at: dict[int, int] = {}

    @abstractmethod
    def _add(self, edges: Array) -> list[P]:
        """Make the open pieces of a cluster."""

    @abstractmethod
    def _remove(self, pieces: list[P]) -> None:
        """Forget pieces that `_add` made."""

    def renew(self, unit: int) -> None:
        """Catch up with the updates, and close what is due. A query starts with this."""
        self._queries += 1
        self.clusters.split_outgrown()
        if unit != self._unit:
            self.state.rebuilds["changes of unit"] += self._unit is not None
            self._stale.update(self.clusters.edges)
            self._unit = unit
        if len(self.length) < len(self.state.ids):
            self.length = enlarged(self.length, len(self.state.ids), 0)
        stale = sorted(self._stale)
        for cluster in stale:
            self._remove(self.pieces.pop(cluster, []))
            self._closes_at.pop(cluster, None)
        for cluster in stale:
            restless = self._queries - self._changed_at.pop(cluster, -PAYBACK) < PAYBACK
            if (edges := self.clusters.edges.get(cluster)) is not None:
                self.length[edges] = self.state.capacities(edges).lengths(unit)
                self.pieces[cluster] = self._add(edges)
                self._changed_at[cluster] = self._queries
                self._closes_at[cluster] = self._queries + PAYBACK * restless
        self._stale.clear()
        self._close([cluster for cluster, query in self._closes_at.items() if query <= self._queries])

    def _close(self, clusters: list[int]) -> None:
        pieces = [piece for cluster in clusters for piece in self.pieces[cluster]]
        threads = self._threads if len(pieces) >= THREADS_FROM else 1
        with phase(f"{self.kind} matrices"):
            for done, _ in enumerate(thread_stream(lambda piece: piece.close(), pieces, threads), 1):
                advance(done, len(pieces))
        self.state.rebuilds[f"{self.kind} matrices"] += len(pieces)
        for cluster in clusters:
            del self._closes_at[cluster]
