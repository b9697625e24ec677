cimport cython
from libc.stdint cimport int32_t, uint8_t

@cython.locals(front=int32_t, item=int32_t, i=int32_t, nodes=int32_t, neighbour=int32_t)
cpdef int flood(
    const int32_t[::1] first, const int32_t[::1] head, const int32_t[::1] block, const int32_t[::1] block_first,
    const int32_t[::1] slot_node, uint8_t[::1] reached, int32_t[::1] queue, int32_t back,
) except -1
