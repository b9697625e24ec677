cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.structures.queue cimport Queue
from planarcut.structures.intrinsics cimport prefetch

cdef class Search:
    cdef readonly object network
    cdef readonly int64_t settled
    cdef public int64_t ceiling
    cdef const int32_t[::1] first, head, dart
    cdef const int32_t[::1] narrow
    cdef const int64_t[::1] wide
    cdef readonly int64_t[:] label
    cdef int32_t[:] via, origin
    cdef uint8_t[::1] touched
    cdef int32_t nodes, length_bits, target, coming
    cdef int64_t base
    cdef bint is_narrow, is_large
    cdef Queue queue

    @cython.locals(item=int32_t, limit=int64_t)
    cpdef bint run(self, int64_t budget) except -1
    @cython.locals(arc=int32_t, head=int32_t, origin=int32_t)
    cdef int visit(self, int32_t node, int64_t label) except -1 nogil
    cdef inline int offer(self, int32_t node, int64_t label, int32_t via, int32_t origin) except -1 nogil
    @cython.locals(i=Py_ssize_t)
    cpdef offer_all(self, const int32_t[::1] nodes, const int64_t[::1] labels)
    cdef inline int set_label(self, int32_t node, int64_t label, int32_t via, int32_t origin) except -1 nogil
    cdef int reach_port(self, int32_t node, int32_t slot, int64_t label) except -1 nogil
    cdef int finish(self) except -1 nogil
    @cython.locals(group=Py_ssize_t, node=Py_ssize_t)
    cpdef reset(self)
    cdef inline int64_t length(self, int32_t arc) except -1 nogil
    @cython.locals(count=int32_t, at=int32_t, arc=int32_t, back=int32_t, rows=cython.int[:, ::1])
    cpdef steps_to(self, int32_t node)
    @cython.locals(count=int32_t, node=int32_t, arc=int32_t, seen=cython.uchar[::1], arcs=cython.int[::1])
    cpdef tree_to(self, nodes)
    cdef int32_t arc_into(self, int32_t node) except -2 nogil
    @cython.locals(back=int32_t)
    cdef int32_t back_from(self, int32_t node, int32_t arc) except -1 nogil
    cdef int32_t tail_of(self, int32_t arc, int32_t back) except -1 nogil
    @cython.locals(arc=int32_t, node=int32_t)
    cdef inline int _fetch_ahead(self) except -1 nogil
