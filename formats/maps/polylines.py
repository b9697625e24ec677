"""Reads the lines of a GIS layer as arrays of positions. Most layers then need no object for each line."""

from dataclasses import replace
from functools import partial

import numpy as np

from planarcut.formats.maps.binary_lines import copy_lines
from planarcut.formats.maps.features import (
    GEOPACKAGE,
    SHAPEFILE,
    Layer,
    geometries,
    likely_crs,
    read_layer,
    single_shapes,
)
from planarcut.formats.maps.geography import Polylines
from planarcut.formats.options import Options
from planarcut.support.arrays import Array
from planarcut.support.extras import require

_SHORTEST_LINE = 41  # bytes of well-known binary


def read_lines(content: bytes, options: Options) -> Layer[Polylines]:
    layer = None
    if not content.startswith((SHAPEFILE, GEOPACKAGE)):
        from planarcut.formats.maps.regular_geojson import scan_layer

        layer = scan_layer(content, options)
    layer = layer or read_layer(content, "LineString", options, partial(_decoded, size=len(content)))
    return replace(layer, crs=likely_crs(layer.crs, layer.shapes.points[:, :2]))


def _decoded(wkb: Array, size: int) -> Polylines:
    if (lines := _plain_lines(wkb)) is not None:
        return lines
    shapely = require("shapely", "reading a GIS layer")
    shapes, owner = single_shapes(geometries(wkb, size), "LineString")
    return Polylines(shapely.get_coordinates(shapes, include_z=True), shapely.get_num_coordinates(shapes), owner)


def _plain_lines(wkb: Array | None) -> Polylines | None:
    """Decode well-known binary without shapely. Return None unless it has only finite lines, all with z or none."""
    shapes = [] if wkb is None else wkb.tolist()
    room = sum(map(len, filter(None, shapes)))
    most = room // _SHORTEST_LINE
    target, sizes, owner = np.empty(room, np.uint8), np.empty(most, np.int64), np.empty(most, np.int64)
    for dimension in 2, 3:
        if count := copy_lines(shapes, dimension, target, sizes, owner):
            points = (
                target[: 8 * dimension * sizes[:count].sum()]
                .view("<f8")
                .astype(float, copy=False)
                .reshape(-1, dimension)
            )
            return Polylines(points, sizes[:count], owner[:count]) if np.isfinite(points).all() else None
    return None
