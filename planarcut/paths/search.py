"""The one Dijkstra. It runs on plain arcs and on blocks alike, and with blocks it is FR-Dijkstra.

Labels are negative, and only those below `ceiling` count; an untouched node has 0. So a new search costs
nothing to clear, a used one costs what it touched, and labels can be lowered again and again, as potentials
are. Each labelled node has a `via`, the arc or slot that it was reached from, and an `origin`, which it
inherits from its predecessor. `turn_round` negates a potential, so that searching on raises it instead.

Some arcs may be given a winding: how often they cross a fixed curve from left to right. An ordinary run
leaves those arcs out. In `odd_walk` they flip the origin, which is then the parity of the path.

A walk is an array with a row of (tail, arc, head, back) for each step, where `back` is the head's arc that
leads back. A step through a block has stubs for both.
"""

from typing import Any

import cython
import numpy as np

from planarcut.arrays import Array, Ints
from planarcut.paths.blocks import Blocks
from planarcut.paths.frontier import Frontier
from planarcut.paths.matrix import FAR
from planarcut.paths.network import Network
from planarcut.structures.queue import Queue
from planarcut.threads import checkpoint

if not cython.compiled:
    from planarcut.structures.intrinsics import prefetch

TAIL, ARC, HEAD, BACK = range(4)
STRETCH = 1 << 20  # nodes to settle before Python gets a chance to hear Ctrl-C
LARGE = 20_000  # nodes, from which fetching ahead pays
_STATE = np.dtype([("label", np.int64), ("via", np.int32), ("origin", np.int32)])  # a node's, in one cache line


def reversed_walk(steps: Array) -> Array:
    return steps[::-1, [HEAD, BACK, TAIL, ARC]]


