/* The cars' motions and lower bounds in free space. */
#include "core/geometry/piece.h"
#include "core/geometry/vector.h"
#include "tests/models/subject.h"

#include <criterion/criterion.h>
#include <string.h>

#define RADIUS 1.5
#define TRIALS 6000

static test_plugin *cars[2];
static test_plugin *dubins;
static test_plugin *reeds_shepp;

static void load(void) {
    cars[0] = dubins = test_plugin_load("{plugin: dubins, turning_radius: 1.5}");
    cars[1] = reeds_shepp = test_plugin_load("{plugin: reeds_shepp, turning_radius: 1.5}");
}

static void unload(void) {
    test_plugin_unload(dubins);
    test_plugin_unload(reeds_shepp);
}

TestSuite(curves, .init = load, .fini = unload);

/* Often tiny or a whole number of quarter turns, which is where rounding decides the word. */
static double awkward_length(test_random *random) {
    switch (test_integer(random, 0, 2)) {
    case 0:
        return test_integer(random, 0, 3) * SPL_PI / 2;
    case 1:
        return pow(10, test_uniform(random, -12, 0));
    default:
        return test_uniform(random, 0, 3);
    }
}

/* Two poses: at random, or joined by a few awkward segments. Gives the length of those. */
static double random_pair(const test_plugin *car, test_random *random, double *from, double *to) {
    const double range = pow(10, test_uniform(random, -1, 1.5));
    random_state(car, random, range, from);
    random_state(car, random, range, to);
    if (test_integer(random, 0, 1)) {
        return INFINITY;
    }
    memcpy(to, from, 3 * sizeof *to);
    double total = 0;
    for (int left = test_integer(random, 1, 5); left > 0; left--) {
        const double length = awkward_length(random);
        const bool back = car == reeds_shepp && test_integer(random, 0, 1);
        drive_pose(to, RADIUS, test_integer(random, -1, 1), back ? -length : length);
        total += RADIUS * length;
    }
    return total;
}

static int steering_of(const spl_piece *piece) {
    return piece->direction * ((piece->turn > 0) - (piece->turn < 0));
}

/* Whether driving the pieces as a car would gives the motion's cost, and ends at its goal. */
static bool drives(const test_plugin *car, const double *from, const double *to,
                   const spl_motion *motion) {
    spl_piece pieces[MOST_PIECES];
    const size_t count = car->model->pieces(car->self, from, to, motion, pieces, MOST_PIECES);
    double pose[3] = {from[0], from[1], from[2]};
    double total = 0;
    bool sound = count > 0 && pieces[count - 1].until == 1;
    for (size_t i = 0; i < count; i++) {
        const spl_piece *piece = &pieces[i];
        const double length =
            piece->turn != 0 ? fabs(piece->turn) : spl_piece_length(piece) / RADIUS;
        drive_pose(pose, RADIUS, steering_of(piece), piece->direction * length);
        total += RADIUS * length;
        double state[3];
        car->model->state_at(car->self, from, to, motion, piece->until, state);
        sound = sound && spl_distance(pose, piece->to, 2) < 1e-9 && pose_gap(pose, state) < 1e-9 &&
                fabs(piece->turn) < SPL_TAU && (car == reeds_shepp || piece->direction == 1);
    }
    return sound && pose_gap(pose, to) < 1e-9 && fabs(total - motion->cost) < 1e-9;
}

Test(curves, every_motion_ends_at_its_goal_and_they_come_in_order) {
    test_random random = {1};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const test_plugin *car = cars[trial % 2];
        double from[3];
        double to[3];
        random_pair(car, &random, from, to);
        spl_motion motions[MOST_MOTIONS];
        const size_t count = car->model->motions(car->self, from, to, motions, MOST_MOTIONS);
        bool sound = count > 0 && fabs(least_cost(car, from, to) - motions[0].cost) < 1e-6;
        for (size_t i = 0; i < count; i++) {
            sound = sound && drives(car, from, to, &motions[i]) &&
                    (i == 0 || motions[i].cost >= motions[i - 1].cost);
        }
        cr_assert(sound, "trial %zu", trial);
    }
}

Test(curves, no_way_of_driving_is_shorter) {
    test_random random = {2};
    for (size_t trial = 0; trial < 4 * (size_t)TRIALS; trial++) {
        const test_plugin *car = cars[trial % 2];
        double from[3];
        double via[3];
        double to[3];
        const double driven = random_pair(car, &random, from, to);
        random_state(car, &random, 3, via);
        const double detour = least_cost(car, from, via) + least_cost(car, via, to);
        /* A sideways error costs its square root. */
        cr_assert(least_cost(car, from, to) <= fmin(driven, detour) + 1e-4, "trial %zu", trial);
    }
}

Test(curves, moving_and_turning_the_problem_keeps_the_cost) {
    test_random random = {3};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const test_plugin *car = cars[trial % 2];
        double poses[2][3];
        double moved[2][3];
        double by[3];
        random_state(car, &random, 1000, by);
        for (size_t i = 0; i < 2; i++) {
            random_state(car, &random, 5, poses[i]);
            moved[i][0] = by[0] + poses[i][0] * cos(by[2]) - poses[i][1] * sin(by[2]);
            moved[i][1] = by[1] + poses[i][0] * sin(by[2]) + poses[i][1] * cos(by[2]);
            moved[i][2] = by[2] + poses[i][2];
        }
        cr_assert_float_eq(least_cost(car, poses[0], poses[1]), least_cost(car, moved[0], moved[1]),
                           1e-8, "trial %zu", trial);
    }
}

