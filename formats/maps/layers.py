"""Lines from GeoJSON, a Shapefile or a GeoPackage. They may cross without meeting, as a bridge does.

With `endpoints`, each feature is an edge between the nodes that two of its attributes name. Without, the vertices are
where lines end or share a position, and each stretch between two of them is an edge.
"""

from functools import cached_property
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.assembly.columns import Columns
from planarcut.formats.assembly.edges import capacity_column, read_edges
from planarcut.formats.graph_data import GraphData, no_capacities, tails
from planarcut.formats.maps.features import GEOPACKAGE, SHAPEFILE, Layer
from planarcut.formats.maps.fields import field_texts, field_values
from planarcut.formats.maps.geography import Geography, Lines, Polylines
from planarcut.formats.maps.polylines import read_lines
from planarcut.formats.options import Options, shown
from planarcut.formats.scan.texts import Texts
from planarcut.formats.text.attributes import SAMPLE
from planarcut.formats.text.edge_lines import name_bound, renumbered
from planarcut.formats.text.table_lines import known_ends
from planarcut.formats.text.table_names import vertex_names
from planarcut.support.arrays import Array


class _FeatureColumns(Columns):
    """The attributes of the features in `rows`."""

    def __init__(self, features: Layer[Polylines], rows: Array, ends: list[str], options: Options) -> None:
        super().__init__(list(features.fields), ends, len(rows), options)
        self.fields, self.rows = features.fields, rows

    def place(self, edge: int) -> str:
        return f"feature {self.rows[edge] + 1}"

    def sample(self, name: str) -> list[str]:
        column = self.fields[name][self.rows]
        given = np.array([x is not None for x in column], bool) if column.dtype == object else column == column
        some = column[given]
        return [*field_texts(some[:: len(some) // SAMPLE + 1]), *[""] * (not given.all())]

    def _cells(self, name: str) -> Texts:
        return field_texts(self.fields[name]).take(self.rows)

    def _values(self, name: str) -> list[Any]:
        return field_values(self.fields[name][self.rows])


class _EdgeColumns(_FeatureColumns):
    """The attributes of each edge's feature. Packed tags come from `all_features`, so they are parsed only once."""

    def __init__(self, all_features: _FeatureColumns, features: Layer[Polylines], rows: Array, ends: list[str]) -> None:
        super().__init__(features, rows, ends, all_features.options)
        self.all_features = all_features

    @cached_property
    def _tags(self) -> list[dict[str, Any]]:
        return [self.all_features._tags[row] for row in self.rows.tolist()] if self.tag_column else []


def read(content: bytes, options: Options) -> GraphData:
    if options.endpoints is not None and (options.snap is not None or options.levels):
        raise InputError("--endpoints says which lines meet, so it cannot go with --snap or --levels")
    features = read_lines(content, options)
    if not (finite := np.isfinite(features.shapes.points[:, :2])).all():
        feature = np.repeat(features.shapes.owner, features.shapes.sizes)[finite.all(1).argmin()]
        raise InputError(f"feature {feature + 1} has a position that is not a number")
    everything = _FeatureColumns(features, np.arange(features.count), [], options)
    if ends := [everything.require(name) for name in options.endpoints or ()]:
        graph, lines, rows = _by_attributes(features, everything, ends)
        may_be_paired = None
    else:
        graph, lines, rows = _by_position(features, everything, options)
        graph.endpoint_flags = _likely_endpoints(features, options)
        # A street drawn once in each direction shares all its points with its copy, so both are split into straight
        # two-point edges. An edge with more points therefore has no copy: any opposite edge is a different road.
        may_be_paired = lines.stop - lines.start == 2
    _note_left_out(features, rows, options)
    graph.geography, graph.nonplanar = Geography(features.crs, lines), True
    graph.format = (
        "shapefile" if content.startswith(SHAPEFILE) else "geopackage" if content.startswith(GEOPACKAGE) else "geojson"
    )
    columns = _EdgeColumns(everything, features, rows, ends)
    settled = read_edges(graph, columns, capacity_column(columns, options), options, None, may_be_paired)
    if ends and options.directed and columns.find("oneway"):
        _note_backward(graph, lines, settled, options)
    return settled


def _note_left_out(features: Layer[Polylines], rows: Array, options: Options) -> None:
    used, drawn = (np.bincount(each, minlength=features.count) > 0 for each in (rows, features.shapes.owner))
    for why, left_out in ("is not a line", ~used & ~drawn), ("has no length", ~used & drawn):
        if len(skipped := np.flatnonzero(left_out)):
            options.notes.append(f"feature {skipped[0] + 1} {why}, and is left out ({len(skipped):,} in all)")


def _by_position(features: Layer[Polylines], columns: Columns, options: Options) -> tuple[GraphData, Lines, Array]:
    """Return the graph, its edges' polylines, and the feature that each edge comes from."""
    from planarcut.formats.maps.junctions import numbered_positions, point_names, split_at_junctions
    from planarcut.formats.maps.levels import separate_levels
    from planarcut.formats.maps.snapping import Ruler, note_gaps, snapped

    try:
        ruler = Ruler.of(options.crs or features.crs)
    except InputError:
        if options.snap is not None:  # only --snap must know the unit
            raise
        ruler = Ruler()
    xyz, line = features.shapes.points, np.repeat(np.arange(len(features.shapes.sizes)), features.shapes.sizes)
    points = numbered_positions(xyz[:, :2], line, ruler.degrees)
    z = np.where(np.isfinite(xyz[:, 2]), xyz[:, 2], np.nan) if xyz.shape[1] > 2 else points.level
    points = separate_levels(points, z, features.shapes.owner[line], columns, options)
    stretches, places = split_at_junctions(points), points.place
    if options.snap is not None and len(stretches.first):
        joined, new_place = snapped(stretches, options.snap, ruler)
        stretches, places = split_at_junctions(joined), new_place[places]
    if len(stretches.first):
        note_gaps(stretches, ruler, options)
    names = point_names(stretches, points.xy, places)
    graph = GraphData(names, stretches.tail, no_capacities(0), coordinates=names.points)
    return graph, stretches.lines, features.shapes.owner[stretches.points.line[stretches.first]]


def _by_attributes(features: Layer[Polylines], columns: Columns, ends: list[str]) -> tuple[GraphData, Lines, Array]:
    names, tail, rows = _small_numbers(features, ends) or _spelt_names(features, columns, ends)
    graph = GraphData(*vertex_names(names, tail, False, columns.options), no_capacities(0))
    points, sizes, owner = features.shapes.points[:, :2], features.shapes.sizes, features.shapes.owner
    if (continued := np.append(owner[1:] == owner[:-1], False)).any():  # a row of NaN parts a feature's lines
        points, sizes = np.insert(points, np.cumsum(sizes)[continued], np.nan, axis=0), sizes + continued
    counts = np.bincount(owner, sizes, features.count).astype(np.int64)[rows]
    lines = Lines(np.ascontiguousarray(points), np.cumsum(counts) - counts, np.cumsum(counts))
    graph.coordinates = _end_points(graph, lines)
    return graph, lines, rows


def _small_numbers(features: Layer[Polylines], ends: list[str]) -> tuple[Array, Array, Array] | None:
    """Like `_spelt_names`, but with no text. Return None unless both columns hold only small whole numbers."""
    pair, bound = [features.fields[name] for name in ends if name in features.fields], name_bound(features.count)
    if sum(each.dtype.kind == "i" and each.min() >= 0 and each.max() < bound for each in pair) < 2:
        return None
    tail = tails(*pair)
    return renumbered(tail), tail, np.arange(features.count)


def _spelt_names(features: Layer[Polylines], columns: Columns, ends: list[str]) -> tuple[Texts, Array, Array]:
    """Return the distinct names of the ends, each dart's index into them, and the features that name both ends."""
    u, v = map(columns.cells, ends)
    named, drawn = (
        (u.end > u.start) & (v.end > v.start),
        np.bincount(features.shapes.owner, minlength=features.count) > 0,
    )
    if (unnamed := drawn & ~named).any():
        row = int(unnamed.argmax())
        raise InputError(f"feature {row + 1} has no {shown(ends[bool(u[row])])}, so an end is missing")
    rows = np.flatnonzero(named)
    both = Texts(
        u.blob + v.blob,
        *(np.column_stack([a[rows], b[rows] + len(u.blob)]).ravel() for a, b in ((u.start, v.start), (u.end, v.end))),
    )
    table, tail = both.numbered()
    return Texts.of_table(table), tail, rows


def _end_points(graph: GraphData, lines: Lines) -> Array:
    """Put each vertex where its lines end. Treat a line as drawn backwards if that agrees with more other lines."""
    edges = np.flatnonzero(lines.stop > lines.start)
    tail = tails(graph.u[edges], graph.v[edges])
    tips = lines.points.view(np.complex128).ravel()[
        np.column_stack([lines.start[edges], lines.stop[edges] - 1]).ravel()
    ]
    placed = np.full(graph.n, complex(np.nan, np.nan))
    placed[tail] = tips
    if (placed[tail] != tips).any():
        darts, position = np.arange(len(tail)), np.unique(tips, return_inverse=True)[1]
        claims = tail.astype(np.int64) << 32 | np.stack([position, position[darts ^ 1]])
        _, claim, count = np.unique(claims.ravel(), return_inverse=True, return_counts=True)
        forwards, backwards = count[claim].reshape(2, -1, 2).sum(2)
        placed[tail] = tips[darts ^ np.repeat(backwards > forwards, 2)]
    return placed.view(np.float64).reshape(-1, 2)


def _note_backward(graph: GraphData, lines: Lines, settled: GraphData, options: Options) -> None:
    """Warn if one-way lines are drawn from their second endpoint to their first, as in OSMnx's undirected layers."""
    assert graph.coordinates is not None
    if settled.reverse is None:
        return
    edges = np.flatnonzero((settled.reverse.digits == 0) & (lines.stop > lines.start))
    first = lines.points[lines.start[edges]]
    at_u, at_v = ((first == graph.coordinates[end[edges]]).all(1) for end in (graph.u, graph.v))
    if count := np.count_nonzero(at_v & ~at_u):
        options.notes.append(
            f"one-way lines run as --endpoints says, though some are drawn the other way ({count:,} in all)"
        )


def _likely_endpoints(features: Layer[Polylines], options: Options) -> tuple[str, ...]:
    """Return the flags that would name the vertices by two attributes with the usual names of an edge's ends."""
    headings = list(features.fields)
    if (ends := known_ends(headings, Options())) is None:
        return ()
    u, v = (field_values(features.fields[headings[k]]) for k in ends)
    pairs = set(zip(map(str, u), map(str, v), strict=True))
    arcs = 2 * sum((b, a) in pairs for a, b in pairs) > len(pairs) and not options.has_direction
    return "--endpoints", ",".join(headings[k] for k in ends), *["--directed"] * arcs
