/* Discs and cars on cell maps, where a car's search is led by a disc's. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define PI 3.14159265358979323846
#define SIDE 400
#define RADIUS 4.4

static bool cells[SIDE][SIDE];

static void paint_box(int left, int top, int right, int bottom, bool is_blocked) {
    for (int y = top; y < bottom; y++) {
        for (int x = left; x < right; x++) {
            cells[y][x] = is_blocked;
        }
    }
}

/* Nine discs, whose outlines are many small steps. The map's rim stays free. */
static void paint_discs(test_random *random) {
    paint_box(0, 0, SIDE, SIDE, false);
    for (int i = 0; i < 9; i++) {
        const int row = i / 3;
        const double cx = 100 * (1 + i % 3) + test_uniform(random, -8, 8);
        const double cy = 100 * (1 + row) + test_uniform(random, -8, 8);
        const double radius = test_uniform(random, 20, 34);
        for (int y = 0; y < SIDE; y++) {
            for (int x = 0; x < SIDE; x++) {
                cells[y][x] |= hypot(x - cx, y - cy) < radius;
            }
        }
    }
}

static spl_world *cell_world(const char *model, const char *robot, const char *searcher) {
    static char rows[SIDE * (SIDE + 1) + 1];
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            rows[y * (SIDE + 1) + x] = cells[y][x] ? '@' : '.';
        }
        rows[y * (SIDE + 1) + SIDE] = '\n';
    }
    const char *map =
        test_write("cells.map", "type octile\nheight %d\nwidth %d\nmap\n%s", SIDE, SIDE, rows);
    return test_world("model: {plugin: %s}\nrobot: {%s}\nsearcher: {plugin: %s}\n"
                      "sensor: {plugin: grid, map: '%s'}\nplanner: {time_limit: 1000}",
                      model, robot, searcher, map);
}

/* From a point to the nearest blocked cell, if that is within a few cells. */
static double clearance(const double *point) {
    double least = INFINITY;
    for (int y = (int)fmax(point[1] - 8, 0); y < fmin(point[1] + 8, SIDE); y++) {
        for (int x = (int)fmax(point[0] - 8, 0); x < fmin(point[0] + 8, SIDE); x++) {
            if (cells[y][x]) {
                least = fmin(least, hypot(fmax(fabs(point[0] - x - 0.5) - 0.5, 0),
                                          fmax(fabs(point[1] - y - 0.5) - 0.5, 0)));
            }
        }
    }
    return least;
}

/* Infinite if there is no path. The path must keep `min_clearance` from every cell. */
static double cost_in(spl_world *world, const double *start, const double *goal,
                      double min_clearance) {
    const size_t size = spl_world_describe(world)->state_size;
    spl_planner *planner = planner_in(world);
    spl_planner_set_step(planner, 0.5, NULL);
    const spl_result *result = plan_between(planner, start, goal, size);
    cr_assert(result->status == SPL_OK || result->status == SPL_NO_PATH, "%s", result->message);
    double least = INFINITY;
    for (size_t i = 0; i < result->state_count; i++) {
        least = fmin(least, clearance(&result->states[i * size]));
    }
    cr_assert_geq(least, min_clearance);
    const double cost = result->status == SPL_OK ? result->cost : INFINITY;
    spl_planner_destroy(planner);
    return cost;
}

static double cost_once(const char *model, const char *robot, const double *start,
                        const double *goal, double min_clearance) {
    spl_world *world = cell_world(model, robot, "dstar_lite");
    const double cost = cost_in(world, start, goal, min_clearance);
    spl_world_destroy(world);
    return cost;
}

static void cross_the_map(test_random *random, double *start, double *goal) {
    start[0] = 20;
    goal[0] = SIDE - 20;
    start[1] = test_uniform(random, 20, SIDE - 20);
    goal[1] = test_uniform(random, 20, SIDE - 20);
    start[2] = goal[2] = atan2(goal[1] - start[1], goal[0] - start[0]);
}

Test(clutter, a_disc_finds_the_same_length_both_ways_around_stepped_curves) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        test_random random = {seed};
        paint_discs(&random);
        spl_world *world = cell_world("holonomic2d", "radius: 4.4", "astar");
        for (int query = 0; query < 100; query++) {
            double ends[2][3];
            cross_the_map(&random, ends[0], ends[1]);
            const double there = cost_in(world, ends[0], ends[1], RADIUS);
            const double back = cost_in(world, ends[1], ends[0], RADIUS);
            cr_assert_float_eq(there, back, 1e-4 * there, "seed %d, query %d", (int)seed, query);
        }
        spl_world_destroy(world);
    }
}

/* The curves are wider than the car's turn, and its ends face along the way, so it loses next to
 * nothing on the disc. One loop would cost an eighth more. */
Test(clutter, a_car_follows_stepped_curves_without_looping) {
    const char *const cars[] = {"dubins, turning_radius: 8", "reeds_shepp, turning_radius: 8"};
    const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};
    for (uint64_t seed = 0; seed < 6; seed++) {
        test_random random = {seed};
        paint_discs(&random);
        spl_world *disc = cell_world("holonomic2d", "radius: 4.4", "astar");
        spl_world *car = cell_world(cars[seed % 2], "radius: 4.4", searchers[seed % 3]);
        for (int query = 0; query < 8; query++) {
            double ends[2][3];
            cross_the_map(&random, ends[0], ends[1]);
            const double ratio =
                cost_in(car, ends[0], ends[1], RADIUS) / cost_in(disc, ends[0], ends[1], RADIUS);
            cr_assert(ratio > 0.9995 && ratio < 1.003, "seed %d, query %d: %g", (int)seed, query,
                      ratio);
        }
        spl_world_destroy(disc);
        spl_world_destroy(car);
    }
}

