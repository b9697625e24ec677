"""CSV, TSV and blank-separated edge lists: one edge a row, with or without a header."""

import re
import unicodedata
from typing import BinaryIO

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.arcs import as_undirected, unmirrored
from planarcut.formats.attributes import SAMPLE, Records, choose_capacity, find_name, is_identifier, is_number
from planarcut.formats.graph_data import GraphData, unit_capacities
from planarcut.formats.local_numbers import with_points
from planarcut.formats.options import CapacityChoiceError, Options, shown
from planarcut.formats.scan.rows import Rows
from planarcut.formats.scan.texts import Texts, as_names, batches
from planarcut.formats.table_layout import Layout, find_layout
from planarcut.graph.capacities import Capacities
from planarcut.graph.names import Names, NumberedNames
from planarcut.graph.planar_graph import PlanarGraph

_STRAY_ENDING = re.compile(r"(?m)\.0?$")
_FORMULA = r"'*[=+\-@\t\r]"  # a spreadsheet would run a cell that starts so, unless an apostrophe comes first
_WITH_DICT = re.compile(r"(\([^()]*\)|[^#\s,]+)[\s,]+(\([^()]*\)|[^\s,]+)[\s,]+\{('.*|)\}")
_DICT_ITEM = re.compile(r"'([^']*)': (?:np\.\w+\()?('[^']*'|[^,)]*)")


def read(text: bytes, options: Options) -> GraphData:
    if any(_WITH_DICT.fullmatch(line.strip()) for line in text[:4000].decode(errors="ignore").split("\n")):
        return _read_with_dicts(text, options)
    layout = find_layout(text, options)
    rows = _edge_rows(text, layout, options)
    cells = rows.cells.take(np.add.outer(rows.first, layout.ends).ravel())
    table, tail = cells.numbered()
    texts = Texts.packed(*table.packed())
    if re.search(rb"'[=+\-@\t]", texts.blob):
        table, same = texts.escaped(b"'", _unguarded).numbered()
        texts, tail = Texts.packed(*table.packed()), same[tail]
    names = as_names(texts)
    graph = GraphData(names, tail, _capacities(rows, layout, options))
    graph.format = "tsv" if layout.separator == "\t" else "csv"
    _note_lookalikes(names, texts, options)
    directed = np.zeros(len(rows), bool)
    if (kind := find_name("type", layout.columns)) is not None:  # as Gephi marks arcs
        table, kinds = rows.column(layout.columns.index(kind)).numbered()
        directed = np.array([word.lower() == "directed" for word in Texts.packed(*table.packed())], bool)[kinds]
    return as_undirected(graph, options, directed)


def _read_with_dicts(text: bytes, options: Options) -> GraphData:
    """Read `u v {'weight': 3}` lines, which NetworkX writes by default."""
    records = Records()
    for number, line in enumerate(text.decode().split("\n"), 1):
        if match := _WITH_DICT.fullmatch(line := line.strip()):
            records.ends += match[1], match[2]
            items = _DICT_ITEM.findall(re.sub(r"\{[^{}]*\}", "None", match[3]))
            records.edges.append({key: value.strip("' ") for key, value in items})
        elif line and not line.startswith("#"):
            raise InputError(f"line {number}: expected \"U V {{'weight': 1}}\", found {shown(line)}")
    return as_undirected(records.graph(options), options)


def _edge_rows(text: bytes, layout: Layout, options: Options) -> Rows:
    """Split the body, drop its blank rows and comments, and refuse a row that does not fit the columns."""
    blanks, width = layout.separator == " ", len(layout.columns)
    rows = Rows.split(text, layout.separator, "#" if blanks else "", start=layout.start, quotes=True)
    filled = np.append(0, np.cumsum(rows.cells.end > rows.cells.start))
    rows = rows.take(filled[rows.first + rows.width] > filled[rows.first])
    letters = np.frombuffer(rows.cells.blob, np.uint8)
    marked = letters[rows.cells.start[rows.first]] == ord("#")
    if marked.any():  # a cell in quotes is a name, whatever it starts with
        raw = np.frombuffer(text, np.uint8)
        marked &= raw[np.append(0, np.flatnonzero(raw == ord("\n")) + 1)[rows.line - 1]] != ord('"')
        whole = marked & (rows.width > max(layout.ends))
        if whole.any() and (letters[rows.column(layout.ends[1]).start][rows.width > layout.ends[1]] == ord("#")).any():
            marked &= ~whole  # names start with # here
        elif whole.any():
            options.notes.append(f"{rows.place(int(whole.argmax()))} starts with #, and is skipped as a comment")
        rows = rows.take(~marked)
    if not len(rows) and not layout.headed:
        raise InputError("there are no edges in it")
    surplus = filled[rows.first + rows.width] > filled[rows.first + np.minimum(rows.width, width)]
    advice = "If it is METIS, give --from metis" if blanks else "Quote any cell that holds the separator"
    rows.require(~surplus, f"there are more cells than the {width} columns. {advice}")
    if blanks:
        rows.require(rows.width == width, f"there are fewer cells than the {width} columns. {advice}")
    for end in layout.ends:
        cells = rows.column(end)
        rows.require(cells.end > cells.start, f"column {shown(layout.columns[end])} is empty, so an end is missing")
    return rows


