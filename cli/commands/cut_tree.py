"""`planarcut cut-tree`."""

from collections.abc import Iterator
from typing import Any

import click

from planarcut.cli import options
from planarcut.cli.advice import advising
from planarcut.cli.destination import check_inputs, check_output, result_form
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.cli.restrictions import undirected_input
from planarcut.cli.results import write_result
from planarcut.cli.series import answer_pairs, pairs_option
from planarcut.cli.timing import watched

FORMS = ("text", "json", "csv", "value")


@click.command(
    epilog=options.examples(
        "planarcut cut-tree examples/bridges.json",
        "planarcut cut-tree roads.pcg -o tree.json && planarcut verify roads.pcg tree.json",
        "planarcut cut-tree streets.graphml --nonplanar --undirected sum --capacity lanes",
        "planarcut cut-tree examples/bridges.json --pairs examples/bridges.pairs --to csv",
    )
)
@graph_argument
@pairs_option
@options.output_option
@options.to_option(*FORMS)
@options.threads_option
@options.timing_option
def command(
    graph_file: GraphFile, pairs: str | None, output: str, form: str | None, threads: int | None, timing: bool
) -> None:
    """Find a Gomory-Hu tree: the minimum cut of any two vertices is the lightest branch on the path between them.

    With --pairs, write those pairs' cuts, as mincut does, in place of the tree. GRAPH must be undirected.
    """
    check_inputs(*graph_file.files, pairs)
    form = result_form(form, output, FORMS, series=pairs is not None)
    if form == "value" and pairs is None:
        click.get_current_context().fail("a tree has no one value; add --pairs, or use --to json, csv or text.")
    check_output(output, *graph_file.files, pairs)
    with watched(timing) as watch:
        from planarcut.formats.queries.terminals import VertexFile, suggesting_names
        from planarcut.formats.results.kinds.cut_tree import CutTreeResult
        from planarcut.formats.results.kinds.cuts import CutResult
        from planarcut.global_cuts import cut_tree
        from planarcut.support.threads import building_threads

        file = None if pairs is None else VertexFile(pairs, graph_file.options.get("encoding"))

        def answer(graph_file: GraphFile) -> None:
            with building_threads(threads), nothing_to_undo():
                graph = (data := undirected_input(graph_file, threads, "cut-tree")).build()

            def answers(ends: list[tuple[Any, Any]]) -> Iterator[CutResult]:
                tree = cut_tree(graph, threads=threads)
                for source, sink in ends:
                    yield CutResult(tree.min_cut(int(source[0]), int(sink[0])), data)

            if file is not None:
                with suggesting_names(data):
                    if graph_file.rehearsal:
                        file.pairs(graph)
                    else:
                        answer_pairs(file, graph, answers, output, form, watch, timing)
            elif not graph_file.rehearsal:
                with nothing_to_undo():
                    tree = cut_tree(graph, threads=threads)
                watch.count(tree.work)
                write_result(CutTreeResult(tree), output, form, watch, timing)

        advising(graph_file, answer)