/* A thick wall with a dog-leg through it, 10 wide, and an open gate far to one side. */
static void paint_dog_leg(void) {
    paint_box(180, 0, 220, SIDE, true);
    paint_box(180, 90, 205, 100, false);
    paint_box(195, 90, 205, 130, false);
    paint_box(195, 120, 220, 130, false);
    paint_box(180, 340, 220, 380, false);
}

Test(clutter, a_car_takes_another_way_where_only_the_disc_gets_through) {
    const double start[] = {100, 100, 0};
    const double goal[] = {300, 120, 0};
    paint_dog_leg();
    cr_assert_lt(cost_once("holonomic2d", "radius: 4.4", start, goal, RADIUS), 250);
    paint_box(180, 0, 220, 300, true);
    const double by_gate = cost_once("holonomic2d", "radius: 4.4", start, goal, RADIUS);
    paint_dog_leg();
    const double cost = cost_once("dubins, turning_radius: 12", "radius: 4.4", start, goal, RADIUS);
    cr_assert(cost > by_gate && cost < by_gate + 2 * 12, "%g, against %g", cost, by_gate);
}

Test(clutter, a_car_that_faces_a_wall_is_boxed_in_unless_it_reverses) {
    const double start[] = {172, 200, 0};
    const double goal[] = {40, 200, PI};
    paint_box(180, 0, 220, SIDE, true);
    cr_assert(isinf(cost_once("dubins, turning_radius: 8", "radius: 4.4", start, goal, 0)));
    cr_assert_lt(cost_once("reeds_shepp, turning_radius: 8", "radius: 4.4", start, goal, RADIUS),
                 132 + PI * 8);
}

/* Its reference point is on its back edge, so a disc about that would slip through the slit. */
Test(clutter, a_footprint_is_led_past_a_slit_and_through_a_door_that_just_fits) {
    paint_box(198, 0, 202, SIDE, true);
    paint_box(198, 97, 202, 104, false);
    paint_box(198, 295, 202, 304, false);
    const double cost = cost_once("reeds_shepp, turning_radius: 10",
                                  "footprint: [[0, 4], [0, -4], [14, -4], [14, 4]]",
                                  (const double[]){100, 100, 0}, (const double[]){300, 100, 0}, 0);
    const double by_door = 2 * hypot(98, 199) + 4;
    cr_assert(cost > by_door && cost < by_door + 40, "%g, against %g", cost, by_door);
}

/* The straight line says little of this way, so an unweighted search tries nearly every pose. It
 * must leave each aisle, and pass below the pallet. */
Test(clutter, a_forklift_changes_aisles_with_little_memory) {
    spl_world *world = test_world(
        "model: {plugin: reeds_shepp, turning_radius: 1.6}\n"
        "sensor: {plugin: line_intersection, boxes: [[1, 4, 2, 9], [4, 4, 5, 9], [7, 4, 8, 9],\n"
        "  [10, 4, 11, 9], [13, 4, 14, 9], [8.4, 2.2, 9.6, 3.2]]}\n"
        "robot: {footprint: [[1.5, 0.5], [-0.4, 0.5], [-0.4, -0.5], [1.5, -0.5]]}\n"
        "bounds: {min: [0, 0], max: [18, 9]}\nplanner: {time_limit: 1000}");
    spl_planner *planner = planner_in(world);
    const spl_result *result = plan_between(planner, (const double[]){3, 6.5, PI / 2},
                                            (const double[]){12, 6.5, PI / 2}, 3);
    cr_assert_eq(result->status, SPL_OK, "%s", result->message);
    cr_assert(result->cost > 2 * 2.5 + 9 && result->cost < 2 * 5 + 9, "%g", result->cost);
    cr_assert_lt(result->stats.memory, 100 << 20);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

/* The start is in a pen among posts, so the search from the goal is long, and the disc ends it. */
Test(clutter, a_search_that_the_disc_has_ended_says_nothing_of_the_next_query) {
    const char *posts = "";
    for (int i = 0; i < 24; i++) {
        const int row = i / 6;
        posts = test_format("%s[%d, %d, %d, %d], ", posts, 12 + 3 * (i % 6), 3 * row - 5,
                            13 + 3 * (i % 6), 3 * row - 4);
    }
    spl_world *world =
        test_world("model: {plugin: dubins}\nplanner: {refine: false, time_limit: 1000}\n"
                   "sensor: {plugin: line_intersection, boxes: [%s[-6, -6, 6, -5], [-6, 5, 6, 6],\n"
                   "  [-6, -6, -5, 6], [5, -6, 6, -2], [5, 2, 6, 6]]}",
                   posts);
    const double start[] = {0, 0, 0};
    const double goal[] = {33, 7.3, 1};
    const spl_shape gate = {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{5, -2}, {6, 2}}};
    spl_planner *planner = planner_in(world);
    spl_planner *fresh = planner_in(world);
    uint32_t id = 0;
    cr_assert_eq(spl_planner_add_obstacle(planner, &gate, &id, NULL), SPL_OK);
    cr_assert_eq(plan_between(planner, start, goal, 3)->status, SPL_NO_PATH);
    cr_assert_eq(spl_planner_remove_obstacle(planner, id, NULL), SPL_OK);
    const spl_result *again = plan_between(planner, start, goal, 3);
    const spl_result *first = plan_between(fresh, start, goal, 3);
    cr_assert(again->status == SPL_OK && first->status == SPL_OK);
    cr_assert_float_eq(again->cost, first->cost, 1e-9, "%g, against %g", again->cost, first->cost);
    spl_planner_destroy(fresh);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}
