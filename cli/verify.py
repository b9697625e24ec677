"""`planarcut verify`."""

import json
from typing import TYPE_CHECKING

import click

from planarcut.cli import options
from planarcut.cli.destination import check_inputs
from planarcut.cli.errors import WRONG, nothing_to_undo, settle_standard_output
from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.cli.results import write_text
from planarcut.cli.timing import watched
from planarcut.phases import phase

if TYPE_CHECKING:
    from planarcut.formats.results.reader import ResultFile
    from planarcut.verify import Verdict


@click.command(
    epilog=options.examples(
        "planarcut maxflow examples/bridges.json | planarcut verify examples/bridges.json -",
        "planarcut verify roads.csv cut.json --capacity lanes",
    )
)
@graph_argument
@click.argument("result", type=options.FILE)
@click.option(
    "--to",
    "form",
    type=click.Choice(["text", "json"], case_sensitive=False),
    default="text",
    help="Format of the verdict. Default: text.",
)
@options.timing_option
def command(graph_file: GraphFile, result: str, form: str, timing: bool) -> None:
    """Check a JSON result of mincut, maxflow or partition, in exact arithmetic and with no solver.

    A flow with its cut is proved optimal. A cut alone is shown to be a cut of its value. Give the same
    options for reading GRAPH as when the result was made. The exit status is 1 if the result is wrong.
    """
    check_inputs(graph_file.path, result)
    with watched(timing) as watch:
        from planarcut.formats.results.reader import ResultFile
        from planarcut.formats.text import file_label, read_text
        from planarcut.verify import WrongResultError

        with nothing_to_undo():
            with phase("read result"):
                file = ResultFile(read_text(result), file_label(result))
            try:
                valid, verdict = True, _check(graph_file, file)
            except WrongResultError as error:
                valid, verdict = False, _refutation(file, str(error))
        try:
            write_text(_report(valid, verdict, form), "-", watch)
        except BrokenPipeError:  # the status must tell the truth even if nobody reads the words
            settle_standard_output()
    if not valid:
        raise click.exceptions.Exit(WRONG)


def _check(graph_file: GraphFile, file: "ResultFile") -> "Verdict":
    from planarcut import verify

    data, graph = graph_file.load(), None
    verdicts = []
    with phase("check"):
        for claim in file.claims(data.names):
            if isinstance(claim, verify.PartitionClaim):
                graph = graph or data.build()
                verdicts.append(verify.check_partition(graph, claim))
            else:
                verdicts.append((verify.check_cut if claim.flow is None else verify.check_flow)(data, claim))
    if len(verdicts) == 1:
        return verdicts[0]
    gaps = [gap for verdict in verdicts for gap in verdict.not_shown]
    not_shown = [f"for {gaps.count(gap):,} of them, {gap}" for gap in dict.fromkeys(gaps)]
    shown = [f"for {len(verdicts) - len(gaps):,} of them, all that they claim"] * (len(gaps) < len(verdicts))
    return verify.Verdict(f"All {len(verdicts):,} results are valid.", shown, not_shown)


def _refutation(file: "ResultFile", fault: str) -> "Verdict":
    from planarcut.verify import Verdict

    place = f" on line {file.line}" if file.line > 1 else ""
    return Verdict(f"The result{place} is wrong: {fault}.", [])


def _report(valid: bool, verdict: "Verdict", form: str) -> str:
    headline, shown, not_shown = verdict
    if form == "json":
        return json.dumps({"valid": valid, "verdict": headline, "shown": shown, "not_shown": not_shown})
    return "\n".join([headline, *(f"  shown: {x}" for x in shown), *(f"  not shown: {x}" for x in not_shown)])
