"""What a result claims, as arrays of positions, and what a check concludes."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, Protocol

import numpy as np

from planarcut.arrays import Array
from planarcut.graph.capacities import Capacities
from planarcut.graph.names import Names

Number = int | Decimal


class WrongResultError(Exception):
    """The result does not hold. The message names the first fault."""


class Graph(Protocol):
    """All that a cut or a flow is checked against. No embedding is needed, so none has to be trusted."""

    @property
    def n(self) -> int: ...
    @property
    def u(self) -> Array: ...
    @property
    def v(self) -> Array: ...
    @property
    def capacities(self) -> Capacities: ...
    @property
    def names(self) -> Names: ...


class EdgeList(NamedTuple):
    """Edge ids[i], taken from tails[i] to heads[i], with a capacity or a flow."""

    ids: Array
    tails: Array
    heads: Array
    amounts: Sequence[Number]


class PathList(NamedTuple):
    """The steps of all paths, end to end. Path i has lengths[i] of them, and carries steps.amounts[i]."""

    steps: EdgeList
    lengths: Array


class CutClaim(NamedTuple):
    """A `mincut` result, or with `flow` a `maxflow` result."""

    source: Array
    sink: Array
    value: Number
    exact: bool
    cut: EdgeList
    side: Array | None = None
    flow: EdgeList | None = None
    paths: PathList | None = None


class PartitionClaim(NamedTuple):
    """A `partition` result, with an entry in each list for each cluster."""

    r: int
    edges: Sequence[Array]
    borders: Sequence[Array]
    holes: Sequence[int]
    summary: Mapping[str, object]


class Verdict(NamedTuple):
    """What was shown about a result that holds, and what was not."""

    headline: str
    shown: Sequence[str]
    not_shown: Sequence[str] = ()


def refuse(faulty: Array, describe: Callable[[int], str]) -> None:
    """If any entry is faulty, raise an error that describes the first."""
    if count := int(np.count_nonzero(faulty)):
        raise WrongResultError(describe(int(faulty.argmax())) + (f" (and {count - 1:,} more)" * (count > 1)))


def name(graph: Graph, vertex: int) -> str:
    """Quote a vertex's name for a message."""
    return f"{graph.names[int(vertex)]!r:.60}"


def check_vertices(graph: Graph, vertices: Array, what: str) -> None:
    """Check that positions are vertices of the graph."""
    refuse((vertices < 0) | (vertices >= graph.n), lambda i: f"{what} has {vertices[i]}, which is no vertex")


def check_ids(graph: Graph, ids: Array, what: str, repeats: bool = False) -> None:
    """Check that ids are edges of the graph, and unless `repeats`, that none comes twice."""
    m = len(graph.u)
    refuse((ids < 0) | (ids >= m), lambda i: f"{what} has edge {ids[i]}, but the graph has {m:,} edges")
    if not repeats:
        refuse(np.bincount(ids, minlength=m) > 1, lambda edge: f"{what} has edge {edge} more than once")


def check_edges(graph: Graph, edges: EdgeList, what: str, repeats: bool = False) -> None:
    """Check that each entry is an edge of the graph with its true ends, in either order."""
    ids, tails, heads, _ = edges
    check_ids(graph, ids, what, repeats)
    check_vertices(graph, tails, what)
    check_vertices(graph, heads, what)
    u, v = graph.u[ids], graph.v[ids]
    refuse(
        ~((tails == u) & (heads == v) | (tails == v) & (heads == u)),
        lambda i: (
            f"{what} says that edge {ids[i]} joins {name(graph, tails[i])} and {name(graph, heads[i])}, "
            f"but it joins {name(graph, u[i])} and {name(graph, v[i])}"
        ),
    )
