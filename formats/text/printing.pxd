cimport cython
from libc.stdint cimport int16_t, int64_t, uint8_t

@cython.locals(i=int64_t, k=int64_t, shift=int64_t)
cpdef copy_spans(
    const uint8_t[::1] source, const int64_t[:] start, const int64_t[:] end, uint8_t[::1] target,
    int64_t[::1] position,
)

@cython.locals(i=int64_t, at=int64_t, number=int64_t, power=int64_t, places=int64_t, written=int64_t, size=int64_t)
cpdef print_decimals(
    const int64_t[::1] digits, const int16_t[::1] exponent, uint8_t[::1] target, int64_t[::1] offset
)
