/* Flight: the holonomic3d model, the search in space, and the tightening of its paths. */
#include "tests/planner/oracle.h"
#include "tests/refine/cuboids.h"
#include "tests/refine/outcome.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <math.h>

#define DRONE "model: {plugin: holonomic3d}\n"
#define PI 3.14159265358979323846

static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};

static plan_outcome over_wall(const char *spacing, double radius, double unit) {
    return outcome_of(
        test_world("model: {plugin: holonomic3d, %s}\nrobot: {radius: %.17g}\n"
                   "sensor: {plugin: line_intersection, boxes: [[%g, %g, %g, %g, %g, %g]]}\n"
                   "start: [0, 0, 0]\ngoal: [%g, %g, 0]",
                   spacing, radius * unit, 3 * unit, -20 * unit, -20 * unit, 4 * unit, 20 * unit,
                   2 * unit, 7 * unit, 5 * unit));
}

/* Seen along the wall the way is a tangent, an arc, the top, and the same down. */
static double unfolded_wall(double radius) {
    const double arc = atan2(2, 3) + asin(radius / sqrt(13));
    return hypot(2 * (sqrt(13 - radius * radius) + radius * arc) + 1, 5);
}

Test(visibility3d, a_path_over_a_wall_is_straight_when_unfolded_whatever_the_spacing) {
    const char *const spacings[] = {"", "spacing: 0.25", "spacing: 3", "spacing: 13"};
    for (size_t i = 0; i < 4; i++) {
        const plan_outcome point = over_wall(spacings[i], 0, 1);
        expect_near_optimum(point.cost, unfolded_wall(0), 1e-5);
        cr_expect_eq(point.state_count, 4);
        expect_near_optimum(over_wall(spacings[i], 0.3, 1).cost, unfolded_wall(0.3), 5e-4);
        expect_near_optimum(over_wall(spacings[i], 2.9, 1).cost, unfolded_wall(2.9), 5e-4);
    }
}

Test(visibility3d, the_units_do_not_matter) {
    for (int power = -3; power <= 6; power += 3) {
        const double unit = pow(10, power);
        expect_near_optimum(over_wall("", 0, unit).cost, unit * unfolded_wall(0), 1e-4);
        expect_near_optimum(over_wall("", 0.5, unit).cost, unit * unfolded_wall(0.5), 5e-4);
    }
}

Test(visibility3d, a_far_origin_does_not_matter) {
    for (int padded = 0; padded < 2; padded++) {
        const plan_outcome found = outcome_of(
            test_world(DRONE "robot: {radius: %g}\nsensor: {plugin: line_intersection,"
                             " boxes: [[4000003, -6000020, 980, 4000004, -5999980, 1002]]}\n"
                             "start: [4000000, -6000000, 1000]\ngoal: [4000007, -5999995, 1000]",
                       0.3 * padded));
        expect_near_optimum(found.cost, unfolded_wall(0.3 * padded), padded ? 5e-4 : 1e-5);
    }
}

Test(visibility3d, a_sphere_passes_a_point_obstacle_on_a_great_circle) {
    test_random random = {1};
    for (int i = 0; i < 20; i++) {
        const double distance = i % 2 ? test_uniform(&random, 1.01, 3) : 1.00001;
        const double tilt = test_uniform(&random, 0, PI);
        const double turn = test_uniform(&random, 0, PI);
        const double x = distance * sin(tilt) * cos(turn);
        const double y = distance * sin(tilt) * sin(turn);
        const double z = distance * cos(tilt);
        const plan_outcome found = outcome_of(test_world(
            DRONE "robot: {radius: 1}\n"
                  "sensor: {plugin: line_intersection, boxes: [[0, 0, 0, 1e-6, 1e-6, 1e-6]]}\n"
                  "start: [%.17g, %.17g, %.17g]\ngoal: [%.17g, %.17g, %.17g]",
            x, y, z, -x, -y, -z));
        expect_near_optimum(found.cost, 2 * sqrt(distance * distance - 1) + 2 * asin(1 / distance),
                            5e-4);
    }
}

