"""Tries the flags that a refusal names, so that the same refusal can name those that the terminals need too."""

import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import click

from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.errors import InputError

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData


def add_further_flags(error: InputError, graph_file: GraphFile, attempt: Callable[["GraphData"], None]) -> None:
    """Add to a refusal the flags that `attempt` would still ask for, on the graph read with those it has."""
    while error.flags and graph_file.rereadable:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                attempt(_remedied(graph_file, error.flags).load())
            return
        except click.UsageError:
            return
        except InputError as further:
            if not further.flags or further.flags[0] in error.flags:
                return
            reason = str(further).removeprefix(f"{graph_file.label}: ")
            error.args, error.flags = (f"{error}. Besides, {reason}",), error.flags + further.flags


def _remedied(graph_file: GraphFile, flags: Sequence[str]) -> GraphFile:
    """Return the graph as it would be named with these options for reading, too."""
    parser = click.command()(graph_argument(lambda graph_file: graph_file))
    parsed: GraphFile = parser.invoke(parser.make_context("planarcut", ["-", *flags]))
    given = {name: value for name, value in parsed.options.items() if value is not False or name == "header"}
    return GraphFile(graph_file.path, graph_file.options | given)
