"""The formats: their names, their modules, and how to tell them apart."""

import os
import re
from typing import NamedTuple

from planarcut.errors import InputError
from planarcut.formats import foreign
from planarcut.formats.signs import Sign, first_match

PACKED = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
BINARY_MAGIC = b"\x89planarcut\r\n\x1a\n"


class Format(NamedTuple):
    name: str
    module: str
    extensions: str  # separated by spaces; each is also accepted as the format's name
    options: str = ""  # the format-specific options that it accepts; see CHOICES
    text: bool = True


# The options that only some formats accept, each with the end of the message "a FORMAT file has no ...".
CHOICES = {
    "endpoints": "columns to choose from",
    "names": "attributes on its vertices",
    "vertex_capacity": "attributes on its vertices",
    "header": "heading row",
    "default_capacity": "attribute that an edge could lack",
    "keep": "attributes on its edges",
    "zones": "cells to label",
    "snap": "lines to join",
    "levels": "lines on levels",
}
_EDGES = "capacity default_capacity keep"
_TABLE = f"{_EDGES} endpoints header"
_LAYER = f"{_EDGES} endpoints graph_number snap levels"
_RECORDS = f"{_EDGES} names vertex_capacity"
_FORMATS = [
    Format("json", "graphs.rotation_json", "json"),
    Format("planar", "graphs.dimacs", "planar txt text dimacs gr col"),
    Format("dimacs", "graphs.dimacs", ""),
    Format("max", "graphs.dimacs", "max"),
    Format("binary", "graphs.binary", "pcg bin", text=False),
    Format("csv", "graphs.edge_list", "csv edges el", _TABLE),
    Format("tsv", "graphs.edge_list", "tsv tab", _TABLE),
    Format("edgelist", "graphs.edge_list", "edgelist", _TABLE),
    Format("node-link", "graphs.node_link", "jgf cyjs", f"{_RECORDS} endpoints graph_number"),
    Format("adjacency", "graphs.node_link", "", f"{_RECORDS} endpoints"),
    Format("graphml", "graphs.graphml", "graphml xml", f"{_RECORDS} graph_number"),
    Format("gml", "graphs.gml", "gml", f"{_RECORDS} graph_number"),
    Format("metis", "graphs.metis", "metis graph chaco", "vertex_capacity"),
    Format("mtx", "graphs.matrix_market", "mtx mm"),
    Format("planar_code", "graphs.planar_code", "plc pc planarcode", "graph_number", text=False),
    Format("plantri", "graphs.plantri_ascii", "", "graph_number"),
    Format("planarity", "graphs.planarity_lists", ""),
    Format("obj", "meshes.obj", "obj"),
    Format("off", "meshes.off", "off"),
    Format("ply", "meshes.ply", "ply", text=False),
    Format("tntp", "maps.tntp", "tntp", _EDGES),
    Format("geojson", "maps.layers", "geojson", _LAYER),
    Format("shapefile", "maps.layers", "shp", _LAYER, text=False),
    Format("geopackage", "maps.layers", "gpkg", _LAYER, text=False),
    Format("ascii-grid", "maps.ascii_grid", "asc", "zones"),
    Format("geotiff", "maps.geotiff", "tif tiff", "zones graph_number", text=False),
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
    "edgelist": "write_networkx",
    "graphml": "write",
    "metis": "write",
}

