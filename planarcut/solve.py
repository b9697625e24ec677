"""The questions that users ask: checks each, joins terminal sets, and hands it to a method."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.graph.planar_graph import PlanarGraph, Vertex, checked_graph
from planarcut.graph.results import Cut, Flow
from planarcut.options import checked_method, checked_r
from planarcut.static.reif import Reif
from planarcut.static.solver import Solver
from planarcut.threads import thread_count, thread_stream

if TYPE_CHECKING:
    from planarcut.clusters.partition import Partition

Terminals = Vertex | Iterable[Vertex]
Ends = tuple[tuple[int, ...], tuple[int, ...]]
Result = TypeVar("Result", Cut, Flow)
Ask = Callable[[Solver, PlanarGraph, int, int, int], Result]

# How "auto" decides on an index for many pairs. Work is counted in dual vertices settled.
SAMPLE = 6  # the pairs, spread over the list, that are answered first to measure the work
INDEX_FROM = 20_000  # edges
INDEX_COST = 10  # building the index, for each edge
QUERY_COST = 10  # a query of the index, for each unit of m^(2/3)

_plain: WeakKeyDictionary[PlanarGraph, Reif] = WeakKeyDictionary()
_indexed: WeakKeyDictionary[PlanarGraph, tuple[int | None, Solver]] = WeakKeyDictionary()


def min_cut(
    graph: PlanarGraph,
    s: Terminals,
    t: Terminals,
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
) -> Cut:
    """Find a minimum cut between two vertices, or two sets. An int is a position and a str a name.

    `method` is "reif", "clustered" (with at most `r` vertices in a cluster) or "auto", which for one pair
    is "reif". What a method has built stays with the graph for the next call.

    >>> graph = PlanarGraph.from_arrays(3, [0, 1, 0], [1, 2, 2], [3, 0.1, 0.2])
    >>> cut = min_cut(graph, 0, 2)
    >>> cut.value, cut.edges.tolist(), cut.source_side.tolist()
    (0.3, [1, 2], [True, True, False])
    """
    return _Request(graph, method, r, threads).answer(Solver.min_cut, _ends(graph, s, t))


def max_flow(
    graph: PlanarGraph,
    s: Terminals,
    t: Terminals,
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
) -> Flow:
    """Find a maximum flow with no circulation, and the cut that proves it. Arguments are as for `min_cut`.

    >>> max_flow(PlanarGraph.from_arrays(3, [0, 2, 0], [1, 1, 2], [3, 2, 1]), 0, 2).flow.tolist()
    [2, -2, 1]
    """
    return _Request(graph, method, r, threads).answer(Solver.max_flow, _ends(graph, s, t))


def min_cuts(
    graph: PlanarGraph,
    pairs: Iterable[Sequence[Terminals]],
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
) -> Iterator[Cut]:
    """Check all pairs, and then yield their cuts in order. "auto" builds an index if that pays."""
    return _Request(graph, method, r, threads).answers(Solver.min_cut, _all_ends(graph, pairs))


def max_flows(
    graph: PlanarGraph,
    pairs: Iterable[Sequence[Terminals]],
    method: str = "auto",
    r: int | None = None,
    threads: int | None = None,
) -> Iterator[Flow]:
    """Check all pairs, and then yield their flows in order. A flow takes linear time by any method."""
    return _Request(graph, method, r, threads).answers(Solver.max_flow, _all_ends(graph, pairs))


class ClusterIndex:
    """The dense distance graphs of a graph's dual, built once and then asked about any pair.

    A cut's value takes about n^(2/3) time at the default `r`; its edges and sides are found when first read.
    Terminal sets change the graph, so each such question builds an index of its own.

    >>> from planarcut.families import towns
    >>> instance = towns(40)
    >>> index = ClusterIndex(instance.graph())
    >>> s, t = instance.terminals[:2]
    >>> index.min_cut(s, t).value == index.max_flow(t, s).value == min_cut(index.graph, s, t).value
    True
    """

    def __init__(self, graph: PlanarGraph, r: int | None = None, threads: int | None = None) -> None:
        from planarcut.clusters.clustered import Clustered

        self._request = _Request(graph, "clustered", r, threads)
        self._solver = Clustered(graph, self._request.r, self._request.threads)
        self.graph, self.r = graph, self._solver.r
        self.partition: Partition = self._solver.partition

    def min_cut(self, s: Terminals, t: Terminals) -> Cut:
        return self._request.answer(Solver.min_cut, _ends(self.graph, s, t), self._solver)

    def max_flow(self, s: Terminals, t: Terminals) -> Flow:
        return self._request.answer(Solver.max_flow, _ends(self.graph, s, t), self._solver)

    def __repr__(self) -> str:
        return f"<ClusterIndex: {len(self.partition)} clusters, r = {self.r}>"

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        """The matrices are several times as large as the graph, so a copy builds its own."""
        return ClusterIndex, (self.graph, self.r)


class _Request:
    def __init__(self, graph: PlanarGraph, method: str, r: int | None, threads: int | None) -> None:
        self.graph, self.method = checked_graph(graph), checked_method(method)
        self.r, self.threads = None if r is None else checked_r(r), thread_count(threads)

    def solver(self, graph: PlanarGraph, method: str) -> Solver:
        if method != "clustered":
            return _plain.get(graph) or _plain.setdefault(graph, Reif(graph))
        if (kept := _indexed.get(graph)) is None or kept[0] != self.r:
            from planarcut.clusters.clustered import Clustered

            kept = _indexed[graph] = self.r, Clustered(graph, self.r, self.threads)
        return kept[1]

    def answer(self, ask: Ask[Result], ends: Ends, solver: Solver | None = None, threads: int = 0) -> Result:
        (source, sink), threads = ends, threads or self.threads
        if len(source) == len(sink) == 1:
            return ask(solver or self.solver(self.graph, self.method), self.graph, source[0], sink[0], threads)
        from planarcut.graph.terminals import join_terminals

        joined = join_terminals(self.graph, source, sink)
        result = ask(self.solver(joined.graph, self.method), joined.graph, joined.source, joined.sink, threads)
        return result.carried_to(self.graph, source, sink, joined.edges)

    def answers(self, ask: Ask[Result], pairs: list[Ends]) -> Iterator[Result]:
        if not pairs:
            return
        solver, known = self.solver(self.graph, self.method), dict[int, Result]()
        if self.method == "auto" and ask is Solver.min_cut and self.graph.m >= INDEX_FROM:
            places = np.unique(np.linspace(0, len(pairs) - 1, SAMPLE).astype(int)).tolist()
            sample = thread_stream(lambda at: self.answer(ask, pairs[at], solver, 1), places, self.threads)
            known = dict(zip(places, sample, strict=True))
            mean = sum(result.work["vertices"] for result in known.values()) / len(known)
            saving = mean - QUERY_COST * self.graph.m ** (2 / 3)
            if saving * (len(pairs) - len(known)) > INDEX_COST * self.graph.m:
                solver = self.solver(self.graph, "clustered")
        each = partial(self._listed, ask, solver, pairs, known)
        yield from thread_stream(each, range(len(pairs)), min(self.threads, len(pairs)))

    def _listed(self, ask: Ask[Result], solver: Solver, pairs: list[Ends], known: dict[int, Result], at: int) -> Result:
        """Answer one of many pairs, with its edges: the thread that asks for them has other work."""
        result = known.pop(at, None) or self.answer(ask, pairs[at], solver, 1 if len(pairs) > 1 else 0)
        if isinstance(result, Cut):
            _ = result.darts
        return result


def _ends(graph: PlanarGraph, s: Terminals, t: Terminals) -> Ends:
    source, sink = _vertices(graph, s, "source"), _vertices(graph, t, "sink")
    if both := set(source).intersection(sink):
        raise InputError(f"{graph.names[min(both)]!r:.80} is both source and sink; a cut needs two sides")
    return source, sink


def _vertices(graph: PlanarGraph, terminals: Any, role: str) -> tuple[int, ...]:
    if isinstance(terminals, np.ndarray):
        terminals = terminals.tolist()
    if isinstance(terminals, str | bytes) or not isinstance(terminals, Iterable):
        terminals = [terminals]
    if not (vertices := tuple(dict.fromkeys(map(graph.vertex, terminals)))):
        raise InputError(f"the set of {role}s is empty: give at least one vertex")
    return vertices


def _all_ends(graph: PlanarGraph, pairs: Iterable[Sequence[Terminals]] | Array) -> list[Ends]:
    listed: Any = pairs.tolist() if isinstance(pairs, np.ndarray) else pairs
    if isinstance(listed, str | bytes) or not isinstance(listed, Iterable):
        raise InputError(f"pairs must be a list of (source, sink), not {pairs!r:.60}")
    checked = []
    for at, pair in enumerate(listed):
        try:
            if isinstance(pair, str | bytes) or not isinstance(pair, Sequence | np.ndarray) or len(pair) != 2:
                raise InputError(f"{pair!r:.60} is not a (source, sink)")
            checked.append(_ends(graph, *pair))
        except InputError as error:
            raise InputError(f"pair {at}: {error}") from None
    return checked
