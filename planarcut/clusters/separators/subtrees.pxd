cimport cython
from libc.stdint cimport int32_t, uint8_t

@cython.locals(count=int32_t, root=int32_t, front=int32_t, back=int32_t, way_out=int32_t, i=int32_t, head=int32_t)
cpdef int32_t grow_subtrees(
    const int32_t[::1] first, const int32_t[::1] rotation, const int32_t[::1] tail, int32_t size,
    int32_t[::1] subtree, uint8_t[::1] in_tree, int32_t[::1] queue,
) except -1

@cython.locals(done=int32_t, i=Py_ssize_t, dart=int32_t)
cpdef int walk_round(
    const int32_t[::1] after, const uint8_t[::1] in_tree, const int32_t[::1] number, const int32_t[::1] starts,
    int32_t[::1] rotation,
) except -1
