cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef struct Dart:
    int32_t head
    int32_t after
    int64_t spare

cdef struct Node:
    int64_t excess
    int64_t order
    int32_t first
    int32_t side

cdef int64_t _ENDLESS, _TOO_MUCH, _PLENTY, _LIMIT, _LONG_SEARCH

@cython.final
cdef class KeptFlow:
    cdef Dart[::1] darts
    cdef Node[::1] nodes
    cdef object _sides, _spare
    cdef int64_t[::1] lengths
    cdef int32_t[::1] pending, border, queue, parent
    cdef uint8_t[::1] is_pending, in_border
    cdef readonly int32_t n, m
    cdef int32_t waiting, listed, reached
    cdef bint is_closed
    cdef readonly int64_t value, scanned
    cdef readonly bint overflowed
    cdef int64_t stamp

    cdef int _use_darts(self, darts) except -1
    @cython.locals(edge=int32_t)
    cdef int _fill(self, const int32_t[::1] tail, const int64_t[::1] flow) except -1
    cdef inline int _link(self, int32_t edge, int32_t x, int32_t y) except -1 nogil
    cpdef int32_t add_edge(self, int32_t x, int32_t y) except -1
    @cython.locals(spare=int64_t)
    cpdef int resize(self, int32_t dart, int64_t length) except -1 nogil
    cpdef bint repair(self, int64_t steps) except -1
    @cython.locals(dart=int32_t)
    cdef bint _repair(self, int64_t stop) except -1 nogil
    @cython.locals(x=int32_t, y=int32_t, excess=int64_t, deficit=int64_t, spare=int64_t, budget=int64_t)
    cdef bint _mend(self, int32_t dart) except -1 nogil
    @cython.locals(side=int32_t, before=int64_t, i=int32_t)
    cdef bint _gather(self, int32_t root, int64_t need, int64_t budget) except -1 nogil
    @cython.locals(
        side=int32_t, sign=int64_t, base=int64_t, front=int32_t, count=int32_t, found=int64_t, work=int64_t,
        more=int64_t, y=int32_t, dart=int32_t,
    )
    cdef bint _search(self, int32_t root, int64_t need, int64_t budget, int64_t least, int64_t extra) except -1 nogil
    @cython.locals(sign=int64_t, base=int64_t, i=int32_t, x=int32_t, dart=int32_t, left=int64_t, stop=int64_t)
    cdef int _wave(self, int32_t side, int64_t most, int64_t work) except -1 nogil
    @cython.locals(amount=int64_t)
    cdef inline int64_t _pass(self, int32_t dart, int32_t side, int64_t most) except -1 nogil
    cdef inline int _push(self, int32_t dart, int64_t amount) except -1 nogil
    @cython.locals(old=int64_t)
    cdef inline int _add(self, int32_t x, int64_t amount) except -1 nogil
    @cython.locals(dart=int32_t)
    cdef int _list_border(self, int32_t x) except -1 nogil
    cdef inline int _list_if_crossing(self, int32_t dart) except -1 nogil
    @cython.locals(darts=cython.int[::1], i=int32_t, count=int32_t, dart=int32_t, side=int32_t)
    cpdef cut(self)
    @cython.locals(x=int32_t, y=int32_t, dart=int32_t, front=int32_t, count=int32_t, sign=int64_t)
    cpdef int shrink(self, int32_t side) except -1

@cython.final
cdef class Trials:
    cdef readonly KeptFlow flow
    cdef const int64_t[::1] usual
    cdef int64_t patience, deadline

    @cython.locals(stop=int64_t, i=int64_t, done=bint, flow=KeptFlow)
    cpdef Py_ssize_t run(
        self, const int64_t[::1] first, const int32_t[::1] darts, int64_t length, int64_t[::1] values, Py_ssize_t at,
        int64_t steps,
    ) except -1
