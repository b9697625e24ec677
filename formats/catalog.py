"""The formats: their names, their modules, and how to tell them apart."""

import os
import re
from typing import NamedTuple

from planarcut.errors import InputError

PACKED = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
BINARY_MAGIC = b"\x89planarcut\r\n\x1a\n"


class Format(NamedTuple):
    name: str
    module: str
    extensions: str  # each also serves as a name
    options: str = ""  # which of capacity, endpoints, undirected and graph_number mean something here
    text: bool = True


_ATTRIBUTES = "capacity endpoints undirected"
_FORMATS = [
    Format("json", "rotation_json", "json", "undirected"),
    Format("planar", "dimacs", "planar txt text dimacs gr col", "undirected"),
    Format("dimacs", "dimacs", "", "undirected"),
    Format("max", "dimacs", "max", "undirected"),
    Format("binary", "binary", "pcg bin", text=False),
    Format("csv", "edge_list", "csv edges edgelist el", _ATTRIBUTES),
    Format("tsv", "edge_list", "tsv tab", _ATTRIBUTES),
    Format("node-link", "node_link", "", _ATTRIBUTES),
    Format("adjacency", "node_link", "", _ATTRIBUTES),
    Format("graphml", "graphml", "graphml xml", "capacity undirected graph_number"),
    Format("gml", "gml", "gml", "capacity undirected graph_number"),
    Format("metis", "metis", "metis graph chaco"),
    Format("mtx", "matrix_market", "mtx", "undirected"),
    Format("planar_code", "planar_code", "plc pc planarcode", "graph_number", text=False),
    Format("obj", "obj", "obj"),
    Format("off", "off", "off"),
    Format("ply", "ply", "ply", text=False),
]
_BY_EXTENSION = {extension: each for each in _FORMATS for extension in each.extensions.split()}
_BY_NAME = _BY_EXTENSION | {each.name.replace("-", "_"): each for each in _FORMATS}

READABLE = tuple(each.name for each in _FORMATS)
WRITABLE = {  # with the function that writes each
    "json": "write",
    "planar": "write",
    "dimacs": "write",
    "max": "write_max",
    "binary": "write",
    "csv": "write",
    "tsv": "write_tabs",
    "graphml": "write",
}

HEAD = 1 << 20  # how much of a text is looked at
_BINARY_SIGNS = {
    "binary": re.escape(BINARY_MAGIC[:10]),
    "planar_code": rb">>planar_code",
    "ply": rb"(?i)ply[ \t]*[\r\n]+(format|comment)",
}
_COMMENTS = rb"(?:[ \t]*(?:#.*)?\n){0,5000}[ \t]*"
_TEXT_SIGNS = {
    "json": rb'\s*\{\s*["}]',
    "graphml": rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "mtx": rb"(?i)\s*%%?MatrixMarket",
    "ply": rb"(?i)\s*ply\s+(format|comment)",
    "off": rb"(?i)" + _COMMENTS + rb"(ST)?C?N?4?n?OFF([ \t]*(#.*)?\n|[ \t]*\d+[ \t]+\d+[ \t]+\d+\s| BINARY)",
    "gml": rb"(?i)" + _COMMENTS + rb'(\w+\s+("[^"]*"|[\d.]+)\s+){0,20}graph\s*\[',
}
DIMACS_HEADER = rb"(?mi)^[ \t]*p[ \t]+([a-z][\w-]*)[ \t]+(\d{1,30})\b(?:[ \t]+(\d{1,30})\b)?(.*)"
_PROBLEMS = b"planar max sp edge edges col tw td tdp tww cep ds vc min asn cnf"
_OTHERS = {
    "Graphviz DOT": rb"(?i)\s*(strict\s+)?(di)?graph\b[^\n\[,;]{0,200}\s{0,9}\{",
    "Pajek": rb"(?i)\s*\*(vertices|network)\b",
    "LEDA": _COMMENTS + rb"LEDA\.GRAPH",
    "STL": rb"solid\b.*\n\s*facet",
    "SteinLib": rb"(?i)33D32945|SECTION\s+(Graph|Comment)\b",
    "graph6, sparse6 or edge_code": rb">>\w+<<",
}


def format_named(name: str) -> Format:
    try:
        return _BY_NAME[name.lower().replace("-", "_")]
    except KeyError:
        raise InputError(f"{name!r} is not a format; choose from {', '.join(READABLE)}") from None


def format_of_path(path: str | os.PathLike[str]) -> Format | None:
    stem, extension = os.path.splitext(os.fspath(path).lower())
    if extension in PACKED:
        extension = os.path.splitext(stem)[1]
    return _BY_EXTENSION.get(extension[1:])


def recognise_bytes(data: bytes) -> Format | None:
    return next((_BY_NAME[name] for name, sign in _BINARY_SIGNS.items() if re.match(sign, data[:200])), None)


def recognise_text(text: bytes) -> Format | None:
    """Return the format that a text declares. Edge lists and METIS files declare nothing."""
    head = text[:HEAD]
    for name, sign in _TEXT_SIGNS.items():
        if re.match(sign, head):
            return _BY_NAME[name]
    header = re.search(DIMACS_HEADER, head)
    # Further down an edge list, "p max 3" could be an edge between two vertices of those names.
    if (
        header
        and header[1].lower() in _PROBLEMS.split()
        and (header[3] or not re.search(rb"(?mi)^[ \t]*[^c%#\s]", head[: header.start()]))
    ):
        return _BY_NAME["dimacs"]
    if re.search(rb"(?mi)^[ \t]*v([ \t]+[-+.\d][-+.,\de]*){3}", head) and (
        len(text) > HEAD or re.search(rb"(?mi)^[ \t]*[fl][ \t]+-?\d", head)
    ):
        return _BY_NAME["obj"]
    for name, sign in _OTHERS.items():
        if re.match(sign, head):
            raise InputError(f"it is in {name} format, which is not read; export it as GraphML or CSV")
    return None
