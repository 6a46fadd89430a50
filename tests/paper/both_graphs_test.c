/* What the paper's two graphs must both do: serve every plugin, give up promptly, heed the limits,
 * and count the area that they sense. */
#include "tests/paper/problems.h"

#include <string.h>

#define WALL "sensor: {plugin: line_intersection, boxes: [[3.1, -1.1, 3.9, 1.3]]}\n"

/* A `planner` section that is still open. */
static const char *const GRAPHS[] = {
    "planner: {graph: subproblems, refine: false",
    "planner: {graph: lattice, lattice: {spacing: 0.5, connectivity: 2}",
};

/* No sampled path beats the default's by more than that is off the optimum. */
static void expect_near_default(const char *problem, double allowance) {
    const answer best = plan("%s", problem);
    cr_assert_eq(best.status, SPL_OK, "%s", problem);
    for (size_t i = 0; i < COUNT_OF(GRAPHS) * COUNT_OF(SEARCHERS); i++) {
        const answer found =
            plan("%s}\nsearcher: {plugin: %s}\n%s", GRAPHS[i % 2], SEARCHERS[i / 2], problem);
        cr_expect(found.cost >= 0.99 * best.cost && found.cost <= allowance * best.cost,
                  "%s, %s: %s at %f, against %f in\n%s", GRAPHS[i % 2], SEARCHERS[i / 2],
                  spl_status_name(found.status), found.cost, best.cost, problem);
    }
}

Test(both_graphs, serve_every_model_and_searcher) {
    expect_near_default(WALL "model: {plugin: holonomic2d}\nstart: [0, 0]\ngoal: [7, 0.2]", 1.1);
    expect_near_default(WALL "model: {plugin: dubins}\nstart: [0, 0, 0]\ngoal: [7, 0.2, 1]", 1.15);
    expect_near_default(WALL "model: {plugin: reeds_shepp}\nstart: [0, 0, 3]\ngoal: [7, 0, 0]",
                        1.15);
    expect_near_default(WALL "model: {plugin: double_integrator}\n"
                             "start: [0, 0, 0, 0]\ngoal: [7, 0, 0, 0]",
                        2);
    expect_near_default(
        "sensor: {plugin: line_intersection, boxes: [[2.1, -1.1, -1.2, 2.9, 1.3, 1.4]]}\n"
        "model: {plugin: holonomic3d}\nstart: [0, 0, 0]\ngoal: [5, 0, 0.1]",
        1.15);
}

Test(both_graphs, serve_bodies_bounds_and_goals_without_a_heading) {
    expect_near_default(WALL "model: {plugin: holonomic2d}\nrobot: {radius: 0.3}\n"
                             "bounds: {min: [0, -1.2], max: [7, 3]}\nstart: [0, 0]\ngoal: [7, 0]",
                        1.1);
    expect_near_default(WALL "model: {plugin: dubins}\nbounds: {min: [-1, -1], max: [8, 2.2]}\n"
                             "start: [0, 0, 0]\ngoal: [7, 0.2]",
                        1.1);
    expect_near_default(WALL
                        "model: {plugin: dubins}\nstart: [0, 0, 0]\ngoal: [7, 0, 0]\n"
                        "robot: {footprint: [[-0.2, -0.2], [0.6, -0.2], [0.6, 0.2], [-0.2, 0.2]]}",
                        1.15);
}

Test(both_graphs, serve_a_sensor_of_cells) {
    const char *map = test_write("room.map", "type octile\nheight 5\nwidth 8\nmap\n"
                                             "..@.....\n..@..@..\n..@..@..\n.....@..\n.....@..\n");
    expect_near_default(
        test_format("model: {plugin: holonomic2d}\nsensor: {plugin: grid, map: '%s'}\n"
                    "start: [0.5, 0.5]\ngoal: [7.5, 4.5]",
                    map),
        1.25);
}

Test(both_graphs, serve_a_car_among_cells) {
    const char *map = test_write("yard.map", "type octile\nheight 5\nwidth 9\nmap\n.........\n"
                                             ".........\n....@....\n....@....\n.........\n");
    for (int i = 0; i < 2; i++) {
        expect_near_default(test_format("model: {plugin: %s}\nsensor: {plugin: grid, map: '%s'}\n"
                                        "start: [0.5, 2.5, 0]\ngoal: [8.5, 2.5, 0]",
                                        i ? "dubins" : "reeds_shepp", map),
                            1.1);
    }
}

#define FLIGHT                                                                                     \
    "model: {plugin: holonomic3d}\nbounds: {min: [-2, -2, 0], max: [2, 2, 4]}\n"                   \
    "start: [0, 0, 0.5]\ngoal: [0, 0, 3.5]\n"

