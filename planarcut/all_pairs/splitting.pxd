cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.residual.growth cimport GrowingSink

cdef int64_t _LIMIT, _SENT, _PAUSED, _OWN_SIDE, _NEARBY

@cython.final
cdef class MinorSplitter(GrowingSink):
    cdef readonly int32_t[::1] minor, leader, inner, outer
    cdef readonly int64_t[::1] value
    cdef readonly int32_t branches, postponed, stuck
    cdef int32_t[::1] origin
    cdef int64_t[::1] latest
    cdef uint8_t[::1] is_peeled
    cdef int32_t n, vertices, minors, previous
    cdef int64_t free, effort
    cdef bint is_last

    @cython.locals(dart=int32_t, x=int32_t, minor=int32_t)
    cpdef int begin_round(self, const int64_t[::1] length, bint is_last) except -1
    @cython.locals(stop=int64_t, x=int32_t, outcome=int, start=int64_t, value=int64_t, spent=int64_t, is_tied=bint)
    cpdef Py_ssize_t run(
        self, const int64_t[::1] sources, const int64_t[::1] degree, Py_ssize_t at, int64_t steps
    ) except -1
    @cython.locals(
        first=int64_t[::1], origins=int32_t[::1], heads=int32_t[::1], count=Py_ssize_t, i=Py_ssize_t, dart=int32_t
    )
    cpdef darts_of(self, const int32_t[::1] vertices)
    cdef inline bint _is_waiting(self, int32_t x) except -1 nogil
    @cython.locals(dart=int32_t, y=int32_t)
    cdef inline int32_t _next_to(self, int32_t previous, int32_t x, const int64_t[::1] degree) except -1 nogil
    @cython.locals(start=int64_t, allowed=int64_t, leader=int32_t, outcome=int)
    cdef int _send_within_reason(self, int32_t x, int64_t demand) except -1 nogil
    @cython.locals(base=int64_t, front=int32_t, count=int32_t, work=int64_t, dart=int32_t, y=int32_t)
    cdef bint _explore(self, int32_t root, int64_t budget) except -1 nogil
    cdef int _split(self, int32_t x, int outcome, int64_t value) except -1 nogil
    cdef int _add_branch(self, int32_t inner, int32_t outer, int64_t value) except -1 nogil
    @cython.locals(leader=int32_t, inner=int32_t, outer=int32_t, i=int32_t)
    cdef int _divide(self, int32_t x, bint is_own) except -1 nogil
    @cython.locals(base=int64_t, count=int32_t, x=int32_t, y=int32_t, dart=int32_t, net=int64_t)
    cdef int _clear(self, int32_t leader, int32_t outer) except -1 nogil
    @cython.locals(twice=int64_t)
    cdef inline int64_t _carried(self, int32_t dart) except? -1 nogil
    @cython.locals(far=int32_t, leader=int32_t, value=int64_t, is_blocked=bint)
    cdef int _even_out(self, int32_t x, int64_t budget) except -1 nogil
    @cython.locals(minor=int32_t, i=int32_t, x=int32_t, dart=int32_t, onward=int32_t, owner=int32_t, net=int64_t)
    cdef int _contract(self, int32_t listed, int32_t others) except -1 nogil
    @cython.locals(new=int32_t, back=int32_t)
    cdef int _copy(self, int32_t dart, int32_t x, int32_t y) except -1 nogil
    cdef int _make_room(self) except -1 with gil
