"""Any graph: one-way arcs, crossing edges, and capacities, supplies and demands on vertices."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.base import BaseGraph, checked_coordinates, checked_edges, checked_names, copied_rotation
from planarcut.graph.capacities import Capacities
from planarcut.graph.embedding import Topology, index_array
from planarcut.graph.lattice import FullLattice
from planarcut.graph.names import Names
from planarcut.graph.scaling import Scaler
from planarcut.support.arrays import Array, frozen
from planarcut.support.cache import cache_of
from planarcut.support.threads import at_once


class FlowNetwork(BaseGraph):
    """An immutable multigraph that need be neither undirected nor planar. Make one with `from_arrays`.

    Edge e carries up to capacities[e] from u[e] to v[e], and up to reverse[e] back. Where `reverse` is None, both
    directions have capacities[e]. A vertex with no known position has NaN for its `coordinates`.
    """

    def __init__(
        self,
        tail: Array | Topology,
        capacities: Capacities,
        names: Names,
        reverse: Capacities | None = None,
        rotation: Array | None = None,
        coordinates: Array | None = None,
        vertex_capacities: Capacities | None = None,
        source: Sequence[int] = (),
        sink: Sequence[int] = (),
        groups: Mapping[str, Array] | None = None,
        supply: Capacities | None = None,
        demand: Capacities | None = None,
    ) -> None:
        n = len(names)
        topology = tail if isinstance(tail, Topology) else _checked_topology(n, tail, rotation)
        super().__init__(topology, capacities, names, checked_coordinates(coordinates, n), source, sink)
        if reverse is not None and len(reverse) != self.m:
            raise InputError(f"there are {len(reverse)} reverse capacities for {self.m} edges")
        for what, numbers in ("vertex capacities", vertex_capacities), ("supplies", supply), ("demands", demand):
            if numbers is not None and len(numbers) != n:
                raise InputError(f"there are {len(numbers)} {what} for {n} vertices")
        self.reverse, self.vertex_capacities, self.supply, self.demand = reverse, vertex_capacities, supply, demand
        self.groups = {name: index_array(members, n, f"group {name}") for name, members in (groups or {}).items()}
        limits = vertex_capacities if vertex_capacities is not None and self.limits_vertices else None
        self.scaler = Scaler(topology, capacities, reverse, limits, supply, demand)

    @property
    def rotation(self) -> Array | None:
        """The order of the darts round each vertex, if one was given. It need not be a plane one."""
        return self._topology.rotation

    @property
    def shape(self) -> tuple[int, ...]:
        """The rows and columns of a network that `grid` made, and else (n,). It suits any array over the vertices."""
        return self._topology.shape if isinstance(self._topology, FullLattice) else (self.n,)

    @classmethod
    def from_arrays(
        cls,
        n: int,
        u: Any,
        v: Any,
        capacity: Any,
        reverse: Any = None,
        rotation: Any = None,
        coordinates: Any = None,
        vertex_capacity: Any = None,
        *,
        names: Names | Sequence[str] | None = None,
        source: Sequence[int] = (),
        sink: Sequence[int] = (),
        supply: Any = None,
        demand: Any = None,
    ) -> "FlowNetwork":
        """Build a network on vertices 0 to n - 1, in linear time. The arrays are copied.

        Parameters
        ----------
        n : int
        u, v : arrays of int
            Edge e runs from u[e] to v[e]. Loops, parallel edges and crossings are all allowed.
        capacity : array or sequence
            From u to v: ints, floats, Decimals, Fractions or their text, perhaps infinite.
        reverse : array or sequence, optional
            The capacity from v to u, which is 0 for a one-way arc. None means that the edges are undirected.
        rotation : array of int, optional
            As for `PlanarGraph.from_arrays`. If it is a plane one, it saves the planarity test.
        coordinates : array of shape (n, 2), optional
            For pictures and maps. NaN marks a vertex with no known position.
        vertex_capacity : array or sequence, optional
            The most that may pass through each vertex, or infinity. Sources and sinks have no limit.
        names : sequence of str, optional
        source, sink : sequences of int, optional
            The network's own terminals, which files record.
        supply, demand : array or sequence, optional
            The most that each vertex may send, and receive. They are numbers like the capacities. A vertex with both
            serves itself, and its own amounts do not count against its capacity.

        Returns
        -------
        FlowNetwork

        Raises
        ------
        InputError
            If an array has the wrong length, a vertex is out of range, or a capacity or amount is negative or NaN.

        Examples
        --------
        >>> from planarcut import min_cut
        >>> streets = FlowNetwork.from_arrays(3, [0, 1], [1, 2], [4, 3], reverse=[1, 0])
        >>> min_cut(streets, 0, 2).value, min_cut(streets, 2, 0).value
        (3, 0)
        >>> min_cut(FlowNetwork.from_arrays(3, [0, 1], [1, 2], [4, 3], supply=[1, 1, 0], demand=[0, 0, 9])).value
        2
        """
        (n, tail, capacities), (rotation, back) = at_once(
            lambda: checked_edges(n, u, v, capacity),
            lambda: (copied_rotation(rotation), _optional(reverse, "reverse")),
            getattr(rotation, "size", 0),
        )
        limits = of_vertices(vertex_capacity, "vertex_capacity", (n,))
        amounts = of_vertices(supply, "supply", (n,)), of_vertices(demand, "demand", (n,))
        topology = Topology(n, frozen(tail)) if rotation is None else tail  # a Topology is not checked again
        edges = topology, capacities, checked_names(names, n), back, rotation
        return cls(*edges, coordinates, limits, source, sink, None, *amounts)

    def with_capacities(
        self,
        capacity: Any = None,
        reverse: Any = None,
        vertex_capacity: Any = None,
        *,
        supply: Any = None,
        demand: Any = None,
    ) -> "FlowNetwork":
        """Return this network with other capacities or amounts. It shares all else, and any embedding.

        Parameters
        ----------
        capacity, reverse, vertex_capacity, supply, demand : array or sequence
            As for `from_arrays`, except that None keeps what this network has. On a grid, the numbers for the
            vertices may have its `shape`.

        Returns
        -------
        FlowNetwork

        Raises
        ------
        InputError
            If there are too many capacities or too few, or one is negative or no number.

        Examples
        --------
        >>> from planarcut import min_cut
        >>> arcs = FlowNetwork.from_arrays(3, [0, 1], [1, 2], [1, 1], reverse=[0, 0])
        >>> [min_cut(arcs.with_capacities(sample), 0, 2).value for sample in ([5, 7], [4, 0.5])]
        [5, 0.5]
        """
        back = self.reverse if reverse is None else _optional(reverse, "reverse")
        limits = of_vertices(vertex_capacity, "vertex_capacity", self.shape, self.vertex_capacities)
        supply = of_vertices(supply, "supply", self.shape, self.supply)
        demand = of_vertices(demand, "demand", self.shape, self.demand)
        edges = self._topology, self.capacities if capacity is None else Capacities.of(capacity), self.names, back, None
        return FlowNetwork(*edges, self._coordinates, limits, self.source, self.sink, self.groups, supply, demand)

    @property
    def derived(self) -> dict[Any, Any]:
        """What the solvers have cached from the edges alone. Copies made by `with_capacities` share it."""
        return cache_of(self.scaler.topology)

    def __repr__(self) -> str:
        return f"<FlowNetwork: {self.n} vertices, {self.m} edges>"

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        tail, rotation = (self.tail, self.rotation) if type(self._topology) is Topology else (self._topology, None)
        edges = tail, self.capacities, self.names, self.reverse, rotation
        vertices = self._coordinates, self.vertex_capacities, self.source, self.sink, self.groups
        return FlowNetwork, (*edges, *vertices, *((self.supply, self.demand) if self.has_amounts else ()))


def _checked_topology(n: int, tail: Array, rotation: Array | None) -> Topology:
    tail = frozen(np.ascontiguousarray(index_array(tail, n, "tail"), np.int32))
    if rotation is not None and len(index_array(rotation, len(tail), "rotation")) != len(tail):
        raise InputError(f"rotation has {len(rotation)} darts, but {len(tail) // 2} edges have {len(tail)}")
    return Topology(n, tail, rotation)


def of_vertices(
    given: Any, argument: str, shape: tuple[int, ...], default: Capacities | None = None
) -> Capacities | None:
    """Read a number for each vertex: one for all, a flat sequence, or an array of the network's shape."""
    if given is None:
        return default
    if not isinstance(given, Capacities) and (len(shape) > 1 or not isinstance(given, list | tuple)):
        given = as_array(given, argument)
        if given.ndim > 1 and given.shape != shape:
            raise InputError(f"{argument} must have the shape {shape}, not {given.shape}")
        given = (given if given.ndim else np.broadcast_to(given, shape)).reshape(-1)
    try:
        return Capacities.of(given)
    except InputError as error:
        cause = str(error) if argument == "vertex_capacity" else str(error).replace("capacity", "amount", 1)
        raise InputError(at_entry(argument, shape, cause)) from None


def at_entry(argument: str, shape: tuple[int, ...], message: str) -> str:
    """Reword a message of `Capacities.of`, which names an edge, for a vertex or for an entry of a grid's array."""
    place, _, cause = message.partition(": ")
    if len(shape) < 2 or not place.startswith("edge "):
        return f"{argument}: {message.replace('edge', 'vertex', 1)}"
    return f"{argument}{list(divmod(int(place.removeprefix('edge ')), shape[1]))}: {cause}"


def as_array(given: Any, argument: str) -> Array:
    """Return an array of any shape. Python's numbers stay objects, as NumPy would round an int beside a float."""
    if hasattr(given, "mask") and np.ma.is_masked(given):
        raise InputError(f"{argument} has masked entries: give them a value, as with .filled(0)")
    return np.array(given, object) if isinstance(given, list | tuple) and not _of_arrays(given) else np.asarray(given)


def _of_arrays(rows: Sequence[Any]) -> bool:
    return all(isinstance(row, np.ndarray) and row.shape == rows[0].shape for row in rows)


def _optional(given: Any, argument: str) -> Capacities | None:
    try:
        return None if given is None else Capacities.of(given)
    except InputError as error:
        raise InputError(f"{argument}: {error}") from None
