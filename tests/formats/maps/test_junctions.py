"""Where lines meet: levels, ends that nearly meet, --snap, and the antimeridian."""

import math
import pickle
import random
import re
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
import shapely

from commands import run
from planarcut import InputError, min_cut
from planarcut.formats.maps import snapping

METRES = {"crs": {"type": "name", "properties": {"name": "EPSG:32631"}}}


def value(graph, s, t):
    return min_cut(graph.build(), s, t).value


def crossing(height):
    return [([[0, 5, 0], [5, 5, 0], [10, 5, 0]], {}), ([[5, 0, 0], [5, 5, height], [5, 10, 0]], {})]


@pytest.mark.parametrize(("height", "joined"), [(8, False), (1, False), (-4.5, False), (0.02, True), (0, True)])
def test_a_bridge_does_not_meet_the_road_below(maps, height, joined):
    path = maps.geojson(crossing(height))
    assert value(maps.load(path), "0,5", "5,10") == joined
    assert ("different levels by their z" in maps.notes) != joined
    assert (value(maps.load(path, levels="none"), "0,5", "5,10"), maps.notes) == (1, "")


@pytest.mark.parametrize("file", ["a.geojson", "a.gpkg", "a.shp"])
def test_a_lift_joins_two_levels(maps, file):
    shapes = ["LINESTRING Z (0 0 0, 5 0 0)", "LINESTRING Z (5 0 0, 5 0 4)", "LINESTRING Z (5 0 4, 9 0 4)"]
    import pyogrio

    wkb, path = shapely.to_wkb(shapely.from_wkt(shapes)), maps.folder / file
    pyogrio.raw.write(path, wkb, [], [], crs="EPSG:27700", geometry_type="LineString Z")
    graph = pickle.loads(pickle.dumps(maps.load(path)))
    assert maps.edges(graph) == [("0,0", "5,0", 1), ("5,0", "5,0,4", 1), ("5,0,4", "9,0", 1)]
    assert [graph.names.find(name) for name in ("5,0", "5.0,0,4.0", "5,0,3", "5", "5,0,4,4")] == [1, 2, *[None] * 3]
    assert run("convert", path, copy := maps.folder / "a.pcg").status == 0
    assert run("mincut", copy, "0,0", "5,0,4", "--to", "value").json == 1


def test_a_line_with_no_z_meets_the_lowest_level(maps):
    graph = maps.load(maps.geojson([*crossing(8), ([[5, 5], [9, 9]], {})]))
    assert [value(graph, "9,9", end) for end in ("0,5", "5,0")] == [1, 0]


def interchange(names, high=1):
    ends = [[0, 5], [5, 5], 0, 0], [[5, 5], [10, 5], 0, 0], [[5, 0], [5, 5], 0, high], [[5, 5], [5, 10], high, 0]
    return [([a, b], dict(zip(names, levels, strict=True))) for a, b, *levels in ends]


@pytest.mark.parametrize(
    "names",
    ["F_ZLEV T_ZLEV", "FromZlev ToZlev", "f_elev t_elev", "startGradeSeparation endGradeSeparation", "z_from z_to"],
)
def test_attributes_give_the_levels_of_the_ends(maps, names):
    graph = maps.load(maps.geojson(interchange(names.split())), capacity="unit", snap=100)
    assert [value(graph, "0,5", end) for end in ("10,5", "5,10")] == [1, 0]
    assert value(graph, "5,5,1", "5,0") == 1 and names.split()[0] in maps.notes


def test_levels_by_any_two_attributes(maps):
    path = maps.geojson(interchange("pq", "Q"))
    assert value(maps.load(path, capacity="unit"), "0,5", "5,10") == 1
    assert (value(maps.load(path, capacity="unit", levels="p,q"), "0,5", "5,10"), maps.notes) == (0, "")


@pytest.mark.parametrize(("name", "low", "high"), [("layer", None, 1), ("bridge", "F", "T"), ("tunnel", None, "yes")])
def test_the_level_of_a_whole_line_is_mentioned_until_it_is_chosen(maps, name, low, high):
    road, bridge = ([[0, 5], [5, 5], [10, 5]], {name: low}), ([[5, 0], [5, 5], [5, 10]], {name: high})
    approach = [[0, 10], [5, 10], [10, 10]], {name: low}
    path = maps.geojson([road, bridge, approach])
    assert value(maps.load(path, capacity="unit"), "0,5", "5,0") == 1 and f"--levels {name}" in maps.notes
    graph = maps.load(path, capacity="unit", levels=name)
    assert ([value(graph, "5,0", end) for end in ("0,5", "0,10")], maps.notes) == ([0, 1], "")
    maps.load(maps.geojson([bridge, (bridge[0][::-1], bridge[1]), approach]), capacity="unit")
    assert "--levels" not in maps.notes


