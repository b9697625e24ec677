cimport cython
from libc.stdint cimport int32_t, int64_t
from planarcut.paths.matrices.blocks cimport Blocks
from planarcut.structures.bitset cimport Bitset
from planarcut.structures.intrinsics cimport indices_at
from planarcut.structures.skew_heaps cimport SkewHeaps
from planarcut.structures.tournament cimport ABSENT

cdef int64_t GROUP_BITS, GROUP

@cython.final
cdef class MongeHeaps:
    cdef Blocks blocks
    cdef Bitset active
    cdef SkewHeaps queues
    cdef int32_t[::1] low, high, spans
    cdef int64_t[::1] distance
    cdef int64_t slots, levels, cells, entries, block, level_start, row, column

    cdef int reset(self) except -1 nogil
    @cython.locals(level=int64_t, start=int64_t)
    cdef int open(self, int64_t block) except -1 nogil
    @cython.locals(level=int64_t, size=int64_t, rows=int64_t, columns=int64_t)
    cdef int activate(self, int64_t block, int64_t slot, int64_t distance, int64_t start, int64_t stop) except -1 nogil
    cdef int64_t least(self, int64_t block) except? -1 nogil
    @cython.locals(cell=int64_t, heap_row=int64_t, port=int64_t, low=int64_t, high=int64_t, real=bint)
    cdef bint pop(self, int64_t block) except -1 nogil
    @cython.locals(heap_row=int64_t, earlier=int64_t, later=int64_t)
    cdef int _claim(self, int64_t row, int64_t first_row, int64_t last_row, int64_t low, int64_t high) except -1 nogil
    @cython.locals(rival=int64_t, middle=int64_t)
    cdef int64_t _last_win(self, int64_t row, int64_t heap_row, int64_t near, int64_t far, int64_t step) except -2 nogil
    @cython.locals(port=int64_t, own=int64_t, other=int64_t)
    cdef inline bint _wins(self, int64_t row, int64_t rival, int64_t column) except -1 nogil
    @cython.locals(row=int64_t, port=int64_t)
    cdef int _add_span(self, int64_t cell, int64_t heap_row, int64_t low, int64_t high) except -1 nogil
    @cython.locals(best=int64_t, groups=int64_t, port=int64_t, for_start=int64_t, for_stop=int64_t)
    cdef int64_t _best_port(self, int64_t row, int64_t start, int64_t stop) except -1 nogil
