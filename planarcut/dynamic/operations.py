"""Operations as data, so that they can be generated, stored and replayed."""

from typing import NamedTuple

from planarcut.graph.capacities import Exact
from planarcut.graph.planar_graph import Vertex

UPDATES = ("insert", "delete", "set")
QUERIES = ("maxflow", "mincut", "shortest-path")
WITH_CAPACITY = ("insert", "set")


class Operation(NamedTuple):
    """An update or a query, for `DynamicGraph.apply`.

    Attributes
    ----------
    kind : str
        "insert", "delete", "set", "maxflow", "mincut" or "shortest-path".
    x, y : int or str
        Two vertices.
    capacity : number or str, optional
        Only "insert" and "set" have one.
    """

    kind: str
    x: Vertex
    y: Vertex
    capacity: Exact | float | str | None = None
