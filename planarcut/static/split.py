"""Cuts a region in two along a separating cycle, the wall, which both halves keep.

Runs of the wall that lead nowhere in a half become single arcs there. That is Reif's compression: it keeps
the regions of one level of the recursion linear in total, however many of them share a path. A step through
a block, a chord, divides the block's slots as it would a disc, and each part is a block of its own.
"""

from dataclasses import replace

import numpy as np

from planarcut.arrays import Array, distinct
from planarcut.paths.blocks import Blocks
from planarcut.paths.network import Network
from planarcut.paths.search import ARC, BACK, HEAD, TAIL, Search
from planarcut.static.flood import flood
from planarcut.static.region import Region, clockwise

LEFT, RIGHT = 0, 1
_NONE = np.zeros(0, np.int32)


def split(
    region: Region, search: Search, cycle: Array, earlier: Array, later: Array, keep_crossings: bool = False
) -> list[Region]:
    """Return the half round s with the earlier candidates, then the other half with the later ones.

    A half with no candidates is left out. Compression adds windings modulo 256, which does for cuts;
    `keep_crossings` spares the arcs that have one.
    """
    wall = _Wall(region.network, search, _without_detours(clockwise(search, cycle)))
    if not wall.divide_blocks():
        # Tied chords have crossed, so the wall has no sides. Any superset of a half will serve.
        whole = np.arange(region.network.nodes, dtype=np.int32)
        return [replace(region, candidates=part, nodes=whole) for part in (earlier, later) if len(part)]
    left = wall.left_side()
    right = ~left
    right[wall.nodes] = True
    pinned = region.tails if keep_crossings else _NONE
    halves = [(RIGHT, right, earlier[right[earlier]]), (LEFT, left, later[left[later]])]
    return [wall.half(side, inside, part, pinned) for side, inside, part in halves if len(part)]


def _without_detours(cycle: Array) -> Array:
    """Join chords that meet at a slot, since the path need not leave the block there."""
    ends = cycle[:, BACK] != np.roll(cycle[:, ARC], -1)
    shift = -1 - int(np.flatnonzero(ends)[-1])
    cycle, ends = np.roll(cycle, shift, 0), np.roll(ends, shift)
    return np.hstack([cycle[np.roll(ends, 1), :HEAD], cycle[ends, HEAD:]])


