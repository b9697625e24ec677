"""A shortest-path tree of the dual whose distances may be longer than 64 bits, as those of `paths/` may not."""

import cython
import numpy as np

from planarcut.graph.capacities import LIMIT
from planarcut.structures.queue import Heap
from planarcut.support.arrays import Array, Ints


def shortest_path_tree(first: Ints, head: Ints, length: Ints) -> Array:
    """Return for each node the last arc of a shortest path from node 0, and -1 for that node."""
    arcs, heap, far = np.full(len(first) - 1, -2, np.int32), Heap(), LIMIT << 3
    via: Ints = arcs
    with cython.nogil:
        via[0], node, distance = -1, 0, 0
        while node >= 0:
            if distance > far:  # only differences matter, and sums must not overflow
                for arc in range(1, heap.size + 1):
                    heap.cells[2 * arc] -= distance
                distance = 0
            for arc in range(first[node], first[node + 1]):
                if via[head[arc]] == -2:
                    heap.push(arc, distance + length[arc])
            node = -1
            while node < 0 and heap.size > 0:
                distance = heap.cells[2]
                arc = heap.pop()
                if via[head[arc]] == -2:
                    node = head[arc]
                    via[node] = arc
    return arcs
