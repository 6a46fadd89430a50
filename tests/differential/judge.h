/* What is right for a problem, by code that shares nothing with the product. */
#ifndef TESTS_DIFFERENTIAL_JUDGE_H
#define TESTS_DIFFERENTIAL_JUDGE_H

#include "tests/differential/problem.h"

#include <sparseplan/planner.h>

/* A body that touches a solid is free if it can step away. In a cusp or a pinch, or on a segment as
 * well, it may be either. */
typedef enum end_verdict { END_FREE, END_BLOCKED, END_OUTSIDE, END_DOUBTFUL } end_verdict;

end_verdict judge_end(const problem *p, const double *state);

/* In the problem's units, how far the planner may move an end that touches an obstacle, and the
 * most by which its paths stand off one. */
double judge_slack(const setting *s);

/* A cost in the problem's units. */
double judge_cost(const problem *p, const setting *s, double cost);

typedef struct path_verdict {
    const char *fault; /* NULL if the path is valid */
    size_t step;
} path_verdict;

path_verdict judge_path(const problem *p, const setting *s, const spl_result *result);

#endif
