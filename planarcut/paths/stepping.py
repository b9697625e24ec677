"""Parallel Δ-stepping (Meyer and Sanders). It gives the same labels as `PotentialSearch`, several times faster.

On a large network Dijkstra's frontier does not fit in the processor's caches. So the nodes are divided into up to 64
*tiles* of consecutive numbers, and labels are settled one *window*, a range of Δ values, at a time. In a *pass*, each
tile runs a label-correcting search with buckets up to the window's end, and sets aside the arcs that leave the tile.
Those are relaxed after the pass, in the order of the tiles. Passes repeat until no node of the window is left to scan.
No tile writes to another, so threads can share the tiles, and the result does not depend on their number.

A node may be scanned more than once. If such rescans add half to a window's work, the window is abandoned and Δ is
reduced; it does not grow again until the search has passed that window's end. With Δ = 1 no node is scanned twice, so
the cost is at most Dijkstra's times the number of bits in a word. Typically it scans a fifth more than Dijkstra.
"""

from functools import partial
from typing import Any

import cython
import numpy as np

from planarcut.paths.network import Network
from planarcut.paths.potentials import PotentialSearch
from planarcut.structures.block_lists import BlockLists
from planarcut.structures.crew import Crew
from planarcut.support.arrays import Ints

if not cython.compiled:
    from planarcut.structures.intrinsics import highest_bit, lowest_bit, prefetch

TILE_BITS = 16  # a tile has at least 2**16 nodes
SPARE_ARCS = 4096  # a window is abandoned when twice its rescanned arcs exceed its first-scanned arcs plus this
# Helper threads start for a pass expected to scan this many nodes. Once running, they join passes a 16th that size.
SHARED_FROM = 4000
MOST_HELPERS = 7
WINDOW_SCANS = 20_000  # Δ stops growing once a window scans this many nodes
OVER, PAUSED, HIRE, FAILED = 0, 1, 2, 3  # from _advance: finished, budget spent, start the helpers, a helper failed


def _entry(node: int, label: int) -> int:
    """Pack a node and the low 32 bits of its label into one queue entry.

    An entry is stale if those bits no longer match the node's label. A false match costs only an extra scan.
    """
    return cython.cast(cython.longlong, node) << 32 | cython.cast(cython.uint, label)


