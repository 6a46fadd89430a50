/* Worlds of many obstacles that touch, where the planner follows walls and skips what they hide. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

#define PI 3.14159265358979323846

typedef bool (*cell_test)(void *context, int x, int y);

/* A point or a disc on a square map of cells. */
static spl_world *grid_world(int side, cell_test is_blocked, void *context, const char *more) {
    char *rows = calloc((size_t)side * (size_t)(side + 1) + 1, 1);
    cr_assert_not_null(rows);
    char *cell = rows;
    for (int y = 0; y < side; y++) {
        for (int x = 0; x < side; x++) {
            *cell++ = is_blocked(context, x, y) ? '@' : '.';
        }
        *cell++ = '\n';
    }
    const char *map =
        test_write("cells.map", "type octile\nheight %d\nwidth %d\nmap\n%s", side, side, rows);
    free(rows);
    return test_world("model: {plugin: holonomic2d}\nsensor: {plugin: grid, map: '%s'}\n%s", map,
                      more);
}

typedef struct scatter {
    test_random random;
    oracle_world shapes;
} scatter;

static bool scatter_cell(void *context, int x, int y) {
    scatter *cells = context;
    if (cells->shapes.count == ORACLE_SHAPES || test_integer(&cells->random, 0, 99) >= 28) {
        return false;
    }
    cells->shapes.shapes[cells->shapes.count++] =
        (oracle_shape){4, {{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}};
    return true;
}

/* Each query has two new ends, and the walls that those before it found. */
Test(walls, hide_no_way_among_crowded_cells) {
    for (uint64_t seed = 0; seed < seed_count(20); seed++) {
        scatter cells = {{seed}, {.side = 10}};
        spl_world *world = grid_world(10, scatter_cell, &cells, "");
        spl_planner *planner = planner_in(world);
        for (int query = 0; query < 8; query++) {
            double ends[2][2];
            oracle_random_point(&cells.random, &cells.shapes, 1e-3, false, ends[0]);
            oracle_random_point(&cells.random, &cells.shapes, 1e-3, false, ends[1]);
            const double best = oracle_shortest(&cells.shapes, ends[0], ends[1], 0);
            const spl_result *result = plan_between(planner, ends[0], ends[1], 2);
            cr_assert_eq(result->status, isinf(best) ? SPL_NO_PATH : SPL_OK, "seed %d", (int)seed);
            cr_assert(isinf(best) || fabs(result->cost - best) < 1e-5, "seed %d: %.9g, not %.9g",
                      (int)seed, result->cost, best);
        }
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}

static bool is_in_blob(void *context, int x, int y) {
    return hypot(x + 0.5 - 100, y + 0.5 - 100) < *(const double *)context;
}

/* Between two points this far from a circle's centre, and this angle apart. */
static double way_around(double radius, double distance, double angle) {
    return 2 * sqrt(distance * distance - radius * radius) +
           radius * (angle - 2 * acos(radius / distance));
}

/* The boxes that cover a round blob overlap, so that adjacent boxes meet near each of its corners.
 */
Test(walls, lead_a_disc_the_short_way_around_a_blob_of_cells) {
    for (int size = 20; size <= 60; size += 8) {
        double blob = size;
        spl_world *world = grid_world(200, is_in_blob, &blob, "robot: {radius: 4.4}");
        spl_planner *planner = planner_in(world);
        for (int i = 0; i < 12; i++) {
            const double far = blob + 8;
            const double angles[2] = {0.53 * i, 0.53 * i + 0.8 * PI};
            const double start[2] = {100 + far * cos(angles[0]), 100 + far * sin(angles[0])};
            const double goal[2] = {100 + far * cos(angles[1]), 100 + far * sin(angles[1])};
            const spl_result *result = plan_between(planner, start, goal, 2);
            cr_assert_eq(result->status, SPL_OK, "size %d, query %d", size, i);
            cr_assert(result->cost > way_around(blob + 4.4 - 0.71, far, 0.8 * PI) &&
                          result->cost < way_around(blob + 4.4 + 0.71, far, 0.8 * PI),
                      "size %d, query %d: %g", size, i, result->cost);
        }
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}

Test(walls, open_where_an_obstacle_goes_that_no_ray_of_this_search_has_met) {
    spl_world *world = test_world("model: {plugin: holonomic2d}\nsensor: {plugin: "
                                  "line_intersection}\nbounds: {min: [-9, 0], max: [9, 12]}");
    spl_planner *planner = planner_in(world);
    uint32_t ids[5];
    for (int i = 0; i < 5; i++) {
        const spl_shape brick = {.kind = SPL_SHAPE_RECTANGLE,
                                 .bounds = {{0, 2 * i}, {0.1, 2 * i + 2}}};
        cr_assert_eq(spl_planner_add_obstacle(planner, &brick, &ids[i], NULL), SPL_OK);
    }
    plan_between(planner, (double[]){-8, 0.5}, (double[]){8, 0.5}, 2);
    const spl_result *result = plan_between(planner, (double[]){-4, 1}, (double[]){4.1, 1}, 2);
    cr_assert_float_eq(result->cost, 0.1 + 2 * hypot(4, 9), 1e-5);
    cr_assert_eq(spl_planner_remove_obstacle(planner, ids[2], NULL), SPL_OK);
    cr_assert_float_eq(spl_planner_plan(planner)->cost, 10.1, 1e-5);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

/* Pillars all over, and a closed room around (500, 500). */
static bool is_pillar_or_room(void *context, int x, int y) {
    const int from_room = abs(x - 500) > abs(y - 500) ? abs(x - 500) : abs(y - 500);
    return from_room == 12 || (test_integer(context, 0, 19) == 0 && x % 100 != 0);
}

Test(walls, around_either_end_are_found_without_searching_the_whole_map) {
    const char *const searchers[] = {"searcher: {plugin: astar}", "searcher: {plugin: dstar_lite}"};
    const double ends[3][2] = {{500.5, 500.5}, {400.5, 450.5}, {800.5, 850.5}};
    double costs[2];
    for (size_t i = 0; i < 2; i++) {
        test_random random = {1};
        spl_world *world = grid_world(1000, is_pillar_or_room, &random, searchers[i]);
        spl_planner *planner = planner_in(world);
        for (size_t inside = 0; inside < 2; inside++) {
            spl_planner_forget(planner, SPL_FORGET_SENSED);
            const spl_result *result = plan_between(planner, ends[inside], ends[1 - inside], 2);
            cr_assert_eq(result->status, SPL_NO_PATH);
            cr_assert_lt(result->stats.data_read * 10, result->stats.data_total);
        }
        /* A long search that has a way through finds it, from whichever end. */
        const spl_result *result = plan_between(planner, ends[1], ends[2], 2);
        cr_assert_eq(result->status, SPL_OK);
        costs[i] = result->cost;
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
    cr_assert_float_eq(costs[0], costs[1], 1e-5);
}
