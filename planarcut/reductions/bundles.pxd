cimport cython
from libc.stdint cimport int32_t, int64_t

@cython.final
cdef class Bundles:
    cdef readonly int32_t[::1] carrier
    cdef readonly object tail

    @cython.locals(count=int32_t, start=int32_t, x=int32_t, i=int32_t)
    cdef int32_t _gather(
        self, const int32_t[::1] tail, const int32_t[::1] first, const int32_t[::1] darts, int32_t[::1] latest,
        int32_t[::1] simple,
    ) except -1
    @cython.locals(edge=int32_t, dart=int32_t, total=int64_t[:, ::1])
    cpdef add_up(self, const int64_t[::1] forward, const int64_t[::1] backward, int64_t limit)
    @cython.locals(edge=int32_t, dart=int32_t, along=int64_t, flow=int64_t[::1])
    cpdef share_out(self, const int64_t[::1] forward, const int64_t[::1] backward, int64_t[::1] carried)
