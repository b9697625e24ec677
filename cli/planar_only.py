"""Reads the graph of a command that works only on undirected planar graphs, and says so when it is not one."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile
from planarcut.cli.messages import warn
from planarcut.errors import InputError

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData
    from planarcut.graph.planar_graph import PlanarGraph

_UNDIRECTED = "--undirected", "max"


def planar_graph(graph_file: GraphFile, threads: int | None = None) -> "PlanarGraph":
    """Read and embed the graph, for the command that is running."""
    return planar_input(graph_file, threads)[1]


def planar_input(
    graph_file: GraphFile, threads: int | None = None, job: str | None = None
) -> tuple["GraphData", "PlanarGraph"]:
    """Return the graph as its file gives it, and embedded. `job` names what needs it, if not the command."""
    from planarcut.support.threads import building_threads

    limit = f"{job or click.get_current_context().info_name} works only on undirected planar graphs"
    with _no_flags_for_networks(limit), building_threads(threads):
        data = graph_file.load(threads)
        if data.directed:
            raise InputError(f"{graph_file.label} is directed", flags=("--directed",))
        if data.vertex_capacities is not None:
            raise InputError(f"{graph_file.label} has capacities on its vertices, and {limit} that have none")
        if data.groups:
            warn(f"{graph_file.label}: its zones are ignored; only mincut and maxflow between terminals use them")
        with nothing_to_undo():
            return data, data.embedded()


@contextmanager
def _no_flags_for_networks(limit: str) -> Iterator[None]:
    """Keep a refusal from offering a command that would be refused in its turn."""
    try:
        yield
    except InputError as error:
        if "--nonplanar" in error.flags:
            error.args, error.flags = (f"{error}\n{limit}, so --nonplanar cannot help",), ()
        elif "--directed" in error.flags:
            error.args = (f"{error}\n{limit}: join opposite arcs with --undirected max, min or sum",)
            typed = click.get_current_context().params.get("directed")
            others = tuple(flag for flag in error.flags if flag != "--directed")
            error.flags = () if typed else (*others, *_UNDIRECTED)
        raise
