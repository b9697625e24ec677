"""A flood through a network's arcs and blocks."""

import cython

from planarcut.arrays import Ints


def flood(
    first: Ints,
    head: Ints,
    block: Ints,
    block_first: Ints,
    slot_node: Ints,
    reached: Ints,
    queue: Ints,
    back: int,
) -> None:
    """Spread from the first `back` items of the queue to all that is not yet reached.

    Block b is item nodes + b.
    """
    front, nodes = 0, len(first) - 1
    with cython.nogil:
        while front < back:
            item = queue[front]
            front += 1
            i = first[item] if item < nodes else block_first[item - nodes]
            while i < (first[item + 1] if item < nodes else block_first[item - nodes + 1]):
                neighbour = head[i] if item < nodes else slot_node[i]
                if neighbour < 0:
                    neighbour = nodes + block[~neighbour]
                if not reached[neighbour]:
                    reached[neighbour], queue[back] = 1, neighbour
                    back += 1
                i += 1
