cimport cython
from libc.stdint cimport int64_t, uint64_t
from planarcut.structures.intrinsics cimport highest_bit, lowest_bit

cdef uint64_t ONE, ALL

@cython.final
cdef class Bitset:
    cdef uint64_t[::1] words

    cpdef int add(self, int64_t item) except -1 nogil
    cpdef int discard(self, int64_t item) except -1 nogil
    @cython.locals(word=int64_t, mask=uint64_t)
    cpdef int assign(self, int64_t low, int64_t high, bint present) except -1 nogil
    @cython.locals(bits=uint64_t)
    cpdef int64_t first(self, int64_t low, int64_t high) except -2 nogil
    @cython.locals(bits=uint64_t)
    cpdef int64_t last(self, int64_t low, int64_t high) except -2 nogil
