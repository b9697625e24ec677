"""A raster as a graph: a vertex for each cell with data, and an edge between cells that share a side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.graph_data import GraphData, unit_capacities
from planarcut.formats.maps.geography import Geography, Grid, Raster
from planarcut.formats.options import Options
from planarcut.graph.capacities import INFINITE, LIMIT, Capacities
from planarcut.graph.names import Names
from planarcut.support.arrays import Array

MOST_CELLS = limits.MOST_ITEMS // 2  # each brings two edges
_DECLARE = "If that stands for no data, declare it as the raster's no-data value"


@dataclass(frozen=True)
class Band:
    """A raster as its file gives it. `values` and `present` have the grid's shape."""

    grid: Grid
    values: Array
    present: Array
    crs: str | None


class CellNames(Names):
    """`row,column`, with no object for each."""

    def __init__(self, cells: Array, columns: int) -> None:
        self.cells, self.columns = cells, columns

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, vertex: int) -> str:
        return "{},{}".format(*divmod(int(self.cells[vertex]), self.columns))

    def take(self, vertices: Array | Sequence[int]) -> list[str]:
        rows, columns = np.divmod(self.cells[np.asarray(vertices, np.int64)], self.columns)
        return list(map("{},{}".format, rows.tolist(), columns.tolist()))

    def find(self, name: str) -> int | None:
        match = re.fullmatch(r"(0|[1-9][0-9]{0,9}),(0|[1-9][0-9]{0,9})", name)
        if match is None or int(match[2]) >= self.columns:
            return None
        cell = int(match[1]) * self.columns + int(match[2])
        if not len(self) or cell > int(self.cells[-1]):
            return None
        vertex = int(np.searchsorted(self.cells, self.cells.dtype.type(cell)))
        return vertex if self.cells[vertex] == cell else None


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        raise InputError(f"the header declares {rows:,} by {columns:,} cells; the limit is {MOST_CELLS:,} cells")


def cell_graph(band: Band, options: Options) -> GraphData:
    """Number the cells with data row by row. Each has its edge to the right, then its edge downwards."""
    grid = band.grid
    cells = np.flatnonzero(band.present).astype(np.int32)
    if not len(cells):
        raise InputError("no cell holds data")
    names, values = CellNames(cells, grid.columns), band.values[band.present]
    tail = _neighbours(band.present)
    if options.capacity == "unit":
        capacities = unit_capacities(len(tail) // 2)
    elif values.min() < 0:
        vertex = int(values.argmin())
        raise InputError(f"cell {names[vertex]} holds {values[vertex]:g}, and a cost cannot be negative. {_DECLARE}")
    else:
        capacities = _means(values, tail[0::2], tail[1::2])
        if values.dtype.kind == "f" and 3.39e38 < float(values.max()) < 3.41e38:  # the largest in single precision
            options.notes.append(f"cell {names[int(values.argmax())]} costs {values.max():g}. {_DECLARE}")
    row, column = np.divmod(cells, grid.columns)
    graph = GraphData(names, tail, capacities, coordinates=grid.points(row + 0.5, column + 0.5), nonplanar=True)
    graph.geography = Geography(band.crs, raster=Raster(grid, cells, values))
    if options.zones is not None:
        from planarcut.formats.maps.zones import read_zones

        graph.groups = read_zones(options.zones, band, options)
    return graph


def _neighbours(present: Array) -> Array:
    """Return the tail of each dart."""
    number = np.cumsum(present, dtype=np.int32).reshape(present.shape)
    number -= 1
    ends = np.empty((*present.shape, 2, 2), np.int32)
    ends[..., 0, 0] = ends[..., 1, 0] = number
    ends[:, :-1, 0, 1], ends[:-1, :, 1, 1] = number[:, 1:], number[1:]
    joined = np.zeros((*present.shape, 2), bool)
    joined[:, :-1, 0], joined[:-1, :, 1] = present[:, :-1] & present[:, 1:], present[:-1] & present[1:]
    tail: Array = ends.view(np.int64).reshape(-1)[joined.reshape(-1)].view(np.int32)
    return tail


def _means(values: Array, u: Array, v: Array) -> Capacities:
    """Average each edge's two values: as decimals, so that 0.1 and 0.2 give 0.15, or else, if they have too many
    places between them for that, as floats."""
    exact = Capacities.of(values)
    unit, endless = exact.finest_unit, exact.digits == INFINITE
    units = exact.lengths(unit)
    if ((units >= LIMIT) & ~endless).any():
        halves = values.astype(np.float64) / 2
        return Capacities.of(halves[u] + halves[v])
    digits = units[u]
    digits += units[v]
    odd = (digits & 1).astype(np.int16)
    digits *= 1 + 9 * odd
    digits >>= 1
    exponent = unit - odd
    if endless.any():
        either = endless[u] | endless[v]
        digits[either], exponent[either] = INFINITE, 0
    return Capacities(digits, exponent)
