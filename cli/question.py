"""What `mincut` and `maxflow` share: the options, and the way from a file to a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

from planarcut.cli import options
from planarcut.cli.destination import check_inputs, check_output, check_picture, result_form
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile
from planarcut.cli.junctions import junctions_option, load_junctions
from planarcut.cli.planar_only import planar_input
from planarcut.cli.remedies import add_further_flags
from planarcut.cli.results import draw_answer, drawing_obstruction, write_result
from planarcut.cli.series import pairs_option, write_series
from planarcut.cli.terminals import Terminals, terminal_options
from planarcut.cli.timing import Watch, watched
from planarcut.errors import InputError
from planarcut.support.phases import phase

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData
    from planarcut.formats.results import Answer
    from planarcut.graph.results import Cut, Flow

FORMS = ("text", "json", "csv", "geojson", "dimacs", "value")

question_options = options.together(
    terminal_options,
    pairs_option,
    options.nearest_option,
    junctions_option,
    options.output_option,
    options.to_option(*FORMS),
    click.option("--sides", is_flag=True, help="Also list the vertices on the source's side."),
    options.plot_option,
    options.network_method_options,
    options.paper_option,
    options.threads_option,
    options.timing_option,
)


@dataclass
class Question:
    """The command line of `mincut`, or with `flow` of `maxflow`."""

    graph_file: GraphFile
    terminals: Terminals
    pairs: str | None
    nearest: str | None
    junctions: bool
    output: str
    form: str | None
    sides: bool
    plot: str | None
    method: str
    r: int | None
    paper: bool
    threads: int | None
    timing: bool
    flow: bool = False
    paths: bool = False
    is_global: bool = False

    def answer(self) -> None:
        """Check all that can be checked cheaply, then read, solve and write."""
        form = self._check()
        from planarcut.support.threads import building_threads

        with watched(self.timing) as watch, building_threads(self.threads):
            if self.pairs is not None:
                self._answer_many(self.pairs, form, watch)
                return
            answer = self._answer_global(form, watch) if self.is_global else self._answer_one(form, watch)
            write_result(answer, self.output, form, watch, self.timing)
            draw_answer(self.plot, answer, self.terminals.places)

    def _check(self) -> str:
        """Refuse what cannot work, and return the result's format."""
        fail = click.get_current_context().fail
        if self.pairs is not None and (self.terminals.given or self.plot):
            fail(f"--pairs cannot go with {'--plot, which draws one result' if self.plot else 'other terminals'}.")
        if self.is_global:
            choices = {"terminals": self.terminals.given, "--method": self.method != "auto", "-r": self.r}
            choices |= {f"--{name}": getattr(self, name) for name in ("pairs", "nearest", "junctions", "paper")}
            if clash := next((name for name, chosen in choices.items() if chosen), None):
                fail(f"--global finds the cheapest cut of all, in its own way, and cannot go with {clash}.")
        inputs = *self.graph_file.files, self.pairs, *self.terminals.files
        check_inputs(*inputs)
        form = result_form(self.form, self.output, FORMS, series=self.pairs is not None)
        if self.pairs is not None and form in ("dimacs", "geojson"):
            fail(f"a {form} file holds one result; with --pairs, use --to json, csv, text or value.")
        holders = ["json"] if self.pairs is not None else ["json", "text", "csv"]
        if self.sides and form not in holders and form != "dimacs":
            fail(f"--sides has no place in this {form} result; use --to json.")
        if self.paths and (form not in holders or (form == "csv" and self.sides)):
            fail(f"--paths has no place in this {form} result; use --to json.")
        check_output(self.output, *inputs)
        check_picture(self.plot, self.output, *inputs)
        return form

    def _answer_one(self, form: str, watch: Watch) -> "Answer":
        import planarcut

        files = self.terminals.read_files(self.graph_file.options.get("encoding"))
        with nothing_to_undo():
            try:
                data = self._located(self._load(), form)
                with drawing_obstruction(self.plot, data):
                    graph = data.build()
                source, sink, labels = self.terminals.find(graph, data, files)
            except InputError as error:
                add_further_flags(error, self.graph_file, lambda data: self.terminals.rehearse(data, files))
                raise
            with phase("solve"):
                result = (planarcut.max_flow if self.flow else planarcut.min_cut)(graph, source, sink, **self._manner)
        answer = self._contents(result, data, watch)
        answer.labels = labels
        return answer

    def _answer_global(self, form: str, watch: Watch) -> "Answer":
        from planarcut.global_cuts import global_min_cut

        data, graph = planar_input(self.graph_file, self.threads, "--global")
        data = self._located(data, form)
        with nothing_to_undo(), phase("solve"):
            return self._contents(global_min_cut(graph), data, watch)

    def _answer_many(self, path: str, form: str, watch: Watch) -> None:
        import planarcut
        from planarcut.formats.queries.terminals import VertexFile, suggesting_names

        file, data = VertexFile(path, self.graph_file.options.get("encoding")), self._load()
        with nothing_to_undo():
            graph = data.build()

        def answers(ends: list[tuple[Any, Any]]) -> Iterator["Answer"]:
            results = (planarcut.max_flows if self.flow else planarcut.min_cuts)(graph, ends, **self._manner)
            return (self._contents(result, data, watch) for result in results)

        with suggesting_names(data):
            write_series(file, graph, answers, self.output, form, watch, self.timing)

    @property
    def _manner(self) -> dict[str, Any]:
        """The keywords that say how to solve."""
        return {name: getattr(self, name) for name in ("method", "r", "threads", "nearest", "paper")}

    def _load(self) -> "GraphData":
        return load_junctions(self.graph_file, self.threads) if self.junctions else self.graph_file.load(self.threads)

    def _located(self, data: "GraphData", form: str) -> "GraphData":
        """Put the graph on the map, and refuse now a layer that could not be written."""
        data = self.terminals.places.located(data)
        if form == "geojson":
            from planarcut.formats.results import as_geojson

            as_geojson.check(data)
        return data

    def _contents(self, result: "Cut | Flow", data: "GraphData", watch: Watch) -> "Answer":
        import planarcut
        from planarcut.formats.results import Answer

        watch.count(result.work)
        paths = (
            planarcut.flow_paths(result.graph, result) if self.paths and isinstance(result, planarcut.Flow) else None
        )
        return Answer(result, self.sides, paths, data, is_global=self.is_global)
