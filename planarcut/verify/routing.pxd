cimport cython
from libc.stdint cimport int32_t, int64_t

cdef struct Dart:
    int32_t head
    int32_t after
    int64_t room

cdef struct Node:
    int32_t leader
    int32_t length
    int32_t last
    int32_t step

cdef int64_t _MOST
cdef int32_t _AT_A_TIME

@cython.final
cdef class Router:
    cdef const int32_t[::1] tail
    cdef Dart[::1] darts
    cdef Node[::1] nodes
    cdef int64_t[::1] given, left
    cdef int32_t[::1] node, unseen, parent, entry, onward, along, target, following, queue
    cdef int32_t count, way, wrap
    cdef readonly int64_t scanned
    cdef bint directed, is_closed

    @cython.locals(x=int32_t, dart=int32_t)
    cpdef int reset(self, const int64_t[::1] lengths) except -1
    cdef inline int _append(self, int32_t x, int32_t last, int32_t count) except -1
    cdef inline int32_t find(self, int32_t x) except -1
    cpdef int join(self, int32_t x, int32_t y) except -1
    cpdef int route(self, int32_t x, int32_t y, int64_t demand, int64_t budget) except -1
    @cython.locals(
        x=int32_t, y=int32_t, hub=int32_t, missing=int64_t, start=int64_t, budget=int64_t, rounds=int64_t,
        wide_at=int64_t, at_hub=int64_t, spent=int64_t,
    )
    cdef int _send(self, int32_t source, int32_t sink, int64_t demand, int64_t stop, bint either_way) except -1
    @cython.locals(step=int32_t)
    cdef int32_t _hub(self, int64_t least) except -2
    @cython.locals(
        work=int64_t, pause=int64_t, links=int32_t, front=int32_t, back=int32_t, step=int32_t, dart=int32_t,
        head=int32_t, to=int32_t, is_known=bint, is_end=bint, found=bint,
    )
    cdef bint _search(self, int32_t x, int32_t y, int32_t hub, int64_t least, int64_t budget, int64_t extra) except -1
    @cython.locals(step=int32_t)
    cdef inline int32_t _add_step(self, int32_t x) except -1
    @cython.locals(back=int32_t)
    cdef int _merge(self, int32_t dart, int32_t into) except -1
    @cython.locals(step=int32_t, link=int32_t, to=int32_t, amount=int64_t, to_hub=int64_t)
    cdef int64_t _fill(self, int32_t y, int32_t hub, int64_t demand) except -1
