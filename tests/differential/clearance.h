/* Proofs that a body touches nothing, all along a step of a path. Nothing is sampled. */
#ifndef TESTS_DIFFERENTIAL_CLEARANCE_H
#define TESTS_DIFFERENTIAL_CLEARANCE_H

#include "tests/differential/problem.h"

/* From one state to the next: an arc if the heading changes, or a cubic if there is a duration. */
typedef struct step {
    double from[STATE_LIMIT];
    double to[STATE_LIMIT];
    double duration;
} step;

/* How far the heading turns, the shorter way; 0 if there is none. */
double step_turn(const problem *p, const step *s);

bool step_is_clear(const problem *p, const step *s);

/* Whether the reference point stays within `slack` of the bounds. */
bool step_is_inside(const problem *p, const step *s, double slack);

/* How far the body is from the obstacle; not above 0 if they meet. */
double state_gap(const problem *p, const double *state, const problem_obstacle *o);

#endif
