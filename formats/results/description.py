"""What `info` says of a graph, planar or not, as a dictionary and as JSON or text."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import NotPlanarError
from planarcut.formats.graph_data import GraphData
from planarcut.formats.results.as_text import counted, listed
from planarcut.formats.results.table import number_text, visible
from planarcut.graph.capacities import INFINITE, Capacities, Exact
from planarcut.graph.names import ListedNames
from planarcut.verify.connectivity import components


def describe(data: GraphData) -> dict[str, Any]:
    """Count a graph's parts, and try to embed it."""
    low, high = np.minimum(data.u, data.v).astype(np.int64), np.maximum(data.u, data.v)
    pairs = np.sort((low * data.n + high)[low != high])
    degrees = np.bincount(data.tail, minlength=data.n)
    facts: dict[str, Any] = {
        "format": data.format,
        "vertices": data.n,
        "edges": data.m,
        "components": int(np.count_nonzero(components(data.n, data.u, data.v) == np.arange(data.n))),
        "isolated_vertices": int(np.count_nonzero(degrees == 0)),
        "loops": data.m - len(pairs),
        "parallel_edges": int(np.count_nonzero(pairs[1:] == pairs[:-1])),
        "max_degree": int(degrees.max(initial=0)),
        "capacities": _capacities(data.capacities),
        "first_vertices": data.names.take(range(min(data.n, 5))),
        "source": data.names.take(data.source),
        "sink": data.names.take(data.sink),
        "rotation": data.rotation is not None,
        "coordinates": data.coordinates is not None,
    }
    try:
        embedding = data.build().embedding
    except NotPlanarError as error:
        reason = str(error).removeprefix(f"{data.label}: ")
        obstruction = {"kind": error.kind, "branch_vertices": data.names.take(error.branch_vertices)}
        return facts | {"planar": False, "reason": reason, "obstruction": obstruction if error.kind else None}
    largest = int(np.diff(embedding.face_first).max(initial=0))
    return facts | {"planar": True, "faces": int(embedding.faces), "largest_face": largest}


def as_json(facts: Mapping[str, Any], gap: str = "\n ") -> str:
    """Write the facts, with every figure of each decimal."""

    def text(value: Any) -> str:
        if isinstance(value, dict):
            return as_json(value, " ")
        return number_text(value) if type(value) in (int, Decimal) else json.dumps(value)

    return "{" + f",{gap}".join(f"{json.dumps(key)}: {text(value)}" for key, value in facts.items()) + "}"


def as_text(facts: Mapping[str, Any]) -> str:
    """Write the facts for a person, leaving out the counts that are zero."""

    def names(key: str, most: int = 3) -> str:
        return listed(ListedNames(facts[key]), range(len(facts[key])), most)

    def some(*counts: tuple[int, str]) -> str:
        parts = ", ".join(f"{count:,} {what}" for count, what in counts if count)
        return f" ({parts})" if parts else ""

    capacities, loops = facts["capacities"], facts["loops"]
    least, most, total = (number_text(capacities[key] or 0) for key in ("min", "max", "total"))
    span = f"all {least}" if least == most else f"{least} to {most}, {total} in total"
    held = " and ".join(
        f"a {part}" if part == "rotation" else part for part in ("rotation", "coordinates") if facts[part]
    )
    lines = {
        "format": facts["format"] + (f", with {held}" if held else ""),
        "vertices": f"{facts['vertices']:,}" + some((facts["isolated_vertices"], "isolated")),
        "names": names("first_vertices", 5) + ", ..." * (facts["vertices"] > 5),
        "edges": f"{facts['edges']:,}"
        + some((loops, "loop" if loops == 1 else "loops"), (facts["parallel_edges"], "parallel to another")),
        "components": f"{facts['components']:,}",
        "max degree": f"{facts['max_degree']:,}",
        "capacities": ("none finite" if capacities["min"] is None else span)
        + some((capacities["zero"], "zero"), (capacities["infinite"], "infinite")),
        "source": names("source"),
        "sink": names("sink"),
        "planar": _planarity(facts),
    }
    return "\n".join(f"{key:12}{value}" for key, value in lines.items() if value)


def _planarity(facts: Mapping[str, Any]) -> str:
    if not facts["planar"]:
        return f"no: {visible(facts['reason'])}"
    return f"yes: {counted(facts['faces'], 'face')}, the largest with {counted(facts['largest_face'], 'side')}"


def _capacities(capacities: Capacities) -> dict[str, Exact | None]:
    """Describe the finite capacities, and count the others."""
    digits, exponent = capacities.digits, capacities.exponent
    finite = np.flatnonzero(digits != INFINITE)
    groups: list[Array] = [finite[exponent[finite] == place] for place in np.unique(exponent[finite])]
    ends = [
        capacities.exact(group[end]) for group in groups for end in (digits[group].argmin(), digits[group].argmax())
    ]
    return {
        "min": min(ends, default=None),
        "max": max(ends, default=None),
        "total": capacities.total(finite),
        "zero": int(np.count_nonzero(digits == 0)),
        "infinite": len(digits) - len(finite),
    }
