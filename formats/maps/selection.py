"""Vertices chosen by where they lie: in polygons, in a box, nearest a point, or on the outer rim."""

import warnings
from typing import Any

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.assembly.attributes import find_name
from planarcut.formats.graph_data import GraphData
from planarcut.formats.maps.crs import in_degrees, same_crs, transformed
from planarcut.formats.maps.geography import Geography, Lines, Raster
from planarcut.formats.options import FormatWarning, Options, listed, shown
from planarcut.formats.text.decoding import read_bytes
from planarcut.support.arrays import Array, distinct
from planarcut.support.extras import require

_STEPS = 200  # a straight side is cut into so many pieces before it is bent into another coordinate system


def positions(graph: GraphData) -> Array:
    """Return the vertices' coordinates, or refuse a graph that has none."""
    if graph.coordinates is None or np.isnan(graph.coordinates[:, 0]).all():
        raise InputError(f"{graph.label} does not say where its vertices lie; give a file of them with --coordinates")
    return graph.coordinates[:, :2]


def in_polygons(graph: GraphData, path: str, condition: tuple[str, str] | None = None) -> Array:
    """Return the vertices in or on the polygons of a GIS file, or those of them whose attribute has some value."""
    return _in_shapes(graph, polygons(graph, path, condition))


def polygons(graph: GraphData, path: str, condition: tuple[str, str] | None = None) -> Any:
    """Return the polygons that `in_polygons` chooses by, as Shapely's, in the graph's coordinate system."""
    from planarcut.formats.maps.features import read_features
    from planarcut.formats.maps.fields import field_texts

    positions(graph)
    options = Options(path=path)
    features = read_features(read_bytes(path), "Polygon", options)
    for note in options.notes:
        warnings.warn(f"{path}: {note}", FormatWarning, stacklevel=2)
    shapes = features.shapes
    if condition is not None:
        if (name := find_name(condition[0], features.fields)) is None:
            raise InputError(
                f"there is no attribute {shown(condition[0])}, only {listed(list(features.fields)) or 'shapes'}"
            )
        values = list(field_texts(features.fields[name]).take(features.owner))
        if condition[1] not in values:
            raise InputError(f"no polygon has that {shown(name)}; they have {listed(list(dict.fromkeys(values)))}")
        shapes = shapes[np.array(values, object) == condition[1]]
    return _carried(graph, shapes, features.crs)


def in_box(graph: GraphData, box: tuple[float, ...], crs: str | None = None) -> Array:
    """Return the vertices in or on the box with the opposite corners x, y, x, y."""
    low, high = np.sort(np.reshape(box, (2, 2)), axis=0)
    if crs is not None and not same_crs(crs, _declared_crs(graph)):
        shapes = np.array([require("shapely", "a box in another system").box(*low, *high)])
        return _in_shapes(graph, _carried(graph, shapes, crs))
    return _found(graph, _between(positions(graph), low, high), np.r_[low, high])


def nearest(graph: GraphData, point: tuple[float, ...], crs: str | None = None) -> Array:
    """Return the one vertex that is nearest, over the globe if coordinates are degrees; of equals, the first."""
    points, target = positions(graph), np.array(point)
    if crs is not None and not same_crs(crs, _declared_crs(graph)):
        target = transformed(target[None], crs, _declared_crs(graph))[0]
    x, y = points[:, 0] - target[0], points[:, 1] - target[1]
    if in_degrees(_crs(graph)):
        narrowing = np.cos(np.radians(points[:, 1])) * np.cos(np.radians(target[1]))
        distances = np.sin(np.radians(y) / 2) ** 2 + narrowing * np.sin(np.radians(x) / 2) ** 2
    else:
        distances = np.hypot(x, y)
    vertex, extent = int(np.nanargmin(distances)), _extent(points)
    if np.hypot(x[vertex], y[vertex]) > np.hypot(*(extent[2:] - extent[:2])):
        raise InputError(f"the point is far off the map. {_whereabouts(graph)}")
    return np.array([vertex])


