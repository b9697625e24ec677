cimport cython
from libc.stdint cimport int64_t
from planarcut.formats.text.scanner cimport Column, Scanner

@cython.final
cdef class DimacsLines(Scanner):
    cdef int64_t n
    cdef int edge_letter
    cdef bint planar
    cdef readonly int64_t zero_at, unweighted, unweighted_at
    cdef readonly Column tail, owners, degrees, entries, placed
    cdef readonly list others

    @cython.locals(letter=int)
    cpdef scan(self, int64_t at, int64_t end)
    cdef int64_t _edge(self, int64_t at) except -1 nogil
    @cython.locals(degree=int64_t, end=int64_t)
    cdef int64_t _rotation(self, int64_t at) except -1 nogil
    @cython.locals(end=int64_t)
    cdef int64_t _vertex(self, int64_t at, Column column) except -1 nogil
    cdef int _no_vertex(self, int64_t at) except -1 with gil
    cdef int _keep(self, int64_t at) except -1 with gil
    cdef inline int64_t _skip(self, int64_t at) except -1 nogil
    @cython.locals(byte=int)
    cdef inline bint _ended(self, int64_t at) except -1 nogil