@pytest.mark.parametrize(
    ("members", "metre"),
    [
        (METRES, (1, 1)),
        ({"crs": {"type": "name", "properties": {"name": "EPSG:2263"}}}, (3.28084, 3.28084)),  # in feet
        ({}, (2 / 111_195, 1 / 111_195)),  # in degrees, at 60 north
    ],
)
@pytest.mark.parametrize(
    "others",
    [
        [[(300.3, 0), (700, 0)]],
        [[(300.3, -200), (300.3, 100), (700, 0)]],
        [[(300.3, 0), (700, 0)], [(300.3, 0), (500, 90), (700, 0)], [(0, 0), (100, 90), (300, 0)]],
    ],
    ids=["two dead ends", "an end beside a line", "two junctions"],
)
def test_a_gap_is_reported_and_snapped_in_metres(maps, members, metre, others):
    def at(x, y):
        return [10 + x * metre[0], 60 + y * metre[1]]

    path = maps.geojson([([at(*point) for point in line], {}) for line in [[(0, 0), (300, 0)], *others]], **members)
    ends = [",".join(map(repr, at(x, 0))) for x in (0, 700)]
    assert value(maps.load(path), *ends) == 0
    suggested = re.search(r"not joined .* within 0\.3 m.*--snap (\S+)", maps.notes)[1]
    assert value(maps.load(path, snap=0.29), *ends) == 0 and "not joined" in maps.notes
    for distance in 0.31, suggested:
        graph = maps.load(path, snap=distance)
        assert (value(graph, *ends), maps.notes) == (1 + (len(others) > 1), "")
        assert graph.names.find(",".join(map(repr, at(300, 0)))) is not None
    assert len(others[0]) == 3 or graph.names.find(",".join(map(repr, at(300.3, 0)))) is not None


def test_snap_is_in_the_units_of_the_system_that_is_declared(maps):
    path = maps.geojson([([[500, 0], [800, 0]], {}), ([[802, 0], [900, 0]], {})])
    values = [value(maps.load(path, snap=1, crs=crs), "500,0", "900,0") for crs in (None, "EPSG:27700", "EPSG:2263")]
    assert values == [0, 0, 1]
    reading = path, "--snap", 1, "--crs", "EPSG:2263"
    assert run("verify", *reading, "-", stdin=run("maxflow", *reading, "500,0", "900,0").out).status == 0


