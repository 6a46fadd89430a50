/* Planning once in a world. */
#include "tests/refine/outcome.h"

#include "tests/planner/oracle.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static void expect_drivable(spl_world *world, const spl_result *result) {
    world->options.memory_limit = SIZE_MAX;
    world->options.time_limit = INFINITY;
    spl_planner *judge = planner_in(world);
    spl_path_report report;
    cr_assert_eq(spl_planner_check(judge, result->states, result->state_count, &report, NULL),
                 SPL_OK);
    cr_assert_eq(report.fault, SPL_FAULT_NONE, "fault %d at step %zu", report.fault, report.step);
    cr_assert_float_eq(report.cost, result->cost, 1e-4 * result->cost);
    spl_planner_destroy(judge);
}

plan_outcome outcome_of(spl_world *world) {
    spl_planner *planner = planner_in(world);
    const spl_result *result = spl_planner_plan(planner);
    const size_t size = world->info.state_size;
    plan_outcome found = {result->status, INFINITY, {0}, result->state_count};
    if (result->state_count > 0) {
        found.cost = result->cost;
        memcpy(found.last, &result->states[(result->state_count - 1) * size],
               size * sizeof(double));
        expect_drivable(world, result);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return found;
}

void expect_near_optimum(double cost, double optimum, double excess) {
    cr_expect(cost >= optimum * (1 - 1e-9) && cost <= optimum * (1 + excess),
              "costs %.9g, against %.9g", cost, optimum);
}
