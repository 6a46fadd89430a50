/* A problem with the ways in which it is posed, and the file that keeps one as a regression case.
 */
#ifndef TESTS_DIFFERENTIAL_TRIAL_H
#define TESTS_DIFFERENTIAL_TRIAL_H

#include "tests/differential/problem.h"

enum { ATTEMPT_LIMIT = 3 };

typedef struct planner_attempt {
    setting setting;
    spl_status status;
    double cost;        /* of a valid path; otherwise infinite */
    double lower_bound; /* that came with it */
} planner_attempt;

typedef struct trial {
    problem problem;
    size_t count;
    planner_attempt attempts[ATTEMPT_LIMIT];
} trial;

/* These leave out the answers. The test fails if they do. */
void trial_write(const trial *t, const char *path);
trial trial_read(const char *path);

#endif
