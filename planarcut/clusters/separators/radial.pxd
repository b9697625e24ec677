cimport cython
from libc.stdint cimport int32_t
from planarcut.clusters.separators.pieces cimport Pieces

@cython.final
cdef class Radial:
    cdef Pieces pieces
    cdef readonly int32_t most_darts, most_nodes, start, darts, n, nodes, border, holes, rim
    cdef int32_t[::1] first, gapped, head, mate, tail, region, fresh, queue

    cdef int load(self, int32_t start) except -1 nogil

    @cython.locals(n=int32_t, gaps=int32_t, previous=int32_t, dart=int32_t, vertex=int32_t)
    cdef int32_t _list_vertices(self) except -1 nogil

    @cython.locals(face=int32_t, arc=int32_t, longest=int32_t, dart=int32_t, corner=int32_t)
    cdef int _trace_faces(self) except -1 nogil

    cdef inline int32_t twin(self, int32_t dart) except -1 nogil
    cdef int32_t next(self, int32_t dart) except -1 nogil
    cdef int32_t previous(self, int32_t dart) except -1 nogil

    @cython.locals(front=int32_t, back=int32_t, i=int32_t, dart=int32_t, vertex=int32_t)
    cdef int enclose(self, const int32_t[::1] cycle, int32_t corners) except -1 nogil

    cdef inline int32_t _take(self, int32_t dart, int32_t back) except -1 nogil

    @cython.locals(inner=int32_t, dart=int32_t, inside=int32_t, to=int32_t)
    cdef int split(self, const int32_t[::1] cycle, int32_t corners) except -1 nogil
