cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.residual.repair cimport KeptFlow

cdef int64_t _SENT, _PAUSED, _OWN_SIDE, _SINK_SIDE, _JOINED, _LIMIT, _FIRST_BUDGET

cdef class GrowingSink:
    cdef readonly KeptFlow flow
    cdef int32_t[::1] after, before, label, active
    cdef int64_t usual

    cdef bint _has_joined(self, int32_t x) except -1 nogil
    cdef int _hold(self, int32_t x, int32_t ring) except -1 nogil
    cdef int _release(self, int32_t x) except -1 nogil
    @cython.locals(dart=int32_t, y=int32_t, full=bint)
    cdef bint _join(self, int32_t x, int32_t ring) except -1 nogil
    @cython.locals(budget=int64_t, least_budget=int64_t, wide_at=int64_t, spent=int64_t, need=int64_t, rounds=int64_t)
    cdef int _send(self, int32_t x, int64_t demand, int32_t ring, int64_t start, int64_t stop) except -1 nogil
    @cython.locals(dart=int32_t, y=int32_t)
    cdef int _take_adjacent(self, int32_t x, int64_t demand, int32_t ring) except -1 nogil
    @cython.locals(before=int64_t, i=int32_t)
    cdef bint _draw(
        self, int32_t x, int64_t demand, int32_t ring, int64_t budget, int64_t least, int64_t extra
    ) except -1 nogil
    @cython.locals(base=int64_t, count=int32_t, front=int32_t, work=int64_t, y=int32_t, holder=int32_t, dart=int32_t)
    cdef bint _sink_side(self, int32_t x, int32_t ring, int64_t budget) except -1 nogil
    @cython.locals(
        count=int32_t, work=int64_t, size=int32_t, front=int32_t, base=int64_t, i=int32_t, j=int64_t, x=int32_t,
        y=int32_t, lowest=int32_t, dart=int32_t, was_idle=bint,
    )
    cdef int _go_round(self, int32_t root, int64_t demand, int64_t budget) except -1 nogil
