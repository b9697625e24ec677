"""A small plane graph with ports on its holes. It represents a piece of a cluster, or of the cluster's dual."""

from copy import copy

import numpy as np

from planarcut.graph.embedding import Embedding
from planarcut.paths.matrices.matrix import FAR, DistanceMatrix, trusted_matrix
from planarcut.paths.network import Network
from planarcut.paths.search import Search
from planarcut.support.arrays import Array


def darts_of(edges: Array) -> Array:
    """Return both darts of each edge, so that edges[e] has those at 2e and 2e + 1."""
    darts = np.repeat(2 * edges.astype(np.int32), 2)
    darts[1::2] += 1
    return darts


class PortGraph:
    """Port i is at node nodes[i] of `network`, in the corner just clockwise of arc corners[i].

    Hole h has the ports hole_first[h]:hole_first[h + 1], which go counter-clockwise round the graph. The
    network's arcs carry the ids that their darts have in the whole graph.
    """

    def __init__(self, embedding: Embedding, darts: Array, length: Array, gaps: Array) -> None:
        """darts[d] is the id in the whole graph of the embedding's dart d, and length[e] the length of its edge e.

        Each dart in `gaps` gets a port, in the corner just clockwise of it.
        """
        rotation = embedding.rotation
        head = embedding.tail.take(rotation ^ 1)
        self.network = Network(embedding.first, head, length.take(rotation >> 1), darts.take(rotation))
        self.twin = embedding.place.take(rotation ^ 1)
        step = np.empty(len(rotation), np.int32)
        step[embedding.face_darts] = np.arange(len(step), dtype=np.int32)
        gaps = gaps[np.argsort(-step[gaps ^ 1])]  # a hole's own walk has the graph on its right
        holes = np.concatenate([[-1], embedding.face[gaps ^ 1], [-1]])
        self.hole_first = np.flatnonzero(holes[1:] != holes[:-1])
        self.corners, self.nodes = embedding.place[gaps], embedding.tail[gaps]

    def with_lengths(self, length: Array) -> "PortGraph":
        """Return a copy in which edge e of the whole graph has length[e]."""
        graph, old = copy(self), self.network
        graph.network = Network(old.first, old.head, length.take(old.dart >> 1), old.dart)
        return graph

    def matrix(self) -> DistanceMatrix:
        """Find the distances between the ports. The graph must be connected."""
        network = self.network
        return trusted_matrix(network.first, network.head, self.twin, network.length, self.corners, self.hole_first)

    def steps_between(self, port: int, other: int, length: int = FAR - 1) -> Array:
        """Return a shortest walk between two ports, which is known to be no longer than `length`."""
        search = Search(self.network)
        search.start(self.nodes[port : port + 1], self.nodes[other], length + 1)
        return search.steps_to(self.nodes[other])
