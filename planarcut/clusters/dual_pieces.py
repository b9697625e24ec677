"""The dual of a cluster, cut into connected *pieces* that the recursion can treat as single nodes.

A *run* is a maximal sequence of consecutive darts of one face that all belong to the cluster. A piece has a node for
each run, not for each face, so that the rest of a huge face is never walked. A run that is not a whole face is a
*port*. In a query, links of length 0 join the ports of one face in their order round that face.

Cycles within a piece can separate s from t only if it has several holes (the paper's appendix D). So a piece
is cut open from hole to hole, by breaking the runs along a shortest curve. It is then a disc with O(sqrt r) ports,
whose one Monge matrix serves every query. A piece so long and thin that no curve is short gets a `Minor` instead.
"""

from math import isqrt

import numpy as np

from planarcut.clusters.minor import Minor
from planarcut.clusters.port_graph import PortGraph, darts_of
from planarcut.clusters.tracing import places_among, trace_runs
from planarcut.graph.embedding import Embedding
from planarcut.paths.matrices.matrix import DistanceMatrix
from planarcut.paths.network import Network
from planarcut.paths.search import ARC, Search
from planarcut.planar.choices import FAST, Choices
from planarcut.support.arrays import Array, distinct

LONGEST_CURVE = 4  # cutting a piece open may add up to this many times max(ports, sqrt(nodes)) new ports


class DualPiece:
    """Port i is the run from dart starts[i] to dart ends[i]. Ports are the first nodes of the graph.

    A piece is *open* until `close` gives it a matrix or a minor. One with no port needs neither.
    """

    def __init__(self, graph: PortGraph, choices: Choices) -> None:
        self.choices = choices
        self.graph, self.ports, self.holes = graph, len(graph.nodes), len(graph.hole_first) - 1
        network = graph.network
        self.starts, self.ends = network.dart[graph.corners], network.dart[network.first[graph.nodes + 1] - 1]
        self.matrix: DistanceMatrix | None = None
        self.minor: Minor | None = None

    def close(self) -> None:
        if self.holes > 1:
            self.minor = Minor.of(self.graph, self.choices)
        elif self.ports:
            self.matrix = self.graph.matrix()

    def with_lengths(self, length: Array) -> "DualPiece":
        """Return the same piece, open, with length[e] for edge e."""
        return DualPiece(self.graph.with_lengths(length), self.choices)


def dual_pieces(edges: Array, after: Array, length: Array, choices: Choices = FAST) -> list[DualPiece]:
    """Make the open pieces of some edges. after[d] follows d round its face; length[e] belongs to edge e."""
    edges = np.sort(edges)
    darts = darts_of(edges)
    onward = after.take(darts)
    following = np.empty_like(darts)
    places_among(darts, onward, following)
    dual, starts = _runs(following)
    # Components without a port are searched only when they hold s, and so can share one piece.
    bordered = distinct(dual.component[: len(starts)])
    if dual.components > 1 and len(bordered):
        component = dual.component[dual.tail[0::2]]
        parts = [edges[component == part] for part in bordered] + [edges[~np.isin(component, bordered)]]
        return [piece for part in parts if len(part) for piece in dual_pieces(part, after, length, choices)]
    holes = distinct(dual.face[starts ^ 1])
    if len(holes) > 1:
        corners = _joining_corners(dual, holes)
        if len(corners) <= LONGEST_CURVE * max(len(starts), isqrt(dual.n)):
            following[corners] = -1
            dual, starts = _runs(following)
    return [DualPiece(PortGraph(dual, darts, length.take(edges), starts), choices)]


def _runs(following: Array) -> tuple[Embedding, Array]:
    """Return the graph of runs, and the first dart of each port. -1 in `following` ends a run."""
    unreached = np.ones(len(following) + 1, np.bool_)
    unreached[following] = False
    starts = np.flatnonzero(unreached[:-1]).astype(np.int32)
    node, rotation = np.full(len(following), -1, np.int32), np.empty(len(following), np.int32)
    return Embedding(trace_runs(following, starts, node, rotation), node, rotation), starts


def _joining_corners(dual: Embedding, holes: Array) -> Array:
    """Return the corners on a tree of short curves that joins the holes, each named by the dart before it."""
    first = np.concatenate([dual.face_first, dual.first[1:] + 2 * dual.m])
    head = np.concatenate([dual.faces + dual.tail[dual.face_darts], dual.face[dual.rotation]])
    corner = np.concatenate([2 * dual.face_darts, 2 * dual.rotation + 1])
    search = Search(Network(first, head, np.ones(len(head), np.int64), corner))
    search.start(holes[:1])
    return distinct(np.concatenate([corner[search.steps_to(hole)[:, ARC]] for hole in holes[1:]]) >> 1)