Test(visibility3d, a_sphere_that_starts_beside_an_edge_is_drawn_in_all_the_same) {
    const plan_outcome found = outcome_of(
        test_world(DRONE "robot: {radius: 0.1}\nstart: [-0.11, 0, -0.05]\ngoal: [20.11, 3, -0.05]\n"
                         "sensor: {plugin: line_intersection, boxes: [[0, -50, -50, 20, 50, 0]]}"));
    const double out = hypot(0.11, 0.05);
    const double arc = PI / 2 + atan2(0.05, 0.11) - acos(0.1 / out);
    const double climb = sqrt(out * out - 0.01) + 0.1 * arc;
    expect_near_optimum(found.cost, hypot(20 + 2 * climb, 3), 3e-4);
}

/* The window's middle is at y = z = 7. Its frame is made of boxes far longer than it is wide. */
static plan_outcome through_window(double width, double radius) {
    const double low = 7 - width / 2;
    const double high = 7 + width / 2;
    return outcome_of(test_world(
        DRONE
        "robot: {radius: %g}\nbounds: {min: [0, 0, 0], max: [20, 20, 20]}\n"
        "sensor: {plugin: line_intersection, boxes: [[9, -1, -1, 10, %.17g, 21],"
        " [9, %.17g, -1, 10, 21, 21], [9, -1, -1, 10, 21, %.17g], [9, -1, %.17g, 10, 21, 21]]}\n"
        "start: [2, 15, 3]\ngoal: [17, 12, 16]",
        radius, low, high, low, high));
}

Test(visibility3d, a_window_just_wide_enough_stays_open) {
    const double by_the_middle = sqrt(49 + 64 + 16) + 1 + sqrt(49 + 25 + 81);
    expect_near_optimum(through_window(1e-3, 0).cost, by_the_middle - 2e-3, 1e-4);
    expect_near_optimum(through_window(0.6001, 0.3).cost, by_the_middle, 0.01);
    cr_expect_eq(through_window(0.5999, 0.3).status, SPL_NO_PATH);
    cr_expect_eq(through_window(0, 0).status, SPL_NO_PATH);
}

/* Checks the path, and gives its cost. */
static double cost_between(spl_planner *planner, const cuboids *boxes, double radius,
                           const double *start, const double *goal) {
    const spl_result *result = plan_between(planner, start, goal, 3);
    if (result->status == SPL_NO_PATH) {
        return INFINITY;
    }
    cr_assert_eq(result->status, SPL_OK, "%s", result->message);
    cr_assert_gt(cuboids_clearance(boxes, result), radius);
    return result->cost;
}

static double fresh_cost(const cuboids *boxes, double radius, const char *settings,
                         const double *start, const double *goal) {
    spl_world *world =
        test_world(DRONE "robot: {radius: %g}\n%s%s", radius, cuboids_yaml(boxes), settings);
    spl_planner *planner = planner_in(world);
    const double cost = cost_between(planner, boxes, radius, start, goal);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return cost;
}

Test(visibility3d, among_pillars_the_path_unfolds_to_the_shortest_in_the_plane) {
    test_random random = {3};
    for (int i = 0; i < 100; i++) {
        cuboids pillars = cuboids_random(&random, 14, 12, i % 2);
        oracle_world floor = {.side = 12, .count = 14};
        for (int k = 0; k < floor.count; k++) {
            double *low = pillars.boxes[k].min;
            double *high = pillars.boxes[k].max;
            low[2] = -1;
            high[2] = 13;
            floor.shapes[k] = (oracle_shape){
                4, {{low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}}};
        }
        double start[3];
        double goal[3];
        cuboids_random_point(&random, &pillars, 0.01, start);
        cuboids_random_point(&random, &pillars, 0.01, goal);
        const double optimum = hypot(oracle_shortest(&floor, start, goal, 0), start[2] - goal[2]);
        expect_near_optimum(fresh_cost(&pillars, 0, "", start, goal), optimum * (1 - 1e-6), 1e-3);
    }
}

static void expect_alike(double cost, double other, double part) {
    cr_expect(cost == other || fabs(cost - other) <= part * other, "%.9g, against %.9g", cost,
              other);
}

