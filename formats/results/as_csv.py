"""Results as CSV. A file holds one table: the paths or the sides if asked for, else the flow or the cut."""

import re
from collections.abc import Iterator

import numpy as np

from planarcut.formats.results.contents import Answer, Division, Layout
from planarcut.formats.results.table import (
    Dialect,
    Numbers,
    Table,
    Vertices,
    number_text,
    rows,
    visible,
)
from planarcut.graph.names import ListedNames

_FORMULA = re.compile(r"(?![-+]?[0-9]+(\.[0-9]+)?\Z)(\s*[-+=@]|[\t\r])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|\A\s|\s\Z')


def cell(name: str) -> str:
    """Quote a name, after an apostrophe if a spreadsheet would take it for a formula."""
    if _FORMULA.match(name):
        name = "'" + name
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name


def answer(result: Answer, layout: Layout) -> Iterator[bytes]:
    cut, names, dialect = result.cut, result.names, _dialect(layout)
    if layout.place is not None:
        source, sink = (dialect.quote(names[terminal[0]]) for terminal in (cut.source, cut.sink))
        header = "" if layout.place else "source,sink,value,exact\n"
        yield f"{header}{source},{sink},{number_text(cut.exact_value)},{str(cut.exact).lower()}\n".encode()
    elif result.paths is not None:
        yield b"path,id,u,v,flow\n"
        for number, path in enumerate(result.paths):
            stops, flow = (
                [dialect.quote(name) for name in names.take(path.vertices)],
                number_text(path.exact_value),
            )
            steps = zip(path.edges.tolist(), stops[:-1], stops[1:], strict=True)
            yield "".join(f"{number},{edge},{u},{v},{flow}\n" for edge, u, v in steps).encode()
    elif result.side is not None:
        sides = Vertices(result.side.astype(np.int8), ListedNames(["sink", "source"]))
        yield from _table({"vertex": Vertices(np.arange(len(names)), names), "side": sides}, dialect)
    else:
        yield from _table(result.cut_table() if result.flow is None else result.flow_table(), dialect)


def division(result: Division, layout: Layout) -> Iterator[bytes]:
    graph, partition = result
    table: Table = {
        "id": Numbers(np.arange(graph.m)),
        "u": Vertices(graph.u, graph.names),
        "v": Vertices(graph.v, graph.names),
        "cluster": Numbers(partition.cluster_of_edge),
    }
    return _table(table, _dialect(layout))


def _dialect(layout: Layout) -> Dialect:
    return Dialect((lambda name: cell(visible(name))) if layout.screen else cell)


def _table(table: Table, dialect: Dialect) -> Iterator[bytes]:
    yield ",".join(table).encode() + b"\n"
    yield from rows(list(table.values()), ",".join(["%s"] * len(table)) + "\n", dialect)
