"""Finds a small subdivided K5 or K3,3 in a graph that has failed the planarity test.

Boyer and Myrvold's algorithm, in the `planarity` package, isolates one. It is slower than our test, and what it
finds may wander over all that it is given, so it is given little: a ball round the place where our test failed,
or else the parts of the graph that make up an obstruction in a much smaller minor. Only if neither exists does it
get a large ball. The result is minimal, but it need not be the smallest that the graph holds.

A subgraph is an array `ends` with a row of two vertices for each edge, and the functions return some of its rows.
"""

from bisect import bisect_left
from collections import deque
from collections.abc import Callable
from itertools import repeat

import numpy as np

from planarcut.errors import NotPlanarError
from planarcut.graph.planarity.balls import Balls
from planarcut.graph.planarity.left_right import LeftRight
from planarcut.support.arrays import Array

FIRST_BALL, TINY_BALL, SMALL_BALL, GROWTH = 32, 128, 8192, 4  # in edges
ROUNDS = 3
MANY, FEW = 64, 6  # vertices that become one, in a minor of the whole graph and in one of a ball


def refusal(n: int, tail: Array, suspects: list[int], name: Callable[[int], str]) -> NotPlanarError:
    """Describe an obstruction. `suspects` are where the test failed."""
    ends = tail.reshape(-1, 2)
    edges = np.sort(_obstruction(n, ends, suspects))
    neighbours: dict[int, list[int]] = {}
    for x, y in ends[edges].tolist():
        neighbours.setdefault(x, []).append(y)
        neighbours.setdefault(y, []).append(x)
    corners = sorted(vertex for vertex, others in neighbours.items() if len(others) > 2)

    def listed(vertices: list[int]) -> str:
        return ", ".join(map(name, vertices))

    if len(corners) == 5:
        message = f"the graph is not planar: disjoint paths join every two of {listed(corners)} (a K5)"
        return NotPlanarError(message, "K5", corners, edges.tolist())
    far = []
    for vertex in neighbours[corners[0]]:
        behind = corners[0]
        while vertex not in corners:
            behind, vertex = vertex, sum(neighbours[vertex]) - behind
        far.append(vertex)
    near, far = sorted(set(corners) - set(far)), sorted(far)
    message = f"disjoint paths join each of {listed(near)} to each of {listed(far)} (a K3,3)"
    return NotPlanarError(f"the graph is not planar: {message}", "K3,3", near + far, edges.tolist())


def _obstruction(n: int, ends: Array, suspects: list[int]) -> Array:
    balls, size = Balls(n, ends.ravel()), FIRST_BALL
    while True:
        ball = balls.around(suspects, min(size, len(ends)))
        if len(ball) < size or not _is_planar(ends[ball]):
            break
        if size == SMALL_BALL and (lifted := _through_minor(balls, n, ends, MANY)) is not None:
            return lifted
        size *= GROWTH
    if len(ball) <= SMALL_BALL:
        ball = _tightened(ball, ends)
    count, local = _renumbered(ends[ball])
    lifted = _through_minor(Balls(count, local.ravel()), count, local, FEW) if len(ball) > TINY_BALL else None
    found: Array = ball[_isolate(local) if lifted is None else lifted]
    return found


def _tightened(ball: Array, ends: Array) -> Array:
    """Cut a ball short at the edge that spoils it, and centre the next on that edge in turn."""
    for _ in range(ROUNDS):
        count, local = _renumbered(ends[ball])
        needed = _shortest_failing(count, local)
        ball = ball[Balls(count, local[:needed].ravel()).around(local[needed - 1].tolist(), needed)]
    return ball


def _shortest_failing(n: int, ends: Array) -> int:
    """Return how many of the first edges it takes to fail the test."""
    return bisect_left(range(len(ends)), True, key=lambda count: not _passes(n, ends[:count]))


def _through_minor(balls: Balls, n: int, ends: Array, size: int) -> Array | None:
    """Contract small trees. If the minor is not planar either, search only the trees that its obstruction meets."""
    root, up = balls.cover(size)
    between = root.take(ends)
    kept = np.flatnonzero(between[:, 0] != between[:, 1])
    if len(kept) < 9 or 4 * np.count_nonzero(up >= 0) < n:  # round hubs, few trees find room to grow
        return None
    kept = kept[_simple(n, between[kept])]
    count, minor = _renumbered(between[kept])
    test = LeftRight(count, minor.ravel())
    if test.is_planar():
        return None
    found = kept[_obstruction(count, minor, test.suspects())]
    met = np.zeros(n, np.bool_)
    met[between[found]] = True
    lifted = np.concatenate([found, up[met[root] & (up >= 0)]])
    edges: Array = lifted[_isolate(ends[lifted])]
    return edges


def _isolate(ends: Array) -> Array:
    import planarity

    n, ends = _renumbered(ends)
    edges = _simple(n, ends)[: 3 * n]  # any 3n of them already hold an obstruction
    u, v = ends[edges].T.astype(np.int64)
    graph = planarity.Graph()
    graph.gp_EnsureVertexCapacity(n)
    deque(map(graph.gp_AddEdge, (u + 1).tolist(), repeat(0), (v + 1).tolist(), repeat(0)), maxlen=0)
    if graph.gp_Embed(planarity.EMBEDFLAGS_PLANAR) == planarity.OK:
        raise AssertionError("the two planarity tests disagree")
    graph.gp_SortVertices()
    # After a heading, each line has a vertex, a colon, its neighbours and 0, counting from 1.
    lists = graph.gp_WriteToString(planarity.WRITE_ADJLIST).partition("\n")[2].replace(":", "")
    numbers = np.fromstring(lists, np.int64, sep=" ") - 1
    heads = numbers[1:][numbers[:-1] >= 0]
    pairs = np.cumsum(heads < 0) * n + heads
    found: Array = edges[np.isin(u * n + v, pairs[heads >= 0])]
    return found


def _simple(n: int, ends: Array) -> Array:
    """Return the first edge between each pair of distinct neighbours."""
    low, high = np.minimum(*ends.T).astype(np.int64), np.maximum(*ends.T)
    edges = np.sort(np.unique(low * n + high, return_index=True)[1])
    return edges.compress(low[edges] != high[edges])


def _renumbered(ends: Array) -> tuple[int, Array]:
    """Number from 0 the vertices that the edges meet."""
    top = int(ends.max()) + 1
    if top > 64 * len(ends):
        vertices, local = np.unique(ends.ravel(), return_inverse=True)
        return len(vertices), local.astype(np.int32).reshape(-1, 2)
    used = np.zeros(top, np.bool_)
    used[ends] = True
    number = np.cumsum(used, dtype=np.int32) - 1
    return int(number[-1]) + 1, number.take(ends)


def _passes(n: int, ends: Array) -> bool:
    return LeftRight(n, ends.ravel()).is_planar()


def _is_planar(ends: Array) -> bool:
    return _passes(*_renumbered(ends))
