"""Reads JSON results back, as claims for `planarcut.verify`. A file may hold several, as `--pairs` writes.

What is not JSON, or is not about a known problem, is bad input. After that every fault, a missing key as much
as a false number, makes the result wrong. Numbers are read as ints and Decimals, never as floats. A list
of edges is decoded a stretch at a time, so that millions of them are never objects all at once.
"""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.graph.names import Names
from planarcut.phases import advance
from planarcut.verify.claims import CutClaim, EdgeList, Number, PartitionClaim, PathList, WrongResultError

STRETCH = 1 << 18  # characters decoded at a time
_AMOUNT = {"cut": "capacity", "flow": "flow"}
_SPACE = re.compile(r"[ \t\r\n]*")
_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=str)


class ResultFile:
    """The text of one or more results. `line` is where the latest claim starts."""

    def __init__(self, text: str, label: str) -> None:
        self.text, self.label, self.line = text, label, 1
        self._at = 0
        if self._peek() != "{":
            found = "is not a JSON result" if self._peek() else "is empty"
            raise InputError(f"{label} {found}; write one with mincut, maxflow or partition and --to json")

    def claims(self, names: Names) -> Iterator[CutClaim | PartitionClaim]:
        """Yield each result, with its names looked up. Raises WrongResultError for one that is malformed."""
        lookup, counted = _Lookup(names), 0
        while self._peek():
            self.line, counted = self.line + self.text.count("\n", counted, self._at), self._at
            try:
                members = self._object(lookup)
            except json.JSONDecodeError as error:
                place = f"{self.label}, line {error.lineno}, column {error.colno}"
                ended = not self.text[error.pos :].strip() or error.msg.startswith("Unterminated")
                raise InputError(f"{place}: {'the file is cut short' if ended else error.msg}") from None
            except (RecursionError, ValueError, ArithmeticError):
                raise InputError(f"{self.label}: the JSON nests too deeply, or has too long a number") from None
            problem = members.get("problem")
            if problem not in ("mincut", "maxflow", "partition"):
                raise InputError(
                    f'{self.label}, line {self.line}: "problem" is not "mincut", "maxflow" or "partition". '
                    "Give the graph first, then its result"
                )
            yield _partition(members, lookup) if problem == "partition" else _cut(members, lookup)

    def _peek(self) -> str:
        """Skip white space, and return the next character, if any."""
        space = _SPACE.match(self.text, self._at)
        assert space is not None
        self._at = space.end()
        return self.text[self._at : self._at + 1]

    def _take(self, *expected: str) -> str:
        if (character := self._peek()) not in expected:
            raise json.JSONDecodeError(f"Expecting {' or '.join(map(repr, expected))}", self.text, self._at)
        self._at += 1
        return character

    def _value(self) -> Any:
        self._peek()
        value, self._at = _DECODER.raw_decode(self.text, self._at)
        return value

    def _object(self, lookup: "_Lookup") -> dict[str, Any]:
        members: dict[str, Any] = {}
        self._take("{")
        while self._peek() == '"' or members:
            if not isinstance(key := self._value(), str) or key in members:
                raise json.JSONDecodeError("Expecting a new key", self.text, self._at - 1)
            self._take(":")
            if key in _AMOUNT and self._peek() == "[":
                members[key] = _joined([_edges(items, key, lookup) for items in self._stretches()])
            else:
                members[key] = self._value()
            if self._peek() != ",":
                break
            self._take(",")
        self._take("}", ",")
        return members

    def _stretches(self) -> Iterator[list[Any]]:
        """Yield the items of a list of objects, some at a time.

        A stretch that ends at a brace decodes as a list only if that brace closes an item, or the list itself
        ends sooner. If it does not decode, one item is taken alone, which also places any error.
        """
        self._take("[")
        size = 1 << 10
        while self._peek() == "{":
            stretch = self.text[self._at : self.text.find("}", self._at + size) + 1 or len(self.text)]
            try:
                items, end = _DECODER.raw_decode(f"[{stretch}]")
                self._at, size = self._at + end - 2, min(4 * size, STRETCH)
            except json.JSONDecodeError:
                items, size = [self._value()], size // 4
            yield items
            advance(self._at >> 20, len(self.text) >> 20)
            if self._take(",", "]") == "]":
                return
            if self._peek() != "{":
                self._value()
        if self._peek() != "]":
            self._value()
            raise WrongResultError("a list of edges has an item that is not an object")
        self._take("]")


class _Lookup:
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


def _edges(items: list[Any], key: str, lookup: _Lookup) -> EdgeList:
    what = f"the {key}"
    ids, u, v, amounts = (_column(items, field, what) for field in ("id", "u", "v", _AMOUNT[key]))
    return EdgeList(_integers(ids, what), lookup(u, what), lookup(v, what), _numbers(amounts, what))


def _joined(parts: list[EdgeList]) -> EdgeList:
    ids, tails, heads = (np.concatenate([np.empty(0, np.int32), *(p[k] for p in parts)]) for k in (0, 1, 2))
    return EdgeList(ids, tails, heads, [amount for part in parts for amount in part.amounts])


def _member(members: dict[str, Any], key: str, kind: type = object) -> Any:
    if key not in members:
        raise WrongResultError(f'it lacks "{key}"')
    if not isinstance(members[key], kind):
        raise WrongResultError(f'"{key}" holds the wrong kind of value')
    return members[key]


def _cut(members: dict[str, Any], lookup: _Lookup) -> CutClaim:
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
    )


def _paths(items: Any, lookup: _Lookup) -> PathList:
    parts: list[EdgeList] = []
    for flow, names, ids in zip(*(_column(items, k, "a path") for k in ("flow", "vertices", "edges")), strict=True):
        vertices, edges = lookup(names, "a path"), _integers(ids, "a path")
        if len(vertices) != len(edges) + 1:
            raise WrongResultError(f"path {len(parts)} has {len(vertices)} vertices for {len(edges)} edges")
        parts.append(EdgeList(edges, vertices[:-1], vertices[1:], _numbers([flow], "a path")))
    return PathList(_joined(parts), np.array([len(part.ids) for part in parts], np.int64))


def _partition(members: dict[str, Any], lookup: _Lookup) -> PartitionClaim:
    clusters = _member(members, "clusters")
    return PartitionClaim(
        _member(members, "r", int),
        [_integers(edges, "a cluster") for edges in _column(clusters, "edges", "a cluster")],
        [lookup(border, "a border") for border in _column(clusters, "border", "a cluster")],
        _integers(_column(clusters, "holes", "a cluster"), "a count of holes").tolist(),
        _member(members, "summary", dict) if "summary" in members else {},
    )
