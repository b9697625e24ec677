cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.residual.growth cimport GrowingSink

cdef int64_t _LIMIT, _SENT, _PAUSED, _OWN_SIDE

@cython.locals(total=int64_t[::1], edge=Py_ssize_t, u=int32_t, v=int32_t)
cpdef degrees(int32_t n, const int32_t[::1] tail, const int64_t[::1] forward, const int64_t[::1] backward)

@cython.locals(above=int32_t[::1], count=int32_t, edge=Py_ssize_t, x=int32_t, y=int32_t, onward=int32_t)
cpdef heavy_components(
    int32_t n, const int32_t[::1] tail, const int64_t[::1] forward, const int64_t[::1] backward, int64_t least
)

@cython.final
cdef class LightestCut(GrowingSink):
    cdef int32_t[::1] order, listed, hubs
    cdef int32_t n, done, size, outside, lowest, current, root
    cdef int64_t start
    cdef readonly int64_t length

    @cython.locals(stop=int64_t, demand=int64_t, outcome=int, i=int32_t)
    cpdef bint run(self, int64_t steps) except -1
    @cython.locals(towards=int64_t, away=int64_t, dart=int32_t)
    cdef bint _leans_on_sink(self, int32_t x) except -1 nogil
    @cython.locals(best=int32_t, most=int64_t, dart=int32_t, y=int32_t)
    cdef int32_t _admit(self, int32_t x) except -2 nogil
