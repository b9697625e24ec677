"""METIS and Chaco: after `N M [FORMAT [WEIGHTS]]`, line i lists the neighbours of vertex i, from 1.

FORMAT's three digits say whether a line has the vertex's size, its weights, and a weight after each neighbour.
A blank line is a vertex with no neighbours.

METIS and KaHIP take only a simple undirected graph with an edge or more. Its weights must be whole and positive, and
their usual builds add them up in 32 bits. The writer makes it so, and says what that changed.
"""

import math
import re
from typing import BinaryIO

import numpy as np

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.assembly.amounts import vertex_amounts, vertex_capacities
from planarcut.formats.assembly.arcs import from_neighbours
from planarcut.formats.assembly.stored import ON_VERTICES, losses, scattered, write_old_names
from planarcut.formats.assembly.vertices import amount_attribute
from planarcut.formats.graph_data import GraphData, unit_capacities
from planarcut.formats.options import AMOUNTS, Options
from planarcut.formats.scan.texts import Texts, batches
from planarcut.formats.text.rows import Rows
from planarcut.graph.base import BaseGraph
from planarcut.graph.capacities import INFINITE
from planarcut.graph.names import NumberedNames
from planarcut.support.arrays import Array

MOST_WEIGHT = (1 << 30) - 1  # of all the edges together, as each is listed twice
UNLIMITED = 10  # an unlimited edge weighs this many times the heaviest other one
MOST_CAPACITY = 1e300  # sums of greater ones could overflow a float

_FIRST_LINE = re.compile(rb"(?m)^[ \t]*[^%#\s].*")
_HEADER = re.compile(rb"\s*(\d{1,30})\s+(\d{1,30})(?:\s+([01]{1,3})(?:\s+(\d{1,6}))?)?\s*(%.*)?")


def _header(text: bytes) -> tuple[int, int, int, bool, int] | None:
    """Parse the header, or return None.

    Return n, m, how many numbers precede the neighbours on each line, whether edges have weights, and where the body
    starts.
    """
    line = _FIRST_LINE.search(text)
    header = line and _HEADER.fullmatch(line[0][:1000])
    if not line or not header:
        return None
    sized, weighted, edges_weighted = (digit == "1" for digit in (header[3] or b"").decode().zfill(3))
    return (
        int(header[1]),
        int(header[2]),
        sized + weighted * (int(header[4] or 1) or 1),
        edges_weighted,
        line.end() + 1,
    )


def resembles(text: bytes, suggested: bool, options: Options) -> bool:
    """Whether a text with no signature is METIS. Unless its extension `suggested` so, it must parse as METIS."""
    header = _header(text)
    if header is None or options.endpoints is not None or options.header is not None:
        return False
    if not suggested and 2 * header[0] + 1000 < text.count(b"\n") - text.count(b"%"):
        return False
    try:
        return suggested or (header[0] <= text.count(b"\n") and read(text, Options()).m == header[1] > 0)
    except InputError:
        return False


def read(text: bytes, options: Options) -> GraphData:
    header = _header(text)
    if header is None:
        raise InputError("expected a METIS header, 'VERTICES EDGES [FORMAT]', on the first line")
    n, m, skip, weighted, body = header
    limits.check_count(n, "vertices")
    limits.check_count(m, "edges")
    limits.check_unused(n, min(m, len(text)))
    rows = Rows.split(text, comment="%", start=body, keep_blank=True)
    if np.count_nonzero(rows.width) == n:
        rows = rows.take(rows.width > 0)
    extra = rows.take(slice(n, None))
    extra.require(extra.width == 0, f"the METIS header declares only {n:,} vertices. For an edge list give --from csv")
    rows, step = rows.take(slice(n)), 1 + weighted
    degrees = np.maximum(rows.width - skip, 0) // step
    if len(rows) < n and degrees.sum() < 2 * m:  # editors drop blank lines at the end
        limits.check_complete(n, len(rows), "vertices")
    rows.require(
        (rows.width == skip + step * degrees) | (rows.width == 0),
        f"expected {skip} vertex weights, then {'pairs of neighbour and weight' if weighted else 'neighbours'}",
    )
    cells, place = rows.spread(skip, degrees, step)
    other = cells.indices(place, 1, n)
    owner = np.repeat(np.arange(len(rows)), degrees)
    capacities = rows.spread(skip + 1, degrees, 2)[0].capacities(place) if weighted else unit_capacities(len(other))
    graph, _ = from_neighbours(NumberedNames(n, 1), owner, other, capacities)
    for role in AMOUNTS:
        if amount_attribute(role, ["weight"] * (skip == 1), options):
            setattr(graph, role, scattered(vertex_amounts(rows.column(0), rows.place)[0], np.arange(len(rows)), n, 0))
    if options.vertex_capacity is not None:
        if options.vertex_capacity != "weight" or skip != 1:
            raise InputError("--vertex-capacity must be 'weight' here, in a file with one weight for each vertex")
        weights = vertex_capacities(rows.column(0), rows.place)
        graph.vertex_capacities = scattered(weights, np.arange(len(rows)), n, INFINITE)
    elif skip == 1 and not graph.has_amounts:
        options.notes.append("the vertices' weights are ignored. To make them limits, give --vertex-capacity weight")
    if m != 2 * graph.m:  # some writers count both directions
        limits.check_complete(m, graph.m, "edges")
    if graph.m != m:
        options.notes.append(f"the header declares {m:,} edges, but there are {graph.m:,}; all are read")
    return graph


