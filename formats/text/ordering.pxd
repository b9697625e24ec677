cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

@cython.locals(i=int64_t, at=int64_t, k=int64_t, vertex=int32_t, edge=int32_t, dart=int64_t)
cpdef int64_t darts_of_edges(
    const int32_t[::1] tail, const int32_t[::1] owners, const int32_t[::1] degrees, int32_t[::1] entries,
    uint8_t[::1] used,
) except -2

@cython.locals(root=int32_t, face=int32_t, other=int32_t, side=int32_t, mate=int32_t, top=int64_t, wanted=int)
cpdef bint orient_faces(
    const int32_t[::1] first, const int32_t[::1] face_of, const int32_t[::1] mates, const uint8_t[::1] forward,
    int32_t[::1] turned, int32_t[::1] stack,
) except -1

@cython.locals(start=int32_t, dart=int32_t, done=int32_t, fans=int32_t, i=int64_t)
cpdef int32_t walk_fans(
    const int32_t[::1] starts, const int32_t[::1] following, int32_t[::1] fan, int32_t[::1] order
) except -1
