"""Rotation-system JSON, our own format. JSON in any other layout is passed on to `node_link`."""

import json
import re
from typing import Any, BinaryIO

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.formats.graph_data import GraphData, placed_points
from planarcut.formats.options import Options, listed, shown
from planarcut.formats.rotations import edges_to_neighbours, listed_edges, rotation_of_edges
from planarcut.formats.scan.json_values import JsonValues
from planarcut.formats.scan.rows import locating
from planarcut.formats.scan.scanner import gathered, gathered_capacities
from planarcut.formats.scan.texts import Texts, as_names, batches
from planarcut.formats.text import line_at
from planarcut.graph.planar_graph import PlanarGraph

VERSION = "planarcut/1"
_LARGE = "vertices", "edges", "rotation", "neighbors", "coordinates"
_SMALL = "format", "source", "sink", "directed"
_HARMLESS = "name", "title", "comment", "description", "metadata", "meta", "$schema"
_FOREIGN = "nodes", "links", "adjacency", "elements"
_KEY = re.compile(rb'"((?:[^"\\\n]|\\.){0,1000})"\s*:\s*')
_OBJECTS = re.compile(rb"\[\s*\{")
_NULL = re.compile(rb"null\b")


def read(text: bytes, options: Options) -> GraphData:
    values = JsonValues(text)
    spans = _scan(text, values)
    if spans is None:
        from planarcut.formats import node_link

        return node_link.read(text, options)
    small = {key: parse_json(text, *spans[key]) for key in _SMALL if key in spans}
    if str(small.get("format", VERSION)).lower() != VERSION:
        raise InputError(f'"format" is {shown(str(small["format"]))}, and this version reads "{VERSION}"')
    if "edges" not in spans:
        raise InputError(f'there is no "edges" list; the keys are {listed(list(spans)) or "none"}')
    if unknown := [key for key in spans if key not in _LARGE + _SMALL + _HARMLESS]:
        options.notes.append(f"ignored the unknown keys {listed(unknown)}")
    tail = gathered(values.tail)
    names, position = _vertices(values, tail, "vertices" in spans)

    def renumbered(vertices: Array) -> Array:
        return vertices if position is None else position[vertices]

    graph = GraphData(as_names(names), renumbered(tail), gathered_capacities([values]))
    graph.source, graph.sink = (_terminals(graph, key, small.get(key)) for key in ("source", "sink"))
    points = gathered(values.points).reshape(-1, 2)
    graph.coordinates = placed_points(graph.names, renumbered(gathered(values.placed)), points, options.notes)
    if "rotation" in spans or "neighbors" in spans:
        owners, degrees = renumbered(gathered(values.owners)), gathered(values.degrees)
        entries = gathered(values.entries)
        if "neighbors" in spans:
            entries = edges_to_neighbours(graph, np.repeat(owners, degrees), renumbered(entries))
        graph.rotation = rotation_of_edges(graph, owners, degrees, entries, 0)
    if str(small.get("directed")).lower() in ("true", "1"):
        from planarcut.formats.arcs import join_arcs

        if graph.rotation is not None:
            raise InputError('a graph with a rotation cannot be "directed"')
        return join_arcs(graph, options)
    return graph


def _scan(text: bytes, values: JsonValues) -> dict[str, tuple[int, int]] | None:
    """Read the top object, and return where each key's value lies; or None if it is in another layout."""
    spans: dict[str, tuple[int, int]] = {}
    at, mark = values.skip(0), b"{"
    while text[at : at + 1] == mark:
        at = values.skip(at + 1)
        if mark == b"{" and text[at : at + 1] == b"}":
            break
        if (match := _KEY.match(text, at)) is None:
            raise _unexpected(text, at, "a key in double quotes")
        key, at = match[1].decode().strip().lower().replace("neighbours", "neighbors"), match.end()
        if key in _FOREIGN or (key in ("edges", "vertices") and _OBJECTS.match(text, at)):
            return None
        if key in spans or {key, *spans} >= {"rotation", "neighbors"} or len(spans) > 1000:
            raise InputError(f"line {line_at(text, at)}: {shown(key)} is one key too many")
        if null := _NULL.match(text, at):
            end = null.end()
        else:
            with locating(values, f", in {shown(key)}"):
                end = _scan_value(values, key, min(at, len(text) - 1))
            spans[key] = at, end
        at, mark = values.skip(end), b","
    if mark == b"{" and not text[:at].strip():
        raise _unexpected(text, at, 'an object like {"edges": [["a", "b", 1]]}')
    if text[at : at + 1] != b"}":
        raise _unexpected(text, at, "a comma or '}'")
    if text[at + 1 :].strip():
        raise _unexpected(text, values.skip(at + 1), "nothing after the graph")
    return spans


