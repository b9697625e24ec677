"""Turns a potential into a flow, and removes the flow's cycles by Kaplan and Nussbaum's two searches of the dual.

Give each dual arc the length of the flow that it crosses from left to right. A face's distance from a fixed face is
then the most flow that circulates around it in one direction. These distances are a potential, and subtracting its
circulation cancels all such cycles without increasing any edge's flow. A second search does the other direction.
"""

from functools import partial

import numpy as np

from planarcut.graph.capacities import LIMIT, length_type
from planarcut.graph.embedding import Embedding
from planarcut.paths.matrices.matrix import FAR
from planarcut.planar.differences import add_differences, flow_along
from planarcut.planar.dual import dual_network, search_pool
from planarcut.planar.potential import Potential, add_crossings
from planarcut.planar.region import Region
from planarcut.support.arrays import Array, empty
from planarcut.support.threads import in_halves
from planarcut.support.work import Work

SHORTER_BITS = 8  # half of the arcs have length 0, so make the search's buckets 2**8 times narrower
SPARSE = 8  # if less than 1 / SPARSE of the edges carry flow, search only the dual of those edges
_NONE = np.empty(0, np.int32)


def add_circulation(embedding: Embedding, potential: Array, sign: int, flow: Array) -> None:
    """Add to each edge `sign` times the rise in potential from its left to its right."""
    in_halves(lambda a, b: add_differences(embedding.face[2 * a :], potential, sign, flow[a:b]), embedding.m)


def flow_of_potential(embedding: Embedding, potential: Potential, value: int) -> Array:
    """Return the flow given by a feasible potential on the whole dual and the cut's value. It may have cycles."""
    flow = np.zeros(embedding.m, np.int64)
    add_circulation(embedding, potential.labels, 1, flow)
    add_crossings(flow, potential.region, value)
    return flow


def remove_circulations(embedding: Embedding, flow: Array, dart: int, threads: int = 1) -> None:
    """Cancel the cycles of `flow` in place. `dart` must be a dart of the cut that carries flow."""
    if SPARSE * np.count_nonzero(flow) > len(flow):
        _cancel(embedding, flow, dart, threads)
        return
    edges = np.flatnonzero(flow != 0)
    support, own = embedding.alone(edges)[0], 2 * int(np.searchsorted(edges, dart >> 1))
    component = support.component[support.tail[0::2]]
    amounts = flow[edges] * (component == component[own >> 1])
    _cancel(support, amounts, own, threads)
    flow[edges] = amounts


def _cancel(embedding: Embedding, flow: Array, dart: int, threads: int) -> None:
    most = max(in_halves(lambda a, b: max(int(flow[a:b].max(initial=0)), -int(flow[a:b].min(initial=0))), len(flow)))
    lengths = empty(2 * embedding.m, length_type(most))

    def fill_lengths(sign: int, start: int, stop: int) -> None:
        flow_along(flow, embedding.face_darts[start:stop], sign, lengths[start:stop])

    for sign in (1, -1):
        capped = True
        while capped:
            in_halves(partial(fill_lengths, sign), len(lengths))
            network = dual_network(embedding, lengths)
            network.short_length >>= SHORTER_BITS
            no_curve = Region(network, _NONE, _NONE, _NONE)
            with search_pool(embedding, network).for_sweeps(no_curve, Work(), threads) as search:
                search.start([embedding.face[dart]])
                labels = np.asarray(search.label)
                add_circulation(embedding, labels, -sign, flow)
                # Distances are capped at FAR. If any came near that, cycles may remain, so search again.
                capped = most * embedding.faces >= FAR - LIMIT and bool(((labels < 0) & (labels >= -LIMIT)).any())
