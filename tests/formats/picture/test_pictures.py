"""What the pictures show, measured on the figure that Matplotlib is given."""

import json
import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from commands import BRIDGES, EXAMPLES, run
from graphs import NUMBERS
from networks import random_grid, random_network, with_amounts
from planarcut import FlowNetwork, InputError, PlanarGraph, bottleneck, families, formats, grid, max_flow, min_cut
from planarcut.formats import picture
from planarcut.formats.picture import canvas, network, plot, raster, symbols
from planarcut.formats.picture.distances import completed, distance_layout
from planarcut.formats.picture.projection import map_projection
from planarcut.formats.picture.scenes import BLUES, DEMAND, OCHRES, PURPLE, RED, SINK, SOURCE, SUPPLY, UNMET, UNSENT

TOWN = EXAMPLES / "town.geojson", "--source-in", EXAMPLES / "flood-zone.geojson", "--sink-rim", "--keep", "name"
TOWN += "--capacity", "lanes", "--default-capacity", 1, "--capacity-scale", 900
LAND = EXAMPLES / "land-cost.asc", "--zones", EXAMPLES / "habitats.asc"


class Page:
    """A figure, whose last panel is the closest view. Points are complex."""

    def __init__(self, figure):
        self.figure, self.panels = figure, [axes for axes in figure.axes if not axes.axison]
        self.texts = [*figure.texts, *figure.artists, *(text for axes in self.panels for text in axes.texts)]
        self.texts = [text for text in self.texts if hasattr(text, "get_text")]
        self.words = [text.get_text() for text in self.texts]

    def lines(self, colour, filled=False):
        """List the lines of a colour, or the filled shapes."""
        found = []
        for patch in self.panels[-1].patches:
            paint = patch.get_facecolor() if filled else patch.get_edgecolor()
            if isinstance(patch, PathPatch) and patch.get_fill() == filled and to_hex(paint) == colour:
                path = patch.get_path()
                found += np.split(path.vertices @ [1, 1j], np.flatnonzero(path.codes == Path.MOVETO)[1:])
        return found

    def dots(self, colour):
        rows = [line for line in self.panels[-1].lines if line.get_marker() != "None" and line.get_mfc() == colour]
        return np.concatenate([np.empty(0, complex), *(row.get_xydata() @ [1, 1j] for row in rows)])

    def symbols(self, colour):
        """Return the points and areas of the symbols of a colour in the whole view, from left to right."""
        points, areas = np.empty(0, complex), np.empty(0)
        for found in self.panels[0].collections:
            if len(found.get_offsets()) and to_hex(found.get_facecolor()[0]) == colour:
                corners = found.get_paths()[0].to_polygons(Affine2D().scale(1000))[0] @ [1e-3, 1e-3j]
                points = np.asarray(found.get_offsets()) @ [1, 1j]
                areas = found.get_sizes() * abs((corners[:-1].conj() * corners[1:]).imag.sum()) / 2
        return np.sort(points), areas[np.argsort(points)]

    def barrier(self):
        """List the middles of the red sides of cells, as column and row."""
        to_cells = self.panels[-1].transData + self.panels[-1].images[0].get_transform().inverted()
        sides = [to_cells.transform(np.c_[side.real, side.imag]).mean(axis=0) for side in self.lines(RED)]
        return sorted(np.round(sides, 6).tolist())

    def check_labels(self):
        """Assert that every label is whole on the page, and clear of all others."""
        renderer = FigureCanvasAgg(self.figure).get_renderer()
        boxes = [(text.get_text(), text.get_window_extent(renderer)) for text in self.texts if text.get_text()]
        for words, box in boxes:
            assert all(self.figure.bbox.contains(x, y) for x, y in box.corners()), words
        assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []


@pytest.fixture
def pages(monkeypatch, tmp_path):
    """The pages that have been drawn, in a scratch folder."""
    drawn, original = [], canvas._page

    def recorded(*arguments):
        drawn.append(Page(original(*arguments)))
        return drawn[-1].figure

    monkeypatch.setattr(canvas, "_page", recorded)
    monkeypatch.chdir(tmp_path)
    return drawn


