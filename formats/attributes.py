"""Graphs whose vertices and edges carry named attributes: which is the capacity, and which the position."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import InputError
from planarcut.formats.graph_data import GraphData, unit_capacities
from planarcut.formats.options import CapacityChoiceError, Options, listed, shown
from planarcut.formats.scan.texts import Place, Texts, as_names
from planarcut.graph.capacities import Capacities
from planarcut.graph.names import Names

Record = dict[str, Any]  # numbers in it are text, as the file wrote them

SAMPLE = 200
_EVIDENT = ["capacity", "capacities", "cap"], ["weight", "weights", "edgeweight"]
_NUMBER = re.compile(r"(?i)\s*[-+]?(\.?\d[\d.,'\s]*(e[-+]?\d+)?|inf(inity)?|nan|∞)\s*")
_AXES = [
    ("x", "y"),
    ("lon", "lat"),
    ("lng", "lat"),
    ("long", "lat"),
    ("longitude", "latitude"),
    ("cx", "cy"),
    ("intptlon", "intptlat"),  # the United States census, with or without its year
    ("intptlon10", "intptlat10"),
    ("intptlon20", "intptlat20"),
]


def plain(name: str) -> str:
    """Reduce a name to its letters and digits, so that `Edge Weight` and `edge_weight` are one."""
    return re.sub(r"[\W_]+", "", name.casefold())


def is_number(value: object) -> bool:
    return isinstance(value, str) and len(value) < 100 and _NUMBER.fullmatch(value) is not None


def is_identifier(name: str) -> bool:
    return bool(re.fullmatch(r"(edge|link|osm|object|row|f)?(id|key|index|no|nr)|(unnamed0)?", plain(name)))


def capacity_rank(name: str) -> int | None:
    """Return 0 for a name that means capacity, and 1 for one that means weight. A unit may follow in brackets."""
    bare = plain(re.sub(r"[(\[].*", "", name))
    return next((rank for rank, family in enumerate(_EVIDENT) if bare in family), None)


def find_name(wanted: str, names: Iterable[str]) -> str | None:
    """Return the name that is meant: itself, or else the only one that differs in case or punctuation."""
    names = list(names)
    near = [wanted] if wanted in names else [name for name in names if plain(name) == plain(wanted)]
    return near[0] if len(near) == 1 else None


def choose_capacity(samples: Mapping[str, Sequence[object]], options: Options, kind: str) -> str | None:
    """Return which attribute or column holds the capacities, or None for 1 on every edge."""
    numeric = [name for name, values in samples.items() if any(map(is_number, values))]
    candidates = [name for name in numeric if not is_identifier(name)]
    if options.capacity is not None:
        if (name := find_name(options.capacity, samples)) is not None or options.capacity == "unit":
            return name
        choices = f"those with numbers are {listed(numeric)}" if numeric else "none holds numbers"
        raise InputError(f"there is no {kind} {shown(options.capacity)}; {choices}")
    for rank in range(len(_EVIDENT)):
        evident = [name for name in samples if capacity_rank(name) == rank]
        if len(evident) == 1:
            return evident[0]
        if evident:
            candidates = evident
            break
    if candidates:
        raise CapacityChoiceError(
            f"no {kind} is evidently the capacity. Choose one of {listed(candidates)} with --capacity, "
            "or give --capacity unit for 1 on every edge"
        )
    if others := [name for name in samples if not is_identifier(name)]:
        options.notes.append(f"no {kind} holds numbers ({listed(others)}), so every capacity is 1")
    return None


def record_capacities(
    edges: Sequence[Record], options: Options, place: Place, defaults: Record | None = None
) -> Capacities:
    samples = {name: [value] for name, value in (defaults or {}).items()}
    for edge in edges:
        for name, value in edge.items():
            if len(values := samples.setdefault(name, [])) < SAMPLE and value is not None:
                values.append(value)
    chosen = choose_capacity(samples, options, "edge attribute") if edges else None
    if chosen is None:
        return unit_capacities(len(edges))
    default = (defaults or {}).get(chosen)
    values = [edge.get(chosen, default) for edge in edges]
    if None in values:
        raise InputError(f'{place(values.index(None))} has no {shown(chosen)}; give it one, or "inf"')
    return Texts.of(map(str, values)).capacities(lambda edge: f"{place(edge)}, {shown(chosen)}")


def record_points(vertices: Sequence[Record]) -> Array | None:
    """Return the vertices' positions, if they all have one under a usual name."""
    keys = {plain(key): key for key in vertices[0]} if vertices else {}
    for x, y in _AXES:
        if x in keys and y in keys:
            cells = (str(vertex.get(keys[axis])) for vertex in vertices for axis in (x, y))
            if (points := _points(cells)) is not None:
                return points
    for name in ("pos", "position", "coordinates", "coords", "xy"):
        if name in keys and (points := _points(c for v in vertices for c in _pair(v.get(keys[name])))) is not None:
            return points
    return None


def _pair(value: object) -> list[str]:
    if isinstance(value, dict):
        value = [value.get("x"), value.get("y")]
    parts = list(map(str, value[:2])) if isinstance(value, list) else re.findall(r"[^\s,()\[\]!]+", str(value))
    return [*parts, "", ""][:2]


def _points(cells: Iterable[str]) -> Array | None:
    reals = Texts.of(cell[:100] for cell in cells).reals()
    return None if reals is None else reals.reshape(-1, 2)


@dataclass
class Records:
    """Vertices and edges as a reader collects them. `ends` holds two names for each edge."""

    ids: list[str] = field(default_factory=list)
    vertices: list[Record] = field(default_factory=list)
    ends: list[str] = field(default_factory=list)
    edges: list[Record] = field(default_factory=list)
    defaults: Record = field(default_factory=dict)

    def place(self, edge: int) -> str:
        return f"the edge from {shown(self.ends[2 * edge])} to {shown(self.ends[2 * edge + 1])}"

    def numbered(self) -> tuple[Names, Array]:
        """Return the names and each dart's tail. If any vertex is declared, all must be."""
        table, numbers = Texts.of(self.ids + self.ends).numbered()
        n = len(self.ids)
        if (repeated := numbers[:n] != np.arange(n)).any():
            raise InputError(f"two vertices have the id {shown(self.ids[repeated.argmax()])}")
        if table.count > n > 0:
            dart = int(np.argmax(numbers[n:] >= n))
            raise InputError(f"{self.place(dart // 2)}: no vertex has the id {shown(self.ends[dart])}")
        return as_names(Texts.packed(*table.packed())), numbers[n:]

    def graph(self, options: Options) -> GraphData:
        names, tail = self.numbered()
        capacities = record_capacities(self.edges, options, self.place, self.defaults)
        return GraphData(names, tail, capacities, coordinates=record_points(self.vertices))
