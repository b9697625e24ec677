"""Helpers for the writers: what our own formats store of a graph, and what the other formats lose."""

from dataclasses import replace
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from planarcut.errors import NotPlanarError
from planarcut.formats.graph_data import GraphData
from planarcut.formats.options import AMOUNTS
from planarcut.formats.scan.texts import Texts, batches
from planarcut.graph.base import BaseGraph
from planarcut.graph.capacities import INFINITE, Capacities
from planarcut.graph.embedding import Embedding, embedding_if_plane
from planarcut.graph.names import NumberedNames
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.support.arrays import Array

ON_VERTICES = "vertex capacities", "supplies", "demands", "zones"  # what a bare list of edges loses


class Storage(NamedTuple):
    embedding: Embedding | None  # a plane one, if the graph has any
    nonplanar: bool  # whether the file is to imply --nonplanar
    version: int  # the oldest format version that can hold the graph
    annotations: dict[str, Any]  # as `annotations.parts_of` gives them


def storage(graph: BaseGraph, annotations: dict[str, Any]) -> Storage:
    if isinstance(graph, PlanarGraph):
        return Storage(graph.embedding, False, 1 + bool(annotations), annotations)
    embedding = _plane_embedding(GraphData.of(graph))
    network = graph.directed or graph.vertex_capacities is not None or bool(graph.groups) or graph.has_amounts
    is_map = bool(annotations.keys() - {"attributes"})  # users may choose any two areas of a map as terminals
    nonplanar = embedding is None or (not network and (is_map or _terminals_cross(graph, embedding)))
    second = network or nonplanar or bool(annotations) or 0 < len(placed_vertices(graph)) < graph.n
    return Storage(embedding, nonplanar, 3 if graph.has_amounts else 1 + second, annotations)


def _plane_embedding(graph: GraphData) -> Embedding | None:
    """Return the embedding that a reader would choose, or None if there is none. A non-plane rotation is ignored."""
    if (given := embedding_if_plane(graph.n, graph.tail, graph.rotation)) is not None:
        return given
    try:
        return replace(graph, rotation=None).embedded().embedding
    except NotPlanarError:
        return None


def _terminals_cross(graph: BaseGraph, embedding: Embedding) -> bool:
    """Whether the graph's own sets of terminals are ones that a PlanarGraph would refuse."""
    from planarcut.graph.problem import roles
    from planarcut.reductions.join_terminals import merged_in_plane

    if len(graph.source) * len(graph.sink) < 2 or set(graph.source) & set(graph.sink):
        return False
    return merged_in_plane(embedding, roles(graph.n, graph.source, graph.sink)) is None


def used_vertices(graph: BaseGraph) -> Array:
    """Return a mask of the vertices that have an edge."""
    used = np.zeros(graph.n, bool)
    used[graph.tail] = True
    return used


def placed_vertices(graph: BaseGraph) -> Array:
    """Return the vertices that have coordinates."""
    return np.empty(0, int) if graph.coordinates is None else np.flatnonzero(np.isfinite(graph.coordinates).all(1))


def limited_vertices(graph: BaseGraph) -> Array:
    """Return the vertices that have a finite capacity."""
    limits = graph.vertex_capacities
    return np.empty(0, int) if limits is None else np.flatnonzero(limits.digits != INFINITE)


def amounts_of(graph: BaseGraph) -> dict[str, Capacities]:
    """Return whichever of "supply" and "demand" the graph has."""
    return {role: amounts for role in AMOUNTS if (amounts := getattr(graph, role)) is not None}


def holders(amounts: Capacities) -> Array:
    """Return the vertices whose amounts are to be written: those above 0, or else the first, to show that all are 0."""
    return np.flatnonzero(amounts.digits) if amounts.digits.any() else np.arange(min(len(amounts), 1))


def scattered(given: Capacities, positions: Array, count: int, otherwise: int) -> Capacities:
    """Return `count` capacities: `given` at `positions`, and `otherwise` (0 or INFINITE) everywhere else."""
    digits, exponent = np.full(count, otherwise, np.int64), np.zeros(count, np.int16)
    digits[positions], exponent[positions] = given.digits, given.exponent
    return Capacities(digits, exponent, np.sort(positions[given.rounded]))


def write_old_names(graph: BaseGraph, file: BinaryIO, comment: str) -> list[str]:
    """Write the vertices' names as comments, since the format numbers them. Return a warning if any name changes."""
    if isinstance(graph.names, NumberedNames):
        if graph.names.start == 1 or not graph.n:
            return []
        return [f"this format counts vertices from 1, so vertex {graph.names.start} is now 1, and so on"]
    names = Texts.of_names(graph.names).json_escaped()
    for vertices in batches(graph.n):
        numbers = Texts.of_decimals(np.arange(vertices.start, vertices.stop) + 1)
        file.write(Texts.rows(f"{comment} vertex ", numbers, ' was "', names.take(vertices), '"\n'))
    return ["this format numbers its vertices, so their names are only in comments; .json and .pcg keep them"]


def losses(graph: BaseGraph, format: str, *unsupported: str) -> list[str]:
    """Return a warning that lists the `unsupported` features that this graph has, or no warning if it has none."""
    present = {
        "embedding": GraphData.of(graph).rotation is not None,
        "isolated vertices": not used_vertices(graph).all(),
        "terminals": graph.source or graph.sink,
        "coordinates": graph.coordinates is not None,
        "vertex capacities": graph.vertex_capacities is not None,
        "zones": graph.groups,
        "supplies": graph.supply is not None,
        "demands": graph.demand is not None,
    }
    lost = [what for what in unsupported if present[what]]
    return [f"{format} holds no {' or '.join(lost)}; .json and .pcg do"] if lost else []
