"""`planarcut dynamic-replay`."""

import json
import math
import time
from array import array
from collections import defaultdict
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from planarcut.cli import options
from planarcut.cli.advice import advising
from planarcut.cli.destination import check_graph_output, check_inputs, check_output, on_screen
from planarcut.cli.errors import BAD_INPUT, NOT_PLANAR, nothing_to_undo
from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.cli.messages import complain, say, warn
from planarcut.cli.places import ROLES
from planarcut.cli.restrictions import planar_input
from planarcut.cli.results import write_graph
from planarcut.cli.terminals import Terminals, note_ignored, set_options
from planarcut.cli.timing import Watch, watched
from planarcut.errors import InputError, NotPlanarError
from planarcut.support.phases import phase

if TYPE_CHECKING:
    from planarcut.dynamic.graph import DynamicGraph
    from planarcut.graph.base import BaseGraph, Ends

_OPERATIONS = """\b
Operations, one a line; # starts a comment, and JSON Lines are accepted too:
  insert X Y CAPACITY   a new name makes a new vertex; with --directed, an arc
  delete X Y            the newest edge that runs from X to Y
  set X Y CAPACITY      likewise
  maxflow [S T]         the value; with no S T, for the terminals and amounts given
  mincut [S T]          the value and the cut
  shortest-path X Y     with capacities as lengths"""
_EXAMPLES = options.examples(
    "planarcut dynamic-replay examples/bridges.json examples/flood.ops",
    "planarcut dynamic-replay roads.csv closures.ops --directed --nonplanar --supply homes.csv --sink-file exits.txt",
    "controller | planarcut dynamic-replay roads.pcg - --keep-going --save after.pcg",
)


@click.command(epilog=f"{_OPERATIONS}\n\n{_EXAMPLES}")
@graph_argument
@click.argument("ops", type=options.FILE)
@set_options
@options.output_option
@click.option(
    "--to",
    "form",
    type=click.Choice(["json", "value"], case_sensitive=False),
    default="json",
    help="A JSON line for each query, which is the default, or just its value.",
)
@click.option("--keep-going", is_flag=True, help="Answer a refused operation with an error line, and go on.")
@click.option("--save", type=options.FILE, metavar="FILE", help="Write the final graph, unless the run is cut short.")
@options.method_options
@options.paper_option
@options.nearest_option
@options.threads_option
@options.timing_option
def command(
    *,
    graph_file: GraphFile,
    ops: str,
    terminals: Terminals,
    output: str,
    form: str,
    keep_going: bool,
    save: str | None,
    method: str,
    r: int | None,
    paper: bool,
    nearest: str | None,
    threads: int | None,
    timing: bool,
) -> None:
    """Apply the updates and queries in OPS to GRAPH. Each query is answered at once, so OPS may be a pipe.

    With --directed and --nonplanar it takes any network. A question that is repeated is repaired, not solved again.
    """
    check_inputs(*graph_file.files, ops, *terminals.files)
    check_output(output, *graph_file.files, ops, save, *terminals.files)
    if save is not None:
        check_graph_output(save, None, ops, *graph_file.files[1:], *terminals.files)
    with watched(timing) as watch:
        from planarcut.dynamic.graph import DynamicGraph
        from planarcut.formats.output import atomic, packing
        from planarcut.formats.text.decoding import file_label, read_lines
        from planarcut.support.threads import building_threads

        files = terminals.read_files(graph_file.options.get("encoding"))
        planar_only = "--paper" if paper else None if method == "auto" else f"--method {method}"

        def read(file: GraphFile) -> tuple["BaseGraph", tuple[Any, Any], bool]:
            graph: BaseGraph
            if planar_only:
                data, graph = planar_input(file, threads, planar_only)
            else:
                with building_threads(threads), nothing_to_undo():
                    graph = (data := file.load(threads)).build()
            usual = terminals.find(graph, data, files, ROLES)[:2] if terminals.given else (None, None)
            return graph, usual, data.nonplanar and not planar_only

        graph, usual, crossings = advising(graph_file, read)
        with phase("prepare"):
            live = DynamicGraph(graph, method, r, threads, paper, crossings=crossings)
            replay = _ReplayRun(
                live, graph_file, graph, usual, watch, file_label(ops), form, nearest, keep_going, timing
            )
        if on_screen(output) or ops == "-":
            watch.progress.stop()
        stopped: BaseException | None = None
        with phase("replay"), atomic(output) as raw, packing(raw, output) as stream:
            try:
                with nothing_to_undo() if output == "-" else nullcontext():
                    replay.run(read_lines(ops, graph_file.options.get("encoding")), stream)
            except (InputError, KeyboardInterrupt) as error:  # raised below, once the answers so far are saved
                stopped = error
        if stopped is not None:
            raise stopped
        if save is not None:
            write_graph(replay.live.snapshot(), save, None, watch)
    if timing:
        say(replay.table())
    if replay.refused:
        complain(
            f"{replay.label}: {replay.refused:,} of the operations were refused; "
            f"the first is on line {replay.first_refused}"
        )
        raise click.exceptions.Exit(replay.status)


