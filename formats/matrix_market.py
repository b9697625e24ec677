"""Matrix Market's coordinate format: entry (i, j) is an edge, or in a general matrix an arc, counted from 1.

The diagonal is left out, as no cut holds a loop.
"""

import re

import numpy as np

from planarcut.errors import InputError
from planarcut.formats import limits
from planarcut.formats.arcs import drop_mirrors, join_arcs
from planarcut.formats.graph_data import GraphData, tails, unit_capacities
from planarcut.formats.options import Options
from planarcut.formats.scan.rows import Rows
from planarcut.graph.names import NumberedNames

_BANNER = rb"(?i)\s*%%?MatrixMarket\s+matrix\s+coordinate\s+(real|double|integer|pattern)\s+(general|symmetric)"


def read(text: bytes, options: Options) -> GraphData:
    banner = re.match(_BANNER, text)
    rows = Rows.split(text, comment="%")
    if banner is None or not len(rows) or rows.width[0] != 3:
        raise InputError(
            "expected '%%MatrixMarket matrix coordinate', real, integer or pattern, general or symmetric, "
            "and then 'ROWS COLUMNS ENTRIES'"
        )
    n, columns, declared = rows.cells.take(slice(3)).counts(lambda _: rows.place(0), "a count").tolist()
    if n != columns:
        raise InputError(f"the matrix is {n} by {columns}, and a graph's is square")
    rows = rows.take(slice(1, None))
    limits.check_complete(declared, len(rows), "entries")
    limits.check_unused(n, len(rows))
    if len(rows) > declared:
        options.notes.append(f"the header declares {declared:,} entries, but there are {len(rows):,}; all are read")
    pattern = banner[1].lower() == b"pattern"
    rows.require(rows.width == 3 - pattern, f"expected {3 - pattern} numbers")
    u, v = (rows.column(k).indices(rows.place, 1, n) for k in (0, 1))
    edges = np.flatnonzero(u != v)
    rows = rows.take(edges)
    unit = pattern or options.capacity == "unit"
    capacities = unit_capacities(len(rows)) if unit else rows.column(2).capacities(rows.place)
    graph = GraphData(NumberedNames(n, 1), tails(u[edges], v[edges]), capacities)
    return join_arcs(graph, options) if banner[2].lower() == b"general" else drop_mirrors(graph, options)
