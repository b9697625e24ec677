"""`planarcut generate`."""

import click

from planarcut.cli import options
from planarcut.cli.destination import check_graph_output
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.results import write_graph
from planarcut.cli.timing import watched
from planarcut.phases import phase

FAMILIES = {  # those of planarcut.families, which is too heavy to import for --help
    "cylinder": "a grid rolled up, cut between its ends",
    "tube": "a cylinder a hundred times as long as it is round",
    "sides": "a grid cut between its bottom and its top",
    "helix": "one strong strand wound into a cylinder, with weak rungs",
    "point": "a grid cut between two of its vertices",
    "towns": "a grid with many heavy regions, cut between two",
    "photo": "a photograph's pixels, cut between a disc and the frame",
    "delaunay": "a triangulation of random points",
}
_LIST = "\b\nFamilies:\n" + "\n".join(f"  {name:10}{about}" for name, about in FAMILIES.items())
_EXAMPLES = options.examples(
    "planarcut generate cylinder --side 300 | planarcut mincut -",
    "planarcut generate delaunay --side 1000 --seed 7 -o big.pcg",
)


@click.command(epilog=f"{_LIST}\n\n{_EXAMPLES}")
@click.argument("family", type=click.Choice(list(FAMILIES), case_sensitive=False), metavar="FAMILY")
@click.option("--side", type=options.WholeNumber(2), required=True, metavar="N", help="Make about N * N vertices.")
@click.option("--seed", type=options.WholeNumber(0), default=1, metavar="K", help="Default: 1.")
@options.output_option
@options.graph_format_option
@options.timing_option
def command(family: str, side: int, seed: int, output: str, format: str | None, timing: bool) -> None:
    """Write a graph of a benchmark family, with its embedding and terminals. A seed fixes the graph."""
    check_graph_output(output, format)
    with watched(timing) as watch:
        from planarcut import families

        with nothing_to_undo(), phase("generate"):
            graph = families.FAMILIES[family](side, seed).graph()
        write_graph(graph, output, format, watch)
