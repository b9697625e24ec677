cimport cython
from libc.stdint cimport int32_t

@cython.final
cdef class Pieces:
    cdef readonly int32_t[::1] vertex, twin, tag, end, holes

    @cython.locals(vertex=int32_t, i=int32_t)
    cdef int _fill(
        self, const int32_t[::1] first, const int32_t[::1] rotation, const int32_t[::1] piece_of_edge,
        const int32_t[::1] starts, int32_t[::1] filled, int32_t[::1] met,
    ) except -1

    @cython.locals(
        start=int32_t, listed=int32_t, piece=int32_t, size=int32_t, previous=int32_t, last_listed=int32_t, i=int32_t
    )
    cpdef int collect(
        self, int32_t[::1] piece_of_edge, int32_t[::1] sizes, int32_t[::1] border_first, int32_t[::1] border
    ) except -1
