"""Draws a scene with Matplotlib. Points are complex numbers, and lengths on the page are in 1/72 inch.

How much is drawn depends on the room that each vertex has in a panel: names and numbers, then dots and
arrows, then bare lines that merge into areas. In an SVG, very many lines become an embedded bitmap.
"""

import threading
import warnings
from typing import Any, BinaryIO

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, PathPatch, Rectangle
from matplotlib.path import Path

from planarcut.arrays import Array
from planarcut.formats.picture.scenes import INK, Mark, Scene, Stroke
from planarcut.graph.layout import Layout
from planarcut.graph.planar_graph import PlanarGraph

PAGE, MARGIN, HEADING, DETAIL = 640.0, 32.0, 52.0, 340.0
DOTS_PER_INCH = 144
VECTOR_EDGES = 30_000
CURVED_EDGES = 5_000  # up to here, parallel edges and loops are told apart
BATCH = 20_000  # lines drawn in one call, between which Ctrl-C is heard
NAMED_VERTICES, LABELLED_EDGES, LONGEST_NAME = 120, 100, 24
_SETTINGS: Any = {
    "svg.hashsalt": "planarcut",
    "svg.fonttype": "none",
    "path.snap": False,
    "path.simplify": False,
}
_drawing = threading.Lock()  # Matplotlib's settings are global


def draw(file: BinaryIO, form: str, graph: PlanarGraph, layout: Layout, scene: Scene) -> None:
    """Write the whole graph and, if the scene's focus is too small to see there, a magnified panel."""
    shapes = _Shapes(graph, layout)
    low, high = shapes.bounds
    scale = (PAGE - 2 * MARGIN) / (max((high - low).real, (high - low).imag) or 1)
    scale *= min(1, 0.35 + graph.n / 25)
    window = _window(shapes, scene.focus, scale)
    size = (high - low) * scale + MARGIN * (2 + 2j)
    size = complex(max(size.real, 420), max(size.imag, DETAIL + 2 * MARGIN if window else 0))
    page = size + HEADING * 1j + (DETAIL + MARGIN if window else 0)
    with _drawing, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure((page.real / 72, page.imag / 72), DOTS_PER_INCH)
        whole = _Panel(figure, 0j, size, shapes, (low + high) / 2, scale)
        whole.show(scene)
        if window:
            centre, side = window
            corner = complex(size.real, (size.imag - DETAIL) / 2)
            detail = _Panel(figure, corner, DETAIL * (1 + 1j), shapes, centre, DETAIL / side)
            detail.show(scene)
            detail.frame(centre, DETAIL - 1)
            whole.frame(centre, max(side * scale, 20))
        _heading(figure, scene, page)
        figure.savefig(file, format=form, metadata={"Date": None} if form == "svg" else None)


class _Shapes:
    """Where things are, in a unit square. A dart runs from ends[d] to ends[d ^ 1], bowing by bow[d >> 1]."""

    def __init__(self, graph: PlanarGraph, layout: Layout) -> None:
        self.graph, self.rim = graph, layout.rim
        points = layout.points / (np.abs(layout.points).max(initial=0) or 1)
        self.points = points[:, 0] + 1j * points[:, 1]
        tail = graph.embedding.tail
        self.ends = self.points[tail]
        extremes = self.points if graph.n else np.zeros(1)
        if self.rim is not None:
            radius, spokes = abs(self.points[self.rim]), graph.embedding.darts_of(self.rim)
            self.ends[spokes] = radius * np.exp(1j * np.angle(self.ends[spokes ^ 1]))
            extremes = np.r_[extremes, radius * (1 + 1j), radius * (-1 - 1j)]
        self.bounds = _bounds(extremes)
        self.length = np.abs(self.ends[0::2] - self.ends[1::2])
        self.bow = self._bows() if graph.m <= CURVED_EDGES else None

    def _bows(self) -> Array:
        """Return how far the middle of each edge is from the middle of its ends."""
        u, v = self.graph.u.astype(np.int64), self.graph.v.astype(np.int64)
        _, pair, count = np.unique(np.minimum(u, v) << 32 | np.maximum(u, v), return_inverse=True, return_counts=True)
        rank = np.argsort(np.argsort(pair, kind="stable")) - (np.cumsum(count) - count)[pair]
        across = 1j * (self.ends[1::2] - self.ends[0::2]) * np.sign(v - u)
        bows = across * (rank - (count[pair] - 1) / 2) * np.minimum(0.16, 0.4 / count[pair])
        usual = _median(self.length[self.length > 0], 0.5)
        offsets: Array = np.where(u == v, 0.25 * usual * np.exp(1j * (2.4 * rank - 0.8)), bows)
        return offsets


