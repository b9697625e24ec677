"""What a picture shows: the colour and weight of each edge and vertex, with no geometry."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from planarcut.arrays import Array
from planarcut.graph.capacities import Exact, exact_number
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.results import Cut, Flow

if TYPE_CHECKING:
    from planarcut.clusters.partition import Partition

INK, RED, GREY = "#1c2430", "#e0113a", "#d9dde3"
# From light to dark. Blue against ochre stays distinct under the common kinds of colour blindness.
BLUES = "#dbe8f6", "#bdd5ee", "#98bde3", "#709fd3", "#4a80c0"
OCHRES = "#f7ecd4", "#f1deb2", "#e9cb8a", "#dfb763", "#d0a040"
FLOWS = "#b5d3ee", "#7db1e0", "#488bcb", "#2263ab", "#103c78"
SOURCE, SINK = "#17498f", "#9a6700"
CLUSTERS = "#5b93d1", "#eeb24e", "#6cbb8a", "#e5807a", "#a58bd0", "#62c4cf", "#c4c75e", "#e79fc9", "#b39a82"


@dataclass(frozen=True)
class Stroke:
    """Darts drawn alike. `weight` is a multiple of the ordinary width."""

    darts: Array
    colour: str
    weight: float = 1.0
    arrows: bool = False
    bold: bool = False  # must be seen however small its edges are


@dataclass(frozen=True)
class Mark:
    """Vertices drawn alike. Ordinary ones appear only where there is room."""

    vertices: Array
    colour: str
    bold: bool = False
    caption: str = ""


@dataclass(frozen=True)
class Scene:
    """Later strokes and marks cover earlier ones. The vertices in `focus` are magnified if they are close."""

    title: str
    strokes: list[Stroke]
    marks: list[Mark]
    legend: dict[str, str]
    edge_label: Callable[[int], str] | None = None
    focus: Array = field(default_factory=lambda: np.empty(0, np.int32))


def cut_scene(graph: PlanarGraph, cut: Cut) -> Scene:
    """The two sides, each edge darker for more capacity, and the cut between them."""
    side, shade = cut.source_side, _shades(graph.capacities.as_floats())
    shade[cut.edges] = -1
    near = side[graph.u]
    strokes = [
        Stroke(2 * np.flatnonzero((shade == k) & (near == wanted)), colours[k], 0.7 + 0.15 * k)
        for k in range(len(BLUES))
        for wanted, colours in ((False, OCHRES), (True, BLUES))
    ]
    return Scene(
        f"Minimum cut {_figure(cut.exact_value)}, across {_counted(len(cut.edges), 'edge')}",
        [*strokes, Stroke(cut.darts, RED, 1.8, bold=True)],
        _terminal_marks(graph, cut),
        {"source side": BLUES[-1], "sink side": OCHRES[-1], "cut": RED},
        lambda edge: _figure(graph.capacities.exact(edge)),
        np.r_[graph.u[cut.edges], graph.v[cut.edges]],
    )


def flow_scene(graph: PlanarGraph, flow: Flow) -> Scene:
    """Each edge darker and wider for more flow, and the cut that the flow fills."""
    used = np.flatnonzero(flow.units)
    darts, shade = 2 * used + (flow.units[used] < 0), _shades(np.abs(flow.units[used]))
    sparse = len(used) < graph.m / 4
    strokes = [Stroke(2 * np.flatnonzero(flow.units == 0), GREY, 0.7)]
    strokes += [Stroke(darts[shade == k], FLOWS[k], 0.8 + 0.25 * k, True, sparse) for k in range(len(FLOWS))]
    full = flow.units[flow.cut.edges] != 0
    strokes += [Stroke(flow.cut.darts[full == arrows], RED, 1.8, arrows, True) for arrows in (False, True)]

    def label(edge: int) -> str:
        amount = exact_number(abs(int(flow.units[edge])), flow.unit)
        return f"{_figure(amount)}/{_figure(graph.capacities.exact(edge))}"

    return Scene(
        f"Maximum flow {_figure(flow.exact_value)}",
        strokes,
        _terminal_marks(graph, flow.cut),
        {"no flow": GREY, "less": FLOWS[0], "more": FLOWS[-1], "minimum cut": RED},
        label,
        np.r_[graph.u[flow.cut.edges], graph.v[flow.cut.edges]],
    )


def partition_scene(graph: PlanarGraph, partition: "Partition") -> Scene:
    """Each cluster in a colour that its neighbours lack, where the palette allows."""
    cluster, border = partition.cluster_of_edge, np.unique(partition.border_vertices)
    colour = _colour_clusters(graph, cluster, len(partition))[cluster]
    return Scene(
        f"{_counted(len(partition), 'cluster')} of at most {partition.r:,} vertices",
        [Stroke(2 * np.flatnonzero(colour == k), paint, 1.3) for k, paint in enumerate(CLUSTERS)],
        [Mark(np.arange(graph.n), "#9aa3af"), Mark(border, INK, bold=len(border) < graph.n / 8)],
        {f"border vertex ({len(border):,})": INK},
    )


def _colour_clusters(graph: PlanarGraph, cluster: Array, count: int) -> Array:
    """Colour greedily. Clusters are neighbours if their edges are consecutive round a vertex."""
    embedding = graph.embedding
    around = cluster[embedding.rotation >> 1].astype(np.int64)
    following = np.arange(1, 2 * graph.m + 1)
    starts = np.unique(embedding.first)
    following[starts[1:] - 1] = starts[:-1]
    a, b = around, around[following]
    pairs = np.unique((np.maximum(a, b) * count + np.minimum(a, b))[a != b])
    first, earlier = np.searchsorted(pairs, np.arange(count + 1) * count).tolist(), (pairs % count).tolist()
    colours: list[int] = []
    for k in range(count):
        taken = {colours[other] for other in earlier[first[k] : first[k + 1]]}
        choices = [(k + step) % len(CLUSTERS) for step in range(len(CLUSTERS))]
        colours.append(next((choice for choice in choices if choice not in taken), choices[0]))
    return np.array(colours, np.int8)


def _terminal_marks(graph: PlanarGraph, cut: Cut) -> list[Mark]:
    marks = [
        Mark(np.flatnonzero(~cut.source_side), OCHRES[-1]),
        Mark(np.flatnonzero(cut.source_side), BLUES[-1]),
    ]
    for vertices, colour, role in (cut.sink, SINK, "sink"), (cut.source, SOURCE, "source"):
        caption = f"{role} {graph.names[vertices[0]]}" if len(vertices) == 1 else _counted(len(vertices), role)
        marks.append(Mark(np.array(vertices), colour, True, caption))
    return marks


def _shades(amounts: Array) -> Array:
    """Grade amounts from 0 to 4 by rank; equal amounts get the middle of their ranks."""
    sample = np.sort(amounts[:: 1 + 2 * (len(amounts) // 2000)])
    rank = np.searchsorted(sample, amounts) + np.searchsorted(sample, amounts, "right")
    return (5 * rank // (2 * len(sample) + 1)).astype(np.int8)


def _figure(number: Exact) -> str:
    if isinstance(number, int) and number < 10**15:
        return f"{number:,}"
    return f"{Decimal(number):,.6g}".replace("Infinity", "\N{INFINITY}")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
