cimport cython
from libc.stdint cimport int32_t

@cython.locals(edge=Py_ssize_t, x=int32_t, y=int32_t, parent=int32_t)
cpdef int join(const int32_t[::1] u, const int32_t[::1] v, int32_t[::1] root) except -1

@cython.locals(arc=int32_t, vertex=int32_t, size=int32_t)
cpdef int peel(
    const int32_t[::1] tails, const int32_t[::1] heads, int32_t[::1] entering, int32_t[::1] latest,
    int32_t[::1] earlier, int32_t[::1] stack,
) except -1

@cython.locals(arc=int32_t, vertex=int32_t, size=int32_t)
cpdef int spread(
    const int32_t[::1] tails, const int32_t[::1] heads, int32_t[::1] seen, int32_t[::1] latest,
    int32_t[::1] earlier, int32_t[::1] stack,
) except -1