@pytest.fixture
def drawn(pages):
    """Run a command with --plot, and return its page."""

    def command(*arguments, stdin=None, status=0):
        outcome = run(*arguments, "--plot", "plot.svg", stdin=stdin)
        assert outcome.status == status, outcome.err
        pages[-1].check_labels()
        return pages[-1]

    return command


def test_the_measure_sees_labels_that_overlap(drawn):
    page = drawn("mincut", BRIDGES)
    one, other = page.panels[0].texts[:2]
    one.set_position(other.get_position())
    with pytest.raises(AssertionError):
        page.check_labels()


def test_a_small_graph_has_every_name_and_capacity(drawn):
    graph, page = formats.read(BRIDGES), drawn("mincut", BRIDGES)
    names = [{"station": "source\nstation", "stadium": "sink\nstadium"}.get(name, name) for name in graph.names]
    capacities = [f"{capacity:g}" for capacity in graph.capacities.as_floats()]
    assert sorted(text.get_text() for text in page.panels[0].texts) == sorted(names + capacities)
    assert "Minimum cut 12.5, across 4 edges" in page.words
    assert (len(page.lines(RED)), len(page.lines(RED, filled=True))) == (4, 0)


@pytest.mark.parametrize("seed", range(16))
def test_any_network_shows_its_cut(pages, seed):
    case, rng = random_network(seed, [3, 8, 20, 60][seed % 4]), np.random.default_rng(seed)
    graph = case.graph()
    if seed % 3:
        points = rng.random((case.n, 2)) ** 3
        points[rng.random(case.n) < 0.3 * (seed % 3 - 1)] = np.nan
    geography = picture.Geography(points=points) if seed % 3 else None
    flow = max_flow(graph, case.s, case.t)
    plot("plot.svg", graph, flow if seed % 5 < 2 else flow.cut, geography=geography)
    pages[0].check_labels()
    assert len(pages[0].lines(RED)) == len(flow.cut.edges), case
    assert all(np.isfinite(line).all() for line in pages[0].lines(RED)), case


@pytest.mark.parametrize("seed", range(3))
def test_long_names_stay_apart_in_the_magnified_panel(pages, seed):
    mesh = families.delaunay(45, seed).graph()
    names = [f"0503100{vertex:05}" for vertex in range(mesh.n)]
    capacities = np.random.default_rng(seed).random(mesh.m)
    graph = PlanarGraph.from_arrays(mesh.n, mesh.u, mesh.v, capacities, names=names, coordinates=mesh.coordinates)
    source = np.abs(mesh.coordinates - mesh.coordinates.mean(axis=0)).sum(axis=1).argmin()
    cut = min_cut(graph, int(source), int(mesh.coordinates.sum(axis=1).argmax()))
    plot("plot.png", graph, cut)
    pages[0].check_labels()
    assert len(pages[0].panels) == 2
    assert sum(text.get_color() == RED for text in pages[0].panels[1].texts) == len(cut.edges)


@pytest.mark.parametrize("solve", [min_cut, max_flow])
@pytest.mark.parametrize(("u", "v", "ahead", "back"), [(0, 1, 5, 0), (1, 0, 0, 5), (1, 0, 2, 5)])
def test_an_arrow_points_from_the_source(pages, solve, u, v, ahead, back):
    graph = FlowNetwork.from_arrays(2, [u], [v], [ahead], [back], coordinates=[[0, 0], [3, 1]])
    plot("plot.svg", graph, solve(graph, 0, 1))
    [(tip, *base)], [source], [sink] = pages[0].lines(RED, filled=True), pages[0].dots(SOURCE), pages[0].dots(SINK)
    assert np.angle(tip - np.mean(base)) == pytest.approx(np.angle(sink - source))
    assert "5" in pages[0].words


def test_a_map_has_its_streets_courses_and_names(drawn):
    page = drawn("mincut", *TOWN)
    assert {"Mill Lane\n900", "Tanners Row\n900", "East Bridge\n1,800", "Market Road\n900"} < set(page.words)
    assert sorted(map(len, page.lines(RED))) == [2, 2, 3, 4]
    assert len(page.lines(SOURCE, filled=True)) == 1  # the flood zone
    # Market Road runs 0.002 degrees due south, which is 222 m.
    road = next(line for line in page.lines(RED) if np.ptp(line.real) == 0)
    bar = page.lines(canvas.INK)[0]
    assert "200 m" in page.words
    assert abs(road[1] - road[0]) / abs(bar[2] - bar[1]) == pytest.approx(222.4 / 200, rel=0.01)