class Search:
    """The state of one search on one network. It can be used again, but by one thread at a time."""

    def __init__(self, network: Network) -> None:
        self.network, self.nodes = network, network.nodes
        self.first: Ints = network.first
        self.head: Ints = network.head
        self.is_narrow = network.length.dtype == np.int32
        if self.is_narrow:
            self.narrow: Ints = network.length
        else:
            self.wide: Ints = network.length
        self.dart: Ints = network.dart
        self.winding: Ints = np.zeros(network.arcs, np.int8)
        self.wound: Ints = np.zeros(network.nodes // 8 + 1, np.uint8)  # a bit for each node that has a winding
        self.crossings = self.crossing_tails = np.empty(0, np.int32)
        state = np.zeros(network.nodes, _STATE)
        self.label: Ints = state["label"]
        self.via: Ints = state["via"]  # an arc, -1 for none, or -2 - slot
        self.origin: Ints = state["origin"]
        self.touched: Ints = np.empty(2 * network.nodes + 1, np.int32)  # a label that passes 0 is listed again
        self.queue = Queue(network.queue_shift())
        self.is_large, self.coming = network.nodes >= LARGE, 0
        self.base = FAR
        self.settled = self.touched_count = self.entered_count = 0
        self.has_blocks = network.blocks is not None
        if network.blocks is not None:
            self._attach(network.blocks)
        self.reset()

    def _attach(self, blocks: Blocks) -> None:
        self.frontier = Frontier(blocks)
        self.block: Ints = blocks.block
        self.stub: Ints = self.network.stub
        self.slot_node: Ints = self.network.slot_node
        self.entered: Ints = np.empty(len(blocks.port), np.int32)
        self.posted: Ints = np.full(len(blocks.matrices), FAR)  # each block's key in the queue
        self.parities: Ints = np.zeros(len(blocks.matrices), np.int32)

    def reset(self) -> None:
        """Forget all labels. Windings and the counts of work stay."""
        with cython.nogil:
            for i in range(self.touched_count):
                self.label[self.touched[i]] = 0
            self.touched_count, self.ceiling, self.target = 0, 0, -1
            self.odd = self.turned = False
            self._rest()

    def turn_round(self) -> None:
        """Negate the labels, which stay 0 where untouched, and lift the ceiling. Only once between resets."""
        with cython.nogil:
            for i in range(self.touched_count):
                node = self.touched[i]
                self.label[node] = max(self.ceiling - self.label[node], 0)
                self.via[node], self.origin[node] = -1, 0
            self.ceiling, self.turned = self.base, True

    def wind(self, arcs: Array, turns: Array, tails: Array) -> None:
        """Give these arcs these windings, and all others none."""
        winding, wound = np.asarray(self.winding), np.asarray(self.wound)
        winding[self.crossings] = wound[self.crossing_tails >> 3] = 0
        winding[arcs], self.crossings, self.crossing_tails = turns, arcs, tails
        np.bitwise_or.at(wound, tails >> 3, (1 << (tails & 7)).astype(np.uint8))

    def length(self, arc: int) -> int:
        return self.narrow[arc] if self.is_narrow else self.wide[arc]

    def entries(self) -> int:
        """How many matrix entries have been read so far."""
        return self.frontier.entries + self.frontier.heaps.entries if self.has_blocks else 0

    def chord_length(self, stub: int, other: int) -> int:
        return self.frontier.entry(~self.head[stub], ~self.head[other])

    def labels(self, nodes: Array | slice = slice(None)) -> Array:
        """Return a copy of some labels, the ceiling standing for those that do not count."""
        labels: Array = np.minimum(np.asarray(self.label)[nodes], self.ceiling)
        return np.negative(labels, out=labels) if self.turned else labels

    def start(self, sources: Any, target: int = -1, bound: int = FAR) -> None:
        """Find the distances below `bound` from the nearest source, stopping early at `target`."""
        self.reset()
        self.target, self.ceiling = target, bound - self.base
        self.lower(sources, np.full(len(sources), -self.base))

    def distances(self, nodes: Array | slice = slice(None)) -> Array:
        """After `start` or `odd_walk`. A node that was not reached gets the distance at which it stopped."""
        distances = self.labels(nodes)
        distances += self.base
        return distances

    def lower(self, nodes: Any, labels: Any) -> None:
        """Lower some labels, and then all others as far as the arcs without winding require."""
        self.offer_all(np.ascontiguousarray(nodes, np.int32), np.ascontiguousarray(labels, np.int64))
        while not self.run(STRETCH):
            checkpoint()

    def odd_walk(self, root: int, bound: int) -> Array | None:
        """Find the shortest closed walk of odd winding through `root`, if it is shorter than `bound`.

        It closes where two branches of opposite parity meet, so the search goes only half as far as the walk
        is long. That length, or else the bound, is left in `shortest`. What is returned is the walk without
        its stem: a simple cycle, from the node nearest the root.
        """
        self.reset()
        self.odd = True
        self.shortest, self.ceiling = bound, (bound + 1) // 2 - self.base
        self.lower([root], [-self.base])
        if self.shortest == bound:
            return None
        out, home = self.steps_to(self.last_tail), self.steps_to(self.last_head)
        shared = min(len(out), len(home))
        stem = np.count_nonzero(out[:shared, HEAD] == home[:shared, HEAD])
        last = [[self.last_tail, self.last_arc, self.last_head, self._back(self.last_head, self.last_arc)]]
        return np.concatenate([out[stem:], np.array(last, np.int32), reversed_walk(home[stem:])])

    def offer_all(self, nodes: Ints, labels: Ints) -> None:
        with cython.nogil:
            for i in range(len(nodes)):
                self.offer(nodes[i], labels[i], -1, 0)

    def offer(self, node: int, label: int, via: int, origin: int) -> None:
        if label < min(self.label[node], self.ceiling):
            self._label(node, label, via, origin)
            self.queue.push(node, label)

    def _fetch_ahead(self) -> None:
        """Load a coming node's state, and the arcs of the one before. A wide front does not fit in the cache."""
        node = self.queue.upcoming()
        if 0 <= node < self.nodes:
            prefetch(cython.address(self.label[node]), 0)
            prefetch(cython.address(self.first[0]), node)
            arc, self.coming = self.first[self.coming], node
            if arc < len(self.head):
                prefetch(cython.address(self.head[0]), arc)
                if self.is_narrow:
                    prefetch(cython.address(self.narrow[0]), arc)
                else:
                    prefetch(cython.address(self.wide[0]), arc)

    def _label(self, node: int, label: int, via: int, origin: int) -> None:
        self.touched[self.touched_count] = node
        self.touched_count += self.label[node] == 0
        self.label[node], self.via[node], self.origin[node] = label, via, origin

    def run(self, budget: int) -> bool:
        """Settle up to `budget` nodes, and return whether the search is over."""
        limit = self.settled + budget
        with cython.nogil:
            while self.queue.size > 0:
                if self.settled >= limit:
                    return False
                if self.is_large:
                    self._fetch_ahead()
                item = self.queue.pop()
                key = self.queue.key
                if key >= self.ceiling:
                    break
                if item >= self.nodes:
                    self._take(item - self.nodes, key)
                elif key == self.label[item]:
                    self._settle(item, key)
            if self.odd and self.has_blocks:
                self._meet_in_blocks()
            self._rest()
        return True

    def _settle(self, node: int, distance: int) -> None:
        self.settled += 1
        if node == self.target:
            self.ceiling = distance
        origin, wound = self.origin[node], self.wound[node >> 3] >> (node & 7) & 1
        for arc in range(self.first[node], self.first[node + 1]):
            head, turn, candidate = self.head[arc], self.winding[arc] if wound else 0, distance + self.length(arc)
            if head < 0:
                self._enter(node, ~head, distance)
            elif not self.odd:
                if turn == 0:
                    self.offer(head, candidate, arc, origin)
            elif self.label[head] > distance:
                self.offer(head, candidate, arc, origin ^ (turn & 1))
            elif (origin ^ turn ^ self.origin[head]) & 1:
                self._meet(node, arc, head, candidate + self.label[head])

    def _enter(self, node: int, slot: int, distance: int) -> None:
        via = self.via[node]
        # Matrices are transitively closed, so a block has nothing new to say about a node that it reached.
        if self.has_blocks and (via >= -1 or self.block[-2 - via] != self.block[slot]):
            self.frontier.enter(slot, distance)
            self.entered[self.entered_count] = slot
            self.entered_count += 1
            self._post(self.block[slot])

    def _post(self, block: int) -> None:
        least = self.frontier.least(block)
        if least < min(self.posted[block], self.ceiling):
            self.posted[block] = least
            self.queue.push(self.nodes + block, least)

    def _take(self, block: int, key: int) -> None:
        if key == self.posted[block]:
            self.posted[block] = self.base
            if self.frontier.least(block) <= key:
                slot = self.frontier.take(block)
                node = self.slot_node[slot] if slot >= 0 else -1
                if node >= 0 and key < self.label[node]:
                    source = self.frontier.origin[slot]
                    self._label(node, key, -2 - source, self.origin[self.slot_node[source]])
                    self._settle(node, key)
            self._post(block)

    def _meet(self, tail: int, arc: int, head: int, length: int) -> None:
        length += 2 * self.base
        if length < self.shortest:
            self.shortest, self.last_tail, self.last_arc, self.last_head = length, tail, arc, head
            self.ceiling = ((length + 1) >> 1) - self.base

    def _meet_in_blocks(self) -> None:
        """Join each odd entry of a block to its nearest even one, by entering the even ones alone again."""
        self.frontier.reset()
        for block in range(len(self.parities)):
            self.parities[block] = 0
        for i in range(self.entered_count):
            slot = self.entered[i]
            self.parities[self.block[slot]] |= 1 << self.origin[self.slot_node[slot]]
        for i in range(self.entered_count):
            slot = self.entered[i]
            node = self.slot_node[slot]
            if self.parities[self.block[slot]] == 3 and self.origin[node] == 0:
                self.frontier.enter(slot, self.label[node])
        for block in range(len(self.parities)):
            while self.parities[block] == 3:
                least = self.frontier.least(block)
                if least + self.base >= self.shortest:
                    break
                slot = self.frontier.take(block)
                node = self.slot_node[slot] if slot >= 0 else -1
                if node < 0 or self.label[node] == 0 or self.origin[node] == 0:
                    continue
                source = self.frontier.origin[slot]
                if self.via[node] >= -1 or self.block[-2 - self.via[node]] != block:
                    self._meet(self.slot_node[source], self.stub[source], node, least + self.label[node])

    def _rest(self) -> None:
        self.queue.clear()
        if self.entered_count > 0:
            self.entered_count = 0
            self.frontier.reset()
            for block in range(len(self.posted)):
                self.posted[block] = self.base

    def _back(self, node: int, arc: int) -> int:
        """Return the arc that leads back from the node to which `arc` led."""
        for back in range(self.first[node], self.first[node + 1]):
            head = self.head[back]
            if self.head[arc] >= 0:
                if head >= 0 and self.dart[back] == self.dart[arc] ^ 1:
                    return back
            elif head < 0 and self.block[~head] == self.block[~self.head[arc]]:
                return back
        raise AssertionError("an arc has no twin")

    def _via(self, node: int) -> int:
        via = self.via[node]
        return via if via >= -1 else self.stub[-2 - via]

    def _tail(self, arc: int, back: int) -> int:
        head = self.head[arc]
        return self.head[back] if head >= 0 else self.slot_node[~head]

    def steps_to(self, node: int) -> Array:
        """Return the walk by which a labelled node was reached: from its source, or round from itself."""
        count, at = 0, node
        while self._via(at) >= 0 and (count == 0 or at != node):
            at = self._tail(self._via(at), self._back(at, self._via(at)))
            count += 1
            assert count <= self.nodes
        steps = np.empty((count, 4), np.int32)
        rows: Any = steps
        while count > 0:
            count -= 1
            arc = self._via(node)
            back = self._back(node, arc)
            rows[count, 1], rows[count, 2], rows[count, 3] = arc, node, back
            rows[count, 0] = node = self._tail(arc, back)
        return steps

    def tree_to(self, nodes: Array) -> Array:
        """Return the arcs of the walks to some labelled nodes, each once."""
        seen: Ints = np.zeros(self.nodes, np.uint8)
        arcs: Ints = np.empty(self.nodes, np.int32)
        count = 0
        for node in nodes.tolist():
            while not seen[node] and self._via(node) >= 0:
                arc = self._via(node)
                seen[node], arcs[count], count = 1, arc, count + 1
                node = self._tail(arc, self._back(node, arc))
        return np.asarray(arcs)[:count]
