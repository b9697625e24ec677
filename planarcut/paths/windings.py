"""An arc's winding is how often it crosses a fixed curve from left to right. A crossing is an arc that has one."""

import numpy as np

from planarcut.paths.network import Network
from planarcut.support.arrays import Array


class Windings:
    """`turns` has each arc's winding, and `marks` a bit for each node that a crossing leaves."""

    def __init__(self, network: Network) -> None:
        self.turns, self.marks = np.zeros(network.arcs, np.int8), np.zeros(network.nodes // 8 + 1, np.uint8)
        self._arcs = self._given = self._tails = np.empty(0, np.int32)

    def set(self, arcs: Array, turns: Array, tails: Array) -> None:
        """Give these arcs these windings, and all others none, in time for the crossings alone."""
        if arcs is self._arcs and turns is self._given:
            return
        self.turns[self._arcs] = self.marks[self._tails >> 3] = 0
        self.turns[arcs], self._arcs, self._given, self._tails = turns, arcs, turns, tails
        np.bitwise_or.at(self.marks, tails >> 3, (1 << (tails & 7)).astype(np.uint8))
