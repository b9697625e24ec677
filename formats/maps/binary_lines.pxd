cimport cython
from libc.stdint cimport int64_t, uint8_t

cdef int64_t HEAD, LOW_FIRST, LINE, LINES, WITH_Z

@cython.locals(
    count=int64_t, used=int64_t, flag=int64_t, feature=int64_t, shape=bytes, length=int64_t, at=int64_t, parts=int64_t,
    size=int64_t, span=int64_t, _=int64_t
)
cpdef int64_t copy_lines(list shapes, int dimension, uint8_t[::1] target, int64_t[::1] sizes, int64_t[::1] owner) except -1

@cython.locals(high=int64_t)
cdef int64_t _word(const uint8_t* shape, int64_t at) except -1 nogil

@cython.locals(k=int64_t)
cdef int _copy(const uint8_t* shape, int64_t at, uint8_t[::1] target, int64_t used, int64_t span) except -1 nogil
