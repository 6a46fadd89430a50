/* The double integrator's motions. */
#include "core/geometry/piece.h"
#include "core/geometry/vector.h"
#include "tests/models/subject.h"

#include <sparseplan/planner.h>

#include <criterion/criterion.h>

#define WEIGHT 0.5

static test_plugin *mass;

static void load(void) {
    mass = test_plugin_load("{plugin: double_integrator, acceleration_weight: 0.5}");
}

static void unload(void) { test_plugin_unload(mass); }

TestSuite(cubics, .init = load, .fini = unload);

/* Acceleration is linear in time, so Simpson's rule integrates its square exactly. */
static double cost_in(double t, const double *from, const double *to) {
    double cost = t;
    for (size_t axis = 0; axis < 2; axis++) {
        const double way = 6 * (to[axis] - from[axis]) / (t * t);
        const double first = way - (4 * from[2 + axis] + 2 * to[2 + axis]) / t;
        const double last = (2 * from[2 + axis] + 4 * to[2 + axis]) / t - way;
        cost += WEIGHT * t / 6 * (first * first + (first + last) * (first + last) + last * last);
    }
    return cost;
}

Test(cubics, no_duration_is_cheaper) {
    test_random random = {1};
    for (int trial = 0; trial < 500; trial++) {
        double from[4];
        double to[4];
        random_state(mass, &random, trial % 2 ? 1 : 30, from);
        random_state(mass, &random, trial % 2 ? 1 : 30, to);
        double least = INFINITY;
        for (int i = -6000; i < 5000; i++) {
            least = fmin(least, cost_in(exp(i / 1000.0), from, to));
        }
        const double cost = least_cost(mass, from, to);
        cr_assert(cost <= least + 1e-9 && cost > least * 0.999, "trial %d", trial);
        double bound = 0;
        mass->model->lower_bounds(mass->self, from, 0, to, 0, 1, &bound);
        cr_assert_leq(bound, cost);
    }
}

Test(cubics, rest_to_rest_has_its_closed_form) {
    const double from[4] = {1, 2, 0, 0};
    const double to[4] = {4, 6, 0, 0};
    cr_assert_float_eq(least_cost(mass, from, to), 4 * pow(36 * WEIGHT * 25, 0.25) / 3, 1e-12);
    cr_assert_eq(least_cost(mass, from, from), 0);
}

Test(cubics, a_near_goal_ahead_is_reached_by_coasting_or_by_a_loop) {
    const double from[4] = {0, 0, 3, 0};
    const double to[4] = {0.3, 0, 3, 0};
    spl_motion motions[MOST_MOTIONS];
    cr_assert_eq(mass->model->motions(mass->self, from, to, motions, MOST_MOTIONS), 2);
    cr_assert_float_eq(motions[0].cost, 0.1, 1e-4);
}

Test(cubics, the_chords_bound_the_curve_and_are_tight_at_its_ends) {
    test_random random = {2};
    for (int trial = 0; trial < 200; trial++) {
        double from[4];
        double to[4];
        random_state(mass, &random, 10, from);
        random_state(mass, &random, 10, to);
        spl_motion motion;
        spl_piece pieces[MOST_PIECES];
        mass->model->motions(mass->self, from, to, &motion, 1);
        const size_t count =
            mass->model->pieces(mass->self, from, to, &motion, pieces, MOST_PIECES);
        bool sound = pieces[0].deviation < 2e-8 && pieces[count - 1].deviation < 2e-8;
        for (size_t i = 0; i < 8 * count; i++) {
            const spl_piece *piece = &pieces[i / 8];
            const double since = i < 8 ? 0 : piece[-1].until;
            const double part = test_uniform(&random, 0, 1);
            double state[4];
            double point[3];
            mass->model->state_at(mass->self, from, to, &motion,
                                  since + part * (piece->until - since), state);
            spl_piece_point(piece, part, point);
            sound = sound && spl_distance(state, point, 2) <= piece->deviation + 1e-10;
        }
        cr_assert(sound, "trial %d", trial);
    }
}

Test(cubics, the_parts_of_the_best_motion_cost_as_much_as_the_whole) {
    test_random random = {3};
    for (int trial = 0; trial < 1000; trial++) {
        double from[4];
        double via[4];
        double to[4];
        random_state(mass, &random, 10, from);
        random_state(mass, &random, 10, to);
        spl_motion motion;
        mass->model->motions(mass->self, from, to, &motion, 1);
        mass->model->state_at(mass->self, from, to, &motion, test_uniform(&random, 0, 1), via);
        cr_assert_float_eq(least_cost(mass, from, via) + least_cost(mass, via, to), motion.cost,
                           1e-7, "trial %d", trial);
    }
}

/* From rest to rest over a distance d, the best time T is the root of 6 d, and x = d (3 - 2 u) u^2
 * at the time u T. */
Test(cubics, a_path_says_when_each_state_is_reached) {
    spl_world *world =
        test_world("model: {plugin: double_integrator}\nsensor: {plugin: line_intersection}\n"
                   "start: [0, 0, 0, 0]\ngoal: [6, 0, 0, 0]\n");
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert(result->state_count > 2 && result->times);
    cr_expect_float_eq(result->times[result->state_count - 1], 6, 1e-9);
    for (size_t i = 0; i < result->state_count; i++) {
        const double u = result->times[i] / 6;
        cr_expect_float_eq(result->states[4 * i], 6 * (3 - 2 * u) * u * u, 1e-9);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}
