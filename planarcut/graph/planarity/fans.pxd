cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

@cython.final
cdef class Fans:
    cdef readonly int32_t n
    cdef const int32_t[::1] tail, neighbours
    cdef int32_t[::1] first, darts, slot
    cdef const double[::1] xy
    cdef uint8_t[::1] simple
    cdef double[::1] key
    cdef int64_t[::1] tie
    cdef int64_t cursor

    @cython.locals(start=int32_t, stop=int32_t)
    cdef _group(self)
    @cython.locals(start=int32_t, stop=int32_t)
    cpdef simple_edges(self)
    @cython.locals(start=int32_t, stop=int32_t)
    cpdef by_angle(self, coordinates)
    @cython.locals(start=int32_t, stop=int32_t)
    cpdef by_neighbours(self, neighbours)
    cdef int _count(self, int32_t start, int32_t stop) except -1 nogil
    cdef int _deal(self, int32_t start, int32_t stop) except -1 nogil
    cdef int _mark_simple(self, int32_t start, int32_t stop) except -1 nogil
    @cython.locals(tail=int64_t, head=int64_t, angle=double, span=double, dx=double, dy=double)
    cdef int _sort_by_angle(self, int32_t start, int32_t stop) except -1 nogil
    @cython.locals(rank=int32_t)
    cdef int _sort_by_neighbours(self, int32_t start, int32_t stop) except -1 nogil
    @cython.locals(head=int64_t, tie=int64_t, key=double, gap=int64_t, hole=int64_t, i=int64_t, dart=int32_t)
    cdef int _sort(self, int32_t tail) except -1 nogil
