"""The entry point: a table of commands, each imported only when it is asked for.

A command is a module of `commands` that defines `command`. It imports the library inside its function,
so that `--help` and shell completion load neither NumPy nor a kernel.
"""

import gc
import importlib
import os
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

import click

from planarcut import __version__
from planarcut.cli import errors
from planarcut.cli.advice import TYPED
from planarcut.cli.options import examples
from planarcut.cli.sections import format_options

COMMANDS = {
    "mincut": "Find the cheapest edges that separate S from T.",
    "maxflow": "Find a maximum flow from S to T, and the cut that proves it.",
    "critical": "Find what closing each edge loses, and what widening it gains.",
    "bottleneck": "Find the time that clears a supply, or the headroom on a demand.",
    "cut-tree": "Find a tree that holds the minimum cut of every pair.",
    "partition": "Split the edges into small clusters with short borders.",
    "dynamic-replay": "Answer queries while the graph changes.",
    "segment": "Cut an object out of a photograph.",
    "verify": "Prove or refute a result, trusting no solver.",
    "info": "Describe a graph, planar or not.",
    "convert": "Write a graph in another format, with its embedding.",
    "generate": "Write a graph of a benchmark family, or operations for a graph.",
}


class _Commands(click.Group):
    """Finds the command `some-name` in the module `some_name`."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"planarcut.cli.commands.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        command.name, command.short_help = cmd_name, COMMANDS[cmd_name]
        command.format_options = partial(format_options, command)  # type: ignore[method-assign]
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not args[0].startswith("-") and not ctx.resilient_parsing:
            import difflib

            near = difflib.get_close_matches(args[0], COMMANDS, 1)
            advice = f"did you mean '{near[0]}'?" if near else f"the commands are {', '.join(COMMANDS)}"
            ctx.fail(f"no command '{args[0]}'; {advice}")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def make_context(self, *args: Any, **kwargs: Any) -> click.Context:
        with errors.reported():
            return super().make_context(*args, **kwargs)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[TYPED] = tuple(args)
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with errors.reported():
            super().invoke(ctx)


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "planarcut generate cylinder --side 100 -o grid.json",
        "planarcut maxflow grid.json -o flow.json",
        "planarcut verify grid.json flow.json",
    ),
)
@click.version_option(__version__, "-V", "--version", message="planarcut %(version)s")
@click.pass_context
def program(ctx: click.Context) -> None:
    """Minimum cuts and maximum flows in planar graphs, and in networks with one-way arcs and crossings.

    Exit status: 0 done; 1 verify found the result wrong; 2 bad usage or input; 3 the graph is not planar.
    """
    if ctx.invoked_subcommand is None:
        click.echo(ctx.get_help(), err=True)
        ctx.exit(errors.BAD_INPUT)


class _NoDataFrames:
    """An import hook that hides the packages for data frames, which pyogrio imports and no command uses."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        if name in ("geopandas", "pandas", "pyarrow", "pyproj"):
            raise ModuleNotFoundError(f"the command does not load {name}", name=name)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line, and exit with its status."""
    from planarcut.cli.memory_cap import guarded

    # OpenBLAS's thread pool would only slow start-up, and it ends the process if one of them cannot start.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    gc.set_threshold(100_000)  # imports make many objects and no garbage
    sys.meta_path.insert(0, _NoDataFrames)
    try:
        with guarded():
            sys.exit(program.main(arguments, prog_name="planarcut"))
    finally:
        sys.meta_path.remove(_NoDataFrames)
        gc.freeze()  # skips the garbage collection at exit
