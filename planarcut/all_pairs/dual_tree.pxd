cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.structures.queue cimport Heap

@cython.locals(via=int32_t[::1], heap=Heap, far=int64_t, distance=int64_t, node=int32_t, arc=int32_t)
cpdef shortest_path_tree(const int32_t[::1] first, const int32_t[::1] head, const int64_t[::1] length)
