cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

@cython.final
cdef class Router:
    cdef const int32_t[::1] tail, darts, first
    cdef public int64_t[::1] length
    cdef readonly int32_t[::1] queue
    cdef readonly int32_t found
    cdef int64_t[::1] flow
    cdef int32_t[::1] used, leader, size, entry
    cdef uint8_t[::1] is_used
    cdef int32_t used_count
    cdef int64_t steps

    cdef int32_t find(self, int32_t x) except -1
    cpdef int join(self, int32_t x, int32_t y) except -1

    @cython.locals(target=int32_t, at=int32_t, end=int32_t)
    cpdef int route(self, int32_t x, int32_t y, int64_t demand, int64_t budget) except -1

    @cython.locals(edge=int32_t)
    cdef int64_t room(self, int32_t dart) except -1

    @cython.locals(at=int32_t, done=int32_t, vertex=int32_t, dart=int32_t, head=int32_t)
    cdef int32_t search(self, int32_t x, int32_t target) except -2

    @cython.locals(vertex=int32_t, dart=int32_t, edge=int32_t)
    cdef int64_t augment(self, int32_t x, int32_t end, int64_t amount) except -1
