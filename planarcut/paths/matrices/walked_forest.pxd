cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.structures.slack_forest cimport NO_SLACK, SlackForest

cdef class WalkedForest(SlackForest):
    cdef int32_t[::1] edge, path, exposed
    cdef int64_t[::1] least
    cdef int64_t low, high, time, resume
    cdef int64_t steps
    cdef bint is_cut

    cdef int plant(self, int64_t node, int64_t above, int64_t edge, int64_t falling, int64_t rising) except -1 nogil
    @cython.locals(at=int64_t)
    cdef int link(self, int64_t node, int64_t above, int64_t edge, int64_t falling, int64_t rising) except -1 nogil
    cdef int evert(self, int64_t node, int64_t label) except -1 nogil
    @cython.locals(at=int64_t)
    cdef int64_t expose(self, int64_t node) except -1 nogil
    @cython.locals(time=int64_t, below=int64_t)
    cdef int64_t tighten(self, int64_t node, int64_t label) except -1 nogil
    @cython.locals(low=int64_t)
    cdef inline int _push_low(self, int64_t node) except -1 nogil
    @cython.locals(high=int64_t)
    cdef inline int _push_high(self, int64_t node) except -1 nogil
    cdef inline int _release(self, int64_t node) except -1 nogil
    @cython.locals(place=int64_t)
    cdef inline int _release_all(self) except -1 nogil
    @cython.locals(onward=int64_t)
    cdef inline int _hang(self, int64_t node, int64_t above, int64_t edge, int64_t falling, int64_t rising) except -1 nogil
