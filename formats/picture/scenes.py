"""What a picture shows: the colour and weight of each edge and vertex, with no geometry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from planarcut.bottlenecks import Bottleneck
from planarcut.errors import NotPlanarError
from planarcut.formats.maps.junctions import PointNames
from planarcut.formats.results.crossings import locate_crossings
from planarcut.formats.results.kinds.cuts import priced_vertices
from planarcut.formats.results.page import counted
from planarcut.formats.results.table import Dialect, Table, cells
from planarcut.graph.base import BaseGraph, priced
from planarcut.graph.capacities import INFINITE, Exact, exact_number
from planarcut.graph.results import Cut, Flow
from planarcut.support.arrays import Array, distinct

if TYPE_CHECKING:
    from planarcut.clusters.partition import Partition

Attributes = Mapping[str, Sequence[Any]]

FEW_ARCS = 400  # up to here opposite arcs are drawn apart, each with its arrow
MARKED_CROSSINGS, LONGEST_NAME = 20_000, 24
INK, RED, GREY, PURPLE = "#1c2430", "#e0113a", "#d9dde3", "#7a3fc4"
SUPPLY, DEMAND, UNSENT, UNMET = "#8fc1ee", "#f3cf7a", "#4b1d9e", "#c85a00"
MARKERS = {PURPLE: "x", DEMAND: "D", UNMET: "D"}  # in the legend, other colours are dots
# From light to dark. Blue against ochre stays distinct under the common kinds of colour blindness.
BLUES = "#dbe8f6", "#bdd5ee", "#98bde3", "#709fd3", "#4a80c0"
OCHRES = "#f7ecd4", "#f1deb2", "#e9cb8a", "#dfb763", "#d0a040"
FLOWS = "#b5d3ee", "#7db1e0", "#488bcb", "#2263ab", "#103c78"
SOURCE, SINK = "#17498f", "#9a6700"
HIGHLIGHTS = "#e8590c", "#0b8a6b", "#b5179e"
CLUSTERS = "#5b93d1", "#eeb24e", "#6cbb8a", "#e5807a", "#a58bd0", "#62c4cf", "#c4c75e", "#e79fc9", "#b39a82"


@dataclass(frozen=True)
class Stroke:
    """Darts drawn alike. `weight` is a multiple of the ordinary width, or 0 for only the labels that `label` gives."""

    darts: Array
    colour: str
    weight: float = 1.0
    arrows: bool | Array = False  # for all darts, or a mask
    bold: bool = False  # must be seen however small its edges are
    label: Callable[[int], str] | None = None


@dataclass(frozen=True)
class Mark:
    """Vertices drawn alike. Ordinary ones appear only where there is room.

    A `caption` names the whole set, and `label` each of its vertices.
    """

    vertices: Array
    colour: str
    bold: bool = False
    caption: str = ""
    label: Callable[[int], str] | None = None
    marker: str = "o"


@dataclass(frozen=True)
class Scene:
    """Later strokes and marks cover earlier ones. The vertices in `focus` are magnified if they are close together."""

    title: str
    strokes: list[Stroke]
    marks: list[Mark]
    legend: dict[str, str]
    edge_label: Callable[[int], str] | None = None
    focus: Array = field(default_factory=lambda: np.empty(0, np.int32))
    crossings: Array = field(default_factory=lambda: np.empty((0, 2)))

    def beneath(self, top: "Scene") -> "Scene":
        """Return this scene with another drawn over it."""
        strokes, marks, focus = self.strokes + top.strokes, self.marks + top.marks, np.r_[self.focus, top.focus]
        return replace(self, strokes=strokes, marks=marks, legend=self.legend | top.legend, focus=focus)


def title(graph: BaseGraph, result: Cut | Flow | Bottleneck | None, is_global: bool = False) -> str:
    """Describe a result, or the size of a graph, in one line."""
    if result is None:
        return f"{counted(graph.n, 'vertex', 'vertices')} and {counted(graph.m, 'edge')}"
    if isinstance(result, Flow):
        return f"Maximum flow {printed(result.exact_value, 6)}"
    if isinstance(result, Bottleneck):
        ratio = result.ratio
        number = Decimal(ratio) if isinstance(ratio, float) else Decimal(ratio.numerator) / ratio.denominator
        load, capacity = printed(result.load, 6), printed(result.capacity, 6)
        kind = "Time" if result.scale == "time" else "Headroom"
        return f"{kind} {printed(number, 6)}: a load of {load} on a capacity of {capacity}"
    vertices = len(priced_vertices(result))
    parts = [counted(len(result.edges), "edge")] * (len(result.edges) > 0 or not vertices)
    parts += [counted(vertices, "vertex", "vertices")] * (vertices > 0)
    kind = "Global minimum" if is_global else "Minimum"
    crossing = priced(graph, result.darts, result.vertices, None).total() if graph.has_amounts else result.exact_value
    share = f"of which {printed(crossing, 6)} " * (crossing != result.exact_value)
    return f"{kind} cut {printed(result.exact_value, 6)}, {share}across {' and '.join(parts)}"


def cut_scene(graph: BaseGraph, cut: Cut, attributes: Attributes, is_global: bool = False) -> Scene:
    """The two sides, each edge darker for more capacity, and the cut between them."""
    side, shade = cut.source_side, _shades(graph.capacities.as_floats())
    shade[cut.edges] = -1
    near, (darts, arrows) = side[graph.u] | (side[graph.v] & (not graph.directed)), _directions(graph)
    strokes = []
    for k in range(len(BLUES)):
        for wanted, colours in (False, OCHRES), (True, BLUES):
            edges = np.flatnonzero((shade == k) & (near == wanted))
            strokes.append(Stroke(darts[edges], colours[k], 0.7 + 0.15 * k, arrows[edges]))
    sides, marks, focus = ("source side", "sink side"), terminal_marks(cut), _focus(cut)
    if is_global:
        sides, marks = ("the side that it leaves" if graph.directed else "one side", "the other"), []
    if is_global and not len(cut.edges):  # there is no cut to see, so point out what is cut off
        is_source = 2 * np.count_nonzero(side) <= graph.n
        focus, way = np.flatnonzero(side == is_source), "no way out" if is_source else "no way in"
        marks = [Mark(focus, SOURCE if is_source else SINK, True, way if graph.directed else "cut off")]
    return Scene(
        title(graph, cut, is_global),
        [*strokes, Stroke(cut.darts, RED, 1.8, graph.directed, True, _callout(graph, attributes))],
        _side_marks(cut) + marks + _cut_marks(cut),
        {sides[0]: BLUES[-1], sides[1]: OCHRES[-1], "cut": RED},
        None if (graph.capacities.digits == INFINITE).all() else lambda edge: _capacity(graph, int(darts[edge])),
        focus,
    )


def flow_scene(graph: BaseGraph, flow: Flow, attributes: Attributes) -> Scene:
    """Each edge darker and wider for more flow, and the cut that the flow fills."""
    used, idle, cut = np.flatnonzero(flow.units), np.flatnonzero(flow.units == 0), flow.cut
    darts, arrows = _directions(graph)
    darts[used] = 2 * used + (flow.units[used] < 0)
    shade, sparse = _shades(np.abs(flow.units[used])), len(used) < graph.m / 4
    strokes = [Stroke(darts[idle], GREY, 0.7, arrows[idle])]
    strokes += [Stroke(darts[used[shade == k]], FLOWS[k], 0.8 + 0.25 * k, True, sparse) for k in range(len(FLOWS))]
    strokes.append(Stroke(cut.darts, RED, 1.8, flow.units[cut.edges] != 0, True, _callout(graph, attributes)))

    def label(edge: int) -> str:
        amount = exact_number(abs(int(flow.units[edge])), flow.unit)
        return f"{printed(amount)}/{printed(graph.dart_capacities(darts[[edge]]).exact(0))}"

    return Scene(
        title(graph, flow),
        strokes,
        _side_marks(cut) + terminal_marks(cut) + _cut_marks(cut),
        {"no flow": GREY, "less": FLOWS[0], "more": FLOWS[-1], "minimum cut": RED},
        label,
        _focus(cut),
    )


def highlight_scene(graph: BaseGraph, tables: Mapping[str, Table], attributes: Attributes) -> Scene:
    """The rows of each edge or vertex table in a colour of their own, labelled with their amounts."""
    strokes, marks, legend, focus = [], [], {}, [np.empty(0, np.int32)]
    for (words, table), colour in zip(tables.items(), cycle(HIGHLIGHTS)):
        legend[words] = colour
        if "id" in table:
            darts = 2 * table["id"][0] + (graph.u[table["id"][0]] != table["u"][0])
            label = _callout(graph, attributes, _amount_label(darts, table, 3))
            strokes.append(Stroke(darts, colour, 1.8, graph.directed, True, label))
            focus += table["u"][0], table["v"][0]
        else:
            marks.append(Mark(table["vertex"][0], colour, True, label=_amount_label(table["vertex"][0], table, 1)))
            focus.append(table["vertex"][0])
    return Scene("", strokes, marks, legend, focus=np.concatenate(focus))


def _amount_label(items: Array, table: Table, column: int) -> Callable[[int], str]:
    """Return a function that prints a table's column for one of `items`, the darts or vertices of its rows."""
    printer = cells(list(table.values())[column], Dialect(short))
    return lambda item: printer(slice(row := int((items == item).argmax()), row + 1))[0]