HEAD = 1 << 16  # how much of a text is looked at, after its opening comments
_BINARY_SIGNS = {
    "binary": Sign(b"planarcut", re.escape(BINARY_MAGIC[:10])),
    "planar_code": Sign(b">>", rb">>planar_code"),
    "ply": Sign(b"ply", rb"(?i)ply[ \t]*[\r\n]+(format|comment)"),
    "shapefile": Sign(b"\0", rb"\0\0\x27\x0a"),
    "geopackage": Sign(b"sqlite", rb"SQLite format 3\0"),
    "geotiff": Sign(b"\0", rb"II[*+]\0|MM\0[*+]"),
}
_COMMENTS = rb"(?i)(?:[ \t]*(?:#.*)?\n){0,5000}[ \t]*"
_TEXT_SIGNS = {
    "geojson": Sign(
        b'"feature',
        rb'(?s)\s*\{.{0,4000}?"type"\s*:\s*"FeatureCollection"|\s*\{\s*"type"\s*:\s*"Feature"'
        rb'|\s*\{.{0,20000}?"features"\s*:\s*\[\s*\{.{0,2000}?"(geometry|Feature)"',
    ),
    "tntp": Sign(b"<", rb"(?i)(?:\s*~.*\n){0,200}\s*<(NUMBER OF|FIRST THRU|END OF METADATA|ORIGINAL HEADER)"),
    "ascii-grid": Sign(b"ncols", rb"(?i)(\s*(ncols|nrows|[xy]llc\w+|cellsize|nodata_value)[ \t]+\S+[ \t]*\n){2}"),
    "json": Sign(b"{", rb'\s*\{\s*["}]'),
    "graphml": Sign(b"<", rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|(\w+>\s*<)?[\w:]+\s+[\w:]+=)"),
    "mtx": Sign(b"%matrix", rb"(?i)\s*%%?MatrixMarket"),
    "ply": Sign(b"ply", rb"(?i)\s*ply\s+(format|comment)"),
    "off": Sign(b"off", _COMMENTS + rb"(ST)?C?N?4?n?OFF([ \t]*(#.*)?\n|[ \t]*\d+[ \t]+\d+[ \t]+\d+\s| BINARY)"),
    "planarity": Sign(b"=", _COMMENTS + rb"N[ \t]*=[ \t]*\d+[ \t]*\n"),
    "gml": Sign(b"graph", _COMMENTS + rb'(\w+\s+("[^"]*"|[\d.]+)\s+){0,20}graph\s*\['),
}
DIMACS_HEADER = rb"(?mi)^[ \t]*p[ \t]+([a-z][\w-]*)[ \t]+(\d{1,30})\b(?:[ \t]+(\d{1,30})\b)?(.*)"
_PROBLEMS = b"planar max sp cut edge edges col tw td tdp tww cep ds vc min asn cnf wcnf"
_PLANTRI = _COMMENTS + rb"(\d{1,3})[ \t]+((?:[A-\x7f]*,[ \t]?)+[A-\x7f]*)[ \t]*\n"


def format_named(name: str) -> Format:
    try:
        return _BY_NAME[name.lower().replace("-", "_")]
    except KeyError:
        raise InputError(f"{name!r} is not a format; choose from {', '.join(READABLE)}") from None


def extension_of(path: str | os.PathLike[str]) -> str:
    """Return a file's extension without its dot, ignoring a final .gz, .bz2 or .xz."""
    stem, extension = os.path.splitext(os.fspath(path).lower())
    return (os.path.splitext(stem)[1] if extension in PACKED else extension)[1:]


def format_of_path(path: str | os.PathLike[str]) -> Format | None:
    return _BY_EXTENSION.get(extension_of(path))


def format_to_write(path: str | os.PathLike[str], name: str | None = None) -> Format:
    """Return the named format, else the extension's, else JSON. Refuse a known format that we cannot write."""
    chosen = format_of_path(path) if name is None else format_named(name)
    unwritten = extension_of(path) in foreign.unwritten_extensions() if chosen is None else chosen.name not in WRITABLE
    if unwritten:
        what = f"the .{extension_of(path)} format is not written" if chosen is None else f"{chosen.name} is only read"
        raise InputError(f"cannot write {os.fspath(path)}: {what}; choose from {', '.join(WRITABLE)}")
    return chosen or _BY_NAME["json"]


def recognise_bytes(data: bytes) -> Format | None:
    foreign.refuse_by_content(data[:200], foreign.BINARY)
    return None if (name := first_match(_BINARY_SIGNS, data[:200])) is None else format_named(name)


def recognise_text(text: bytes) -> Format | None:
    """Return the format that a text's opening identifies, or None. Edge lists and METIS files have no signature."""
    body = re.search(rb"(?mi)^[ \t]*[^c%#\s]", text[: 16 * HEAD])
    head = text[: HEAD + (body.start() if body else 0)]
    foreign.refuse_by_content(head, foreign.TEXT)
    if (name := first_match(_TEXT_SIGNS, head)) is not None:
        return format_named(name)
    lowered = head.lower()
    header = b"p" in lowered and re.search(DIMACS_HEADER, head)
    # Further down an edge list, "p max 3" could be an edge between two vertices of those names.
    if header and body and header[1].lower() in _PROBLEMS.split() and (header[3] or header.start() == body.start()):
        return _BY_NAME["dimacs"]
    # An unknown DIMACS problem is recognised by the lines after its header, so that the reader can name it in its
    # error.
    if (
        header
        and body
        and header.start() == body.start()
        and re.match(rb"\n(c.*\n|\n){0,200}[aenv]([ \t]+\d+){2}", head[header.end() :])
    ):
        return _BY_NAME["dimacs"]
    if b"," in head and (code := re.match(_PLANTRI, head)) and code[2].count(b",") + 1 == int(code[1]):
        return _BY_NAME["plantri"]
    if (
        b"v" in lowered
        and re.search(rb"\n[ \t]*v([ \t]+[-+.\d][-+.,\de]*){3}", b"\n" + lowered)
        and (len(text) > len(head) or re.search(rb"\n[ \t]*[fl][ \t]+-?\d", lowered))
    ):
        return _BY_NAME["obj"]
    return None
