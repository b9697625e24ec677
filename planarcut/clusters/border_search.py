"""The sweeps' search of a border network: Dijkstra's algorithm, which relaxes the rows of a block in batches.

FR-Dijkstra settles the ports one at a time, so it leaves a block and returns for each, and mostly waits for memory.
Here a slot whose label falls from outside its block becomes *pending*, and the block is queued at its least pending
label. When the block is popped, the rows of all its pending slots are relaxed, and the new labels go at once round
their faces, to the slots of other blocks. Those labels may fall again later, but all up to the key last popped are
final, so any other node is settled only once.

On a spiral, a round after the first starts from labels of very different depths. In the order of the labels, a block
would get its pending slots one at a time. So such a round first *defers* the blocks: it settles the other nodes, then
relaxes the blocks first in, first out, and only then goes on in the order of the labels.

Typically few rows are relaxed twice. Nothing bounds that, so in each round a block has an allowance of steps, for the
rows of its batches and the links that they follow. Once that is used up, FR-Dijkstra takes over the block.
"""

import cython
import numpy as np

from planarcut.paths.fr_search import FRSearch
from planarcut.paths.network import Network
from planarcut.paths.potentials import PotentialSearch
from planarcut.structures.bitset import Bitset
from planarcut.support.arrays import Ints

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch, relax_whole_row

STEPS_PER_SLOT = 64  # a block's allowance
WIDEST = 600  # ports; a wider block gets no allowance, as pruning its rows is faster than reading them whole


