"""What a result claims, as arrays of positions, and what a check concludes."""

from collections.abc import Callable, Collection, Mapping, Sequence, Sized
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.capacities import INFINITE, Capacities
from planarcut.graph.names import Names
from planarcut.graph.results import Flow
from planarcut.support.arrays import Array

Number = int | Decimal
Ratio = Fraction | float  # the only float is infinity


class WrongResultError(Exception):
    """The result does not hold. The message names the first fault."""


class Graph(Protocol):
    """All that a cut or a flow is checked against. No embedding is needed, so none has to be trusted.

    A PlanarGraph, a FlowNetwork and a `formats.GraphData` all qualify. Edge e joins u[e] and v[e]. The graph
    is directed if it also has `reverse`, the capacities from v to u. It may have `vertex_capacities`, a
    `supply` and a `demand`.
    """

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


FlowFinder = Callable[[Any, Array, Array], Flow]  # such as `planarcut.max_flow`; nothing that it returns is trusted
BottleneckFinder = Callable[[Any, Array, Array, str], Any]  # likewise `planarcut.bottleneck`


class EdgeList(NamedTuple):
    """Edges of a cut or a flow, each taken in one direction.

    Attributes
    ----------
    ids, tails, heads : array of int
        Edge ids[i] is taken from the vertex tails[i] to the vertex heads[i].
    amounts : sequence of int or Decimal
        The capacity of each in a cut, or what it carries in a flow.
    """

    ids: Array
    tails: Array
    heads: Array
    amounts: Sequence[Number]


class PathList(NamedTuple):
    """The paths into which a flow is split.

    Attributes
    ----------
    steps : EdgeList
        The edges of all paths, end to end. Path i carries steps.amounts[i].
    lengths : array of int
        How many edges each path has.
    starts : array of int, optional
        Each path's first vertex. It is needed only if some path has no edge, because its vertex serves itself.
    """

    steps: EdgeList
    lengths: Array
    starts: Array | None = None


class VertexList(NamedTuple):
    """An amount at each of some vertices.

    Attributes
    ----------
    vertices : array of int
    amounts : sequence of int or Decimal
    """

    vertices: Array
    amounts: Sequence[Number]


class CutClaim(NamedTuple):
    """A `mincut` result, or with `flow` a `maxflow` result.

    Attributes
    ----------
    source, sink : array of int
        The terminals' positions. There need be no source if the graph has a supply, and no sink if it has a demand.
    value : int or Decimal
    exact : bool
        Whether every number must be right exactly, or only to one part in 1e9.
    cut : EdgeList
        The edges that leave the source's side.
    side : array of int, optional
        The vertices of the source's side. It is required if the graph has supplies or demands.
    flow : EdgeList, optional
        The edges that carry flow.
    paths : PathList, optional
        They must add up to `flow`. Without one, their sum is checked as the flow.
    vertices : array of int, optional
        The cut vertices, where vertices have capacities.
    unsent, unmet : VertexList, optional
        All that the flow leaves of the finite supplies and demands. With no flow, what some maximum flow leaves.
    """

    source: Array
    sink: Array
    value: Number
    exact: bool
    cut: EdgeList
    side: Array | None = None
    flow: EdgeList | None = None
    paths: PathList | None = None
    vertices: Array | None = None
    unsent: VertexList | None = None
    unmet: VertexList | None = None


class BottleneckClaim(NamedTuple):
    """A `bottleneck` result.

    Attributes
    ----------
    scale : {"time", "demand"}
    source, sink, cut, side, vertices
        As for a CutClaim.
    ratio : Fraction, or math.inf
    load, capacity : int or Decimal, optional
        As for a Bottleneck.
    value : int or Decimal, optional
        The ratio, to one part in 1e14.
    exact : bool
        Whether none of the graph's numbers was rounded when it was read.
    """

    scale: str
    source: Array
    sink: Array
    ratio: Ratio
    cut: EdgeList
    side: Array
    vertices: Array | None = None
    load: Number | None = None
    capacity: Number | None = None
    value: Number | None = None
    exact: bool = True


