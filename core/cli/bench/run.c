/* One planner's run on one problem. */
#include "core/cli/bench/run.h"

#include "core/cli/bench/settings.h"
#include "core/cli/io/interrupt.h"

#include <sparseplan/inspect.h>

#include <inttypes.h>
#include <math.h>

/* Relative, and also absolute for numbers below 1. */
static const double TOLERANCE = 1e-5;

static bool is_at(const spl_world_info *info, const double *state, const double *end, size_t size) {
    const double turn = 2 * acos(-1);
    for (size_t i = 0; i < size; i++) {
        const bool is_heading = info->has_heading && i == info->dimensions;
        const double gap = is_heading ? remainder(state[i] - end[i], turn) : state[i] - end[i];
        if (!(fabs(gap) <= TOLERANCE * fmax(1, fabs(end[i])))) {
            return false;
        }
    }
    return true;
}

/* For the cost of clearance, which a check samples in other places. */
static const double SAMPLED_TOLERANCE = 1e-2;

/* What is wrong with a path, or NULL if nothing is. */
static const char *fault_in(const cli_setup *setup, const cli_query *query,
                            const spl_result *result, spl_error *error) {
    static const char *const faults[] = {
        [SPL_FAULT_UNDRIVABLE] = "its path cannot be driven",
        [SPL_FAULT_COLLISION] = "its path meets an obstacle",
        [SPL_FAULT_OUTSIDE] = "its path leaves the bounds",
    };
    const spl_world_info *info = setup->info;
    const double *last = &result->states[(result->state_count - 1) * info->state_size];
    if (!(result->start_moved || is_at(info, result->states, query->start, query->start_size)) ||
        !(result->goal_moved || is_at(info, last, query->goal, query->goal_size))) {
        return "its path does not join the start to the goal";
    }
    spl_path_report report;
    if (spl_planner_check(setup->planner, result->states, result->state_count, &report, error) !=
        SPL_OK) {
        return error->message;
    }
    if (report.fault != SPL_FAULT_NONE) {
        return faults[report.fault];
    }
    return report.cost > result->cost + (info->clearance_cost > 0 ? SAMPLED_TOLERANCE : TOLERANCE) *
                                            fmax(1, result->cost)
               ? "its path costs more than it says"
               : NULL;
}

static bench_outcome outcome_of(spl_status status) {
    switch (cli_exit_for(status)) {
    case CLI_EXIT_OK:
        return BENCH_SOLVED;
    case CLI_EXIT_NEGATIVE:
        return BENCH_NO_PATH;
    case CLI_EXIT_LIMIT:
        return BENCH_STOPPED;
    default:
        return BENCH_FAILED;
    }
}

static bool plan(const cli_setup *setup, const cli_query *query, bench_run *run, spl_error *error) {
    const spl_result *result = spl_planner_plan(setup->planner);
    *run = (bench_run){.outcome = outcome_of(result->status),
                       .status = result->status,
                       .has_path = result->state_count > 0,
                       .cost = result->cost,
                       .stats = result->stats};
    if (run->outcome == BENCH_FAILED) {
        return cli_fail(error, result->status, "%s", result->message);
    }
    spl_error cause;
    const char *fault = run->has_path ? fault_in(setup, query, result, &cause) : NULL;
    run->valid = run->has_path && !fault;
    return !fault || cli_fail(error, result->status, "%s", fault);
}

static bool open_world(const bench_suite *suite, const bench_planner *planner, size_t problem,
                       cli_setup *setup, spl_error *error) {
    spl_config *config = NULL;
    bool opened = bench_config(suite, planner, problem, &config, error);
    if (opened) {
        spl_config_on_warning(config, NULL, NULL); /* the first world gave them */
        opened = spl_world_create(config, &setup->world, error) == SPL_OK;
    }
    spl_config_destroy(config);
    return opened;
}

static bool set_up(const bench_suite *suite, const bench_planner *planner, size_t problem,
                   cli_setup *setup, cli_query *query, spl_error *error) {
    if (suite->spec.model && !open_world(suite, planner, problem, setup, error)) {
        return false;
    }
    const spl_world *world = setup->world ? setup->world : planner->world;
    setup->info = spl_world_describe(world);
    return (suite->spec.model ? cli_setup_query(setup, suite->args, query, error)
                              : cli_queries_get(&suite->queries, problem, query, error)) &&
           cli_planner_create(world, &setup->planner, error) &&
           cli_query_apply(query, setup->planner, error);
}

bench_run bench_perform(const bench_suite *suite, const bench_planner *planner, size_t problem) {
    bench_run run = {.stats.area_sensed = -1};
    cli_setup setup = {.name = suite->path};
    cli_query query;
    spl_error error;
    const bool worked = set_up(suite, planner, problem, &setup, &query, &error) &&
                        plan(&setup, &query, &run, &error);
    cli_setup_close(&setup);
    /* An interrupt may have cut short the check as well as the query. */
    if (run.status == SPL_CANCELLED || (!worked && cli_interrupted())) {
        run.outcome = BENCH_UNFINISHED;
    } else if (!worked) {
        run.outcome = BENCH_FAILED;
        run.status = error.status;
        cli_say("%s, %s %" PRIu64 ": %s", planner->name, bench_problem_noun(suite),
                bench_problem_number(suite, problem), error.message);
    }
    return run;
}
