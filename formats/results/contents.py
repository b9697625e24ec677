"""What a result holds, whatever its format."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from planarcut.arrays import Array
from planarcut.formats.results.table import Numbers, Table, Vertices
from planarcut.graph.names import Names
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.results import Cut, Flow

if TYPE_CHECKING:
    from planarcut import FlowPath, Partition


class Layout(NamedTuple):
    """How a result is laid out."""

    screen: bool = False  # for a terminal: text is kept short, and no control character is let through
    colour: bool = False
    place: int | None = None  # the result's position in a series, where each takes one line
    timing: Callable[[], Mapping[str, object]] | None = None  # called last, so that it covers the writing


class Answer:
    """A cut or a flow, with the extras that were asked for. The paths are gone through only once."""

    def __init__(self, result: Cut | Flow, sides: bool = False, paths: "Iterable[FlowPath] | None" = None) -> None:
        self.flow = result if isinstance(result, Flow) else None
        self.cut = result.cut if isinstance(result, Flow) else result
        self.problem = "mincut" if self.flow is None else "maxflow"
        self.graph, self.names = result.graph, result.graph.names
        self.side = self.cut.source_side if sides else None
        self.paths = paths

    def cut_table(self, names: Names | None = None) -> Table:
        """Return the cut's edges, each from the source's side to the sink's."""
        capacities, edges = self.graph.capacities, self.cut.edges
        amounts = Numbers(capacities.digits[edges], capacities.exponent[edges])
        return {**self._darts(self.cut.darts, names), "capacity": amounts}

    def flow_table(self, names: Names | None = None) -> Table:
        """Return the edges that carry flow, each in the flow's direction."""
        assert self.flow is not None
        edges = np.flatnonzero(self.flow.units)
        units = self.flow.units[edges]
        return {**self._darts(2 * edges + (units < 0), names), "flow": Numbers(np.abs(units), self.flow.unit)}

    def _darts(self, darts: Array, names: Names | None) -> Table:
        tail, names = self.graph.embedding.tail, self.names if names is None else names
        ends = Vertices(tail[darts], names), Vertices(tail[darts ^ 1], names)
        return {"id": Numbers(darts >> 1), "u": ends[0], "v": ends[1]}


class Division(NamedTuple):
    """An r-partition, with the graph that it divides."""

    graph: PlanarGraph
    partition: "Partition"
