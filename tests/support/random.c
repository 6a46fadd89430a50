/* Random numbers that are the same on every machine: SplitMix64. */
#include "tests/support/random.h"

uint64_t test_bits(test_random *random) {
    random->state += UINT64_C(0x9e3779b97f4a7c15);
    uint64_t bits = random->state;
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

double test_uniform(test_random *random, double low, double high) {
    return low + (high - low) * (double)(test_bits(random) >> 11) * 0x1p-53;
}

int test_integer(test_random *random, int low, int high) {
    return low + (int)(test_bits(random) % (uint64_t)(high - low + 1));
}
