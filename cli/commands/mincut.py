"""`planarcut mincut`."""

from typing import Any

import click

from planarcut.cli.graph_file import graph_argument
from planarcut.cli.options import examples
from planarcut.cli.question import CutCommand, question_options


@click.command(
    epilog=examples(
        "planarcut mincut examples/bridges.json",
        "planarcut mincut roads.csv depot harbour --capacity lanes --plot cut.svg",
        "planarcut mincut roads.csv --source a --source b --sink-file coast.txt -o cut.json",
        "planarcut mincut pipes.csv --supply wells.csv --demand towns.csv",
        "planarcut mincut roads.csv depot harbour --all --to text | head",
        "planarcut mincut roads.csv --pairs pairs.txt --to csv",
        "planarcut mincut streets.graphml a b --directed --nonplanar --capacity lanes --keep name",
    )
)
@graph_argument
@question_options
@click.option("--global", "is_global", is_flag=True, help="The cheapest cut of all, with no S or T.")
@click.option("--all", "all_cuts", is_flag=True, help="Every minimum cut, one a line, as they are found.")
def command(**values: Any) -> None:
    """Find the cheapest set of edges whose removal separates S from T.

    GRAPH is a file, or - for standard input. S and T are vertex names; they default to the file's own.
    With --supply there need be no source, and with --demand no sink. The cut then also pays for the amounts that it
    cuts off, and the result says what is left unsent or unmet.
    """
    CutCommand(**values).answer()
