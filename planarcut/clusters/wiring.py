"""Lays out arcs that are given by the graph's own vertices as a network on just the vertices they touch."""

import numpy as np

from planarcut.support.arrays import Array, Ints


def wire(tail: Ints, head: Ints, node: Ints) -> tuple[Array, Array, Array, Array]:
    """Return the network's `first` and `head`, the place of each of its arcs in the input, and its vertices.

    Every head must be some arc's tail, or else negative, and is then left as it is. `node` is scratch with
    an entry for each vertex, and comes back holding each tail's node; it need not be cleared.
    """
    arcs, nodes = len(tail), 0
    vertices: Ints = np.empty(arcs, np.int32)
    first: Ints = np.zeros(arcs + 2, np.int32)
    wired: Ints = np.empty(arcs, np.int32)
    order: Ints = np.empty(arcs, np.int32)
    for arc in range(arcs):
        vertex = tail[arc]
        if node[vertex] >= nodes or vertices[node[vertex]] != vertex:
            node[vertex], vertices[nodes] = nodes, vertex
            nodes += 1
        first[node[vertex] + 2] += 1
    for at in range(2, nodes + 2):
        first[at] += first[at - 1]
    for arc in range(arcs):
        place = first[node[tail[arc]] + 1]
        first[node[tail[arc]] + 1] += 1
        order[place] = arc
        wired[place] = head[arc] if head[arc] < 0 else node[head[arc]]
    return np.asarray(first)[: nodes + 1], np.asarray(wired), np.asarray(order), np.asarray(vertices)[:nodes]
