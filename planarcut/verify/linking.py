"""The checker's searches, over plain lists of edges."""

from planarcut.support.arrays import Ints


def join(u: Ints, v: Ints, root: Ints) -> int:
    """Turn `root`, which starts as 0, 1, 2, ..., into the least vertex of each vertex's component."""
    for edge in range(len(u)):
        x, y = u[edge], v[edge]
        while root[x] != root[y]:  # Rem's union with splicing: a vertex's parent is never greater than it
            if root[x] < root[y]:
                x, y = y, x
            parent = root[x]
            root[x] = root[y]
            x = parent
    for x in range(len(root)):
        root[x] = root[root[x]]
    return 0


def peel(tails: Ints, heads: Ints, entering: Ints, latest: Ints, earlier: Ints, stack: Ints) -> int:
    """Remove vertices that no arc enters, until none is left. `entering` ends with the count of arcs left.

    `entering` starts as zeros and `latest` as -1; with `earlier` it chains the arcs that leave each vertex.
    """
    for arc in range(len(tails)):
        entering[heads[arc]] += 1
        earlier[arc] = latest[tails[arc]]
        latest[tails[arc]] = arc
    size = 0
    for vertex in range(len(entering)):
        if entering[vertex] == 0:
            stack[size] = vertex
            size += 1
    while size:
        size -= 1
        arc = latest[stack[size]]
        while arc >= 0:
            entering[heads[arc]] -= 1
            if entering[heads[arc]] == 0:
                stack[size] = heads[arc]
                size += 1
            arc = earlier[arc]
    return 0


def spread(tails: Ints, heads: Ints, seen: Ints, latest: Ints, earlier: Ints, stack: Ints) -> int:
    """Mark in `seen` all that arcs lead to from the vertices marked there. `latest` is as for `peel`."""
    for arc in range(len(tails)):
        earlier[arc] = latest[tails[arc]]
        latest[tails[arc]] = arc
    size = 0
    for vertex in range(len(seen)):
        if seen[vertex]:
            stack[size] = vertex
            size += 1
    while size:
        size -= 1
        arc = latest[stack[size]]
        while arc >= 0:
            if not seen[heads[arc]]:
                seen[heads[arc]] = 1
                stack[size] = heads[arc]
                size += 1
            arc = earlier[arc]
    return 0
