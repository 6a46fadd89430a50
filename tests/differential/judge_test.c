/* The judge is worth something only if it tells bad paths from good ones. */
#include "tests/differential/judge.h"

#include <criterion/criterion.h>

#include <math.h>

static problem among(model_choice model, size_t count, const spl_box *boxes) {
    problem p = {.model = model, .parameter = 1, .obstacle_count = count};
    p.dimensions = model == HOLONOMIC3D ? 3 : 2;
    p.state_size = p.goal_size = model == HOLONOMIC2D ? 2 : model == DOUBLE_INTEGRATOR ? 4 : 3;
    for (size_t i = 0; i < count; i++) {
        p.obstacles[i] = obstacle_box(boxes[i], p.dimensions);
    }
    return p;
}

/* Judges a path of one step. */
static const char *fault_of(problem p, const double *states, double cost) {
    memcpy(p.start, states, p.state_size * sizeof *states);
    memcpy(p.goal, states + p.state_size, p.state_size * sizeof *states);
    const spl_result result = {
        .state_count = 2, .states = states, .directions = (int8_t[]){1}, .cost = cost};
    const char *fault = judge_path(&p, &(setting){.scale = 1}, &result).fault;
    return fault ? fault : "none";
}

#define TOUCHES "it touches an obstacle"

Test(judge, refuses_shared_sides_and_corners_but_not_an_end_on_a_boundary) {
    const spl_box boxes[] = {{{0, 0}, {1, 1}}, {{1, 0}, {2, 1}}, {{2, 1}, {3, 2}}};
    const problem p = among(HOLONOMIC2D, 3, boxes);
    cr_expect_str_eq(fault_of(p, (double[]){1, 0, 1, 1}, 1), TOUCHES);
    cr_expect_str_eq(fault_of(p, (double[]){1, 2, 3, 0}, sqrt(8)), TOUCHES);
    cr_expect_str_eq(fault_of(p, (double[]){-1, 0, 3, 0}, 4), TOUCHES);
    cr_expect_str_eq(fault_of(p, (double[]){-1, -1e-7, 3, -1e-7}, 4), "none");
    cr_expect_str_eq(fault_of(p, (double[]){1, 0, 1, -1}, 1), "none");
    cr_expect_str_eq(fault_of(p, (double[]){1, 0, 1, -1}, 0.99),
                     "its cost is not the sum of its steps");
}

Test(judge, refuses_a_shared_edge_in_space) {
    const spl_box boxes[] = {{{0, 0, 0}, {1, 1, 1}}, {{1, 1, 0}, {2, 2, 1}}};
    const problem p = among(HOLONOMIC3D, 2, boxes);
    cr_expect_str_eq(fault_of(p, (double[]){0.3, 1.7, 0.5, 3, -1, 0.5}, 2.7 * sqrt(2)), TOUCHES);
    cr_expect_str_eq(fault_of(p, (double[]){0, 2, 1.001, 2, 0, 1.001}, sqrt(8)), "none");
}

/* The arc sags by 1.1e-4 below its chord. */
Test(judge, follows_an_arc_and_knows_what_a_car_can_drive) {
    const double half = 0.015;
    const double arc[] = {-sin(half), 0, -half, sin(half), 0, half};
    problem p = among(DUBINS, 1, &(spl_box){{-1, -1}, {1, -1.2e-4}});
    cr_expect_str_eq(fault_of(p, arc, 2 * half), "none");
    cr_expect_str_eq(fault_of(p, (double[]){0, 1, 0, 1, 1.001, 0}, 1),
                     "it does not go the way that it faces");
    p.parameter = 1.001;
    cr_expect_str_eq(fault_of(p, arc, 2 * half), "it turns too tightly");
    p = among(DUBINS, 1, &(spl_box){{-1, -1}, {1, -1e-4}});
    cr_expect_str_eq(fault_of(p, arc, 2 * half), TOUCHES);
    p = among(DUBINS, 0, NULL);
    p.is_bounded = true;
    p.bounds = (spl_box){{-1, -1e-4}, {1, 1}};
    cr_expect_str_eq(fault_of(p, arc, 2 * half), "it leaves the bounds");
}

Test(judge, sweeps_the_side_of_a_footprint_over_a_tiny_obstacle) {
    problem p = among(DIFF_DRIVE, 1, &(spl_box){{0.5, 0.008}, {0.501, 0.009}});
    p.outline_count = 3;
    memcpy(p.outline, (double[3][2]){{0, -0.001}, {1, 0}, {0, 0.001}}, sizeof(double[3][2]));
    cr_expect_str_eq(fault_of(p, (double[]){0, 0, 0, 0, 0, 0.03}, 0.03), TOUCHES);
    cr_expect_str_eq(fault_of(p, (double[]){0, 0, 0, 0, 0, 0.01}, 0.01), "none");
}

/* Turning around in place at speed 1 takes 2 seconds, costs 4, and overshoots by 0.5. */
Test(judge, follows_a_cubic) {
    const double about[] = {0, 0, 1, 0, 0, 0, -1, 0};
    cr_expect_str_eq(
        fault_of(among(DOUBLE_INTEGRATOR, 1, &(spl_box){{0.51, -1}, {1, 1}}), about, 4), "none");
    cr_expect_str_eq(
        fault_of(among(DOUBLE_INTEGRATOR, 1, &(spl_box){{0.49, -1}, {1, 1}}), about, 4), TOUCHES);
}