def test_cut_vertices_are_marked(drawn):
    page = drawn("mincut", BRIDGES, "--junctions")
    assert "Minimum cut 2, across 2 vertices" in page.words
    assert (len(page.dots(RED)), len(page.lines(RED))) == (2, 0)


def test_a_global_cut_has_no_terminals(drawn):
    page = drawn("mincut", BRIDGES, "--global")
    assert {"Global minimum cut 12.5, across 4 edges", "station", "stadium"} < set(page.words)
    assert len(page.dots(SOURCE)) == len(page.dots(SINK)) == 0


@pytest.mark.parametrize(("last", "words"), [("c,d", "no way out"), ("d,c", "no way in"), ("d,d", "no way")])
def test_a_global_cut_with_no_edges_points_out_its_small_side(drawn, tmp_path, last, words):
    (path := tmp_path / "arcs.csv").write_text(f"a,b,1\nb,c,1\nc,a,1\n{last},1\n")
    page = drawn("mincut", path, "--global", "--directed")
    assert any(word.startswith(words) for word in page.words) and "the side that it leaves" in page.words


@pytest.mark.parametrize("command", ["mincut", "maxflow"])
def test_a_barrier_lies_on_its_raster(drawn, command):
    page = drawn(command, *LAND, "--source", 1, "--sink", 2)
    [image] = page.panels[0].images
    assert image.get_array().shape[:2] == (8, 12)
    assert to_hex(image.get_array()[3, 5] / 255) == raster.NO_DATA
    assert page.barrier() == [[6, 0.5], [6, 1.5], [6, 2.5], [8, 5.5], [8, 6.5], [8, 7.5]]
    assert {"source 1", "sink 2"} < set(page.words)


def test_a_large_raster_is_averaged(drawn, monkeypatch):
    monkeypatch.setattr(raster, "PIXELS", 5)
    assert drawn("info", *LAND).panels[0].images[0].get_array().shape[:2] == (3, 4)
    cells = np.array([[1, 3, np.nan], [np.nan, 8, np.nan], [5, 6, 7]])
    np.testing.assert_equal(raster._averaged(cells, 2), [[4, np.nan], [5.5, 7]])


def road(capacities, **amounts):
    """A path from left to right, whose vertices are called a, b, c and so on."""
    n = len(capacities) + 1
    places = {"coordinates": np.c_[range(n), np.arange(n) % 2], "names": list("abcdefgh"[:n])}
    return FlowNetwork.from_arrays(n, range(n - 1), range(1, n), capacities, **places, **amounts)


@pytest.mark.parametrize("of_cut", [False, True])
def test_areas_follow_the_amounts_and_what_is_left_of_them(pages, of_cut):
    graph = road([99, 30, 99, 99], supply=[0, 80, 0, 10, 0], demand=[0, 0, 0, 0, 60])
    flow = max_flow(graph)
    plot("plot.svg", graph, flow.cut if of_cut else flow, left_over=flow if of_cut else None)
    [page] = pages
    page.check_labels()
    (supplies, demands, unsent, unmet), areas = zip(*map(page.symbols, (SUPPLY, DEMAND, UNSENT, UNMET)), strict=True)
    assert np.concatenate(areas) / areas[0][0] * 80 == pytest.approx([80, 10, 60, 50, 20], rel=0.01)
    assert (unsent, unmet) == (supplies[0], demands)
    assert {"supply 90", "demand 60", "unsent 50", "unmet 20"} < set(page.words)
    assert {"b\nsupply 80\nunsent 50", "d\nsupply 10", "e\ndemand 60\nunmet 20"} < set(page.words)
    assert page.words[0] == ("Minimum cut 40, of which 30 across 1 edge" if of_cut else "Maximum flow 40")


