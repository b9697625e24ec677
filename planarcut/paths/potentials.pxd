cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t
from planarcut.paths.fr_search cimport FRSearch
from planarcut.paths.search cimport Search

cdef class PotentialSearch(FRSearch):
    cdef readonly object windings
    cdef const int8_t[::1] turns
    cdef const uint8_t[::1] marks
    cdef bint negated
    cdef public bint spirals

    @cython.locals(arc=int32_t, head=int32_t)
    cdef int visit(self, int32_t item, int64_t label) except -1 nogil
    cdef int32_t origin_of(self, int32_t node) except -1 nogil
    @cython.locals(group=Py_ssize_t, node=Py_ssize_t)
    cpdef negate(self)
    cpdef reset(self)
