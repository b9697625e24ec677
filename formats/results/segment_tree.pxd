cimport cython
from libc.stdint cimport int64_t

@cython.final
cdef class SegmentTree:
    cdef const double[:, ::1] ends, boxes
    cdef int64_t[:, ::1] pairs
    cdef int64_t leaves, steps, room
    cdef readonly int64_t crossings

    @cython.locals(segment=int64_t, node=int64_t, other=int64_t)
    cpdef int64_t count(self, int64_t start, int64_t stop, int64_t budget) except -1

    @cython.locals(own=int64_t, left=double, low=double, right=double, high=double)
    cdef bint meets(self, int64_t segment, int64_t node) except -1

    @cython.locals(first=int)
    cdef bint straddles(self, int64_t segment, int64_t other) except -1

    @cython.locals(ahead=double, aside=double, doubt=double)
    cdef int side(self, int64_t segment, double x, double y) except -2
