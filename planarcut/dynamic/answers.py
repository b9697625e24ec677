"""What a dynamic graph answers. An answer is as small as its cut or path, and outlives later changes."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planarcut.arrays import Array, frozen
from planarcut.dynamic.state import State
from planarcut.errors import InputError
from planarcut.graph.capacities import INFINITY, Exact, plain_number


class Found(NamedTuple):
    """What a solver hands over. `darts` go by slots, so they must be asked for before the next update."""

    exact_value: Exact
    exact: bool
    method: str
    work: Mapping[str, int]
    darts: Callable[[], Array]


class Answer:
    """A value alone. If `exact` is false, one smaller by less than one part in 1e9 may be the true one."""

    def __init__(self, found: Found) -> None:
        self.exact_value, self.value = found.exact_value, plain_number(found.exact_value)
        self.exact, self.method, self.work = found.exact, found.method, dict(found.work)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: value {self.exact_value}>"


class _Edges(Answer):
    """Some darts of the graph, by the ids of their `edges`, each running from `u` to `v`."""

    def __init__(self, state: State, found: Found, darts: Array) -> None:
        super().__init__(found)
        self.edges, self.capacities = frozen(state.ids[darts >> 1]), state.capacities(darts >> 1)
        self.u, self.v = frozen(state.plane.tail[darts]), frozen(state.plane.tail[darts ^ 1])


class DynamicCut(_Edges):
    """A minimum cut. `edges` ascend, and each has its `u` on the source's side."""

    def __init__(self, state: State, found: Found, source: int) -> None:
        darts = found.darts()
        super().__init__(state, found, darts[np.argsort(state.ids[darts >> 1])])
        self._source, self._version = source, state.version
        self._state: State | None = state

    @cached_property
    def source_side(self) -> Array:
        """For each vertex, whether it is on the source's side. Takes linear time, when first read."""
        if self._state is not None:
            with self._state.lock:
                if self._state.version == self._version:
                    embedding, slots = self._state.shape()
                    edges = np.searchsorted(self._state.ids[slots], self.edges)
                    return frozen(embedding.reach(np.append(self.u, self._source), edges))
        raise InputError("the graph has changed since this cut was found: read source_side before updating")

    def __getstate__(self) -> dict[str, object]:
        """A copy leaves the graph behind, so it takes the sides along while they can still be had."""
        current = self._state is not None and self._state.version == self._version
        return {**vars(self), "_state": None} | ({"source_side": self.source_side} if current else {})


class ShortestPath(_Edges):
    """A shortest path. `path` has its vertices, as names if the question named them; `edges` go in order.

    Where there is no path of finite length, `value` is infinite and both are empty.
    """

    def __init__(self, state: State, found: Found, start: int, named: bool) -> None:
        super().__init__(state, found, found.darts())
        vertices = [] if found.exact_value == INFINITY else [start, *self.v.tolist()]
        self.path: list[int] | list[str] = state.names.take(vertices) if named else vertices
