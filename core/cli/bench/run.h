/* One planner's run on one problem, and the runs of a whole suite. */
#ifndef SPL_CLI_BENCH_RUN_H
#define SPL_CLI_BENCH_RUN_H

#include "core/cli/bench/suite.h"

#include <time.h>

/* What became of a run, as the summary counts it. */
typedef enum bench_outcome {
    BENCH_UNFINISHED, /* it was never run, or was interrupted */
    BENCH_SOLVED,
    BENCH_NO_PATH, /* a blocked or outside end included */
    BENCH_STOPPED, /* by a limit */
    BENCH_FAILED,  /* its path did not pass the check, or it could not be run */
    BENCH_OUTCOMES
} bench_outcome;

typedef struct bench_run {
    bench_outcome outcome;
    spl_status status;
    bool has_path;
    bool valid; /* the path passed the check */
    double cost;
    spl_stats stats;
} bench_run;

typedef struct bench_results {
    const bench_suite *suite;
    bench_run *runs; /* every planner's on the first problem, and so on */
    time_t began;
    double seconds;
} bench_results;

static inline const bench_run *bench_run_of(const bench_results *results, size_t problem,
                                            size_t planner) {
    return &results->runs[problem * results->suite->planner_count + planner];
}

/* Runs a new planner, and checks its path. A failure is also reported on standard error. Safe on
 * several threads at once. */
bench_run bench_perform(const bench_suite *suite, const bench_planner *planner, size_t problem);

#endif