def test_amounts_of_unlike_sizes_get_their_own_scales_and_a_stranded_one_is_in_view(pages):
    points = np.r_[np.c_[np.arange(200), np.arange(200) % 9], [[100, 900]]]
    supply, demand = np.r_[np.zeros(200), 2], np.r_[1e9, np.inf, np.zeros(199)]
    graph = FlowNetwork.from_arrays(201, range(199), range(1, 200), [1] * 199, coordinates=points)
    graph = graph.with_capacities(supply=supply, demand=demand)
    plot("plot.svg", graph, max_flow(graph))
    assert [*pages[0].symbols(DEMAND)[1]] == pytest.approx([*pages[0].symbols(UNSENT)[1]] * 2, rel=0.01)
    assert "demand \N{INFINITY}" in pages[0].words and any("separate scales" in words for words in pages[0].words)


@pytest.mark.parametrize(
    ("scale", "colour", "title", "key"),
    [
        ("time", UNSENT, "Time 2.5: a load of 25 on a capacity of 10", "supply 30 behind the cut, before the demand"),
        ("demand", UNMET, "Headroom 0.4: a load of 50 on a capacity of 20", "demand 50 behind the cut"),
    ],
)
def test_a_bottleneck_shows_the_load_behind_its_cut(pages, scale, colour, title, key):
    graph = road([99, 10, 99], supply=[30, 0, 10, 0], demand=[0, 5, 0, 50])
    plot("plot.svg", graph, bottleneck(graph, scale=scale))
    [page] = pages
    behind = page.symbols(SUPPLY)[0][0] if scale == "time" else page.symbols(DEMAND)[0][1]
    assert page.symbols(colour)[0].tolist() == [behind] and len(page.lines(RED)) == 1
    assert page.words[0] == title and any(words.startswith(key) for words in page.words)


@pytest.mark.parametrize("seed", range(24))
def test_any_amounts_are_drawn_with_no_edge_but_the_graphs_own(pages, seed):
    case = with_amounts(random_network(seed, [3, 8, 30][seed % 3]), seed, [None, *NUMBERS][seed % (len(NUMBERS) + 1)])
    graph = case.graph()
    flow = max_flow(graph, case.s, case.t)
    points = np.random.default_rng(seed).random((case.n, 2))
    plot("plot.svg", graph, flow.cut, left_over=flow, geography=picture.Geography(points=points))
    pages[0].check_labels()
    for colour, amounts in (SUPPLY, case.supply), (DEMAND, case.demand), (UNSENT, flow.unsent), (UNMET, flow.unmet):
        wanted = points[np.flatnonzero([] if amounts is None else amounts)]
        drawn = pages[0].symbols(colour)[0]
        assert np.argsort(drawn.imag).tolist() == np.argsort(wanted[wanted[:, 0].argsort(), 1]).tolist(), case
    assert len(pages[0].lines(RED)) == len(flow.cut.edges), case
    if len(pages[0].panels) == 1:
        assert sum(len(pages[0].lines(colour)) for colour in (RED, *BLUES, *OCHRES)) == graph.m, case


def test_many_amounts_are_added_up(pages):
    rng, n = np.random.default_rng(0), 20_000
    points = rng.random((n, 2))
    supply = np.where(points[:, 0] < 0.5, 1, 3)
    graph = FlowNetwork.from_arrays(n, [0], [1], [1], coordinates=points, supply=supply)
    plot("plot.png", graph)
    places, areas = pages[0].symbols(SUPPLY)
    assert len(places) < symbols.SINGLE and areas.sum() < 1.01 * symbols.COVER * canvas.PAGE**2
    assert areas[places.real > 0].sum() / areas[places.real < 0].sum() == pytest.approx(3, rel=0.05)


def test_a_grid_is_an_image_tinted_by_its_amounts(pages):
    graph = grid([[9, 9, 1, 9, 9]], 0, supply=[[0, 8, 2, 0, 0, 0]], demand=[[0, 0, 3, 0, 0, 5]])
    plot("plot.png", graph, min_cut(graph), left_over=max_flow(graph))
    [[plain, unsent, met, _, _, unmet]] = pages[0].panels[0].images[0].get_array()[..., :3] / 255
    assert np.ptp(plain) < 0.04
    for pixel, colour in (unsent, UNSENT), (met, DEMAND), (unmet, UNMET):
        assert np.argsort(pixel).tolist() == np.argsort(to_rgb(colour)).tolist() and np.ptp(pixel) > 0.08
    assert unmet.sum() < met.sum() - 0.4
    assert pages[0].barrier() == [[3, 0.5]] and {"unsent 6", "unmet 4"} < set(pages[0].words)


