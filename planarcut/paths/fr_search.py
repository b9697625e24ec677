"""FR-Dijkstra (Fakcharoenphol and Rao): Dijkstra on plain arcs and on the distance matrices of whole clusters.

A node that is settled enters the blocks at whose slots it stands. The block then waits in the queue as one item,
numbered after the nodes, with the least label that it can give to any slot. A node that slot x's row of the
matrix reached has -2 - x for its `via`, and a walk's step through a block has port arcs for `arc` and `back`.
"""

import numpy as np

from planarcut.paths.matrices.block_queue import BlockQueue
from planarcut.paths.network import Network
from planarcut.paths.search import Search
from planarcut.support.arrays import Ints


class FRSearch(Search):
    """On a network with no blocks, this is the plain search."""

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self.has_blocks, self.entered_count = network.blocks is not None, 0
        if (blocks := network.blocks) is not None:
            self.block_queue = BlockQueue(blocks)
            self.block: Ints = blocks.block
            self.port_arc: Ints = network.port_arc
            self.slot_node: Ints = network.slot_node
            self.entered: Ints = np.empty(len(blocks.port), np.int32)
            self.block_key: Ints = np.full(len(blocks.matrices), self.base)  # each block's key in the queue

    def visit(self, item: int, label: int) -> None:
        if item < self.nodes:
            Search.visit(self, item, label)
        else:
            self.visit_block(item - self.nodes, label)

    def visit_block(self, block: int, label: int) -> None:
        if label == self.block_key[block]:
            self.block_key[block] = self.base
            if self.block_queue.least(block) <= label:
                slot = self.block_queue.take(block)
                node = self.slot_node[slot] if slot >= 0 else -1
                if node >= 0 and label < self.label[node]:
                    source = self.block_queue.origin[slot]
                    self.set_label(node, label, -2 - source, self.origin[self.slot_node[source]])
                    self.visit(node, label)
            self._enqueue(block)

    def reach_port(self, node: int, slot: int, label: int) -> None:
        via = self.via[node]
        # Matrices are transitively closed, so a block has nothing new to say about a node that it reached.
        if self.has_blocks and (via >= -1 or self.block[-2 - via] != self.block[slot]):
            self.block_queue.enter(slot, label)
            self.entered[self.entered_count] = slot
            self.entered_count += 1
            self._enqueue(self.block[slot])

    def _enqueue(self, block: int) -> None:
        least = self.block_queue.least(block)
        if least < min(self.block_key[block], self.ceiling):
            self.block_key[block] = least
            self.queue.push(self.nodes + block, least)

    def finish(self) -> None:
        self.queue.clear()
        if self.entered_count > 0:
            self.entered_count = 0
            self.block_queue.reset()
            for block in range(len(self.block_key)):
                self.block_key[block] = self.base

    def reset(self) -> None:
        Search.reset(self)
        FRSearch.finish(self)

    def entries(self) -> int:
        return self.block_queue.entries + self.block_queue.heaps.entries if self.has_blocks else 0

    def chord_length(self, port_arc: int, other: int) -> int:
        """The distance through a block, between two of its port arcs."""
        return self.block_queue.entry(~self.head[port_arc], ~self.head[other])

    def arc_into(self, node: int) -> int:
        via = self.via[node]
        return via if via >= -1 else self.port_arc[-2 - via]

    def back_from(self, node: int, arc: int) -> int:
        if self.head[arc] >= 0:
            return Search.back_from(self, node, arc)
        for back in range(self.first[node], self.first[node + 1]):
            if self.head[back] < 0 and self.block[~self.head[back]] == self.block[~self.head[arc]]:
                return back
        raise AssertionError("a block reached a node that has no slot in it")

    def tail_of(self, arc: int, back: int) -> int:
        head = self.head[arc]
        return self.head[back] if head >= 0 else self.slot_node[~head]
