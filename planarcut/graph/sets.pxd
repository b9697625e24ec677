cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

cpdef object distinct_positions(int32_t n, object sources, object sinks)
@cython.locals(items=list, written=int64_t[::1], i=Py_ssize_t)
cdef object _positions(object given)
@cython.locals(i=Py_ssize_t)
cdef bint _are_new(const int64_t[::1] positions, uint8_t[::1] seen) except -1
@cython.locals(inside="const uint8_t[::1]", listed=int32_t[::1], count=int32_t, edge=int32_t)
cpdef object leaving_darts(const int32_t[::1] tail, object side)
@cython.locals(listed=int32_t[::1], count=Py_ssize_t, i=Py_ssize_t)
cpdef object without_closed_twins(object darts, const int64_t[::1] backward)
@cython.locals(signs=int64_t, edge=Py_ssize_t, x=int64_t, y=int64_t)
cpdef bint interleave(int64_t n, const int64_t[:] u, const int64_t[:] v, int32_t[::1] tail) except -1
