/* No path costs less than a lower bound: against closed forms, brute force, and other planners. */
#include "tests/planner/oracle.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>
#include <math.h>

#define PI 3.14159265358979323846
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Paths stand off obstacles by a tenth of this. */
#define SLACK 1e-6

static const char *const settings[] = {"graph: sparse",
                                       "graph: sparse, weight: 1.5",
                                       "graph: sparse, weight: 4, refine: false",
                                       "graph: primitives",
                                       "graph: primitives, weight: 2",
                                       "graph: subproblems, weight: 2",
                                       "graph: lattice, lattice: {spacing: 1, connectivity: 1}"};

typedef struct bounded_cost {
    double cost; /* infinite if there is no path, and the bound is then 0 */
    double bound;
} bounded_cost;

static bounded_cost plan_to(spl_planner *planner, const double *start, size_t size,
                            const double *goal, size_t goal_size) {
    cr_assert_eq(spl_planner_set_start(planner, start, size, NULL), SPL_OK);
    cr_assert_eq(spl_planner_set_goal(planner, goal, goal_size, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert_lt(result->status, SPL_BAD_INPUT, "%s", result->message);
    return result->state_count > 0 ? (bounded_cost){result->cost, result->lower_bound}
                                   : (bounded_cost){INFINITY, 0};
}

/* A `goal_size` of 0 means the whole state. */
static bounded_cost plan_once(const char *config, const char *setting, const double *start,
                              const double *goal, size_t goal_size) {
    spl_world *world =
        test_world("%s\nplanner: {time_limit: 1000, memory_limit: 4, %s}", config, setting);
    const size_t size = spl_world_describe(world)->state_size;
    spl_planner *planner = planner_in(world);
    const bounded_cost answer = plan_to(planner, start, size, goal, goal_size ? goal_size : size);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return answer;
}

/* From a point round a circle about the origin, clockwise, to another. */
static double round_a_circle(const double *from, const double *to, double radius) {
    const double a = hypot(from[0], from[1]);
    const double b = hypot(to[0], to[1]);
    const double angle = fmod(atan2(from[1], from[0]) - atan2(to[1], to[0]) + 2 * PI, 2 * PI);
    return sqrt(a * a - radius * radius) + sqrt(b * b - radius * radius) +
           radius * (angle - acos(radius / a) - acos(radius / b));
}

/* The default's bound must also be of some use. */
static void expect_bounds_below(const char *config, const double *start, const double *goal,
                                double best) {
    for (size_t i = 0; i < COUNT(settings); i++) {
        const bounded_cost answer = plan_once(config, settings[i], start, goal, 0);
        cr_expect(isfinite(answer.cost) && answer.bound <= best && answer.cost >= best - SLACK,
                  "%s: %.9g to %.9g, against %.9g\n%s", settings[i], answer.bound, answer.cost,
                  best, config);
        cr_expect_geq(answer.bound, hypot(goal[0] - start[0], goal[1] - start[1]) - SLACK);
        cr_expect(i > 0 || answer.bound > 0.999 * best, "%g, against %g", answer.bound, best);
    }
}

Test(lower_bound, is_just_below_the_closed_form_for_a_point_and_a_disc) {
    const double start[] = {-3, -2};
    const double goal[] = {4, -1};
    const double radii[] = {0, 0.05, 0.7};
    for (size_t i = 0; i < COUNT(radii); i++) {
        const char *robot = test_format("model: {plugin: holonomic2d}\nrobot: {radius: %g}\n"
                                        "bounds: {min: [-5, -3], max: [5, 4]}\n",
                                        radii[i]);
        expect_bounds_below(
            test_format("%ssensor: {plugin: line_intersection, segments: [[0, -9, 0, 0]]}", robot),
            start, goal, round_a_circle(start, goal, radii[i]));
        expect_bounds_below(test_format("%ssensor: {plugin: line_intersection,"
                                        " segments: [[0, -9, 0, 0]], circles: [[0, 0, 1.5]]}",
                                        robot),
                            start, goal, round_a_circle(start, goal, radii[i] + 1.5));
    }
}

/* The polygons that stand for the disc may close this gap, and the planner then goes round. The
 * true best way hugs the lower corner, which is at the origin. */
Test(lower_bound, allows_for_a_gap_that_a_disc_only_just_passes) {
    const double radius = 0.5;
    const double start[] = {-3, -2};
    const double goal[] = {3, -2};
    const double best = round_a_circle(start, goal, radius);
    for (int i = 0; i < 12; i++) {
        const double slant = 0.037 * i - 0.2;
        const double x = (2 * radius + 1e-5) * sin(slant);
        const double y = (2 * radius + 1e-5) * cos(slant);
        const char *scene = test_format(
            "robot: {radius: %g}\nsensor: {plugin: line_intersection, polygons: [\n"
            "  [[0, 0], [-0.2, -9], [0.2, -9]], [[%.17g, %.17g], [0.2, 7], [-0.2, 7]]]}",
            radius, x, y);
        const char *config = test_format("model: {plugin: holonomic2d}\n%s", scene);
        for (size_t k = 0; k < COUNT(settings); k++) {
            const bounded_cost answer = plan_once(config, settings[k], start, goal, 0);
            cr_expect(isfinite(answer.cost) && answer.bound <= best, "%s, slant %g: %g, against %g",
                      settings[k], slant, answer.bound, best);
        }

        /* A car that turns tightly enough, and faces along that way, can follow it. */
        const double heading = atan2(2, 3) + asin(radius / hypot(2, 3));
        const bounded_cost car =
            plan_once(test_format("model: {plugin: dubins, turning_radius: 0.4}\n%s", scene), "",
                      (double[]){-3, -2, heading}, (double[]){3, -2, -heading}, 0);
        cr_expect_leq(car.bound, best, "a car, slant %g: %g, against %g", slant, car.bound, best);
    }
}

Test(lower_bound, is_below_the_shortest_path_by_brute_force) {
    for (uint64_t seed = 0; seed < seed_count(40); seed++) {
        test_random random = {seed};
        const double radius = seed % 4 ? 0 : 0.3;
        const oracle_world world = oracle_random_world(&random, radius > 0 ? 4 : 14, 8, seed % 2);
        double ends[2][2];
        oracle_random_point(&random, &world, radius + 0.01, false, ends[0]);
        oracle_random_point(&random, &world, radius + 0.01, false, ends[1]);
        const double best = oracle_shortest(&world, ends[0], ends[1], radius);
        const char *config = test_format("model: {plugin: holonomic2d}\nrobot: {radius: %g}\n%s",
                                         radius, oracle_yaml(&world));
        for (size_t i = 0; isfinite(best) && i < COUNT(settings); i++) {
            const double bound = plan_once(config, settings[i], ends[0], ends[1], 0).bound;
            cr_expect_leq(bound, best * (1 + 1e-15), "seed %d, %s: %.9g, against %.9g", (int)seed,
                          settings[i], bound, best);
        }
    }
}

/* A path to a whole state is also one to its position. */
static void expect_no_path_beats_a_bound(const char *config, const double *start,
                                         const double *goal, size_t dimensions) {
    double least = INFINITY;
    for (size_t goal_size = 0; goal_size <= dimensions; goal_size += dimensions) {
        double bounds[COUNT(settings)] = {0};
        for (size_t i = 0; i < COUNT(settings); i++) {
            if (dimensions == 2 || !strstr(settings[i], "primitives")) {
                const bounded_cost answer = plan_once(config, settings[i], start, goal, goal_size);
                /* The double integrator has no least cost for a length, so its bound may be 0. */
                cr_expect(answer.bound > 0 || isinf(answer.cost) ||
                              (goal_size > 0 && strstr(config, "double_integrator")),
                          "%s\n%s", settings[i], config);
                bounds[i] = answer.bound;
                least = fmin(least, answer.cost);
            }
        }
        cr_expect(isfinite(least), "%s", config);
        for (size_t i = 0; i < COUNT(settings); i++) {
            cr_expect_leq(bounds[i], least + SLACK, "%s, goal of %zu: %.9g, against %.9g\n%s",
                          settings[i], goal_size, bounds[i], least, config);
        }
    }
}

#define YARD                                                                                       \
    "bounds: {min: [0, 0], max: [8, 6]}\nsensor: {plugin: line_intersection,\n"                    \
    "  boxes: [[3, -1, 3.5, 3.6]], circles: [[5.5, 4, 0.5]]}\n"

/* The last footprint lies wholly ahead of the reference point, which may so cut corners. */
static const char *const robots[] = {
    "model: {plugin: holonomic2d}\nrobot: {radius: 0.3}",
    "model: {plugin: double_integrator}\nrobot: {radius: 0.2}",
    "model: {plugin: dubins, turning_radius: 0.5}",
    "model: {plugin: dubins, turning_radius: 0.5}\nrobot: {radius: 0.3}",
    "model: {plugin: diff_drive}\nrobot: {footprint: [[0.4, 0], [-0.3, 0.3], [-0.3, -0.3]]}",
    ("model: {plugin: reeds_shepp, turning_radius: 0.3}\n"
     "robot: {footprint: [[1, 0.4], [-0.1, 0.4], [-0.1, -0.4], [1, -0.4]]}"),
    ("model: {plugin: reeds_shepp, turning_radius: 0.3}\n"
     "robot: {footprint: [[0.9, 0.3], [0.3, 0.3], [0.3, -0.3], [0.9, -0.3]]}")};

static const double yard_start[4] = {1, 1, 0.5, 0};
static const double yard_goal[4] = {6, 1, -0.5, 0};

Test(lower_bound, holds_across_graphs_models_weights_and_goals) {
    for (size_t i = 0; i < COUNT(robots); i++) {
        expect_no_path_beats_a_bound(test_format(YARD "%s", robots[i]), yard_start, yard_goal, 2);
    }
}

Test(lower_bound, holds_in_space) {
    expect_no_path_beats_a_bound(
        "model: {plugin: holonomic3d}\nrobot: {radius: 0.2}\n"
        "bounds: {min: [0, 0, 0], max: [5, 4, 4]}\n"
        "sensor: {plugin: line_intersection, boxes: [[2, -1, -1, 3, 3, 2.5]]}",
        (double[]){1, 1, 1}, (double[]){4, 1.5, 0.5}, 3);
}

/* The robot moves along its path and asks again. Another planner answers each query afresh. */
static void expect_bounds_along_the_route(const char *config, size_t goal_size) {
    enum { STOPS = 4 };
    spl_world *world = test_world("%s\nplanner: {time_limit: 1000}", config);
    const size_t size = spl_world_describe(world)->state_size;
    goal_size = goal_size ? goal_size : size;
    spl_planner *planner = planner_in(world);
    spl_planner_set_step(planner, 0.1, NULL);
    plan_to(planner, yard_start, size, yard_goal, goal_size);
    const spl_result *result = spl_planner_plan(planner);
    cr_assert_eq(result->status, SPL_OK, "%s\n%s", result->message, config);
    double stops[STOPS][4];
    for (size_t i = 0; i < STOPS; i++) {
        const size_t state = (i + 1) * result->state_count / (STOPS + 1);
        memcpy(stops[i], &result->states[state * size], size * sizeof(double));
    }
    for (size_t i = 0; i < STOPS; i++) {
        cr_assert_eq(spl_planner_set_start(planner, stops[i], size, NULL), SPL_OK);
        result = spl_planner_plan(planner);
        cr_assert_eq(result->status, SPL_OK, "%s\n%s", result->message, config);
        const bounded_cost fresh = plan_once(config, "", stops[i], yard_goal, goal_size);
        cr_expect(result->lower_bound >= 0 && result->lower_bound <= fresh.cost + SLACK &&
                      fresh.bound <= result->cost + SLACK,
                  "stop %zu: %.9g to %.9g, and afresh %.9g to %.9g\n%s", i, result->lower_bound,
                  result->cost, fresh.bound, fresh.cost, config);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(lower_bound, holds_as_the_robot_goes_along_its_route) {
    for (size_t i = 0; i < COUNT(robots); i++) {
        expect_bounds_along_the_route(test_format(YARD "%s", robots[i]), 0);
        expect_bounds_along_the_route(test_format(YARD "%s", robots[i]), 2);
    }
}

Test(lower_bound, falls_when_an_obstacle_goes) {
    const spl_shape wall = {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{3, 3}, {3.5, 5}}};
    for (size_t i = 0; i < COUNT(robots); i++) {
        const char *config = test_format(YARD "%s", robots[i]);
        spl_world *world = test_world("%s\nplanner: {time_limit: 1000}", config);
        const size_t size = spl_world_describe(world)->state_size;
        spl_planner *planner = planner_in(world);
        uint32_t id = 0;
        cr_assert_eq(spl_planner_add_obstacle(planner, &wall, &id, NULL), SPL_OK);
        cr_assert(isfinite(plan_to(planner, yard_start, size, yard_goal, size).cost));
        cr_assert_eq(spl_planner_remove_obstacle(planner, id, NULL), SPL_OK);
        const double bound = spl_planner_plan(planner)->lower_bound;
        const double cost = plan_once(config, "", yard_start, yard_goal, 0).cost;
        cr_expect_leq(bound, cost + SLACK, "%.9g, against %.9g\n%s", bound, cost, config);
        spl_planner_destroy(planner);
        spl_world_destroy(world);
    }
}
