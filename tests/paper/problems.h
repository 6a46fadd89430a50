/* Seeded problems for the paper's graphs, and their checked answers. */
#ifndef SPL_TESTS_PAPER_PROBLEMS_H
#define SPL_TESTS_PAPER_PROBLEMS_H

#include "tests/support/files.h"
#include "tests/support/random.h"
#include "tests/support/worlds.h"

#include <sparseplan/sparseplan.h>

#include <criterion/criterion.h>

#include <math.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

extern const char *const SEARCHERS[3];

/* Each is a `sensor` line, with obstacles that lie mostly between 2 and 10 along every axis. */
const char *random_segments(uint64_t seed, int count);
const char *random_cubes(uint64_t seed, int count);

/* Boxes, segments and triangles with whole coordinates, so that many touch and line up. */
const char *random_touching_shapes(uint64_t seed);

typedef struct answer {
    spl_status status;
    double cost; /* infinite without a path */
    spl_stats stats;
} answer;

/* Plans in a config. The test fails if a path does not pass the library's check. */
answer plan(const char *format, ...) SPL_PRINTF(1, 2);

/* Dijkstra's cost from node 0 to node 1, over every pair of `count` nodes. */
double cheapest_way(size_t count, double (*cost)(void *context, size_t from, size_t to),
                    void *context);

/* Whether two costs are both infinite, or within a relative tolerance of each other. */
static inline bool costs_agree(double a, double b, double tolerance) {
    return a == b || fabs(a - b) <= tolerance * fmin(a, b);
}

#endif