/* The camera sees a wall that is a metre square, two metres ahead. */
Test(both_graphs, serve_depth_images) {
    char image[13 + 2 * 8 * 8] = "P5 8 8 65535\n";
    memset(&image[13], 8, sizeof image - 13);
    const char *problem = test_format(
        FLIGHT "sensor: {plugin: depth, resolution: 0.25, depth_scale: 0.001, intrinsics: [16, 16, "
               "3.5, 3.5], frames: [{image: '%s', pose: [0, 0, 0, 0, 0, 0, 1]}]}",
        test_write_bytes("wall.pgm", image, sizeof image));
    cr_expect_gt(plan("%s", problem).cost, 3.1);
    expect_near_default(problem, 1.2);
}

#ifdef HAVE_OCTOMAP
Test(both_graphs, serve_an_octomap) {
    const char *problem = FLIGHT
        "sensor: {plugin: octomap, resolution: 0.1, boxes: [[-0.7, -0.6, 1.6, 0.8, 0.9, 2.4]]}";
    cr_expect_gt(plan("%s", problem).cost, 3.1);
    expect_near_default(problem, 1.2);
}
#endif

/* Filling the region that the far segment spans would take millions of nodes. */
Test(both_graphs, give_up_soon_on_an_end_that_is_boxed_in) {
    static const char *const queries[] = {
        "model: {plugin: holonomic2d}\nstart: [0, 0]\ngoal: [9, 0]",
        "model: {plugin: holonomic2d}\nstart: [9, 0]\ngoal: [0, 0]",
        "model: {plugin: dubins}\nstart: [0, 0, 0]\ngoal: [9, 0, 0]",
        "model: {plugin: dubins}\nstart: [9, 0, 0]\ngoal: [0, 0]",
    };
    for (size_t i = 0; i < COUNT_OF(queries) * COUNT_OF(GRAPHS) * 2; i++) {
        const answer found =
            plan("%s, time_limit: 1000}\nsearcher: {plugin: %s}\n%s\n"
                 "sensor: {plugin: line_intersection, segments: [[-0.7, -0.7, 0.7, -0.7], "
                 "[0.7, -0.7, 0.7, 0.7], [0.7, 0.7, -0.7, 0.7], [-0.7, 0.7, -0.7, -0.7], "
                 "[900, 900, 901, 900]]}",
                 GRAPHS[i % 2], SEARCHERS[i / 2 % 2 + 1], queries[i / 4]);
        cr_expect(found.status == SPL_NO_PATH && found.stats.nodes < 100000,
                  "%s, %s: %s after %d nodes", GRAPHS[i % 2], queries[i / 4],
                  spl_status_name(found.status), (int)found.stats.nodes);
    }
}

Test(both_graphs, heed_the_limits) {
    const char *problem = test_format("model: {plugin: dubins, headings: 90}\nstart: [-2, -1, 0]\n"
                                      "goal: [14, 13, 1.5]\n%s",
                                      random_segments(1, 60));
    for (size_t i = 0; i < COUNT_OF(GRAPHS); i++) {
        cr_expect_eq(plan("%s, time_limit: 0.001}\n%s", GRAPHS[i], problem).status, SPL_TIME_LIMIT);
        const answer starved = plan("%s, memory_limit: 0.25}\n%s", GRAPHS[i], problem);
        cr_expect_eq(starved.status, SPL_MEMORY_LIMIT);
        cr_expect_leq(starved.stats.memory, 1 << 18);
    }
}

Test(area_sensed, is_the_cells_that_the_sensor_moved_through) {
    static const char *const graphs[] = {"sparse", "subproblems", "lattice"};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        const char *common = test_format(
            "planner: {graph: %s, sensing: path, sensed_cell: 0.2, "
            "lattice: {spacing: 0.5, connectivity: 0}}\n"
            "model: {plugin: holonomic2d}\nbounds: {min: [0.5, 0.5], max: [10.5, 0.5]}\n"
            "start: [0.5, 0.5]\ngoal: [10.5, 0.5]\n",
            graphs[i]);
        /* From the third cell to the fifty-third. */
        const answer clear = plan("%ssensor: {plugin: line_intersection}", common);
        cr_expect_eq(clear.stats.area_sensed, 51, "%s: %d", graphs[i],
                     (int)clear.stats.area_sensed);
        /* To the twenty-second, where the wall is, and the goal's own. */
        const answer walled =
            plan("%ssensor: {plugin: line_intersection, segments: [[4.3, 0, 4.3, 1]]}", common);
        cr_expect_eq(walled.status, SPL_NO_PATH);
        cr_expect_eq(walled.stats.area_sensed, 21, "%s: %d", graphs[i],
                     (int)walled.stats.area_sensed);
    }
}
