/* A suite: which planners to compare on which problems, as sparseplan-suite(5) describes. */
#ifndef SPL_CLI_BENCH_SUITE_H
#define SPL_CLI_BENCH_SUITE_H

#include "core/cli/bench/random_world.h"
#include "core/cli/io/tables/queries.h"
#include "core/cli/setup.h"

typedef struct bench_planner {
    const char *name;
    const spl_value *entry;    /* in the suite's file */
    const spl_value *settings; /* or NULL */
    spl_world *world;          /* that of the queries or, if worlds are generated, the first */
} bench_planner;

typedef struct bench_suite {
    const cli_args *args;
    cli_text file;    /* ends in a NUL */
    const char *path; /* the same */
    spl_config *document;
    cli_text name;             /* ends in a NUL */
    const spl_value *settings; /* for every planner; or NULL */
    bench_planner *planners;   /* the first is the one that the others are measured against */
    size_t planner_count;
    size_t problem_count;

    /* The problems are generated if the spec has a model, and are queries in a config if not. */
    cli_world_spec spec;
    uint64_t first_seed;
    cli_text config_path;
    cli_text queries_path;
    cli_queries queries;
} bench_suite;

/* Reads the suite that the arguments name, and tries every planner's settings. Release it even
 * after a failure. */
bool bench_suite_load(bench_suite *suite, const cli_args *args, spl_error *error);
void bench_suite_release(bench_suite *suite);

/* What a user calls a problem: its seed, or the number of its query. */
static inline uint64_t bench_problem_number(const bench_suite *suite, size_t problem) {
    return (suite->spec.model ? suite->first_seed : 1) + problem;
}

static inline const char *bench_problem_noun(const bench_suite *suite) {
    return suite->spec.model ? "seed" : "query";
}

#endif