def _scan_value(values: JsonValues, key: str, at: int) -> int:
    if key in ("rotation", "neighbors"):
        return values.lists(at, key == "neighbors")
    large = {"vertices": values.vertices, "edges": values.edges, "coordinates": values.coordinates}
    return large.get(key, values.value_end)(at)


def _unexpected(text: bytes, at: int, what: str) -> InputError:
    rest = text[at : at + 200].partition(b"\n")[0]
    found = f"found {shown(rest)}" if rest else "but the file ends: it is cut short"
    return InputError(f"line {line_at(text, at)}: expected {what}, {found}")


def parse_json(text: bytes, start: int, end: int) -> Any:
    """Parse a value whose depth has been checked. Numbers stay text, so that none is rounded."""
    try:
        return json.loads(text[start:end].decode(), parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        line = line_at(text, start) + error.lineno - 1
        raise InputError(f"line {line}, column {error.colno}: not valid JSON: {error.msg}") from None


def _vertices(values: JsonValues, tail: Array, declared: bool) -> tuple[Texts, Array | None]:
    """Return the names in order, and where each of the scanner's numbers goes if that order differs.

    The order is that of "vertices", or else of first appearance in "edges".
    """
    names = Texts.packed(*values.table.packed())
    if declared:
        order = gathered(values.listed)
        counts = np.bincount(order, minlength=len(names))
        if counts.max(initial=1) > 1:
            raise InputError(f'"vertices" lists {shown(names[int(counts.argmax())])} twice')
        if counts.min(initial=1) == 0:
            raise InputError(f'{shown(names[int(counts.argmin())])} is used, but is not in "vertices"')
    else:
        seen_at = np.full(len(names), len(tail))
        np.minimum.at(seen_at, tail, np.arange(len(tail)))
        order = np.argsort(seen_at, kind="stable")
    if (order[1:] > order[:-1]).all():
        return names, None
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order))
    return names.take(order), position


def _terminals(graph: GraphData, key: str, value: object) -> tuple[int, ...]:
    vertices = {}
    for name in value if isinstance(value, list) else [] if value is None else [value]:
        if not isinstance(name, str) or (vertex := graph.names.find(name)) is None:
            raise InputError(f'"{key}" is {shown(str(name))}, which is not a vertex')
        vertices[vertex] = name
    return tuple(vertices)


def write(graph: PlanarGraph, file: BinaryIO) -> list[str]:
    names = Texts.of_names(graph.names).json_escaped()

    def section(key: str, brackets: str, count: int, row: Any) -> None:
        file.write(f',\n "{key}": {brackets[0]}'.encode())
        for rows in batches(count):
            file.write(Texts.rows(",\n  ", *row(rows))[rows.start == 0 :])
        file.write(f"\n {brackets[1]}".encode())

    def edge(edges: slice) -> list[Texts | str]:
        capacities = Texts.of_capacities(graph.capacities, edges, '"inf"')
        return ['["', names.take(graph.u[edges]), '", "', names.take(graph.v[edges]), '", ', capacities, "]"]

    def rotation(vertices: slice) -> list[Texts | str]:
        return ['"', names.take(vertices), '": [', listed_edges(graph.embedding, vertices, 0, ", "), "]"]

    def point(vertices: slice) -> list[Texts | str]:
        assert graph.coordinates is not None
        x, y = map(Texts.of_floats, graph.coordinates[vertices].T)
        return ['"', names.take(vertices), '": [', x, ", ", y, "]"]

    file.write(f'{{\n "format": "{VERSION}"'.encode())
    for key, vertices in ("source", graph.source), ("sink", graph.sink):
        if terminals := graph.names.take(vertices):
            file.write(f',\n "{key}": {json.dumps(terminals if terminals[1:] else terminals[0])}'.encode())
    section("vertices", "[]", graph.n, lambda vertices: ['"', names.take(vertices), '"'])
    section("edges", "[]", graph.m, edge)
    section("rotation", "{}", graph.n, rotation)
    if graph.coordinates is not None:
        section("coordinates", "{}", graph.n, point)
    file.write(b"\n}\n")
    return []
