cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.paths.matrices.block_queue cimport BlockQueue
from planarcut.paths.search cimport Search

cdef class FRSearch(Search):
    cdef const int32_t[::1] block, port_arc, slot_node
    cdef int64_t[::1] block_key
    cdef int32_t[::1] entered
    cdef int32_t entered_count
    cdef bint has_blocks
    cdef BlockQueue block_queue

    cdef int visit(self, int32_t item, int64_t label) except -1 nogil
    @cython.locals(slot=int32_t, node=int32_t, source=int32_t)
    cdef int visit_block(self, int32_t block, int64_t label) except -1 nogil
    @cython.locals(via=int32_t)
    cdef int reach_port(self, int32_t node, int32_t slot, int64_t label) except -1 nogil
    @cython.locals(least=int64_t)
    cdef inline int _enqueue(self, int32_t block) except -1 nogil
    cdef int finish(self) except -1 nogil
    cpdef reset(self)
    cpdef int64_t chord_length(self, int32_t port_arc, int32_t other) except -1
    @cython.locals(via=int32_t)
    cdef int32_t arc_into(self, int32_t node) except -2 nogil
    @cython.locals(back=int32_t)
    cdef int32_t back_from(self, int32_t node, int32_t arc) except -1 nogil
    @cython.locals(head=int32_t)
    cdef int32_t tail_of(self, int32_t arc, int32_t back) except -1 nogil