def graph_scene(graph: BaseGraph) -> Scene:
    """Each edge darker for more capacity."""
    shade, (darts, arrows) = _shades(graph.capacities.as_floats()), _directions(graph)
    return Scene(
        title(graph, None),
        [Stroke(darts[shade == k], paint, 0.7 + 0.15 * k, arrows[shade == k]) for k, paint in enumerate(FLOWS)],
        [Mark(np.arange(graph.n), SOURCE)],
        {"less capacity": FLOWS[0], "more": FLOWS[-1]},
        lambda edge: _capacity(graph, int(darts[edge])),
    )


def obstruction_scene(graph: BaseGraph, error: NotPlanarError) -> Scene:
    """The paths of a K5 or a K3,3, and its corners."""
    edges, corners = np.array(error.edges, np.int64), np.array(error.branch_vertices, np.int64)
    sides = {"corner": corners} if error.kind == "K5" else {"three corners": corners[:3], "other three": corners[3:]}
    marks, legend = [Mark(np.arange(graph.n), "#9aa3af")], {}
    if error.kind:
        for (words, vertices), colour in zip(sides.items(), (SOURCE, SINK), strict=False):
            marks.append(Mark(vertices, colour, True, label=lambda vertex: short(graph.names[vertex])))
            legend[words] = colour
        legend["paths that join them"] = RED
    return Scene(
        f"Not planar: it holds a {error.kind}" if error.kind else "Not planar",
        [Stroke(2 * np.arange(graph.m), "#b9c0ca", 0.7), Stroke(2 * edges, RED, 1.5, bold=True)],
        marks,
        legend,
        focus=np.r_[graph.u[edges], graph.v[edges]],
    )


