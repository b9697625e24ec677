cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t
from planarcut.paths.fr_search cimport FRSearch

cdef class OddSearch(FRSearch):
    cdef readonly object windings
    cdef readonly int64_t shortest
    cdef const int8_t[::1] turns
    cdef const uint8_t[::1] marks
    cdef int32_t[::1] parities
    cdef int32_t last_tail, last_arc, last_head

    @cython.locals(arc=int32_t, head=int32_t, parity=int32_t, marked=bint)
    cdef int visit(self, int32_t item, int64_t label) except -1 nogil
    cdef int _meet(self, int32_t tail, int32_t arc, int32_t head, int64_t length) except -1 nogil
    cdef int finish(self) except -1 nogil
    @cython.locals(i=int32_t, slot=int32_t, node=int32_t, block=int32_t, least=int64_t, source=int32_t)
    cdef int _meet_in_blocks(self) except -1 nogil
