"""Dijkstra's algorithm that skips the *crossings*, the arcs that cross the curve P. Its labels are a potential.

`lower` may be called many times without a reset. After each call the potential is feasible on every other arc: the
label rises along it by no more than its length. The caller relaxes the crossings, whose reduced lengths may be
negative.
"""

import cython
import numpy as np

from planarcut.paths.fr_search import FRSearch
from planarcut.paths.network import Network
from planarcut.paths.search import Search
from planarcut.paths.windings import Windings
from planarcut.support.arrays import Array, Ints


class PotentialSearch(FRSearch):
    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self.windings, self.negated = Windings(network), False
        self.spirals = False  # set by sweeps, if their first round's chains lead over twice the cut below the ceiling
        self.turns: Ints = self.windings.turns
        self.marks: Ints = self.windings.marks

    def visit(self, item: int, label: int) -> None:
        if item >= self.nodes:
            self.visit_block(item - self.nodes, label)
        elif not self.marks[item >> 3] >> (item & 7) & 1:
            Search.visit(self, item, label)
        elif label == self.label[item]:
            self.settled += 1
            for arc in range(self.first[item], self.first[item + 1]):
                head = self.head[arc]
                if head < 0:
                    self.reach_port(item, ~head, label)
                elif self.turns[arc] == 0:
                    self.offer(head, label + self.length(arc), arc, self.origin[item])

    def origin_of(self, node: int) -> int:
        """Return the origin of a node whose label is the length of its walk, and 0 for any other node."""
        return self.origin[node] if 0 != self.label[node] < self.ceiling else 0

    def negate(self) -> None:
        """Negate the stored labels and lift the ceiling, so that further searching raises the potential.

        Each label becomes its distance below the old ceiling, so unreached nodes keep the label 0. `labels` undoes the
        change of sign. Twin arcs must be equally long. Call this at most once between resets.
        """
        with cython.nogil:
            for group in range(len(self.touched)):
                if self.touched[group]:
                    for node in range(32 * group, min(32 * group + 32, self.nodes)):
                        self.label[node] = max(self.ceiling - self.label[node], 0)
                        self.via[node], self.origin[node] = -1, 0
            self.ceiling, self.negated = self.base, True

    def reset(self) -> None:
        FRSearch.reset(self)
        self.negated = self.spirals = False

    def labels(self, nodes: Array | slice = slice(None)) -> Array:
        labels = super().labels(nodes)
        return np.negative(labels, out=labels) if self.negated else labels
