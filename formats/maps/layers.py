"""Lines from GeoJSON, a Shapefile or a GeoPackage. They may cross without meeting, as a bridge does.

With `endpoints`, each feature is an edge between the nodes that two of its attributes name. Without, the vertices are
where lines end or share a position, and each stretch between two of them is an edge.
"""

from dataclasses import replace

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.assembly.amounts import closed_as_zero, edge_capacities
from planarcut.formats.assembly.attributes import SAMPLE, choose_capacity, find_name, find_paired, find_reverse
from planarcut.formats.assembly.direction import settle_direction
from planarcut.formats.assembly.one_way import Marks, as_marked, find_marks
from planarcut.formats.graph_data import GraphData, tails, unit_capacities, with_unit_capacities
from planarcut.formats.maps.features import GEOPACKAGE, SHAPEFILE, Features, read_features
from planarcut.formats.maps.fields import field_texts, field_values
from planarcut.formats.maps.geography import Geography, Lines
from planarcut.formats.maps.junctions import PointNames, loose_ends, split_at_junctions
from planarcut.formats.options import Options, listed, shown
from planarcut.formats.scan.texts import Texts, as_names
from planarcut.formats.text.table_lines import known_ends
from planarcut.graph.capacities import Capacities
from planarcut.support.arrays import Array
from planarcut.support.extras import require


def read(content: bytes, options: Options) -> GraphData:
    features = read_features(content, "LineString", options)
    points, line = require("shapely", "reading a GIS layer").get_coordinates(features.shapes, return_index=True)
    if not (finite := np.isfinite(points).all(1)).all():
        raise InputError(f"feature {features.owner[line[finite.argmin()]] + 1} has a position that is not a number")
    ends = [_field(name, features) for name in options.endpoints or ()]
    graph, lines, rows = (
        _by_attributes(features, points, line, ends) if ends else _by_position(features, points, line, options)
    )
    if len(skipped := np.flatnonzero(np.bincount(rows, minlength=features.count) == 0)):
        options.notes.append(f"feature {skipped[0] + 1} is not a line, and is left out ({len(skipped):,} in all)")
    fields = {name: values[rows] for name, values in features.fields.items()}
    others = {name: values for name, values in fields.items() if name not in ends}
    graph = _with_capacities(graph, others, rows, options)
    graph.edge_attributes = {name: field_values(fields[_field(name, features)]) for name in options.keep}
    graph.geography, graph.nonplanar = Geography(features.crs, lines), True
    graph.format = (
        "shapefile" if content.startswith(SHAPEFILE) else "geopackage" if content.startswith(GEOPACKAGE) else "geojson"
    )
    if not ends:
        graph.endpoint_flags = _likely_endpoints(features, options)
    # A line drawn once each way shares all its positions with its twin, so both fall into straight stretches.
    # Curved lines between the same two vertices are different roads, whichever way they were drawn.
    straight = lines.stop - lines.start == 2
    marks = find_marks(graph, fields, lambda name: field_texts(fields[name]).distinct(), options, "attribute")
    if marks is not None:
        if options.directed or options.undirected is not None:
            if ends and options.directed:
                _note_backward(graph, lines, marks, options)
            graph, arcs = as_marked(graph, marks, options, None if ends else straight)
            return settle_direction(graph, options, arcs)
        if count := np.count_nonzero(marks.ways):
            options.notes.append(
                f"{shown(marks.heading)} marks one-way lines ({count:,} in all); to obey it, give --directed"
            )
    doubled = bool(ends) or 2 * np.count_nonzero(straight) > graph.m
    return settle_direction(graph, options, None if doubled or options.directed else False)


def _field(name: str, features: Features) -> str:
    """Find an attribute, whose name a Shapefile may have cut to ten letters."""
    found = find_name(name, features.fields) or (name[:10] if name[:10] in features.fields else None)
    if found is None:
        raise InputError(
            f"there is no attribute {shown(name)}; the lines have {listed(list(features.fields)) or 'none'}"
        )
    return found


def _by_position(features: Features, points: Array, line: Array, options: Options) -> tuple[GraphData, Lines, Array]:
    """Return the graph, its edges' courses, and the feature that each edge comes from."""
    vertices, tail, lines, line = split_at_junctions(points, line)
    graph = GraphData(PointNames(vertices), tail, unit_capacities(len(line)), coordinates=vertices)
    if len(loose := loose_ends(features.shapes, vertices, tail, line)):
        options.notes.append(
            f"the line that ends at {graph.names[int(loose[0])]} touches another, or nearly, but shares no position "
            f"with it, so the two are not joined ({len(loose):,} in all). Snap the lines, or give --endpoints"
        )
    return graph, lines, features.owner[line]


