"""Windings of arcs with respect to the curve P from s to t.

An arc's *winding* is the number of times that it crosses P from left to right, minus those from right to left. A
*crossing* is an arc whose winding is not 0.
"""

import numpy as np

from planarcut.paths.network import Network
from planarcut.support.arrays import Array, zeros


class Windings:
    """turns[arc] is the arc's winding. `marks` has a bit for each node, which is set if a crossing leaves it."""

    def __init__(self, network: Network) -> None:
        self.turns, self.marks = zeros(network.arcs, np.int8), np.zeros(network.nodes // 8 + 1, np.uint8)
        self._arcs = self._given = self._tails = np.empty(0, np.int32)

    def set(self, arcs: Array, turns: Array, tails: Array) -> None:
        """Give `arcs` the windings `turns`, and all other arcs 0, in time linear in the old and new crossings."""
        if arcs is self._arcs and turns is self._given:
            return
        self.turns[self._arcs] = self.marks[self._tails >> 3] = 0
        self.turns[arcs], self._arcs, self._given, self._tails = turns, arcs, turns, tails
        np.bitwise_or.at(self.marks, tails >> 3, (1 << (tails & 7)).astype(np.uint8))
