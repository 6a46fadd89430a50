/* Random worlds of boxes in space, and a measure of clearance that shares nothing with the product.
 */
#ifndef SPL_TESTS_REFINE_CUBOIDS_H
#define SPL_TESTS_REFINE_CUBOIDS_H

#include "tests/support/random.h"

#include <sparseplan/sparseplan.h>

#define CUBOIDS_MOST 256

typedef struct cuboids {
    double side; /* the bounds run from 0 to this */
    size_t count;
    spl_box boxes[CUBOIDS_MOST];
} cuboids;

/* On whole numbers, boxes often touch and line up. */
spl_box cuboids_random_box(test_random *random, double side, bool whole);
cuboids cuboids_random(test_random *random, size_t count, double side, bool whole);

/* A point that is more than `clearance` from every box. */
void cuboids_random_point(test_random *random, const cuboids *world, double clearance,
                          double *point);

/* The `sensor` and `bounds` of a config. */
const char *cuboids_yaml(const cuboids *world);

/* How near a result's path comes to any box; 0 if it enters one. */
double cuboids_clearance(const cuboids *world, const spl_result *result);

#endif
