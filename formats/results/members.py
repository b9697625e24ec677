"""Turns the members of a decoded JSON result into a claim for `planarcut.verify`.

Every fault here, a missing key as much as a value of the wrong kind, makes the result wrong.
"""

import json
from decimal import Decimal
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from planarcut.graph.names import Names
from planarcut.support.arrays import Array
from planarcut.verify import CutClaim, EdgeList, PartitionClaim, PathList, ReplayClaim, TreeClaim, WrongResultError
from planarcut.verify.claims import Number

AMOUNT = {"cut": "capacity", "flow": "flow"}  # the lists of edges, and the key of each one's number
PROBLEMS = "mincut", "maxflow", "cut-tree", "partition"


class GlobalClaim(NamedTuple):
    """A cut that is said to be the cheapest between any two vertices."""

    cut: CutClaim


Claim = CutClaim | GlobalClaim | TreeClaim | PartitionClaim


def claim(members: dict[str, Any], lookup: "Lookup") -> Claim:
    """Return what a result of one of the PROBLEMS claims."""
    if members["problem"] == "partition":
        return _partition(members, lookup)
    if members["problem"] == "cut-tree":
        return _tree(members, lookup)
    cut = _cut(members, lookup)
    return GlobalClaim(cut) if "global" in members and _member(members, "global", bool) else cut


def replay_claim(members: dict[str, Any]) -> ReplayClaim:
    """Return what a line of a replay claims. Its names stay text, as the graph's vertices change."""
    line = _member(members, "line", int)
    if "error" in members:
        return ReplayClaim(line, None)
    ends = [_texts(_member(members, key), f"the {key}") for key in ("source", "sink")]
    if list(map(len, ends)) != [1, 1]:
        raise WrongResultError("an answer of a replay has one source and one sink")
    cut = None
    if "cut" in members:
        ids, u, v, amounts = (_column(members["cut"], key, "the cut") for key in ("id", "u", "v", "capacity"))
        columns = _integers(ids, "the cut").tolist(), _texts(u, "the cut"), _texts(v, "the cut")
        cut = list(zip(*columns, _numbers(amounts, "the cut"), strict=True))
    return ReplayClaim(
        line,
        _member(members, "op", str),
        ends[0][0],
        ends[1][0],
        _numbers([_member(members, "value")], "the value")[0],
        _member(members, "exact", bool) if "exact" in members else True,
        cut,
        _texts(members["path"], "the path") if "path" in members else None,
    )


class Lookup:
    """Turns names into positions. A whole number is taken as the name it spells."""

    def __init__(self, names: Names) -> None:
        self.names, self.asked = names, 0

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: vertex for vertex, name in enumerate(self.names)}

    def __call__(self, items: Any, what: str) -> Array:
        kinds = _kinds(items, what, (str, int), "names")
        self.asked += len(items)
        find = self.positions.get if 4 * self.asked > len(self.names) else self.names.find
        found = list(map(find, map(str, items) if int in kinds else items))
        try:
            return np.array(found, np.int32)
        except TypeError:
            unknown = items[found.index(None)]
            raise WrongResultError(f"{what} has {unknown!r:.60}, which is not a vertex of the graph") from None


def _kinds(items: Any, what: str, allowed: tuple[type, ...], plural: str) -> set[type]:
    if not isinstance(items, list):
        raise WrongResultError(f"{what} is not a list")
    if not (kinds := set(map(type, items))).issubset(allowed):
        stranger = next(item for item in items if type(item) not in allowed)
        raise WrongResultError(f"{what} has {json.dumps(stranger, default=float):.60} among its {plural}")
    return kinds


def _texts(items: Any, what: str) -> list[str]:
    _kinds(items, what, (str, int), "names")
    return list(map(str, items))


def _integers(items: Any, what: str) -> Array:
    _kinds(items, what, (int,), "whole numbers")
    try:
        return np.array(items, np.int64)
    except OverflowError:
        raise WrongResultError(f"{what} has a number that is far too large") from None


