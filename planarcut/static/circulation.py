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


def remove_circulations(embedding: Embedding, flow: Array, dart: int) -> None:
    """Change `flow` in place. It lies in the component of `dart`, which had best belong to the minimum cut."""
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
