"""Run benchmark suites and print their tables as Markdown.

A suite is a module of this package with `run(side, repeats)`. Each runs in a process of its own, so that
none inherits another's memory, threads or failure.
"""

import importlib
import sys
import time

import click

from benchmarks import harness

SUITES = {
    "cut": "Minimum cut",
    "flow": "Maximum flow",
    "scale": "Size, numbering and capacities",
    "command": "The whole command",
    "small": "Small graphs",
    "cities": "Real roads",
    "wide": "One-way arcs, crossings and scattered sets",
    "pixels": "A weight at every pixel",
    "maps": "From a map's file to its cut",
    "cuts": "Global cuts and cut trees",
    "paper": "The paper's own steps",
    "partition": "r-partitions",
    "distances": "Dense distance graphs and FR-Dijkstra",
    "index": "The cluster index",
    "dynamic": "A graph that changes",
    "what_if": "Losses, gains and closures",
    "backend": "The NetworkX backend",
    "huge": "Ten million vertices",
}
ON_REQUEST = {"huge"}  # too slow or too large to run unasked


def run_suite(name: str, side: int, repeats: int) -> None:
    importlib.import_module(f"benchmarks.{name}").run(side, repeats)


@click.command(epilog="\b\nSuites:\n" + "\n".join(f"  {name:10} {about}" for name, about in SUITES.items()))
@click.argument("suites", nargs=-1, type=click.Choice(list(SUITES)), metavar="[SUITE]...")
@click.option("--side", type=click.IntRange(40), default=1000, show_default=True, help="Square root of the size.")
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True, help="Runs behind each median.")
def main(suites: tuple[str, ...], side: int, repeats: int) -> None:
    """Run the named suites, or all but `huge`."""
    print(f"{harness.machine()}; side {side}, medians of {repeats}.\n", flush=True)
    failed = []
    for name in suites or [name for name in SUITES if name not in ON_REQUEST]:
        print(f"## {SUITES[name]}\n", flush=True)
        start = time.perf_counter()
        try:
            harness.in_child(run_suite, name, side, repeats)
        except harness.ChildError as error:
            failed.append(name)
            print(error, file=sys.stderr)
        print(f"[{name}: {time.perf_counter() - start:.0f} s]", file=sys.stderr)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
