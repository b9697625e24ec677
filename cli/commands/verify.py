"""`planarcut verify`."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import click

from planarcut.cli import options
from planarcut.cli.advice import advising, waived_for_partition
from planarcut.cli.destination import check_inputs
from planarcut.cli.errors import WRONG, nothing_to_undo, settle_standard_output
from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.cli.junctions import load_junctions, waived_for_junctions
from planarcut.cli.results import write_text
from planarcut.cli.timing import watched
from planarcut.errors import InputError
from planarcut.support.phases import phase

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData
    from planarcut.formats.results.reader import ResultFile
    from planarcut.support.arrays import Array
    from planarcut.verify import ReplayClaim, ReplayStep, Verdict


@click.command(
    epilog=options.examples(
        "planarcut maxflow examples/bridges.json | planarcut verify examples/bridges.json -",
        "planarcut verify roads.csv cut.json --capacity lanes --directed",
        "planarcut verify roads.csv time.json --supply homes.csv --demand shelters.csv",
        "planarcut verify examples/bridges.json answers.jsonl --operations examples/flood.ops",
    )
)
@graph_argument
@click.argument("result", type=options.FILE)
@click.option(
    "--operations",
    type=options.FILE,
    metavar="FILE",
    help="RESULT holds dynamic-replay's answers to these operations. GRAPH is the graph before them.",
)
@click.option("--junctions", is_flag=True, help="RESULT was made with --junctions.")
@click.option(
    "--to",
    "form",
    type=click.Choice(["text", "json"], case_sensitive=False),
    default="text",
    help="Format of the verdict. Default: text.",
)
@options.timing_option
def command(
    graph_file: GraphFile, result: str, operations: str | None, junctions: bool, form: str, timing: bool
) -> None:
    """Prove or refute a JSON result of mincut, maxflow, critical, bottleneck, cut-tree, partition or dynamic-replay.

    The arithmetic is exact, and no solver is trusted: if a result has no flow, one is found and then
    checked. Give the same options for reading GRAPH as when the result was made, --supply and --demand among
    them. The exit status is 1 if the result is wrong.
    """
    check_inputs(*graph_file.files, result, operations)
    with watched(timing) as watch:
        from planarcut.formats.results.reader import ResultFile
        from planarcut.formats.text.decoding import file_label, read_text
        from planarcut.verify import Verdict, WrongResultError

        is_partition = False

        def waive(error: InputError) -> tuple[str, ...]:
            """Accept the flags that the command which made the result accepted unasked."""
            if junctions:
                return waived_for_junctions(error)
            return waived_for_partition(graph_file, error) if is_partition else ()

        def judge(graph_file: GraphFile) -> tuple[bool, Verdict]:
            nonlocal is_partition
            with phase("read result"):
                file = ResultFile(read_text(result), file_label(result), replay=operations is not None)
            is_partition = '"problem": "partition"' in file.text[:100]
            data = load_junctions(graph_file) if junctions else graph_file.load()
            try:
                with phase("check"):
                    return True, _check_results(file, data) if steps is None else _check_replay(file, data, steps)
            except WrongResultError as error:
                if graph_file.rehearsal:  # the result may well have been made with other flags
                    raise InputError(f"the result does not fit the graph as it is then read: {error}") from None
                place = f" on line {file.line}" if file.line > 1 and steps is None else ""
                return False, Verdict(f"The result{place} is wrong: {error}.", [])

        with nothing_to_undo():
            steps = None if operations is None else _steps(operations, graph_file.options.get("encoding"))
            valid, verdict = advising(graph_file, judge, waive)
        try:
            write_text(_report(valid, verdict, form), "-", watch)
        except BrokenPipeError:  # the exit status must be right even if the output is closed
            settle_standard_output()
    if not valid:
        raise click.exceptions.Exit(WRONG)


def _check_results(file: "ResultFile", data: "GraphData") -> "Verdict":
    import planarcut
    from planarcut.verify import Verdict

    # Built only if a check needs a flow. As a network, it accepts crossings and any sets of terminals.
    network = cache(lambda: replace(data, nonplanar=True).build())

    def solver(graph: Any, source: "Array", sink: "Array") -> planarcut.Flow:
        """Solve the file's graph, or another one that a checker has derived from it."""
        return planarcut.max_flow(network() if graph is data else graph, source, sink)

    verdicts = []
    for kind, members in file.results(data.names, data.edge_attributes):
        headline, facts, unproved = kind.check(members, data, solver)
        verdicts.append(Verdict(headline, [*facts, *members.shown()], [*unproved, *members.not_shown()]))
    if len(verdicts) == 1:
        return verdicts[0]
    gaps = Counter(gap for verdict in verdicts for gap in verdict.not_shown)
    proved = sum(not verdict.not_shown for verdict in verdicts)
    shown = [f"for {proved:,} of them, all that they claim, and that they are optimal"] * bool(proved)
    return Verdict(f"All {len(verdicts):,} results are valid.", shown, _counted(gaps))


def _check_replay(file: "ResultFile", data: "GraphData", steps: list["ReplayStep"]) -> "Verdict":
    import planarcut
    from planarcut.formats.results.replays import replay_claim
    from planarcut.verify import check_replay

    gaps: Counter[str] = Counter()

    def claims() -> Iterator["ReplayClaim"]:
        for members in file.replay_answers(data.names):
            claim = replay_claim(members)
            gaps.update(members.not_shown())
            yield claim

    verdict = check_replay(data, steps, claims(), planarcut.max_flow)
    return verdict._replace(not_shown=[*verdict.not_shown, *_counted(gaps)])


def _counted(gaps: Counter[str]) -> list[str]:
    return [f"for {count:,} of them, {gap}" for gap, count in gaps.items()]


def _steps(path: str, encoding: str | None) -> list["ReplayStep"]:
    from planarcut.formats.queries.operations import parse
    from planarcut.formats.text.decoding import read_lines
    from planarcut.verify import ReplayStep

    steps = []
    for number, line in enumerate(read_lines(path, encoding), 1):
        try:
            if (operation := parse(line)) is not None:
                steps.append(ReplayStep(number, *operation))
        except InputError:
            steps.append(ReplayStep(number, None))
    return steps


def _report(valid: bool, verdict: "Verdict", form: str) -> str:
    from planarcut.formats.results.table import visible

    headline, shown, not_shown = verdict
    if form == "json":
        return json.dumps({"valid": valid, "verdict": headline, "shown": shown, "not_shown": not_shown})
    lines = [headline, *(f"  shown: {x}" for x in shown), *(f"  not shown: {x}" for x in not_shown)]
    return "\n".join(map(visible, lines))
