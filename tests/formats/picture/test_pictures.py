"""What the pictures show, measured on the figure that Matplotlib is given."""

import json
import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from commands import BRIDGES, EXAMPLES, run
from networks import random_network
from planarcut import FlowNetwork, InputError, PlanarGraph, families, formats, max_flow, min_cut
from planarcut.formats import picture
from planarcut.formats.picture import canvas, network, plot, raster
from planarcut.formats.picture.distances import completed, distance_layout
from planarcut.formats.picture.projection import map_projection
from planarcut.formats.picture.scenes import PURPLE, RED, SINK, SOURCE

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


@pytest.mark.parametrize("command", ["mincut", "maxflow"])
def test_a_barrier_lies_on_its_raster(drawn, command):
    page = drawn(command, *LAND, "--source", 1, "--sink", 2)
    [image], axes = page.panels[0].images, page.panels[0]
    assert image.get_array().shape[:2] == (8, 12)
    assert to_hex(image.get_array()[3, 5] / 255) == raster.NO_DATA
    to_cells = axes.transData + image.get_transform().inverted()
    sides = [to_cells.transform(np.c_[side.real, side.imag]).mean(axis=0) for side in page.lines(RED)]
    expected = [[6, 0.5], [6, 1.5], [6, 2.5], [8, 5.5], [8, 6.5], [8, 7.5]]
    assert sorted(np.round(sides, 6).tolist()) == expected
    assert {"source 1", "sink 2"} < set(page.words)


def test_a_large_raster_is_averaged(drawn, monkeypatch):
    monkeypatch.setattr(raster, "PIXELS", 5)
    assert drawn("info", *LAND).panels[0].images[0].get_array().shape[:2] == (3, 4)
    cells = np.array([[1, 3, np.nan], [np.nan, 8, np.nan], [5, 6, 7]])
    np.testing.assert_equal(raster._averaged(cells, 2), [[4, np.nan], [5.5, 7]])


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
    grid = np.arange(side * side).reshape(side, side)
    u, v = np.r_[grid[:-1].ravel(), grid[:, :-1].ravel()], np.r_[grid[1:].ravel(), grid[:, 1:].ravel()]
    points, truth = distance_layout(side * side, u, v) @ [1, 1j], np.c_[np.divmod(grid.ravel(), side)] @ [1, 1j]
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
