cimport cython
from libc.stdint cimport int64_t
from planarcut.formats.text.name_table cimport NameTable
from planarcut.formats.text.scanner cimport Column, Scanner

cdef int64_t DEEPEST

cdef class JsonValues(Scanner):
    cdef readonly NameTable table
    cdef readonly Column listed, tail, owners, degrees, entries, placed
    cdef bint more, escaped

    cpdef int64_t skip(self, int64_t at) except -1
    cdef inline int64_t _skip(self, int64_t at) except -1 nogil
    cdef inline int64_t _past(self, int64_t at, int mark, str what) except -1 nogil
    cdef inline int64_t _open(self, int64_t at, int mark, str what) except -1 nogil
    cdef inline int64_t _next(self, int64_t at, int mark) except -1 nogil
    @cython.locals(end=int64_t)
    cdef inline int64_t _string_end(self, int64_t at) except -1 nogil
    @cython.locals(end=int64_t)
    cdef int64_t _name(self, int64_t at, Column column) except -1 nogil
    cdef int64_t _unescaped(self, int64_t at, int64_t end) except -1 with gil
    @cython.locals(depth=int64_t, byte=int)
    cpdef int64_t value_end(self, int64_t at) except -1
    cpdef int64_t vertices(self, int64_t at) except -1
    @cython.locals(end=int64_t)
    cpdef int64_t edges(self, int64_t at) except -1
    @cython.locals(end=int64_t, degree=int64_t)
    cpdef int64_t lists(self, int64_t at, bint of_names) except -1
    cpdef int64_t coordinates(self, int64_t at) except -1
