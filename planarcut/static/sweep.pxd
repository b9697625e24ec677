cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t
from planarcut.paths.search cimport Search

@cython.final
cdef class Sweep:
    cdef Search search
    cdef readonly int64_t value, rounds
    cdef readonly bint overflowed
    cdef readonly object cycle
    cdef const int32_t[::1] arc, tail
    cdef const int8_t[::1] turn
    cdef int64_t[::1] seeded, offered
    cdef int32_t[::1] visit, order, stack
    cdef int64_t far, found

    @cython.locals(node=int32_t, label=int64_t)
    cdef inline int32_t _previous(self, int32_t crossing) except -2 nogil
    cdef inline int64_t _gap(self, int32_t crossing, int32_t previous) except? -1 nogil
    @cython.locals(start=int32_t, at=int32_t, depth=int32_t, done=int32_t, best=int32_t, length=int64_t)
    cpdef int32_t _survey(self) except -2
    @cython.locals(at=int32_t, previous=int32_t, length=int64_t, turns=int64_t)
    cdef int64_t _cycle_length(self, int32_t start) except -1 nogil
    @cython.locals(i=int32_t, crossing=int32_t, previous=int32_t, arrival=int64_t, head=int32_t, arc=int32_t)
    cpdef bint _seed(self) except -1
