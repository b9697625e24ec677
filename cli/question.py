"""What `mincut` and `maxflow` share: the terminals, the options, and the way from a file to a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import click

from planarcut.cli import options
from planarcut.cli.destination import check_inputs, check_output, check_picture, result_form
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile
from planarcut.cli.results import draw, layout_for, write_result
from planarcut.cli.timing import Watch, watched
from planarcut.errors import InputError
from planarcut.phases import advance, phase

if TYPE_CHECKING:
    from planarcut.formats.results import Answer
    from planarcut.formats.terminals import VertexFile
    from planarcut.graph.planar_graph import PlanarGraph
    from planarcut.graph.results import Cut, Flow

FORMS = ("text", "json", "csv", "dimacs", "value")


def _terminal_options(role: str) -> options.Decorator:
    return options.together(
        click.option(f"--{role}", multiple=True, metavar="V", help=f"A {role}; repeat it for a set."),
        click.option(
            f"--{role}-file",
            multiple=True,
            type=options.FILE,
            metavar="FILE",
            help=f"A file that lists {role}s.",
        ),
    )


question_options = options.together(
    click.argument("terminals", nargs=-1, metavar="[S T]"),
    _terminal_options("source"),
    _terminal_options("sink"),
    click.option("--pairs", type=options.FILE, metavar="FILE", help="Answer each line S T of a file, in order."),
    options.output_option,
    options.to_option(*FORMS),
    click.option("--sides", is_flag=True, help="Also list the vertices on the source's side."),
    options.plot_option,
    options.method_options,
    options.threads_option,
    options.timing_option,
)


@dataclass
class Question:
    """The command line of `mincut`, or with `flow` of `maxflow`."""

    graph_file: GraphFile
    terminals: tuple[str, ...]
    source: tuple[str, ...]
    source_file: tuple[str, ...]
    sink: tuple[str, ...]
    sink_file: tuple[str, ...]
    pairs: str | None
    output: str
    form: str | None
    sides: bool
    plot: str | None
    method: str
    r: int | None
    threads: int | None
    timing: bool
    flow: bool = False
    paths: bool = False

    def answer(self) -> None:
        """Check all that can be checked cheaply, then read, solve and write."""
        form = self._check()
        with watched(self.timing) as watch:
            from planarcut.formats.terminals import VertexFile

            encoding = self.graph_file.options.get("encoding")
            if self.pairs is not None:
                self._answer_many(VertexFile(self.pairs, encoding), form, watch)
            else:
                paths = self.source_file, self.sink_file
                sources, sinks = ([VertexFile(path, encoding) for path in side] for side in paths)
                self._answer_one(sources, sinks, form, watch)

    def _check(self) -> str:
        """Refuse what cannot work, and return the result's format."""
        fail = click.get_current_context().fail
        if len(self.terminals) not in (0, 2):
            fail(f"give both S and T or neither, not {len(self.terminals)}. For sets, use --source and --sink.")
        named = self.terminals or self.source or self.sink or self.source_file or self.sink_file
        if self.pairs is not None and (named or self.plot):
            fail(f"--pairs cannot go with {'other terminals' if named else '--plot, which draws one result'}.")
        inputs = self.graph_file.path, self.pairs, *self.source_file, *self.sink_file
        check_inputs(*inputs)
        form = result_form(self.form, self.output, FORMS, series=self.pairs is not None)
        if self.pairs is not None and form == "dimacs":
            fail("a DIMACS file holds one result; with --pairs, use --to json, csv, text or value.")
        holders = ["json"] if self.pairs is not None else ["json", "text", "csv"]
        if self.sides and form not in holders and form != "dimacs":
            fail(f"--sides has no place in this {form} result; use --to json.")
        if self.paths and (form not in holders or (form == "csv" and self.sides)):
            fail(f"--paths has no place in this {form} result; use --to json.")
        check_output(self.output, *inputs)
        check_picture(self.plot, self.output, *inputs)
        return form

    def _answer_one(self, sources: list["VertexFile"], sinks: list["VertexFile"], form: str, watch: Watch) -> None:
        import planarcut

        graph = self.graph_file.read(self.threads)
        source = self._terminals(graph, "source", self.terminals[:1] + self.source, sources) or graph.source
        sink = self._terminals(graph, "sink", self.terminals[1:] + self.sink, sinks) or graph.sink
        if not source or not sink:
            missing = "terminals" if not source and not sink else "sink" if source else "source"
            some = ", ".join(f"{name!r:.40}" for name in graph.names.take(range(min(graph.n, 3))))
            raise InputError(
                f"{self.graph_file.label} names no {missing}; give S and T after it, or --source and --sink. "
                + (f"Its first vertices are {some}" if some else "It has no vertices")
            )
        with nothing_to_undo(), phase("solve"):
            solve = planarcut.max_flow if self.flow else planarcut.min_cut
            result = solve(graph, source, sink, method=self.method, r=self.r, threads=self.threads)
        write_result(self._contents(result, watch), self.output, form, watch, self.timing)
        draw(self.plot, graph, result)

    def _terminals(
        self, graph: "PlanarGraph", role: str, names: tuple[str, ...], files: list["VertexFile"]
    ) -> tuple[int, ...]:
        try:
            vertices = [graph.vertex(name) for name in names]
        except InputError as error:
            raise InputError(f"{self.graph_file.label}: for the {role}, {error}") from None
        vertices += [vertex for file in files for vertex in file.vertices(graph.names)]
        return tuple(dict.fromkeys(vertices))

    def _answer_many(self, file: "VertexFile", form: str, watch: Watch) -> None:
        import planarcut
        from planarcut.formats.output import atomic, packing
        from planarcut.formats.results import render

        graph = self.graph_file.read(self.threads)
        pairs = file.pairs(graph.names)
        layout = layout_for(self.output, watch, self.timing)
        with phase("solve"), atomic(self.output) as raw, packing(raw, self.output) as stream:
            solve = planarcut.max_flows if self.flow else planarcut.min_cuts
            ends = [(pair.source, pair.sink) for pair in pairs]
            results: Iterator[Cut | Flow] = solve(graph, ends, self.method, self.r, self.threads)
            for place, pair in enumerate(pairs):
                try:
                    result = next(results)
                except InputError as error:
                    error.args = (f"{file.label}, line {pair.line}: {error}",)
                    raise
                if layout.screen:
                    watch.progress.stop()  # from here on the answers show the progress
                stream.writelines(render(self._contents(result, watch), form, layout._replace(place=place)))
                stream.flush()
                advance(place + 1, len(pairs))

    def _contents(self, result: "Cut | Flow", watch: Watch) -> "Answer":
        import planarcut
        from planarcut.formats.results import Answer

        watch.count(result.work)
        if self.paths and isinstance(result, planarcut.Flow):
            return Answer(result, self.sides, planarcut.flow_paths(result.graph, result))
        return Answer(result, self.sides)
