cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef struct Arc:
    int32_t head
    int32_t twin
    int64_t spare

cdef uint8_t _INNER, _SOURCE, _SINK
cdef int64_t _LIMIT, _MOST_EXCESS

@cython.final
cdef class Residual:
    cdef const int32_t[::1] tail
    cdef const int64_t[::1] forward, backward
    cdef const uint8_t[::1] role
    cdef readonly int32_t n, m
    cdef int32_t[::1] first, queue
    cdef uint8_t[::1] is_settled
    cdef Arc[::1] arcs
    cdef readonly int64_t[::1] excess
    cdef readonly int32_t[::1] terminal_darts
    cdef readonly int64_t most
    cdef readonly bint is_reversed

    @cython.locals(count=int32_t, total=int64_t, edge=int32_t, x=int32_t)
    cdef int32_t _count(self, int32_t[::1] listed) except -1
    cdef inline bint _has_arcs(self, int32_t x, int32_t y) except -1 nogil
    cdef inline int64_t _length(self, int32_t dart) except -1 nogil
    @cython.locals(edge=Py_ssize_t)
    cdef int _fill(self) except -1
    @cython.locals(total=int64_t, amount=int64_t, i=int32_t)
    cpdef int64_t saturate(self) except -1
    @cython.locals(total=int64_t, sign=int64_t, x=int32_t)
    cpdef int64_t stranded(self) except -1
    cdef inline int push(self, int32_t arc, int64_t amount) except -1 nogil
    @cython.locals(edge=int32_t, cursor=int32_t[::1])
    cpdef int send(self, const int64_t[::1] flow) except -1
    @cython.locals(edge=int32_t, i=int32_t, cursor=int32_t[::1])
    cpdef int read_flow(self, int64_t[::1] flow) except -1
    @cython.locals(x=int32_t, arc=int32_t, other=int32_t)
    cpdef int reverse(self) except -1
    @cython.locals(seed=int32_t, depth=int32_t, arc=int32_t)
    cpdef int flood(self, bint backwards, uint8_t[::1] reached) except -1
