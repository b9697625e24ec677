"""What the solvers return. Each result is its own certificate: a cut lists its edges, and a flow its cut."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from planarcut.graph.balance import Balance
from planarcut.graph.base import BaseGraph, listed_darts
from planarcut.graph.capacities import INT64_MAX, LIMIT, Capacities, Exact, plain_number
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.problem import Positions, as_tuple
from planarcut.graph.scaling import nearest_floats
from planarcut.support.arrays import Array, frozen

Lazy = Array | Callable[[], Array]


class Cut:
    """A minimum cut between the vertices `source` and `sink` of `graph`. Its arrays are found when first read.

    Attributes
    ----------
    value : int or float
    exact_value : int or Decimal
        The sum of the capacities of the cut's `darts` and `vertices`, the supplies on the sink's side, and the demands
        on the source's side or at its `vertices`.
    exact : bool
        If false, a cut cheaper by less than one part in 1e9 may exist.
    vertices : array of int
        The vertices whose own capacity the cut takes, in ascending order. They are not on the source's side.
    method : str
        "reif", "clustered", "sweeps", "lattice" or "pseudoflow", or two joined by "+" if the second had to finish for
        the first.
    work : dict
        Counts of what the query touched. For "reif", `sweeps` and `pivots` show whether Reif's recursion ran.

    Examples
    --------
    >>> from planarcut import FlowNetwork, min_cut
    >>> cut = min_cut(FlowNetwork.from_arrays(3, [0, 2], [1, 1], [3, 9], reverse=[0, 2]), 0, 2)
    >>> cut.value, cut.edges.tolist(), cut.darts.tolist(), cut.source_side.tolist()
    (2, [1], [3], [True, True, False])
    """

    vertices: Array = frozen(np.empty(0, np.int64))
    _side: Lazy | None = None  # None if the side can be computed from the darts

    def __init__(
        self,
        graph: BaseGraph,
        source: Positions,
        sink: Positions,
        exact_value: Exact,
        exact: bool,
        method: str,
        darts: Lazy,
        work: Mapping[str, int] | None = None,
        side: Lazy | None = None,
        vertices: Array | None = None,
    ) -> None:
        self.graph, self._source, self._sink = graph, _kept(source), _kept(sink)
        self.exact_value, self.exact, self.method = exact_value, exact, method
        self.work = dict(work or {})
        self._darts, self._side = darts, side
        if vertices is not None:
            self.vertices = frozen(vertices)

    @cached_property
    def source(self) -> tuple[int, ...]:
        """The positions of the sources."""
        return as_tuple(self._source)

    @cached_property
    def sink(self) -> tuple[int, ...]:
        """The positions of the sinks."""
        return as_tuple(self._sink)

    @property
    def value(self) -> int | float:
        return plain_number(self.exact_value)

    @cached_property
    def darts(self) -> Array:
        """For each edge of the cut, in ascending order, its dart that leaves the source's side.

        Dart 2e runs from u[e] to v[e]. A one-way arc that enters the source's side is no part of the cut.
        """
        darts = self._darts
        self._darts = listed = frozen(np.sort(darts() if callable(darts) else darts))
        return listed

    @cached_property
    def edges(self) -> Array:
        """The ids of the cut's edges, in ascending order."""
        return frozen(self.darts >> 1)

    @cached_property
    def capacities(self) -> Capacities:
        """The capacity of each of `darts`, in the direction that leaves the source's side."""
        return self.graph.dart_capacities(self.darts)

    @cached_property
    def source_side(self) -> Array:
        """For each vertex, whether it is on the source's side."""
        if (side := self._side) is not None:
            self._side = known = frozen(side() if callable(side) else side)
            return known
        assert isinstance(self.graph, PlanarGraph)
        return frozen(self.graph.embedding.side(self.source, self.darts))

    def carried_to(
        self,
        graph: BaseGraph,
        source: Sequence[int],
        sink: Sequence[int],
        edges: Array | None = None,
        vertices: Array | None = None,
    ) -> "Cut":
        """Return the same cut in another graph, from which this cut's graph was made by contraction.

        Parameters
        ----------
        graph : PlanarGraph or FlowNetwork
        source, sink : sequences of int
            The terminals there.
        edges, vertices : arrays of int, optional
            This graph's edge e is edges[e] there, and vertex x there is vertices[x] here. None keeps the numbers.

        Examples
        --------
        >>> from planarcut import min_cut
        >>> cut = min_cut(PlanarGraph.from_arrays(2, [0], [1], [3]), 0, 1)
        >>> whole = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [9, 3])
        >>> cut.carried_to(whole, [0, 1], [2], np.array([1])).edges.tolist()
        [1]
        """

        def side() -> Array:
            return self.source_side if vertices is None else self.source_side[vertices]

        darts = self.darts if edges is None else 2 * edges[self.edges] + (self.darts & 1)
        sides = None if self._side is None and isinstance(graph, PlanarGraph) else side
        listed = listed_darts(graph, darts)
        return Cut(graph, source, sink, self.exact_value, self.exact, self.method, listed, self.work, sides)

    def __getstate__(self) -> dict[str, Any]:
        cut_arguments(self)  # compute the deferred arrays, which cannot be pickled
        return {name: value for name, value in vars(self).items() if name not in ("_source", "_sink")}

    def __repr__(self) -> str:
        return f"<Cut: value {self.exact_value}>"


def _kept(positions: Positions) -> Positions:
    """Copy the terminals. Making a tuple of a large array is slow, and is put off until one is asked for."""
    return positions.copy() if isinstance(positions, np.ndarray) else tuple(positions)


