"""What `mincut`, `maxflow`, `critical` and `bottleneck` share: their options, and the steps from a file to a result."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import click

from planarcut.cli import options
from planarcut.cli.advice import advising
from planarcut.cli.destination import check_inputs, check_output, check_picture, result_form
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile
from planarcut.cli.junctions import junctions_option, load_junctions, waived_for_junctions
from planarcut.cli.places import ROLES
from planarcut.cli.restrictions import edges_only
from planarcut.cli.results import check_layer, draw_result, drawing_obstruction, write_result
from planarcut.cli.series import answer_pairs, pairs_option, write_series
from planarcut.cli.terminals import Terminals, note_ignored, terminal_options
from planarcut.cli.timing import Watch, watched
from planarcut.errors import InputError
from planarcut.support.phases import phase

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData
    from planarcut.formats.queries.terminals import VertexFile
    from planarcut.formats.results.kinds.cuts import CutResult
    from planarcut.graph.base import BaseGraph
    from planarcut.graph.results import Cut, Flow
    from planarcut.support.arrays import Array

T = TypeVar("T")

FORMS = ("text", "json", "csv", "geojson", "dimacs", "value")


def result_options(forms: tuple[str, ...]) -> options.Decorator:
    """Return the options that say where a result goes, and what it holds."""
    sides = click.option("--sides", is_flag=True, help="Also list the vertices on the source's side.")
    return options.together(options.output_option, options.to_option(*forms), sides, options.plot_option)


question_options = options.together(
    terminal_options,
    pairs_option,
    options.nearest_option,
    junctions_option,
    result_options(FORMS),
    options.network_method_options,
    options.paper_option,
    options.threads_option,
    options.timing_option,
)


@dataclass
class TerminalCommand(ABC):
    """The arguments of a command that finds a cut between terminals or amounts."""

    graph_file: GraphFile
    terminals: Terminals
    junctions: bool
    output: str
    form: str | None
    sides: bool
    plot: str | None
    threads: int | None
    timing: bool
    forms: ClassVar[tuple[str, ...]] = FORMS

    def answer(self) -> None:
        """Check all that can be checked cheaply, then read, solve and write."""
        form = self._check()
        from planarcut.support.threads import building_threads

        with watched(self.timing) as watch, building_threads(self.threads):
            self._run(form, watch)

    @property
    def _roles(self) -> tuple[str, ...]:
        """The roles that terminals may have."""
        return ROLES

    @abstractmethod
    def _solve(
        self,
        graph_file: GraphFile,
        data: "GraphData",
        graph: "BaseGraph",
        ends: tuple["Array", "Array"],
        form: str,
        watch: Watch,
    ) -> "CutResult":
        """Answer for these sources and sinks."""

    def _check(self) -> str:
        """Refuse conflicting options and unusable files, and return the result's format."""
        return self._check_files()

    def _check_files(self, pairs: str | None = None, series: str | None = None) -> str:
        """`series` is the flag, if any, that asks for several results."""
        inputs, fail = (*self.graph_file.files, pairs, *self.terminals.files), click.get_current_context().fail
        check_inputs(*inputs)
        form = result_form(self.form, self.output, self.forms, series=series is not None)
        if series is not None and form in ("dimacs", "geojson"):
            fail(f"a {form} file holds one result; with {series}, use --to json, csv, text or value.")
        if self.sides and form not in (("json",) if series is not None else ("json", "text", "csv", "dimacs")):
            fail(f"--sides has no place in this {form} result; use --to json.")
        check_output(self.output, *inputs)
        check_picture(self.plot, self.output, *inputs)
        return form

    def _run(self, form: str, watch: Watch) -> None:
        answer, labels = self._asking(form, partial(self._solve, form=form, watch=watch))
        answer.labels = labels
        self._deliver(answer, form, watch)

    def _deliver(self, answer: "CutResult", form: str, watch: Watch) -> None:
        write_result(answer, self.output, form, watch, self.timing)
        draw_result(self.plot, answer, self.terminals.places)

    def _asking(
        self, form: str, solve: Callable[[GraphFile, "GraphData", "BaseGraph", tuple["Array", "Array"]], T]
    ) -> tuple[T, tuple[list[str], list[str]] | None]:
        """Read the graph and the terminals, and return what `solve` makes of them, with the names of any zones."""
        files = self.terminals.read_files(self.graph_file.options.get("encoding"))

        def attempt(graph_file: GraphFile) -> tuple[T, tuple[list[str], list[str]] | None]:
            with nothing_to_undo():
                graph = self._built(graph_file, data := self._load(graph_file), form)
                source, sink, labels = self.terminals.find(graph, data, files, self._roles)
                with phase("solve"):
                    return solve(graph_file, data, graph, (source, sink)), labels

        return advising(self.graph_file, attempt, waived_for_junctions if self.junctions else None)

    def _load(self, graph_file: GraphFile) -> "GraphData":
        return load_junctions(graph_file, self.threads) if self.junctions else graph_file.load(self.threads)

    def _built(self, graph_file: GraphFile, data: "GraphData", form: str) -> "BaseGraph":
        check_layer(data, form)
        with drawing_obstruction(None if graph_file.rehearsal else self.plot, data):
            return data.build()

    def _note_ignored(self, graph_file: GraphFile, cut: "Cut", value: float) -> bool:
        return note_ignored(graph_file, cut.graph, (cut.source, cut.sink), value, limits=not self.junctions)


