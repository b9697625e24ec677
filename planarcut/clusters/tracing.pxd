cimport cython
from libc.stdint cimport int32_t, int64_t

@cython.locals(i=Py_ssize_t, size=int32_t, half=int32_t)
cpdef places_among(const int32_t[::1] darts, const int32_t[::1] wanted, int32_t[::1] places)

@cython.locals(i=Py_ssize_t, nodes=int32_t, done=int32_t, dart=int32_t)
cpdef int32_t trace_runs(
    const int32_t[::1] following, const int32_t[::1] starts, int32_t[::1] node, int32_t[::1] rotation
) except -1

@cython.final
cdef class NetworkBuilder:
    cdef int32_t[::1] first, head, dart, twin
    cdef int64_t[::1] length
    cdef int32_t nodes

    @cython.locals(block=Py_ssize_t, slot=int32_t, before=int32_t)
    cpdef lay_blocks(self, const int32_t[::1] block_first)
    @cython.locals(node=int32_t, arc=int32_t, nodes=int32_t, arcs=int32_t, back=int32_t)
    cpdef lay(
        self, const int32_t[::1] first, const int32_t[::1] head, const int64_t[::1] length,
        const int32_t[::1] dart, const int32_t[::1] twin, int32_t ports,
    )
    @cython.locals(i=Py_ssize_t, node=int32_t, ahead=int32_t, behind=int32_t, out=int32_t, node_of=cython.int[::1])
    cpdef link(
        self, const int64_t[::1] ports, const int32_t[::1] nodes, const int32_t[::1] onward,
        const int32_t[::1] previous,
    )
    cdef inline int _set(self, int32_t arc, int32_t head, int64_t length, int32_t dart, int32_t twin) except -1 nogil

@cython.locals(
    front=int32_t, back=int32_t, count=int32_t, door=int32_t, arc=int32_t, other=int32_t, node=int32_t, near=int32_t,
    far=int32_t, at=int32_t,
)
cpdef int32_t cross_faces(
    const int32_t[::1] first, const int32_t[::1] head, const int32_t[::1] twin, int32_t start, int32_t goal,
    int32_t[::1] entry, int32_t[::1] queue,
) except -1
