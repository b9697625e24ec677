cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.structures.intrinsics cimport row_at

cdef int SCAN, PRUNE, MONGE

@cython.final
cdef class Blocks:
    cdef readonly tuple matrices
    cdef readonly str strategy
    cdef readonly int64_t count, slots
    cdef readonly const int32_t[::1] first, port, block
    cdef const int32_t[::1] hole_first, block_holes
    cdef const int64_t[::1] address, width, minima
    cdef list _trees
    cdef const uint8_t[::1] method

    @cython.locals(block=int64_t, slot=int64_t, previous=int64_t, ordered=bint)
    cdef _check_ports(self)
    @cython.locals(block=int64_t)
    cdef _find_holes(self)
    cdef const int64_t *row(self, int64_t block, int64_t slot) except NULL nogil
    @cython.locals(low=int64_t, high=int64_t, middle=int64_t)
    cdef int64_t slot_from(self, int64_t block, int64_t port) except -1 nogil
