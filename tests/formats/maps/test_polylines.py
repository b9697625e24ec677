"""Lines as arrays, against shapely's reading of the same shapes."""

import random

import numpy as np
import pyogrio
import pytest
import shapely

from planarcut.formats.maps import polylines
from planarcut.formats.options import Options


def random_shapes(rng, dimension):
    def line():
        return [[rng.uniform(-1e6, 1e6) for _ in range(dimension)] for _ in range(rng.choice([2, 3, 300]))]

    def shape():
        parts = [line() for _ in range(rng.randint(1, 3))]
        return shapely.MultiLineString(parts) if rng.random() < 0.5 else shapely.LineString(parts[0])

    return [shape() for _ in range(20)]


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize(
    "odd", ["", None, "POINT (1 2)", "MULTILINESTRING EMPTY", "LINESTRING EMPTY", "other dimension"]
)
def test_lines_are_those_of_shapely(tmp_path, monkeypatch, dimension, odd):
    rng, path, fallbacks = random.Random(dimension), tmp_path / "lines.gpkg", []
    shapes = random_shapes(rng, dimension)
    if odd != "":
        shapes[7] = random_shapes(rng, 5 - dimension)[0] if odd == "other dimension" else shapely.from_wkt(odd)
    pyogrio.raw.write(path, shapely.to_wkb(shapes), [], [], crs="EPSG:27700", geometry_type="Unknown")
    geometries = polylines.geometries
    monkeypatch.setattr(polylines, "geometries", lambda *given: fallbacks.append(1) or geometries(*given))
    lines = polylines.read_lines(path.read_bytes(), Options()).shapes
    parts = [(k, part) for k, shape in enumerate(shapes) for part in shapely.get_parts(shape) if part.length]
    assert lines.owner.tolist() == [k for k, _ in parts]
    assert lines.sizes.tolist() == [len(part.coords) for _, part in parts]
    points = shapely.get_coordinates([part for _, part in parts], include_z=bool(fallbacks) or dimension == 3)
    np.testing.assert_array_equal(lines.points, points)
    assert len(fallbacks) == (odd != "")


def test_a_shape_that_is_cut_short_is_not_decoded():
    whole = shapely.to_wkb(shapely.from_wkt("MULTILINESTRING ((0 0, 1 1), (2 2, 3 3, 4 4))"), byte_order=1)
    assert polylines._plain_lines(np.array([whole], object)).sizes.tolist() == [2, 3]
    assert not any(polylines._plain_lines(np.array([whole[:size]], object)) for size in range(len(whole)))


@pytest.mark.parametrize("numbers", [range(9), range(1, 10), range(0, 90, 10), range(-4, 5), range(2**40, 2**40 + 9)])
def test_numbered_ends_give_the_graph_that_their_text_gives(maps, numbers):
    rng = random.Random(1)
    ends = [(numbers[0], numbers[1]), *(rng.sample(numbers, 2) for _ in range(30))]
    graphs = [
        maps.load(
            maps.geojson([([[u % 97, 0], [v % 97, 0]], {"u": spell(u), "v": spell(v)}) for u, v in ends]),
            endpoints=("u", "v"),
        )
        for spell in (int, str)
    ]
    for graph in graphs:
        assert [edge[:2] for edge in maps.edges(graph)] == [(str(u), str(v)) for u, v in ends]
        assert graph.coordinates.tolist() == [[int(name) % 97, 0] for name in graph.names]
        assert [graph.names.find(name) for name in graph.names] == list(range(graph.n))
    assert list(graphs[0].names) == list(graphs[1].names)
