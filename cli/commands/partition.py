"""`planarcut partition`."""

import math
from functools import partial
from typing import TYPE_CHECKING

import click

from planarcut.cli import options
from planarcut.cli.advice import advising, waived_for_partition
from planarcut.cli.destination import check_inputs, check_output, check_picture, result_form
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.cli.messages import warn
from planarcut.cli.restrictions import warn_of_zones
from planarcut.cli.results import check_layer, draw_result, write_result
from planarcut.cli.timing import watched
from planarcut.errors import InputError
from planarcut.formats.options import AMOUNTS

if TYPE_CHECKING:
    from planarcut import FlowNetwork, PlanarGraph
    from planarcut.formats.graph_data import GraphData

FORMS = ("text", "json", "csv", "geojson")


def _refuse_parts(ctx: click.Context, param: click.Parameter, parts: str | None) -> None:
    if parts is not None and not ctx.resilient_parsing:
        k = parts if parts.isdigit() else "K"
        raise InputError(
            "partition makes clusters of edges, and takes their size with -r, not their number. "
            f"For {k} balanced parts of vertices, use METIS or KaHIP:\n"
            "  planarcut convert GRAPH graph.metis --nonplanar\n"
            f"  gpmetis graph.metis {k}"
        )


def _read(graph_file: GraphFile, form: str, threads: int | None) -> tuple["GraphData", "PlanarGraph | FlowNetwork"]:
    from planarcut.support.threads import building_threads

    with building_threads(threads):
        data = graph_file.load(threads)
        check_layer(data, form)
        is_network, notes = data.nonplanar or data.directed, []
        for names, what in (AMOUNTS, "supplies or demands"), (["vertex_capacity"], "capacities on its vertices"):
            if graph_file.options.keys() & names:
                notes.append(f"{graph_file.label} has {what}, which a partition ignores: it counts each vertex as 1")
        if notes and not is_network:
            raise InputError(f"{notes[0]}. Leave them out")
        with nothing_to_undo():
            graph = data.build() if is_network else data.embedded()
    for note in () if graph_file.rehearsal else notes:
        warn(note)
    warn_of_zones(graph_file, data)
    return data, graph


@click.command(
    epilog=options.examples(
        "planarcut partition roads.gr -r 1000",
        "planarcut partition streets.graphml --nonplanar -r 500 -o clusters.geojson",
        "planarcut partition mesh.off --dual -r 400 -o clusters.json --plot clusters.png",
    )
)
@graph_argument
@click.option(
    "-r",
    type=options.WholeNumber(16),
    metavar="R",
    help="Most vertices in a cluster. Default: 4 sqrt(n), and at least 16.",
)
@click.option(
    "-k",
    "--parts",
    metavar="K",
    is_eager=True,
    expose_value=False,
    callback=_refuse_parts,
    help="Not offered. For K balanced parts of vertices, convert GRAPH to a .metis file, and run METIS or KaHIP.",
)
@options.output_option
@options.to_option(*FORMS)
@options.plot_option
@options.threads_option
@options.timing_option
def command(
    graph_file: GraphFile,
    r: int | None,
    output: str,
    form: str | None,
    plot: str | None,
    threads: int | None,
    timing: bool,
) -> None:
    """Split the edges into clusters of at most R vertices, with short borders.

    A border vertex is in several clusters. In a planar graph, each cluster has at most 8 sqrt(R) of them, and at most
    8 holes: faces of the cluster that are not faces of the graph. With --nonplanar, GRAPH may be any network. Off the
    plane there are no holes, and R is the only bound. Directions and capacities are ignored.
    """
    check_inputs(*graph_file.files)
    form = result_form(form, output, FORMS)
    check_output(output, *graph_file.files)
    check_picture(plot, output, *graph_file.files)
    with watched(timing) as watch:
        import planarcut
        from planarcut.formats.results.kinds.partition import PartitionResult

        read = partial(_read, form=form, threads=threads)
        data, graph = advising(graph_file, read, partial(waived_for_partition, graph_file))
        r = r or max(16, 4 * math.isqrt(graph.n))
        with nothing_to_undo():
            result = PartitionResult(graph, planarcut.r_partition(graph, r, threads=threads), data)
        write_result(result, output, form, watch, timing)
        draw_result(plot, result)
