"""Ends an error message with a corrected command line, after a dry run has shown that it works."""

import os
import shlex
from collections.abc import Callable, Sequence
from typing import TypeVar

import click

from planarcut.cli.graph_file import GraphFile
from planarcut.errors import InputError

T = TypeVar("T")

TYPED = "planarcut.arguments"  # where the context keeps the command line as it was typed


def advising(
    graph_file: GraphFile,
    work: Callable[[GraphFile], T],
    waive: Callable[[InputError], Sequence[str]] | None = None,
) -> T:
    """Return `work(graph_file)`. `work` must include every step of the command that could refuse the graph.

    If its error suggests flags, `work` is retried with them as a dry run, with `graph_file.rehearsal` set.
    `waive` is as for `retrying`.
    """
    from planarcut.formats.refusal import retrying

    return retrying(
        lambda trial: work(GraphFile(graph_file.path, graph_file.options | trial.keywords, trial.rehearsal)),
        waive,
        _offer_command,
    )


def waived_for_partition(graph_file: GraphFile, error: InputError) -> tuple[str, ...]:
    """With --nonplanar, accept suggested flags about directions and capacities unasked: a partition ignores both."""
    is_ignored = error.flags[:1] in (("--directed",), ("--capacity",), ("--default-capacity",))
    return error.flags if is_ignored and graph_file.options.get("nonplanar") else ()


def _offer_command(error: InputError) -> None:
    typed = click.get_current_context().meta[TYPED]
    end = typed.index("--") if "--" in typed else len(typed)  # after --, a flag would be read as a name
    words = ["planarcut", *typed[:end], *error.flags, *typed[end:]]
    error.add_remark(f"\nTo go on, run:\n  {' '.join(map(_quoted, words))}")


def _quoted(word: str) -> str:
    """Quote a word for the user's shell."""
    if os.name == "nt":
        import subprocess

        return subprocess.list2cmdline([word])
    if word.isprintable():
        return shlex.quote(word)
    # Messages escape control characters, and a shell decodes such escapes only inside $'...'.
    plain = range(32, 127)
    return "$'" + "".join(chr(b) if b in plain and b not in b"\\'" else f"\\x{b:02x}" for b in os.fsencode(word)) + "'"
