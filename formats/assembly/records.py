"""From vertices and edges with named attributes, as GraphML, GML and JSON have them, to a graph."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.assembly.amounts import closed_as_zero, edge_capacities
from planarcut.formats.assembly.arcs import opposed_pairs, pair_keys
from planarcut.formats.assembly.attributes import (
    SAMPLE,
    Record,
    choose_capacity,
    find_name,
    find_paired,
    find_reverse,
    is_number,
    plain,
)
from planarcut.formats.assembly.direction import chosen_capacities
from planarcut.formats.assembly.one_way import find_marks
from planarcut.formats.assembly.vertices import Vertices
from planarcut.formats.graph_data import GraphData, unit_capacities, with_unit_capacities
from planarcut.formats.maps.geography import Geography, WktLines
from planarcut.formats.options import CapacityChoiceError, Options, listed, shown
from planarcut.formats.scan.texts import Texts, as_names
from planarcut.graph.capacities import Capacities
from planarcut.graph.names import Names
from planarcut.support.arrays import Array


@dataclass
class Records:
    """Vertices and edges as a reader collects them. `ends` holds two names for each edge."""

    ids: list[str] = field(default_factory=list)
    vertices: list[Record] = field(default_factory=list)
    ends: list[str] = field(default_factory=list)
    edges: list[Record] = field(default_factory=list)
    defaults: Record = field(default_factory=dict)  # of the edges' attributes
    vertex_defaults: Record = field(default_factory=dict)
    whole: Record = field(default_factory=dict)  # the graph's own attributes
    arcs: Array | bool | None = None  # as `settle_direction` takes it
    drawn: str | None = None  # the attribute that a drawing shows on each edge

    def place(self, edge: int) -> str:
        return f"the edge from {shown(self.ends[2 * edge])} to {shown(self.ends[2 * edge + 1])}"

    def graph(self, options: Options) -> GraphData:
        """Return the edges as they are listed, for `settle_direction`."""
        ids, tail = self._numbered()
        samples = self._samples()
        key = self._capacity_key(samples, options) if self.edges else None
        vertices = Vertices(self.ids, self.vertices, self.vertex_defaults)
        there = find_paired(samples) if key is None else key
        back = find_reverse(there, samples, options, "edge attribute")
        capacities = unit_capacities(len(self.edges)) if there is None else self._capacities(there, back, options)
        graph = GraphData(vertices.names(ids, options), tail, capacities, coordinates=vertices.points())
        graph.vertex_capacities, graph.other_names = vertices.capacities(options, key), vertices.other_names()
        if back is not None:
            graph.reverse = self._reverse(back, capacities, options)
            graph = with_unit_capacities(graph) if key is None else graph
        if key is None and options.default_capacity is not None and options.capacity is None and self.edges:
            raise InputError("no attribute is the capacity, so no edge lacks it; drop --default-capacity")
        if options.undirected is None:
            self._note_one_way(graph, samples, options)
        for wanted in options.keep:
            if (name := find_name(wanted, samples)) is None:
                raise InputError(f"no edge has the attribute {shown(wanted)}; they have {listed(list(samples))}")
            graph.edge_attributes[wanted] = self._column(name)
        crs = self.whole.get("crs")
        if isinstance(crs, str) or "geometry" in samples:
            lines = [line if isinstance(line, str) else None for line in self._column("geometry")]
            graph.geography = Geography(crs if isinstance(crs, str) else None, WktLines(lines) if any(lines) else None)
        return graph

    def _numbered(self) -> tuple[Names, Array]:
        """Return the ids and each dart's tail. If any vertex is declared, all must be."""
        table, numbers = Texts.of(self.ids + self.ends).numbered()
        n = len(self.ids)
        if (repeated := numbers[:n] != np.arange(n)).any():
            raise InputError(f"two vertices have the id {shown(self.ids[repeated.argmax()])}")
        if table.count > n > 0:
            dart = int(np.argmax(numbers[n:] >= n))
            raise InputError(f"{self.place(dart // 2)}: no vertex has the id {shown(self.ends[dart])}")
        if not n:
            self.vertex_defaults = {}
        return as_names(Texts.of_table(table)), numbers[n:]

    def _samples(self) -> dict[str, list[object]]:
        """Return some values of each attribute, and None too if an edge lacks it."""
        samples = {name: [value] for name, value in self.defaults.items()}
        for edge in self.edges:
            for name, value in edge.items():
                if len(values := samples.setdefault(name, [])) < SAMPLE and value is not None:
                    values.append(value)
        for name, values in samples.items():
            if name not in self.defaults and any(edge.get(name) is None for edge in self.edges):
                values.append(None)
        return samples

    def _column(self, key: str) -> Sequence[object]:
        default = self.defaults.get(key)
        return [edge.get(key, default) for edge in self.edges]

    def _capacity_key(self, samples: dict[str, list[object]], options: Options) -> str | None:
        try:
            return choose_capacity(samples, options, "edge attribute")
        except CapacityChoiceError:
            rivals = [name for name, values in samples.items() if name != "id" and any(map(is_number, values))]
            if rivals != [self.drawn] or not all(map(is_number, filter(None, samples[rivals[0]]))):
                raise
        options.notes.append(f"capacities are from each edge's {self.drawn}; for 1 on every edge give --capacity unit")
        return self.drawn

    def _capacities(self, key: str, back: str | None, options: Options, gap: str | None = None) -> Capacities:
        """Read an attribute. `back` is that of the way back, if the file has one."""
        cells = Texts.of("" if value is None else str(value) for value in self._column(key))
        cells = cells if back is None else closed_as_zero(cells)
        try:
            return edge_capacities(cells, lambda edge: f"{self.place(edge)}, {shown(key)}", options, gap)
        except InputError as error:
            if error.flags and key == "capacity":
                error.args = (f"{error}. NetworkX takes them to have no limit",)
                error.flags = "--default-capacity", "inf"
            raise

    def _note_one_way(self, graph: GraphData, names: Collection[str], options: Options) -> None:
        """Mention marks that are against what the file declares.

        An undirected graph does not keep an edge's ends in order, so it cannot say which way a street goes.
        """

        def words(name: str) -> tuple[list[str], Array]:
            return Texts.of(map(str, self._column(name))).distinct()

        headings = [name for name in names if plain(name) == "oneway"]
        heard = Options() if graph.reverse is None else options
        if (marks := find_marks(graph, headings, words, heard, "attribute")) is None:
            return
        arcs = options.directed if self.arcs is None else self.arcs
        if count := np.count_nonzero((marks.ways != 0) & np.logical_not(arcs)):
            options.notes.append(f"{shown(marks.heading)} is ignored on undirected edges ({count:,} in all)")
        both = (marks.ways == 0) & arcs & [value not in (None, "") for value in self._column(marks.heading)]
        lone = ~np.isin(pair_keys(graph.u, graph.v), opposed_pairs(graph)) & (graph.u != graph.v)
        if options.directed and (count := np.count_nonzero(both & lone)):
            options.notes.append(
                f"some arcs have no arc back, though {shown(marks.heading)} calls them two-way ({count:,} in all). "
                "They stay one-way; give such an arc a reverse_capacity"
            )

    def _reverse(self, key: str, forward: Capacities, options: Options) -> Capacities:
        """An arc that lacks the attribute has no way back, and any other edge is the same both ways."""
        reverse = self._capacities(key, key, options, "0")
        gaps = reverse.digits != self._capacities(key, key, options, "1").digits
        arcs = options.directed if self.arcs is None else self.arcs
        return chosen_capacities(gaps & np.logical_not(arcs), forward, reverse)
