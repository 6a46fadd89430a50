/* The core's own keys, and how the parts of a world must fit together. */
#include "tests/host/probe.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

Test(world, has_defaults) {
    spl_world *world = test_world(POINT EMPTY_WORLD);
    const spl_world_info *info = spl_world_describe(world);
    cr_expect_str_eq(info->searcher, "dstar_lite");
    cr_expect(!info->start && !info->goal && !info->bounded && info->body.reach == 0);
    cr_expect_eq(info->bounds.max[0], INFINITY);
    const spl_options *options = &world->options;
    cr_expect(options->graph == SPL_GRAPH_SPARSE && options->sensing == SPL_SENSING_AUTO);
    cr_expect(options->refine && options->weight == 1 && options->time_limit == 10);
    cr_expect(options->goal_tolerance == 0 && options->sensed_cell == 0);
    cr_expect(options->lattice_spacing == 0.25 && options->lattice_connectivity == 4);
    spl_world_destroy(world);
}

Test(world, takes_every_key) {
    spl_world *world = test_world(
        "x-corner: &corner [30, 20]\n" CAR EMPTY_WORLD "searcher: {plugin: astar}\n"
        "robot: {radius: 0.2}\nbounds: {min: [-1, -2], max: *corner}\nstart: [1, 2, 3]\n"
        "goal: [4, 5]\nplanner: {graph: lattice, sensing: path, refine: false, weight: 1.5,\n"
        "  time_limit: 2, memory_limit: 0.5, goal_tolerance: 3, sensed_cell: 0.2,\n"
        "  lattice: {spacing: 1, connectivity: 0}}\n");
    const spl_world_info *info = spl_world_describe(world);
    cr_expect(info->has_heading && info->state_size == 3 && info->dimensions == 2);
    cr_expect(info->body.radius == 0.2 && info->body.reach == 0.2);
    cr_expect(info->bounded && info->bounds.min[1] == -2 && info->bounds.max[0] == 30);
    cr_expect(info->start[2] == 3 && info->goal[1] == 5 && info->goal_size == 2);
    const spl_options *options = &world->options;
    cr_expect(options->graph == SPL_GRAPH_LATTICE && options->sensing == SPL_SENSING_PATH);
    cr_expect(!options->refine && options->weight == 1.5 && options->time_limit == 2);
    cr_expect(options->memory_limit == 524288 && options->goal_tolerance == 3);
    cr_expect(options->sensed_cell == 0.2 && options->lattice_spacing == 1);
    cr_expect_eq(options->lattice_connectivity, 0);
    spl_world_destroy(world);
}

Test(world, tidies_a_footprint_and_winds_it_counter_clockwise) {
    spl_world *world = test_world(CAR EMPTY_WORLD "robot: {footprint: [[0, 0], [0, 1], [0, 4],"
                                                  " [0, 4], [1, 1], [3, 0], [0, 0]]}");
    const spl_body *body = &world->info.body;
    cr_assert_eq(body->outline_count, 4);
    double twice_area = 0;
    for (size_t i = 0; i < 4; i++) {
        const double *next = body->outline[(i + 1) % 4];
        twice_area += body->outline[i][0] * next[1] - body->outline[i][1] * next[0];
    }
    cr_expect_eq(twice_area, 7);
    cr_expect(body->reach == 4 && body->radius == 0);
    spl_world_destroy(world);
}

Test(world, names_the_place_and_cause_of_a_fault) {
    const char *cases[][2] = {
        {"strat: [0, 0, 0]", "test.yaml:3:1: strat: unknown key; did you mean 'start'?"},
        {"start: [0, 0]", "test.yaml:3:8: start: the model dubins needs 3 numbers (x,y,heading)"},
        {"start: [0,5, 1,5, 0]", "decimals take a point"},
        {"start: [0, .nan, 0]", "start[1]: must be a finite number, not '.nan'"},
        {"start: [0, 1e13, 0]", "start[1]: 1e13 is beyond the limit of 1e+12"},
        {"start: 1, 2, 0", "must be a list"},
        {"goal: [1]", "3 numbers (x,y,heading) or 2 numbers (x,y) here, not 1"},
        {"bounds: {min: [0, 0]}", "bounds: the key 'max' is missing"},
        {"bounds: {min: [0, 0, 0], max: [1, 1]}", "bounds.min: the model dubins needs 2 numbers"},
        {"bounds: {min: [0, 2], max: [1, 1]}", "bounds.max[1]: 1 is below bounds.min[1]"},
        {"searcher: astar", "must be a map such as {plugin: astar}, not 'astar'"},
        {"planner: {weight: 0.5}", "planner.weight: must be at least 1"},
        {"planner: {weight: 1,5}", "write decimals with a point"},
        {"planner: {weight:2}", "put a space after the colon"},
        {"planner: {graph: grid}", "The choices are sparse, subproblems, lattice"},
        {"planner: {lattice: {spacing: 0}}", "planner.lattice.spacing: must be above 0"},
        {"robot: {radius: -0.2}", "robot.radius: must be at least 0, not -0.2"},
        {"robot: {radius: 1, footprint: [[0, 0], [1, 0], [0, 1]]}", "not both"},
        {"robot: {radius: 1, robot_radius: 2}", "robot_radius: means the same as robot.radius"},
        {"robot: {padding: -1}", "robot.padding: must be at least 0"},
        {"robot: {footprint: '[[0, 0], [1], [0, 1]]'}",
         "test.yaml:3:20: robot.footprint[1]: must be a vertex"},
        {"robot: {footprint: '[[0, 0], [1, 0]'}", "test.yaml:3:20: robot.footprint"},
        {"robot: {footprint: square}", "must be a list of vertices"},
        {"robot: {footprint: []}", "is degenerate"},
        {"robot: {footprint: [[0, 0], [1, 0]]}", "is degenerate"},
        {"robot: {footprint: [[0, 0], [0.1, 0.3], [0.3, 0.9]]}", "is degenerate"},
        {"robot: {footprint: [[0, 0], [1, 1], [1, 0], [0, 1]]}", "crosses or touches itself"},
        {"robot: {footprint: [[0, 0], [2, 0], [1, 0], [1, 1]]}", "crosses or touches itself"},
        {"robot: {footprint: [[0, 0], [2, 0], [2, 2], [1, 0], [0, 2]]}", "touches itself"},
        {"robot: {footprint: [0, 0, 1]}", "robot.footprint[0]: must be a vertex"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_expect_error(test_refusal(CAR EMPTY_WORLD "%s", cases[i][0]), SPL_BAD_INPUT,
                          cases[i][1]);
    }
}

Test(world, needs_a_model_and_a_sensor) {
    test_expect_error(test_refusal(POINT), SPL_BAD_INPUT, "the key 'sensor' is missing");
    test_expect_error(test_refusal("model: {}\n" EMPTY_WORLD), SPL_BAD_INPUT,
                      "model: the key 'plugin' is missing");
}

Test(world, refuses_a_footprint_without_a_heading) {
    test_expect_error(
        test_refusal(POINT EMPTY_WORLD "robot: {footprint: [[0, 0], [1, 0], [0, 1]]}"),
        SPL_BAD_INPUT, "the model holonomic2d has none");
}

Test(world, names_both_plugins_when_their_dimensions_differ) {
    test_expect_error(
        test_refusal(POINT "sensor: {plugin: line_intersection, boxes: [[0, 0, 0, 1, 1, 1]]}"),
        SPL_BAD_INPUT,
        "the model holonomic2d moves in 2 dimensions, but the sensor line_intersection has data in "
        "3");
}
