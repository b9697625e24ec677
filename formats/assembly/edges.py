"""Interprets the columns of an edge: its capacity, its reverse capacity and its direction.

Tables, GIS layers and graph files all use this module, so the same rows give the same graph in every format. A reader
calls `capacity_column` and then `read_edges`.
"""

from dataclasses import replace

import numpy as np

from planarcut.errors import InputError
from planarcut.formats.assembly import closing, lanes, one_way
from planarcut.formats.assembly.amounts import column_amounts, with_default
from planarcut.formats.assembly.columns import Columns
from planarcut.formats.assembly.direction import differing, settle_direction
from planarcut.formats.assembly.one_way import BACKWARD, BOTH, CLOSED, FORWARD, Arcs, EdgeDirections
from planarcut.formats.graph_data import GraphData, chosen_capacities, no_capacities, tails, unit_capacities
from planarcut.formats.options import CapacityChoiceError, Options, shown
from planarcut.formats.text.attributes import (
    capacity_rank,
    choose_capacity,
    find_paired,
    find_reverse,
    is_forward,
    is_identifier,
    is_number,
)
from planarcut.graph.capacities import Capacities
from planarcut.support.arrays import Array


def capacity_column(columns: Columns, options: Options) -> str | None:
    """Return the column of capacities, or None for 1 on every edge."""
    if not columns.count:
        return None
    if options.capacity is not None and (named := columns.find(options.capacity)) is not None:
        return named
    names = [name for name in columns.others if not one_way.is_direction_column(name)]
    evident = [name for name in names if capacity_rank(name) == 0]
    if options.capacity == "unit" or (options.capacity is None and len(evident) == 1):
        names = evident  # the other columns do not affect the choice, and sampling them takes time
    samples = {name: columns.sample(name) for name in names}
    try:
        chosen = choose_capacity(samples, options, columns.kind)
    except CapacityChoiceError:
        chosen = columns.fallback
        numeric = [name for name, cells in samples.items() if not is_identifier(name) and any(map(is_number, cells))]
        if chosen is None or numeric != [chosen] or not all(map(is_number, filter(None, samples[chosen]))):
            raise
        options.notes += filter(None, [columns.fallback_note])
    if chosen is None and options.capacity is None and options.default_capacity is not None:
        options.notes.append(f"no {columns.kind} is the capacity, so --default-capacity changes nothing")
    return chosen


def read_edges(
    graph: GraphData,
    columns: Columns,
    capacity: str | None,
    options: Options,
    declared: Arcs = None,
    may_be_paired: Array | None = None,
) -> GraphData:
    """Give the edges their capacities, directions and kept attributes, and apply --directed or --undirected.

    `declared` is which edges the format itself declares to be arcs, like the `arcs` of `settle_direction`.
    `may_be_paired` marks the rows that could be the reverse direction of another row.
    """
    graph.edge_attributes = {wanted: columns.values(columns.require(wanted)) for wanted in options.keep}
    closing.mark(graph, options, columns.names, lambda key: columns.values(columns.require(key)))
    if columns.find("other_tags") and (kinds := columns.find("highway")) and columns.matches(kinds, "").any():
        options.notes.append(f"some lines have no {shown(kinds)}, as railways and rivers do, but all are read as roads")
    directions = one_way.parse_directions(columns, options) if graph.m else None
    forward_name = capacity or (find_paired(columns.others, options) if graph.m else None)
    reverse_name = find_reverse(forward_name, columns.others, options, columns.kind)
    osm_lanes = capacity is not None and lanes.is_osm_lane_count(columns, capacity, reverse_name, directions)
    if forward_name is not None and reverse_name is not None and not osm_lanes:
        graph.capacities, graph.reverse = _read_capacity_pair(
            columns, forward_name, reverse_name, directions, declared, options, capacity is None
        )
        arcs, reason = None, columns.label(reverse_name)
        if options.directed and declared is not None:
            _note_unordered_ends(differing(graph.capacities, graph.reverse) & np.logical_not(declared), reason, options)
    else:
        graph, arcs = _read_single_capacity(
            graph, columns, capacity, osm_lanes, directions, declared, may_be_paired, options
        )
        reason = directions.label if directions is not None and declared is None else ""
    try:
        return settle_direction(graph, options, arcs)
    except InputError as error:
        if reason:
            error.add_place(f"according to its {reason}")
        raise


def _note_unordered_ends(affected: Array, label: str, options: Options) -> None:
    if affected.any():
        options.notes.append(
            f"{label} is read as the capacity from target to source, though the edges are declared undirected, "
            "and NetworkX does not keep the ends of such edges in order"
        )


