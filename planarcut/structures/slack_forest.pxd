cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cdef int64_t NO_SLACK

cdef class SlackForest:
    cdef int64_t none
    cdef int32_t[::1] child, parent, trail
    cdef uint8_t[::1] flipped
    cdef int64_t[::1] falling, rising, shift
    cdef readonly int64_t lost
    cdef readonly bint turned, spent

    cdef int plant(self, int64_t node, int64_t above, int64_t edge, int64_t falling, int64_t rising) except -1 nogil
    cdef int link(self, int64_t node, int64_t above, int64_t edge, int64_t falling, int64_t rising) except -1 nogil
    cdef int evert(self, int64_t node, int64_t label) except -1 nogil
    @cython.locals(at=int64_t, below=int64_t)
    cdef int64_t expose(self, int64_t node) except -1 nogil
    @cython.locals(above=int64_t, side=int64_t)
    cdef int64_t tighten(self, int64_t node, int64_t label) except -1 nogil
    @cython.locals(leaf=int64_t)
    cdef inline int64_t _new_edge(self, int64_t edge, int64_t falling, int64_t rising) except -1 nogil
    cdef inline int _flip(self, int64_t item) except -1 nogil
    cdef inline int _lower(self, int64_t item, int64_t amount) except -1 nogil
    cdef inline int _push(self, int64_t node) except -1 nogil
    cdef inline int _pull(self, int64_t node) except -1 nogil
    @cython.locals(above=int64_t)
    cdef inline bint _is_top(self, int64_t node) except -1 nogil
    @cython.locals(at=int64_t, depth=int64_t, step=int64_t)
    cdef int _splay(self, int64_t node) except -1 nogil
    @cython.locals(above=int64_t, straight=bint)
    cdef int _rise(self, int64_t node) except -1 nogil
    @cython.locals(above=int64_t, top=int64_t, side=int64_t, place=int64_t)
    cdef inline int _rotate(self, int64_t node) except -1 nogil