def _capacities(rows: Rows, layout: Layout, options: Options) -> Capacities:
    others = {name: k for k, name in enumerate(layout.columns) if k not in layout.ends}
    some = rows.take(slice(None, None, len(rows) // SAMPLE + 1))
    samples = {name: list(some.column(k)) for name, k in others.items()}
    sole = next(iter(others)) if len(others) == 1 and options.capacity is None else None
    if not len(rows) or (not layout.headed and options.capacity is None and not others):
        name = None
    elif sole is not None and not layout.headed:
        name = sole
    elif not layout.headed and options.capacity not in ("unit", None, *others):
        raise InputError(
            f"there is no header, so give --capacity a column's number, not {shown(options.capacity or '')}"
        )
    else:
        try:
            name = choose_capacity(samples, options, "column")
        except CapacityChoiceError:
            if sole is None or is_identifier(sole) or not all(map(is_number, filter(None, samples[sole]))):
                raise
            options.notes.append(f"capacities are from {shown(sole)}, the only other column")
            name = sole
    if name is None:
        return unit_capacities(len(rows))
    cells = with_points(rows.column(others[name]), layout.separator, rows.place, options)
    return cells.capacities(lambda row: f"{rows.place(row)}, column {shown(name)}")


def _note_lookalikes(names: Names, texts: Texts, options: Options) -> None:
    """Names match as text, so a slip in one cell splits a vertex in two: Mill, mill., or a data frame's 7.0."""
    folded = _STRAY_ENDING.sub("", unicodedata.normalize("NFKC", text := texts.blob.decode()).casefold())
    if folded == text:
        return
    first: dict[str, int] = {}
    keys = folded.split("\n")[:-1]
    if len(keys) != len(names):  # some name holds a line break
        keys = [_STRAY_ENDING.sub("", unicodedata.normalize("NFKC", name).casefold()) for name in texts]
    for vertex, key in enumerate(keys):
        if (other := first.setdefault(key, vertex)) != vertex:
            options.notes.append(f"{shown(names[vertex])} and {shown(names[other])} are different vertices")
            return


def _unguarded(cell: str) -> str:
    return cell[1:] if re.match("'" + _FORMULA, cell) else cell


def _guarded(name: str) -> str:
    if re.match(_FORMULA, name):
        name = "'" + name
    return '"' + name.replace('"', '""') + '"'


def write(graph: PlanarGraph, file: BinaryIO, separator: str = ",") -> list[str]:
    names = Texts.of_names(graph.names)
    used = np.flatnonzero(np.diff(graph.embedding.first))
    if not isinstance(graph.names, NumberedNames):
        if (names.start == names.end)[used].any() or len(names.holding(b"\0\r")):
            raise InputError("a table cannot hold a name that is empty or has a NUL or CR in it; write JSON")
        names = names.escaped(b"\"',;|# \t\n=+-@", _guarded)
    file.write(f"source{separator}target{separator}capacity\n".encode())
    u, v = unmirrored(graph.u, graph.v)
    for edges in batches(graph.m):
        capacities = Texts.of_capacities(graph.capacities, edges)
        file.write(Texts.rows(names.take(u[edges]), separator, names.take(v[edges]), separator, capacities, "\n"))
    held = {"isolated vertices": len(used) < graph.n, "terminals": graph.source or graph.sink}
    lost = [what for what, there in {**held, "coordinates": graph.coordinates is not None}.items() if there]
    return [f"an edge list holds no {' or '.join(lost)}; .json and .pcg do"] if lost else []


def write_tabs(graph: PlanarGraph, file: BinaryIO) -> list[str]:
    return write(graph, file, "\t")
