cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.paths.fr_search cimport FRSearch
from planarcut.paths.matrices.blocks cimport Blocks
from planarcut.paths.potentials cimport PotentialSearch
from planarcut.structures.bitset cimport Bitset
from planarcut.structures.intrinsics cimport prefetch, relax_whole_row

cdef class BorderSearch(PotentialSearch):
    cdef Blocks blocks
    cdef Bitset pending
    cdef int32_t unqueued
    cdef int32_t[::1] ports, deferred
    cdef int64_t[::1] granted, allowance, least_deferred, offer_to, source
    cdef int64_t front, back
    cdef bint defers

    @cython.locals(block=int32_t, label=int64_t)
    cpdef bint run(self, int64_t budget) except -1
    cdef int reach_port(self, int32_t node, int32_t slot, int64_t label) except -1 nogil
    @cython.locals(block=int32_t)
    cdef inline int _await_batch(self, int32_t slot, int64_t label) except -1 nogil
    cdef inline int _queue_block(self, int32_t following) except -1 nogil
    cdef int visit_block(self, int32_t block, int64_t label) except -1 nogil
    @cython.locals(first=int64_t, size=int64_t, port=int64_t, source=int32_t)
    cdef int _relax_batch(self, int32_t block, int64_t least) except -1 nogil
    @cython.locals(count=int64_t, port=int64_t, label=int64_t, slot=int64_t, last=int64_t, place=int64_t)
    cdef int64_t _load(self, int64_t first, int64_t size, int64_t horizon) except -1 nogil
    @cython.locals(first=int64_t, size=int64_t, at=int64_t, ahead=int64_t, port=int64_t)
    cdef int _relax_rows(self, int64_t block, int64_t count) except -1 nogil
    @cython.locals(label=int64_t, origin=int32_t, arc=int32_t, own=int32_t, block=int32_t)
    cdef inline int _go_round_face(self, int32_t node, int32_t link) except -1 nogil
    @cython.locals(block=Py_ssize_t)
    cdef int finish(self) except -1 nogil
    @cython.locals(block=Py_ssize_t)
    cpdef reset(self)
    cdef int32_t origin_of(self, int32_t node) except -1 nogil
