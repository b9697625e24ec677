"""Embeds a multigraph that came with no embedding, or shows why it has none.

The planarity test takes simple graphs, so it sees one edge for each pair of neighbours; `Fans` puts the
loops and parallel edges back.
"""

from collections.abc import Callable

import numpy as np

from planarcut.arrays import Array
from planarcut.errors import NotPlanarError
from planarcut.graph.edge_addition import embed
from planarcut.graph.fans import Fans


def planar_rotation(n: int, u: Array, v: Array, name: Callable[[int], str] = str) -> Array:
    """Return all darts, grouped by tail, in the order of a plane embedding.

    Raises NotPlanarError with the branch vertices of a K5 or K3,3, which its message calls by `name`.
    Those of a K3,3 come as one side and then the other.
    """
    u, v = np.asarray(u), np.asarray(v)
    fans = Fans(n, u, v)
    if n == 0:
        return np.empty(0, np.int32)
    edges = fans.simple_edges()[: 3 * n]  # any 3n of them already hold an obstruction
    ends = np.empty((len(edges), 2), np.int32)
    ends[:, 0], ends[:, 1] = u[edges], v[edges]
    answer = embed(n, (ends + 1).tobytes())
    neighbours = _read_lists(answer)
    if answer.startswith(b"-"):
        raise _obstruction(neighbours, name)
    return fans.by_neighbours(neighbours)


def _read_lists(answer: bytes) -> Array:
    """Return each vertex's neighbours followed by -1, reading a few megabytes at a time."""
    parts, start = [], 1
    while start < len(answer):
        stop = answer.find(b"\n", start + (1 << 22)) + 1 or len(answer)
        numbers = np.fromstring(answer[start:stop].replace(b":", b""), np.int32, sep=" ") - 1
        parts.append(numbers[1:][numbers[:-1] >= 0])  # each line opens with its own vertex
        start = stop
    return np.concatenate(parts)


def _obstruction(neighbours: Array, name: Callable[[int], str]) -> NotPlanarError:
    """Describe a subdivided K5 or K3,3."""
    first = np.r_[0, np.flatnonzero(neighbours < 0) + 1]
    branches = np.flatnonzero(np.diff(first) > 3).tolist()

    def listed(vertices: list[int]) -> str:
        return ", ".join(map(name, vertices))

    if len(branches) == 5:
        message = f"the graph is not planar: disjoint paths join every two of {listed(branches)} (a K5)"
        return NotPlanarError(message, "K5", branches)
    lists, starts = neighbours.data, first.data
    far = []
    for vertex in lists[starts[branches[0]] :][:3]:
        behind = branches[0]
        while vertex not in branches:
            behind, vertex = vertex, lists[starts[vertex]] + lists[starts[vertex] + 1] - behind
        far.append(vertex)
    near, far = sorted(set(branches) - set(far)), sorted(far)
    message = f"disjoint paths join each of {listed(near)} to each of {listed(far)} (a K3,3)"
    return NotPlanarError(f"the graph is not planar: {message}", "K3,3", near + far)
