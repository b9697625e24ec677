"""DIMACS and related formats: `p planar`, `p max`, `p sp`, `p cut`, `p edge`, and the bare pairs of PACE's `p tw`.

Vertices are named by their numbers as written, unless `x name` lines name them. `p planar` is our own format, and its
edges are read exactly as listed. The others count from 0 if they mention a vertex 0, and follow the rules for arcs and
for edges listed in both directions. `p cut`, from benchmarks for the global minimum cut, writes undirected edges as `a`
lines.
"""

import re
from itertools import pairwise
from typing import BinaryIO

import numpy as np

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.assembly.arcs import drop_mirrors
from planarcut.formats.assembly.direction import as_arcs, settle_direction
from planarcut.formats.assembly.rotations import listed_edges, rotation_of_edges
from planarcut.formats.assembly.stored import ON_VERTICES, Storage, losses, placed_vertices, write_old_names
from planarcut.formats.catalog import DIMACS_HEADER
from planarcut.formats.graph_data import GraphData, placed_points
from planarcut.formats.options import Options, shown
from planarcut.formats.scan.texts import Texts, batches
from planarcut.formats.text.decoding import line_at
from planarcut.formats.text.dimacs_lines import DimacsLines
from planarcut.formats.text.rows import locating
from planarcut.formats.text.scanner import gathered, gathered_capacities
from planarcut.graph.base import BaseGraph
from planarcut.graph.names import NumberedNames
from planarcut.support.threads import thread_count, thread_map

SHARE = 1 << 22  # the fewest bytes that are worth a thread
_DIRECTED = "max", "sp"
_UNDIRECTED = "edge", "edges", "col", "tw", "td", "tdp", "tww", "cep", "ds", "vc"
_WITH_A_LINES = *_DIRECTED, "cut"
_ADVICE = {
    "min": "Save its 'a' lines as a table under the heading 'a from to lower capacity cost'",
    "asn": "Save its 'a' lines as a table under the heading 'a from to cost'",
    "cnf": "It is a formula, not a graph",
    "wcnf": "It is a formula, not a graph",
}


def read(text: bytes, options: Options) -> GraphData:
    problem, n, declared, body = _header(text)
    parts = _scan(text, body, n, problem, options.threads)
    tail = gathered(*[part.tail for part in parts])
    found, what = len(tail) // 2, "arcs" if problem in _DIRECTED else "edges"
    limits.check_complete(declared or 0, found, what)
    limits.check_unused(n, found)
    base = 1
    if (zero_at := max(part.zero_at for part in parts)) >= 0:
        base = 0
    placed = gathered(*[part.placed for part in parts])
    others = [at for part in parts for at in part.others]
    extras = [at for at in others if text[at] in b"xX"] if problem == "planar" else []
    source, sink = _terminals(text, [at for at in others if text[at] not in b"xX" or not extras], problem, n, base)
    if base == 0 and max(tail.max(initial=0), placed.max(initial=0)) == n:
        raise InputError(
            f"line {line_at(text, zero_at)} names vertex 0 and another names vertex {n}, but the header "
            f"declares only {n} vertices. Count from 0 or from 1"
        )
    tail -= base
    graph = GraphData(NumberedNames(n, base), tail, gathered_capacities(parts), source=source, sink=sink)
    graph.format = "planar" if problem == "planar" else "dimacs"
    _check_weighted(text, parts, found, problem, options)
    points = gathered(*[part.points for part in parts]).reshape(-1, 2)
    graph.coordinates = placed_points(graph.names, placed - base, points, None if extras else options.notes)
    if len(owners := gathered(*[part.owners for part in parts])):
        degrees, entries = gathered(*[p.degrees for p in parts]), gathered(*[p.entries for p in parts])
        graph.rotation = rotation_of_edges(graph, owners - 1, degrees, entries, 1)
    if extras:
        from planarcut.formats.graphs import planar_extras

        graph = planar_extras.read(text, extras, graph, options)
    elif problem in _DIRECTED or (problem != "planar" and options.undirected is not None):
        graph = settle_direction(graph, options, True)
    elif problem != "planar":
        graph = drop_mirrors(graph, options, "To make one edge of each pair, give --undirected max, min or sum")
    if declared is not None and found > declared and graph.m != declared:
        options.notes.append(f"the header declares {declared:,} {what}, but there are {found:,}; all are read")
    return graph


def _header(text: bytes) -> tuple[str, int, int | None, int]:
    """Return the problem, the numbers of vertices and of edges, and where the next line starts."""
    header = re.search(DIMACS_HEADER, text)
    early = re.search(rb"(?mi)^[ \t]*([aenrv][ \t]*)?\d+[ \t]+[\dst]", text[: header.start()] if header else b"")
    if header is None or early:
        where = f"before line {line_at(text, early.start())}" if early else "in the file"
        raise InputError(f"there is no header like 'p planar VERTICES EDGES' {where}")
    problem, place = header[1].decode().lower(), f"line {line_at(text, header.start())}"
    if problem not in ("planar", *_WITH_A_LINES, *_UNDIRECTED):
        advice = _ADVICE.get(problem, "Use p planar, max, sp, cut, edge or tw")
        raise InputError(f"{place}: the DIMACS problem 'p {problem:.20}' is not read. {advice}")
    if not re.match(rb"([ \t]+\d+)*[ \t]*($|[#%]|c\b)", header[4][:200]):
        raise InputError(f"{place}: expected 'p {problem} VERTICES EDGES', found {shown(header[0])}")
    n, declared = int(header[2]), int(header[3]) if header[3] else None
    limits.check_count(n, "vertices")
    limits.check_count(declared or 0, "edges")
    return problem, n, declared, header.end() + 1


