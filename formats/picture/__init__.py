"""Pictures of results and of graphs. A scene gives the colours, and a drawing the positions."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from planarcut.bottlenecks import Bottleneck
from planarcut.critical import Criticality
from planarcut.errors import InputError, NotPlanarError
from planarcut.formats.maps.geography import Geography
from planarcut.formats.output import atomic
from planarcut.formats.picture import criticality, scenes
from planarcut.formats.picture.amounts import Amount, shown_amounts
from planarcut.formats.picture.distances import completed, distance_layout
from planarcut.formats.picture.lattices import lattice_raster
from planarcut.formats.picture.layout import VertexPlacement, planar_layout
from planarcut.formats.picture.projection import map_projection, plain_projection
from planarcut.formats.results.page import counted
from planarcut.formats.results.table import Table
from planarcut.graph.base import BaseGraph
from planarcut.graph.embedding import Embedding, embedding_if_plane
from planarcut.graph.planar_graph import PlanarGraph, embed
from planarcut.graph.results import Cut, Flow
from planarcut.support.extras import require
from planarcut.support.phases import phase

if TYPE_CHECKING:
    from planarcut.clusters.partition import Partition
    from planarcut.formats.picture.canvas import Drawing, TintedArea

    Subject = Cut | Flow | Bottleneck | Criticality | Partition | NotPlanarError | None

EMBEDDED_EDGES = 200_000  # a larger network is not tested for planarity just to be drawn


def plot(
    path: str | os.PathLike[str],
    graph: BaseGraph,
    result: "Subject" = None,
    *,
    geography: Geography | None = None,
    attributes: Mapping[str, Sequence[Any]] | None = None,
    is_global: bool = False,
    areas: tuple[Sequence[Any], Sequence[Any]] = ((), ()),
    title: str | None = None,
    highlights: Mapping[str, Table] | None = None,
    left_over: Flow | None = None,
) -> None:
    """Draw a result on its graph, in time about linear in the graph's size.

    Parameters
    ----------
    path : str or path
        It ends in .svg or .png.
    graph : PlanarGraph or FlowNetwork
        Vertices with no coordinates are given some. Supplies and demands are shown, and a `grid` is drawn as an image.
    result : Cut, Flow, Bottleneck, Criticality, Partition, NotPlanarError or None
        For an error, its obstruction and the crossings are drawn; for None, the graph alone.
    geography : Geography, optional
        What `formats.load` found: the edges' polylines, the coordinate system, or a raster to draw on.
    attributes : mapping of sequences, optional
        Values by edge, such as street names, with which the cut's edges are labelled.
    is_global : bool
        Whether the cut is a global one, whose terminals mean nothing.
    areas : pair of sequences
        Shapely polygons to tint, for the sources and for the sinks, in the graph's coordinates.
    title : str, optional
        The heading. By default it describes `result`.
    highlights : mapping of tables, optional
        Edge and vertex tables of a `results.Result`, by their words in the legend. They are drawn on top of `result`.
    left_over : Flow, optional
        For a Cut, the flow whose unsent supply and unmet demand are shown. A Flow shows its own.

    Raises
    ------
    InputError
        If the name has another ending, the result is of another graph, or Matplotlib is missing.

    Examples
    --------
    >>> import tempfile
    >>> from planarcut import formats, min_cut
    >>> graph = formats.read("examples/bridges.json")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     plot(f"{folder}/cut.svg", graph, min_cut(graph, "station", "stadium"))
    """
    form = os.fspath(path).lower().rpartition(".")[2]
    if form not in ("svg", "png"):
        raise InputError(f"{os.fspath(path)}: a picture's name must end in .svg or .png")
    _check(graph, result)
    _check(graph, left_over)
    with phase("plot"):
        require("matplotlib", "drawing a picture")
        from planarcut.formats.picture.canvas import render
        from planarcut.formats.picture.raster import RasterDrawing

        geography, notes = geography or Geography(), list[str]()
        overlay = scenes.highlight_scene(graph, highlights or {}, attributes or {})
        scene = None
        if isinstance(result, Criticality):
            scene = criticality.background(result)
            overlay = criticality.overlay(result, attributes or {}).beneath(overlay)
            title, result = title or scene.title, result.flow
        amounts = shown_amounts(graph, result if isinstance(result, Flow | Bottleneck) else left_over)
        if isinstance(result, Bottleneck):
            title, result = title or scenes.title(graph, result), result.cut
        raster = geography.raster or (lattice_raster(graph) if geography.points is None else None)
        drawing: Drawing
        if raster is not None and (result is None or isinstance(result, Cut | Flow)):
            drawing = RasterDrawing(graph, raster, result, amounts, overlay, geography.crs)
            title = title or scenes.title(graph, result, is_global)
        else:
            scene = (scene or _scene(graph, result, attributes or {}, is_global)).beneath(overlay)
            drawing = _network(graph, scene, amounts, geography, isinstance(result, NotPlanarError), notes)
            title = title or scene.title
        picture = render(form, drawing, title, notes, _rings(areas))
        with atomic(path) as file:
            file.write(picture)


def _check(graph: BaseGraph, result: "Subject") -> None:
    if result is None:
        return
    if isinstance(result, Cut | Flow | Bottleneck | Criticality):
        fits = (result.graph.n, result.graph.m) == (graph.n, graph.m)
    elif isinstance(result, NotPlanarError):
        fits = max(result.edges, default=-1) < graph.m and max(result.branch_vertices, default=-1) < graph.n
    elif hasattr(result, "cluster_of_edge"):
        fits = len(result.cluster_of_edge) == graph.m and (result.border_vertices < graph.n).all().item()
    else:
        raise InputError(
            f"a Cut, a Flow, a Bottleneck, a Criticality or a Partition can be drawn, not a {type(result).__name__}"
        )
    if not fits:
        raise InputError("the result belongs to another graph")


def _scene(
    graph: BaseGraph, result: "Subject", attributes: Mapping[str, Sequence[Any]], is_global: bool
) -> scenes.Scene:
    if isinstance(result, Cut):
        return scenes.cut_scene(graph, result, attributes, is_global)
    if isinstance(result, Flow):
        return scenes.flow_scene(graph, result, attributes)
    if result is None or isinstance(result, NotPlanarError):
        return scenes.graph_scene(graph) if result is None else scenes.obstruction_scene(graph, result)
    assert not isinstance(result, Bottleneck | Criticality)
    return scenes.partition_scene(graph, result)


def _network(
    graph: BaseGraph, scene: scenes.Scene, amounts: list[Amount], geography: Geography, crossed: bool, notes: list[str]
) -> "Drawing":
    """Position the graph, and add any guesses to `notes`. A `crossed` one has straight edges, as `info` assumes."""
    from planarcut.formats.picture.network import NetworkDrawing

    points = graph.coordinates if geography.points is None else geography.points
    placed = np.empty((0, 2)) if points is None else points[np.isfinite(points).all(axis=1)]
    if points is None or not (placed != placed[:1]).any():
        with phase("layout"):
            plane = None if crossed else _embedding(graph)
            layout = planar_layout(plane) if plane else VertexPlacement(distance_layout(graph.n, graph.u, graph.v))
        return NetworkDrawing(graph, scene, amounts, layout, plain_projection(layout.points), None)
    if crossed:
        scene = scenes.with_crossings(scene, graph, points)
    if missing := graph.n - len(placed):
        notes.append(f"positions guessed for {counted(missing, 'vertex', 'vertices')}")
        points = completed(points, graph.u, graph.v)
    lines = None if crossed else geography.lines
    return NetworkDrawing(graph, scene, amounts, VertexPlacement(points), map_projection(placed, geography.crs), lines)


def _embedding(graph: BaseGraph) -> Embedding | None:
    if isinstance(graph, PlanarGraph):
        return graph.embedding
    if (given := embedding_if_plane(graph.n, graph.tail, getattr(graph, "rotation", None))) is not None:
        return given
    try:
        return embed(graph.tail, graph.names, None) if graph.m <= EMBEDDED_EDGES else None
    except NotPlanarError:
        return None


def _rings(areas: tuple[Sequence[Any], Sequence[Any]]) -> list["TintedArea"]:
    found = []
    for polygons, colour in zip(areas, (scenes.SOURCE, scenes.SINK), strict=True):
        if len(polygons):
            shapely = require("shapely", "drawing polygons")
            rings = shapely.get_rings(shapely.get_parts(shapely.normalize(polygons)))
            found.append(([shapely.get_coordinates(ring) for ring in rings], colour))
    return found
