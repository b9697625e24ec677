"""A graph as its file gives it, before anyone has asked whether it is planar."""

from dataclasses import dataclass

import numpy as np

from planarcut.arrays import Array, frozen
from planarcut.errors import InputError, NotPlanarError
from planarcut.formats.text import naming
from planarcut.graph.capacities import Capacities
from planarcut.graph.embedding import Embedding
from planarcut.graph.names import Names
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.phases import phase


@dataclass
class GraphData:
    """Dart d leaves tail[d], so edge e joins tail[2e] and tail[2e + 1]. The other fields are PlanarGraph's."""

    names: Names
    tail: Array
    capacities: Capacities
    rotation: Array | None = None
    coordinates: Array | None = None
    source: tuple[int, ...] = ()
    sink: tuple[int, ...] = ()
    handles: int = 0  # the genus of a mesh
    format: str = ""
    label: str = "graph"  # the file, as messages name it

    @classmethod
    def of(cls, graph: PlanarGraph) -> "GraphData":
        tail, rotation = graph.embedding.tail, graph.embedding.rotation
        return cls(graph.names, tail, graph.capacities, rotation, graph.coordinates, graph.source, graph.sink)

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def m(self) -> int:
        return len(self.tail) // 2

    @property
    def u(self) -> Array:
        return self.tail[0::2]

    @property
    def v(self) -> Array:
        return self.tail[1::2]

    def build(self) -> PlanarGraph:
        """Embed the graph: by its rotation, else by its coordinates, else by the planarity test."""
        with naming(self.label):
            if self.handles:
                raise NotPlanarError(
                    f"the mesh has genus {self.handles}, so it is not planar. Cut its handles open first"
                )
            points = None if self.coordinates is None else frozen(self.coordinates)
            if self.rotation is None:
                return PlanarGraph.from_arrays(
                    self.n,
                    self.u,
                    self.v,
                    self.capacities,
                    coordinates=points,
                    names=self.names,
                    source=self.source,
                    sink=self.sink,
                )
            with phase("embed"):
                embedding = Embedding(self.n, self.tail, self.rotation)
            return PlanarGraph(embedding, self.capacities, self.names, points, self.source, self.sink)


def tails(u: Array, v: Array) -> Array:
    tail = np.empty(2 * len(u), np.int32)
    tail[0::2], tail[1::2] = u, v
    return tail


def unit_capacities(count: int) -> Capacities:
    return Capacities(np.ones(count, np.int64), np.zeros(count, np.int16))


def placed_points(names: Names, vertices: Array, points: Array, notes: list[str]) -> Array | None:
    """Put points given for some vertices in vertex order. They are of use only if every vertex has one."""
    if not len(vertices):
        return None
    counts = np.bincount(vertices, minlength=len(names))
    if counts.max() > 1:
        raise InputError(f"vertex {names[int(counts.argmax())]!r} has coordinates twice")
    if counts.min() == 0:
        notes.append(f"vertex {names[int(counts.argmin())]!r} has no coordinates, so none are used")
        return None
    if (vertices[1:] > vertices[:-1]).all():
        return points
    placed = np.empty_like(points)
    placed[vertices] = points
    return placed
