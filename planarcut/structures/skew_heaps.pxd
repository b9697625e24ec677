cimport cython
from libc.stdint cimport int32_t, int64_t

@cython.final
cdef class SkewHeaps:
    cdef int32_t[::1] top, left, right
    cdef int64_t[::1] key

    cpdef int push(self, int64_t heap, int32_t cell, int64_t key) except -1 nogil
    cpdef int32_t pop(self, int64_t heap) except -1 nogil
    @cython.locals(root=int32_t, above=int32_t)
    cdef inline int32_t _meld(self, int32_t one, int32_t other) except -2 nogil
