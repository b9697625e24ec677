# What a kernel cannot say in Python: vector code, bit scans, prefetches, atomics and arrays known only by address.
# intrinsics.pyi describes these functions.
from libc.stdint cimport int32_t, int64_t, uint64_t

cdef extern from *:
    """
    #include <stdint.h>
    #if defined(_MSC_VER)
    #include <intrin.h>
    static inline int lowest_bit(uint64_t word) { unsigned long at; _BitScanForward64(&at, word); return at; }
    static inline int highest_bit(uint64_t word) { unsigned long at; _BitScanReverse64(&at, word); return at; }
    #define count_bits(word) ((int)__popcnt64(word))
    #define prefetch(start, place) ((void)0)
    #define set_bits(word, bits) _InterlockedOr64((volatile __int64 *)(word), (bits))
    #define clear_bits(word, bits) _InterlockedAnd64((volatile __int64 *)(word), ~(bits))
    #define read_bits(word) set_bits(word, 0)
    #else
    #define set_bits(word, bits) __atomic_fetch_or((word), (bits), __ATOMIC_ACQ_REL)
    #define clear_bits(word, bits) __atomic_fetch_and((word), ~(bits), __ATOMIC_ACQ_REL)
    #define read_bits(word) __atomic_load_n((word), __ATOMIC_ACQUIRE)
    #define prefetch(start, place) __builtin_prefetch((start) + (place))
    #define lowest_bit(word) __builtin_ctzll(word)
    #define highest_bit(word) (63 - __builtin_clzll(word))
    #define count_bits(word) __builtin_popcountll(word)
    #endif

    #if defined(_WIN32)
    __declspec(dllimport) int __stdcall SwitchToThread(void);
    #define yield_thread() SwitchToThread()
    #else
    #include <sched.h>
    #define yield_thread() sched_yield()
    #endif

    #define row_at(address) ((const int64_t *)(uintptr_t)(address))
    #define indices_at(address) ((const int32_t *)(uintptr_t)(address))
    #define ROWS_ABSENT ((int64_t)1 << 62)

    #if defined(__GNUC__) && defined(__x86_64__)
    #include <immintrin.h>
    #define ROWS_AVX2 1
    __attribute__((target("avx2"), unused)) static int64_t relax_fours(
        const int64_t *row, const int32_t *port, int64_t count, int64_t distance, int32_t source,
        int64_t *key, int32_t *origin, int64_t *changed)
    {
        const __m256i base = _mm256_set1_epi64x(distance), absent = _mm256_set1_epi64x(ROWS_ABSENT);
        const __m256i halves = _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6);
        int64_t at = 0;
        for (; at + 4 <= count; at += 4) {
            __m256i entry = port[at + 3] - port[at] == 3
                ? _mm256_loadu_si256((const __m256i *)(row + port[at]))
                : _mm256_setr_epi64x(row[port[at]], row[port[at + 1]], row[port[at + 2]], row[port[at + 3]]);
            __m256i old = _mm256_loadu_si256((const __m256i *)(key + at));
            __m256i offer = _mm256_add_epi64(entry, base);
            __m256i wins = _mm256_andnot_si256(_mm256_cmpeq_epi64(old, absent), _mm256_cmpgt_epi64(old, offer));
            if (_mm256_testz_si256(wins, wins)) continue;
            __m128i narrow = _mm256_castsi256_si128(_mm256_permutevar8x32_epi32(wins, halves));
            __m128i owners = _mm_loadu_si128((const __m128i *)(origin + at));
            _mm256_storeu_si256((__m256i *)(key + at), _mm256_blendv_epi8(old, offer, wins));
            _mm_storeu_si128((__m128i *)(origin + at), _mm_blendv_epi8(owners, _mm_set1_epi32(source), narrow));
            if (at < changed[0]) changed[0] = at;
            changed[1] = at + 3;
        }
        return at;
    }

    __attribute__((target("avx2"), unused)) static int64_t relax_whole_fours(
        const int64_t *row, const int64_t *next, int64_t count, int64_t source, int64_t *key, int64_t *origin)
    {
        const __m256i base = _mm256_set1_epi64x(key[source]), own = _mm256_set1_epi64x(source);
        int64_t at = 0;
        for (; at + 4 <= count; at += 4) {
            __m256i *keys = (__m256i *)(key + at), *origins = (__m256i *)(origin + at);
            __m256i entry = _mm256_loadu_si256((const __m256i *)(row + at));
            __m256i old = _mm256_loadu_si256(keys), offer = _mm256_add_epi64(entry, base);
            __m256i wins = _mm256_cmpgt_epi64(old, offer);
            _mm256_storeu_si256(keys, _mm256_blendv_epi8(old, offer, wins));
            _mm256_storeu_si256(origins, _mm256_blendv_epi8(_mm256_loadu_si256(origins), own, wins));
            __builtin_prefetch(next + at);
        }
        return at;
    }
    #endif

    static inline void relax_whole_row(
        const int64_t *row, const int64_t *next, int64_t count, int64_t source, int64_t *key, int64_t *origin)
    {
        int64_t at = 0, distance = key[source];
    #ifdef ROWS_AVX2
        if (__builtin_cpu_supports("avx2"))
            at = relax_whole_fours(row, next, count, source, key, origin);
    #endif
        for (; at < count; at++) {
            int64_t offer = distance + row[at];
            origin[at] = offer < key[at] ? source : origin[at];
            key[at] = offer < key[at] ? offer : key[at];
        }
    }

    static inline void relax_row(
        const int64_t *row, const int32_t *port, int64_t count, int64_t distance, int32_t source,
        int64_t *key, int32_t *origin, int64_t *changed)
    {
        int64_t at = 0;
        changed[0] = count, changed[1] = -1;
    #ifdef ROWS_AVX2
        if (__builtin_cpu_supports("avx2"))
            at = relax_fours(row, port, count, distance, source, key, origin, changed);
    #endif
        for (; at < count; at++) {
            int64_t offer = distance + row[port[at]];
            if (offer < key[at] && key[at] != ROWS_ABSENT) {
                key[at] = offer, origin[at] = source;
                if (at < changed[0]) changed[0] = at;
                changed[1] = at;
            }
        }
    }
    """
    int lowest_bit(uint64_t word) noexcept nogil
    int highest_bit(uint64_t word) noexcept nogil
    int count_bits(uint64_t word) noexcept nogil
    const int64_t *row_at(int64_t address) noexcept nogil
    const int32_t *indices_at(int64_t address) noexcept nogil
    void prefetch(const void *start, int64_t place) noexcept nogil
    void set_bits(uint64_t *word, uint64_t bits) noexcept nogil
    uint64_t clear_bits(uint64_t *word, uint64_t bits) noexcept nogil
    uint64_t read_bits(uint64_t *word) noexcept nogil
    void yield_thread() noexcept nogil
    void relax_whole_row(
        const int64_t *row, const int64_t *next, int64_t count, int64_t source, int64_t *key, int64_t *origin
    ) noexcept nogil
    void relax_row(
        const int64_t *row, const int32_t *port, int64_t count, int64_t distance, int32_t source,
        int64_t *key, int32_t *origin, int64_t *changed,
    ) noexcept nogil
