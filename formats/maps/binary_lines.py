"""Copies the positions out of lines in well-known binary, as pyogrio gives them: little-endian, and without measures.

A shape opens with a *head* of nine bytes: the byte order, the type, and how many positions or parts follow.
"""

from planarcut.support.arrays import Ints

HEAD, LOW_FIRST = 9, 1
LINE, LINES, WITH_Z = 2, 5, 0x80000000  # types


def copy_lines(shapes: list[bytes | None], dimension: int, target: Ints, sizes: Ints, owner: Ints) -> int:
    """Copy all positions to the bytes of `target`. Line i has sizes[i] of them, and is a part of shapes[owner[i]].

    Return the number of lines. Return 0 unless each shape is a LineString or a MultiLineString of this dimension, with
    at least two positions in each line.
    """
    count, used, flag = 0, 0, WITH_Z if dimension == 3 else 0
    for feature in range(len(shapes)):
        shape = shapes[feature]
        if shape is None or len(shape) < HEAD:
            return 0
        length, at, parts = len(shape), 0, 1
        if _word(shape, 1) == LINES + flag:
            at, parts = HEAD, _word(shape, 5)
        for _ in range(parts):
            if at + HEAD > length or shape[at] != LOW_FIRST or _word(shape, at + 1) != LINE + flag:
                return 0
            size, at = _word(shape, at + 5), at + HEAD
            span = 8 * dimension * size
            if size < 2 or at + span > length:
                return 0
            _copy(shape, at, target, used, span)
            sizes[count], owner[count] = size, feature
            count, used, at = count + 1, used + span, at + span
        if not parts:
            return 0
    return count


def _word(shape: bytes, at: int) -> int:
    high = shape[at + 3]
    return high << 24 | shape[at + 2] << 16 | shape[at + 1] << 8 | shape[at]


def _copy(shape: bytes, at: int, target: Ints, used: int, span: int) -> None:
    for k in range(span):
        target[used + k] = shape[at + k]
