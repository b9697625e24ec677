"""GraphML, as NetworkX, OSMnx, igraph, Gephi and yEd write it.

Expat reads it as a stream. An entity declaration is refused, so nothing expands and nothing is fetched.
"""

import re
from typing import BinaryIO
from xml.parsers import expat

import numpy as np

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.arcs import as_undirected
from planarcut.formats.attributes import Record, Records
from planarcut.formats.graph_data import GraphData
from planarcut.formats.options import Options, shown
from planarcut.formats.scan.texts import Texts, batches
from planarcut.graph.planar_graph import PlanarGraph

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_ESCAPES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}


class _Collector:
    """Gathers one top-level graph. The graphs nested in its nodes count as part of it."""

    def __init__(self, wanted: int) -> None:
        self.wanted, self.graphs = wanted, 0
        self.records = Records()
        self.arcs: list[bool] = []
        self.keys: dict[str, str] = {}  # each key's id, with its attribute's name
        self.edge_key: str | None = None  # the name that the open <key> gives edges
        self.directed: list[bool] = []  # the default of each open graph
        self.open: list[tuple[str, Record | None]] = []  # each open element, and the record it is inside
        self.value: tuple[Record, str, int] | None = None  # where the text being read goes, and its depth
        self.pieces: list[str] = []

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self.open and tag != "graphml":
            raise InputError(f"this XML is {shown(tag)}, not GraphML; export the graph as GraphML")
        if len(self.open) > limits.MOST_NESTING:
            raise InputError(f"elements are nested deeper than the limit of {limits.MOST_NESTING}")
        record = self.open[-1][1] if self.open else None
        try:
            if self.value is None:
                record = self._element(tag, given, record)
            elif tag == "Geometry" and record is not None:  # yEd
                record.setdefault("x", given.get("x"))
                record.setdefault("y", given.get("y"))
        except KeyError as error:
            raise InputError(f"<{tag}> has no {error.args[0]}") from None
        self.open.append((tag, record))

    def _element(self, tag: str, given: dict[str, str], record: Record | None) -> Record | None:
        if tag == "data" and record is not None:
            self.value = record, self.keys.get(given["key"], given["key"]), len(self.open)
        elif tag == "key":
            name = self.keys[given["id"]] = given.get("attr.name", given["id"])
            self.edge_key = name if given.get("for", "all") in ("edge", "all") else None
        elif tag == "default" and self.edge_key is not None:
            self.value = self.records.defaults, self.edge_key, len(self.open)
        elif tag == "graph":
            self.graphs += not self.directed
            self.directed.append(given.get("edgedefault", "").strip().lower() == "directed")
        elif self.directed and self.graphs == self.wanted:
            return self._member(tag, given)
        return None

    def _member(self, tag: str, given: dict[str, str]) -> Record | None:
        record: Record = {}
        if tag == "node":
            self.records.ids.append(given["id"])
            self.records.vertices.append(record)
        elif tag == "edge":
            self.records.ends += given["source"], given["target"]
            self.records.edges.append(record)
            self.arcs.append(given.get("directed", str(self.directed[-1])).lower() in ("true", "1"))
            # Hand-written files, and a few libraries, put values on the element itself.
            record.update((k, v) for k, v in given.items() if k not in ("source", "target", "directed", "id"))
        elif tag == "hyperedge":
            raise InputError("a hyperedge joins more than two vertices, and cannot be read")
        return record

    def text(self, piece: str) -> None:
        if self.value is not None and len(self.open) == self.value[2] + 1:
            self.pieces.append(piece)

    def end(self, _: str) -> None:
        tag, _record = self.open.pop()
        if self.value is None:
            if tag == "graph":
                self.directed.pop()
        elif len(self.open) == self.value[2]:
            if text := "".join(self.pieces).strip():
                self.value[0][self.value[1]] = text[: limits.MOST_NUMBER_LENGTH + 1]
            self.value, self.pieces = None, []


def _refuse_entities(*_: object) -> None:
    raise InputError("XML entities and attribute defaults are not read; remove the DOCTYPE")


def read(text: bytes, options: Options) -> GraphData:
    collector = _Collector(options.graph_number or 1)
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = collector.start, collector.end
    parser.CharacterDataHandler = collector.text
    parser.EntityDeclHandler = parser.AttlistDeclHandler = _refuse_entities
    blank_lines = text.count(b"\n", 0, len(text) - len(text := text.lstrip()))
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        cut = ": the file is cut short" if cause in ("no element found", "unclosed token") else ""
        raise InputError(f"line {error.lineno + blank_lines}: not valid XML ({cause}){cut}") from None
    except InputError as error:
        raise InputError(f"line {parser.CurrentLineNumber + blank_lines}: {error}") from None
    if not collector.graphs:
        raise InputError("there is no <graph> in it")
    options.chosen_graph(collector.graphs)
    return as_undirected(collector.records.graph(options), options, np.array(collector.arcs, bool))


def _escape(name: str) -> str:
    if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", name):
        raise InputError(f"XML cannot hold the name {shown(name)}; write JSON instead")
    return name.translate(_ESCAPES)


def write(graph: PlanarGraph, file: BinaryIO) -> list[str]:
    from planarcut.formats.arcs import unmirrored

    names = Texts.of_names(graph.names).escaped(b'&<>"\xef' + bytes(range(32)), _escape)
    keys = [("capacity", "edge"), *([] if graph.coordinates is None else [("x", "node"), ("y", "node")])]
    file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="{_NAMESPACE}">\n'.encode())
    for key, owner in keys:
        file.write(f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="double"/>\n'.encode())
    file.write(b'<graph edgedefault="undirected">\n')
    for vertices in batches(graph.n):
        data: list[Texts | str] = []
        if graph.coordinates is not None:
            x, y = map(Texts.of_floats, graph.coordinates[vertices].T)
            data = ['<data key="x">', x, '</data><data key="y">', y, "</data>"]
        file.write(Texts.rows('<node id="', names.take(vertices), '">', *data, "</node>\n"))
    u, v = unmirrored(graph.u, graph.v)
    for edges in batches(graph.m):
        ends = '<edge source="', names.take(u[edges]), '" target="', names.take(v[edges]), '">'
        capacities = Texts.of_capacities(graph.capacities, edges, "INF")
        file.write(Texts.rows(*ends, '<data key="capacity">', capacities, "</data></edge>\n"))
    file.write(b"</graph>\n</graphml>\n")
    return ["GraphML holds no terminals; .json and .pcg do"] if graph.source or graph.sink else []
