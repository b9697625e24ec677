"""Array types. Vertices, darts and faces are int32; lengths and flows are int64."""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Ints(Protocol):
    """Integers in a kernel: a NumPy array outside it, and the C array that its .pxd declares inside."""

    def __len__(self) -> int: ...
    def __getitem__(self, position: int, /) -> int: ...
    def __setitem__(self, position: int, value: int, /) -> None: ...


class Floats(Protocol):
    """Floating-point numbers in a kernel."""

    def __len__(self) -> int: ...
    def __getitem__(self, position: int, /) -> float: ...
    def __setitem__(self, position: int, value: float, /) -> None: ...


def frozen(array: Array) -> Array:
    """Make the array read-only, as kernels trust what was validated once."""
    array.flags.writeable = False
    return array


def enlarged(array: Array, size: int, filler: int) -> Array:
    """Copy an array into a longer one."""
    return np.append(array, np.full(size - len(array), filler, array.dtype))


def distinct(array: Array) -> Array:
    """Do as np.unique does, which is slower on integers and imports numpy.ma, a tenth of a small run's time."""
    ordered = np.sort(array)
    kept = np.ones(len(ordered), np.bool_)
    kept[1:] = ordered[1:] != ordered[:-1]
    return ordered.compress(kept)
