"""The steps that every file goes through: unpack, decode, recognise, read, and apply the options."""

from dataclasses import replace
from importlib import import_module
from numbers import Integral

from planarcut.errors import InputError
from planarcut.formats import catalog
from planarcut.formats.catalog import Format
from planarcut.formats.graph_data import GraphData, unit_capacities
from planarcut.formats.options import Options
from planarcut.formats.text import FilePath, clean_text, file_label, read_bytes, reporting

_MESHES = "obj", "off", "ply"


def load_file(path: FilePath, format: Format | None, options: Options) -> GraphData:
    _check(options)
    with reporting(path, options):
        content = read_bytes(path)
        hint = catalog.format_of_path(path)
        format = format or catalog.recognise_bytes(content)
        if format is None and hint is not None and hint.name == "planar_code" and b"\0" in content[:300]:
            format = hint
        if format is None or format.text:
            content = clean_text(content, options)
            if content.isspace():
                raise InputError("it is empty")
            format = format or catalog.recognise_text(content) or _undeclared(content, hint, options)
        graph: GraphData = import_module(f"planarcut.formats.{format.module}").read(content, options)
        graph.format, graph.label = graph.format or format.name, file_label(path)
        _check_used(options, catalog.format_named(graph.format))
    if options.capacity == "unit" and "capacity" not in catalog.format_named(graph.format).options:
        graph.capacities = unit_capacities(graph.m)
    if options.dual and graph.format not in _MESHES:
        return replace(GraphData.of(graph.build().dual()), format=graph.format, label=graph.label)
    return graph


def _check(options: Options) -> None:
    if options.undirected not in (None, "max", "min", "sum"):
        raise InputError(f"undirected must be max, min or sum, not {options.undirected!r}")
    number = options.graph_number
    if number is not None and not (isinstance(number, Integral) and number >= 1):
        raise InputError(f"graph_number counts from 1, so it cannot be {number!r}")
    if not isinstance(options.capacity, str | None):
        raise InputError(f"capacity must be the name of an attribute or column, not {options.capacity!r}")


def _check_used(options: Options, format: Format) -> None:
    """Refuse an option that chooses among things the format does not have: its user expects another graph."""
    own = None, "unit", "capacity", "length" if format.name in _MESHES else None
    if options.capacity not in own and "capacity" not in format.options:
        raise InputError(f"a {format.name} file has no attribute {options.capacity!r}; drop --capacity")
    if options.endpoints is not None and "endpoints" not in format.options:
        raise InputError(f"a {format.name} file has no columns to choose from; drop --endpoints")
    if "graph_number" not in format.options:
        options.chosen_graph(1)


def _undeclared(text: bytes, hint: Format | None, options: Options) -> Format:
    """Choose between METIS and an edge list. A damaged file goes to the reader that its extension names."""
    from planarcut.formats import metis

    if text.lstrip()[:1] == b"{" and (hint is None or hint.module != "edge_list"):
        return catalog.format_named("json")
    if hint is not None and hint.text and hint.module != "dimacs" and hint.name != "metis":
        return hint
    if metis.resembles(text, hint is not None and hint.name == "metis", options):
        return catalog.format_named("metis")
    return catalog.format_named("csv")