class _Wall:
    def __init__(self, network: Network, search: Search, steps: Array) -> None:
        self.network, self.search, self.steps = network, search, steps
        self.nodes = steps[:, TAIL]
        self.is_chord = network.head[steps[:, ARC]] < 0
        # At each node, the arcs after the leaving one and before the arriving one are on the left.
        degree = network.first[self.nodes + 1] - network.first[self.nodes]
        self.arcs, self.owner = network.arcs_of(self.nodes), np.repeat(np.arange(len(steps)), degree)
        place = (self.arcs - steps[self.owner, ARC]) % degree[self.owner]
        arrival = ((np.roll(steps[:, BACK], 1) - steps[:, ARC]) % degree)[self.owner]
        self.beside = [(place > 0) & (place < arrival), place > arrival]
        blocks = network.blocks
        self.block = _NONE if blocks is None else np.asarray(blocks.block)
        self.block_first = _NONE if blocks is None else np.asarray(blocks.first)
        self.matrices = [] if blocks is None else list(blocks.matrices)  # of each part; parts begin as blocks
        self.blocks = len(self.matrices)
        self.part = np.stack([self.block, self.block])  # for each side and slot
        self.walled: list[int] = []

    def divide_blocks(self) -> bool:
        """Find the parts of each block that has chords. Return False if two chords cross."""
        ins, outs = (~self.network.head[self.steps[self.is_chord][:, [ARC, BACK]]]).T.tolist()
        partner, leaving = dict(zip(ins + outs, outs + ins, strict=True)), set(outs)
        ends: dict[int, list[int]] = {}
        for slot in sorted(partner):
            ends.setdefault(int(self.block[slot]), []).append(slot)
        self.walled = list(ends)
        for block, slots in ends.items():
            following, before = dict(zip(slots, slots[1:] + slots[:1], strict=True)), len(self.matrices)
            for slot in slots:
                if slot in following:
                    self.matrices.append(self.matrices[block])
                while slot in following:  # round one part: along the rim to the next chord, and across that
                    stop, parts = following.pop(slot), self.part[LEFT if slot in leaving else RIGHT]
                    rim = [(slot, stop + 1)]
                    if stop < slot:
                        rim = [(slot, self.block_first[block + 1]), (self.block_first[block], stop + 1)]
                    for low, high in rim:
                        parts[low:high] = len(self.matrices) - 1
                    slot = partner[stop]
            if len(self.matrices) - before != len(slots) // 2 + 1:
                return False
        return True

    def left_side(self) -> Array:
        """Return for each node whether it is on the wall or to its left."""
        network = self.network
        reached = np.zeros(network.nodes + self.blocks, np.uint8)
        reached[self.nodes] = 1
        reached[network.nodes :][self.walled] = 1
        heads = network.head[self.arcs[self.beside[LEFT]]]
        through = network.nodes + self.block[~heads[heads < 0]]
        seeds = distinct(np.r_[heads[heads >= 0], through, network.slot_node[self.part[LEFT] >= self.blocks]])
        seeds = seeds[reached[seeds] == 0]
        queue = np.empty(len(reached), np.int32)
        queue[: len(seeds)], reached[seeds] = seeds, 1
        blocks = self.block, self.block_first, network.slot_node
        flood(network.first, network.head, *blocks, reached, queue, len(seeds))
        return reached[: network.nodes].view(np.bool_)

    def half(self, side: int, inside: Array, candidates: Array, pinned: Array) -> Region:
        network, steps = self.network, self.steps
        plain, lengths = self._plain_steps(side)
        needed = ~plain | ~np.roll(plain, 1) | np.isin(self.nodes, np.r_[candidates, pinned])
        needed[self.owner[self.beside[side]]] = True
        inside[self.nodes[~needed]] = False
        kept = np.repeat(inside, np.diff(network.first))
        kept[self.arcs[self.beside[1 - side]]] = False
        nodes, arcs = np.flatnonzero(inside).astype(np.int32), np.flatnonzero(kept)
        head, length, dart = network.head[arcs], network.length[arcs].astype(np.int64), network.dart[arcs]
        winding = np.asarray(self.search.winding)[arcs]

        starts = np.flatnonzero(needed)
        stops = np.roll(starts, -1)
        starts, stops = starts[plain[starts]], stops[plain[starts]]
        out, back = np.searchsorted(arcs, steps[starts, ARC]), np.searchsorted(arcs, steps[stops - 1, BACK])
        turns = _sums_round(np.asarray(self.search.winding)[steps[:, ARC]], starts, stops)
        head[out], head[back] = self.nodes[stops], self.nodes[starts]
        length[out] = length[back] = _sums_round(lengths, starts, stops)
        winding[out], winding[back] = turns, -turns
        dart[back] = dart[out] ^ 1

        number = np.empty(network.nodes, np.int32)
        number[nodes] = np.arange(len(nodes))
        stubs = np.flatnonzero(head < 0)
        slots, head[stubs] = ~head[stubs], nodes[0]
        head = number[head]
        order = np.lexsort((slots, self.part[side][slots]))
        head[stubs[order]] = ~np.arange(len(slots))
        first = np.append(np.searchsorted(arcs, network.first[nodes]), len(arcs)).astype(np.int32)
        half = Network(first, head, length, dart, self._blocks(side, slots[order]))
        crossings = np.flatnonzero(winding).astype(np.int32)
        return Region(half, crossings, winding[crossings], number[candidates], nodes)

    def _plain_steps(self, side: int) -> tuple[Array, Array]:
        """Return which steps are plain arcs in a half, and their lengths. A part with two slots is one."""
        plain, lengths = ~self.is_chord, self.network.length[self.steps[:, ARC]].astype(np.int64)
        sizes = np.bincount(self.part[side])
        for step in np.flatnonzero(self.is_chord).tolist():
            _, stub, _, other = self.steps[step].tolist()
            if sizes[self.part[side][~self.network.head[stub]]] == 2:
                plain[step], lengths[step] = True, self.search.chord_length(stub, other)
        return plain, lengths

    def _blocks(self, side: int, slots: Array) -> Blocks | None:
        whole = self.network.blocks
        if whole is None or not len(slots):
            return None
        parts, first = np.unique(self.part[side][slots], return_index=True)
        matrices = [self.matrices[part] for part in parts.tolist()]
        return Blocks(matrices, np.append(first, len(slots)), np.asarray(whole.port)[slots], whole.strategy)


def _sums_round(values: Array, starts: Array, stops: Array) -> Array:
    """Sum each values[start:stop] of a cyclic array; start == stop is the whole way round."""
    before = np.r_[0, np.cumsum(values, dtype=np.int64)]
    sums: Array = before[stops] - before[starts] + before[-1] * (stops <= starts)
    return sums
