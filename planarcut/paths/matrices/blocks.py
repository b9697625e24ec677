"""The distance matrices that one search uses, with their ports numbered consecutively.

A *block* is a matrix restricted to some of its ports, and a *slot* is one of those ports. Block b has the slots
first[b]:first[b + 1]. Slot i stands for port port[i] of matrices[b], and ports ascend within a block. Block b has the
holes block_holes[b]:block_holes[b + 1], and hole j has the slots hole_first[j]:hole_first[j + 1], perhaps none.
"""

from collections.abc import Sequence

import cython
import numpy as np

from planarcut.errors import InputError
from planarcut.paths.matrices.matrix import DistanceMatrix
from planarcut.support.arrays import Array, Ints, frozen

if not cython.compiled:
    from planarcut.structures.intrinsics import row_at

STRATEGIES = ("auto", "scan", "prune", "monge")
SCAN, PRUNE, MONGE = 1, 2, 3
# "auto" prunes blocks with at least this many slots, and scans smaller ones. From here to about 200 slots the two
# methods take equally long: see benchmarks/distances.py.
PRUNE_FROM = 100


class Blocks:
    """Immutable, and so safe to share between threads. Making one takes O(slots) time and copies no matrix."""

    def __init__(self, matrices: Sequence[DistanceMatrix], first: Array, port: Array, strategy: str = "auto") -> None:
        if not isinstance(strategy, str) or strategy not in STRATEGIES:
            raise InputError(f"unknown strategy {strategy!r}: use one of {', '.join(STRATEGIES)}")
        self.matrices, self.strategy = tuple(matrices), strategy
        self.count, self.slots = len(self.matrices), len(port)
        self.first: Ints = frozen(np.array(first, np.int32))
        self.port: Ints = frozen(np.array(port, np.int32))
        sizes = np.diff(first)
        if len(sizes) != self.count or first[0] != 0 or first[self.count] != self.slots or np.any(sizes < 0):
            raise ValueError("the blocks must divide the slots, one block for each matrix")
        self.block: Ints = frozen(np.repeat(np.arange(self.count, dtype=np.int32), sizes))
        self.address: Ints = np.array([matrix.address for matrix in self.matrices], np.int64)
        self.width: Ints = np.array([matrix.size for matrix in self.matrices], np.int64)
        self._check_ports()
        self._find_holes()
        if strategy == "auto":
            method = np.where(sizes >= PRUNE_FROM, PRUNE, SCAN)
        else:
            method = np.full(self.count, STRATEGIES.index(strategy))
        if strategy == "monge":  # saturated entries break the Monge property, so matrices with any are scanned
            method[[matrix.saturated for matrix in self.matrices]] = SCAN
            self._trees = [matrix.minima for matrix in self.matrices]
            self.minima: Ints = np.array([tree.ctypes.data for tree in self._trees], np.int64)
        self.method: Ints = method.astype(np.uint8)

    @staticmethod
    def whole(matrices: Sequence[DistanceMatrix], strategy: str = "auto") -> "Blocks":
        """Give every port of every matrix a slot."""
        sizes = np.array([matrix.size for matrix in matrices], np.int32)
        first = np.append(0, np.cumsum(sizes)).astype(np.int32)
        ports = np.arange(sizes.sum(), dtype=np.int32) - np.repeat(first[: len(sizes)], sizes)
        return Blocks(matrices, first, ports, strategy)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Blocks, (self.matrices, np.asarray(self.first), np.asarray(self.port), self.strategy)

    def _check_ports(self) -> None:
        for block in range(self.count):
            previous, ordered = -1, True
            for slot in range(self.first[block], self.first[block + 1]):
                ordered &= previous < self.port[slot]
                previous = self.port[slot]
            if not ordered or previous >= self.width[block]:
                raise ValueError(f"the ports of block {block} must ascend and belong to its matrix")

    def _find_holes(self) -> None:
        hole_first, block_holes = [0], [0]
        for block in range(self.count):
            for bound in self.matrices[block].hole_bounds[1:]:
                hole_first.append(self.slot_from(block, bound))
            block_holes.append(len(hole_first) - 1)
        self.hole_first: Ints = np.array(hole_first, np.int32)
        self.block_holes: Ints = np.array(block_holes, np.int32)

    def row(self, block: int, slot: int) -> Ints:
        """Return a slot's row of its matrix. The row is indexed by port, not by slot."""
        return row_at(self.address[block] + 8 * self.width[block] * self.port[slot])

    def slot_from(self, block: int, port: int) -> int:
        """Return the block's first slot with at least this port, or else the end of the block."""
        low, high = self.first[block], self.first[block + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.port[middle] < port:
                low = middle + 1
            else:
                high = middle
        return low
