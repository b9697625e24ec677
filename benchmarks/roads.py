"""Real roads, from the folders that PLANARCUT_NETWORKS and PLANARCUT_CORPUS name. Missing ones are left out."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order

from benchmarks.peers import Problem
from planarcut import FlowNetwork, formats
from planarcut.graph.planarity.fans import group_darts
from planarcut.support.arrays import Array

CITIES = {"Chicago": "ChicagoRegional_net", "Gold Coast": "Goldcoast_network_2016_01"}


@dataclass(frozen=True)
class Roads:
    """A network with whole capacities, as the peers need."""

    name: str
    network: FlowNetwork
    sources: list[int]
    sinks: list[int]

    def open_edges(self) -> Array:
        """Mark the edges that are not at a zone, which no traffic may pass through unless it is a terminal."""
        network, limits = self.network, self.network.vertex_capacities
        is_open = np.ones(network.n, bool) if limits is None else limits.digits != 0
        is_open[self.sources + self.sinks] = True
        kept: Array = is_open[network.u] & is_open[network.v]
        return kept

    def problem(self, capacity: Array | None = None) -> Problem:
        """Return it for the peers: each set of terminals contracted, and the zones that are no terminals removed."""
        network, merged = self.network, np.arange(self.network.n)
        merged[self.sources], merged[self.sinks] = self.sources[0], self.sinks[0]
        kept = self.open_edges() & (merged[network.u] != merged[network.v])
        ends = np.concatenate([merged[network.u][kept], merged[network.v][kept], [self.sources[0], self.sinks[0]]])
        vertices, ends = np.unique(ends, return_inverse=True)
        u, v = np.split(ends[:-2], 2)
        capacity = network.capacities.digits if capacity is None else capacity
        reverse = None if network.reverse is None else network.reverse.digits[kept]
        return Problem(len(vertices), u, v, capacity[kept], int(ends[-2]), int(ends[-1]), reverse)


def with_crossings(network: FlowNetwork, share: float = 0.005, steps: int = 8) -> FlowNetwork:
    """Add that share of further edges, each between the ends of a short random walk. The capacities become 1."""
    rng, (first, darts) = np.random.default_rng(1), group_darts(network.n, network.tail)
    start = end = rng.choice(network.tail, int(share * network.m))
    for _ in range(steps):
        end = network.tail[darts[rng.integers(first[end], first[end + 1])] ^ 1]
    u, v = np.append(network.u, start), np.append(network.v, end)
    return FlowNetwork.from_arrays(network.n, u, v, np.ones(len(u), np.int64))


def real_roads(districts: int = 1) -> Iterator[Roads]:
    """Yield each city between its own terminals, and New York between each of some districts and its farther half."""
    for name, stem in CITIES.items():
        if (path := Path(os.environ.get("PLANARCUT_NETWORKS", ""), f"{stem}.tntp")).exists():
            network = formats.load(path).build()
            assert isinstance(network, FlowNetwork)
            ends = (
                list(map(network.vertex, path.with_suffix(end).read_text().split())) for end in (".sources", ".sinks")
            )
            yield Roads(name, network.with_capacities(network.capacities.as_floats().round().astype(np.int64)), *ends)
    if (path := Path(os.environ.get("PLANARCUT_CORPUS", ""), "dimacs-gr", "NY.gr.xz")).exists():
        # The file has neither capacities nor positions. A district is the vertices fewest steps from a random one.
        data, rng = formats.load(path), np.random.default_rng(1)
        links = coo_array((np.ones(data.m), (data.u, data.v)), (data.n, data.n)).tocsr()
        for number in range(districts):
            order = breadth_first_order(links, rng.integers(data.n), directed=False)[0].tolist()
            network = FlowNetwork.from_arrays(data.n, data.u, data.v, rng.integers(1, 5, data.m))
            name = "New York" if districts == 1 else f"New York, district {number + 1}"
            yield Roads(name, network, order[: data.n // 50], order[data.n // 2 :])
