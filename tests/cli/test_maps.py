"""From a map to a map: terminals chosen by place, and results that GDAL reads back."""

import json

import numpy as np
import pyogrio
import pytest
import rasterio
import rasterio.warp
import shapely

from commands import BRIDGES, EXAMPLES, run

TOWN = EXAMPLES / "town.geojson", "--capacity", "lanes", "--default-capacity", 1
LAND = EXAMPLES / "land-cost.asc", "--zones", EXAMPLES / "habitats.asc", "--source", 1, "--sink", 2
EVACUATION = *TOWN, "--source-in", EXAMPLES / "flood-zone.geojson", "--sink-rim"
CUSTOM = "+proj=laea +lat_0=51.3 +lon_0=-1.7 +ellps=GRS80 +units=m"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text)
    return name


def write_layer(path, shapes, crs, **fields):
    columns = [np.array(values, object) for values in fields.values()]
    pyogrio.raw.write(path, shapely.to_wkb(shapes), columns, list(fields), crs=crs, geometry_type=shapes[0].geom_type)
    return path


def read_back(*arguments):
    """Run a command, and return its layer's coordinate system, shapes and attributes, and its warnings."""
    outcome = run(*arguments, "-o", "result.geojson")
    assert outcome.status == 0, outcome.err
    meta, _, shapes, columns = pyogrio.raw.read("result.geojson")
    fields = {name: column.tolist() for name, column in zip(meta["fields"], columns, strict=True)}
    return meta["crs"], shapely.from_wkb(shapes), fields, outcome.err


def lattice(side=5, x=0, y=0, step=1):
    """Write a grid whose vertices are named by column and row, and return the arguments that read it."""
    places = [(a, b) for a in range(side) for b in range(side)]
    steps = [(a, b, c, d) for a, b in places for c, d in ((a + 1, b), (a, b + 1)) if max(c, d) < side]
    write("grid.csv", "from,to\n" + "".join("v{}{},v{}{}\n".format(*each) for each in steps))
    write("nodes.csv", "id,x,y\n" + "".join(f"v{a}{b},{x + a * step},{y + b * step}\n" for a, b in places))
    return "grid.csv", "--coordinates", "nodes.csv"


def sources(*arguments):
    return sorted(run("mincut", *arguments).json["source"])


def test_a_cut_has_its_streets_own_courses_and_names():
    crs, shapes, fields, warnings = read_back("mincut", *EVACUATION, "--keep", "name")
    assert (crs, warnings, sum(fields["capacity"])) == ("EPSG:4326", "", 5)
    assert fields["name"] == ["Mill Lane", "Tanners Row", "East Bridge", "Market Road"]
    streets = {f["properties"]["name"]: f["geometry"] for f in json.loads(TOWN[0].read_text())["features"]}
    assert list(shapes) == [shapely.geometry.shape(streets[name]) for name in fields["name"]]


def test_a_flow_is_drawn_in_its_direction():
    arguments = *TOWN, "--sink-in", EXAMPLES / "flood-zone.geojson", "--source-rim"
    _, shapes, fields, _ = read_back("maxflow", *arguments)
    ends = [["{},{}".format(*shape.coords[end]) for shape in shapes] for end in (0, -1)]
    assert ends == [fields["u"], fields["v"]]
    assert np.dot(fields["flow"], fields["in_cut"]) == 5


def test_a_barrier_runs_along_the_sides_of_cells():
    crs, shapes, fields, _ = read_back("mincut", *LAND, "--crs", "epsg:32630")

    def cell(name):
        row, column = map(int, name.split(","))
        x, y = 430000 + 100 * column, 5770800 - 100 * row
        return shapely.box(x, y - 100, x + 100, y)

    assert (crs, sum(fields["capacity"])) == ("EPSG:32630", 9.5)
    assert all(s.equals(cell(u) & cell(v)) for s, u, v in zip(shapes, fields["u"], fields["v"], strict=True))


@pytest.mark.parametrize("system", ["EPSG:27700", "EPSG:4269", "ESRI:102003", CUSTOM])
def test_the_coordinate_system_is_kept(system):
    line, expected = shapely.LineString([(10, 20), (11, 25), (12, 20)]), rasterio.CRS.from_string(system)
    write("a.asc", "ncols 2\nnrows 1\nxllcorner 10\nyllcorner 20\ncellsize 1\n3 4\n")
    for arguments, shape in (
        ((write_layer("a.shp", [line], expected.to_wkt(), name=["a"]), "10,20", "12,20"), line),
        (("a.asc", "0,0", "0,1"), shapely.LineString([(11, 21), (11, 20)])),  # with the Shapefile's .prj
    ):
        crs, shapes, _, _ = read_back("mincut", *arguments)
        assert list(shapes) == [shape]
        moved = (rasterio.warp.transform(each, "EPSG:4326", [11], [20]) for each in (crs, expected))
        np.testing.assert_allclose(*moved, atol=1e-9)
        assert crs == system or not system.startswith("EPSG")