Test(curves, the_lower_bound_never_exceeds_the_cost) {
    test_random random = {4};
    enum { BATCH = 37 };
    for (size_t trial = 0; trial < TRIALS / 2; trial++) {
        const test_plugin *car = cars[trial % 2];
        double pairs[BATCH][2][3];
        for (size_t i = 0; i < BATCH; i++) {
            random_pair(car, &random, pairs[i][0], pairs[i][1]);
        }
        double bounds[BATCH];
        car->model->lower_bounds(car->self, pairs[0][0], 6, pairs[0][1], 6, BATCH, bounds);
        bool sound = true;
        for (size_t i = 0; i < BATCH; i++) {
            sound = sound && bounds[i] <= least_cost(car, pairs[i][0], pairs[i][1]) + 1e-9 &&
                    bounds[i] >= spl_distance(pairs[i][0], pairs[i][1], 2);
        }
        cr_assert(sound, "trial %zu", trial);
    }
}

Test(curves, the_lower_bound_knows_that_facing_away_costs_more) {
    const double from[3] = {0, 0, SPL_PI};
    const double to[3] = {100, 0, 0};
    for (size_t i = 0; i < 2; i++) {
        double bound = 0;
        cars[i]->model->lower_bounds(cars[i]->self, from, 0, to, 0, 1, &bound);
        cr_assert_gt(bound, least_cost(cars[i], from, to) - 0.1);
    }
}

Test(curves, one_segment_is_one_piece_and_no_loop) {
    test_random random = {5};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const test_plugin *car = cars[trial % 2];
        double from[3];
        random_state(car, &random, 100, from);
        double to[3] = {from[0], from[1], from[2] + SPL_TAU * test_integer(&random, 0, 2)};
        const double length = trial % 5 == 0 ? 0 : test_uniform(&random, 0.001, 3);
        drive_pose(to, RADIUS, test_integer(&random, -1, 1), length);
        spl_motion motions[MOST_MOTIONS];
        const size_t count = car->model->motions(car->self, from, to, motions, MOST_MOTIONS);
        cr_assert_float_eq(motions[0].cost, RADIUS * length, 1e-9, "trial %zu", trial);
        cr_assert_eq(car->model->pieces(car->self, from, to, motions, NULL, 0), 1, "trial %zu",
                     trial);
        for (size_t i = 1; i < count; i++) {
            cr_assert(motions[i].cost > motions[0].cost + 1e-6 ||
                          car->model->pieces(car->self, from, to, &motions[i], NULL, 0) > 1,
                      "trial %zu has a duplicate", trial);
        }
    }
}

/* How many different sequences of steering and direction are ever returned. */
static size_t count_words(const test_plugin *car) {
    static bool seen[7 * 7 * 7 * 7 * 7];
    memset(seen, 0, sizeof seen);
    test_random random = {6};
    const double from[3] = {0, 0, 0};
    size_t words = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        double to[3];
        random_state(car, &random, trial % 2 ? 2 : 10, to);
        spl_motion motions[MOST_MOTIONS];
        for (size_t i = car->model->motions(car->self, from, to, motions, MOST_MOTIONS); i-- > 0;) {
            spl_piece pieces[5];
            int word = 0;
            for (size_t k = car->model->pieces(car->self, from, to, &motions[i], pieces, 5); k--;) {
                word = 7 * word + 2 + steering_of(&pieces[k]) + (pieces[k].direction < 0 ? 3 : 0);
            }
            words += !seen[word];
            seen[word] = true;
        }
    }
    return words;
}

Test(curves, all_the_words_are_returned) {
    cr_assert_eq(count_words(dubins), 6);
    cr_assert_eq(count_words(reeds_shepp), 48);
}

Test(curves, turning_around_in_place_has_its_closed_form) {
    const double from[3] = {0, 0, 0};
    const double to[3] = {0, 0, SPL_PI};
    cr_assert_float_eq(least_cost(dubins, from, to), RADIUS * 7 * SPL_PI / 3, 1e-12);
    cr_assert_float_eq(least_cost(reeds_shepp, from, to), RADIUS * SPL_PI, 1e-12);
}

/* A few arcs and straights that a car may drive, with their price added up here. The words are
 * not proved to hold the very cheapest of longer ways. */
Test(curves, no_short_way_of_driving_beats_priced_gears) {
    test_plugin *car = test_plugin_load(
        "{plugin: reeds_shepp, turning_radius: 1.5, reverse_cost: 2.5, cusp_cost: 0.6}");
    test_random random = {3};
    for (int trial = 0; trial < TRIALS; trial++) {
        const double from[3] = {0};
        double to[3] = {0};
        double cost = 0;
        double last = 0;
        for (int i = 0; i < 4; i++) {
            const double length = test_uniform(&random, -1.5, 3);
            drive_pose(to, RADIUS, test_integer(&random, -1, 1), length);
            cost += RADIUS * fmax(length, -2.5 * length) + (last * length < 0 ? 0.6 : 0);
            last = length;
            cr_expect_leq(least_cost(car, from, to), cost * (i < 2 ? 1 + 1e-9 : 1.02),
                          "trial %d, %d segments", trial, i + 1);
        }
    }
    test_plugin_unload(car);
}
