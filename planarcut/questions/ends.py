"""Reads the sources and sinks that a caller gives: positions, names, sets of them, or masks."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.base import BaseGraph, Ends, Vertex
from planarcut.graph.names import NumberedNames
from planarcut.questions.nodes import NodeNames, spelling
from planarcut.support.arrays import Array
from planarcut.support.warning import warn

Terminals = Vertex | Iterable[Vertex] | Array
LONGEST_NODE = 64  # items: a longer tuple is taken for a set without asking the names


def checked_ends(graph: BaseGraph, s: Terminals, t: Terminals) -> Ends:
    source, sink = _vertices(graph, s, "source"), _vertices(graph, t, "sink")
    smaller, larger = (source, sink) if len(source) < len(sink) else (sink, source)
    if both := set(smaller).intersection(larger):
        raise InputError(f"{graph.names[min(both)]!r:.80} is both source and sink; a cut needs two sides")
    return source, sink


def checked_pair(graph: BaseGraph, s: Terminals, t: Terminals, what: str) -> tuple[int, int]:
    """Do as `checked_ends` does, for `what`, which takes no sets."""
    source, sink = checked_ends(graph, s, t)
    if len(source) + len(sink) > 2:
        raise InputError(f"{what} answers for two single vertices; between sets, use planarcut.min_cut")
    return source[0], sink[0]


def checked_pairs(graph: BaseGraph, pairs: Iterable[Sequence[Terminals]] | Array) -> list[Ends]:
    listed: Any = pairs.tolist() if isinstance(pairs, np.ndarray) else pairs
    if isinstance(listed, str | bytes) or not isinstance(listed, Iterable):
        raise InputError(f"pairs must be a list of (source, sink), not {pairs!r:.60}")
    checked = []
    for at, pair in enumerate(listed):
        try:
            if isinstance(pair, str | bytes) or not isinstance(pair, Sequence | np.ndarray) or len(pair) != 2:
                raise InputError(f"{pair!r:.60} is not a (source, sink)")
            checked.append(checked_ends(graph, *pair))
        except InputError as error:
            raise InputError(f"pair {at}: {error}") from None
    return checked


def _vertices(graph: BaseGraph, terminals: Any, role: str) -> tuple[int, ...]:
    """Return distinct positions, in the order given."""
    if type(terminals) is int and 0 <= terminals < graph.n and type(graph.names) is not NodeNames:
        return (terminals,)
    if _is_one(graph, terminals):
        terminals = [terminals]
    elif not isinstance(terminals, np.ndarray):
        if isinstance(terminals, tuple) and isinstance(graph.names, NodeNames):
            graph.names.warn_of_set(terminals)
        terminals = list(terminals)
        if terminals and set(map(type, terminals)) <= {bool, np.bool_} and len(terminals) == graph.n:
            terminals = np.array(terminals)
    if isinstance(terminals, np.ndarray) and terminals.dtype == np.bool_:
        if terminals.size != graph.n:
            raise InputError(f"the mask of {role}s has {terminals.size} entries, for {graph.n} vertices")
        vertices = tuple(np.flatnonzero(terminals).tolist())
    else:
        terminals = np.atleast_1d(terminals) if isinstance(terminals, np.ndarray) else terminals
        if isinstance(graph.names, NodeNames):
            graph.names.warn_of_positions(terminals)
        vertices = _distinct(graph, terminals)
        if len(terminals) == graph.n > 2 and set(vertices) == {0, 1} and not isinstance(terminals[0], str):
            warn(f"the {role}s are taken for the positions 0 and 1. If they are a mask, give it as Booleans")
    if not vertices:
        raise InputError(f"the set of {role}s is empty: give at least one vertex")
    return vertices


def _is_one(graph: BaseGraph, terminals: Any) -> bool:
    """Whether this is one vertex or one group's name, rather than a collection."""
    if isinstance(terminals, tuple | frozenset):
        return _node(graph, terminals) is not None
    if isinstance(terminals, np.ndarray):
        return False
    return isinstance(terminals, str | bytes) or not isinstance(terminals, Iterable)


def _node(graph: BaseGraph, node: tuple[Any, ...] | frozenset[Any]) -> int | None:
    """Return the vertex that is named after this tuple, as those of NetworkX's grids are."""
    if len(node) > LONGEST_NODE or isinstance(graph.names, NumberedNames):
        return None
    if (position := graph.names.find(str(node))) is not None:
        return position
    return graph.names.position(node) if isinstance(graph.names, NodeNames) else graph.names.find(spelling(node))


def _distinct(graph: BaseGraph, terminals: list[Any] | Array) -> tuple[int, ...]:
    if isinstance(terminals, np.ndarray):
        if terminals.ndim == 1 and terminals.dtype.kind in "iu" and (terminals[1:] > terminals[:-1]).all():
            ascending = tuple(terminals.tolist())
            for end in ascending[:1] + ascending[-1:]:
                graph.vertex(end)
            return ascending
        terminals = terminals.tolist()
    if set(map(type, terminals)) == {int} and 0 <= min(terminals) <= max(terminals) < graph.n:
        return tuple(dict.fromkeys(terminals))
    return tuple(dict.fromkeys(vertex for item in terminals for vertex in _named(graph, item)))


def _named(graph: BaseGraph, item: Any) -> list[int]:
    if isinstance(item, str) and item in graph.groups:
        members: list[int] = np.asarray(graph.groups[item]).tolist()
        return members
    if isinstance(item, tuple | frozenset) and (position := _node(graph, item)) is not None:
        return [position]
    return [graph.vertex(item)]
