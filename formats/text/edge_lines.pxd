cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint32_t
from planarcut.formats.text.name_table cimport NameTable
from planarcut.formats.text.scanner cimport Scanner

cdef int TAIL, HEAD, UNUSED, FIRST_NUMBER, UNREAD

@cython.final
cdef class EdgeLines(Scanner):
    cdef const uint8_t[::1] roles
    cdef int separator
    cdef bint named
    cdef readonly NameTable names
    cdef readonly int64_t row
    cdef int64_t bound, start, end
    cdef int32_t[::1] tail
    cdef int64_t[:, ::1] all_digits
    cdef int16_t[:, ::1] all_exponents

    cpdef bint scan(self, int64_t at, int64_t stop) except -1
    @cython.locals(last=int64_t, separator=int, row=int64_t, column=int64_t, closing=int, start=int64_t, end=int64_t,
                   number=int64_t, byte=int, role=int)
    cdef inline int64_t _row(self, int64_t at) except -2 nogil
    @cython.locals(blanks=bint, byte=int, after=int64_t)
    cdef int64_t _cell(self, int64_t at, int closing) except -2 nogil
    cdef inline int64_t _skip(self, int64_t at) except -1 nogil
    cdef int _fraction(self, int64_t start, int64_t end) except -1 nogil

@cython.locals(count=int64_t, dart=int64_t, number=int64_t)
cpdef int64_t renumber(int32_t[::1] tail, int32_t[::1] position, int32_t[::1] numbers) except -1

@cython.locals(count=int64_t, edge=int64_t, bits=uint32_t)
cpdef int64_t sift_opposed(const int32_t[::1] tail, uint32_t[::1] heads, int32_t[::1] edges) except -1

@cython.locals(mixed=int64_t, one=uint32_t)
cdef uint32_t _bits(int64_t vertex) except 0 nogil
