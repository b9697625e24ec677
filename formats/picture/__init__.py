"""Pictures of cuts, flows and partitions. A scene says what to show, and the canvas draws it."""

import os
from typing import TYPE_CHECKING

from planarcut.errors import InputError
from planarcut.extras import require
from planarcut.formats.output import atomic
from planarcut.formats.picture.scenes import cut_scene, flow_scene, partition_scene
from planarcut.graph.layout import Layout, planar_layout
from planarcut.graph.planar_graph import PlanarGraph
from planarcut.graph.results import Cut, Flow
from planarcut.phases import phase

if TYPE_CHECKING:
    from planarcut.clusters.partition import Partition


def plot(path: str | os.PathLike[str], graph: PlanarGraph, result: "Cut | Flow | Partition") -> None:
    """Draw a result on its graph, as SVG or PNG by the path's extension."""
    form = os.fspath(path).lower().rpartition(".")[2]
    if form not in ("svg", "png"):
        raise InputError(f"{os.fspath(path)}: a picture's name must end in .svg or .png")
    if isinstance(result, Cut | Flow):
        fits = (result.graph.n, result.graph.m) == (graph.n, graph.m)
    elif hasattr(result, "cluster_of_edge"):
        fits = len(result.cluster_of_edge) == graph.m and (result.border_vertices < graph.n).all().item()
    else:
        raise InputError(f"a Cut, a Flow or a Partition can be drawn, not a {type(result).__name__}")
    if not fits:
        raise InputError("the result belongs to another graph")
    with phase("plot"):
        require("matplotlib", "drawing a picture")
        from planarcut.formats.picture.canvas import draw

        if isinstance(result, Cut):
            scene = cut_scene(graph, result)
        else:
            scene = flow_scene(graph, result) if isinstance(result, Flow) else partition_scene(graph, result)
        points = graph.coordinates
        if points is not None and (points != points[:1]).any():
            layout = Layout(points)
        else:
            with phase("layout"):
                layout = planar_layout(graph.embedding)
        with atomic(path) as file:
            draw(file, form, graph, layout, scene)
