cimport cython
from libc.stdint cimport int32_t

@cython.locals(
    arcs=int32_t, nodes=int32_t, arc=int32_t, at=int32_t,
    vertices=cython.int[::1], first=cython.int[::1], wired=cython.int[::1], order=cython.int[::1],
)
cpdef wire(const int32_t[::1] tail, const int32_t[::1] head, int32_t[::1] node)
