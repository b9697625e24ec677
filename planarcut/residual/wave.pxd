cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.residual.graph cimport Arc, Residual
from planarcut.structures.intrinsics cimport highest_bit

cdef int32_t _CHOICE
cdef int64_t _MOST_NEED

@cython.final
cdef class Wave:
    cdef Residual residual
    cdef Arc[::1] arcs
    cdef int32_t[::1] order, place, after, front, back, stack
    cdef uint8_t[::1] is_done
    cdef int64_t[::1] need, asked
    cdef int32_t low, high, top, depth

    @cython.locals(at=int32_t, count=int32_t, x=int32_t, askers=int32_t[::1])
    cpdef int run(self) except -1
    cdef inline int32_t _pop(self) except -2 nogil
    cdef inline int _push(self, int32_t x) except -1 nogil
    @cython.locals(at=int32_t, arc=int32_t, parts=int64_t, inner=int64_t, total=double, widths=double)
    cpdef bint has_corridors(self) except -1
    @cython.locals(x=int32_t, arcs=int32_t, most=int64_t, narrow=int32_t)
    cdef int _search(self) except -1 nogil
    @cython.locals(arc=int32_t, is_sink=int32_t)
    cdef inline int _claim(self, int32_t x, int32_t bucket) except -1 nogil
    cdef inline int _enter(self, int32_t entry, int32_t bucket) except -1 nogil
    @cython.locals(arc=int32_t, start=int32_t, best=int32_t, need=int64_t)
    cdef inline bint _ask(self, int32_t x, int32_t turn) except -1 nogil
    @cython.locals(arc=int32_t, start=int32_t, best=int32_t, latest=int32_t, most=int64_t, room=int64_t)
    cdef inline int _pass_on(self, int32_t x, int32_t turn) except -1 nogil

@cython.locals(bit=int32_t)
cdef int32_t _bucket(int64_t amount) except -1 nogil
