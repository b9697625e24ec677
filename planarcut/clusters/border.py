"""Cuts and flows on the borders of the pieces: sections 3.1 and 4 of the paper.

A query opens the two pieces that hold s and t, and takes every other piece by its matrix or skeleton. That
network has O(r + n / sqrt r) nodes, and is plane if each matrix counts as one node. The recursion of
`planarcut.static` runs on it as it would on the whole dual, and nothing of size n is touched.
"""

from functools import partial

import numpy as np

from planarcut.arrays import Array, distinct, enlarged
from planarcut.clusters.crossing import region_between
from planarcut.clusters.pieces import Piece
from planarcut.clusters.tracing import Table
from planarcut.paths.blocks import Blocks
from planarcut.paths.network import Network
from planarcut.paths.search import ARC, HEAD, TAIL, Search
from planarcut.static.differences import write_differences
from planarcut.static.potential import add_crossings, feasible_potential
from planarcut.static.recursion import shortest_cycle
from planarcut.static.region import Region, Work
from planarcut.static.solver import Attempt
from planarcut.threads import thread_map


class Border:
    """The pieces of a graph. Any number of threads may ask at once, but not while pieces come and go."""

    def __init__(self) -> None:
        self.pieces: dict[int, Piece] = {}
        self._free: list[int] = []
        self.piece_of_dart = np.empty(0, np.int32)
        self.port_of_dart = np.empty(0, np.int32)  # only for the dart that starts a port

    @property
    def numbers(self) -> int:
        """A bound on the numbers of the pieces."""
        return len(self.pieces) + len(self._free)

    def add(self, piece: Piece, darts: int) -> None:
        """Take in a piece of a graph whose darts are numbered below `darts`."""
        if len(self.piece_of_dart) < darts:
            self.piece_of_dart = enlarged(self.piece_of_dart, darts, 0)
            self.port_of_dart = enlarged(self.port_of_dart, darts, 0)
        number = self._free.pop() if self._free else len(self.pieces)
        self.pieces[number] = piece
        self.piece_of_dart[piece.patch.network.dart] = number
        self.port_of_dart[piece.starts] = np.arange(piece.ports)

    def remove(self, piece: Piece) -> None:
        """Forget a piece, before any other takes over its darts."""
        number = int(self.piece_of_dart[piece.patch.network.dart[0]])
        del self.pieces[number]
        self._free.append(number)

    def attempt(
        self, after: Array, ends: tuple[int, int], known: Attempt, threads: int, work: Work, for_flow: bool
    ) -> Attempt:
        """Find a minimum cut between the heads of two darts in one component. `known` is some such cut."""
        opened = [int(self.piece_of_dart[dart]) for dart in ends]
        layout = _Layout(self, after, opened, skeletons=not for_flow)
        region = region_between(layout.network, layout.twin, *map(layout.arc_of, opened, ends))
        search = region.search()
        found = shortest_cycle(region, search, known.length, threads, work, for_flow)
        labels = search.labels() if for_flow and found.feasible else None
        work.count(search)
        work.vertices += layout.network.nodes

        def flow() -> Array:
            potential = feasible_potential(region, search, found.length, work)[1] if labels is None else labels
            return layout.flow(region, potential, found.length, len(after) // 2, threads)

        darts = known.darts if found.cycle is None else partial(layout.darts, region, found.cycle)
        return Attempt(found.length, darts, flow if for_flow else None)


class _Layout:
    """The network of one query. pieces[i] has the nodes from node_first[i]; those with a block come first."""

    def __init__(self, border: Border, after: Array, opened: list[int], skeletons: bool) -> None:
        closed = [n for n, piece in border.pieces.items() if piece.matrix is not None and n not in opened]
        plain = [n for n, piece in border.pieces.items() if n in opened or (piece.matrix is None and piece.ports)]
        self.numbers, self.blocks = closed + plain, len(closed)
        self.pieces = [border.pieces[number] for number in self.numbers]
        self.skeletons = [
            piece.skeleton if skeletons and number not in opened else None
            for number, piece in zip(plain, self.pieces[self.blocks :], strict=True)
        ]
        forms = [own or piece.patch for own, piece in zip(self.skeletons, self.pieces[self.blocks :], strict=True)]
        ports = np.array([piece.ports for piece in self.pieces], np.int32)
        port_first = _firsts(ports)
        self.node_first = _firsts(np.r_[ports[: self.blocks], [form.network.nodes for form in forms]])
        slots = int(port_first[self.blocks])

        arcs = slots + 2 * int(port_first[-1]) + sum(form.network.arcs for form in forms)
        first, length = np.empty(self.node_first[-1] + 1, np.int32), np.empty(arcs, np.int64)
        head, dart, self.twin = (np.empty(arcs, np.int32) for _ in range(3))
        table = Table(first, head, length, dart, self.twin)
        table.lay_blocks(port_first[: self.blocks + 1])
        port_nodes = [np.arange(slots, dtype=np.int32)]
        for at, form in enumerate(forms, self.blocks):
            part = form.network
            table.lay(part.first, part.head, part.length, part.dart, form.twin, ports[at])
            port_nodes.append(self.node_first[at] + self.pieces[at].patch.nodes)

        offset = np.zeros(border.numbers, np.int32)
        offset[self.numbers] = port_first[:-1]
        onward = after.take(np.concatenate([piece.ends for piece in self.pieces]))
        tails = np.concatenate(port_nodes)
        table.link(
            tails,
            tails.take(offset.take(border.piece_of_dart.take(onward)) + border.port_of_dart.take(onward)),
        )
        matrices = [piece.matrix for piece in self.pieces[: self.blocks] if piece.matrix is not None]
        self.network = Network(first, head, length, dart, Blocks.whole(matrices) if matrices else None)

    def arc_of(self, number: int, dart: int) -> int:
        """Find a dart of an opened piece."""
        at = self.numbers.index(number)
        start, stop = self.network.first[self.node_first[at : at + 2]]
        return int(start + np.argmax(self.network.dart[start:stop] == dart))

    def darts(self, region: Region, cycle: Array) -> Array:
        """Unpack a cycle into a cut, searching only the pieces that it passes through."""
        network = self.network
        at = np.searchsorted(self.node_first, cycle[:, TAIL], "right") - 1
        winding = np.zeros(network.arcs, np.int64)
        winding[region.arcs] = region.turns
        # A row for each step: its piece, the node that it leaves there, its dart and its winding.
        rows = np.c_[at, cycle[:, TAIL] - self.node_first[at], network.dart[cycle[:, ARC]], winding[cycle[:, ARC]]]
        for step in np.flatnonzero(at < self.blocks).tolist():
            rows[step, 1] = self.pieces[at[step]].patch.nodes[rows[step, 1]]
        parts, done = [], 0
        for step in np.flatnonzero(network.head[cycle[:, ARC]] < 0).tolist():
            patch = self.pieces[at[step]].patch
            inside = patch.steps_between(*(cycle[step, [TAIL, HEAD]] - self.node_first[at[step]]))
            own = np.full(len(inside), at[step])
            parts += [
                rows[done:step],
                np.c_[own, inside[:, TAIL], patch.network.dart[inside[:, ARC]], 0 * own],
            ]
            done = step + 1
        rows = np.concatenate([*parts, rows[done:]])
        rows = rows[_odd_loop(rows[:, 0] << 32 | rows[:, 1], rows[:, 3])]
        real = rows[rows[:, 2] >= 0]
        darts = [real[:, 2].astype(np.int32)]
        if any(self.skeletons):
            darts = [self._stretch(piece, dart) for piece, dart in real[:, [0, 2]].tolist()]
        return np.concatenate(darts) ^ int(rows[:, 3].sum() < 0)

    def _stretch(self, at: int, dart: int) -> Array:
        skeleton = self.skeletons[at - self.blocks] if at >= self.blocks else None
        return np.array([dart], np.int32) if skeleton is None else skeleton.stretch[dart]

    def flow(self, region: Region, potential: Array, value: int, edges: int, threads: int) -> Array:
        """The second phase of Lemma 17: carry the border's potential into each piece by itself."""
        flow, network = np.zeros(edges, np.int64), self.network
        write_differences(network.first, network.head, network.dart, potential, flow)
        add_crossings(flow, region, value)

        def fill(at: int) -> None:
            patch, labels = self.pieces[at].patch, potential[self.node_first[at] : self.node_first[at + 1]]
            inner, search = patch.network, Search(patch.network)
            search.lower(patch.nodes, labels - labels.max())
            write_differences(inner.first, inner.head, inner.dart, search.labels(), flow)

        thread_map(fill, range(self.blocks), threads)
        return flow


def _firsts(sizes: Array) -> Array:
    return np.append(0, np.cumsum(sizes)).astype(np.int32)


def _odd_loop(nodes: Array, turns: Array) -> list[int] | slice:
    """Pick the steps of a simple separating cycle from a closed walk of odd winding.

    Two paths through one piece can meet where lengths of 0 tie, so an unpacked walk need not be simple.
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
