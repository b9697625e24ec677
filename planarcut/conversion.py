"""Graphs from and to NetworkX, and from SciPy's sparse arrays."""

from collections import Counter
from collections.abc import Hashable
from numbers import Number
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.extras import require
from planarcut.graph.capacities import plain_number
from planarcut.graph.names import ListedNames, NumberedNames
from planarcut.graph.planar_graph import PlanarGraph

Edge = tuple[Hashable, Hashable, Any]


def from_networkx(graph: Any, capacity: Hashable | None = "capacity", default: Any = None) -> PlanarGraph:
    """Convert any NetworkX graph. A directed one must have every arc both ways, with equal capacities.

    Each vertex is named str(node). Vertices are in the order of `graph.nodes`, except that nodes 0 to n - 1
    are their own positions; edges are in the order of `graph.edges`. `capacity` is the edge attribute to read
    (None for capacities of 1), and `default` stands in where an edge lacks it. Coordinates come from the node
    attribute "pos", or from "x" and "y".
    """
    nodes = node_order(graph)
    names = list(map(str, nodes))
    if len(set(names)) < len(names):
        name = Counter(names).most_common(1)[0][0]
        raise InputError(f"two nodes are both written {name!r}; relabel one of them")
    return embed_networkx(graph, nodes, capacity, default, names)


def node_order(graph: Any) -> list[Hashable]:
    """Return the node at each position."""
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"expected a NetworkX graph, not a {type(graph).__name__}")
    numbered = all(number in graph for number in range(len(graph)))
    return sorted(graph) if numbered else list(graph)


def embed_networkx(
    graph: Any, nodes: list[Hashable], capacity: Hashable | None, default: Any, names: list[str]
) -> PlanarGraph:
    position = {node: i for i, node in enumerate(nodes)}
    edges = _edges(graph, capacity, default)
    if graph.is_directed():
        _check_symmetric(edges)
        edges = [edge for edge in edges if position[edge[0]] <= position[edge[1]]]
    u, v = ([position[edge[end]] for edge in edges] for end in (0, 1))
    amounts = [edge[2] for edge in edges]
    return PlanarGraph.from_arrays(
        len(nodes), u, v, amounts, None, _coordinates(graph, nodes), names=ListedNames(names)
    )


def _edges(graph: Any, capacity: Hashable | None, default: Any) -> list[Edge]:
    edges: list[Edge] = [
        (x, y, 1 if capacity is None else data.get(capacity, default)) for x, y, data in graph.edges(data=True)
    ]
    if (bare := next((edge for edge in edges if edge[2] is None), None)) is None:
        return edges
    numeric = {key for *_, data in graph.edges(data=True) for key in data if isinstance(data[key], Number)}
    if not numeric and capacity == "capacity" and all(edge[2] is None for edge in edges):
        return [(x, y, 1) for x, y, _ in edges]
    raise InputError(
        f"edge {bare[:2]!r} has no {capacity!r}. Give default= for such edges, or capacity= one of "
        + ", ".join([*sorted(map(repr, numeric)), "None for 1"])
    )


def _check_symmetric(arcs: list[Edge]) -> None:
    counts = Counter(arcs)
    for (x, y, amount), count in counts.items():
        if counts[y, x, amount] < count:
            raise InputError(
                f"arc {(x, y)!r} of capacity {amount} has no equal arc back, and planarcut solves undirected "
                "graphs. If directions do not matter, pass graph.to_undirected()"
            )


def _coordinates(graph: Any, nodes: list[Hashable]) -> Array | None:
    """Return a point for each node, if all have one. The attributes may mean something else, which is no error."""
    try:
        rows = [data["pos"] if "pos" in data else (data["x"], data["y"]) for data in map(graph.nodes.get, nodes)]
        points = np.array(rows, np.float64)
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
    return points if points.shape == (len(nodes), 2) and np.isfinite(points).all() else None


def to_networkx(graph: PlanarGraph, multigraph: bool | None = None) -> Any:
    """Return a Graph, or a MultiGraph if there are parallel edges or `multigraph` asks for one.

    Nodes are the vertices' names, or integers if the vertices are merely numbered, and have a "pos" if there
    are coordinates. Each edge has its "capacity" and its "id".
    """
    networkx = require("networkx", "making a NetworkX graph")
    pairs = np.minimum(graph.u, graph.v).astype(np.int64) * graph.n + np.maximum(graph.u, graph.v)
    parallel = len(np.unique(pairs)) < graph.m
    if parallel and multigraph is False:
        raise InputError("the graph has parallel edges, which only a MultiGraph can hold")
    result = networkx.MultiGraph() if parallel or multigraph else networkx.Graph()
    names = graph.names
    nodes: Any = range(names.start, names.start + graph.n) if isinstance(names, NumberedNames) else list(names)
    result.add_nodes_from(nodes)
    if graph.coordinates is not None:
        networkx.set_node_attributes(
            result, dict(zip(nodes, map(tuple, graph.coordinates.tolist()), strict=True)), "pos"
        )
    result.add_edges_from(
        (nodes[x], nodes[y], {"capacity": plain_number(graph.capacities.exact(edge)), "id": edge})
        for edge, (x, y) in enumerate(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
    )
    return result


def from_scipy(matrix: Any, coordinates: Any = None) -> PlanarGraph:
    """Convert a square matrix of capacities, sparse or dense, that is symmetric or holds just one triangle.

    Edges are the stored entries of that triangle (the upper, if symmetric), in order of row and then column.
    """
    sparse = require("scipy.sparse", "reading a sparse array")
    try:
        rows = sparse.csr_array(matrix if sparse.issparse(matrix) else np.asarray(matrix), copy=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"expected a square matrix of capacities: {error}") from None
    if rows.ndim != 2 or rows.shape[0] != rows.shape[1]:
        raise InputError(f"expected a square matrix of capacities, not one of shape {rows.shape}")
    rows.sum_duplicates()
    entries = rows.tocoo()
    u, v, amounts = entries.row, entries.col, entries.data
    if (amounts != amounts).any():
        raise InputError("the matrix holds NaN, which is not a capacity")
    if (u < v).any() and (u > v).any():
        if (unequal := (rows != rows.T).tocoo()).nnz:
            x, y = unequal.row[0], unequal.col[0]
            raise InputError(
                f"entry ({x}, {y}) is {rows[x, y]} but ({y}, {x}) is {rows[y, x]}, and planarcut solves undirected "
                "graphs. Combine the directions first, as with matrix.maximum(matrix.T) or matrix + matrix.T"
            )
        u, v, amounts = u[u <= v], v[u <= v], amounts[u <= v]
    return PlanarGraph.from_arrays(rows.shape[0], u, v, amounts, None, coordinates)
