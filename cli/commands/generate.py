"""`planarcut generate`."""

from itertools import islice
from typing import TYPE_CHECKING

import click

from planarcut.cli import options
from planarcut.cli.destination import check_graph_output, check_inputs, check_output
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile
from planarcut.cli.restrictions import planar_input
from planarcut.cli.results import confirm, write_graph
from planarcut.cli.timing import watched
from planarcut.formats.catalog import format_named, format_of_path
from planarcut.support.phases import advance, phase

if TYPE_CHECKING:
    from planarcut.graph.planar_graph import PlanarGraph

FAMILIES = {  # those of planarcut.families, which is too heavy to import for --help
    "cylinder": "a grid rolled up, cut between its ends",
    "tube": "a cylinder a hundred times as long as it is round",
    "sides": "a grid cut between its bottom and its top",
    "helix": "one strong strand wound into a cylinder, with weak rungs",
    "point": "a grid cut between two of its vertices",
    "towns": "a grid with many heavy regions, cut between two",
    "photo": "a photograph's pixels, cut between a disc and the frame",
    "delaunay": "a triangulation of random points",
    "operations": "no graph, but updates and queries for --graph",
}
_LIST = "\b\nFamilies:\n" + "\n".join(f"  {name:12}{about}" for name, about in FAMILIES.items())
_EXAMPLES = options.examples(
    "planarcut generate cylinder --side 300 | planarcut mincut -",
    "planarcut generate delaunay --side 1000 --seed 7 -o big.pcg",
    "planarcut generate towns --side 300 -o towns.pcg --operations towns.ops",
    "planarcut generate operations --graph roads.json --query shortest-path -o roads.ops",
)


@click.command(epilog=f"{_LIST}\n\n{_EXAMPLES}")
@click.argument("family", type=click.Choice(list(FAMILIES), case_sensitive=False), metavar="FAMILY")
@click.option("--side", type=options.WholeNumber(2), metavar="N", help="Make about N * N vertices.")
@click.option("--seed", type=options.WholeNumber(0), default=1, metavar="K", help="Default: 1.")
@options.output_option
@options.graph_format_option
@click.option(
    "--operations", "--ops", type=options.FILE, metavar="FILE", help="Also write operations, between its terminals."
)
@click.option("--graph", "graph_path", type=options.FILE, metavar="FILE", help="The graph for `generate operations`.")
@click.option(
    "--rounds",
    type=options.WholeNumber(1),
    default=100,
    metavar="K",
    help="How many rounds of four updates and a query. Default: 100.",
)
@click.option(
    "--query",
    type=click.Choice(["maxflow", "mincut", "shortest-path"]),
    default="maxflow",
    help="What each round asks. Default: maxflow.",
)
@options.timing_option
def command(
    *,
    family: str,
    side: int | None,
    seed: int,
    output: str,
    form: str | None,
    operations: str | None,
    graph_path: str | None,
    rounds: int,
    query: str,
    timing: bool,
) -> None:
    """Write a graph of a benchmark family, or operations for dynamic-replay. A seed fixes the result."""
    if family == "operations":
        if graph_path is None or side or form or operations:
            raise click.UsageError(
                "`generate operations` needs --graph FILE, and takes no --side, --to or --operations."
            )
        check_inputs(graph_path)
        check_output(output, graph_path)
        with watched(timing):
            _write_operations(planar_input(GraphFile(graph_path, {}))[1], [], output, rounds, query, seed)
        return
    if side is None or graph_path is not None:
        raise click.UsageError(f"`generate {family}` needs --side N, and takes no --graph.")
    check_graph_output(output, form)
    if operations is not None:
        if operations == output:
            raise click.UsageError("the graph and its operations need a file each.")
        check_output(operations, output)
    with watched(timing) as watch:
        from planarcut import families
        from planarcut.graph.names import NumberedNames
        from planarcut.graph.planar_graph import PlanarGraph

        with nothing_to_undo(), phase("generate"):
            instance = families.FAMILIES[family](side, seed)
            graph = instance.graph()
        write_graph(graph, output, form, watch)
        if operations is not None:
            chosen = format_named(form) if form else format_of_path(output)
            if chosen is not None and chosen.module == "graphs.dimacs":  # these formats count vertices from 1
                graph = PlanarGraph(graph.embedding, graph.capacities, NumberedNames(graph.n, 1))
            _write_operations(graph, instance.terminals, operations, rounds, query, seed)


def _write_operations(
    graph: "PlanarGraph", terminals: list[int], path: str, rounds: int, query: str, seed: int
) -> None:
    from planarcut.dynamic import workload
    from planarcut.formats.output import atomic, packing
    from planarcut.formats.queries import operations

    with phase("operations"), atomic(path) as raw, packing(raw, path) as file:
        for done, played in enumerate(islice(workload.rounds(graph, query, terminals, seed), rounds), 1):
            operations.write(played, file)
            advance(done, rounds)
    confirm(path, f"{rounds:,} rounds")
