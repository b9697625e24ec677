"""Turns the flags that a refusal names into a whole command to paste."""

import os
import shlex
from collections.abc import Sequence

import click

from planarcut.errors import InputError


def offer_command(error: InputError, command: click.Command, typed: Sequence[str]) -> None:
    """End the error's message with the typed command and the flags that it lacks, if the command takes them."""
    known = {name for parameter in command.params for name in (*parameter.opts, *parameter.secondary_opts)}
    needed = {word for word in error.flags if word.startswith("--")}
    if not needed <= known or set(error.flags) <= set(typed):
        return
    end = typed.index("--") if "--" in typed else len(typed)  # past that, a flag would be taken for a name
    words = ["planarcut", *typed[:end], *error.flags, *typed[end:]]
    error.args = (f"{error}\nTo go on, run:\n  {' '.join(map(_quoted, words))}",)


def _quoted(word: str) -> str:
    """Quote a word for the user's shell."""
    if os.name == "nt":
        import subprocess

        return subprocess.list2cmdline([word])
    if word.isprintable():
        return shlex.quote(word)
    # A message spells out control characters, and only $'...' turns them back.
    plain = range(32, 127)
    return "$'" + "".join(chr(b) if b in plain and b not in b"\\'" else f"\\x{b:02x}" for b in os.fsencode(word)) + "'"