def test_unknown_coordinates_are_not_passed_off_as_degrees():
    crs, _, _, warnings = read_back("mincut", *LAND)
    assert "Unknown" in crs and "--crs" in warnings
    assert "not known" in run("mincut", *LAND, "--crs", "EPSG:999999").refusal()


def test_osmnx_geometry():
    course = shapely.LineString([(500 + k, 700 + k % 2) for k in range(301)])
    keys = "".join(f'<key id="{name}" attr.name="{name}"/>' for name in ("x", "y", "crs", "geometry"))
    nodes = "".join(f'<node id="{x}"><data key="x">{x}</data><data key="y">700</data></node>' for x in (500, 800))
    edges = (
        f'<edge source="500" target="800"><data key="geometry">{course}</data></edge><edge source="500" target="800"/>'
    )
    write("a.graphml", f'<graphml>{keys}<graph><data key="crs">epsg:32630</data>{nodes}{edges}</graph></graphml>')
    crs, shapes, _, _ = read_back("mincut", "a.graphml", 800, 500)
    assert (crs, list(shapes)) == ("EPSG:32630", [course.reverse(), shapely.LineString([(800, 700), (500, 700)])])


def test_missing_coordinates():
    graph = lattice(2)
    assert "--coordinates" in run("mincut", graph[0], "v00", "v11", "--to", "geojson").refusal()
    assert "--coordinates" in run("mincut", graph[0], "--source", "v00", "--sink-rim").refusal()
    write("nodes.csv", "v00,0,0\nv01,0,1\nv11,1,1\n")
    _, shapes, _, warnings = read_back("mincut", *graph, "v00", "v11")
    assert sorted(shape is None for shape in shapes) == [False, True] and "no geometry (1 in all)" in warnings


