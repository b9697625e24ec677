"""The graph as it stands: the mutable embedding, with capacities, names and edge ids.

Users see *ids*: the first graph's edges keep theirs, each new edge takes the next number, and none is
used twice. Everything inside goes by *slots*, which are used again, so that memory follows the graph's
size and not its age.
"""

from collections import Counter
from numbers import Integral
from threading import RLock

import numpy as np

from planarcut.arrays import Array, enlarged
from planarcut.dynamic.embedding import MutableEmbedding
from planarcut.errors import InputError
from planarcut.graph.capacities import Capacities
from planarcut.graph.embedding import Embedding
from planarcut.graph.names import ListedNames, Names, NumberedNames
from planarcut.graph.planar_graph import PlanarGraph, Vertex
from planarcut.graph.scaling import MOST_DIGITS

Number = tuple[int, int, bool]  # a capacity, as `split_number` gives it


class GrowingNames(Names):
    """The first graph's names, followed by those added since."""

    def __init__(self, first: Names) -> None:
        self.first = first
        self._added: list[str] = []
        self._positions: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self.first) + len(self._added)

    def __getitem__(self, vertex: int) -> str:
        known = len(self.first)
        return self.first[vertex] if vertex < known else self._added[vertex - known]

    def find(self, name: str) -> int | None:
        position = self._positions.get(name)
        return self.first.find(name) if position is None else position

    def add(self, name: str) -> None:
        self._positions[name] = len(self)
        self._added.append(name)

    def unused(self, position: int, reserved: list[str]) -> str:
        """Make up a name for a vertex that came as a position."""
        name = str(position + (self.first.start if isinstance(self.first, NumberedNames) else 0))
        while self.find(name) is not None or name in reserved:
            name += "'"
        return name

    def frozen(self) -> Names:
        return ListedNames(list(self)) if self._added else self.first


class State:
    """`version` counts the changes. Arrays are by slot, and are replaced when they fill up."""

    def __init__(self, graph: PlanarGraph) -> None:
        self._coordinates, self._terminals = graph.coordinates, (graph.source, graph.sink)
        self.plane = MutableEmbedding(graph.embedding)
        self.names = GrowingNames(graph.names)
        self.version = 0
        self.lock = RLock()
        self.rebuilds: Counter[str] = Counter()
        self.ids, self.next_id = np.arange(graph.m, dtype=np.int64), graph.m
        self.digits, self.exponent = graph.capacities.digits.copy(), graph.capacities.exponent.copy()
        self.rounded = np.zeros(graph.m, np.bool_)
        self.rounded[graph.capacities.rounded] = True
        self.rounded_count = int(self.rounded.sum())
        finite = self.digits > 0
        figures = np.searchsorted(10 ** np.arange(19), self.digits[finite], "right")
        self._lowest, self._highest = _tally(self.exponent[finite]), _tally(self.exponent[finite] + figures)
        self._shape: tuple[Embedding, Array] | None = graph.embedding, self.ids.copy()

    def vertex(self, vertex: Vertex) -> int:
        """Return the position of a vertex. An int is a position already; a str is a name."""
        if isinstance(vertex, str):
            if (position := self.names.find(vertex)) is None:
                raise InputError(f"no vertex is named {vertex!r:.80}; only an insertion makes a new one")
            return position
        if isinstance(vertex, bool) or not isinstance(vertex, Integral):
            raise InputError(f"a vertex is a position (int) or a name (str), not {vertex!r:.60}")
        if not 0 <= vertex < self.plane.n:
            raise InputError(f"there is no vertex {vertex}: positions run from 0 to {self.plane.n - 1}")
        return int(vertex)

    def newest_edge(self, x: int, y: int) -> int:
        if not (edges := self.plane.edges_between(x, y)):
            raise InputError(f"no edge joins {self.names[x]!r:.80} and {self.names[y]!r:.80}")
        return max(edges, key=self.ids.__getitem__)

    @property
    def finest_unit(self) -> int:
        """The exponent of the last decimal place in use, and at most 0."""
        return min([0, *self._lowest])

    @property
    def roomy_unit(self) -> int:
        """At this unit the finite capacities add up to less than LIMIT."""
        return max(self._highest, default=0) + len(str(self.plane.m)) - MOST_DIGITS

    @property
    def any_rounded(self) -> bool:
        return self.rounded_count > 0

    def capacities(self, edges: Array | slice = slice(None)) -> Capacities:
        digits, exponent = self.digits[edges].copy(), self.exponent[edges].copy()
        return Capacities(digits, exponent, np.flatnonzero(self.rounded[edges]))

    def slots(self) -> Array:
        """List the slots in use, oldest edge first."""
        used = np.flatnonzero(self.plane.tail[0::2] >= 0)
        return used[np.argsort(self.ids[used], kind="stable")]

    def shape(self) -> tuple[Embedding, Array]:
        """Return a copy of the embedding, and the slot of each of its edges. Takes linear time."""
        if self._shape is None:
            plane, slots = self.plane, self.slots()
            number = np.empty(len(self.ids), np.int32)
            number[slots] = np.arange(len(slots))
            darts = plane.rotation(np.arange(plane.n, dtype=np.int32))
            tail = plane.tail.view(np.int64)[slots].view(np.int32)
            self.rebuilds["snapshots"] += 1
            self._shape = Embedding(plane.n, tail, 2 * number[darts >> 1] + (darts & 1)), slots
        return self._shape

    def snapshot(self) -> PlanarGraph:
        embedding, slots = self.shape()
        coordinates = self._coordinates if embedding.n == len(self.names.first) else None
        return PlanarGraph(embedding, self.capacities(slots), self.names.frozen(), coordinates, *self._terminals)

    def add_vertex(self, name: str) -> int:
        self.names.add(name)
        return self.plane.add_vertex()

    def insert(self, x: int, y: int, corners: tuple[int, int], capacity: Number) -> int:
        edge = self.plane.insert(x, y, *corners)
        if edge >= len(self.ids):
            size = len(self.plane.tail) // 2
            self.ids, self.rounded = enlarged(self.ids, size, 0), enlarged(self.rounded, size, 0)
            self.digits, self.exponent = enlarged(self.digits, size, 0), enlarged(self.exponent, size, 0)
        self.ids[edge], self.next_id = self.next_id, self.next_id + 1
        self.set_capacity(edge, capacity)
        self._shape = None
        return edge

    def delete(self, edge: int) -> None:
        self.set_capacity(edge, (0, 0, False))
        self.plane.delete(edge)
        self._shape = None

    def set_capacity(self, edge: int, capacity: Number) -> None:
        self._count(edge, -1)
        self.digits[edge], self.exponent[edge], self.rounded[edge] = capacity
        self._count(edge, 1)
        self.version += 1

    def _count(self, edge: int, change: int) -> None:
        """Keep the tallies of the capacities' last and first decimal places."""
        digits, exponent = int(self.digits[edge]), int(self.exponent[edge])
        self.rounded_count += change * bool(self.rounded[edge])
        if digits > 0:
            for tally, place in (self._lowest, exponent), (self._highest, exponent + len(str(digits))):
                tally[place] += change
                if not tally[place]:
                    del tally[place]


def _tally(places: Array) -> Counter[int]:
    least = int(places.min(initial=0))
    counts = np.bincount(places - least).tolist()
    return Counter({least + place: count for place, count in enumerate(counts) if count})
