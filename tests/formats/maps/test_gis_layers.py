"""Lines from GeoJSON, Shapefiles and GeoPackages."""

import gzip
import json
import random
from collections import Counter

import numpy as np
import pyogrio
import pytest
import shapely

from planarcut import InputError, min_cut

# The second line meets the first in its middle; the third passes over the first.
SHAPES = ["LINESTRING (0 0, 1 0.5, 2 0, 4 0)", "LINESTRING (2 0, 2 3)", "LINESTRING (2 3, 3 1, 3 -1.25)"]
FIELDS = {"lanes": [2, 3, float("nan")], "name": ["Straße", "b", "c"], "a": [7, 8, 9], "b": [8, 9, 7]}


@pytest.mark.parametrize(
    ("name", "format"), [("a.geojson", "geojson"), ("a.shp", "shapefile"), ("a!b.gpkg", "geopackage")]
)
def test_each_format(maps, name, format):
    path = maps.layer(name.replace("!", ""), SHAPES, **FIELDS).rename(maps.folder / name)
    graph = maps.load(path, capacity="lanes", default_capacity=1.5, keep="name,lanes")
    assert maps.edges(graph) == [("0,0", "2,0", 2), ("2,0", "4,0", 2), ("2,0", "2,3", 3), ("2,3", "3,-1.25", 1.5)]
    assert graph.edge_attributes == {"name": ["Straße", "Straße", "b", "c"], "lanes": [2, 2, 3, None]}
    assert graph.geography.lines.parts(0)[0].tolist() == [[0, 0], [1, 0.5], [2, 0]]
    assert (graph.format, graph.geography.crs, graph.directed, maps.notes) == (format, "EPSG:27700", False, "")
    assert min_cut(graph.build(), "4.0,0", "3,-1.25").value == 1.5
    graph = maps.load(path, capacity="unit", endpoints="a,b", directed=True)
    assert (maps.edges(graph), graph.directed) == ([("7", "8", 1), ("8", "9", 1), ("9", "7", 1)], True)
    with pytest.raises(InputError, match=r"feature 3, 'lanes'.*--default-capacity"):
        maps.load(path, capacity="lanes")


@pytest.mark.parametrize("seed", range(10))
def test_random_lines_are_split_where_they_share_a_position(maps, seed):
    rng = random.Random(seed)
    lines = [[[rng.randrange(6), rng.randrange(5)] for _ in range(rng.randint(2, 6))] for _ in range(7)]
    walks = [[f"{x},{y}" for k, (x, y) in enumerate(line) if not k or line[k - 1] != [x, y]] for line in lines]
    visits, expected = Counter(place for walk in walks for place in walk), []
    for capacity, walk in enumerate(walks):
        stops = [place for k, place in enumerate(walk) if visits[place] > 1 or k in (0, len(walk) - 1)]
        expected += [(stops[k - 1], stops[k], capacity) for k in range(1, len(stops))]
    path = maps.geojson([(line, {"capacity": k}) for k, line in enumerate(lines)])
    assert maps.edges(maps.load(path, directed=True)) == expected


def test_multi_lines_and_other_shapes(maps):
    parts = {"type": "MultiLineString", "coordinates": [[[0, 0], [1, 0]], [[2, 0, 9], [3, 0, 9]]]}
    point = {"type": "Point", "coordinates": [5, 5]}
    path = maps.geojson([(point, {}), (parts, {"u": "a", "v": "b"}), (None, {"u": "b", "v": "c"})])
    assert maps.edges(maps.load(path)) == [("0,0", "1,0", 1), ("2,0", "3,0", 1)]
    assert "feature 1 is not a line, and is left out (2 in all)" in maps.notes
    graph = maps.load(path, endpoints="u,v")
    assert maps.edges(graph) == [("a", "b", 1), ("b", "c", 1)]
    assert [part.tolist() for part in graph.geography.lines.parts(0)] == [[[0, 0], [1, 0]], [[2, 0], [3, 0]]]
    assert graph.geography.lines.parts(1) == []


def test_a_line_drawn_against_its_endpoints(maps):
    lines = [([[0, 0], [1, 0]], "ab"), ([[2, 0], [1, 0]], "bc"), ([[1, 0], [1, 1]], "bd")]
    graph = maps.load(maps.geojson([(line, {"u": u, "v": v}) for line, (u, v) in lines]), endpoints="u,v")
    assert graph.coordinates.tolist() == [[0, 0], [1, 0], [2, 0], [1, 1]]


