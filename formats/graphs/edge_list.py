"""CSV, TSV and blank-separated edge lists: one edge a row, with or without a header."""

import re
from dataclasses import replace

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.assembly.attributes import (
    choose_capacity,
    find_name,
    find_paired,
    find_reverse,
    is_identifier,
    is_number,
)
from planarcut.formats.graph_data import GraphData, unit_capacities, with_unit_capacities
from planarcut.formats.graphs.edge_list_direction import directed_as_listed
from planarcut.formats.graphs.edge_list_writing import write, write_networkx, write_tabs
from planarcut.formats.options import CapacityChoiceError, Options, listed, shown
from planarcut.formats.text.edge_table import EdgeTable
from planarcut.formats.text.table_layout import Layout, find_layout
from planarcut.formats.text.table_names import vertex_names

__all__ = ["read", "write", "write_networkx", "write_tabs"]


def read(text: bytes, options: Options) -> GraphData:
    text, layout, guarded = _as_table(text, options)
    table = EdgeTable(text, layout, _likely_columns(layout, options), options)
    names, tail = vertex_names(table.names, table.tail, guarded, options)
    chosen, others = _capacity_column(table, options), layout.others
    there = find_paired(others) if chosen is None else chosen
    back = find_reverse(there, others, options)
    if there is None:
        graph = GraphData(names, tail, unit_capacities(len(table)))
    elif back is None:
        graph = GraphData(names, tail, table.capacities(others[there]))
    else:
        forward, reverse = (table.capacities(others[name], paired=True) for name in (there, back))
        graph = GraphData(names, tail, forward, reverse=reverse)
        graph = with_unit_capacities(graph) if chosen is None else graph
    graph.format = "tsv" if layout.separator == "\t" else "csv"
    for wanted in options.keep:
        if (name := find_name(wanted, layout.columns)) is None:
            raise InputError(f"there is no column {shown(wanted)} to keep; there are {listed(layout.columns)}")
        graph.edge_attributes[wanted] = _values(table, layout.columns.index(name))
    return directed_as_listed(graph, table, back, options)


def _as_table(text: bytes, options: Options) -> tuple[bytes, Layout, bool]:
    """Return the text as a table, its layout, and whether it may have been written for a spreadsheet."""
    head = text[:4000]
    if re.search(rb"(?m)^p[ \t]+aux[ \t]+sp[ \t]+co\b", head):
        raise InputError("it holds DIMACS coordinates, and no edges. Give it with --coordinates, beside its graph")
    if b"{" in head or b"(" in head:
        from planarcut.formats.text.python_lists import dict_table, with_tuples_quoted

        if converted := dict_table(text):
            return *converted, False
        text = with_tuples_quoted(text)
    return text, find_layout(text, options), True


def _likely_columns(layout: Layout, options: Options) -> list[int]:
    """Foresee the columns of capacities from their headings. A wrong guess costs only time."""
    others, quiet = layout.others, replace(options, notes=[])
    try:
        name = choose_capacity({name: ["1"] for name in others}, quiet, "column")
    except InputError:
        name = next(iter(others)) if len(others) == 1 else None
    return [others[each] for each in (name, find_reverse(name, list(others), quiet)) if each is not None]


def _capacity_column(table: EdgeTable, options: Options) -> str | None:
    """Return the heading of the capacities, or None for 1 on every edge."""
    others, headed = table.layout.others, table.layout.headed
    sole = next(iter(others)) if len(others) == 1 and options.capacity is None else None
    if not len(table) or (not others and options.capacity is None):
        return None
    if sole is not None and not headed:
        return sole
    if not headed and options.capacity not in ("unit", None, *others):
        raise InputError(
            f"there is no header, so give --capacity a column's number, not {shown(options.capacity or '')}"
        )
    some = table.sample()
    samples = {name: list(some.column(k)) for name, k in others.items() if not _marks_direction(name, options)}
    try:
        return choose_capacity(samples, options, "column")
    except CapacityChoiceError:
        if sole is None or is_identifier(sole) or not all(map(is_number, filter(None, samples[sole]))):
            raise
        if sole not in ("2", "V3", "X3"):  # headings that pandas and R make up say no more than none
            options.notes.append(f"capacities are from {shown(sole)}, the only other column")
        return sole


def _marks_direction(heading: str, options: Options) -> bool:
    return options.capacity is None and find_name("oneway", [heading]) is not None


def _values(table: EdgeTable, column: int) -> list[str | None]:
    words, which = table.words(column)
    values: list[str | None] = np.array([word or None for word in words], object)[which].tolist()
    return values
