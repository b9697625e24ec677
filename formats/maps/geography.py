"""Where a graph lies: its coordinate system, the polyline of each edge, and a raster's grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, pairwise

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.options import shown
from planarcut.formats.text.numerals import parse_real
from planarcut.formats.text.rows import runs
from planarcut.support.arrays import Array

NEAR_ADVICE = "For the vertex nearest to a position, use --source-near or --sink-near"


@dataclass(frozen=True)
class Lines:
    """Edge e runs through points[start[e]:stop[e]], which are rows of x, y."""

    points: Array
    start: Array
    stop: Array

    def take(self, edges: Array) -> "Lines":
        return Lines(self.points, self.start[edges], self.stop[edges])

    def packed(self) -> tuple[Array, Array]:
        """Return how many points each edge has, and all of them in the edges' order."""
        sizes = self.stop - self.start
        return sizes, self.points[runs(self.start, sizes)]

    def parts(self, edge: int) -> list[Array]:
        """Return the edge's unbroken stretches. A row of NaN in `points` lies between two of them."""
        points = self.points[self.start[edge] : self.stop[edge]]
        breaks = [-1, *np.flatnonzero(np.isnan(points[:, 0])).tolist(), len(points)]
        return [points[a + 1 : b] for a, b in pairwise(breaks) if b - a > 2]


@dataclass(frozen=True)
class Polylines:
    """The lines of a layer, end to end. Line i has sizes[i] of the `points`, and belongs to the feature owner[i].

    A point is a row of x, y, and perhaps z, which is NaN where a line has none.
    """

    points: Array
    sizes: Array
    owner: Array


@dataclass(frozen=True)
class WktLines:
    """Each edge's polyline in well-known text, as OSMnx saves it, or None. Only those asked for are parsed."""

    texts: Sequence[str | None]

    def take(self, edges: Array) -> "WktLines":
        return WktLines([self.texts[edge] for edge in edges.tolist()])

    def packed(self) -> tuple[Array, Array]:
        """As `Lines.packed`."""
        gap, edges = np.full((1, 2), np.nan), range(len(self.texts))
        courses = [[piece for part in self.parts(edge) for piece in (gap, part)][1:] for edge in edges]
        sizes = np.array([sum(map(len, course)) for course in courses], np.int64)
        return sizes, np.concatenate([gap[:0], *chain.from_iterable(courses)])

    def parts(self, edge: int) -> list[Array]:
        text = self.texts[edge]
        if not isinstance(text, str) or not re.match(r"(?i)\s*(MULTI)?LINESTRING[\sZM]*\(", text):
            return []
        parts = [
            np.array([[parse_real(x) for x in [*point.split(), "", ""][:2]] for point in part.split(",")])
            for part in re.findall(r"\(([^()]*)\)", text)
        ]
        if not parts or any(len(part) < 2 or np.isnan(part).any() for part in parts):
            raise InputError(f"the geometry of edge {edge} is damaged: {shown(text)}")
        return parts


@dataclass(frozen=True)
class Grid:
    """Rows and columns of cells. With `transform` (a, b, c, d, e, f), the corner before a row and a column lies at
    x = a * column + b * row + c, y = d * column + e * row + f."""

    rows: int
    columns: int
    transform: tuple[float, ...]

    def points(self, row: Array, column: Array) -> Array:
        """Return x, y for places on the grid. A cell's centre is half a row and half a column past its corner."""
        a, b, c, d, e, f = self.transform
        points = np.empty((len(row), 2))
        points[:, 0] = a * column + (b * row + c if b else c)
        points[:, 1] = e * row + (d * column + f if d else f)
        return points

    def corner_cells(self) -> Array:
        """Return x, y for the centres of the four cells in the corners."""
        return self.points(np.tile([0.5, self.rows - 0.5], 2), np.repeat([0.5, self.columns - 0.5], 2))


@dataclass(frozen=True)
class Raster:
    """Vertex x is the cell divmod(cells[x], grid.columns), and `cells` ascends. It holds values[x]."""

    grid: Grid
    cells: Array
    values: Array

    def image(self) -> Array:
        """Return the values by row and column, with NaN where there are no data."""
        image = np.full(self.grid.rows * self.grid.columns, np.nan)
        image[self.cells] = self.values
        return image.reshape(self.grid.rows, self.grid.columns)

    def vertices(self, row: Array, column: Array) -> Array:
        """Return the vertex in each row and column, or -1 if there is none."""
        inside = (row >= 0) & (row < self.grid.rows) & (column >= 0) & (column < self.grid.columns)
        cells = np.where(inside, row * self.grid.columns + column, -1)
        vertices = self.cells.searchsorted(cells) % len(self.cells)
        return np.where(self.cells[vertices] == cells, vertices, -1)

    def sides(self, u: Array, v: Array) -> Array:
        """Return the side between each two neighbouring cells, as an array of shape (count, 2 ends, x and y)."""
        first, second = np.minimum(self.cells[u], self.cells[v]), np.maximum(self.cells[u], self.cells[v])
        row, column = np.divmod(second, self.grid.columns)
        stacked = second - first == self.grid.columns
        return np.stack([self.grid.points(row, column), self.grid.points(row + ~stacked, column + stacked)], 1)


@dataclass(frozen=True)
class Geography:
    """A map's geographic data, apart from the coordinates of its vertices.

    `crs` is the coordinate system, as a code such as "EPSG:4326" or in well-known text; x is the easting or the
    longitude, whatever order the system prescribes. An edge with no polyline in `lines` is straight. `points`
    holds the vertices' coordinates if they came from a separate file, with NaN for any that it omits, or from a flat
    mesh that gives no embedding. `space` is a row of x, y, z for each vertex of a mesh.
    """

    crs: str | None = None
    lines: Lines | WktLines | None = None
    raster: Raster | None = None
    points: Array | None = None
    space: Array | None = None

    def take(self, edges: Array) -> "Geography":
        """Return the geography of a graph that keeps only these edges, in this order."""
        return self if self.lines is None else replace(self, lines=self.lines.take(edges))

    def why_unplaced(self, label: str) -> str:
        """Say why the graph in the file `label` has no coordinates."""
        if self.space is None:
            return f"{label} does not say where its vertices lie"
        return f"{label} is a mesh that overlaps itself along every axis, so it gives its vertices no place on a map"

    def why_unknown(self, name: str) -> str:
        """Return a hint for a name like `3,4` that matches no vertex, or "" if the name is not two numbers."""
        if np.isnan([parse_real(part.strip()) for part in name.partition(",")[::2]]).any():
            return ""
        if self.raster is None:
            return NEAR_ADVICE
        grid, cell = self.raster.grid, re.fullmatch(r"(0|[1-9][0-9]{0,9}),(0|[1-9][0-9]{0,9})", name)
        if cell and int(cell[1]) < grid.rows and int(cell[2]) < grid.columns:
            return "That cell holds no data"
        return f"Cells are named row,column, up to {grid.rows - 1},{grid.columns - 1}. {NEAR_ADVICE}"