def write(graph: BaseGraph, file: BinaryIO) -> list[str]:
    """Write one edge for each pair of neighbours. It weighs the sum of all the capacities between them."""
    edges = np.flatnonzero(graph.u != graph.v)
    if not len(edges):
        raise InputError("METIS and KaHIP take no graph without an edge between two vertices; write .json")
    low, high = np.sort(graph.tail.reshape(-1, 2)[edges].astype(np.int64), 1).T
    pairs, pair = np.unique(low * graph.n + high, return_inverse=True)
    directions = [each.take(edges).as_floats() for each in (graph.capacities, graph.reverse) if each is not None]
    amounts = np.concatenate(directions)
    if amounts[np.isfinite(amounts)].max(initial=0) > MOST_CAPACITY:
        raise InputError(f"a capacity above {MOST_CAPACITY:g} makes no METIS weight; scale it down, or make it inf")
    weights, notes = _whole_weights(np.bincount(np.tile(pair, len(directions)), amounts))
    weighted = bool((weights != 1).any())

    notes += write_old_names(graph, file, "%")
    file.write(f"{graph.n} {len(pairs)}{' 1' * weighted}\n".encode())
    owner, other = np.concatenate([np.divmod(pairs, graph.n)[::-1], np.divmod(pairs, graph.n)], 1)
    order, first = np.argsort(owner, kind="stable"), np.append(0, np.cumsum(np.bincount(owner, minlength=graph.n)))
    for vertices in batches(graph.n):
        bounds = first[vertices.start : vertices.stop + 1]
        listed = order[bounds[0] : bounds[-1]]
        cells = Texts.of_decimals(other[listed] + 1)
        if weighted:
            cells = Texts.joined(cells, " ", Texts.of_decimals(weights[listed % len(pairs)]))
        file.write(Texts.rows(cells.grouped(bounds - bounds[0], " "), "\n"))

    if graph.directed:
        notes.append("a METIS graph is undirected, so an edge weighs the sum of its two directions")
    if merged := len(edges) - len(pairs):
        notes.append(f"edges between the same two vertices are merged and their weights added ({merged:,} fewer)")
    if loops := graph.m - len(edges):
        notes.append(f"a METIS graph has no loops, so they are left out ({loops:,} in all)")
    return notes + losses(graph, "a METIS graph", "embedding", "terminals", "coordinates", *ON_VERTICES)


def _whole_weights(capacities: Array) -> tuple[Array, list[str]]:
    """Scale capacities by a power of ten and round them. Return the weights, and a note for each kind of change."""
    unlimited, notes = np.isinf(capacities), []
    heaviest = capacities[~unlimited].max(initial=0)
    capacities = np.where(unlimited, UNLIMITED * heaviest or 1, capacities)
    lightest = capacities[capacities > 0].min(initial=math.inf)
    room, top = MOST_WEIGHT - len(capacities), max(capacities.max(), 1e-290)  # rounding adds at most 1 to each
    most = math.floor(math.log10(room / max((capacities / top).sum(), 1)) - math.log10(top))
    for power in range(min(most, 0), most + 1):  # the least that makes them whole, or else the greatest that fits
        scaled = capacities * 10.0**power
        is_whole = np.allclose(scaled, scaled.round(), rtol=1e-13, atol=0)
        if is_whole and (capacities.all() or lightest * 10.0**power > 1.5):  # a closed edge will weigh 1
            break
    if power or not is_whole:
        steps = [f"multiplied by 1e{power}"] * bool(power) + ["rounded"] * (not is_whole)
        notes.append(f"METIS takes whole weights with a sum of 32 bits, so the capacities are {' and '.join(steps)}")
    weights = np.maximum(scaled.round(), 1).astype(np.int64)
    if raised := np.count_nonzero(scaled.round() == 0):
        notes.append(f"METIS takes no weight of 0, so those become 1 ({raised:,} in all)")
    if unlimited.any():
        notes.append(f"METIS takes no unlimited weight, so those become {weights.max():,} ({unlimited.sum():,} in all)")
    return weights, notes
