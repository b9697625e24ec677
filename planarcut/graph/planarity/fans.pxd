cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.structures.intrinsics cimport prefetch

@cython.locals(
    early=int32_t[::1], late=int32_t[::1], halved=int32_t, total=int32_t, before=int32_t, after=int32_t, i=int64_t
)
cpdef group_darts(int32_t n, const int32_t[::1] tail, heads=*)

@cython.locals(count=int32_t[::1], low=int64_t, high=int64_t, dart=int64_t)
cpdef _count(int32_t n, const int32_t[::1] tail, int64_t start, int64_t stop)

@cython.locals(low=int64_t, high=int64_t, dart=int64_t, ahead=int64_t, at=int64_t)
cpdef _place(
    const int32_t[::1] tail, int32_t[::1] darts, int32_t[::1] heads, int32_t[::1] cursor, int64_t start, int64_t stop
)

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