def test_lines_in_both_directions(maps):
    north, south = [[0, 0], [1, 1], [2, 0]], [[2, 0], [1, -1], [0, 0]]
    for back, value in (south, 2), (north[::-1], 1):
        assert min_cut(maps.load(maps.geojson([(north, {}), (back, {})])).build(), "0,0", "2,0").value == value
    path = maps.geojson([(north, {"capacity": 5, "reverse_capacity": 2}), (south, {"capacity": 1})])
    network = maps.load(path, directed=True).build()
    assert [min_cut(network, *ends).value for ends in (("0,0", "2,0"), ("2,0", "0,0"))] == [5, 3]


def test_untidy_attributes(maps):
    values = ["2", ["3", "2"], "['4', '3']", None, 6]
    path = maps.geojson([([[k, 0], [k + 1, 0]], {"lanes": value, "oneway": "yes"}) for k, value in enumerate(values)])
    graph = maps.load(path, capacity="lanes", default_capacity=1, capacity_scale=10)
    assert graph.capacities.as_floats().tolist() == [20, 20, 30, 10, 60]
    assert "'oneway', some edges are one-way (5 in all)" in maps.notes


@pytest.mark.parametrize("file", ["a.geojson", "a.shp", "a.gpkg"])
@pytest.mark.parametrize("words", [["no", "yes", "-1"], ["B", "F", "T"], ["", "FT", "TF"], [0, 1, -1]])
def test_one_way_lines(maps, file, words):
    path = maps.layer(file, [f"LINESTRING ({k} 0, {k + 1} 0)" for k in range(3)], capacity=[1, 2, 3], ONEWAY=words)
    graph = maps.load(path, directed=True)
    assert maps.edges(graph) == [("0,0", "1,0", 1), ("1,0", "2,0", 2), ("3,0", "2,0", 3)]
    assert (graph.reverse.as_floats().tolist(), maps.notes) == ([1, 0, 0], "")
    assert not maps.load(path).directed and "give --directed" in maps.notes


def test_one_way_lines_that_are_drawn_against_their_endpoints(maps):
    shapes = ["LINESTRING (0 0, 1 0)", "LINESTRING (2 0, 1 0)", "LINESTRING (2 0, 3 0)"]
    path = maps.layer("a.gpkg", shapes, u=[0, 1, 2], v=[1, 2, 3], oneway=[False, True, False])
    maps.load(path, endpoints="u,v", directed=True)
    assert "drawn the other way (1 in all)" in maps.notes


def test_other_gis_files_are_named(maps):
    maps.layer("a.shp", SHAPES, **FIELDS)
    named = {maps.folder / "a.dbf": "dBASE", maps.folder / "a.shx": "Shapefile index"}
    named[maps.folder / "a.prj"] = "coordinate system"
    named[maps.file("bare.geojson", '{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}')] = "geometry"
    for extension, name in ("geojsonl", "GeoJSON sequence"), ("sqlite", "SpatiaLite"), ("tab", "MapInfo"):
        named[maps.layer(f"b.{extension}", SHAPES, **FIELDS)] = name
    for path, name in named.items():
        with pytest.raises(InputError, match=f"{name} format, which is not read"):
            maps.load(path)


def test_an_end_that_only_touches_is_reported(maps):
    maps.load(maps.geojson([([[0, 0], [2, 0]], {}), ([[1, 1e-9], [1, 1]], {})]))
    assert "ends at 1,0.000000001 touches another" in maps.notes


def test_layers_of_a_geopackage(maps):
    path = maps.layer("a.gpkg", ["POINT (0 0)"], layer="nodes")
    with pytest.raises(InputError, match="no layer of lines, only 'nodes'"):
        maps.load(path)
    maps.layer("a.gpkg", SHAPES[:1], layer="rail")
    assert (maps.load(path).m, maps.notes) == (1, "")
    maps.layer("a.gpkg", SHAPES, layer="roads")
    assert maps.load(path).m == 1 and "'rail', 'roads'; choose another with --graph-number" in maps.notes
    assert (maps.load(path, graph_number=2).m, maps.notes) == (4, "")


