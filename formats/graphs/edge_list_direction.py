"""What a table says of direction: a column of capacities back, a column that marks one-way rows, or opposed rows."""

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.assembly.one_way import as_marked, find_marks
from planarcut.formats.graph_data import GraphData
from planarcut.formats.options import Options, shown
from planarcut.formats.text.edge_lines import sift_opposed
from planarcut.formats.text.edge_table import EdgeTable
from planarcut.support.arrays import Array


def directed_as_listed(graph: GraphData, table: EdgeTable, back: str | None, options: Options) -> GraphData:
    """Apply --directed or --undirected, or refuse a table that declares arcs for want of either."""
    others = table.layout.others
    marks = find_marks(graph, others, lambda name: table.words(others[name]), options, "column")
    heading = back if marks is None else marks.heading
    if heading is None and not options.directed and options.undirected is None:
        return _undeclared(graph, options)
    from planarcut.formats.assembly.direction import settle_direction

    graph, arcs = (graph, None) if marks is None else as_marked(graph, marks, options)
    try:
        return settle_direction(graph, options, arcs)
    except InputError as error:
        if heading is not None:
            error.args = (f"by its column {shown(heading)}, {str(error).removeprefix('by its reverse_capacity, ')}",)
        raise


def _undeclared(graph: GraphData, options: Options) -> GraphData:
    """Apply the rule for opposed edges, which sorts them all, to as few as give the same outcome."""
    edges = _sifted(graph)
    if 2 * len(edges) <= graph.m and not len(edges := _opposed_among(graph, edges)):
        return graph
    from planarcut.formats.assembly.direction import settle_direction

    lone = graph.u != graph.v
    lone[edges] = False
    if not lone.any():
        return settle_direction(graph, options)
    settle_direction(graph.take(np.append(edges, lone.argmax())), options)  # for its warning
    return graph


def _sifted(graph: GraphData) -> Array:
    edges = np.empty(graph.m, np.int32)
    return edges[: sift_opposed(graph.tail, np.zeros(graph.n, np.uint32), edges)]


def _opposed_among(graph: GraphData, edges: Array) -> Array:
    u, v = graph.u[edges].astype(np.int64), graph.v[edges].astype(np.int64)
    there, back = np.sort(u << 32 | v), v << 32 | u
    found: Array = edges[there[np.searchsorted(there, back) % max(len(there), 1)] == back]
    return found
