"""A flow as a sum of paths from its sources to its sinks."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.graph.capacities import Exact, exact_number, plain_number
from planarcut.graph.embedding import index_array
from planarcut.graph.peeling import Peeler
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.results import Flow


@dataclass(frozen=True, eq=False)
class FlowPath:
    """A simple path that carries units * 10**unit. edges[i] joins vertices[i] and vertices[i + 1]."""

    vertices: Array
    edges: Array
    units: int
    unit: int

    @property
    def exact_value(self) -> Exact:
        return exact_number(self.units, self.unit)

    @property
    def value(self) -> int | float:
        return plain_number(self.exact_value)


def flow_paths(graph: PlanarGraph, flow: Flow) -> Iterator[FlowPath]:
    """Yield at most m paths that add up to the flow exactly, edge by edge.

    They come one at a time because together they can be far larger than the graph.
    """
    if flow.units.shape != (graph.m,) or not np.array_equal(flow.graph.embedding.tail, graph.embedding.tail):
        raise InputError("the flow belongs to another graph")
    is_sink = np.zeros(graph.n, np.uint8)
    is_sink[index_array(flow.sink, graph.n, "sink")] = 1
    return _paths(graph, flow, index_array(flow.source, graph.n, "source").tolist(), is_sink)


def _paths(graph: PlanarGraph, flow: Flow, sources: list[int], is_sink: Array) -> Iterator[FlowPath]:
    darts = np.empty(graph.n, np.int32)
    peeler = Peeler(graph.embedding, flow.units, is_sink, darts)
    for source in sources:
        while (length := peeler.peel(source)) > 0:
            vertices = np.empty(length + 1, np.int32)
            vertices[0], vertices[1:] = source, graph.embedding.tail[darts[:length] ^ 1]
            yield FlowPath(vertices, darts[:length] >> 1, peeler.amount, flow.unit)
        if length < 0:
            raise InputError("the flow is not conserved, or has a circulation")
