/* The lattice: its answers against closed forms and brute force, and its moves. */
#include "tests/paper/problems.h"

#include "core/planner/graphs/lattice/moves.h"
#include "core/planner/state.h"

#define EMPTY "sensor: {plugin: line_intersection}\n"
#define LATTICE "planner: {graph: lattice, lattice: {spacing: %g, connectivity: %d}}\n"

static double free_cost(const char *model, double spacing, int connectivity, const char *start,
                        const char *goal) {
    return plan(EMPTY LATTICE "model: {plugin: %s}\nstart: [%s]\ngoal: [%s]", spacing, connectivity,
                model, start, goal)
        .cost;
}

Test(lattice, has_the_metric_of_its_connectivity) {
    cr_expect_float_eq(free_cost("holonomic2d", 1, 0, "0, 0", "7, 3"), 10, 1e-9);
    cr_expect_float_eq(free_cost("holonomic2d", 1, 1, "0, 0", "7, 3"), 4 + 3 * sqrt(2), 1e-9);
    cr_expect_float_eq(free_cost("holonomic2d", 1, 2, "0, 0", "7, 3"), 1 + 3 * sqrt(5), 1e-9);
    cr_expect_float_eq(free_cost("holonomic2d", 0.1, 0, "-0.3, 0.7", "0.4, 1"), 1, 1e-9);
    cr_expect_float_eq(free_cost("holonomic3d", 1, 0, "0, 0, 0", "5, 3, 2"), 10, 1e-9);
    cr_expect_float_eq(free_cost("holonomic3d", 1, 1, "0, 0, 0", "5, 3, 2"),
                       2 + sqrt(2) + 2 * sqrt(3), 1e-9);
}

Test(lattice, drives_a_car_along_its_primitives) {
    const double quarter = acos(0);
    cr_expect_float_eq(free_cost("dubins", 1, 1, "0, 0, 0", "3, 1, 1.5707963267948966"),
                       2 + quarter, 1e-9);
    cr_expect_float_eq(free_cost("dubins", 1, 1, "0, 0, 0", "3, -1, -1.5707963267948966"),
                       2 + quarter, 1e-9);
    cr_expect_float_eq(free_cost("dubins", 0.25, 4, "0, 0, 0", "6, 0"), 6, 1e-9);
    cr_expect_float_eq(free_cost("reeds_shepp", 0.5, 1, "0, 0, 0", "-4, 0, 0"), 4, 1e-9);
}

Test(lattice, keeps_the_loops_if_nothing_else_turns) {
    cr_expect(isfinite(free_cost("dubins", 0.25, 0, "0, 0, 0", "2, 2, 1.5707963267948966")));
}

Test(lattice, joins_ends_that_are_off_it) {
    cr_expect_float_eq(free_cost("holonomic2d", 1, 0, "0.3, 0.4", "6.6, 0"), sqrt(0.65) + 5.6,
                       1e-9);
    cr_expect_float_eq(free_cost("holonomic2d", 1, 0, "0.3, 0.4", "0.6, 0.4"), 0.3, 1e-9);
    cr_expect_eq(free_cost("dubins", 1, 1, "0.3, 0.4, 1", "0.3, 0.4, 1"), 0);
    cr_expect_eq(free_cost("dubins", 1, 1, "2, 3, 0", "2, 3, 0"), 0);
    const double curve = plan(EMPTY "model: {plugin: dubins}\nstart: [0.1, 0.2, 0.3]\n"
                                    "goal: [7.7, 3.1, 1]")
                             .cost;
    const double joined = free_cost("dubins", 0.25, 4, "0.1, 0.2, 0.3", "7.7, 3.1, 1");
    cr_expect(joined >= curve && joined < 1.02 * curve, "%f against %f", joined, curve);
}

Test(lattice, lies_at_multiples_of_the_spacing_wherever_the_obstacles_are) {
    const answer found = plan(LATTICE "model: {plugin: holonomic2d}\nstart: [1000000, 0]\n"
                                      "goal: [1000004, 0]\nsensor: {plugin: line_intersection, "
                                      "segments: [[1000002.37, -1.21, 1000002.37, 0.63]]}",
                              1.0, 0);
    cr_expect_float_eq(found.cost, 6, 1e-9);
}

static size_t count_moves(const char *model, double spacing, int connectivity, double *costliest) {
    spl_world *world =
        test_world(EMPTY LATTICE "model: {plugin: %s}", spacing, connectivity, model);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    spl_planner_begin(planner);
    const double origin[3] = {0};
    spl_planner_fit(planner, origin, origin);
    spl_moves moves = {0};
    cr_assert(spl_moves_prepare(&moves, &planner->robot, false));
    const size_t count = moves.moves.count;
    *costliest = 0;
    for (size_t i = 0; i < count; i++) {
        *costliest = fmax(*costliest, moves.moves.items[i].motion.cost);
    }
    spl_moves_release(&moves, planner->scene.host);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return count;
}

