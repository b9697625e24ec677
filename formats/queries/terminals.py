"""Files that name vertices, or groups of them: a set of terminals, or one pair per line."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.options import FormatWarning, Options, listed, shown
from planarcut.formats.text.decoding import file_label, naming, read_text
from planarcut.graph.base import BaseGraph
from planarcut.support.arrays import Array

if TYPE_CHECKING:
    from planarcut.formats.graph_data import GraphData


class Pair(NamedTuple):
    """A line of a file of pairs. Each name is that of a vertex or a group."""

    line: int
    source: str
    sink: str


class UnknownNameError(InputError):
    """No vertex or group has the name that was asked for."""

    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


@contextmanager
def suggesting_names(data: "GraphData") -> Iterator[None]:
    """Add a suggestion to any UnknownNameError from the block, with the flags that would make the name valid."""
    try:
        yield
    except UnknownNameError as error:
        sentence, flags = data.advice(error.name)
        if sentence:
            error.add_remark(sentence, flags)
        raise


def named_vertices(graph: BaseGraph, names: Iterable[str]) -> Array:
    """Return the vertices with these names. A group's name gives all its members. Raises UnknownNameError."""
    single, members = [], []
    for name in names:
        if name in graph.groups:
            members.append(graph.groups[name])
        elif (vertex := graph.names.find(name)) is not None:
            single.append(vertex)
        elif graph.groups:
            message = f"no zone or vertex is named {shown(name)}; the zones are {listed(list(graph.groups))}"
            raise UnknownNameError(message, name)
        else:
            some = listed(graph.names.take(range(min(graph.n, 3)))) or "none"
            raise UnknownNameError(f"no vertex is named {shown(name)}; the first names are {some}", name)
    return np.concatenate([np.array(single, np.int64), *members])


class VertexFile:
    """A file of names. It is read on construction, so that a failure is reported before the graph is loaded."""

    def __init__(self, path: str, encoding: str | None = None) -> None:
        self.label, self._text = file_label(path), read_text(path, encoding).encode()
        self._is_table = path.lower().endswith((".csv", ".tsv"))

    def names(self, graph: BaseGraph) -> list[str]:
        """Return the names of vertices and groups, any number to a line."""
        names = self._numbers(graph) or [name for _, row in self._rows(graph, None) for name in row]
        if not names:
            raise InputError(f"{self.label} names no vertex; list one a line")
        return names

    def pairs(self, graph: BaseGraph) -> list[Pair]:
        """Return the pair on each line."""
        pairs = [Pair(line, *row) for line, row in self._rows(graph, 2)]
        for line, source, sink in pairs:
            if source == sink:
                raise InputError(f"{self.label}, line {line}: {shown(source)} is both source and sink")
        return pairs

    def _numbers(self, graph: BaseGraph) -> list[str]:
        """Return the names if each line is just a vertex's number, and else []. A table's first 0 may be a heading."""
        if self._text.translate(None, b"0123456789\n") or (self._is_table and self._text.startswith(b"0\n")):
            return []
        names = self._text.decode().split()
        return [] if None in map(graph.names.find, names) else names

    def _rows(self, graph: BaseGraph, width: int | None) -> list[tuple[int, list[str]]]:
        """Return each line's number and names, of which it must have `width`, if that is given."""
        from planarcut.formats.queries.name_lists import NameList

        options, rows = Options(), []
        with naming(self.label):
            listing = NameList(self._text, graph, width, options)
        for line in listing.lines:
            if not (names := listing.names(line)):
                place, name = f"{self.label}, line {line.number}", listing.unknown_name(line)
                if name is None:
                    wanted = "two names, S T" if width else "a name"
                    raise InputError(f"{place}: expected {wanted}, but found {shown(line.text.strip())}")
                error = UnknownNameError(f"{place}: the graph has no vertex named {shown(name)}", name)
                if remark := listing.remark(line, name):
                    error.add_remark(remark)
                raise error
            rows.append((line.number, names))
        listing.note_doubts(rows, self._is_table)
        for note in options.notes:
            warnings.warn(f"{self.label}: {note}", FormatWarning, stacklevel=3)
        return rows
