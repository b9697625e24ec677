"""A column or attribute, such as `oneway`, that says which way each street goes."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planarcut.formats.assembly.attributes import find_name, plain
from planarcut.formats.graph_data import GraphData, tails
from planarcut.formats.options import Options, shown
from planarcut.support.arrays import Array

Words = Callable[[str], tuple[list[str], Array]]  # a column's distinct cells, and which of them each edge has

_ONE_WAY = "oneway", "isoneway", "directed", "isdirected", "type"
_TWO_WAY = "twoway", "bidirectional", "undirected"
_VAGUE = "direction", "dir", "dirtravel"  # they may also be a compass point, or inbound and outbound
_WAYS = {
    **dict.fromkeys(["1", "1.0", "true", "t", "yes", "y", "ft", "forward", "directed"], 1),
    **dict.fromkeys(["-1", "-1.0", "tf", "reverse", "backward"], -1),
    **dict.fromkeys(["0", "0.0", "false", "f", "no", "n", "b", "both", "undirected", "mutual"], 0),
    **dict.fromkeys(["", "na", "nan", "none", "null", "reversible", "alternating"], 0),
}
_GEOFABRIK = {"b": 0, "f": 1, "t": -1}


class Marks(NamedTuple):
    """Each of `ways` is 1 for an edge from its first end to its second, -1 for the opposite, and 0 for both."""

    heading: str
    ways: Array
    streets: bool = True  # whether a two-way edge may be listed once each way; Gephi's are declared undirected


def find_marks(graph: GraphData, headings: Collection[str], column: Words, options: Options, kind: str) -> Marks | None:
    """Return the marks to obey. There are none if each way has a capacity of its own; those that differ earn a note."""
    marks = _first_marks(headings, column, options, kind)
    if graph.reverse is not None:
        there, back = graph.capacities.digits != 0, graph.reverse.digits != 0
        if marks is not None and (count := np.count_nonzero((marks.ways > 0) & back | (marks.ways < 0) & there)):
            options.notes.append(
                f"{kind} {shown(marks.heading)} is ignored, though some edges that it calls one-way have a capacity "
                f"the other way ({count:,} in all). To close that way, make its capacity 0"
            )
        return None
    for heading in (name for name in headings if marks is None and plain(name) in _VAGUE):
        ways = {_WAYS.get(cell.lower()) for cell in column(heading)[0]}
        if None not in ways and len(ways) > 1:
            options.notes.append(f"{kind} {shown(heading)} is ignored. If it marks one-way edges, rename it to oneway")
    return marks


def _first_marks(headings: Collection[str], column: Words, options: Options, kind: str) -> Marks | None:
    """Return what the first column that can be understood says."""
    for wanted in *_TWO_WAY, *_ONE_WAY:
        if (heading := find_name(wanted, headings)) is None:
            continue
        cells, which = column(heading)
        words = [cell.lower() for cell in cells]
        if wanted == "type":  # Gephi's; in other tables it is a kind of road or pipe
            if {"directed", "undirected"}.isdisjoint(words):
                continue
            return Marks(heading, np.array([word == "directed" for word in words], np.int8)[which], False)
        meanings = _GEOFABRIK if "b" in words and _GEOFABRIK.keys() >= set(words) else _WAYS
        if "ft" in words or "tf" in words:  # ArcGIS, whose N closes a street
            meanings = {word: way for word, way in _WAYS.items() if word != "n"}
        if strange := [cell for cell, word in zip(cells, words, strict=True) if word not in meanings]:
            options.notes.append(f"{kind} {shown(heading)} is ignored, as {shown(strange[0])} is neither yes nor no")
            continue
        ways = np.array([meanings[word] for word in words], np.int8)[which]
        return Marks(heading, (ways == 0).astype(np.int8) if wanted in _TWO_WAY else ways)
    return None


def as_marked(
    graph: GraphData, marks: Marks, options: Options, may_be_twin: Array | None = None
) -> tuple[GraphData, Array | None]:
    """Turn each edge the way that it goes. Also return which are arcs, as `settle_direction` takes it.

    `may_be_twin` leaves out the edges that are known not to be another's way back.
    """
    from planarcut.formats.assembly.arcs import is_mirrored, opposed_pairs, pair_keys

    arcs, both = marks.ways != 0, np.flatnonzero((marks.ways == 0) & (graph.u != graph.v))
    if marks.streets:
        able = both if may_be_twin is None else both[may_be_twin[both]]
        u, v = graph.u[able], graph.v[able]
        twins = able[np.isin(pair_keys(u, v), opposed_pairs(replace(graph, tail=tails(u, v))))]
        if 2 * len(twins) > len(both):  # as OSMnx does, it lists a two-way street as two arcs
            only_twins = len(twins) == len(both) and not arcs.any()
            as_arcs = options.directed or options.undirected is not None or not only_twins
            if as_arcs and not is_mirrored(graph.u[twins], graph.v[twins], graph.capacities.take(twins)):
                options.notes.append(
                    "most two-way streets are listed in both directions, so each listing is read as one arc, though "
                    "some have no equal the other way. If they are different streets, list them in one direction"
                )
            if only_twins:
                return graph, None
            arcs = np.ones(graph.m, bool)
            arcs[both] = False
            arcs[twins] = True
    return replace(graph, tail=tails(*np.where(marks.ways < 0, (graph.v, graph.u), (graph.u, graph.v)))), arcs
