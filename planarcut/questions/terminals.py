"""Reads the sources and sinks that a caller gives: positions, names, sets of them, or masks."""

from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.base import BaseGraph, Ends, Sets, Vertex
from planarcut.graph.capacities import scalar
from planarcut.graph.names import NumberedNames
from planarcut.graph.problem import as_tuple
from planarcut.graph.sets import distinct_positions
from planarcut.questions.nodes import NodeNames, spelling
from planarcut.support.arrays import Array
from planarcut.support.warning import warn

Terminals = Vertex | Iterable[Vertex] | Array
LONGEST_NODE = 64  # a tuple with more items is taken for a set, without looking it up as a name
_AMOUNTS = {"source": "supply", "sink": "demand"}
_AS_BOOLEANS = "give it as Booleans: numpy.asarray(mask, bool)"


def checked_ends(graph: BaseGraph, s: Terminals | None, t: Terminals | None) -> Ends:
    """Return the positions of the sources and of the sinks. Refuse a vertex that is unknown, or is on both sides.

    None stands for the graph's own terminals. A side that has amounts needs no terminals.
    """
    sources, sinks = checked_sets(graph, s, t)
    return as_tuple(sources), as_tuple(sinks)


def checked_sets(graph: BaseGraph, s: Terminals | None, t: Terminals | None) -> Sets:
    """Like `checked_ends`, but return arrays where that is quicker."""
    if type(graph.names) is not NodeNames:
        if type(s) is type(t) is int and s != t and 0 <= s < graph.n and 0 <= t < graph.n:
            return (s,), (t,)
        if (sets := distinct_positions(graph.n, s, t)) is not None:
            return sets
    given = {role: _items(graph, ends) for role, ends in (("source", s), ("sink", t)) if ends is not None}
    doubtful = [role for role, items in given.items() if _resembles_mask(graph, items)]
    try:
        source, sink = (_vertices(graph, given.get(role), role) for role in _AMOUNTS)
        smaller, larger = (source, sink) if len(source) < len(sink) else (sink, source)
        if both := set(smaller).intersection(larger):
            raise InputError(f"{graph.names[min(both)]!r:.80} is both source and sink; a cut needs two sides")
    except InputError as error:
        if doubtful:
            error.add_remark(f"If the {doubtful[0]}s are a mask, {_AS_BOOLEANS}")
        raise
    for role in doubtful:
        warn(f"the {role}s are taken for positions, some of them repeated. If they are a mask, {_AS_BOOLEANS}")
    return source, sink


def checked_pair(graph: BaseGraph, s: Terminals, t: Terminals, what: str) -> tuple[int, int]:
    """Like `checked_ends`, but refuse sets. `what` names the caller in the refusal."""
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


def _items(graph: BaseGraph, terminals: Any) -> list[Any] | Array:
    """Return one vertex or a collection as a list or an array, so that it can be iterated over more than once."""
    if _is_one(graph, terminals := scalar(terminals)):
        return [terminals]
    if isinstance(terminals, np.ndarray):
        return terminals
    if isinstance(terminals, tuple) and isinstance(graph.names, NodeNames):
        graph.names.warn_of_set(terminals)
    elif isinstance(terminals, tuple) and _cell(graph, terminals) is not None:
        warn(f"{terminals} is taken for two vertices. Give that cell as [{terminals}], or two vertices as a list")
    items = list(terminals)
    if not set(map(type, items)) <= {int, str}:
        items = list(map(scalar, items))
        if len(items) == graph.n and set(map(type, items)) <= {bool, np.bool_}:
            return np.array(items)
    return items


def _resembles_mask(graph: BaseGraph, items: list[Any] | Array) -> bool:
    """Whether these items could have been meant as a mask, although they are not an array of Booleans.

    A nested list cannot be a list of vertices. Nor can n numbers be meant as positions: they would repeat one, or
    leave no vertex for the other side. A longer list with only two distinct values looks like a mask of the wrong size.
    """
    if not len(items) or (isinstance(items, np.ndarray) and items.dtype == np.bool_):
        return False
    if isinstance(items[0], list) or getattr(items[0], "ndim", 0) > 0:
        return True
    if len(items) < graph.n:
        return False
    kinds = {items.dtype.type} if isinstance(items, np.ndarray) and items.dtype != object else set(map(type, items))
    return all(issubclass(kind, Real | np.bool_) for kind in kinds) and (len(items) == graph.n or len(set(items)) <= 2)


def _vertices(graph: BaseGraph, items: list[Any] | Array | None, role: str) -> tuple[int, ...]:
    """Return distinct positions, in the order given."""
    if items is None:
        vertices = tuple(dict.fromkeys(getattr(graph, role)))
    elif isinstance(items, np.ndarray) and items.dtype == np.bool_:
        if items.size != graph.n:
            raise InputError(f"the mask of {role}s has {items.size} entries, for {graph.n} vertices")
        vertices = tuple(np.flatnonzero(items).tolist())
    else:
        if isinstance(graph.names, NodeNames):
            graph.names.warn_of_positions(items)
        vertices = _distinct(graph, items)
    if not vertices and getattr(graph, _AMOUNTS[role]) is None:
        if items is None:
            raise InputError(f"there is no {role}: give one, or give the vertices a {_AMOUNTS[role]}")
        raise InputError(f"the set of {role}s is empty: give at least one vertex")
    return vertices


def _is_one(graph: BaseGraph, terminals: Any) -> bool:
    """Whether this is one vertex or one group's name, rather than a collection."""
    if isinstance(terminals, tuple | frozenset):
        return _node(graph, terminals) is not None
    if isinstance(terminals, np.ndarray):
        return terminals.ndim == 0
    return isinstance(terminals, str | bytes) or not isinstance(terminals, Iterable)


def _node(graph: BaseGraph, node: tuple[Any, ...] | frozenset[Any]) -> int | None:
    """Return the vertex that is named after this tuple, as those of NetworkX's grids are."""
    if len(node) > LONGEST_NODE or isinstance(graph.names, NumberedNames):
        return None
    if (position := graph.names.find(str(node))) is not None:
        return position
    return graph.names.position(node) if isinstance(graph.names, NodeNames) else graph.names.find(spelling(node))


def _cell(graph: BaseGraph, item: tuple[Any, ...]) -> int | None:
    """Return the vertex of a `grid` whose row and column these are."""
    shape: tuple[int, ...] = getattr(graph, "shape", ()) if isinstance(graph.names, NumberedNames) else ()
    if not len(item) == len(shape) == 2:
        return None
    inside = all(isinstance(at, Integral) and 0 <= int(at) < size for at, size in zip(item, shape, strict=True))
    return int(item[0]) * shape[1] + int(item[1]) if inside else None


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
    if isinstance(item, tuple) and (position := _cell(graph, item)) is not None:
        return [position]
    return [graph.vertex(item)]
