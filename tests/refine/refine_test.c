/* Refinement through the model ABI, against closed forms and seeded properties. */
#include "tests/planner/oracle.h"
#include "tests/refine/outcome.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>
#include <math.h>

#define PI 3.14159265358979323846

static const char *const cars[] = {"dubins", "reeds_shepp"};

/* A wall rises to (10, 3) between a start and a goal that face along +x. */
static spl_world *over_wall(const char *model, int headings, double radius, double unit) {
    return test_world("model: {plugin: %s, turning_radius: %g, headings: %d}\n"
                      "robot: {radius: %g}\n"
                      "sensor: {plugin: line_intersection, segments: [[%g, %g, %g, %g]]}\n"
                      "start: [0, 0, 0]\ngoal: [%g, 0, 0]",
                      model, unit, headings, radius * unit, 10 * unit, -30 * unit, 10 * unit,
                      3 * unit, 16 * unit);
}

/* Left, straight and right, from (0, 0) facing +x, until the heading is 0 again on top of a unit
 * circle about (x, y). */
static double climb(double x, double y) {
    const double straight = sqrt(x * x + (y - 1) * (y - 1) - 4);
    return straight + 2 * (atan2(y - 1, x) + atan2(2, straight));
}

/* The path runs around a turning circle that holds the wall's padded end. This tries them all. */
static double over_wall_optimum(double radius) {
    double least = INFINITY;
    for (int i = -5000; i <= 5000; i++) {
        const double x = 10 + (1 - radius) * sin(i * 1e-4);
        const double y = 3 - (1 - radius) * cos(i * 1e-4);
        least = fmin(least, climb(x, y) + climb(16 - x, y));
    }
    return least;
}

Test(refine, a_car_passes_a_wall_at_the_best_heading_whatever_the_sampling) {
    for (size_t car = 0; car < 2; car++) {
        for (int headings = 6; headings <= 30; headings += 6) {
            for (int padded = 0; padded < 2; padded++) {
                const plan_outcome found =
                    outcome_of(over_wall(cars[car], headings, 0.4 * padded, 1));
                expect_near_optimum(found.cost, over_wall_optimum(0.4 * padded), 1e-5);
            }
        }
    }
}

Test(refine, the_units_do_not_matter) {
    for (int power = -2; power <= 4; power += 3) {
        const double unit = pow(10, power);
        expect_near_optimum(outcome_of(over_wall("dubins", 8, 0, unit)).cost,
                            unit * over_wall_optimum(0), 1e-5);
    }
}

Test(refine, a_model_that_cannot_place_contacts_is_refined_in_the_open) {
    spl_world *rough = over_wall("dubins", 6, 0, 1);
    rough->options.refine = false;
    const double excess = outcome_of(rough).cost / over_wall_optimum(0) - 1;
    cr_assert_gt(excess, 1e-4);

    spl_world *world = over_wall("dubins", 6, 0, 1);
    world->model.place = NULL;
    expect_near_optimum(outcome_of(world).cost, over_wall_optimum(0), excess / 10);
}

Test(refine, a_free_heading_ends_on_the_tangent) {
    test_random random = {1};
    for (int i = 0; i < 40; i++) {
        const double bearing = test_uniform(&random, -0.2, 1.2);
        const double distance = test_uniform(&random, 5, 30);
        const double straight = sqrt(distance * distance - 1);
        const double heading = bearing + asin(1 / distance);
        if (heading < 0) {
            continue;
        }
        const plan_outcome found = outcome_of(
            test_world("model: {plugin: %s}\nsensor: {plugin: line_intersection}\n"
                       "start: [0, 0, 0]\ngoal: [%.17g, %.17g]",
                       cars[i % 2], distance * cos(bearing), 1 + distance * sin(bearing)));
        cr_expect_float_eq(found.cost, heading + straight, 1e-6);
        cr_expect_float_eq(found.last[2], heading, 0.02);
    }
}

