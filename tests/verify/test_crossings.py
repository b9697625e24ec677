"""Only a true obstruction passes for one."""

import random
from itertools import combinations

import networkx as nx
import numpy as np

from planarcut.verify.crossings import kuratowski_kind, obstruction


def test_obstructions_agree_with_networkx():
    rng, kinds = random.Random(0), set()
    for _ in range(200):
        n = rng.randint(5, 9)
        edges = rng.choices(list(combinations(range(n), 2)), k=rng.randint(2 * n, 5 * n))
        kinds.add(kind := obstruction(n, *np.array(edges).T))
        assert (kind is None) == nx.is_planar(nx.Graph(edges))
    assert kinds == {None, "K5", "K3,3"}


def test_a_planar_lookalike_is_no_obstruction():
    nearly = [*list(combinations(range(5), 2))[1:], (0, 5), (5, 2), (1, 1)]
    for edges in nx.circular_ladder_graph(3).edges, nx.octahedral_graph().edges, nx.cycle_graph(6).edges, nearly:
        assert kuratowski_kind(*map(list, zip(*edges, strict=True))) is None
