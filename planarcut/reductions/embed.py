"""Puts a problem in the plane: finds an embedding, and bundles parallel arcs on the way."""

from dataclasses import replace
from functools import partial

import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.graph.embedding import Embedding, Topology, embedding_if_plane
from planarcut.graph.flow_network import FlowNetwork
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.graph.problem import Problem, Solution
from planarcut.reductions.bundles import Bundles
from planarcut.support.arrays import Array, Once
from planarcut.support.cache import cached
from planarcut.support.phases import phase

PREVIEW_FROM = 100_000  # edges
PREVIEW_SHARE = 32  # test the first 1/32 of the vertices alone: if a large graph has crossings, some are usually there


def embed(problem: Problem) -> Problem | None:
    """Return the problem on an embedded graph, or None if its graph is not planar."""
    graph, sources = problem.graph, problem.sources
    if (found := embedded(graph)) is None:
        return None
    embedding, bundles = found[0].embedding, found[1]

    def lift(solution: Solution) -> Solution:
        darts = Once(solution.darts)
        side = solution.side or Once(lambda: embedding.side(sources, darts()))
        if bundles is None:
            return replace(solution, darts=darts, side=side)
        flow = solution.flow_through(partial(bundles.share_out, graph.forward, graph.backward))
        return Solution.of_side(solution.length, graph.topology, side, flow)

    return problem.reduced(found[0], sources, problem.sinks, lift)


def embedded(graph: IntegerGraph) -> tuple[IntegerGraph, Bundles | None] | None:
    """Return the graph on a plane embedding, with its bundles if the edges there are bundles; or else None."""
    if isinstance(graph.topology, Embedding):
        return graph, None

    def build() -> tuple[IntegerGraph, Bundles | None] | None:
        if (found := plane_of(graph.topology, _should_bundle(graph))) is None:
            return None
        embedding, bundles = found
        both = graph.forward, graph.backward
        return IntegerGraph(embedding, *(both if bundles is None else bundles.add_up(*both, LIMIT))), bundles

    return cached(graph, "embedded", build)


def plane_of(topology: Topology, bundle: bool = False) -> tuple[Embedding, Bundles | None] | None:
    """Embed the edges, or their bundles, once for all the graphs that differ only in their capacities."""
    found = None if topology.not_planar else cached(topology, ("plane", bundle), partial(_embed, topology, bundle))
    topology.not_planar = found is None
    return found


def embedding_of(network: FlowNetwork) -> Embedding | None:
    """Embed all the edges as a PlanarGraph of them would be: by the rotation, the drawing or the planarity test."""
    from planarcut.graph.planarity.drawing import rotation_from_coordinates

    n, points = network.n, network.coordinates
    if network.rotation is None and points is not None and np.isfinite(points).all():
        with phase("embed"):
            drawn = embedding_if_plane(n, network.tail, rotation_from_coordinates(n, network.u, network.v, points))
        if drawn is not None:
            return drawn
    found = plane_of(network.scaler.topology)
    return None if found is None else found[0]


def _should_bundle(graph: IntegerGraph) -> bool:
    """Whether to bundle parallel arcs. That speeds up a planarity test, but costs time if a rotation is given.

    With a rotation, bundle only if the graph might become undirected. It cannot if a lone edge is asymmetric.
    """
    if not graph.directed or graph.topology.rotation is None:
        return graph.directed
    edge = int(np.argmax(graph.forward != graph.backward))
    x, y = graph.tail[2 * edge : 2 * edge + 2]
    return int(np.count_nonzero(graph.tail[np.flatnonzero(graph.tail == x) ^ 1] == y)) > 1


def _embed(topology: Topology, bundle: bool) -> tuple[Embedding, Bundles | None] | None:
    """Use the rotation if it is a plane one, and else the planarity test."""
    n, tail, rotation = topology.n, topology.tail, topology.rotation
    with phase("embed"):
        embedding = embedding_if_plane(n, tail, rotation)
        if embedding is None and topology.m >= PREVIEW_FROM and _starts_with_a_crossing(n, tail):
            return None
        bundles = Bundles(n, tail) if bundle else None
        if bundles is None or len(bundles.tail) == len(tail):
            if embedding is not None:
                return embedding, None
            bundles, rotation = None, _plane_rotation(n, tail)
        else:
            tail = bundles.tail
            rotation = _plane_rotation(n, tail) if embedding is None else bundles.rotation(embedding.rotation)
        return None if rotation is None else (Embedding(n, tail, rotation), bundles)


def _starts_with_a_crossing(n: int, tail: Array) -> bool:
    few = n // PREVIEW_SHARE
    below = tail < few
    return _plane_rotation(few, tail.reshape(-1, 2)[np.flatnonzero(below[0::2] & below[1::2])].ravel()) is None


def _plane_rotation(n: int, tail: Array) -> Array | None:
    from planarcut.graph.planarity.rotation import rotation_or_none  # slow to load, and often not needed

    return rotation_or_none(n, tail)