@dataclass
class _ReplayRun:
    live: "DynamicGraph"
    graph_file: GraphFile
    first: "BaseGraph"
    usual: tuple[Any, Any]  # the terminals of a line that names none, or None for the graph's own
    watch: Watch
    label: str
    form: str
    nearest: str | None
    keep_going: bool
    timing: bool
    refused: int = 0
    first_refused: int = 0  # the line of the first refusal, which also sets the status
    status: int = 0
    seconds: "dict[str, array[float]]" = field(default_factory=lambda: defaultdict(lambda: array("d")))
    noted: set[object] = field(default_factory=set)  # what needs no further warning: some terminals, or a kind

    def run(self, lines: Iterable[str], stream: BinaryIO) -> None:
        for number, line in enumerate(lines, 1):
            try:
                reply = self._step(number, line)
            except InputError as error:
                if not self.keep_going:
                    error.add_place(f"{self.label}, line {number}")
                    raise
                self.refused, self.first_refused = self.refused + 1, self.first_refused or number
                self.status = self.status or (NOT_PLANAR if isinstance(error, NotPlanarError) else BAD_INPUT)
                reply = json.dumps({"line": number, "error": str(error)})
            if reply is not None:
                stream.write(f"{reply}\n".encode())
                stream.flush()

    def _step(self, number: int, line: str) -> str | None:
        from planarcut.formats.queries import operations
        from planarcut.formats.results.table import number_text

        if (operation := operations.parse(line)) is None:
            return None
        self.watch.progress.activity = f"replay: line {number:,}"
        kind, x, y, _ = operation
        if x is None:
            operation = operation._replace(x=self.usual[0], y=self.usual[1])
        start = time.perf_counter()
        answer = self.live.apply(operation, nearest=self.nearest)
        seconds = time.perf_counter() - start
        if self.timing:
            self.seconds[kind].append(seconds)
        if answer is None:
            return None
        self.watch.count(answer.work)
        if kind != "shortest-path" and (self.first.limits_vertices or self.first.has_amounts):
            self._note_ignored(x, y, answer.value)
        if kind == "shortest-path" and "close" in self.graph_file.options and kind not in self.noted:
            self.noted.add(kind)
            warn("--close gives edges capacity 0, which shortest-path takes for no length; to bar one, delete it")
        if self.form == "value":
            return number_text(answer.exact_value)
        asked = self._usual_text if x is None else operations.terminals_text([x], [y])
        timing = seconds if self.timing else None
        return operations.answer_line(number, kind, asked, answer, self.live.names, self.first, timing)

    @cached_property
    def _usual_ends(self) -> "Ends":
        from planarcut.questions.terminals import checked_ends

        return checked_ends(self.first, *self.usual)

    @cached_property
    def _usual_text(self) -> str:
        from planarcut.formats.queries.operations import terminals_text

        return terminals_text(*map(self.first.names.take, self._usual_ends))

    def _note_ignored(self, x: str | None, y: str | None, value: float) -> None:
        if (x, y) not in self.noted:
            self.noted.add((x, y))
            graph, ends = self.first, list[Any]()
            for name in () if x is None or y is None else (x, y):
                vertex = graph.names.find(name)  # None for a new one, which has no numbers
                ends.append(graph.groups.get(name, [] if vertex is None else [vertex]))
            note_ignored(self.graph_file, graph, ends or self._usual_ends, value)

    def table(self) -> str:
        lines = ["", f"{'milliseconds':14}" + "".join(f"{x:>10}" for x in ("count", "mean", "median", "p99", "worst"))]
        for kind, own in self.seconds.items():
            times = sorted(own)
            ranks = (times[math.ceil(share * len(times)) - 1] for share in (0.5, 0.99, 1))
            figures = "".join(f"{1e3 * seconds:10.3f}" for seconds in (sum(times) / len(times), *ranks))
            lines.append(f"{kind:14}{len(times):10,}{figures}")
        rebuilds = ", ".join(f"{kind} {count:,}" for kind, count in self.live.rebuilds.items())
        return "\n".join([*lines, f"rebuilds: {rebuilds or 'none'}"])