def _by_attributes(features: Features, points: Array, line: Array, ends: list[str]) -> tuple[GraphData, Lines, Array]:
    u, v = (field_texts(features.fields[name]) for name in ends)
    named, drawn = (u.end > u.start) & (v.end > v.start), np.bincount(features.owner, minlength=features.count) > 0
    if (unnamed := drawn & ~named).any():
        row = int(unnamed.argmax())
        raise InputError(f"feature {row + 1} has no {shown(ends[bool(u[row])])}, so an end is missing")
    rows = np.flatnonzero(named)
    both = Texts(
        u.blob + v.blob,
        *(np.column_stack([a[rows], b[rows] + len(u.blob)]).ravel() for a, b in ((u.start, v.start), (u.end, v.end))),
    )
    table, tail = both.numbered()
    graph = GraphData(as_names(Texts.of_table(table)), tail, unit_capacities(len(rows)))
    owner = features.owner[line]
    breaks = np.flatnonzero((line[1:] != line[:-1]) & (owner[1:] == owner[:-1])) + 1
    points, owner = np.insert(points, breaks, np.nan, axis=0), np.insert(owner, breaks, owner[breaks])
    lines = Lines(points, np.searchsorted(owner, rows), np.searchsorted(owner, rows, "right"))
    graph.coordinates = _end_points(graph, lines)
    return graph, lines, rows


def _end_points(graph: GraphData, lines: Lines) -> Array:
    """Put each vertex where its lines end. A line counts as drawn backwards if more of the other lines then agree."""
    edges = np.flatnonzero(lines.stop > lines.start)
    tail = tails(graph.u[edges], graph.v[edges])
    tips = lines.points[np.column_stack([lines.start[edges], lines.stop[edges] - 1]).ravel()]
    placed = np.full((graph.n, 2), np.nan)
    placed[tail] = tips
    if (placed[tail] != tips).any():
        darts, position = np.arange(len(tail)), np.unique(tips.view(np.complex128).ravel(), return_inverse=True)[1]
        claims = tail.astype(np.int64) << 32 | np.stack([position, position[darts ^ 1]])
        _, claim, count = np.unique(claims.ravel(), return_inverse=True, return_counts=True)
        forwards, backwards = count[claim].reshape(2, -1, 2).sum(2)
        placed[tail] = tips[darts ^ np.repeat(backwards > forwards, 2)]
    return placed


def _with_capacities(graph: GraphData, fields: dict[str, Array], rows: Array, options: Options) -> GraphData:
    def column(name: str, gap: str | None = None) -> Capacities:
        cells = field_texts(fields[name]) if back is None else closed_as_zero(field_texts(fields[name]))
        return edge_capacities(cells, lambda e: f"feature {rows[e] + 1}, {shown(name)}", options, gap)

    step = len(rows) // SAMPLE + 1
    samples = {name: list(field_texts(values[::step])) for name, values in fields.items()}
    wanted = options.capacity
    if wanted is not None and wanted not in fields and wanted[:10] in fields:
        wanted = wanted[:10]
    chosen = choose_capacity(samples, replace(options, capacity=wanted), "attribute")
    there = find_paired(fields) if chosen is None else chosen
    back = find_reverse(there, fields, options, "attribute")
    if there is None:
        return graph
    graph.capacities, graph.reverse = column(there), None if back is None else column(back, "0")
    return with_unit_capacities(graph) if chosen is None else graph


def _note_backward(graph: GraphData, lines: Lines, marks: Marks, options: Options) -> None:
    """Say so if one-way lines are drawn against their endpoints, as those of OSMnx's undirected layers are."""
    assert graph.coordinates is not None
    edges = np.flatnonzero((marks.ways != 0) & (lines.stop > lines.start))
    first = lines.points[lines.start[edges]]
    at_u, at_v = ((first == graph.coordinates[end[edges]]).all(1) for end in (graph.u, graph.v))
    if count := np.count_nonzero(at_v & ~at_u):
        options.notes.append(
            f"one-way lines run as --endpoints says, though some are drawn the other way ({count:,} in all)"
        )


def _likely_endpoints(features: Features, options: Options) -> tuple[str, ...]:
    """Return the flags that would name the vertices by two attributes with the usual names of an edge's ends."""
    headings = list(features.fields)
    if (ends := known_ends(headings, Options())) is None:
        return ()
    u, v = (field_values(features.fields[headings[k]]) for k in ends)
    pairs = set(zip(map(str, u), map(str, v), strict=True))
    arcs = 2 * sum((b, a) in pairs for a, b in pairs) > len(pairs) and not options.directed and not options.undirected
    return "--endpoints", ",".join(headings[k] for k in ends), *["--directed"] * arcs
