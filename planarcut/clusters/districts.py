"""Dense distance graphs of the graph's own clusters, and searches over any union of them with plain edges.

Each connected part of a cluster is a *district*, whose ports are its border vertices. A district is a copy,
with an embedding of its own, so it stays true when the graph is embedded anew.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from planarcut.arrays import Array, distinct
from planarcut.clusters.patch import Patch, darts_of
from planarcut.clusters.wiring import wire
from planarcut.graph.embedding import Embedding
from planarcut.paths.blocks import Blocks
from planarcut.paths.matrix import DistanceMatrix
from planarcut.paths.network import Network
from planarcut.paths.search import ARC, BACK, Search

Alone = Callable[[Array], tuple[Embedding, Array, Array]]  # as Embedding.alone


class District:
    """Port i is vertex ports[i] of the graph. It has a matrix once it is closed."""

    def __init__(self, patch: Patch, vertices: Array) -> None:
        self.patch, self.ports = patch, vertices[patch.nodes]
        self.matrix: DistanceMatrix | None = None

    def close(self) -> None:
        self.matrix = self.patch.matrix()

    def darts_between(self, port: int, other: int) -> Array:
        darts: Array = self.patch.network.dart[self.patch.steps_between(port, other)[:, ARC]]
        return darts


def districts(alone: Alone, edges: Array, length: Array) -> Iterator[District]:
    """Yield the open districts of some edges, leaving out those that have no port."""
    embedding, vertices, gaps = alone(edges)
    if embedding.components == 1 and len(gaps):
        yield District(Patch(embedding, darts_of(edges), length.take(edges), gaps), vertices)
    elif len(gaps):
        component = embedding.component[embedding.tail[0::2]]
        for part in distinct(embedding.component[embedding.tail[gaps]]).tolist():
            yield from districts(alone, edges[component == part], length)


class Union:
    """Closed districts and plain edges, as a network on `vertices`.

    `tail` and `length` describe the whole graph. `node` is scratch with an entry for each of its vertices,
    and is left holding the node of each of these.
    """

    def __init__(
        self,
        closed: Sequence[District],
        edges: Array,
        tail: Array,
        length: Array,
        node: Array,
        strategy: str = "auto",
    ) -> None:
        self.closed, self.tail = closed, tail
        matrices = [district.matrix for district in closed if district.matrix is not None]
        blocks = Blocks.whole(matrices, strategy)
        stubs, darts = ~np.arange(blocks.slots, dtype=np.int32), darts_of(edges)
        tails = np.concatenate([*(district.ports for district in closed), tail.take(darts)])
        first, head, order, self.vertices = wire(tails, np.append(stubs, tail.take(darts ^ 1)), node)
        lengths = np.append(np.zeros(blocks.slots, np.int64), length.take(darts >> 1)).take(order)
        self.network = Network(first, head, lengths, np.append(stubs, darts).take(order), blocks if closed else None)

    def darts_to(self, search: Search, node: int) -> Array:
        """Unpack the path that a search found: each step through a matrix is retraced in its district."""
        network, steps = self.network, search.steps_to(node)
        parts, done = [], 0
        for at in np.flatnonzero(network.head[steps[:, ARC]] < 0).tolist():
            assert network.blocks is not None
            entry, exit = (~network.head[steps[at, [ARC, BACK]]]).tolist()
            district, port = self.closed[network.blocks.block[entry]], network.blocks.port
            parts += [network.dart[steps[done:at, ARC]], district.darts_between(port[entry], port[exit])]
            done = at + 1
        return _without_loops(np.concatenate([*parts, network.dart[steps[done:, ARC]]]), self.tail)


def _without_loops(darts: Array, tail: Array) -> Array:
    """Make a walk simple. A shortest one can return to a vertex only along edges of length 0."""
    tails = tail[darts].tolist()
    last = {vertex: at for at, vertex in enumerate([*tails, *tail[darts[-1:] ^ 1].tolist()])}
    if len(last) > len(darts):
        return darts
    kept, at = [], 0
    while at < len(darts) and (at := last[tails[at]]) < len(darts):
        kept.append(at)
        at += 1
    return darts[kept]