class SteppingSearch(PotentialSearch):
    """Δ-stepping on a network with no blocks.

    `run` pauses only between windows, when each label equals its predecessor's plus the length of the arc between them.

    The current window is start_at:stop, and Δ is 2**window_bits. `inbox` has a list for each tile, of the entries to
    scan in the next pass. `waiting` has the entries that the last window deferred. Those that also lie beyond the next
    window go to `far`, a radix heap: each is listed by the highest bit in which its label differs from the window's
    start. `useful` counts the window's arcs at their first scan, and `wasted` counts their rescans.
    `pass_scans` counts the nodes that the last pass scanned.
    """

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self.threads, self.spare, self.shared_from = 1, SPARE_ARCS, SHARED_FROM
        self.pass_scans = 0
        self.tile_bits = max(TILE_BITS, network.nodes.bit_length() - 6)
        self.scanned_in: Ints = np.zeros(network.nodes, np.uint8)  # the `stamp` of the window of each node's last scan
        self.inbox, self.waiting, self.far = BlockLists(), BlockLists(), BlockLists()
        self.crew, self.own = Crew(), TileWorker()  # `own` is the calling thread's worker
        self.reset()

    def reset(self) -> None:
        for group in range(len(self.touched)):
            if self.touched[group]:
                for node in range(32 * group, min(32 * group + 32, self.nodes)):
                    self.scanned_in[node] = 0
        PotentialSearch.reset(self)
        self.finish()
        self.settled_before, self.window, self.window_bits = self.settled, 0, min(self.length_bits + 2, 60)

    def finish(self) -> None:
        self.queue.clear()
        self.waiting.clear()
        self.far.clear()
        self.start_at = self.abandoned_end = -4 * self.base

    def run(self, budget: int) -> bool:
        self.pause_at, self.budget = self.settled + budget, min(budget, WINDOW_SCANS)
        outcome = OVER
        while True:
            with cython.nogil:
                outcome = self._advance(outcome != HIRE)
            if outcome == FAILED:
                self.crew.dismiss()
            if outcome != HIRE:
                return bool(outcome == OVER)
            worker = self.own
            for seat in range(min(self.threads - 1, MOST_HELPERS)):
                worker.next = worker.next or TileWorker()
                worker = worker.next
                self.crew.hire(seat, partial(worker.help, self))

    def _advance(self, may_hire: bool) -> int:
        """Run passes without the interpreter lock, until there is an outcome for `run` to handle."""
        while self.queue.size > 0:
            node = self.queue.pop()
            self.waiting.push(0, _entry(node, self.queue.key))
        self.queue.clear()
        while True:
            expected = max(2 * self.entries_in, self.pass_scans)  # a few entries may flood a plateau
            if self.inbox.occupied == 0:
                expected = self.settled - self.settled_before  # as in the last window
                if self.settled >= self.pause_at and self.stop >= self.abandoned_end:
                    return PAUSED
                if not self._open_window():
                    self.finish()
                    return OVER
            tiles = self.inbox.occupied
            if self.threads == 1 or tiles & (tiles - 1) == 0:
                expected = -1
            elif may_hire and self.crew.present == 0 and max(expected, self.entries_in) >= self.shared_from:
                return HIRE
            if self.crew.present > 0 and 16 * expected >= self.shared_from:
                self.crew.post(tiles)
                self.own.work(self, False)
                if not self.crew.await_finish():
                    return FAILED
            else:
                while tiles != 0:
                    self.own.drain(self, lowest_bit(tiles))
                    tiles &= tiles - 1
            self._end_pass()
            may_hire = True

    def _end_pass(self) -> None:
        tiles, self.entries_in, before = self.inbox.occupied, 0, self.settled
        self.inbox.clear()
        while tiles != 0:
            self._collect(self.own, lowest_bit(tiles))
            tiles &= tiles - 1
        self.pass_scans = self.settled - before
        self._adapt_window()

    def _open_window(self) -> bool:
        """Open a window at the least queued label. Return False if there is none below the ceiling."""
        self.least = self.ceiling
        self._drop_stale(self.waiting, 0)
        while self.far.occupied != 0 and self._far_bound() <= self.least:
            self._drop_stale(self.far, lowest_bit(self.far.occupied))
        if self.least >= self.ceiling:
            return False
        self.start_at = self.least
        self.stop = min(self.start_at + (cython.cast(cython.longlong, 1) << self.window_bits), self.ceiling)
        self.window += 1
        self.stamp = self.window % 255 + 1
        self.useful = self.wasted = 0
        self.settled_before, self.gave_up = self.settled, False
        while self.far.occupied != 0 and self._far_bound() < self.stop:
            self._drop_stale(self.far, lowest_bit(self.far.occupied))
        while self.waiting.occupied != 0:
            block = self.waiting.first[1]
            for at in range(block, self.waiting.stop(1, block)):
                self._place(self.waiting.cells[at], self.label[self.waiting.cells[at]])
            self.waiting.drop_block(1)
        return True

    def _far_bound(self) -> int:
        """Return a lower bound on the labels in the first non-empty list of `far`."""
        bit = lowest_bit(self.far.occupied)
        return (((self.start_at + 4 * self.base) >> bit | 1) << bit) - 4 * self.base

    def _drop_stale(self, lists: BlockLists, which: int) -> None:
        """Empty a list. Move the nodes of entries that are not stale to list 1 of `waiting`, and update `least`."""
        while lists.first[which] > 0:
            block = lists.first[which]
            stop = lists.stop(which, block)
            for at in range(block, stop):
                prefetch(cython.address(self.label[lists.cells[at] >> 32]), 0)
            for at in range(block, stop):
                node = lists.cells[at] >> 32
                label = self.label[node]
                if lists.cells[at] == _entry(node, label) and label >= self.start_at:
                    self.least = min(self.least, label)
                    self.own.put(self.waiting, 1, node)
            lists.drop_block(which)

    def _place(self, node: int, label: int) -> None:
        if label < self.stop:
            self.own.put(self.inbox, node >> self.tile_bits, _entry(node, label))
            self.entries_in += 1
        elif label < self.ceiling:
            self.far.push(highest_bit((label + 4 * self.base) ^ (self.start_at + 4 * self.base)), _entry(node, label))

    def _collect(self, worker: "TileWorker", tile: int) -> None:
        """Gather each worker's counts and its deferred entries for a tile, and relax the arcs that left that tile."""
        self.settled += worker.scans
        self.useful += worker.useful
        self.wasted += worker.wasted
        self.gave_up |= worker.gave_up
        worker.scans = worker.useful = worker.wasted = 0
        worker.gave_up = False
        self._defer(worker.later, tile)
        while worker.leaving.first[tile] > 0:
            block = worker.leaving.first[tile]
            for at in range(block, worker.leaving.stop(tile, block), 2):
                tail, arc = worker.leaving.cells[at] >> 32, cython.cast(cython.int, worker.leaving.cells[at])
                head, label = self.head[arc], worker.leaving.cells[at + 1]
                if head >= 0 and label < min(self.label[head], self.ceiling):
                    self.set_label(head, label, arc, self.origin[tail])
                    if label < self.stop:
                        self._place(head, label)
                    else:
                        self.waiting.push(0, _entry(head, label))
            worker.leaving.drop_block(tile)
        if worker.next is not None:
            self._collect(worker.next, tile)

    def _defer(self, lists: BlockLists, which: int) -> None:
        while lists.first[which] > 0:
            block = lists.first[which]
            for at in range(block, lists.stop(which, block)):
                self.own.put(self.waiting, 0, lists.cells[at])
            lists.drop_block(which)

    def _adapt_window(self) -> None:
        """After a pass, abandon the window if it has too many rescans. After its last pass, choose the next Δ."""
        if self.gave_up or (self.inbox.occupied != 0 and 2 * self.wasted > self.useful + self.spare):
            for tile in range(64):
                self._defer(self.inbox, tile)
            self.entries_in, self.abandoned_end = 0, max(self.abandoned_end, self.stop)
            self.window_bits, self.stop = max(self.window_bits - 2, 0), self.start_at
        elif self.inbox.occupied == 0:
            if 5 * self.wasted > self.useful:
                self.window_bits = max(self.window_bits - 1, 0)
            elif 12 * self.wasted <= self.useful and self.stop >= self.abandoned_end:
                self.window_bits += self.window_bits < 60 and self.settled - self.settled_before < self.budget


