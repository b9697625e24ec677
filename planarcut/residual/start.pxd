cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.residual.graph cimport Residual

cdef int64_t _SAMPLE

@cython.locals(most=int64_t, least=int64_t, x=int32_t, count=int32_t, with_excess=int32_t)
cpdef int32_t choose_start(Residual residual) except -1
@cython.locals(opened=int32_t, lighter=int32_t, i=int64_t)
cdef bint _is_common(Residual residual, int64_t light) except -1
@cython.locals(total=int64_t, room=int64_t, i=int32_t, arc=int32_t)
cdef int64_t _outlet(Residual residual, int32_t count, int64_t sign) except -1
@cython.locals(twin=int32_t)
cdef int32_t _directed(Residual residual, int32_t arc, int64_t sign) except -1 nogil
@cython.locals(count=int32_t, front=int32_t, exits=int64_t, inside=uint8_t, x=int32_t, arc=int32_t, along=int32_t)
cdef int _settle_tied(Residual residual, int64_t sign, int64_t heavy, int32_t[::1] parent) except -1
