/* Where the disc's failure is no proof, and where the robot can only follow its bends. */
#include "core/geometry/vector.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <sparseplan/inspect.h>

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

/* Gives the cost of the world's own query, which must be solved, and destroys the world. */
static double solved_cost(spl_world *world) {
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert_eq(result->status, SPL_OK, "%s", result->message);
    spl_path_report report;
    cr_assert_eq(spl_planner_check(planner, result->states, result->state_count, &report, NULL),
                 SPL_OK);
    cr_expect_eq(report.fault, SPL_FAULT_NONE);
    const double cost = result->cost;
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return cost;
}

/* The polygons round circles this large stand out by more than the 5 cm that there is to spare. The
 * gap is turned, so that it lies between two of their normals. */
Test(relaxation, passes_a_gap_that_its_polygons_close) {
    const double angle = SPL_PI / 96;
    const double x = cos(angle);
    const double y = sin(angle);
    const double centre = 200.225;
    spl_world *world = test_world(
        "{model: {plugin: reeds_shepp}, planner: {graph: primitives, time_limit: 1000},"
        " robot: {radius: 0.2}, bounds: {min: [-40, -20], max: [40, 20]},"
        " sensor: {plugin: line_intersection, circles: [[%.17g, %.17g, 200], [%.17g, %.17g, 200]]},"
        " start: [%.17g, %.17g, 0], goal: [%.17g, %.17g, 0]}",
        -y * centre, x * centre, y * centre, -x * centre, -30 * x, -30 * y + 1, 30 * x, 30 * y + 1);
    const double cost = solved_cost(world);
    cr_expect_float_eq(cost, 60, 0.5);
}

/* Facing +x at the goal, the body would be in a room whose door is too narrow for it. */
Test(relaxation, leaves_the_heading_free_for_a_body_ahead_of_its_reference_point) {
    spl_world *world = test_world(
        "{model: {plugin: reeds_shepp}, planner: {graph: primitives, time_limit: 1000},"
        " robot: {footprint: [[1, 0.3], [0.5, 0.3], [0.5, -0.3], [1, -0.3]]},"
        " sensor: {plugin: line_intersection, boxes: [[0, -3, 0.2, -0.1], [0, 0.1, 0.2, 3],"
        " [0, 2.8, 6, 3], [0, -3, 6, -2.8], [5.8, -3, 6, 3]]},"
        " start: [-10, 0, 0], goal: [-0.1, 1.5]}");
    const double cost = solved_cost(world);
    cr_expect_lt(cost, hypot(9.9, 1.5) + SPL_PI);
}

/* Its corners slow it down, but it does not stop at each. */
Test(relaxation, takes_the_double_integrator_across_a_map) {
    static const char config[] =
        "{model: {plugin: double_integrator}, robot: {radius: 0.25}, planner: {time_limit: 1000},"
        " sensor: %s, start: [1.3, 1.3, 0, 0], goal: [20.1, 12.8, 0, 0]}";
    char map[4096];
    snprintf(map, sizeof map, "{plugin: grid, map: '%s'}", test_source("configs/office-map.yaml"));
    const double in_the_open = solved_cost(test_world(config, "{plugin: line_intersection}"));
    const double cost = solved_cost(test_world(config, map));
    cr_expect(cost > in_the_open && cost < 2 * in_the_open, "%g, against %g", cost, in_the_open);
}
