/* Random numbers that are the same on every machine. */
#ifndef SPL_TESTS_RANDOM_H
#define SPL_TESTS_RANDOM_H

#include <stdint.h>

/* Any seed will do: `test_random random = {7};` */
typedef struct test_random {
    uint64_t state;
} test_random;

uint64_t test_bits(test_random *random);

/* From `low` up to, but not including, `high`. */
double test_uniform(test_random *random, double low, double high);

/* From `low` to `high`, both included. */
int test_integer(test_random *random, int low, int high);

#endif
