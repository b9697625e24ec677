cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.residual.graph cimport Arc, Residual
from planarcut.structures.intrinsics cimport prefetch

cdef struct Node:
    int32_t first, stop, current, parent, up, child, after, before

cdef int32_t _SETTLED, _PREFETCH_FROM
cdef int64_t _DEEP, _STALLED

@cython.final
cdef class Pseudoflow:
    cdef Residual residual
    cdef Arc[::1] arcs
    cdef Node[::1] nodes
    cdef int64_t[::1] excess
    cdef int32_t[::1] first, label, live, queue, count, roots
    cdef int32_t highest, waiting, degrees
    cdef readonly int32_t alive, far
    cdef readonly bint is_exact, is_distant
    cdef int64_t relabels_left, stalled_at, large_tree, usual_large_tree, patience
    cdef readonly int64_t scanned, active

    @cython.locals(x=int32_t, alive=int32_t)
    cdef int _list_live(self) except -1
    @cython.locals(i=int32_t, deficits=int64_t, excesses=int64_t)
    cpdef int start(self) except -1
    @cython.locals(stop=int64_t, root=int32_t)
    cpdef bint run(self, int64_t steps) except -1
    @cython.locals(reached=int64_t, before=int64_t, depth=int64_t)
    cdef int _label_exactly(self) except -1 nogil
    @cython.locals(level=int32_t, i=int32_t, alive=int32_t)
    cdef int _list_roots(self) except -1 nogil
    @cython.locals(front=int32_t, back=int32_t, degrees=int32_t, i=int32_t, arc=int32_t, level=int32_t)
    cdef int32_t _search_from_deficits(self) except -1 nogil
    @cython.locals(arc=int32_t, large=int64_t, extra=int64_t)
    cdef bint _merge_or_relabel(self, int32_t root) except -1 nogil
    cdef inline int _merge(self, int32_t x, int32_t arc) except -1 nogil
    @cython.locals(amount=int64_t)
    cdef inline int _push(self, int32_t x) except -1 nogil
    cdef inline int _detach(self, int32_t x) except -1 nogil
    cdef inline int _add_root(self, int32_t x) except -1 nogil
    cdef int _lift_past_gap(self, int32_t root) except -1 nogil
