cimport cython
from libc.stdint cimport int64_t
from planarcut.formats.text.json_values cimport JsonValues
from planarcut.formats.text.scanner cimport Column

cdef int WHOLE, REAL, GAP, OTHER, MOST_DIGITS
cdef double NAN

@cython.final
cdef class FeatureLines(JsonValues):
    cdef readonly Column sizes, starts, ends, kinds, numbers
    cdef readonly int64_t count, dimension, opening, closing
    cdef readonly bint has_ids
    cdef int kind

    @cython.locals(at=int64_t, value=int64_t, end=int64_t, typed=bint)
    cpdef collection(self)
    cdef inline int _require(self, int64_t at, bint regular) except -1 nogil
    @cython.locals(i=int64_t)
    cdef inline bint _spells(self, int64_t at, const char* word) except -1 nogil
    cdef inline int64_t _value_at(self, int64_t at) except -1 nogil
    @cython.locals(value=int64_t, end=int64_t, seen=int, member=int)
    cdef int64_t _feature(self, int64_t at) except -1 nogil
    @cython.locals(value=int64_t, end=int64_t, degree=int64_t)
    cdef int64_t _properties(self, int64_t at) except -1 nogil
    @cython.locals(value=int64_t, end=int64_t, declared=int, depth=int)
    cdef int64_t _geometry(self, int64_t at) except -1 nogil
    @cython.locals(end=int64_t, size=int64_t, dimension=int64_t)
    cdef int64_t _line(self, int64_t at) except -1 nogil
    cdef int64_t _other(self, int64_t at) except -1 nogil
    cdef inline int64_t _digits_end(self, int64_t at) except -1 nogil
    @cython.locals(first=int64_t, point=int64_t, end=int64_t)
    cdef int64_t _number(self, int64_t at) except -1 nogil
    cdef bint _long_real(self, int64_t at, int64_t end) except -1 with gil
