/* The fixed_wing example: curved motions in space. */
#include "tests/geometry/oracle.h"
#include "tests/paper/problems.h"

#define PI 3.14159265358979323846
#define CLIMB 0.4
#define AIRCRAFT "model: {plugin: fixed_wing, turning_radius: 1, climb_angle: 0.4}\n"

/* Judges each step of a path that has a state at least every centimetre. */
static void expect_flyable(const spl_result *result, const spl_box *boxes, size_t count,
                           double radius) {
    double length = 0;
    for (const double *a = result->states; a + 4 < result->states + 4 * result->state_count;
         a += 4) {
        const double *b = a + 4;
        const double turn = remainder(b[3] - a[3], 2 * PI);
        const double run = hypot(b[0] - a[0], b[1] - a[1]);
        const double mean = a[3] + turn / 2;
        cr_assert_lt(hypot(b[0] - a[0] - run * cos(mean), b[1] - a[1] - run * sin(mean)), 1e-6);
        cr_assert_leq(fabs(turn), 1.0001 * run + 1e-6);
        cr_assert_leq(fabs(b[2] - a[2]), 1.0001 * run * tan(CLIMB) + 1e-6);
        length += hypot(run, b[2] - a[2]);
        const spl_piece still = {.from = {b[0], b[1], b[2]}, .to = {b[0], b[1], b[2]}};
        for (size_t i = 0; i < count; i++) {
            cr_assert_gt(oracle_gap_at(&(spl_body){.radius = radius}, &still, 0,
                                       &(oracle_solid){.cuboid = boxes[i]})
                             .size,
                         0);
        }
    }
    cr_expect(costs_agree(length, result->cost, 1e-4));
}

/* Among boxes on whole numbers, which any sensor can hold exactly. */
static double fly(const char *sensor, const spl_box *boxes, size_t count, double radius,
                  const char *rest) {
    const char *list = "";
    for (const spl_box *box = boxes; box < boxes + count; box++) {
        list = test_format("%s[%g, %g, %g, %g, %g, %g], ", list, box->min[0], box->min[1],
                           box->min[2], box->max[0], box->max[1], box->max[2]);
    }
    spl_world *world =
        test_world(AIRCRAFT "sensor: {plugin: %s, boxes: [%s]}\nrobot: {radius: %g}\n"
                            "bounds: {min: [-4, -4, 0], max: [20, 16, 10]}\n%s",
                   sensor, list, radius, rest);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    spl_planner_set_time_limit(planner, INFINITY, NULL);
    spl_planner_set_step(planner, 0.01, NULL);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert_eq(result->status, SPL_OK, "%s: %s", list, result->message);
    expect_flyable(result, boxes, count, radius);
    const double cost = result->cost;
    double *rounded = calloc(4 * result->state_count, sizeof *rounded);
    cr_assert_not_null(rounded);
    for (size_t i = 0; i < 4 * result->state_count; i++) {
        rounded[i] = round(result->states[i] * 1e6) / 1e6;
    }
    spl_path_report report;
    cr_assert_eq(spl_planner_check(planner, rounded, result->state_count, &report, NULL), SPL_OK);
    cr_expect(report.fault == SPL_FAULT_NONE && costs_agree(report.cost, cost, 1e-3),
              "fault %d at step %zu, cost %g", report.fault, report.step, report.cost);
    free(rounded);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return cost;
}

Test(flying, a_steep_climb_takes_circles) {
    const double cost = fly("line_intersection", (spl_box[]){{{15, 12, 0}, {16, 13, 1}}}, 1, 0,
                            "start: [0, 0, 1, 0]\ngoal: [2, 0, 8, 0]");
    cr_expect_float_eq(cost, 7 / sin(CLIMB), 1e-6);
}

/* A point's way is 2 sqrt(7^2 + 2^2) + 2 over the wall, and the aircraft can follow it. */
Test(flying, it_climbs_over_a_wall_as_a_point_would) {
    static const char *const graphs[] = {"sparse", "primitives", "subproblems"};
    for (size_t i = 0; i < COUNT_OF(graphs); i++) {
        const double cost =
            fly("line_intersection", (spl_box[]){{{7, -5, -1}, {9, 17, 3}}}, 1, 0,
                test_format("start: [0, 6, 1, 0]\ngoal: [16, 6, 1, 0]\nplanner: {graph: %s}",
                            graphs[i]));
        cr_expect(costs_agree(cost, 2 * sqrt(53) + 2, 0.005), "%s: %g", graphs[i], cost);
    }
}

/* Neither wall can be passed without circling first. */
Test(flying, it_circles_to_get_over_one_wall_and_under_the_next) {
    const spl_box walls[] = {{{2, -5, -1}, {3, 17, 6}}, {{8, -5, 3}, {9, 17, 11}}};
    const double least = (5 + 3 + 4) / sin(CLIMB);
    for (int i = 0; i < 2; i++) {
        const double cost = fly("line_intersection", walls, 2, 0,
                                test_format("start: [-1, 6, 1, 0]\ngoal: [16, 6, 7, 0]\nplanner: "
                                            "{memory_limit: 256, graph: %s}",
                                            i ? "primitives" : "sparse"));
        cr_expect(cost > least && cost < 1.15 * least, "%g, against %g", cost, least);
    }
}

Test(flying, it_pays_about_the_same_among_boxes_and_among_voxels) {
    enum { BOXES = 8 };
    test_random random = {5};
    for (int i = 0; i < 12; i++) {
        spl_box boxes[BOXES];
        for (spl_box *box = boxes; box < boxes + BOXES; box++) {
            *box = (spl_box){{test_integer(&random, 3, 11), test_integer(&random, 0, 10),
                              test_integer(&random, 0, 3)},
                             {0}};
            for (size_t axis = 0; axis < 3; axis++) {
                box->max[axis] = box->min[axis] + test_integer(&random, 1, axis == 0 ? 2 : 6);
            }
        }
        const char *rest =
            test_format("start: [0, 5, 2, %g]\ngoal: [16, 7, %g, %g]\nsearcher: {plugin: %s}",
                        test_uniform(&random, -3, 3), test_uniform(&random, 1, 9),
                        test_uniform(&random, -3, 3), SEARCHERS[i % 3]);
        const double radius = i % 2 * 0.3;
        const double cost = fly("line_intersection", boxes, BOXES, radius, rest);
        if (strstr(getenv("SPARSEPLAN_PLUGINS") ? getenv("SPARSEPLAN_PLUGINS") : "", "octomap")) {
            const double voxels = fly("octomap, resolution: 0.5", boxes, BOXES, radius, rest);
            cr_expect(costs_agree(cost, voxels, 0.02), "case %d: %g, against %g", i, voxels, cost);
        }
    }
}