def test_a_cut_vertex_is_a_point_and_an_empty_cut_an_empty_layer():
    nodes = [{"id": k, "x": k, "y": 1, "limit": 0.5} for k in range(4)]
    write("a.json", json.dumps({"nodes": nodes, "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}))
    _, shapes, fields, _ = read_back("mincut", "a.json", 0, 2, "--vertex-capacity", "limit")
    assert (list(shapes), fields) == ([shapely.Point(1, 1)], {"vertex": ["1"], "capacity": [0.5]})
    assert len(read_back("mincut", "a.json", 0, 3)[1]) == 0


def test_boxes_and_points():
    graph = *lattice(), "--sink", "v44"
    assert sources(*graph, "--source-box", "1,1.5,-3,0") == ["v00", "v01", "v10", "v11"]
    points = "--source-near", "2.4,0.6", "--source-near", "-1,-1"
    assert sources(*graph, *points, "--source", "v01", "--nonplanar") == ["v00", "v01", "v21"]
    assert "The vertices lie in 0,0,4,4" in run("mincut", *graph, "--source-box", "7,7,8,8").refusal()
    assert "far off the map" in run("mincut", *graph, "--source-near", "52,-1").refusal()
    assert "--crs" in run("mincut", *graph, "--source-near", "1,1@EPSG:4326").refusal()
    assert run("mincut", BRIDGES, "--source-near", "1,nan").status == 2


def test_nearest_is_over_the_globe():
    write("a.csv", "from,to\neast,north\nnorth,far\n")
    write("b.csv", "id,x,y\neast,11.5,70\nnorth,10,71\nfar,20,75\n")
    graph = "a.csv", "--coordinates", "b.csv", "--sink", "far", "--source-near", "10,70"
    assert (sources(*graph), sources(*graph, "--crs", 4326)) == (["north"], ["east"])


def test_polygons_in_another_coordinate_system():
    graph = *lattice(5, 430000, 5770000, 100), "--sink", "v44"
    ring = shapely.box(429950, 5769950, 430250, 5770250) - shapely.box(430050, 5770050, 430150, 5770150)
    areas = [ring, shapely.box(430350, 5769950, 430450, 5770050)]
    degrees = [shapely.geometry.shape(rasterio.warp.transform_geom("EPSG:32630", "EPSG:4326", area)) for area in areas]
    write_layer("areas.gpkg", degrees, "EPSG:4326", name=["ring", "corner"])
    assert "--crs" in run("mincut", *graph, "--source-in", "areas.gpkg").refusal()
    graph += "--crs", "EPSG:32630"
    assert sources(*graph, "--source-in", "areas.gpkg") == [f"v{k:02}" for k in (0, 1, 2, 10, 12, 20, 21, 22, 40)]
    assert sources(*graph, "--source-in", "areas.gpkg:name=corner") == ["v40"]
    assert "'ring', 'corner'" in run("mincut", *graph, "--source-in", "areas.gpkg:name=x").refusal()
    assert sources(*graph, "--source-box", "{},{},{},{}@EPSG:4326".format(*degrees[1].bounds)) == ["v40"]
    assert sources(*graph, "--source-near", "{},{}@EPSG:4326".format(*degrees[0].centroid.coords[0])) == ["v11"]


def test_the_rim_of_a_network():
    graph = lattice()
    border = [f"v{a}{b}" for a in range(5) for b in range(5) if {a, b} & {0, 4}]
    assert sources(*graph, "--source-rim", "--sink", "v22") == border
    outcome = run("mincut", *graph, "--source-rim", "--sink-box", "0,0,1,1")
    assert len(outcome.json["source"]) == 13 and "(3 of 16)" in outcome.err


def test_the_rim_where_edges_cross():
    """The sides of a triangle cross short of their ends, and enclose an island."""
    lines = [[(-1, 0), (9, 0)], [(-1, -1), (5, 5)], [(9, -1), (3, 5)], [(3, 1), (5, 1)]]
    write_layer("a.shp", shapely.linestrings(lines), "EPSG:27700", name=list("abcd"))
    assert sources("a.shp", "--source-rim", "--sink", "3,1") == ["-1,-1", "-1,0", "3,5", "5,5", "9,-1", "9,0"]


def test_the_rim_of_a_raster_is_not_the_shore_of_its_lakes():
    rows = ["0 0 1 1 1 1", "0 1 1 1 1 1", "1 1 1 0 1 1", "1 1 1 1 1 1", "1 1 1 1 1 1"]
    write("a.asc", "ncols 6\nnrows 5\nxllcorner 0\nyllcorner 0\ncellsize 1\nnodata_value 0\n" + "\n".join(rows))
    rim = {(0, 2), (0, 3), (0, 4), (1, 1), (2, 0), (3, 0)} | {(4, k) for k in range(6)} | {(k, 5) for k in range(5)}
    assert sources("a.asc", "--source-rim", "--sink", "2,2") == sorted(f"{row},{column}" for row, column in rim)


def test_the_rim_leaves_out_terminals_that_are_named():
    outcome = run("mincut", *lattice(), "--source-rim", "--sink", "v00")
    assert len(outcome.json["source"]) == 15 and "(1 of 16)" in outcome.err


def test_node_numbers_lead_to_the_endpoints():
    lines = shapely.linestrings([[(0, 0), (1, 0)], [(1, 0), (0, 0)], [(1, 0), (2, 0)]])
    write_layer("a.gpkg", lines, "EPSG:27700", from_node=list("788"), to_node=list("879"), capacity=list("345"))
    offered = run("mincut", "a.gpkg", 7, 9).offered
    assert offered[4:] == ["--endpoints", "from_node,to_node", "--directed"] and run(*offered).json["value"] == 3
    assert "--sink-near" in run("mincut", "a.gpkg", "0,0", "2,0.1").err


@pytest.mark.parametrize(("name", "said"), [("1", "--zones"), ("0,1", "holds no data"), ("1,0", "up to 0,2")])
def test_a_name_that_is_no_cell(name, said):
    write("a.asc", "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nnodata_value 0\n1 0 1\n")
    assert said in run("mincut", "a.asc", "0,0", name).refusal()


def test_polygons_from_a_pipe_serve_the_rim_too():
    zone = (EXAMPLES / "flood-zone.geojson").read_text()
    piped = run("mincut", *TOWN, "--source-in", "-", "--sink-rim", "--to", "json", stdin=zone)
    assert piped.status == 0, piped.err
    assert json.loads(piped.out)["value"] == 5
    assert json.loads(piped.out)["sink"] == json.loads(run("mincut", *EVACUATION, "--to", "json").out)["sink"]
