"""The matrix of distances between the ports of a connected plane graph.

The *holes* are some chosen faces, and a *port* is a corner of a hole. Sums saturate: FAR means no path, or one at least
that long. Two paths whose ends alternate round a hole must cross, which gives the matrix the Monge property that
`block_queue` relies on.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from planarcut.paths.matrices.klein import MovingSource, label_faces
from planarcut.paths.matrices.lengths import FAR as FAR
from planarcut.paths.matrices.lengths import LONGEST
from planarcut.paths.matrices.walked_forest import WalkedForest
from planarcut.structures.slack_forest import SlackForest
from planarcut.support.arrays import Array, frozen

WALK_STEPS = 32  # times n log n: the budget of a `WalkedForest`


class DistanceMatrix:
    """Immutable. Ports hole_first[h]:hole_first[h + 1] lie round hole h in the order of its face walk."""

    def __init__(self, values: Array, hole_first: Array) -> None:
        self.values = frozen(np.ascontiguousarray(values, np.int64))
        self.hole_first = frozen(np.array(hole_first, np.int32))
        self.size = len(self.values)
        self.hole_bounds: list[int] = self.hole_first.tolist()
        if self.values.shape != (self.size, self.size) or not _divides(self.hole_first, self.size):
            raise ValueError("a distance matrix is square, and its holes divide its ports")
        self.address: int = self.values.ctypes.data

    def __reduce__(self) -> tuple[type, tuple[Array, Array]]:
        return DistanceMatrix, (self.values, self.hole_first)

    @cached_property
    def saturated(self) -> bool:
        """Whether some entry is FAR."""
        return bool(self.values.max(initial=0) >= FAR)

    @cached_property
    def minima(self) -> Array:
        """For each row a segment tree for range minima. A node holds the column of least entry in its range.

        Each leaf covers a group of 16 columns.
        """
        groups = -(-self.size // 16)
        padded = np.pad(self.values, [(0, 0), (0, 16 * groups - self.size)], constant_values=2 * FAR)
        tree, rows = np.zeros((self.size, 2 * groups), np.int32), np.arange(self.size)
        tree[:, groups:] = padded.reshape(self.size, groups, 16).argmin(2) + 16 * np.arange(groups)
        for node in range(groups - 1, 0, -1):
            left, right = tree[:, 2 * node], tree[:, 2 * node + 1]
            tree[:, node] = np.where(padded[rows, right] < padded[rows, left], right, left)
        return frozen(tree)


def distance_matrix(
    first: Array, head: Array, twin: Array, length: Array, corners: Array, hole_first: Array
) -> DistanceMatrix:
    """Run Klein's algorithm once for each hole of a connected plane multigraph.

    The arcs of node v are first[v]:first[v + 1], in rotation order, and an arc is as long as its twin: from 0
    to 2**58. Port i sits in the corner just before arc corners[i]. A hole's ports come in the order of its
    face walk, in which an arc is followed by the arc after its twin; several may share a node or a corner.
    No two holes are the same face.
    """
    first, head, twin, corners, hole_first = (
        np.ascontiguousarray(array, np.int32) for array in (first, head, twin, corners, hole_first)
    )
    if len(head) and len(corners):
        _check(first, head, twin, np.asarray(length, np.int64), corners, hole_first)
    return trusted_matrix(first, head, twin, length, corners, hole_first)


def trusted_matrix(
    first: Array, head: Array, twin: Array, length: Array, corners: Array, hole_first: Array
) -> DistanceMatrix:
    """`distance_matrix` for the int32 arrays of an embedding, which need no checking."""
    length, size = np.ascontiguousarray(length, np.int64), len(corners)
    if not len(head) or not size:
        return DistanceMatrix(np.zeros((size, size), np.int64), hole_first)
    after = np.arange(1, len(head) + 1, dtype=np.int32)
    after[first[1:] - 1] = first[:-1]
    following = after.take(twin)

    values, pending = np.empty((size, size), np.int64), np.ones(size, np.bool_)
    holes = [(start, stop) for start, stop in pairwise(hole_first.tolist()) if start < stop]
    # The last run needs no distances to other holes, which makes it the cheapest, so the largest hole goes last.
    for start, stop in sorted(holes, key=lambda hole: hole[1] - hole[0]):
        pending[start:stop] = False
        others = np.flatnonzero(pending).astype(np.int32)
        face = np.full(len(head), -1, np.int32)
        faces = label_faces(following, corners[start:stop], face)
        if not faces or np.any(face[corners[others]] < stop - start):
            raise ValueError("each hole needs a face of its own, with its ports in walking order")
        if (len(first) - 1) - len(head) // 2 + (faces - (stop - start) + 1) != 2:
            raise ValueError("the graph is not connected and plane")
        for dual in _forests(faces, stop - start, length):
            source = MovingSource((first, head, twin, length), face, faces, corners[start:stop], corners[others], dual)
            if source.run(values, start, others):
                break
    return DistanceMatrix(values, hole_first)


def _forests(faces: int, ports: int, length: Array) -> Iterator[SlackForest]:
    """Yield the forests to try in turn. The first gives up after O(n log n) steps, and the last never does."""
    if int(length.max()) * len(length) <= FAR:
        yield WalkedForest(faces, WALK_STEPS * faces * faces.bit_length())
    yield SlackForest(faces, faces + ports)


def _divides(first: Array, count: int) -> bool:
    """Whether the ranges first[i]:first[i + 1] partition range(count)."""
    return len(first) > 0 and first[0] == 0 and first[-1] == count and bool(np.all(first[1:] >= first[:-1]))


def _check(first: Array, head: Array, twin: Array, length: Array, corners: Array, hole_first: Array) -> None:
    arcs = len(head)
    if not (len(twin) == len(length) == arcs and _divides(first, arcs) and np.all(first[1:] > first[:-1])):
        raise ValueError("each node needs an arc, and each arc a head, a twin and a length")
    if min(twin.min(), corners.min()) < 0 or max(twin.max(), corners.max()) >= arcs:
        raise ValueError("twins and corners must be arcs")
    tail = np.repeat(np.arange(len(first) - 1, dtype=np.int32), np.diff(first))
    own = np.arange(arcs, dtype=np.int32)
    if np.any(twin.take(twin) != own) or np.any(twin == own) or np.any(tail.take(twin) != head):
        raise ValueError("an arc's twin must be its reverse")
    if length.min() < 0 or length.max() > LONGEST or np.any(length.take(twin) != length):
        raise ValueError("lengths must be symmetric, and between 0 and 2**58")
    if not _divides(hole_first, len(corners)):
        raise ValueError("the holes must divide the ports")