def _numbers(items: list[Any], what: str) -> list[Number]:
    if str in set(map(type, items)):
        items = [Decimal("Infinity") if item == "inf" else item for item in items]
    _kinds(items, what, (int, Decimal), "numbers")
    return items


def _column(items: Any, key: str, what: str) -> list[Any]:
    _kinds(items, what, (dict,), "objects")
    try:
        return list(map(itemgetter(key), items))
    except KeyError:
        raise WrongResultError(f'{what} lacks "{key}"') from None


def edge_list(items: list[Any], key: str, lookup: Lookup) -> EdgeList:
    what = f"the {key}"
    ids, u, v, amounts = (_column(items, field, what) for field in ("id", "u", "v", AMOUNT[key]))
    return EdgeList(_integers(ids, what), lookup(u, what), lookup(v, what), _numbers(amounts, what))


def joined(parts: list[EdgeList]) -> EdgeList:
    ids, tails, heads = (np.concatenate([np.empty(0, np.int32), *(p[k] for p in parts)]) for k in (0, 1, 2))
    return EdgeList(ids, tails, heads, [amount for part in parts for amount in part.amounts])


def _member(members: dict[str, Any], key: str, kind: type = object) -> Any:
    if key not in members:
        raise WrongResultError(f'it lacks "{key}"')
    if not isinstance(members[key], kind):
        raise WrongResultError(f'"{key}" holds the wrong kind of value')
    return members[key]


def _cut(members: dict[str, Any], lookup: Lookup) -> CutClaim:
    source, sink = (lookup(_member(members, key), f"the {key}") for key in ("source", "sink"))
    has_flow = members["problem"] == "maxflow" or "flow" in members
    return CutClaim(
        source,
        sink,
        _numbers([_member(members, "value")], "the value")[0],
        _member(members, "exact", bool),
        _member(members, "cut", EdgeList),
        lookup(members["source_side"], "source_side") if "source_side" in members else None,
        _member(members, "flow", EdgeList) if has_flow else None,
        _paths(members["paths"], lookup) if "paths" in members else None,
        lookup(members["cut_vertices"], "cut_vertices") if "cut_vertices" in members else None,
    )


def _paths(items: Any, lookup: Lookup) -> PathList:
    parts: list[EdgeList] = []
    for flow, names, ids in zip(*(_column(items, k, "a path") for k in ("flow", "vertices", "edges")), strict=True):
        vertices, edges = lookup(names, "a path"), _integers(ids, "a path")
        if len(vertices) != len(edges) + 1:
            raise WrongResultError(f"path {len(parts)} has {len(vertices)} vertices for {len(edges)} edges")
        parts.append(EdgeList(edges, vertices[:-1], vertices[1:], _numbers([flow], "a path")))
    return PathList(joined(parts), np.array([len(part.ids) for part in parts], np.int64))


def _tree(members: dict[str, Any], lookup: Lookup) -> TreeClaim:
    u, v, capacities = (_column(_member(members, "tree"), key, "a branch") for key in ("u", "v", "capacity"))
    children, parents = lookup(u, "the tree"), lookup(v, "the tree")
    if (root := members.get("root")) is not None and lookup([root], "the root")[0] in children:
        raise WrongResultError("the root has a parent")
    return TreeClaim(children, parents, _numbers(capacities, "the tree"), _member(members, "exact", bool))


def _partition(members: dict[str, Any], lookup: Lookup) -> PartitionClaim:
    clusters = _member(members, "clusters")
    return PartitionClaim(
        _member(members, "r", int),
        [_integers(edges, "a cluster") for edges in _column(clusters, "edges", "a cluster")],
        [lookup(border, "a border") for border in _column(clusters, "border", "a cluster")],
        _integers(_column(clusters, "holes", "a cluster"), "a count of holes").tolist(),
        _member(members, "summary", dict) if "summary" in members else {},
    )