def _read_single_capacity(
    graph: GraphData,
    columns: Columns,
    capacity: str | None,
    osm_lanes: bool,
    directions: EdgeDirections | None,
    declared: Arcs,
    may_be_paired: Array | None,
    options: Options,
) -> tuple[GraphData, Arcs]:
    """Read edges that have no column of reverse capacities. Also return which of them are arcs."""
    arcs, applied = one_way.find_arcs(graph, directions, declared, may_be_paired, options)
    if capacity is None:
        graph.capacities = unit_capacities(graph.m)
    elif osm_lanes:
        graph.capacities, graph.reverse = lanes.by_direction(
            graph, columns, capacity, directions, arcs, applied, options
        )
    else:
        amounts, gaps = column_amounts(columns, capacity)
        amounts = lanes.gmns_link_capacities(amounts, columns, capacity, options)
        graph.capacities = with_default(amounts, gaps, columns, capacity, options)
    if directions is None or not applied:
        return graph, arcs
    listed = column_amounts(columns, capacity, signed=True)[0] if capacity and osm_lanes else graph.capacities
    one_way.note_unequal_pairs(graph, listed, directions, arcs, options)
    graph.capacities = _zeroed(directions.codes == CLOSED, graph.capacities)
    graph.reverse = None if graph.reverse is None else _zeroed(directions.codes == CLOSED, graph.reverse)
    tail = tails(*np.where(directions.codes == BACKWARD, (graph.v, graph.u), (graph.u, graph.v)))
    return replace(graph, tail=tail), arcs


def _read_capacity_pair(
    columns: Columns,
    forward_name: str,
    reverse_name: str,
    directions: EdgeDirections | None,
    declared: Arcs,
    options: Options,
    unit: bool,
) -> tuple[Capacities, Capacities]:
    """Read the forward and reverse capacities from a pair of columns.

    A negative number closes its direction. So does a blank beside a number, unless the edge is known to be two-way.
    With `unit`, each open direction gets capacity 1.
    """
    (forward, blank_forward), (reverse, blank_reverse) = (
        column_amounts(columns, name, signed=True) for name in (forward_name, reverse_name)
    )
    codes = np.full(columns.count, BOTH) if directions is None else directions.codes
    undirected = np.logical_not(True if declared is None else declared) & (codes == BOTH)
    two_way = (codes == BOTH) & (directions is not None and directions.explicit)
    arcs = False if declared is None else declared
    # These blanks close their direction. Any other blank is a missing number.
    closed_forward = blank_forward & (
        (codes == BACKWARD) | (codes == CLOSED) | (is_forward(forward_name) & ~blank_reverse & ~two_way)
    )
    closed_reverse = (
        blank_reverse & ~undirected & ~two_way & (codes != BACKWARD) & (~blank_forward | arcs | (codes != BOTH))
    )
    if directions is not None and directions.overrules_pair:
        closed_forward |= (codes == BACKWARD) | (codes == CLOSED)
        closed_reverse |= (codes == FORWARD) | (codes == CLOSED)
    if options.default_capacity is not None and (
        count := np.count_nonzero(closed_reverse & ~blank_forward & (codes == BOTH))
    ):
        options.notes.append(
            f"where {columns.label(reverse_name)} is blank beside a capacity, the edge is one-way, and "
            f"--default-capacity does not open the way back ({count:,} in all)"
        )
    gap_options = replace(options, default_capacity="1") if unit else options
    forward = _zeroed(
        closed_forward, with_default(forward, blank_forward & ~closed_forward, columns, forward_name, gap_options)
    )
    # On a two-way edge, a blank reverse capacity copies the forward one. --default-capacity takes precedence, unless
    # the format declares the edge undirected.
    mirrored = blank_reverse & ~closed_reverse & (codes == BOTH) & (undirected | (gap_options.default_capacity is None))
    reverse = with_default(reverse, blank_reverse & ~closed_reverse & ~mirrored, columns, reverse_name, gap_options)
    reverse = _zeroed(closed_reverse, chosen_capacities(mirrored, forward, reverse))
    if directions is not None:
        one_way.note_capacity_conflicts(directions, forward.digits != 0, reverse.digits != 0, options)
    if unit:
        forward, reverse = (_zeroed(way.digits == 0, unit_capacities(len(way))) for way in (forward, reverse))
    return forward, reverse


def _zeroed(mask: Array, capacities: Capacities) -> Capacities:
    return chosen_capacities(mask, no_capacities(len(mask)), capacities)
