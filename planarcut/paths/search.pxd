cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t
from planarcut.paths.frontier cimport Frontier
from planarcut.structures.queue cimport Queue
from planarcut.structures.intrinsics cimport prefetch

@cython.final
cdef class Search:
    cdef readonly object network
    cdef readonly int64_t settled, shortest
    cdef public int64_t ceiling
    cdef const int32_t[::1] first, head, dart, block, stub, slot_node
    cdef const int32_t[::1] narrow
    cdef const int64_t[::1] wide
    cdef uint8_t[::1] wound
    cdef readonly int8_t[::1] winding
    cdef int64_t[:] label
    cdef int32_t[:] via, origin
    cdef int64_t[::1] posted
    cdef int32_t[::1] touched, entered, parities
    cdef int32_t nodes, touched_count, entered_count, target, last_tail, last_arc, last_head, coming
    cdef int64_t base
    cdef bint odd, turned, has_blocks, is_narrow, is_large
    cdef object crossings, crossing_tails
    cdef Queue queue
    cdef Frontier frontier

    cpdef int64_t chord_length(self, int32_t stub, int32_t other) except -1
    @cython.locals(i=int32_t)
    cpdef reset(self)
    @cython.locals(i=Py_ssize_t)
    cpdef offer_all(self, const int32_t[::1] nodes, const int64_t[::1] labels)
    @cython.locals(i=int32_t, node=int32_t)
    cpdef turn_round(self)
    cdef inline int64_t length(self, int32_t arc) except -1 nogil
    cdef inline int offer(self, int32_t node, int64_t label, int32_t via, int32_t origin) except -1 nogil
    @cython.locals(arc=int32_t, node=int32_t)
    cdef inline int _fetch_ahead(self) except -1 nogil
    cdef inline int _label(self, int32_t node, int64_t label, int32_t via, int32_t origin) except -1 nogil
    @cython.locals(item=int32_t, key=int64_t, limit=int64_t)
    cpdef bint run(self, int64_t budget) except -1
    @cython.locals(arc=int32_t, head=int32_t, origin=int32_t, turn=int32_t, wound=bint, candidate=int64_t)
    cdef inline int _settle(self, int32_t node, int64_t distance) except -1 nogil
    @cython.locals(via=int32_t)
    cdef int _enter(self, int32_t node, int32_t slot, int64_t distance) except -1 nogil
    @cython.locals(least=int64_t)
    cdef inline int _post(self, int32_t block) except -1 nogil
    @cython.locals(slot=int32_t, node=int32_t, source=int32_t)
    cdef int _take(self, int32_t block, int64_t key) except -1 nogil
    cdef int _meet(self, int32_t tail, int32_t arc, int32_t head, int64_t length) except -1 nogil
    @cython.locals(i=int32_t, slot=int32_t, node=int32_t, block=int32_t, least=int64_t, source=int32_t)
    cdef int _meet_in_blocks(self) except -1 nogil
    cdef int _rest(self) except -1 nogil
    @cython.locals(back=int32_t, head=int32_t)
    cdef int32_t _back(self, int32_t node, int32_t arc) except -1 nogil
    @cython.locals(via=int32_t)
    cdef int32_t _via(self, int32_t node) except -2 nogil
    @cython.locals(head=int32_t)
    cdef int32_t _tail(self, int32_t arc, int32_t back) except -1 nogil
    @cython.locals(count=int32_t, at=int32_t, arc=int32_t, back=int32_t, rows=cython.int[:, ::1])
    cpdef steps_to(self, int32_t node)
    @cython.locals(count=int32_t, node=int32_t, arc=int32_t, seen=cython.uchar[::1], arcs=cython.int[::1])
    cpdef tree_to(self, nodes)
