/* The bases that turn on the spot, against brute force and closed forms. */
#include "tests/models/subject.h"
#include "tests/paper/problems.h"

#define PI 3.14159265358979323846

typedef struct base_costs {
    double turn;
    double reverse; /* infinite if it may not */
    double cusp;
} base_costs;

/* Of two straights, at these headings, and the turns before, between and after them. */
static double two_straights(base_costs costs, const double *from, const double *to, double first,
                            double second) {
    const double x = to[0] - from[0];
    const double y = to[1] - from[1];
    const double a = (x * sin(second) - y * cos(second)) / sin(second - first);
    const double b = (y * cos(first) - x * sin(first)) / sin(second - first);
    return (a < 0 ? -costs.reverse * a : a) + (b < 0 ? -costs.reverse * b : b) +
           (a * b < 0 ? costs.cusp : 0) +
           costs.turn *
               (fabs(remainder(first - from[2], 2 * PI)) + fabs(remainder(second - first, 2 * PI)) +
                fabs(remainder(to[2] - second, 2 * PI)));
}

Test(differential, no_two_straights_beat_its_cheapest_motion) {
    enum { HEADINGS = 240 };
    static const base_costs all[] = {{0.5, 1, 0}, {2, 1, 0}, {1, 3, 0.2}, {0.5, INFINITY, 0}};
    test_random random = {3};
    for (const base_costs *costs = all; costs < all + COUNT_OF(all); costs++) {
        test_plugin *base = test_plugin_load(
            "{plugin: differential, turn_cost: %g, cusp_cost: %g, %s}", costs->turn, costs->cusp,
            isinf(costs->reverse) ? "reverse: false"
                                  : test_format("reverse_cost: %g", costs->reverse));
        for (int i = 0; i < 40; i++) {
            double from[3];
            double to[3];
            random_state(base, &random, 1, from);
            random_state(base, &random, 1, to);
            double least = INFINITY;
            for (int k = 0; k < HEADINGS * HEADINGS; k++) {
                const int first = k / HEADINGS;
                least =
                    fmin(least, two_straights(*costs, from, to, from[2] + 2 * PI * first / HEADINGS,
                                              to[2] + 2 * PI * (k % HEADINGS) / HEADINGS));
            }
            const double cost = least_cost(base, from, to);
            cr_expect(cost <= least + 1e-9 && cost > least - costs->cusp - 0.06 * costs->turn,
                      "costs %d, case %d: %g, against %g", (int)(costs - all), i, cost, least);
        }
        test_plugin_unload(base);
    }
}

Test(differential, turns_round_if_it_may_not_reverse) {
    static const char *const problem =
        "sensor: {plugin: line_intersection}\nstart: [0, 0, 0]\ngoal: [-2, 0, 0]";
    cr_expect_float_eq(plan("model: {plugin: differential}\n%s", problem).cost, 2, 1e-9);
    cr_expect_float_eq(plan("model: {plugin: differential, reverse_cost: 2}\n%s", problem).cost, 4,
                       1e-9);
    cr_expect_float_eq(plan("model: {plugin: differential, reverse: false}\n%s", problem).cost,
                       2 + PI, 1e-9);
}

/* A disc may turn anywhere, so it pays for its way and for its turn apart. */
Test(omnidirectional, a_disc_pays_for_the_shortest_way_and_the_least_turn) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        const char *world = test_format("robot: {radius: 0.2}\n%s", random_segments(seed, 10));
        const double way =
            plan("model: {plugin: holonomic2d}\nstart: [-1, 0]\ngoal: [13, 12]\n%s", world).cost;
        const double cost =
            plan("model: {plugin: omnidirectional}\nstart: [-1, 0, 2]\ngoal: [13, 12, -1]\n%s",
                 world)
                .cost;
        cr_expect(costs_agree(cost, way + 0.5 * 3, 0.01), "seed %d: %g, against %g", (int)seed,
                  cost, way + 1.5);
    }
}

/* The door is 0.7 wide. The base is 1 wide and 0.6 long, so it must turn at least 84 degrees. */
Test(wheels, only_a_base_that_slides_passes_a_door_that_it_fits_sideways) {
    static const char *const problem =
        "sensor: {plugin: line_intersection, boxes: [[3, -4, 4.5, -0.35], [3, 0.35, 4.5, 4]]}\n"
        "robot: {footprint: [[0.3, 0.5], [-0.3, 0.5], [-0.3, -0.5], [0.3, -0.5]]}\n"
        "bounds: {min: [-1, -3], max: [9, 3]}\nstart: [0, 0, 0]\ngoal: [8, 0, 0]\n";
    static const char *const models[] = {"omnidirectional", "mecanum", "spinner"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const double cost = plan("model: {plugin: %s}\n%s", models[i], problem).cost;
        cr_expect(cost > 8 + 1.4 && cost < (i == 1 ? 16 : 8 + PI / 2 + 0.05), "%s: %g", models[i],
                  cost);
    }
    cr_expect_eq(plan("model: {plugin: differential}\n%s", problem).status, SPL_NO_PATH);
}

/* It cannot turn at the goal, so it turns first and drives the last stretch. */
Test(wheels, a_base_docks_where_it_has_no_room_to_turn) {
    static const char *const models[] = {"differential", "diff_drive", "released_diff_drive"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const answer found = plan(
            "model: {plugin: %s}\nsensor: {plugin: line_intersection, boxes: [[-9, 3, 9, 4]]}\n"
            "robot: {footprint: [[0.5, 0.4], [-0.5, 0.4], [-0.5, -0.4], [0.5, -0.4]]}\n"
            "start: [0, 0, 0]\ngoal: [5, 2.49, %.17g]",
            models[i], PI / 2);
        const double open = hypot(5, 2.49) + PI / 4;
        const double by_a_corner = hypot(5, 3 - hypot(0.5, 0.4)) + hypot(0.5, 0.4) - 0.51 + PI / 4;
        cr_expect(found.cost > open && found.cost < 1.002 * by_a_corner, "%s: %g", models[i],
                  found.cost);
    }
}
