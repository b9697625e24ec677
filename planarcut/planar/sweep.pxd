cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.paths.potentials cimport PotentialSearch

@cython.final
cdef class Sweep:
    cdef PotentialSearch search
    cdef readonly int64_t value, rounds
    cdef readonly bint overflowed
    cdef object steps
    cdef int64_t[::1] arc, turn, tail, seeded, offered, visit, order, stack
    cdef int64_t far, found

    @cython.locals(crossing=Py_ssize_t)
    cdef _bind_rows(self, int64_t[:, ::1] rows)
    @cython.locals(search=PotentialSearch, spent=int64_t, before=int64_t, budget=double, crossing=Py_ssize_t)
    cpdef bint converge(self, double passes, bint reverse_after_first_round) except -1
    @cython.locals(crossing=int32_t)
    cdef _adopt_best_cycle(self)
    cdef inline int32_t _previous(self, int32_t crossing) except -2 nogil
    @cython.locals(gap=int64_t)
    cdef inline int64_t _path_length(self, int32_t crossing, int32_t previous) except? -1 nogil
    @cython.locals(start=int32_t, at=int32_t, depth=int32_t, done=int32_t, best=int32_t, length=int64_t)
    cpdef int32_t _order_crossings(self) except -2
    @cython.locals(at=int32_t, previous=int32_t, length=int64_t, turns=int64_t)
    cdef int64_t _cycle_length(self, int32_t start) except -1 nogil
    @cython.locals(i=int32_t, crossing=int32_t, previous=int32_t, arrival=int64_t, least=int64_t)
    cdef int64_t _pass_along_chains(self) except 1
    @cython.locals(crossing=int32_t, head=int32_t, arc=int32_t)
    cpdef bint _relax_crossings(self) except -1
