cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.structures.depth_forest cimport DepthForest
from planarcut.structures.slack_forest cimport SlackForest
from planarcut.structures.tournament cimport Tournaments

cdef int64_t FAR, LOW_BITS, LOW_MASK, MOVES_AT_ONCE

cdef int64_t _saturated_sum(int64_t high, int64_t low) except -1 nogil

@cython.final
cdef class MovingSource:
    cdef const int32_t[::1] first, head, twin, face, port_node, other_node, columns
    cdef const int64_t[::1] length
    cdef int32_t[::1] tree_arc, falling_arc, order, nontree_first, nontree_arcs
    cdef int64_t[::1] high, low, depth_high, depth_low, values
    cdef int64_t faces, size, offset
    cdef bint has_others
    cdef SlackForest dual
    cdef DepthForest primal
    cdef readonly int64_t pivots

    @cython.locals(ports=int64_t, start=int64_t, stop=int64_t, port=int64_t)
    cpdef bint run(self, values, int64_t offset, const int32_t[::1] columns) except -1
    cdef _start(self, Tournaments queue)
    @cython.locals(key=int64_t, node=int64_t, arc=int64_t, offer=int64_t)
    cdef int _grow_tree(self, Tournaments queue) except -1 nogil
    @cython.locals(count=int64_t)
    cdef int _rebase(self, Tournaments queue) except -1 nogil
    cdef inline bint _is_nontree(self, int64_t arc) except -1 nogil
    cdef int _list_nontree_arcs(self) except -1 nogil
    @cython.locals(count=int64_t, high=int64_t)
    cdef int _build_dual_forest(self) except -1 nogil
    @cython.locals(last=int64_t, edge=int64_t, blue=int64_t, reached=int64_t, high=int64_t, low=int64_t, pivots=int64_t)
    cdef int64_t _move_source(self, int64_t gap) except -1 nogil
    cdef int64_t _attach(self, int64_t node, int64_t arc) except -2 nogil
    @cython.locals(port=int64_t)
    cdef int _record_blue_time(self, int64_t after, int64_t until, int64_t high, int64_t low) except -1 nogil
    @cython.locals(row=int64_t, port=int64_t)
    cdef int _write_row(self, int64_t source) except -1 nogil
    @cython.locals(row=int64_t, column=int64_t)
    cdef int _mirror(self, int64_t start, int64_t stop) except -1 nogil

@cython.locals(ports=int64_t, faces=int64_t, arc=int64_t, gap=int64_t, start=int64_t)
cpdef int64_t label_faces(
    const int32_t[::1] following, const int32_t[::1] corners, int32_t[::1] face
) except -1 nogil
