"""The method "clustered": partition once, find each piece's matrix, and answer on the borders."""

from functools import lru_cache, partial
from threading import Lock

from planarcut.clusters.border import Border
from planarcut.clusters.partition import Partition, partition_embedding
from planarcut.clusters.pieces import Piece, cut_into_pieces
from planarcut.graph.capacities import Capacities
from planarcut.graph.embedding import Embedding
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.options import LEAST_R
from planarcut.phases import advance, phase
from planarcut.static.region import Work
from planarcut.static.solver import Attempt, Solver
from planarcut.threads import thread_stream


def default_r(n: int) -> int:
    """Balance the two pieces that a query opens against the borders of all: r grows as n^(2/3)."""
    return max(LEAST_R, round(n ** (2 / 3)))


class Clustered(Solver):
    """Built on return, at the first unit. A query that needs another unit builds the matrices again."""

    method = "clustered"

    def __init__(self, graph: PlanarGraph, r: int | None, threads: int) -> None:
        super().__init__(graph)
        self.r = r or default_r(graph.n)
        with phase("index"):
            self.partition = partition_embedding(self.embedding, self.r, threads)
            build = partial(_border, self.embedding, self.capacities, self.partition, threads)
            self._borders, self._building = lru_cache(maxsize=2)(build), Lock()
            self._borders(self.unit)

    def attempt(self, s: int, t: int, unit: int, threads: int, work: Work, for_flow: bool) -> Attempt:
        with self._building:
            border = self._borders(unit)
        into_s, into_t = (int(self.embedding.darts_of(vertex)[0]) ^ 1 for vertex in (s, t))
        known = self.lighter_terminal(s, t, unit)
        return border.attempt(self.embedding.after, (into_s, into_t), known, threads, work, for_flow)


def _border(embedding: Embedding, capacities: Capacities, partition: Partition, threads: int, unit: int) -> Border:
    after, length, border = embedding.after, capacities.lengths(unit), Border()
    clusters = [partition.edges(cluster) for cluster in range(len(partition))]

    def closed(cluster: int) -> list[Piece]:
        pieces = cut_into_pieces(clusters[cluster], after, length)
        for piece in pieces:
            piece.close()
        return pieces

    with phase("matrices"):
        for done, pieces in enumerate(thread_stream(closed, range(len(clusters)), threads), 1):
            for piece in pieces:
                border.add(piece, len(after))
            advance(done, len(clusters))
    return border