class BorderSearch(PotentialSearch):
    """The network must be laid out by `NetworkBuilder`, with whole blocks: slot i is node i, and has the arcs from 3i.

    Within a batch, `offer_to` has each port's label, and `source` the port whose row gave it, or -1. `settled` counts
    the links that batches follow too. Every row that is relaxed is due to one of those, or to a settled node.
    """

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        assert network.blocks is not None
        self.blocks, self.is_large = network.blocks, False  # most items are blocks, which prefetching does not help
        widths = np.asarray(self.blocks.width)
        self.granted: Ints = STEPS_PER_SLOT * widths * (widths <= WIDEST)
        self.pending, self.unqueued = Bitset(self.blocks.slots), -1
        self.allowance: Ints = np.empty(self.blocks.count, np.int64)
        self.offer_to: Ints = np.empty(WIDEST, np.int64)
        self.source: Ints = np.empty(WIDEST, np.int64)
        self.ports: Ints = np.empty(WIDEST, np.int32)
        self.deferred: Ints = np.empty(self.blocks.count, np.int32)  # a ring buffer, from `front` to `back`
        self.least_deferred: Ints = np.empty(self.blocks.count, np.int64)  # each block's least pending label, or FAR
        self.defers, self.front, self.back = False, 0, 0
        self.reset()

    def run(self, budget: int) -> bool:
        if not PotentialSearch.run(self, budget):
            return False
        with cython.nogil:
            while self.front < self.back:
                block = self.deferred[self.front % self.blocks.count]
                label, self.least_deferred[block] = self.least_deferred[block], self.base
                self.front += 1
                self._relax_batch(block, label)
        self.defers = not self.defers  # the next round starts by deferring
        return self.defers

    def reach_port(self, node: int, slot: int, label: int) -> None:
        if self.allowance[self.block[slot]] > 0:
            self._await_batch(slot, label)
            self._queue_block(-1)
        else:
            FRSearch.reach_port(self, node, slot, label)

    def _await_batch(self, slot: int, label: int) -> None:
        self.pending.add(slot)
        block = self.block[slot]
        if self.defers and self.spirals:
            if self.least_deferred[block] == self.base:
                self.deferred[self.back % self.blocks.count] = block
                self.back += 1
            self.least_deferred[block] = min(self.least_deferred[block], label)
        elif label < self.block_key[block]:
            self.block_key[block] = label
            if block != self.unqueued:
                self._queue_block(block)

    def _queue_block(self, following: int) -> None:
        """Queue the block `unqueued`, if any. That is put off because a batch lowers a key many times running."""
        if self.unqueued >= 0:
            self.queue.push(self.nodes + self.unqueued, self.block_key[self.unqueued])
        self.unqueued = following

    def visit_block(self, block: int, label: int) -> None:
        if self.allowance[block] <= 0:
            FRSearch.visit_block(self, block, label)
        elif label == self.block_key[block]:
            self.block_key[block] = self.base
            self._relax_batch(block, label)

    def _relax_batch(self, block: int, least: int) -> None:
        first, size = self.blocks.first[block], self.blocks.width[block]
        # As in `BlockQueue`, an offer through a saturated entry must not count.
        self._relax_rows(block, self._load(first, size, min(self.ceiling, self.base + min(least, 0))))
        for port in range(size):
            if self.source[port] >= 0 and self.offer_to[port] < self.label[first + port]:
                source = first + self.source[port]
                self.set_label(first + port, self.offer_to[port], -2 - source, self.origin[source])
                self._go_round_face(first + port, 1)
                self._go_round_face(first + port, 2)
        self._queue_block(-1)

    def _load(self, first: int, size: int, horizon: int) -> int:
        """Start a batch. List the pending ports below `horizon` in `ports`, least label first, and return how many."""
        for port in range(size):
            self.offer_to[port], self.source[port] = min(self.label[first + port], horizon), -1
        count, last = 0, first + size - 1
        slot = self.pending.first(first, last)
        while slot <= last:
            label, place = self.offer_to[slot - first], count
            if label < horizon:
                while place > 0 and self.offer_to[self.ports[place - 1]] > label:
                    self.ports[place] = self.ports[place - 1]
                    place -= 1
                self.ports[place], count = slot - first, count + 1
            slot = self.pending.first(slot + 1, last)
        self.pending.assign(first, last, False)
        return count

    def _relax_rows(self, block: int, count: int) -> None:
        """Relax the rows of the listed ports. By the triangle inequality, one that an earlier row beat adds nothing."""
        first, size, at = self.blocks.first[block], self.blocks.width[block], 0
        self.allowance[block] -= count
        for ahead in range(count):
            prefetch(self.blocks.row(block, first + self.ports[ahead]), 0)
        while at < count:
            port = self.ports[at]
            at += 1
            if self.source[port] < 0:
                while at < count and self.source[self.ports[at]] >= 0:
                    at += 1
                relax_whole_row(
                    self.blocks.row(block, first + port),
                    self.blocks.row(block, first + self.ports[min(at, count - 1)]),
                    size,
                    port,
                    cython.address(self.offer_to[0]),
                    cython.address(self.source[0]),
                )
                self.block_queue.entries += size

    def _go_round_face(self, node: int, link: int) -> None:
        """Pass a slot's label along its first or second link, and on in that direction while it lowers labels."""
        label, origin, own = self.label[node], self.origin[node], self.block[node]
        while True:
            arc = 3 * node + link
            node = self.head[arc]
            if label >= self.label[node] or self.turns[arc] != 0:
                break
            self.set_label(node, label, arc, origin)
            self.allowance[own] -= 1
            self.settled += 1
            block = self.block[node] if node < self.blocks.slots else own
            if block == own or min(self.allowance[own], self.allowance[block]) <= 0:
                self.queue.push(node, label)
                break
            self._await_batch(node, label)

    def finish(self) -> None:
        for block in range(self.blocks.count):
            self.allowance[block] = self.granted[block]
            if self.block_key[block] != self.base:
                self.block_key[block] = self.base
                self.pending.assign(self.blocks.first[block], self.blocks.first[block + 1] - 1, False)
        FRSearch.finish(self)

    def reset(self) -> None:
        self.defers, self.front, self.back = False, 0, 0
        self.pending.assign(0, self.blocks.slots - 1, False)
        for block in range(self.blocks.count):
            self.least_deferred[block] = self.base
        self.finish()
        PotentialSearch.reset(self)

    def origin_of(self, node: int) -> int:
        """While the search is paused, a label above the last key may come from one that has fallen since."""
        if self.queue.size > 0 and self.label[node] > self.queue.key:
            return 0
        return PotentialSearch.origin_of(self, node)
