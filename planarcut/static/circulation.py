"""Removes every cycle from a flow, by Kaplan and Nussbaum's two searches of the dual.

Let a dual arc be as long as the flow that it crosses from left to right. The distance of a face from a fixed
one is then the most that can circulate round it in one sense, and subtracting those distances as a potential
cancels it all, while no edge's flow grows. The same with the opposite sign cancels the other sense.
"""

import numpy as np

from planarcut.arrays import Array
from planarcut.graph.capacities import LIMIT, length_type
from planarcut.graph.embedding import Embedding
from planarcut.paths.matrix import FAR
from planarcut.paths.network import Network
from planarcut.paths.search import Search
from planarcut.static.differences import add_differences, flow_along

SPARSE = 8  # a flow on fewer than one edge in so many is searched on those edges alone


def remove_circulations(embedding: Embedding, flow: Array, dart: int) -> None:
    """Change `flow` in place. `dart` carries some of it from s to t."""
    if SPARSE * np.count_nonzero(flow) > len(flow):
        _cancel(embedding, flow, dart)
        return
    edges = np.flatnonzero(flow)
    support, own = embedding.alone(edges)[0], 2 * int(np.searchsorted(edges, dart >> 1))
    component = support.component[support.tail[0::2]]
    amounts = flow[edges] * (component == component[own >> 1])
    _cancel(support, amounts, own)
    flow[edges] = amounts


def _cancel(embedding: Embedding, flow: Array, dart: int) -> None:
    lengths = np.empty(2 * embedding.m, length_type(max(flow.max(), -flow.min())))
    for sign in (1, -1):
        capped = True
        while capped:
            flow_along(flow, embedding.face_darts, sign, lengths)
            search = Search(Network(embedding.face_first, embedding.across, lengths, embedding.face_darts))
            search.start([embedding.face[dart]])
            distances = search.distances()
            del search
            add_differences(embedding.face, distances, -sign, flow)
            capped = bool(distances.max(initial=0, where=distances < FAR) >= FAR - LIMIT)
            del distances
