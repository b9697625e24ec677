"""A graph as the solvers see it. Its capacities are *lengths*: whole numbers of one unit, from 0 to LIMIT."""

import numpy as np

from planarcut.graph import decimals
from planarcut.graph.capacities import length_type
from planarcut.graph.embedding import Embedding, Topology
from planarcut.support.arrays import Array, empty, frozen
from planarcut.support.cache import cached
from planarcut.support.threads import in_halves


class IntegerGraph:
    """Edge e can carry forward[e] along dart 2e, and backward[e] along its twin. Vertex x can pass limits[x].

    `amounts` holds each vertex's supply and its demand. The arrays are int64, and never change. Where the two
    directions agree on every edge the graph is undirected, however it was given. `longest` is the greatest length of a
    dart, if the caller knows it.
    """

    def __init__(
        self,
        topology: Topology,
        forward: Array,
        backward: Array,
        limits: Array | None = None,
        amounts: tuple[Array, Array] | None = None,
        longest: int | None = None,
    ) -> None:
        self.topology, self.n, self.m = topology, topology.n, topology.m
        self.directed = backward is not forward and not (
            forward[:100].tobytes() == backward[:100].tobytes() and np.array_equal(forward, backward)
        )
        self.forward, self.backward = forward, backward if self.directed else forward
        self.limits, self.amounts, self._longest = limits, amounts, longest

    @property
    def tail(self) -> Array:
        return self.topology.tail

    def longest(self) -> int:
        if self._longest is None:
            self._longest = int(max(self.forward.max(initial=0), self.backward.max(initial=0) if self.directed else 0))
        return self._longest

    def open_darts(self) -> int:
        """Estimate from about 500 edges how many darts have any capacity."""
        step = self.m // 500 | 1
        return step * int(np.count_nonzero(self.forward[::step]) + np.count_nonzero(self.backward[::step]))

    @property
    def embedding(self) -> Embedding:
        """The planar solvers are given only graphs that have one."""
        assert isinstance(self.topology, Embedding)
        return self.topology

    def lengths(self, darts: Array) -> Array:
        """Return the length of each of some darts, as int32 if every length in the graph fits."""
        lengths = empty(len(darts), length_type(self.longest()))
        in_halves(lambda a, b: decimals.gather(self.forward, self.backward, darts[a:b], lengths[a:b]), len(darts))
        return lengths

    def dual_lengths(self) -> Array:
        """Return the lengths of the dual's arcs, in the order of `embedding.face_darts`."""
        return cached(self, "dual lengths", lambda: frozen(self.lengths(self.embedding.face_darts)))
