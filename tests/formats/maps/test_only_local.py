"""A file that points to a URL or to other data is refused, and nothing is fetched."""

import json
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from planarcut import InputError
from planarcut.formats.maps import crs, selection

LINE = [([[0, 0], [1, 0]], {})]
FEATURE = '{"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[0,0],[1,0]] %s}}'
LINKS = [
    '"crs": {"type": "link", "properties": {"href": "@", "type": "proj4"}}',
    '"CRS" : {"type": "URL", "properties": {"Url": "@"}}',
    '"\\u0063r\\u0053": {"type": "link", "properties": {"\\u0068ref": "@"}}',
    "'crs': {'type': 'link', 'properties': {'href': '@'}}",
    '"crs" /* note */ : {"type": "link", "properties": {"href": "@"}}',
    '"crs": {"type": "name", "properties": {"name": "@"}}',
    '"crs": {"type": "name", "properties": {"name": "/vsicurl/@"}}',
]
VECTOR = (
    '<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>/vsicurl/{}/a.geojson</SrcDataSource></OGRVRTLayer>'
    "</OGRVRTDataSource>"
)
RASTER = (
    '<VRTDataset rasterXSize="2" rasterYSize="1"><GeoTransform>0,2,0,0,0,-2</GeoTransform>'
    '<VRTRasterBand dataType="Byte" band="1"><SimpleSource>'
    "<SourceFilename>/vsicurl/{}/a.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"
)


def test_the_server_would_notice(maps, server):
    import rasterio

    with pytest.raises(rasterio.RasterioIOError):
        rasterio.open(maps.file("a.tif", RASTER.format(server.url))).read()
    assert server.requests


@pytest.mark.parametrize("link", LINKS)
def test_linked_coordinate_systems(maps, server, link):
    link = link.replace("@", server.url)
    for members, feature in (f"{link},", FEATURE % ""), ("", FEATURE % f", {link}"):
        path = maps.file("a.geojson", f'{{"type": "FeatureCollection", {members} "features": [{feature}]}}')
        with pytest.raises(InputError, match=r"never opened|not valid JSON"):
            maps.load(path)
    assert server.requests == []


@pytest.mark.parametrize("extension", ["vrt", "geojson", "shp", "gpkg", "tif", "asc"])
def test_virtual_files_under_any_name(maps, server, extension):
    costs = maps.tiff("costs.tif", np.ones((1, 2)))
    for content in VECTOR, RASTER:
        path = maps.file(f"a.{extension}", content.format(server.url))
        for attempt in (
            lambda path: maps.load(path),
            lambda path: maps.load(path, format=None if extension == "vrt" else extension),
            lambda path: maps.load(costs, zones=path),
            lambda path: selection.in_polygons(maps.load(costs), str(path)),
        ):
            with pytest.raises(InputError):
                attempt(path)
    assert server.requests == []


def test_content_cannot_choose_another_driver(maps, server):
    assert maps.load(maps.geojson(LINE, note=VECTOR.format(server.url).replace('"', "'")), format="geojson").m == 1
    pipeline = {"type": "gdal_streamed_alg", "command_line": f"gdal vector pipeline read {server.url}/a.geojson"}
    with pytest.raises(InputError):
        maps.load(maps.file("a.gdalg.json", json.dumps(pipeline)), format="geojson")
    assert server.requests == []


def test_a_path_is_only_a_path(maps, server):
    for path in f"{server.url}/a.geojson", f"/vsicurl/{server.url}/a.tif":
        with pytest.raises(InputError, match="cannot read it"):
            maps.load(path)
    with pytest.raises(InputError, match="not a code"):
        crs.crs_name(f"{server.url}/4326")
    assert server.requests == []


def test_the_files_beside_a_map(maps, server):
    shapes, costs = maps.layer("a.shp", ["LINESTRING (0 0, 1 0)"], capacity=[1]), maps.tiff("b.tif", np.ones((1, 2)))
    for extension in ".ovr", ".msk":
        maps.file(f"b.tif{extension}", RASTER.format(server.url))
    assert maps.load(costs).m == 1 and ".msk file is not read" in maps.notes
    maps.file("a.prj", server.url)
    maps.file("b.tif.aux.xml", f"<PAMDataset><SRS>{server.url}</SRS></PAMDataset>")
    for path in shapes, costs:
        with pytest.raises(InputError, match="never opened"):
            maps.load(path)
    assert server.requests == []


@pytest.mark.parametrize(
    ("kind", "sql", "complaint"),
    [
        ("table", "CREATE VIRTUAL TABLE far USING VirtualOGR('/vsicurl/{}/a.geojson')", "never opened"),
        ("view", "CREATE VIEW far AS WITH r(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM r) SELECT k FROM r", "limit"),
    ],
)
def test_sql_in_a_geopackage(maps, server, kind, sql, complaint):
    path = maps.layer("a.gpkg", ["LINESTRING (0 0, 1 0)"], capacity=[1])
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute("INSERT INTO sqlite_master VALUES (?, 'far', 'far', 0, ?)", (kind, sql.format(server.url)))
    with pytest.raises(InputError, match=complaint):
        maps.load(path)
    assert server.requests == []
