"""`planarcut convert`."""

import os

import click

from planarcut import formats
from planarcut.cli import options
from planarcut.cli.advice import advising
from planarcut.cli.destination import check_graph_output, check_inputs
from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.cli.results import write_graph
from planarcut.cli.timing import watched
from planarcut.formats.catalog import format_to_write


@click.command(
    epilog=options.examples(
        "planarcut convert roads.graphml roads.json --capacity length",
        "planarcut convert NY.gr.xz NY.pcg",
        "planarcut convert mesh.off - --dual --to planar",
        "planarcut convert roads.tntp roads.metis --capacity unit",
    )
)
@graph_argument
@click.argument("out", type=options.FILE)
@options.graph_format_option
@options.timing_option
def command(graph_file: GraphFile, out: str, form: str | None, timing: bool) -> None:
    """Write GRAPH to OUT with its embedding, so that later commands can skip the planarity test.

    The json (.json), planar (.planar) and binary (.pcg) formats hold the embedding, and binary loads fastest.
    They also remember --directed, --nonplanar, --supply, --demand, the attributes of --keep, and a map's shapes and
    coordinate system. A further .gz, .bz2 or .xz compresses. What a format cannot hold is named in a warning.

    The metis format (.metis, .graph) is for METIS and KaHIP, which divide the vertices into k balanced parts.
    """
    check_inputs(*graph_file.files)
    check_graph_output(out, form, *graph_file.files)
    with watched(timing) as watch:

        def convert(file: GraphFile) -> None:
            if file.rehearsal:
                formats.write(file.load(), os.devnull, format_to_write(out, form).name)
            else:
                write_graph(file.load(), out, form, watch)

        advising(graph_file, convert)
