cimport cython
from libc.stdint cimport int64_t

cdef int64_t ABSENT

@cython.final
cdef class Tournaments:
    cdef const int64_t[::1] root, leaves
    cdef int64_t[::1] key

    cpdef int fill(self, int64_t tree, int64_t size, int64_t key) except -1 nogil
    cpdef int64_t least(self, int64_t tree) except? -1 nogil
    @cython.locals(node=int64_t, child=int64_t, candidate=int64_t)
    cpdef int64_t winner(self, int64_t tree) except -1 nogil
    @cython.locals(node=int64_t)
    cpdef int lower(self, int64_t tree, int64_t item, int64_t key) except -1 nogil
    @cython.locals(node=int64_t)
    cpdef int remove(self, int64_t tree, int64_t item) except -1 nogil
    @cython.locals(node=int64_t)
    cdef int refresh(self, int64_t tree, int64_t low, int64_t high) except -1 nogil
    @cython.locals(at=int64_t)
    cdef inline int _replay(self, int64_t root, int64_t node) except -1 nogil
