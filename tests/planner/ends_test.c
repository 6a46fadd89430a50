/* Ends on boundaries, goals that may move, and a query that another thread cancels. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>
#include <pthread.h>

typedef struct ends_answer {
    spl_status status;
    double cost;
    bool start_moved;
    bool goal_moved;
    double first[2];
    double last[2];
} ends_answer;

static ends_answer answer_to(const char *shapes, const char *more, const double start[2],
                             const double goal[2]) {
    spl_world *world = test_world(
        "model: {plugin: holonomic2d}\nsensor: {plugin: line_intersection, %s}\n%s", shapes, more);
    spl_planner *planner = planner_in(world);
    const spl_result *result = plan_between(planner, start, goal, 2);
    ends_answer kept = {result->status,     result->cost, result->start_moved,
                        result->goal_moved, {0},          {0}};
    for (size_t axis = 0; axis < 2 && result->state_count > 0; axis++) {
        kept.first[axis] = result->states[axis];
        kept.last[axis] = result->states[2 * result->state_count - 2 + axis];
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return kept;
}

static void expect_cost(const char *shapes, const char *more, const double start[2],
                        const double goal[2], double cost) {
    const ends_answer got = answer_to(shapes, more, start, goal);
    cr_assert_eq(got.status, SPL_OK, "%s: %s", shapes, spl_status_name(got.status));
    cr_expect_float_eq(got.cost, cost, 1e-5, "%s: %.9g, not %.9g", shapes, got.cost, cost);
    cr_expect(got.first[0] == start[0] && got.first[1] == start[1]);
    cr_expect(got.last[0] == goal[0] && got.last[1] == goal[1] && !got.start_moved &&
              !got.goal_moved);
}

#define AT(x, y) ((const double[2]){x, y})
#define BOX "boxes: [[0, 0, 4, 2]]"

Test(ends, leave_the_side_or_corner_of_a_solid_outward) {
    expect_cost(BOX, "", AT(1, 0), AT(1, 2), 4);
    expect_cost(BOX, "", AT(0, 0), AT(4, 2), 6);
    expect_cost(BOX, "", AT(4, 1), AT(4, 1), 0);
    expect_cost("polygons: [[[0, 0], [4, 0], [0, 3]]]", "", AT(2, 1.5), AT(0, 1), 4.5);
    expect_cost(BOX, "robot: {radius: 0.5}", AT(1, -0.5), AT(3, -0.5), 2);
}

Test(ends, leave_a_concave_corner_between_solids) {
    expect_cost("boxes: [[0, 0, 4, 2], [0, 0, 1, 6]]", "", AT(1, 2), AT(4, 6), 5);
}

Test(ends, may_lie_on_the_bounds_but_not_beyond) {
    const char *bounds = "bounds: {min: [-1, -1], max: [5, 3]}";
    expect_cost(BOX, bounds, AT(-1, -1), AT(5, -1), 6);
    cr_expect_eq(answer_to(BOX, bounds, AT(-1.001, 0), AT(5, 0)).status, SPL_START_OUTSIDE);
    cr_expect_eq(answer_to(BOX, bounds, AT(-1, 0), AT(5, 3.001)).status, SPL_GOAL_OUTSIDE);
}

Test(ends, are_blocked_within_a_solid_between_adjacent_solids_and_on_a_segment) {
    const char *const worlds[] = {"boxes: [[0, 0, 2.001, 2]]", "segments: [[2, 0, 2, 2]]",
                                  "boxes: [[0, 0, 2, 2], [2, 0, 4, 2]]"};
    for (size_t i = 0; i < sizeof worlds / sizeof *worlds; i++) {
        cr_expect_eq(answer_to(worlds[i], "", AT(2, 1), AT(9, 9)).status, SPL_START_BLOCKED);
        cr_expect_eq(answer_to(worlds[i], "", AT(9, 9), AT(2, 1)).status, SPL_GOAL_BLOCKED);
    }
}

Test(ends, a_blocked_goal_moves_to_the_nearest_free_place_within_its_tolerance) {
    for (int i = 0; i < 12; i++) {
        /* The disc is clear 2.5 from the circle's centre, and so 0.7 from the goal. */
        const double way[2] = {cos(0.53 * i), sin(0.53 * i)};
        const double goal[2] = {1.8 * way[0], 1.8 * way[1]};
        const char *more = "robot: {radius: 0.5}\nplanner: {goal_tolerance: %g}";
        const char *circle = "circles: [[0, 0, 2]]";
        const ends_answer moved = answer_to(circle, test_format(more, 0.71), AT(9, 0), goal);
        cr_assert(moved.status == SPL_OK && moved.goal_moved);
        cr_expect_float_eq(hypot(moved.last[0] - goal[0], moved.last[1] - goal[1]), 0.7, 1e-5);
        cr_expect_geq(hypot(moved.last[0], moved.last[1]), 2.5);
        cr_expect_eq(answer_to(circle, test_format(more, 0.69), AT(9, 0), goal).status,
                     SPL_GOAL_BLOCKED);
    }
}