def cut_arguments(cut: Cut) -> tuple[Any, ...]:
    """Return the arguments after the graph that make this cut again, as values that pickle."""
    side = None if cut._side is None else cut.source_side
    return cut.source, cut.sink, cut.exact_value, cut.exact, cut.method, cut.darts, cut.work, side, cut.vertices


class Flow:
    """A maximum flow with no circulation. `value`, `exact_value`, `exact`, `method` and `work` are as for a Cut.

    Attributes
    ----------
    cut : Cut
        The minimum cut that proves it.
    units : array of int
    unit : int
        Edge e carries exactly units[e] * 10**unit from u[e] to v[e]. These amounts are conserved and within the
        capacities, with no rounding. If `exact` is false they fall short of the value, by under one part in 1e9.

    Examples
    --------
    >>> from planarcut import max_flow
    >>> flow = max_flow(PlanarGraph.from_arrays(3, [0, 2], [1, 1], [3, 0.25]), 0, 2)
    >>> flow.flow.tolist(), flow.units.tolist(), flow.unit
    ([0.25, -0.25], [25, -25], -2)
    """

    def __init__(self, cut: Cut, units: Array, unit: int) -> None:
        self.cut, self.units, self.unit = cut, frozen(units), unit
        self.graph, self.source, self.sink = cut.graph, cut.source, cut.sink
        self.value, self.exact_value = cut.value, cut.exact_value
        self.exact, self.method, self.work = cut.exact, cut.method, cut.work

    @cached_property
    def flow(self) -> Array:
        """For each edge, positive from u to v: integers if `unit` >= 0 and they fit, or else the nearest floats.

        None is above its capacity, and each edge of the cut carries exactly its own. So if `exact` is false, these
        amounts are conserved only to within one part in 1e9 of the value.
        """
        if self.unit == 0 and self.exact:
            return self.units
        full: list[Any] = [] if self.exact else [self.cut.capacities.exact(at) for at in range(len(self.cut.darts))]
        amounts = _plain(self.units, self.unit, all(type(amount) is int and amount <= INT64_MAX for amount in full))
        if amounts.dtype.kind == "f":
            full = [float(Decimal(amount)) for amount in full]
        if full:
            amounts[self.cut.edges] = np.where(self.cut.darts & 1, -1, 1) * np.array(full, amounts.dtype) + 0
        return frozen(amounts)

    @cached_property
    def _balance(self) -> Balance:
        return Balance(self.cut.graph, self.source, self.sink, self.units, self.unit, self.exact)

    @property
    def sent_units(self) -> Array:
        """What each vertex sends, also to itself, in units of 10**unit."""
        return self._balance.sent

    @property
    def received_units(self) -> Array:
        """What each vertex receives, also from itself, in units of 10**unit."""
        return self._balance.received

    @cached_property
    def sent(self) -> Array:
        """What each vertex sends, also to itself, as integers or floats like `flow`. It adds up to the value."""
        return frozen(_plain(self.sent_units, self.unit))

    @cached_property
    def received(self) -> Array:
        """Likewise what each vertex receives."""
        return frozen(_plain(self.received_units, self.unit))

    @cached_property
    def exact_unsent(self) -> Capacities:
        """What is left of each vertex's supply. Nothing is left of an unlimited one, such as a source's."""
        return self._balance.left_over(self.graph.supply, self.sent_units, self.source)

    @cached_property
    def exact_unmet(self) -> Capacities:
        """Likewise what is left of each vertex's demand."""
        return self._balance.left_over(self.graph.demand, self.received_units, self.sink)

    @cached_property
    def unsent(self) -> Array:
        """`exact_unsent` as integers if all are whole, else floats. Another maximum flow may leave it elsewhere."""
        return frozen(plain_numbers(self.exact_unsent))

    @cached_property
    def unmet(self) -> Array:
        """Likewise `exact_unmet`."""
        return frozen(plain_numbers(self.exact_unmet))

    def carried_to(
        self,
        graph: BaseGraph,
        source: Sequence[int],
        sink: Sequence[int],
        edges: Array | None = None,
        vertices: Array | None = None,
    ) -> "Flow":
        """Return the same flow in another graph, whose other edges carry nothing.

        Parameters
        ----------
        graph, source, sink, edges, vertices
            As for `Cut.carried_to`.

        Examples
        --------
        >>> from planarcut import max_flow
        >>> flow = max_flow(PlanarGraph.from_arrays(2, [0], [1], [3]), 0, 1)
        >>> whole = PlanarGraph.from_arrays(3, [0, 1], [1, 2], [9, 3])
        >>> flow.carried_to(whole, [0, 1], [2], np.array([1])).flow.tolist()
        [0, 3]
        """
        units = self.units
        if edges is not None:
            units = np.zeros(graph.m, np.int64)
            units[edges] = self.units
        return Flow(self.cut.carried_to(graph, source, sink, edges, vertices), units, self.unit)

    def __repr__(self) -> str:
        return f"<Flow: value {self.exact_value}>"


def _plain(units: Array, unit: int, whole: bool = True) -> Array:
    """Return units * 10**unit as integers if `whole` allows it and they fit, and else as the nearest floats."""
    if whole and 0 <= unit <= 18 and int(np.abs(units).max(initial=0)) * 10**unit <= INT64_MAX:
        scaled: Array = units * 10**unit
        return scaled
    return nearest_floats(units, unit)


def plain_numbers(numbers: Capacities) -> Array:
    """Return integers if all the numbers are whole and fit, and else floats."""
    whole = numbers.lengths(0)
    return whole if numbers.finest_unit == 0 and whole.max(initial=0) < LIMIT else numbers.as_floats()
