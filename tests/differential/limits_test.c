/* A limit or a cancellation may come at any point of any graph, searcher or refinement. The query
 * must then end with that status, with no path but a valid one, and leave the planner fit for more.
 */
#include "core/planner/state.h"
#include "tests/differential/judge.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

#include <math.h>

enum { PROBLEMS_PER_GRAPH = 50, INTERRUPTIONS = 4 };

/* Counts a planner's calls to its host, and brings on a limit at one of them. */
static struct {
    spl_planner *planner;
    spl_host host; /* the real one */
    spl_status limit;
    size_t calls;
    size_t fatal_call;
} trap;

static bool should_stop(spl_host *host) {
    if (trap.limit != SPL_MEMORY_LIMIT && ++trap.calls == trap.fatal_call) {
        if (trap.limit == SPL_CANCELLED) {
            spl_planner_cancel(trap.planner);
        } else {
            trap.planner->services.deadline = 0;
        }
    }
    return trap.host.should_stop(host);
}

static void *resize(spl_host *host, void *block, size_t count, size_t item_size) {
    if (trap.limit == SPL_MEMORY_LIMIT && count > 0 && !block && ++trap.calls == trap.fatal_call) {
        trap.planner->services.memory_limit = trap.planner->services.memory;
    }
    return trap.host.resize(host, block, count, item_size);
}

/* With a `fatal_call` of 0 it only counts. The planner is left in the trap. */
static const spl_result *plan_until(const spl_world *world, spl_status limit, size_t fatal_call) {
    spl_planner_destroy(trap.planner);
    cr_assert_eq(spl_planner_create(world, &trap.planner, NULL), SPL_OK);
    spl_host *host = &trap.planner->services.host;
    trap.host = *host;
    trap.limit = limit;
    trap.calls = 0;
    trap.fatal_call = fatal_call;
    host->should_stop = should_stop;
    host->resize = resize;
    return spl_planner_plan(trap.planner);
}

typedef struct limit_coverage {
    size_t stops[GRAPH_COUNT];
    size_t paths_kept;
} limit_coverage;

static void expect_valid(const problem *p, const setting *s, const spl_result *result) {
    const char *fault = result->state_count > 0 ? judge_path(p, s, result).fault : NULL;
    cr_expect_null(fault, "seed %d: %s", (int)p->seed, fault);
}

static void interrupt(const problem *p, const setting *s, const spl_world *world, spl_status limit,
                      limit_coverage *seen) {
    const spl_result whole = *plan_until(world, limit, 0);
    const size_t calls = trap.calls;
    for (size_t i = 1; whole.status <= SPL_NO_PATH && calls > 0 && i <= INTERRUPTIONS; i++) {
        const size_t call = (i * calls + INTERRUPTIONS - 1) / INTERRUPTIONS;
        const spl_result *result = plan_until(world, limit, call);
        if (trap.calls < call) {
            continue; /* on a busy machine, the config's own time limit came first */
        }
        cr_expect(result->status == limit && !result->final && *result->message,
                  "seed %d, call %zu of %zu: %s", (int)p->seed, call, calls,
                  spl_status_name(result->status));
        expect_valid(p, s, result);
        seen->stops[s->graph]++;
        seen->paths_kept += result->state_count > 0;
        if (i != 1 + p->seed % INTERRUPTIONS) {
            continue;
        }
        result = spl_planner_plan(trap.planner);
        expect_valid(p, s, result);
        cr_expect(result->status != SPL_CANCELLED && result->status < SPL_BAD_INPUT, "seed %d: %s",
                  (int)p->seed, result->message);
        if (p->model == HOLONOMIC2D && s->weight == 1 && result->status <= SPL_NO_PATH) {
            cr_expect(result->status == whole.status &&
                          fabs(result->cost - whole.cost) <= 5e-4 * whole.cost,
                      "seed %d: %g, and afterwards %g", (int)p->seed, whole.cost, result->cost);
        }
    }
    spl_planner_destroy(trap.planner);
    trap.planner = NULL;
}

static void interrupt_everywhere(spl_status limit) {
    const char *scratch = test_path("problem");
    limit_coverage seen = {0};
    for (uint64_t i = 0; i < (uint64_t)PROBLEMS_PER_GRAPH * GRAPH_COUNT; i++) {
        test_random random = {1000 * (uint64_t)limit + i};
        const graph_choice graph = (graph_choice)(i % GRAPH_COUNT);
        problem p = problem_draw(&random);
        while (graph == PRIMITIVES && p.dimensions == 3) {
            p = problem_draw(&random);
        }
        const setting s = setting_draw(&random, &p, graph);
        spl_error error;
        spl_world *world = config_load(&p, &s, scratch, &error);
        cr_assert_not_null(world, "%s", error.message);
        interrupt(&p, &s, world, limit, &seen);
        spl_world_destroy(world);
    }
    for (size_t graph = 0; graph < GRAPH_COUNT; graph++) {
        cr_expect_gt(seen.stops[graph], 3 * PROBLEMS_PER_GRAPH / 2, "%s", graph_names[graph]);
    }
    cr_expect_gt(seen.paths_kept, 5, "a path in hand is still returned");
}

Test(limits, time_may_run_out_anywhere) { interrupt_everywhere(SPL_TIME_LIMIT); }
Test(limits, memory_may_run_out_anywhere) { interrupt_everywhere(SPL_MEMORY_LIMIT); }
Test(limits, a_query_may_be_cancelled_anywhere) { interrupt_everywhere(SPL_CANCELLED); }

/* Going around the wall on this lattice would take some 1e11 nodes. */
static void expect_stop(const char *searcher, const char *limit, spl_status status, double bytes) {
    spl_world *world = test_world(
        "{model: {plugin: holonomic2d}, searcher: {plugin: %s}, start: [0, 0], goal: [2, 0],"
        " sensor: {plugin: line_intersection, segments: [[1, -30, 1, 30]]},"
        " planner: {graph: lattice, lattice: {spacing: 1e-4}, %s}}",
        searcher, limit);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_expect(result->status == status && result->state_count == 0, "%s", result->message);
    cr_expect_leq((double)result->stats.memory, bytes);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(limits, from_a_config_end_a_search_that_would_not) {
    for (size_t i = 0; i < SEARCHER_COUNT; i++) {
        expect_stop(searcher_names[i], "time_limit: 0.02", SPL_TIME_LIMIT, INFINITY);
        expect_stop(searcher_names[i], "time_limit: 1e6, memory_limit: 2", SPL_MEMORY_LIMIT,
                    2 << 20);
    }
}