def test_geojson_as_people_save_it(maps):
    text = maps.geojson([([[0, 0], [700, 0]], {"crs": "none", "name": "é"})]).read_text()
    reordered = json.dumps(json.loads(text), sort_keys=True, indent=1, ensure_ascii=False)
    for content in gzip.compress(text.encode()), reordered.encode("utf-16"), reordered.encode("utf-8-sig"):
        graph = maps.load(maps.file("saved.json", content), keep="name")
        assert (graph.edge_attributes, graph.geography.crs) == ({"name": ["é"]}, None)


@pytest.mark.parametrize("part", [".shp", ".shx", ".dbf"])
def test_a_shapefile_needs_all_of_each_part(maps, part):
    path = maps.layer("a.shp", SHAPES, **FIELDS)
    path.with_suffix(part).write_bytes(path.with_suffix(part).read_bytes()[:-8])
    with pytest.raises(InputError, match=r"(?i)copy (it|them) again"):
        maps.load(path, capacity="unit")
    path.with_suffix(".shx").unlink()
    with pytest.raises(InputError, match=r"needs its \.shx file"):
        maps.load(path)


@pytest.mark.parametrize("options", [{}, {"directed": True}, {"undirected": "max"}])
@pytest.mark.parametrize("step", [1, -1])
def test_a_crescent_is_not_the_way_back_of_a_street(maps, options, step):
    lines = [[0, 0], [1, 0]], [[1, 0], [0.5, 1], [0, 0]][::step]
    graph = maps.load(maps.geojson([(line, {"capacity": 4, "oneway": "no"}) for line in lines]), **options).build()
    assert min_cut(graph, "0,0", "1,0").value == min_cut(graph, "1,0", "0,0").value == 8


def test_refusals(maps):
    with pytest.raises(InputError, match="no lines, only polygons"):
        maps.load(maps.layer("a.shp", ["POLYGON ((0 0, 1 0, 1 1, 0 0))"], a=[1]))
    path = maps.geojson([([[0, 0], [1, 0]], {"u": 1, "v": None})])
    with pytest.raises(InputError, match="feature 1 has no 'v'"):
        maps.load(path, endpoints="u,v")
    with pytest.raises(InputError, match="no attribute 'w'; the edges have 'u', 'v'"):
        maps.load(path, endpoints="u,w")


def test_a_layer_whose_geometries_are_all_missing_says_so(maps):
    feature = '{"type": "Feature", "geometry": null, "properties": {"capacity": 1}}'
    with pytest.raises(InputError, match="no lines, only features whose geometry is missing"):
        maps.load(maps.file("a.geojson", f'{{"type": "FeatureCollection", "features": [{feature}]}}'))


def test_a_feature_that_gdal_passes_over_is_reported(maps):
    text = maps.geojson([([[k, 0], [k + 1, 0]], {}) for k in range(3)]).read_text()
    maps.load(maps.file("a.geojson", text.replace('"Feature"', '"feature"', 1)))
    assert "only 2 features are read" in maps.notes


@pytest.mark.parametrize("name", ["a.geojson", "a.gpkg", "a.shp"])
def test_large_whole_numbers_beside_a_gap_are_not_rounded(maps, name):
    big, path = 2**53 + 1, maps.folder / name
    shapes = shapely.to_wkb(shapely.linestrings([[(k, 0), (k + 1, 0)] for k in range(3)]))
    column, gaps = np.array([big, 0, big + 2]), np.array([False, True, False])
    pyogrio.raw.write(
        path, shapes, [column], ["capacity"], field_mask=[gaps], crs="EPSG:27700", geometry_type="LineString"
    )
    graph = maps.load(path, default_capacity=7, keep="capacity")
    assert [graph.capacities.exact(e) for e in range(3)] == [big, 7, big + 2]
    assert graph.edge_attributes == {"capacity": [big, None, big + 2]}


def test_a_shape_that_is_missing_when_memory_is_short_is_not_left_out(maps, monkeypatch):
    monkeypatch.setattr("planarcut.formats.maps.features.has_room", lambda size: False)
    assert maps.load(maps.layer("whole.gpkg", ["LINESTRING (0 0, 1 0)"])).m == 1
    with pytest.raises(InputError, match="not enough memory"):
        maps.load(maps.layer("part.gpkg", ["LINESTRING (0 0, 1 0)", None]))
