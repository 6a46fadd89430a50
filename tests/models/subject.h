/* What the tests of the models share. */
#ifndef SPL_TESTS_SUBJECT_H
#define SPL_TESTS_SUBJECT_H

#include "tests/support/random.h"
#include "tests/support/worlds.h"

#define MOST_MOTIONS 48
#define MOST_PIECES 64
#define MOST_STATE 4

/* The cost of the cheapest motion. */
double least_cost(const test_plugin *s, const double *from, const double *to);

/* A state within `range` of the origin, with its other numbers between -7 and 7. */
void random_state(const test_plugin *s, test_random *random, double range, double *state);

/* Moves a pose by a length in turning radii; steering is 1, 0 or -1. */
void drive_pose(double pose[3], double radius, int steering, double length);

/* The larger of the distance and the angle between two poses. */
double pose_gap(const double *a, const double *b);

#endif
