"""The network of one query: some pieces edge by edge, and the others by their matrices or minors."""

from collections.abc import Collection

import numpy as np

from planarcut.clusters.dual_pieces import DualPiece
from planarcut.clusters.piece_table import PieceTable
from planarcut.clusters.tracing import NetworkBuilder
from planarcut.paths.matrices.blocks import Blocks
from planarcut.paths.network import Network, spans
from planarcut.paths.search import ARC, HEAD, TAIL, Search
from planarcut.planar.differences import write_differences
from planarcut.planar.potential import Potential, add_crossings
from planarcut.planar.region import Region
from planarcut.support.arrays import Array, distinct
from planarcut.support.threads import thread_map


class BorderNetwork:
    """The pieces joined at their ports. The nodes of pieces[i] start at node_first[i].

    The first `blocks` pieces are represented by their matrices. The rest are given edge by edge, or by their minors.
    """

    def __init__(self, border: PieceTable, opened: Collection[int], minors: bool) -> None:
        rows, is_opened = border.rows, np.zeros(len(border.rows), np.bool_)
        is_opened[list(opened)] = True
        closed = np.flatnonzero(rows["closed"] & ~is_opened)
        plain = np.flatnonzero(is_opened | (~rows["closed"] & (rows["ports"] > 0)))
        self.numbers, self.blocks = np.append(closed, plain), len(closed)
        self.pieces: list[DualPiece] = rows["piece"][self.numbers].tolist()
        self.minors = [
            piece.minor if minors and number not in opened else None
            for number, piece in zip(plain.tolist(), self.pieces[self.blocks :], strict=True)
        ]
        forms = [own or piece.graph for own, piece in zip(self.minors, self.pieces[self.blocks :], strict=True)]
        ports, first_port = rows["ports"][self.numbers], rows["first"][self.numbers]
        port_first = _firsts(ports)
        self.node_first = _firsts(np.r_[ports[: self.blocks], [form.network.nodes for form in forms]])
        slots = int(port_first[self.blocks])

        arcs = slots + 2 * int(port_first[-1]) + sum(form.network.arcs for form in forms)
        first, length = np.empty(self.node_first[-1] + 1, np.int32), np.empty(arcs, np.int64)
        head, dart, self.twin = (np.empty(arcs, np.int32) for _ in range(3))
        builder = NetworkBuilder(first, head, length, dart, self.twin)
        builder.lay_blocks(port_first[: self.blocks + 1])
        port_nodes = [np.arange(slots, dtype=np.int32)]
        for at, form in enumerate(forms, self.blocks):
            part = form.network
            builder.lay(part.first, part.head, part.length, part.dart, form.twin, ports[at])
            port_nodes.append(self.node_first[at] + self.pieces[at].graph.nodes)

        builder.link(spans(first_port, first_port + ports), np.concatenate(port_nodes), border.onward, border.previous)
        matrices = rows["matrix"][closed].tolist()
        blocks = Blocks.whole(matrices, border.choices.strategy) if matrices else None
        self.network = Network(first, head, length, dart, blocks, (3 * port_nodes[0], port_nodes[0]))

    def arc_of(self, number: int, dart: int) -> int:
        """Find a dart of an opened piece."""
        at = int(np.argmax(self.numbers == number))
        start, stop = self.network.first[self.node_first[at : at + 2]]
        return int(start + np.argmax(self.network.dart[start:stop] == dart))

    def darts(self, region: Region, cycle: Array) -> Array:
        """Unpack a cycle into a cut, searching only the pieces that it passes through."""
        network = self.network
        at = np.searchsorted(self.node_first, cycle[:, TAIL], "right") - 1
        winding = np.zeros(network.arcs, np.int64)
        winding[region.arcs] = region.turns
        # A row for each step: its piece, its tail node within that piece, its dart and its winding.
        rows = np.c_[at, cycle[:, TAIL] - self.node_first[at], network.dart[cycle[:, ARC]], winding[cycle[:, ARC]]]
        for step in np.flatnonzero(at < self.blocks).tolist():
            rows[step, 1] = self.pieces[at[step]].graph.nodes[rows[step, 1]]
        parts, done = [], 0
        for step in np.flatnonzero(network.head[cycle[:, ARC]] < 0).tolist():
            graph = self.pieces[at[step]].graph
            inside = graph.steps_between(*(cycle[step, [TAIL, HEAD]] - self.node_first[at[step]]))
            own = np.full(len(inside), at[step])
            parts += [
                rows[done:step],
                np.c_[own, inside[:, TAIL], graph.network.dart[inside[:, ARC]], 0 * own],
            ]
            done = step + 1
        rows = np.concatenate([*parts, rows[done:]])
        rows = rows[_odd_loop(rows[:, 0] << 32 | rows[:, 1], rows[:, 3])]
        real = rows[rows[:, 2] >= 0]
        darts = [real[:, 2].astype(np.int32)]
        if any(self.minors):
            darts = [self._stretch(piece, dart) for piece, dart in real[:, [0, 2]].tolist()]
        return np.concatenate(darts) ^ int(rows[:, 3].sum() < 0)

    def _stretch(self, at: int, dart: int) -> Array:
        minor = self.minors[at - self.blocks] if at >= self.blocks else None
        return np.array([dart], np.int32) if minor is None else minor.stretch[dart]

    def flow(self, potential: Potential, value: int, edges: int, threads: int) -> Array:
        """Extend the potential on the borders into each piece, and return the flow (Lemma 17, second phase)."""
        flow, network = np.zeros(edges, np.int64), self.network
        write_differences(network.first, network.head, network.dart, potential.labels, flow)
        add_crossings(flow, potential.region, value)

        def fill(at: int) -> None:
            graph, labels = self.pieces[at].graph, potential.unmoved(slice(*self.node_first[at : at + 2]), value)
            inner, search = graph.network, Search(graph.network)
            search.lower(graph.nodes, labels - labels.max())
            write_differences(inner.first, inner.head, inner.dart, search.labels(), flow)

        thread_map(fill, range(self.blocks), threads)
        return flow


def _firsts(sizes: Array) -> Array:
    return np.append(0, np.cumsum(sizes)).astype(np.int32)


def _odd_loop(nodes: Array, turns: Array) -> list[int] | slice:
    """Pick the steps of a simple separating cycle from a closed walk of odd winding.

    Two shortest paths through one piece can meet along edges of length 0, so an unpacked walk need not be simple.
    """
    if len(distinct(nodes)) == len(nodes):
        return slice(None)
    listed, kept, place = nodes.tolist(), list[int](), dict[int, int]()
    for step, node in enumerate(listed):
        if node in place:
            loop = kept[place[node] :]
            if turns[loop].sum() % 2:
                return loop
            del kept[place[node] :]
            for erased in loop:
                del place[listed[erased]]
        place[node] = len(kept)
        kept.append(step)
    return kept
