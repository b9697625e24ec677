"""What the solvers return. Each result is its own certificate: a cut lists its edges, and a flow its cut."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from planarcut.arrays import Array, frozen
from planarcut.graph.capacities import Exact, plain_number, scaled_floats
from planarcut.graph.planar_graph import PlanarGraph


class Cut:
    """A minimum cut between the vertices `source` and `sink` of `graph`.

    `exact_value` is the sum of the edges' capacities, as an int or a Decimal. If `exact` is false, a cut
    cheaper by less than one part in 1e9 may exist. `work` counts what the query touched.
    """

    def __init__(
        self,
        graph: PlanarGraph,
        source: Sequence[int],
        sink: Sequence[int],
        exact_value: Exact,
        exact: bool,
        method: str,
        darts: Array | Callable[[], Array],
        work: Mapping[str, int] | None = None,
    ) -> None:
        self.graph, self.source, self.sink = graph, tuple(source), tuple(sink)
        self.exact_value, self.exact, self.method = exact_value, exact, method
        self.work = dict(work or {})
        self._darts = darts

    @property
    def value(self) -> int | float:
        return plain_number(self.exact_value)

    @cached_property
    def darts(self) -> Array:
        """For each edge of the cut, in ascending order, its dart that leaves the source side."""
        darts = self._darts
        self._darts = frozen(np.sort(darts() if callable(darts) else darts))
        return self._darts

    @cached_property
    def edges(self) -> Array:
        """The ids of all edges between the sides."""
        return frozen(self.darts >> 1)

    @cached_property
    def source_side(self) -> Array:
        """For each vertex, whether it is on the source's side."""
        embedding = self.graph.embedding
        seeds = np.concatenate([self.source, embedding.tail[self.darts]])
        return frozen(embedding.reach(seeds, self.edges))

    def carried_to(self, graph: PlanarGraph, source: Sequence[int], sink: Sequence[int], edges: Array) -> "Cut":
        """Return the same cut in a graph that has each edge e of this one as edges[e]."""
        darts = 2 * edges[self.edges] + (self.darts & 1)
        return Cut(graph, source, sink, self.exact_value, self.exact, self.method, darts, self.work)

    def __getstate__(self) -> dict[str, Any]:
        darts = self.darts
        return {**self.__dict__, "_darts": darts}

    def __repr__(self) -> str:
        return f"<Cut: value {self.exact_value}>"


class Flow:
    """A maximum flow with no circulation. Edge e carries exactly units[e] * 10**unit from u[e] to v[e]."""

    def __init__(self, cut: Cut, units: Array, unit: int) -> None:
        self.cut, self.units, self.unit = cut, frozen(units), unit
        self.graph, self.source, self.sink = cut.graph, cut.source, cut.sink
        self.value, self.exact_value = cut.value, cut.exact_value
        self.exact, self.method, self.work = cut.exact, cut.method, cut.work

    @cached_property
    def flow(self) -> Array:
        """For each edge, positive from u to v: integers if the unit is 1, and else floats."""
        return self.units if self.unit == 0 else frozen(scaled_floats(self.units, self.unit))

    def carried_to(self, graph: PlanarGraph, source: Sequence[int], sink: Sequence[int], edges: Array) -> "Flow":
        """Do as `Cut.carried_to` does. The other edges carry nothing."""
        units = np.zeros(graph.m, np.int64)
        units[edges] = self.units
        return Flow(self.cut.carried_to(graph, source, sink, edges), units, self.unit)

    def __repr__(self) -> str:
        return f"<Flow: value {self.exact_value}>"