def with_crossings(scene: Scene, graph: BaseGraph, points: Array) -> Scene:
    """Add the places where straight edges between these points cross."""
    (count, complete), places = locate_crossings(graph.u, graph.v, points, MARKED_CROSSINGS)
    words = (
        "at least " * (not complete) + counted(count, "crossing") + f", {len(places):,} shown" * (count > len(places))
    )
    return replace(scene, legend={**scene.legend, words: PURPLE}, crossings=places)


def partition_scene(graph: BaseGraph, partition: "Partition") -> Scene:
    """Each cluster in a colour that its neighbours lack, where the palette allows."""
    cluster, border = partition.cluster_of_edge, np.unique(partition.border_vertices)
    colour = _colour_clusters(graph, cluster, len(partition))[cluster]
    return Scene(
        f"{counted(len(partition), 'cluster')} of at most {partition.r:,} vertices",
        [Stroke(2 * np.flatnonzero(colour == k), paint, 1.3) for k, paint in enumerate(CLUSTERS)],
        [Mark(np.arange(graph.n), "#9aa3af"), Mark(border, INK, bold=len(border) < graph.n / 8)],
        {f"border vertex ({len(border):,})": INK},
    )


def _colour_clusters(graph: BaseGraph, cluster: Array, count: int) -> Array:
    """Colour greedily. Each of the clusters at a vertex is a neighbour of the next two, as all pairs could be many."""
    vertex, owner = np.divmod(distinct(graph.tail.astype(np.int64) * count + np.repeat(cluster, 2)), max(count, 1))
    pairs = distinct(np.concatenate([(owner[i:] * count + owner[:-i])[vertex[i:] == vertex[:-i]] for i in (1, 2)]))
    first, earlier = np.searchsorted(pairs, np.arange(count + 1) * count).tolist(), (pairs % count).tolist()
    colours: list[int] = []
    for k in range(count):
        taken = {colours[other] for other in earlier[first[k] : first[k + 1]]}
        choices = [(k + step) % len(CLUSTERS) for step in range(len(CLUSTERS))]
        colours.append(next((choice for choice in choices if choice not in taken), choices[0]))
    return np.array(colours, np.int8)


