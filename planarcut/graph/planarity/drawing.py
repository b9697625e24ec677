"""The rotation of a straight-line drawing."""

import numpy as np

from planarcut.errors import InputError
from planarcut.graph.planarity.fans import Fans
from planarcut.support.arrays import Array


def rotation_from_coordinates(n: int, u: Array, v: Array, coordinates: Array) -> Array:
    """Return all darts, grouped by tail and counter-clockwise in each group.

    Parallel edges nest and loops enclose nothing. The rotation is plane if the drawing is; for any other
    coordinates it is still a rotation, whose genus the caller must check.
    """
    if np.shape(coordinates) != (n, 2):
        raise InputError(f"coordinates must have the shape ({n}, 2), not {np.shape(coordinates)}")
    return Fans(n, np.asarray(u), np.asarray(v)).by_angle(coordinates)
