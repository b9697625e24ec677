cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from planarcut.structures.intrinsics cimport lowest_bit

@cython.final
cdef class BlockLists:
    cdef readonly int64_t[::1] cells, first
    cdef int64_t[::1] link, end
    cdef readonly uint64_t occupied
    cdef int64_t free, used

    cpdef int clear(self) except -1 nogil
    @cython.locals(at=int64_t)
    cpdef int push(self, int32_t which, int64_t entry) except -1 nogil
    cpdef int64_t stop(self, int32_t which, int64_t block) except -1 nogil
    cpdef int64_t after(self, int64_t block) except -1 nogil
    @cython.locals(block=int64_t)
    cpdef int drop_block(self, int32_t which) except -1 nogil
    cdef inline int _empty(self, int32_t which) except -1 nogil
    @cython.locals(block=int64_t)
    cdef int64_t _extend(self, int32_t which) except -1 nogil
    cdef int _grow(self) except -1 with gil
