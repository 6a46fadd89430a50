/* Plane worlds, and their shortest paths by brute force. Nothing here is shared with the product.
 */
#ifndef SPL_TESTS_PLANNER_ORACLE_H
#define SPL_TESTS_PLANNER_ORACLE_H

#include "tests/support/random.h"

#include <sparseplan/sparseplan.h>

#define ORACLE_SHAPES 64

/* A segment, or a convex polygon. */
typedef struct oracle_shape {
    int count;
    double at[4][2];
} oracle_shape;

typedef struct oracle_world {
    double side; /* the bounds run from 0 to this */
    int count;
    oracle_shape shapes[ORACLE_SHAPES];
} oracle_world;

/* On whole numbers, shapes often touch and line up. */
oracle_shape oracle_random_shape(test_random *random, double side, bool whole);
oracle_world oracle_random_world(test_random *random, int count, double side, bool whole);

/* A point that is more than `clearance` from every shape. */
void oracle_random_point(test_random *random, const oracle_world *world, double clearance,
                         bool whole, double *point);

/* The `sensor` and `bounds` of a config. */
const char *oracle_yaml(const oracle_world *world);

spl_shape oracle_as_shape(const oracle_shape *shape);

/* How near the line between two points comes to any shape; 0 if it enters one. */
double oracle_clearance(const oracle_world *world, const double *from, const double *to);

/* The least such clearance along a result's path, whose states have `size` numbers. */
double oracle_path_clearance(const oracle_world *world, const spl_result *result, size_t size);

/* By the whole visibility graph; INFINITY if there is no path. */
double oracle_shortest(const oracle_world *world, const double *start, const double *goal,
                       double radius);

/* Sets the ends, of `size` numbers each, and plans. */
const spl_result *plan_between(spl_planner *planner, const double *start, const double *goal,
                               size_t size);

/* The test fails if it cannot be made. */
spl_planner *planner_in(const spl_world *world);

/* How many seeds to try: SPARSEPLAN_SEEDS, if that is set. */
uint64_t seed_count(uint64_t usual);

#endif
