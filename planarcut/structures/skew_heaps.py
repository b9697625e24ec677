"""Many min-heaps of numbered cells in shared arrays: Sleator and Tarjan's skew heaps, O(log n) amortised."""

import numpy as np

from planarcut.support.arrays import Ints


class SkewHeaps:
    """top[h] is the cell of least key in heap h, or -1. A cell is in at most one heap."""

    def __init__(self, heaps: int, cells: int) -> None:
        self.top: Ints = np.full(heaps, -1, np.int32)
        self.key: Ints = np.empty(cells, np.int64)
        self.left: Ints = np.empty(cells, np.int32)
        self.right: Ints = np.empty(cells, np.int32)

    def push(self, heap: int, cell: int, key: int) -> None:
        self.key[cell], self.left[cell], self.right[cell] = key, -1, -1
        self.top[heap] = self._meld(self.top[heap], cell)

    def pop(self, heap: int) -> int:
        cell = self.top[heap]
        self.top[heap] = self._meld(self.left[cell], self.right[cell])
        return cell

    def _meld(self, one: int, other: int) -> int:
        root = above = -1
        while True:
            if one < 0 or (other >= 0 and self.key[other] < self.key[one]):
                one, other = other, one
            if above < 0:
                root = one
            else:
                self.left[above] = one
            if other < 0:
                return root
            above, one = one, self.right[one]
            self.right[above] = self.left[above]
