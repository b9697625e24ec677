"""Up to 64 lists of integers, which are read a block at a time. The newest block comes first, as it is in the cache."""

import cython
import numpy as np

from planarcut.support.arrays import Ints

if not cython.compiled:
    from planarcut.structures.intrinsics import lowest_bit


class BlockLists:
    """Linked lists of blocks. A block is 64 cells of a shared pool, named by its first cell. Block 0 stands for none.

    The entries of list `which` are cells[block:stop(which, block)] for block = first[which], after(block), and so on.
    `occupied` has a bit for each list that is not empty.
    """

    def __init__(self) -> None:
        self.cells: Ints = np.empty(64 * 32, np.int64)
        self.link: Ints = np.empty(32, np.int64)
        self.first: Ints = np.zeros(64, np.int64)
        self.end: Ints = np.zeros(64, np.int64)  # after each list's newest entry
        self.occupied, self.free, self.used = 0, 0, 64

    def clear(self) -> None:
        while self.occupied != 0:
            self._empty(lowest_bit(self.occupied))
        self.free, self.used = 0, 64

    def push(self, which: int, entry: int) -> None:
        at = self.end[which]
        if at & 63 == 0:
            at = self._extend(which)
        self.cells[at], self.end[which] = entry, at + 1

    def stop(self, which: int, block: int) -> int:
        return self.end[which] if block == self.first[which] else block + 64

    def after(self, block: int) -> int:
        return self.link[block >> 6]

    def drop_block(self, which: int) -> None:
        """Remove a list's first block. Its cells stay as they are until the next push."""
        block = self.first[which]
        self.first[which] = self.link[block >> 6]
        self.link[block >> 6], self.free = self.free, block
        self.end[which] = self.first[which] + 64
        if self.first[which] == 0:
            self._empty(which)

    def _empty(self, which: int) -> None:
        self.first[which] = self.end[which] = 0
        self.occupied &= ~(cython.cast(cython.ulonglong, 1) << which)

    def _extend(self, which: int) -> int:
        block = self.free
        if block > 0:
            self.free = self.link[block >> 6]
        else:
            block = self.used
            self.used += 64
            if block == len(self.cells):
                self._grow()
        self.link[block >> 6], self.first[which] = self.first[which], block
        self.occupied |= cython.cast(cython.ulonglong, 1) << which
        return block

    def _grow(self) -> None:
        self.cells, self.link = np.tile(np.asarray(self.cells), 2), np.tile(np.asarray(self.link), 2)
