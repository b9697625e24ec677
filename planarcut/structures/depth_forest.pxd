cimport cython
from libc.stdint cimport int32_t, int64_t

@cython.final
cdef class DepthForest:
    cdef int64_t none, ceiling
    cdef int32_t[::1] child, parent
    cdef int64_t[::1] length, total

    cpdef int move(self, int64_t node, int64_t above, int64_t length) except -1 nogil
    @cython.locals(at=int64_t, below=int64_t)
    cpdef int64_t depth(self, int64_t node) except -1 nogil
    @cython.locals(below=int64_t)
    cdef inline int _pull(self, int64_t node) except -1 nogil
    @cython.locals(above=int64_t)
    cdef inline bint _is_top(self, int64_t node) except -1 nogil
    @cython.locals(above=int64_t, straight=bint)
    cdef int _splay(self, int64_t node) except -1 nogil
    @cython.locals(above=int64_t, top=int64_t, side=int64_t, place=int64_t)
    cdef inline int _rotate(self, int64_t node) except -1 nogil
