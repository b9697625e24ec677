"""`planarcut info`."""

import os

import click

from planarcut.cli import options
from planarcut.cli.destination import check_inputs, check_output, result_form
from planarcut.cli.errors import nothing_to_undo
from planarcut.cli.graph_file import GraphFile, graph_argument
from planarcut.cli.messages import warn
from planarcut.cli.results import write_text
from planarcut.cli.timing import watched
from planarcut.formats import CapacityChoiceError
from planarcut.phases import phase

FORMS = ("text", "json")


@click.command(
    epilog=options.examples("planarcut info examples/bridges.json", "planarcut info mesh.off --dual --to json")
)
@graph_argument
@options.output_option
@options.to_option(*FORMS)
@options.timing_option
def command(graph_file: GraphFile, output: str, form: str | None, timing: bool) -> None:
    """Describe any readable graph: its size, capacities, terminals, and faces or why it is not planar."""
    check_inputs(graph_file.path)
    form = result_form(form, output, FORMS)
    check_output(output, graph_file.path)
    with watched(timing) as watch:
        from planarcut.formats.results import description

        try:
            data = graph_file.load()
        except CapacityChoiceError as error:
            if graph_file.path == "-" or not os.path.isfile(graph_file.path):  # a pipe is read only once
                raise
            warn(f"{error}\nEvery capacity is taken as 1 in this description.")
            data = GraphFile(graph_file.path, {**graph_file.options, "capacity": "unit"}).load()
        with nothing_to_undo(), phase("describe"):
            facts = description.describe(data)
        if timing:
            facts["timing"] = watch.report()
        write_text(description.as_json(facts) if form == "json" else description.as_text(facts), output, watch)