class _Panel:
    """A rectangle of the page whose middle shows the point `centre`."""

    def __init__(
        self, figure: Figure, corner: complex, size: complex, shapes: _Shapes, centre: complex, scale: float
    ) -> None:
        width, height = 72 * figure.get_size_inches()
        self.axes = figure.add_axes((corner.real / width, corner.imag / height, size.real / width, size.imag / height))
        self.axes.set(xlim=(-size.real / 2, size.real / 2), ylim=(-size.imag / 2, size.imag / 2))
        self.axes.set_axis_off()
        self.shapes, self.centre, self.scale, self.size = shapes, centre, scale, size
        self.points, self.ends = (shapes.points - centre) * scale, (shapes.ends - centre) * scale
        self.vertex_shown = self._inside(self.points)
        self.edge_shown = self._inside(self.ends[0::2]) | self._inside(self.ends[1::2])
        self.vertices, self.edges = int(self.vertex_shown.sum()), int(self.edge_shown.sum())
        even = (size.real * size.imag / max(self.vertices, 1)) ** 0.5
        self.room = min(even, _median(shapes.length[self.edge_shown & (shapes.length > 0)] * scale, even))
        # Lines too close to tell apart are widened until they touch.
        self.width = float(np.interp(self.room, [0, 1.2, 2.5, 8, 60], [0.5, 1.0, 0.7, 1.0, 2.2]))
        self.dot = float(np.interp(self.room, [0, 8, 60], [0.8, 2.8, 9]))
        if self.edges > VECTOR_EDGES:
            self.axes.set_rasterization_zorder(1.5)

    def show(self, scene: Scene) -> None:
        for stroke in scene.strokes:
            self._stroke(stroke)
        for mark in scene.marks:
            self._mark(mark)
        if self.vertices <= NAMED_VERTICES and self.room > 24:
            captioned = [mark.vertices[0] for mark in scene.marks if mark.caption and len(mark.vertices) == 1]
            for vertex in np.setdiff1d(np.flatnonzero(self.vertex_shown), captioned).tolist():
                self._name(self.points[vertex], self.shapes.graph.names[vertex], INK, "normal")
        if scene.edge_label and self.edges <= LABELLED_EDGES and self.room > 44:
            edges = np.flatnonzero(self.edge_shown)
            for edge, middle in zip(edges.tolist(), self._curves(2 * edges)[0], strict=True):
                self._text(middle, scene.edge_label(edge), size=8.5, color="#4b5563", ha="center", va="center")

    def frame(self, centre: complex, side: float) -> None:
        corner = (centre - self.centre) * self.scale - side * (0.5 + 0.5j)
        self.axes.add_artist(Rectangle((corner.real, corner.imag), side, side, fill=False, ec=INK, lw=0.8, zorder=5))

    def _inside(self, points: Array) -> Array:
        return np.asarray((np.abs(points.real) <= self.size.real / 2) & (np.abs(points.imag) <= self.size.imag / 2))

    def _curves(self, darts: Array) -> tuple[Array, Array]:
        """Return each dart's middle, and the four control points of its cubic curve."""
        a, b = self.ends[darts], self.ends[darts ^ 1]
        bow = 0 * a if self.shapes.bow is None else self.shapes.bow[darts >> 1] * self.scale
        spread = np.where(a == b, 1j * bow, (b - a) / 6)
        top = (a + b) / 2 + 4 / 3 * bow
        return (a + b) / 2 + bow, np.c_[a, top - spread, top + spread, b]

    def _stroke(self, stroke: Stroke) -> None:
        darts = stroke.darts[self.edge_shown[stroke.darts >> 1]]
        width = self.width * (stroke.weight if self.room > 2.5 else 1)
        if stroke.bold:
            width = max(width, 1.1 * stroke.weight)
        layer = 2 if stroke.bold and len(darts) <= VECTOR_EDGES else 1
        style = {"ec": stroke.colour, "lw": width, "capstyle": "round", "joinstyle": "round", "zorder": layer}
        for start in range(0, len(darts), BATCH):
            batch = darts[start : start + BATCH]
            if self.shapes.bow is None:
                self._path(np.c_[self.ends[batch], self.ends[batch ^ 1]], Path.LINETO, fill=False, **style)
            else:
                self._path(self._curves(batch)[1], Path.CURVE4, fill=False, **style)
        if stroke.arrows and self.room > 14 and len(darts):
            a, b, c, d = self._curves(darts)[1].T
            tip = (a + 9 * b + 27 * c + 27 * d) / 64  # three quarters of the way, clear of the label
            heading = np.exp(1j * np.angle((b - a) + 6 * (c - b) + 9 * (d - c))) * 1.3 * (width + self.width)
            corners = tip[:, None] + heading[:, None] * np.array([0.7, -0.7 + 0.65j, -0.7 - 0.65j])
            self._path(corners, Path.LINETO, fc=stroke.colour, lw=0, zorder=layer)

    def _path(self, rows: Array, code: np.uint8, **style: Any) -> None:
        codes = np.full(rows.shape, code)
        codes[:, 0] = Path.MOVETO
        self.axes.add_artist(PathPatch(Path(np.c_[rows.real.ravel(), rows.imag.ravel()], codes.ravel()), **style))

    def _mark(self, mark: Mark) -> None:
        vertices = mark.vertices[self.vertex_shown[mark.vertices]]
        if not len(vertices) or not (mark.bold or self.room > 9):
            return
        if mark.caption and self.shapes.rim is not None and self.shapes.rim in mark.vertices:
            origin, radius = -self.centre * self.scale, abs(self.shapes.points[self.shapes.rim]) * self.scale
            self.axes.add_artist(Circle((origin.real, origin.imag), radius, fill=False, ec=mark.colour, lw=2))
        points, few = self.points[vertices], bool(mark.caption) and len(mark.vertices) <= 12
        size = max(8, 1.5 * self.dot) if few else max(self.dot, 1.3 * self.width)
        style: Any = {"marker": "o", "ms": size, "mfc": mark.colour, "mec": "white", "mew": float(size > 5)}
        layer = 3 if len(vertices) <= VECTOR_EDGES else 1.2
        self.axes.add_artist(Line2D(points.real, points.imag, ls="", zorder=layer, **style))
        if mark.caption:
            self._name(points[np.abs(points - points.mean()).argmin()], mark.caption, mark.colour, "bold")

    def _name(self, point: complex, name: str, colour: str, weight: str) -> None:
        name = name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "\N{HORIZONTAL ELLIPSIS}"
        spill = max(0, abs(point.real) + 3.3 * len(name) + 4 - self.size.real / 2)
        place = point + 1j * (max(self.dot, 6) / 2 + 3.5) - np.sign(point.real) * spill
        self._text(
            place,
            name,
            size=10 if self.room > 44 or weight == "bold" else 7.5,
            color=colour,
            weight=weight,
            ha="center",
            va="bottom",
        )

    def _text(self, point: complex, text: str, **style: Any) -> None:
        """Write text as it is: no control characters, and no TeX."""
        shown = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
        backing = {"boxstyle": "round,pad=0.12", "fc": "white", "lw": 0, "alpha": 0.85}
        self.axes.text(point.real, point.imag, shown, parse_math=False, bbox=backing, clip_on=True, zorder=4, **style)


def _window(shapes: _Shapes, focus: Array, scale: float) -> tuple[complex, float] | None:
    """Return the centre and side of a square round the focus, if it would be a speck in the whole."""
    if not len(focus):
        return None
    low, high = _bounds(shapes.points[focus])
    side = 1.6 * max((high - low).real, (high - low).imag)
    return ((low + high) / 2, side) if 1e-6 < side * scale < PAGE / 10 else None


def _heading(figure: Figure, scene: Scene, page: complex) -> None:
    left = MARGIN / 2 / page.real
    figure.text(left, 1 - 26 / page.imag, scene.title, size=14, weight="bold", color=INK)
    keys = [Line2D([], [], ls="", marker="o", ms=7, color=colour) for colour in scene.legend.values()]
    figure.legend(
        keys,
        list(scene.legend),
        loc="upper left",
        bbox_to_anchor=(left, 1 - 36 / page.imag),
        ncols=len(keys),
        frameon=False,
        borderpad=0,
        borderaxespad=0,
        handlelength=0.8,
        handletextpad=0.5,
        labelcolor=INK,
    )


def _bounds(points: Array) -> tuple[complex, complex]:
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def _median(values: Array, default: float) -> float:
    return float(np.median(values)) if len(values) else default
