cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

cdef int64_t PRIME

@cython.final
cdef class NameTable:
    cdef readonly int64_t count
    cdef const uint8_t[::1] text
    cdef uint8_t[::1] blob
    cdef int64_t[::1] offset
    cdef int32_t[::1] bucket, chain
    cdef int64_t mask, base

    @cython.locals(i=int64_t, code=int64_t, low=int64_t, split=int64_t)
    cdef inline int64_t _hash(self, int64_t start, int64_t end) except -1 nogil
    @cython.locals(i=int64_t, name=int64_t, at=int64_t)
    cdef inline int64_t _search(self, int64_t slot, int64_t start, int64_t end) except -2 nogil
    @cython.locals(i=int64_t, name=int64_t, at=int64_t, slot=int64_t)
    cdef int64_t add(self, int64_t start, int64_t end) except -1 nogil
    @cython.locals(name=int64_t, slot=int64_t)
    cdef int _grow(self, int64_t length) except -1 with gil
    @cython.locals(i=int64_t)
    cpdef add_all(self, const int64_t[:] start, const int64_t[:] end, int32_t[::1] numbers)
    cpdef int64_t add_other(self, bytes name) except -1
    cpdef int64_t find(self, bytes name) except -2
