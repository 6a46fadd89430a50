/* Points and discs in the plane, against brute force and closed forms. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define PI 3.14159265358979323846

static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};

static spl_world *plane_world(const oracle_world *shapes, int variant, const char *more) {
    return test_world("model: {plugin: holonomic2d}\nsearcher: {plugin: %s}\n%s"
                      "planner: {sensing: %s, %s",
                      searchers[variant % 3], oracle_yaml(shapes), variant % 2 ? "path" : "edge",
                      more);
}

static void match_visibility_graph(uint64_t seed, bool whole) {
    test_random random = {seed};
    const oracle_world shapes = oracle_random_world(&random, 8 + (int)(seed % 24), 12, whole);
    spl_world *world = plane_world(&shapes, (int)seed, "}");
    spl_planner *planner = planner_in(world);
    double ends[2][2];
    for (int query = 0; query < 4; query++) {
        /* Later queries keep one end, and so the search. */
        for (int end = 0; end < 2; end++) {
            if (query == 0 || end == query % 2) {
                oracle_random_point(&random, &shapes, 1e-3, whole, ends[end]);
            }
        }
        const double best = oracle_shortest(&shapes, ends[0], ends[1], 0);
        const spl_result *result = plan_between(planner, ends[0], ends[1], 2);
        cr_assert_eq(result->status, isinf(best) ? SPL_NO_PATH : SPL_OK, "seed %d, query %d: %s",
                     (int)seed, query, spl_status_name(result->status));
        if (result->status == SPL_OK) {
            cr_assert_float_eq(result->cost, best, 1e-5, "seed %d, query %d: %.9g, not %.9g",
                               (int)seed, query, result->cost, best);
            cr_assert_gt(oracle_path_clearance(&shapes, result, 2), 0);
        }
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(visibility2d, equals_the_visibility_graph) {
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        match_visibility_graph(seed, false);
    }
}

Test(visibility2d, equals_the_visibility_graph_where_shapes_touch_and_line_up) {
    for (uint64_t seed = 0; seed < seed_count(150); seed++) {
        match_visibility_graph(seed, true);
    }
}

Test(visibility2d, keeps_a_weighted_path_within_its_factor) {
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        test_random random = {seed};
        const oracle_world shapes = oracle_random_world(&random, 24, 12, seed % 4 < 2);
        double ends[2][2];
        oracle_random_point(&random, &shapes, 1e-3, false, ends[0]);
        oracle_random_point(&random, &shapes, 1e-3, false, ends[1]);
        spl_world *world = plane_world(&shapes, (int)seed, "weight: 1.3}");
        spl_planner *planner = planner_in(world);
        const spl_result *result = plan_between(planner, ends[0], ends[1], 2);
        const double best = oracle_shortest(&shapes, ends[0], ends[1], 0);
        cr_assert_eq(result->status, isinf(best) ? SPL_NO_PATH : SPL_OK, "seed %d", (int)seed);
        cr_assert(isinf(best) || result->cost <= 1.3 * best + 1e-5, "seed %d", (int)seed);
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}

