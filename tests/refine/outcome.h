/* Planning once in a world, for tests that want only the answer. */
#ifndef SPL_TESTS_REFINE_OUTCOME_H
#define SPL_TESTS_REFINE_OUTCOME_H

#include "tests/support/worlds.h"

#include <sparseplan/sparseplan.h>

typedef struct plan_outcome {
    spl_status status;
    double cost; /* infinite without a path */
    double last[4];
    size_t state_count;
} plan_outcome;

/* Plans the config's query, and destroys the world. The test fails if a path comes back that a
 * second planner does not find drivable and clear. */
plan_outcome outcome_of(spl_world *world);

/* The test fails unless the cost is at least `optimum`, and above it by at most this part. */
void expect_near_optimum(double cost, double optimum, double excess);

#endif
