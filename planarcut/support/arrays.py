"""Array types and helpers. Vertices, darts and faces are int32, flows int64, and lengths either of the two."""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numpy.typing import DTypeLike, NDArray

from planarcut.support.threads import at_once

Array = NDArray[Any]

HUGE_PAGE = 1 << 21  # bytes
PAGED_FROM = 1 << 18  # entries


class Ints(Protocol):
    """An integer array in a kernel: a NumPy array to Python, and the memoryview that the .pxd declares in C."""

    def __len__(self) -> int: ...
    def __getitem__(self, position: int, /) -> int: ...
    def __setitem__(self, position: int, value: int, /) -> None: ...


class Floats(Protocol):
    """Likewise, an array of floating-point numbers in a kernel."""

    def __len__(self) -> int: ...
    def __getitem__(self, position: int, /) -> float: ...
    def __setitem__(self, position: int, value: float, /) -> None: ...


def frozen(array: Array) -> Array:
    """Make the array read-only, as kernels trust what was validated once."""
    array.setflags(write=False)
    return array


def empty(count: int, kind: DTypeLike) -> Array:
    """Like np.empty, but a large array lies in whole huge pages, unless that would add a quarter to its size.

    NumPy asks for huge pages, but the unaligned ends of its arrays get small ones, which cost ten times as much a byte.
    """
    if count < PAGED_FROM or (spare := -(size := count * np.dtype(kind).itemsize) % HUGE_PAGE) > size // 4:
        return np.empty(count, kind)
    block = np.empty(size + spare + HUGE_PAGE, np.uint8)
    start = -block.ctypes.data % HUGE_PAGE
    return block[start : start + size].view(kind)


def zeros(count: int, kind: DTypeLike) -> Array:
    """Like `empty`, but cleared. Unlike np.zeros, it takes all of its memory at once."""
    if count < PAGED_FROM:
        return np.zeros(count, kind)
    array = empty(count, kind)
    at_once(lambda: array[: count // 2].fill(0), lambda: array[count // 2 :].fill(0), array.nbytes // 32)
    return array


def enlarged(array: Array, size: int, filler: int) -> Array:
    """Copy an array into a longer one."""
    return np.append(array, np.full(size - len(array), filler, array.dtype))


def distinct(array: Array) -> Array:
    """Return the sorted distinct values.

    np.unique is slower on integers, and imports numpy.ma, which takes a tenth of a small run's time.
    """
    ordered = np.sort(array)
    kept = np.ones(len(ordered), np.bool_)
    kept[1:] = ordered[1:] != ordered[:-1]
    return ordered.compress(kept)


class Once:
    """Caches a function's result. It is quicker to create than `functools.cache`, which matters on small graphs."""

    def __init__(self, find: Callable[[], Array]) -> None:
        self._find = find

    def __call__(self) -> Array:
        found = self._find()
        self._find = lambda: found  # which frees whatever `find` held
        return found
