cimport cython
from libc.stdint cimport int64_t, uint8_t

cdef int64_t ROOM, MOST_POWER, LAST_SAFE

@cython.final
cdef class Column:
    cdef int64_t[::1] whole
    cdef double[::1] real
    cdef int64_t held, flushed
    cdef object buffer, dtype
    cdef readonly list pieces

    cdef int push(self, int64_t number) except -1 nogil
    cdef int push_real(self, double number) except -1 nogil
    cdef int flush(self) except -1 with gil

cdef class Scanner:
    cdef const uint8_t[::1] text
    cdef readonly object source
    cdef readonly int64_t fault_at
    cdef int64_t size, digits, exponent
    cdef bint negative
    cdef double real
    cdef const long double[::1] powers
    cdef long double slack
    cdef const uint8_t[::1] stops
    cdef readonly Column capacity_digits, capacity_exponents, points
    cdef readonly list rounded

    @cython.locals(end=int64_t, number=int64_t, byte=int)
    cdef int64_t whole(self, int64_t at) except -1 nogil

    @cython.locals(end=int64_t, number=int64_t, byte=int, point=int64_t, first=int64_t, exponent=int64_t, sign=int)
    cdef int64_t decimal(self, int64_t at) except -1 nogil

    @cython.locals(wide="long double", low=double, high=double)
    cdef bint to_real(self) except -1 nogil

    cdef int64_t word_end(self, int64_t at) except -1 nogil
    cdef int64_t capacity(self, int64_t at) except -1 nogil
    cdef int push_capacity(self, int64_t digits, int64_t exponent) except -1 nogil
    cdef int odd_capacity(self, int64_t at, int64_t end) except -1 with gil
    cdef int64_t coordinate(self, int64_t at) except -1 nogil
    cdef int odd_coordinate(self, int64_t at, int64_t end) except -1 with gil
    cdef int expected(self, int64_t at, str what) except -1 with gil

    @cython.locals(i=int64_t)
    cpdef wholes(self, const int64_t[:] start, const int64_t[:] end, int64_t[::1] numbers)

    @cython.locals(i=int64_t)
    cpdef decimals(self, const int64_t[:] start, const int64_t[:] end, int64_t[::1] digits, int64_t[::1] exponents)

    @cython.locals(i=int64_t)
    cpdef reals(self, const int64_t[:] start, const int64_t[:] end, double[::1] numbers)