Test(refine, a_car_follows_a_curve_that_is_wider_than_its_turn) {
    const plan_outcome found =
        outcome_of(test_world("model: {plugin: dubins, turning_radius: 0.5}\n"
                              "sensor: {plugin: line_intersection, circles: [[0, 0, 5]]}\n"
                              "start: [-5.0001, -3, %.17g]\ngoal: [5.0001, -3, %.17g]\n"
                              "bounds: {min: [-9, -4], max: [9, 9]}",
                              PI / 2, -PI / 2));
    expect_near_optimum(found.cost, 5 * PI + 6, 1e-3);
}

static const char *const robots[] = {
    "model: {plugin: dubins, turning_radius: 0.5}\n",
    "model: {plugin: reeds_shepp, turning_radius: 0.5}\nrobot: {radius: 0.2}\n",
    "model: {plugin: reeds_shepp}\nrobot: {footprint: [[-0.1, -0.2], [0.5, 0], [-0.1, 0.2]]}\n",
    "model: {plugin: double_integrator}\n",
};

static const char *random_problem(test_random *random, size_t robot) {
    const oracle_world shapes = oracle_random_world(random, 6, 16, false);
    double ends[2][2];
    oracle_random_point(random, &shapes, 1.5, false, ends[0]);
    oracle_random_point(random, &shapes, 1.5, false, ends[1]);
    return test_format("%s%s\nstart: [%g, %g, %s]\ngoal: [%g, %g]\n", robots[robot],
                       oracle_yaml(&shapes), ends[0][0], ends[0][1], robot == 3 ? "0, 0" : "1",
                       ends[1][0], ends[1][1]);
}

Test(refine, every_model_gets_a_clear_path_that_costs_no_more) {
    test_random random = {2};
    for (size_t robot = 0; robot < sizeof robots / sizeof *robots; robot++) {
        int improved = 0;
        for (int i = 0; i < 12; i++) {
            const char *problem = random_problem(&random, robot);
            const plan_outcome rough =
                outcome_of(test_world("%splanner: {refine: false}", problem));
            const plan_outcome refined = outcome_of(test_world("%s", problem));
            cr_expect_eq(refined.status, rough.status);
            cr_expect_leq(refined.cost, rough.cost);
            improved += refined.cost < rough.cost;
        }
        cr_expect_geq(improved, 6, "%s", robots[robot]);
    }
}

Test(refine, a_disc_in_the_plane_is_drawn_in_to_the_curve) {
    const plan_outcome found =
        outcome_of(test_world("model: {plugin: holonomic2d}\nplanner: {graph: subproblems}\n"
                              "sensor: {plugin: line_intersection, circles: [[0, 0, 0.7]]}\n"
                              "robot: {radius: 0.3}\nstart: [-2, 0]\ngoal: [2, 0]"));
    expect_near_optimum(found.cost, 2 * sqrt(3) + PI / 3, 2e-4);
}

/* Raises the limit until the answer is final. Some limit must stop refinement alone. */
static void expect_a_path_at_the_limit(const char *problem) {
    const double rough = outcome_of(test_world("%s\nplanner: {refine: false}", problem)).cost;
    int cut_short = 0;
    plan_outcome found = {.status = SPL_MEMORY_LIMIT};
    for (size_t limit = 4096; found.status == SPL_MEMORY_LIMIT; limit += limit / 64) {
        spl_world *world = test_world("%s", problem);
        world->options.memory_limit = limit;
        found = outcome_of(world);
        cr_expect(isinf(found.cost) || found.cost <= rough);
        cut_short += found.status == SPL_MEMORY_LIMIT && isfinite(found.cost);
    }
    cr_expect_eq(found.status, SPL_OK);
    cr_expect_gt(cut_short, 0);
}

Test(refine, a_limit_leaves_a_clear_path) {
    expect_a_path_at_the_limit("model: {plugin: dubins}\nstart: [0, 0, 0]\ngoal: [16, 0, 0]\n"
                               "sensor: {plugin: line_intersection, segments: [[9, -9, 9, 3]]}");
    expect_a_path_at_the_limit(
        "model: {plugin: holonomic3d}\nrobot: {radius: 1}\n"
        "sensor: {plugin: line_intersection, boxes: [[3, -1, -1, 4, 1, 1]]}\n"
        "start: [0, 0, 0]\ngoal: [7, 0.5, 0]");
}