Test(visibility3d, every_searcher_and_setting_gives_a_clear_path_of_much_the_same_cost) {
    test_random random = {4};
    for (int i = 0; i < 40; i++) {
        const cuboids boxes = cuboids_random(&random, 120, 10, i % 2);
        const double radius = i % 4 < 2 ? 0 : 0.2;
        double start[3];
        double goal[3];
        cuboids_random_point(&random, &boxes, radius, start);
        cuboids_random_point(&random, &boxes, radius, goal);
        const double cost = fresh_cost(&boxes, radius, "", start, goal);
        const char *other = test_format("searcher: {plugin: %s}\nplanner: {sensing: %s}",
                                        searchers[i % 3], i % 5 < 2 ? "edge" : "path");
        expect_alike(fresh_cost(&boxes, radius, other, start, goal), cost, 0.01);
        const double rough = fresh_cost(&boxes, radius, "planner: {refine: false}", start, goal);
        cr_expect_leq(cost, rough);
        cr_expect_leq(fresh_cost(&boxes, radius, "planner: {weight: 1.3}", start, goal),
                      1.3 * rough);
    }
}

static void change_at_random(test_random *random, spl_planner *planner, cuboids *boxes,
                             uint32_t *ids, size_t fixed) {
    if (boxes->count > fixed && test_integer(random, 0, 3) == 0) {
        cr_assert_eq(spl_planner_remove_obstacle(planner, ids[--boxes->count], NULL), SPL_OK);
        return;
    }
    const spl_shape shape = {.kind = SPL_SHAPE_CUBOID,
                             .bounds = cuboids_random_box(random, boxes->side, false)};
    cr_assert_eq(spl_planner_add_obstacle(planner, &shape, &ids[boxes->count], NULL), SPL_OK);
    boxes->boxes[boxes->count++] = shape.bounds;
}

/* Plans, and moves an end that is blocked until neither is. */
static void free_ends(test_random *random, spl_planner *planner, const cuboids *boxes,
                      double radius, double *start, double *goal) {
    const spl_status status = plan_between(planner, start, goal, 3)->status;
    if (status == SPL_START_BLOCKED || status == SPL_GOAL_BLOCKED) {
        cuboids_random_point(random, boxes, radius, status == SPL_START_BLOCKED ? start : goal);
        free_ends(random, planner, boxes, radius, start, goal);
    }
}

/* Takes the start a little aside, or either end anywhere, or leaves both. */
static void move_at_random(test_random *random, const cuboids *boxes, double radius, double *start,
                           double *goal) {
    const int move = test_integer(random, 0, 5);
    if (move < 2) {
        cuboids_random_point(random, boxes, radius, move ? start : goal);
    }
    for (size_t axis = 0; move >= 4 && axis < 3; axis++) {
        start[axis] += 0.05 * (test_uniform(random, 0, boxes->side) - start[axis]);
    }
}

Test(visibility3d, replanning_matches_a_fresh_plan) {
    test_random random = {5};
    for (int i = 0; i < 12; i++) {
        cuboids boxes = cuboids_random(&random, 60, 10, false);
        const double radius = i % 2 ? 0.15 : 0;
        spl_world *world = test_world(DRONE "robot: {radius: %g}\nsearcher: {plugin: %s}\n%s",
                                      radius, searchers[i % 3], cuboids_yaml(&boxes));
        spl_planner *planner = planner_in(world);
        uint32_t ids[CUBOIDS_MOST];
        double start[3] = {0.1, 0.1, 0.1};
        double goal[3] = {9.9, 9.9, 9.9};
        for (int step = 0; step < 16; step++) {
            change_at_random(&random, planner, &boxes, ids, 60);
            move_at_random(&random, &boxes, radius, start, goal);
            free_ends(&random, planner, &boxes, radius, start, goal);
            expect_alike(cost_between(planner, &boxes, radius, start, goal),
                         fresh_cost(&boxes, radius, "", start, goal), 0.01);
        }
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}

/* The first query leaves the gate's posts sampled coarsely, because it is long. */
Test(visibility3d, a_short_query_after_a_long_one_is_sampled_afresh) {
    const cuboids gate = {.side = 1000,
                          .count = 2,
                          .boxes = {{{500, 400, -1}, {500.1, 500, 1001}},
                                    {{500.3, 499.8, -1}, {500.4, 500.5, 1001}}}};
    spl_world *world = test_world(DRONE "%splanner: {refine: false}", cuboids_yaml(&gate));
    spl_planner *planner = planner_in(world);
    cost_between(planner, &gate, 0, (const double[3]){1, 499.9, 1},
                 (const double[3]){999, 499.9, 1});
    const double start[3] = {499.5, 499.7, 700};
    const double goal[3] = {501, 500, 700.5};
    expect_alike(cost_between(planner, &gate, 0, start, goal),
                 fresh_cost(&gate, 0, "", start, goal), 0.01);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}
