"""The GRAPH argument, with the options that say how to read it."""

import functools
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.options import FILE, Callback, WholeNumber, together
from planarcut.formats.catalog import READABLE

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData
    from planarcut.graph.planar_graph import PlanarGraph


class GraphFile(NamedTuple):
    """A graph that has been named but not yet read. `options` are keywords of `formats.read`."""

    path: str
    options: dict[str, Any]

    @property
    def label(self) -> str:
        """What to call the file in a message."""
        return "standard input" if self.path == "-" else self.path

    def read(self, threads: int | None = None) -> "PlanarGraph":
        """Return the graph, embedded."""
        from planarcut import formats

        with nothing_to_undo():
            return formats.read(self.path, threads=threads, **self.options)

    def load(self) -> "GraphData":
        """Return the graph as the file gives it, planar or not."""
        from planarcut import formats

        with nothing_to_undo():
            return formats.load(self.path, **self.options)


def _two_names(ctx: click.Context, param: click.Parameter, text: str | None) -> tuple[str, ...] | None:
    if text is None:
        return None
    names = tuple(name.strip() for name in text.split(","))
    if len(names) != 2 or not all(names):
        raise click.BadParameter(f"give two columns with a comma between them, as in from,to; not '{text}'.")
    return names


_READING = ("format", "capacity", "endpoints", "undirected", "dual", "encoding", "graph_number")
_reading_options = together(
    click.option(
        "--from",
        "format",
        metavar="FORMAT",
        help=f"Input format: {', '.join(READABLE)}. Default: from the content.",
    ),
    click.option("--capacity", metavar="NAME", help="The attribute or column of capacities, or unit for all 1."),
    click.option("--endpoints", metavar="A,B", callback=_two_names, help="The columns that hold an edge's ends."),
    click.option(
        "--undirected",
        type=click.Choice(["max", "min", "sum"], case_sensitive=False),
        help="How to combine the two directions of a directed graph's arcs.",
    ),
    click.option("--dual", is_flag=True, help="Work on the faces of the input, numbered from 0."),
    click.option("--encoding", metavar="NAME", help="Text encoding, such as cp1252. Default: from the content."),
    click.option("--graph-number", type=WholeNumber(1), metavar="K", help="Which graph, in a file of many."),
)


def graph_argument(callback: Callback) -> Callback:
    """Add GRAPH as the first argument and the reading options as the last, and pass them as `graph_file`.

    It goes directly below `click.command`, above the command's other arguments and options.
    """

    @functools.wraps(callback)
    def bundle(graph: str, **values: Any) -> Any:
        given = {name: value for name in _READING if (value := values.pop(name)) is not None}
        return callback(graph_file=GraphFile(graph, given), **values)

    own = vars(bundle).pop("__click_params__", [])
    vars(_reading_options(bundle))["__click_params__"] += own
    return click.argument("graph", type=FILE)(bundle)
