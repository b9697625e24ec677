"""The method "clustered": partition once, compute each piece's distance matrix, and answer on the borders."""

import math
from functools import partial

from planarcut.clusters.border import Border
from planarcut.clusters.dual_pieces import DualPiece, dual_pieces
from planarcut.clusters.partition import partition_embedding
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import Problem, Solution
from planarcut.planar.choices import FAST, PAPER
from planarcut.planar.star import terminal_cut
from planarcut.support.options import LEAST_R
from planarcut.support.phases import advance, phase
from planarcut.support.threads import building_threads, thread_stream
from planarcut.support.work import Work


class Clustered:
    """An index of an undirected plane graph. No query changes it, so an interrupt cannot harm it.

    The default r, n^(2/3), balances the two pieces that a query opens against the borders of all the others. With
    `paper`, r is polylogarithmic, as in sections 3 and 4 of the paper. A piece with several holes is then replaced by
    a minor only if it has O(log n) ports, because the minor costs a search for each port.
    """

    def __init__(self, graph: IntegerGraph, r: int | None, paper: bool, threads: int) -> None:
        self.r = r or (polylogarithmic_r(graph.n) if paper else max(LEAST_R, round(graph.n ** (2 / 3))))
        self.border = Border(PAPER if paper else FAST)
        with phase("index"), building_threads(threads):
            self.partition = partition_embedding(graph.embedding, self.r, threads)
            with phase("matrices"):
                self._add_pieces(graph, 2 * graph.n.bit_length() if paper else math.inf, threads)

    def _add_pieces(self, graph: IntegerGraph, most_ports: float, threads: int) -> None:
        after, clusters = graph.embedding.after, [self.partition.edges(at) for at in range(len(self.partition))]

        def closed(cluster: int) -> list[DualPiece]:
            pieces = dual_pieces(clusters[cluster], after, graph.forward, self.border.choices)
            for piece in pieces:
                if piece.holes <= 1 or piece.ports <= most_ports:
                    piece.close()
            return pieces

        for done, pieces in enumerate(thread_stream(closed, range(len(clusters)), threads), 1):
            for piece in pieces:
                self.border.add(piece, len(after))
            advance(done, len(clusters))
        self.border.join(after)

    def solve(self, problem: Problem, threads: int, work: Work) -> Solution:
        """The problem must be on the graph that was indexed, with one source and one sink in the same component."""
        embedding, s, t = problem.graph.embedding, problem.sources[0], problem.sinks[0]
        ends = int(embedding.darts_of(s)[0]) ^ 1, int(embedding.darts_of(t)[0]) ^ 1
        known, path = terminal_cut(problem), partial(embedding.path, s, t)
        return self.border.solve(ends, known, threads, work, problem.needs_flow, path)


def polylogarithmic_r(n: int) -> int:
    """Return Θ(log^8 n). The constant makes it about 1,500 at a million vertices; without it r would exceed n."""
    return max(LEAST_R, round(math.log2(max(n, 1)) ** 8 / 2**24))
