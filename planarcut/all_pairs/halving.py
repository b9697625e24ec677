"""The global minimum cut of a connected plane graph in O(n log² n) time: Chalermsook, Fakcharoenphol and Nanongkai's.

Two shortest dual paths run from one face, the *apex*, to two corners of one vertex, the *centre*. Together they divide
the other vertices into two halves. Some shortest cycle meets each path in at most one stretch. If that cycle crosses
both paths, it separates the centre from the apex, and one s-t cut finds it. Otherwise it is a cut of one of the two
minors in which a half is contracted into the centre, and the recursion finds it.
"""

from collections.abc import Callable

import numpy as np

from planarcut.all_pairs.dual_tree import shortest_path_tree
from planarcut.all_pairs.minors import contracted, separate
from planarcut.all_pairs.work import CutWork
from planarcut.graph.embedding import Embedding
from planarcut.graph.integer_graph import IntegerGraph
from planarcut.reductions.embed import embedded
from planarcut.support.arrays import Array

# Given a graph and a bound, returns the length and one side of the least cut below it, or else the bound and None.
Search = Callable[[IntegerGraph, int, CutWork], tuple[int, Array | None]]


def halved(whole: IntegerGraph, bound: int, work: CutWork, search: Search) -> tuple[int, Array | None]:
    """Take one step of the recursion, and leave the two minors to `search`. The result is as a search's."""
    plane, best = embedded(contracted(whole, np.arange(whole.n), whole.n)), None
    assert plane is not None
    graph = plane[0]
    centre, beyond, first_half = _separator(graph.embedding, graph.forward, work)
    length, side = separate(graph, centre, beyond, 1, work)
    if length < bound:
        bound, best = length, side
    for half in first_half, ~first_half & (np.arange(graph.n) != centre):
        vertices = np.cumsum(half) * half
        bound, found = search(contracted(graph, vertices, int(half.sum()) + 1), bound, work)
        best = best if found is None else found[vertices]
    return bound, best


def _separator(embedding: Embedding, lengths: Array, work: CutWork) -> tuple[int, int, Array]:
    """Return the centre, another vertex that lies on the apex, and a mask of one half: 1/4 to 3/4 of the vertices."""
    via = shortest_path_tree(embedding.face_first, embedding.across, lengths[embedding.face_darts >> 1])
    via = embedding.face_darts[via]
    work.vertices += embedding.faces
    # The edges that the shortest paths do not cross are a spanning tree. Its single face is its Euler tour.
    spanning = np.ones(embedding.m, np.bool_)
    spanning[via[1:] >> 1] = False
    edges = np.flatnonzero(spanning)
    tour = embedding.alone(edges)[0].face_darts
    place = np.empty(len(tour), np.int64)
    place[tour] = np.arange(len(tour))
    ahead = ((place[tour ^ 1] - place[tour]) % len(tour) + 1) // 2  # how many vertices lie beyond each dart
    start = np.where(2 * ahead >= embedding.n, ahead, embedding.n).argmin() + 1
    tour = np.roll(2 * edges[tour >> 1] + (tour & 1), -start)
    visited = embedding.tail[tour]
    centre, returns = int(visited[0]), np.flatnonzero(visited == visited[0])
    middle = returns[np.abs(2 * returns - len(tour)).argmin()]
    half = np.zeros(embedding.n, np.bool_)
    half[visited[:middle]] = True
    half[centre] = False

    parent = np.append(0, embedding.face[via[1:]]).tolist()
    face, apex = embedding.face[tour[[0, middle]]].tolist()
    path = {face}
    while face:
        path.add(face := parent[face])
    while apex not in path:
        apex = parent[apex]
    corners = embedding.tail[embedding.face_darts[embedding.face_first[apex] :][:2]]
    return centre, int(corners[int(corners[0] == centre)]), half