@pytest.mark.parametrize("command", ["mincut", "maxflow", "info"])
def test_a_command_draws_a_rasters_amounts(drawn, command):
    page = drawn(command, LAND[0], "--supply", EXAMPLES / "wildlife.asc", "--demand", EXAMPLES / "land-price.asc")
    assert {"supply 391", "demand 762"} < set(page.words)
    assert ("unsent 106" in page.words, len(page.barrier())) == ((False, 0) if command == "info" else (True, 16))
    assert to_hex(page.panels[0].images[0].get_array()[3, 5] / 255) == raster.SLATE


def test_the_bottleneck_command_draws_the_cars_and_the_streets_that_bind(drawn):
    amounts = "--supply", f"{EXAMPLES}/districts.geojson:cars", "--demand", f"{EXAMPLES}/shelters.geojson:spaces"
    page = drawn("bottleneck", TOWN[0], *TOWN[4:], *amounts)
    areas = page.symbols(UNSENT)[1]
    assert sorted(areas / areas.min()) == pytest.approx([1, 1, 2, 2, 2]) and len(page.symbols(DEMAND)[0]) == 3
    assert {"Mill Lane\n900", "East Bridge\n1,800", "demand 7,000"} < set(page.words)


def test_a_few_amounts_on_a_large_raster_are_symbols(pages):
    supply = np.zeros((100, 100))
    supply[20, 30] = 7
    graph = grid(1, 1, supply=supply, demand=1)
    plot("plot.png", graph, max_flow(graph))
    [point], _ = pages[0].symbols(UNSENT)
    to_cells = pages[0].panels[0].transData + pages[0].panels[0].images[0].get_transform().inverted()
    assert to_cells.transform([point.real, point.imag]) == pytest.approx([30.5, 20.5])
    assert "unsent 2" in [text.get_text() for text in pages[0].panels[0].texts]


@pytest.mark.parametrize("seed", range(12))
def test_a_grids_barrier_runs_between_its_sides(pages, monkeypatch, seed):
    monkeypatch.setattr(canvas, "_window", lambda *_: None)
    case, graph = random_grid(seed, 7)
    cut, (height, width), expected = min_cut(graph, case.s, case.t), graph.shape, []
    plot("plot.png", graph, cut)
    for edge in cut.edges:
        (top, left), (row, column) = divmod(case.u[edge], width), divmod(case.v[edge], width)
        expected += [[column, row + 0.5]] * (top == row) + [[column + 0.5, row]] * (left == column)
    assert pages[0].panels[0].images[0].get_array().shape[:2] == (height, width)
    assert pages[0].barrier() == sorted(expected), case


def test_info_draws_an_obstruction_and_the_crossings(drawn, tmp_path):
    corners = "".join(f"{k},{np.cos(k * 2 * np.pi / 5)},{np.sin(k * 2 * np.pi / 5)}\n" for k in range(5))
    (tmp_path / "places.csv").write_text(f"name,x,y\n{corners}leaf,2,0\n")
    edges = "u,v\n" + "".join(f"{a},{b}\n" for a, b in [*combinations(range(5), 2), (0, "leaf")])
    page = drawn("info", "-", "--from", "csv", "--coordinates", "places.csv", stdin=edges)
    assert {"Not planar: it holds a K5", "5 crossings"} < set(page.words)
    assert len(page.lines(RED)) == 10
    centre = page.dots(SOURCE).mean()
    radii = np.abs(page.dots(PURPLE) - centre) / np.abs(page.dots(SOURCE) - centre)
    assert radii == pytest.approx(np.full(5, (3 - 5**0.5) / 2))  # the pentagon within a pentagram


def test_a_refusal_draws_its_reason(pages, tmp_path):
    question = "mincut", EXAMPLES / "utilities.csv", "gas", "water"
    refused = run(*question, "--plot", "why.svg")
    assert "The K3,3 is drawn in why.svg" in refused.refusal(run(*question).status)
    assert len(pages[0].lines(RED)) == 9
    assert run(*refused.offered).json["value"] == 3
    assert "Minimum cut 3" in (tmp_path / "why.svg").read_text()