def rim(graph: GraphData) -> Array:
    """Return the vertices that no ring of edges encloses, as the map draws them. Edges that cross close a ring too.

    Of a raster, they are the cells with a side on its outline: a hole in the data is no way out.
    """
    points, geography = positions(graph), graph.geography or Geography()
    if geography.raster is not None:
        return _raster_rim(geography.raster)
    shapely = require("shapely", "finding the rim")
    keys = np.sort(graph.tail.reshape(-1, 2).astype(np.int32), axis=1).view(np.int64).ravel()
    ends = distinct(keys).view(np.int32).reshape(-1, 2)
    ends = ends[~np.isnan(points[ends, 0]).any(1)]
    if isinstance(lines := geography.lines, Lines) and _ends_on_vertices(graph, lines):
        counts, courses = lines.packed()
        drawn = shapely.linestrings(courses, indices=np.repeat(np.arange(graph.m), counts))
    else:  # a course that misses its vertex by a hair would leave a ring open
        drawn = shapely.linestrings(points[ends])
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(drawn)]))
    enclosed = shapely.coverage_union_all(faces)
    shapely.prepare(enclosed)
    vertices = distinct(ends.ravel())
    return _found(graph, vertices[~shapely.contains_xy(enclosed, points[vertices])], _extent(points))


def _ends_on_vertices(graph: GraphData, lines: Lines) -> bool:
    """Whether each edge has an unbroken course from its u to its v."""
    if (lines.stop == lines.start).any() or np.isnan(lines.points).any():
        return False
    tips = lines.points[np.column_stack([lines.start, lines.stop - 1]).ravel()]
    return np.array_equal(tips, positions(graph)[graph.tail])


def _raster_rim(raster: Raster) -> Array:
    features = require("rasterio.features", "finding a raster's rim")
    filled = np.zeros((raster.grid.rows, raster.grid.columns), np.uint8)
    filled.ravel()[raster.cells] = 1
    if not filled.all():
        outlines = [{**shape, "coordinates": shape["coordinates"][:1]} for shape, _ in features.shapes(filled, filled)]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that rows and columns are no place on the earth
            filled = features.rasterize(outlines, filled.shape, dtype=np.uint8)
    padded = np.pad(filled, 1)
    inner = padded[:-2, 1:-1] & padded[2:, 1:-1] & padded[1:-1, :-2] & padded[1:-1, 2:]
    return np.flatnonzero(inner.ravel()[raster.cells] == 0)


def _carried(graph: GraphData, shapes: Any, crs: str | None) -> Any:
    shapely, own = require("shapely", "choosing by a polygon"), _crs(graph)
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise InputError("a polygon has a position that is not a number")
    if crs is not None and own is not None and not same_crs(crs, own):
        shapes = shapely.segmentize(shapes, np.maximum(shapely.length(shapes) / _STEPS, 1e-12))
        shapes = shapely.transform(shapes, lambda corners: transformed(corners, crs, own))
    return shapes


def _in_shapes(graph: GraphData, shapes: Any) -> Array:
    shapely, points = require("shapely", "choosing by a polygon"), positions(graph)
    shapely.prepare(shapes)
    extent = shapely.total_bounds(shapes)
    candidates = _between(points, extent[:2], extent[2:])
    near, inside = points[candidates], np.zeros(len(candidates), bool)
    for shape, bounds in zip(shapes, shapely.bounds(shapes), strict=True):
        some = _between(near, bounds[:2], bounds[2:])
        inside[some] |= shapely.intersects_xy(shape, near[some])
    return _found(graph, candidates[inside], extent)


def _between(points: Array, low: Array, high: Array) -> Array:
    x, y = points[:, 0], points[:, 1]
    return np.flatnonzero((low[0] <= x) & (x <= high[0]) & (low[1] <= y) & (y <= high[1]))


def _found(graph: GraphData, vertices: Array, extent: Array) -> Array:
    if not len(vertices):
        raise InputError(f"no vertex lies there, in {_box_text(extent)}. {_whereabouts(graph)}")
    return vertices


def _crs(graph: GraphData) -> str | None:
    return None if graph.geography is None else graph.geography.crs


def _declared_crs(graph: GraphData) -> str:
    if (crs := _crs(graph)) is None:
        raise InputError(f"{graph.label} does not say which coordinate system it is in; name that with --crs")
    return crs


def _extent(points: Array) -> Array:
    return np.array([reduce(points[:, axis]) for reduce in (np.nanmin, np.nanmax) for axis in (0, 1)])


def _box_text(extent: Array) -> str:
    return ",".join(f"{number:.9g}" for number in extent)


def _whereabouts(graph: GraphData) -> str:
    advice = "x comes first" if _crs(graph) else "if that is another coordinate system, name it with --crs"
    return f"The vertices lie in {_box_text(_extent(positions(graph)))}; {advice}"
