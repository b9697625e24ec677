cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from planarcut.structures.intrinsics cimport prefetch

cdef int64_t _tail_at(const int32_t[::1] tail, const int32_t[::1] rotation, int64_t i) except? -2 nogil

cdef int64_t _next_vertex(const int32_t[::1] tail, const int32_t[::1] rotation, int64_t i) except -1 nogil

cdef int _begin(int32_t[::1] first, int64_t done, int64_t vertex, int64_t i) except -1 nogil

@cython.locals(
    corners=int32_t[::1], darts=int64_t, n=int64_t, count=int64_t, vertex=int64_t, dart=int64_t, opening=int64_t,
    i=int64_t, coming=int64_t, earlier=int64_t, ahead=int64_t, head=int64_t, behind=int64_t,
)
cpdef link_darts(
    const int32_t[::1] tail, const int32_t[::1] rotation, int32_t[::1] first, int32_t[::1] after, int32_t[::1] heads,
    int64_t start, int64_t stop,
)

@cython.locals(dart=int32_t, following=int32_t)
cdef int32_t _walk(
    int32_t start, int32_t number, int32_t done, int32_t[::1] links, int32_t[::1] face_darts
) except -1 nogil

cdef int32_t _onward(int32_t[::1] links, int32_t dart) except -1 nogil

@cython.locals(i=int32_t, done=int32_t, front=int32_t, dart=int32_t)
cpdef int32_t trace_faces(
    const int32_t[::1] corners, bint spreading, int32_t[::1] links, int32_t[::1] face_first,
    int32_t[::1] face_darts, int32_t faces,
) except -1

@cython.locals(i=int32_t)
cpdef int find_places(const int32_t[::1] rotation, int32_t[::1] place, int32_t start, int32_t stop) except -1

@cython.locals(i=int32_t)
cpdef int look_across(
    const int32_t[::1] face, const int32_t[::1] face_darts, int32_t[::1] across, int32_t start, int32_t stop
) except -1

@cython.locals(root=int32_t, front=int32_t, back=int32_t, vertex=int32_t, i=int32_t)
cpdef int32_t grow_trees(
    const int32_t[::1] first, const int32_t[::1] heads, int32_t[::1] component, int32_t[::1] parent, int32_t[::1] queue,
    int32_t count=*,
) except -1

@cython.locals(cursor=int64_t, front=int64_t, back=int64_t, vertex=int64_t, below=int32_t, i=int64_t, head=int64_t)
cpdef int grow_in_order(
    const int32_t[::1] first, const int32_t[::1] heads, int32_t[::1] depth, int32_t[::1] parent, int32_t[::1] queue
) except -1

@cython.locals(front=int32_t, vertex=int32_t, i=int32_t)
cpdef int32_t count_hops(
    const int32_t[::1] first, const int32_t[::1] heads, int32_t[::1] hops, int32_t[::1] queue, int32_t back
) except -1

@cython.locals(count=int32_t)
cpdef int32_t climb(
    const int32_t[::1] tail, const int32_t[::1] rotation, const int32_t[::1] parent, int32_t vertex, int32_t[::1] darts
) except -1

@cython.locals(front=int32_t, i=int32_t, vertex=int32_t, dart=int32_t, head=int32_t)
cpdef int flood(
    const int32_t[::1] first, const int32_t[::1] rotation, const int32_t[::1] tail, const uint8_t[::1] removed,
    uint8_t[::1] reached, int32_t[::1] queue, int32_t back,
) except -1

@cython.locals(front=int32_t, back=int32_t, count=int32_t, i=int32_t, vertex=int32_t, twin=int32_t)
cpdef int32_t approach(
    const int32_t[::1] first, const int32_t[::1] rotation, const int32_t[::1] tail, int32_t s, int32_t t,
    Py_ssize_t budget, int32_t[::1] via, int32_t[::1] queue,
) except -2
