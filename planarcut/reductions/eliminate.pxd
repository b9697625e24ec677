cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

cdef struct Dart:
    int32_t head
    int32_t after
    int64_t length

cdef struct Node:
    int32_t first
    int32_t degree
    uint64_t heads

cdef int64_t _LIMIT
cdef int32_t _FEW, _GONE
cdef uint8_t _SOURCE, _CLOSED

@cython.locals(count=Py_ssize_t, i=Py_ssize_t)
cdef Py_ssize_t _enter_closed(
    int32_t[::1] darts, const int64_t[::1] lengths, const int32_t[::1] tail, const uint8_t[::1] role, uint8_t[::1] entered
) except -1

@cython.final
cdef class Elimination:
    cdef const uint8_t[::1] role
    cdef int32_t[::1] stack
    cdef Node[::1] nodes
    cdef int32_t[:, ::1] log
    cdef Dart[::1] darts
    cdef Py_ssize_t n, count, steps

    @cython.locals(n=int32_t, count=int32_t, x=int32_t, y=int32_t, edge=Py_ssize_t)
    cdef int _link_all(self, const int32_t[::1] tail, const int64_t[::1] forward, const int64_t[::1] backward) except -1
    cdef inline int _link(self, int32_t dart, int32_t x, int32_t y, int64_t length) except -1 nogil
    @cython.locals(dart=int32_t, is_swapped=bint)
    cdef inline bint _merge(self, int32_t x, int32_t y, int64_t there, int64_t back) except -1 nogil
    @cython.locals(before=int32_t)
    cdef inline int32_t _find(self, int32_t x, int32_t y) except -2 nogil
    @cython.locals(start=int32_t, depth=int32_t, k=int32_t, y=int32_t)
    cdef int _eliminate_all(self, int32_t most) except -1 nogil
    cdef inline int32_t _next(self, int32_t dart) except -1 nogil
    @cython.locals(
        b=int32_t, c=int32_t, to_b=int64_t, to_c=int64_t, from_b=int64_t, from_c=int64_t, out_a=int64_t, out_b=int64_t,
        out_c=int64_t, in_a=int64_t, in_b=int64_t, in_c=int64_t, a_to_b=int64_t, a_to_c=int64_t, c_to_b=int64_t,
    )
    cdef inline bint _eliminate(self, int32_t x) except -1 nogil
    cdef inline int _delete(self, int32_t dart) except -1 nogil
    cdef inline int _turn(self, int32_t dart, int32_t y, int64_t there, int64_t back) except -1 nogil
    @cython.locals(n=int32_t, m=int64_t, x=Py_ssize_t)
    cpdef tuple remainder(self)
    @cython.locals(edge=Py_ssize_t, old=Py_ssize_t, k=Py_ssize_t)
    cdef int _write_edges(self, int32_t[::1] tail, int64_t[:, ::1] lengths) except -1
    @cython.locals(side=uint8_t[::1], x=Py_ssize_t, step=Py_ssize_t, k=int32_t)
    cpdef object side(self, const uint8_t[::1] of_remainder)

cdef uint64_t _bit(int32_t x) noexcept nogil
@cython.locals(without_c=int32_t)
cdef int32_t _table(int64_t leaving, int64_t a, int64_t b, int64_t c) except -1 nogil
