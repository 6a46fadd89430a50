/* A drone that its bounds hold at one height, against the disc that is its section there. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define HEIGHT 1.03

/* The wall is 0.2 thick and 6 wide, and its top is `below` under the drone. */
static double cost_round_wall(double below, double room, const char *planner_keys,
                              const double start[3]) {
    spl_world *world =
        test_world("model: {plugin: holonomic3d}\nrobot: {radius: 0.25}\nplanner: {%s}\n"
                   "sensor: {plugin: line_intersection, boxes: [[3.9, -3, 0, 4.1, 3, %.17g]]}\n"
                   "bounds: {min: [-1, -5, %.17g], max: [9, 5, %.17g]}",
                   planner_keys, HEIGHT - below, HEIGHT - room, HEIGHT);
    spl_planner *planner = planner_in(world);
    const spl_result *result = plan_between(planner, start, (const double[]){8, 0, HEIGHT}, 3);
    cr_assert_eq(result->status, SPL_OK, "%g below, %g room, %s: %s", below, room, planner_keys,
                 result->message);
    for (size_t i = 0; i < result->state_count; i++) {
        cr_expect_float_eq(result->states[3 * i + 2], HEIGHT - room / 2, room / 2 + 1e-7);
    }
    const double cost = result->cost;
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return cost;
}

/* Two tangents, two arcs, and the wall's end. */
static double shortest(double below) {
    const double radius = below > 0 ? sqrt(0.25 * 0.25 - below * below) : 0.25;
    const double reach = hypot(3.9, 3);
    return 2 * (sqrt(reach * reach - radius * radius) +
                radius * (atan2(3, 3.9) + asin(radius / reach))) +
           0.2;
}

static const double START[3] = {0, 0, HEIGHT};

Test(flat_bounds, the_drone_goes_round_a_wall_that_it_cannot_quite_fly_over) {
    static const double depths[] = {-1, 0, 1e-4, 0.1, 0.2, 0.249};
    for (size_t i = 0; i < 2 * sizeof depths / sizeof *depths; i++) {
        const double best = shortest(depths[i / 2]);
        const double cost = cost_round_wall(depths[i / 2], i % 2 ? 0.001 : 0, "", START);
        cr_expect(cost > best - 1e-6 && cost < 1.0005 * best, "%.7g, not %.7g", cost, best);
    }
    cr_expect_float_eq(cost_round_wall(0.251, 0, "", START), 8, 1e-6);
}

Test(flat_bounds, every_graph_finds_the_way) {
    cr_expect_float_eq(cost_round_wall(0.1, 0, "graph: subproblems", START), shortest(0.1), 0.005);
    const double cost =
        cost_round_wall(0.1, 0, "graph: lattice, lattice: {connectivity: 2}", START);
    cr_expect(cost > shortest(0.1) && cost < 1.05 * shortest(0.1), "%g", cost);
}

Test(flat_bounds, a_start_at_or_in_the_wall_leaves_it_within_the_plane) {
    cr_expect_float_eq(cost_round_wall(-1, 0, "", (const double[]){4.35, 0, HEIGHT}), 3.65, 1e-5);
    /* It is 0.2 from the corner, on the diagonal, and only that way is 0.05 enough. */
    const double near = 0.2 / sqrt(2);
    const double clear = 0.25 / sqrt(2);
    cr_expect_float_eq(cost_round_wall(-1, 0, "start_tolerance: 0.051",
                                       (const double[]){4.1 + near, 3 + near, HEIGHT}),
                       hypot(3.9 - clear, 3 + clear), 0.002);
}
