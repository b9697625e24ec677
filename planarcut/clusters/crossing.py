"""Draws the curve P across a network from one of its faces to another."""

import numpy as np

from planarcut.clusters.tracing import cross_faces
from planarcut.paths.network import Network
from planarcut.planar.region import Region
from planarcut.support.arrays import Array


def region_between(network: Network, twin: Array, start: int, goal: int) -> Region:
    """Let P run from the face on the left of arc `start` to that of arc `goal`, crossing no block."""
    entry, queue = np.full(network.arcs, -1, np.int32), np.empty(network.arcs + 2, np.int32)
    arcs = queue[: cross_faces(network.first, network.head, twin, start, goal, entry, queue)][::-1]
    return Region.along(network, arcs, twin[arcs])
