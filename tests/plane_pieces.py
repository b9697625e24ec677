"""Random connected plane graphs with holes and ports, in the form that `distance_matrix` takes."""

import heapq
import random
from dataclasses import dataclass

import numpy as np

from graphs import random_case
from planarcut.paths.matrices.lengths import FAR, LONGEST
from planarcut.paths.matrices.matrix import distance_matrix


@dataclass
class DualPiece:
    first: np.ndarray
    head: np.ndarray
    twin: np.ndarray
    length: np.ndarray
    corners: np.ndarray
    hole_first: np.ndarray

    def matrix(self):
        return distance_matrix(self.first, self.head, self.twin, self.length, self.corners, self.hole_first)

    def naive_distances(self):
        """Run Dijkstra's algorithm from each port, on Python's unbounded integers."""
        first, head, length = self.first.tolist(), self.head.tolist(), self.length.tolist()
        nodes, rows = self.head[self.twin[self.corners]].tolist(), []
        for source in nodes:
            distance, queue = {}, [(0, source)]
            while queue:
                reached, node = heapq.heappop(queue)
                if node not in distance:
                    distance[node] = reached
                    for arc in range(first[node], first[node + 1]):
                        heapq.heappush(queue, (reached + length[arc], head[arc]))
            rows.append([min(distance[node], FAR) for node in nodes])
        return rows


def as_arcs(n, tail, rotation):
    """Return first, head, twin and following, where arc i is dart rotation[i]."""
    arc_of = np.argsort(rotation)
    first, twin = np.searchsorted(tail[rotation], np.arange(n + 1)), arc_of[rotation ^ 1]
    after = np.arange(1, len(rotation) + 1)
    after[first[1:] - 1] = first[:-1]
    return first, tail[rotation ^ 1], twin, after[twin]


def face_walks(following):
    seen, walks = set(), []
    for arc in range(len(following)):
        walk = []
        while arc not in seen:
            seen.add(arc)
            walk.append(arc)
            arc = int(following[arc])
        walks += [walk] if walk else []
    return walks


def random_piece(seed, size, huge=False):
    """Return a piece of about `size` nodes; if `huge`, its distances may be far beyond 64 bits."""
    rng = random.Random(seed)
    case = random_case(seed, size, heavy="none", connected=True)
    first, head, twin, following = as_arcs(case.n, np.c_[case.u, case.v].ravel(), case.rotation)
    length = case.capacity.copy()
    if huge:
        share = rng.choice([0.1, 0.5, 1])
        for edge in range(case.m):
            if rng.random() < share:
                length[edge] = rng.choice([LONGEST, LONGEST, rng.randrange(LONGEST)])
    walks = sorted(face_walks(following), key=lambda walk: -len(walk) * rng.uniform(0.2, 1))
    corners, hole_first = [], [0]
    for walk in walks[: rng.choice([1, 1, 2, 2, 3, 5])]:
        counts = rng.choice([(1,), (1,), (0, 1), (0, 1, 1, 2), (0, 0, 0, 1)])
        ports = [arc for arc in walk for _ in range(rng.choice(counts))]
        start = rng.randrange(len(ports) + 1)
        corners += ports[start:] + ports[:start]
        hole_first.append(len(corners))
    return DualPiece(first, head, twin, length[case.rotation >> 1], np.array(corners, int), np.array(hole_first))


def annulus_piece(seed, rows, columns, lengths):
    """Return a cylinder with a port at each node of its two ends."""
    rng = np.random.default_rng(seed)
    ids = np.arange(rows * columns).reshape(rows, columns)
    u, v = np.r_[ids.ravel(), ids[:-1].ravel()], np.r_[np.roll(ids, -1, 1).ravel(), ids[1:].ravel()]
    tail, angle = np.c_[u, v].ravel(), (np.arange(len(u)) >= ids.size).astype(int)
    rotation = np.lexsort((np.c_[angle, angle + 2].ravel(), tail))
    first, head, twin, following = as_arcs(ids.size, tail, rotation)
    ends = [walk for walk in face_walks(following) if all(rotation[arc] < 2 * ids.size for arc in walk)]
    length = rng.choice(lengths, len(u))[rotation >> 1]
    return DualPiece(first, head, twin, length, np.concatenate(ends), np.array([0, columns, 2 * columns]))
