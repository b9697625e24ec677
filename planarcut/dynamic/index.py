"""What the indexes for cuts and for paths share: when a cluster's pieces are made again, and when they are closed.

A cluster is made of *pieces*. An *open* piece is searched edge by edge, and a *closed* one through the matrix of
distances between its ports. Closing costs about as much as PAYBACK searches of the open piece. A changed cluster is
closed at the next query, unless that is its third change in PAYBACK queries; then it stays open until that many have
passed with no change. So a cluster wastes at most two closings in PAYBACK queries, however the updates fall.

A query does not wait for a few matrices. It searches those pieces open, while another thread closes copies of them.
"""

from abc import ABC, abstractmethod
from copy import copy
from functools import partial
from typing import Generic, Protocol, TypeVar

import numpy as np

from planarcut.dynamic.partition import DynamicPartition, Revision
from planarcut.graph.problem import Solution
from planarcut.planar.choices import Choices
from planarcut.support.arrays import Array, enlarged
from planarcut.support.phases import advance, phase
from planarcut.support.threads import SHARED_FROM, at_once, building_threads, thread_stream
from planarcut.support.work import Work

PAYBACK = 8
FEW_CLUSTERS = 8  # more than these are closed before the search
THREADS_FROM = 200  # r; smaller pieces are closed mostly in Python, which threads cannot share


class Piece(Protocol):
    def close(self) -> object: ...
    def with_lengths(self: "P", length: Array) -> "P": ...


P = TypeVar("P", bound=Piece)


class Index(ABC, Generic[P]):
    """The pieces of a partition, with lengths in units of 10**unit. `length` has each edge's.

    `kind` names the index in the counts. An exception in `catch_up` leaves it useless; one in `solve` does no harm.
    """

    kind: str

    def __init__(self, partition: DynamicPartition, unit: int, threads: int, choices: Choices) -> None:
        self.partition, self.state, self.plane = partition, partition.state, partition.plane
        self.unit, self.threads, self.choices = unit, threads, choices
        self.pieces: dict[int, list[P]] = {}
        self.length = np.empty(0, np.int64)
        self._seen: dict[int, Revision] = {}  # the revision that each cluster's pieces were made from
        self._queries = 0
        self._changed_at: dict[int, tuple[int, int]] = {}  # the queries at which each cluster last changed, and before
        self._closes_at: dict[int, int] = {}
        self._closed: dict[int, list[P]] = {}  # copies that have yet to replace the open pieces

    @abstractmethod
    def _revisions(self) -> dict[int, Revision]:
        """Return the partition's revisions of the kind that this index depends on."""

    @abstractmethod
    def _make(self, edges: Array) -> list[P]:
        """Make the open pieces of a cluster."""

    @abstractmethod
    def _search(self, x: int, y: int, bound: int, work: Work) -> Solution:
        """Answer for two different vertices of one component."""

    def _enter(self, cluster: int, pieces: list[P]) -> None:
        self.pieces[cluster] = pieces

    def _leave(self, cluster: int) -> None:
        del self.pieces[cluster]

    def _replace(self, cluster: int, pieces: list[P]) -> None:
        """Exchange a cluster's pieces for others of the same shape."""
        self.pieces[cluster] = pieces

    def catch_up(self) -> None:
        """Remake the pieces of the clusters that changed. Call it before a query, after updating the partition."""
        self._queries += 1
        self._take_closed()
        if len(self.length) < len(self.state.ids):
            self.length = enlarged(self.length, len(self.state.ids), 0)
        revisions = self._revisions()
        changed = sorted({cluster for cluster, _ in revisions.items() ^ self._seen.items()})
        for cluster in changed:
            if (seen := self._seen.pop(cluster, None)) is not None:
                if cluster not in revisions or revisions[cluster][0] != seen[0]:
                    self._leave(cluster)
                self._closes_at.pop(cluster, None)
        for cluster in changed:
            earlier, last = self._changed_at.pop(cluster, (-PAYBACK, -PAYBACK))
            if cluster in revisions:
                edges = self.partition.clusters[cluster].edges
                self.length[edges] = self.state.capacities(edges).lengths(self.unit)
                if cluster in self.pieces:
                    self._replace(cluster, [piece.with_lengths(self.length) for piece in self.pieces[cluster]])
                else:
                    self._enter(cluster, self._make(edges))
                self._seen[cluster], self._changed_at[cluster] = revisions[cluster], (last, self._queries)
                self._closes_at[cluster] = self._queries + PAYBACK * (self._queries - earlier < PAYBACK)
        if len(due := self._due()) > FEW_CLUSTERS:
            with phase(f"{self.kind} matrices"):
                for cluster, pieces in zip(due, thread_stream(self._closed_copies, due, self.threads), strict=True):
                    self._closed[cluster] = pieces
                    advance(len(self._closed), len(due))
            self._take_closed()

    def solve(self, x: int, y: int, bound: int, work: Work) -> Solution:
        """Solve for two vertices of one component, after `catch_up`. `bound` must be LIMIT, or exceed the answer."""
        due = self._due()
        size = SHARED_FROM if due and self.partition.r >= THREADS_FROM else 0
        with building_threads(self.threads):
            found, self._closed = at_once(
                partial(self._search, x, y, bound, work), lambda: {at: self._closed_copies(at) for at in due}, size
            )
        return found

    def _due(self) -> list[int]:
        return [cluster for cluster, query in self._closes_at.items() if query <= self._queries]

    def _closed_copies(self, cluster: int) -> list[P]:
        pieces = [copy(piece) for piece in self.pieces[cluster]]
        for piece in pieces:
            piece.close()
        return pieces

    def _take_closed(self) -> None:
        closed, self._closed = self._closed, {}
        for cluster in closed:
            self._replace(cluster, closed[cluster])
            del self._closes_at[cluster]
            self.state.rebuilds[f"{self.kind} matrices"] += len(closed[cluster])
