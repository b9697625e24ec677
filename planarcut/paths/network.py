"""What a search runs on: plain arcs, and blocks that stand for the distances through whole clusters."""

import numpy as np

from planarcut.arrays import Array, distinct
from planarcut.paths.blocks import Blocks


class Network:
    """The arcs that leave node x are first[x]:first[x + 1], counter-clockwise if the network is plane.

    Arcs come in twins, with ids dart[a] and dart[a] ^ 1. Lengths are int32, or int64 up to 2**60, and may differ
    between twins. An arc with a negative head is a stub: it has no twin, and ties its tail to slot ~head of `blocks`
    at no cost. A block then acts as one more node, with its slots counter-clockwise round it. Every slot has at most
    one stub, `stub[slot]`, at node `slot_node[slot]`. Without blocks, stubs lead nowhere.

    Nothing here is validated or changed, so threads may share a network.
    """

    def __init__(self, first: Array, head: Array, length: Array, dart: Array, blocks: Blocks | None = None) -> None:
        self.first, self.head, self.length, self.dart, self.blocks = first, head, length, dart, blocks
        self.nodes, self.arcs = len(first) - 1, len(head)
        slots = 0 if blocks is None else len(blocks.port)
        self.stub, self.slot_node = np.full(slots, -1, np.int32), np.full(slots, -1, np.int32)
        if slots:
            stubs = np.flatnonzero(head < 0)
            self.stub[~head[stubs]] = stubs
            self.slot_node[~head[stubs]] = self.tails()[stubs]

    def tails(self) -> Array:
        """The tail of every arc."""
        return np.repeat(np.arange(self.nodes, dtype=np.int32), np.diff(self.first))

    def tails_of(self, arcs: Array) -> Array:
        return (np.searchsorted(self.first, arcs.astype(np.int32), "right") - 1).astype(np.int32)

    def arcs_of(self, nodes: Array) -> Array:
        return spans(self.first[nodes], self.first[nodes + 1])

    def find_arcs(self, darts: Array, tails: Array) -> Array:
        """Return the arcs with these ids, given the nodes that they leave."""
        arcs = self.arcs_of(distinct(tails))
        arcs = arcs[np.argsort(self.dart[arcs])]
        found: Array = arcs[np.searchsorted(self.dart[arcs], darts)]
        return found

    def queue_shift(self) -> int:
        """Choose buckets so wide that a shortish arc spans a few hundred of them."""
        sample = self.length[:: 1 + self.arcs // 500 | 1]
        sample = np.sort(sample[sample > 0])
        return max(int(sample[len(sample) // 4]).bit_length() - 9, 0) if len(sample) else 0


def spans(starts: Array, stops: Array) -> Array:
    """Concatenate the ranges starts[i]:stops[i]."""
    sizes = stops - starts
    ends = np.cumsum(sizes)
    joined: Array = np.repeat(stops - ends, sizes) + np.arange(ends[-1] if len(ends) else 0)
    return joined
