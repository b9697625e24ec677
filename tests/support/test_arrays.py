import numpy as np
import pytest

from planarcut.support.arrays import HUGE_PAGE, empty, zeros


@pytest.mark.parametrize("kind", [np.int8, np.int32, np.int64])
@pytest.mark.parametrize("count", [0, 5, 2**19 + 1, 2 * 10**6])
def test_new_arrays_have_their_length_and_type(count, kind):
    empty(count, kind).fill(-1)
    for array in empty(count, kind), zeros(count, kind):
        assert (array.shape, array.dtype, array.flags.c_contiguous) == ((count,), kind, True)
    assert not array.any()


def test_a_large_array_is_aligned_unless_that_wastes_much():
    assert empty(10**6, np.int32).ctypes.data % HUGE_PAGE == 0
    assert empty(HUGE_PAGE + 1, np.int8).base is None