Test(ends, tolerance_moves_neither_a_free_goal_nor_a_start_and_keeps_to_the_bounds) {
    const char *more = "planner: {goal_tolerance: 2}\nbounds: {min: [-9, 0.1], max: [9, 9]}";
    expect_cost(BOX, more, AT(8, 1), AT(4.1, 1), 3.9);
    cr_expect_eq(answer_to(BOX, more, AT(2, 1), AT(8, 1)).status, SPL_START_BLOCKED);
    const ends_answer moved = answer_to(BOX, more, AT(8, 1), AT(2, 0.5));
    cr_assert(moved.status == SPL_OK && moved.goal_moved);
    cr_expect_float_eq(moved.last[1], 2, 1e-5);
}

Test(ends, a_blocked_start_moves_to_the_nearest_free_place_within_its_tolerance) {
    const char *more = "robot: {radius: 0.3}\nplanner: {start_tolerance: %g}";
    const ends_answer moved = answer_to(BOX, test_format(more, 0.011), AT(1, 2.29), AT(1, 5));
    cr_assert(moved.status == SPL_OK && moved.start_moved && !moved.goal_moved);
    cr_expect_float_eq(moved.first[1], 2.3, 1e-5);
    cr_expect_float_eq(moved.cost, 2.7, 1e-5);
    cr_expect_eq(answer_to(BOX, test_format(more, 0.009), AT(1, 2.29), AT(1, 5)).status,
                 SPL_START_BLOCKED);
    cr_expect_eq(answer_to(BOX, test_format(more, 1.0), AT(1, 5), AT(1, 2.29)).status,
                 SPL_GOAL_BLOCKED);
    expect_cost(BOX, test_format(more, 1.0), AT(1, 2.3), AT(1, 5), 2.7);
}

Test(ends, a_start_is_not_moved_through_a_wall) {
    const char *slot = "segments: [[-9, 0, 9, 0], [-9, 0.5, 9, 0.5]]";
    cr_expect_eq(answer_to(slot, "robot: {radius: 0.3}\nplanner: {start_tolerance: 1}", AT(0, 0.25),
                           AT(0, 5))
                     .status,
                 SPL_START_BLOCKED);
}

static void *cancel(void *planner) {
    spl_planner_cancel(planner);
    return NULL;
}

/* Whenever the other thread runs, it stops one query: the one that is running, or the next. */
Test(cancelling, from_another_thread_stops_one_query_and_harms_no_other) {
    test_random random = {6};
    const oracle_world shapes = oracle_random_world(&random, 60, 27, false);
    spl_world *world = test_world("model: {plugin: holonomic2d}\n%s", oracle_yaml(&shapes));
    spl_planner *planner = planner_in(world);
    const double best = oracle_shortest(&shapes, AT(0, 0), AT(27, 20), 0);
    for (int round = 0; round < 20; round++) {
        pthread_t thread;
        cr_assert_eq(pthread_create(&thread, NULL, cancel, planner), 0);
        const spl_result *result = NULL;
        do {
            spl_planner_forget(planner, SPL_FORGET_SENSED);
            result = plan_between(planner, AT(0, 0), AT(27, 20), 2);
        } while (result->status == SPL_OK);
        cr_assert(result->status == SPL_CANCELLED && !result->final);
        cr_assert_eq(pthread_join(thread, NULL), 0);
        result = spl_planner_plan(planner);
        cr_assert_eq(result->status, SPL_OK);
        cr_assert_float_eq(result->cost, best, 1e-5);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(ends, a_heading_too_large_to_be_exact_is_refused) {
    spl_world *world = test_world("model: {plugin: dubins}\nsensor: {plugin: line_intersection}");
    spl_planner *planner = planner_in(world);
    const double near[] = {0, 0, 99999};
    const double far[] = {5, 0, 1e11};
    cr_assert_eq(plan_between(planner, near, (const double[]){5, 0, 0}, 3)->status, SPL_OK);
    cr_assert_eq(plan_between(planner, near, far, 3)->status, SPL_BAD_INPUT);
    cr_assert_eq(plan_between(planner, far, near, 3)->status, SPL_BAD_INPUT);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}