Test(lattice, trims_multiples_and_near_full_turns) {
    double costliest = 0;
    cr_expect_eq(count_moves("holonomic2d", 1, 0, &costliest), 4);
    cr_expect_eq(count_moves("holonomic2d", 1, 1, &costliest), 8);
    cr_expect_eq(count_moves("holonomic2d", 1, 2, &costliest), 16);
    cr_expect_eq(count_moves("holonomic2d", 1, 4, &costliest), 48);
    cr_expect_eq(count_moves("holonomic3d", 1, 0, &costliest), 6);
    cr_expect_eq(count_moves("holonomic3d", 1, 1, &costliest), 26);
    cr_expect_eq(count_moves("holonomic3d", 1, 2, &costliest), 98);
    cr_expect_gt(count_moves("dubins", 0.25, 4, &costliest), 16);
    cr_expect_lt(costliest, 6);
}

enum { SIDE = 13, WALLS = 25 };

typedef struct field {
    double walls[WALLS][4];
    int connectivity;
} field;

static double side_of(const double *line, double x, double y) {
    return (line[2] - line[0]) * (y - line[1]) - (line[3] - line[1]) * (x - line[0]);
}

static bool straddles(const double *line, const double *other) {
    return side_of(line, other[0], other[1]) * side_of(line, other[2], other[3]) <= 0;
}

/* Node 0 is the first corner of the square, and node 1 is the last. */
static int site_of(size_t node) { return node == 0 ? 0 : SIDE * SIDE - (int)node; }

static double step_cost(void *context, size_t from, size_t to) {
    const field *self = context;
    const div_t tail = div(site_of(from), SIDE);
    const div_t head = div(site_of(to), SIDE);
    const int across = abs(head.rem - tail.rem);
    const int up = abs(head.quot - tail.quot);
    bool open = self->connectivity == 0 ? across + up == 1
                                        : across <= self->connectivity && up <= self->connectivity;
    const double step[4] = {tail.rem, tail.quot, head.rem, head.quot};
    for (size_t i = 0; open && i < WALLS; i++) {
        open = !straddles(step, self->walls[i]) || !straddles(self->walls[i], step);
    }
    return open ? hypot(across, up) : INFINITY;
}

static const char *scatter_walls(field *self, uint64_t seed) {
    test_random random = {seed};
    const char *list = "";
    for (size_t i = 0; i < WALLS; i++) {
        double *wall = self->walls[i];
        for (size_t axis = 0; axis < 2; axis++) {
            wall[axis] = test_uniform(&random, 0, SIDE - 1);
            wall[2 + axis] = wall[axis] + test_uniform(&random, -3, 3);
        }
        list = test_format("%s[%.17g, %.17g, %.17g, %.17g], ", list, wall[0], wall[1], wall[2],
                           wall[3]);
    }
    return list;
}

Test(lattice, equals_dijkstra_on_the_whole_lattice) {
    static const char *const sensings[] = {"auto", "edge", "path"};
    int unsolved = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        field walls = {.connectivity = (int)(seed % 4)};
        const char *list = scatter_walls(&walls, seed);
        const double expected = cheapest_way(SIDE * SIDE, step_cost, &walls);
        unsolved += isinf(expected) != 0;
        for (size_t i = 0; i < COUNT_OF(SEARCHERS) * COUNT_OF(sensings); i++) {
            const answer found = plan(
                "model: {plugin: holonomic2d}\nsearcher: {plugin: %s}\n"
                "sensor: {plugin: line_intersection, segments: [%s]}\n"
                "bounds: {min: [0, 0], max: [12, 12]}\nstart: [0, 0]\ngoal: [12, 12]\n"
                "planner: {graph: lattice, sensing: %s, lattice: {spacing: 1, connectivity: %d}}",
                SEARCHERS[i / 3], list, sensings[i % 3], walls.connectivity);
            cr_assert(costs_agree(found.cost, expected, 1e-12), "seed %d, run %zu: %f against %f",
                      (int)seed, i, found.cost, expected);
            cr_assert_eq(found.status, isinf(expected) ? SPL_NO_PATH : SPL_OK);
        }
    }
    cr_assert(unsolved > 0 && unsolved < 40, "%d of the worlds have no path", unsolved);
}

Test(lattice, refuses_a_spacing_too_fine_to_count) {
    const answer found =
        plan(EMPTY LATTICE "model: {plugin: holonomic2d}\nstart: [0, 0]\ngoal: [10, 0]", 1e-7, 1);
    cr_expect_eq(found.status, SPL_BAD_INPUT);
}

/* No car can arrive with a wall just behind it, or leave with one just ahead. Sensing every way to
 * such an end takes tens of thousands of queries. */
Test(lattice, sees_that_either_end_is_boxed_in) {
    static const char *const walls[] = {"0.3, -3, 0.3, 3", "8.7, -3, 8.7, 3"};
    for (size_t i = 0; i < COUNT_OF(walls) * COUNT_OF(SEARCHERS); i++) {
        const answer found = plan(
            "planner: {graph: lattice, time_limit: 1000, lattice: {spacing: 0.5, connectivity: "
            "3}}\n"
            "searcher: {plugin: %s}\nmodel: {plugin: dubins}\nstart: [0, 0, 0]\ngoal: [9, 0, 0]\n"
            "sensor: {plugin: line_intersection, segments: [[%s], [90, 90, 91, 90]]}",
            SEARCHERS[i / 2], walls[i % 2]);
        cr_expect(found.status == SPL_NO_PATH && found.stats.sensor_queries < 2000,
                  "%s, wall %s: %s after %d queries", SEARCHERS[i / 2], walls[i % 2],
                  spl_status_name(found.status), (int)found.stats.sensor_queries);
    }
}