def terminal_marks(cut: Cut) -> list[Mark]:
    """Return a mark for the sources, and one for the sinks, where there are any."""
    marks = []
    for vertices, colour, role in (cut.source, SOURCE, "source"), (cut.sink, SINK, "sink"):
        if not vertices:
            continue
        name = vertex_name(cut.graph, vertices[0])
        caption = (
            (" " if len(name) < 4 else "\n").join([role, name]) if len(vertices) == 1 else counted(len(vertices), role)
        )
        marks.append(Mark(np.array(vertices), colour, True, caption.strip()))
    return marks


def _side_marks(cut: Cut) -> list[Mark]:
    return [Mark(np.flatnonzero(~cut.source_side), OCHRES[-1]), Mark(np.flatnonzero(cut.source_side), BLUES[-1])]


def _cut_marks(cut: Cut) -> list[Mark]:
    return [Mark(priced_vertices(cut), RED, True, label=lambda vertex: vertex_label(cut.graph, vertex), marker="s")]


def _focus(cut: Cut) -> Array:
    """Return the ends of the cut's edges, and its vertices with their neighbours."""
    graph, vertices = cut.graph, priced_vertices(cut)
    neighbours = graph.tail[np.flatnonzero(np.isin(graph.tail, vertices)) ^ 1] if len(vertices) else vertices
    return np.asarray(np.r_[graph.u[cut.edges], graph.v[cut.edges], neighbours])


def _directions(graph: BaseGraph) -> tuple[Array, Array]:
    """For each edge, return a dart, of positive capacity if it has one, and whether it needs an arrow."""
    darts, ahead, back = 2 * np.arange(graph.m), graph.capacities, graph.reverse
    if back is None:
        return darts, np.zeros(graph.m, bool)
    darts += (ahead.digits == 0) & (back.digits != 0)
    if graph.m <= FEW_ARCS:
        return darts, ahead.as_floats() != back.as_floats()
    arcs = graph.tail[darts].astype(np.int64) << 32 | graph.tail[darts ^ 1]
    opposed = np.isin(arcs << 32 | arcs >> 32, arcs)
    return darts, ((ahead.digits == 0) != (back.digits == 0)) & ~opposed


def _capacity(graph: BaseGraph, dart: int) -> str:
    ahead, back = map(graph.dart_capacities(np.array([dart, dart ^ 1])).exact, (0, 1))
    return printed(ahead) if back in (0, ahead) else f"{printed(ahead)}, back {printed(back)}"


def _callout(
    graph: BaseGraph, attributes: Attributes, amount: Callable[[int], str] | None = None
) -> Callable[[int], str]:
    """Label a dart with the first three of its edge's kept attributes, and its amount, by default its capacity."""

    def label(dart: int) -> str:
        number = amount(dart) if amount else printed(graph.dart_capacities(np.array([dart])).exact(0))
        return "\n".join([*attribute_words(attributes, dart >> 1), number])

    return label


def attribute_words(attributes: Attributes, edge: int) -> list[str]:
    values = (column[edge] for column in attributes.values())
    return [short(str(value)) for value in values if value is not None and str(value) not in ("", "nan")][:3]


def vertex_name(graph: BaseGraph, vertex: int) -> str:
    """Return a vertex's name, or nothing if that is only its position, which the picture shows."""
    return "" if isinstance(graph.names, PointNames) else short(graph.names[vertex])


def vertex_label(graph: BaseGraph, vertex: int) -> str:
    """Return a vertex's name, and the most that may pass through it if there is a limit."""
    name, limits = vertex_name(graph, vertex), graph.vertex_capacities
    if limits is None or limits.digits[vertex] == INFINITE:
        return name
    return f"{name} ({printed(limits.exact(vertex))})".strip()


def short(name: str) -> str:
    """Fit a name on one short line."""
    name = name.replace("\n", "\\n")
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "\N{HORIZONTAL ELLIPSIS}"


def _shades(amounts: Array) -> Array:
    """Grade amounts from 0 to 4 by rank; equal amounts get the middle of their ranks."""
    sample = np.sort(amounts[:: 1 + 2 * (len(amounts) // 2000)])
    rank = np.searchsorted(sample, amounts) + np.searchsorted(sample, amounts, "right")
    return (5 * rank // (2 * len(sample) + 1)).astype(np.int8)


def printed(number: Exact, digits: int = 3) -> str:
    """Round to six significant digits, or to `digits` if the number is below 1."""
    if isinstance(number, int) and number < 10**15:
        return f"{number:,}"
    return f"{Decimal(number):,.{digits if number < 1 else 6}g}".replace("Infinity", "\N{INFINITY}")