class TreeClaim(NamedTuple):
    """A `cut-tree` result.

    Attributes
    ----------
    children, parents : array of int
        Branch i leads from children[i] up to parents[i]. The root is no branch's child.
    capacities : sequence of int or Decimal
        For each branch, the capacity of the cut round the vertices below it.
    exact : bool
        Whether those must be right exactly, or only to one part in 1e9.
    """

    children: Array
    parents: Array
    capacities: Sequence[Number]
    exact: bool


class PartitionClaim(NamedTuple):
    """A `partition` result.

    Attributes
    ----------
    r : int
        The most vertices that a cluster may have.
    edges, borders : sequence of arrays of int
        Each cluster's edges, and its border vertices.
    holes : sequence of int, or None
        How many holes each cluster has. Off the plane it is None.
    summary : mapping
        Totals and maxima, by the keys of `Partition.summary`. Any other key is listed as not shown.
    """

    r: int
    edges: Sequence[Array]
    borders: Sequence[Array]
    holes: Sequence[int] | None
    summary: Mapping[str, object]


class Verdict(NamedTuple):
    """What a check found out about a result that holds.

    Attributes
    ----------
    headline : str
        The conclusion, as a sentence.
    shown, not_shown : sequence of str
        What was proved, and what the result claims that was neither proved nor refuted.
    """

    headline: str
    shown: Sequence[str]
    not_shown: Sequence[str] = ()


def unchecked(claim: NamedTuple, checked: Collection[str]) -> list[str]:
    """Return an entry for `not_shown` for each field that a claim fills in and a check does not look at.

    Every check passes the names of the fields that it has looked at, so a new field is reported until it is checked.
    """
    defaults = claim._field_defaults
    return [
        not_checked(field)
        for field, value in zip(claim._fields, claim, strict=True)
        if field not in checked and not (field in defaults and _is_default(value, defaults[field]))
    ]


def _is_default(value: object, default: object) -> bool:
    return type(value) is type(default) and value == default


def not_checked(key: object, holder: str = "") -> str:
    """Word an entry for `not_shown`, for a key of the result or of its part `holder`."""
    return f"that {key!r:.60}{f' in {holder}' * bool(holder)} is right: it was not checked"


def check_lengths(what: str, *columns: Sized) -> None:
    """Check that the columns of a table are equally long. NumPy would repeat a single entry to fit."""
    if len(set(map(len, columns))) > 1:
        raise WrongResultError(f"{what} has columns of different lengths: {', '.join(str(len(c)) for c in columns)}")


def reverse_capacities(graph: Graph) -> Capacities | None:
    """Return the capacities from v to u, if the graph is directed."""
    return getattr(graph, "reverse", None)


def vertex_capacities(graph: Graph) -> Capacities | None:
    """Return the limits on the flow through each vertex, if there are any."""
    return getattr(graph, "vertex_capacities", None)


def given_amounts(graph: Graph) -> tuple[Capacities | None, Capacities | None]:
    """Return the supplies and the demands, if there are any."""
    return getattr(graph, "supply", None), getattr(graph, "demand", None)


def has_amounts(graph: Graph) -> bool:
    """Whether the vertices have supplies or demands."""
    return any(amounts is not None for amounts in given_amounts(graph))


def check_only_edges(graph: Graph, what: str) -> None:
    """Refuse a graph whose vertices have numbers of their own, for a kind of result that counts only edges."""
    if (limits := vertex_capacities(graph)) is not None and (limits.digits != INFINITE).any():
        raise InputError(f"{what} belongs to a graph with no capacities on its vertices")
    if has_amounts(graph):
        raise InputError(f"{what} belongs to a graph with no supplies or demands")


def mask(graph: Graph, vertices: Array) -> Array:
    """For each vertex, return whether it is one of those given."""
    chosen = np.zeros(graph.n, bool)
    chosen[vertices] = True
    return chosen


def refuse(faulty: Array, describe: Callable[[int], str]) -> None:
    """If any entry of the mask is true, raise an error that describes the first."""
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
    check_lengths(what, ids, tails, heads)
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
