/* The matcher in AVX2, where the processor turns out to have it. */
#include "plugins/sensors/stereo/matcher.h"

#if defined(__x86_64__) || defined(__i386__)
#include <immintrin.h>

#define LANES 32
#define KERNEL static inline __attribute__((target("avx2")))

typedef uint8_t octets __attribute__((vector_size(LANES)));
typedef int16_t words __attribute__((vector_size(LANES)));

KERNEL octets look_up_nibbles(octets table, octets lanes) {
    const octets high = (octets)_mm256_srli_epi16((__m256i)lanes, 4);
    return (octets)_mm256_shuffle_epi8((__m256i)table, (__m256i)(lanes & 15)) +
           (octets)_mm256_shuffle_epi8((__m256i)table, (__m256i)(high & 15));
}

/* A full adder turns three bytes into ones and twos, which leaves two to count. */
KERNEL octets count_bits(octets a, octets b, octets c) {
    const octets bits = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
                         0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    return look_up_nibbles(bits, a ^ b ^ c) + look_up_nibbles(bits + bits, (a & b) | ((a ^ b) & c));
}

KERNEL words lesser(words a, words b) { return (words)_mm256_min_epi16((__m256i)a, (__m256i)b); }

#include "plugins/sensors/stereo/kernel.h"

stereo_matcher *stereo_wide_matcher(void) {
    return __builtin_cpu_supports("avx2") ? match_tile : NULL;
}
#else
stereo_matcher *stereo_wide_matcher(void) { return NULL; }
#endif
