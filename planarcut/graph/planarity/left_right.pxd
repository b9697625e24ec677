cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t
from planarcut.structures.intrinsics cimport prefetch

cdef int32_t RETURNED, ALIGNED, LEAVING, FINISHED

@cython.final
cdef class LeftRight:
    cdef const int32_t[::1] first, tail
    cdef int32_t[::1] darts, heads, height, entry, start, stop, dart, target, link, width
    cdef int32_t[::1] pairs, branch, lowest, bottom, top
    cdef uint32_t[::1] scratch
    cdef int64_t[::1] order
    cdef int64_t vertices, edges, root, pending, branches, size, logged, failed, clash, free_low, free_high

    @cython.locals(most=int32_t, vertex=int64_t)
    cdef int32_t _most_darts(self) except -1
    @cython.locals(start=int64_t, stop=int64_t)
    cpdef bint is_planar(self) except -1
    @cython.locals(start=int64_t, stop=int64_t)
    cpdef rotation(self)
    @cython.locals(
        edges=int64_t, pending=int64_t, count=int64_t, dart=int32_t, vertex=int64_t, start=int64_t, stop=int64_t,
        i=int64_t, head=int64_t, height=int32_t, up=int32_t,
    )
    cdef int _search(self, int64_t limit) except -1
    cdef inline int _log(self, int64_t edge, uint32_t kind) except -1 nogil
    @cython.locals(
        height=int64_t, count=int64_t, main=int64_t, edge=int64_t, last=int64_t, at=int64_t, depth=int64_t,
        lowest=int64_t, bottom=int64_t, i=int64_t, own=int64_t, low=int64_t, high=int64_t, lowpoint=int64_t,
    )
    cdef inline bint _test(self, int64_t vertex) except -1 nogil
    @cython.locals(i=int64_t, key=int64_t, hole=int64_t)
    cdef inline int _sort(self, int64_t count) except -1 nogil
    cdef int _sort_many(self, int64_t count) except -1 with gil
    @cython.locals(low=int64_t, high=int64_t, pair=int64_t, left=int64_t, right=int64_t, under=int64_t)
    cdef inline bint _flatten(self, int64_t at) except -1 nogil
    @cython.locals(
        size=int64_t, other_low=int64_t, other_high=int64_t, pair=int64_t, left=bint, right=bint, opposite=int64_t,
        along=int64_t,
    )
    cdef inline bint _constrain(self, int64_t low, int64_t high, int64_t lowpoint, int64_t bottom) except -1 nogil
    cdef inline int _retire(self, int64_t edge, int64_t holder, uint32_t kind) except -1 nogil
    @cython.locals(parent=int64_t, size=int64_t, pair=int64_t, at=int64_t)
    cdef inline int _finish(self, int64_t edge, int64_t lowest, int64_t bottom) except -1 nogil
    @cython.locals(high=int64_t, under=int64_t)
    cdef inline int _trim(self, int64_t interval, int64_t edge, int64_t parent) except -1 nogil
    @cython.locals(
        low=int64_t, high=int64_t, i=int64_t, edge=int64_t, kind=int32_t, side=int32_t, size=int32_t, place=int64_t,
        holder=int64_t, late=int32_t, following=int64_t,
    )
    cdef int _place(self, int64_t start, int64_t stop) except -1