@pytest.mark.parametrize("edges", ["", "a,a\n", "a,b\n"])
def test_info_draws_next_to_nothing(drawn, edges):
    rows = [row.split(",") for row in edges.split()]
    nodes = [{"id": name} for name in sorted({name for row in rows for name in row})]
    graph = {"nodes": nodes, "links": [{"source": a, "target": b} for a, b in rows]}
    page = drawn("info", "-", "--from", "node-link", "--capacity", "unit", stdin=json.dumps(graph))
    assert re.fullmatch(f"{len(nodes)} vert.* and {len(rows)} edges?", page.words[0])


def test_the_ways_of_large_graphs(pages, monkeypatch, tmp_path):
    for name in "VECTOR_EDGES", "BOWED_EDGES", "MAPPED_EDGES":
        monkeypatch.setattr(network, name, 100)
    monkeypatch.setattr(picture, "EMBEDDED_EDGES", 100)
    mesh = families.delaunay(25, 1).graph()
    graph = FlowNetwork.from_arrays(mesh.n, mesh.u, mesh.v, np.ones(mesh.m), np.full(mesh.m, 2))
    cut = min_cut(graph, 0, mesh.n - 1)
    plot("plot.svg", graph, cut)
    assert len(pages[0].lines(RED)) == len(cut.edges)
    assert list(ElementTree.parse(tmp_path / "plot.svg").iterfind(".//{*}image"))


def test_a_tangle_loses_only_long_lines(monkeypatch):
    monkeypatch.setattr(network, "TANGLE", 1000)
    lengths = np.tile([5, 100], 40)
    assert sorted(lengths[network._thinned(lengths)]) == [5] * 40 + [100] * 10
    assert len(network._thinned(lengths[:20])) == 20


@pytest.mark.parametrize("form", ["svg", "png"])
def test_the_same_bytes_each_time(tmp_path, form):
    for name in "ab":
        assert run("maxflow", *TOWN, "--plot", tmp_path / f"{name}.{form}").status == 0
    assert (tmp_path / f"a.{form}").read_bytes() == (tmp_path / f"b.{form}").read_bytes()


def test_what_cannot_be_drawn_is_refused(tmp_path):
    graph, other = formats.read(BRIDGES), PlanarGraph.from_arrays(2, [0], [1], [1])
    for name, result, cause in ("a.pdf", None, "svg"), ("a.png", min_cut(other, 0, 1), "another"), ("a.png", 3, "int"):
        with pytest.raises(InputError, match=cause):
            plot(tmp_path / name, graph, result)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("side", [8, 30])
def test_a_grid_is_laid_out_by_its_distances(side):
    cells = np.arange(side * side).reshape(side, side)
    u, v = np.r_[cells[:-1].ravel(), cells[:, :-1].ravel()], np.r_[cells[1:].ravel(), cells[:, 1:].ravel()]
    points, truth = distance_layout(side * side, u, v) @ [1, 1j], np.c_[np.divmod(cells.ravel(), side)] @ [1, 1j]
    assert np.corrcoef(*(np.abs(x - x[:, None]).ravel() for x in (points, truth)))[0, 1] > 0.97


def test_missing_positions_are_guessed():
    given = np.array([[0, 0], [np.nan] * 2, [10, 0], [np.nan] * 2, [np.nan] * 2])
    points = completed(given, np.array([0, 1, 3]), np.array([1, 2, 4]))
    assert points[[0, 2]].tolist() == [[0, 0], [10, 0]]
    assert np.hypot(*(points[1] - [5, 0])) < 2
    assert (points[3:, 1] < 0).all() and (points[3] != points[4]).any()


def test_a_map_may_span_the_antimeridian():
    points = np.array([[179.9, 60], [-179.9, 60], [179.9, 60.1]])
    projection = map_projection(points, "EPSG:4326")
    here, east, north = projection(points) * projection.metres
    assert (east - here, north - here) == pytest.approx((11_100, 11_100j), rel=0.01)