@pytest.mark.parametrize("seed", range(20))
def test_snapping_connects_what_a_naive_search_does(maps, seed):
    rng, distance = random.Random(seed), 8
    lines = [[[rng.uniform(400, 700), rng.uniform(0, 300)] for _ in range(rng.randint(2, 4))] for _ in range(12)]
    shapes, model = [shapely.LineString(line) for line in lines], nx.empty_graph(len(lines))
    for a, b in combinations(range(len(lines)), 2):
        if min(shapes[a].boundary.distance(shapes[b]), shapes[b].boundary.distance(shapes[a])) <= distance:
            model.add_edge(a, b)
    graph = maps.load(maps.geojson([(line, {}) for line in lines], **METRES), snap=distance)
    read = nx.MultiGraph(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
    starts = [graph.names.find(",".join(map(repr, line[0]))) for line in lines]
    for a, b in combinations(range(len(lines)), 2):
        assert nx.has_path(read, starts[a], starts[b]) == nx.has_path(model, a, b)
    for edge in range(graph.m):
        (course,) = graph.geography.lines.parts(edge)
        assert course[[0, -1]].tolist() == graph.coordinates[[graph.u[edge], graph.v[edge]]].tolist()


def test_snapping_keeps_a_short_line_that_joins_already(maps):
    lines = [([[0, 0], [100, 0]], 9), ([[100, 0], [100.5, 0]], 2), ([[100.5, 0], [200, 0]], 9)]
    path = maps.geojson([(line, {"capacity": capacity}) for line, capacity in lines], **METRES)
    for snap in None, 1:
        assert (value(maps.load(path, snap=snap), "0,0", "200,0"), maps.notes) == (2, "")


def test_an_end_under_a_bridge_is_no_gap(maps):
    path = maps.geojson([([[0, 0, 6], [200, 0, 6]], {}), ([[100, 0, 0], [100, 90, 0]], {})], **METRES)
    assert (value(maps.load(path, snap=1), "0,0", "100,90"), maps.notes) == (0, "")


def test_snap_0_joins_an_end_that_lies_on_a_line(maps):
    path = maps.geojson([([[0, 0], [3, 0.3]], {}), ([[1, 0.1], [1, 1]], {})])
    assert [value(maps.load(path, snap=snap), "0,0", "1,1") for snap in (None, 0)] == [0, 1]


def test_a_stray_feature_does_not_widen_the_search(maps, monkeypatch):
    pairs, search = [], snapping._candidates
    monkeypatch.setattr(snapping, "_candidates", lambda *a: (pairs.append(len(search(*a)[0])), search(*a))[1])
    streets = [([[i / 1000, j / 1000], [(i + 0.6) / 1000, j / 1000]], {}) for i in range(20) for j in range(20)]
    maps.load(maps.geojson([*streets, ([[430000, 5770000], [430100, 5770000]], {})]))
    assert (pairs, maps.notes) == ([2 * 401], "")


def test_options_for_junctions_that_cannot_be_used(maps):
    path = maps.geojson([([[k / 1e3, 0], [k / 1e3, 1]], {"u": k, "v": -k}) for k in range(500)], **METRES)
    for options, cause in [
        ({"snap": 10}, "hundreds of segments"),
        ({"snap": -1}, "--snap.*negative"),
        ({"snap": math.inf}, "finite"),
        ({"snap": 1, "endpoints": "u,v"}, "cannot go with"),
        ({"levels": "a,b,c"}, "one attribute, two"),
        ({"levels": "deck"}, "no attribute 'deck'"),
    ]:
        with pytest.raises(InputError, match=cause):
            maps.load(path, capacity="unit", **options)
    with pytest.raises(InputError, match="drop --snap"):
        maps.load(maps.file("a.csv", "u,v\na,b\n"), snap=0)


def test_the_antimeridian(maps):
    halves = [([[179, -16], [180, -16]], {}), ([[-180, -16], [-179, -16]], {})]
    graph = maps.load(maps.geojson(halves))
    assert (value(graph, "179,-16", "-179,-16"), maps.notes) == (1, "")
    assert graph.names.find("180,-16") == graph.names.find("-180,-16") == 1
    assert graph.geography.lines.parts(1)[0].tolist() == halves[1][0]
    assert value(maps.load(maps.geojson(halves, **METRES)), "179,-16", "-179,-16") == 0
    halves[1][0][0][0] = -179.999999
    assert value(maps.load(path := maps.geojson(halves)), "179,-16", "-179,-16") == 0 and "not joined" in maps.notes
    assert value(graph := maps.load(path, snap=1), "179,-16", "-179,-16") == 1
    assert graph.geography.lines.parts(1)[0].tolist() == [[-180, -16], [-179, -16]]


def test_a_line_of_no_length_is_named_so(maps):
    maps.load(maps.geojson([([[0, 0], [1, 0]], {}), ([[1, 0], [1, 0]], {})]))
    assert "feature 2 has no length" in maps.notes
    assert maps.load(maps.geojson([([[1, 0], [1, 0]], {})]), snap=1).m == 0


def test_a_line_across_the_antimeridian_goes_the_short_way(maps):
    across = [[179.9, 0], [-179.9, 0]], {}
    far, near = (([[x, 1e-6], [x, 1]], {}) for x in (0, -179.95))
    assert (value(maps.load(maps.geojson([across, far]), snap=1), "179.9,0", "0,1"), maps.notes) == (0, "")
    assert value(maps.load(maps.geojson([across, near]), snap=1), "179.9,0", "-179.95,1") == 1


def streets(maps, *lines, **members):
    """Each line is its capacity and then its points."""
    return maps.geojson([(list(points), {"capacity": capacity}) for capacity, *points in lines], **METRES | members)


def test_two_ends_on_either_side_of_a_road_make_a_crossroads(maps):
    path = streets(maps, (1, [0, 0], [100, 0]), (9, [50, 0.6], [50, 100]), (9, [50, -0.6], [50, -100]))
    assert value(maps.load(path, snap=1), "50,100", "50,-100") == 9


def test_snapping_closes_a_ring(maps):
    ring = 2, [0, 0], [90, 0], [90, 90], [0, 90], [0, 0.01]
    path = streets(maps, ring, (9, [40, -0.01], [40, -50]), (9, [40, 90.01], [40, 150]))
    assert (value(maps.load(path, snap=0.1), "40,-50", "40,150"), maps.notes) == (4, "")


def test_short_lines_in_a_row_and_one_long_line_make_no_gaps(maps):
    stops = [-60_000, 0, 30, 60, 100, 100.4, 100.8, 200]
    path = streets(maps, *((1 if b - a < 1 else 9, [a, 0], [b, 0]) for a, b in pairwise(stops)))
    for snap in None, 1:
        assert (value(maps.load(path, snap=snap), "0,0", "200,0"), maps.notes) == (1, "")


def test_snap_is_in_metres_on_the_ground_of_a_web_map(maps):
    north, crs = 8_399_738, {"type": "name", "properties": {"name": "EPSG:3857"}}  # at 60 degrees, a unit is 0.5 m
    path = streets(maps, (1, [0, north], [100, north]), (1, [101.5, north], [200, north]), crs=crs)
    assert [value(maps.load(path, snap=snap), f"0,{north}", f"200,{north}") for snap in (0.7, 0.8)] == [0, 1]


def test_snapping_respects_the_level_of_a_whole_line(maps):
    lines = ([[0, 0], [50.5, 0]], 0), ([[50.5, 0], [100, 0]], 0), ([[50, -50], [50, 50]], 1)
    path = maps.geojson([(line, {"layer": layer}) for line, layer in lines], **METRES)
    assert (value(maps.load(path, capacity="unit", levels="layer", snap=1), "0,0", "50,50"), maps.notes) == (0, "")


def test_a_ramp_between_two_upper_levels_passes_over_the_ground(maps):
    lines = ([[0, 0], [50, 0], [100, 0]], 0, 0), ([[50, -50], [50, 0], [50, 50]], 1, 2)
    path = maps.geojson([(line, {"F_ZLEV": f, "T_ZLEV": t}) for line, f, t in lines], **METRES)
    assert value(maps.load(path, capacity="unit"), "0,0", "50,50") == 0


def test_pipes_meet_at_a_drop_until_their_heights_are_chosen(maps):
    lines = ([[0, 0], [50, 0]], 12.4, 12.1), ([[50, 0], [90, 0]], 11.3, 11)
    path = maps.geojson([(line, {"from_elev": f, "to_elev": t}) for line, f, t in lines], **METRES)
    assert value(maps.load(path, capacity="unit"), "0,0", "90,0") == 1 and "--levels from_elev,to_elev" in maps.notes
    assert value(maps.load(path, capacity="unit", levels="from_elev,to_elev"), "0,0", "90,0") == 0


def test_the_search_stops_in_a_tangle_and_says_so(maps, monkeypatch):
    monkeypatch.setattr(snapping, "MOST_NEIGHBOURS", 3)
    rng = random.Random(1)
    stops = [[rng.uniform(0, 9e4), rng.uniform(0, 9e4)] for _ in range(400)]
    maps.load(streets(maps, *((1, a, b) for a, b in pairwise(stops))))
    assert "only some ends were checked" in maps.notes


@pytest.mark.parametrize("seed", range(20))
def test_the_coarse_grid_keeps_every_segment_near_an_end(seed):
    rng = np.random.default_rng(seed)
    ends, radius = rng.integers(0, 1000, (50, 2)) * [1.0, seed % 4], rng.integers(0, 4, 50) * (seed % 3 / 2)
    segments = rng.choice(ends, 2000)[:, None] + rng.integers(-60, 60, (2000, 1, 2)) + rng.integers(-9, 9, (2000, 2, 2))
    low, high = (ends - radius[:, None])[:, None], (ends + radius[:, None])[:, None]
    near = np.flatnonzero(((low <= segments.max(1)) & (high >= segments.min(1))).all(2).any(0))
    kept = snapping._in_reach(ends, radius, segments)
    assert len(near) and np.isin(near, kept).all() and (len(kept) < 1500 or seed % 4 == 0)
