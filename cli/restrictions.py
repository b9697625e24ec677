"""Reads the graph of a command that takes only some kinds of network, and says so when it is given another."""

from typing import TYPE_CHECKING

import click

from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile
from planarcut.cli.messages import warn
from planarcut.errors import InputError

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData
    from planarcut.graph.planar_graph import PlanarGraph


def edges_only(graph_file: GraphFile, threads: int | None, job: str) -> "GraphData":
    """Read a graph whose vertices have no numbers of their own. Errors name `job` as what cannot count those."""
    data, limit = graph_file.load(threads), f"and {job} works only on graphs that have none"
    if data.vertex_capacities is not None:
        if data.format != "tntp":
            raise InputError(f"{graph_file.label} has capacities on its vertices, {limit}")
        raise InputError(
            f"{graph_file.label} has zones that no flow may pass through (the nodes below FIRST THRU NODE), {limit}. "
            "To count them as junctions, set FIRST THRU NODE to 1"
        )
    if data.has_amounts:
        raise InputError(f"{graph_file.label} has supplies or demands, {limit}")
    warn_of_zones(graph_file, data)
    return data


def warn_of_zones(graph_file: GraphFile, data: "GraphData") -> None:
    if data.groups and not graph_file.rehearsal:
        warn(f"{graph_file.label}: its zones are ignored; only questions between terminals use them")


def undirected_input(graph_file: GraphFile, threads: int | None, job: str, kind: str = "undirected") -> "GraphData":
    """As `edges_only`, but also refuse one-way arcs. `kind` is what graphs the job takes."""
    try:
        data = edges_only(graph_file, threads, job)
        if data.directed:
            raise InputError(f"{graph_file.label} is directed", flags=("--directed",))
    except InputError as error:
        limit = f"\n{job} works only on {kind} graphs"
        if "--directed" in error.flags and graph_file.options.get("directed"):
            error.add_remark(f"{limit}: in place of --directed, give --undirected max, min or sum", ())
        elif "--directed" in error.flags:
            others = [flag for flag in error.flags if flag != "--directed"]
            remark = f"{limit}: join opposite arcs with --undirected max, min or sum"
            error.add_remark(remark, [*others, "--undirected", "max"])
        raise
    return data


def planar_input(
    graph_file: GraphFile, threads: int | None = None, job: str | None = None
) -> tuple["GraphData", "PlanarGraph"]:
    """As `undirected_input`, but also embed the graph. `job` is by default the command."""
    from planarcut.support.threads import building_threads

    job = job or str(click.get_current_context().info_name)
    try:
        with building_threads(threads):
            data = undirected_input(graph_file, threads, job, "undirected planar")
            with nothing_to_undo():
                return data, data.embedded()
    except InputError as error:
        if "--nonplanar" in error.flags:
            error.add_remark(f"\n{job} works only on undirected planar graphs, so --nonplanar cannot help", ())
        raise
