"""Passes over lists and sets of vertices. In Python or NumPy they would take as long as a small network's cut."""

from typing import Any

import cython
import numpy as np

from planarcut.support.arrays import Array, Ints


def distinct_positions(n: int, sources: Any, sinks: Any) -> tuple[Array, Array] | None:
    """Copy two lists or arrays of positions. Return None if either is empty, or any is invalid or repeated."""
    if (first := _positions(sources)) is None or (second := _positions(sinks)) is None:
        return None
    seen = np.zeros(n, np.uint8)
    return (first, second) if _are_new(first, seen) and _are_new(second, seen) else None


def _positions(given: Any) -> Array | None:
    if type(given) is np.ndarray:
        return given.astype(np.int64) if given.ndim == 1 and given.dtype.kind in "iu" else None
    if type(given) is not list:
        return None
    items: list[Any] = given
    positions = np.empty(len(items), np.int64)
    written: Ints = positions
    for i in range(len(items)):
        if type(items[i]) is not int:
            return None
        try:
            written[i] = items[i]
        except OverflowError:
            return None
    return positions


def _are_new(positions: Ints, seen: Ints) -> bool:
    for i in range(len(positions)):
        if not 0 <= positions[i] < len(seen) or seen[positions[i]]:
            return False
        seen[positions[i]] = 1
    return len(positions) > 0


def interleave(n: int, u: Ints, v: Ints, tail: Ints) -> bool:
    """Write u[0], v[0], u[1] and so on. Return whether all are in range(n)."""
    signs = 0
    with cython.nogil:
        for edge in range(len(u)):
            x, y = u[edge], v[edge]
            tail[2 * edge], tail[2 * edge + 1] = cython.cast(cython.int, x), cython.cast(cython.int, y)
            signs |= x | y | -(max(x, y) >= n)
    return signs >= 0


def leaving_darts(tail: Ints, side: Array) -> Array:
    """Return the darts from the vertices that a mask marks to the others."""
    inside: Ints = np.ascontiguousarray(side, np.bool_).view(np.uint8)
    darts = np.empty(len(tail) // 2, np.int32)
    listed: Ints = darts
    count = 0
    with cython.nogil:
        for edge in range(len(listed)):
            if inside[tail[2 * edge]] != inside[tail[2 * edge + 1]]:
                listed[count] = 2 * edge + inside[tail[2 * edge + 1]]
                count += 1
    return darts[:count].copy()


def without_closed_twins(darts: Array, backward: Ints) -> Array:
    """Drop each dart 2e + 1 for which backward[e] is 0."""
    kept = darts.astype(np.int32)
    listed: Ints = kept
    count = 0
    for i in range(len(listed)):
        if listed[i] & 1 == 0 or backward[listed[i] >> 1]:
            listed[count] = listed[i]
            count += 1
    return kept[:count]
