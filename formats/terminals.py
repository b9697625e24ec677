"""Files that name vertices: a set of terminals, or a pair a line.

Names are split at spaces, tabs, commas or semicolons, whichever gives names that the graph has, and may be in
double quotes. Blank lines and a heading are passed over. `#` starts a comment, unless a name does so.
"""

import csv
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from planarcut.errors import InputError
from planarcut.formats.options import shown
from planarcut.formats.text import file_label, read_text
from planarcut.graph.names import Names

_HEADINGS = {"s", "t", "u", "v", "source", "sink", "target", "from", "to", "vertex", "node", "name", "id"}


class Pair(NamedTuple):
    line: int
    source: int
    sink: int


class VertexFile:
    """Read at once, so that a fault in the file shows before the graph is waited for."""

    def __init__(self, path: str, encoding: str | None = None) -> None:
        self.label, self.lines = file_label(path), read_text(path, encoding).split("\n")

    def vertices(self, names: Names) -> list[int]:
        """Return the vertices named, any number to a line."""
        vertices = [vertex for _, row in self._rows(names, None) for vertex in row]
        if not vertices:
            raise InputError(f"{self.label} names no vertex; list one a line")
        return vertices

    def pairs(self, names: Names) -> list[Pair]:
        """Return the pair on each line."""
        pairs = [Pair(line, *row) for line, row in self._rows(names, 2)]
        for line, source, sink in pairs:
            if source == sink:
                raise InputError(f"{self.label}, line {line}: {shown(names[source])} is both source and sink")
        return pairs

    def _rows(self, names: Names, width: int | None) -> Iterator[tuple[int, list[int]]]:
        opening = True
        for number, line in enumerate(self.lines, 1):
            readings = []
            for fields in _splittings(line.strip(), whole=width is None):
                fields = list(takewhile(lambda name: name[0] != "#" or names.find(name) is not None, fields))
                vertices = [vertex for name in fields if (vertex := names.find(name)) is not None]
                if fields and len(vertices) == len(fields) == (width or len(fields)):
                    yield number, vertices
                    opening = False
                    break
                readings.append(fields)
            else:
                fields = max(readings, key=lambda fields: (len(fields) == width, len(fields)))
                unknown = [name for name in fields if names.find(name) is None]
                if not readings[width is None] or not line.strip(",; \t"):
                    continue
                if opening and unknown == fields and _HEADINGS.issuperset(map(str.lower, fields)):
                    opening = False
                    continue
                place = f"{self.label}, line {number}"
                if len(fields) != (width or len(fields)):
                    raise InputError(f"{place}: expected two names, S T, but found {shown(line.strip())}")
                raise InputError(f"{place}: the graph has no vertex named {shown(unknown[0])}")


def _splittings(line: str, whole: bool) -> Iterator[list[str]]:
    """Yield the ways to read a line as names."""
    if whole:
        yield [line] if line else []
    yield line.split()
    for separator in " \t,;":
        with suppress(csv.Error):
            fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            if separator in line or '"' in line:
                yield [field.strip() for field in fields if field.strip()]
