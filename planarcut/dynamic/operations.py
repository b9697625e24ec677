"""Operations as data, so that they can be generated, stored and replayed."""

from typing import NamedTuple

from planarcut.graph.capacities import Exact
from planarcut.graph.planar_graph import Vertex

UPDATES = ("insert", "delete", "set")
QUERIES = ("maxflow", "mincut", "shortest-path")
WITH_CAPACITY = ("insert", "set")


class Operation(NamedTuple):
    """One of UPDATES or QUERIES, on two vertices. Only those in WITH_CAPACITY have a capacity."""

    kind: str
    x: Vertex
    y: Vertex
    capacity: Exact | float | str | None = None
