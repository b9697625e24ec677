"""Delivers a result: to a file or the terminal, and as a picture."""

import sys
from typing import TYPE_CHECKING, Any

from planarcut.cli.destination import on_screen
from planarcut.cli.messages import has_colour, is_terminal, say
from planarcut.cli.timing import Watch
from planarcut.phases import phase

if TYPE_CHECKING:
    from planarcut.formats.results import Answer, Division, Layout
    from planarcut.graph.planar_graph import PlanarGraph


def layout_for(path: str, watch: Watch, timing: bool) -> "Layout":
    """Suit the layout to where the result is going."""
    from planarcut.formats.results import Layout

    screen = on_screen(path)
    return Layout(screen, screen and has_colour(sys.stdout), timing=watch.report if timing else None)


def write_result(result: "Answer | Division", path: str, form: str, watch: Watch, timing: bool) -> None:
    """Write a result. If it goes to a file while a person watches, they are told its gist."""
    from planarcut.formats.output import atomic, packing
    from planarcut.formats.results import as_text, render

    layout = layout_for(path, watch, timing)
    if layout.screen:
        watch.progress.stop()
    with phase("write"), atomic(path) as raw, packing(raw, path) as stream:
        stream.writelines(render(result, form, layout))
    confirm(path, as_text.headline(result))


def write_text(text: str, path: str, watch: Watch) -> None:
    """Write a short report."""
    from planarcut.formats.output import atomic, packing

    watch.progress.stop()
    with atomic(path) as raw, packing(raw, path) as stream:
        stream.write(f"{text}\n".encode())


def confirm(path: str, summary: str = "") -> None:
    """Tell a person who is watching that a file was written. A script gets silence."""
    if path != "-" and is_terminal(sys.stderr):
        say(summary or path, f"wrote {path}" if summary else "wrote", "green")


def write_graph(graph: "PlanarGraph", path: str, format: str | None, watch: Watch) -> None:
    """Write a graph."""
    from planarcut import formats

    if on_screen(path):
        watch.progress.stop()
    formats.write(graph, path, format)
    confirm(path, f"{graph.n:,} vertices, {graph.m:,} edges")


def draw(path: str | None, graph: "PlanarGraph", result: Any) -> None:
    """Draw the picture, if one was asked for."""
    if path is not None:
        from planarcut.formats.picture import plot

        with phase("plot"):
            plot(path, graph, result)
        confirm(path)
