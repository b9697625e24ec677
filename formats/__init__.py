"""Graph files: `read` one, `load` one without embedding it, `write` one.

Each format is a module with `read(content, options) -> GraphData`, and perhaps `write(graph, file)`, which
is imported when a file needs it.
"""

import os
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from planarcut.errors import InputError
from planarcut.formats.catalog import READABLE, WRITABLE, format_named, format_of_path
from planarcut.formats.options import CapacityChoiceError, FormatWarning, Options
from planarcut.phases import phase

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData
    from planarcut.graph.planar_graph import PlanarGraph

__all__ = [
    "READABLE",
    "WRITABLE",
    "CapacityChoiceError",
    "FormatWarning",
    "GraphData",
    "load",
    "read",
    "write",
]


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    capacity: str | None = None,
    endpoints: str | Sequence[str] | None = None,
    undirected: str | None = None,
    encoding: str | None = None,
    graph_number: int | None = None,
    dual: bool = False,
    threads: int | None = None,
) -> "PlanarGraph":
    """Read a graph and embed it. "-" is standard input, and the format is recognised from the content.

    `capacity` names the attribute or column to use, or is "unit" for 1 on every edge; `endpoints` names two
    columns. `undirected` ("max", "min" or "sum") joins opposite arcs. `graph_number` counts from 1 in a
    file of several graphs. `dual` gives the graph of faces.
    """
    options = Options(capacity, _pair(endpoints), undirected, encoding, graph_number, dual, threads)
    return _load(path, format, options).build()


def load(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    capacity: str | None = None,
    endpoints: str | Sequence[str] | None = None,
    undirected: str | None = None,
    encoding: str | None = None,
    graph_number: int | None = None,
    dual: bool = False,
    threads: int | None = None,
) -> "GraphData":
    """Like `read`, but leave the embedding to `.build()`, so that the graph need not be planar."""
    options = Options(capacity, _pair(endpoints), undirected, encoding, graph_number, dual, threads)
    return _load(path, format, options)


def write(graph: "PlanarGraph", path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write a graph, whole or not at all. The format follows the extension, and is otherwise JSON.

    A path that ends in .gz, .bz2 or .xz is compressed. What the format cannot hold is named in a warning.
    """
    from planarcut.formats.output import atomic, packing

    chosen = format_of_path(path) if format is None else format_named(format)
    name = "json" if chosen is None else chosen.name
    if name not in WRITABLE:
        raise InputError(f"cannot write the {name} format; choose from {', '.join(WRITABLE)}")
    writer = import_module(f"{__name__}.{format_named(name).module}")
    with phase("write"), atomic(path) as file, packing(file, path) as packed:
        losses = getattr(writer, WRITABLE[name])(graph, packed)
    for loss in losses:
        warnings.warn(f"{os.fspath(path)}: {loss}", FormatWarning, stacklevel=2)


def _pair(endpoints: str | Sequence[str] | None) -> tuple[str, str] | None:
    if endpoints is None:
        return None
    parts = endpoints.split(",") if isinstance(endpoints, str) else [str(part) for part in endpoints]
    if len(parts) != 2:
        raise InputError(f"endpoints must be two columns, as in from,to, not {endpoints!r}")
    return parts[0].strip(), parts[1].strip()


def _load(path: str | os.PathLike[str], format: str | None, options: Options) -> "GraphData":
    from planarcut.formats.loading import load_file

    with phase("read"):
        return load_file(path, None if format in (None, "auto") else format_named(str(format)), options)


def __getattr__(name: str) -> Any:
    if name == "GraphData":
        return import_module(f"{__name__}.graph_data").GraphData
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