def _scan(text: bytes, start: int, n: int, problem: str, threads: int | None) -> list[DimacsLines]:
    count = max(1, min(thread_count(threads), len(text) // SHARE, 8))
    cuts = [
        text.index(b"\n", start + (len(text) - start) * k // count) + 1 for k in range(1, count) if start < len(text)
    ]

    def scan(span: tuple[int, int]) -> DimacsLines:
        lines = DimacsLines(text, n, ord("a" if problem in _WITH_A_LINES else "e"), problem == "planar")
        with locating(lines):
            lines.scan(*span)
        return lines

    return thread_map(scan, list(pairwise([start, *cuts, len(text)])), count)


def _terminals(
    text: bytes, starts: list[int], problem: str, n: int, base: int
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Read the terminals from the `n` lines. Undirected problems may have other `n`, `d` and `x` lines: skip those."""
    found: dict[bytes, dict[int, None]] = {b"s": {}, b"t": {}}
    for at in starts:
        line = text[at : text.index(b"\n", at)]
        terminal = re.match(rb"(?i)n\s+(\d{1,10})\s+([st])\s*($|[#%]|c\b)", line)
        if terminal and base <= int(terminal[1]) < n + base:
            found[terminal[2].lower()][int(terminal[1]) - base] = None
        elif terminal or problem not in _UNDIRECTED:
            raise InputError(
                f"line {line_at(text, at)}: expected 'n VERTEX s' or 'n VERTEX t' with a vertex from {base} "
                f"to {n - 1 + base}, found {shown(line)}"
            )
    return tuple(found[b"s"]), tuple(found[b"t"])


def _check_weighted(text: bytes, parts: list[DimacsLines], edges: int, problem: str, options: Options) -> None:
    missing = sum(part.unweighted for part in parts)
    if missing and (problem in _DIRECTED or missing < edges):
        line = line_at(text, max(part.unweighted_at for part in parts))
        if problem in _DIRECTED:
            raise InputError(f"line {line}: the arc has no capacity; expected 'a U V CAPACITY'")
        options.notes.append(f"line {line}: an edge with no capacity counts as 1 ({missing:,} in all)")


def write(graph: BaseGraph, file: BinaryIO, stored: Storage) -> list[str]:
    _write_head(graph, file, f"p planar {graph.n} {graph.m}")
    notes = write_old_names(graph, file, "c") if stored.version == 1 else []
    if stored.version > 1:
        from planarcut.formats.graphs import planar_extras

        planar_extras.write(graph, stored, file)
    for edges in batches(graph.m):
        u, v = Texts.of_decimals(graph.u[edges] + 1), Texts.of_decimals(graph.v[edges] + 1)
        file.write(Texts.rows("e ", u, " ", v, " ", Texts.of_capacities(graph.capacities, edges), "\n"))
    if (embedding := stored.embedding) is not None:
        for vertices in batches(graph.n):
            file.write(Texts.rows("r ", _numbers(vertices), " ", listed_edges(embedding, vertices, 1, " "), "\n"))
    if graph.coordinates is not None:
        for rows in batches(len(placed := placed_vertices(graph))):
            x, y = map(Texts.of_floats, graph.coordinates[placed[rows]].T)
            file.write(Texts.rows("v ", Texts.of_decimals(placed[rows] + 1), " ", x, " ", y, "\n"))
    return notes


def write_max(graph: BaseGraph, file: BinaryIO) -> list[str]:
    """Write arcs, as general solvers take them: two for an edge that is open both ways."""
    arcs = as_arcs(GraphData.of(graph))
    _write_head(graph, file, f"p max {graph.n} {arcs.m}")
    notes = write_old_names(graph, file, "c")
    for rows in batches(arcs.m):
        u, v = Texts.of_decimals(arcs.u[rows] + 1), Texts.of_decimals(arcs.v[rows] + 1)
        file.write(Texts.rows("a ", u, " ", v, " ", Texts.of_capacities(arcs.capacities, rows), "\n"))
    if graph.directed and arcs.m > graph.m:
        notes.append("an edge that is open both ways is now two arcs, so the edges have new numbers")
    if len(graph.source) != 1 or len(graph.sink) != 1:
        notes.append("other programs expect one source and one sink in this format, as 'n 1 s' and 'n 2 t'")
    return notes + losses(graph, "the max format", "embedding", "coordinates", *ON_VERTICES)


def _numbers(vertices: slice) -> Texts:
    return Texts.of_decimals(np.arange(vertices.start, vertices.stop) + 1)


def _write_head(graph: BaseGraph, file: BinaryIO, header: str) -> None:
    lines = [header, *(f"n {v + 1} s" for v in graph.source), *(f"n {v + 1} t" for v in graph.sink), ""]
    file.write("\n".join(lines).encode())