class TileWorker:
    """One thread's share of a pass.

    A worker reads labels in other tiles while other threads lower them. That race is harmless: the value read serves
    only to skip arcs that cannot lower their head's label, and the remaining arcs are tested again after the pass.

    The inner loops take the addresses of arrays, to keep them in registers. Each node has a record of 16 bytes, so the
    label of node x is labels[2x], and its `via` and `origin` are tags[4x] and tags[4x + 1].
    """

    def __init__(self) -> None:
        self.buckets, self.gave_up = BlockLists(), False
        self.later, self.leaving = BlockLists(), BlockLists()  # by tile: deferred entries, and arcs that leave it
        self.next: TileWorker | None = None
        self.scans = self.useful = self.wasted = 0
        self.node: Ints = np.empty(64, np.int32)
        self.label: Ints = np.empty(64, np.int64)
        self.steps: Ints = np.empty(512, np.int64)  # pairs: a tail and an arc in one word, and the label offered

    def help(self, search: SteppingSearch) -> None:
        with cython.nogil:
            while search.crew.await_tasks():
                self.work(search, True)

    def work(self, search: SteppingSearch, from_last: bool) -> None:
        """Claim and drain tiles until none is left.

        The calling thread claims from the first tile and the helpers from the last. With two threads, each then mostly
        gets the same tiles in every pass, and finds them in its cache.
        """
        tile = search.crew.claim(from_last)
        while tile >= 0:
            self.drain(search, tile)
            search.crew.finish(tile)
            tile = search.crew.claim(from_last)

    def drain(self, search: SteppingSearch, tile: int) -> None:
        """Scan a tile's nodes until none is left in the window. After too many rescans, defer the rest."""
        # A bucket is as wide as a short arc, if that makes from 16 to 64 of them.
        self.tile, self.shift = tile, max(min(search.length_bits, search.window_bits - 4), search.window_bits - 6, 0)
        block = search.inbox.first[tile]
        while block > 0:
            for at in range(block, search.inbox.stop(tile, block)):
                entry = search.inbox.cells[at]
                prefetch(cython.address(search.head[0]), search.first[entry >> 32])
                self.put(self.buckets, (search.label[entry >> 32] - search.start_at) >> self.shift, entry)
            block = search.inbox.after(block)
        allowed = 2 * self.wasted - self.useful + search.useful + search.spare
        while self.buckets.occupied != 0:
            live = self._load_block(search, lowest_bit(self.buckets.occupied))
            if 2 * self.wasted - self.useful > allowed:
                self.gave_up = True
                for i in range(live):
                    self.later.push(tile, _entry(self.node[i], self.label[i]))
            elif search.is_narrow:
                self._scan(search, live, cython.address(search.narrow[0]))
            else:
                self._scan(search, live, cython.address(search.wide[0]))

    def _load_block(self, search: SteppingSearch, bucket: int) -> int:
        """Pop up to 64 entries of a bucket. Put those that are not stale in `node` and `label`, and return how many."""
        block, live = self.buckets.first[bucket], 0
        for at in range(block, self.buckets.stop(bucket, block)):
            entry = self.buckets.cells[at]
            label = search.label[entry >> 32]
            self.node[live], self.label[live] = entry >> 32, label
            live += cython.cast(cython.uint, entry) == cython.cast(cython.uint, label)
        self.buckets.drop_block(bucket)
        return live

    def _scan(self, search: SteppingSearch, live: int, lengths: Any) -> None:
        """Relax the arcs of the loaded nodes.

        The arcs that lower a label are first listed in `steps`. That takes no branch, so their cache misses overlap.
        """
        first, heads = cython.address(search.first[0]), cython.address(search.head[0])
        labels, stamps = cython.address(search.label[0]), cython.address(search.scanned_in[0])
        nodes, keys, steps = cython.address(self.node[0]), cython.address(self.label[0]), cython.address(self.steps[0])
        stamp, useful, spent, count = search.stamp, 0, 0, 0
        for i in range(live):
            node = nodes[i]
            degree = first[node + 1] - first[node]
            useful += degree * (stamps[node] != stamp)
            stamps[node] = stamp
            spent += degree
        self.scans += live
        self.useful += useful
        self.wasted += spent - useful
        for i in range(live):
            node, label = nodes[i], keys[i]
            for arc in range(first[node], first[node + 1]):
                head, offer = heads[arc], label + lengths[arc]
                steps[count], steps[count + 1] = node << 32 | arc, offer
                count += 2 * (offer < labels[2 * max(head, 0)])
                if count == 512:
                    self._relax(search, count, lengths)
                    count = 0
        self._relax(search, count, lengths)

    def _relax(self, search: SteppingSearch, count: int, lengths: Any) -> None:
        """Relax the listed arcs. Crossings are skipped, and arcs that leave the tile are kept until the pass ends.

        Where neighbours are numbered regularly, a search that has stepped from x to x + d soon reaches x + 4d. So that
        node's data is prefetched along with the head's.
        """
        first, heads = cython.address(search.first[0]), cython.address(search.head[0])
        labels, tags = cython.address(search.label[0]), cython.address(search.via[0])
        marks, touched = cython.address(search.marks[0]), cython.address(search.touched[0])
        steps, tile, tile_bits, shift = cython.address(self.steps[0]), self.tile, search.tile_bits, self.shift
        start, stop, ceiling = search.start_at, search.stop, search.ceiling
        for at in range(0, count, 2):
            step, label = steps[at], steps[at + 1]
            tail, arc = step >> 32, cython.cast(cython.uint, step)
            head = heads[arc]
            if marks[tail >> 3] >> (tail & 7) & 1 and search.turns[arc] != 0:
                continue
            if head >> tile_bits != tile:
                self.put(self.leaving, tile, step)
                self.put(self.leaving, tile, label)
            elif label < min(labels[2 * head], ceiling):
                labels[2 * head], tags[4 * head], tags[4 * head + 1] = label, arc, tags[4 * tail + 1]
                touched[head >> 5] = 1
                onward = first[head]
                prefetch(heads, onward)
                prefetch(lengths, onward)
                prefetch(heads, 4 * onward - 3 * arc)
                prefetch(lengths, 4 * onward - 3 * arc)
                prefetch(labels, 2 * (4 * head - 3 * tail))
                prefetch(first, 4 * head - 3 * tail)
                if label < stop:
                    self.put(self.buckets, (label - start) >> shift, _entry(head, label))
                else:
                    self.put(self.later, tile, _entry(head, label))

    def put(self, lists: BlockLists, which: int, entry: int) -> None:
        """Do as `lists.push`, but make no call unless a new block is needed."""
        at = lists.end[which]
        if at & 63 == 0:
            lists.push(which, entry)
        else:
            lists.cells[at], lists.end[which] = entry, at + 1