@dataclass
class CutCommand(TerminalCommand):
    """The arguments of `mincut`, or of `maxflow` if `flow` is set."""

    pairs: str | None
    nearest: str | None
    method: str
    r: int | None
    paper: bool
    flow: bool = False
    paths: bool = False
    is_global: bool = False
    all_cuts: bool = False

    def _check(self) -> str:
        fail = click.get_current_context().fail
        if self.pairs is not None and (self.terminals.given or self.plot):
            fail(f"--pairs cannot go with {'--plot, which draws one result' if self.plot else 'other terminals'}.")
        manner = {"--method": self.method != "auto", "-r": self.r}
        manner |= {f"--{name}": getattr(self, name) for name in ("pairs", "nearest", "paper")}
        if self.is_global:
            others = {"terminals": self.terminals.given, **manner, "--junctions": self.junctions}
            _refuse_with("--global finds the cheapest cut of all", others)
        if self.all_cuts:
            _refuse_with("--all lists every minimum cut", {"--global": self.is_global, **manner, "--plot": self.plot})
        form = self._check_files(self.pairs, "--all" if self.all_cuts else self.pairs and "--pairs")
        holders = ["json"] if self.pairs is not None else ["json", "text", "csv"]
        if self.paths and (form not in holders or (form == "csv" and self.sides)):
            fail(f"--paths has no place in this {form} result; use --to json.")
        return form

    def _run(self, form: str, watch: Watch) -> None:
        from planarcut.formats.queries.terminals import VertexFile

        if self.pairs is not None:
            pairs = VertexFile(self.pairs, self.graph_file.options.get("encoding"))
            waive = waived_for_junctions if self.junctions else None
            advising(self.graph_file, lambda graph: self._answer_many(graph, pairs, form, watch), waive)
        elif self.is_global:
            self._deliver(advising(self.graph_file, lambda graph: self._answer_global(graph, form, watch)), form, watch)
        elif self.all_cuts:
            self._answer_all(form, watch)
        else:
            super()._run(form, watch)

    def _solve(
        self,
        graph_file: GraphFile,
        data: "GraphData",
        graph: "BaseGraph",
        ends: tuple["Array", "Array"],
        form: str,
        watch: Watch,
    ) -> "CutResult":
        answer = self._contents(self._found(graph, ends, form), data, watch)
        self._note_ignored(graph_file, answer.cut, answer.cut.value)
        return answer

    def _answer_global(self, graph_file: GraphFile, form: str, watch: Watch) -> "CutResult":
        from planarcut.global_cuts import global_min_cut

        with nothing_to_undo():
            graph = self._built(graph_file, data := edges_only(graph_file, self.threads, "--global"), form)
            with phase("solve"):
                return self._contents(global_min_cut(graph), data, watch)

    def _answer_all(self, form: str, watch: Watch) -> None:
        from planarcut.formats.results.kinds.tied_cuts import TiedCutResult
        from planarcut.tied_cuts import all_min_cuts

        def solve(
            graph_file: GraphFile, data: "GraphData", graph: "BaseGraph", ends: tuple["Array", "Array"]
        ) -> Iterator["CutResult"]:
            first = next(cuts := all_min_cuts(graph, *ends, threads=self.threads))
            watch.count(first.work)
            self._note_ignored(graph_file, first, first.value)
            return (TiedCutResult(cut, data, self.sides) for cut in chain([first], cuts))

        write_series(self._asking(form, solve)[0], self.output, form, watch, self.timing)

    def _answer_many(self, graph_file: GraphFile, file: "VertexFile", form: str, watch: Watch) -> None:
        from planarcut.formats.queries.terminals import suggesting_names

        data = self._load(graph_file)
        with nothing_to_undo():
            graph = data.build()

        def answers(ends: list[tuple[Any, Any]]) -> Iterator["CutResult"]:
            noted = False
            for found in self._all_found(graph, ends, form):
                answer = self._contents(found, data, watch)
                noted = noted or self._note_ignored(graph_file, answer.cut, answer.cut.value)
                yield answer

        with suggesting_names(data):
            answer_pairs(file, graph, answers, None if graph_file.rehearsal else self.output, form, watch, self.timing)

    def _wants_flow(self, graph: "BaseGraph", form: str) -> bool:
        """A cut needs a flow too if its output says what is left of the supplies and demands."""
        if self.pairs is not None:
            return self.flow or (graph.has_amounts and form == "json")
        silent = form == "value" or (form == "csv" and not self.sides)
        return self.flow or (graph.has_amounts and (self.plot is not None or not silent))

    def _found(self, graph: "BaseGraph", ends: tuple[Any, Any], form: str) -> "Cut | Flow":
        import planarcut

        if not self._wants_flow(graph, form):
            return planarcut.min_cut(graph, *ends, **self._manner)
        try:
            return planarcut.max_flow(graph, *ends, **self._manner)
        except InputError:  # an infinite value has a cut, but no flow
            if self.flow or (cut := planarcut.min_cut(graph, *ends, **self._manner)).exact_value != float("inf"):
                raise
            return cut

    def _all_found(self, graph: "BaseGraph", pairs: list[tuple[Any, Any]], form: str) -> Iterator["Cut | Flow"]:
        import planarcut

        solve, done = planarcut.max_flows if self._wants_flow(graph, form) else planarcut.min_cuts, 0
        try:
            for found in solve(graph, pairs, **self._manner):
                done += 1
                yield found
        except InputError:
            if self.flow or solve is planarcut.min_cuts:
                raise
            yield from (self._found(graph, ends, form) for ends in pairs[done:])  # some value may be infinite

    @property
    def _manner(self) -> dict[str, Any]:
        """The keywords that say how to solve."""
        return {name: getattr(self, name) for name in ("method", "r", "threads", "nearest", "paper")}

    def _contents(self, found: "Cut | Flow", data: "GraphData", watch: Watch) -> "CutResult":
        import planarcut
        from planarcut.formats.results.kinds.cuts import CutResult, FlowResult

        watch.count(found.work)
        if not isinstance(found, planarcut.Flow):
            return CutResult(found, data, self.sides, self.is_global)
        if not self.flow:
            return CutResult(found.cut, data, self.sides, left_over=found)
        return FlowResult(found, data, self.sides, planarcut.flow_paths(found.graph, found) if self.paths else None)


def _refuse_with(question: str, choices: dict[str, Any]) -> None:
    if clash := next((name for name, chosen in choices.items() if chosen), None):
        click.get_current_context().fail(f"{question}, in its own way, and cannot go with {clash}.")
