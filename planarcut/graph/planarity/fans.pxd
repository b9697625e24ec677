cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.structures.intrinsics cimport prefetch

@cython.locals(cursor=int32_t[::1], darts=int32_t[::1], start=int32_t, stop=int32_t, dart=int32_t, vertex=int32_t)
cpdef group_darts(int32_t n, const int32_t[::1] tail)

@cython.final
cdef class Fans:
    cdef readonly int32_t n
    cdef const int32_t[::1] tail
    cdef int32_t[::1] first, darts, met_from
    cdef const double[::1] xy
    cdef uint8_t[::1] simple
    cdef double[::1] key
    cdef int64_t[::1] tie

    @cython.locals(start=int32_t, stop=int32_t)
    cpdef simple_edges(self)
    @cython.locals(start=int32_t, stop=int32_t)
    cpdef by_angle(self, coordinates)
    cdef int _mark_simple(self, int32_t start, int32_t stop) except -1 nogil
    @cython.locals(tail=int64_t, head=int64_t, angle=double, span=double, dx=double, dy=double)
    cdef int _sort_by_angle(self, int32_t start, int32_t stop) except -1 nogil
    @cython.locals(head=int64_t, tie=int64_t, key=double, gap=int64_t, hole=int64_t, i=int64_t, dart=int32_t)
    cdef int _sort(self, int32_t tail) except -1 nogil