Test(visibility2d, gives_a_disc_its_clearance_and_the_cost_of_the_visibility_graph) {
    for (uint64_t seed = 0; seed < seed_count(30); seed++) {
        test_random random = {seed};
        const bool whole = seed % 4 < 2;
        const oracle_world shapes = oracle_random_world(&random, 9, 9, whole);
        const double radius = test_uniform(&random, 0.05, 0.6);
        double ends[2][2];
        oracle_random_point(&random, &shapes, radius + 1e-3, whole, ends[0]);
        oracle_random_point(&random, &shapes, radius + 1e-3, whole, ends[1]);
        spl_world *world =
            plane_world(&shapes, (int)seed, test_format("}\nrobot: {radius: %.17g}", radius));
        spl_planner *planner = planner_in(world);
        const spl_result *result = plan_between(planner, ends[0], ends[1], 2);
        const double best = oracle_shortest(&shapes, ends[0], ends[1], radius);
        cr_assert_eq(result->status, isinf(best) ? SPL_NO_PATH : SPL_OK, "seed %d", (int)seed);
        if (result->status == SPL_OK) {
            cr_assert_geq(oracle_path_clearance(&shapes, result, 2), radius, "seed %d", (int)seed);
            cr_assert_float_eq(result->cost, best, 5e-4 * best + 1e-6, "seed %d: %.9g, not %.9g",
                               (int)seed, result->cost, best);
        }
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}

static double cost_of(const char *config) {
    spl_world *world = test_world("model: {plugin: holonomic2d}\n%s", config);
    spl_planner *planner = planner_in(world);
    const spl_result *result = spl_planner_plan(planner);
    const double cost = result->status == SPL_OK ? result->cost : INFINITY;
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return cost;
}

Test(visibility2d, follows_a_circle_between_ends_that_lie_on_it) {
    for (int i = 1; i < 40; i++) {
        const double first = 0.37 * i;
        const double last = first + PI * i / 40;
        const double cost =
            cost_of(test_format("sensor: {plugin: line_intersection, circles: [[0, 0, 2]]}\n"
                                "start: [%.17g, %.17g]\ngoal: [%.17g, %.17g]",
                                2 * cos(first), 2 * sin(first), 2 * cos(last), 2 * sin(last)));
        cr_assert(cost >= 2 * (last - first) - 1e-6 && cost <= 2 * (last - first) * 1.0005,
                  "%d: %.9g, not %.9g", i, cost, 2 * (last - first));
    }
}

Test(visibility2d, goes_around_boxes_that_are_flat) {
    const char *query = "start: [-2, 0]\ngoal: [6, 0]\nsensor:\n  plugin: line_intersection\n";
    const double wall = cost_of(test_format("%s  boxes: [[2, -1, 2, 2]]", query));
    cr_expect_float_eq(wall, 2 * sqrt(17), 1e-5);
    const double dot =
        cost_of(test_format("%s  boxes: [[2, 0, 2, 0]]\nrobot: {radius: 0.5}", query));
    cr_expect_float_eq(dot, 2 * sqrt(15.75) + asin(0.125), 1e-4);
}

Test(visibility2d, keeps_a_door_open_that_is_just_wide_enough_at_any_angle) {
    for (int i = 0; i < 12; i++) {
        const double c = cos(0.131 * i);
        const double s = sin(0.131 * i);
        for (int fits = 0; fits < 2; fits++) {
            const double cost = cost_of(test_format(
                "sensor: {plugin: line_intersection, segments: [[%.17g, %.17g, %.17g, %.17g],"
                " [%.17g, %.17g, %.17g, %.17g]]}\nrobot: {radius: %s}\n"
                "start: [%.17g, %.17g]\ngoal: [%.17g, %.17g]",
                c, s, 50 * c, 50 * s, -c, -s, -50 * c, -50 * s, fits ? "0.999" : "1.0001",
                3 * (c - s), 3 * (s + c), 3 * (c + s), 3 * (s - c)));
            cr_assert(fits ? cost < 10 : cost > 90, "angle %d: %g", i, cost);
        }
    }
}

Test(visibility2d, is_as_exact_at_every_scale_and_offset) {
    const double scales[] = {1e-6, 1e-3, 1, 1e4, 1e9};
    for (size_t i = 0; i < sizeof scales / sizeof *scales; i++) {
        const double k = scales[i];
        const double x = k == 1 ? 1e10 : 0;
        const double cost = cost_of(test_format(
            "sensor: {plugin: line_intersection, boxes: [[%.17g, %.17g, %.17g, %.17g]]}\n"
            "start: [%.17g, 0]\ngoal: [%.17g, 0]",
            x + 2 * k, -2 * k, x + 3 * k, 2 * k, x, x + 5 * k));
        cr_assert_float_eq(cost / k, 1 + 4 * sqrt(2), 6e-5, "scale %g: %.9g", k, cost / k);
    }
}
