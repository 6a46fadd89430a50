/* Paths through via points, against every choice of their headings. */
#include "tests/planner/oracle.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define AT(...) ((const double[]){__VA_ARGS__})
#define PATIENT "planner: {time_limit: 600}\n"
#define BOX "sensor: {plugin: line_intersection, boxes: [[4, -3, 6, 4]]}\n"

static void expect_passes(spl_planner *planner, const spl_result *result, const spl_via *via,
                          size_t count) {
    const size_t size = spl_planner_describe(planner)->state_size;
    cr_assert_eq(result->status, SPL_OK, "%s", result->message);
    cr_assert_eq(result->via_count, count);
    for (size_t i = 0; i < count; i++) {
        cr_expect(i == 0 || result->via_indices[i] >= result->via_indices[i - 1]);
        for (size_t axis = 0; axis < via[i].size; axis++) {
            cr_expect_float_eq(result->states[result->via_indices[i] * size + axis],
                               via[i].state[axis], 1e-6);
        }
    }
    spl_path_report report;
    cr_assert_eq(spl_planner_check(planner, result->states, result->state_count, &report, NULL),
                 SPL_OK);
    cr_expect_eq(report.fault, SPL_FAULT_NONE);
    cr_expect_float_eq(report.cost, result->cost, 2e-3 * result->cost);
    cr_expect_leq(result->lower_bound, result->cost);
}

Test(via, a_points_path_is_the_sum_of_its_legs) {
    spl_world *world = test_world("model: {plugin: holonomic2d}\n" PATIENT BOX
                                  "via: [[0, 0], [10, 0], [10, 0], [10, 7]]");
    spl_planner *planner = planner_in(world);
    const spl_result *result = plan_between(planner, AT(0, 0), AT(13, 3), 2);
    expect_passes(planner, result, spl_world_describe(world)->via, 4);
    cr_expect_float_eq(result->cost, 12 + 7 + 5, 1e-5);
    cr_expect_float_eq(result->lower_bound, 24, 1e-3);

    cr_assert_eq(spl_planner_set_via(planner, NULL, 0, NULL), SPL_OK);
    result = spl_planner_plan(planner);
    cr_expect_eq(result->via_count, 0);
    cr_expect_float_eq(result->cost, sqrt(32) + 2 + sqrt(50), 1e-5);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

static double least_by_any_heading(spl_planner *planner, const double *start,
                                   const double *position, const double *goal) {
    double least = INFINITY;
    for (int i = 0; i < 24; i++) {
        const spl_via pose = {AT(position[0], position[1], i * acos(0) / 6), 3};
        spl_planner_set_via(planner, &pose, 1, NULL);
        const spl_result *result = plan_between(planner, start, goal, 3);
        if (result->status == SPL_OK) {
            expect_passes(planner, result, &pose, 1);
            least = fmin(least, result->cost);
        }
    }
    return least;
}

Test(via, the_heading_suits_the_whole_path) {
    static const char *const models[] = {"dubins", "reeds_shepp",
                                         "reeds_shepp, reverse_cost: 2, cusp_cost: 1"};
    for (uint64_t seed = 1; seed <= seed_count(6); seed++) {
        test_random random = {seed};
        const oracle_world shapes = oracle_random_world(&random, 6, 14, false);
        double points[3][3];
        for (size_t i = 0; i < 3; i++) {
            oracle_random_point(&random, &shapes, 0.6, false, points[i]);
            points[i][2] = test_uniform(&random, -3, 3);
        }
        spl_world *world = test_world("model: {plugin: %s, turning_radius: 0.6}\n" PATIENT "%s",
                                      models[seed % 3], oracle_yaml(&shapes));
        spl_planner *planner = planner_in(world);
        const double least = least_by_any_heading(planner, points[0], points[1], points[2]);
        const spl_via position = {points[1], 2};
        spl_planner_set_via(planner, &position, 1, NULL);
        const spl_result *result = spl_planner_plan(planner);
        if (least < INFINITY) {
            expect_passes(planner, result, &position, 1);
            cr_expect_leq(result->cost, 1.01 * least, "seed %lu: %g against %g",
                          (unsigned long)seed, result->cost, least);
            cr_expect_leq(result->lower_bound, least);
        }
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}

/* The shortest way there ends facing the wall, from which this car could not go on. */
Test(via, a_heading_that_is_a_dead_end_is_given_up) {
    spl_world *world = test_world("model: {plugin: dubins}\n" PATIENT
                                  "sensor: {plugin: line_intersection, boxes: [[4, -9, 6, 9]]}\n"
                                  "via: [[3.9, 0]]\nstart: [-5, 0, 0]\ngoal: [10, 0]");
    spl_planner *planner = planner_in(world);
    expect_passes(planner, spl_planner_plan(planner), spl_world_describe(world)->via, 1);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(via, a_failure_names_the_point) {
    spl_world *world =
        test_world("model: {plugin: reeds_shepp}\n" PATIENT
                   "sensor: {plugin: line_intersection, boxes: [[4, -3, 6, 4]], segments: [[8, 5, "
                   "9, 5], [9, 5, 9, 6], [9, 6, 8, 5]]}\n"
                   "bounds: {min: [-9, -9], max: [19, 9]}\nstart: [0, 0, 0]\ngoal: [10, 0, 0]");
    spl_planner *planner = planner_in(world);
    const struct {
        double at[2];
        spl_status status;
        const char *words;
    } faults[] = {{{5, 0}, SPL_GOAL_BLOCKED, "at via point 2, the robot is in an obstacle"},
                  {{50, 0}, SPL_GOAL_OUTSIDE, "via point 2 is outside the bounds"},
                  {{8.8, 5.2}, SPL_NO_PATH, "no path joins via point 1 to via point 2"}};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        spl_planner_set_via(planner, (const spl_via[]){{AT(1, 1), 2}, {faults[i].at, 2}}, 2, NULL);
        const spl_result *result = spl_planner_plan(planner);
        cr_expect(result->status == faults[i].status && strstr(result->message, faults[i].words),
                  "%s", result->message);
    }
    spl_error error;
    spl_planner_set_via(planner, &(spl_via){AT(1), 1}, 1, &error);
    test_expect_error(error, SPL_BAD_INPUT, "via point 1: reeds_shepp needs 3 numbers");
    test_expect_error(test_refusal("model: {plugin: dubins}\n" BOX "via: [4, 2]"), SPL_BAD_INPUT,
                      "via: [[4, 2]]");
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}
