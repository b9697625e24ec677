"""Terminal sets. Each set is merged into one vertex, and the edges within it are dropped.

A cut or flow of the joined graph is one of the original, with no flow on the dropped edges. Merging asks
less than a new vertex with an edge to each member would: it gives a minor of that graph. Members that are
adjacent, on one face or in different components merge within the embedding at hand. Only otherwise is the
joined graph tested for planarity.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planarcut.arrays import Array, frozen
from planarcut.errors import InputError, NotPlanarError
from planarcut.graph.embedding import Embedding, index_array
from planarcut.graph.merging import Merger
from planarcut.graph.planar_graph import PlanarGraph, Vertex
from planarcut.phases import phase

SOURCE, SINK = 1, 2


@dataclass(frozen=True, eq=False)
class Joined:
    """Edge e of `graph` is the original edges[e], with the same u and v. Vertex x became vertices[x]."""

    graph: PlanarGraph
    source: int
    sink: int
    edges: Array
    vertices: Array


def join_terminals(graph: PlanarGraph, sources: Sequence[Vertex] | Array, sinks: Sequence[Vertex] | Array) -> Joined:
    """Merge each set into one vertex, or say which set cannot be merged in the plane."""
    label = np.zeros(graph.n, np.uint8)
    label[_positions(graph, sources, "source")] = SOURCE
    sinks = _positions(graph, sinks, "sink")
    if len(both := sinks[label[sinks] == SOURCE]):
        raise InputError(f"vertex {graph.names[int(both[0])]!r} is both a source and a sink")
    label[sinks] = SINK
    with phase("join terminals"):
        try:
            embedding, edges, vertices = _merge(graph.embedding, label)
        except NotPlanarError:
            raise InputError(_trouble(graph, label)) from None
        joined = PlanarGraph(embedding, graph.capacities.take(edges))
    return Joined(joined, joined.n - 2, joined.n - 1, frozen(edges), frozen(vertices))


def _positions(graph: PlanarGraph, vertices: Sequence[Vertex] | Array, what: str) -> Array:
    if not len(vertices):
        raise InputError(f"the set of {what}s is empty: give at least one vertex")
    if isinstance(vertices, np.ndarray) or set(map(type, vertices)) == {int}:
        return index_array(vertices, graph.n, what)
    return np.array([graph.vertex(vertex) for vertex in vertices])


def _grouped(embedding: Embedding, label: Array) -> Merger:
    merger = Merger(embedding, label)
    merger.merge_along_edges()
    if max(len(merger.groups(side)) for side in (SOURCE, SINK)) > 1:
        merger.merge_across_faces()
    return merger


def _merge(embedding: Embedding, label: Array) -> tuple[Embedding, Array, Array]:
    """Return the joined embedding, its edges' original ids and each original vertex's position in it."""
    members = np.flatnonzero(label)
    n = embedding.n - len(members) + 2
    vertices = np.cumsum(label == 0, dtype=np.int32) - 1
    vertices[members] = label[members].astype(np.int32) + (n - 3)
    edges, scratch, tail, rotation = (np.empty(k * embedding.m, np.int32) for k in (1, 1, 2, 2))
    m = _grouped(embedding, label).write(vertices, edges, scratch, tail, rotation)
    tail = tail[: 2 * m]
    joined = Embedding(n, tail, rotation[: 2 * m])
    if joined.genus:
        from planarcut.graph.planarity import planar_rotation

        with phase("planarity test"):
            joined = Embedding(n, tail, planar_rotation(n, tail[0::2], tail[1::2]))
    return joined, edges[:m], vertices


def _trouble(graph: PlanarGraph, label: Array) -> str:
    """Explain why merging both sets is not planar, by merging each alone."""
    merger, reasons = _grouped(graph.embedding, label), []
    for side, what in (SOURCE, "sources"), (SINK, "sinks"):
        if len(groups := merger.groups(side)) > 1:
            try:
                _merge(graph.embedding, label * (label == side))
            except NotPlanarError:
                some = ", ".join(map(repr, graph.names.take(groups[:3]))) + ", ..." * (len(groups) > 3)
                reasons.append(f"the {what} form {len(groups)} groups that share no face (those of {some})")
    if reasons:
        return (
            f"{' and '.join(reasons)}, so joining them would make the graph not planar. "
            "Add the vertices of paths that connect the groups, or ask about one group at a time"
        )
    return (
        "the sources could be joined, or the sinks, but not both: the two would cross, and the graph would "
        "not be planar. Make each set a connected region, or ask about part of a set at a time"
    )
