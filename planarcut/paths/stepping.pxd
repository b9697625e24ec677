cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from planarcut.graph.decimals cimport length_t
from planarcut.paths.potentials cimport PotentialSearch
from planarcut.structures.block_lists cimport BlockLists
from planarcut.structures.crew cimport Crew
from planarcut.structures.intrinsics cimport highest_bit, lowest_bit, prefetch

cdef int32_t OVER, PAUSED, HIRE, FAILED

cdef int64_t _entry(int32_t node, int64_t label) noexcept nogil

cdef class TileWorker

cdef class SteppingSearch(PotentialSearch):
    cdef public int32_t threads
    cdef readonly int64_t window
    cdef int64_t spare, shared_from, start_at, stop, abandoned_end, pause_at, budget, settled_before
    cdef int64_t useful, wasted, entries_in, pass_scans, least
    cdef int32_t tile_bits, window_bits
    cdef bint gave_up
    cdef uint8_t stamp
    cdef uint8_t[::1] scanned_in
    cdef BlockLists inbox, waiting, far
    cdef TileWorker own
    cdef readonly Crew crew

    @cython.locals(group=Py_ssize_t, node=Py_ssize_t)
    cpdef reset(self)
    cdef int finish(self) except -1 nogil
    @cython.locals(outcome=int32_t, worker=TileWorker)
    cpdef bint run(self, int64_t budget) except -1
    @cython.locals(node=int32_t, expected=int64_t, tiles=uint64_t)
    cdef int32_t _advance(self, bint may_hire) except -1 nogil
    @cython.locals(block=int64_t, at=int64_t)
    cdef bint _open_window(self) except -1 nogil
    @cython.locals(bit=int32_t)
    cdef inline int64_t _far_bound(self) except? -1 nogil
    @cython.locals(block=int64_t, stop=int64_t, at=int64_t, node=int32_t, label=int64_t)
    cdef int _drop_stale(self, BlockLists lists, int32_t which) except -1 nogil
    cdef inline int _place(self, int32_t node, int64_t label) except -1 nogil
    @cython.locals(tiles=uint64_t, before=int64_t)
    cdef int _end_pass(self) except -1 nogil
    @cython.locals(block=int64_t, at=int64_t, tail=int32_t, arc=int32_t, head=int32_t, label=int64_t)
    cdef int _collect(self, TileWorker worker, int32_t tile) except -1 nogil
    @cython.locals(block=int64_t, at=int64_t)
    cdef int _defer(self, BlockLists lists, int32_t which) except -1 nogil
    @cython.locals(tile=int32_t)
    cdef int _adapt_window(self) except -1 nogil

@cython.final
cdef class TileWorker:
    cdef BlockLists buckets, later, leaving
    cdef TileWorker next
    cdef int32_t[::1] node
    cdef int64_t[::1] label, steps
    cdef int64_t scans, useful, wasted
    cdef int32_t tile, shift
    cdef bint gave_up

    @cython.locals(at=int64_t)
    cdef inline int put(self, BlockLists lists, int64_t which, int64_t entry) except -1 nogil
    cpdef help(self, SteppingSearch search)
    @cython.locals(tile=int32_t)
    cdef int work(self, SteppingSearch search, bint from_last) except -1 nogil
    @cython.locals(block=int64_t, at=int64_t, entry=int64_t, allowed=int64_t, i=int64_t, live=int64_t)
    cdef int drain(self, SteppingSearch search, int32_t tile) except -1 nogil
    @cython.locals(block=int64_t, at=int64_t, entry=int64_t, live=int64_t, label=int64_t)
    cdef inline int64_t _load_block(self, SteppingSearch search, int32_t bucket) except -1 nogil
    @cython.locals(
        useful=int64_t, spent=int64_t, degree=int64_t, count=int64_t, i=int64_t, node=int64_t, label=int64_t,
        arc=int64_t, head=int64_t, offer=int64_t,
    )
    cdef int _scan(self, SteppingSearch search, int64_t live, const length_t *lengths) except -1 nogil
    @cython.locals(at=int64_t, step=int64_t, tail=int64_t, arc=int64_t, head=int64_t, label=int64_t, onward=int64_t)
    cdef int _relax(self, SteppingSearch search, int64_t count, const length_t *lengths) except -1 nogil
