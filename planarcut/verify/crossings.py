"""Proves that a graph is not planar. The planarity test offers a subdivided K5 or K3,3, which is checked here."""

from collections import defaultdict
from itertools import combinations

from planarcut.errors import NotPlanarError
from planarcut.graph.planarity.rotation import planar_rotation
from planarcut.support.arrays import Array


def obstruction(n: int, u: Array, v: Array) -> str | None:
    """Return "K5" or "K3,3" if the graph is shown to hold one. Takes a planarity test."""
    try:
        planar_rotation(n, u, v)
    except NotPlanarError as error:
        edges = list(error.edges)
        return kuratowski_kind(u[edges].tolist(), v[edges].tolist())
    return None


def kuratowski_kind(u: list[int], v: list[int]) -> str | None:
    """Return "K5" or "K3,3" if that is what these edges become when each vertex with two neighbours is bypassed."""
    around: dict[int, set[int]] = defaultdict(set)
    for x, y in zip(u, v, strict=True):
        if x != y:
            around[x].add(y)
            around[y].add(x)
    for x in list(around):
        if len(around[x]) == 2:
            a, b = around.pop(x)
            around[a] = around[a] - {x} | {b}
            around[b] = around[b] - {x} | {a}
    if len(around) == 5 and all(len(others) == 4 for others in around.values()):
        return "K5"
    if len(around) == 6:
        for side in combinations(around, 3):
            if all(around[x] == around.keys() - side for x in side):
                return "K3,3"
    return None
